//! Antiderivatives and definite integrals.
//!
//! | File | Job |
//! |---|---|
//! | `goal`, `search` | An integral to be found, a move that brings it down to others, and the search for moves that end |
//! | `methods` | The moves |
//! | `form`, `proof`, `steps` | The result as a textbook has it; that its derivative is the integrand; the method in words |
//! | `conditions` | Where the result holds |
//! | `definite` | From one end to another, exactly or by quadrature |
//!
//! The methods take logarithms and roots as formal, so their results hold on either side of each branch point.

mod conditions;
mod definite;
mod form;
mod goal;
mod methods;
mod proof;
mod search;
mod steps;

pub(crate) use definite::Definite;

use crate::algebra::decide;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::print::document::Explanation;
use crate::rewrite::Context;

pub(crate) fn indefinite(context: &Context, expr: &Expr, name: &str, steps: &mut Explanation) -> Result<Expr> {
    decide::check_defined(context, expr, &[], false)?;
    steps::open(steps, expr, name, &[]);
    antiderivative(context, expr, name, steps)?.ok_or_else(|| none_found(expr))
}

fn none_found(expr: &Expr) -> Error {
    Error::unsupported(format!("no antiderivative of `{}` was found", expr.view().excerpt()))
}

fn antiderivative(context: &Context, expr: &Expr, name: &str, steps: &mut Explanation) -> Result<Option<Expr>> {
    let integrand = context.normal(expr)?;
    // A move that is given up must leave no caveat, and the result shows its own.
    let Some(found) = context.quietly(|| search::search(context, &integrand, name, steps.is_wanted()))? else {
        return Ok(None);
    };
    let result = form::with_moduli(context, &found.result, &integrand, name)?;
    decide::rely_on_constant_divisors(context, &result, &integrand, name)?;
    conditions::rely_on_conjugates(context, &result, name)?;
    conditions::rely_on_hidden_cuts(context, &integrand, name)?;
    if steps.is_wanted() {
        context.quietly(|| steps::tell(steps, context, &found, [expr, &result], name))?;
    }
    Ok(Some(result))
}
