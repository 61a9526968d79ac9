//! Infix text. The walk descends along first operands, and stacks what is to follow each.

use super::{brackets, put};
use crate::expr::{Token, View};
use crate::number::Number;

#[derive(Clone, Copy, Debug)]
pub(super) enum Pending {
    Char(u8),
    /// The operator at this index, then its right operand.
    Infix(u32),
    /// A comma, then the argument headed at this index.
    Argument(u32),
}

pub(super) fn write(whole: View<'_>, grouped: bool, pending: &mut Vec<Pending>, out: &mut String) {
    let (expr, mut view, mut bracketed) = (whole.expr(), whole, false);
    loop {
        if bracketed {
            out.push('(');
            pending.push(Pending::Char(b')'));
        }
        let token = view.token();
        match token {
            Token::Add | Token::Sub | Token::Mul | Token::Div | Token::Pow => {
                pending.push(Pending::Infix(view.index() as u32));
                view = view.sides().0;
                // A chain of one operator needs no brackets, so it is walked with no more dispatch.
                while matches!(
                    (token, view.token()),
                    (Token::Mul, Token::Mul) | (Token::Add | Token::Sub, Token::Add | Token::Sub)
                ) {
                    pending.push(Pending::Infix(view.index() as u32));
                    view = view.sides().0;
                }
                if view.grasp() > 0 {
                    bracketed = brackets::before(token, view.token());
                    continue;
                }
                write_leaf(view, out);
            }
            Token::Call(function, _) if function.is_comparison() => {
                pending.push(Pending::Infix(view.index() as u32));
                view = view.sides().0;
                bracketed = brackets::before(token, view.token());
                continue;
            }
            Token::Neg => {
                out.push('-');
                view = view.last();
                bracketed = brackets::after(token, view, grouped);
                continue;
            }
            Token::Bang => {
                pending.push(Pending::Char(b'!'));
                view = view.last();
                bracketed = brackets::before(token, view.token());
                continue;
            }
            Token::Call(..) | Token::Apply(..) | Token::Pair => {
                if token == Token::Pair {
                    out.push('<');
                    pending.push(Pending::Char(b'>'));
                } else {
                    out.push_str(&view.spelling());
                    out.push('(');
                    pending.push(Pending::Char(b')'));
                }
                (view, bracketed) = (view.last(), false);
                for _ in 1..token.arity() {
                    pending.push(Pending::Argument(view.index() as u32));
                    view = expr.at(view.left_bound() - 1);
                }
                continue;
            }
            _ => write_leaf(view, out),
        }
        (view, bracketed) = loop {
            match pending.pop() {
                None => return,
                Some(Pending::Char(byte)) => out.push(char::from(byte & 0x7f)),
                Some(Pending::Argument(head)) => {
                    out.push_str(", ");
                    break (expr.at(head as usize), false);
                }
                Some(Pending::Infix(head)) => {
                    let operator = expr.at(head as usize);
                    match operator.token() {
                        Token::Add => out.push_str(" + "),
                        Token::Sub => out.push_str(" - "),
                        Token::Mul => out.push('*'),
                        Token::Div => out.push('/'),
                        Token::Call(comparison, _) => out.extend([" ", comparison.name(), " "]),
                        _ => out.push('^'),
                    }
                    let right = operator.last();
                    match expr.code().tokens()[right.span()] {
                        [_] => write_leaf(right, out),
                        [_, _, Token::Pow] if right.last().grasp() == 0 => {
                            write_leaf(expr.at(right.left_bound()), out);
                            out.push('^');
                            write_leaf(right.last(), out);
                        }
                        _ => break (right, brackets::after(operator.token(), right, grouped)),
                    }
                }
            }
        };
    }
}

/// Most leaves are one character, for which a call of `memcpy` costs more than all the rest.
#[inline(always)]
fn write_leaf(view: View<'_>, out: &mut String) {
    let (letter, is_alone) = match view.token() {
        Token::Symbol(id) => {
            let prefix = view.expr().tables().name_prefix(id);
            ((prefix >> 56) as u8, prefix << 8 == 0)
        }
        Token::Small(_, value) => (b'0'.wrapping_add(value as u8), value < 10),
        _ => (0, false),
    };
    if is_alone { out.push(char::from(letter & 0x7f)) } else { write_long_leaf(view, out) }
}

fn write_long_leaf(view: View<'_>, out: &mut String) {
    match view.expr().tables().number(view.token()) {
        Some(Number::Small(value, _)) => out.push_str(itoa::Buffer::new().format(value)),
        Some(number) => put!(out, "{number}"),
        None => out.push_str(&view.spelling()),
    }
}
