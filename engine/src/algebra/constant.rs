//! From a source and values for its variables to an exact value, or to the constant that is to be rounded.

use super::decide;
use super::simplify::evaluate;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Token};
use crate::hash::HashMap;
use crate::model::{Model, Source};
use crate::rewrite::Context;

/// The steps spent on an exact value before it is approximated without that. Named parts get fewer, since their exact
/// values may double in length at each one.
const EXACT_EFFORT: u64 = 100_000_000;
const EXACT_EFFORT_IN_PARTS: u64 = 10_000_000;

/// Evaluates each part in turn, and then the one result.
pub(crate) fn exact_value(context: &Context, source: Source<'_>, bindings: &[(&str, &Expr)]) -> Result<Expr> {
    let result = source.only_result()?;
    source.check_free(bindings.iter().map(|binding| binding.0))?;
    decide::check_assumed(context, bindings)?;
    let mut values = HashMap::<&str, Expr>::default();
    let value_of = |expr: &Expr, values: &HashMap<&str, Expr>| {
        let parts = expr.variables().into_iter().filter_map(|name| values.get_key_value(name));
        evaluate(
            context,
            expr,
            &parts.map(|(&name, value)| (name, value)).chain(bindings.iter().copied()).collect::<Vec<_>>(),
        )
    };
    let has_branches = source.exprs().any(|expr| expr.has(Token::is_lazy));
    let mut size = 0;
    for (index, part) in source.parts.iter().enumerate() {
        let value = match value_of(&part.expr, &values) {
            // It may stand only in a branch that is not taken.
            Err(error) if has_branches && error.kind() == ErrorKind::Undefined => Expr::undefined(),
            outcome => outcome.map_err(|error| source.blame(index, error))?,
        };
        size += value.len() + value.tables().number_words();
        context.budget.tokens(size)?;
        values.insert(&part.name, value);
    }
    let value = if values.is_empty() { evaluate(context, result, bindings) } else { value_of(result, &values) };
    value.map_err(|error| source.blame(usize::MAX, error))
}

/// The exact value, unless that is far too long where its digits are not, as that of `1.0000001^10^9` is. Then it is
/// the source as written, with the values in it.
pub(crate) fn constant(context: &Context, source: Source<'_>, bindings: &[(&str, &Expr)]) -> Result<Model> {
    let effort = if source.parts.is_empty() { EXACT_EFFORT } else { EXACT_EFFORT_IN_PARTS };
    let exact =
        context.attempt(effort + 500 * source.len() as u64, |context| exact_value(context, source, bindings))?;
    let constant = match exact.filter(|exact| source.parts.is_empty() || exact.len() <= 10 * source.len()) {
        Some(exact) => exact.into(),
        // Of two values for one name `evaluate` takes the last, and `with_values` the first.
        None => source.to_model().with_values(&Vec::from_iter(bindings.iter().rev().copied()))?,
    };
    match constant.variables().first() {
        Some(name) => Err(Error::invalid(format!("`{name}` has no value"))),
        None => Ok(constant),
    }
}
