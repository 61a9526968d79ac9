//! Infix text to operands and operators in postfix order, with no recursion.
//!
//! Sums and products go from left to right, so each bracket has at most one of their operators pending. Signs and powers
//! go from right to left, and wait on a stack until the factor ends.

mod bare;
mod comparison;
mod detour;
mod doubts;
mod group;
mod name;
mod operand;

use std::ops::Range;

use detour::{Brackets, Detour};
pub(super) use group::close_call;
use group::{Closer, Group};
pub(super) use operand::number_token;

use super::lexer::{Lexeme, Lexer};
use super::names::{Dialect, Notation, Scope};
use super::parts::Part;
use super::sink::Sink;
use super::slips::Notes;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Draft, Expr, Func, Token};
use crate::hash::HashSet;

/// The buffers of the parser, kept between runs.
#[derive(Debug, Default)]
pub(crate) struct Parser {
    draft: Draft,
    stacks: Stacks,
    pub notes: Notes,
    pub(super) notation: Notation,
}

#[derive(Debug, Default)]
struct Stacks {
    /// The signs, roots and powers that wait for the end of their factor.
    operators: Vec<Token>,
    groups: Vec<Group>,
    detours: Vec<Detour>,
}

/// A run of terms or of factors.
#[derive(Clone, Copy, Debug, Default)]
struct Chain {
    /// The operands before the one in hand.
    count: u32,
    /// Whether that one follows `-` or `/`.
    is_opposed: bool,
}

/// How far the innermost bracket has been read.
#[derive(Clone, Copy, Debug, Default)]
struct Level {
    sum: Chain,
    product: Chain,
    /// The number of waiting operators that belong to outer brackets.
    floor: u32,
    /// If the term in hand is a sum in needless brackets, its terms after the first. They join this level's own.
    spliced: u32,
    /// Whether it is an argument with no brackets, as in `sin 2x`.
    is_bare: bool,
    /// The comparison whose right side is in hand, and the number of those before it in its chain.
    comparison: Option<Func>,
    links: u8,
}

struct Run<'a, S> {
    sink: &'a mut S,
    stacks: &'a mut Stacks,
    notes: &'a mut Notes,
    notation: Notation,
    /// The whole formula. On a detour, the lexer has only a part of it.
    text: &'a str,
    lexer: Lexer<'a>,
    level: Level,
    scope: &'a Scope,
    dialect: Dialect<'a>,
    budget: &'a Budget,
    /// Found when the first unknown call needs it.
    variables: Option<HashSet<&'a str>>,
    /// Found when the first detour needs them.
    brackets: Option<Brackets>,
    /// The tokens of the one-letter variables met so far, which are most of most formulas.
    letters: [Option<Token>; 64],
}

impl Parser {
    /// Gives the draft to seal.
    pub fn parse(&mut self, text: &str, scope: &Scope, dialect: Dialect<'_>, budget: &Budget) -> Result<&mut Draft> {
        let Self { draft, stacks, notes, notation } = self;
        draft.clear();
        Run::new(draft, (stacks, notes, *notation), text, scope, dialect, budget).all()?;
        Ok(draft)
    }

    /// Reads a formula into something other than a draft.
    pub fn feed(&mut self, sink: &mut impl Sink, text: &str, scope: &Scope, budget: &Budget) -> Result<()> {
        Run::new(sink, (&mut self.stacks, &mut self.notes, self.notation), text, scope, Dialect::Formula, budget).all()
    }

    /// Reads one formula of a longer text, to which the places of faults and slips then refer.
    pub fn parse_part(&mut self, part: Part<'_>, scope: &Scope, dialect: Dialect<'_>, budget: &Budget) -> Result<Expr> {
        self.notes.offset = part.offset;
        let parsed = self.parse(part.text, scope, dialect, budget).map(Draft::seal_copy);
        self.notes.offset = 0;
        parsed.map_err(|error| error.shifted(part.offset))
    }
}

