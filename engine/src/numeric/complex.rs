//! The complex ball: a rectangle, so that each part may be exact by itself.

use super::Ball;
use super::radius::{Radius, Round};

#[derive(Clone, Debug)]
pub(crate) struct Complex {
    pub re: Ball,
    pub im: Ball,
}

impl Complex {
    /// Whether the imaginary part is the exact zero. An infinite real ball is real if it has a value at all.
    pub fn is_real(&self) -> bool {
        self.im.is_exact_zero()
    }

    pub fn is_exact_zero(&self) -> bool {
        self.re.is_exact_zero() && self.is_real()
    }

    /// Whether zero is not ruled out.
    pub fn holds_zero(&self) -> bool {
        self.re.holds_zero() && self.im.holds_zero()
    }

    pub fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }
}

impl Complex {
    pub(super) const ZERO: Self = Self::real(Ball::ZERO);
    pub(super) const ONE: Self = Self::real(Ball::ONE);
    pub(super) const INFINITE: Self = Self { re: Ball::INFINITE, im: Ball::INFINITE };

    /// One infinite part spoils the other, since the value may not exist.
    pub(super) fn new(re: Ball, im: Ball) -> Self {
        if im.is_finite() && (re.is_finite() || im.is_exact_zero()) { Self { re, im } } else { Self::INFINITE }
    }

    pub(super) const fn real(re: Ball) -> Self {
        Self { re, im: Ball::ZERO }
    }

    pub(super) fn whole(value: i64) -> Self {
        Self::real(Ball::whole(value))
    }

    /// Holds the disc of this radius around zero.
    pub(super) fn disc(radius: Radius) -> Self {
        Self { re: Ball::around_zero(radius), im: Ball::around_zero(radius) }
    }

    pub(super) fn map(&self, change: impl Fn(&Ball) -> Ball) -> Self {
        Self::new(change(&self.re), if self.is_real() { Ball::ZERO } else { change(&self.im) })
    }

    pub(super) fn midpoint(&self) -> Self {
        self.map(Ball::midpoint)
    }

    pub(super) fn rounded(&self, precision: usize) -> Self {
        self.map(|part| part.rounded(precision))
    }

    pub(super) fn neg(&self) -> Self {
        self.map(Ball::neg)
    }

    pub(super) fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    pub(super) fn times_i(&self) -> Self {
        Self::new(self.im.neg(), self.re.clone())
    }

    pub(super) fn over_i(&self) -> Self {
        Self::new(self.im.clone(), self.re.neg())
    }

    pub fn is_exact(&self) -> bool {
        self.re.is_exact() && self.im.is_exact()
    }

    /// Whether it is exactly one integer.
    pub(super) fn is_whole(&self) -> bool {
        self.is_real() && self.re.is_whole()
    }

    /// Whether an integer is not ruled out.
    pub(super) fn may_be_whole(&self) -> bool {
        self.im.holds_zero() && (self.re.exponent >= 0 || self.re.meets(&Ball::whole(self.re.nearest_integer())))
    }

    /// Whether it keeps clear of zero and the negative axis, where the logarithm has its cut.
    pub(super) fn avoids_cut(&self) -> bool {
        self.re.is_positive() || !self.im.holds_zero()
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        self.re.meets(&other.re) && self.im.meets(&other.im)
    }

    /// At least the distance of any point from the midpoint.
    pub(super) fn radius(&self) -> Radius {
        self.re.radius + self.im.radius
    }

    /// At least `|z|` for all its points.
    pub(super) fn upper(&self) -> Radius {
        self.re.upper().hypot(self.im.upper(), Round::Up)
    }

    /// At most `|z|` for all its points.
    pub(super) fn lower(&self) -> Radius {
        self.re.lower().hypot(self.im.lower(), Round::Down)
    }

    /// The square of the absolute value.
    pub(super) fn norm(&self, precision: usize) -> Ball {
        self.re.squared(precision).plus(&self.im.squared(precision), precision)
    }

    pub(super) fn abs(&self, precision: usize) -> Ball {
        match (self.re.is_exact_zero(), self.is_real()) {
            (_, true) => self.re.abs(),
            (true, _) => self.im.abs(),
            _ => self.norm(precision).sqrt(precision),
        }
    }
}
