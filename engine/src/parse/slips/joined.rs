//! Names that were probably meant as a product, a call or a constant.
//!
//! `kb`, `vx` and `cost` are fair names, so most slips need evidence: that the pieces are variables of the same text.

use super::notes::{Notes, Use};
use super::{Slip, SlipKind};
use crate::expr::Func;
use crate::expr::letters::{is_letter_name, letter_names};
use crate::parse::names::Scope;

/// A longer name is not looked into.
const LONGEST_NAME: usize = 16;
const MOST_FACTORS: usize = 4;

/// Words that read as a call on one letter.
const WORDS: [&str; 12] =
    ["cost", "tank", "tang", "sink", "sine", "sinc", "sing", "logs", "secs", "expr", "expo", "signs"];

/// The slip in the name of a variable that was not declared, if there is one.
pub(super) fn slip(name: &str, first: &Use, notes: &Notes, scope: &Scope) -> Option<Slip> {
    let new = |kind, suggestion| Slip::new(kind, first.place.clone(), name, suggestion);
    match name {
        "Pi" | "PI" => return Some(new(SlipKind::MisspeltConstant, "pi".to_owned())),
        "Degree" => return Some(new(SlipKind::MisspeltConstant, "pi/180".to_owned())),
        "GoldenRatio" => return Some(new(SlipKind::MisspeltConstant, "(1 + sqrt(5))/2".to_owned())),
        "Infinity" | "EulerGamma" => {
            return Some(Slip::without_suggestion(SlipKind::MisspeltConstant, first.place.clone(), name));
        }
        "and" | "or" | "mod" => return Some(new(SlipKind::WordAsOperator, format!("{name}(a, b)"))),
        "not" => return Some(new(SlipKind::WordAsOperator, "not(a)".to_owned())),
        "if" => return Some(new(SlipKind::WordAsOperator, "if(condition, a, b)".to_owned())),
        // What is left of `1_000`.
        _ if name
            .strip_prefix('_')
            .is_some_and(|digits| digits.len() >= 3 && digits.replace('_', "").parse::<u64>().is_ok()) =>
        {
            return Some(new(SlipKind::JoinedNames, name.replace('_', "")));
        }
        "E" => return first.is_raised.then(|| new(SlipKind::MisspeltConstant, "e".to_owned())),
        _ if name.len() > LONGEST_NAME || is_letter_name(name) => return None,
        _ => {}
    }
    let evidence = Evidence { notes, scope };
    let spelling = evidence.call(name).or_else(|| evidence.product(name, first.is_raised))?;
    Some(new(SlipKind::JoinedNames, spelling))
}

/// A name cut into letters, of which `pi` or `theta` is one. `None` if it has other characters, or is too long.
fn factors(mut name: &str) -> Option<Vec<&str>> {
    if !name.chars().all(char::is_alphabetic) {
        return None;
    }
    let mut factors = Vec::new();
    while let Some(letter) = name.chars().next() {
        let spelled = letter_names().find(|word| (word.len() > 2 || *word == "pi") && name.starts_with(word));
        let (factor, rest) = name.split_at(spelled.map_or(letter.len_utf8(), str::len));
        if factors.len() == MOST_FACTORS {
            return None;
        }
        factors.push(factor);
        name = rest;
    }
    Some(factors)
}

fn is_axis(factor: &str) -> bool {
    matches!(factor, "x" | "y" | "z")
}

struct Evidence<'a> {
    notes: &'a Notes,
    scope: &'a Scope,
}

impl Evidence<'_> {
    fn is_known(&self, factor: &str) -> bool {
        factor == "pi" || self.notes.occurs(factor) || self.scope.has_variable(factor)
    }

    /// Whether the variable was asked about, and occurs nowhere else.
    fn is_missed(&self, factor: &str) -> bool {
        self.scope.has_variable(factor) && !self.notes.occurs(factor)
    }

    /// `x*sin(2*x)` for `xsin2x`. The longest function is tried first, so `sinhx` is `sinh(x)`.
    fn call(&self, name: &str) -> Option<String> {
        if let Some(base) = name.strip_prefix("log_").filter(|base| base.parse::<u8>().is_ok()) {
            return Some(format!("log(..., {base})"));
        }
        let ranges = (0..=1).flat_map(|start| (start + 2..name.len()).rev().map(move |end| start..end));
        ranges.into_iter().find_map(|range| {
            let spelling = name.get(range.clone()).filter(|&spelling| spelling != "tg")?;
            let function = Func::named(spelling).filter(|function| function.arity() == 1)?;
            let argument = self.argument(function, &name[range.end..], WORDS.contains(&name))?;
            let factor = &name[..range.start];
            Some(format!("{factor}{}{spelling}({argument})", if factor.is_empty() { "" } else { "*" }))
        })
    }

    fn argument(&self, function: Func, text: &str, is_word: bool) -> Option<String> {
        let letters = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = &text[..text.len() - letters.len()];
        let mut factors = factors(letters)?;
        let is_usual = |factor: &str| is_axis(factor) || factor == "t" || is_letter_name(factor) || !factor.is_ascii();
        let is_likely = match factors[..] {
            [] => matches!(function, Func::Sqrt | Func::Ln | Func::Log | Func::Sin | Func::Cos | Func::Tan),
            [only] if is_word => self.is_missed(only),
            [only] => is_usual(only) || self.is_known(only),
            [_, last] => is_axis(last) || self.is_missed(last),
            _ => false,
        };
        factors.splice(..0, Some(number).filter(|number| !number.is_empty()));
        is_likely.then(|| factors.join("*"))
    }

    /// `a*x` for `ax`.
    fn product(&self, name: &str, is_raised: bool) -> Option<String> {
        let factors = factors(name).filter(|factors| factors.len() > 1)?;
        let is_short = factors.len() <= 3;
        let is_likely = match factors[..] {
            _ if factors.iter().all(|factor| self.is_known(factor)) => true,
            _ if is_short && factors.iter().any(|factor| self.is_missed(factor)) => true,
            ["pi", "r" | "x"] => true,
            [.., "e"] if is_short && is_raised => true,
            ["a" | "b" | "c" | "x" | "y", last] | ["a" | "b" | "c" | "x", "x" | "y", last] => is_axis(last),
            // Beside `ky`, `kx` is a component of a vector.
            [first @ ("k" | "m" | "n" | "p" | "q"), "x"] => !self.notes.occurs(&format!("{first}y")),
            _ => false,
        };
        is_likely.then(|| factors.join("*"))
    }
}
