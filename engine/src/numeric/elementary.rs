//! Principal values of the elementary functions of complex balls, by formulas for each part.
//!
//! The formulas have no cancellation, and give an exactly zero part wherever an axis is mapped to an axis. The inverse
//! functions follow Kahan, "Branch cuts for complex elementary functions". Their cuts are those of `sqrt` and `angle`,
//! which hold both sides when a ball straddles one.

use super::arithmetic::QUOTIENT;
use super::radius::{Radius, Round};
use super::{Arithmetic, Ball, Complex};
use crate::error::{Error, Result};

impl Arithmetic<'_> {
    pub(super) fn exp(&self, z: &Complex) -> Result<Complex> {
        let size = Complex::real(self.real_exp(&z.re)?);
        if z.is_real() {
            return Ok(size);
        }
        let (sin, cos) = self.sin_cos(&z.im)?;
        self.spend_products(2)?;
        Ok(self.mul(&size, &Complex::new(cos, sin)))
    }

    pub(super) fn log(&self, z: &Complex) -> Result<Complex> {
        if z.is_exact_zero() {
            return Err(Error::undefined("log(0) is undefined"));
        } else if z.is_real() && z.re.is_positive() {
            return Ok(Complex::real(self.real_log(&z.re)?));
        }
        self.spend_products(2)?;
        Ok(Complex::new(self.real_log(&z.norm(self.precision))?.scaled(-1), self.angle(&z.im, &z.re)?))
    }

    pub(super) fn sqrt(&self, z: &Complex) -> Result<Complex> {
        let precision = self.precision;
        self.spend_products(if z.is_real() { QUOTIENT } else { 4 * QUOTIENT })?;
        if z.is_real() && !z.holds_zero() {
            let root = Complex::real(z.re.abs().sqrt(precision));
            return Ok(if z.re.leans_negative() { root.times_i() } else { root });
        }
        // One part is `sqrt((|z| ± x)/2)` with the sign that does not cancel, and twice their product is `y`.
        let large = z.abs(precision).plus(&z.re.abs(), precision).scaled(-1).sqrt(precision);
        if z.holds_zero() || large.holds_zero() {
            return Ok(Complex::disc(z.upper().sqrt(Round::Up)));
        }
        let small = z.im.over(&large, precision).scaled(-1);
        Ok(match (z.re.leans_negative(), z.im.holds_zero()) {
            (false, _) => Complex::new(large, small),
            (true, false) => Complex::new(small.abs(), large.negated_if(z.im.leans_negative())),
            (true, true) => Complex::new(small.abs(), Ball::around_zero(large.upper())),
        })
    }

    pub(super) fn sign(&self, z: &Complex) -> Result<Complex> {
        let of_real = |x: &Ball| match x.holds_zero() {
            true if x.is_exact() => Ball::ZERO,
            true => Ball::around_zero(Radius::ONE),
            false => Ball::ONE.negated_if(x.leans_negative()),
        };
        if z.is_real() || z.re.is_exact_zero() || z.holds_zero() {
            return Ok(z.map(of_real));
        }
        self.spend_products(QUOTIENT + 2)?;
        self.div(z, &Complex::real(z.abs(self.precision)))
    }

    /// The sine and the cosine of `z`, given those of its real part, by the addition theorems.
    pub(super) fn off_axis(&self, (sin, cos): (Ball, Ball), im: &Ball) -> Result<(Complex, Complex)> {
        if im.is_exact_zero() {
            return Ok((Complex::real(sin), Complex::real(cos)));
        }
        let (sinh, cosh) = self.sinh_cosh(im)?;
        self.spend_products(4)?;
        let times = |x: &Ball, y: &Ball| x.times(y, self.precision);
        Ok((
            Complex::new(times(&sin, &cosh), times(&cos, &sinh)),
            Complex::new(times(&cos, &cosh), times(&sin, &sinh).neg()),
        ))
    }

    /// `tanh(x + iy) = (t cos(y) + i sin(y))/(cos(y) + i t sin(y))` with `t = tanh(x)`, which cannot overflow.
    pub(super) fn tanh(&self, z: &Complex) -> Result<Complex> {
        let tanh = self.real_tanh(&z.re)?;
        if z.is_real() {
            return Ok(Complex::real(tanh));
        }
        let (sin, cos) = self.sin_cos(&z.im)?;
        self.spend_products(2)?;
        let above = Complex::new(tanh.times(&cos, self.precision), sin.clone());
        self.div(&above, &Complex::new(cos, tanh.times(&sin, self.precision)))
    }

    /// `(log(1 + z) - log(1 - z))/2`. The real part is odd in `x`, and is `log(1 + 4x/|1 - z|^2)/4`.
    pub(super) fn atanh(&self, z: &Complex) -> Result<Complex> {
        let precision = self.precision;
        self.spend_products(QUOTIENT + 4)?;
        let size = z.re.abs();
        let distance = Complex::new(Ball::ONE.minus(&size, precision), z.im.clone()).norm(precision);
        if distance.is_exact_zero() {
            return Err(Error::undefined("an inverse tangent is undefined at its pole"));
        }
        let re = self.log_one_plus(&size.over(&distance, precision).scaled(2))?.scaled(-2);
        let ahead = self.angle(&z.im, &Ball::ONE.plus(&z.re, precision))?;
        let behind = self.angle(&z.im.neg(), &Ball::ONE.minus(&z.re, precision))?;
        Ok(Complex::new(re.negated_if(z.re.leans_negative()), ahead.minus(&behind, precision).scaled(-1)))
    }

    pub(super) fn asin(&self, z: &Complex) -> Result<Complex> {
        self.spend_products(if z.is_real() { QUOTIENT + 2 } else { 10 })?;
        if z.is_real() {
            // The square is not rounded, so that nothing is lost near 1.
            let rest = Ball::ONE.minus(&z.re.squared(usize::MAX), self.precision);
            if rest.is_positive() {
                return Ok(Complex::real(self.angle(&z.re, &rest.sqrt(self.precision))?));
            }
        }
        let minus = self.sqrt(&self.sub(&Complex::ONE, z))?;
        let plus = self.sqrt(&self.add(&Complex::ONE, z))?;
        let re = self.angle(&z.re, &self.mul(&minus, &plus).re)?;
        Ok(Complex::new(re, self.real_asinh(&self.mul(&minus.conj(), &plus).im)?))
    }

    pub(super) fn acos(&self, z: &Complex) -> Result<Complex> {
        self.spend_products(6)?;
        let minus = self.sqrt(&self.sub(&Complex::ONE, z))?;
        let plus = self.sqrt(&self.add(&Complex::ONE, z))?;
        let re = self.angle(&minus.re, &plus.re)?.scaled(1);
        Ok(Complex::new(re, self.real_asinh(&self.mul(&plus.conj(), &minus).im)?))
    }

    pub(super) fn acosh(&self, z: &Complex) -> Result<Complex> {
        self.spend_products(6)?;
        let minus = self.sqrt(&self.sub(z, &Complex::ONE))?;
        let plus = self.sqrt(&self.add(z, &Complex::ONE))?;
        let re = self.real_asinh(&self.mul(&minus.conj(), &plus).re)?;
        Ok(Complex::new(re, self.angle(&minus.im, &plus.re)?.scaled(1)))
    }

    pub(super) fn atan2(&self, y: &Complex, x: &Complex) -> Result<Complex> {
        if !y.im.holds_zero() || !x.im.holds_zero() {
            Err(Error::unsupported("`atan2` takes real arguments only"))
        } else if y.is_exact_zero() && x.is_exact_zero() {
            Err(Error::undefined("atan2(0, 0) is undefined"))
        } else if !y.is_real() || !x.is_real() || y.holds_zero() && x.holds_zero() {
            Ok(Complex::real(Ball::INFINITE))
        } else {
            Ok(Complex::real(self.angle(&y.re, &x.re)?))
        }
    }
}
