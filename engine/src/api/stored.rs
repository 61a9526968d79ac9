//! The `serde` form of an expression: text that reads back as the same tokens.
//!
//! Where the names alone would be misread, their roles come first in square brackets: `[e, f()] e*f(f)`. Text with a
//! comparison or a function that release 0.1 lacked has the number of its format there too: `[2] max(x, 1)`. Without that
//! number, `max` is a function of the user's, and `<` starts a pair.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Expr, Token};
use crate::hash::IndexSet;
use crate::parse::{Dialect, Parser, Scope};
use crate::print::Format;

const FORMAT: &str = "2";

fn read(stored: &str) -> Result<Expr> {
    let (roles, text) = stored.strip_prefix('[').and_then(|rest| rest.split_once(']')).unwrap_or(("", stored));
    let mut scope = Scope { any_function: true, stored_format: Some(1), ..Scope::default() };
    for name in roles.split(',').map(str::trim).filter(|name| !name.is_empty()) {
        if name == FORMAT {
            scope.stored_format = Some(2);
            continue;
        } else if name.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(Error::unsupported(format!("the expression was stored in format {name}, by a later release")));
        }
        match name.strip_suffix("()") {
            Some(function) => scope.functions.insert(function.to_owned()),
            None => scope.variables.insert(name.to_owned()),
        };
    }
    // Parsing takes time and memory in proportion to the text, so whatever was stored opens again.
    let dialect = if scope.stored_format == Some(1) && text.contains('<') { Dialect::Pairs } else { Dialect::Formula };
    Parser::default().parse(text, &scope, dialect, &Budget::unlimited()).map(|draft| draft.seal_copy())
}

fn write(expr: &Expr) -> String {
    let text = expr.format(Format::GroupedText);
    let format =
        expr.has(|token| matches!(token, Token::Call(function, _) if function.yields())).then(|| FORMAT.to_owned());
    let plain = if format.is_some() { format!("[{FORMAT}] {text}") } else { text.clone() };
    if read(&plain).as_ref() == Ok(expr) {
        return plain;
    }
    let role = |view: crate::View<'_>| match view.token() {
        Token::Symbol(_) | Token::Bound(_) => Some(view.spelling().into_owned()),
        Token::Apply(..) => Some(format!("{}()", view.spelling())),
        _ => None,
    };
    format!(
        "[{}] {text}",
        Vec::from_iter(format.into_iter().chain(expr.tokens().filter_map(role)).collect::<IndexSet<_>>()).join(", ")
    )
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = write(self);
        if read(&text).as_ref() != Ok(self) {
            return Err(serde::ser::Error::custom(
                "a name has two meanings in the expression, as a constant or a built-in function and as one of your own; rename yours",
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
