//! What the form of an expression proves about its sign. It is all that the builder can afford, and the first thing
//! that `decide` tries.

use super::Builder;
use crate::expr::{Func, Signs};
use crate::rewrite::parts::{Head, Id, Item, Ratio};

impl Builder {
    /// Of a part, wherever it is defined. Each part is examined once.
    pub fn signs(&mut self, id: Id) -> Signs {
        self.walk.run(&self.parts, &[id], |id| self.parts[id].signs.is_some());
        for at in 0..self.walk.order.len() {
            let id = self.walk.order[at];
            let signs = self.signs_from_operands(id);
            self.parts.set_signs(id, signs);
        }
        self.known_signs(id)
    }

    pub(super) fn is_real(&mut self, id: Id) -> bool {
        self.signs(id).is(Signs::REAL)
    }

    /// Of the top operand without its coefficient.
    pub(super) fn signs_of_body(&mut self) -> Signs {
        let body = self.intern_body(self.depth() - 1);
        self.signs(body)
    }

    fn known_signs(&self, id: Id) -> Signs {
        match self.parts[id].head {
            Head::Symbol(name) => self.assumptions.signs_of(self.parts.tables.name(name)),
            Head::Pi => Signs::POSITIVE,
            _ => self.parts[id].signs.unwrap_or(Signs::ANY),
        }
    }

    fn signs_from_operands(&self, id: Id) -> Signs {
        let parts = &self.parts;
        let operand = |position| self.known_signs(parts.operand(id, position));
        let all = || parts.items(id).iter().fold(Signs::NONE, |all, item| all | self.known_signs(item.part));
        let factor = |factor: &Item| match factor.number {
            Ratio::ONE => self.known_signs(factor.part),
            exponent => self.known_signs(factor.part).raised(&exponent.value(&parts.tables)),
        };
        let term = |term: &Item| {
            parts
                .factors(term.part)
                .iter()
                .fold(Signs::of(&term.number.value(&parts.tables)), |all, item| all * factor(item))
        };
        match parts[id].head {
            Head::Sum | Head::Multiple | Head::Product => {
                parts.terms(id).iter().fold(Signs::ZERO, |all, item| all + term(item))
            }
            Head::Power => operand(0).power(operand(1)),
            Head::Held => operand(0),
            // In normal form, a root whose degree is a number is an odd one.
            Head::Call(Func::Root) if parts.number(parts.operand(id, 1)).is_some() => operand(0).of_odd_root(),
            Head::Call(Func::If) => operand(1) | operand(2),
            Head::Call(Func::Max) if operand(0).is(Signs::POSITIVE) || operand(1).is(Signs::POSITIVE) => {
                Signs::POSITIVE
            }
            Head::Call(Func::Max) if operand(0).is(Signs::NOT_NEGATIVE) || operand(1).is(Signs::NOT_NEGATIVE) => {
                Signs::NOT_NEGATIVE
            }
            Head::Call(Func::Gamma) if operand(0) == Signs::POSITIVE => Signs::POSITIVE,
            Head::Call(function) => function.signs(all()),
            Head::Apply(_) if all().is(Signs::REAL) => Signs::REAL,
            _ => Signs::ANY,
        }
    }
}
