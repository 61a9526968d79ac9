//! A formula by cases, which becomes a ladder of `if`. Where no case holds, it is undefined.

use super::frames::Kind;
use super::{Last, Speller};
use crate::cost;
use crate::error::Result;

impl Speller<'_> {
    /// Whether the innermost group is a list of cases, and not a system of equations. Only its first `&` tells.
    pub(super) fn is_in_cases(&self) -> bool {
        matches!(self.frame.kind, Kind::Environment(..)) && (self.frame.row.1.is_some() || self.frame.conditions > 0)
    }

    pub(super) fn start_condition(&mut self) -> Result<()> {
        if self.frame.row.1.is_some()
            || (self.frame.has_separator && self.frame.conditions == 0 && !self.ends_with_punctuation())
        {
            return Err(self.error("expected a value, `&` and a condition on each line of a formula by cases"));
        }
        self.drop_punctuation();
        self.write(", ");
        self.frame.row.1 = Some(self.write(" if\\!("));
        self.last = Last::Operator;
        Ok(())
    }

    /// Ends a row by moving its condition before its value.
    pub(super) fn end_case(&mut self) -> Result<()> {
        self.drop_punctuation();
        let (start, Some(condition)) = self.frame.row else {
            return Err(self.error("only the last case may have no condition"));
        };
        if self.lacks_condition() {
            return Err(self.error("only the last case may have no condition"));
        }
        self.write(", ");
        self.budget.spend(cost::COPY * (self.pieces.len() - start) as u64)?;
        self.pieces[start..].rotate_left(condition - start);
        self.frame.row = (self.pieces.len(), None);
        self.frame.conditions += 1;
        self.last = Last::Operator;
        Ok(())
    }

    fn lacks_condition(&self) -> bool {
        self.frame
            .row
            .1
            .is_none_or(|condition| self.pieces[condition + 1..].iter().all(|piece| piece.text.trim().is_empty()))
    }

    pub(super) fn end_cases(&mut self) -> Result<()> {
        match self.frame.row.1 {
            Some(condition) if self.lacks_condition() => self.pieces.truncate(condition - 1),
            Some(_) => {
                self.end_case()?;
                self.write("1/0");
            }
            None => {}
        }
        let closers = ")".repeat(self.close().conditions);
        self.write(closers);
        self.end_operand(Last::Other)
    }
}
