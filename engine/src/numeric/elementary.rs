//! The principal values of the built-in functions, from the real exponential, logarithm and circular functions.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::complex::{Arithmetic, Complex, Real, is_negative, is_zero, magnitude, to_f64};
use crate::error::{Error, Result};
use crate::expr::Func;
use crate::expr::function::Op;
use crate::number::{IBig, Number};

/// No value may have a binary exponent longer than this, so that sums of exponents cannot overflow.
const EXPONENT_BITS: i64 = 48;

pub(super) fn in_range(value: Complex) -> Result<Complex> {
    if [&value.re, &value.im].iter().all(|x| is_zero(x) || magnitude(x).abs() < 1 << EXPONENT_BITS) {
        return Ok(value);
    }
    Err(out_of_range())
}

fn out_of_range() -> Error {
    Error::unsupported("a value on the way is too large or too small to approximate")
}

impl Arithmetic<'_> {
    fn spend_on_series(&self) -> Result<()> {
        self.spend(40 + self.precision as u64 / 2)
    }

    pub fn pi(&self) -> Complex {
        self.real(Real::pi(self.precision))
    }

    fn sin_cos(&self, x: &Real) -> Result<(Real, Real)> {
        if magnitude(x) > 1 << 16 {
            return Err(out_of_range());
        }
        self.spend_on_series()?;
        self.gap.set(self.gap.get().max(magnitude(x)));
        if magnitude(x) < -(self.precision as i64) {
            self.gap.set(self.gap.get().max(if is_zero(x) { 0 } else { -magnitude(x) }));
            return Ok((x.clone(), self.int(1).re));
        }
        let (sin, cos) = x.sin_cos();
        Ok((self.clear(sin, magnitude(x)), self.clear(cos, magnitude(x))))
    }

    pub fn exp(&self, z: &Complex) -> Result<Complex> {
        if magnitude(&z.re) > EXPONENT_BITS - 2 {
            self.gap.set(1 << EXPONENT_BITS);
            return if is_negative(&z.re) { Ok(self.int(0)) } else { Err(out_of_range()) };
        }
        self.spend_on_series()?;
        self.gap.set(self.gap.get().max(if is_zero(&z.re) { 0 } else { -magnitude(&z.re) }));
        let size = if magnitude(&z.re) < -(self.precision as i64) { self.int(1).re } else { z.re.exp() };
        let (sin, cos) = self.sin_cos(&z.im)?;
        Ok(Complex { re: &size * cos, im: &size * sin })
    }

    /// The angle of a nonzero number, above -pi and up to pi.
    fn argument(&self, z: &Complex) -> Real {
        match z.is_real() {
            true if is_negative(&z.re) => self.pi().re,
            true => self.int(0).re,
            false => z.im.atan2(&z.re),
        }
    }

    fn log(&self, z: &Complex) -> Result<Complex> {
        if z.is_zero() {
            return Err(Error::undefined("log(0) is undefined"));
        }
        self.spend_on_series()?;
        Ok(Complex { re: self.clear(self.round(z.norm().ln()), 0), im: self.argument(z) * 2 }.halved())
    }

    fn sqrt(&self, z: &Complex) -> Result<Complex> {
        self.spend(10)?;
        let size = if is_negative(&z.re) { -&z.re } else { z.re.clone() };
        if z.is_real() {
            let root = if z.is_zero() { self.int(0) } else { self.real(size.sqrt()) };
            return Ok(if is_negative(&z.re) { root.times_i() } else { root });
        }
        let large: Real = ((z.norm().sqrt() + size) >> 1).sqrt();
        let small = (&z.im / &large) >> 1;
        Ok(match (is_negative(&z.re), is_negative(&z.im)) {
            (false, _) => Complex { re: large, im: small },
            (true, false) => Complex { re: small, im: large },
            (true, true) => Complex { re: -small, im: -large },
        })
    }

    pub fn raise(&self, base: &Complex, exponent: &Number) -> Result<Complex> {
        match exponent.denominator() {
            one if one.is_one() => self.whole_power(base, &exponent.numerator()),
            two if two == IBig::from(2) => self.whole_power(&self.sqrt(base)?, &exponent.numerator()),
            _ => self.pow(base, &self.number(exponent)),
        }
    }

    fn whole_power(&self, base: &Complex, exponent: &IBig) -> Result<Complex> {
        let (times, mut power) = (exponent.unsigned_abs(), self.int(1));
        self.spend(8 * times.bit_len() as u64)?;
        self.gap.set(self.gap.get().max(times.bit_len() as i64));
        for bit in (0..times.bit_len()).rev() {
            power = self.mul(&power, &power);
            power = in_range(if times.bit(bit) { self.mul(&power, base) } else { power })?;
        }
        if *exponent < IBig::ZERO { self.recip(&power) } else { Ok(power) }
    }

    pub fn pow(&self, base: &Complex, exponent: &Complex) -> Result<Complex> {
        match base.is_zero() {
            true if exponent.is_zero() => Ok(self.int(1)),
            true if is_zero(&exponent.re) || is_negative(&exponent.re) => Err(Error::division_by_zero()),
            true => Ok(self.int(0)),
            false => self.exp(&self.mul(exponent, &self.log(base)?)),
        }
    }

    /// A function of its usual number of arguments; one of a single argument ignores `v`.
    pub fn call(&self, function: Func, u: &Complex, v: &Complex) -> Result<Complex> {
        let one = self.int(1);
        let real = |z: &Complex| match z.is_real() {
            true => Ok(to_f64(&z.re)),
            false => Err(Error::unsupported(format!("`{}` takes real arguments only", function.name()))),
        };
        let in_doubles = |value: f64| match Number::from_f64(value) {
            Some(value) => Ok(self.number(&value)),
            None => Err(Error::undefined(format!("`{}` has no finite value here", function.name()))),
        };
        Ok(match function {
            Func::Sqrt => self.sqrt(u)?,
            Func::Exp => self.exp(u)?,
            Func::Log => self.log(u)?,
            Func::Sin if u.is_real() => self.real(self.sin_cos(&u.re)?.0),
            Func::Cos if u.is_real() => self.real(self.sin_cos(&u.re)?.1),
            Func::Sin => self.call(Func::Sinh, &u.times_i(), v)?.times_i().neg(),
            Func::Cos => self.call(Func::Cosh, &u.times_i(), v)?,
            Func::Sinh => self.sub(&self.exp(u)?, &self.exp(&u.neg())?).halved(),
            Func::Cosh => self.add(&self.exp(u)?, &self.exp(&u.neg())?).halved(),
            Func::Tanh | Func::Asinh if is_negative(&u.re) => self.call(function, &u.neg(), v)?.neg(),
            Func::Tanh => {
                let decay = self.exp(&self.add(u, u).neg())?;
                self.div(&self.sub(&one, &decay), &self.add(&one, &decay))?
            }
            Func::Asinh => self.log(&self.add(u, &self.sqrt(&self.add(&self.mul(u, u), &one))?))?,
            Func::Acosh => {
                self.log(&self.add(u, &self.mul(&self.sqrt(&self.sub(u, &one))?, &self.sqrt(&self.add(u, &one))?)))?
            }
            Func::Atanh => self.sub(&self.log(&self.add(&one, u))?, &self.log(&self.sub(&one, u))?).halved(),
            Func::Asin => self.call(Func::Asinh, &u.times_i(), v)?.times_i().neg(),
            Func::Acos => self.sub(&self.pi().halved(), &self.call(Func::Asin, u, v)?),
            Func::Atan if u.is_real() => self.call(Func::Atan2, u, &one)?,
            Func::Atan => self.call(Func::Atanh, &u.times_i(), v)?.times_i().neg(),
            Func::Atan2 if u.is_zero() && v.is_zero() => return Err(Error::undefined("atan2(0, 0) is undefined")),
            Func::Atan2 => {
                real(u).and(real(v)).and(self.spend_on_series())?;
                self.real(self.argument(&Complex { re: v.re.clone(), im: u.re.clone() }))
            }
            Func::Abs => self.sqrt(&self.real(u.norm()))?,
            Func::Sign if u.is_zero() => self.int(0),
            Func::Sign => self.div(u, &self.call(Func::Abs, u, v)?)?,
            Func::Cbrt => self.call(Func::Root, u, &self.int(3))?,
            Func::Root if (to_f64(&v.re) % 2.0).abs() == 1.0 && real(u)? < 0.0 => {
                self.call(function, &u.neg(), v)?.neg()
            }
            Func::Root => self.pow(u, &self.recip(v)?)?,
            Func::Factorial => in_doubles(crate::number::double::factorial(real(u)?))?,
            Func::Binomial => in_doubles(crate::number::double::binomial(real(u)?, real(v)?))?,
            _ => self.run(function.row().definition, u, v)?,
        })
    }

    fn run(&self, formula: &[Op], u: &Complex, v: &Complex) -> Result<Complex> {
        let mut stack = arrayvec::ArrayVec::<Complex, 4>::new();
        for &op in formula {
            let mut pop = || stack.pop().unwrap_or_else(|| self.int(0));
            let value = match op {
                Op::U => u.clone(),
                Op::V => v.clone(),
                Op::Int(value) => self.int(value.into()),
                Op::Plus => self.add(&pop(), &pop()),
                Op::Minus => self.add(&pop().neg(), &pop()),
                Op::Times => self.mul(&pop(), &pop()),
                Op::Negate => pop().neg(),
                Op::Raise(top, bottom) => self.raise(&pop(), &Number::Small(top.into(), bottom.into()))?,
                Op::Of(function) => self.call(function, &pop(), v)?,
            };
            stack.push(value);
        }
        stack.pop().ok_or_else(|| Error::unsupported("this function has no numeric value"))
    }
}
