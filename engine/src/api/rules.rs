//! Replacing subexpressions.

use super::Workspace;
use crate::algebra::rules::{self, RewriteRule};
use crate::error::Result;
use crate::expr::Expr;
use crate::rewrite::{Passes, Pattern};

impl Workspace {
    /// Puts `to` in the place of each `from`, once. That may be some terms of a sum or some factors of a product, in any
    /// order, and a whole power of it is found too. The result is collected.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("sqrt(y^2 + 1 + x^2) + x^4")?;
    /// let polar = workspace.replace(&expr, &"x^2 + y^2".parse()?, &"r^2".parse()?)?;
    /// assert_eq!(polar.to_string(), "x^4 + sqrt(r^2 + 1)");
    /// assert_eq!(workspace.replace(&polar, &"x^2".parse()?, &"u".parse()?)?.to_string(), "u^2 + sqrt(r^2 + 1)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the result is undefined.
    pub fn replace(&mut self, expr: &Expr, from: &Expr, to: &Expr) -> Result<Expr> {
        self.start().rewrite(expr, &[Pattern { from, to, wildcards: &[], guard: None }], Passes::One)
    }

    /// Applies rules from the inside out, the first that fits at each place, until none does; see [`RewriteRule`].
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// workspace.declare_function("f")?;
    /// let (pattern, replacement) = (workspace.parse("f(a + b)")?, workspace.parse("f(a) + f(b)")?);
    /// let additive = grasp_engine::RewriteRule::new(pattern, replacement, &["a", "b"])?;
    /// let expr = workspace.parse("f(x + y + z) - f(y)")?;
    /// assert_eq!(workspace.rewrite(&expr, &[additive])?.to_string(), "f(x) + f(z)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rules go round in a circle, or the result is undefined. Rules that make it grow for ever reach the limits.
    pub fn rewrite(&mut self, expr: &Expr, rules: &[RewriteRule]) -> Result<Expr> {
        rules::rewrite(self.start(), expr, rules)
    }
}
