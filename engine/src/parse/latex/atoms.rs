//! Numbers, and names with their subscripts and primes.

use std::borrow::Cow;

use super::frames::{Kind, Then};
use super::scanner::Tex;
use super::{Last, Speller, words};
use crate::error::Result;
use crate::expr::Func;
use crate::expr::letters::is_letter_name;
use crate::parse::slips::{Slip, SlipKind};

/// A longer run of letters is not looked up, which keeps the work linear.
const LONGEST_WORD: usize = 64;

fn digits_at_start(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

impl<'a> Speller<'a> {
    /// The last token is the number's first character.
    pub(super) fn number(&mut self) -> Result<()> {
        let text = match self.frame.kind {
            Kind::Single(then) => self.lone_digit(then)?.into(),
            _ => self.whole_number()?,
        };
        if !matches!(self.last, Last::Operator | Last::Function(_) | Last::Number(_)) {
            self.write(" * ");
        }
        self.write(" ");
        let piece = self.write(text);
        self.end_operand(Last::Number(piece))
    }

    /// TeX takes `x^23` for `x^2 3`, which no one means.
    fn lone_digit(&self, then: Then<'_>) -> Result<&'a str> {
        let rest = self.scanner.rest();
        let more = digits_at_start(rest.strip_prefix('.').unwrap_or(rest));
        if more > 0 && !matches!(then, Then::Denominator | Then::LowerOfBinomial) {
            return Err(self.error("without braces, this is an argument of one digit; put the whole number in braces"));
        }
        Ok(self.scanner.spelling())
    }

    /// Reads `1.5`, `1{,}5` and `1\,000`.
    fn whole_number(&mut self) -> Result<Cow<'a, str>> {
        let start = self.scanner.span().start;
        let typed = &self.scanner.text()[start..];
        let mut number = String::new();
        let mut rest = typed;
        loop {
            let digits = digits_at_start(rest);
            number += &rest[..digits];
            rest = &rest[digits..];
            let Some((mark, after)) = [".", "{.}", "{,}", "\\,", "\\ ", "~"]
                .into_iter()
                .find_map(|mark| Some((mark, rest.strip_prefix(mark).filter(|after| digits_at_start(after) > 0)?)))
            else {
                break;
            };
            let may_group = digits_at_start(after) == 3 && !number.starts_with('0');
            match mark {
                "{,}" if may_group => {
                    return Err(self.error("`{,}` may be a decimal mark or part the thousands; write `.` or `\\,`"));
                }
                "." | "{.}" | "{,}" => number.push('.'),
                _ if may_group || number.contains('.') => {}
                _ => break,
            }
            rest = after;
        }
        self.scanner.resize(typed.len() - rest.len());
        if rest.strip_prefix(['e', 'E']).is_some_and(|power| digits_at_start(power.trim_start_matches(['-', '+'])) > 0)
        {
            return Err(
                self.error("this may be a power of ten or a product with `e`; write `\\cdot 10^{...}` or `\\cdot e`")
            );
        }
        let follows_letter = matches!(self.last, Last::Name(name) if self.pieces[name].origin.end == start)
            && self.scanner.text()[..start].ends_with(char::is_alphabetic);
        if follows_letter && (!rest.starts_with('^') || number == "1") {
            return Err(self.error("this may be a subscript or a factor; write `_` or `\\cdot` before it"));
        }
        Ok(number.into())
    }

    /// Each letter is a name. A run of them is one only if it was declared, or is a function or a Greek letter.
    pub(super) fn letters(&mut self, first: char) -> Result<()> {
        let start = self.scanner.span().start;
        let typed = &self.scanner.text()[start..];
        let starts_run = !self.scanner.text()[..start].ends_with(char::is_alphabetic);
        if starts_run && !matches!(self.frame.kind, Kind::Single(_)) {
            let run = |is_part: fn(char) -> bool| {
                &typed[..typed.chars().take_while(|&c| is_part(c)).take(LONGEST_WORD).map(char::len_utf8).sum()]
            };
            let letters = run(char::is_alphabetic);
            for word in [run(|c| c.is_alphanumeric() || c == '_'), run(char::is_alphanumeric), letters] {
                let is_declared = self.scope.has_variable(word) || self.scope.has_function(word);
                let function = words::function(word).filter(|name| {
                    !is_declared
                        && (Func::named(name).is_some() || (word.len() > 2 && typed[word.len()..].starts_with('(')))
                });
                if is_declared || function.is_some() || word == "pi" || (word.len() > 2 && is_letter_name(word)) {
                    self.scanner.resize(word.len());
                    return if let Some(function) = function {
                        self.function(function)
                    } else {
                        self.name(word.into())
                    };
                }
            }
            self.doubt_word(letters)?;
        }
        self.doubt_unit(first);
        self.name(if first == 'π' { "pi" } else { self.scanner.spelling() }.into())
    }

    /// `I` is a current more often than the imaginary unit, and in an exponent of `e`, `i` is that more often than not.
    fn doubt_unit(&mut self, letter: char) {
        let is_in_exponential = || {
            let mut frames = [&self.frame].into_iter().chain(self.outer.iter().rev().take(2));
            frames.any(|frame| matches!(frame.kind, Kind::Argument(Then::Exponent(Last::Name(base))) if self.pieces[base].text == "e"))
        };
        let place = self.scanner.span();
        match letter {
            _ if self.scope.has_variable(self.scanner.spelling()) || self.scanner.rest().starts_with('_') => {}
            'I' => self.slips.push(Slip::without_suggestion(SlipKind::ImaginaryUnit, place, "I")),
            'i' if is_in_exponential() => {
                self.slips.push(Slip::new(SlipKind::MisspeltConstant, place, "i", "\\mathrm{i}".to_owned()))
            }
            _ => {}
        }
    }

    /// In `\Delta t`, the two letters are usually one quantity.
    pub(super) fn doubt_increment(&mut self, name: &str) {
        let mut ahead = self.scanner.clone();
        let is_letter = match ahead.next_visible() {
            Tex::Char(next) => next.is_alphabetic(),
            Tex::Command(next) => is_letter_name(next),
            Tex::End => false,
        };
        if name == "Delta" && is_letter && !self.scope.has_variable(name) {
            let place = self.scanner.span().start..ahead.span().end;
            let typed = &self.scanner.text()[place.clone()];
            self.slips.push(Slip::new(
                SlipKind::WordAsProduct,
                place,
                typed,
                format!("\\Delta_{{{}}}", ahead.spelling()),
            ));
        }
    }

    /// A run with a function in it is refused. One that is long or repeats a letter is probably a word.
    fn doubt_word(&mut self, run: &str) -> Result<()> {
        if let Some(function) =
            ["sin", "cos", "tan", "log", "ln", "exp", "sqrt"].into_iter().find(|name| run.contains(name))
        {
            return Err(self.error(format!("in LaTeX, `{run}` is a product of letters; write `\\{function}` and a space for the function, or `\\mathit{{{run}}}` for a name")));
        }
        let repeats = run.char_indices().any(|(at, letter)| run[..at].contains(letter));
        if run.chars().count() > 4 || (repeats && run.chars().count() > 2) {
            let start = self.scanner.span().start;
            self.slips.push(Slip::new(
                SlipKind::WordAsProduct,
                start..start + run.len(),
                run,
                format!("\\mathit{{{run}}}"),
            ));
        }
        Ok(())
    }

    pub(super) fn name(&mut self, name: Cow<'a, str>) -> Result<()> {
        self.write(" ");
        let piece = self.write(name);
        // Wikipedia writes a space after each command, so this one does not set a bracket off.
        if self.pieces[piece].text == "zeta" {
            self.scanner.skip_space();
        }
        self.end_operand(Last::Name(piece))
    }

    pub(super) fn function(&mut self, name: &'static str) -> Result<()> {
        if let Kind::Single(_) = self.frame.kind {
            return Err(self.error("a function needs braces around it and its argument here"));
        }
        self.write(" ");
        let piece = self.write(name);
        if Func::named(name).is_none() {
            self.write("\\!");
        }
        self.end_operand(Last::Function(piece))
    }

    /// Takes an argument that has only letters and digits, in any fonts and with commas between them, and gives those.
    pub(super) fn word(&mut self) -> Option<String> {
        let mut ahead = self.scanner.clone();
        let mut word = String::new();
        let mut depth = 0;
        loop {
            match ahead.next_visible() {
                Tex::Char('{') if depth < LONGEST_WORD => depth += 1,
                Tex::Char('}') if depth > 0 => depth -= 1,
                Tex::Char(',') if depth > 0 => word.push('_'),
                Tex::Char(c) if c.is_alphanumeric() => word.push(c),
                Tex::Command("_") => word.push('_'),
                Tex::Command(name) if is_letter_name(name) || matches!(name, "max" | "min") => word += name,
                Tex::Command(name) if words::is_upright(name) || words::is_font(name) || name == "rm" => continue,
                _ => return None,
            }
            if depth == 0 && !word.is_empty() {
                let start = self.scanner.span().start;
                self.scanner = ahead;
                self.scanner.reach_back(start);
                return Some(word);
            } else if depth == 0 {
                return None;
            }
        }
    }

    /// `\mathrm{word}` and its like: one name, which may be a function's.
    pub(super) fn upright(&mut self, command: &str) -> Result<()> {
        if matches!(command, "rm" | "it") {
            let letters = self.scanner.rest().trim_start();
            let length = letters.bytes().take_while(u8::is_ascii_alphabetic).count();
            self.scanner.resize(self.scanner.span().len() + self.scanner.rest().len() - letters.len() + length);
            return self.upright_word(command, letters[..length].to_owned());
        }
        self.scanner.take_char('*');
        let inside = self.scanner.clone().take_flat_group().map(str::trim);
        let is_word = matches!(command, "mathit" | "operatorname");
        if self.is_in_cases()
            && matches!(
                inside.map(|text| text.trim_end_matches(['.', ','])),
                Some("if" | "for" | "when" | "otherwise" | "else" | "elsewhere")
            )
        {
            self.scanner.take_flat_group();
            return Ok(());
        } else if let Some(text @ ("" | "and" | "," | ".")) = inside.filter(|_| !is_word) {
            self.scanner.take_flat_group();
            return if text.is_empty() { Ok(()) } else { self.operator(if text == "and" { ";" } else { text }) };
        }
        let is_prose = |text: &str| {
            !is_word
                && (text.contains(' ') && !text.contains('\\')
                    || matches!(text, "or" | "if" | "for" | "where" | "when" | "with"))
        };
        match self.word().filter(|_| !inside.is_some_and(is_prose)) {
            Some(word) => self.upright_word(command, word),
            None => Err(self.error(format!("expected one name in `\\{command}`; other text is not read"))),
        }
    }

    fn upright_word(&mut self, command: &str, word: String) -> Result<()> {
        let is_called = command == "operatorname"
            || self.scanner.rest().starts_with('(')
            || self.scanner.rest().starts_with("\\left(");
        let is_declared = self.scope.has_variable(&word) || self.scope.has_function(&word);
        let is_meant = |name: &&str| !is_declared && (is_called || Func::named(name).is_some());
        // SymPy's spelling of `atan2`.
        if word == "atan" && self.scanner.take(&[Tex::Char('_'), Tex::Char('{'), Tex::Char('2'), Tex::Char('}')]) {
            return self.function("atan2");
        } else if let Some(function) = words::function(&word).filter(is_meant) {
            return self.function(function);
        }
        if command == "operatorname" {
            self.scanner.skip_space();
            if !matches!(self.scanner.peek(), Tex::Char('(' | '{') | Tex::Command("left")) {
                return Err(self.scope.unknown_function(&word, self.scanner.span()));
            }
        }
        match word.chars().next() {
            _ if word == "i" && command != "mathit" => self.name("I".into()),
            Some(first) if first.is_alphabetic() || first == '_' => self.name(word.into()),
            _ => Err(self.error(format!("expected one name in `\\{command}`; other text is not read"))),
        }
    }

    /// A subscript of letters and digits joins its name. Any other is the base of a logarithm or the index of a term.
    pub(super) fn subscript(&mut self) -> Result<()> {
        let (Last::Name(name) | Last::RaisedName(name) | Last::Function(name)) = self.last else {
            return Err(self.error("only a name can have a subscript"));
        };
        let mut ahead = self.scanner.clone();
        if matches!((ahead.next_visible(), ahead.next()), (Tex::Char('0'..='9'), Tex::Char('0'..='9'))) {
            return Err(self.error("without braces, this subscript is one digit; put the whole number in braces"));
        }
        let is_braced = self.scanner.peek() == Tex::Char('{');
        let is_last = self.pieces[name + 1..].iter().all(|piece| piece.text.trim().is_empty());
        let stem = self.pieces[name].text.clone();
        if stem.contains('_') {
            return Err(self.error("a name can have only one subscript"));
        }
        let word = if let Last::Function(_) = self.last { None } else { self.word() };
        let Some(word) = word else {
            if !is_last || (self.last == Last::Function(name) && stem != "log") {
                return Err(self.error("this subscript is not read; a base or an index must come before a power"));
            }
            self.pieces.truncate(name + 1);
            self.write("_{");
            self.argument(Then::Index(self.last));
            return Ok(());
        };
        let (stem, primes) = stem.split_at(stem.find('\'').unwrap_or(stem.len()));
        // In a recurrence, `a_{2n}` has a product for its index.
        let is_scaled = digits_at_start(&word) > 0 && word.ends_with(char::is_alphabetic) && !word.contains('_');
        let subscript = if is_scaled { format!("{{{word}}}") } else { word };
        self.pieces[name].text = format!("{stem}_{subscript}{primes}").into();
        if is_last {
            self.pieces[name].origin.end = self.scanner.span().end;
        }
        if is_braced && matches!(self.scanner.peek(), Tex::Char('+' | '-')) {
            self.write(" ");
        }
        Ok(())
    }

    pub(super) fn prime(&mut self) -> Result<()> {
        self.primes("'")
    }

    /// A number after the primes is a power, but before a bracket it tells the argument of a partial derivative.
    pub(super) fn primes(&mut self, marks: &str) -> Result<()> {
        let Last::Name(name) = self.last else { return Err(self.error("only a name can have a prime")) };
        let is_call = matches!(self.scanner.clone().next(), Tex::Char('(') | Tex::Command("left"));
        let primes = if is_call { marks } else { marks.trim_end_matches(|c: char| c.is_ascii_digit()) };
        self.pieces[name].text.to_mut().push_str(primes);
        if primes.len() < marks.len() {
            self.write(format!("^{{{}}}", &marks[primes.len()..]));
            self.last = Last::RaisedName(name);
        }
        Ok(())
    }

    /// `f^{-1}(x)` and `f^{(n)}(x)` are not products.
    pub(super) fn check_raised_name(&self, piece: usize) -> Result<()> {
        let name = &*self.pieces[piece].text;
        let is_function =
            self.scope.has_function(name) || (matches!(name, "f" | "g" | "h") && !self.scope.has_variable(name));
        let rest = self.scanner.rest();
        if is_function && (rest.starts_with('(') || rest.starts_with("\\left(")) {
            return Err(self.error(format!(
                "a power of the function `{name}` is not read; write `{name}(x)^2`, or `\\cdot` for a product"
            )));
        }
        Ok(())
    }

    /// Degrees or per cent, which hold their number more tightly than any operator does.
    pub(super) fn unit(&mut self, factor: &str) -> Result<()> {
        let (Last::Number(piece) | Last::Name(piece)) = self.last else {
            return Err(self.error("expected a number or a name before this unit"));
        };
        self.pieces[piece].text = format!("\\{{{}{factor}}}", self.pieces[piece].text).into();
        self.last = Last::Other;
        Ok(())
    }
}
