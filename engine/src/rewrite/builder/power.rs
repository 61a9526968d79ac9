//! Powers and roots. All powers are principal; `cbrt` and odd roots are real.

use super::Builder;
use super::radical::is_reduced_radical;
use crate::error::{Error, Result};
use crate::expr::{Func, Signs};
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Ratio};
use crate::rewrite::rule::Rule;

impl Builder {
    /// Raises the top operand to a rational power.
    #[inline(always)]
    pub fn raise(&mut self, exponent: &Number) -> Result<()> {
        if exponent.is_one() || exponent.is_zero() {
            self.fired.add(Rule::PowerLaws);
            if exponent.is_zero() {
                self.replace_top(Number::ONE);
            }
            Ok(())
        } else if self.coefficient().is_one() && self.lone().is_some_and(|base| self.parts[base].is_plain) {
            let last = self.factors.len() - 1;
            self.factors[last].number = Ratio::new(exponent, &mut self.parts.tables);
            Ok(())
        } else {
            self.raise_product(exponent)
        }
    }

    fn raise_product(&mut self, exponent: &Number) -> Result<()> {
        let is_number = self.body().is_empty();
        self.fired.add_if(exponent.is_integer() && is_number, Rule::FoldNumbers);
        if exponent.is_integer() && self.body().iter().all(|factor| self.parts[factor.part].is_plain) {
            for at in self.factors.len() - self.body().len()..self.factors.len() {
                let inner = self.factors[at].number;
                self.fired.add_if(inner != Ratio::ONE && !exponent.is_unit(), Rule::PowerLaws);
                let product = inner.value(&self.parts.tables).mul(exponent, &self.budget)?;
                self.factors[at].number = Ratio::new(&product, &mut self.parts.tables);
            }
            if !self.coefficient().is_one() {
                self.top().coefficient = self.coefficient().pow(exponent, &self.budget)?;
            }
            self.charge(self.body().len())
        } else if is_number && is_reduced_radical(self.coefficient(), exponent) {
            let base = self.pop_part()?;
            let exponent = Ratio::new(exponent, &mut self.parts.tables);
            self.factor(base, exponent);
            self.charge(4)
        } else if exponent.is_integer() || is_number {
            self.raise_apart(exponent, Number::ONE)
        } else {
            self.take_root(exponent)
        }
    }

    /// Raises the coefficient and each factor on its own, and multiplies by `coefficient`.
    fn raise_apart(&mut self, exponent: &Number, mut coefficient: Number) -> Result<()> {
        let start = self.factors.len() - self.body().len();
        self.products.pending.extend(self.factors[start..].iter().map(|&factor| (factor, exponent.clone())));
        let base = self.pop();
        self.gather_number(base, exponent.clone(), &mut coefficient)?;
        self.close_powers(coefficient)
    }

    /// A fractional power keeps its base whole, but for perfect powers that cannot be negative.
    fn take_root(&mut self, exponent: &Number) -> Result<()> {
        let mut outside = Number::ONE;
        if !self.coefficient().is_unit() {
            let (numerator, degree) = exponent.split();
            let root = self.perfect_part(self.coefficient(), degree.to_i64().unwrap_or(i64::MAX))?;
            if !root.is_one() {
                self.fired.add(Rule::RootFactors);
                self.scale(&root.pow(&-&degree, &self.budget)?)?;
                outside = root.pow(&numerator, &self.budget)?;
            }
        }
        let is_product = self.body().len() > 1 || !self.coefficient().is_one();
        let mut leaving = smallvec::SmallVec::<[Item; 2]>::new();
        let mut at = self.factors.len() - self.body().len();
        while is_product && at < self.factors.len() {
            if self.leaves_root(self.factors[at], exponent)? {
                self.fired.add(Rule::RootFactors);
                leaving.push(self.factors.remove(at));
            } else {
                at += 1;
            }
        }
        let inside = Item::plain(self.pop_part()?);
        self.products.pending.extend(leaving.into_iter().chain([inside]).map(|factor| (factor, exponent.clone())));
        self.close_powers(outside)
    }

    fn leaves_root(&mut self, factor: Item, exponent: &Number) -> Result<bool> {
        let inner = factor.number.value(&self.parts.tables);
        let is_perfect = inner.mul(exponent, &self.budget)?.is_integer();
        Ok(is_perfect && self.signs(factor.part).raised(&inner).is(Signs::NOT_NEGATIVE))
    }

    /// Raises the operand below the top one to the top one.
    pub fn power(&mut self) -> Result<()> {
        if self.peek_number().is_some() {
            let exponent = self.pop();
            return self.raise(&exponent);
        }
        let exponent = self.pop_part()?;
        let base = self.pop_part()?;
        if base == Id::ONE {
            self.fired.add(Rule::PowerLaws);
            self.number(Number::ONE);
            return Ok(());
        } else if self.parts[base].head == Head::Call(Func::Exp) && self.is_real(self.parts.operand(base, 0)) {
            self.fired.add(Rule::ExpLog);
            self.push(exponent);
            self.push(self.parts.operand(base, 0));
            self.multiply(2)?;
            return self.call(Func::Exp);
        }
        let power = self.parts.intern(Head::Power, &[base, exponent].map(Item::plain));
        self.factor(power, Ratio::ONE);
        self.charge(2)
    }

    /// `root(x, n)`, with `x` below `n`.
    pub(super) fn root(&mut self) -> Result<()> {
        if self.peek_number().is_none() {
            return self.wrap(Head::Call(Func::Root), 2);
        }
        let degree = self.pop();
        self.root_of_degree(&degree)
    }

    pub(super) fn root_of_degree(&mut self, degree: &Number) -> Result<()> {
        let exponent = degree.recip().map_err(|_| Error::undefined("a root of degree zero is undefined"))?;
        if !degree.is_integer() || degree.is_even() || degree.is_unit() {
            return self.raise(&exponent);
        }
        let negative = self.coefficient().is_negative() && self.signs_of_body().is(Signs::REAL);
        if negative {
            self.fired.add(Rule::Signs);
            self.negate();
        }
        if let [factor] = *self.body()
            && factor.number.value(&self.parts.tables) == *degree
            && self.is_real(factor.part)
        {
            self.fired.add(Rule::RootFactors);
            self.factors.pop();
            self.raise(&exponent)?;
            self.push(factor.part);
            self.multiply(2)?;
        } else if self.signs_of_body().is(Signs::NOT_NEGATIVE) {
            self.raise(&exponent)?;
        } else {
            if degree.abs().to_i64() == Some(3) {
                self.wrap(Head::Call(Func::Cbrt), 1)?;
            } else {
                self.number(degree.abs());
                self.wrap(Head::Call(Func::Root), 2)?;
            }
            if degree.is_negative() {
                self.raise(&Number::MINUS_ONE)?;
            }
        }
        if negative {
            self.negate();
        }
        Ok(())
    }
}