impl<'a, S: Sink> Run<'a, S> {
    #[inline(always)]
    fn new(
        sink: &'a mut S,
        (stacks, notes, notation): (&'a mut Stacks, &'a mut Notes, Notation),
        text: &'a str,
        scope: &'a Scope,
        dialect: Dialect<'a>,
        budget: &'a Budget,
    ) -> Self {
        stacks.operators.clear();
        stacks.groups.clear();
        stacks.detours.clear();
        Self {
            sink,
            stacks,
            notes,
            notation,
            text,
            lexer: Lexer::new(text),
            level: Level::default(),
            scope,
            dialect,
            budget,
            variables: None,
            brackets: None,
            letters: [None; 64],
        }
    }

    #[inline(never)]
    fn all(&mut self) -> Result<()> {
        // Places in the text are kept in 32 bits.
        self.budget.tokens(if self.text.len() > u32::MAX as usize { usize::MAX } else { 0 })?;
        loop {
            self.operand()?;
            self.sink.check_size(0, self.budget)?;
            if !self.operator()? {
                return self.sink.check_size(0, self.budget);
            }
        }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Error {
        let Range { start, end } = self.lexer.span();
        // A detour ends before the text does.
        Error::expected(
            wanted,
            self.text,
            start..end.max(start + self.text[start..].chars().next().map_or(0, char::len_utf8)),
        )
    }

    /// Reads up to the next operand, and says whether there is one.
    #[inline(always)]
    fn operator(&mut self) -> Result<bool> {
        loop {
            if self.level.is_bare && self.ends_bare_argument()? {
                if self.close_rare()? {
                    continue;
                }
                return Ok(true);
            }
            if let Some(is_divisor) = self.lexer.take_product_sign() {
                return self.next_factor(is_divisor).map(|()| true);
            }
            match self.lexer.next_operator()? {
                Lexeme::Mark(mark @ (b'*' | b'/')) => self.next_factor(mark == b'/')?,
                Lexeme::Mark(mark @ (b'+' | b'-')) => {
                    self.end_term()?;
                    self.level.sum.is_opposed = mark == b'-';
                }
                Lexeme::Mark(b'^') => match self.lexer.take_last_digit() {
                    Some(digit) => {
                        if digit == 1 {
                            self.doubt_root();
                        }
                        self.sink.raise(digit)?;
                        continue;
                    }
                    None => self.stacks.operators.push(Token::Pow),
                },
                Lexeme::Mark(b',') => self.comma()?,
                Lexeme::Name | Lexeme::Mark(b'(') | Lexeme::Radical(_) => self.unwritten_product()?,
                Lexeme::End if self.stacks.groups.is_empty() => return self.end_sum().map(|()| false),
                lexeme => {
                    if self.suffix(lexeme)? {
                        continue;
                    }
                }
            }
            return Ok(true);
        }
    }

    /// Takes what closes a group or follows an operand. It says whether an operand has then ended.
    #[inline(always)]
    fn suffix(&mut self, lexeme: Lexeme) -> Result<bool> {
        match (lexeme, self.stacks.groups.last().map(|group| group.closer)) {
            (Lexeme::Mark(mark), Some(Closer::Mark(closer))) if mark == closer && mark != b'|' => self.close(),
            (_, closer) => self.rare_suffix(lexeme, closer),
        }
    }

    /// `close`, with no second copy of it in the loop.
    #[inline(never)]
    fn close_rare(&mut self) -> Result<bool> {
        self.close()
    }

    #[inline(never)]
    fn rare_suffix(&mut self, lexeme: Lexeme, closer: Option<Closer>) -> Result<bool> {
        if let Some(comparison) = self.take_comparison(lexeme) {
            return self.next_comparison(comparison).map(|()| false);
        }
        match (lexeme, closer) {
            (Lexeme::Mark(b'|'), Some(Closer::Mark(b'|'))) if !self.opens_inner_bars() => self.close_rare(),
            (Lexeme::End, Some(Closer::End)) => self.close_rare(),
            (Lexeme::Mark(b'!'), _) if !self.lexer.rest().trim_start().starts_with("!=") && self.lexer.take(b'!') => {
                Err(Error::syntax(self.lexer.span(), "there is no double factorial; write `(n!)!` to repeat one"))
            }
            (Lexeme::Mark(b'!'), _) => self.sink.apply(Token::Bang).map(|()| true),
            (Lexeme::Superscript(value), _) => self.raise_to(value).map(|()| true),
            // In `x[1]`, the bracket is an index and not a factor.
            (Lexeme::Mark(b'['), _) if self.notation != Notation::Latex && !self.follows_number_or_bracket() => {
                Err(self.expected("an operator, or round brackets"))
            }
            (Lexeme::Mark(b'[' | b'{' | b'|' | b'\\'), _) => self.unwritten_product().map(|()| false),
            (_, Some(Closer::Mark(closer))) => Err(self.expected(&format!("an operator or `{}`", char::from(closer)))),
            _ => Err(self.expected("an operator or the end")),
        }
    }

    /// Whether the bar just read starts a factor, as the second of `|2|x| - 1|` does. It does if an operand follows it,
    /// the next bar can only close, and there is one more.
    fn opens_inner_bars(&self) -> bool {
        let is_operand = |c: char| c.is_alphanumeric() || "(){}\\".contains(c);
        let Some((inside, after)) = self.lexer.rest().split_once('|') else { return false };
        let inside = inside.trim();
        inside.starts_with(|c| is_operand(c) && c != ')' && c != '}')
            && inside.ends_with(|c| is_operand(c) && c != '(' && c != '{')
            && after.trim_start().starts_with(['+', '-', '*', '/', '^', '|'])
            && after.contains('|')
    }

    fn follows_number_or_bracket(&self) -> bool {
        let before = self.text[..self.lexer.span().start].trim_end();
        let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
        before.ends_with(')') || !(before_digits.len() == before.len() || before_digits.ends_with(char::is_alphabetic))
    }

    fn raise_to(&mut self, exponent: i32) -> Result<()> {
        self.sink.leaf(Token::int(exponent.abs()))?;
        if exponent < 0 {
            self.sink.apply(Token::Neg)?;
        }
        self.sink.apply(Token::Pow)
    }

    /// The last lexeme starts a factor, with no `*` before it.
    fn unwritten_product(&mut self) -> Result<()> {
        if self.level.product.is_opposed {
            let Range { start, end } = self.lexer.span();
            self.notes.doubtful.push(start + self.notes.offset..end + self.notes.offset);
        }
        if self.has_waiting_operators() {
            self.doubt_exponent();
        }
        self.lexer.put_back();
        self.next_factor(false)
    }

    #[inline(always)]
    fn has_waiting_operators(&self) -> bool {
        self.stacks.operators.len() > self.level.floor as usize
    }

    #[inline(always)]
    fn next_factor(&mut self, is_divisor: bool) -> Result<()> {
        if self.has_waiting_operators() {
            self.apply_waiting_operators()?;
        }
        let Chain { count, is_opposed } = self.level.product;
        if count > 0 {
            self.sink.join(if is_opposed { Token::Div } else { Token::Mul }, 1)?;
        }
        self.level.product = Chain { count: count + 1, is_opposed: is_divisor };
        Ok(())
    }

    fn apply_waiting_operators(&mut self) -> Result<()> {
        self.stacks.operators.drain(self.level.floor as usize..).rev().try_for_each(|token| self.sink.apply(token))
    }

    #[inline(always)]
    fn end_term(&mut self) -> Result<()> {
        self.next_factor(false)?;
        let factors = std::mem::take(&mut self.level.product).count;
        if factors > 1 {
            self.sink.end_product(factors)?;
        }
        let width = 1 + std::mem::take(&mut self.level.spliced);
        let Chain { count, is_opposed } = self.level.sum;
        if count > 0 {
            self.sink.join(if is_opposed { Token::Sub } else { Token::Add }, width)?;
        }
        self.level.sum.count += width;
        Ok(())
    }

    /// Ends the last term, and gives the number of terms.
    fn end_terms(&mut self) -> Result<u32> {
        self.end_term()?;
        let terms = std::mem::take(&mut self.level.sum).count;
        if self.level.comparison.is_some() { self.end_comparisons(terms).map(|()| 1) } else { Ok(terms) }
    }

    fn end_sum(&mut self) -> Result<()> {
        let terms = self.end_terms()?;
        if terms > 1 { self.sink.end_sum(terms) } else { Ok(()) }
    }
}
