//! The entries of a tape as statements. A value that is used twice gets a name.

use std::ops::Range;

use super::lower::{Entry, Tape, Value};
use super::operation::Operation;
use super::source::Language;
use crate::error::{Error, Result};
use crate::expr::token::Precedence;

/// A longer expression gets a name too, which keeps lines short and nesting within what compilers take.
const LONGEST_INLINE: usize = 70;

#[derive(Clone, Copy)]
enum Branch {
    Zero,
    One,
    Entry(Value),
}

/// A function's body, short of its results.
pub(super) struct Statements {
    /// The lines that name values.
    pub body: String,
    has_branches: bool,
    /// The texts of all entries, one after another.
    texts: String,
    spans: Vec<(Range<usize>, Precedence)>,
}

impl Statements {
    /// `put_input` writes the text of an input.
    pub fn new(tape: &Tape, language: Language, put_input: impl Fn(&mut String, usize)) -> Result<Self> {
        let mut uses = tape.uses();
        let is_live: Vec<_> = uses.iter().map(|&uses| uses > 0).collect();
        let mut has_branches = false;
        for (at, &entry) in tape.entries.iter().enumerate() {
            if uses[at] == 0 {
                continue;
            } else if tape.as_selection(at as Value).is_some() {
                // It is written as one choice, so its two terms need no text unless something else reads them.
                tape.operands(entry).iter().for_each(|&term| uses[term as usize] -= 1);
            } else if tape.as_comparison(at as Value).is_some() {
                // Each side is also tested for NaN.
                tape.operands(entry).iter().for_each(|&side| uses[side as usize] += 1);
            }
            has_branches |= matches!(entry, Entry::Apply(Operation::When | Operation::Unless, ..));
        }
        // A choice holds the comparison that is its condition.
        for (at, &entry) in tape.entries.iter().enumerate() {
            if let Entry::Apply(Operation::When | Operation::Unless, condition, _) = entry
                && is_live[at]
                && tape.as_comparison(condition).is_some()
            {
                uses[condition as usize] -= 1;
            }
        }
        let mut code =
            Self { body: String::new(), texts: String::new(), spans: Vec::with_capacity(uses.len()), has_branches };
        let mut temporaries = 0u32;
        for (&entry, uses) in tape.entries.iter().zip(uses) {
            let start = code.texts.len();
            let mut precedence = Precedence::Atom;
            match entry {
                _ if uses == 0 => {}
                Entry::Input(input) => put_input(&mut code.texts, input as usize),
                Entry::Constant(bits) => {
                    let text;
                    (text, precedence) = language.literal(f64::from_bits(bits), has_branches)?;
                    code.texts += &text;
                }
                Entry::Apply(operation, a, b) => {
                    let value = code.spans.len() as Value;
                    precedence = match tape.as_selection(value) {
                        Some([condition, a, b]) => code.choose(tape, language, condition, [a, b].map(Branch::Entry)),
                        None => code.combine(tape, language, value, operation, [a, b])?,
                    };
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

    /// NumPy works out both branches, and would warn of the one that is not taken.
    pub fn python_decorator(&self) -> &'static str {
        if self.has_branches { "@np.errstate(all=\"ignore\")\n" } else { "" }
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
        tape: &Tape,
        language: Language,
        value: Value,
        operation: Operation,
        [a, b]: [Value; 2],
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
            Operation::When => return Ok(self.choose(tape, language, a, [Branch::Entry(b), Branch::Zero])),
            Operation::Unless => return Ok(self.choose(tape, language, a, [Branch::Zero, Branch::Entry(b)])),
            Operation::Call(function) if function.is_comparison() => {
                return Ok(self.choose(tape, language, value, [Branch::One, Branch::Zero]));
            }
            Operation::Neg => {
                self.texts.push('-');
                self.copy(a, |inner| inner <= Precedence::Sign);
                return Ok(Precedence::Sign);
            }
            _ => {
                let call = match operation {
                    Operation::Call(function) => {
                        language.call(function, self.text(a), self.text(b), tape.as_constant(b))?
                    }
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

    /// A condition that is NaN makes the choice so, as on the tape.
    fn choose(&mut self, tape: &Tape, language: Language, condition: Value, branches: [Branch; 2]) -> Precedence {
        let (test, sides) = match tape.as_comparison(condition) {
            Some((comparison, a, b)) => {
                (format!("{} {} {}", self.text(a), comparison.name(), self.text(b)), vec![a, b])
            }
            None => (format!("{} != 0.0", self.text(condition)), vec![condition]),
        };
        let [a, b] = branches.map(|branch| match branch {
            Branch::Zero => "0.0",
            Branch::One => "1.0",
            Branch::Entry(value) => self.text(value),
        });
        let doubtful = sides.into_iter().filter(|&side| tape.as_constant(side).is_none_or(f64::is_nan));
        let doubtful: Vec<_> = doubtful.map(|side| self.text(side)).collect();
        let text = language.choice(&doubtful, &test, [a, b]);
        self.texts += &text;
        Precedence::Atom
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
