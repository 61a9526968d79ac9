//! How wide a formula is when LaTeX sets it, in points. The figures are those of Computer Modern at 10 pt, rounded up.

use crate::expr::letters::is_letter_name;
use crate::expr::{Func, Token, View};
use crate::print::brackets;
use crate::print::marks::Mark;

/// The text of the page, less the room for an equation's number.
pub(super) const LINE: f64 = 450.0;

/// The most for what cannot be broken, which leaves room for a short left side and an indent.
pub(super) const UNBROKEN: f64 = 380.0;

pub(super) const DIGIT: f64 = 5.0;
pub(super) const NAME: f64 = 13.0;
/// A sign between two terms or sides, with its spaces.
pub(super) const SIGN: f64 = 14.0;
pub(super) const BRACKETS: f64 = 17.0;
const SCRIPT: f64 = 0.82;

/// Of a head token, from those of its operands.
pub(super) fn of_head(view: View<'_>, operands: &[f64]) -> f64 {
    let token = view.token();
    let all: f64 = operands.iter().sum();
    let widest = operands.iter().copied().fold(0.0, f64::max);
    let bracketed = |needed: bool| if needed { BRACKETS } else { 0.0 };
    let call = || of_word(&view.spelling()) + BRACKETS + all + DIGIT * operands.len() as f64;
    match (token, operands) {
        (Token::Add | Token::Sub | Token::Mul, _) => {
            let (left, right) = view.sides();
            let starts_with_digit = brackets::leading(right).is_some_and(|first| first.token().is_number());
            let gap = if token != Token::Mul || starts_with_digit || right.token() == Token::Div { SIGN } else { 2.0 };
            all + gap
                + bracketed(brackets::before(token, left.token()))
                + bracketed(brackets::after(token, right, false))
        }
        (Token::Div, _) => widest + 3.0,
        (Token::Neg | Token::Bang, _) => all + 8.0 + bracketed(brackets::before(Token::Mul, view.last().token())),
        (Token::Pow, [base, exponent]) => base + bracketed(view.sides().0.grasp() > 0) + SCRIPT * exponent,
        (Token::Call(Func::Sqrt | Func::Cbrt | Func::Root, _), _) => all + 12.0,
        (Token::Call(Func::Exp, _), _) => DIGIT + SCRIPT * all,
        (Token::Call(Func::Factorial, _), _) => all + DIGIT + bracketed(view.last().grasp() > 0),
        (Token::Call(Func::Binomial, _), _) => widest + BRACKETS,
        (Token::Call(Func::Sum | Func::Product, _), [term, index, first, last]) => {
            term + 2.0 * BRACKETS + SCRIPT * (index + SIGN + first).max(*last)
        }
        (Token::Call(Func::If, _), [condition, then, otherwise]) => {
            let is_ladder = view.last().function() == Some(Func::If);
            (then + condition.max(45.0) + 40.0)
                .max(otherwise + if is_ladder { 0.0 } else { condition.max(45.0) + 40.0 })
        }
        (Token::Apply(..), _) => match (Mark::of(view), operands) {
            (Some(Mark::Subscript), [name, index]) => name + SCRIPT * index,
            (Some(Mark::Derivative | Mark::Integral), _) => all + SIGN + BRACKETS,
            (Some(_), _) => all + SIGN,
            (None, _) => call(),
        },
        (_, []) => of_word(&view.spelling()),
        _ => call(),
    }
}

/// Of each subexpression, by the index of its head.
pub(super) fn of_all(whole: View<'_>) -> impl Fn(View<'_>) -> f64 {
    let first = whole.left_bound();
    let mut widths = Vec::new();
    for view in whole.span().map(|at| whole.expr().at(at)) {
        widths.push(of_head(view, &Vec::from_iter(view.operands().map(|operand| widths[operand.index() - first]))));
    }
    move |view| widths[view.index() - first]
}

fn of_word(word: &str) -> f64 {
    let letter = |c: char| match c {
        '0'..='9' => DIGIT,
        'm' | 'w' | 'A'..='Z' => 10.0,
        'a'..='z' | '.' | '_' | '\'' => 6.0,
        _ => 12.0,
    };
    if is_letter_name(word) { 8.0 } else { word.chars().map(letter).sum() }
}
