//! Comparisons, which hold less tightly than sums. A chain such as `a < b <= c` is `and(a < b, b <= c)`.

use super::Run;
use crate::error::{Error, Result};
use crate::expr::{Func, Token};
use crate::parse::lexer::Lexeme;
use crate::parse::names::{Dialect, Notation};
use crate::parse::sink::Sink;

impl<S: Sink> Run<'_, S> {
    /// Takes the rest of the comparison that the last lexeme starts, if it starts one.
    pub(super) fn take_comparison(&mut self, lexeme: Lexeme) -> Option<Func> {
        let rest = self.lexer.rest();
        let (comparison, more) = match (lexeme, rest.starts_with('=')) {
            _ if self.dialect == Dialect::Pairs => return None,
            (Lexeme::Comparison(comparison), _) => (comparison, 0),
            (Lexeme::Mark(b'<'), true) => (Func::LessEq, 1),
            (Lexeme::Mark(b'<'), false) => (Func::Less, 0),
            (Lexeme::Mark(b'>'), true) => (Func::GreaterEq, 1),
            (Lexeme::Mark(b'>'), false) => (Func::Greater, 0),
            (Lexeme::Mark(b'='), true) => (Func::Equal, 1),
            (Lexeme::Mark(b'='), false) if self.notation == Notation::Latex && !self.stacks.groups.is_empty() => {
                (Func::Equal, 0)
            }
            (Lexeme::Mark(b'!'), true) if !rest.starts_with("==") => (Func::NotEqual, 1),
            _ => return None,
        };
        self.lexer.skip_to(self.lexer.span().end + more);
        Some(comparison)
    }

    pub(super) fn next_comparison(&mut self, comparison: Func) -> Result<()> {
        let earlier = self.level.comparison.take();
        self.end_sum()?;
        if let Some(earlier) = earlier {
            if self.level.links == u8::MAX - 1 {
                return Err(Error::syntax(self.lexer.span(), "too many comparisons in one chain"));
            }
            self.sink.apply(Token::Call(earlier, 2))?;
            self.sink.repeat_right_side()?;
            self.level.links += 1;
        }
        self.level.comparison = Some(comparison);
        self.sink.check_size(0, self.budget)
    }

    /// Ends the last right side, which has so many terms.
    #[cold]
    pub(super) fn end_comparisons(&mut self, terms: u32) -> Result<()> {
        if terms > 1 {
            self.sink.end_sum(terms)?;
        }
        self.level.comparison.take().map_or(Ok(()), |last| self.sink.apply(Token::Call(last, 2)))?;
        match std::mem::take(&mut self.level.links) {
            0 => Ok(()),
            links => self.sink.call(Func::And, links + 1, self.lexer.span(), self.budget),
        }
    }
}
