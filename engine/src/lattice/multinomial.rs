//! Paths to one point, where the point all but fixes how often each step is taken: a sum of multinomial coefficients.

use super::Lattice;
use crate::algebra::linear::eliminate;
use crate::algebra::{Field, Scalar};
use crate::cost;
use crate::error::Result;
use crate::number::{Number, integer};

/// The weighted number of paths, unless the numbers of steps have more than one degree of freedom.
pub(super) fn count(field: &Field<'_>, lattice: &Lattice, weights: &[Scalar], point: &[i64]) -> Result<Option<Scalar>> {
    let steps = lattice.steps.len();
    if steps > lattice.dimension + 1 {
        return Ok(None);
    }
    let row = |(axis, &target): (usize, &i64)| {
        lattice.steps.iter().map(|step| step.0[axis]).chain([target]).map(Scalar::from).collect()
    };
    let echelon = eliminate(field, point.iter().enumerate().map(row).collect(), steps)?;
    let level = |point: &[i64]| point.iter().zip(&lattice.level).map(|(&at, c)| i128::from(at) * c).sum::<i128>();
    let most = match (0..steps).filter(|step| echelon.is_free(*step)).collect::<Vec<_>>()[..] {
        _ if echelon.contradictions().next().is_some() => return Ok(Some(Scalar::ZERO)),
        [] => 0,
        [free] => i64::try_from(level(point) / level(&lattice.steps[free].0)).unwrap_or(i64::MAX),
        _ => return Ok(None),
    };
    field.budget.foresee(cost::EXPRESSION as f64 * most as f64)?;
    let mut total = Scalar::ZERO;
    for times in 0..=most {
        field.budget.spend(cost::EXPRESSION)?;
        let counts = echelon.solution(field, |_| Ok(times.into()))?;
        let natural =
            |count: &Scalar| count.as_number().and_then(Number::to_i64).and_then(|count| u64::try_from(count).ok());
        let Some(counts) = counts.iter().map(natural).collect::<Option<Vec<_>>>() else { continue };
        let length = counts.iter().fold(0, |all: u64, &count| all.saturating_add(count));
        let orders = Scalar::from(integer::factorial_ratio(length, &counts, field.budget)?);
        let term = counts
            .iter()
            .zip(weights)
            .try_fold(orders, |term, (&count, weight)| field.mul(&term, &field.pow(weight, count as i64)?))?;
        total = field.add(&total, &term)?;
    }
    Ok(Some(total))
}
