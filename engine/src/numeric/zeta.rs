//! Hurwitz's zeta function by the Euler-Maclaurin formula, and from it the polygamma functions and harmonic numbers.

use super::arithmetic::{GUARD, QUOTIENT};
use super::radius::{Radius, Round};
use super::{Arithmetic, Ball, Complex};
use crate::error::{Error, Result};
use crate::number::IBig;
use crate::number::bernoulli::tangent_numbers;

/// An order beyond two to this power is refused.
const MOST_ORDER_BITS: i64 = 12;

/// Beyond two to this power on the left, reflection takes fewer terms.
const FAR_LEFT: i64 = 9;

impl Arithmetic<'_> {
    /// `(-1)^(n + 1) n! zeta(n + 1, z)`.
    pub(super) fn polygamma(&self, order: &Complex, z: &Complex) -> Result<Complex> {
        if !order.is_whole() || order.re.is_negative() {
            return Err(Error::unsupported("the order of `polygamma` must be a whole number from 0 up"));
        }
        let signed = |value: Complex| if order.re.is_odd() { value } else { value.neg() };
        let s = self.add(order, &Complex::ONE);
        let sum = if z.re.is_negative() && (FAR_LEFT..self.precision as i64).contains(&z.re.magnitude()) {
            // Reflection: the sum of `(z + k)^-s` over all whole `k`, which has period 1, less the terms with `k < 0`.
            let work = self.guarded_for(z.re.magnitude())?;
            let near = work.sub(z, &Complex::real(Ball::whole(z.re.floor_in(0))));
            let mirrored = |z: &Complex| work.zeta(&s, &work.sub(&Complex::ONE, z));
            work.add(&work.zeta(&s, &near)?, &signed(work.sub(&mirrored(&near)?, &mirrored(z)?)))
        } else {
            self.zeta(&s, z)?
        };
        Ok(signed(self.mul(&sum, &self.factorial(order)?)))
    }

    pub(super) fn harmonic(&self, n: &Complex, order: &Complex) -> Result<Complex> {
        Ok(self.sub(&self.zeta(order, &Complex::ONE)?, &self.zeta(order, &self.guarded(GUARD).add(n, &Complex::ONE))?))
    }

    /// The sum of `(z + k)^-s` from `k = 0`, continued to all real `s`. For `s = 1` it is `-digamma(z)`.
    fn zeta(&self, s: &Complex, z: &Complex) -> Result<Complex> {
        if !s.is_real() || s.re.magnitude() > MOST_ORDER_BITS {
            return Err(Error::unsupported(format!("the order must be real, and below 2^{MOST_ORDER_BITS}")));
        }
        let work = self.guarded(2 * GUARD);
        let size = u64::try_from(Ball::at(s.upper()).floor_in(0)).unwrap_or(0) + 1;
        let far = work.precision as u64 / 2 + 2 * size;
        let is_far = z.re.is_positive() && z.re.lower() > Radius::whole(far, Round::Up);
        let steps = if is_far { 0 } else { work.steps_to_the_right(z)? + far };
        let mut sum = Complex::ZERO;
        for step in 0..steps {
            sum = work.add(&sum, &work.pow(&work.add(z, &Complex::real(Ball::whole(step))), &s.neg())?);
        }
        Ok(self.add(&sum, &work.zeta_tail(s, size, &work.add(z, &Complex::real(Ball::whole(steps))))?))
    }

    /// `w^(1 - s)/(s - 1) + w^-s (1/2 + sum of B(2k)/(2k)! s (s + 1) ... (s + 2k - 2)/w^(2k - 1))`, with `|s| <= size`.
    ///
    /// After `m` terms, the rest is at most `4 |s (s + 1) ... (s + 2m - 1)|/(2 pi)^2m` times the integral of
    /// `|w + t|^(-s - 2m)`, which is at most `Re(w)^(1 - s - 2m)` once `s + 2m >= 2` (Johansson, 2015).
    fn zeta_tail(&self, s: &Complex, size: u64, w: &Complex) -> Result<Complex> {
        const BELOW_TWO_PI_SQUARED: u64 = 39;
        if !w.re.is_positive() {
            return Ok(Complex::INFINITE);
        }
        let fall = Radius::ONE / Radius::whole(BELOW_TWO_PI_SQUARED, Round::Down) / w.re.lower() / w.re.lower();
        let mut rest = w.re.upper().scaled(2);
        let mut count = 0;
        while 2 * count < size + 2 || (rest.magnitude() > -(self.precision as i64) && count < self.precision as u64) {
            rest = rest * fall * Radius::whole((size + 2 * count) * (size + 2 * count + 1), Round::Up);
            count += 1;
        }
        self.spend_products(count * (2 * Self::product_cost(w, w) + 2 * QUOTIENT))?;
        let inverse = self.div(&Complex::ONE, w)?;
        let square = self.mul(&inverse, &inverse);
        // The rising product over `(2k - 1)! w^(2k - 1)`.
        let mut factor = self.mul(s, &inverse);
        let mut series = Complex::real(Ball::ONE.scaled(-1));
        for (k, tangent) in (1usize..).zip(tangent_numbers(count, self.budget)?) {
            // `B(2k)/2k = ±T(k)/(4^k (4^k - 1))`.
            let coefficient = self.quotient(tangent, (IBig::ONE << (2 * k)) - 1).scaled(-2 * k as i64);
            series = self.add(&series, &self.mul(&factor, &Complex::real(coefficient.negated_if(k % 2 == 0))));
            let [first, second] = [2 * k - 1, 2 * k].map(|step| self.add(s, &Complex::real(Ball::whole(step))));
            let growth = self.div(&self.mul(&first, &second), &Complex::real(Ball::whole(2 * k * (2 * k + 1))))?;
            factor = self.mul(&self.mul(&factor, &square), &growth);
        }
        let power = self.pow(w, &s.neg())?;
        let less_one = self.sub(s, &Complex::ONE);
        let integral =
            if less_one.is_exact_zero() { self.log(w)?.neg() } else { self.div(&self.mul(&power, w), &less_one)? };
        let rest = rest * self.pow(&Complex::real(w.re.clone()), &s.neg())?.upper();
        Ok(self.add(&integral, &self.mul(&power, &series)).map(|part| part.clone().widened(rest)))
    }
}
