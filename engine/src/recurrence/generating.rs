//! Generating functions.

use super::sequence::{Sequence, field};
use super::shape::Shape;
use super::{Recurrence, shifted, summed};
use crate::algebra::{Order, Ring, Scalar, Univariate, trimmed};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func};
use crate::poly::Dense;
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// The sum of `a(n)*z^n` from the first index on.
pub(crate) fn generating_function(context: &Context, recurrence: &Recurrence) -> Result<Expr> {
    let variable = &recurrence.fresh_name("z");
    match recurrence.shape {
        Shape::Shifts => rational_function(context, recurrence, variable),
        Shape::Summed => match summed::convolution::generating_function(context, recurrence)? {
            Some(algebraic) => Ok(algebraic),
            None => {
                let plain = summed::without_sums(context, recurrence, &mut Explanation::if_wanted(false))?;
                rational_function(context, &plain, variable)
            }
        },
        Shape::Divided { .. } | Shape::Other => Err(refusal()),
    }
}

fn refusal() -> Error {
    Error::unsupported(
        "a generating function needs a convolution, or a linear recurrence with constant coefficients and a right side made \
         of polynomials, exponentials, sines and cosines",
    )
}

pub(super) fn rational_function(context: &Context, recurrence: &Recurrence, variable: &str) -> Result<Expr> {
    let field = field(context);
    let sequence = Sequence::new(&field, recurrence)?;
    let constant = sequence.constant.as_ref().ok_or_else(refusal)?;
    let ring = Ring::new(&field, variable)?;
    let annihilator = ring.mul(&constant.characteristic, &constant.forcing.annihilator(sequence.ring)?)?;
    let regular = rational_series(ring, &annihilator, &sequence.take(annihilator.len() - 1)?)?;
    let from = |series: &Scalar, first: i64| field.mul(series, &field.pow(&Scalar::atom(ring.variable), first)?);
    let early = from(&ring.value(&sequence.early)?, sequence.first - sequence.early.len() as i64)?;
    field.quotient(&field.add(&early, &from(&regular, sequence.first)?)?, Order::Ascending)
}

/// For the steps: `G(z)`, and the sum that it stands for, in which the term at `origin` has no power of `z`.
pub(super) fn series_of(recurrence: &Recurrence, z: &Expr, origin: i64) -> (Expr, Expr) {
    let term = recurrence.term(&Expr::symbol(&recurrence.index)) * z.clone().pow(shifted(&recurrence.index, -origin));
    let first = origin.max(recurrence.first_index());
    (Expr::apply(&recurrence.fresh_name("G"), &[z]), sum_from(&term, &recurrence.index, first))
}

pub(super) fn sum_from(term: &Expr, index: &str, first: i64) -> Expr {
    Expr::call(Func::Sum, &[term, &Expr::symbol(index), &first.into(), &Expr::symbol("inf")])
}

/// The numerator and the denominator of the series that starts with `terms` and has this annihilator.
pub(super) fn series_parts(
    ring: Ring<'_>,
    annihilator: &[Scalar],
    terms: &[Scalar],
) -> Result<(Univariate, Univariate)> {
    let denominator: Univariate = annihilator.iter().rev().cloned().collect();
    Ok((ring.mul_below(&denominator, terms, annihilator.len() - 1)?, trimmed(denominator)))
}

pub(super) fn rational_series(ring: Ring<'_>, annihilator: &[Scalar], terms: &[Scalar]) -> Result<Scalar> {
    let (numerator, denominator) = series_parts(ring, annihilator, terms)?;
    ring.field.div(&ring.value(&numerator)?, &ring.value(&denominator)?)
}
