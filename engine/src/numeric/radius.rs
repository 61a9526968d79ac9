//! Bounds on absolute values: short floating-point numbers with directed rounding.

use std::ops::{Add, Div, Mul};

use dashu_int::Word;

use crate::number::IBig;

/// The length of a mantissa. A product of two fits a word.
const BITS: i64 = 31;

/// No exponent is stored beyond this, so the sum of two cannot overflow.
pub(super) const WIDEST_EXPONENT: i64 = 3 << 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Round {
    Up,
    Down,
}

/// `mantissa * 2^exponent`, zero or infinity. The operators round up.
///
/// The mantissa has exactly `BITS` bits, so the derived order is that of the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Radius {
    exponent: i64,
    mantissa: u64,
}

impl Radius {
    pub const ZERO: Self = Self { exponent: i64::MIN, mantissa: 0 };
    pub const ONE: Self = Self { exponent: 1 - BITS, mantissa: 1 << (BITS - 1) };
    pub const INFINITE: Self = Self { exponent: i64::MAX, mantissa: 1 << (BITS - 1) };

    #[inline]
    fn new(mantissa: u64, exponent: i64, round: Round) -> Self {
        if mantissa == 0 {
            return Self::ZERO;
        }
        let aligned = mantissa << mantissa.leading_zeros();
        let rounded = (aligned >> (64 - BITS)) + u64::from(round == Round::Up && aligned << BITS != 0);
        let carry = rounded >> BITS;
        let exponent = exponent + 64 - BITS - i64::from(mantissa.leading_zeros()) + carry as i64;
        match round {
            Round::Up if exponent > WIDEST_EXPONENT => Self::INFINITE,
            Round::Down if exponent < -WIDEST_EXPONENT => Self::ZERO,
            _ => Self { exponent: exponent.clamp(-WIDEST_EXPONENT, WIDEST_EXPONENT), mantissa: rounded >> carry },
        }
    }

    /// At least `2^exponent`.
    #[inline]
    pub fn power_of_two(exponent: i64) -> Self {
        Self::new(1, exponent, Round::Up)
    }

    #[inline]
    pub fn whole(value: u64, round: Round) -> Self {
        Self::new(value, 0, round)
    }

    /// A bound on `|mantissa| * 2^exponent`, from the two leading words.
    #[inline]
    pub fn of(mantissa: &IBig, exponent: i64, round: Round) -> Self {
        let is_up = round == Round::Up;
        match mantissa.as_sign_words().1 {
            [] => Self::ZERO,
            [word] => Self::new(u128::from(*word) as u64, exponent, round),
            [rest @ .., low, high] => {
                let leading = u128::from(*high) << Word::BITS | u128::from(*low);
                let dropped = 65u32.saturating_sub(leading.leading_zeros());
                let exponent = exponent + rest.len() as i64 * i64::from(Word::BITS) + i64::from(dropped);
                Self::new((leading >> dropped) as u64 + u64::from(is_up), exponent, round)
            }
        }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        self.exponent != i64::MAX
    }

    fn is_special(self) -> bool {
        self.is_zero() || !self.is_finite()
    }

    /// The mantissa and the exponent of a finite bound that is not zero.
    pub fn parts(self) -> Option<(u64, i64)> {
        (!self.is_special()).then_some((self.mantissa, self.exponent))
    }

    /// The least `m` with `self <= 2^m`; the ends of `i64` for zero and infinity.
    pub fn magnitude(self) -> i64 {
        if self.is_special() {
            self.exponent
        } else {
            self.exponent + BITS - i64::from(self.mantissa.is_power_of_two())
        }
    }

    /// At least `self * 2^shift`.
    pub fn scaled(self, shift: i64) -> Self {
        if self.is_special() { self } else { Self::new(self.mantissa, self.exponent + shift, Round::Up) }
    }

    /// The mantissa in units of `2^(exponent - BITS)`, for an exponent no less than its own.
    #[inline]
    fn aligned_to(self, exponent: i64, round: Round) -> u64 {
        let gap = (exponent - self.exponent).min(63);
        let wide = self.mantissa << BITS;
        (wide >> gap) + u64::from(round == Round::Up && wide & ((1 << gap) - 1) != 0)
    }

    #[inline]
    pub fn plus(self, other: Self, round: Round) -> Self {
        let (small, large) = if self < other { (self, other) } else { (other, self) };
        if small.is_zero() || !large.is_finite() {
            return large;
        }
        Self::new((large.mantissa << BITS) + small.aligned_to(large.exponent, round), large.exponent - BITS, round)
    }

    /// At most the difference, or zero. `self` is finite.
    #[inline]
    pub fn less(self, other: Self) -> Self {
        if other.is_zero() {
            return self;
        } else if other >= self {
            return Self::ZERO;
        }
        let difference = (self.mantissa << BITS) - other.aligned_to(self.exponent, Round::Up);
        Self::new(difference, self.exponent - BITS, Round::Down)
    }

    /// Zero times infinity is infinite.
    #[inline]
    pub fn times(self, other: Self, round: Round) -> Self {
        if !self.is_finite() || !other.is_finite() {
            return Self::INFINITE;
        } else if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent, round)
    }

    pub fn sqrt(self, round: Round) -> Self {
        if self.is_special() {
            return self;
        }
        let shift = 32 + (self.exponent & 1);
        let root = (self.mantissa << shift).isqrt() + u64::from(round == Round::Up);
        Self::new(root, (self.exponent - shift) / 2, round)
    }

    pub fn hypot(self, other: Self, round: Round) -> Self {
        if self.is_zero() || other.is_zero() {
            return self.max(other);
        }
        self.times(self, round).plus(other.times(other, round), round).sqrt(round)
    }
}

impl Add for Radius {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.plus(other, Round::Up)
    }
}

impl Mul for Radius {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.times(other, Round::Up)
    }
}

impl Div for Radius {
    type Output = Self;

    /// The divisor is a lower bound, so it is finite, and zero leaves the quotient unbounded.
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.is_special() {
            return Self::INFINITE;
        } else if self.is_special() {
            return self;
        }
        Self::new((self.mantissa << 32).div_ceil(other.mantissa), self.exponent - 32 - other.exponent, Round::Up)
    }
}
