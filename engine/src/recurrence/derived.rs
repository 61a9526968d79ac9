//! Linear recurrences that a method derives from another problem.

use super::Recurrence;
use super::rule::{Reading, Rule, read_rule};
use super::sequence::{self, at};
use crate::algebra::{Field, Order, Ring, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::rewrite::Context;

/// `sum(weights[k]*a(n - order + k)) = rest`, cleared of the denominators of the weights.
pub(super) fn with_whole_coefficients(
    field: &Field<'_>,
    [name, index]: [&str; 2],
    weights: &[Scalar],
    rest: &Scalar,
) -> Result<Recurrence> {
    let lead = &weights[weights.len() - 1];
    let monic = weights.iter().map(|weight| field.div(weight, lead)).collect::<Result<Vec<_>>>()?;
    let (mut whole, mut scale) = field.over_common_denominator(&monic)?;
    if field.starts_negative(&scale, Order::Descending) {
        whole = whole.into_iter().map(|weight| -weight).collect();
        scale = -scale;
    }
    let written = |poly| field.factored(&field.polynomial(poly)?, Order::Descending);
    let earlier = whole.into_iter().rev().skip(1).map(|weight| written(-weight)).collect::<Result<_>>()?;
    let rest = field.mul(&field.div(rest, lead)?, &field.polynomial(scale.clone())?)?;
    Ok(Recurrence::solved_for_highest(name, index, written(scale)?, earlier, field.write(&rest)?))
}

/// A linear recurrence, known to hold after these terms, with as few of them as its start values as it needs.
pub(super) fn fitted(context: &Context, recurrence: Recurrence, first: i64, terms: &[Expr]) -> Result<Recurrence> {
    let field = sequence::field(context);
    let Reading { rule: Rule::Linear { coefficients, right }, order, highest, .. } = read_rule(&field, &recurrence)?
    else {
        return Err(Error::unsupported("the recurrence is not linear"));
    };
    let ring = Ring::new(&field, &recurrence.index)?;
    let values = terms.iter().map(|term| field.read(term)).collect::<Result<Vec<_>>>()?;
    let mut exceptions = 0;
    let mut gaps = Vec::new();
    for (lowest, window) in values.windows(order + 1).enumerate() {
        let n = first + (lowest + order) as i64 - highest;
        let here = |value: &Scalar| at(ring, &recurrence.index, value, n);
        let residual = || {
            field.sub(&field.dot(&coefficients.iter().map(here).collect::<Result<Vec<_>>>()?, window)?, &here(&right)?)
        };
        if decide::evidence(here(&coefficients[order]))?.is_some_and(|lead| lead.is_zero()) {
            gaps.push(lowest + order);
        } else if !decide::evidence(residual())?.is_some_and(|residual| residual.is_zero()) {
            exceptions = lowest + 1;
        }
    }
    let kept =
        (0..(exceptions + order).max(1)).chain(gaps).filter_map(|at| Some((first + at as i64, terms.get(at)?.clone())));
    Ok(Recurrence { starts: kept.collect(), regular_from: first + exceptions as i64, ..recurrence })
}
