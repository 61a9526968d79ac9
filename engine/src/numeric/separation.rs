//! Proofs that an algebraic number is zero, by the bound of Burnikel, Funke, Mehlhorn, Schirra and Schmitt.
//!
//! A value is `a/b` for algebraic integers whose conjugates are at most `u` and `l` in size, in a field of degree at
//! most `D`. If `a` is not zero, the product of its conjugates is a whole number that is not zero, so the value is at
//! least `1/(l u^(D - 1))` in size. A ball that lies below that holds only zero.

use num_integer::Integer;

use super::monomial::Monomial;
use super::{Ball, Complex};
use crate::expr::Token;
use crate::number::{Number, integer};

/// No workable precision reaches a bound of more bits than this.
const MOST_BITS: f64 = 1e9;

/// Roots of unity of a higher order are given up on.
const HIGHEST_ORDER: u64 = 1 << 20;

/// What is known of an algebraic number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    /// At least `log2(u)`, and not negative.
    above: f64,
    /// At least `log2(l)`, and not negative.
    below: f64,
    /// The field is that of the roots of unity of this order, with the radicals adjoined.
    order: u64,
    /// A bit for each entry of the [`Tower`].
    radicals: u64,
}

/// Covers the rounding errors of a few operations on doubles, with a wide margin.
fn inflated(bits: f64) -> f64 {
    const MARGIN: f64 = 1e-12;
    bits + (bits + 1.0) * MARGIN
}

impl Measure {
    /// Of a number in the field of the roots of unity of `order`.
    pub fn new(above: f64, below: f64, order: u64) -> Option<Self> {
        Self { above, below, order, radicals: 0 }.checked()
    }

    pub fn of(value: &Monomial) -> Option<Self> {
        let above = integer::log2(&value.coefficient.numerator());
        let below = integer::log2(&value.coefficient.denominator());
        Self::new(above, below, if value.has_i { 4 } else { 1 }).filter(|_| !value.has_pi)
    }

    fn checked(self) -> Option<Self> {
        let is_workable = self.above < MOST_BITS && self.below < MOST_BITS && self.order <= HIGHEST_ORDER;
        is_workable.then(|| Self { above: inflated(self.above), below: inflated(self.below), ..self })
    }

    fn joined(self, other: Self, above: f64, below: f64) -> Option<Self> {
        Self { above, below, order: self.order.lcm(&other.order), radicals: self.radicals | other.radicals }.checked()
    }

    /// `a/b ± c/d = (ad ± cb)/(bd)`.
    pub fn sum(self, other: Self) -> Option<Self> {
        let left = self.above + other.below;
        let right = other.above + self.below;
        let above = left.max(right) + libm::log2(1.0 + libm::exp2(-(left - right).abs()));
        self.joined(other, above, self.below + other.below)
    }

    pub fn product(self, other: Self) -> Option<Self> {
        self.joined(other, self.above + other.above, self.below + other.below)
    }

    pub fn inverse(self) -> Self {
        Self { above: self.below, below: self.above, ..self }
    }

    /// To a whole power.
    pub fn power(self, exponent: &Number) -> Option<Self> {
        let times = exponent.to_f64().abs();
        let power = Self { above: self.above * times, below: self.below * times, ..self }.checked()?;
        Some(if exponent.is_negative() { power.inverse() } else { power })
    }
}

/// What a radical is taken of. Within one scan, equal slices have equal values.
#[derive(Clone, PartialEq)]
pub(super) enum Radicand<'a> {
    Rational(Number),
    Slice(&'a [Token]),
}

/// Which number a radicand and a degree stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Branch {
    Principal,
    /// The root that `cbrt` takes, where that may not be the principal one.
    Real,
    /// The absolute value, adjoined together with the conjugates of the radicals under it.
    Modulus,
    /// A root of the polynomial in the slice, by its place.
    Root(usize),
}

#[derive(PartialEq)]
struct Radical<'a> {
    radicand: Radicand<'a>,
    branch: Branch,
    /// At least its degree over any field that holds the radicals under it.
    degree: u64,
}

/// The distinct radicals met so far, of which there are at most 64. They nest no deeper than that either, so the
/// comparisons of slices take linear time in all.
#[derive(Default)]
pub(super) struct Tower<'a>(Vec<Radical<'a>>);

