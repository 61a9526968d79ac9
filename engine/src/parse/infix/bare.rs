//! Arguments with no brackets, as a textbook has them.
//!
//! Such an argument is a run of unwritten factors: `sin 2x`, `cos omega t`. It ends at an operator, at the next function
//! and at `e^`. Only after a plain number does it take in a bracket or a root, as in `sin 2(x + 1)`.

use super::Run;
use super::group::Group;
use crate::error::Result;
use crate::expr::Func;
use crate::parse::foreign;
use crate::parse::lexer::{Lexeme, Lexer};
use crate::parse::names::{Notation, is_reserved};
use crate::parse::sink::Sink;
use crate::parse::slips::{Slip, SlipKind};

/// Only an argument up to this many bytes is looked at again, which keeps the work linear.
const SHORT: usize = 60;

/// Whether the text has nothing but numbers, `pi` and fractions of them.
fn is_numeric(text: &str) -> bool {
    text.len() <= SHORT && text.replace("pi", "").chars().all(|c| c.is_ascii_digit() || " .π-*/\\{}".contains(c))
}

impl<S: Sink> Run<'_, S> {
    /// A sign does not start one, so that `exp - 1` is refused. In LaTeX, `\exp` cannot be meant as a variable.
    pub(super) fn starts_bare_argument(&self) -> bool {
        match self.lexer.clone().next() {
            Ok(Lexeme::Mark(b'-')) => self.notation == Notation::Latex,
            Ok(Lexeme::Mark(mark)) => matches!(mark, b'|' | b'\\'),
            Ok(Lexeme::Small(_) | Lexeme::Number | Lexeme::Name | Lexeme::Radical(_)) => true,
            _ => false,
        }
    }

    /// Whether the next lexeme ends the argument in hand. Where that is in doubt, it notes a slip.
    #[cold]
    pub(super) fn ends_bare_argument(&mut self) -> Result<bool> {
        let Some(Group { inside, place, .. }) = self.stacks.groups.last() else { return Ok(true) };
        let name = &self.text[place.start as usize..place.end as usize];
        let so_far = self.text[*inside as usize..self.lexer.span().end].trim_start();
        let after_number = is_numeric(so_far);
        let after_call = so_far.starts_with('|') || self.starts_call(&Lexer::new(so_far));
        let mut ahead = self.lexer.clone();
        let (ends, is_doubtful) = match ahead.next()? {
            Lexeme::Mark(b'!') => (ahead.rest().starts_with('='), false),
            Lexeme::Mark(b'^') | Lexeme::Superscript(_) => (false, false),
            Lexeme::Mark(b'/') => (
                true,
                !so_far.starts_with('|')
                    && (after_number || matches!(ahead.next(), Ok(Lexeme::Small(_) | Lexeme::Number))),
            ),
            Lexeme::Mark(b'*') => (true, after_number && self.lexer.rest().starts_with('*')),
            Lexeme::Mark(b'(' | b'[' | b'{') => (!after_number, !after_call),
            Lexeme::Mark(b'\\') | Lexeme::Radical(_) => (!after_number, false),
            Lexeme::Name if matches!(Func::named(ahead.spelling()), Some(Func::Sqrt | Func::Cbrt | Func::Root)) => {
                (!after_number, false)
            }
            Lexeme::Name if after_call || self.starts_call(&self.lexer) => (true, false),
            // `√2x` is `sqrt(2)*x`.
            Lexeme::Name => (false, matches!(name, "sqrt" | "cbrt")),
            _ => (true, false),
        };
        if is_doubtful && so_far.len() <= SHORT {
            self.doubt_bare_argument(name, so_far, ends, ahead.span().end);
        }
        Ok(ends)
    }

    /// Whether the next lexeme is the name of a function, or the `e` of a power.
    fn starts_call(&self, lexer: &Lexer<'_>) -> bool {
        let mut ahead = lexer.clone();
        if ahead.next() != Ok(Lexeme::Name) {
            return false;
        }
        let name = ahead.spelling();
        let is_term = name.split('_').next().is_some_and(|stem| self.dialect.sequences().contains(&stem));
        let is_function = is_reserved(name.trim_end_matches('_'))
            || name.starts_with("log_")
            || ahead.rest().starts_with("\\!")
            || (ahead.rest().starts_with('(') && Func::yielding(name).is_some())
            || self.scope.has_function(name)
            || (foreign::is_module(name) && ahead.rest().starts_with('.'))
            || (ahead.rest().starts_with('[') && foreign::mathematica_function(name).is_some());
        is_term || (!self.scope.has_variable(name) && (is_function || (name == "e" && ahead.take(b'^'))))
    }

    fn doubt_bare_argument(&mut self, name: &str, so_far: &str, ends: bool, end: usize) {
        // The braces of respelled LaTeX were never typed.
        let so_far_typed = if so_far.contains('{') { "..." } else { so_far };
        let next = &self.text[self.lexer.span().end..end];
        let reading =
            if ends { format!("{name}({so_far_typed}){next}...") } else { format!("{name}({so_far_typed}{next}...)") };
        let typed = format!("{name} {so_far_typed}{next}...");
        let place = self.lexer.span().end - so_far.len()..end;
        self.notes.add(Slip::new(SlipKind::BareArgument, place, &typed.replace('\\', ""), reading.replace('\\', "")));
    }
}
