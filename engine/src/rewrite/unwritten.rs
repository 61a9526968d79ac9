//! A result that stays in normal form until it is known whether its text or its tokens are wanted.

use super::Context;
use super::machine::Machine;
use crate::expr::Expr;

/// A result that is worked out but not yet written, from [`Workspace::diff_unwritten`](crate::Workspace::diff_unwritten).
///
/// Writing it cannot fail. It has its workspace's buffers until it is dropped, so do not keep many.
#[derive(Debug)]
pub struct Unwritten {
    /// The result is the first root of its machine, and the writing has been paid for.
    context: Context,
}

impl Unwritten {
    pub(super) fn new(context: Context) -> Self {
        Self { context }
    }

    /// The result as an expression.
    ///
    /// ```
    /// let slope = grasp_engine::Workspace::new().diff_unwritten(&"x^3".parse()?, &["x"], 1)?;
    /// assert_eq!(slope.to_expr(), "3*x^2".parse()?);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_expr(&self) -> Expr {
        let Machine { writer, builder, roots, .. } = &mut *self.context.machine();
        writer.prepaid_draft(&mut builder.parts, roots[0]).seal_new()
    }

    /// The text of that expression, in less time than it takes to make the expression.
    ///
    /// ```
    /// let slope = grasp_engine::Workspace::new().diff_unwritten(&"x^3".parse()?, &["x"], 1)?;
    /// assert_eq!(slope.to_text(), "3*x^2");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_text(&self) -> String {
        let Machine { writer, builder, roots, .. } = &mut *self.context.machine();
        let mut text = String::new();
        writer.prepaid_text(&mut builder.parts, roots[0], &mut text);
        text
    }
}
