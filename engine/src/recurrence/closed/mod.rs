//! Closed forms: which method fits a recurrence, and from which index its formula holds.

mod constant;
mod divided;
mod first_order;
mod higher_order;
mod hyper;
mod product;

use std::fmt;

use super::rule::Rule;
use super::sequence::{Sequence, field};
use super::shape::Shape;
use super::{Recurrence, summed, terms};
use crate::algebra::decide;
use crate::caveat::Condition;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func};
use crate::poly::Poly;
use crate::print::document::{Explanation, Sentence, sentence};
use crate::rewrite::Context;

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

    /// The formula. It holds from the recurrence's first index on, with `if` for first terms that are exceptions. Only
    /// where start values are missing, or the index is divided, do the [notes](Self::notes) narrow that.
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

/// A formula that holds from some index on.
struct Tail {
    value: Expr,
    first: i64,
}

/// A method may bring a recurrence down to simpler ones. Each is of a lower order, and the order is bounded where that
/// happens, which bounds the recursion.
struct Solver<'a> {
    context: &'a Context,
    method: Option<Method>,
    steps: Explanation,
}

fn no_closed_form(why: &str) -> Error {
    Error::no_closed_form(format!("{why}, so it has no closed form here"))
}

/// With a `method`, the steps are recorded too.
pub(crate) fn closed_form(context: &Context, recurrence: &Recurrence, method: Option<Method>) -> Result<ClosedForm> {
    let mut steps = Explanation::if_wanted(method.is_some());
    recurrence.subscripted.iter().for_each(|name| steps.write_with_subscript(name));
    match &recurrence.derivation {
        Some(derivation) if method.is_some() => steps = derivation.clone(),
        _ => steps.show("We solve the recurrence", recurrence.equations()),
    }
    let mut solver = Solver { context, method, steps };
    let index = Expr::symbol(&recurrence.index);
    let from = |tail: Tail| {
        let range = format!("holds for {index} >= {}", tail.first);
        (tail.value, range, sentence!["all ", &index, format!(" from {} on", tail.first)])
    };
    let (value, range, range_in_words) = match recurrence.shape {
        Shape::Shifts => from(with_exceptions(context, recurrence, solver.of_shifts(recurrence)?)?),
        Shape::Summed => {
            let plain = summed::without_sums(context, recurrence, &mut solver.steps)?;
            from(with_exceptions(context, recurrence, solver.of_shifts(&plain)?)?)
        }
        Shape::Divided { ratio: Some(ratio), .. } => solver.of_divided(recurrence, ratio)?,
        Shape::Divided { .. } => {
            return Err(no_closed_form("the index is not divided by the powers of one whole number"));
        }
        Shape::Other => return Err(no_closed_form("an index is neither a shift nor a fraction of the highest")),
    };
    let conditions = context.conditions();
    let notes = [range].into_iter().chain(conditions.iter().map(Condition::note)).collect();
    let provided = match conditions.is_empty() {
        true => Sentence::default(),
        false => sentence![", provided that ", Sentence::listing(conditions.iter().map(Condition::in_words))],
    };
    let term = recurrence.term(&index);
    solver.steps.show(sentence!["So for ", range_in_words, provided, ":"], [(term.clone(), value.clone())]);
    let explanation = if method.is_some() { solver.steps } else { Explanation::default() };
    Ok(ClosedForm { term, value, notes, conditions, explanation })
}

/// Takes a formula back to the first start value, with a case for each term that it misses.
fn with_exceptions(context: &Context, recurrence: &Recurrence, mut tail: Tail) -> Result<Tail> {
    let first = recurrence.first_index();
    if recurrence.starts.is_empty() || tail.first <= first {
        return Ok(tail);
    }
    let count = usize::try_from(tail.first - first).unwrap_or(usize::MAX);
    context.budget.foresee(cost::BRANCH as f64 * count as f64)?;
    let formula = tail.value.clone();
    let terms = terms(context, recurrence, count)?;
    // The first terms share one case for as long as they are equal.
    let last_alike = terms.iter().take_while(|term| **term == terms[0]).count() - 1;
    for (offset, term) in terms.iter().enumerate().skip(last_alike).rev() {
        let n = Expr::from(first + offset as i64);
        let is_run = offset == last_alike && offset > 0;
        let mut is_given = true;
        for at in if is_run { 0 } else { offset }..=offset {
            is_given = is_given && gives(context, &formula, (&recurrence.index, &(first + at as i64).into()), term)?;
        }
        if !is_given {
            let relation = if is_run { Func::LessEq } else { Func::Equal };
            let is_here = Expr::call(relation, &[&Expr::symbol(&recurrence.index), &n]);
            tail.value = Expr::call(Func::If, &[&is_here, term, &tail.value]);
        }
    }
    Ok(Tail { first, ..tail })
}

/// Whether a formula is defined at an index, and has this value there.
fn gives(context: &Context, formula: &Expr, at: (&str, &Expr), value: &Expr) -> Result<bool> {
    let is_equal = || {
        decide::check_defined(context, formula, &[at], true)?;
        decide::is_zero(context, &(context.substitute(formula, &[at])? - value))
    };
    Ok(decide::evidence(is_equal())? == Some(true))
}

impl Solver<'_> {
    fn of_shifts(&mut self, recurrence: &Recurrence) -> Result<Tail> {
        let context = self.context;
        let field = field(context);
        let mut sequence = Sequence::new(&field, recurrence)?;
        // The general solution starts where the recurrence no longer ties or frees a term.
        let later;
        if recurrence.starts.is_empty() && sequence.regular_start()? > recurrence.regular_from {
            later = recurrence.clone().starting(sequence.regular_start()?, Vec::new());
            sequence = Sequence::new(&field, &later)?;
        }
        let Rule::Linear { coefficients, .. } = &sequence.rule else {
            return Err(no_closed_form("the recurrence is not linear"));
        };
        if let Some(n) = sequence.first_gap()? {
            return Err(sequence.vanishing(n));
        }
        let mut divisors = Vec::new();
        let tail = match &sequence.constant {
            Some(constant) => {
                let value =
                    constant::Problem::new(&sequence, constant)?.solve(self.method, &mut self.steps, &mut divisors)?;
                Tail { value, first: sequence.first }
            }
            None if sequence.order <= 1 => first_order::solve(&sequence, &mut self.steps, &mut divisors)?,
            None => self.of_higher_order(&sequence)?,
        };
        divisors.push(coefficients[sequence.order].numerator().into_owned());
        for divisor in divisors.iter().filter(|divisor| !divisor.is_constant()) {
            // A factor with the index alone was checked at every index.
            let has_parameter =
                |factor: &Poly| factor.variables().any(|atom| field.atom(atom).variables() != [&recurrence.index]);
            let factors = match field.atoms_holding(divisor, &recurrence.index).is_empty() {
                true => vec![divisor.clone()],
                false => divisor
                    .factor(field.budget)?
                    .factors
                    .into_iter()
                    .map(|factor| factor.0)
                    .filter(has_parameter)
                    .collect(),
            };
            for factor in &factors {
                context.rely_on(decide::nonzero_factors(&field, factor)?);
            }
        }
        Ok(tail)
    }
}
