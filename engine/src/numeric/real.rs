//! Sums, products, quotients and square roots of real balls. A result that fits the precision stays exact.

use dashu_int::ops::{DivRem, SquareRootRem, UnsignedAbs};

use super::Ball;
use super::radius::{Radius, Round};
use crate::number::IBig;

impl Ball {
    pub(super) fn plus(&self, other: &Self, precision: usize) -> Self {
        self.sum(other, false, precision)
    }

    pub(super) fn minus(&self, other: &Self, precision: usize) -> Self {
        self.sum(other, true, precision)
    }

    fn sum(&self, other: &Self, subtracts: bool, precision: usize) -> Self {
        // A midpoint below the last place of the result goes into the radius, so no shift is longer than the operands.
        let is_lost = |small: &Self, large: &Self| {
            small.mantissa.is_zero()
                || !large.mantissa.is_zero() && small.top() < large.exponent.min(large.top() - precision as i64 - 1)
        };
        if is_lost(other, self) {
            return self.rounded(precision).widened(other.upper());
        } else if is_lost(self, other) {
            return other.rounded(precision).widened(self.upper()).negated_if(subtracts);
        }
        let unit = self.exponent.min(other.exponent);
        let mantissa = match (self.exponent == unit, subtracts) {
            (true, false) => &self.mantissa + other.floor_in(unit),
            (true, true) => &self.mantissa - other.floor_in(unit),
            (false, false) => self.floor_in(unit) + &other.mantissa,
            (false, true) => self.floor_in(unit) - &other.mantissa,
        };
        Self::new(mantissa, unit, self.radius + other.radius, precision)
    }

    /// `|xy - ab| <= |x||y - b| + |b||x - a|`.
    pub(super) fn times(&self, other: &Self, precision: usize) -> Self {
        let radius = match self.is_exact() && other.is_exact() {
            true => Radius::ZERO,
            false => self.upper() * other.radius + other.size(Round::Up) * self.radius,
        };
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent, radius, precision)
    }

    pub(super) fn squared(&self, precision: usize) -> Self {
        let radius = (self.upper() + self.size(Round::Up)) * self.radius;
        Self::new(self.mantissa.sqr().into(), 2 * self.exponent, radius, precision)
    }

    /// Infinite if the divisor holds zero. `|x/y - a/b| <= (|x - a| + |a/b||y - b|)/|y|`.
    pub(super) fn over(&self, other: &Self, precision: usize) -> Self {
        let least = other.lower();
        if least.is_zero() {
            return Self::INFINITE;
        }
        let radius = (self.radius + self.size(Round::Up) / other.size(Round::Down) * other.radius) / least;
        let shift = (precision as i64 + 1 + other.length() - self.length()).max(0);
        let (quotient, remainder) = (&self.mantissa << shift as usize).div_rem(&other.mantissa);
        let exponent = self.exponent - other.exponent - shift;
        let cut = if remainder.is_zero() { Radius::ZERO } else { Radius::power_of_two(exponent) };
        Self::new(quotient, exponent, radius + cut, precision)
    }

    /// Holds the roots of the points that are not negative. The slope is greatest at the least of them.
    pub(super) fn sqrt(&self, precision: usize) -> Self {
        if !self.is_positive() {
            return Self::around_zero(self.upper().sqrt(Round::Up));
        }
        let radius = (self.radius / self.lower().sqrt(Round::Down)).scaled(-1);
        let exponent = self.exponent.min(self.top() - 2 * precision as i64) >> 1;
        let (root, remainder) = self.floor_in(2 * exponent).unsigned_abs().sqrt_rem();
        let cut = if remainder.is_zero() { Radius::ZERO } else { Radius::power_of_two(exponent) };
        Self::new(IBig::from(root), exponent, radius + cut, precision)
    }

    /// Whether the two are not proved to differ.
    pub(super) fn meets(&self, other: &Self) -> bool {
        /// A sum is rounded after its terms have cancelled, so a short one tells the sign.
        const SIGN_BITS: usize = 64;
        self.minus(other, SIGN_BITS).holds_zero()
    }
}
