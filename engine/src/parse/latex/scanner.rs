//! Cuts LaTeX into commands and characters, and looks ahead for the few fixed patterns.

use std::ops::Range;

use super::words::{is_sizing, is_space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tex<'a> {
    /// The letters, or the one other character, after a backslash.
    Command(&'a str),
    Char(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    start: usize,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, start: 0, at: 0 }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The bytes of the last token.
    pub fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    pub fn spelling(&self) -> &'a str {
        &self.text[self.span()]
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Makes the last token this many bytes long.
    pub fn resize(&mut self, length: usize) {
        self.at = self.start + length;
    }

    /// Makes the last token start earlier.
    pub fn reach_back(&mut self, start: usize) {
        self.start = start;
    }

    /// Takes the next token, even if it is a space.
    pub fn next(&mut self) -> Tex<'a> {
        self.start = self.at;
        let Some(first) = self.rest().chars().next() else { return Tex::End };
        self.at += first.len_utf8();
        if first != '\\' {
            return Tex::Char(first);
        }
        let rest = self.rest();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest[..if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) }];
        self.at += name.len();
        Tex::Command(name)
    }

    /// Skips spaces and the commands that only make space, and gives them if there are any.
    pub fn skip_space(&mut self) -> Option<&'a str> {
        let start = self.at;
        let mut ahead = self.clone();
        while match ahead.next() {
            Tex::Char(c) => c.is_whitespace() || matches!(c, '~' | '\u{200b}' | '\u{feff}'),
            Tex::Command(name) => is_space(name),
            Tex::End => false,
        } {
            self.at = ahead.at;
        }
        (self.at > start).then(|| &self.text[start..self.at])
    }

    /// Takes the next token that is no space.
    pub fn next_visible(&mut self) -> Tex<'a> {
        self.skip_space();
        self.next()
    }

    pub fn peek(&self) -> Tex<'a> {
        self.clone().next_visible()
    }

    /// Takes the next tokens that are no spaces, if they are these.
    pub fn take(&mut self, wanted: &[Tex<'_>]) -> bool {
        let mut ahead = self.clone();
        let is_found = wanted.iter().all(|&token| ahead.next_visible() == token);
        if is_found {
            *self = ahead;
        }
        is_found
    }

    pub fn take_char(&mut self, wanted: char) -> bool {
        self.take(&[Tex::Char(wanted)])
    }

    /// Takes a command that is all of a superscript.
    pub fn take_raised(&mut self, name: &str) -> bool {
        self.take(&[Tex::Command(name)]) || self.take(&[Tex::Char('{'), Tex::Command(name), Tex::Char('}')])
    }

    /// Takes a superscript that starts with `\prime` and has only those and digits. It gives them, with `'` for each.
    pub fn take_raised_primes(&mut self) -> Option<String> {
        if self.take_raised("prime") {
            return Some("'".to_owned());
        }
        let mut ahead = self.clone();
        let mut marks = ahead.take(&[Tex::Char('{'), Tex::Command("prime")]).then(|| "'".to_owned())?;
        loop {
            match ahead.next_visible() {
                Tex::Command("prime") => marks.push('\''),
                Tex::Char(digit @ '0'..='9') => marks.push(digit),
                Tex::Char('}') => break,
                _ => return None,
            }
        }
        *self = ahead;
        Some(marks)
    }

    /// Takes the number of an equation, such as `(2)` or `(3.1a)`, if it ends a line.
    pub fn take_equation_number(&mut self) {
        let mut ahead = self.clone();
        let Some(inside) = ahead.take_char('(').then(|| ahead.rest()) else { return };
        let rest = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let Some(after) = rest.strip_prefix(|c: char| c.is_ascii_lowercase()).unwrap_or(rest).strip_prefix(')') else {
            return;
        };
        ahead.at = self.text.len() - after.len();
        if rest.len() < inside.len()
            && matches!(ahead.peek(), Tex::End | Tex::Char('$' | '}') | Tex::Command("\\" | "end" | "]"))
        {
            self.at = ahead.at;
        }
    }

    /// Takes a group that has no other within it, and gives what it holds.
    pub fn take_flat_group(&mut self) -> Option<&'a str> {
        let mut ahead = self.clone();
        let rest = ahead.take_char('{').then(|| ahead.rest())?;
        let length = rest.find(['{', '}']).filter(|&at| rest[at..].starts_with('}'))?;
        self.at = ahead.at + length + 1;
        Some(&rest[..length])
    }

    /// Takes the rest of a group such as `{\big (}`, and gives its command and its delimiter.
    pub fn take_wrapped_delimiter(&mut self) -> Option<(&'a str, Tex<'a>)> {
        let mut ahead = self.clone();
        let Tex::Command(size) = ahead.next_visible() else { return None };
        let delimiter = ahead.next_visible();
        (is_sizing(size) && ahead.take_char('}')).then(|| {
            self.at = ahead.at;
            (size, delimiter)
        })
    }
}
