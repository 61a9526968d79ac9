//! Doubles with an exponent of their own. A strict tape whose result is not a normal double is run again in these, since
//! an overflow or an underflow may cancel: `1/(1 + 10^800)` is 0 to a double, and `log(1 + exp(800))` is 800.

use std::f64::consts::{LN_2, LOG2_10, LOG2_E};

use super::kernels::LN_2_REST;
use super::lower::{Entry, Tape};
use super::operation::Operation;
use crate::expr::Func;
use crate::number::double;

/// Exponents stay whole numbers up to this. A value beyond it is taken to be infinite, or zero.
const MOST_EXPONENT: f64 = 1e15;

/// Up to this, a factorial is a product.
const LONGEST_PRODUCT: f64 = 1e5;

/// `fraction*2^exponent`, where the fraction is between 1/2 and 1 in size, unless it is zero or not finite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    fraction: f64,
    exponent: f64,
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

impl Wide {
    fn new(value: f64, exponent: f64) -> Self {
        let (fraction, shift) = libm::frexp(value);
        match exponent + f64::from(shift) {
            _ if value == 0.0 || !value.is_finite() => Self { fraction, exponent: 0.0 },
            exponent if exponent.abs() <= MOST_EXPONENT => Self { fraction, exponent },
            exponent => Self { fraction: fraction * exponent.exp2(), exponent: 0.0 },
        }
    }

    fn narrowed(self) -> f64 {
        libm::scalbn(self.fraction, self.exponent as i32)
    }

    /// The double, if that loses nothing.
    fn exactly(self) -> Option<f64> {
        Some(self.narrowed()).filter(|value| value.is_normal() || self.exponent == 0.0)
    }

    fn scaled(self, factor: f64) -> Self {
        Self::new(self.fraction * factor, self.exponent)
    }

