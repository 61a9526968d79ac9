//! The real ball, and what can be read off it.

use num_traits::Signed;

use super::radius::{Radius, Round, WIDEST_EXPONENT};
use crate::number::{IBig, Number, integer};

/// The real numbers within `radius` of `mantissa * 2^exponent`.
///
/// The mantissa of an exact ball is odd or zero, and that of an infinite ball is zero.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub(super) mantissa: IBig,
    pub(super) exponent: i64,
    pub(super) radius: Radius,
}

impl Ball {
    pub fn is_exact_zero(&self) -> bool {
        self.mantissa.is_zero() && self.is_exact()
    }

    pub fn is_finite(&self) -> bool {
        self.radius.is_finite()
    }

    /// Whether zero is not ruled out.
    pub fn holds_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// Whether all its points are above zero.
    pub fn is_positive(&self) -> bool {
        !self.leans_negative() && !self.holds_zero()
    }

    /// Whether all its points are below zero.
    pub fn is_negative(&self) -> bool {
        self.leans_negative() && !self.holds_zero()
    }

    pub fn midpoint(&self) -> Self {
        Self::exact(self.mantissa.clone(), self.exponent)
    }

    /// An `m` with `|x| <= 2^m` for all its points: `i64::MIN` for the exact zero, and `i64::MAX` if it is infinite.
    pub fn magnitude(&self) -> i64 {
        self.upper().magnitude()
    }
}

impl Ball {
    pub(super) const ZERO: Self = Self::around_zero(Radius::ZERO);
    pub(super) const ONE: Self = Self { mantissa: IBig::ONE, exponent: 0, radius: Radius::ZERO };
    pub(super) const INFINITE: Self = Self::around_zero(Radius::INFINITE);

    pub(super) const fn around_zero(radius: Radius) -> Self {
        Self { mantissa: IBig::ZERO, exponent: 0, radius }
    }

    /// Cuts the midpoint to `precision` bits, and widens the radius by a unit in the last place if that changed it.
    pub(super) fn new(mantissa: IBig, exponent: i64, radius: Radius, precision: usize) -> Self {
        let Some(zeros) = mantissa.trailing_zeros() else { return Self::around_zero(radius) };
        let length = integer::bits(&mantissa) as usize;
        let top = exponent + length as i64;
        if top.abs() > WIDEST_EXPONENT || !radius.is_finite() {
            return Self::around_zero(radius + Radius::power_of_two(top));
        }
        let shift = length.saturating_sub(precision).max(zeros);
        let exponent = exponent + shift as i64;
        let cut = Self { mantissa: if shift == 0 { mantissa } else { mantissa >> shift }, exponent, radius };
        if shift > zeros { cut.widened(Radius::power_of_two(exponent)) } else { cut }
    }

    pub(super) fn exact(mantissa: IBig, exponent: i64) -> Self {
        Self::new(mantissa, exponent, Radius::ZERO, usize::MAX)
    }

    pub(super) fn whole(value: impl Into<IBig>) -> Self {
        Self::exact(value.into(), 0)
    }

    /// The point at a bound.
    pub(super) fn at(bound: Radius) -> Self {
        bound.parts().map_or(Self::around_zero(bound), |(mantissa, exponent)| Self::exact(mantissa.into(), exponent))
    }

    /// Takes time in proportion to `precision`, however long the midpoint is.
    pub(super) fn rounded(&self, precision: usize) -> Self {
        let excess = (self.length() as usize).saturating_sub(precision);
        if excess == 0 {
            return self.clone();
        }
        let exponent = self.exponent + excess as i64;
        Self { mantissa: &self.mantissa >> excess, exponent, radius: self.radius }
            .widened(Radius::power_of_two(exponent))
    }

    pub(super) fn widened(self, error: Radius) -> Self {
        let radius = self.radius + error;
        if radius.is_finite() { Self { radius, ..self } } else { Self::INFINITE }
    }

    /// Multiplies by `2^shift`.
    pub(super) fn scaled(self, shift: i64) -> Self {
        Self::new(self.mantissa, self.exponent + shift, self.radius.scaled(shift), usize::MAX)
    }

    pub(super) fn neg(&self) -> Self {
        self.clone().negated_if(true)
    }

    pub(super) fn negated_if(self, negates: bool) -> Self {
        if negates { Self { mantissa: -self.mantissa, ..self } } else { self }
    }

    /// Holds `|x|` for each point `x`, since `||x| - |m|| <= |x - m|`.
    pub(super) fn abs(&self) -> Self {
        self.clone().negated_if(self.leans_negative())
    }

    pub(super) fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether it is exactly one integer.
    pub(super) fn is_whole(&self) -> bool {
        self.is_exact() && self.exponent >= 0
    }

    /// Whether it is exactly one odd integer.
    pub(super) fn is_odd(&self) -> bool {
        self.is_exact() && self.exponent == 0 && !self.mantissa.is_zero()
    }

    /// Whether the midpoint is negative.
    pub(super) fn leans_negative(&self) -> bool {
        self.mantissa.is_negative()
    }

    pub(super) fn length(&self) -> i64 {
        integer::bits(&self.mantissa) as i64
    }

    /// The place above the leading bit of the midpoint.
    pub(super) fn top(&self) -> i64 {
        self.exponent + self.length()
    }

    /// A bound on the absolute value of the midpoint.
    #[inline]
    pub(super) fn size(&self, round: Round) -> Radius {
        Radius::of(&self.mantissa, self.exponent, round)
    }

    /// At least `|x|` for all its points.
    pub(super) fn upper(&self) -> Radius {
        self.size(Round::Up) + self.radius
    }

    /// At most `|x|` for all its points.
    pub(super) fn lower(&self) -> Radius {
        self.size(Round::Down).less(self.radius)
    }

    /// The midpoint in units of `2^unit`, rounded down. The caller sees to it that this is not too long.
    pub(super) fn floor_in(&self, unit: i64) -> IBig {
        match self.exponent - unit {
            _ if self.mantissa.is_zero() => IBig::ZERO,
            shift @ 0.. => &self.mantissa << shift as usize,
            shift => &self.mantissa >> (-shift).min(self.length()) as usize,
        }
    }

    /// An integer nearest to the midpoint.
    pub(super) fn nearest_integer(&self) -> IBig {
        (self.floor_in(-1) + IBig::ONE) >> 1
    }

    /// The value of an exact ball whose numerator and denominator have about `bits` bits at most.
    pub(super) fn to_number(&self, bits: i64) -> Option<Number> {
        let unit = self.exponent.min(0);
        (self.is_exact() && self.top() - unit <= bits && -unit <= bits)
            .then(|| Number::from_parts(self.floor_in(unit), IBig::ONE << -unit as usize))
    }
}
