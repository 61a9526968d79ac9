//! Products: flatten, sort, and collect like powers.

use std::cmp::Ordering;

use super::order::{self, Class, Rebuild};
use super::{Builder, Operand};
use crate::error::Result;
use crate::expr::{Func, Postfix, Signs, Tables, Token};
use crate::number::Number;
use crate::rewrite::rule::Rule;

/// A base in the array, to the power `exponent`, times the expression at `symbolic` if there is one.
#[derive(Clone, Debug)]
pub(super) struct Factor {
    key: u64,
    /// `None` is the base of `exp`.
    base: Option<u32>,
    symbolic: Option<u32>,
    exponent: Number,
}

impl Factor {
    pub fn power(key: u64, base: usize, exponent: Number) -> Self {
        Self { key, base: Some(base as u32), symbolic: None, exponent }
    }

    #[inline]
    fn compare(&self, other: &Self, code: &Postfix, tables: &Tables) -> Ordering {
        self.key.cmp(&other.key).then_with(|| match (self.base, other.base) {
            (Some(a), Some(b)) => order::compare(code, tables, code.span(a as usize), code.span(b as usize)),
            _ => Ordering::Equal,
        })
    }

    #[inline]
    fn len(&self, code: &Postfix) -> usize {
        let length = |part: Option<u32>| part.map_or(0, |head| code.span(head as usize).len());
        length(self.base) + length(self.symbolic)
    }
}

impl Builder {
    /// Replaces the top `count` operands by their product.
    pub fn multiply(&mut self, count: usize) -> Result<()> {
        let first = self.depth() - count;
        let start = self.operands.get(first).map_or(self.code.len(), |operand| operand.start as usize);
        let (mut coefficient, mut bodies, mut end) = (Number::ONE, 0, self.code.len() as u32);
        for operand in self.operands[first..].iter().rev() {
            if !operand.coefficient.is_one() {
                coefficient = coefficient.mul(&operand.coefficient, &self.budget)?;
            }
            // A divisor counts twice, since even alone it needs work.
            bodies += usize::from(operand.start < end) << usize::from(operand.inverted);
            end = operand.start;
        }
        if coefficient.is_zero() {
            self.code.truncate(start);
        } else if bodies > 1 && !self.multiply_plainly(first, start)? {
            for at in first..self.depth() {
                let exponent = if self.operands[at].inverted { Number::MINUS_ONE } else { Number::ONE };
                self.powers.extend(self.body(at).next_back().map(|head| (head as u32, exponent)));
            }
            self.operands.truncate(first);
            return self.close_powers(start, coefficient);
        }
        self.operands.truncate(first);
        self.operands.push(Operand { coefficient, start: start as u32, inverted: false });
        Ok(())
    }

    /// Notes what [`Self::multiply`] is about to do with the coefficients. Only worked steps need to know.
    pub fn name_coefficient_rules(&mut self, count: usize) {
        let (mut above, mut below, mut signs) = (Vec::new(), Vec::new(), 0);
        for at in self.depth() - count..self.depth() {
            let Operand { coefficient, inverted, .. } = &self.operands[at];
            let lone_numerator = count == 2 && !inverted && self.operands[self.depth() - 1].inverted;
            self.fired.add_if(coefficient.is_zero(), Rule::ZeroFactor);
            self.fired.add_if(coefficient.is_unit() && self.body(at).is_empty() && !lone_numerator, Rule::UnitFactor);
            signs += usize::from(coefficient.is_negative()) * (1 + usize::from(at + count > self.depth()));
            let (numerator, denominator) = coefficient.split();
            above.extend((!numerator.is_unit() && !numerator.is_zero()).then_some(numerator));
            below.extend((!denominator.is_one()).then_some(denominator));
        }
        let shares = |a: &Number| below.iter().any(|b| a.div(b, &self.budget).is_ok_and(|ratio| ratio.split().1 != *b));
        self.fired.add_if(above.iter().any(shares), Rule::ReduceFraction);
        self.fired.add_if(above.len() > 1 && below.len() < 2, Rule::FoldNumbers);
        self.fired.add_if(below.len() > 1, Rule::MultiplyFractions);
        self.fired.add_if(signs > 1, Rule::Signs);
    }

    /// Pushes `coefficient` times all of `powers` and `radicals`, in place of the array from `start`.
    pub(super) fn close_powers(&mut self, start: usize, mut coefficient: Number) -> Result<()> {
        loop {
            while let Some((head, exponent)) = self.powers.pop() {
                self.gather(head as usize, exponent, &mut coefficient)?;
            }
            self.merge_factors()?;
            if self.powers.is_empty() {
                break;
            }
        }
        if !self.radicals.is_empty() {
            self.merge_radicals(&mut coefficient)?;
            self.sort_factors();
        }
        if coefficient.is_zero() {
            self.factors.clear();
        }
        self.write_factors(start)?;
        self.operands.push(Operand { coefficient, start: start as u32, inverted: false });
        Ok(())
    }

    #[inline]
    fn push_factor(&mut self, base: usize, symbolic: Option<u32>, exponent: Number) {
        let key = order::base_key(&self.code, &self.tables, base);
        self.factors.push(Factor { key, base: Some(base as u32), symbolic, exponent });
    }

