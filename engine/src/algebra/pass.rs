//! One pass over the tokens that rewrites subexpressions, the innermost first.

use crate::budget::Budget;
use crate::cost;
use crate::error::{ErrorKind, Result};
use crate::expr::{Draft, Expr, Token, View};

/// Offers each subexpression that `wanted` picks to `rewrite`, with its own operands already rewritten.
///
/// `wanted` sees the subexpression as it was, and the token of its parent. `rewrite` also gets the index of its head.
pub(crate) fn bottom_up(
    expr: &Expr,
    budget: &Budget,
    wanted: impl Fn(View<'_>, Option<Token>) -> bool,
    mut rewrite: impl FnMut(Expr, usize) -> Result<Expr>,
) -> Result<Expr> {
    budget.spend(cost::TOKEN * expr.len() as u64)?;
    let mut is_wanted = vec![false; expr.len()];
    is_wanted[expr.len() - 1] = wanted(expr.view(), None);
    for parent in expr.tokens() {
        expr.code()
            .operands(parent.index())
            .for_each(|operand| is_wanted[operand] = wanted(expr.at(operand), Some(parent.token())));
    }
    if !is_wanted.contains(&true) {
        return Ok(expr.clone());
    }
    let is_optional = expr.optional_tokens();
    let mut draft = Draft::default();
    for view in expr.tokens() {
        draft.import(view.token(), expr.tables());
        if is_wanted[view.index()] {
            let part = draft.pop();
            budget.spend(cost::ALLOCATION + cost::TERM * part.len() as u64)?;
            let rewritten = match rewrite(part, view.index()) {
                Err(error) if error.kind() == ErrorKind::Undefined && is_optional.get(view.index()) == Some(&true) => {
                    Expr::undefined()
                }
                outcome => outcome?,
            };
            draft.append(rewritten.view());
            budget.tokens(draft.code.len())?;
        }
    }
    Ok(draft.pop())
}
