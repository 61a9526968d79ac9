//! The exponential, the logarithm and the hyperbolic functions of real balls.
//!
//! Each is taken at the midpoint, in ball arithmetic with guard bits, and widened by the radius times a bound on the
//! slope. A formula applied to the whole ball would overstate the radius by a factor, which nesting would compound.

use super::arithmetic::{GUARD, LARGEST_EXPONENT, QUOTIENT, overflow};
use super::memo::Cached;
use super::radius::{Radius, Round};
use super::taylor::Series;
use super::{Arithmetic, Ball};
use crate::error::Result;

impl Arithmetic<'_> {
    pub(super) fn real_exp(&self, x: &Ball) -> Result<Ball> {
        if x.radius <= Radius::ONE {
            let value = self.exp_at(&x.midpoint())?;
            // For `r <= 1`, `exp(r) - 1 <= r + r^2`.
            let error = value.upper() * (x.radius + x.radius * x.radius);
            return Ok(value.widened(error));
        } else if x.is_positive() && x.lower() >= exp_reach() {
            return Err(overflow());
        }
        // Of a wide ball only the upper end is of use.
        let end = if x.is_negative() { Ball::at(x.lower()).neg() } else { Ball::at(x.upper()) };
        if !end.is_negative() && end.upper() >= exp_reach() {
            return Ok(Ball::INFINITE);
        }
        Ok(Ball::around_zero(self.with_precision(0).exp_at(&end)?.upper()))
    }

    /// `exp(x) = exp(x/2^h)^(2^h)` at a point. Each squaring doubles the relative error, and has a guard bit for it.
    fn exp_at(&self, x: &Ball) -> Result<Ball> {
        if x.lower() >= exp_reach() {
            let underflow = Ball::around_zero(Radius::power_of_two(-LARGEST_EXPONENT));
            return if x.leans_negative() { Ok(underflow) } else { Err(overflow()) };
        }
        let squarings = x.magnitude().max(0);
        let work = self.guarded(squarings as usize + 2);
        work.spend_products(squarings as u64 + 1)?;
        let small = work.exp_minus_one_at(&x.clone().scaled(-squarings))?.plus(&Ball::ONE, work.precision);
        Ok((0..squarings).fold(small, |value, _| value.squared(work.precision)).rounded(self.precision))
    }

    /// `exp(x) - 1` at a point. The doubling `E(2x) = E(x) (E(x) + 2)` keeps the relative accuracy of a small value.
    fn exp_minus_one_at(&self, x: &Ball) -> Result<Ball> {
        if x.is_exact_zero() {
            return Ok(Ball::ZERO);
        } else if x.upper() > Radius::ONE {
            return Ok(self.exp_at(x)?.minus(&Ball::ONE, self.precision));
        }
        let halvings = (x.magnitude() + self.depth()).max(0);
        let work = self.guarded(GUARD);
        work.spend_products(halvings as u64 + 2)?;
        work.spend_linear(halvings as u64)?;
        let small = x.clone().scaled(-halvings);
        let value = work.taylor(Series::Exponential, &small)?.times(&small, work.precision);
        let two = Ball::whole(2);
        Ok((0..halvings).fold(value, |value, _| value.plus(&two, work.precision).times(&value, work.precision)))
    }

    /// Infinite unless `x` is positive.
    pub(super) fn real_log(&self, x: &Ball) -> Result<Ball> {
        if !x.is_positive() {
            return Ok(Ball::INFINITE);
        }
        // With `x = 2^n m` and `m` from 3/4 to 3/2, the two logarithms do not cancel.
        let twos = x.top() - i64::from(x.floor_in(x.top() - 2) == 2.into());
        let precision = self.precision + 2;
        let mut value = self.log_near_one(&x.midpoint().scaled(-twos).minus(&Ball::ONE, precision))?;
        if twos != 0 {
            value = self.guarded(2).log_two()?.times(&Ball::whole(twos), precision).plus(&value, precision);
        }
        Ok(value.rounded(self.precision).widened(x.radius / x.lower()))
    }

    /// `log(1 + t)`, with the relative accuracy of `t`.
    pub(super) fn log_one_plus(&self, t: &Ball) -> Result<Ball> {
        let x = t.plus(&Ball::ONE, self.precision);
        if t.magnitude() >= 0 {
            return self.real_log(&x);
        }
        Ok(self.log_near_one(&t.midpoint())?.rounded(self.precision).widened(t.radius / x.lower()))
    }

    /// `log(1 + t) = 2 atanh(t/(2 + t))`, for `|t| <= 1/2`.
    fn log_near_one(&self, t: &Ball) -> Result<Ball> {
        let precision = self.precision + GUARD;
        self.spend_products(QUOTIENT + 4)?;
        Ok(self.inverse_tangent(&t.over(&t.plus(&Ball::whole(2), precision), precision), true)?.scaled(1))
    }

    /// `log(2) = 2 atanh(1/3)`.
    fn log_two(&self) -> Result<Ball> {
        self.cached(Cached::LogTwo, |work| {
            Ok(work.inverse_tangent(&work.guarded(GUARD).quotient(1.into(), 3.into()), true)?.scaled(1))
        })
    }

    pub(super) fn sinh_cosh(&self, x: &Ball) -> Result<(Ball, Ball)> {
        let precision = self.precision;
        self.spend_products(QUOTIENT + 4)?;
        if x.radius > Radius::ONE {
            let bound = Ball::around_zero(self.real_exp(&x.abs())?.upper());
            return Ok((bound.clone(), bound));
        }
        // With `E = exp(|x|) - 1` and `F = 1 - exp(-|x|) = E/(E + 1)`, no term of `sinh` cancels.
        let rise = self.exp_minus_one_at(&x.midpoint().abs())?;
        let fall = rise.over(&rise.plus(&Ball::ONE, precision), precision);
        let sinh = rise.plus(&fall, precision).scaled(-1).negated_if(x.leans_negative());
        let cosh = rise.minus(&fall, precision).scaled(-1).plus(&Ball::ONE, precision);
        // Within `r <= 1` of the midpoint, `cosh` grows by a factor of at most `exp(r) <= 1 + 2r`.
        let sinh = sinh.widened(x.radius * cosh.upper() * (Radius::ONE + x.radius.scaled(1)));
        let cosh = cosh.widened(x.radius * sinh.upper());
        Ok((sinh, cosh))
    }

    /// `tanh(|x|) = -E/(2 + E)` with `E = exp(-2|x|) - 1`, which cannot overflow.
    pub(super) fn real_tanh(&self, x: &Ball) -> Result<Ball> {
        self.spend_products(QUOTIENT + 3)?;
        let decay = self.exp_minus_one_at(&x.midpoint().abs().neg().scaled(1))?;
        let value = decay.over(&decay.plus(&Ball::whole(2), self.precision), self.precision);
        // The slope is `1 - tanh(x)^2`. Where a short bound on that cancels, `4 exp(-2|x|) <= 2^(2 - 2|x|)` serves.
        let near = Ball::ONE.minus(&Ball::at(value.lower().less(x.radius)).squared(usize::MAX), self.precision).upper();
        let least = Ball::at(x.lower().min(exp_reach())).floor_in(0);
        let slope = near.min(Radius::power_of_two(2 - 2 * i64::try_from(least).unwrap_or(0)));
        Ok(value.negated_if(!x.leans_negative()).widened(x.radius * slope))
    }

    /// `asinh(|x|) = log(1 + |x| + x^2/(1 + sqrt(1 + x^2)))`, with the slope `1/sqrt(1 + x^2)`.
    pub(super) fn real_asinh(&self, x: &Ball) -> Result<Ball> {
        let precision = self.precision + 2;
        self.spend_products(2 * QUOTIENT + 4)?;
        let size = x.midpoint().abs();
        let square = size.squared(precision);
        let divisor = square.plus(&Ball::ONE, precision).sqrt(precision).plus(&Ball::ONE, precision);
        let value = self.log_one_plus(&square.over(&divisor, precision).plus(&size, precision))?;
        Ok(value.negated_if(x.leans_negative()).widened(x.radius / x.lower().hypot(Radius::ONE, Round::Down)))
    }
}

/// From here on `exp(x) > 2^x` is out of range, and `exp(-x)` is below `2^-LARGEST_EXPONENT`.
fn exp_reach() -> Radius {
    Radius::whole(LARGEST_EXPONENT as u64, Round::Up)
}
