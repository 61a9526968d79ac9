//! The `serde` form of an expression: text that reads back as the same tokens.
//!
//! Where the names alone would be misread, their roles come first in square brackets: `[e, f()] e*f(f)`.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, Token};
use crate::hash::IndexSet;
use crate::parse::{Dialect, Parser, Scope};
use crate::print::Format;

fn read(stored: &str) -> Result<Expr> {
    let (roles, text) = stored.strip_prefix('[').and_then(|rest| rest.split_once(']')).unwrap_or(("", stored));
    let mut scope = Scope { any_function: true, ..Scope::default() };
    for name in roles.split(',').map(str::trim).filter(|name| !name.is_empty()) {
        match name.strip_suffix("()") {
            Some(function) => scope.functions.insert(function.to_owned()),
            None => scope.variables.insert(name.to_owned()),
        };
    }
    // Parsing takes time and memory in proportion to the text, so whatever was stored opens again.
    let dialect = if text.contains('<') { Dialect::Pairs } else { Dialect::Formula };
    Parser::default().parse(text, &scope, dialect, &Budget::unlimited()).map(|draft| draft.seal_copy())
}

fn write(expr: &Expr) -> String {
    let text = expr.format(Format::GroupedText);
    if read(&text).as_ref() == Ok(expr) {
        return text;
    }
    let role = |view: crate::View<'_>| match view.token() {
        Token::Symbol(_) | Token::Bound(_) => Some(view.spelling().into_owned()),
        Token::Apply(..) => Some(format!("{}()", view.spelling())),
        _ => None,
    };
    format!("[{}] {text}", Vec::from_iter(expr.tokens().filter_map(role).collect::<IndexSet<_>>()).join(", "))
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = write(self);
        if read(&text).as_ref() != Ok(self) {
            return Err(serde::ser::Error::custom(
                "a constant and a variable of one name cannot be stored together; evaluate the expression first",
            ));
        }
        serializer.serialize_str(&text)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
