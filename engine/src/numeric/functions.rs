//! The dispatcher from a built-in function to its algorithm.

use super::arithmetic::{QUOTIENT, in_range};
use super::{Arithmetic, Ball, Complex};
use crate::error::{Error, Result};
use crate::expr::formula::{self, Step};
use crate::expr::{Func, Signs};

impl Arithmetic<'_> {
    /// A function of its usual number of arguments; one of a single argument ignores `v`.
    pub fn call(&self, function: Func, u: &Complex, v: &Complex) -> Result<Complex> {
        use Func::*;
        let v = if function.arity() == 1 { u } else { v };
        if !u.is_finite() || !v.is_finite() {
            let is_real = function.signs(Signs::REAL).is(Signs::REAL) && u.is_real() && v.is_real();
            return Ok(if is_real { Complex::real(Ball::INFINITE) } else { Complex::INFINITE });
        }
        self.spend_linear(2)?;
        if function.row().is_real_only && !(u.is_real() && v.is_real()) {
            let is_sure = !u.im.holds_zero() || !v.im.holds_zero();
            let refusal = || Error::undefined(format!("`{}` takes real arguments only", function.name()));
            return if is_sure { Err(refusal()) } else { Ok(Complex::real(Ball::INFINITE)) };
        } else if let Some(degree) = function.row().odd_root {
            return self.call(Root, u, &Complex::whole(degree.into()));
        }
        in_range(match function {
            Sqrt => self.sqrt(u)?,
            Root => self.root(u, v)?,
            Exp => self.exp(u)?,
            Log => self.log(u)?,
            Tan if !u.is_real() => self.tanh(&u.times_i())?.over_i(),
            Cot if !u.is_real() => self.div(&Complex::ONE, &self.call(Tan, u, v)?)?,
            Sin | Cos | Tan | Cot | Sec | Csc => {
                self.circular(function, self.off_axis(self.sin_cos(&u.re)?, &u.im)?)?
            }
            Sinh if u.is_real() => Complex::real(self.sinh_cosh(&u.re)?.0),
            Cosh if u.is_real() => Complex::real(self.sinh_cosh(&u.re)?.1),
            Sinh => self.call(Sin, &u.times_i(), v)?.over_i(),
            Cosh => self.call(Cos, &u.times_i(), v)?,
            Tanh => self.tanh(u)?,
            Asin => self.asin(u)?,
            Acos => self.acos(u)?,
            Atan if u.is_real() => Complex::real(self.real_atan(&u.re)?),
            Atan => self.atanh(&u.times_i())?.over_i(),
            Asinh if u.is_real() => Complex::real(self.real_asinh(&u.re)?),
            Asinh => self.asin(&u.over_i())?.times_i(),
            Acosh => self.acosh(u)?,
            Atanh => self.atanh(u)?,
            Atan2 => self.atan2(u, v)?,
            Abs => {
                self.spend_products(if u.is_real() { 0 } else { QUOTIENT + 2 })?;
                Complex::real(u.abs(self.precision))
            }
            Sign => self.sign(u)?,
            Factorial => self.factorial(u)?,
            Binomial => self.binomial(u, v)?,
            Floor => Complex::real(self.floor(&u.re)?),
            Max | Min => self.extreme(function, u, v)?,
            Re => Complex::real(u.re.clone()),
            Im => Complex::real(u.im.clone()),
            Conj => u.conj(),
            Erf => self.erf(u)?,
            Erfc => self.erfc(u)?,
            LogGamma => self.log_gamma(u)?,
            Digamma => self.polygamma(&Complex::ZERO, u)?,
            Polygamma => self.polygamma(u, v)?,
            HarmonicOrder => self.harmonic(u, v)?,
            LambertW => self.lambert_w(u, &Complex::ZERO)?,
            LambertBranch => self.lambert_w(u, v)?,
            _ => self.by_definition(function, u, v)?,
        })
    }

    /// One of the six circular functions, from the sine and the cosine.
    pub(super) fn circular(&self, function: Func, (sin, cos): (Complex, Complex)) -> Result<Complex> {
        match function {
            Func::Sin => Ok(sin),
            Func::Cos => Ok(cos),
            Func::Tan => self.div(&sin, &cos),
            Func::Cot => self.div(&cos, &sin),
            Func::Sec => self.div(&Complex::ONE, &cos),
            _ => self.div(&Complex::ONE, &sin),
        }
    }

    pub(super) fn by_definition(&self, function: Func, u: &Complex, v: &Complex) -> Result<Complex> {
        let definition = function.row().definition;
        if definition.is_empty() {
            return Err(Error::unsupported(format!("`{}` is not a function of numbers", function.name())));
        }
        self.spend_products(definition.len() as u64)?;
        formula::run(definition, [u, v], |step| self.step(step))
    }

    pub(super) fn step(&self, step: Step<Complex>) -> Result<Complex> {
        match step {
            Step::Int(value) => Ok(Complex::whole(value.into())),
            Step::Pi => Ok(Complex::real(self.pi()?)),
            Step::Add(a, b) => Ok(self.add(&a, &b)),
            Step::Sub(a, b) => Ok(self.sub(&a, &b)),
            Step::Mul(a, b) => Ok(self.mul(&a, &b)),
            Step::Negate(a) => Ok(a.neg()),
            Step::Raise(a, exponent) => self.raise(&a, &exponent),
            Step::Call(inner, a, b) => self.call(inner, &a, &b),
        }
    }
}
