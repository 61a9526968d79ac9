//! The common case of a product: a short one of plain bases to small exponents, where like powers are the only rule.

use std::cmp::Ordering;

use super::Builder;
use super::order::{self, HEAVY};
use crate::error::Result;
use crate::expr::{Func, Token};
use crate::number::Number;
use crate::rewrite::rule::Rule;

#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    key: u64,
    base: u32,
    numerator: i32,
    denominator: u16,
}

/// Whether no power of this can come apart.
#[inline(always)]
pub(super) fn is_plain_base(base: Token) -> bool {
    match base {
        Token::Call(function, _) => !matches!(function, Func::Exp | Func::Abs | Func::Cbrt),
        _ => matches!(base, Token::Symbol(_) | Token::Sum(_)),
    }
}

impl Builder {
    /// Writes the product of the bodies from the operand `first` on, unless that needs the general method.
    #[inline]
    pub(super) fn multiply_plainly(&mut self, first: usize, start: usize) -> Result<bool> {
        let written = self.code.len();
        if written - start > HEAVY || self.list_plain_factors(first).is_none() {
            return Ok(false);
        }
        let mut count = 0;
        for factor in self.plain.iter().filter(|factor| factor.numerator != 0) {
            let left = self.code.len();
            self.code.repeat(self.code.span(factor.base as usize));
            if (factor.numerator, factor.denominator) != (1, 1) {
                self.code.leaf(Token::Small(factor.denominator, factor.numerator));
                self.code.close(Token::Pow, left);
            }
            count += 1;
        }
        self.close_product(count, written);
        self.code.remove(start..written);
        self.budget.spend(8 * (written - start) as u64).map(|()| true)
    }

    /// Fills `plain` in storage order, by insertion.
    #[inline(always)]
    fn list_plain_factors(&mut self, first: usize) -> Option<()> {
        let (code, tables, mut end) = (&self.code, &self.tables, self.code.len());
        self.plain.clear();
        for operand in self.operands[first..].iter().rev() {
            while end > operand.start as usize {
                let head = end - 1 - usize::from(matches!(code.token(end - 1), Token::Product(_)));
                let (base, denominator, numerator) = match code.token(head) {
                    Token::Pow => match code.token(head - 1) {
                        Token::Small(denominator, numerator) => (head - 2, denominator, numerator),
                        _ => return None,
                    },
                    _ => (head, 1, 1),
                };
                is_plain_base(code.token(base)).then_some(())?;
                let numerator = if operand.inverted { numerator.checked_neg()? } else { numerator };
                let (key, span) = (order::base_key(code, tables, base), code.span(base));
                let mut at = self.plain.iter().map(|other| usize::from(other.key > key)).sum();
                let order_at = |at: usize| {
                    let other = self.plain.get(at).filter(|other| other.key == key)?;
                    Some(order::compare(code, tables, code.span(other.base as usize), span.clone()))
                };
                let order = loop {
                    match order_at(at) {
                        Some(Ordering::Greater) => at += 1,
                        order => break order,
                    }
                };
                if order == Some(Ordering::Equal) {
                    let other = &mut self.plain[at];
                    let exponent = Number::Small(numerator.into(), denominator.into());
                    let sum =
                        exponent.add(&Number::Small(other.numerator.into(), other.denominator.into()), &self.budget);
                    let Ok(Number::Small(numerator, denominator)) = sum else { return None };
                    (other.numerator, other.denominator) = (numerator.try_into().ok()?, denominator.try_into().ok()?);
                    self.fired.add(Rule::LikePowers);
                } else {
                    self.plain.insert(at, Factor { key, base: base as u32, numerator, denominator });
                }
                end = span.start;
            }
        }
        Some(())
    }
}
