//! The inverse circular functions, and Lambert's W.

use super::candidates::Forms;
use crate::algebra::{Field, Identities, Order, decide};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// The rational multiple of `pi` that a constant angle is proved to be.
pub(super) fn turns_of(context: &Context, angle: &Expr) -> Result<Option<Number>> {
    let pi = Expr::constant(Constant::Pi);
    let Some(turns) = decide::likely_rational(context, &(angle / &pi))? else { return Ok(None) };
    // Of the angles with that value, only one lies as near as the ball has shown.
    let difference =
        match angle.view().function().filter(|_| angle.view().is_inverse_circular()).and_then(Func::undone_by) {
            Some(function) => (Expr::number(&turns) * pi).through(function) - angle.view().last().copied(),
            None => angle - Expr::number(&turns) * pi,
        };
    let is_proved = decide::evidence(decide::zero(context, &difference))? == Some(decide::Zero::Yes);
    Ok(is_proved.then_some(turns))
}

/// A function and an inverse one, in either order, where they undo each other.
pub(super) fn undone(context: &Context, normal: &Expr) -> Result<Option<Expr>> {
    let Some(outer) = normal.view().function() else { return Ok(None) };
    let argument = normal.view().last();
    if outer.is_circular() {
        let (times, angle) = argument.split_coefficient();
        let field = Field::formal(context, Identities { quotients: true, angles: true, ..Identities::default() });
        let is_short = times.to_i64().is_some_and(|times| times.abs() <= 3);
        return (angle.view().is_inverse_circular() && is_short)
            .then(|| field.write(&field.read_normal(normal.view())?))
            .transpose();
    }
    let Some(angle) = wound_angle(normal.view()) else { return Ok(None) };
    if decide::signs(context, &angle)?.is(Signs::REAL) {
        principal_angle(context, outer, &angle, &angle)
    } else {
        Ok(None)
    }
}

/// The angle `u`, if a call is `asin(sin(u))` or its like.
pub(crate) fn wound_angle(call: View<'_>) -> Option<Expr> {
    let inner = call.is_inverse_circular().then(|| call.last())?;
    match (call.function()?, inner.function()?) {
        (Func::Asin, Func::Sin) | (Func::Acos, Func::Cos) | (Func::Atan, Func::Tan) => Some(inner.last().copied()),
        (Func::Asin, Func::Cos) | (Func::Acos, Func::Sin) | (Func::Atan, Func::Cot) => {
            Some(Expr::constant(Constant::Pi) / 2 - inner.last().copied())
        }
        _ => None,
    }
}

/// What that call is where the angle lies in the same half turn as `sample`. Each half turn mirrors a sine or a cosine.
pub(crate) fn principal_angle(context: &Context, inverse: Func, angle: &Expr, sample: &Expr) -> Result<Option<Expr>> {
    let pi = Expr::constant(Constant::Pi);
    let from_lowest = if inverse == Func::Acos { sample.clone() } else { sample + &pi / 2 };
    let Some(turns) = decide::floor(context, &(from_lowest / &pi))? else { return Ok(None) };
    let rest = angle - Expr::number(&turns) * &pi;
    Ok(Some(match inverse {
        Func::Asin if !turns.is_even() => -rest,
        Func::Acos if !turns.is_even() => pi - rest,
        _ => rest,
    }))
}

/// A real value of W that is a rational number, or such a multiple of a logarithm in its argument.
pub(super) fn lambert_value(context: &Context, call: &Expr, argument: View<'_>) -> Result<Option<Expr>> {
    let logarithms =
        argument.span().map(|at| call.at(at)).filter(|view| view.function() == Some(Func::Log)).map(View::copied);
    for unit in [1.into()].into_iter().chain(logarithms) {
        if let Some(times) = decide::likely_rational(context, &(call / &unit))?
            && let value = Expr::number(&times) * unit
            && decide::zero(context, &(&value * value.clone().through(Func::Exp) - argument.copied()))?
                == decide::Zero::Yes
        {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

/// `asin(u) + acos(u)` is `pi/2`.
pub(super) fn complements(context: &Context, normal: &Expr) -> Result<Forms> {
    let has = |function| normal.tokens().any(|view| view.function() == Some(function));
    let has_pi = || normal.tokens().any(|view| view.token() == Token::Constant(Constant::Pi));
    let mut forms = Forms::new();
    for (from, to) in [(Func::Acos, Func::Asin), (Func::Asin, Func::Acos)] {
        if has(from) && (has(to) || has_pi()) && !normal.view().is_wave() {
            let complement = |view: View<'_>| Expr::constant(Constant::Pi) / 2 - view.last().copied().through(to);
            let field = Field::formal(context, Identities::default());
            let value =
                field.read(&normal.replace(|view| (view.function() == Some(from)).then(|| complement(view))))?;
            forms.push((Rule::InverseFunction, field.expanded(&value, Order::Descending)?));
        }
    }
    Ok(forms)
}
