//! Models: formulas with named parts.

use super::Workspace;
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::Expr;
use crate::model::{self, Model, Sharing, SparseMatrix};
use crate::parse::check_name;
use crate::parse::without_comments;
use crate::rewrite::{Repeated, Sparse};

/// An error in a model of several lines names its line.
impl Workspace {
    /// Reads parts `NAME = FORMULA` and functions `NAME(x, y) = FORMULA`, with `;` or a line end between them and
    /// comments after `#`. The last is the result, which needs no name and may be a list `[a, b]`.
    ///
    /// ```
    /// let model = grasp_engine::Workspace::new().parse_model("sq(u) = u*u  # a square\nr = sq(x) + sq(y)\n[r, 1/r]")?;
    /// assert_eq!(model.to_string(), "r = x*x + y*y\n[r, 1/r]");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Syntax`](crate::ErrorKind::Syntax), also if a name is defined twice or after its first use.
    pub fn parse_model(&mut self, text: &str) -> Result<Model> {
        self.reading(&without_comments(text), |Self { parser, scope, context, .. }, text| {
            model::read(text, parser, scope, &context.budget)
        })
    }

    /// The results with the parts written out, and nothing collected.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let model = workspace.parse_model("d = x - y; d*d")?;
    /// assert_eq!(workspace.inline(&model)?[0].to_string(), "(x - y)*(x - y)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn inline(&mut self, model: &Model) -> Result<Vec<Expr>> {
        model::inline(model.source(), &self.start().budget)
    }

    /// The same model as it is written, with a name for each subexpression that is repeated.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let model = workspace.parse_model("sin(x - y)/(x - y)")?;
    /// assert_eq!(workspace.share(&model)?.to_string(), "t1 = x - y\nsin(t1)/t1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn share(&mut self, model: &Model) -> Result<Model> {
        model::share(model, &self.start().budget)
    }

    /// Differentiates each result `order` times by each of `variables` in turn; see [`Model`].
    pub fn diff_model(&mut self, model: &Model, variables: &[&str], order: u64, sharing: Sharing) -> Result<Model> {
        variables.iter().try_for_each(|name| check_name(name))?;
        let context = self.start();
        decide::pruned(context, context.diff_model(model.source(), Repeated { variables, order }, sharing))
    }

    /// A row for each result, with its derivatives that are not zero; see [`SparseMatrix`]. The time goes with the size
    /// of the model and of the entries, and not with the number of variables.
    pub fn sparse_jacobian(&mut self, model: &Model, variables: &[&str], sharing: Sharing) -> Result<SparseMatrix> {
        self.sparse_matrix(model.source(), Sparse { variables, is_hessian: false }, sharing)
    }

    /// The second derivatives of the one result that are not zero, on both sides of the diagonal.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let model = workspace.parse_model("x^3 + y*z")?;
    /// let hessian = workspace.sparse_hessian(&model, &["x", "y", "z"], grasp_engine::Sharing::Inline)?;
    /// assert_eq!(hessian.pattern(), [(0, 0), (1, 2), (2, 1)]);
    /// assert_eq!(hessian.entries().to_string(), "[6*x, 1, 1]");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn sparse_hessian(&mut self, model: &Model, variables: &[&str], sharing: Sharing) -> Result<SparseMatrix> {
        self.sparse_matrix(model.source(), Sparse { variables, is_hessian: true }, sharing)
    }

    /// A result for every place of the matrix, zeros included, row after row.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let model = workspace.parse_model("[x*y, x]")?;
    /// let jacobian = workspace.sparse_jacobian(&model, &["x", "y"], grasp_engine::Sharing::Inline)?;
    /// assert_eq!(workspace.dense(jacobian)?.to_string(), "[y, x, 1, 0]");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn dense(&mut self, matrix: SparseMatrix) -> Result<Model> {
        matrix.into_dense(&self.start().budget)
    }
}
