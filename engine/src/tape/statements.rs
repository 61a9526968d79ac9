//! The entries of a tape as statements. A value that is used twice gets a name.

use std::ops::Range;

use super::lower::{Entry, Tape, Value};
use super::operation::Operation;
use super::source::Language;
use crate::error::{Error, Result};
use crate::expr::token::Precedence;

/// A longer expression gets a name too, which keeps lines short and nesting within what compilers take.
const LONGEST_INLINE: usize = 70;

/// A function's body, short of its results.
pub(super) struct Statements {
    /// The lines that name values.
    pub body: String,
    /// The texts of all entries, one after another.
    texts: String,
    spans: Vec<(Range<usize>, Precedence)>,
}

impl Statements {
    /// `put_input` writes the text of an input.
    pub fn new(tape: &Tape, language: Language, put_input: impl Fn(&mut String, usize)) -> Result<Self> {
        let uses = tape.uses();
        let mut code = Self { body: String::new(), texts: String::new(), spans: Vec::with_capacity(uses.len()) };
        let mut temporaries = 0u32;
        for (&entry, uses) in tape.entries.iter().zip(uses) {
            let start = code.texts.len();
            let mut precedence = Precedence::Atom;
            match entry {
                _ if uses == 0 => {}
                Entry::Input(input) => put_input(&mut code.texts, input as usize),
                Entry::Constant(bits) => {
                    let text;
                    (text, precedence) = language.literal(f64::from_bits(bits))?;
                    code.texts += &text;
                }
                Entry::Apply(operation, a, b) => {
                    precedence = code.combine(language, operation, a, b, tape.as_constant(b))?;
                    if uses > 1 || code.texts.len() - start > LONGEST_INLINE {
                        code.name_last(language, start, temporaries);
                        precedence = Precedence::Atom;
                        temporaries += 1;
                    }
                }
                Entry::Custom(..) => return Err(Error::unsupported("a custom function has no source code")),
            }
            code.spans.push((start..code.texts.len(), precedence));
        }
        Ok(code)
    }

    pub fn text(&self, value: Value) -> &str {
        &self.texts[self.spans[value as usize].0.clone()]
    }

    /// Moves the text from `start` on into a statement, and leaves its name.
    fn name_last(&mut self, language: Language, start: usize, number: u32) {
        let (opening, end) = match language {
            Language::Rust => ("    let tmp", ";\n"),
            Language::C => ("    const double tmp", ";\n"),
            Language::Python => ("    tmp", "\n"),
        };
        let mut digits = itoa::Buffer::new();
        let number = digits.format(number);
        self.body.extend([opening, number, " = ", &self.texts[start..], end]);
        self.texts.truncate(start);
        self.texts.extend(["tmp", number]);
    }

    /// Appends the text of an operation. It keeps the order of evaluation, so the code rounds as the tape does.
    fn combine(
        &mut self,
        language: Language,
        operation: Operation,
        a: Value,
        b: Value,
        constant_b: Option<f64>,
    ) -> Result<Precedence> {
        let (sign, precedence) = match operation {
            Operation::Add => (" + ", Precedence::Sum),
            Operation::Sub => (" - ", Precedence::Sum),
            Operation::Mul => (" * ", Precedence::Product),
            Operation::Div => (" / ", Precedence::Product),
            Operation::Finite | Operation::Normal => {
                self.copy(a, |_| false);
                return Ok(self.spans[a as usize].1);
            }
            Operation::Neg => {
                self.texts.push('-');
                self.copy(a, |inner| inner <= Precedence::Sign);
                return Ok(Precedence::Sign);
            }
            _ => {
                let call = match operation {
                    Operation::Call(function) => language.call(function, self.text(a), self.text(b), constant_b)?,
                    Operation::Pow => language.function("pow", &[self.text(a), self.text(b)]),
                    _ => language.function("sqrt", &[self.text(a)]),
                };
                self.texts += &call;
                return Ok(Precedence::Atom);
            }
        };
        self.copy(a, |inner| inner < precedence);
        self.texts += sign;
        self.copy(b, |inner| inner <= precedence);
        Ok(precedence)
    }

    fn copy(&mut self, value: Value, needs_brackets: impl Fn(Precedence) -> bool) {
        let (span, precedence) = self.spans[value as usize].clone();
        if needs_brackets(precedence) {
            self.texts.push('(');
            self.texts.extend_from_within(span);
            self.texts.push(')');
        } else {
            self.texts.extend_from_within(span);
        }
    }
}
