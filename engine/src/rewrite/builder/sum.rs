//! Sums: flatten, sort, and collect like terms.

use super::Builder;
use crate::error::Result;
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Ratio};
use crate::rewrite::rule::Rule;

/// A number is multiplied into a sum of up to this many tokens, if like terms then meet.
const DISTRIBUTED: u32 = 64;

/// With named parts, a sum of more terms keeps them as they came. That is as good for finding like terms, and far quicker.
const MOST_ORDERED: usize = 1000;

#[derive(Debug, Default)]
pub(super) struct Buffers {
    /// The operands that are not numbers.
    given: Vec<Item>,
    /// The sums that are yet to be opened, with their coefficients.
    pending: Vec<Item>,
    terms: Vec<Item>,
}

/// The constant term, and how many numbers were added to get it.
#[derive(Clone)]
struct Constant(Number, usize);

impl Builder {
    /// Replaces the top `count` operands by their sum.
    pub fn add(&mut self, count: usize) -> Result<()> {
        let first = self.depth() - count;
        let mut numbers = Constant(Number::ZERO, 0);
        self.sums.given.clear();
        for operand in first..self.depth() {
            let part = self.intern_body(operand);
            let coefficient = &self.operands[operand].coefficient;
            if part != Id::ONE {
                self.sums.given.push(Item { part, number: Ratio::new(coefficient, &mut self.parts.tables) });
            } else if coefficient.is_zero() {
                self.fired.add(Rule::ZeroTerm);
            } else {
                numbers = Constant(numbers.0.add(coefficient, &self.budget)?, numbers.1 + 1);
            }
        }
        self.factors.truncate(self.operands.get(first).map_or(self.factors.len(), |operand| operand.start as usize));
        self.operands.truncate(first);
        let constant = match self.collect_terms(numbers.clone(), true)? {
            Some(constant) => constant,
            None => self.collect_terms(numbers, false)?.unwrap_or_default(),
        };
        match self.sums.terms[..] {
            [] => self.number(constant),
            [term] if constant.is_zero() => self.push_term(term.number.value(&self.parts.tables), term.part),
            _ => {
                if !constant.is_zero() {
                    self.sums.terms.push(Item { part: Id::ONE, number: Ratio::new(&constant, &mut self.parts.tables) });
                }
                let sum = self.parts.sum(&self.sums.terms);
                self.factor(sum, Ratio::ONE);
            }
        }
        self.charge(count + 4 * self.sums.terms.len())
    }

    /// A sum with a power such as `x^y` taken out, if each of its terms has it. Any other part stays as it is.
    pub fn take_out_common_power(&mut self, id: Id) -> Result<Id> {
        let parts = &self.parts;
        let terms = parts.terms(id);
        let is_common = |factor: &&Item| {
            parts[factor.part].head == Head::Power && terms.iter().all(|term| parts.factors(term.part).contains(factor))
        };
        let count = terms.len();
        let Some(&common) = parts.factors(terms[0].part).iter().find(is_common).filter(|_| count > 1) else {
            return Ok(id);
        };
        for at in 0..count {
            let term = self.parts.terms(id)[at];
            let position = self.parts.factors(term.part).iter().take_while(|&&factor| factor != common).count();
            self.push_term_with(term.number.value(&self.parts.tables), term.part, position, Ratio::ZERO);
        }
        self.add(count)?;
        self.term(Number::ONE, &[common]);
        self.multiply(2)?;
        self.pop_part()
    }

    /// Fills `terms` in reading order, and gives the constant term, unless a number was multiplied out in vain.
    #[inline(always)]
    fn collect_terms(&mut self, mut constant: Constant, distribute: bool) -> Result<Option<Number>> {
        let mut distributed = false;
        let mut merged = false;
        self.sums.terms.clear();
        self.sums.pending.clear();
        for at in 0..self.sums.given.len() {
            self.take_term(self.sums.given[at], distribute);
        }
        loop {
            while let Some(sum) = self.sums.pending.pop() {
                distributed |= !sum.number.is_unit();
                self.open_sum(sum, &mut constant, distribute)?;
            }
            merged |= self.merge_terms()?;
            if self.sums.pending.is_empty() {
                break;
            }
        }
        let Constant(constant, count) = constant;
        self.fired.add_if(count > 1, if constant.is_integer() { Rule::FoldNumbers } else { Rule::AddFractions });
        self.fired.add_if(merged, Rule::LikeTerms);
        let is_useful = merged || count > 1;
        self.fired.add_if(distributed && is_useful, Rule::Distribute);
        Ok((!distributed || is_useful).then_some(constant))
    }

    #[inline(always)]
    fn take_term(&mut self, term: Item, distribute: bool) {
        let part = &self.parts[term.part];
        let opens = part.head == Head::Sum && (term.number.is_unit() || (distribute && part.size <= DISTRIBUTED));
        if opens { &mut self.sums.pending } else { &mut self.sums.terms }.push(term);
    }

    fn open_sum(&mut self, sum: Item, constant: &mut Constant, distribute: bool) -> Result<()> {
        self.fired.add_if(sum.number == Ratio::MINUS_ONE, Rule::Signs);
        let outer = sum.number.value(&self.parts.tables);
        for at in 0..self.parts.items(sum.part).len() {
            let term = self.parts.items(sum.part)[at];
            let coefficient = term.number.value(&self.parts.tables).mul(&outer, &self.budget)?;
            if term.part == Id::ONE {
                *constant = Constant(constant.0.add(&coefficient, &self.budget)?, constant.1 + 1);
            } else {
                let number = Ratio::new(&coefficient, &mut self.parts.tables);
                self.take_term(Item { number, ..term }, distribute);
            }
        }
        Ok(())
    }

    /// Sorts the terms and adds up equal ones. A sum that is left with a unit coefficient goes back to `pending`.
    #[inline(always)]
    fn merge_terms(&mut self) -> Result<bool> {
        let terms = &mut self.sums.terms;
        let has_like_terms = if self.shares && terms.len() > MOST_ORDERED {
            terms.sort_unstable_by_key(|term| term.part);
            terms.windows(2).any(|pair| pair[0].part == pair[1].part)
        } else {
            self.parts.sort_terms(terms)
        };
        if has_like_terms { self.add_like_terms().map(|()| true) } else { Ok(false) }
    }

    fn add_like_terms(&mut self) -> Result<()> {
        let Buffers { terms, pending, .. } = &mut self.sums;
        let mut kept = 0;
        let mut at = 0;
        while let Some(&Item { part, .. }) = terms.get(at) {
            let mut total = Number::ZERO;
            while let Some(like) = terms.get(at).filter(|term| term.part == part) {
                total = total.add(&like.number.value(&self.parts.tables), &self.budget)?;
                at += 1;
            }
            let term = Item { part, number: Ratio::new(&total, &mut self.parts.tables) };
            if term.number.is_unit() && self.parts[part].head == Head::Sum {
                pending.push(term);
            } else if !total.is_zero() {
                terms[kept] = term;
                kept += 1;
            }
        }
        terms.truncate(kept);
        Ok(())
    }
}
