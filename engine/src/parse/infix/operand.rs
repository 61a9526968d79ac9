//! What stands between two operators: signs and opening brackets, up to and with a number or a name.

use super::Run;
use super::group::{Callee, Closer, ROUND};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Func, Tables, Token};
use crate::number::Number;
use crate::parse::lexer::{Lexeme, closer_of};
use crate::parse::names::{Dialect, Notation};
use crate::parse::sink::Sink;

/// The token for a `Lexeme::Number`.
pub(in crate::parse) fn number_token(spelling: &str, tables: &mut Tables, budget: &Budget) -> Result<Token> {
    if spelling.starts_with('0') || !spelling.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(Token::Decimal(tables.intern(spelling)));
    }
    let value = spelling.parse::<i64>().map(Number::from).or_else(|_| Number::from_decimal(spelling, budget))?;
    Ok(tables.token_for(&value))
}

impl<S: Sink> Run<'_, S> {
    #[inline(always)]
    pub(super) fn operand(&mut self) -> Result<()> {
        loop {
            if let Some(token) = self.lexer.take_lone_letter(|letter| self.letters[letter]) {
                return self.sink.leaf(token);
            }
            let is_whole = match self.lexer.next_operand()? {
                Lexeme::Small(value) => return self.sink.leaf(Token::int(value)),
                Lexeme::Mark(b'(') => self.open(Callee::Nothing, ROUND, self.lexer.span())?,
                Lexeme::Name => self.name()?,
                lexeme => self.rare_operand(lexeme)?,
            };
            if is_whole {
                return Ok(());
            }
        }
    }

    /// Like the methods below, it says whether the operand is whole.
    fn rare_operand(&mut self, lexeme: Lexeme) -> Result<bool> {
        match lexeme {
            Lexeme::Number => {
                let token = number_token(self.lexer.spelling(), self.sink.tables(), self.budget)?;
                self.leaf(token)
            }
            Lexeme::Mark(b'<') if self.dialect == Dialect::Pairs => {
                self.open(Callee::Operator(Token::Pair), Closer::Mark(b'>'), self.lexer.span())
            }
            Lexeme::Mark(opener @ (b'[' | b'{')) => {
                self.open(Callee::Nothing, Closer::Mark(closer_of(opener)), self.lexer.span())
            }
            Lexeme::Mark(b'|') => self.open(Callee::BuiltIn(Func::Abs), Closer::Mark(b'|'), self.lexer.span()),
            // It stands before a bracket that is a factor, and so makes no call of a name before it.
            Lexeme::Mark(b'\\') if self.notation == Notation::Latex => Ok(false),
            Lexeme::Mark(b'-') => self.prefix(Token::Neg),
            Lexeme::Mark(b'+') if self.level.sum.count == 0 && self.starts_term() && !self.lexer.take(b'+') => {
                Ok(false)
            }
            Lexeme::Radical(degree) => self.prefix(Token::Call(if degree == 2 { Func::Sqrt } else { Func::Cbrt }, 1)),
            _ => Err(self.expected("a number, a name or `(`")),
        }
    }

    #[inline(always)]
    pub(super) fn leaf(&mut self, token: Token) -> Result<bool> {
        self.sink.leaf(token).map(|()| true)
    }

    pub(super) fn prefix(&mut self, token: Token) -> Result<bool> {
        self.stacks.operators.push(token);
        self.sink.check_size(self.stacks.operators.len(), self.budget).map(|()| false)
    }
}
