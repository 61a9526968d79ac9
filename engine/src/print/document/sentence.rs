//! Words with formulas among them.

use super::Formula;
use crate::expr::Expr;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sentence(Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Words(String),
    Math(Formula),
}

/// Joins words, expressions, formulas and other sentences, as in `sentence!["Multiply by ", &divisor, ":"]`.
macro_rules! sentence {
    ($($piece:expr),* $(,)?) => {
        $crate::print::document::Sentence::default()$(.and($piece))*
    };
}
pub(crate) use sentence;

impl Sentence {
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// As in "a, b and c".
    pub fn listing(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        let items = Vec::from_iter(items);
        let count = items.len();
        items.into_iter().enumerate().fold(Self::default(), |all, (position, item)| match position {
            0 => item.into(),
            _ => all.and(if position + 1 == count { " and " } else { ", " }).and(item),
        })
    }

    pub fn capitalized(mut self) -> Self {
        if let Some(Piece::Words(words)) = self.0.first_mut()
            && let Some(first) = words.get_mut(..1)
        {
            first.make_ascii_uppercase();
        }
        self
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.0.iter().filter_map(|piece| if let Piece::Math(formula) = piece { Some(formula) } else { None })
    }

    pub(super) fn map(self, mut change: impl FnMut(Formula) -> Formula) -> Self {
        let changed = |piece| if let Piece::Math(formula) = piece { Piece::Math(change(formula)) } else { piece };
        Self(self.0.into_iter().map(changed).collect())
    }

    pub(super) fn written(&self, words: impl Fn(&str) -> String, math: impl Fn(&Formula) -> String) -> String {
        let write = |piece: &Piece| match piece {
            Piece::Words(text) => words(text),
            Piece::Math(formula) => math(formula),
        };
        self.0.iter().map(write).collect()
    }
}

impl From<&str> for Sentence {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<String> for Sentence {
    fn from(words: String) -> Self {
        Self(vec![Piece::Words(words)])
    }
}

impl From<Formula> for Sentence {
    fn from(formula: Formula) -> Self {
        Self(vec![Piece::Math(formula)])
    }
}

impl From<Expr> for Sentence {
    fn from(expr: Expr) -> Self {
        Formula::from(expr).into()
    }
}

impl From<&Expr> for Sentence {
    fn from(expr: &Expr) -> Self {
        expr.clone().into()
    }
}

impl From<(Expr, Expr)> for Sentence {
    fn from(sides: (Expr, Expr)) -> Self {
        Formula::from(sides).into()
    }
}
