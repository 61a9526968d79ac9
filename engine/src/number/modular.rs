//! Arithmetic modulo a machine word.

use num_traits::{Signed, ToPrimitive};

use super::IBig;

/// A modulus from 2 up, with the reciprocal that replaces division (Möller and Granlund).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    value: u64,
    shift: u32,
    reciprocal: u64,
}

impl Modulus {
    pub fn new(value: u64) -> Self {
        let shift = value.leading_zeros();
        Self { value, shift, reciprocal: (u128::MAX / u128::from(value << shift)) as u64 }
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
        let (divisor, value) = (self.value << self.shift, value << self.shift);
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let mut rest = (value as u64).wrapping_sub(((estimate >> 64) as u64).wrapping_add(1).wrapping_mul(divisor));
        rest = rest.wrapping_add(if rest > estimate as u64 { divisor } else { 0 });
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    #[inline]
    pub fn reduce(self, value: u128) -> u64 {
        let mut upper = value >> 64;
        if upper >= u128::from(self.value) {
            upper = self.reduce_short(upper).into();
        }
        self.reduce_short(upper << 64 | u128::from(value as u64))
    }

    /// The sum of products, with one reduction in all.
    #[inline]
    pub fn dot<'a>(self, a: impl IntoIterator<Item = &'a u64>, b: impl IntoIterator<Item = &'a u64>) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&x, &y) in a.into_iter().zip(b) {
            let (next, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        if carries > 0 {
            sum = u128::from(self.reduce(u128::from(carries) << 64 | sum >> 64)) << 64 | u128::from(sum as u64);
        }
        self.reduce(sum)
    }

    /// Subtracts `factor` times `row` from `target`, with Shoup's precomputed quotient. The modulus is below 2^63.
    #[inline]
    pub fn subtract_multiple(self, target: &mut [u64], row: &[u64], factor: u64) {
        let quotient = ((u128::from(factor) << 64) / u128::from(self.value)) as u64;
        for (slot, &x) in target.iter_mut().zip(row) {
            let estimate = ((u128::from(quotient) * u128::from(x)) >> 64) as u64;
            let product = factor.wrapping_mul(x).wrapping_sub(estimate.wrapping_mul(self.value));
            *slot = self.sub(*slot, product.min(product.wrapping_sub(self.value)));
        }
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
        // The cofactors alternate in sign, so their magnitudes are enough.
        let (mut r, mut t, mut negative) = ((self.value, a), (0u64, 1u64), true);
        while r.1 != 0 {
            let quotient = r.0 / r.1;
            (r, t, negative) = ((r.1, r.0 - quotient * r.1), (t.1, t.0 + quotient * t.1), !negative);
        }
        (r.0 == 1).then(|| if negative { self.neg(t.0) } else { t.0 })
    }

    #[inline]
    pub fn residue(self, value: &IBig) -> u64 {
        let magnitude = match value.to_i64() {
            Some(word) if word.unsigned_abs() < self.value => word.unsigned_abs(),
            Some(word) => self.reduce_short(word.unsigned_abs().into()),
            None => (value % IBig::from(self.value)).abs().to_u64().unwrap_or(0),
        };
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }
}
