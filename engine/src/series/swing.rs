//! Swings: variables that stand for bounded values with no limit, such as `sin(x)` at infinity.
//!
//! A series takes a swing for a parameter. Its error is then uniform over the closed range of the swing, as long as each
//! coefficient is bounded there and each divisor keeps off zero. The checks here see to that.

use super::arithmetic::unknown_sign;
use crate::algebra::decide;
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::{Expr, Signs};
use crate::rewrite::Context;

/// No text can have a name that starts so.
const PREFIX: char = '#';

/// A swing between `lowest` and 1, and the conditions that say so.
pub(super) fn new(number: usize, lowest: i64) -> (Expr, [Condition; 2]) {
    let swing = Expr::symbol(&format!("{PREFIX}{number}"));
    let range = [&swing - lowest, 1 - &swing].map(|room| Condition::new(room, Relation::NotNegative));
    (swing, range)
}

pub(super) fn is_in(expr: &Expr) -> bool {
    expr.tokens().any(|view| view.symbol().is_some_and(|name| name.starts_with(PREFIX)))
}

pub(super) fn too_wild() -> Error {
    Error::unsupported("a part oscillates there, and its bounds do not settle the answer")
}

/// Refuses a constant that may have a pole within the range of a swing.
pub(super) fn check_bounded(context: &Context, constant: &Expr) -> Result<()> {
    if is_in(constant) {
        for guard in decide::guards(context, constant, false)? {
            let subject = guard.subject();
            if is_in(&subject) {
                is_positive(context, &subject)?;
            }
        }
    }
    Ok(())
}

/// The side of zero on which a constant lies, if it is not zero. One with a swing must keep off zero.
pub(super) fn is_positive(context: &Context, constant: &Expr) -> Result<bool> {
    if is_in(constant) {
        return match decide::range(context, constant)? {
            Some([low, _]) if low.is_positive() => Ok(true),
            Some([_, high]) if high.is_negative() => Ok(false),
            _ => Err(too_wild()),
        };
    }
    match decide::signs(context, constant)? {
        signs if signs.is(Signs::NOT_NEGATIVE) => Ok(true),
        signs if signs.is(Signs::NOT_POSITIVE) => Ok(false),
        Signs::NOT_REAL => Err(Error::unsupported(format!("`{}` is not real", constant.view().excerpt()))),
        _ => Err(unknown_sign(&context.normal(constant)?.view().split_coefficient().1)),
    }
}
