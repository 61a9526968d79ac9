//! Derivatives.

use super::{Workspace, check_distinct};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::Expr;
use crate::matrix::Matrix;
use crate::parse::check_name;
use crate::rewrite::claim;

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
        let context = self.start();
        decide::rely_on_real_moduli(context, expr, variables)?;
        context.diff_into(expr, variables, order, target)
    }

    /// The derivative by each variable.
    pub fn gradient(&mut self, expr: &Expr, variables: &[&str]) -> Result<Vec<Expr>> {
        self.jacobian(std::slice::from_ref(expr), variables).map(Matrix::into_entries)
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
        check_distinct(variables)?;
        let (context, mut size) = (self.start(), 0);
        context.budget.tokens(exprs.len().saturating_mul(20 * variables.len()))?;
        let mut derivative = |expr: &Expr, variable: &str| {
            let derivative = context.diff(expr, variable)?;
            size += derivative.len();
            context.budget.tokens(size).map(|()| derivative)
        };
        let row = |expr| {
            let expr = claim(expr, variables);
            decide::rely_on_real_moduli(context, &expr, variables)?;
            variables.iter().map(|variable| derivative(&expr, variable)).collect()
        };
        Matrix::new(exprs.iter().map(row).collect::<Result<_>>()?)
    }

    /// The second derivatives.
    pub fn hessian(&mut self, expr: &Expr, variables: &[&str]) -> Result<Matrix> {
        let gradient = self.gradient(expr, variables)?;
        self.jacobian(&gradient, variables)
    }
}
