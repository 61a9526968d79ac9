//! The operations of a tape, and their values at one point.

use crate::expr::Func;
use crate::number::double;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Sqrt,
    Pow,
    /// A function with no definition by others, or with a routine of its own. One of one argument ignores the second.
    Call(Func),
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

/// Whether [`call`] has a routine for the function.
pub(super) fn is_primitive(function: Func) -> bool {
    function.row().definition.is_empty() || matches!(function, Func::Tan | Func::Log2 | Func::Log10)
}

#[inline(never)]
pub(super) fn call(function: Func, a: f64, b: f64) -> f64 {
    match function {
        Func::Exp => a.exp(),
        Func::Log => a.ln(),
        Func::Sin => a.sin(),
        Func::Cos => a.cos(),
        Func::Tan => a.tan(),
        Func::Asin => a.asin(),
        Func::Acos => a.acos(),
        Func::Atan => a.atan(),
        Func::Sinh => a.sinh(),
        Func::Cosh => a.cosh(),
        Func::Tanh => a.tanh(),
        Func::Asinh => libm::asinh(a),
        Func::Acosh if a >= 1.0 => libm::acosh(a),
        Func::Atanh => libm::atanh(a),
        Func::Log2 => a.log2(),
        Func::Log10 => a.log10(),
        Func::Cbrt => libm::cbrt(a),
        Func::Root => double::root(a, b),
        Func::Abs => a.abs(),
        Func::Sign => double::sign(a),
        Func::Atan2 => a.atan2(b),
        Func::Factorial => double::factorial(a),
        Func::Binomial => double::binomial(a, b),
        _ => f64::NAN,
    }
}
