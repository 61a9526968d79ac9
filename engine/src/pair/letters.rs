//! The letters and their definitions, and the way from words and terms to normal forms.

use super::reduce::{Definitions, L, R, Reducer, letter};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Constant, Draft, Expr, Postfix, Tables, Token};
use crate::parse::{check_name, is_reserved};

/// With the projections `L` and `R`, these are the twelve letters.
pub(crate) const BUILT_IN: &str = "Ix = x; Sx = <Rx,Lx>; Dx = <x,x>; Mx = <LLx,Rx>; Bx = <<Lx,LRx>,RRx>; \
    Ax = <LLx,<RLx,Rx>>; Tx = <<RLx,LLx>,Rx>; Ex = <<Lx,Lx>,Rx>; Cx = <<<LLx,LRLx>,RRLx>,Rx>; \
    Qx = <<LLLx,<RLLx,RLx>>,Rx>";

/// The variable to which a word is applied. It follows the 26 letters in the tables.
const X: Token = Token::Symbol(26);

#[derive(Debug)]
pub(crate) struct Letters {
    definitions: Definitions,
    /// The letters and `x`, with which the tables of every term start.
    alphabet: Tables,
    reducer: Reducer,
    term: Postfix,
}

pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b' ')
}

impl Letters {
    /// Only the projections.
    pub fn new() -> Self {
        let mut alphabet = Tables::default();
        for name in ('A'..='Z').chain(['x']) {
            alphabet.intern(name.encode_utf8(&mut [0; 4]));
        }
        Self { definitions: Definitions::default(), alphabet, reducer: Reducer::default(), term: Postfix::default() }
    }

    /// Defines a letter by a term in `variable`, with the letters as they stand now.
    pub fn define(&mut self, name: u8, variable: &str, body: &Expr, budget: &Budget) -> Result<()> {
        if letter(name) == L || letter(name) == R {
            return Err(Error::invalid("the projections `L` and `R` cannot be redefined"));
        }
        let tables = self.load(body)?;
        let mut normal = Postfix::default();
        self.reducer.reduce(&self.term, &self.definitions, &mut normal, budget)?;
        let is_allowed = |&token: &Token| {
            [L, R, Token::Pair].contains(&token) || Some(token) == tables.find(variable).map(Token::Symbol)
        };
        if !normal.tokens().iter().all(is_allowed) {
            return Err(Error::invalid(format!(
                "a definition may hold only letters, pairs and the variable `{variable}`"
            )));
        }
        self.definitions.set(name, &normal);
        Ok(())
    }

    /// Appends the letters of a word, the rightmost first.
    fn push_word(&mut self, word: &str) -> Result<()> {
        for name in word.bytes().rev().filter(|&byte| byte != b' ') {
            if !self.definitions.has(name) {
                let known = self.known();
                return Err(Error::invalid(format!("unknown letter `{}`; the letters are {known}", char::from(name))));
            }
            self.term.push(letter(name));
        }
        Ok(())
    }

    pub fn known(&self) -> String {
        (b'A'..=b'Z').filter(|&name| self.definitions.has(name)).map(char::from).collect()
    }

    /// Puts an expression in `term`, with `LRx` and `LR(x)` spelled out as `L(R(x))`. Gives its tables.
    fn load(&mut self, expr: &Expr) -> Result<Tables> {
        let mut tables = self.alphabet.clone();
        self.term.truncate(0);
        for view in expr.tokens() {
            let name = view.spelling();
            match view.token() {
                Token::Apply(1, _) if is_word(&name) => self.push_word(&name)?,
                Token::Apply(..) => {
                    return Err(Error::invalid(format!("`{name}` is not a word of capital letters on one argument")));
                }
                Token::Symbol(_) if name.ends_with(|c: char| !c.is_ascii_uppercase()) => {
                    let variable = name.trim_start_matches(|c: char| c.is_ascii_uppercase());
                    let variable = if variable.starts_with(char::is_alphabetic) && check_name(variable).is_ok() {
                        variable
                    } else {
                        &name
                    };
                    if variable != name && (is_reserved(variable) || Constant::named(variable).is_some()) {
                        return Err(Error::invalid(format!("`{variable}` in `{name}` is not a variable")));
                    }
                    self.term.leaf(Token::Symbol(tables.intern(variable)));
                    self.push_word(&name[..name.len() - variable.len()])?;
                }
                token => self.term.push(tables.import(token, expr.tables())),
            }
        }
        Ok(tables)
    }

    /// Puts the normal form of a word applied to `x` in `normal`.
    pub fn reduce_word(&mut self, word: &str, normal: &mut Postfix, budget: &Budget) -> Result<()> {
        self.term.truncate(0);
        self.term.leaf(X);
        self.push_word(word)?;
        if self.reducer.compose(&self.term, &self.definitions, normal, budget)? {
            return Ok(());
        }
        self.reducer.reduce(&self.term, &self.definitions, normal, budget)
    }

    pub fn reduce(&mut self, expr: &Expr, budget: &Budget) -> Result<Expr> {
        let (tables, mut normal, mut draft) = (self.load(expr)?, Postfix::default(), Draft::default());
        self.reducer.reduce(&self.term, &self.definitions, &mut normal, budget)?;
        draft.code.extend_with(&normal, 0..normal.len(), |token| draft.tables.import(token, &tables));
        Ok(draft.seal())
    }
}
