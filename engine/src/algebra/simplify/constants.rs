//! The forms that are taken whether or not they are shorter.

use super::{EFFORT, LOCAL, exponentials, inverses, radicals, settled};
use crate::algebra::decide::{self, Zero};
use crate::algebra::rootsum::over_roots;
use crate::algebra::{Field, Identities, Order};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// The one form of a sum of surds, of a sum over roots, of a constant that is zero, or of `abs` or `sign` where the
/// sign is known.
pub(super) fn canonical(context: &Context, normal: &Expr) -> Result<Option<(Rule, Expr)>> {
    let view = normal.view();
    if let Some((rule, value)) = (view.grasp() < LOCAL).then(|| recognised(context, normal)).transpose()?.flatten() {
        return Ok(Some((rule, context.normal(&value)?)));
    }
    match view.token() {
        Token::Call(function, _) if function.yields() => {
            let value = settled::value(context, function, view)?;
            return value.map(|value| Ok((Rule::KnownSign, context.normal(&value)?))).transpose();
        }
        Token::Call(function, _) if function.binds() => {
            return Ok(Some((Rule::RootSum, context.normal(&over_roots(context, normal)?)?)));
        }
        Token::Call(function @ (Func::Abs | Func::Sign), _) => return known_sign(context, function, view.last()),
        _ if !view.is_constant() || view.number().is_some() => return Ok(None),
        _ => {}
    }
    let is_algebraic = |token| {
        !matches!(token, Token::Constant(Constant::Pi | Constant::E))
            && !matches!(token, Token::Call(f, _) if f != Func::Sqrt)
    };
    let as_surds = |context: &Context| {
        let field = Field::formal(context, Identities::default());
        let value = field.read_normal(view)?;
        field.is_sum_of_surds(&value).then(|| context.normal(&field.quotient(&value, Order::Descending)?)).transpose()
    };
    if !view.has(|token| !is_algebraic(token))
        && let Some(surds) = context.attempt(10 * EFFORT, as_surds)?.flatten()
    {
        let divides = view.factors().iter().any(|&(factor, divides)| divides && factor.number().is_none());
        return Ok(Some((if divides { Rule::ClearRoot } else { Rule::Radicals }, surds)));
    }
    let may_cancel = matches!(view.token(), Token::Add | Token::Sub) && view.grasp() < LOCAL;
    Ok((may_cancel && decide::zero(context, normal)? == Zero::Yes).then(|| (Rule::ExactValue, Expr::default())))
}

/// An inverse function undone, a root denested, or a constant that is a rational number, its square root or its multiple of
/// `pi` in disguise.
fn recognised(context: &Context, normal: &Expr) -> Result<Option<(Rule, Expr)>> {
    let view = normal.view();
    if let Some(value) = inverses::undone(context, normal)? {
        return Ok(Some((Rule::InverseFunction, value)));
    } else if let Some(value) = exponentials::of_imaginary_angle(context, normal)? {
        return Ok(Some((Rule::Exponentials, value)));
    } else if !view.is_constant() {
        return Ok(None);
    } else if let Some(argument) = view.lambert_argument() {
        return Ok(inverses::lambert_value(context, normal, argument)?.map(|value| (Rule::ExactValue, value)));
    } else if let Some(value) = radicals::denested_odd_root(context, normal)? {
        return Ok(Some((Rule::Denest, value)));
    } else if normal.tokens().any(View::is_inverse_circular)
        && let Some(turns) = inverses::turns_of(context, normal)?
    {
        return Ok(Some((Rule::ExactValue, Expr::number(&turns) * Expr::constant(Constant::Pi))));
    }
    let is_nested = |part: View<'_>| {
        let is_root = part.as_power().is_some_and(|power| !power.1.is_integer())
            || matches!(part.function(), Some(Func::Cbrt | Func::Root));
        is_root && part.has(|token| matches!(token, Token::Add | Token::Sub))
    };
    if view.function().is_some()
        || normal
            .tokens()
            .filter(|&part| part.is_wave() || is_nested(part) || part.is_inverse_circular())
            .nth(1)
            .is_none()
    {
        return Ok(None);
    }
    if let Some(number) = decide::rational(context, normal)? {
        return Ok(Some((Rule::ExactValue, Expr::number(&number))));
    }
    let Some(square) = decide::likely_rational(context, &(normal * normal))?.filter(|square| square.is_positive())
    else {
        return Ok(None);
    };
    let size = Expr::number(&square).through(Func::Sqrt);
    let value = if decide::quick_signs(context, normal)? == Signs::NEGATIVE { -size } else { size };
    Ok((decide::zero(context, &(normal - &value))? == Zero::Yes).then_some((Rule::ExactValue, value)))
}

/// A sum of calls that no rule shortens may still be proved to be zero.
pub(super) fn hidden_zero(context: &Context, normal: &Expr) -> Result<Option<(Rule, Expr)>> {
    let is_sum_of_calls =
        normal.view().terms().len() > 1 && normal.has(|token| matches!(token, Token::Call(..) | Token::Pow));
    let is_zero =
        is_sum_of_calls && normal.len() < LOCAL && decide::evidence(decide::zero(context, normal))? == Some(Zero::Yes);
    Ok(is_zero.then(|| (Rule::Identity, Expr::default())))
}

fn known_sign(context: &Context, function: Func, argument: View<'_>) -> Result<Option<(Rule, Expr)>> {
    let value = argument.copied();
    let result = match (function, decide::signs(context, &value)?) {
        (_, Signs::ZERO) => Expr::default(),
        (Func::Abs, signs) if signs.is(Signs::NOT_NEGATIVE) => value,
        (Func::Abs, signs) if signs.is(Signs::NOT_POSITIVE) => -value,
        (Func::Abs, Signs::NOT_REAL) if argument.is_constant() => match decide::modulus(context, &value)? {
            Some(modulus) => modulus,
            None => return Ok(None),
        },
        (Func::Sign, Signs::POSITIVE) => 1.into(),
        (Func::Sign, Signs::NEGATIVE) => (-1).into(),
        _ => return Ok(None),
    };
    let normal = context.normal(&result)?;
    // A modulus may be a root of surds, which has a form of its own.
    let settled =
        if argument.is_constant() && normal.view().as_power().is_some() { canonical(context, &normal)? } else { None };
    Ok(Some((Rule::KnownSign, settled.map_or(normal, |found| found.1))))
}
