//! Powers and roots. All powers are principal; `cbrt` and odd roots are real.

use super::Builder;
use super::plain::is_plain_base;
use crate::error::{Error, Result};
use crate::expr::{Func, Signs, Token};
use crate::number::Number;
use crate::rewrite::rule::Rule;

impl Builder {
    /// Raises the top operand to a rational power.
    #[inline]
    pub fn raise(&mut self, exponent: &Number) -> Result<()> {
        if exponent.is_one() || exponent.is_zero() {
            self.fired.add(Rule::PowerLaws);
            if exponent.is_zero() {
                self.pop();
                self.number(Number::ONE);
            }
            return Ok(());
        }
        if self.coefficient().is_one() && self.head_token().is_some_and(is_plain_base) {
            let exponent = self.tables.token_for(exponent);
            self.raise_plainly(exponent);
            return Ok(());
        }
        if exponent.is_integer() || self.head().is_none() {
            self.fired.add_if(exponent.is_integer() && self.head().is_none(), Rule::FoldNumbers);
            return self.raise_factors(exponent, Number::ONE);
        }
        self.take_root(exponent)
    }

    /// Raises a plain base, with no coefficient, to a number other than 0 and 1.
    #[inline(always)]
    pub fn raise_plainly(&mut self, exponent: Token) {
        let start = self.top().start as usize;
        self.code.leaf(exponent);
        self.code.close(Token::Pow, start);
    }

    /// Raises the coefficient and the body apart, and multiplies by `coefficient`.
    fn raise_factors(&mut self, exponent: &Number, mut coefficient: Number) -> Result<()> {
        let (start, base) = (self.top().start as usize, self.coefficient().clone());
        self.powers.extend(self.head().map(|head| (head as u32, exponent.clone())));
        self.operands.pop();
        self.gather_number(base, exponent.clone(), &mut coefficient)?;
        self.close_powers(start, coefficient)
    }

    /// A fractional power keeps its base whole, but for perfect powers that cannot be negative.
    fn take_root(&mut self, exponent: &Number) -> Result<()> {
        let (numerator, degree) = exponent.split();
        let root = self.perfect_part(self.coefficient(), degree.to_i64().unwrap_or(i64::MAX))?;
        if !root.is_one() {
            self.fired.add(Rule::RootFactors);
            self.scale(&root.pow(&-&degree, &self.budget)?)?;
        }
        let outside = root.pow(&numerator, &self.budget)?;
        self.settle()?;
        let (depth, head) = (self.depth() - 1, self.code.len() - 1);
        if !matches!(self.code.token(head), Token::Product(_)) || !self.any_leaves_root(head, exponent)? {
            return self.raise_factors(exponent, outside);
        }
        self.fired.add(Rule::RootFactors);
        for leaving in [false, true] {
            let mut end = head;
            while end > self.code.left(head) {
                if self.leaves_root(end - 1, exponent)? == leaving {
                    self.duplicate(end - 1)?;
                    if leaving {
                        self.raise_factors(exponent, Number::ONE)?;
                    }
                }
                end = self.code.left(end - 1);
            }
            if !leaving {
                self.multiply(self.depth() - depth - 1)?;
                self.settle()?;
                self.raise_factors(exponent, outside.clone())?;
            }
        }
        self.multiply(self.depth() - depth - 1)?;
        self.keep_top(depth)
    }

    fn any_leaves_root(&mut self, product: usize, exponent: &Number) -> Result<bool> {
        let mut end = product;
        while end > self.code.left(product) && !self.leaves_root(end - 1, exponent)? {
            end = self.code.left(end - 1);
        }
        Ok(end > self.code.left(product))
    }

    fn leaves_root(&mut self, factor: usize, exponent: &Number) -> Result<bool> {
        let inner = if self.code.token(factor) == Token::Pow { self.number_at(factor - 1) } else { None };
        let Some(inner) = inner else { return Ok(false) };
        Ok(inner.mul(exponent, &self.budget)?.is_integer() && self.signs(factor).is(Signs::NOT_NEGATIVE))
    }

    /// Raises a settled base to the top operand.
    pub fn power(&mut self) -> Result<()> {
        if self.peek_number().is_some() {
            let exponent = self.pop();
            self.unsettle();
            return self.raise(&exponent);
        }
        let base = self.body(self.depth() - 2).end - 1;
        match self.code.token(base) {
            Token::Small(1, 1) => {
                self.fired.add(Rule::PowerLaws);
                self.pop();
                self.unsettle();
                Ok(())
            }
            Token::Call(Func::Exp, _) if self.is_real(base - 1) => {
                self.fired.add(Rule::ExpLog);
                self.duplicate(base - 1)?;
                self.multiply(2)?;
                self.keep_top(self.depth() - 2)?;
                self.call(Func::Exp)
            }
            _ => self.wrap(Token::Pow),
        }
    }

    /// `root(x, n)`, with `x` settled below `n`.
    pub(super) fn root(&mut self) -> Result<()> {
        if self.peek_number().is_none() {
            return self.wrap(Token::Call(Func::Root, 2));
        }
        let degree = self.pop();
        self.unsettle();
        self.root_of_degree(&degree)
    }

    pub(super) fn root_of_degree(&mut self, degree: &Number) -> Result<()> {
        let exponent = degree.recip().map_err(|_| Error::undefined("a root of degree zero is undefined"))?;
        if !degree.is_integer() || degree.is_even() || degree.is_unit() {
            return self.raise(&exponent);
        }
        let negative = self.coefficient().is_negative();
        self.top().coefficient = self.coefficient().abs();
        let undoes = |builder: &mut Self, head: usize| {
            builder.code.token(head) == Token::Pow
                && builder.number_at(head - 1).is_some_and(|inner| inner == *degree)
                && builder.is_real(head - 2)
        };
        match self.head() {
            Some(head) if undoes(self, head) => {
                self.fired.add(Rule::RootFactors);
                self.code.truncate(head - 1);
                let (coefficient, depth) = (std::mem::replace(&mut self.top().coefficient, Number::ONE), self.depth());
                self.unsettle();
                self.number(coefficient);
                self.raise(&exponent)?;
                self.multiply(self.depth() + 1 - depth)?;
            }
            Some(head) if !self.signs(head).is(Signs::NOT_NEGATIVE) => {
                if degree.abs().to_i64() == Some(3) {
                    self.wrap(Token::Call(Func::Cbrt, 1))?;
                } else {
                    self.settle()?;
                    self.number(degree.abs());
                    self.wrap(Token::Call(Func::Root, 2))?;
                }
                if degree.is_negative() {
                    self.raise(&Number::MINUS_ONE)?;
                }
            }
            _ => self.raise(&exponent)?,
        }
        if negative {
            self.negate();
        }
        Ok(())
    }
}
