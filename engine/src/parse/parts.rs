//! Cuts lists, equations and matrices into formulas, and keeps each one's place for error messages.

use std::borrow::Cow;
use std::ops::Range;

use super::names::check_name;
use crate::error::{Error, Result};

/// A piece of a longer text, without the spaces around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Part<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }.slice(0..text.len())
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        let text = self.text[range.clone()].trim_start();
        Self { text: text.trim_end(), offset: self.offset + range.end - text.len() }
    }

    pub fn span(self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::syntax(self.span(), message)
    }

    pub fn words(self) -> impl Iterator<Item = Self> {
        let start = self.text.as_ptr().addr();
        self.text.split_whitespace().map(move |text| Self { text, offset: self.offset + text.as_ptr().addr() - start })
    }

    /// Cuts at each of the ASCII `separators` that stands outside all brackets.
    pub fn split(self, separators: &[u8]) -> Vec<Self> {
        let bytes = self.text.as_bytes();
        let mut cuts: Vec<usize> =
            separators.iter().flat_map(|&separator| memchr::memchr_iter(separator, bytes)).collect();
        cuts.sort_unstable();
        if !cuts.is_empty() && memchr::memchr3(b'(', b'[', b'{', bytes).is_some() {
            // Counting needs no branch, so it goes by whole vectors.
            let count = |stretch: &[u8], [a, b, c]: [u8; 3]| {
                let in_block =
                    |block: &[u8]| block.iter().map(|&x| u8::from((x == a) | (x == b) | (x == c))).sum::<u8>();
                stretch.chunks(128).map(|block| usize::from(in_block(block))).sum::<usize>()
            };
            let (mut depth, mut scanned) = (0, 0);
            cuts.retain(|&cut| {
                let stretch = &bytes[std::mem::replace(&mut scanned, cut)..cut];
                depth = (depth + count(stretch, *b"([{")).saturating_sub(count(stretch, *b")]}"));
                depth == 0
            });
        }
        let mut start = 0;
        cuts.into_iter()
            .chain([bytes.len()])
            .map(|end| self.slice(std::mem::replace(&mut start, end + 1)..end))
            .collect()
    }

    /// Like `split`, without the empty parts.
    pub fn items(self, separators: &[u8]) -> Vec<Self> {
        let mut parts = self.split(separators);
        parts.retain(|part| !part.text.is_empty());
        parts
    }

    /// What stands between `open` and `close`, if they are the two ends and match each other.
    pub fn inside(self, open: u8, close: u8) -> Option<Self> {
        let inner = self.text.strip_prefix(char::from(open))?.strip_suffix(char::from(close))?;
        let deeper = |depth: usize, byte| (depth + usize::from(byte == open)).checked_sub(usize::from(byte == close));
        (inner.bytes().try_fold(0, deeper) == Some(0)).then(|| self.slice(1..self.text.len() - 1))
    }

    /// The items of `a, b`, `[a, b]` or `{a, b}`.
    pub fn list(self) -> Vec<Self> {
        self.inside(b'[', b']').or_else(|| self.inside(b'{', b'}')).unwrap_or(self).split(b",")
    }

    /// Whether it is a name with names in brackets after it, as `f(x, y)` is.
    pub fn is_title(self) -> bool {
        let pieces = self.text.strip_suffix(')').and_then(|text| text.split_once('('));
        pieces.is_some_and(|(name, rest)| rest.split(',').chain([name]).all(|name| check_name(name.trim()).is_ok()))
    }

    /// The sides of a chain such as `0 < x <= 1`, and the usual spelling of each sign between them.
    pub fn comparisons(self) -> (Vec<Self>, Vec<&'static str>) {
        #[rustfmt::skip]
        const SIGNS: [(&str, &str); 10] = [
            ("<=", "<="), (">=", ">="), ("!=", "!="), ("==", "="), ("<", "<"), (">", ">"), ("=", "="),
            ("≤", "<="), ("≥", ">="), ("≠", "!="),
        ];
        let mut sides = Vec::new();
        let mut symbols = Vec::new();
        let mut start = 0;
        for (at, _) in self.text.char_indices() {
            if let Some((typed, symbol)) = SIGNS.iter().find(|sign| at >= start && self.text[at..].starts_with(sign.0))
            {
                sides.push(self.slice(start..at));
                symbols.push(*symbol);
                start = at + typed.len();
            }
        }
        sides.push(self.slice(start..self.text.len()));
        (sides, symbols)
    }

    /// Whether it has a sign of order or of inequality outside all brackets, and no `=` of its own.
    pub fn is_inequality(self) -> bool {
        let has_sign = self.split(b"<>").len() > 1
            || self.text.contains("!=")
            || (!self.text.is_ascii() && self.text.contains(['≤', '≥', '≠']));
        has_sign && self.sides_beside_comparisons(true).len() == 1 && !self.text.contains("==")
    }

    /// The sides of an equation, around `=` or `==`. There is no right side if there is no sign.
    pub fn sides(self) -> Result<(Self, Option<Self>)> {
        match self.chain_of_sides()[..] {
            [whole] => Ok((whole, None)),
            [left, right] => Ok((left, Some(right))),
            _ => Err(self.error("expected one `=` in an equation")),
        }
    }

    /// The sides around each `=` outside brackets that is no part of a comparison. In an equation, `n!=6` has one.
    pub fn sides_beside_comparisons(self, is_equation: bool) -> Vec<Self> {
        let pieces = self.split(b"=");
        let mut sides = Vec::new();
        let mut start = 0;
        for piece in &pieces[..pieces.len() - 1] {
            let end = piece.span().end - self.offset;
            let at = end + self.text[end..].find('=').unwrap_or(0);
            let (before, after) = (&self.text[..at], &self.text[at + 1..]);
            let is_factorial = is_equation && before.strip_suffix('!').is_some_and(|operand| !operand.ends_with(' '));
            if (is_factorial || !before.ends_with(['<', '>', '!', '='])) && !after.starts_with('=') {
                sides.push(self.slice(start..at));
                start = at + 1;
            }
        }
        sides.push(self.slice(start..self.text.len()));
        sides
    }

    /// The name and the formula of a step of a model.
    pub fn definition(self) -> Result<(Self, Option<Self>)> {
        match self.sides_beside_comparisons(false)[..] {
            [whole] => Ok((whole, None)),
            [left, right] => Ok((left, Some(right))),
            _ => Err(self.error("expected one `=` in a definition")),
        }
    }

    /// The sides of an equation with any number of signs, as in `a = b == c`.
    pub fn chain_of_sides(self) -> Vec<Self> {
        let mut sides = self.split(b"=");
        let is_within_sign = |side: &Self| {
            let (before, after) = self.text.split_at(side.offset - self.offset);
            before.trim_end().ends_with('=') && after.starts_with('=')
        };
        sides.retain(|side| !is_within_sign(side));
        sides
    }
}

/// The text with spaces in place of its `#` comments, so that every other byte stays where it is.
pub(crate) fn without_comments(text: &str) -> Cow<'_, str> {
    if !text.contains('#') {
        return text.into();
    }
    let blanked = |line: &str| match line.split_once('#') {
        Some((code, comment)) => code.to_owned() + &" ".repeat(comment.len() + 1),
        None => line.to_owned(),
    };
    text.split('\n').map(blanked).collect::<Vec<_>>().join("\n").into()
}
