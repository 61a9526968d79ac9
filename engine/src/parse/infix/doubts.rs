//! The slips that show in how the text is spaced and bracketed. Each is looked for in the bytes around the last lexeme.

use super::Run;
use super::group::Callee;
use crate::error::{Error, Result};
use crate::expr::Func;
use crate::parse::names::{Notation, standing_alone};
use crate::parse::sink::Sink;
use crate::parse::slips::{Slip, SlipKind};

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

/// The digits with which a text starts.
fn leading_digits(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_digit).len()]
}

/// The power sign with which a text ends, and the name or number before it, which is empty after a bracket.
fn power_at_end(text: &str) -> Option<(&str, &str)> {
    let before = text.strip_suffix('^').or_else(|| text.strip_suffix("**"))?;
    let base = &before[before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '.').len()..];
    let name = base.trim_start_matches(|c| is_digit(c) || c == '.');
    Some((if name.is_empty() { base } else { name }, &text[before.len()..]))
}

impl<S: Sink> Run<'_, S> {
    /// `e^2x`, where the last lexeme is the `x`. `x^2y` is usual, so the base must be `e` or a number, or the factor `n`.
    #[cold]
    pub(super) fn doubt_exponent(&mut self) {
        let place = self.lexer.span();
        let factor = self.lexer.spelling();
        let before = &self.text[..place.start];
        let unsigned = before.trim_end_matches(|c| is_digit(c) || c == '.');
        let raised = unsigned.strip_suffix('-').unwrap_or(unsigned);
        let Some((base, sign)) = power_at_end(raised).filter(|_| unsigned.len() < before.len()) else { return };
        let is_variable = factor.starts_with(char::is_alphabetic) && Func::named(factor).is_none();
        if is_variable && (base.ends_with('e') || base.starts_with(is_digit) || matches!(factor, "n" | "k")) {
            let start = raised.len() - sign.len() - base.len();
            let suggestion = format!("{base}{sign}({}*{factor})", &before[raised.len()..]);
            self.notes.add(Slip::new(
                SlipKind::ShortExponent,
                start..place.end,
                &self.text[start..place.end],
                suggestion,
            ));
        }
    }

    /// `F(x + 1)` in LaTeX, where the last lexeme is the name and has been taken as a factor.
    pub(super) fn doubt_factor(&mut self, name: &str) {
        const FUNCTIONS: [&str; 13] =
            ["F", "G", "H", "V", "Phi", "Psi", "phi", "varphi", "psi", "sigma", "delta", "chi", "u"];
        if self.notation == Notation::Latex
            && FUNCTIONS.contains(&name)
            && self.lexer.rest().starts_with('(')
            && !self.scope.has_variable(name)
            && !self.variables.get_or_insert_with(|| standing_alone(self.text)).contains(name)
        {
            self.notes.add(Slip::without_suggestion(SlipKind::CallAsProduct, self.lexer.span(), name));
        }
    }

    /// `x^1/2`, after the `1`. No one raises to the first power.
    #[cold]
    pub(super) fn doubt_root(&mut self) {
        let degree = leading_digits(self.lexer.rest().strip_prefix('/').unwrap_or_default());
        let one = self.lexer.span().end - 1;
        if let Some((base, sign)) = power_at_end(&self.text[..one]).filter(|_| !degree.is_empty()) {
            let place = one - sign.len() - base.len()..one + "1/".len() + degree.len();
            let suggestion = format!("{base}{sign}(1/{degree})");
            self.notes.add(Slip::new(SlipKind::ShortExponent, place.clone(), &self.text[place], suggestion));
        }
    }

    /// The comma that was just read, if it looks like a decimal mark. It is an error where no further argument can follow.
    pub(super) fn doubt_comma(&mut self, takes_more: bool) -> Result<()> {
        let at = self.lexer.span().start;
        let Some(slip) = Slip::decimal_comma(self.text, at) else { return Ok(()) };
        match self.stacks.groups.last().map(|group| (group.callee, &self.text[group.inside as usize..at])) {
            // No root has such a degree, and no one asks for such a logarithm.
            Some((Callee::BuiltIn(Func::Sqrt), "0" | "1" | "2") | (Callee::BuiltIn(Func::Log), "0" | "1")) => {
                self.notes.add(slip);
                Ok(())
            }
            Some((Callee::BuiltIn(function), _)) if function.yields() || *function.row().arity.end() > 1 => Ok(()),
            Some((Callee::Declared | Callee::Operator(_), _)) if takes_more => Ok(()),
            _ => Err(Error::syntax(self.lexer.span(), slip.to_string())),
        }
    }

    /// `a_n-1` and `a_2n`, where the last lexeme is the name. `a_{n+1} = 2a_n+1` is right as it stands.
    pub(super) fn doubt_subscript(&mut self, sequence: &str, index: &str) {
        let name = self.lexer.span();
        let rest = self.lexer.rest();
        let shift = rest.strip_prefix(['-', '+']).map(leading_digits).filter(|digits| !digits.is_empty());
        let end = name.end + shift.map_or(0, |digits| 1 + digits.len());
        let is_scaled = index.starts_with(is_digit) && !index.ends_with(is_digit);
        if !is_scaled && (shift.is_none() || index.starts_with(is_digit)) {
            return;
        }
        let suggestion = format!("{sequence}_{{{index}{}}}", &self.text[name.end..end]);
        let slip = Slip::new(SlipKind::BareSubscript, name.start..end, &self.text[name.start..end], suggestion);
        // A space after it sets it off from the terms around it, as one would an index.
        if is_scaled || self.notes.has_bare_left_side || self.text[end..].starts_with(' ') {
            self.notes.add(slip);
        }
    }
}
