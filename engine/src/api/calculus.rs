//! Derivatives and values.

use super::Workspace;
use crate::algebra::simplify::evaluate;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::numeric::approximate;
use crate::parse::check_name;

impl Workspace {
    /// The derivative by `variable`, with like terms and powers collected.
    ///
    /// # Errors
    ///
    /// If the expression is undefined, or needs a derivative that is not elementary, as `x!` does.
    pub fn diff(&mut self, expr: &Expr, variable: &str) -> Result<Expr> {
        let mut derivative = Expr::default();
        self.diff_into(expr, &[variable], 1, &mut derivative).map(|()| derivative)
    }

    /// Differentiates `order` times by each of `variables` in turn, into the buffers of `target`.
    pub fn diff_into(&mut self, expr: &Expr, variables: &[&str], order: u64, target: &mut Expr) -> Result<()> {
        variables.iter().try_for_each(|name| check_name(name))?;
        self.start().diff_into(expr, variables, order, target)
    }

    /// The exact value, with all the `bindings` put in at once. Names that are not bound stay in the result.
    ///
    /// ```
    /// use grasp_engine::{Expr, Workspace};
    ///
    /// let mut workspace = Workspace::new();
    /// let expr = workspace.parse("a*sqrt(x) + 0.1")?;
    /// assert_eq!(workspace.eval(&expr, &[("x", &Expr::from(8))])?.to_string(), "2*sqrt(2)*a + 1/10");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) for `1/0`, `log(0)` and their like.
    pub fn eval(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
        evaluate(self.start(), expr, bindings)
    }

    /// The value as a double. The work is exact or in high precision, so cancellation costs no digits.
    ///
    /// # Errors
    ///
    /// If a name has no value, or the value is undefined, not real or too large for a double.
    pub fn eval_f64(&mut self, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<f64> {
        let exact = self.eval(expr, bindings)?;
        if let Some(number) = exact.view().number() {
            return Ok(number.to_f64());
        }
        let value = approximate(exact.view(), &self.context.budget)?;
        if !value.is_real {
            return Err(Error::undefined(format!("the value is not real: it is about {value}")));
        }
        Ok(value.re)
    }
}
