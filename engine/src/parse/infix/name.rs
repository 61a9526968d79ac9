//! An operand that starts with a name: a variable, a constant, a call or a term of a sequence.

use std::ops::Range;

use super::Run;
use super::group::{Callee, Closer, ROUND};
use crate::error::{Error, Result};
use crate::expr::letters::is_letter_name;
use crate::expr::{Constant, Func, Token};
use crate::parse::foreign::{self, Foreign};
use crate::parse::lexer::Lexeme;
use crate::parse::names::{Dialect, Notation, is_reserved, standing_alone};
use crate::parse::sink::Sink;

/// The methods that give a `bool` say whether the operand is whole.
impl<S: Sink> Run<'_, S> {
    #[inline(always)]
    pub(super) fn name(&mut self) -> Result<bool> {
        let name = self.lexer.spelling();
        let place = self.lexer.span();
        if self.dialect == Dialect::Formula
            && let Some(letter) = self.lexer.lone_letter()
        {
            let token = self.variable_or_constant(name, place);
            self.letters[letter] = Some(token);
            return self.leaf(token);
        }
        for sequence in self.dialect.sequences() {
            if let Some(subscript) = name.strip_prefix(sequence)
                && let Some(is_whole) = self.term_of_sequence(sequence, subscript)?
            {
                return Ok(is_whole);
            }
        }
        let mut ahead = self.lexer.clone();
        if ahead.take(b'(') {
            if let Some(callee) = self.callee(name)? {
                self.lexer = ahead;
                return self.open(callee, ROUND, place);
            }
            self.doubt_factor(name);
        } else if self.dialect == Dialect::Pairs && ahead.take(b'<') {
            let function = self.sink.tables().intern(name);
            return self.prefix(Token::Apply(1, function));
        } else if let Some(is_whole) = self.without_round_bracket(name)? {
            return Ok(is_whole);
        }
        let token = self.variable_or_constant(name, place);
        self.leaf(token)
    }

    #[inline(always)]
    fn variable_or_constant(&mut self, name: &str, place: Range<usize>) -> Token {
        let foreign = || {
            let is_read = self.notation == Notation::Mathematica && !self.scope.has_variable(name);
            is_read.then(|| foreign::mathematica_constant(name)).flatten()
        };
        if let Some(constant) = self.scope.constant(name).or_else(foreign) {
            return Token::Constant(constant);
        }
        self.notes.variable(name, place, self.lexer.rest(), self.scope);
        Token::Symbol(self.sink.tables().intern(name))
    }

    /// Reads the notations in which a name is followed by something else than `(`. `None` for a plain name.
    #[inline(never)]
    fn without_round_bracket(&mut self, name: &str) -> Result<Option<bool>> {
        let place = self.lexer.span();
        let next = self.lexer.rest().bytes().next();
        // Most names of a large system are numbered, and stand before an operator.
        if !matches!(next, Some(b'.' | b'{' | b'[' | b'\\')) && is_numbered_letter(name) {
            return Ok(None);
        }
        let outcome = match (next, Func::named(name)) {
            (Some(b'.'), _) if foreign::is_module(name) => self.member_of_module(),
            (Some(b'{'), _) if name == "log_" => self.with_base(place),
            (Some(b'{'), _) if name.ends_with('_') => self.with_braced_subscript(name),
            (Some(b'['), None) if self.scope.has_function(name) => self.square_call(Callee::Declared, place),
            (Some(b'['), None) => match foreign::mathematica_function(name) {
                Some(Foreign::Reversing(one, two)) => self.reversed_call(one, two, place),
                Some(function) => self.square_call(callee_of(function), place),
                None => return Ok(None),
            },
            // LaTeX's respelling marks a name that is surely a function.
            (Some(b'\\'), None) if self.notation == Notation::Latex && self.lexer.rest().starts_with("\\!") => {
                self.lexer.skip_to(place.end + "\\!".len());
                let function = Func::yielding(name).ok_or_else(|| self.scope.unknown_function(name, place.clone()))?;
                self.textbook_call(function, None, place)
            }
            _ if !is_reserved(name) || self.scope.has_variable(name) => return Ok(None),
            (_, Some(function)) => self.textbook_call(function, None, place),
            (_, None) => Err(needs_bracket(name, place)),
        };
        outcome.map(Some)
    }

    fn square_call(&mut self, callee: Callee, place: Range<usize>) -> Result<bool> {
        self.lexer.take(b'[');
        self.open(callee, Closer::Mark(b']'), place)
    }

    /// Reads what follows `np` in `np.exp(x)` or `np.pi`.
    fn member_of_module(&mut self) -> Result<bool> {
        self.lexer.next()?;
        if self.lexer.next()? != Lexeme::Name {
            return Err(self.expected("the name of a function or a constant"));
        }
        let name = self.lexer.spelling();
        let place = self.lexer.span();
        match (self.lexer.take(b'('), foreign::python_function(name), foreign::python_constant(name)) {
            (true, Some(function), _) => self.open(callee_of(function), ROUND, place),
            (false, _, Some(constant)) => self.constant_by_value(constant),
            _ => Err(Error::syntax(place, format!("`{name}` is not a function or a constant that is known here"))),
        }
    }

    /// A constant, spelled as a call if a variable has its name.
    fn constant_by_value(&mut self, constant: Constant) -> Result<bool> {
        if !self.scope.has_variable(constant.name()) {
            return self.leaf(Token::Constant(constant));
        }
        let (function, argument) = constant.as_call();
        self.sink.leaf(Token::int(argument.abs() as i32))?;
        if argument < 0 {
            self.sink.apply(Token::Neg)?;
        }
        self.sink.apply(Token::Call(function, 1)).map(|()| true)
    }

    /// `x_{12}` is the name `x_12`.
    fn with_braced_subscript(&mut self, stem: &str) -> Result<bool> {
        let start = self.lexer.span().start;
        let inside = &self.lexer.rest()[1..];
        let after = inside.trim_start_matches(char::is_alphanumeric);
        let end = self.lexer.text().len() - after.len() + 1;
        if after.len() == inside.len() || !after.starts_with('}') {
            let message = "expected letters and digits in a subscript; only a term of a recurrence has a formula there";
            return Err(Error::syntax(start..end - 1, message));
        }
        self.lexer.skip_to(end);
        let token = self.variable_or_constant(&[stem, &inside[..inside.len() - after.len()]].concat(), start..end);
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
                self.doubt_subscript(sequence, index);
                let index = index.parse().map_or_else(|_| Token::Symbol(self.sink.tables().intern(index)), Token::int);
                self.sink.leaf(index)?;
                let function = self.sink.tables().intern(sequence);
                return self.sink.apply(Token::Apply(1, function)).map(|()| Some(true));
            }
        };
        self.open(Callee::Declared, Closer::Mark(closer), start..start + sequence.len()).map(Some)
    }

    /// What a name before `(` calls; `None` if it is a factor. A foreign spelling gives way to every other meaning.
    fn callee(&mut self, name: &str) -> Result<Option<Callee>> {
        Ok(Some(match (Func::named(name), name) {
            (Some(function), _) => Callee::BuiltIn(function),
            _ if self.scope.has_function(name)
                || self.dialect == Dialect::Pairs
                || self.dialect.sequences().contains(&name) =>
            {
                Callee::Declared
            }
            (_, "neg") => Callee::Operator(Token::Neg),
            (_, "plus") => Callee::Nothing,
            _ if (self.scope.stored_format.is_none() || self.yielding_function(name).is_none())
                && self.is_factor(name) =>
            {
                return Ok(None);
            }
            _ => match (self.yielding_function(name), foreign::python_function(name)) {
                (Some(function), _) => Callee::BuiltIn(function),
                _ if self.scope.any_function => Callee::Declared,
                _ if name.len() > 4 && name.starts_with("log_") => self.base_within_name(),
                (_, Some(function)) => callee_of(function),
                _ => return Err(self.scope.unknown_function(name, self.lexer.span())),
            },
        }))
    }

    fn yielding_function(&self, name: &str) -> Option<Func> {
        Func::yielding(name).filter(|_| self.scope.stored_format != Some(1) && self.notation != Notation::Latex)
    }

    fn is_factor(&mut self, name: &str) -> bool {
        self.scope.has_variable(name)
            || self.scope.constant(name).is_some()
            || (self.notation == Notation::Latex && !self.looks_like_call(name))
            || (self.notation == Notation::Mathematica && foreign::mathematica_constant(name).is_some())
            || self.variables.get_or_insert_with(|| standing_alone(self.text)).contains(name)
    }

    /// In LaTeX, `a(b + c)` is a product. But no one brackets a lone factor, and `f` or a word is a function's name.
    fn looks_like_call(&self, name: &str) -> bool {
        let stem = name.split(['_', '\'']).next().unwrap_or(name);
        let is_word = stem.chars().count() > 1 && !is_letter_name(stem);
        let is_usual = is_word || name.contains('\'') || matches!(stem, "f" | "g" | "h" | "zeta");
        let mut ahead = self.lexer.clone();
        ahead.take(b'(');
        let is_lone = matches!(ahead.next(), Ok(Lexeme::Name | Lexeme::Small(_) | Lexeme::Number))
            && matches!(ahead.next(), Ok(Lexeme::Mark(b')' | b',')));
        is_lone || (is_usual && self.lexer.rest().starts_with('('))
    }
}

/// As `x1` and `a_12` are, and the name of no function is.
fn is_numbered_letter(name: &str) -> bool {
    matches!(name.as_bytes(), [_, b'0'..=b'9' | b'_', ..])
}

fn callee_of(function: Foreign) -> Callee {
    match function {
        Foreign::Function(function) | Foreign::Reversing(function, _) => Callee::BuiltIn(function),
        Foreign::Power => Callee::Operator(Token::Pow),
        Foreign::Quotient => Callee::Operator(Token::Div),
    }
}

pub(super) fn needs_bracket(name: &str, place: Range<usize>) -> Error {
    Error::syntax(place, format!("expected `(` after the function `{name}`, as in `{name}(x)`"))
}
