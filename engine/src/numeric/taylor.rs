//! The three power series behind the elementary functions, summed in fixed point.
//!
//! Each is `1 + c(1) x (1 + c(2) x (1 + ...))` with `0 < c(k) <= 1`, and is used only where `|x| <= 1` and
//! `c(k) |x| <= 1/2`. So every bracket is at most 2, a tail is at most twice its first term, and the slope is at most
//! `1 + 2/2 + 3/4 + ... = 4`.

use num_traits::ToPrimitive;

use super::arithmetic::GUARD;
use super::radius::{Radius, Round};
use super::{Arithmetic, Ball};
use crate::cost;
use crate::error::Result;
use crate::number::IBig;

/// The bits after the point when a sum fits a `u128`.
const WORD_POINT: u32 = 126;

/// The highest precision that is left in a `u128` after the rounding errors.
const WORD_PRECISION: usize = 116;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Series {
    /// `(exp(x) - 1)/x`.
    Exponential,
    /// `sin(t)/t` at `x = -t^2`.
    Sine,
    /// `atan(t)/t` at `x = -t^2`, and `atanh(t)/t` at `x = t^2`.
    Arctangent,
}

impl Series {
    /// The numerator and the denominator of `c(k)`.
    fn ratio(self, k: u64) -> (u64, u64) {
        match self {
            Self::Exponential => (1, k + 1),
            Self::Sine => (1, 2 * k * (2 * k + 1)),
            Self::Arctangent => (2 * k - 1, 2 * k + 1),
        }
    }

    /// The greatest `|x|` allowed.
    fn reach(self) -> Radius {
        if self == Self::Arctangent { Radius::power_of_two(-1) } else { Radius::ONE }
    }

    /// How many terms leave a tail of at most `2^-precision`.
    fn terms(self, size: Radius, precision: usize) -> u64 {
        let goal = Radius::power_of_two(-(precision as i64) - 1);
        let mut term = Radius::ONE;
        let mut count = 0;
        while term > goal {
            count += 1;
            let (above, below) = self.ratio(count);
            term = term * (size * Radius::whole(above, Round::Up) / Radius::whole(below, Round::Down));
        }
        count
    }

    /// Horner's rule. A step is off by at most `2*terms + 6` units, and halves the error before it.
    fn sum_in_words(self, x: &Ball, terms: u64) -> Option<Ball> {
        const ONE: u128 = 1 << WORD_POINT;
        const HALF: u32 = WORD_POINT / 2;
        let halves = |value: u128| (value >> HALF, value & ((1 << HALF) - 1));
        let (x_high, x_low) = halves(x.floor_in(-i64::from(WORD_POINT)).to_i128()?.unsigned_abs());
        let mut sum = ONE;
        for k in (1..terms).rev() {
            let (above, below) = self.ratio(k);
            let (high, low) = halves(sum);
            let product = x_high * high + ((x_high * low + x_low * high) >> HALF);
            let term = product / u128::from(below) * u128::from(above);
            sum = if x.leans_negative() { ONE.saturating_sub(term) } else { ONE + term };
        }
        let error = Radius::whole(4 * terms + 12, Round::Up).scaled(-i64::from(WORD_POINT));
        Some(Ball::new(sum.into(), -i64::from(WORD_POINT), error, usize::MAX))
    }

    /// Smith's rectangular splitting: Horner's rule in `x^width`, so that all but `width + terms/width` products are
    /// by a word. The `j`-th power is off by at most `2j` units, so a step adds at most `8*width` to the error, and
    /// magnifies none.
    fn sum_in_blocks(self, x: &Ball, terms: u64, width: u64, precision: usize) -> Ball {
        let units = 8 * width * terms;
        let point = precision + units.ilog2() as usize + 1;
        let mut powers = vec![IBig::ONE << point, x.floor_in(-(point as i64))];
        for j in 2..=width as usize {
            powers.push((&powers[j - 1] * &powers[1]) >> point);
        }
        let mut sum = IBig::ZERO;
        for k in (1..=terms).rev() {
            if k % width == 0 {
                sum = (sum * &powers[width as usize]) >> point;
            }
            let (above, below) = self.ratio(k);
            if above > 1 {
                sum *= above;
            }
            sum = sum / below + &powers[((k - 1) % width) as usize];
        }
        Ball::new(sum, -(point as i64), Radius::whole(units, Round::Up).scaled(-(point as i64)), usize::MAX)
    }
}

impl Arithmetic<'_> {
    /// The sum of the series, or an infinite ball if `x` is beyond its reach.
    pub(super) fn taylor(&self, series: Series, x: &Ball) -> Result<Ball> {
        if x.upper() > series.reach() {
            return Ok(Ball::INFINITE);
        }
        let terms = series.terms(x.upper(), self.precision);
        let sum = if self.precision <= WORD_PRECISION {
            self.budget.spend(terms * cost::TOKEN)?;
            series.sum_in_words(x, terms).unwrap_or(Ball::INFINITE)
        } else {
            let width = terms.isqrt();
            self.spend_products(2 * width)?;
            self.spend_linear(2 * terms)?;
            series.sum_in_blocks(x, terms, width, self.precision)
        };
        Ok(sum.widened(Radius::power_of_two(-(self.precision as i64)) + x.radius.scaled(2)))
    }

    /// How many bits to shrink an argument by before its series, at about a product for each. The series then takes
    /// about `sqrt(precision/depth)` products, so the cube root balances the two. Terms in words are too cheap to save.
    pub(super) fn depth(&self) -> i64 {
        if self.precision + GUARD <= WORD_PRECISION { 0 } else { libm::cbrt(self.precision as f64) as i64 }
    }
}