impl<'a> Tower<'a> {
    fn adjoin(&mut self, measure: Measure, radical: Radical<'a>) -> Option<Measure> {
        let index = self.0.iter().position(|known| *known == radical).unwrap_or(self.0.len());
        let bit = 1u64.checked_shl(index as u32)?;
        if index == self.0.len() {
            self.0.push(radical);
        }
        Measure { radicals: measure.radicals | bit, ..measure }.checked()
    }

    /// Any `k`-th root of `a/b` is `c/b` with `c^k = a b^(k - 1)`, and also `a/c` with `c^k = a^(k - 1) b`.
    pub fn root(&mut self, of: Measure, radicand: Radicand<'a>, branch: Branch, degree: u64) -> Option<Measure> {
        let least = of.above.min(of.below);
        let mean = least + (of.above - of.below).abs() / degree as f64;
        let measure = if of.above >= of.below { Measure { above: mean, ..of } } else { Measure { below: mean, ..of } };
        self.adjoin(measure, Radical { radicand, branch, degree })
    }

    /// `|a/b| = c/(b conj(b))` with `c^2 = a conj(a) b conj(b)`.
    pub fn modulus(&mut self, of: Measure, slice: &'a [Token]) -> Option<Measure> {
        let degree = self.degree(of.radicals).saturating_mul(2);
        let measure = Measure { above: of.above + of.below, below: 2.0 * of.below, ..of };
        self.adjoin(measure, Radical { radicand: Radicand::Slice(slice), branch: Branch::Modulus, degree })
    }

    /// The root at `place` of a polynomial, whose roots all have the measure `of`.
    pub fn root_of(&mut self, of: Measure, polynomial: &'a [Token], place: usize, degree: u64) -> Option<Measure> {
        self.adjoin(of, Radical { radicand: Radicand::Slice(polynomial), branch: Branch::Root(place), degree })
    }

    /// A bound on the degree of a set of radicals over the roots of unity.
    fn degree(&self, radicals: u64) -> u64 {
        let members = || self.0.iter().enumerate().filter(|entry| radicals >> entry.0 & 1 == 1).map(|entry| entry.1);
        let is_root = |radical: &Radical<'_>| matches!(radical.branch, Branch::Root(_));
        // Each root of a polynomial that is adjoined divides a linear factor out of it.
        let degrees = members().enumerate().map(|(count, radical)| {
            let is_sibling =
                |other: &&Radical<'_>| is_root(radical) && is_root(other) && other.radicand == radical.radicand;
            radical.degree - members().take(count).filter(is_sibling).count() as u64
        });
        degrees.fold(1, u64::saturating_mul)
    }

    /// Makes each part of `z` the exact zero if it lies below its bound.
    pub fn settle(&self, z: &mut Complex, measure: Measure) {
        let is_open = |part: &Ball| !part.is_exact() && part.holds_zero() && part.magnitude() < 0;
        if !is_open(&z.re) && !is_open(&z.im) {
            return;
        }
        let radicals = self.degree(measure.radicals) as f64;
        let degree = radicals * totient(measure.order) as f64;
        let is_below = |magnitude: i64, bits: f64| radicals < MOST_BITS && (magnitude as f64) < -inflated(bits);
        if is_below(z.upper().magnitude(), measure.below + (degree - 1.0) * measure.above) {
            *z = Complex::ZERO;
            return;
        }
        // Twice a part is as large as `z ± conj(z) = (a conj(b) ± conj(a) b)/(b conj(b))`. Conjugation keeps the
        // field of the roots of unity, so only the degree of the radicals is squared.
        let bits = 1.0 + 2.0 * measure.below + (degree * radicals - 1.0) * (1.0 + measure.above + measure.below);
        for part in [&mut z.re, &mut z.im] {
            if is_below(part.magnitude(), bits) {
                *part = Ball::ZERO;
            }
        }
    }
}

/// Euler's function: the degree of the roots of unity of this order.
fn totient(order: u64) -> u64 {
    let mut rest = order;
    let mut count = order;
    for divisor in 2..=order.isqrt() {
        if rest.is_multiple_of(divisor) {
            count -= count / divisor;
        }
        while rest.is_multiple_of(divisor) {
            rest /= divisor;
        }
    }
    if rest > 1 { count - count / rest } else { count }
}
