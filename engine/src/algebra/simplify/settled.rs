//! The calls that a sign or a real part settles: comparisons, choices, roundings and the parts of a complex number.

use crate::algebra::decide;
use crate::error::{Error, Result};
use crate::expr::function::Class;
use crate::expr::{Constant, Expr, Func, Signs, View};
use crate::rewrite::Context;

/// The value of a call in normal form, if that can be decided.
pub(super) fn value(context: &Context, function: Func, call: View<'_>) -> Result<Option<Expr>> {
    use Func::*;
    let arguments: Vec<Expr> = call.operands().map(View::copied).collect();
    let (u, v) = (&arguments[0], &arguments[arguments.len() - 1]);
    if function.row().is_real_only {
        for argument in &arguments {
            if argument.view().is_constant() && decide::signs(context, argument)? == Signs::NOT_REAL {
                return Err(Error::undefined(format!("`{}` takes real arguments only", function.name())));
            }
        }
    }
    Ok(match (function, function.row().class) {
        (_, Class::Comparison) => {
            function.verdict(decide::signs(context, &(u - v))?).map(|holds| i32::from(holds).into())
        }
        (_, Class::Choice(comparison)) => {
            let difference = decide::signs(context, &(u - v))?;
            let is_beaten = [comparison.verdict(-difference), comparison.verdict(difference)];
            [u, v].into_iter().zip(is_beaten).find(|choice| choice.1 == Some(false)).map(|choice| choice.0.clone())
        }
        (If, _) => {
            NotEqual.verdict(decide::signs(context, u)?).map(|holds| arguments[if holds { 1 } else { 2 }].clone())
        }
        (Not, _) => Equal.verdict(decide::signs(context, u)?).map(|holds| i32::from(holds).into()),
        (Floor, _) => decide::floor(context, u)?.map(|whole| Expr::number(&whole)),
        (Ceil, _) => decide::floor(context, &-u)?.map(|whole| -Expr::number(&whole)),
        (Mod, _) => decide::floor(context, &(u / v))?.map(|whole| u - v * Expr::number(&whole)),
        (Round, _) => {
            let size = decide::floor(context, &(u.clone().through(Abs) + Expr::from(1) / 2))?;
            match (size, decide::signs(context, u)?) {
                (Some(size), signs) if size.is_zero() || signs.is(Signs::NOT_NEGATIVE) => Some(Expr::number(&size)),
                (Some(size), signs) if signs.is(Signs::NOT_POSITIVE) => Some(-Expr::number(&size)),
                _ => None,
            }
        }
        (Re | Im | Conj | Arg, _) => decide::parts(context, u)?.and_then(|[re, im]| match function {
            Re => Some(re),
            Im => Some(im),
            Conj => Some(re - im * Expr::constant(Constant::I)),
            _ => call.is_constant().then(|| Expr::call(Atan2, &[&im, &re])),
        }),
        _ => None,
    })
}
