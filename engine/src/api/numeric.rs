//! Compiling for evaluation in doubles.

use super::{Workspace, check_distinct};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::Expr;
use crate::model::{Model, Source};
use crate::rewrite::Sparse;
use crate::tape::{Evaluator, Function, Lowering, Tape};

/// `variables` gives the order of the inputs. A name that is not among them, a function with no definition, and `I`
/// outside [`compile_complex`](Self::compile_complex) are errors.
impl Workspace {
    /// Declares a function, and gives it a value and partial derivatives for evaluation in doubles. A higher
    /// derivative is defined under its own name, such as `f''`.
    pub fn define_function(&mut self, name: &str, function: Function) -> Result<()> {
        self.declare_function(name)?;
        function.register(name, &mut self.functions)
    }

    /// Compiles expressions together, with constants folded and common subexpressions merged.
    pub fn compile(&mut self, exprs: &[Expr], variables: &[&str]) -> Result<Evaluator> {
        self.tape(Source::plain(exprs), variables, false).map(Evaluator::new)
    }

    /// Like [`compile`](Self::compile), but a division by zero or `log(0)` anywhere makes the result NaN, as it makes
    /// the exact value undefined. A step that is too large for a double is no fault: the point is evaluated again in
    /// a wider range, so that `log(1 + exp(x))` is 800 at 800.
    pub fn compile_strict(&mut self, exprs: &[Expr], variables: &[&str]) -> Result<Evaluator> {
        self.tape(Source::plain(exprs), variables, true).map(Evaluator::new)
    }

    /// Compiles the real and then the imaginary part of each expression, with principal values. The variables stay real, so
    /// a complex one is written `x + I*y`. An error is small beside the modulus, and may not be beside one part. `root`
    /// and the special functions are worked out on the real line only, and are NaN where they leave it.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let responses = workspace.parse_list("[1/(1 + I*w), sqrt(-4*w)]")?;
    /// let mut parts = [0.0; 4];
    /// workspace.compile_complex(&responses, &["w"])?.eval_into(&[1.0], &mut parts)?;
    /// assert_eq!(parts, [0.5, -0.5, 0.0, 2.0]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a condition, or an argument of one of those or of a custom function, is not real by its form.
    pub fn compile_complex(&mut self, exprs: &[Expr], variables: &[&str]) -> Result<Evaluator> {
        let mut tape = self.tape(Source::plain(&[]), variables, false)?;
        exprs.iter().try_for_each(|expr| tape.add_complex(expr, &self.context))?;
        Ok(Evaluator::new(tape))
    }

    /// [`compile`](Self::compile) for the results of a model; see [`SparseMatrix`](crate::SparseMatrix).
    pub fn compile_model(&mut self, model: &Model, variables: &[&str]) -> Result<Evaluator> {
        self.tape(model.source(), variables, false).map(Evaluator::new)
    }

    /// [`compile_strict`](Self::compile_strict) for the results of a model.
    pub fn compile_model_strict(&mut self, model: &Model, variables: &[&str]) -> Result<Evaluator> {
        self.tape(model.source(), variables, true).map(Evaluator::new)
    }

    /// The pattern of the [`sparse_jacobian`](Self::sparse_jacobian), and an evaluator of its entries. That takes the
    /// `variables`, and then the `parameters`, by which nothing is differentiated.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let model = workspace.parse_model("[k*x*y, y]")?;
    /// let (pattern, mut evaluator) = workspace.compile_sparse_jacobian(&model, &["x", "y"], &["k"])?;
    /// assert_eq!(pattern, [(0, 0), (0, 1), (1, 1)]);
    ///
    /// let mut values = [0.0; 3];
    /// evaluator.eval_into(&[2.0, 3.0, 10.0], &mut values)?;
    /// assert_eq!(values, [30.0, 20.0, 1.0]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn compile_sparse_jacobian(
        &mut self,
        model: &Model,
        variables: &[&str],
        parameters: &[&str],
    ) -> Result<(Vec<(usize, usize)>, Evaluator)> {
        self.compile_sparse(model, Sparse { variables, is_hessian: false }, parameters)
    }

    /// The same for the [`sparse_hessian`](Self::sparse_hessian).
    pub fn compile_sparse_hessian(
        &mut self,
        model: &Model,
        variables: &[&str],
        parameters: &[&str],
    ) -> Result<(Vec<(usize, usize)>, Evaluator)> {
        self.compile_sparse(model, Sparse { variables, is_hessian: true }, parameters)
    }

    fn compile_sparse(
        &mut self,
        model: &Model,
        job: Sparse<'_>,
        parameters: &[&str],
    ) -> Result<(Vec<(usize, usize)>, Evaluator)> {
        let inputs = [job.variables, parameters].concat();
        check_distinct(&inputs)?;
        model.source().check_free(parameters.iter().copied())?;
        self.start();
        let context = &self.context;
        let mut lowering = Lowering::new(&inputs, &self.functions, false, model.source().len());
        let places = context.stream_matrix(model.source(), job, &mut |name, expr| lowering.add(name, expr, context));
        let places = decide::pruned(context, places)?;
        Ok((places.pattern, Evaluator::of_derivatives(lowering.into_tape_with_outputs(&places.results))))
    }

    /// Compiles the value and then its derivative by each variable. One reverse sweep finds them all, at a few times
    /// the cost of the value.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("x^2*y")?;
    /// let mut values = [0.0; 3];
    /// workspace.compile_gradient(&expr, &["x", "y"])?.eval_into(&[3.0, 5.0], &mut values)?;
    /// assert_eq!(values, [45.0, 30.0, 9.0]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn compile_gradient(&mut self, expr: &Expr, variables: &[&str]) -> Result<Evaluator> {
        let mut tape = self.tape(Source::one(expr), variables, false)?;
        tape.add_gradient().map(|()| Evaluator::of_derivatives(tape))
    }

    fn tape(&mut self, source: Source<'_>, variables: &[&str], is_strict: bool) -> Result<Tape> {
        check_distinct(variables)?;
        self.start();
        Tape::new(source, variables, &self.functions, is_strict, &self.context)
    }
}
