//! Sums: flatten, sort, and collect like terms.

use std::ops::Range;

use super::order::{self, Rebuild};
use super::{Builder, Operand};
use crate::error::Result;
use crate::expr::Token;
use crate::number::Number;
use crate::rewrite::rule::Rule;

/// A number is multiplied into a sum of up to this many tokens, if like terms then meet.
const DISTRIBUTED: usize = 64;

/// A coefficient times a run of factors in the array.
#[derive(Clone, Debug)]
pub(super) struct Term {
    key: (i64, u64),
    start: u32,
    end: u32,
    factors: u32,
    coefficient: Number,
}

impl Term {
    #[inline]
    fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Builder {
    /// Replaces the top `count` operands by their sum.
    pub fn add(&mut self, count: usize) -> Result<()> {
        let first = self.depth() - count;
        let start = self.operands.get(first).map_or(self.code.len(), |operand| operand.start as usize);
        let (mut constant, distributed) = self.collect_terms(first, true)?;
        if distributed {
            self.terms.clear();
            constant = self.collect_terms(first, false)?.0;
        }
        self.operands.truncate(first);
        let coefficient = self.write_terms(start, constant)?;
        self.operands.push(Operand { coefficient, start: start as u32, inverted: false });
        Ok(())
    }

    /// Fills `terms` in reading order. Gives the constant term, and whether a number was multiplied out in vain.
    fn collect_terms(&mut self, first: usize, distribute: bool) -> Result<(Number, bool)> {
        let (mut constant, mut constants, mut distributed, mut merged) = (Number::ZERO, 0, false, false);
        for operand in first..self.depth() {
            let coefficient = &self.operands[operand].coefficient;
            match self.body(operand).next_back() {
                Some(head) => self.addends.push((head as u32, coefficient.clone())),
                None if coefficient.is_zero() => self.fired.add(Rule::ZeroTerm),
                None => (constant, constants) = (constant.add(coefficient, &self.budget)?, constants + 1),
            }
        }
        loop {
            while let Some((head, mut coefficient)) = self.addends.pop() {
                let (mut span, mut factors) = (self.code.span(head as usize), 1);
                if let Token::Product(count) = self.code.token(head as usize) {
                    (span.end, factors) = (span.end - 1, count);
                }
                if let Some(number) = self.number_at(span.end - 1) {
                    (span.end, factors, coefficient) =
                        (span.end - 1, factors - 1, coefficient.mul(&number, &self.budget)?);
                }
                if factors == 0 {
                    (constant, constants) = (constant.add(&coefficient, &self.budget)?, constants + 1);
                } else if self.is_sum(factors, span.end)
                    && (coefficient.is_unit() || distribute && span.len() <= DISTRIBUTED)
                {
                    distributed |= !coefficient.is_unit();
                    self.fired.add_if(coefficient == Number::MINUS_ONE, Rule::Signs);
                    self.addends
                        .extend(self.code.operands(span.end - 1).map(|term| (term as u32, coefficient.clone())));
                } else {
                    let key = order::term_key(&self.code, &self.tables, span.clone());
                    self.terms.push(Term { key, start: span.start as u32, end: span.end as u32, factors, coefficient });
                }
            }
            merged |= self.merge_terms()?;
            if self.addends.is_empty() {
                break;
            }
        }
        self.fired.add_if(constants > 1, if constant.is_integer() { Rule::FoldNumbers } else { Rule::AddFractions });
        self.fired.add_if(merged, Rule::LikeTerms);
        let useful = merged || constants > 1;
        self.fired.add_if(distributed && useful, Rule::Distribute);
        Ok((constant, distributed && !useful))
    }

    #[inline]
    fn is_sum(&self, factors: u32, end: usize) -> bool {
        factors == 1 && matches!(self.code.token(end - 1), Token::Sum(_))
    }

    /// Sorts the terms and adds up equal ones. A sum that is left with a unit coefficient goes back to `addends`.
    fn merge_terms(&mut self) -> Result<bool> {
        let (code, tables, count) = (&self.code, &self.tables, self.terms.len());
        self.terms
            .sort_unstable_by(|a, b| a.key.cmp(&b.key).then_with(|| order::compare(code, tables, a.span(), b.span())));
        let mut outcome = Ok(());
        self.terms.dedup_by(|next, kept| {
            let like = next.key == kept.key && code.tokens()[next.span()] == code.tokens()[kept.span()];
            if like && outcome.is_ok() {
                outcome = kept.coefficient.add(&next.coefficient, &self.budget).map(|sum| kept.coefficient = sum);
            }
            like
        });
        let merged = self.terms.len() < count;
        if merged {
            self.terms.retain(|term| {
                let opens = term.factors == 1
                    && term.coefficient.is_unit()
                    && matches!(code.token(term.span().end - 1), Token::Sum(_));
                self.addends.extend(opens.then(|| (term.end - 1, term.coefficient.clone())));
                !opens && !term.coefficient.is_zero()
            });
        }
        outcome.map(|()| merged)
    }

    /// Writes the terms as the body from `start`, and gives its coefficient.
    fn write_terms(&mut self, start: usize, constant: Number) -> Result<Number> {
        let (mut terms, mut rebuild) = (std::mem::take(&mut self.terms), Rebuild::new(start, &self.code));
        let count = terms.len() + usize::from(!constant.is_zero());
        let coefficient = match &terms[..] {
            [] => constant,
            [term] if count == 1 => {
                let left = rebuild.place(&mut self.code, term.span());
                self.close_product(term.factors as usize, left);
                term.coefficient.clone()
            }
            _ => {
                order::arrange(&mut terms, |term| term.span().len());
                for term in &terms {
                    let left = rebuild.place(&mut self.code, term.span());
                    if !term.coefficient.is_one() {
                        self.code.leaf(self.tables.token_for(&term.coefficient));
                    }
                    self.close_product(term.factors as usize + usize::from(!term.coefficient.is_one()), left);
                }
                if !constant.is_zero() {
                    self.code.leaf(self.tables.token_for(&constant));
                }
                self.code.close(Token::Sum(count as u32), rebuild.left());
                Number::ONE
            }
        };
        terms.clear();
        self.terms = terms;
        rebuild.finish(self, count).map(|()| coefficient)
    }
}
