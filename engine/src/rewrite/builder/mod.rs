//! The builder: a stack machine that makes normal forms, and simplifies as it goes.
//!
//! An operand is a coefficient and a run of factors, each a [part](super::parts) to a rational power. Multiplying
//! merges runs. An operand becomes a part itself only when a sum or a call takes it.

mod call;
mod circular;
mod hold;
mod piecewise;
mod power;
mod product;
mod radical;
mod sign;
mod special;
mod sum;

use std::sync::Arc;

pub(crate) use hold::WIDE;
use smallvec::SmallVec;

use super::Assumptions;
use super::parts::{Head, Id, Item, Parts, Ratio, Walk};
use super::rule::{Rule, Rules};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::formula::{self, Step};
use crate::expr::function::Op;
use crate::expr::{Constant, Func};
use crate::number::Number;

/// A coefficient times the factors from `start` to the next operand's. A number has none, and so never enters the
/// tables unless it ends up in a part.
#[derive(Clone, Debug)]
struct Operand {
    coefficient: Number,
    start: u32,
    /// Whether the factors divide. Only [`Builder::multiply`] takes such an operand.
    inverted: bool,
}

/// An operand that is kept for later: a coefficient, and a run of factors in the keeper's own list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept {
    pub coefficient: Ratio,
    pub start: u32,
    pub end: u32,
}

impl Kept {
    pub const ONE: Self = Self { coefficient: Ratio::ONE, start: 0, end: 0 };
}

#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub parts: Parts,
    pub budget: Budget,
    assumptions: Arc<Assumptions>,
    /// The rules that have fired since this was last taken.
    pub fired: Rules,
    /// Whether the result will be written with named parts, so that holding a part back costs nothing.
    pub shares: bool,
    operands: Vec<Operand>,
    factors: Vec<Item>,
    /// The buffers of `add`, `multiply` and `signs`.
    sums: sum::Buffers,
    products: product::Buffers,
    walk: Walk,
}

impl Builder {
    pub fn work_under(&mut self, budget: Budget, assumptions: Arc<Assumptions>) {
        self.budget = budget;
        self.assumptions = assumptions;
    }

    /// Forgets all parts.
    pub fn clear(&mut self) {
        self.parts.clear();
        self.operands.clear();
        self.factors.clear();
        self.products.clear();
        self.fired = Rules::default();
        self.shares = false;
    }

    /// The number of operands on the stack.
    #[inline]
    pub fn depth(&self) -> usize {
        self.operands.len()
    }

    #[inline(always)]
    pub fn number(&mut self, value: Number) {
        self.operands.push(Operand { coefficient: value, start: self.factors.len() as u32, inverted: false });
    }

    /// Pushes a coefficient times factors that are merged and in order.
    #[inline(always)]
    pub fn term(&mut self, coefficient: Number, factors: &[Item]) {
        self.number(coefficient);
        self.factors.extend(factors.iter().copied());
    }

    /// Pushes a plain part to a power other than 0.
    #[inline(always)]
    pub fn factor(&mut self, part: Id, number: Ratio) {
        self.number(Number::ONE);
        self.factors.push(Item { part, number });
    }

    /// Pushes the value of any part.
    #[inline]
    pub fn push(&mut self, id: Id) {
        let term = if self.parts[id].head == Head::Multiple { self.parts.items(id)[0] } else { Item::plain(id) };
        self.push_term(term.number.value(&self.parts.tables), term.part);
    }

    /// Pushes a coefficient times a part that has none.
    #[inline(always)]
    fn push_term(&mut self, coefficient: Number, body: Id) {
        self.number(coefficient);
        self.factors.extend(self.parts.factors(body).iter().copied());
    }

    /// Pushes a term of a sum with one factor to another exponent, which that factor must be plain enough to take.
    #[inline(always)]
    pub fn push_term_with(&mut self, coefficient: Number, body: Id, position: usize, exponent: Ratio) {
        self.number(coefficient);
        for (at, &factor) in self.parts.factors(body).iter().enumerate() {
            let number = if at == position { exponent } else { factor.number };
            if number != Ratio::ZERO {
                self.factors.push(Item { number, ..factor });
            }
        }
    }

