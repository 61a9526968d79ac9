//! Named parts. One is a plain factor that no rule looks into, so it is never copied out into what uses it.

use super::Builder;
use crate::error::Result;
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Parts, Ratio};

/// A product of more factors than this is worth holding: each of its derivatives would copy them all.
pub(crate) const WIDE: usize = 16;

/// The factors in each piece of a wide product.
const PIECE: usize = 4;

/// A wide product as a balanced product of named pieces.
#[cold]
pub(super) fn in_pieces(parts: &mut Parts, factors: &[Item]) -> Id {
    let mut factors = factors.to_vec();
    while factors.len() > PIECE {
        let hold = |piece: &[Item]| {
            let product = Item::plain(parts.product(piece));
            Item::plain(parts.intern(Head::Held, &[product]))
        };
        factors = factors.chunks(PIECE).map(hold).collect();
        parts.sort_factors(&mut factors);
    }
    parts.product(&factors)
}

impl Builder {
    /// Makes a named part of the top operand, unless it is a number or a variable.
    pub fn hold(&mut self) -> Result<()> {
        let is_name = |id| matches!(self.parts[id].head, Head::Symbol(_) | Head::Held);
        if self.body().is_empty() || (self.coefficient().is_one() && self.lone().is_some_and(is_name)) {
            return Ok(());
        }
        self.wrap(Head::Held, 1)
    }

    /// Holds the factors of the top operand, if they have more than so many tokens.
    pub fn hold_factors(&mut self, most_size: u32) -> Result<()> {
        let size = |item: &Item| match self.parts[item.part].head {
            Head::Held => 1,
            _ => self.parts[item.part].size,
        };
        if self.body().iter().fold(0u32, |all, item| all.saturating_add(size(item))) <= most_size {
            return Ok(());
        }
        let coefficient = std::mem::replace(&mut self.top().coefficient, Number::ONE);
        self.hold()?;
        self.top().coefficient = coefficient;
        Ok(())
    }

    /// Multiplies a chain of held products back into the top operand, with one sort for them all.
    #[inline(always)]
    pub fn release(&mut self) -> Result<()> {
        if !self.shares && self.held_factor().is_some() { self.release_chain() } else { Ok(()) }
    }

    /// Named parts come last among factors.
    #[inline(always)]
    fn held_factor(&self) -> Option<Item> {
        self.body().last().copied().filter(|last| self.parts[last.part].head == Head::Held && last.number == Ratio::ONE)
    }

    #[cold]
    fn release_chain(&mut self) -> Result<()> {
        let depth = self.depth();
        while let Some(held) = self.held_factor() {
            self.factors.pop();
            self.push(self.parts.operand(held.part, 0));
            self.charge(self.body().len())?;
        }
        self.multiply(self.depth() + 1 - depth)
    }
}