    fn add(self, other: Self) -> Self {
        let is_first = other.fraction == 0.0 || (self.exponent >= other.exponent && self.fraction != 0.0);
        let (large, small) = if is_first { (self, other) } else { (other, self) };
        Self::new(
            large.fraction + libm::scalbn(small.fraction, (small.exponent - large.exponent) as i32),
            large.exponent,
        )
    }

    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }

    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }

    /// The root of a degree that divides the exponent once a remainder has been moved to the fraction.
    fn root(self, degree: f64, root: impl Fn(f64) -> f64) -> Self {
        let remainder = self.exponent.rem_euclid(degree);
        Self::new(root(self.fraction * remainder.exp2()), (self.exponent - remainder) / degree)
    }

    fn exp(x: f64) -> Self {
        let twos = (x * LOG2_E).round();
        if twos.abs() > MOST_EXPONENT {
            return x.exp().into();
        }
        Self::new(twos.mul_add(-LN_2_REST, twos.mul_add(-LN_2, x)).exp(), twos)
    }

    fn log(self) -> f64 {
        self.exactly()
            .map_or_else(|| self.exponent.mul_add(LN_2, self.exponent.mul_add(LN_2_REST, self.fraction.ln())), f64::ln)
    }

    /// The power of the fraction is the square of the square... of one that is in range, and that of 2 needs no range.
    fn pow(self, y: f64) -> Self {
        if self.fraction == 0.0 || !self.fraction.is_finite() || !y.is_finite() {
            return self.narrowed().powf(y).into();
        }
        // A base near 1 keeps the exponent 0.
        let shift = f64::from(self.fraction.abs() < std::f64::consts::FRAC_1_SQRT_2);
        let (base, exponent) = (self.fraction.abs() * (1.0 + shift), self.exponent - shift);
        let squarings = ((y * base.log2()).abs() / 1000.0).log2().ceil().clamp(0.0, 64.0);
        let power =
            (0..squarings as u32).fold(Self::from(base.powf(y / squarings.exp2())), |power, _| power.mul(power));
        let twos = (exponent * y).round();
        let rest = exponent.mul_add(y, -twos).clamp(-1.0, 1.0);
        power.mul(Self::new(rest.exp2(), twos)).scaled(self.fraction.signum().powf(y))
    }

    fn factorial(x: f64) -> Self {
        match double::factorial(x) {
            value if value.is_finite() || x < 0.0 => value.into(),
            _ if x > LONGEST_PRODUCT => f64::NAN.into(),
            _ => (1..=x as u32)
                .fold(double::factorial(x.fract()).into(), |product: Self, k| product.scaled(f64::from(k) + x.fract())),
        }
    }

    fn call(function: Func, a: Self, b: Self) -> Self {
        let is_huge = a.exponent > 0.0 && a.exactly().is_none();
        let is_tiny = a.exponent < 0.0 && a.exactly().is_none();
        let (x, y) = (a.narrowed(), b.narrowed());
        if let Some(degree) = function.row().odd_root {
            return a.root(degree.into(), |x| Operation::Call(function).apply(x, x));
        }
        match function {
            Func::Exp => Self::exp(x),
            Func::Sinh | Func::Cosh if x.abs() > 700.0 => {
                Self::exp(x.abs()).scaled(if function == Func::Sinh { 0.5f64.copysign(x) } else { 0.5 })
            }
            Func::Log => a.log().into(),
            Func::Log2 | Func::Log10 if is_huge || is_tiny => {
                (a.log() * LOG2_E / if function == Func::Log2 { 1.0 } else { LOG2_10 }).into()
            }
            Func::Asinh if is_huge => (a.scaled(2f64.copysign(x)).log().copysign(x)).into(),
            Func::Acosh if is_huge => a.scaled(2.0).log().into(),
            Func::Sin | Func::Tan | Func::Asin | Func::Atan | Func::Sinh | Func::Tanh | Func::Asinh | Func::Atanh
                if is_tiny =>
            {
                a
            }
            Func::Abs => a.scaled(x.signum()),
            Func::Sign => double::sign(a.fraction).into(),
            Func::Root if is_huge || is_tiny => a.scaled(x.signum()).pow(y.recip()).scaled(double::root(x.signum(), y)),
            Func::Atan2 if b.fraction != 0.0 => a.div(b).scaled(y.signum()).narrowed().atan2(y.signum()).into(),
            Func::Factorial => Self::factorial(x),
            Func::Binomial if double::binomial(x, y).is_infinite() => {
                Self::factorial(x).div(Self::factorial(y).mul(Self::factorial(x - y)))
            }
            Func::Gamma if x > 1.0 => Self::factorial(x - 1.0),
            Func::Hypot => a.mul(a).add(b.mul(b)).root(2.0, f64::sqrt),
            Func::Expm1 if is_tiny || x > 700.0 => {
                if is_tiny {
                    a
                } else {
                    Self::exp(x)
                }
            }
            Func::Log1p if is_tiny || is_huge => {
                if is_tiny {
                    a
                } else {
                    a.log().into()
                }
            }
            _ if function.is_comparison() && a.fraction.is_finite() => {
                Operation::Call(function).apply(a.add(b.scaled(-1.0)).fraction, 0.0).into()
            }
            _ => Operation::Call(function).apply(x, y).into(),
        }
    }

    fn apply(operation: Operation, a: Self, b: Self) -> Self {
        match operation {
            Operation::Add => a.add(b),
            Operation::Sub => a.add(b.scaled(-1.0)),
            Operation::Mul => a.mul(b),
            Operation::Div => a.div(b),
            Operation::Neg => a.scaled(-1.0),
            Operation::Sqrt => a.root(2.0, f64::sqrt),
            Operation::Pow => a.pow(b.narrowed()),
            Operation::Call(function) => Self::call(function, a, b),
            Operation::When | Operation::Unless => match operation.apply(a.fraction, 1.0) {
                1.0 => b,
                nothing => nothing.into(),
            },
            Operation::Finite => Self::new(operation.apply(a.fraction, 0.0), a.exponent),
            Operation::Normal | Operation::Copy | Operation::Argument | Operation::Custom(_) => a,
        }
    }
}

/// The values of a tape's entries, for the points at which it is run again.
#[derive(Debug, Default)]
pub(super) struct WideRun {
    values: Vec<Wide>,
}

impl WideRun {
    pub fn new(tape: &Tape) -> Self {
        Self { values: Vec::with_capacity(if tape.is_strict { tape.entries.len() } else { 0 }) }
    }

    /// `input` gives the value of a variable. `arguments` is room for those of a custom function.
    #[cold]
    pub fn run(&mut self, tape: &Tape, input: impl Fn(usize) -> f64, arguments: &mut Vec<f64>) {
        self.values.resize(tape.entries.len(), 0.0.into());
        for (at, &entry) in tape.entries.iter().enumerate() {
            self.values[at] = match entry {
                Entry::Input(variable) => input(variable as usize).into(),
                Entry::Constant(bits) => f64::from_bits(bits).into(),
                Entry::Apply(operation, a, b) => {
                    Wide::apply(operation, self.values[a as usize], self.values[b as usize])
                }
                Entry::Custom(function, list) => {
                    let values =
                        tape.argument_lists[list as usize].iter().map(|&argument| self.values[argument as usize]);
                    arguments.extend(values.map(Wide::narrowed));
                    let value = (tape.functions[usize::from(function)].value)(arguments);
                    arguments.clear();
                    value.into()
                }
            };
        }
    }

    pub fn output(&self, tape: &Tape, index: usize) -> f64 {
        self.values[tape.outputs[index] as usize].narrowed()
    }
}
