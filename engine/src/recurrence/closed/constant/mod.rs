//! Constant coefficients. The sequence is a sum of modes, one for each factor of its annihilator.

mod characteristic;
mod mode;
mod series;
mod series_steps;

use mode::Mode;

use super::Method;
use crate::algebra::{Ring, Scalar, Univariate};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::poly::{Dense, Poly};
use crate::print::document::Explanation;
use crate::recurrence::sequence::{Constant, Sequence};
use crate::recurrence::shifted;

/// A sequence that starts at an index up to this has `root^n` in its closed form, and a later one `root^(n - first)`.
const NEAR_ZERO: i64 = 8;

/// What both methods work on.
pub(super) struct Problem<'a> {
    sequence: &'a Sequence<'a>,
    constant: &'a Constant,
    ring: Ring<'a>,
    /// The characteristic polynomial, times the annihilator of the right side.
    annihilator: Univariate,
    /// As many terms as fix a sequence with that annihilator, and one more.
    terms: Vec<Scalar>,
    modes: Vec<Mode>,
    /// Exponents are the index less this.
    offset: i64,
}

impl<'a> Problem<'a> {
    pub fn new(sequence: &'a Sequence<'a>, constant: &'a Constant) -> Result<Self> {
        let ring = Ring::new(sequence.ring.field, &sequence.recurrence.fresh_name("r"))?;
        let annihilator = ring.mul(&constant.characteristic, &constant.forcing.annihilator(ring)?)?;
        ring.field.budget.foresee(cost::TERM as f64 * (annihilator.len() as f64).powi(2))?;
        let is_rational = annihilator.iter().all(|c| c.as_number().is_some());
        let offset = if is_rational && (0..=NEAR_ZERO).contains(&sequence.first) { 0 } else { sequence.first };
        let modes = mode::modes(ring, &annihilator, constant)?;
        Ok(Self { sequence, constant, ring, terms: sequence.take(annihilator.len())?, annihilator, modes, offset })
    }

    pub fn solve(mut self, method: Option<Method>, steps: &mut Explanation, divisors: &mut Vec<Poly>) -> Result<Expr> {
        match method {
            Some(Method::Characteristic) => self.by_characteristic(steps)?,
            _ => self.by_series(method.map(|_| &mut *steps))?,
        }
        self.check()?;
        if self.sequence.recurrence.starts.is_empty() && method != Some(Method::Series) {
            self.free_constants()?;
        }
        for mode in &mut self.modes {
            for weights in &mut mode.weights {
                *weights = self.ring.shortened(weights)?;
            }
            divisors.extend(
                mode.weights
                    .iter()
                    .flatten()
                    .filter(|weight| weight.as_number().is_none())
                    .map(|weight| weight.denominator().into_owned()),
            );
            divisors.extend(mode.discriminant(self.ring)?);
        }
        self.write(|_, _| true)
    }

    /// The closed form and the sequence have the same annihilator, so they are equal if their first terms are.
    fn check(&self) -> Result<()> {
        let product = self.modes.iter().try_fold(vec![Scalar::ONE], |all, mode| {
            self.ring.mul(&all, &self.ring.pow(&mode.factor, mode.weights.len())?)
        })?;
        let mut differences = self.ring.sub(product, &self.annihilator)?;
        differences.extend(self.ring.sub(self.values(self.terms.len())?, &self.terms)?);
        if differences.iter().any(|difference| !difference.is_zero()) {
            return Err(Error::no_closed_form("no closed form passed the check against the recurrence"));
        }
        Ok(())
    }

    /// The first values of the sum of the modes.
    fn values(&self, count: usize) -> Result<Vec<Scalar>> {
        let (field, mut values) = (self.ring.field, vec![Scalar::ZERO; count]);
        for mode in &self.modes {
            let mut part = vec![Scalar::ZERO; count];
            for weights in mode.weights.iter().rev() {
                let wave = self.wave(mode, weights, count)?;
                for ((value, term), n) in part.iter_mut().zip(&wave).zip(self.sequence.first..) {
                    *value = field.add(&field.mul(value, &n.into())?, term)?;
                }
            }
            values = self.ring.add_multiple(values, &part, &Scalar::ONE)?;
        }
        Ok(values)
    }

    /// The values from the first index on of a combination of a mode's basic solutions.
    fn wave(&self, mode: &Mode, weights: &[Scalar], count: usize) -> Result<Vec<Scalar>> {
        let skipped = (self.sequence.first - self.offset) as usize;
        Ok(mode.values(self.ring, weights, skipped + count)?.split_off(skipped))
    }

    /// Puts `C0`, `C1`, ... for the weights of the homogeneous solution.
    fn free_constants(&mut self) -> Result<()> {
        let weights = self.modes.iter_mut().flat_map(|mode| mode.weights[..mode.homogeneous].iter_mut().flatten());
        for (number, weight) in weights.enumerate() {
            *weight = Scalar::atom(self.ring.field.variable(&self.sequence.constant_name(number))?);
        }
        Ok(())
    }

    /// The sum of the terms for which `wanted` holds of the mode and the power of the index.
    fn write(&self, wanted: impl Fn(&Mode, usize) -> bool) -> Result<Expr> {
        let exponent = shifted(&self.sequence.recurrence.index, -self.offset);
        let is_forced = !self.constant.forcing.families.is_empty();
        let part = |mode: &Mode| {
            mode.write(
                self.ring,
                self.sequence.ring,
                &exponent,
                &|power| wanted(mode, power),
                is_forced && self.modes.len() == 1,
            )
        };
        Ok(Expr::tidy_sum(self.modes.iter().map(part).collect::<Result<Vec<_>>>()?))
    }
}
