//! Infix text. The walk descends along first operands, and stacks what is to follow each.

use super::{brackets, put};
use crate::expr::{Token, View};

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
            Token::Symbol(id) => push_short(expr.tables().name(id), out),
            Token::Small(_, digit @ 0..=9) => out.push(char::from(b'0' + digit as u8)),
            Token::Small(_, value) => out.push_str(itoa::Buffer::new().format(value)),
            _ => match expr.tables().number(token) {
                Some(number) => put!(out, "{number}"),
                None => out.push_str(&view.spelling()),
            },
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
                        _ => out.push('^'),
                    }
                    break (operator.last(), brackets::after(operator.token(), operator.last(), grouped));
                }
            }
        };
    }
}

/// Most names have one letter, for which a call of `memcpy` costs more than the rest of the token.
#[inline]
fn push_short(text: &str, out: &mut String) {
    match *text.as_bytes() {
        [letter] => out.push(char::from(letter & 0x7f)),
        _ => out.push_str(text),
    }
}
