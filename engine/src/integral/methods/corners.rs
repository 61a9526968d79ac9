//! `abs` and `sign`, by the two sides of their corners.

use super::Offer;
use crate::algebra::{Order, decide};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::integral::goal::{Goal, Move};
use crate::integral::proof::on_side;
use crate::print::document::sentence;

pub(super) fn by_sides(goal: &Goal) -> Offer {
    let Some(corner) = goal.parts().find(|view| matches!(view.function(), Some(Func::Abs | Func::Sign))) else {
        return Ok(None);
    };
    let argument = corner.last().copied();
    if !decide::signs(goal.context(), &argument)?.is(Signs::REAL) {
        return Ok(None);
    }
    let sides = [1, -1].map(|sign| on_side(&goal.integrand, &argument, sign));
    let sequel = move |goal: &Goal, integrals: &[Expr]| joined(goal, &argument, integrals);
    Ok(Some(Move { sequel: Some(Box::new(sequel)), ..Move::split("", sides) }))
}

/// The mean of the two integrals, plus the sign times half their difference. At a single corner, they are made to meet.
fn joined(goal: &Goal, argument: &Expr, integrals: &[Expr]) -> Result<Move> {
    let context = goal.context();
    let mut odd = goal.normal(&((&integrals[0] - &integrals[1]) / 2))?;
    let mut mirrored = None;
    if let Some(slope) = goal.linear_slope(argument.view())? {
        let root = -context.substitute(argument, &[(goal.name(), &0.into())])? / &slope;
        mirrored = if_even(goal, argument, [&root, &slope], &integrals[0])?;
        odd = &odd - step_at(goal, &odd, &root)?.unwrap_or_default();
    }
    let field = goal.field();
    let odd = field.read(&odd)?;
    let sign = argument.clone().through(Func::Sign);
    let quotient = field.div(&odd, &field.read(argument)?)?;
    let signed = if quotient.denominator().total_degree() <= odd.denominator().total_degree() {
        field.factored(&quotient, Order::Descending)? * argument.clone().through(Func::Abs)
    } else {
        let terms = goal.normal(&field.expanded(&odd, Order::Descending)?)?;
        let has_logarithm = terms.has(|token| token == Token::Call(Func::Log, 1));
        if has_logarithm { terms.view().signed_terms().map(|term| term * &sign).sum() } else { terms * sign }
    };
    let why = sentence!["Integrate where ", argument, " is positive and where it is negative, and join the two:"];
    let general = goal.normal(&((&integrals[0] + &integrals[1]) / 2 + signed))?;
    Ok(Move::done(why, mirrored.filter(|mirrored| mirrored.weight() < general.weight()).unwrap_or(general)))
}

/// What to take off an integral so that it is zero at a corner. That is 0 where its value there is not real, or is a power
/// of 0, which is zero if it is defined at all.
fn step_at(goal: &Goal, integral: &Expr, corner: &Expr) -> Result<Option<Expr>> {
    let Some(value) = decide::evidence(goal.context().substitute(integral, &[(goal.name(), corner)]))? else {
        return Ok(None);
    };
    let is_power_of_zero = |view: View<'_>| view.token() == Token::Pow && view.sides().0.token() == Token::int(0);
    let value = value.replace(|view| is_power_of_zero(view).then(Expr::default));
    let is_real = integral.is_complex_by_form() || !value.is_complex_by_form();
    Ok(Some(if is_real { value } else { 0.into() }))
}

/// For an integrand that is even about its corner, the odd function that continues its integral on the positive side.
fn if_even(goal: &Goal, argument: &Expr, [root, slope]: [&Expr; 2], positive: &Expr) -> Result<Option<Expr>> {
    let at = |expr: &Expr, x: Expr| decide::evidence(goal.context().substitute(expr, &[(goal.name(), &x)]));
    if at(&on_side(&goal.integrand, argument, -1), 2 * root - goal.x())?
        != at(&on_side(&goal.integrand, argument, 1), goal.x())?
    {
        return Ok(None);
    }
    let ends = at(positive, root + argument.clone().through(Func::Abs) / slope)?.zip(step_at(goal, positive, root)?);
    ends.map(|(far, near)| goal.normal(&(argument.clone().through(Func::Sign) * (far - near)))).transpose()
}
