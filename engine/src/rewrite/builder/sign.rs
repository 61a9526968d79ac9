//! What the form of an expression proves about its sign. It is all that the builder can afford, and the first thing
//! that `decide` tries.

use super::Builder;
use crate::expr::{Func, Postfix, Signs, Token};

/// Longer subexpressions are not examined, or nested calls would take quadratic time.
const EXAMINED: usize = 1024;

impl Builder {
    /// Of the subexpression headed at `head`, wherever it is defined.
    pub fn signs(&mut self, head: usize) -> Signs {
        let code = std::mem::take(&mut self.code);
        let signs = self.signs_in(&code, head);
        self.code = code;
        signs
    }

    /// The same in another array over the same tables.
    pub fn signs_in(&mut self, code: &Postfix, head: usize) -> Signs {
        let span = code.span(head);
        if span.len() > EXAMINED {
            return if code.token(head) == Token::Call(Func::Abs, 1) { Signs::NOT_NEGATIVE } else { Signs::ANY };
        }
        self.signs.clear();
        for at in span {
            let below = self.signs.len() - code.token(at).arity();
            let signs = self.signs_from(code, at, &self.signs[below..]);
            self.signs.truncate(below);
            self.signs.push(signs);
        }
        self.signs[0]
    }

    pub(super) fn is_real(&mut self, head: usize) -> bool {
        self.signs(head).is(Signs::REAL)
    }

    fn signs_from(&self, code: &Postfix, at: usize, operands: &[Signs]) -> Signs {
        let all = || operands.iter().fold(Signs::NONE, |all, &signs| all | signs);
        match code.token(at) {
            Token::Symbol(id) => self.assumptions.signs_of(self.tables.name(id)),
            Token::Constant(_) => Signs::POSITIVE,
            Token::Sum(_) => operands.iter().fold(Signs::ZERO, |sum, &term| sum + term),
            Token::Product(_) => operands.iter().fold(Signs::POSITIVE, |product, &factor| product * factor),
            Token::Pow => match self.tables.number(code.token(at - 1)) {
                Some(exponent) => operands[0].raised(&exponent),
                None => operands[0].power(operands[1]),
            },
            // In normal form, a root whose degree is a number is an odd one.
            Token::Call(Func::Root, _) if code.token(at - 1).is_number() => Func::Cbrt.signs(operands[0]),
            Token::Call(function, _) => function.signs(all()),
            Token::Apply(..) if all().is(Signs::REAL) => Signs::REAL,
            token => self.tables.number(token).map_or(Signs::ANY, |number| Signs::of(&number)),
        }
    }
}
