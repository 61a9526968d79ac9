//! Cuts text into lexemes, and maps pasted mathematical characters to their plain forms.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::expr::Func;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    /// Digits that fit a token.
    Small(i32),
    /// Any other number.
    Number,
    Name,
    /// An operator or a bracket, as its ASCII character.
    Mark(u8),
    /// A root sign, with its degree.
    Radical(u8),
    /// One of `≤ ≥ ≠`.
    Comparison(Func),
    /// A raised integer, as in `x⁻²`.
    Superscript(i32),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    start: usize,
    at: usize,
}

pub(super) fn closer_of(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        _ => opener,
    }
}

fn raised_digit(c: char) -> Option<i32> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).map(|value| value as i32)
}

fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

fn continues_name(c: char) -> bool {
    (unicode_ident::is_xid_continue(c) && !matches!(c, '·' | 'π')) || matches!(c, '\'' | '₀'..='₉')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, start: 0, at: 0 }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    /// One that reads the bytes `range` of `text`.
    pub fn within(text: &'a str, range: Range<usize>) -> Self {
        Self { text: &text[..range.end], start: range.start, at: range.start }
    }

    /// What follows the last lexeme.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The bytes of the last lexeme.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    /// The text of the last lexeme.
    #[inline]
    pub fn spelling(&self) -> &'a str {
        match &self.text[self.span()] {
            "π" => "pi",
            spelling => spelling,
        }
    }

    #[inline]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    /// An index below 64 for the name at `at`, if it is one ASCII letter and an operator or `)` follows at once.
    #[inline(always)]
    fn lone_letter_at(&self, at: usize) -> Option<usize> {
        match self.text.as_bytes().get(at..at + 2)? {
            &[letter @ 64..128, b')'..=b'/' | b'^'] => Some(usize::from(letter & 63)),
            _ => None,
        }
    }

    /// The same for the last name.
    #[inline(always)]
    pub fn lone_letter(&self) -> Option<usize> {
        self.lone_letter_at(self.start)
    }

    /// Takes the next byte if it is such a letter, and `known` has something for its index.
    #[inline(always)]
    pub fn take_lone_letter<T>(&mut self, known: impl FnOnce(usize) -> Option<T>) -> Option<T> {
        self.lone_letter_at(self.at).and_then(known).inspect(|_| self.at += 1)
    }

    /// Takes `*` or `/` if it is the next byte, and says whether it was `/`.
    #[inline(always)]
    pub fn take_product_sign(&mut self) -> Option<bool> {
        let &[sign, next] = self.text.as_bytes().get(self.at..)?.first_chunk()?;
        (((sign == b'*') | (sign == b'/')) & (next != b'*')).then(|| {
            self.at += 1;
            sign == b'/'
        })
    }

    /// Takes a digit that is the last lexeme of its factor.
    #[inline(always)]
    pub fn take_last_digit(&mut self) -> Option<i32> {
        let digit = self.byte(self.at).wrapping_sub(b'0');
        let next = self.byte(self.at + 1);
        let is_last = matches!(next, b')'..=b'-' | b'/') && !(next == b'*' && self.byte(self.at + 2) == b'*');
        (digit < 10 && is_last).then(|| {
            self.at += 1;
            digit.into()
        })
    }

    /// Makes the last lexeme the next one again.
    pub fn put_back(&mut self) {
        self.at = self.start;
    }

    #[inline(always)]
    pub fn skip_to(&mut self, at: usize) {
        self.at = at;
    }

    /// The lexeme that starts at `at` or after it.
    #[inline(always)]
    pub fn peek_at(&self, at: usize) -> Option<Lexeme> {
        match self.byte(at) {
            // Only what it starts with is of interest, so `**` may pass for `*`.
            mark @ (b'('..=b'-' | b'/' | b'^') => Some(Lexeme::Mark(mark)),
            _ => Self { at, ..*self }.next().ok(),
        }
    }

    /// Takes the next lexeme if it is the bracket `mark`.
    #[inline]
    pub fn take(&mut self, mark: u8) -> bool {
        let byte = self.byte(self.at);
        if byte == mark {
            self.one_byte(Lexeme::Mark(mark));
        }
        if byte.is_ascii_graphic() {
            return byte == mark;
        }
        let mut ahead = self.clone();
        let found = ahead.next() == Ok(Lexeme::Mark(mark));
        if found {
            *self = ahead;
        }
        found
    }

    /// Takes the next lexeme if it is any opening bracket, and gives the closing one.
    pub fn take_opener(&mut self) -> Option<u8> {
        [b'(', b'[', b'{'].into_iter().find(|&opener| self.take(opener)).map(closer_of)
    }

    /// The same as [`next`](Self::next), and quicker where an operator is likely.
    #[inline(always)]
    pub fn next_operator(&mut self) -> Result<Lexeme> {
        match self.byte(self.at) {
            mark @ (b')' | b'+' | b'-' | b'^') => Ok(self.one_byte(Lexeme::Mark(mark))),
            _ => self.next(),
        }
    }

    /// The same, where an operand is likely.
    #[inline(always)]
    pub fn next_operand(&mut self) -> Result<Lexeme> {
        match self.byte(self.at) {
            b'(' => Ok(self.one_byte(Lexeme::Mark(b'('))),
            b'a'..=b'z' => {
                self.one_byte(Lexeme::Name);
                Ok(self.name())
            }
            digit @ b'0'..=b'9' if matches!(self.byte(self.at + 1), b')'..=b'-' | b'/') => {
                Ok(self.one_byte(Lexeme::Small((digit - b'0').into())))
            }
            _ => self.next(),
        }
    }

    #[inline(always)]
    fn one_byte(&mut self, lexeme: Lexeme) -> Lexeme {
        self.start = self.at;
        self.at += 1;
        lexeme
    }

    pub fn next(&mut self) -> Result<Lexeme> {
        loop {
            self.start = self.at;
            let Some(&byte) = self.text.as_bytes().get(self.at) else { return Ok(Lexeme::End) };
            self.at += 1;
            return Ok(match byte {
                b' ' | b'\t' | b'\n' | b'\r' => continue,
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.name(),
                b'0'..=b'9' => self.number(),
                b'.' if self.byte(self.at).is_ascii_digit() => self.number(),
                b'*' if self.byte(self.at) == b'*' => {
                    self.at += 1;
                    Lexeme::Mark(b'^')
                }
                b'!'..=b'~' => Lexeme::Mark(byte),
                _ => match self.pasted()? {
                    Some(lexeme) => lexeme,
                    None => continue,
                },
            });
        }
    }

    #[inline]
    fn name(&mut self) -> Lexeme {
        while matches!(self.byte(self.at), b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'') {
            self.at += 1;
        }
        if !self.byte(self.at).is_ascii() {
            self.at +=
                self.text[self.at..].chars().take_while(|&c| continues_name(c)).map(char::len_utf8).sum::<usize>();
        }
        Lexeme::Name
    }

    fn digits(&mut self) {
        while self.byte(self.at).is_ascii_digit() {
            self.at += 1;
        }
    }

    #[inline]
    fn number(&mut self) -> Lexeme {
        self.at = self.start;
        self.digits();
        let whole = self.span();
        if self.byte(self.at) == b'.' {
            self.at += 1;
            self.digits();
        }
        if matches!(self.byte(self.at), b'e' | b'E') {
            let digit = self.at + 1 + usize::from(matches!(self.byte(self.at + 1), b'+' | b'-'));
            if self.byte(digit).is_ascii_digit() {
                self.at = digit;
                self.digits();
            }
        }
        if whole.end != self.at || whole.len() > 9 || (whole.len() > 1 && self.byte(whole.start) == b'0') {
            return Lexeme::Number;
        }
        Lexeme::Small(self.text.as_bytes()[whole].iter().fold(0, |value, digit| value * 10 + i32::from(digit - b'0')))
    }

    /// Reads a character outside printable ASCII; `None` is a space.
    #[cold]
    fn pasted(&mut self) -> Result<Option<Lexeme>> {
        let c = self.text[self.start..].chars().next().unwrap_or_default();
        self.at = self.start + c.len_utf8();
        Ok(Some(match c {
            '−' | '–' | '‐' | '‑' => Lexeme::Mark(b'-'),
            '×' | '·' | '⋅' | '∙' | '∗' => Lexeme::Mark(b'*'),
            '÷' | '∕' | '⁄' => Lexeme::Mark(b'/'),
            '⟨' | '\u{2329}' | '\u{3008}' => Lexeme::Mark(b'<'),
            '⟩' | '\u{232a}' | '\u{3009}' => Lexeme::Mark(b'>'),
            '≤' => Lexeme::Comparison(Func::LessEq),
            '≥' => Lexeme::Comparison(Func::GreaterEq),
            '≠' => Lexeme::Comparison(Func::NotEqual),
            '√' => Lexeme::Radical(2),
            '∛' => Lexeme::Radical(3),
            'π' => Lexeme::Name,
            '°' => return Err(Error::syntax(self.span(), "angles are in radians; write `(30*pi/180)` for 30°")),
            '\u{200b}' | '\u{feff}' => return Ok(None),
            _ if c.is_whitespace() => return Ok(None),
            _ if c == '⁻' || raised_digit(c).is_some() => self.superscript(c == '⁻')?,
            _ if starts_name(c) => self.name(),
            _ => return Err(Error::syntax(self.span(), format!("unexpected character `{}`", c.escape_debug()))),
        }))
    }

    fn superscript(&mut self, negative: bool) -> Result<Lexeme> {
        let first = if negative { self.at } else { self.start };
        let digits = self.text[first..].chars().take_while(|&c| raised_digit(c).is_some());
        self.at = first + digits.clone().map(char::len_utf8).sum::<usize>();
        match digits.filter_map(raised_digit).try_fold(0i32, |value, digit| value.checked_mul(10)?.checked_add(digit)) {
            Some(value) if self.at > first => Ok(Lexeme::Superscript(if negative { -value } else { value })),
            _ => Err(Error::syntax(self.span(), "expected one to nine raised digits")),
        }
    }
}
