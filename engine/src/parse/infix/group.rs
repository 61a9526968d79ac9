//! Brackets, and the calls that they make.

use std::ops::Range;

use super::{Level, Run};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Func, Token};
use crate::parse::lexer::Lexeme;
use crate::parse::sink::Sink;

/// An open bracket.
#[derive(Debug)]
pub(super) struct Group {
    pub closer: u8,
    callee: Callee,
    /// The bytes of the function's name, or of the bracket.
    place: Range<u32>,
    /// The byte after the bracket.
    inside: u32,
    commas: u32,
    outer: Level,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Callee {
    Nothing,
    Operator(Token),
    BuiltIn(Func),
    Declared,
}

/// Tells the sink of a call of a built-in function on its last `count` operands.
pub(in crate::parse) fn close_call(
    function: Func,
    count: usize,
    place: Range<usize>,
    sink: &mut impl Sink,
    budget: &Budget,
) -> Result<()> {
    let arity = &function.row().arity;
    let Some(count) = u8::try_from(count).ok().filter(|count| arity.contains(count)) else {
        let wanted = match (*arity.start(), *arity.end()) {
            (1, 1) => "1 argument".to_owned(),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} or {most} arguments"),
        };
        return Err(Error::syntax(place, format!("`{}` takes {wanted}, not {count}", function.name())));
    };
    sink.call(function, count, place, budget)
}

impl<S: Sink> Run<'_, S> {
    /// Goes into the bracket that was just read. It says whether the sink knew it, so that it is closed already.
    #[inline(always)]
    pub(super) fn open(&mut self, callee: Callee, closer: u8, place: Range<usize>) -> Result<bool> {
        let inside = self.lexer.span().end;
        let may_splice = callee == Callee::Nothing && self.starts_term();
        let lexer = &self.lexer;
        let accepts = |end| !(may_splice && ends_term(lexer.peek_at(end)));
        if let Some(end) = self.sink.recall(lexer.text().as_bytes(), inside, accepts) {
            self.lexer.skip_to(end);
            return self.call(callee, 1, place).map(|()| true);
        }
        let floor = self.stacks.operators.len() as u32;
        let outer = std::mem::replace(&mut self.level, Level { floor, ..Level::default() });
        let place = place.start as u32..place.end as u32;
        self.stacks.groups.push(Group { closer, callee, place, inside: inside as u32, commas: 0, outer });
        self.sink.check_size(self.stacks.groups.len(), self.budget).map(|()| false)
    }

    /// Whether nothing of the term in hand has been read.
    #[inline(always)]
    pub(super) fn starts_term(&self) -> bool {
        self.level.product.count == 0 && !self.has_waiting_operators()
    }

    pub(super) fn comma(&mut self) -> Result<()> {
        match self.stacks.groups.last_mut() {
            Some(group) if !matches!(group.callee, Callee::Nothing | Callee::Operator(Token::Neg)) => group.commas += 1,
            Some(_) => return Err(self.expected("an operator or `)`")),
            None => return Err(self.expected("an operator or the end")),
        }
        self.end_sum()
    }

    pub(super) fn close(&mut self) -> Result<()> {
        let terms = self.end_terms()?;
        let Some(group) = self.stacks.groups.pop() else { return Ok(()) };
        let inside = group.inside as usize..self.lexer.span().end;
        self.level = group.outer;
        if terms > 1 {
            if group.callee == Callee::Nothing && self.starts_term() && ends_term(self.lexer.peek_at(inside.end)) {
                self.level.spliced = terms - 1;
                return Ok(());
            }
            self.sink.end_sum(terms)?;
        }
        // A doubt is told of at each place where it stands.
        if group.commas == 0 && self.doubtful.last().is_none_or(|doubt| doubt.start < inside.start) {
            self.sink.remember(self.lexer.text().as_bytes(), inside);
        }
        self.call(group.callee, group.commas as usize + 1, group.place.start as usize..group.place.end as usize)
    }

    #[inline(always)]
    fn call(&mut self, callee: Callee, count: usize, place: Range<usize>) -> Result<()> {
        if callee == Callee::Nothing { Ok(()) } else { self.call_function(callee, count, place) }
    }

    fn call_function(&mut self, callee: Callee, count: usize, place: Range<usize>) -> Result<()> {
        match callee {
            Callee::Nothing => Ok(()),
            Callee::Operator(token) if count == token.arity() => self.sink.apply(token),
            Callee::Operator(_) => Err(Error::syntax(place, format!("a pair has 2 parts, not {count}"))),
            Callee::BuiltIn(function) => close_call(function, count, place, self.sink, self.budget),
            Callee::Declared => {
                let count = u16::try_from(count).map_err(|_| Error::syntax(place.clone(), "too many arguments"))?;
                let name = self.sink.tables().intern(&self.lexer.text()[place]);
                self.sink.apply(Token::Apply(count, name))
            }
        }
    }
}

#[inline(always)]
fn ends_term(next: Option<Lexeme>) -> bool {
    matches!(next, Some(Lexeme::Mark(b'+' | b'-' | b')' | b',') | Lexeme::End))
}
