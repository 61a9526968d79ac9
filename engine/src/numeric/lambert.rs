//! The branches 0 and -1 of Lambert's W. Newton's method gives a guess. The proof is a change of sign around it, or off
//! the real line a box that a step of that method maps into itself.

use super::arithmetic::{GUARD, QUOTIENT};
use super::radius::Radius;
use super::{Arithmetic, Ball, Complex};
use crate::error::{Error, Result};

/// The steps of Newton's method before its digits start to double.
const SLOW_STEPS: u32 = 10;

impl Arithmetic<'_> {
    pub(super) fn lambert_w(&self, z: &Complex, branch: &Complex) -> Result<Complex> {
        let is_lower = self.add(branch, &Complex::ONE).is_exact_zero();
        if !is_lower && !branch.is_exact_zero() {
            return Err(Error::unsupported("the branch of `lambertw` must be 0 or -1"));
        } else if z.is_exact_zero() {
            return if is_lower { Err(Error::undefined("`lambertw` has a pole at 0")) } else { Ok(Complex::ZERO) };
        }
        let work = self.guarded(2 * GUARD);
        // It is 0 at the branch point.
        let excess = work.add(&work.mul(z, &work.exp(&Complex::ONE)?), &Complex::ONE);
        if !z.im.holds_zero() || excess.re.is_negative() || (is_lower && z.re.is_positive()) {
            return work.complex_root(z, &excess, is_lower, self.precision);
        } else if !z.is_real() || excess.holds_zero() || (is_lower && z.holds_zero()) {
            return Ok(Complex::INFINITE);
        }
        let x = z.midpoint();
        let mut w = work.first_guess(&x, &excess.re, is_lower)?.midpoint();
        for _ in 0..SLOW_STEPS + work.precision.ilog2() {
            let step = work.newton_step(&w, &x)?;
            w = work.sub(&w, &step).midpoint();
            if step.holds_zero() {
                break;
            }
        }
        let reach = work.newton_step(&w, z)?.upper().scaled(2) + w.upper().scaled(-(self.precision as i64));
        Ok(if work.holds_root(&w, reach, z, is_lower)? {
            Complex::real(w.re.widened(reach))
        } else {
            Complex::INFINITE
        })
    }

    fn complex_root(&self, z: &Complex, excess: &Complex, is_lower: bool, precision: usize) -> Result<Complex> {
        // The branch is that on which `w + log(w)` is this.
        let turn = Complex::new(Ball::ZERO, if is_lower { self.pi()?.scaled(1) } else { Ball::ZERO });
        let target = self.sub(&self.log(z)?, &turn);
        if !target.is_finite() || excess.holds_zero() {
            return Ok(Complex::INFINITE);
        }
        let mut w = self.complex_guess(z, excess, &target, is_lower)?.midpoint();
        for _ in 0..2 * SLOW_STEPS + self.precision.ilog2() {
            let step = self.newton_step(&w, &z.midpoint())?;
            w = self.sub(&w, &step).midpoint();
            if step.holds_zero() {
                break;
            }
        }
        let reach = self.newton_step(&w, z)?.upper().scaled(3) + w.upper().scaled(-((precision + GUARD) as i64));
        let region = self.add(&w, &Complex::disc(reach));
        let slope = self.mul(&self.add(&region, &Complex::ONE), &self.exp(&region)?);
        let step = self.div(&self.sub(&self.mul(&w, &self.exp(&w)?), z), &slope)?;
        // Other branches miss the target by a multiple of `2 pi`.
        let miss = self.sub(&self.add(&region, &self.log(&region)?), &target);
        Ok(if step.upper() < reach && miss.upper() < Radius::ONE { region } else { Complex::INFINITE })
    }

    /// The series at the branch point where the branch meets it, and elsewhere the one at 0 or at infinity.
    fn complex_guess(&self, z: &Complex, excess: &Complex, target: &Complex, is_lower: bool) -> Result<Complex> {
        let meets_branch_point = !is_lower || !z.im.is_negative();
        if meets_branch_point && excess.upper() < Radius::power_of_two(if is_lower { -1 } else { 1 }) {
            let p = self.sqrt(&excess.map(|part| part.clone().scaled(1)))?;
            return self.near_branch_point(&if is_lower { p.neg() } else { p });
        } else if !is_lower
            && z.upper() < Radius::power_of_two(2)
            && !self.add(z, &Complex::real(Ball::ONE.scaled(-1))).re.is_negative()
        {
            return self.log(&self.add(z, &Complex::ONE));
        }
        let logarithm = self.log(&target.midpoint())?;
        Ok(self.add(&self.sub(target, &logarithm), &self.div(&logarithm, target)?))
    }

    /// `-1 + p - p^2/3`, where `p^2` is twice the excess.
    fn near_branch_point(&self, p: &Complex) -> Result<Complex> {
        Ok(self.sub(&self.sub(p, &Complex::ONE), &self.div(&self.mul(p, p), &Complex::whole(3))?))
    }

    fn first_guess(&self, x: &Complex, excess: &Ball, is_lower: bool) -> Result<Complex> {
        self.spend_products(2 * QUOTIENT)?;
        if excess.upper() < Radius::power_of_two(-1) {
            return self
                .near_branch_point(&Complex::real(excess.clone().scaled(1).sqrt(self.precision).negated_if(is_lower)));
        } else if !is_lower && x.upper() < Radius::power_of_two(2) {
            return Ok(Complex::real(self.log_one_plus(&x.re)?));
        }
        let logarithm = self.real_log(&x.re.abs())?;
        Ok(Complex::real(logarithm.minus(&self.real_log(&logarithm.abs())?, self.precision)))
    }

    /// `(w exp(w) - x)/((w + 1) exp(w))`.
    fn newton_step(&self, w: &Complex, x: &Complex) -> Result<Complex> {
        self.div(&self.sub(w, &self.mul(x, &self.exp(&w.neg())?)), &self.add(w, &Complex::ONE))
    }

    /// `w exp(w)` is monotonic on each side of -1. So a root lies between two points there if the steps from them meet.
    fn holds_root(&self, w: &Complex, reach: Radius, x: &Complex, is_lower: bool) -> Result<bool> {
        for is_below in [true, false] {
            let end = self.add(w, &Complex::real(Ball::at(reach).negated_if(is_below)));
            let side = self.add(&end, &Complex::ONE).re.negated_if(is_lower);
            if !side.is_positive() || !self.newton_step(&end, x)?.re.negated_if(is_below).is_positive() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
