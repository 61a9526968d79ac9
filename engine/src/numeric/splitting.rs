//! Binary splitting: a series of rational terms as one fraction, by products of balanced length. And pi by it.

use std::ops::Range;

use super::arithmetic::{GUARD, QUOTIENT};
use super::memo::Cached;
use super::radius::{Radius, Round};
use super::{Arithmetic, Ball};
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, integer};

/// Consecutive terms, each a weight times the product of the ratios up to its own. The product of all the ratios is
/// `above/below`, and the sum of the terms is `sum/below`.
pub(super) struct Terms {
    pub above: IBig,
    pub below: IBig,
    pub sum: IBig,
}

impl Terms {
    pub fn one(above: IBig, below: IBig, weight: IBig) -> Self {
        Self { sum: weight * &above, above, below }
    }

    /// The recursion halves the range, so it is at most 64 deep.
    fn of(range: Range<u64>, term: &impl Fn(u64) -> Self) -> Self {
        if range.end - range.start == 1 {
            return term(range.start);
        }
        let middle = range.start.midpoint(range.end);
        let left = Self::of(range.start..middle, term);
        let right = Self::of(middle..range.end, term);
        Self {
            sum: left.sum * &right.below + &left.above * right.sum,
            above: left.above * right.above,
            below: left.below * right.below,
        }
    }
}

impl Arithmetic<'_> {
    /// The first `count` terms, of which there is at least one, and the last has the longest denominator.
    pub(super) fn split(&self, count: u64, term: impl Fn(u64) -> Terms) -> Result<Terms> {
        let length = count.saturating_mul(integer::bits(&term(count - 1).below));
        self.check_length(length)?;
        // A merge takes four products, of which those by a numerator are shorter.
        let level = |depth: u32| cost::mul(length >> (depth + 1), length >> (depth + 1)).saturating_mul(3 << depth);
        self.budget.spend((0..=count.ilog2()).map(level).fold(count * cost::ALLOCATION, u64::saturating_add))?;
        Ok(Terms::of(0..count, &term))
    }

    pub(super) fn pi(&self) -> Result<Ball> {
        self.cached(Cached::Pi, |work| work.guarded(GUARD).chudnovsky())
    }

    /// The Chudnovskys' series: `426880 sqrt(10005)/pi` is the sum of `(A + Bk) (6k)!/((3k)! k!^3 (-640320)^(3k))`.
    /// Its terms alternate and shrink, so the first that is left out bounds the tail.
    fn chudnovsky(&self) -> Result<Ball> {
        const A: u64 = 13_591_409;
        const B: u64 = 545_140_134;
        const CUBE_OVER_24: u64 = 640_320u64.pow(3) / 24;
        /// Each ratio is below `72/CUBE_OVER_24`, and so below `2^-47`.
        const BITS_PER_TERM: u64 = 47;

        self.spend_products(4 * QUOTIENT)?;
        let count = self.precision as u64 / BITS_PER_TERM + 2;
        let terms = self.split(count, |k| match k {
            0 => Terms::one(IBig::ONE, IBig::ONE, A.into()),
            _ => Terms::one(
                -IBig::from(6 * k - 5) * (2 * k - 1) * (6 * k - 1),
                IBig::from(k).pow(3) * CUBE_OVER_24,
                IBig::from(k) * B + A,
            ),
        })?;
        let weight = Radius::whole(B, Round::Up) * Radius::whole(count + 1, Round::Up);
        let sum = self.quotient(terms.sum, terms.below).widened(weight.scaled(-((BITS_PER_TERM * count) as i64)));
        let scale = Ball::whole(10_005).sqrt(self.precision).times(&Ball::whole(426_880), self.precision);
        Ok(scale.over(&sum, self.precision))
    }
}
