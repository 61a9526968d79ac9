//! Products: sort the factors, and collect like powers.
//!
//! Mostly the exponents of equal bases are just added. Only where two roots of numbers or two exponentials meet, or a
//! power may come apart, are the factors taken to pieces and gathered again.

use super::radical::Radical;
use super::{Builder, Operand};
use crate::error::Result;
use crate::expr::{Func, Signs};
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Ratio};
use crate::rewrite::rule::Rule;

/// A base to the power `exponent`, times the part `symbolic` if there is one.
#[derive(Clone, Debug)]
struct Power {
    /// `None` is the base of `exp`.
    base: Option<Id>,
    symbolic: Option<Id>,
    exponent: Number,
}

#[derive(Debug, Default)]
pub(super) struct Buffers {
    /// Factors, each to a further power, that are yet to be taken apart.
    pub pending: Vec<(Item, Number)>,
    pub radicals: Vec<Radical>,
    powers: Vec<Power>,
}

impl Buffers {
    pub fn clear(&mut self) {
        self.pending.clear();
        self.radicals.clear();
        self.powers.clear();
    }
}

impl Builder {
    /// Replaces the top `count` operands by their product.
    pub fn multiply(&mut self, count: usize) -> Result<()> {
        let first = self.depth() - count;
        let start = self.operands.get(first).map_or(self.factors.len(), |operand| operand.start as usize);
        let mut coefficient = Number::ONE;
        let mut bodies = 0;
        let mut end = self.factors.len();
        while self.operands.len() > first
            && let Some(operand) = self.operands.pop()
        {
            if !operand.coefficient.is_one() {
                coefficient = coefficient.mul(&operand.coefficient, &self.budget)?;
            }
            bodies += usize::from((operand.start as usize) < end);
            if operand.inverted {
                for factor in &mut self.factors[operand.start as usize..end] {
                    // The reciprocal of anything but a plain factor is gathered anew.
                    if self.parts[factor.part].is_plain && factor.number.is_small() {
                        factor.number.numerator = -factor.number.numerator;
                    } else {
                        self.products.pending.push((*factor, Number::MINUS_ONE));
                        factor.number = Ratio::ZERO;
                    }
                }
            }
            end = operand.start as usize;
        }
        if coefficient.is_zero() {
            self.products.pending.clear();
            self.factors.truncate(start);
        } else if !self.products.pending.is_empty() || (bodies > 1 && !self.merge_plainly(start)) {
            let factors = self.factors.drain(start..).filter(|factor| factor.number != Ratio::ZERO);
            self.products.pending.extend(factors.map(|factor| (factor, Number::ONE)));
            return self.close_powers(coefficient);
        }
        self.operands.push(Operand { coefficient, start: start as u32, inverted: false });
        self.charge(count + self.factors.len() - start)
    }

    /// Sorts the factors from `start` on, and adds the exponents of equal plain bases. It says whether that is all there
    /// is to do. Either way the product stays the same.
    #[inline(always)]
    fn merge_plainly(&mut self, start: usize) -> bool {
        !self.parts.sort_factors(&mut self.factors[start..]) || self.merge_ties(start)
    }

    fn merge_ties(&mut self, start: usize) -> bool {
        let mut is_done = true;
        let mut kept = start;
        for at in start..self.factors.len() {
            let next = self.factors[at];
            let last =
                self.factors[start..kept].last().filter(|last| self.parts[last.part].key == self.parts[next.part].key);
            match last.copied() {
                Some(last) if last.part == next.part && self.parts[next.part].is_plain => {
                    if let Some(sum) = self.add_exponents(last.number, next.number) {
                        self.fired.add(Rule::LikePowers);
                        self.factors[kept - 1].number = sum;
                        kept -= usize::from(sum == Ratio::ZERO);
                        continue;
                    }
                    is_done = false;
                }
                Some(last) => is_done &= !self.may_combine(last.part, next.part),
                None => {}
            }
            self.factors[kept] = next;
            kept += 1;
        }
        self.factors.truncate(kept);
        is_done
    }

