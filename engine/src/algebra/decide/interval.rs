//! Intervals of real numbers, with ends that are rational or infinite, and open or closed.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Signs;
use crate::number::Number;

#[derive(Clone, Debug)]
pub(super) struct End {
    /// For an infinite end, 1 or -1.
    value: Number,
    is_infinite: bool,
    /// Whether the end itself is left out.
    pub is_open: bool,
}

impl End {
    pub fn new(value: Number, is_open: bool) -> Self {
        Self { value, is_infinite: false, is_open }
    }

    pub fn infinite(is_negative: bool) -> Self {
        Self { value: if is_negative { Number::MINUS_ONE } else { Number::ONE }, is_infinite: true, is_open: true }
    }

    pub fn finite(&self) -> Option<&Number> {
        (!self.is_infinite).then_some(&self.value)
    }

    fn negated(&self) -> Self {
        Self { value: -&self.value, ..*self }
    }

    fn compare(&self, other: &Self) -> Ordering {
        let rank = |end: &Self| if end.is_infinite { end.value.cmp(&Number::ZERO) } else { Ordering::Equal };
        rank(self).cmp(&rank(other)).then_with(|| self.value.cmp(&other.value))
    }

    /// Of two lower or two upper ends.
    fn add(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Ok(match (self.is_infinite, other.is_infinite) {
            (true, _) => self.clone(),
            (_, true) => other.clone(),
            _ => Self::new(self.value.add(&other.value, budget)?, self.is_open || other.is_open),
        })
    }

    /// Zero times infinity is zero: the ends beside it supply the other limit.
    fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let value = self.value.mul(&other.value, budget)?;
        let reaches_zero = [self, other].iter().any(|end| end.value.is_zero() && !end.is_open);
        Ok(match self.is_infinite || other.is_infinite {
            true if !value.is_zero() => Self::infinite(value.is_negative()),
            _ => Self::new(value, !reaches_zero && (self.is_open || other.is_open)),
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub low: End,
    pub high: End,
}

impl Interval {
    pub fn closed(low: Number, high: Number) -> Self {
        Self { low: End::new(low, false), high: End::new(high, false) }
    }

    /// The least interval that holds all real numbers with these signs.
    pub fn of_signs(signs: Signs) -> Self {
        let end = |side: Signs| match signs.may_be(side) {
            true => End::infinite(side == Signs::NEGATIVE),
            false => End::new(Number::ZERO, !signs.may_be(Signs::ZERO)),
        };
        Self { low: end(Signs::NEGATIVE), high: end(Signs::POSITIVE) }
    }

    pub fn signs(&self) -> Signs {
        let is_empty = match self.low.compare(&self.high) {
            Ordering::Equal => self.low.is_open || self.high.is_open,
            order => order.is_gt(),
        };
        let reaches = |end: &End, beyond: bool| beyond || (end.value.is_zero() && !end.is_open);
        let has_negative = self.low.value.is_negative();
        let has_positive = self.high.value.is_positive();
        let has_zero = reaches(&self.low, has_negative) && reaches(&self.high, has_positive);
        [(has_negative, Signs::NEGATIVE), (has_zero, Signs::ZERO), (has_positive, Signs::POSITIVE)]
            .into_iter()
            .filter(|kind| kind.0 && !is_empty)
            .fold(Signs::NONE, |all, kind| all | kind.1)
    }

    pub fn negated(&self) -> Self {
        Self { low: self.high.negated(), high: self.low.negated() }
    }

    pub fn meet(self, other: Self) -> Self {
        // Of two equal ends, the open one is the tighter.
        let low = std::cmp::max_by(self.low, other.low, |a, b| a.compare(b).then(a.is_open.cmp(&b.is_open)));
        let high = std::cmp::min_by(self.high, other.high, |a, b| a.compare(b).then(b.is_open.cmp(&a.is_open)));
        Self { low, high }
    }

    /// The least interval that has these among its ends or within it.
    fn hull(first: End, others: impl IntoIterator<Item = End>) -> Self {
        others.into_iter().fold(Self { low: first.clone(), high: first }, |Self { low, high }, end| Self {
            low: std::cmp::min_by(low, end.clone(), |a, b| a.compare(b).then(a.is_open.cmp(&b.is_open))),
            high: std::cmp::max_by(high, end, |a, b| a.compare(b).then(b.is_open.cmp(&a.is_open))),
        })
    }

    pub fn add(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Ok(Self { low: self.low.add(&other.low, budget)?, high: self.high.add(&other.high, budget)? })
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let first = self.low.mul(&other.low, budget)?;
        let others = [(&self.low, &other.high), (&self.high, &other.low), (&self.high, &other.high)];
        Ok(Self::hull(first, others.iter().map(|(a, b)| a.mul(b, budget)).collect::<Result<Vec<_>>>()?))
    }

    pub fn abs(&self) -> Self {
        match self.signs() {
            signs if signs.is(Signs::NOT_NEGATIVE) => self.clone(),
            signs if signs.is(Signs::NOT_POSITIVE) => self.negated(),
            _ => Self::hull(End::new(Number::ZERO, false), [self.low.negated(), self.high.clone()]),
        }
    }

    /// The reciprocals of its points other than zero.
    pub fn recip(&self) -> Self {
        let is_negative = self.signs().may_be(Signs::NEGATIVE);
        if is_negative && self.signs().may_be(Signs::POSITIVE) {
            return Self::of_signs(Signs::REAL);
        }
        let end = |end: &End| match end.finite().map(Number::recip) {
            None => End::new(Number::ZERO, true),
            Some(Ok(value)) => End::new(value, end.is_open),
            Some(Err(_)) => End::infinite(is_negative),
        };
        Self { low: end(&self.high), high: end(&self.low) }
    }
}
