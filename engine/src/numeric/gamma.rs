//! The gamma function: Stirling's series with reflection, and binary splitting for small fractions.

use super::arithmetic::{GUARD, QUOTIENT};
use super::radius::{Radius, Round};
use super::splitting::Terms;
use super::{Arithmetic, Ball, Complex};
use crate::error::Result;
use crate::number::bernoulli::tangent_numbers;
use crate::number::{IBig, Number};

/// `exp(logarithm) * above/below`. Only `below` can be zero, so the reciprocal has no poles, and quotients of values
/// far out of range can be taken by their logarithms.
pub(super) struct Gamma {
    pub logarithm: Complex,
    pub above: Complex,
    pub below: Complex,
}

impl Arithmetic<'_> {
    /// The logarithm is right to about `precision` bits in all, so the caller adds those before its point.
    pub(super) fn gamma(&self, z: &Complex) -> Result<Gamma> {
        if !z.re.leans_negative() {
            return self.shifted_gamma(z);
        }
        // Reflection: `gamma(z) gamma(1 - z) = pi/sin(pi z)`.
        let mirrored = self.shifted_gamma(&self.sub(&Complex::ONE, z))?;
        let pi = self.pi()?;
        self.spend_products(3)?;
        let (sin, _) = self.off_axis(self.sin_cos_pi(&z.re)?, &z.im.times(&pi, self.precision))?;
        Ok(Gamma {
            logarithm: mirrored.logarithm.neg(),
            above: self.mul(&mirrored.below, &Complex::real(pi)),
            below: sin,
        })
    }

    /// `gamma(z) = gamma(z + n)/(z (z + 1) ... (z + n - 1))`, with `z + n` far enough out for Stirling's series.
    fn shifted_gamma(&self, z: &Complex) -> Result<Gamma> {
        let shift = self.shift_for_stirling(z);
        let below = self.rising(z, shift)?;
        let logarithm = self.stirling(&self.add(z, &Complex::real(Ball::whole(shift))))?;
        Ok(Gamma { logarithm, above: Complex::ONE, below })
    }

    /// For `z` in the right half-plane.
    fn shift_for_stirling(&self, z: &Complex) -> u64 {
        /// Takes a ball of radius 1 clear of the imaginary axis.
        const LEAST_SHIFT: u64 = 2;
        let far = self.precision as u64 / 2;
        let reached = Ball::at(z.re.lower().max(z.im.lower()).min(Radius::whole(far, Round::Down))).floor_in(0);
        LEAST_SHIFT + far - u64::try_from(reached).unwrap_or(0)
    }

    /// How many steps of 1 take `z` into the right half-plane.
    pub(super) fn steps_to_the_right(&self, z: &Complex) -> Result<u64> {
        if z.re.is_positive() {
            return Ok(0);
        }
        self.budget.foresee(f64::from(z.re.magnitude().min(1000) as i32).exp2())?;
        Ok(u64::try_from(Ball::at(z.re.upper()).floor_in(0)).unwrap_or(u64::MAX).saturating_add(1))
    }

    /// The branch that is analytic off the negative axis: the logarithm of each factor of the shift is taken on its own.
    pub(super) fn log_gamma(&self, z: &Complex) -> Result<Complex> {
        let work = self.guarded(2 * GUARD);
        let left = work.steps_to_the_right(z)?;
        let shift = left + work.shift_for_stirling(&work.add(z, &Complex::real(Ball::whole(left))));
        let mut value = work.stirling(&work.add(z, &Complex::real(Ball::whole(shift))))?;
        if z.is_real() && left == 0 {
            return Ok(self.sub(&value, &work.log(&work.rising(z, shift)?)?));
        }
        for step in 0..shift {
            value = work.sub(&value, &work.log(&work.add(z, &Complex::real(Ball::whole(step))))?);
        }
        Ok(value)
    }

    /// `z (z + 1) ... (z + count - 1)`.
    pub(super) fn rising(&self, z: &Complex, count: u64) -> Result<Complex> {
        self.spend_products(count.saturating_mul(Self::product_cost(z, z)))?;
        self.spend_linear(count)?;
        Ok(self.balanced_product(z, 0, count))
    }

    /// A rectangle that is turned grows, and in a balanced product each factor is turned only `log(count)` times.
    fn balanced_product(&self, z: &Complex, first: u64, count: u64) -> Complex {
        let half = count / 2;
        match count {
            0 => Complex::ONE,
            1 => self.add(z, &Complex::real(Ball::whole(first))),
            _ => {
                self.mul(&self.balanced_product(z, first, half), &self.balanced_product(z, first + half, count - half))
            }
        }
    }

    /// `log(gamma(w)) = (w - 1/2) log(w) - w + log(2 pi)/2 + sum of B(2k)/(2k (2k - 1) w^(2k - 1))`.
    fn stirling(&self, w: &Complex) -> Result<Complex> {
        if !w.re.is_positive() {
            return Ok(Complex::INFINITE);
        }
        let (count, remainder) = self.stirling_terms(w);
        self.spend_products((count + 3) * (Self::product_cost(w, w) + QUOTIENT))?;
        let inverse = self.div(&Complex::ONE, w)?;
        let square = self.mul(&inverse, &inverse);
        let mut sum = Complex::ZERO;
        for (index, tangent) in tangent_numbers(count, self.budget)?.into_iter().enumerate().rev() {
            // `B(2k)/2k = ±T(k)/(4^k (4^k - 1))`.
            let k = index + 1;
            let coefficient = self.quotient(tangent, ((IBig::ONE << (2 * k)) - 1) * (2 * k - 1)).scaled(-2 * k as i64);
            sum = self.add(&self.mul(&sum, &square), &Complex::real(coefficient.negated_if(k % 2 == 0)));
        }
        let series = self.mul(&sum, &inverse);
        let series = self.add(
            &series,
            &if w.is_real() { Complex::real(Ball::around_zero(remainder)) } else { Complex::disc(remainder) },
        );
        let leading = self.mul(&self.sub(w, &Complex::real(Ball::ONE.scaled(-1))), &self.log(w)?);
        let constant = Complex::real(self.real_log(&self.pi()?.scaled(1))?.scaled(-1));
        Ok(self.add(&self.sub(&leading, w), &self.add(&constant, &series)))
    }

    /// How many terms to take, and a bound on the rest. If the `k`-th term is the first left out, the rest is at most
    /// that term times `sec(arg(w)/2)^2k`, which is at most `2^k` in the right half-plane. The first coefficient is
    /// 1/12, and the next is at most `2k (2k - 1)/(2 pi)^2` times the `k`-th.
    fn stirling_terms(&self, w: &Complex) -> (u64, Radius) {
        const BELOW_TWO_PI_SQUARED: u64 = 39;
        let secant = Radius::power_of_two(i64::from(!w.is_real()));
        let least = w.lower();
        let fall = secant / Radius::whole(BELOW_TWO_PI_SQUARED, Round::Down) / least / least;
        let mut remainder = secant / Radius::whole(12, Round::Down) / least;
        let mut count = 0;
        while remainder.magnitude() > -(self.precision as i64) && count < self.precision as u64 {
            count += 1;
            remainder = remainder * fall * Radius::whole(2 * count * (2 * count - 1), Round::Up);
        }
        (count, remainder)
    }

    /// For a short fraction `0 < x < 1`. The integral of `t^(x - 1) exp(-t)` up to `N` is
    /// `N^x exp(-N)` times the sum of `N^k/(x (x + 1) ... (x + k))`, and from `N` on it is below `exp(-N)`.
    pub(super) fn gamma_of_fraction(&self, x: &Number) -> Result<Complex> {
        let work = self.guarded(GUARD);
        // 7/10 is above `log(2)`, so `exp(-N) <= 2^-precision`.
        let end = (work.precision as u64 * 7).div_ceil(10);
        let numerator = x.numerator();
        let denominator = x.denominator();
        // After `e N` terms they are small enough, and each is under half the last, so the last bounds the tail.
        let terms = work.split(end * 11 / 4, |k| {
            Terms::one(&denominator * if k == 0 { 1 } else { end }, &denominator * k + &numerator, IBig::ONE)
        })?;
        work.spend_products(QUOTIENT + 2)?;
        let tail = Radius::of(&terms.above, 0, Round::Up) / Radius::of(&terms.below, 0, Round::Down);
        let sum = Complex::real(work.quotient(terms.sum, terms.below).widened(tail));
        let end = Complex::real(Ball::whole(end));
        let scale = work.mul(&work.raise(&end, x)?, &work.exp(&end.neg())?);
        Ok(Complex::real(work.mul(&sum, &scale).re.widened(Radius::power_of_two(-(work.precision as i64)))))
    }
}
