//! Writing a model out.

use super::Source;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::{Draft, Expr};
use crate::hash::HashMap;

/// Each result with the parts in the places of their names, as written. The size is checked first.
pub(crate) fn inline(source: Source<'_>, budget: &Budget) -> Result<Vec<Expr>> {
    if source.parts.is_empty() {
        return Ok(source.results.to_vec());
    }
    // For each name, its part and the length of that when written out.
    let mut parts = HashMap::<&str, (&Expr, usize)>::default();
    let length = |parts: &HashMap<&str, (&Expr, usize)>, expr: &Expr| {
        let inner = expr.tokens().filter_map(|view| parts.get(view.symbol()?));
        inner.fold(expr.len(), |length, part| length.saturating_add(part.1))
    };
    for part in source.parts {
        parts.insert(&part.name, (&part.expr, length(&parts, &part.expr)));
    }
    let total = source.results.iter().fold(0usize, |total, result| total.saturating_add(length(&parts, result)));
    budget.tokens(total)?;
    budget.spend(cost::TOKEN * total as u64)?;

    let written_out = |result| {
        let mut draft = Draft::default();
        let mut open: Vec<(&Expr, usize)> = vec![(result, 0)];
        while let Some((expr, at)) = open.pop() {
            open.extend((at + 1 < expr.len()).then_some((expr, at + 1)));
            match expr.at(at).symbol().and_then(|name| parts.get(name)) {
                Some(&(part, _)) => open.push((part, 0)),
                None => draft.import(expr.code().token(at), expr.tables()),
            }
        }
        draft.seal()
    };
    Ok(source.results.iter().map(written_out).collect())
}