    /// Takes apart the subexpression at `head` to the power `exponent`, as far as that keeps its principal value.
    #[inline]
    fn gather(&mut self, head: usize, exponent: Number, coefficient: &mut Number) -> Result<()> {
        let whole = exponent.is_integer();
        match self.code.token(head) {
            Token::Product(_) if whole => {
                self.powers.extend(self.code.operands(head).map(|factor| (factor as u32, exponent.clone())));
            }
            Token::Pow => self.gather_power(head, exponent)?,
            Token::Call(Func::Exp, _) if whole || self.is_real(head - 1) => {
                let symbolic = Some(head as u32 - 1);
                self.factors.push(Factor { key: Class::Exponential.key(0), base: None, symbolic, exponent });
            }
            Token::Call(Func::Abs, _) if exponent.is_even() && self.is_real(head - 1) => {
                self.fired.add(Rule::KnownSign);
                self.powers.push((head as u32 - 1, exponent));
            }
            Token::Call(Func::Cbrt, _) if exponent.to_i64().is_some_and(|times| times % 3 == 0) => {
                self.fired.add(Rule::MultiplyRoots);
                self.powers.push((head as u32 - 1, exponent.mul(&Number::Small(1, 3), &self.budget)?));
            }
            token => match self.tables.number(token) {
                Some(base) => self.gather_number(base, exponent, coefficient)?,
                None => self.push_factor(head, None, exponent),
            },
        }
        Ok(())
    }

    /// `(u^a)^b` is `u^(a*b)` for a whole `b`, for `-1 < a < 1`, and for a real `a` where `u` is not negative.
    #[inline]
    fn gather_power(&mut self, head: usize, outer: Number) -> Result<()> {
        let (base, inner_head) = self.code.sides(head);
        let Some(inner) = self.number_at(inner_head) else {
            if outer.is_integer() || (self.signs(base).is(Signs::POSITIVE) && self.is_real(inner_head)) {
                self.push_factor(base, Some(inner_head as u32), outer);
            } else {
                self.push_factor(head, None, outer);
            }
            return Ok(());
        };
        let product = if outer.is_one() { inner.clone() } else { inner.mul(&outer, &self.budget)? };
        self.fired.add_if(!outer.is_unit(), Rule::PowerLaws);
        if outer.is_integer() || inner.abs() < Number::ONE || self.signs(base).is(Signs::NOT_NEGATIVE) {
            self.powers.push((base as u32, product));
        } else if inner.is_even() && self.is_real(base) {
            self.duplicate(base)?;
            self.call(Func::Abs)?;
            self.settle()?;
            self.operands.pop();
            self.powers.push((self.code.len() as u32 - 1, product));
        } else {
            self.push_factor(head, None, outer);
        }
        Ok(())
    }

    #[inline]
    fn sort_factors(&mut self) {
        let (code, tables) = (&self.code, &self.tables);
        self.factors.sort_unstable_by(|a, b| a.compare(b, code, tables));
    }

    /// Adds up the exponents of each base. A base whose exponent becomes a new number goes back to `powers`, since
    /// it may now come apart.
    #[inline]
    fn merge_factors(&mut self) -> Result<()> {
        self.sort_factors();
        let (mut kept, mut at) = (0, 0);
        while at < self.factors.len() {
            let first = &self.factors[at];
            let like = |next: &&Factor| next.compare(first, &self.code, &self.tables).is_eq();
            let end = at + 1 + self.factors[at + 1..].iter().take_while(like).count();
            let settled = end == at + 1 && (first.symbolic.is_none() || first.exponent.is_one());
            if settled || self.merge_run(at, end)? {
                self.factors.swap(kept, at);
                kept += 1;
            }
            at = end;
        }
        self.factors.truncate(kept);
        Ok(())
    }

    /// Merges factors of one base into the first of them, and says whether that is still a factor.
    fn merge_run(&mut self, first: usize, end: usize) -> Result<bool> {
        self.fired.add_if(end > first + 1, Rule::LikePowers);
        let (depth, mut number) = (self.depth(), Number::ZERO);
        for at in first..end {
            let Factor { symbolic, exponent, .. } = self.factors[at].clone();
            match symbolic {
                Some(head) => {
                    self.duplicate(head as usize)?;
                    self.scale(&exponent)?;
                }
                None => number = number.add(&exponent, &self.budget)?,
            }
        }
        let base = self.factors[first].base;
        if self.depth() > depth {
            if !number.is_zero() {
                self.number(number);
            }
            self.add(self.depth() - depth)?;
            if self.peek_number().is_none_or(|total| base.is_none() && !total.is_zero()) {
                // The exponent stays in the array as a loose slice, until the product is written over it.
                self.settle()?;
                self.operands.pop();
                let factor = &mut self.factors[first];
                (factor.symbolic, factor.exponent) = (Some(self.code.len() as u32 - 1), Number::ONE);
                return Ok(true);
            }
            number = self.pop();
        }
        self.powers.extend(base.filter(|_| !number.is_zero()).map(|base| (base, number)));
        Ok(false)
    }

    #[inline]
    fn write_factors(&mut self, start: usize) -> Result<()> {
        let (mut rebuild, code) = (Rebuild::new(start, &self.code), &mut self.code);
        order::arrange(&mut self.factors, |factor| factor.len(code));
        for factor in &self.factors {
            for part in factor.base.into_iter().chain(factor.symbolic) {
                rebuild.place(code, code.span(part as usize));
            }
            let left = code.len() - factor.len(code);
            match (factor.base, factor.symbolic) {
                (Some(_), Some(_)) => code.close(Token::Pow, left),
                (None, _) => code.close(Token::Call(Func::Exp, 1), left),
                _ if factor.exponent.is_one() => {}
                _ => {
                    code.leaf(self.tables.token_for(&factor.exponent));
                    code.close(Token::Pow, left);
                }
            }
        }
        let count = self.factors.len();
        self.factors.clear();
        self.close_product(count, rebuild.left());
        rebuild.finish(self, count)
    }
}
