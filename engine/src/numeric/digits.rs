//! Correctly rounded decimal digits.

use std::f64::consts::LOG10_2;

use dashu_int::ops::{Abs, BitTest, DivRem};

use super::arithmetic::GUARD;
use super::rounding::Ends;
use super::{Arithmetic, Ball, Complex};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, Number, integer};

/// The least decimal exponent that is written with leading zeros.
const LEAST_POSITIONAL: i64 = -5;

/// Above `log2(10)`.
const BITS_PER_DIGIT: usize = 4;

/// Up to about this binary exponent, a number is written out as a fraction of integers.
const SHORT_EXPONENT: i64 = 4096;

/// A number that is not zero, rounded to a whole number of significant digits.
#[derive(PartialEq, Eq)]
struct Decimal {
    digits: IBig,
    /// The power of ten at the leading digit.
    exponent: i64,
}

/// A rational number to `count` significant digits, with ties to even.
pub(crate) fn digits_of(value: &Number, count: usize, budget: &Budget) -> Result<String> {
    if value.is_zero() {
        return Ok("0".to_owned());
    }
    Decimal::nearest(&value.numerator().abs(), &value.denominator(), count.max(1), budget)?
        .text(value.is_negative(), budget)
}

impl Ball {
    /// The `count` significant digits to which all its points round, with ties to even.
    pub fn to_digits(&self, count: usize, work: &Arithmetic<'_>) -> Result<Option<String>> {
        if self.holds_zero() {
            return Ok(self.is_exact_zero().then(|| "0".to_owned()));
        }
        let count = count.max(1);
        let bits = count.saturating_mul(BITS_PER_DIGIT);
        work.check_length(bits as u64)?;
        let size = self.abs();
        // A tie has a power of five in its mantissa or in its digits, so it is never beyond this reach.
        let reach = SHORT_EXPONENT + 4 * (self.length() + bits as i64);
        let decimal = match self.top().abs() <= reach {
            true => Decimal::common(&size, count, work.budget)?,
            false => Decimal::distant(&size, count, work)?,
        };
        decimal.map(|decimal| decimal.text(self.leans_negative(), work.budget)).transpose()
    }
}

impl Decimal {
    /// Rounds a quotient of positive integers.
    fn nearest(numerator: &IBig, denominator: &IBig, count: usize, budget: &Budget) -> Result<Self> {
        let power = |exponent: i64| integer::pow(&10.into(), exponent.max(0) as u64, budget);
        let least = power(i64::try_from(count - 1).unwrap_or(i64::MAX))?;
        let limit = &least * 10;
        // The estimate is off by one at most, and only next to a power of ten.
        let mut exponent = ((integer::log2(numerator) - integer::log2(denominator)) * LOG10_2).floor() as i64;
        loop {
            let shift = count as i64 - 1 - exponent;
            let above = integer::mul(numerator, &power(shift)?, budget)?;
            let below = integer::mul(denominator, &power(-shift)?, budget)?;
            budget.spend(3 * cost::mul(integer::bits(&limit), integer::bits(&below)))?;
            let (digits, remainder) = above.div_rem(&below);
            if digits < least || digits >= limit {
                exponent += if digits < least { -1 } else { 1 };
                continue;
            }
            let twice = remainder << 1;
            let rounds_up = twice > below || twice == below && digits.bit(0);
            let digits = digits + u8::from(rounds_up);
            return Ok(if digits == limit {
                Self { digits: least, exponent: exponent + 1 }
            } else {
                Self { digits, exponent }
            });
        }
    }

    /// What both ends of a ball of moderate exponent round to, if they are positive and agree.
    fn common(size: &Ball, count: usize, budget: &Budget) -> Result<Option<Self>> {
        let ends = size.ends((count * BITS_PER_DIGIT) as i64).filter(|ends| ends.low > IBig::ZERO);
        let Some(Ends { low, high, unit }) = ends else { return Ok(None) };
        let denominator = IBig::ONE << (-unit).max(0) as usize;
        let nearest = |end: &IBig| Self::nearest(&(end << unit.max(0) as usize), &denominator, count, budget);
        let decimal = nearest(&low)?;
        Ok((low == high || decimal == nearest(&high)?).then_some(decimal))
    }

    /// The same for any exponent, after a division by a power of ten in ball arithmetic. An exact ball this far out is
    /// no tie, so enough precision decides it.
    fn distant(size: &Ball, count: usize, work: &Arithmetic<'_>) -> Result<Option<Self>> {
        /// `log10(2) * 2^64`.
        const LOG10_OF_TWO: i128 = 0x4D10_4D42_7DE7_FBCC;
        let tens = ((i128::from(size.top()) * LOG10_OF_TWO) >> 64) as i64;
        let mut work = work.with_precision(work.precision.max(count * BITS_PER_DIGIT) + GUARD);
        loop {
            // Powers of five keep the scale within range.
            let scale = work.raise(&Complex::whole(5), &(-tens).into())?.re;
            work.spend_products(1)?;
            let decimal = Self::common(&size.clone().scaled(-tens).times(&scale, work.precision), count, work.budget)?;
            if decimal.is_some() || !size.is_exact() {
                return Ok(decimal.map(|decimal| Self { exponent: decimal.exponent + tens, ..decimal }));
            }
            work = work.guarded(work.precision);
        }
    }

    fn text(&self, is_negative: bool, budget: &Budget) -> Result<String> {
        budget.spend(cost::decimal(integer::bits(&self.digits)))?;
        let digits = self.digits.to_string();
        let sign = if is_negative { "-" } else { "" };
        let with_point = |place: usize| match digits.split_at(place) {
            (whole, "") => format!("{sign}{whole}"),
            (whole, fraction) => format!("{sign}{whole}.{fraction}"),
        };
        Ok(match self.exponent {
            exponent @ LEAST_POSITIONAL..0 => format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
            exponent if (0..digits.len() as i64).contains(&exponent) => with_point(exponent as usize + 1),
            exponent => format!("{}e{exponent}", with_point(1)),
        })
    }
}
