//! The sine, the cosine and the arctangent of real balls: at the midpoint, and widened by a bound on the slope.

use super::arithmetic::{GUARD, QUOTIENT};
use super::radius::{Radius, Round};
use super::taylor::Series;
use super::{Arithmetic, Ball};
use crate::error::Result;
use crate::number::IBig;

impl Arithmetic<'_> {
    pub(super) fn sin_cos(&self, x: &Ball) -> Result<(Ball, Ball)> {
        if x.is_exact_zero() {
            return Ok((Ball::ZERO, Ball::ONE));
        } else if x.radius > Radius::ONE {
            let any = if x.is_finite() { Ball::around_zero(Radius::ONE) } else { Ball::INFINITE };
            return Ok((any.clone(), any));
        }
        let (angle, quarters) = self.reduce(x.midpoint())?;
        let (sin, cos) = turned(self.small_sin_cos(&angle)?, &quarters);
        // The slope of each is the other, which is at most 1, and moves by at most the radius.
        let error = |other: &Ball| x.radius * (other.upper() + x.radius).min(Radius::ONE);
        Ok((sin.rounded(self.precision).widened(error(&cos)), cos.rounded(self.precision).widened(error(&sin))))
    }

    /// The sine and the cosine of `pi*x`. The reduction is exact, so they are exact at the multiples of 1/2.
    pub(super) fn sin_cos_pi(&self, x: &Ball) -> Result<(Ball, Ball)> {
        // An even midpoint is whole turns, and may be too long to write out.
        let x = if x.exponent > 0 { Ball::around_zero(x.radius) } else { x.clone() };
        let quarters = x.clone().scaled(1).nearest_integer();
        let rest = x.minus(&Ball::exact(quarters.clone(), -1), self.precision);
        self.spend_products(2)?;
        Ok(turned(self.sin_cos(&rest.times(&self.pi()?, self.precision))?, &quarters))
    }

    /// An angle of at most 7/8, and the quarter turns that take it to the point `x`. The margin keeps its rounded
    /// square within the reach of the series.
    fn reduce(&self, x: Ball) -> Result<(Ball, IBig)> {
        if x.upper() <= Radius::whole(7, Round::Up).scaled(-3) {
            return Ok((x, IBig::ZERO));
        }
        let work = self.guarded_for(x.magnitude())?;
        work.spend_products(QUOTIENT + 3)?;
        let quarter = work.pi()?.scaled(-1);
        let quarters = x.over(&quarter, work.precision - self.precision).nearest_integer();
        let angle = x.minus(&quarter.times(&Ball::whole(quarters.clone()), work.precision), self.precision + GUARD);
        Ok((angle, quarters))
    }

    /// For `|x| <= 1`: the series at `x/3^n`, then `sin(3t) = sin(t) (3 - 4 sin(t)^2)`. The cosine is above 1/2, so
    /// the square root loses nothing.
    fn small_sin_cos(&self, x: &Ball) -> Result<(Ball, Ball)> {
        let triplings = (x.magnitude().saturating_add(self.depth()) / 2).max(0) as usize;
        let work = self.guarded(GUARD);
        let precision = work.precision;
        work.spend_products(3 * triplings as u64 + QUOTIENT + 6)?;
        let small =
            if triplings == 0 { x.clone() } else { x.over(&Ball::whole(IBig::from(3).pow(triplings)), precision) };
        let mut sin = work.taylor(Series::Sine, &small.squared(precision).neg())?.times(&small, precision);
        for _ in 0..triplings {
            sin = Ball::whole(3).minus(&sin.squared(precision).scaled(2), precision).times(&sin, precision);
        }
        let cos = Ball::ONE.minus(&sin.squared(precision), precision).sqrt(precision);
        Ok((sin, cos))
    }

    /// The slope is `1/(1 + x^2)`.
    pub(super) fn real_atan(&self, x: &Ball) -> Result<Ball> {
        let least = x.lower();
        let error = x.radius / least.times(least, Round::Down).plus(Radius::ONE, Round::Down);
        if error.is_finite() && error > Radius::ONE {
            return Ok(Ball::around_zero(Radius::power_of_two(1)));
        }
        Ok(self.inverse_tangent(&x.midpoint(), false)?.rounded(self.precision).widened(error))
    }

    /// `atan(t)` for a narrow ball, or `atanh(t)` if also `|t| <= 1/2`. The step `t/(1 + sqrt(1 ± t^2))` halves the
    /// result, which starts below both `2` and about `|t|`, until the series is short.
    pub(super) fn inverse_tangent(&self, t: &Ball, is_hyperbolic: bool) -> Result<Ball> {
        if t.is_exact_zero() {
            return Ok(Ball::ZERO);
        }
        let halvings = (t.magnitude().min(1) + 1 + self.depth() / 3).max(0);
        let work = self.guarded(GUARD);
        let precision = work.precision;
        work.spend_products(halvings as u64 * (2 * QUOTIENT + 2) + 3)?;
        let signed_square = |t: &Ball| t.squared(precision).negated_if(!is_hyperbolic);
        let mut small = t.clone();
        for _ in 0..halvings {
            let root = Ball::ONE.minus(&signed_square(&small), precision).sqrt(precision);
            small = small.over(&root.plus(&Ball::ONE, precision), precision);
        }
        Ok(work.taylor(Series::Arctangent, &signed_square(&small))?.times(&small, precision).scaled(halvings))
    }

    /// The angle of `x + iy`, above `-pi` and up to `pi`. Across the cut or around the origin, it holds all angles.
    pub(super) fn angle(&self, y: &Ball, x: &Ball) -> Result<Ball> {
        self.spend_products(QUOTIENT + 1)?;
        if !x.is_finite() || !y.is_finite() {
            Ok(Ball::INFINITE)
        } else if x.is_positive() && x.lower() >= y.lower() {
            self.real_atan(&y.over(x, self.precision))
        } else if !y.holds_zero() {
            let quarter = self.pi()?.scaled(-1).negated_if(y.leans_negative());
            Ok(quarter.minus(&self.real_atan(&x.over(y, self.precision))?, self.precision))
        } else if x.is_negative() && y.is_exact_zero() {
            self.pi()
        } else {
            Ok(Ball::around_zero(self.pi()?.upper()))
        }
    }
}

/// The sine and the cosine after this many quarter turns more.
fn turned((sin, cos): (Ball, Ball), quarters: &IBig) -> (Ball, Ball) {
    match quarters & 3u8 {
        0 => (sin, cos),
        1 => (cos, sin.neg()),
        2 => (sin.neg(), cos.neg()),
        _ => (cos.neg(), sin),
    }
}
