//! A working precision with its budget, and the field operations on complex balls.

use super::radius::Radius;
use super::{Ball, Complex, Memo};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, Number};

/// The bits that a function works with beyond those of its result.
pub(super) const GUARD: usize = 12;

/// A value whose binary exponent is proved to be above this is refused.
pub(super) const LARGEST_EXPONENT: i64 = 1 << 60;

/// The least precision. Below it, the reductions of arguments would not reach the range of their series.
const LEAST_BITS: usize = 16;

/// Mantissas this short are scratch space, to which the limit on the length of integers does not apply.
const SCRATCH_BITS: u64 = 4096;

/// The steps of an operation on balls that go to the radius, the rounding and the allocation.
const OVERHEAD: u64 = 70;

/// The cost of a real quotient or square root, in products.
pub(super) const QUOTIENT: u64 = 3;

/// Operations that round their midpoints to one precision. Those that return a `Result` charge the budget themselves;
/// for the others the caller does, with [`spend`](Self::spend).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arithmetic<'a> {
    pub(super) precision: usize,
    pub(super) budget: &'a Budget,
    pub(super) memo: &'a Memo,
}

impl<'a> Arithmetic<'a> {
    pub fn new(precision: usize, budget: &'a Budget, memo: &'a Memo) -> Self {
        Self { precision: precision.max(LEAST_BITS), budget, memo }
    }

    /// Charges for this many real multiplications.
    pub fn spend_products(&self, products: u64) -> Result<()> {
        let bits = self.precision as u64;
        self.check_length(bits)?;
        self.budget.spend(products.saturating_mul(cost::mul(bits, bits).saturating_add(OVERHEAD)))
    }

    pub fn integer(&self, value: &IBig) -> Complex {
        Complex::real(Ball::new(value.clone(), 0, Radius::ZERO, self.precision))
    }

    pub fn number(&self, value: &Number) -> Complex {
        if value.is_integer() {
            return self.integer(&value.numerator());
        }
        Complex::real(self.quotient(value.numerator(), value.denominator()))
    }

    pub fn add(&self, a: &Complex, b: &Complex) -> Complex {
        Complex::new(a.re.plus(&b.re, self.precision), a.im.plus(&b.im, self.precision))
    }

    pub fn sub(&self, a: &Complex, b: &Complex) -> Complex {
        Complex::new(a.re.minus(&b.re, self.precision), a.im.minus(&b.im, self.precision))
    }

    pub fn mul(&self, a: &Complex, b: &Complex) -> Complex {
        let times = |x: &Ball, y: &Ball| x.times(y, self.precision);
        if b.is_real() {
            return a.map(|part| times(part, &b.re));
        } else if a.is_real() {
            return b.map(|part| times(part, &a.re));
        }
        let re = times(&a.re, &b.re).minus(&times(&a.im, &b.im), self.precision);
        let im = times(&a.re, &b.im).plus(&times(&a.im, &b.re), self.precision);
        Complex::new(re, im)
    }

    /// An error for the exact zero, and infinite for a divisor that merely holds zero.
    pub fn div(&self, a: &Complex, b: &Complex) -> Result<Complex> {
        let divide = |z: &Complex, divisor: &Ball| z.map(|part| part.over(divisor, self.precision));
        if b.is_exact_zero() {
            return Err(Error::division_by_zero());
        }
        self.spend_products(if a.is_real() && b.is_real() { QUOTIENT } else { 4 * QUOTIENT })?;
        Ok(match (b.re.is_exact_zero(), b.is_real()) {
            (_, true) => divide(a, &b.re),
            (true, _) => divide(&a.over_i(), &b.im),
            _ => divide(&self.mul(a, &b.conj()), &b.norm(self.precision)),
        })
    }
}

impl Arithmetic<'_> {
    pub(super) fn with_precision(&self, precision: usize) -> Self {
        Self::new(precision, self.budget, self.memo)
    }

    pub(super) fn guarded(&self, bits: usize) -> Self {
        self.with_precision(self.precision.saturating_add(bits))
    }

    /// Enough precision to keep the fractional part of a number of this magnitude, if the budget allows that much.
    pub(super) fn guarded_for(&self, magnitude: i64) -> Result<Self> {
        let whole_bits = magnitude.max(0) as u64;
        self.check_length(whole_bits + self.precision as u64)?;
        Ok(self.guarded(GUARD.saturating_add(whole_bits.try_into().unwrap_or(usize::MAX))))
    }

    pub(super) fn check_length(&self, bits: u64) -> Result<()> {
        if bits > SCRATCH_BITS { self.budget.bits(bits) } else { Ok(()) }
    }

    /// Checks the memory of this many balls, which counts against the limit on tokens as that of integers does.
    pub(super) fn check_memory(&self, balls: usize) -> Result<()> {
        const BITS_PER_TOKEN: usize = 128;
        self.budget.tokens(balls.saturating_mul(self.precision.div_ceil(BITS_PER_TOKEN)))
    }

    /// Charges for operations that take linear time: sums, and products or quotients by a word.
    pub(super) fn spend_linear(&self, operations: u64) -> Result<()> {
        let bits = self.precision as u64;
        self.check_length(bits)?;
        self.budget.spend(operations.saturating_mul(OVERHEAD / 2 + 2 * cost::add(bits, bits)))
    }

    /// The cost of a product of these two, in real products.
    pub(super) fn product_cost(a: &Complex, b: &Complex) -> u64 {
        match (a.is_real(), b.is_real()) {
            (true, true) => 1,
            (false, false) => 5,
            _ => 2,
        }
    }

    /// Long integers are cut before they are divided.
    pub(super) fn quotient(&self, numerator: IBig, denominator: IBig) -> Ball {
        let cut = |value| Ball::new(value, 0, Radius::ZERO, self.precision + GUARD);
        cut(numerator).over(&cut(denominator), self.precision)
    }
}

/// Refuses a value that is proved to lie beyond the range of exponents.
pub(super) fn in_range(value: Complex) -> Result<Complex> {
    let is_beyond = |part: &Ball| part.top() > LARGEST_EXPONENT && !part.holds_zero();
    if is_beyond(&value.re) || is_beyond(&value.im) { Err(overflow()) } else { Ok(value) }
}

pub(super) fn overflow() -> Error {
    Error::unsupported("a value on the way is too large to approximate")
}
