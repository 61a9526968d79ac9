//! The proof that the derivative of a result is the integrand.

use super::goal::is_copy_of;
use super::methods::{by_basic_functions, with_squares_out};
use crate::algebra::pass::bottom_up;
use crate::algebra::rootsum::over_roots;
use crate::algebra::{Field, Identities, decide};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::rewrite::Context;

/// The most combinations of signs that are tried, for the arguments of `abs` and `sign`.
const MOST_CASES: usize = 256;

/// Whether the two agree on each interval on which both are smooth and the integrand is real.
pub(super) fn is_antiderivative(context: &Context, result: &Expr, integrand: &Expr, name: &str) -> Result<bool> {
    let gap = context.normal(&(context.slope(result, name)? - integrand))?;
    if gap.is_int(0) {
        return Ok(true);
    }
    decide::check_defined(context, result, &[], true)?;
    let gap = by_basic_functions(&gap, name);
    let is_sum = |view: View<'_>, _| view.function() == Some(Func::RootSum) && !view.is_loose();
    let gap = bottom_up(&gap, &context.budget, is_sum, |call, _| over_roots(context, &call))?;
    if vanishes(context, &gap, name)? {
        return Ok(true);
    }
    where_real(context, integrand, name)?.map_or(Ok(false), |real| vanishes(&real, &gap, name))
}

/// The context in which every part of the integrand is real, if that says more. Two roots that are not real may have a real
/// product, so beside a second radicand nothing is assumed.
pub(super) fn where_real(context: &Context, integrand: &Expr, name: &str) -> Result<Option<Context>> {
    let mut cuts = Vec::<(View<'_>, Expr)>::new();
    for guard in decide::guards(context, integrand, true)? {
        if guard.relation == Relation::NotNegative && guard.place.holds(name) {
            let subject = context.normal(&guard.subject())?;
            if !decide::quick_signs(context, &subject)?.is(Signs::NOT_NEGATIVE) {
                cuts.push((guard.place, subject));
            }
        }
    }
    let mut radicands = cuts.iter().filter(|cut| cut.0.as_power().is_some() || cut.0.token() == Token::Pow);
    let first = radicands.next();
    if cuts.is_empty() || integrand.is_complex_by_form() || radicands.any(|cut| Some(&cut.1) != first.map(|cut| &cut.1))
    {
        return Ok(None);
    }
    let conditions = Vec::from_iter(cuts.into_iter().rev().map(|cut| Condition::new(cut.1, Relation::NotNegative)));
    decide::evidence(decide::assuming(context, &conditions))
}

/// Each real argument of `abs` or `sign` is taken to be positive and negative in turn.
fn vanishes(context: &Context, gap: &Expr, name: &str) -> Result<bool> {
    let is_corner = |view: &View<'_>| matches!(view.function(), Some(Func::Abs | Func::Sign)) && view.holds(name);
    if !gap.tokens().any(|view| is_corner(&view)) && is_zero_in_form(context, gap)? {
        return Ok(true);
    }
    let mut cases = vec![context.normal(&with_squares_out(context, gap, name)?)?];
    for _ in 0..MOST_CASES {
        let Some(case) = cases.pop() else { return Ok(true) };
        let Some(argument) = case.tokens().find(is_corner).map(|corner| corner.last().copied()) else {
            if is_zero_in_form(context, &case)? || decide::zero(context, &case)? == decide::Zero::Yes {
                continue;
            }
            return Ok(false);
        };
        if !decide::signs(context, &argument)?.is(Signs::REAL) {
            return Ok(false);
        }
        for sign in [1, -1] {
            // A case that divides by zero has no proof, since the result may be undefined there.
            cases.push(context.normal(&on_side(&case, &argument, sign))?);
        }
    }
    Ok(false)
}

/// Where a real argument of `abs` and `sign` has this sign.
pub(super) fn on_side(expr: &Expr, argument: &Expr, sign: i64) -> Expr {
    expr.replace(|view| match view.function() {
        Some(Func::Abs) if is_copy_of(view.last(), argument) => Some(sign * argument),
        Some(Func::Sign) if is_copy_of(view.last(), argument) => Some(sign.into()),
        _ => None,
    })
}

/// The quick proof, which is nearly always enough.
fn is_zero_in_form(context: &Context, gap: &Expr) -> Result<bool> {
    let identities = Identities { powers: true, logarithms: false, factorials: false, ..Identities::ALL };
    Ok(Field::formal(context, identities).read(gap)?.is_zero())
}
