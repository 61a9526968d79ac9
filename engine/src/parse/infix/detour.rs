//! Calls whose parts are not written in postfix order: `sin^2 x`, `log_{b} x`, `Log[b, x]`.
//!
//! The parser skips the early part, reads the argument, and goes back for it. So no token is ever moved.

use std::ops::Range;

use super::Run;
use super::group::{Callee, Closer, close_call};
use super::name::needs_bracket;
use crate::error::{Error, Result};
use crate::expr::Func;
use crate::expr::Token;
use crate::parse::lexer::{Lexeme, Lexer};
use crate::parse::sink::Sink;

/// What is left to do for one call, once its first argument has been read.
#[derive(Debug)]
pub(super) struct Detour {
    /// `None` once it has been called.
    function: Option<Func>,
    arguments: usize,
    /// The text of the second argument, until it has been read.
    second: Option<Range<usize>>,
    power: Option<Power>,
    /// What the lexer had left to read after the first argument.
    rest: Option<Range<usize>>,
}

#[derive(Debug)]
enum Power {
    Whole(i32),
    Unread(Range<usize>),
    Read,
}

/// The brackets of a text, in the order in which they open. With them, a skip costs no scan.
#[derive(Debug)]
pub(super) struct Brackets(Vec<Bracket>);

#[derive(Clone, Copy, Debug)]
struct Bracket {
    opener: usize,
    first_comma: Option<usize>,
    closer: Option<usize>,
}

impl Brackets {
    fn of(text: &str) -> Self {
        let mut all: Vec<Bracket> = Vec::new();
        let mut open = Vec::new();
        for (at, byte) in text.bytes().enumerate() {
            match (byte, open.last()) {
                (b'(' | b'[' | b'{', _) => {
                    open.push(all.len());
                    all.push(Bracket { opener: at, first_comma: None, closer: None });
                }
                (b',', Some(&inner)) => drop(all[inner].first_comma.get_or_insert(at)),
                (b')' | b']' | b'}', Some(&inner)) => {
                    all[inner].closer = Some(at);
                    open.pop();
                }
                _ => {}
            }
        }
        Self(all)
    }
}