    /// Gives nothing if the sum passes a limit.
    #[inline(always)]
    fn add_exponents(&mut self, a: Ratio, b: Ratio) -> Option<Ratio> {
        if let Some(sum) = (b.denominator == 1).then(|| a.plus_whole(b.numerator)).flatten() {
            return Some(sum);
        }
        let tables = &mut self.parts.tables;
        a.value(tables).add(&b.value(tables), &self.budget).ok().map(|sum| Ratio::new(&sum, tables))
    }

    /// Of two factors with one key: powers of one base, two roots of numbers, or two exponentials.
    fn may_combine(&self, a: Id, b: Id) -> bool {
        let is_exponential = self.parts[a].head == Head::Call(Func::Exp);
        self.parts.base(a) == self.parts.base(b) || is_exponential || self.parts.number(a).is_some()
    }

    /// Notes what [`Self::multiply`] is about to do with the coefficients. Only worked steps need to know.
    pub fn name_coefficient_rules(&mut self, count: usize) {
        let (mut above, mut below, mut signs) = (Vec::new(), Vec::new(), 0);
        for at in self.depth() - count..self.depth() {
            let Operand { coefficient, inverted, .. } = &self.operands[at];
            let lone_numerator = count == 2 && !inverted && self.operands[self.depth() - 1].inverted;
            self.fired.add_if(coefficient.is_zero(), Rule::ZeroFactor);
            self.fired
                .add_if(coefficient.is_unit() && self.body_of(at).is_empty() && !lone_numerator, Rule::UnitFactor);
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

    /// Pushes `coefficient` times all the pending factors and radicals.
    pub(super) fn close_powers(&mut self, mut coefficient: Number) -> Result<()> {
        let mut count = 0;
        while !self.products.pending.is_empty() {
            while let Some((factor, exponent)) = self.products.pending.pop() {
                self.gather(factor, exponent, &mut coefficient)?;
                count += 1;
            }
            self.merge_powers()?;
        }
        let start = self.factors.len();
        self.merge_radicals(&mut coefficient)?;
        for Power { base, symbolic, exponent } in self.products.powers.drain(..) {
            self.factors.push(match (base.map(Item::plain), symbolic.map(Item::plain)) {
                (Some(base), Some(exponent)) => Item::plain(self.parts.intern(Head::Power, &[base, exponent])),
                (None, Some(exponent)) => Item::plain(self.parts.intern(Head::Call(Func::Exp), &[exponent])),
                _ => Item { part: base.unwrap_or(Id::ONE), number: Ratio::new(&exponent, &mut self.parts.tables) },
            });
        }
        if coefficient.is_zero() {
            self.factors.truncate(start);
        }
        self.parts.sort_factors(&mut self.factors[start..]);
        self.operands.push(Operand { coefficient, start: start as u32, inverted: false });
        self.charge(4 * count)
    }

    fn keep_power(&mut self, base: Id, symbolic: Option<Id>, exponent: Number) {
        self.products.powers.push(Power { base: Some(base), symbolic, exponent });
    }

    fn gather_later(&mut self, part: Id, exponent: Number) {
        self.products.pending.push((Item::plain(part), exponent));
    }

    /// Takes apart a factor to the power `exponent`, as far as that keeps its principal value.
    fn gather(&mut self, factor: Item, exponent: Number, coefficient: &mut Number) -> Result<()> {
        if factor.number != Ratio::ONE {
            return self.gather_power(factor, exponent);
        }
        let id = factor.part;
        let whole = exponent.is_integer();
        let head = self.parts[id].head;
        let first = self.parts.items(id).first().copied().unwrap_or(factor);
        match head {
            Head::Product if whole || self.parts.items(id).len() < 2 => {
                self.products.pending.extend(self.parts.items(id).iter().map(|&factor| (factor, exponent.clone())));
            }
            Head::Multiple if whole || first.part == Id::ONE => {
                self.gather_number(first.number.value(&self.parts.tables), exponent.clone(), coefficient)?;
                self.gather_later(first.part, exponent);
            }
            Head::Power => {
                let symbolic = self.parts.operand(id, 1);
                if whole || (self.signs(first.part).is(Signs::POSITIVE) && self.is_real(symbolic)) {
                    self.keep_power(first.part, Some(symbolic), exponent);
                } else {
                    self.keep_power(id, None, exponent);
                }
            }
            Head::Call(Func::Exp) if whole || self.is_real(first.part) => {
                self.products.powers.push(Power { base: None, symbolic: Some(first.part), exponent });
            }
            Head::Call(Func::Abs) if exponent.is_even() && self.is_real(first.part) => {
                self.fired.add(Rule::KnownSign);
                self.gather_later(first.part, exponent);
            }
            Head::Call(Func::Cbrt) if exponent.to_i64().is_some_and(|times| times % 3 == 0) => {
                self.fired.add(Rule::CubeRoot);
                self.gather_later(first.part, exponent.mul(&Number::Small(1, 3), &self.budget)?);
            }
            _ => self.keep_power(id, None, exponent),
        }
        Ok(())
    }

    /// `(u^a)^b` is `u^(a*b)` for a whole `b`, for `-1 < a < 1`, and where `u` is not negative.
    fn gather_power(&mut self, factor: Item, outer: Number) -> Result<()> {
        let base = factor.part;
        let inner = factor.number.value(&self.parts.tables);
        let product = inner.mul(&outer, &self.budget)?;
        self.fired.add_if(!outer.is_unit(), Rule::PowerLaws);
        if outer.is_integer() || inner.abs() < Number::ONE || self.signs(base).is(Signs::NOT_NEGATIVE) {
            self.gather_later(base, product);
        } else if inner.is_even() && self.is_real(base) {
            self.push(base);
            self.call(Func::Abs)?;
            let size = self.pop_part()?;
            self.gather_later(size, product);
        } else {
            let whole = self.parts.product(&[factor]);
            self.keep_power(whole, None, outer);
        }
        Ok(())
    }

    /// Adds up the exponents of each base. A base whose exponent becomes a new number goes back to `pending`, since it
    /// may now come apart.
    fn merge_powers(&mut self) -> Result<()> {
        self.products.powers.sort_unstable_by_key(|power| power.base);
        let mut kept = 0;
        let mut at = 0;
        while let Some(first) = self.products.powers.get(at) {
            let end = at + self.products.powers[at..].iter().take_while(|next| next.base == first.base).count();
            let is_settled = end == at + 1 && (first.symbolic.is_none() || first.exponent.is_one());
            if is_settled || self.merge_run(at, end)? {
                self.products.powers.swap(kept, at);
                kept += 1;
            }
            at = end;
        }
        self.products.powers.truncate(kept);
        Ok(())
    }

    /// Merges powers of one base into the first of them, and says whether that is still one.
    fn merge_run(&mut self, first: usize, end: usize) -> Result<bool> {
        self.fired.add_if(end > first + 1, Rule::LikePowers);
        let depth = self.depth();
        let mut number = Number::ZERO;
        for at in first..end {
            let Power { symbolic, exponent, .. } = self.products.powers[at].clone();
            match symbolic {
                Some(symbolic) => {
                    self.push(symbolic);
                    self.scale(&exponent)?;
                }
                None => number = number.add(&exponent, &self.budget)?,
            }
        }
        let base = self.products.powers[first].base;
        if self.depth() > depth {
            if !number.is_zero() {
                self.number(number);
            }
            self.add(self.depth() - depth)?;
            if self.peek_number().is_none_or(|total| base.is_none() && !total.is_zero()) {
                let symbolic = Some(self.pop_part()?);
                self.products.powers[first] = Power { base, symbolic, exponent: Number::ONE };
                return Ok(true);
            }
            number = self.pop();
        }
        if let Some(base) = base.filter(|_| !number.is_zero()) {
            self.gather_later(base, number);
        }
        Ok(false)
    }
}
