//! Infix text to operands and operators in postfix order, with no recursion.
//!
//! Sums and products go from left to right, so each bracket has at most one of their operators pending. Signs and powers
//! go from right to left, and wait on a stack until the factor ends.

mod group;
mod operand;

use std::ops::Range;

use group::Group;
pub(super) use group::close_call;
pub(super) use operand::number_token;

use super::lexer::{Lexeme, Lexer};
use super::names::{Dialect, Scope};
use super::parts::Part;
use super::sink::Sink;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Draft, Expr, Token};
use crate::hash::HashSet;

/// The buffers of the parser, kept between runs.
#[derive(Debug, Default)]
pub(crate) struct Parser {
    draft: Draft,
    stacks: Stacks,
    /// The places where an unwritten product follows a division, as in `1/2x`. The caller clears it.
    pub doubtful: Vec<Range<usize>>,
}

#[derive(Debug, Default)]
struct Stacks {
    /// The signs, roots and powers that wait for the end of their factor.
    operators: Vec<Token>,
    groups: Vec<Group>,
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
}

struct Run<'a, S> {
    sink: &'a mut S,
    stacks: &'a mut Stacks,
    doubtful: &'a mut Vec<Range<usize>>,
    lexer: Lexer<'a>,
    level: Level,
    scope: &'a Scope,
    dialect: Dialect<'a>,
    budget: &'a Budget,
    /// Found when the first unknown call needs it.
    variables: Option<HashSet<&'a str>>,
    /// The tokens of the one-letter variables met so far, which are most of most formulas.
    letters: [Option<Token>; 64],
}

impl Parser {
    /// Gives the draft to seal.
    pub fn parse(&mut self, text: &str, scope: &Scope, dialect: Dialect<'_>, budget: &Budget) -> Result<&mut Draft> {
        let Self { draft, stacks, doubtful } = self;
        draft.clear();
        Run::new(draft, stacks, doubtful, text, scope, dialect, budget).all()?;
        Ok(draft)
    }

    /// Reads a formula into something other than a draft.
    pub fn feed(&mut self, sink: &mut impl Sink, text: &str, scope: &Scope, budget: &Budget) -> Result<()> {
        Run::new(sink, &mut self.stacks, &mut self.doubtful, text, scope, Dialect::Formula, budget).all()
    }

    /// Reads one formula of a longer text, to which the places of faults and doubts then refer.
    pub fn parse_part(&mut self, part: Part<'_>, scope: &Scope, dialect: Dialect<'_>, budget: &Budget) -> Result<Expr> {
        let earlier = self.doubtful.len();
        let parsed = self.parse(part.text, scope, dialect, budget).map(Draft::seal_copy);
        for place in &mut self.doubtful[earlier..] {
            *place = place.start + part.offset..place.end + part.offset;
        }
        parsed.map_err(|error| error.shifted(part.offset))
    }
}

impl<'a, S: Sink> Run<'a, S> {
    #[inline(always)]
    fn new(
        sink: &'a mut S,
        stacks: &'a mut Stacks,
        doubtful: &'a mut Vec<Range<usize>>,
        text: &'a str,
        scope: &'a Scope,
        dialect: Dialect<'a>,
        budget: &'a Budget,
    ) -> Self {
        stacks.operators.clear();
        stacks.groups.clear();
        let lexer = Lexer::new(text);
        let level = Level::default();
        Self { sink, stacks, doubtful, lexer, level, scope, dialect, budget, variables: None, letters: [None; 64] }
    }

    fn all(&mut self) -> Result<()> {
        // Places in the text are kept in 32 bits.
        self.budget.tokens(if self.lexer.text().len() > u32::MAX as usize { usize::MAX } else { 0 })?;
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
        let found = match self.lexer.spelling() {
            "" => "the input ends".to_owned(),
            spelling => format!("found `{}`", spelling.chars().take(40).collect::<String>()),
        };
        Error::syntax(self.lexer.span(), format!("expected {wanted}, but {found}"))
    }

    /// Reads up to the next operand, and says whether there is one.
    #[inline(always)]
    fn operator(&mut self) -> Result<bool> {
        loop {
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
                        self.sink.raise(digit)?;
                        continue;
                    }
                    None => self.stacks.operators.push(Token::Pow),
                },
                Lexeme::Mark(b',') => self.comma()?,
                Lexeme::Name | Lexeme::Mark(b'(') | Lexeme::Radical(_) => self.unwritten_product()?,
                Lexeme::End if self.stacks.groups.is_empty() => return self.end_sum().map(|()| false),
                lexeme => {
                    self.suffix(lexeme)?;
                    continue;
                }
            }
            return Ok(true);
        }
    }

    #[inline(always)]
    fn suffix(&mut self, lexeme: Lexeme) -> Result<()> {
        let closer = self.stacks.groups.last().map(|group| group.closer);
        match (lexeme, closer) {
            (Lexeme::Mark(mark), Some(closer)) if mark == closer => self.close(),
            (Lexeme::Mark(b'!'), _) if self.lexer.take(b'!') => {
                Err(Error::syntax(self.lexer.span(), "there is no double factorial; write `(n!)!` to repeat one"))
            }
            (Lexeme::Mark(b'!'), _) => self.sink.apply(Token::Bang),
            (Lexeme::Superscript(value), _) => {
                self.sink.leaf(Token::int(value.abs()))?;
                if value < 0 {
                    self.sink.apply(Token::Neg)?;
                }
                self.sink.apply(Token::Pow)
            }
            (_, Some(closer)) => Err(self.expected(&format!("an operator or `{}`", char::from(closer)))),
            (_, None) => Err(self.expected("an operator or the end")),
        }
    }

    /// The last lexeme starts a factor, with no `*` before it.
    fn unwritten_product(&mut self) -> Result<()> {
        if self.level.product.is_opposed {
            self.doubtful.push(self.lexer.span());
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
        Ok(std::mem::take(&mut self.level.sum).count)
    }

    fn end_sum(&mut self) -> Result<()> {
        let terms = self.end_terms()?;
        if terms > 1 { self.sink.end_sum(terms) } else { Ok(()) }
    }
}