/// The methods that give a `bool` say whether the operand is whole.
impl<S: Sink> Run<'_, S> {
    /// The bracket that was just read.
    fn bracket(&mut self) -> Bracket {
        let Brackets(all) = self.brackets.get_or_insert_with(|| Brackets::of(self.text));
        all[all.partition_point(|bracket| bracket.opener < self.lexer.span().start)]
    }

    /// Skips a bracket, or one number or name with any sign, and gives its place.
    fn skip_script(&mut self) -> Result<Range<usize>> {
        let start = self.lexer.span().end;
        self.lexer.take(b'-');
        match self.lexer.next()? {
            Lexeme::Small(_) | Lexeme::Number | Lexeme::Name => {}
            Lexeme::Mark(b'(' | b'{') => match self.bracket().closer {
                Some(closer) if closer < self.lexer.text().len() => self.lexer.skip_to(closer + 1),
                _ => return Err(Error::syntax(self.lexer.span(), "this bracket is never closed")),
            },
            _ => return Err(self.expected("a number, a name or `(`")),
        }
        Ok(start..self.lexer.span().end)
    }

    /// Skips the power of a function, if it has one.
    fn skip_power(&mut self) -> Result<Option<Power>> {
        let mut ahead = self.lexer.clone();
        let lexeme = ahead.next()?;
        if !matches!(lexeme, Lexeme::Superscript(_) | Lexeme::Mark(b'^')) {
            return Ok(None);
        }
        self.lexer = ahead;
        if let Lexeme::Superscript(value) = lexeme {
            return Ok(Some(Power::Whole(value)));
        }
        let script = self.skip_script()?;
        let mut marks = self.text[script.clone()].bytes().filter(|byte| !b"(){} ".contains(byte));
        let is_minus_one = [marks.next(), marks.next(), marks.next()] == [Some(b'-'), Some(b'1'), None];
        Ok(Some(if is_minus_one { Power::Whole(-1) } else { Power::Unread(script) }))
    }

    /// Reads what follows a function's name, and the `base` of a logarithm: any power, and any kind of bracket or none.
    pub(super) fn textbook_call(
        &mut self,
        mut function: Func,
        base: Option<Range<usize>>,
        place: Range<usize>,
    ) -> Result<bool> {
        let mut power = self.skip_power()?;
        if let Some(Power::Whole(-1)) = power {
            let inverse =
                Func::ALL.iter().find(|inverse| inverse.undone_by() == Some(function) && **inverse != Func::Log);
            let doubt =
                || Error::syntax(place.clone(), "the power -1 may mean the inverse or the reciprocal; write that out");
            function = *inverse.ok_or_else(doubt)?;
            power = None;
        }
        let closer = match self.lexer.take_opener() {
            Some(closer) => Closer::Mark(closer),
            None if function.arity() == 1 && self.starts_bare_argument() => Closer::Bare,
            None => return Err(needs_bracket(function.name(), place)),
        };
        let callee = if base.is_none() && power.is_none() {
            Callee::BuiltIn(function)
        } else {
            self.plan_detour(function, base, power)
        };
        self.open(callee, closer, place)
    }

    /// Reads what follows `log_` in `log_{b} x`.
    pub(super) fn with_base(&mut self, place: Range<usize>) -> Result<bool> {
        let base = self.skip_script()?;
        self.textbook_call(Func::Log, Some(base), place)
    }

    /// The callee for the name that was just read, which is one such as `log_2`.
    pub(super) fn base_within_name(&mut self) -> Callee {
        let name = self.lexer.span();
        self.plan_detour(Func::Log, Some(name.start + "log_".len()..name.end), None)
    }

    /// Reads `[u]` as a call of `one`, and `[v, u]` as a call of `two` on `u` and `v`.
    pub(super) fn reversed_call(&mut self, one: Func, two: Func, place: Range<usize>) -> Result<bool> {
        self.lexer.take(b'[');
        let inside = self.lexer.span().end;
        let callee = match self.bracket().first_comma.filter(|&comma| comma < self.lexer.text().len()) {
            Some(comma) => {
                self.lexer.skip_to(comma + 1);
                self.plan_detour(two, Some(inside..comma), None)
            }
            None => Callee::BuiltIn(one),
        };
        self.open(callee, Closer::Mark(b']'), place)
    }

    fn plan_detour(&mut self, function: Func, second: Option<Range<usize>>, power: Option<Power>) -> Callee {
        let arguments = 1 + usize::from(second.is_some());
        self.stacks.detours.push(Detour { function: Some(function), arguments, second, power, rest: None });
        Callee::Detour
    }

    /// Takes the next steps of the last detour, after one of its parts has been read.
    pub(super) fn go_on_detour(&mut self, place: Range<usize>) -> Result<bool> {
        let Some(mut detour) = self.stacks.detours.pop() else { return Ok(true) };
        let rest = detour.rest.get_or_insert(self.lexer.span().end..self.lexer.text().len()).clone();
        if let Some(second) = detour.second.take() {
            return self.visit(second, detour, place);
        }
        if let Some(function) = detour.function.take() {
            close_call(function, detour.arguments, place.clone(), self.sink, self.budget)?;
        }
        match detour.power.replace(Power::Read) {
            Some(Power::Unread(exponent)) => return self.visit(exponent, detour, place),
            Some(Power::Whole(exponent)) => self.raise_to(exponent)?,
            Some(Power::Read) => self.sink.apply(Token::Pow)?,
            None => {}
        }
        self.lexer = Lexer::within(self.text, rest);
        Ok(true)
    }

    fn visit(&mut self, part: Range<usize>, detour: Detour, place: Range<usize>) -> Result<bool> {
        self.stacks.detours.push(detour);
        self.lexer = Lexer::within(self.text, part);
        self.enter(Callee::Detour, Closer::End, place).map(|()| false)
    }
}
