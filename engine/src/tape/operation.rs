//! The operations of a tape, and their values at one point.

use crate::expr::Func;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Sqrt,
    Pow,
    /// A function with a routine. One of one argument ignores the second.
    Call(Func),
    /// The second operand if the first is not zero, and otherwise -0, which adds nothing. `Unless` is the opposite.
    When,
    Unless,
    /// Makes NaN of an infinity.
    Finite,
    /// Makes NaN of all but a normal double, so that the point is run again in a wider range. There it does nothing.
    Normal,
    /// Passes its first operand on.
    Copy,
    /// Passes its first operand to the next `Custom`.
    Argument,
    /// Calls the function of this index on the arguments that have been passed.
    Custom(u16),
}

impl Operation {
    /// For all but the calls of custom functions.
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Neg => -a,
            Self::Sqrt => a.sqrt(),
            Self::Pow => a.powf(b),
            Self::Call(function) => call(function, a, b),
            Self::When => select(a, b, -0.0),
            Self::Unless => select(a, -0.0, b),
            Self::Finite => {
                if a.abs() <= f64::MAX {
                    a
                } else {
                    f64::NAN
                }
            }
            Self::Normal => {
                if (f64::MIN_POSITIVE..=f64::MAX).contains(&a.abs()) {
                    a
                } else {
                    f64::NAN
                }
            }
            Self::Copy | Self::Argument | Self::Custom(_) => a,
        }
    }
}

#[inline(never)]
pub(super) fn call(function: Func, a: f64, b: f64) -> f64 {
    function.row().double.map_or(f64::NAN, |routine| routine(a, b))
}

/// `a` where the condition is not zero, and otherwise `b`. Of the three, only the one that is not taken may be NaN.
#[inline(always)]
fn select(condition: f64, a: f64, b: f64) -> f64 {
    let chosen = if condition == 0.0 { b } else { a };
    if condition.is_nan() { condition } else { chosen }
}
