//! The standard integrals, of a linear argument.

use super::Offer;
use crate::error::Result;
use crate::expr::{Expr, Func, Token, View, formula};
use crate::integral::goal::{Goal, Move};
use crate::number::Number;

pub(super) fn standard(goal: &Goal) -> Offer {
    if !goal.integrand.holds(goal.name()) {
        return Ok(Some(Move::done("A constant is multiplied by the variable:", &goal.integrand * goal.x())));
    }
    let [(base, exponent)] = &goal.powers()[..] else { return Ok(None) };
    if let Some(integral) = of_power(goal, *base, exponent)? {
        let is_reciprocal =
            integral.has(|token| token == Token::Call(Func::Log, 1)) && *exponent == Number::from(-1i64);
        return Ok(Some(Move::done(
            if is_reciprocal { "A reciprocal gives a logarithm:" } else { "By the power rule:" },
            integral,
        )));
    } else if !exponent.is_one() || base.token().arity() != 1 {
        return Ok(None);
    }
    let Some(slope) = goal.linear_slope(base.last())? else { return Ok(None) };
    let of = |function| base.last().copied().through(function);
    let integral = match base.token() {
        Token::Call(Func::Exp, _) => of(Func::Exp),
        Token::Call(Func::Sin, _) => -of(Func::Cos),
        Token::Call(Func::Cos, _) => of(Func::Sin),
        Token::Call(Func::Sinh, _) => of(Func::Cosh),
        Token::Call(Func::Cosh, _) => of(Func::Sinh),
        Token::Call(Func::Digamma, _) => of(Func::LogGamma),
        Token::Apply(..) => match base.spelling().strip_suffix('\'') {
            Some(name) => Expr::apply(name, &[&base.last().copied()]),
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    Ok(Some(Move::done("This is a standard integral:", integral / slope)))
}

/// Of a linear function to a constant power.
fn of_power(goal: &Goal, base: View<'_>, outer: &Number) -> Result<Option<Expr>> {
    let (base, exponent) = match base.token() {
        Token::Pow if outer.is_integer() && !goal.varies(base.last()) => {
            (base.sides().0, Expr::number(outer) * base.last().copied())
        }
        _ => (base, Expr::number(outer)),
    };
    let Some(slope) = goal.linear_slope(base)? else { return Ok(None) };
    let raised = goal.normal(&(exponent + 1))?;
    let integral =
        if raised.is_int(0) { base.copied().through(Func::Log) } else { base.copied().pow(&raised) / raised };
    Ok(Some(integral / slope))
}

pub(super) fn by_definitions(goal: &Goal) -> Offer {
    let written = by_basic_functions(&goal.integrand, goal.name());
    Ok((written != goal.integrand).then(|| Move::split("Write it by the basic functions:", [written])))
}

/// The functions that no method knows are written by those that define them.
pub(in crate::integral) fn by_basic_functions(expr: &Expr, name: &str) -> Expr {
    use Func::*;
    let is_defined = |view: View<'_>| {
        matches!(view.function(), Some(Log2 | Log10 | Log1p | Expm1 | Hypot | Erfc | Max | Min))
            && view.token().arity() <= 2
            && view.holds(name)
    };
    expr.replace_from_within(is_defined, |call| {
        let arguments = Vec::from_iter(call.view().operands().map(View::copied));
        let definition = call.view().function().map_or(&[][..], |function| function.row().definition);
        formula::written(definition, [&arguments[0], &arguments[arguments.len() - 1]])
    })
}
