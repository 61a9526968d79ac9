//! Derivatives.

use super::{Workspace, check_distinct};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::Expr;
use crate::matrix::Matrix;
use crate::model::{Sharing, Source, SparseMatrix};
use crate::parse::check_name;
use crate::print::document::Explanation;
use crate::rewrite::{Repeated, Sparse, Unwritten, claim, explain_derivative};

impl Workspace {
    /// The derivative by `variable`, with like terms and powers collected.
    ///
    /// # Errors
    ///
    /// If the expression is undefined, or needs a derivative that has no rule, as `polygamma(x, 1)` does.
    pub fn diff(&mut self, expr: &Expr, variable: &str) -> Result<Expr> {
        check_name(variable)?;
        let context = self.start();
        decide::pruned(context, context.slope(expr, variable))
    }

    /// Differentiates `order` times by each of `variables` in turn, into the buffers of `target`.
    pub fn diff_into(&mut self, expr: &Expr, variables: &[&str], order: u64, target: &mut Expr) -> Result<()> {
        variables.iter().try_for_each(|name| check_name(name))?;
        let context = self.start();
        decide::pruned(context, context.diff_into(expr, Repeated { variables, order }, target))
    }

    /// Appends the text of that derivative to `out`. It is faster than writing the expression, which is never made.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("x^3*y")?;
    /// let mut text = String::new();
    /// workspace.write_diff(&expr, &["x"], 2, &mut text)?;
    /// assert_eq!(text, "6*x*y");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn write_diff(&mut self, expr: &Expr, variables: &[&str], order: u64, out: &mut String) -> Result<()> {
        variables.iter().try_for_each(|name| check_name(name))?;
        let context = self.start();
        decide::pruned(context, context.write_diff(expr, Repeated { variables, order }, out))
    }

    /// That derivative, for a caller that does not know yet whether it will want the text, the expression or neither.
    ///
    /// ```
    /// let slope = grasp_engine::Workspace::new().diff_unwritten(&"x^3*y".parse()?, &["x"], 2)?;
    /// assert_eq!(slope.to_text(), "6*x*y");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn diff_unwritten(&mut self, expr: &Expr, variables: &[&str], order: u64) -> Result<Unwritten> {
        variables.iter().try_for_each(|name| check_name(name))?;
        let context = self.start();
        decide::pruned(context, context.diff_unwritten(expr, Repeated { variables, order }))
    }

    /// Reads a formula and appends the text of its derivative, as [`parse`](Self::parse) and
    /// [`write_diff`](Self::write_diff) would. This is the fastest way from text to text: neither expression is made.
    ///
    /// ```
    /// let mut text = String::new();
    /// grasp_engine::Workspace::new().diff_text("x*sin(x)", &["x"], 1, &mut text)?;
    /// assert_eq!(text, "x*cos(x) + sin(x)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn diff_text(&mut self, formula: &str, variables: &[&str], order: u64, out: &mut String) -> Result<()> {
        variables.iter().try_for_each(|name| check_name(name))?;
        self.reading(formula, |Self { context, parser, scope, .. }, text| {
            decide::pruned(context, context.diff_text(text, (parser, scope), Repeated { variables, order }, out))
        })
    }

    /// The same derivative as it is worked by hand, a rule at a time. In its formulas, one that is still to be taken is
    /// `diff(u, x)`.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let explanation = workspace.explain_diff(&"x*sin(x)".parse()?, &["x"], 1)?;
    /// assert!(explanation.steps()[1].text().starts_with("By the product rule"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn explain_diff(&mut self, expr: &Expr, variables: &[&str], order: u64) -> Result<Explanation> {
        variables.iter().try_for_each(|name| check_name(name))?;
        let context = self.start();
        decide::pruned(context, explain_derivative(context, &claim(expr, variables), Repeated { variables, order }))
    }

    /// The derivative by each variable.
    pub fn gradient(&mut self, expr: &Expr, variables: &[&str]) -> Result<Vec<Expr>> {
        let sparse = self.sparse_matrix(Source::one(expr), Sparse { variables, is_hessian: false }, Sharing::Inline)?;
        Ok(sparse.into_dense(&self.context.budget)?.into_results())
    }

    /// A row for each expression, with its derivative by each variable.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let map = workspace.parse_list("[r*cos(t), r*sin(t)]")?;
    /// assert_eq!(workspace.jacobian(&map, &["r", "t"])?.to_string(), "[[cos(t), -r*sin(t)], [sin(t), r*cos(t)]]");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn jacobian(&mut self, exprs: &[Expr], variables: &[&str]) -> Result<Matrix> {
        self.dense_matrix(Source::plain(exprs), Sparse { variables, is_hessian: false })
    }

    /// The second derivatives.
    pub fn hessian(&mut self, expr: &Expr, variables: &[&str]) -> Result<Matrix> {
        self.dense_matrix(Source::one(expr), Sparse { variables, is_hessian: true })
    }

    fn dense_matrix(&mut self, source: Source<'_>, job: Sparse<'_>) -> Result<Matrix> {
        let sparse = self.sparse_matrix(source, job, Sharing::Inline)?;
        Matrix::from_entries(job.variables.len(), sparse.into_dense(&self.context.budget)?.into_results())
    }

    pub(super) fn sparse_matrix(
        &mut self,
        source: Source<'_>,
        job: Sparse<'_>,
        sharing: Sharing,
    ) -> Result<SparseMatrix> {
        check_distinct(job.variables)?;
        let context = self.start();
        decide::pruned(context, context.matrix(source, job, sharing))
    }
}
