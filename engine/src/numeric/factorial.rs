//! Factorials and binomial coefficients: products for small whole numbers, and otherwise the gamma function.

use super::arithmetic::{GUARD, LARGEST_EXPONENT, overflow};
use super::radius::{Radius, Round};
use super::{Arithmetic, Ball, Complex};
use crate::error::{Error, Result};
use crate::number::{Number, integer};

/// From this precision on, binary splitting beats Stirling's series for a fraction.
const SPLITTING_BITS: usize = 1024;

/// Binary splitting slows down with the length of the fraction.
const FRACTION_BITS: u64 = 32;

/// The magnitude up to which whole arguments are subtracted exactly, so that they stay whole.
const WHOLE_BITS: i64 = 1 << 16;

impl Arithmetic<'_> {
    pub(super) fn factorial(&self, z: &Complex) -> Result<Complex> {
        if z.is_whole() && z.re.is_negative() {
            return Err(Error::undefined("the factorial of a negative whole number is undefined"));
        } else if let Some(count) = self.short_count(z) {
            return Ok(self.guarded(GUARD).rising(&Complex::ONE, count)?.rounded(self.precision));
        } else if z.is_real() && z.re.is_positive() && z.lower() > Radius::whole(LARGEST_EXPONENT as u64, Round::Up) {
            return Err(overflow());
        } else if z.radius() > Radius::ONE {
            return Ok(unknown(z.is_real()));
        }
        let work = self.for_gamma(z.upper())?;
        let gamma = work.gamma(&work.add(z, &Complex::ONE))?;
        self.div(&work.mul(&self.exp(&gamma.logarithm)?, &gamma.above), &gamma.below)
    }

    /// The factorial of a rational number, if knowing it exactly makes that faster.
    pub(super) fn factorial_of_fraction(&self, x: &Number) -> Result<Option<Complex>> {
        if self.precision < SPLITTING_BITS || x.is_integer() || x.bits() > FRACTION_BITS {
            return Ok(None);
        }
        let floor = x.floor();
        let Some(steps) =
            floor.to_i64().map(|floor| floor + 1).filter(|n| n.unsigned_abs() <= self.precision as u64 / 2)
        else {
            return Ok(None);
        };
        // `x + 1` is the fraction plus `steps`.
        let fraction = x.sub(&floor, self.budget)?;
        let work = self.guarded(2 * GUARD);
        let gamma = work.gamma_of_fraction(&fraction)?;
        let start = if steps < 0 { x.add(&Number::ONE, self.budget)? } else { fraction };
        let product = work.rising(&work.number(&start), steps.unsigned_abs())?;
        Ok(Some(if steps < 0 { self.div(&gamma, &product)? } else { self.mul(&gamma, &product) }))
    }

    /// `n (n - 1) ... (n - k + 1)/k!` for a whole `k`, which is 0 if `k` is negative. Otherwise `n!/(k! (n - k)!)`,
    /// which is 0 at a pole of the denominator, and undefined at one of the numerator.
    pub(super) fn binomial(&self, n: &Complex, k: &Complex) -> Result<Complex> {
        let is_pole = n.is_whole() && n.re.is_negative();
        if !k.is_whole() {
            return match (is_pole, k.may_be_whole()) {
                (true, true) => Ok(unknown(k.is_real())),
                (true, false) => {
                    Err(Error::undefined("`binomial` of a negative whole number needs a whole number below"))
                }
                (false, _) => self.binomial_by_gamma(n, k),
            };
        } else if k.re.is_negative() {
            return Ok(Complex::ZERO);
        } else if !n.is_whole() {
            return self.binomial_by_product(n, k);
        }
        let work = self.guarded_for(n.upper().max(k.upper()).magnitude().min(WHOLE_BITS))?;
        work.spend_linear(4)?;
        // `binomial(n, k) = (-1)^k binomial(k - n - 1, k)`.
        let n = if is_pole { work.sub(&work.sub(k, n), &Complex::ONE) } else { n.clone() };
        let rest = work.sub(&n, k);
        if rest.re.is_negative() {
            return Ok(Complex::ZERO);
        }
        let lesser = if rest.is_whole() && rest.upper() < k.upper() { &rest } else { k };
        let value = match self.short_count(lesser).zip(n.re.to_number(self.precision as i64)) {
            Some((count, top)) if top.bits() * count <= WHOLE_BITS as u64 => {
                self.integer(&integer::binomial(&top.numerator(), &count.into(), self.budget)?)
            }
            _ => self.binomial_by_product(&n, lesser)?,
        };
        Ok(if is_pole && k.re.is_odd() { value.neg() } else { value })
    }

    /// For a natural `k`. A long product is left to the gamma function.
    fn binomial_by_product(&self, n: &Complex, k: &Complex) -> Result<Complex> {
        let Some(count) = self.short_count(k) else { return self.binomial_by_gamma(n, k) };
        let work = self.guarded(2 * GUARD);
        // The falling product of `n` is the rising one of `-n`, but for its sign.
        let value = self.div(&work.rising(&n.neg(), count)?, &work.rising(&Complex::ONE, count)?)?;
        Ok(if count % 2 == 1 { value.neg() } else { value })
    }

    fn binomial_by_gamma(&self, n: &Complex, k: &Complex) -> Result<Complex> {
        if n.radius() + k.radius() > Radius::ONE {
            return Ok(unknown(n.is_real() && k.is_real()));
        }
        let work = self.for_gamma(n.upper() + k.upper())?;
        let gamma = |z: &Complex| work.gamma(&work.add(z, &Complex::ONE));
        let mut quotient = gamma(n)?;
        for divisor in [gamma(k)?, gamma(&work.sub(n, k))?] {
            work.spend_products(3 * Self::product_cost(&divisor.logarithm, &quotient.logarithm))?;
            quotient.logarithm = work.sub(&quotient.logarithm, &divisor.logarithm);
            quotient.above = work.mul(&quotient.above, &divisor.below);
            quotient.below = work.mul(&quotient.below, &divisor.above);
        }
        self.div(&work.mul(&self.exp(&quotient.logarithm)?, &quotient.above), &quotient.below)
    }

    /// The value of a natural number so small that a product of that many factors beats Stirling's series.
    fn short_count(&self, z: &Complex) -> Option<u64> {
        let count = z.re.to_number(i64::BITS.into()).filter(|_| z.is_real())?.to_i64()?;
        u64::try_from(count).ok().filter(|&count| count <= self.precision as u64)
    }

    /// The precision for arguments up to `size`. The logarithm of gamma is about `w log(w)`, where `w` is the argument
    /// or, after the shift, about the precision.
    fn for_gamma(&self, size: Radius) -> Result<Self> {
        let magnitude = size.magnitude().max(self.precision.ilog2().into());
        self.guarded_for(magnitude.saturating_add(magnitude.ilog2().into()))
    }
}

fn unknown(is_real: bool) -> Complex {
    if is_real { Complex::real(Ball::INFINITE) } else { Complex::INFINITE }
}
