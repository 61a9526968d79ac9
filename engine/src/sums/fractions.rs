//! Sums of rational functions. A partial fraction over a linear factor sums to a harmonic number.

use crate::algebra::{Ring, Scalar};
use crate::cost;
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::hash::IndexMap;
use crate::number::Number;
use crate::poly::Dense;

/// A rational function as the backward difference of `rational` plus the `harmonic` terms, and a `rest`.
pub(super) struct Split {
    pub rational: Scalar,
    pub harmonic: Vec<Expr>,
    /// The polynomial part, and the fractions over factors that have no rational root.
    pub rest: Scalar,
}

pub(super) fn split(ring: Ring<'_>, value: &Scalar) -> Result<Split> {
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
        let base = least.entry(offset.sub(&offset.floor(), field.budget)?).or_insert(offset.clone()).clone();
        let distance = offset.sub(&base, field.budget)?.to_i64().unwrap_or(i64::MAX);
        field.budget.foresee(cost::REWRITE as f64 * (distance as f64).powi(2))?;
        // The coefficients are the first of the Laurent series at the pole.
        let at_pole = |f: &[Scalar]| ring.shifted(f.to_vec(), &(-&offset).into());
        let series = ring.series_quotient(&at_pole(&above)?, &at_pole(&below)?[times..], times)?;
        for (coefficient, power) in series.iter().zip((1..=times).rev()) {
            split.rest = field.sub(&split.rest, &field.mul(coefficient, &over(&offset, power)?)?)?;
            let weight = weights.entry((base.clone(), power)).or_default();
            *weight = field.add(weight, coefficient)?;
            for step in 1..=distance {
                let between = over(&base.add(&step.into(), field.budget)?, power)?;
                split.rational = field.add(&split.rational, &field.mul(coefficient, &between)?)?;
            }
        }
    }
    for ((offset, power), weight) in weights.into_iter().filter(|entry| !entry.1.is_zero()) {
        let last = field.write(&field.add(&index, &offset.clone().into())?)?;
        split.harmonic.push(field.write(&weight)? * reciprocal_powers(&last, &offset, power));
    }
    Ok(split)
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
