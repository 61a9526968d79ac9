//! Sums, and the integrands that become sums.

use super::Offer;
use crate::algebra::Order;
use crate::error::Result;
use crate::expr::{Expr, Token, View};
use crate::integral::goal::{Goal, Move};

fn is_sum(view: View<'_>) -> bool {
    matches!(view.token(), Token::Add | Token::Sub)
}

pub(super) fn termwise(goal: &Goal) -> Offer {
    let whole = goal.integrand.view();
    Ok(is_sum(whole).then(|| Move::split("Integrate term by term:", whole.signed_terms())))
}

/// For a product in which no sum divides or stands under a root.
pub(super) fn multiplied_out(goal: &Goal) -> Offer {
    let powers = goal.powers();
    let mut sums = powers.iter().filter(|power| is_sum(power.0)).peekable();
    if is_sum(goal.integrand.view())
        || sums.peek().is_none()
        || !sums.all(|sum| sum.1.is_integer() && sum.1.is_positive())
    {
        return Ok(None);
    }
    // A polynomial stays whole beside a function that parts can take off.
    let is_polynomial = |power: &(View<'_>, _)| !is_sum(power.0) || goal.is_polynomial(power.0);
    if powers.iter().all(is_polynomial) && powers.iter().any(|power| power.0.function().is_some() && !power.0.is_wave())
    {
        return Ok(None);
    }
    let field = goal.field();
    let expanded = goal.normal(&field.expanded(&field.read(&goal.integrand)?, Order::Descending)?)?;
    Ok(is_sum(expanded.view()).then(|| Move::split("Multiply out:", expanded.view().signed_terms())))
}

/// Different square roots below are cleared by their conjugates, which may leave one in each term.
pub(super) fn rationalised(goal: &Goal) -> Offer {
    let radicands = Vec::from_iter(goal.parts().filter_map(View::as_power).filter(|power| !power.1.is_integer()));
    if radicands.iter().all(|power| power.0.is_same(radicands[0].0)) {
        return Ok(None);
    }
    let terms = terms(goal, false)?;
    Ok((terms.len() > 1).then(|| Move::split("Clear the roots below, and take the terms apart:", terms)))
}

pub(super) fn over_denominator(goal: &Goal) -> Offer {
    if is_sum(goal.integrand.view()) {
        return Ok(None);
    }
    let mut found = terms(goal, false)?;
    if found.len() == 1 {
        found = terms(goal, true)?;
    }
    Ok((found.len() > 1).then(|| Move::split("Take the terms of the numerator apart:", found)))
}

/// A fraction for each product of functions in the numerator, and with `by_powers` for each power of the variable too.
fn terms(goal: &Goal, by_powers: bool) -> Result<Vec<Expr>> {
    let field = goal.field();
    let value = field.with_roots_above(field.read(&goal.integrand)?)?;
    let variable = field.variable(goal.name())?;
    let atoms = field.atoms_holding(&value.numerator(), goal.name());
    let classes = value.numerator().by_monomials(|atom| atoms.contains(&atom) && (by_powers || atom != variable));
    let mut terms = Vec::new();
    for (monomial, coefficient) in classes {
        let term = field.fraction(monomial.mul(&coefficient, field.budget)?, value.denominator().into_owned())?;
        terms.push(field.factored(&term, Order::Descending)?);
    }
    Ok(terms)
}
