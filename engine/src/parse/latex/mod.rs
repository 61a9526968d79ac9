//! LaTeX, respelled for the one lexer: `\frac12 ab^2` becomes `\{{1}/{2}} a b^{2}`.
//!
//! This only marks where TeX's commands, groups and names begin and end. Precedence, calls and the arguments of functions
//! are the parser's, as for any other text. A `\` is left before each bracket that is a factor and not a call,
//! and `\!` after each name that is a function and could otherwise be a variable.

mod atoms;
mod cases;
mod commands;
mod frames;
mod ranges;
mod scanner;
mod words;

use std::borrow::Cow;
use std::ops::Range;

use frames::{Frame, Kind, Then};
use scanner::{Scanner, Tex};

use super::names::Scope;
use super::slips::Slip;
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};

/// Plain text, and where each piece of it came from.
pub(super) struct Respelled {
    text: String,
    /// The end of each piece in `text`, and its place in the LaTeX.
    pieces: Vec<(usize, Range<usize>)>,
    typed_length: usize,
    pub slips: Vec<Slip>,
}

/// A piece stays open to change, since `\over` or a subscript tells only later what came before it.
struct Piece<'a> {
    text: Cow<'a, str>,
    origin: Range<usize>,
}

/// What was written last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Last {
    /// Anything after which an operand must come.
    Operator,
    /// A function's name, in the piece of this index.
    Function(usize),
    Name(usize),
    /// The same, with a power after it. It can still take a subscript.
    RaisedName(usize),
    Number(usize),
    Fraction,
    Bracket,
    Matrix,
    Other,
}

struct Speller<'a> {
    scanner: Scanner<'a>,
    scope: &'a Scope,
    budget: &'a Budget,
    pieces: Vec<Piece<'a>>,
    /// The innermost open group, and those around it.
    frame: Frame<'a>,
    outer: Vec<Frame<'a>>,
    last: Last,
    slips: Vec<Slip>,
}

impl Respelled {
    pub fn new(typed: &str, scope: &Scope, budget: &Budget) -> Result<Self> {
        budget.spend(cost::TERM * typed.len() as u64)?;
        if let Some((at, _)) = typed.rmatch_indices('$').next().filter(|_| typed.matches('$').count() % 2 == 1) {
            return Err(Error::syntax(at..at + 1, "this `$` has no partner"));
        }
        let mut speller = Speller {
            scanner: Scanner::new(typed),
            scope,
            budget,
            pieces: vec![Piece { text: "".into(), origin: 0..0 }],
            frame: Frame::whole_text(),
            outer: Vec::new(),
            last: Last::Operator,
            slips: Vec::new(),
        };
        while speller.step()? {
            budget.tokens(speller.pieces.len() / 2 + speller.outer.len())?;
        }
        let mut text = String::new();
        let append = |piece: Piece<'_>| {
            text += &piece.text;
            (text.len(), piece.origin)
        };
        let pieces = speller.pieces.into_iter().map(append).collect();
        Ok(Self { text, pieces, typed_length: typed.len(), slips: speller.slips })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place in the LaTeX that a place in the text came from.
    pub fn origin(&self, place: Range<usize>) -> Range<usize> {
        let piece_at = |at: usize| self.pieces.get(self.pieces.partition_point(|piece| piece.0 <= at));
        let Some((_, first)) = piece_at(place.start) else { return self.typed_length..self.typed_length };
        let last = piece_at(place.end.saturating_sub(1)).map_or(first.end, |piece| piece.1.end);
        first.start..last.max(first.end)
    }
}

impl<'a> Speller<'a> {
    /// Respells one token, and says whether there may be more.
    fn step(&mut self) -> Result<bool> {
        if let Some(space) = self.scanner.skip_space() {
            if space.contains("quad") {
                self.scanner.take_equation_number();
                self.scanner.skip_space();
            }
            // Only outside all groups does a line end part two formulas.
            self.write(if space.contains('\n') && self.outer.is_empty() { "\n" } else { " " });
        }
        match self.scanner.next() {
            Tex::End => return self.end_text().map(|()| false),
            Tex::Command(name) => self.command(name)?,
            Tex::Char('$') => {}
            Tex::Char('{') => self.open_group()?,
            Tex::Char('}') => self.close_group()?,
            Tex::Char(opener @ ('(' | '[')) => self.open_bracket(if opener == '(' { "(" } else { "[" }),
            Tex::Char(closer @ (')' | ']')) => self.close_bracket(if closer == ')' { ")" } else { "]" })?,
            Tex::Char('^') => self.superscript()?,
            Tex::Char('_') => self.subscript()?,
            Tex::Char('\'' | '′') => self.prime()?,
            Tex::Char('°') => self.unit("*pi/180")?,
            Tex::Char('&') => self.next_cell()?,
            Tex::Char(':') if self.scanner.take_char('=') => self.operator("=")?,
            Tex::Char('0'..='9') => self.number()?,
            Tex::Char('.') if self.scanner.rest().starts_with(|c: char| c.is_ascii_digit()) => self.number()?,
            Tex::Char(letter) if letter.is_alphabetic() => self.letters(letter)?,
            Tex::Char('!' | '⁰' | '¹' | '²' | '³' | '⁴'..='⁹') => {
                self.write(self.scanner.spelling());
                self.last = Last::Other;
            }
            Tex::Char(_) => self.operator(self.scanner.spelling())?,
        }
        Ok(true)
    }

    /// Appends a piece that comes from the last token, and gives its index.
    fn write(&mut self, text: impl Into<Cow<'a, str>>) -> usize {
        self.pieces.push(Piece { text: text.into(), origin: self.scanner.span() });
        self.pieces.len() - 1
    }

    fn operator(&mut self, text: &'a str) -> Result<()> {
        if matches!(self.frame.kind, Kind::Single(_)) && !matches!(text, "-" | "−") {
            return Err(self.expected("an argument"));
        }
        if self.last != Last::Operator && text.contains(['+', '-', '−', '=', '<', '>', ',', ';']) {
            self.end_terms()?;
        }
        self.frame.has_separator |= text.contains(['=', '<', '>', ',', ';']);
        self.frame.items += usize::from(!matches!(self.frame.kind, Kind::Single(_)));
        self.write(text);
        self.last = Last::Operator;
        Ok(())
    }

    fn superscript(&mut self) -> Result<()> {
        if self.scanner.take_raised("circ") {
            return self.unit("*pi/180");
        }
        if let Some(marks) = self.scanner.take_raised_primes() {
            return self.primes(&marks);
        }
        let mut ahead = self.scanner.clone();
        let is_order = ahead.take(&[Tex::Char('{'), Tex::Char('(')])
            && ahead.next_visible() != Tex::End
            && ahead.take(&[Tex::Char(')'), Tex::Char('}')]);
        if is_order && matches!(self.last, Last::Name(_)) {
            return Err(self.error("this may be a derivative or an index; for a power, leave out the brackets"));
        }
        self.write("^{");
        self.argument(Then::Exponent(self.last));
        Ok(())
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax(self.scanner.span(), message)
    }

    fn expected(&self, wanted: &str) -> Error {
        Error::expected(wanted, self.scanner.text(), self.scanner.span())
    }
}
