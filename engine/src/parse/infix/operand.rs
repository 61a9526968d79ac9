//! What stands between two operators: signs and opening brackets, up to and with a number or a name.

use super::Run;
use super::group::Callee;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Func, Tables, Token};
use crate::number::Number;
use crate::parse::lexer::Lexeme;
use crate::parse::names::{Dialect, is_reserved, standing_alone};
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
                Lexeme::Mark(b'(') => self.open(Callee::Nothing, b')', self.lexer.span())?,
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
                self.open(Callee::Operator(Token::Pair), b'>', self.lexer.span())
            }
            Lexeme::Mark(b'-') => self.prefix(Token::Neg),
            Lexeme::Mark(b'+') if self.level.sum.count == 0 && self.starts_term() && !self.lexer.take(b'+') => {
                Ok(false)
            }
            Lexeme::Radical(degree) => self.prefix(Token::Call(if degree == 2 { Func::Sqrt } else { Func::Cbrt }, 1)),
            _ => Err(self.expected("a number, a name or `(`")),
        }
    }

    #[inline(always)]
    fn leaf(&mut self, token: Token) -> Result<bool> {
        self.sink.leaf(token).map(|()| true)
    }

    fn prefix(&mut self, token: Token) -> Result<bool> {
        self.stacks.operators.push(token);
        self.sink.check_size(self.stacks.operators.len(), self.budget).map(|()| false)
    }

    fn name(&mut self) -> Result<bool> {
        let name = self.lexer.spelling();
        let place = self.lexer.span();
        let letter = self.lexer.lone_letter();
        if let Dialect::Sequence(sequence) = self.dialect
            && let Some(subscript) = name.strip_prefix(sequence)
            && let Some(is_whole) = self.term_of_sequence(sequence, subscript)?
        {
            return Ok(is_whole);
        }
        let mut ahead = self.lexer.clone();
        if ahead.take(b'(') {
            if let Some(callee) = self.callee(name)? {
                self.lexer = ahead;
                return self.open(callee, b')', place);
            }
        } else if self.dialect == Dialect::Pairs && ahead.take(b'<') {
            let function = self.sink.tables().intern(name);
            return self.prefix(Token::Apply(1, function));
        } else if is_reserved(name) && !self.scope.has_variable(name) {
            return Err(Error::syntax(place, format!("expected `(` after the function `{name}`, as in `{name}(x)`")));
        }
        let token =
            self.scope.constant(name).map_or_else(|| Token::Symbol(self.sink.tables().intern(name)), Token::Constant);
        if let Some(letter) = letter {
            self.letters[letter] = Some(token);
        }
        self.leaf(token)
    }

    /// Reads `a[n]`, `a_{n}`, `a_(n)` or `a_n`, where the last name was the sequence's and then `subscript`.
    fn term_of_sequence(&mut self, sequence: &str, subscript: &str) -> Result<Option<bool>> {
        let start = self.lexer.span().start;
        let closer = match subscript.strip_prefix('_') {
            None if subscript.is_empty() && self.lexer.take(b'[') => b']',
            Some("") if self.lexer.take(b'{') => b'}',
            Some("") if self.lexer.take(b'(') => b')',
            None | Some("") => return Ok(None),
            Some(index) => {
                let index = index.parse().map_or_else(|_| Token::Symbol(self.sink.tables().intern(index)), Token::int);
                self.sink.leaf(index)?;
                let function = self.sink.tables().intern(sequence);
                return self.sink.apply(Token::Apply(1, function)).map(|()| Some(true));
            }
        };
        self.open(Callee::Declared, closer, start..start + sequence.len()).map(Some)
    }

    /// What a name before `(` calls; `None` if it is a factor.
    fn callee(&mut self, name: &str) -> Result<Option<Callee>> {
        Ok(Some(match (Func::named(name), name) {
            (Some(function), _) => Callee::BuiltIn(function),
            _ if self.scope.has_function(name)
                || self.dialect == Dialect::Pairs
                || self.dialect == Dialect::Sequence(name) =>
            {
                Callee::Declared
            }
            (_, "neg") => Callee::Operator(Token::Neg),
            (_, "plus") => Callee::Nothing,
            _ if self.is_factor(name) => return Ok(None),
            _ if self.scope.any_function => Callee::Declared,
            _ => return Err(self.scope.unknown_function(name, self.lexer.span())),
        }))
    }

    fn is_factor(&mut self, name: &str) -> bool {
        let text = self.lexer.text();
        self.scope.has_variable(name)
            || self.scope.constant(name).is_some()
            || self.variables.get_or_insert_with(|| standing_alone(text)).contains(name)
    }
}
