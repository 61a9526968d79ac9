//! Closed forms. With constant coefficients, the sequence is a sum of modes, one for each factor of its annihilator.

mod characteristic;
mod mode;
mod series;

use std::fmt;

use mode::Mode;

use super::sequence::{Constant, Rule, Sequence, field};
use super::{Recurrence, first_order, shifted};
use crate::algebra::{Order, Ring, Scalar, Univariate, decide, trimmed};
use crate::caveat::Condition;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::poly::Dense;
use crate::poly::Poly;
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// A sequence that starts at an index up to this has `root^n` in its closed form, and a later one `root^(n - first)`.
const NEAR_ZERO: i64 = 8;

/// A way to solve a linear recurrence with constant coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The roots of the characteristic polynomial, and a linear system for the constants.
    #[default]
    Characteristic,
    /// The generating function, and its partial fractions.
    Series,
}

/// A formula for the terms of a recurrence. `Display` gives `a(n) = formula`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    term: Expr,
    value: Expr,
    notes: Vec<String>,
    conditions: Vec<Condition>,
    explanation: Explanation,
}

impl ClosedForm {
    /// The left side, such as `a(n)`.
    pub fn term(&self) -> &Expr {
        &self.term
    }

    /// The formula. It holds from the recurrence's first index on.
    pub fn value(&self) -> &Expr {
        &self.value
    }

    /// From which index the formula holds, and what it assumes of the parameters.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What it assumes of the parameters.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The worked solution. It is empty unless a [`Method`] was asked for.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }
}

impl fmt::Display for ClosedForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{} = {}", self.term, self.value))
    }
}

/// What both methods work on.
struct Problem<'a> {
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

/// With a `method`, the steps are recorded too.
pub(crate) fn closed_form(context: &Context, recurrence: &Recurrence, method: Option<Method>) -> Result<ClosedForm> {
    let field = field(context);
    let sequence = Sequence::new(&field, recurrence)?;
    let (term, mut explanation) = (recurrence.term(&Expr::symbol(&recurrence.index)), Explanation::default());
    if method.is_some() {
        explanation.show("We solve the recurrence", recurrence.equations());
    }
    let mut divisors = Vec::new();
    let value = match (&sequence.constant, &sequence.rule) {
        (Some(constant), _) => Problem::new(&sequence, constant)?.solve(method, &mut explanation, &mut divisors)?,
        (_, Rule::Linear { .. }) => first_order::solve(&sequence, method.map(|_| &mut explanation), &mut divisors)?,
        (_, Rule::Formula { .. }) => {
            return Err(Error::no_closed_form("the recurrence is not linear, so it has no closed form here"));
        }
    };
    if let Rule::Linear { coefficients, .. } = &sequence.rule {
        divisors.push(coefficients[sequence.order].numerator().into_owned());
    }
    for divisor in &mut divisors {
        // A factor with the index alone was checked at every index.
        let factors =
            if divisor.has(sequence.ring.variable) { divisor.factor(field.budget)?.factors } else { continue };
        let mut others =
            factors.iter().filter(|factor| factor.0.variables().any(|atom| atom != sequence.ring.variable));
        *divisor = others.try_fold(Poly::one(), |all, factor| all.mul(&factor.0, field.budget))?;
    }
    for divisor in divisors.iter().filter(|divisor| !divisor.is_constant()) {
        context.rely_on(decide::nonzero_factors(&field, divisor)?);
    }
    let conditions = context.conditions();
    let range = format!("holds for {} >= {}", recurrence.index, sequence.first);
    let notes = [range].into_iter().chain(conditions.iter().map(Condition::note)).collect();
    if method.is_some() {
        let conditions: String =
            conditions.iter().map(|condition| format!(", if `{}` is not zero", condition.expr())).collect();
        let text = format!("So for all `{}` from {} on{conditions}:", recurrence.index, sequence.first);
        explanation.show(text, [(term.clone(), value.clone())]);
    }
    Ok(ClosedForm { term, value, notes, conditions, explanation })
}

/// The sum of `a(n)*z^n` from the first index on.
pub(crate) fn generating_function(context: &Context, recurrence: &Recurrence) -> Result<Expr> {
    let field = field(context);
    let sequence = Sequence::new(&field, recurrence)?;
    let refusal = "a rational generating function needs a linear recurrence with constant coefficients, and a right side made of polynomials, exponentials, sines and cosines";
    let constant = sequence.constant.as_ref().ok_or_else(|| Error::unsupported(refusal))?;
    let ring = Ring::new(&field, &recurrence.fresh_name("z"))?;
    let annihilator = ring.mul(&constant.characteristic, &constant.forcing.annihilator(sequence.ring)?)?;
    let value = rational_series(ring, &annihilator, &sequence.take(annihilator.len() - 1)?)?;
    field.quotient(&field.mul(&value, &field.pow(&Scalar::atom(ring.variable), sequence.first)?)?, Order::Ascending)
}

/// The numerator and the denominator of the series that starts with `terms` and has this annihilator.
fn series_parts(ring: Ring<'_>, annihilator: &[Scalar], terms: &[Scalar]) -> Result<(Univariate, Univariate)> {
    let denominator: Univariate = annihilator.iter().rev().cloned().collect();
    Ok((ring.mul_below(&denominator, terms, annihilator.len() - 1)?, trimmed(denominator)))
}

fn rational_series(ring: Ring<'_>, annihilator: &[Scalar], terms: &[Scalar]) -> Result<Scalar> {
    let (numerator, denominator) = series_parts(ring, annihilator, terms)?;
    ring.field.div(&ring.value(&numerator)?, &ring.value(&denominator)?)
}

impl<'a> Problem<'a> {
    fn new(sequence: &'a Sequence<'a>, constant: &'a Constant) -> Result<Self> {
        let ring = Ring::new(sequence.ring.field, &sequence.recurrence.fresh_name("r"))?;
        let annihilator = ring.mul(&constant.characteristic, &constant.forcing.annihilator(ring)?)?;
        ring.field.budget.foresee(cost::TERM as f64 * (annihilator.len() as f64).powi(2))?;
        let is_rational = annihilator.iter().all(|c| c.as_number().is_some());
        let offset = if is_rational && (0..=NEAR_ZERO).contains(&sequence.first) { 0 } else { sequence.first };
        let modes = mode::modes(ring, &annihilator, constant)?;
        Ok(Self { sequence, constant, ring, terms: sequence.take(annihilator.len())?, annihilator, modes, offset })
    }

    fn solve(mut self, method: Option<Method>, steps: &mut Explanation, divisors: &mut Vec<Poly>) -> Result<Expr> {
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
