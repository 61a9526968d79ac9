//! What a name means: a variable, a constant or a function.

use std::ops::Range;

use super::lexer::{Lexeme, Lexer};
use crate::error::{Error, Reason, Result};
use crate::expr::{Constant, Func};
use crate::hash::{HashSet, IndexSet};

/// The names that the caller has declared.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub variables: IndexSet<String>,
    pub functions: IndexSet<String>,
    pub any_function: bool,
    pub always_latex: bool,
    /// For stored text, its format. In 1, no function yields. In 2, none does to a variable, as every product has its sign.
    pub stored_format: Option<u8>,
}

/// What a whole text is written in. The plain notation takes in most of the others; these are the ones that differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Notation {
    #[default]
    Plain,
    /// `E` and `Pi` are constants.
    Mathematica,
    /// A letter before a bracket is a factor, unless it looks like a call.
    Latex,
}

/// What a subject adds to plain formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect<'a> {
    Formula,
    /// `<a, b>`, and any name before a bracket or a pair is a function.
    Pairs,
    /// These names are functions, also when written `a[n]`, `a_n` or `a_{n}`.
    Sequences(&'a [&'a str]),
}

impl<'a> Dialect<'a> {
    pub(super) fn sequences(self) -> &'a [&'a str] {
        if let Self::Sequences(names) = self { names } else { &[] }
    }
}

impl Scope {
    #[inline]
    pub(super) fn has_variable(&self, name: &str) -> bool {
        !self.variables.is_empty() && self.variables.contains(name)
    }

    #[inline]
    pub fn constant(&self, name: &str) -> Option<Constant> {
        Constant::named(name).filter(|_| !self.has_variable(name))
    }

    pub(super) fn has_function(&self, name: &str) -> bool {
        self.functions.contains(undecorated(name)) || self.functions.contains(name)
    }

    pub(super) fn unknown_function(&self, name: &str, span: Range<usize>) -> Error {
        let built_in = Func::ALL.iter().flat_map(|function| function.row().names).copied();
        let lower: String = name.chars().take(40).flat_map(char::to_lowercase).collect();
        let nearest = built_in
            .chain(self.functions.iter().map(String::as_str))
            .map(|known| (strsim::osa_distance(&lower, known), !lower.starts_with(known), known))
            .min_by_key(|&(distance, differs_early, _)| (distance, differs_early))
            .filter(|&(distance, differs_early, _)| 2 * distance <= lower.len() || !differs_early);
        let advice = match (call_with_factors(name), nearest) {
            (Some(product), _) => format!("for a product, write `{product}(...)`"),
            (_, Some((.., known))) => format!("did you mean `{known}`?"),
            _ => format!("write `{name}*(...)` for a product"),
        };
        Error::syntax(span, format!("unknown function `{name}`; {advice}")).because(Reason::UnknownFunction)
    }
}

/// `x*sin` for `xsin`.
fn call_with_factors(name: &str) -> Option<String> {
    let first = name.chars().next()?;
    let function = &name[first.len_utf8()..];
    Func::named(function).map(|_| format!("{first}*{function}"))
}

/// Whether a name is that of a built-in function, or of a sign.
pub(crate) fn is_reserved(name: &str) -> bool {
    name.len() > 1 && (Func::named(name).is_some() || matches!(name, "neg" | "plus"))
}

/// A function's name without the primes that mark its derivatives.
pub(crate) fn undecorated(name: &str) -> &str {
    name.split('\'').next().unwrap_or(name)
}

/// Refuses text that would not read back as one name.
pub(crate) fn check_name(name: &str) -> Result<()> {
    let mut lexer = Lexer::new(name);
    if lexer.next() == Ok(Lexeme::Name) && lexer.span() == (0..name.len()) && name != "π" {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "`{name}` is not a name; a name starts with a letter and goes on with letters, digits or `_`"
    )))
}

/// The names that stand somewhere in `text` with no bracket after them.
pub(super) fn standing_alone(text: &str) -> HashSet<&str> {
    let (mut lexer, mut names) = (Lexer::new(text), HashSet::default());
    while let Some(lexeme) = lexer.next().ok().filter(|&lexeme| lexeme != Lexeme::End) {
        let name = lexer.spelling();
        if lexeme == Lexeme::Name && !lexer.take(b'(') {
            names.insert(name);
        }
    }
    names
}

/// A name that has an index somewhere in a text.
#[derive(Debug)]
pub(crate) struct Indexed<'a> {
    pub name: &'a str,
    /// Whether it is written as in `a_n`.
    pub has_subscript: bool,
    /// How often it has an index, less how often it stands alone.
    score: i64,
    has_brackets: bool,
    subscripts: Vec<&'a str>,
}

/// The names of the sequences in `text`, as they first appear, and the place of the one that most often has an index.
pub(crate) fn sequence_names<'a>(text: &'a str, scope: &Scope) -> Option<(Vec<Indexed<'a>>, usize)> {
    const MOST_NAMES: usize = 64;
    let mut lexer = Lexer::new(text);
    let mut names = Vec::<Indexed<'_>>::new();
    while let Some(lexeme) = lexer.next().ok().filter(|&lexeme| lexeme != Lexeme::End) {
        let name = lexer.spelling();
        if lexeme != Lexeme::Name || is_reserved(name.trim_end_matches('_')) || scope.has_function(name) {
            continue;
        }
        let has_brackets = lexer.take(b'(') || lexer.take(b'[');
        let (stem, subscript) = match name.rsplit_once('_') {
            Some((stem, subscript)) if !stem.is_empty() && (!has_brackets || subscript.is_empty()) => {
                (stem, Some(subscript))
            }
            _ => (name, None),
        };
        if names.len() < MOST_NAMES && names.iter().all(|known| known.name != stem) {
            names.push(Indexed {
                name: stem,
                has_subscript: false,
                score: 0,
                has_brackets: false,
                subscripts: Vec::new(),
            });
        }
        if let Some(known) = names.iter_mut().find(|known| known.name == stem) {
            // A name that also stands alone is a factor before its brackets.
            known.score += if has_brackets || subscript.is_some() { 1 } else { -1 };
            known.has_subscript |= subscript.is_some();
            known.has_brackets |= has_brackets || subscript == Some("");
            known.subscripts.extend(subscript.filter(|subscript| subscript.starts_with(char::is_alphabetic)));
        }
    }
    // The name of a built-in function is the sequence's only if no other can be.
    let is_built_in = |known: &Indexed<'_>| Func::yielding(known.name).is_some();
    let indexed = names.iter().rev().filter(|known| known.score > 0);
    let main = indexed.max_by_key(|known| (!is_built_in(known), known.score))?;
    let (main, indices) = (main.name, main.subscripts.clone());
    // A subscript that the main sequence does not have, as in `k_B`, is part of a parameter's name.
    let is_indexed =
        |known: &Indexed<'_>| known.has_brackets || known.subscripts.iter().any(|index| indices.contains(index));
    names.retain(|known| known.name == main || known.score > 0 && !is_built_in(known) && is_indexed(known));
    let place = names.iter().position(|known| known.name == main)?;
    Some((names, place))
}
