//! One part as a person would set it down: one quotient bar, signs in front, roots as `sqrt`.

use super::notation::Unit;
use super::{Fragment, Presenter, SHORT};
use crate::expr::token::Precedence;
use crate::expr::{Constant, Func, Tables, Token};
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Parts, Ratio};

const SQRT: Token = Token::Call(Func::Sqrt, 1);

/// Appends to the presenter's units. The operands of a part have been laid out before it.
pub(super) struct Layout<'a, U> {
    pub parts: &'a Parts,
    /// The tables of the parts, which large numbers may be added to.
    pub tables: &'a mut Tables,
    pub presenter: &'a mut Presenter<U>,
}

/// One side of a quotient bar, as it is being written.
struct Side {
    count: usize,
    /// Whether the first factor is yet to get the term's sign.
    is_negative: bool,
}

impl<U: Unit> Layout<'_, U> {
    #[inline(always)]
    fn mark(&mut self, text: &'static [u8]) {
        U::mark(&mut self.presenter.units, text);
    }

    #[inline(always)]
    fn close(&mut self, token: Token) {
        U::close(&mut self.presenter.units, token);
    }

    pub fn part(&mut self, id: Id) {
        let parts = self.parts;
        let items = parts.items(id);
        let call = match parts[id].head {
            Head::Sum => return self.sum(items),
            Head::Multiple | Head::Product => return self.term(parts.terms(id)[0], true),
            Head::Call(Func::Exp) if items[0].part == Id::ONE => return self.constant(Constant::E),
            Head::Power => {
                self.operand_within(items[0].part, Precedence::Atom);
                self.mark(b"^");
                self.operand_within(items[1].part, Precedence::Power);
                return self.close(Token::Pow);
            }
            Head::Call(function) if function.is_comparison() => {
                self.operand_within(items[0].part, Precedence::Sum);
                [" ", function.name(), " "].into_iter().for_each(|text| self.mark(text.as_bytes()));
                self.operand_within(items[1].part, Precedence::Sum);
                U::close_infix(&mut self.presenter.units, Token::Call(function, 2));
                return;
            }
            Head::Call(function) => Token::Call(function, items.len() as u8),
            Head::Apply(name) => Token::Apply(items.len() as u16, name),
            Head::Pair => Token::Pair,
            Head::Held => return self.operand(items[0].part),
            Head::Symbol(_) | Head::Bound(_) | Head::Pi => return self.operand(id),
        };
        U::open(&mut self.presenter.units, call, self.tables);
        for (position, argument) in items.iter().enumerate() {
            if position > 0 {
                self.mark(b", ");
            }
            self.operand(argument.part);
        }
        self.close(call);
    }

    /// A leaf, a copy of a short part, or a hole for a long one.
    #[inline(always)]
    pub fn operand(&mut self, id: Id) {
        match self.parts[id].head {
            Head::Symbol(name) => U::leaf(&mut self.presenter.units, Token::Symbol(name), self.tables),
            Head::Bound(name) => U::leaf(&mut self.presenter.units, Token::Bound(name), self.tables),
            Head::Pi => self.constant(Constant::Pi),
            _ => {
                let presenter = &mut *self.presenter;
                let Fragment { start, end, first_hole, end_hole } = presenter.fragments[id.index()];
                if end - start <= SHORT && first_hole == end_hole {
                    presenter.units.extend_from_within(start as usize..end as usize);
                } else {
                    presenter.holes.push((presenter.units.len() as u32, id));
                }
            }
        }
    }

    /// In brackets, if it holds together less tightly than `least`.
    #[inline(always)]
    fn operand_within(&mut self, id: Id, least: Precedence) {
        if self.precedence(id) >= least {
            return self.operand(id);
        }
        self.mark(b"(");
        self.operand(id);
        self.mark(b")");
    }

    /// A sign in front counts as a product does.
    #[inline(always)]
    fn precedence(&self, id: Id) -> Precedence {
        let tables = &*self.tables;
        match self.parts[id].head {
            Head::Sum | Head::Power | Head::Multiple | Head::Product if self.presenter.is_named(id) => Precedence::Atom,
            Head::Held if !self.presenter.is_named(id) => Precedence::Comparison,
            Head::Call(function) if function.is_comparison() && !self.presenter.is_named(id) => Precedence::Comparison,
            Head::Sum => Precedence::Sum,
            Head::Power => Precedence::Power,
            Head::Multiple => match self.parts.items(id)[0] {
                Item { part: Id::ONE, number } if number.value(tables).is_integer() && !number.is_negative(tables) => {
                    Precedence::Atom
                }
                _ => Precedence::Product,
            },
            Head::Product => match *self.parts.items(id) {
                [] | [Item { number: Ratio::HALF, .. }] => Precedence::Atom,
                [factor] if !factor.number.is_negative(tables) => Precedence::Power,
                _ => Precedence::Product,
            },
            _ => Precedence::Atom,
        }
    }

    /// Spelled as a call if a variable of the result has its name.
    fn constant(&mut self, constant: Constant) {
        if !self.presenter.shadowed[constant as usize] {
            return U::leaf(&mut self.presenter.units, Token::Constant(constant), self.tables);
        }
        let (function, argument) = constant.as_call();
        U::open(&mut self.presenter.units, Token::Call(function, 1), self.tables);
        self.term(Item { part: Id::ONE, number: Ratio::whole(argument as i32) }, true);
        self.close(Token::Call(function, 1));
    }

    /// The constant comes last, except in a number such as `1 + sqrt(2)`. Of two terms, a positive one leads.
    fn sum(&mut self, terms: &[Item]) {
        let parts = self.parts;
        let is_root_of_number = |factor: &Item| matches!(parts.terms(factor.part), [Item { part: Id::ONE, .. }]);
        let is_number = terms.iter().all(|term| parts.factors(term.part).iter().all(is_root_of_number));
        let last = terms.len() - 1;
        let leads_last = match terms {
            _ if is_number => terms[last].part == Id::ONE,
            [first, second] => first.number.is_negative(self.tables) && !second.number.is_negative(self.tables),
            _ => false,
        };
        let (first, rest) = if leads_last { (terms[last], &terms[..last]) } else { (terms[0], &terms[1..]) };
        self.term(first, true);
        for &term in rest {
            let is_negative = term.number.is_negative(self.tables);
            if is_negative {
                self.mark(b" - ")
            } else {
                self.mark(b" + ")
            }
            self.term(term, false);
            self.close(if is_negative { Token::Sub } else { Token::Add });
        }
    }

    fn term(&mut self, term: Item, signed: bool) {
        let factors = self.parts.factors(term.part);
        let (has_above, has_below) = match term.number.denominator {
            0 => {
                let (above, below) = term.number.value(self.tables).split();
                (!above.is_unit(), !below.is_one())
            }
            denominator => (term.number.numerator.abs() != 1, denominator != 1),
        };
        let mut side = Side { count: 0, is_negative: signed && term.number.is_negative(self.tables) };
        if side.is_negative {
            self.mark(b"-");
        }
        if has_above {
            self.numerator(term.number);
            self.join(&mut side);
        }
        let mut divisors = usize::from(has_below);
        for &factor in factors {
            if factor.number.is_negative(self.tables) {
                divisors += 1;
            } else {
                self.factor(factor, &mut side);
            }
        }
        if side.count == 0 {
            U::small(&mut self.presenter.units, 1);
            self.join(&mut side);
        }
        if divisors == 0 {
            return;
        }
        if divisors > 1 {
            self.mark(b"/(")
        } else {
            self.mark(b"/")
        }
        side.count = 0;
        if has_below {
            self.denominator(term.number);
            self.join(&mut side);
        }
        for &factor in factors {
            if factor.number.is_negative(self.tables) {
                self.factor(factor, &mut side);
            }
        }
        if divisors > 1 {
            self.mark(b")");
        }
        self.close(Token::Div);
    }

    /// Joins the factor just written to those before it, or gives it the sign.
    #[inline(always)]
    fn join(&mut self, side: &mut Side) {
        if side.count > 0 {
            self.close(Token::Mul);
        } else if std::mem::take(&mut side.is_negative) {
            self.close(Token::Neg);
        }
        side.count += 1;
    }

    /// With the sign of its exponent dropped.
    #[inline(always)]
    fn factor(&mut self, factor: Item, side: &mut Side) {
        if side.count > 0 {
            self.mark(b"*");
        }
        match (factor.number.numerator.abs(), factor.number.denominator) {
            (1, 1) => self.operand_within(factor.part, Precedence::Power),
            (1, 2) if factor.part == Id::MINUS_ONE => self.constant(Constant::I),
            (1, 2) => {
                U::open(&mut self.presenter.units, SQRT, self.tables);
                self.operand(factor.part);
                self.close(SQRT);
            }
            (_, denominator) => {
                self.operand_within(factor.part, Precedence::Atom);
                if denominator == 1 || (denominator == 0 && factor.number.value(self.tables).is_integer()) {
                    self.mark(b"^");
                    self.numerator(factor.number);
                } else {
                    self.mark(b"^(");
                    self.numerator(factor.number);
                    self.mark(b"/");
                    self.denominator(factor.number);
                    self.mark(b")");
                    self.close(Token::Div);
                }
                self.close(Token::Pow);
            }
        }
        self.join(side);
    }

    /// Without its sign.
    #[inline(always)]
    fn numerator(&mut self, number: Ratio) {
        if number.is_small() {
            return U::small(&mut self.presenter.units, number.numerator.unsigned_abs());
        }
        self.large(number.value(self.tables).split().0.abs());
    }

    #[inline(always)]
    fn denominator(&mut self, number: Ratio) {
        if number.is_small() {
            return U::small(&mut self.presenter.units, number.denominator);
        }
        self.large(number.value(self.tables).split().1);
    }

    #[cold]
    fn large(&mut self, natural: Number) {
        U::large(&mut self.presenter.units, &natural, self.tables);
    }
}
