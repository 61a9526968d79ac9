//! Functions with jumps and corners. A ball that holds a jump gives one that holds both sides.

use super::radius::Radius;
use super::{Arithmetic, Ball, Complex};
use crate::error::Result;
use crate::expr::Func;

impl Arithmetic<'_> {
    pub(super) fn floor(&self, x: &Ball) -> Result<Ball> {
        if x.is_whole() {
            return Ok(x.clone());
        }
        let work = self.guarded_for(x.magnitude().min(self.precision as i64))?;
        if x.exponent < 0 || x.mantissa.is_zero() {
            let below = Ball::whole(x.floor_in(0));
            let excess = x.minus(&below, work.precision + x.length() as usize);
            let is_within =
                excess.is_positive() && Ball::ONE.minus(&excess, work.precision + x.length() as usize).is_positive();
            if x.is_exact() || is_within {
                return Ok(below);
            }
        }
        // Every floor lies between `x - 1` and `x`.
        Ok(x.minus(&Ball::ONE.scaled(-1), work.precision).widened(Radius::power_of_two(-1)))
    }

    /// `max` or `min`. Where the order is clear, nothing is rounded.
    pub(super) fn extreme(&self, function: Func, u: &Complex, v: &Complex) -> Result<Complex> {
        let difference = self.sub(u, v).re;
        if difference.holds_zero() {
            return self.by_definition(function, u, v);
        }
        Ok(if difference.is_positive() == (function == Func::Max) { u } else { v }.clone())
    }

    /// A ball that holds both.
    pub(super) fn hull(&self, u: &Complex, v: &Complex) -> Complex {
        let gap = self.sub(u, v);
        let widened = |part: &Ball, gap: &Ball| part.clone().widened(gap.upper());
        Complex::new(widened(&u.re, &gap.re), widened(&u.im, &gap.im))
    }
}
