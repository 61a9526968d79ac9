//! Arithmetic progressions of roots, and merging those that overlap or interleave.

use std::collections::BTreeSet;

use crate::algebra::decide;
use crate::algebra::forms::expand;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::{Expr, Signs};
use crate::number::{Number, integer};
use crate::rewrite::Context;

/// Families with more members than this in their common period are not interleaved.
const MOST_MEMBERS: usize = 5000;

/// Families may overlap where it would take more than so many further ones to keep them apart.
const MOST_ADDED: usize = 2;

/// `first + k*step` for all whole `k`.
#[derive(Clone, Debug)]
pub(super) struct Progression<T = Expr> {
    pub first: T,
    pub step: T,
}

/// Progressions that are rational ones times `unit`, plus `origin`.
struct Lattice {
    origin: Expr,
    unit: Expr,
    members: Vec<Progression<Number>>,
}

/// The least of two positive fractions.
pub(in crate::solve) fn common_multiple(a: &Number, b: &Number, budget: &Budget) -> Result<Number> {
    Ok(Number::from_parts(
        integer::lcm(&a.numerator(), &b.numerator(), budget)?,
        integer::gcd(&a.denominator(), &b.denominator(), budget)?,
    ))
}

fn modulo(value: &Number, step: &Number, budget: &Budget) -> Result<Number> {
    value.sub(&value.div(step, budget)?.floor().mul(step, budget)?, budget)
}

impl Progression {
    pub fn holds(&self, context: &Context, value: &Expr) -> Result<bool> {
        Ok(decide::rational(context, &((value - &self.first) / &self.step))?.is_some_and(|count| count.is_integer()))
    }
}

/// The same numbers in few progressions, each with a positive step where its sign is known.
pub(super) fn merged(context: &Context, progressions: Vec<Progression>) -> Result<Vec<Progression>> {
    let mut lattices: Vec<Lattice> = Vec::new();
    'placing: for progression in progressions {
        for lattice in &mut lattices {
            if lattice.takes(context, &progression)? {
                continue 'placing;
            }
        }
        lattices.push(Lattice::of(context, progression)?);
    }
    let mut all = Vec::new();
    for Lattice { origin, unit, members } in lattices {
        for Progression { first, step } in fewest(members, &context.budget)? {
            let first = Expr::tidy_sum(if first.is_zero() {
                [origin.clone(), 0.into()]
            } else {
                [context.normal(&(Expr::number(&first) * &unit))?, origin.clone()]
            });
            all.push(Progression { first, step: context.normal(&(Expr::number(&step) * &unit))? });
        }
    }
    Ok(all)
}

impl Lattice {
    /// Its origin is what is left of the first member without its rational multiples of the step.
    fn of(context: &Context, Progression { first, step }: Progression) -> Result<Self> {
        let unit = if decide::signs(context, &step)? == Signs::NEGATIVE { context.normal(&-step)? } else { step };
        let mut share = Number::ZERO;
        let mut origin = Expr::default();
        for term in expand(context, &first)?.view().signed_terms() {
            match decide::rational(context, &(&term / &unit))? {
                Some(part) => share = share.add(&part, &context.budget)?,
                None => origin = origin + term,
            }
        }
        let origin =
            if share.is_zero() && !origin.is_int(0) { context.normal(&first)? } else { context.normal(&origin)? };
        Ok(Self { origin, unit, members: vec![Progression { first: share, step: Number::ONE }] })
    }

    fn takes(&mut self, context: &Context, progression: &Progression) -> Result<bool> {
        let Some(step) = decide::rational(context, &(&progression.step / &self.unit))? else { return Ok(false) };
        let first = decide::rational(context, &((&progression.first - &self.origin) / &self.unit))?;
        Ok(first.map(|first| self.members.push(Progression { first, step: step.abs() })).is_some())
    }
}

/// Within a common period they are a finite set, from which the longest evenly spaced subsets are taken first.
fn fewest(mut progressions: Vec<Progression<Number>>, budget: &Budget) -> Result<Vec<Progression<Number>>> {
    progressions.sort_by(|a, b| a.step.cmp(&b.step));
    let mut kept: Vec<Progression<Number>> = Vec::new();
    for Progression { first, step } in progressions {
        let mut is_within = false;
        for wider in &kept {
            is_within |=
                step.div(&wider.step, budget)?.is_integer() && modulo(&first, &wider.step, budget)? == wider.first;
        }
        if !is_within {
            kept.push(Progression { first: modulo(&first, &step, budget)?, step });
        }
    }
    let period =
        kept.iter().try_fold(kept[0].step.clone(), |period, next| common_multiple(&period, &next.step, budget))?;
    let members = |first: &Number, step: &Number| -> Result<Vec<Number>> {
        let count = period.div(step, budget)?.to_i64().unwrap_or(i64::MAX).min(MOST_MEMBERS as i64 + 1);
        budget.spend(cost::TERM * count as u64)?;
        (0..count).map(|at| first.add(&step.mul(&at.into(), budget)?, budget)).collect()
    };
    let mut left = BTreeSet::new();
    for Progression { first, step } in &kept {
        left.extend(members(first, step)?);
    }
    if left.len() > MOST_MEMBERS {
        return Ok(kept);
    }
    let mut apart = Vec::new();
    for count in (1..=left.len()).rev() {
        let step = period.div(&count.into(), budget)?;
        for first in Vec::from_iter(left.range(..&step).cloned()) {
            if (count == 1 || left.contains(&first.add(&step, budget)?))
                && let all = members(&first, &step)?
                && all.iter().all(|member| left.contains(member))
            {
                left.retain(|member| all.binary_search(member).is_err());
                apart.push(Progression { first, step: step.clone() });
            }
        }
    }
    Ok(if apart.len() > kept.len() + MOST_ADDED { kept } else { apart })
}
