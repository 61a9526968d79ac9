//! Sums of rational functions. A partial fraction over a linear factor sums to a harmonic number.

use crate::algebra::pass::bottom_up;
use crate::algebra::{Ring, Scalar};
use crate::cost;
use crate::error::Result;
use crate::expr::{Expr, Func, View};
use crate::hash::IndexMap;
use crate::number::Number;
use crate::poly::Dense;
use crate::rewrite::Context;

/// The most terms that are added to move the argument of a harmonic number.
const MOST_RAISED: i64 = 16;

/// A rational function as the backward difference of `rational` plus the `harmonic` terms, and a `rest`.
pub(super) struct Split {
    pub rational: Scalar,
    pub harmonic: Vec<Expr>,
    /// The polynomial part, and the fractions over factors that have no rational root.
    pub rest: Scalar,
}

pub(super) fn split(ring: Ring<'_>, value: &Scalar, lowest: Option<i64>) -> Result<Split> {
    let field = ring.field;
    let above = ring.collect(&value.numerator())?;
    let below = ring.collect(&value.denominator())?;
    let mut poles = Vec::new();
    for (factor, times) in ring.factor(&below)? {
        if let [offset, _] = &factor[..] {
            poles.extend(offset.as_number().map(|offset| (offset.clone(), times)));
        }
    }
    poles.sort();
    let index = Scalar::atom(ring.variable);
    let over = |offset: &Number, power: usize| field.pow(&field.add(&index, &offset.clone().into())?, -(power as i64));
    let mut split = Split { rational: Scalar::ZERO, harmonic: Vec::new(), rest: value.clone() };
    // Poles that are a whole number apart share the harmonic numbers of the least offset.
    let mut least = IndexMap::<Number, Number>::default();
    let mut weights = IndexMap::<(Number, usize), Scalar>::default();
    for (offset, times) in poles {
        let raise = lowest.filter(|_| !offset.is_integer()).map_or(0, |lowest| shortfall(&offset, lowest));
        let raised = offset.add(&raise.into(), field.budget)?;
        let base = least.entry(offset.sub(&offset.floor(), field.budget)?).or_insert(raised).clone();
        let distance = offset.sub(&base, field.budget)?.to_i64().unwrap_or(i64::MAX);
        field.budget.foresee(cost::REWRITE as f64 * (distance as f64).powi(2))?;
        // The coefficients are the first of the Laurent series at the pole.
        let at_pole = |f: &[Scalar]| ring.shifted(f.to_vec(), &(-&offset).into());
        let series = ring.series_quotient(&at_pole(&above)?, &at_pole(&below)?[times..], times)?;
        for (coefficient, power) in series.iter().zip((1..=times).rev()) {
            split.rest = field.sub(&split.rest, &field.mul(coefficient, &over(&offset, power)?)?)?;
            let weight = weights.entry((base.clone(), power)).or_default();
            *weight = field.add(weight, coefficient)?;
            let signed = field.mul(coefficient, &distance.signum().into())?;
            for step in distance.min(0) + 1..=distance.max(0) {
                let between = over(&base.add(&step.into(), field.budget)?, power)?;
                split.rational = field.add(&split.rational, &field.mul(&signed, &between)?)?;
            }
        }
    }
    for ((offset, power), weight) in weights.into_iter().filter(|entry| !entry.1.is_zero()) {
        let last = field.write(&field.add(&index, &offset.clone().into())?)?;
        split.harmonic.push(field.write(&weight)? * reciprocal_powers(&last, &offset, power));
    }
    Ok(split)
}

/// By how many whole steps `lowest + offset` must be raised to lie above -1, if that is few.
fn shortfall(offset: &Number, lowest: i64) -> i64 {
    let steps = offset.ceil().to_i64().and_then(|offset| offset.checked_add(lowest)?.checked_neg());
    steps.filter(|steps| (1..=MOST_RAISED).contains(steps)).unwrap_or(0)
}

/// With `harmonic(n) - 1/n` for `harmonic(n - 1)`, and so on, where the argument would be negative at the lowest index.
pub(super) fn with_raised_harmonics(context: &Context, term: &Expr, index: &str, lowest: i64) -> Result<Expr> {
    let is_harmonic = |view: View<'_>, _| view.function() == Some(Func::Harmonic) && !view.is_loose();
    bottom_up(term, &context.budget, is_harmonic, |call, _| {
        let argument = call.view().last().copied();
        let offset = context.normal(&(&argument - Expr::symbol(index)))?.view().number();
        let steps = offset.filter(Number::is_integer).map_or(0, |offset| shortfall(&offset, lowest));
        Ok((&argument + steps).through(Func::Harmonic) - (1..=steps).map(|step| 1 / (&argument + step)).sum::<Expr>())
    })
}

/// The sum of the reciprocal powers of the numbers up to `last`, which go down from it by whole steps, up to a constant.
fn reciprocal_powers(last: &Expr, offset: &Number, power: usize) -> Expr {
    let harmonic = |of: Expr| match power {
        1 => of.through(Func::Harmonic),
        _ => Expr::call(Func::HarmonicOrder, &[&of, &power.into()]),
    };
    match offset {
        // The odd numbers are all numbers less the even ones.
        Number::Small(_, 2) => {
            let count = last + Expr::number(&Number::HALF);
            Expr::from(2).pow(power) * harmonic(2 * &count) - harmonic(count)
        }
        _ => harmonic(last.clone()),
    }
}
