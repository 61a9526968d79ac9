//! Rational functions: partial fractions, and Hermite's reduction of each to a first power.

use super::{Offer, logarithms};
use crate::algebra::{Order, Ring, Scalar, Univariate, forms};
use crate::error::Result;
use crate::expr::Expr;
use crate::integral::goal::{Goal, Move};
use crate::poly::Dense;

pub(super) fn partial_fractions(goal: &Goal) -> Offer {
    if !goal.is_rational(goal.integrand.view()) {
        return Ok(None);
    }
    let field = goal.field();
    let ring = Ring::new(&field, goal.name())?;
    let value = field.lowest_terms_if_easy(field.read(&goal.integrand)?)?;
    let denominator = ring.collect(&value.denominator())?;
    let (whole, numerator) = ring.div_rem(&ring.collect(&value.numerator())?, &denominator)?;
    let raised = whole.iter().zip(1usize..).map(|(coefficient, degree)| field.div(coefficient, &degree.into()));
    let raised = [Ok(Scalar::ZERO)].into_iter().chain(raised).collect::<Result<Vec<_>>>()?;
    let mut terms = Vec::new();
    for (degree, coefficient) in raised.iter().enumerate().filter(|entry| !entry.1.is_zero()) {
        terms.push(field.write(coefficient)? * goal.x().pow(degree));
    }
    let factors = if numerator.is_empty() { Vec::new() } else { ring.factor(&denominator)? };
    let why = match factors[..] {
        [] => "Multiply out, and use the power rule:",
        [(_, 1)] if whole.is_empty() => "The roots of the denominator give logarithms and inverse tangents:",
        _ => "Split it into partial fractions, and integrate each:",
    };
    let mut fractions = Vec::new();
    for (factor, times) in &factors {
        let factor = ring.cleared(factor)?;
        let digits = ring.partial_fraction(&numerator, &denominator, &factor, *times)?;
        let last = reduce(ring, &factor, digits, &mut fractions)?;
        terms.push(logarithms::integral(ring, &last, &factor)?);
    }
    let is_scattered = fractions.len() > 1 && factors.iter().any(|factor| factor.0.len() > 2);
    let apart = goal.normal(&fractions.into_iter().sum())?;
    let together = is_scattered.then(|| field.quotient(&field.read(&apart)?, Order::Descending)).transpose()?;
    terms.push(together.filter(|together| 2 * together.weight() < apart.weight()).unwrap_or(apart));
    let form =
        goal.variable.explains.then(|| forms::apart(goal.context(), &goal.integrand, goal.name())).transpose()?;
    Ok(Some(Move { form, ..Move::done(why, terms.into_iter().sum()) }))
}

/// From the numerators over the powers of `q`, the highest first, gives one over `q` alone.
///
/// With `a = s*q + t*q'`, the integral of `a/q^(k + 1)` is `-t/(k*q^k)` plus that of `(s + t'/k)/q^k`.
fn reduce(ring: Ring<'_>, q: &[Scalar], digits: Vec<Univariate>, terms: &mut Vec<Expr>) -> Result<Univariate> {
    let field = ring.field;
    let slope = ring.derivative(q)?;
    let inverse = if digits.len() > 1 { ring.inverse(&slope, q)? } else { Vec::new() };
    let base = field.write(&ring.value(q)?)?;
    let mut carried = Vec::new();
    for (k, digit) in (0..digits.len()).rev().zip(digits) {
        carried = ring.add(carried, &digit)?;
        if k > 0 && !carried.is_empty() {
            let t = ring.mul_rem(&carried, &inverse, q)?;
            let s = ring.quotient(&ring.sub(carried, &ring.mul(&t, &slope)?)?, q)?;
            let share = ring.scale(&t, &field.recip(&k.into())?)?;
            terms.push(-field.factored(&ring.value(&share)?, Order::Descending)? / base.clone().pow(k));
            carried = ring.add(s, &ring.derivative(&share)?)?;
        }
    }
    Ok(carried)
}
