//! From a ball to its ends, to rational bounds and to a double. Rounding is monotonic, so the ends decide for all.

use super::Ball;
use super::radius::WIDEST_EXPONENT;
use crate::number::{IBig, Number, integer};

/// Rational bounds have no more bits than this on either side of the point.
const BOUND_BITS: i64 = 4096;

/// Rational bounds have at least this many bits, however short the midpoint is.
const BOUND_PRECISION: i64 = 128;

/// The ends are written to this many bits more than the midpoint, or than the result that they are wanted for.
const SPARE_BITS: i64 = 64;

/// All doubles but zero lie well between `2^-DOUBLE_RANGE` and `2^DOUBLE_RANGE`.
const DOUBLE_RANGE: i64 = 1100;

/// The interval from `low * 2^unit` to `high * 2^unit`.
pub(super) struct Ends {
    pub low: IBig,
    pub high: IBig,
    pub unit: i64,
}

impl Ball {
    /// Outward bounds, which are exact for an exact ball that needs no more than 4096 bits after the point. There are
    /// none for a ball that reaches beyond `2^4096`.
    pub fn bounds(&self) -> Option<(Number, Number)> {
        if self.magnitude() > BOUND_BITS {
            return None;
        }
        let ends = self.ends_in(self.ends(BOUND_PRECISION)?.unit.max(-BOUND_BITS));
        let number = |end: IBig| Ball::exact(end, ends.unit).to_number(3 * BOUND_BITS);
        number(ends.low).zip(number(ends.high))
    }

    /// The double to which all its points round, with ties to even. Overflow gives an infinity, and zero has no sign.
    pub fn to_double(&self) -> Option<f64> {
        let ends = self.ends(f64::MANTISSA_DIGITS.into())?;
        let low = nearest_double(&ends.low, ends.unit);
        (low == nearest_double(&ends.high, ends.unit)).then_some(if low == 0.0 { 0.0 } else { low })
    }

    /// The ends of a finite ball, moved outward by far less than the last of `bits` bits. They are never much longer
    /// than that or than the midpoint, however far the radius is from it in size.
    pub(super) fn ends(&self, bits: i64) -> Option<Ends> {
        if self.is_exact() {
            return Some(self.ends_in(self.exponent));
        }
        (self.magnitude() < WIDEST_EXPONENT)
            .then(|| self.ends_in(self.magnitude() - self.length().max(bits) - SPARE_BITS))
    }

    fn ends_in(&self, unit: i64) -> Ends {
        let ceiling = |x: &Self| -x.neg().floor_in(unit);
        let reach = ceiling(&Self::at(self.radius));
        Ends { low: self.floor_in(unit) - &reach, high: ceiling(self) + reach, unit }
    }
}

fn nearest_double(mantissa: &IBig, exponent: i64) -> f64 {
    let top = exponent + integer::bits(mantissa) as i64;
    if mantissa.is_zero() || top < -DOUBLE_RANGE {
        0.0
    } else if top > DOUBLE_RANGE {
        if *mantissa < IBig::ZERO { f64::NEG_INFINITY } else { f64::INFINITY }
    } else {
        integer::quotient_to_f64(&(mantissa << exponent.max(0) as usize), &(IBig::ONE << (-exponent).max(0) as usize))
    }
}
