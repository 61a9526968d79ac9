//! The reading of one whole text, which may hold many formulas: its notation, and the places that are reported.

use super::foreign::has_mathematica_call;
use super::infix::Parser;
use super::latex::Respelled;
use super::names::{Notation, Scope};
use super::parts::Part;
use super::slips::Slip;
use crate::budget::Budget;
use crate::error::Result;

/// A text in the spelling that the lexer reads.
pub(crate) struct Reading<'a> {
    typed: &'a str,
    respelled: Option<Respelled>,
}

impl Reading<'_> {
    pub fn text(&self) -> &str {
        self.respelled.as_ref().map_or(self.typed, Respelled::text)
    }
}

impl Parser {
    /// Forgets the last text, and takes the next to be in the plain notation.
    pub fn restart(&mut self) {
        self.notes.clear();
        self.notation = Notation::Plain;
    }

    /// The same, for the notation that `typed` is in.
    pub fn begin<'a>(&mut self, typed: &'a str, scope: &Scope, budget: &Budget) -> Result<Reading<'a>> {
        self.restart();
        if scope.always_latex || is_latex(typed) {
            self.notation = Notation::Latex;
            return Ok(Reading { typed, respelled: Some(Respelled::new(typed, scope, budget)?) });
        }
        if has_mathematica_call(typed) {
            self.notation = Notation::Mathematica;
        }
        Ok(Reading { typed, respelled: None })
    }

    /// Cuts a text into its equations. A comma is a slip if it leaves something that is none, as in `1,5x = 3`.
    pub fn equations<'a>(&mut self, whole: Part<'a>) -> Vec<Part<'a>> {
        let parts = whole.items(b";,\n");
        for pair in parts.windows(2) {
            let is_number = |part: &Part<'_>| part.text.parse::<i64>().is_ok();
            if (pair[0].text.contains('=') != pair[1].text.contains('=') || pair.iter().any(is_number))
                && let Some(slip) = Slip::decimal_comma(whole.text, pair[0].span().end - whole.offset)
            {
                self.notes.offset = whole.offset;
                self.notes.add(slip);
            }
        }
        if let Some(slip) = Slip::factorial_before_equals(whole.text) {
            self.notes.offset = whole.offset;
            self.notes.add(slip);
        }
        if parts.is_empty() { vec![whole] } else { parts }
    }

    /// Makes the places of a fault and of the slips refer to the text as it was typed.
    pub fn end<T>(&mut self, reading: Reading<'_>, outcome: Result<T>) -> Result<T> {
        self.notes.offset = 0;
        let Some(mut respelled) = reading.respelled else { return outcome };
        self.notes.move_places(|place| respelled.origin(place));
        std::mem::take(&mut respelled.slips).into_iter().for_each(|slip| self.notes.add(slip));
        outcome.map_err(|error| match error.span() {
            Some(span) => error.moved_to(reading.typed, respelled.origin(span)),
            None => error,
        })
    }
}

/// A subscript after a brace, as in `x^{2}_{1}`, has no meaning in the plain notation.
fn is_latex(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr3_iter(b'\\', b'$', b'}', bytes).any(|at| bytes[at] != b'}' || bytes.get(at + 1) == Some(&b'_'))
}
