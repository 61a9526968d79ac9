//! The names that Mathematica, Python and their like have for functions and constants.

use crate::expr::{Constant, Func};

/// What a foreign name calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Foreign {
    Function(Func),
    /// The first function for one argument, and for two the second, which takes them in the other order.
    Reversing(Func, Func),
    Power,
    Quotient,
}

/// The modules whose members are read, as in `np.exp(x)`.
const MODULES: [&str; 12] =
    ["np", "numpy", "math", "cmath", "sp", "sym", "sympy", "mp", "mpmath", "jnp", "torch", "Math"];

pub(super) fn is_module(name: &str) -> bool {
    MODULES.contains(&name)
}

/// A function of Python's, whose name may also be one of ours.
pub(super) fn python_function(name: &str) -> Option<Foreign> {
    Some(Foreign::Function(match name {
        "pow" | "power" | "Pow" => return Some(Foreign::Power),
        "Rational" => return Some(Foreign::Quotient),
        "fabs" | "absolute" | "Abs" => Func::Abs,
        "arctan2" => Func::Atan2,
        "comb" => Func::Binomial,
        "sgn" => Func::Sign,
        "maximum" | "Max" => Func::Max,
        "minimum" | "Min" => Func::Min,
        "where" => Func::If,
        "real" => Func::Re,
        "imag" => Func::Im,
        "LambertW" => Func::LambertW,
        // Python rounds halves to even, and its sums are over arrays.
        "round" | "sum" | "prod" => return None,
        _ => Func::of_name(name)?,
    }))
}

/// A constant that is a member of a module.
pub(super) fn python_constant(name: &str) -> Option<Constant> {
    if name == "PI" { Some(Constant::Pi) } else { Constant::named(name).or_else(|| mathematica_constant(name)) }
}

pub(super) fn mathematica_constant(name: &str) -> Option<Constant> {
    match name {
        "Pi" => Some(Constant::Pi),
        "E" => Some(Constant::E),
        _ => None,
    }
}

/// Most are our own names with capitals, as `ArcSinh` is.
pub(super) fn mathematica_function(name: &str) -> Option<Foreign> {
    Some(match name {
        "Log" => Foreign::Reversing(Func::Log, Func::Log),
        "ArcTan" => Foreign::Reversing(Func::Atan, Func::Atan2),
        "CubeRoot" => Foreign::Function(Func::Cbrt),
        "Surd" => Foreign::Function(Func::Root),
        "Power" => Foreign::Power,
        "Rational" | "Divide" => Foreign::Quotient,
        // These mean something else there.
        "Root" | "RootSum" | "Round" | "Sum" | "Product" => return None,
        "ProductLog" => Foreign::Reversing(Func::LambertW, Func::LambertBranch),
        "HarmonicNumber" => Foreign::Function(Func::Harmonic),
        _ if name.len() > 1 && name.starts_with(|c: char| c.is_ascii_uppercase()) => {
            Foreign::Function(Func::of_name(&name.to_ascii_lowercase())?)
        }
        _ => return None,
    })
}

/// Whether a call such as `Sin[x]` stands in the text. Only then are `E` and `Pi` constants.
pub(super) fn has_mathematica_call(text: &str) -> bool {
    memchr::memchr_iter(b'[', text.as_bytes()).any(|at| {
        let start = text[..at].trim_end_matches(|c: char| c.is_ascii_alphanumeric()).len();
        mathematica_function(text[start..at].trim_start_matches(|c: char| c.is_ascii_digit())).is_some()
    })
}