    /// Copies the top operand, with its factors to the end of `store`.
    #[inline(always)]
    pub fn keep(&mut self, store: &mut Vec<Item>) -> Kept {
        let start = store.len() as u32;
        store.extend(self.body().iter().copied());
        let coefficient = Ratio::new(&self.operands[self.operands.len() - 1].coefficient, &mut self.parts.tables);
        Kept { coefficient, start, end: store.len() as u32 }
    }

    #[inline(always)]
    pub fn push_kept(&mut self, kept: Kept, store: &[Item]) {
        self.term(kept.coefficient.value(&self.parts.tables), &store[kept.start as usize..kept.end as usize]);
    }

    pub fn constant(&mut self, constant: Constant) -> Result<()> {
        match constant {
            Constant::Pi => self.factor(Id::PI, Ratio::ONE),
            Constant::I => self.term(Number::ONE, &[Item::IMAGINARY]),
            Constant::E => {
                self.number(Number::ONE);
                self.call(Func::Exp)?;
            }
        }
        Ok(())
    }

    /// Runs a formula of the function table, and leaves its factors on the stack.
    pub fn run(&mut self, formula: &[Op], arguments: [Id; 2]) -> Result<()> {
        let argument = |builder: &mut Self, position: usize| builder.push(arguments[position]);
        formula::factors(formula, self, argument, Self::step).map(drop)
    }

    #[inline(always)]
    fn step(&mut self, step: Step<()>) -> Result<()> {
        match step {
            Step::Int(value) => self.number(Number::Small(value.into(), 1)),
            Step::Pi => self.constant(Constant::Pi)?,
            Step::Add(..) => self.add(2)?,
            Step::Sub(..) => {
                self.negate();
                self.add(2)?;
            }
            Step::Mul(..) => self.multiply(2)?,
            Step::Negate(()) => self.negate(),
            Step::Raise((), exponent) => self.raise(&exponent)?,
            Step::Call(function, ..) => self.call(function)?,
        }
        Ok(())
    }

    /// Takes the top `count` operands off as parts, in their order.
    fn pop_parts(&mut self, count: usize) -> Result<SmallVec<[Id; 4]>> {
        let mut parts = (0..count).map(|_| self.pop_part()).collect::<Result<SmallVec<[_; 4]>>>()?;
        parts.reverse();
        Ok(parts)
    }

    /// Drops the operands above this depth, and what a failed operation left behind.
    pub fn unwind(&mut self, depth: usize, factors: usize) {
        self.operands.truncate(depth);
        self.factors.truncate(factors);
        self.products.clear();
    }

    /// The number of factors on the stack, for [`Self::unwind`].
    pub fn height(&self) -> usize {
        self.factors.len()
    }

    #[inline(always)]
    fn top(&mut self) -> &mut Operand {
        let last = self.operands.len() - 1;
        &mut self.operands[last]
    }

    #[inline(always)]
    fn body_of(&self, operand: usize) -> &[Item] {
        let end = self.operands.get(operand + 1).map_or(self.factors.len(), |next| next.start as usize);
        &self.factors[self.operands[operand].start as usize..end]
    }

    /// The factors of the top operand.
    #[inline(always)]
    pub fn body(&self) -> &[Item] {
        &self.factors[self.operands[self.depth() - 1].start as usize..]
    }

    /// The top operand's one factor, if that is to the first power.
    #[inline(always)]
    fn lone(&self) -> Option<Id> {
        if let [Item { part, number: Ratio::ONE }] = *self.body() { Some(part) } else { None }
    }

    /// The argument, if the top operand is a multiple of a call of this function.
    #[inline]
    fn argument_of(&self, function: Func) -> Option<Id> {
        self.lone().filter(|&id| self.parts[id].head == Head::Call(function)).map(|id| self.parts.operand(id, 0))
    }

    #[inline(always)]
    pub fn coefficient(&self) -> &Number {
        &self.operands[self.depth() - 1].coefficient
    }

