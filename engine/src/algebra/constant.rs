//! From an expression and values for its names to the constant that is to be rounded.

use super::simplify::evaluate;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::rewrite::Context;

/// The steps spent on an exact value before it is approximated without that.
const EXACT_EFFORT: u64 = 100_000_000;

/// The exact value, unless that is far too long where its digits are not, as that of `1.0000001^10^9` is. Then it is
/// the expression as written, with the values in it.
pub(crate) fn constant(context: &Context, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
    let exact = context.attempt(EXACT_EFFORT + 500 * expr.len() as u64, |context| evaluate(context, expr, bindings))?;
    // Of two values for one name `evaluate` takes the last, and `with_values` the first.
    let constant = exact.unwrap_or_else(|| expr.with_values(&Vec::from_iter(bindings.iter().rev().copied())));
    match constant.variables().first() {
        Some(name) => Err(Error::invalid(format!("`{name}` has no value"))),
        None => Ok(constant),
    }
}
