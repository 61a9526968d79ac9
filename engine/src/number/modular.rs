//! Arithmetic modulo a machine word.

use std::convert::Infallible;

use num_modular::Normalized2by1Divisor;
use num_traits::{Signed, ToPrimitive};

use super::IBig;
use super::euclid::{Remainder, remainders};

/// A modulus from 2 up, with the reciprocal that replaces division (Möller and Granlund).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    value: u64,
    shift: u32,
    divisor: Normalized2by1Divisor<u64>,
}

impl Modulus {
    pub fn new(value: u64) -> Self {
        let shift = value.leading_zeros();
        Self { value, shift, divisor: Normalized2by1Divisor::<u64>::new(value << shift) }
    }

    #[inline]
    pub fn get(self) -> u64 {
        self.value
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(b);
        difference.wrapping_add(if borrowed { self.value } else { 0 })
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_short(u128::from(a) * u128::from(b))
    }

    /// For a value whose upper word is below the modulus.
    #[inline]
    fn reduce_short(self, value: u128) -> u64 {
        self.divisor.div_rem_2by1(value << self.shift).1 >> self.shift
    }

    #[inline]
    pub fn reduce(self, value: u128) -> u64 {
        let mut upper = value >> 64;
        if upper >= u128::from(self.value) {
            upper = self.reduce_short(upper).into();
        }
        self.reduce_short(upper << 64 | u128::from(value as u64))
    }

    /// The sum of products of residues, with one reduction in all.
    #[inline]
    pub fn dot<'a>(self, a: impl IntoIterator<Item = &'a u64>, b: impl IntoIterator<Item = &'a u64>) -> u64 {
        let pairs = a.into_iter().zip(b);
        if self.shift >= u32::BITS {
            return self.reduce(pairs.map(|(&x, &y)| u128::from(x * y)).sum());
        }
        // Each product leaves twice the shift free in a double word.
        if pairs.size_hint().1.is_some_and(|count| count as u64 <= 1 << (2 * self.shift)) {
            return self.reduce(pairs.map(|(&x, &y)| u128::from(x) * u128::from(y)).sum());
        }
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&x, &y) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        if carries > 0 {
            sum = u128::from(self.reduce(u128::from(carries) << 64 | sum >> 64)) << 64 | u128::from(sum as u64);
        }
        self.reduce(sum)
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    pub fn inverse(self, a: u64) -> Option<u64> {
        let reduce = |earlier: Remainder<u64, i128>, later: &Remainder<u64, i128>| {
            let factor = earlier.factor - i128::from(earlier.value / later.value) * later.factor;
            Ok::<_, Infallible>(Remainder { value: earlier.value % later.value, factor })
        };
        let Ok(Remainder { value, factor }) = remainders([self.value, a], [0, 1], reduce, |next| next.value <= 1);
        (value == 1).then(|| if factor < 0 { self.neg(-factor as u64) } else { factor as u64 })
    }

    /// The inverse of a residue that the caller knows to have one, as any but 0 has modulo a prime.
    pub fn inverse_of_unit(self, unit: u64) -> u64 {
        self.inverse(unit).expect("the residue is coprime to the modulus")
    }

    #[inline]
    pub fn residue(self, value: &IBig) -> u64 {
        let magnitude = match value.to_i64() {
            Some(word) if word.unsigned_abs() < self.value => word.unsigned_abs(),
            Some(word) => self.reduce_short(word.unsigned_abs().into()),
            None => value
                .as_sign_words()
                .1
                .iter()
                .rev()
                .fold(0, |rest, &word| self.reduce(u128::from(rest) << dashu_int::Word::BITS | u128::from(word))),
        };
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }
}
