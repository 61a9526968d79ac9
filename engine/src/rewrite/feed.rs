//! Text to normal form with no written form between: the parser's sink is the builder.
//!
//! It makes the parts that [`normalize`](super::normalize) makes of the written form. What it cannot do in one scan it
//! refuses, and the caller then takes that way.

use std::ops::Range;

use super::builder::{Builder, Kept};
use super::normalize::{apply, push_leaf};
use super::parts::{Id, Item, Ratio};
use super::rule::{Rule, Rules};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Func, Tables, Token};
use crate::number::Number;
use crate::parse::Sink;

/// Each bracket around a chain handles all its operands again, so the work is linear only up to a fixed depth.
const DEEPEST: usize = 32;

/// The longest bracket that is remembered, in bytes. It bounds the cost of a comparison that fails.
const LONGEST: usize = 256;

const SLOTS: usize = 64;

/// The values of brackets that were read. Formulas repeat them: a third of the text of the Rubi suite is such repeats.
#[derive(Debug, Default)]
pub(super) struct Brackets {
    known: Vec<(Range<usize>, Kept)>,
    factors: Vec<Item>,
}

pub(super) struct Feed<'a> {
    builder: &'a mut Builder,
    brackets: &'a mut Brackets,
    /// For each hash of a bracket's opening bytes, one more than the index of the last one that had it.
    slots: [u32; SLOTS],
}

impl<'a> Feed<'a> {
    pub fn new(builder: &'a mut Builder, brackets: &'a mut Brackets) -> Self {
        brackets.known.clear();
        brackets.factors.clear();
        builder.fired = Rules::default();
        Self { builder, brackets, slots: [0; SLOTS] }
    }

    /// The formula that was read. A product in brackets is closed before the one around it, which matters just where a
    /// power changes its base: `abs(x)*(abs(x)*abs(x))` is `abs(x)^3` only as one chain.
    pub fn finish(self) -> Result<Id> {
        let fired = self.builder.fired;
        if fired.has(Rule::KnownSign) || fired.has(Rule::CubeRoot) {
            return Err(needs_written_form());
        }
        self.builder.pop_part()
    }
}

/// A hash of eight bytes from `start`, or of those up to the first `)`.
#[inline(always)]
fn slot_of(text: &[u8], start: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let word = match text[start..].first_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => text[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    // The lowest bit that is set here is the top bit of the first `)`.
    let others = word ^ (ONES * u64::from(b')'));
    let closers = others.wrapping_sub(ONES) & !others & (ONES << 7);
    let opening = word & (closers ^ closers.wrapping_sub(1));
    (opening.wrapping_mul(crate::hash::MIX) >> (u64::BITS - SLOTS.ilog2())) as usize
}

#[cold]
fn needs_written_form() -> Error {
    Error::unsupported("the formula cannot be collected in one scan")
}

impl Sink for Feed<'_> {
    #[inline(always)]
    fn tables(&mut self) -> &mut Tables {
        &mut self.builder.parts.tables
    }

    #[inline(always)]
    fn check_size(&self, pending: usize, _: &Budget) -> Result<()> {
        if pending > DEEPEST { Err(needs_written_form()) } else { Ok(()) }
    }

    #[inline(always)]
    fn leaf(&mut self, token: Token) -> Result<()> {
        match token {
            Token::Symbol(name) => {
                let variable = self.builder.parts.symbol(name);
                self.builder.factor(variable, Ratio::ONE);
            }
            Token::Small(_, value) => self.builder.number(Number::Small(value.into(), 1)),
            _ => push_leaf(token, self.builder)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn apply(&mut self, token: Token) -> Result<()> {
        apply(token, self.builder)
    }

    #[inline(always)]
    fn raise(&mut self, exponent: i32) -> Result<()> {
        self.builder.raise(&Number::Small(exponent.into(), 1))
    }

    #[inline(always)]
    fn join(&mut self, operator: Token, width: u32) -> Result<()> {
        match operator {
            Token::Div => self.builder.invert()?,
            Token::Sub => self.builder.negate_each(width as usize),
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn end_product(&mut self, factors: u32) -> Result<()> {
        self.builder.multiply(factors as usize)
    }

    #[inline(always)]
    fn end_sum(&mut self, terms: u32) -> Result<()> {
        self.builder.add(terms as usize)
    }

    fn repeat_right_side(&mut self) -> Result<()> {
        Err(needs_written_form())
    }

    /// A bound variable is known to be one only after its first uses, and a branch may have to be left out.
    fn call(&mut self, function: Func, count: u8, _: Range<usize>, _: &Budget) -> Result<()> {
        if function.binds() || function.steers() {
            Err(needs_written_form())
        } else {
            self.apply(Token::Call(function, count))
        }
    }

    #[inline(always)]
    fn remember(&mut self, text: &[u8], inside: Range<usize>) {
        if inside.len() <= LONGEST {
            let slot = slot_of(text, inside.start);
            self.brackets.known.push((inside, self.builder.keep(&mut self.brackets.factors)));
            self.slots[slot] = self.brackets.known.len() as u32;
        }
    }

    /// A remembered text ends with its own closing bracket, so one that the text starts with is the whole bracket.
    #[inline(always)]
    fn recall(&mut self, text: &[u8], start: usize, accepts: impl FnOnce(usize) -> bool) -> Option<usize> {
        let index = self.slots[slot_of(text, start)].checked_sub(1)?;
        let (earlier, value) = &self.brackets.known[index as usize];
        let end = start + earlier.len();
        (text[start..].starts_with(&text[earlier.clone()]) && accepts(end)).then(|| {
            self.builder.push_kept(*value, &self.brackets.factors);
            end
        })
    }
}
