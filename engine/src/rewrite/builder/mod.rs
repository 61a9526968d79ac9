//! The builder: a stack machine whose operands are slices of one postfix array, simplified as they are appended.
//!
//! Normal form has n-ary sums and products, powers in place of quotients and roots, and `(-1)^(1/2)` for `I`.
//! Operands are stored in the reverse of reading order, so a walk from the head meets them as they are printed, and
//! a product's coefficient or a sum's constant stands right under the head, where it changes in constant time.
//!
//! Closing a sum or a product moves its operands into order. Heavy operands are stored first and callers build the
//! heaviest first, so that one stays where it is: a token moves O(log n) times, however deep it lies.

mod call;
mod circular;
mod order;
mod plain;
mod power;
mod product;
mod radical;
mod sign;
mod sum;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use order::HEAVY;

use super::Assumptions;
use super::rule::{Rule, Rules};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::function::Op;
use crate::expr::{Constant, Func, Postfix, Signs, Tables, Token};
use crate::number::Number;

/// A coefficient times a body, which runs from `start` to the next operand. A number has an empty body, and so
/// never enters the tables unless it ends up in a result.
#[derive(Clone, Debug)]
struct Operand {
    coefficient: Number,
    start: u32,
    /// Whether the body divides. Only [`Builder::multiply`] takes such an operand.
    inverted: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub code: Postfix,
    pub tables: Tables,
    pub budget: Budget,
    pub assumptions: Arc<Assumptions>,
    /// The rules that have fired since this was last taken.
    pub fired: Rules,
    operands: Vec<Operand>,
    terms: Vec<sum::Term>,
    factors: Vec<product::Factor>,
    plain: Vec<plain::Factor>,
    /// Subexpressions, with a coefficient or an exponent, that are yet to become terms or factors.
    addends: Vec<(u32, Number)>,
    powers: Vec<(u32, Number)>,
    radicals: Vec<radical::Radical>,
    signs: Vec<Signs>,
}

impl Builder {
    pub fn new(budget: Budget, assumptions: Arc<Assumptions>) -> Self {
        Self { budget, assumptions, ..Self::default() }
    }

    /// Empties the stack, and keeps the tables.
    pub fn clear(&mut self) {
        self.code.truncate(0);
        self.operands.clear();
        self.terms.clear();
        self.factors.clear();
        self.addends.clear();
        self.powers.clear();
        self.radicals.clear();
        self.fired = Rules::default();
    }

    /// The number of operands on the stack.
    #[inline]
    pub fn depth(&self) -> usize {
        self.operands.len()
    }

    #[inline]
    fn open(&mut self, coefficient: Number) {
        self.operands.push(Operand { coefficient, start: self.code.len() as u32, inverted: false });
    }

    #[inline]
    pub fn number(&mut self, value: Number) {
        self.open(value);
    }

    /// Pushes a variable.
    #[inline]
    pub fn leaf(&mut self, token: Token) {
        self.open(Number::ONE);
        self.code.leaf(token);
    }

    pub fn constant(&mut self, constant: Constant) -> Result<()> {
        match constant {
            Constant::Pi => self.leaf(Token::Constant(constant)),
            Constant::E => {
                self.number(Number::ONE);
                self.call(Func::Exp)?;
            }
            Constant::I => {
                self.number(Number::MINUS_ONE);
                self.raise(&Number::HALF)?;
            }
        }
        Ok(())
    }

    /// Pushes a subexpression of `source`, which is in normal form over the same tables.
    #[inline]
    pub fn copy(&mut self, source: &Postfix, head: usize) -> Result<()> {
        let span = source.span(head);
        self.charge(span.len())?;
        self.open(Number::ONE);
        self.code.extend(source, span);
        self.unsettle();
        Ok(())
    }

    /// Pushes the product headed at `head` in `source` without its factor headed at `omitted`.
    #[inline]
    pub fn copy_other_factors(&mut self, source: &Postfix, head: usize, omitted: usize) -> Result<()> {
        self.charge(source.span(head).len() - source.span(omitted).len())?;
        let (start, coefficient) = (self.code.len(), self.tables.number(source.token(head - 1)));
        let numbers = usize::from(coefficient.is_some());
        self.open(coefficient.unwrap_or(Number::ONE));
        self.code.extend(source, source.left(head)..source.left(omitted));
        self.code.extend(source, omitted + 1..head - numbers);
        self.close_product(source.token(head).arity() - 1 - numbers, start);
        Ok(())
    }

    /// Pushes a copy of a subexpression that lies lower in the array.
    pub fn duplicate(&mut self, head: usize) -> Result<()> {
        self.charge(self.code.span(head).len())?;
        self.open(Number::ONE);
        self.code.repeat(self.code.span(head));
        self.unsettle();
        Ok(())
    }

    /// Pushes a settled copy of the top operand, and gives its head.
    pub fn settled_copy(&mut self) -> Result<usize> {
        let body = self.body(self.depth() - 1);
        self.charge(body.len())?;
        self.open(self.coefficient().clone());
        self.code.repeat(body);
        self.settle().map(|()| self.code.len() - 1)
    }

