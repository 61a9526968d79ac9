//! Reading text: one lexer and one parser for every notation.

mod foreign;
mod infix;
mod latex;
mod lexer;
mod names;
mod parts;
mod reading;
mod rpn;
mod sink;
mod slips;

pub(crate) use infix::Parser;
pub(crate) use names::{Dialect, Indexed, Scope, check_name, is_reserved, sequence_names, undecorated};
pub(crate) use parts::{Part, without_comments};
pub(crate) use rpn::parse_rpn;
pub(crate) use sink::Sink;
pub use slips::{Slip, SlipKind};

use crate::budget::Budget;
use crate::expr::Expr;

/// Reads back text that this crate printed.
pub(crate) fn lenient(text: &str) -> Option<Expr> {
    let scope = Scope { any_function: true, ..Scope::default() };
    Parser::default().parse(text, &scope, Dialect::Formula, &Budget::default()).ok().map(|draft| draft.seal_copy())
}
