//! `erf` by its Taylor series, and `erfc` far out on the real line by its asymptotic series.

use super::arithmetic::{GUARD, QUOTIENT};
use super::radius::{Radius, Round};
use super::{Arithmetic, Ball, Complex};
use crate::error::Result;

impl Arithmetic<'_> {
    pub(super) fn erf(&self, z: &Complex) -> Result<Complex> {
        // The tail is that small too, so it needs only the rest of the precision.
        let rest = self.precision.saturating_sub(bits_of_tail(z));
        if rest + 2 * GUARD > bits_of_tail(z) {
            return self.by_midpoint(z, |z| self.erf_series(z));
        }
        let tail = self.with_precision(rest + GUARD).erfc_tail(&Complex::real(z.re.abs()))?;
        Ok(Complex::real(self.sub(&Complex::ONE, &tail).re.negated_if(z.re.leans_negative())))
    }

    pub(super) fn erfc(&self, z: &Complex) -> Result<Complex> {
        match bits_of_tail(z) > self.precision + GUARD {
            true if z.re.is_positive() => self.erfc_tail(z),
            true => Ok(self.sub(&Complex::ONE, &self.erf(z)?)),
            false => self.by_midpoint(z, |z| {
                let work = self.guarded(lost_bits(z) as usize);
                Ok(self.sub(&Complex::ONE, &work.erf_series(z)?))
            }),
        }
    }

    /// A series would magnify the radius, so that is carried by the slope, which is below `2 |exp(-z^2)|`.
    fn by_midpoint(&self, z: &Complex, function: impl Fn(&Complex) -> Result<Complex>) -> Result<Complex> {
        if z.radius() > Radius::ONE {
            return Ok(if z.is_real() {
                Complex::real(Ball::around_zero(Radius::power_of_two(1)))
            } else {
                Complex::INFINITE
            });
        }
        let error = self.exp(&self.mul(z, z).neg())?.upper().scaled(1) * z.radius();
        Ok(function(&z.midpoint())?.map(|part| part.clone().widened(error)))
    }

    /// `2/sqrt(pi)` times the sum of `(-z^2)^k z/(k! (2k + 1))`. From `k > 2 |z|^2` on, each term is under half the last.
    fn erf_series(&self, z: &Complex) -> Result<Complex> {
        let lost = lost_bits(z);
        self.budget.foresee(lost as f64 * lost as f64)?;
        // A rectangle that is turned at each step grows, by less than the terms cancel.
        let work = self.guarded_for((lost * if z.is_real() { 1 } else { 4 }) as i64)?.guarded(GUARD);
        let ratio = work.mul(z, z).neg();
        let negligible = z.upper().scaled(-((self.precision + GUARD) as i64));
        let mut power = z.clone();
        let mut sum = z.clone();
        let mut k = 0;
        while k < lost || power.upper() > negligible {
            k += 1;
            work.spend_products(Self::product_cost(z, z) + 2 * QUOTIENT)?;
            power = work.div(&work.mul(&power, &ratio), &Complex::real(Ball::whole(k)))?;
            sum = work.add(&sum, &work.div(&power, &Complex::real(Ball::whole(2 * k + 1)))?);
        }
        let sum = sum.map(|part| part.clone().widened(power.upper()));
        self.div(&sum, &Complex::real(work.pi()?.sqrt(work.precision).scaled(-1)))
    }

    /// `exp(-x^2)/(x sqrt(pi))` times the sum of `(2k - 1)!!/(-2 x^2)^k`. The error is below the first term left out.
    fn erfc_tail(&self, x: &Complex) -> Result<Complex> {
        let work = self.guarded_for(2 * x.re.magnitude().min(self.precision as i64))?;
        let square = work.mul(x, x);
        let ratio = work.div(&Complex::ONE, &Complex::real(square.re.neg().scaled(1)))?;
        let mut term = Complex::ONE;
        let mut sum = Complex::ZERO;
        for k in 0..self.precision as u64 {
            work.spend_products(2)?;
            sum = work.add(&sum, &term);
            term = work.mul(&work.mul(&term, &ratio), &Complex::real(Ball::whole(2 * k + 1)));
            if term.upper().magnitude() < -((self.precision + GUARD) as i64) {
                break;
            }
        }
        let sum = Complex::real(sum.re.widened(term.upper()));
        self.div(
            &work.mul(&sum, &work.exp(&square.neg())?),
            &work.mul(x, &Complex::real(work.pi()?.sqrt(work.precision))),
        )
    }
}

/// The bits that the asymptotic series can give for a real `z`. Its least term is about `exp(-z^2)`, and 11/8 < 1/log(2).
fn bits_of_tail(z: &Complex) -> usize {
    let square = z.lower().times(z.lower(), Round::Down).min(Radius::power_of_two(28));
    if z.is_real() { usize::try_from(Ball::at(square).floor_in(0)).unwrap_or(0) * 11 / 8 } else { 0 }
}

/// At least `2 |z|^2`, which is more than the bits that cancel in the series.
fn lost_bits(z: &Complex) -> u64 {
    let square = (z.upper() * z.upper()).scaled(1).min(Radius::power_of_two(40));
    u64::try_from(Ball::at(square).floor_in(0)).unwrap_or(0) + 1
}
