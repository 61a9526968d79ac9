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
    pub closer: Closer,
    pub callee: Callee,
    /// The bytes of the function's name, or of the bracket.
    pub place: Range<u32>,
    /// The byte after the bracket.
    pub inside: u32,
    commas: u32,
    outer: Level,
}

/// What ends a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Closer {
    Mark(u8),
    /// Whatever cannot go on with an argument that has no brackets.
    Bare,
    /// The end of the text of a detour.
    End,
}

pub(super) const ROUND: Closer = Closer::Mark(b')');

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Callee {
    Nothing,
    Operator(Token),
    BuiltIn(Func),
    Declared,
    /// The last of the detours knows what is to be done.
    Detour,
}

/// Tells the sink of a call of a built-in function on its last `count` operands.
#[inline]
pub(in crate::parse) fn close_call(
    function: Func,
    count: usize,
    place: Range<usize>,
    sink: &mut impl Sink,
    budget: &Budget,
) -> Result<()> {
    match function.taking(count) {
        Some(function) => sink.call(function, count as u8, place, budget),
        None => Err(Error::syntax(place, function.wrong_count(count))),
    }
}

/// The methods that give a `bool` say whether an operand has ended. If not, one is to be read next.
impl<S: Sink> Run<'_, S> {
    /// Goes into the bracket that was just read, or past it if the sink knows it.
    #[inline(always)]
    pub(super) fn open(&mut self, callee: Callee, closer: Closer, place: Range<usize>) -> Result<bool> {
        let inside = self.lexer.span().end;
        if closer == ROUND {
            let may_splice = callee == Callee::Nothing && self.starts_term();
            let lexer = &self.lexer;
            let accepts = |end| end <= lexer.text().len() && !(may_splice && ends_term(lexer.peek_at(end)));
            if let Some(end) = self.sink.recall(self.text.as_bytes(), inside, accepts) {
                self.lexer.skip_to(end);
                return self.call(callee, 1, place);
            }
        }
        self.enter(callee, closer, place).map(|()| false)
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, callee: Callee, closer: Closer, place: Range<usize>) -> Result<()> {
        let floor = self.stacks.operators.len() as u32;
        let level = Level { floor, is_bare: closer == Closer::Bare, ..Level::default() };
        let outer = std::mem::replace(&mut self.level, level);
        let place = place.start as u32..place.end as u32;
        self.stacks.groups.push(Group {
            closer,
            callee,
            place,
            inside: self.lexer.span().end as u32,
            commas: 0,
            outer,
        });
        self.sink.check_size(self.stacks.groups.len(), self.budget)
    }

    /// Whether nothing of the term in hand has been read.
    #[inline(always)]
    pub(super) fn starts_term(&self) -> bool {
        self.level.product.count == 0 && !self.has_waiting_operators()
    }

    pub(super) fn comma(&mut self) -> Result<()> {
        let takes_more = self.stacks.groups.last().is_some_and(|group| match group.callee {
            Callee::Nothing | Callee::Operator(Token::Neg) | Callee::Detour => false,
            _ => group.closer != Closer::Mark(b'|'),
        });
        self.doubt_comma(takes_more)?;
        match self.stacks.groups.last_mut() {
            Some(group) if takes_more => group.commas += 1,
            Some(&mut Group { closer: Closer::Mark(closer), .. }) => {
                return Err(self.expected(&format!("an operator or `{}`", char::from(closer))));
            }
            _ => return Err(self.expected("an operator or the end")),
        }
        self.end_sum()
    }

    #[inline(always)]
    pub(super) fn close(&mut self) -> Result<bool> {
        let terms = self.end_terms()?;
        let Some(group) = self.stacks.groups.pop() else { return Ok(true) };
        let inside = group.inside as usize..self.lexer.span().end;
        self.level = group.outer;
        if terms > 1 {
            let may_splice = group.callee == Callee::Nothing && self.starts_term() && !self.level.is_bare;
            if may_splice && ends_term(self.lexer.peek_at(inside.end)) {
                self.level.spliced = terms - 1;
                return Ok(true);
            }
            self.sink.end_sum(terms)?;
        }
        // A doubt is told of at each place where it stands.
        let is_clear = self.notes.doubtful.last().is_none_or(|doubt| doubt.start < self.notes.offset + inside.start);
        if group.commas == 0 && group.closer == ROUND && is_clear {
            self.sink.remember(self.text.as_bytes(), inside);
        }
        self.call(group.callee, group.commas as usize + 1, group.place.start as usize..group.place.end as usize)
    }

    #[inline(always)]
    fn call(&mut self, callee: Callee, count: usize, place: Range<usize>) -> Result<bool> {
        if callee == Callee::Nothing { Ok(true) } else { self.call_function(callee, count, place) }
    }

    fn call_function(&mut self, callee: Callee, count: usize, place: Range<usize>) -> Result<bool> {
        match callee {
            Callee::Nothing => {}
            Callee::Detour => return self.go_on_detour(place),
            Callee::Operator(Token::Pair) if count != 2 => {
                return Err(Error::syntax(place, format!("a pair has 2 parts, not {count}")));
            }
            Callee::Operator(token) if count != token.arity() => {
                let message = format!("`{}` takes 2 arguments, not {count}", &self.text[place.clone()]);
                return Err(Error::syntax(place, message));
            }
            Callee::Operator(Token::Div) => self.sink.join(Token::Div, 1).and_then(|()| self.sink.end_product(2))?,
            Callee::Operator(token) => self.sink.apply(token)?,
            Callee::BuiltIn(function)
                if self.scope.any_function && function.yields() && function.taking(count).is_none() =>
            {
                return self.call_function(Callee::Declared, count, place);
            }
            Callee::BuiltIn(function) => close_call(function, count, place, self.sink, self.budget)?,
            Callee::Declared => {
                let count = u16::try_from(count).map_err(|_| Error::syntax(place.clone(), "too many arguments"))?;
                let name = self.sink.tables().intern(&self.text[place]);
                self.sink.apply(Token::Apply(count, name))?;
            }
        }
        Ok(true)
    }
}

#[inline(always)]
fn ends_term(next: Option<Lexeme>) -> bool {
    matches!(next, Some(Lexeme::Mark(b'+' | b'-' | b')' | b',' | b']' | b'}') | Lexeme::End))
}
