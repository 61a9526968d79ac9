//! Powers and roots: by squaring for a whole exponent, and otherwise `exp(w log(z))`.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::arithmetic::{GUARD, QUOTIENT, in_range};
use super::{Arithmetic, Ball, Complex};
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, Number, integer};

/// An exact ball up to this long is taken as a rational exponent.
const EXPONENT_BITS: i64 = 4096;

/// An exact base up to this long is tested for being a perfect power.
const PERFECT_POWER_BITS: i64 = 256;

/// A logarithm of a value in range has at most this many bits before the point.
const LOGARITHM_BITS: i64 = 62;

impl Arithmetic<'_> {
    /// The principal power; `0^0` is 1.
    pub fn raise(&self, base: &Complex, exponent: &Number) -> Result<Complex> {
        let numerator = exponent.numerator();
        let degree = exponent.denominator();
        if degree.is_one() {
            self.whole_power(base, &numerator)
        } else if degree == 2.into() {
            self.whole_power(&self.guarded(2).sqrt(base)?, &numerator)
        } else if let Some(root) = self.exact_root(base, &degree)? {
            self.whole_power(&root, &numerator)
        } else {
            self.spend_products(QUOTIENT)?;
            self.by_logarithm(base, &self.guarded(LOGARITHM_BITS as usize).number(exponent))
        }
    }

    pub(super) fn pow(&self, base: &Complex, exponent: &Complex) -> Result<Complex> {
        match exponent.re.to_number(EXPONENT_BITS).filter(|_| exponent.is_real()) {
            Some(exponent) => self.raise(base, &exponent),
            None => self.by_logarithm(base, exponent),
        }
    }

    /// Real for a real radicand and an odd degree, and otherwise principal.
    pub(super) fn root(&self, radicand: &Complex, degree: &Complex) -> Result<Complex> {
        let principal = |z: &Complex| match degree.re.to_number(EXPONENT_BITS).filter(|_| degree.is_real()) {
            Some(degree) => self.raise(z, &degree.recip()?),
            None => self.by_logarithm(z, &self.div(&Complex::ONE, degree)?),
        };
        let is_odd = degree.is_real() && degree.re.is_odd();
        if is_odd && radicand.is_real() {
            // If the radicand holds zero, the root is a disc around zero, and so holds both signs.
            let size = principal(&Complex::real(radicand.re.abs()))?.re;
            return Ok(Complex::real(size.negated_if(radicand.re.leans_negative())));
        }
        let value = principal(radicand)?;
        // Where the real root is not ruled out, it has the absolute value of the principal one.
        let may_be_odd = is_odd || !degree.is_exact() && degree.may_be_whole();
        Ok(if may_be_odd && !radicand.avoids_cut() { Complex::disc(value.upper()) } else { value })
    }

    fn whole_power(&self, base: &Complex, exponent: &IBig) -> Result<Complex> {
        let times = exponent.unsigned_abs();
        let length = times.bit_len();
        if length == 0 {
            return Ok(Complex::real(if base.is_finite() { Ball::ONE } else { Ball::INFINITE }));
        }
        // A squaring doubles the relative error, and a rectangle that is turned grows by half a bit more.
        let work = self.guarded(2 * length.min(self.precision));
        work.spend_products((length + times.count_ones() - 2) as u64 * Self::product_cost(base, base))?;
        let base = if *exponent < IBig::ZERO { work.div(&Complex::ONE, base)? } else { base.clone() };
        let mut power = base.clone();
        for bit in (0..length - 1).rev() {
            power = in_range(work.mul(&power, &power))?;
            if times.bit(bit) {
                power = in_range(work.mul(&power, &base))?;
            }
        }
        Ok(power.rounded(self.precision))
    }

    /// The root of a short, exact and positive base, if that is exact too.
    fn exact_root(&self, base: &Complex, degree: &IBig) -> Result<Option<Complex>> {
        let x = &base.re;
        let is_short = base.is_real() && x.is_exact() && x.is_positive() && x.length() <= PERFECT_POWER_BITS;
        let Some(degree) = i64::try_from(degree).ok().filter(|degree| is_short && x.exponent % degree == 0) else {
            return Ok(None);
        };
        self.budget.spend(cost::perfect_power(x.length() as u64))?;
        let root = match x.mantissa.is_one() {
            true => Some(IBig::ONE),
            false if degree < x.length() => integer::exact_root(&x.mantissa, degree as usize),
            false => None,
        };
        Ok(root.map(|root| Complex::real(Ball::exact(root, x.exponent / degree))))
    }

    fn by_logarithm(&self, base: &Complex, exponent: &Complex) -> Result<Complex> {
        if !base.is_finite() || !exponent.is_finite() {
            return Ok(Complex::INFINITE);
        } else if base.holds_zero() {
            return self.power_near_zero(base, exponent);
        }
        // The bits of `w log(z)` before the point are lost to the exponential.
        let log_bits = i64::from((base.upper().magnitude().unsigned_abs() + 4).ilog2());
        let lost = exponent.upper().magnitude().saturating_add(log_bits).clamp(0, LOGARITHM_BITS);
        let work = self.guarded(lost as usize + GUARD / 2);
        let logarithm = work.log(base)?;
        work.spend_products(Self::product_cost(exponent, &logarithm))?;
        in_range(self.exp(&work.mul(exponent, &logarithm))?)
    }

    /// If `Re(w) > 0` and `|z| <= r`, then `|z^w| <= exp(Re(w) log(r) + 4 |Im(w)|)`, since no angle is above 4.
    fn power_near_zero(&self, base: &Complex, exponent: &Complex) -> Result<Complex> {
        let is_pole = exponent.re.is_negative() || exponent.re.is_exact_zero() && !exponent.im.holds_zero();
        if base.is_exact_zero() && is_pole {
            return Err(Error::division_by_zero());
        } else if !exponent.re.is_positive() {
            return Ok(Complex::INFINITE);
        } else if base.is_exact_zero() {
            return Ok(Complex::ZERO);
        }
        let rough = self.with_precision(LOGARITHM_BITS as usize);
        let growth = rough.real_log(&Ball::at(base.upper()))?.times(&exponent.re, rough.precision);
        let bound = growth.plus(&exponent.im.abs().scaled(2), rough.precision);
        // A large bound is spread around zero, so that it gives an infinite ball and not an overflow.
        let bound = if bound.is_negative() { bound } else { Ball::around_zero(bound.upper()) };
        Ok(Complex::disc(rough.real_exp(&bound)?.upper()))
    }
}
