//! Where in the complex plane a value may lie, and the arithmetic of that knowledge.

use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

use crate::number::Number;

/// A set of the four kinds of number: negative, zero, positive and not real. Each operation gives a set that holds
/// its result wherever that is defined, so a kind that is left out is proved not to occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const NOT_REAL: Self = Self(8);
    pub const NOT_POSITIVE: Self = Self(1 | 2);
    pub const NOT_NEGATIVE: Self = Self(2 | 4);
    pub const REAL: Self = Self(1 | 2 | 4);
    pub const NOT_ZERO: Self = Self(1 | 4 | 8);
    pub const ANY: Self = Self(1 | 2 | 4 | 8);

    pub fn of(number: &Number) -> Self {
        match number {
            _ if number.is_zero() => Self::ZERO,
            _ if number.is_negative() => Self::NEGATIVE,
            _ => Self::POSITIVE,
        }
    }

    /// Whether the value is sure to be of one of the kinds in `other`.
    #[inline]
    pub fn is(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// Whether the value could be of one of the kinds in `other`.
    #[inline]
    pub fn may_be(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether no more can be learnt.
    pub fn is_settled(self) -> bool {
        self.0.count_ones() <= 1
    }

    /// The union of what `rule` gives for each kind in the set.
    pub fn map(self, rule: impl Fn(Self) -> Self) -> Self {
        let kinds = [Self::NEGATIVE, Self::ZERO, Self::POSITIVE, Self::NOT_REAL];
        kinds.into_iter().filter(|&kind| self.may_be(kind)).fold(Self::NONE, |all, kind| all | rule(kind))
    }

    /// Of the principal power. An exponent between -1 and 1 shrinks the angle, which then cannot reach the real axis.
    pub fn raised(self, exponent: &Number) -> Self {
        self.map(|kind| match kind {
            _ if exponent.is_zero() => Self::POSITIVE,
            Self::ZERO if exponent.is_negative() => Self::NONE,
            Self::NEGATIVE if exponent.is_even() => Self::POSITIVE,
            Self::NEGATIVE if !exponent.is_integer() => Self::NOT_REAL,
            Self::NOT_REAL if exponent.abs() > Number::ONE => Self::NOT_ZERO,
            kind => kind,
        })
    }

    /// Of a root that is real at every real argument.
    pub fn of_odd_root(self) -> Self {
        if self.may_be(Self::NOT_REAL) { Self::ANY } else { self }
    }

    /// Of the principal power, where only the signs of the exponent are known.
    pub fn power(self, exponent: Self) -> Self {
        self.map(|kind| match kind {
            Self::POSITIVE if exponent.is(Self::REAL) => Self::POSITIVE,
            Self::ZERO if exponent.may_be(Self::ZERO) => Self::NOT_NEGATIVE,
            Self::ZERO => Self::ZERO,
            _ => Self::NOT_ZERO,
        })
    }
}

impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        self * Self::NEGATIVE
    }
}

impl Add for Signs {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = |a, b| match (a, b) {
            (Self::ZERO, kind) | (kind, Self::ZERO) => kind,
            (Self::NOT_REAL, Self::NOT_REAL) => Self::ANY,
            (Self::NOT_REAL, _) | (_, Self::NOT_REAL) => Self::NOT_REAL,
            _ if a == b => a,
            _ => Self::REAL,
        };
        self.map(|a| other.map(|b| sum(a, b)))
    }
}

impl Mul for Signs {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = |a, b| match (a, b) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::NOT_REAL, Self::NOT_REAL) => Self::NOT_ZERO,
            (Self::NOT_REAL, _) | (_, Self::NOT_REAL) => Self::NOT_REAL,
            _ if a == b => Self::POSITIVE,
            _ => Self::NEGATIVE,
        };
        self.map(|a| other.map(|b| product(a, b)))
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}
