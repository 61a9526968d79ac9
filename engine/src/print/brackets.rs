//! Which operands need brackets. The answer depends on an operator and the heads of its operands.

use crate::expr::token::Precedence;
use crate::expr::{Token, View};

/// For the operand before `operator`.
#[inline]
pub fn before(operator: Token, operand: Token) -> bool {
    match operator {
        Token::Pow | Token::Bang | Token::Call(..) => operand.precedence() <= operator.precedence(),
        _ => operand.precedence() < operator.precedence(),
    }
}

/// For the operand after `operator`. With `grouped`, also where the brackets fix the order and not the value.
#[inline]
pub fn after(operator: Token, operand: View<'_>, grouped: bool) -> bool {
    let held = operand.token().precedence();
    if held == Precedence::Atom {
        return false;
    } else if held == Precedence::Comparison || operator.precedence() == Precedence::Comparison {
        return held == Precedence::Comparison;
    }
    let regroups = match operator {
        Token::Add => grouped && held == Precedence::Sum,
        Token::Sub => held == Precedence::Sum,
        Token::Mul | Token::Neg => held == Precedence::Sum || (grouped && held == Precedence::Product),
        _ => held <= Precedence::Product,
    };
    regroups || leading(operand).is_some_and(|first| first.token() == Token::Neg)
}

/// The sign, leaf or call with which the text of `view` starts; `None` for a bracket.
/// Asked once per right operand, this walks each token at most once.
#[inline]
pub fn leading(mut view: View<'_>) -> Option<View<'_>> {
    while matches!(view.token().precedence(), Precedence::Sum | Precedence::Product) {
        let first = view.sides().0;
        if first.token().precedence() < view.token().precedence() {
            return None;
        }
        view = first;
    }
    while let Token::Pow | Token::Bang = view.token() {
        let first = if matches!(view.token(), Token::Pow) { view.sides().0 } else { view.last() };
        if before(view.token(), first.token()) {
            return None;
        }
        view = first;
    }
    Some(view)
}
