//! The two things that a normal form is written as: postfix tokens, and text. One layout drives both.

use crate::expr::{Constant, Func, Tables, Token};
use crate::number::Number;

/// A token or a byte. The layout tells of each operator twice: where text has it, and where postfix has it.
pub(crate) trait Unit: Copy {
    /// A variable or a constant.
    fn leaf(out: &mut Vec<Self>, token: Token, tables: &Tables);
    fn small(out: &mut Vec<Self>, natural: u32);
    fn large(out: &mut Vec<Self>, natural: &Number, tables: &mut Tables);
    /// A sign, a binary operator, a bracket or a comma, where text has it.
    fn mark(out: &mut Vec<Self>, text: &'static [u8]);
    /// The name and the opening bracket of a call.
    fn open(out: &mut Vec<Self>, call: Token, tables: &Tables);
    /// Any operator or call, after its operands.
    fn close(out: &mut Vec<Self>, token: Token);
    /// A comparison, which text has no bracket for.
    fn close_infix(_: &mut Vec<Self>, _: Token) {}
}

impl Unit for Token {
    #[inline(always)]
    fn leaf(out: &mut Vec<Self>, token: Token, _: &Tables) {
        out.push(token);
    }

    #[inline(always)]
    fn small(out: &mut Vec<Self>, natural: u32) {
        out.push(Token::int(natural as i32));
    }

    fn large(out: &mut Vec<Self>, natural: &Number, tables: &mut Tables) {
        out.push(tables.token_for(natural));
    }

    #[inline(always)]
    fn mark(_: &mut Vec<Self>, _: &'static [u8]) {}

    #[inline(always)]
    fn open(_: &mut Vec<Self>, _: Token, _: &Tables) {}

    #[inline(always)]
    fn close(out: &mut Vec<Self>, token: Token) {
        out.push(token);
    }

    fn close_infix(out: &mut Vec<Self>, token: Token) {
        out.push(token);
    }
}

impl Unit for u8 {
    #[inline(always)]
    fn leaf(out: &mut Vec<Self>, token: Token, tables: &Tables) {
        match token {
            // Most names are one letter, for which a call of `memcpy` costs more than all the rest.
            Token::Symbol(name) if tables.name_prefix(name) << 8 == 0 => {
                out.push((tables.name_prefix(name) >> 56) as u8)
            }
            Token::Symbol(name) | Token::Bound(name) => out.extend_from_slice(tables.name(name).as_bytes()),
            Token::Constant(Constant::Pi) => out.extend_from_slice(b"pi"),
            Token::Constant(constant) => out.extend_from_slice(constant.name().as_bytes()),
            _ => unreachable!("a number is no leaf here"),
        }
    }

    #[inline(always)]
    fn small(out: &mut Vec<Self>, natural: u32) {
        let digit = |value: u32| b'0' + (value % 10) as u8;
        match natural {
            ..10 => out.push(digit(natural)),
            10..100 => out.extend_from_slice(&[digit(natural / 10), digit(natural)]),
            _ => out.extend_from_slice(itoa::Buffer::new().format(natural).as_bytes()),
        }
    }

    fn large(out: &mut Vec<Self>, natural: &Number, _: &mut Tables) {
        match *natural {
            Number::Small(word, _) => out.extend_from_slice(itoa::Buffer::new().format(word).as_bytes()),
            _ => out.extend_from_slice(natural.to_string().as_bytes()),
        }
    }

    #[inline(always)]
    fn mark(out: &mut Vec<Self>, text: &'static [u8]) {
        out.extend_from_slice(text);
    }

    #[inline(always)]
    fn open(out: &mut Vec<Self>, call: Token, tables: &Tables) {
        match call {
            Token::Call(Func::Sqrt, _) => return out.extend_from_slice(b"sqrt("),
            Token::Call(function, _) => out.extend_from_slice(function.name().as_bytes()),
            Token::Apply(_, name) => out.extend_from_slice(tables.name(name).as_bytes()),
            _ => return out.push(b'<'),
        }
        out.push(b'(');
    }

    #[inline(always)]
    fn close(out: &mut Vec<Self>, token: Token) {
        match token {
            Token::Call(..) | Token::Apply(..) => out.push(b')'),
            Token::Pair => out.push(b'>'),
            _ => {}
        }
    }
}
