//! Equations whose terms are numbers and numbers times variables, read straight into rows. Large systems are such.
//!
//! The parser may write here, so that no expression is ever made. Whatever is not so plain is refused, and the caller then
//! takes the general way.

use std::ops::Range;

use crate::algebra::Scalar;
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Tables, Token};
use crate::hash::IndexSet;
use crate::linear::Row;
use crate::number::Number;
use crate::parse::{Parser, Part, Scope, Sink};

/// In the place of a variable, for a term that has none.
const CONSTANT: usize = usize::MAX;

/// Each term may be multiplied this often on average, which keeps nested brackets from taking quadratic time.
const SCALINGS: usize = 8;

/// The equations so far, and a stack of sums, each a run of terms.
pub(crate) struct PlainSystem<'a> {
    budget: &'a Budget,
    tables: Tables,
    /// Each with the index of its variable in the tables.
    terms: Row<Number>,
    starts: Vec<usize>,
    scalings: usize,
    equations: Vec<Row<Number>>,
}

#[cold]
fn not_plain() -> Error {
    Error::unsupported("a term is more than a number times a variable")
}

impl<'a> PlainSystem<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            tables: Tables::default(),
            terms: Vec::new(),
            starts: Vec::new(),
            scalings: 0,
            equations: Vec::new(),
        }
    }

    /// Adds the equation that an expression is zero.
    pub fn add_equation(&mut self, expr: &Expr) -> Result<()> {
        expr.code().tokens().iter().try_for_each(|&token| match self.tables.import(token, expr.tables()) {
            operator @ (Token::Add | Token::Sub | Token::Mul | Token::Div) => self.join(operator, 1),
            leaf if leaf.arity() == 0 => self.leaf(leaf),
            other => self.apply(other),
        })?;
        self.end_equation()
    }

    /// Adds the equations of a text, and gives their number.
    pub fn read(&mut self, parser: &mut Parser, text: Part<'_>, scope: &Scope) -> Result<usize> {
        for equation in parser.equations(text) {
            let (left, right) = if equation.is_inequality() { Err(not_plain()) } else { equation.sides() }?;
            for side in [left].into_iter().chain(right) {
                parser.notes.offset = side.offset;
                parser.feed(self, side.text, scope, self.budget)?;
            }
            if right.is_some() {
                self.join(Token::Sub, 1)?;
            }
            self.end_equation()?;
        }
        Ok(self.equations.len())
    }

    /// Ends the equation that the one sum on the stack is zero.
    fn end_equation(&mut self) -> Result<()> {
        self.budget.spend(cost::LOOKUP * self.terms.len() as u64)?;
        self.equations.push(self.terms.drain(..).collect());
        self.starts.clear();
        self.scalings = 0;
        Ok(())
    }

    /// Of all the equations, sorted.
    pub fn variables(&self) -> Vec<String> {
        let mut is_used = vec![false; self.tables.name_count()];
        self.equations.iter().flatten().filter(|term| term.0 != CONSTANT).for_each(|term| is_used[term.0] = true);
        let used = (0..).zip(is_used).filter(|entry| entry.1);
        let mut names = Vec::from_iter(used.map(|entry| self.tables.name(entry.0).to_owned()));
        names.sort_unstable();
        names
    }

    /// The coefficients of the unknowns and then the right side, for each equation. Any other variable is refused.
    pub fn into_rows(self, unknowns: &IndexSet<&str>) -> Result<Vec<Row<Scalar>>> {
        let columns = Vec::from_iter(self.tables.contents().0.map(|name| unknowns.get_index_of(name)));
        let row = |mut terms: Row<Number>| {
            for (place, coefficient) in &mut terms {
                if *place == CONSTANT {
                    *coefficient = -&*coefficient;
                }
                *place = columns.get(*place).map_or(Some(unknowns.len()), |&column| column).ok_or_else(not_plain)?;
            }
            terms.sort_by_key(|term| term.0);
            for at in 1..terms.len() {
                if terms[at].0 == terms[at - 1].0 {
                    let earlier = std::mem::replace(&mut terms[at - 1].1, Number::ZERO);
                    terms[at].1 = terms[at].1.add(&earlier, self.budget)?;
                }
            }
            terms.retain(|term| !term.1.is_zero());
            Ok(terms.into_iter().map(|(column, value)| (column, value.into())).collect())
        };
        self.equations.into_iter().map(row).collect()
    }

    /// Replaces each coefficient of the last sum.
    #[inline]
    fn scale(&mut self, scaled: impl Fn(&Number) -> Result<Number>) -> Result<()> {
        let start = self.starts.last().copied().unwrap_or(0);
        self.scalings += self.terms.len() - start;
        if self.scalings > SCALINGS * (self.terms.len() + SCALINGS) {
            return Err(not_plain());
        }
        self.terms[start..].iter_mut().try_for_each(|term| scaled(&term.1).map(|value| term.1 = value))
    }

    /// Takes the number out of the last two sums, where one is a number. A divisor must be the last.
    #[inline]
    fn take_factor(&mut self, is_divisor: bool) -> Result<Number> {
        let &[.., first, second] = &self.starts[..] else { return Err(not_plain()) };
        let is_number = |span: Range<usize>| matches!(self.terms[span], [(CONSTANT, _)]);
        let at = match (is_number(first..second), is_number(second..self.terms.len())) {
            (_, true) => second,
            (true, _) if !is_divisor => first,
            _ => return Err(not_plain()),
        };
        self.starts.pop();
        Ok(self.terms.swap_remove(at).1)
    }
}

impl Sink for PlainSystem<'_> {
    #[inline(always)]
    fn tables(&mut self) -> &mut Tables {
        &mut self.tables
    }

    #[inline(always)]
    fn check_size(&self, pending: usize, budget: &Budget) -> Result<()> {
        budget.tokens(4 * self.terms.len() + pending)
    }

    #[inline(always)]
    fn leaf(&mut self, token: Token) -> Result<()> {
        self.starts.push(self.terms.len());
        self.terms.push(match token {
            Token::Symbol(id) => (id as usize, Number::ONE),
            Token::Decimal(id) => (CONSTANT, Number::from_decimal(self.tables.name(id), self.budget)?),
            _ => (CONSTANT, self.tables.number(token).ok_or_else(not_plain)?),
        });
        Ok(())
    }

    #[inline]
    fn apply(&mut self, token: Token) -> Result<()> {
        if token == Token::Neg { self.scale(|value| Ok(-value)) } else { Err(not_plain()) }
    }

    #[inline]
    fn join(&mut self, operator: Token, _: u32) -> Result<()> {
        let budget = self.budget;
        match operator {
            Token::Mul => {
                let factor = self.take_factor(false)?;
                self.scale(|value| if value.is_one() { Ok(factor.clone()) } else { value.mul(&factor, budget) })
            }
            Token::Div => match self.take_factor(true)? {
                divisor if divisor.is_zero() => Err(not_plain()),
                divisor => self.scale(|value| value.div(&divisor, budget)),
            },
            _ => {
                if operator == Token::Sub {
                    self.apply(Token::Neg)?;
                }
                self.starts.pop();
                Ok(())
            }
        }
    }

    fn call(&mut self, _: Func, _: u8, _: Range<usize>, _: &Budget) -> Result<()> {
        Err(not_plain())
    }

    fn repeat_right_side(&mut self) -> Result<()> {
        Err(not_plain())
    }
}