    /// The top operand, if it is a number.
    #[inline]
    pub fn peek_number(&self) -> Option<&Number> {
        self.body().is_empty().then(|| self.coefficient())
    }

    /// Whether the top `count` operands are numbers.
    pub fn has_numbers(&self, count: usize) -> bool {
        self.operands[self.depth() - count].start as usize == self.factors.len()
    }

    /// Drops the top operand, and gives its coefficient.
    #[inline(always)]
    pub fn pop(&mut self) -> Number {
        let operand = self.operands.pop().expect("an operation has its operands");
        self.factors.truncate(operand.start as usize);
        operand.coefficient
    }

    /// Takes the top operand off as a part.
    #[inline]
    pub fn pop_part(&mut self) -> Result<Id> {
        if *self.coefficient() == Number::MINUS_ONE && self.lone().is_some_and(|id| self.parts[id].head == Head::Sum) {
            self.fired.add(Rule::Signs);
            self.add(1)?;
        }
        let body = self.intern_body(self.depth() - 1);
        let coefficient = self.pop();
        Ok(if coefficient.is_one() { body } else { self.parts.multiple(&coefficient, body) })
    }

    /// The top operand as a part. It stays as it is.
    pub fn peek_part(&mut self) -> Result<Id> {
        let start = self.factors.len() - self.body().len();
        self.number(self.coefficient().clone());
        self.factors.extend_from_within(start..);
        self.pop_part()
    }

    /// The product of an operand's factors.
    #[inline(always)]
    fn intern_body(&mut self, operand: usize) -> Id {
        let end = self.operands.get(operand + 1).map_or(self.factors.len(), |next| next.start as usize);
        let body = &self.factors[self.operands[operand].start as usize..end];
        if body.len() > hold::WIDE && self.shares {
            hold::in_pieces(&mut self.parts, body)
        } else {
            self.parts.product(body)
        }
    }

    /// Trades the top two operands.
    pub fn swap(&mut self) -> Result<()> {
        let (upper, lower) = (self.pop_part()?, self.pop_part()?);
        self.push(upper);
        self.push(lower);
        Ok(())
    }

    fn replace_top(&mut self, value: Number) {
        self.pop();
        self.number(value);
    }

    /// Puts a part in the place of the top operand.
    fn become_part(&mut self, id: Id) {
        self.pop();
        self.push(id);
    }

    #[inline(always)]
    pub fn negate(&mut self) {
        let top = self.top();
        top.coefficient = -&top.coefficient;
    }

    /// Negates each of the top `count` operands.
    #[inline(always)]
    pub fn negate_each(&mut self, count: usize) {
        let first = self.depth() - count;
        self.operands[first..].iter_mut().for_each(|operand| operand.coefficient = -&operand.coefficient);
    }

    #[inline(always)]
    pub fn scale(&mut self, factor: &Number) -> Result<()> {
        self.top().coefficient = self.coefficient().mul(factor, &self.budget)?;
        Ok(())
    }

    /// Makes the top operand a divisor for the next [`Self::multiply`].
    #[inline(always)]
    pub fn invert(&mut self) -> Result<()> {
        let top = self.top();
        top.inverted = true;
        if !top.coefficient.is_one() {
            top.coefficient = top.coefficient.recip()?;
        }
        Ok(())
    }

    /// Puts a head over the top operands, with no simplification.
    pub fn wrap(&mut self, head: Head, count: usize) -> Result<()> {
        let id = if count == 1 {
            let operand = Item::plain(self.pop_part()?);
            self.parts.intern(head, &[operand])
        } else {
            let items: SmallVec<[_; 4]> = self.pop_parts(count)?.into_iter().map(Item::plain).collect();
            self.parts.intern(head, &items)
        };
        self.factor(id, Ratio::ONE);
        self.charge(count)
    }

    /// Accounts for an operation on so many items.
    #[inline(always)]
    pub fn charge(&self, items: usize) -> Result<()> {
        self.budget.tokens(self.parts.memory() + self.factors.len())?;
        self.budget.spend(cost::TERM + cost::COPY * items as u64)
    }
}
