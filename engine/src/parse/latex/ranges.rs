//! `\sum_{k=1}^{n} TERM`, which becomes `sum(TERM, k, 1, n)`. The term ends at the next `+`, `-`, relation or closer.

use super::frames::{Kind, Then};
use super::{Last, Speller};
use crate::cost;
use crate::error::Result;

pub(super) const LIMITS: &str = "expected a variable and both limits, as in `\\sum_{k=1}^{n}`";

impl Speller<'_> {
    pub(super) fn big_operator(&mut self, name: &str) -> Result<()> {
        if !self.scanner.take_char('_') {
            return Err(self.error(LIMITS));
        }
        self.write(if name == "sum" { " sum\\!(" } else { " product\\!(" });
        let start = self.write(", ");
        self.argument(Then::UpperLimit(start));
        Ok(())
    }

    /// Sets the limits aside, which are the pieces from `start` on.
    pub(super) fn open_term(&mut self, start: usize) -> Result<()> {
        let mut limits = self.pieces.split_off(start);
        self.budget.spend(cost::COPY * limits.len() as u64)?;
        limits.iter_mut().find(|piece| piece.text == "=").ok_or_else(|| self.error(LIMITS))?.text = ", ".into();
        self.open(Kind::Term, "");
        self.frame.held = limits;
        Ok(())
    }

    pub(super) fn end_terms(&mut self) -> Result<()> {
        while self.frame.kind == Kind::Term {
            self.drop_punctuation();
            let term = self.close();
            self.pieces.extend(term.held);
            self.write(")");
            self.end_operand(Last::Other)?;
        }
        Ok(())
    }
}
