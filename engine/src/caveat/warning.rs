//! Warnings.

use std::fmt;

use crate::expr::Expr;

/// Something about a result that was not proved, or that may surprise. `Display` gives a sentence.
///
/// ```
/// use grasp_engine::{WarningKind, Workspace};
///
/// let mut workspace = Workspace::new();
/// let tiny = workspace.parse("exp(-1000)")?;
/// assert_eq!(workspace.eval_f64(&tiny, &[])?, 0.0);
/// assert_eq!(workspace.warnings()[0].kind(), WarningKind::Underflow);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    kind: WarningKind,
    expr: Expr,
    digits: Option<u64>,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The expression could not be told from zero, and was taken to be zero.
    UnprovedZero,
    /// The same, of its real part.
    UnprovedRealPart,
    /// The same, of its imaginary part.
    UnprovedImaginaryPart,
    /// The value could not be told from the point halfway between two results, so its last digit may be off by one.
    UnprovedRounding,
    /// Two roots of a `rootof` in it have real parts that could not be told apart, and were ordered as if equal.
    UnprovedOrder,
    /// The value is not zero, but the nearest double is.
    Underflow,
    /// The value was worked out in doubles, with no bound on its error.
    InDoubles,
    /// A function and its slope could not be told from zero at this value, which is given as a multiple root.
    UnprovedRoot,
    /// The part of an integral next to a singular end was estimated from how its neighbours shrink, and not bounded.
    EstimatedTail,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The expression in question.
    pub fn expr(&self) -> &Expr {
        &self.expr
    }

    /// To how many decimal places a value that was taken to be zero is known to be so.
    pub fn digits(&self) -> Option<u64> {
        self.digits
    }

    pub(crate) fn new(kind: WarningKind, expr: &Expr) -> Self {
        Self { kind, expr: expr.clone(), digits: None }
    }

    pub(crate) fn with_digits(self, digits: u64) -> Self {
        Self { digits: Some(digits), ..self }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expr = self.expr.view().excerpt();
        let digits = self.digits.unwrap_or(0);
        let taken = format!("is zero to {digits} digits and is taken to be zero, but that is not proved");
        f.pad(&match self.kind {
            WarningKind::UnprovedZero => format!("`{expr}` {taken}"),
            WarningKind::UnprovedRealPart => format!("the real part of `{expr}` {taken}"),
            WarningKind::UnprovedImaginaryPart => format!("the imaginary part of `{expr}` {taken}"),
            WarningKind::UnprovedRounding => {
                format!("`{expr}` seems to lie halfway between two results, so the last digit is not proved")
            }
            WarningKind::UnprovedOrder => {
                format!("the order of two roots in `{expr}` is not proved, as their real parts seem to be equal")
            }
            WarningKind::UnprovedRoot => format!(
                "{expr} seems to be a multiple root, to {digits} digits, but that is not proved: there may be several roots that close, or none"
            ),
            WarningKind::EstimatedTail => {
                format!("the error of `{expr}` next to a singular end is estimated, so its digits are not proved")
            }
            WarningKind::Underflow => format!("`{expr}` is not zero, but is too small for a double"),
            WarningKind::InDoubles => format!("`{expr}` was evaluated in doubles, so its digits are not proved"),
        })
    }
}
