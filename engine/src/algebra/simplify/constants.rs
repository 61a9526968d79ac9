//! Constants: their canonical forms, their signs, and zeros in disguise.

use super::{EFFORT, LOCAL, candidates};
use crate::algebra::forms::over_roots;
use crate::algebra::{Field, Order};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::numeric::{Approximation, approximate};
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// The value of a constant, if it is found with little work.
fn estimate(context: &Context, view: View<'_>) -> Result<Option<Approximation>> {
    match context.attempt(10 * EFFORT, |context| approximate(view, &context.budget)) {
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Invalid) => Ok(None),
        outcome => outcome,
    }
}

/// The one form of a sum of surds, of a sum over roots, or of `abs` or `sign` of a constant.
pub(super) fn canonical(context: &Context, normal: &Expr) -> Result<Option<(Rule, Expr)>> {
    let view = normal.view();
    match view.token() {
        Token::Call(function, _) if function.binds() => {
            return Ok(Some((Rule::RootSum, context.normal(&over_roots(context, normal)?)?)));
        }
        _ if !view.is_constant() || view.number().is_some() => return Ok(None),
        Token::Call(function @ (Func::Abs | Func::Sign), _) => return known_sign(context, function, view.last()),
        _ => {}
    }
    let is_algebraic = |token| {
        !matches!(token, Token::Constant(Constant::Pi | Constant::E))
            && !matches!(token, Token::Call(f, _) if f != Func::Sqrt)
    };
    if view.has(|token| !is_algebraic(token)) {
        return Ok(None);
    }
    let canonical = context.attempt(10 * EFFORT, |context| {
        let field = Field::new(context);
        let value = field.read_normal(view)?;
        field.is_sum_of_surds(&value).then(|| context.normal(&field.quotient(&value, Order::Descending)?)).transpose()
    })?;
    let divides = view.factors().iter().any(|&(factor, divides)| divides && factor.number().is_none());
    Ok(canonical.flatten().map(|expr| (if divides { Rule::ClearRoot } else { Rule::Radicals }, expr)))
}

fn known_sign(context: &Context, function: Func, argument: View<'_>) -> Result<Option<(Rule, Expr)>> {
    let result = match estimate(context, argument)? {
        Some(value) if value.is_real && function == Func::Abs => argument.to_expr() * i32::from(value.sign),
        Some(value) if value.is_real => i32::from(value.sign).into(),
        Some(_) if function == Func::Abs => {
            let field = Field::new(context);
            let value = field.read_normal(argument)?;
            if !field.is_sum_of_surds(&value) {
                return Ok(None);
            }
            let conjugate = field
                .write(&value)?
                .replace(|part| (part.token() == Token::Constant(Constant::I)).then(|| -part.to_expr()));
            field.write(&field.mul(&value, &field.read(&conjugate)?)?)?.through(Func::Sqrt)
        }
        _ => return Ok(None),
    };
    Ok(Some((Rule::KnownSign, context.normal(&result)?)))
}

/// Whether an expression is shown to be zero wherever it is defined.
pub(crate) fn is_zero(context: &Context, expr: &Expr) -> Result<bool> {
    let normal = context.normal(expr)?;
    if let Some(number) = normal.view().number() {
        return Ok(number.is_zero());
    } else if normal.view().is_constant() {
        return Ok(estimate(context, normal.view())?.is_some_and(Approximation::is_zero));
    }
    for (identities, _) in candidates::relevant_identities(&normal) {
        if context
            .attempt(EFFORT, |context| Ok(Field::with(context, identities).read_normal(normal.view())?.is_zero()))?
            == Some(true)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Refuses a divisor or the argument of a logarithm that is zero in disguise, which collecting could hide.
pub(super) fn check_defined(
    context: &Context,
    expr: &Expr,
    bindings: &[(&str, &Expr)],
    constants_only: bool,
) -> Result<()> {
    // The whole is checked first; a long part only if it lies in no other, which keeps the work linear.
    let mut checked_from = usize::MAX;
    for view in expr.tokens().rev() {
        let (part, is_divisor) = match view.token() {
            Token::Div => (view.last(), true),
            Token::Pow
                if view.last().first_factor().token() == Token::Neg
                    && view.last().grasp() < LOCAL
                    && view.last().is_constant() =>
            {
                (view.sides().0, context.known(&-view.last().to_expr())? == crate::rewrite::builder::Known::Positive)
            }
            Token::Call(Func::Log | Func::Ln | Func::Log2 | Func::Log10, 1) => (view.last(), false),
            _ => continue,
        };
        let is_long = part.grasp() >= LOCAL;
        if part.grasp() == 0 && bindings.is_empty()
            || (view.token() == Token::Pow && !is_divisor)
            || (is_long && part.index() >= checked_from)
        {
            continue;
        }
        checked_from = if is_long { part.left_bound() } else { checked_from };
        let value = context.substitute(&part.to_expr(), bindings)?;
        let may_cancel = value.has(|token| matches!(token, Token::Add | Token::Sub))
            && !value.has(|token| matches!(token, Token::Bound(_)));
        if may_cancel && (!constants_only || value.view().is_constant()) && is_zero(context, &value)? {
            let cause = if is_divisor { "division by zero" } else { "log(0) is undefined" };
            return Err(Error::undefined(format!("{cause}: `{}` is zero", part.excerpt())));
        }
    }
    Ok(())
}