    /// Runs a formula of the function table, on the arguments headed at `arguments` in `source`.
    pub fn run(&mut self, formula: &[Op], source: &Postfix, arguments: [usize; 2]) -> Result<()> {
        for (at, &op) in formula.iter().enumerate() {
            match op {
                Op::U => self.copy(source, arguments[0])?,
                Op::V => {
                    if matches!(formula.get(at + 1), Some(Op::Of(function)) if function.arity() == 2) {
                        self.settle()?;
                    }
                    self.copy(source, arguments[1])?;
                }
                Op::Int(value) => self.number(i64::from(value).into()),
                Op::Plus => self.add(2)?,
                Op::Minus => {
                    self.negate();
                    self.add(2)?;
                }
                Op::Times => self.multiply(2)?,
                Op::Negate => self.negate(),
                Op::Raise(numerator, denominator) => {
                    self.raise(&Number::Small(numerator.into(), denominator.into()))?
                }
                Op::Of(function) => self.call(function)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn top(&mut self) -> &mut Operand {
        let last = self.operands.len() - 1;
        &mut self.operands[last]
    }

    #[inline]
    fn body(&self, operand: usize) -> Range<usize> {
        let end = self.operands.get(operand + 1).map_or(self.code.len(), |next| next.start as usize);
        self.operands[operand].start as usize..end
    }

    /// The head of the top operand's body, unless it is a number.
    #[inline]
    fn head(&self) -> Option<usize> {
        self.body(self.depth() - 1).next_back()
    }

    #[inline]
    fn head_token(&self) -> Option<Token> {
        self.head().map(|head| self.code.token(head))
    }

    #[inline]
    pub fn coefficient(&self) -> &Number {
        &self.operands[self.depth() - 1].coefficient
    }

    #[inline]
    fn number_at(&self, at: usize) -> Option<Number> {
        self.tables.number(self.code.token(at))
    }

    /// The top operand, if it is a number.
    pub fn peek_number(&self) -> Option<&Number> {
        self.head().is_none().then(|| self.coefficient())
    }

    /// Drops the top operand, and gives its coefficient.
    pub fn pop(&mut self) -> Number {
        let start = self.top().start;
        self.code.truncate(start as usize);
        self.operands.pop().map_or(Number::ONE, |operand| operand.coefficient)
    }

    /// Drops the operands below the top one, down to `depth`.
    pub fn keep_top(&mut self, depth: usize) -> Result<()> {
        let (start, body) = (self.operands[depth].start, self.body(self.depth() - 1));
        self.charge(body.len())?;
        self.code.remove(start as usize..body.start);
        self.operands.drain(depth..self.depth() - 1);
        self.top().start = start;
        Ok(())
    }

    #[inline]
    pub fn negate(&mut self) {
        let top = self.top();
        top.coefficient = -&top.coefficient;
    }

    #[inline]
    fn scale(&mut self, factor: &Number) -> Result<()> {
        self.top().coefficient = self.coefficient().mul(factor, &self.budget)?;
        Ok(())
    }

    /// Makes the top operand a divisor for the next [`Self::multiply`].
    #[inline]
    pub fn invert(&mut self) -> Result<()> {
        let top = self.top();
        (top.coefficient, top.inverted) = (top.coefficient.recip()?, true);
        Ok(())
    }

    /// Writes the top operand's coefficient into the array, which makes it a whole expression. Each argument of a
    /// call or a power but the last must be settled before the next is pushed.
    #[inline]
    pub fn settle(&mut self) -> Result<()> {
        if self.coefficient().is_one() && self.head().is_some() {
            return Ok(());
        }
        if self.coefficient().is_unit() && matches!(self.head_token(), Some(Token::Sum(_))) {
            self.fired.add(Rule::Signs);
            return self.add(1);
        }
        let start = self.top().start as usize;
        let factors = self.take_factors();
        let coefficient = std::mem::replace(&mut self.top().coefficient, Number::ONE);
        self.code.leaf(self.tables.token_for(&coefficient));
        self.close_product(factors + 1, start);
        Ok(())
    }

    /// The reverse of [`Self::settle`].
    #[inline]
    fn unsettle(&mut self) {
        let head = self.code.len() - 1;
        let at = head - usize::from(matches!(self.code.token(head), Token::Product(_)));
        if let Some(coefficient) = self.number_at(at) {
            let (start, factors) = (self.top().start as usize, self.take_factors());
            self.code.truncate(at);
            self.close_product(factors - 1, start);
            self.top().coefficient = coefficient;
        }
    }

    /// Leaves the top body as a bare run of factors, and says how many there are.
    #[inline]
    fn take_factors(&mut self) -> usize {
        match self.head_token() {
            None => 0,
            Some(Token::Product(count)) => {
                self.code.truncate(self.code.len() - 1);
                count as usize
            }
            Some(_) => 1,
        }
    }

    #[inline]
    fn close_product(&mut self, factors: usize, left: usize) {
        if factors > 1 {
            self.code.close(Token::Product(factors as u32), left);
        }
    }

    /// Replaces the top body by the one operand of its head.
    fn unwrap_head(&mut self) {
        self.code.truncate(self.code.len() - 1);
        self.unsettle();
    }

    /// Puts `token` over its operands, which are the top ones, with no simplification.
    #[inline]
    pub fn wrap(&mut self, token: Token) -> Result<()> {
        self.settle()?;
        self.operands.truncate(self.depth() + 1 - token.arity());
        let start = self.top().start as usize;
        self.code.close(token, start);
        self.charge(1)
    }

    /// Accounts for appending or moving `tokens` tokens.
    #[inline]
    fn charge(&self, tokens: usize) -> Result<()> {
        self.budget.tokens(self.code.len() + tokens + self.tables.number_words())?;
        self.budget.spend(20 + tokens as u64)
    }
}
