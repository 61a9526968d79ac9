//! What is open: groups, brackets, environments and the arguments of commands.

use std::ops::Range;

use super::ranges::LIMITS;
use super::scanner::Tex;
use super::words::Environment;
use super::{Last, Piece, Speller};
use crate::error::{Error, Result};

pub(super) struct Frame<'a> {
    pub kind: Kind<'a>,
    /// Where it was opened in the LaTeX.
    opening: Range<usize>,
    /// The piece that opens it. It is filled in at the end, where that depends on the contents.
    piece: usize,
    /// What came before it.
    before: Last,
    /// The number of operands and operators in it.
    pub items: usize,
    /// Whether it holds an equation or a list, around which no bracket may stand.
    pub has_separator: bool,
    /// What `\over` or `\choose` needs at its end.
    tail: &'static str,
    /// The variable and the limits of a `Term`, which follow it.
    pub held: Vec<Piece<'a>>,
    /// In a list of cases: the piece at which the row in hand starts, that of its `&`, and the rows with a condition.
    pub row: (usize, Option<usize>),
    pub conditions: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    WholeText,
    Group,
    /// An argument in braces, or the degree of a root.
    Argument(Then<'a>),
    /// An argument without braces, which ends with its first operand.
    Single(Then<'a>),
    /// It has the text that closes it.
    Bracket(&'static str),
    Environment(&'a str, Environment),
    /// The term of `\sum` or `\prod`, which ends with its product.
    Term,
}

/// What follows an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Then<'a> {
    Denominator,
    EndOfFraction,
    LowerOfBinomial,
    Radicand,
    /// The end of a call, with a last argument if it is not empty.
    EndOfCall(&'a str),
    /// It has what was raised.
    Exponent(Last),
    /// The same, for a subscript.
    Index(Last),
    /// The same, for the limits of `\sum` or `\prod`, whose pieces start at this index.
    UpperLimit(usize),
    Term(usize),
}

impl Frame<'_> {
    pub fn whole_text() -> Self {
        Self::new(Kind::WholeText, 0..0, 0, Last::Operator)
    }
}

impl<'a> Frame<'a> {
    fn new(kind: Kind<'a>, opening: Range<usize>, piece: usize, before: Last) -> Self {
        Self {
            kind,
            opening,
            piece,
            before,
            items: 0,
            has_separator: false,
            tail: "",
            held: Vec::new(),
            row: (piece + 1, None),
            conditions: 0,
        }
    }
}

impl<'a> Speller<'a> {
    pub(super) fn open(&mut self, kind: Kind<'a>, opener: &'static str) {
        let frame = Frame::new(kind, self.scanner.span(), self.write(opener), self.last);
        self.outer.push(std::mem::replace(&mut self.frame, frame));
        self.last = Last::Operator;
    }

    pub(super) fn close(&mut self) -> Frame<'a> {
        self.write(self.frame.tail);
        std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_else(Frame::whole_text))
    }

    /// The error for a token that does not close what is open.
    pub(super) fn mismatch(&self) -> Error {
        let opener = &self.scanner.text()[self.frame.opening.clone()];
        match self.frame.kind {
            Kind::WholeText => self.error(format!("`{}` closes nothing", self.scanner.spelling())),
            Kind::Single(_) => self.expected("an argument"),
            _ if self.scanner.spelling().is_empty() => {
                Error::syntax(self.frame.opening.clone(), format!("`{opener}` is never closed"))
            }
            _ => self.expected(&format!("the end of `{opener}`")),
        }
    }

    /// Starts an argument, in braces or not.
    pub(super) fn argument(&mut self, then: Then<'a>) {
        self.scanner.skip_space();
        let kind = if self.scanner.take_char('{') { Kind::Argument(then) } else { Kind::Single(then) };
        self.open(kind, "");
    }

    /// Tells that an operand has ended. That ends each argument without braces around it.
    pub(super) fn end_operand(&mut self, mut last: Last) -> Result<()> {
        while let Kind::Single(then) = self.frame.kind {
            self.close();
            let Some(whole) = self.after_argument(then)? else { return Ok(()) };
            last = whole;
        }
        self.frame.items += 1;
        self.last = last;
        Ok(())
    }

    /// Writes what follows an argument. It gives what has then ended, or `None` if another argument was started.
    fn after_argument(&mut self, then: Then<'a>) -> Result<Option<Last>> {
        let (text, next) = match then {
            Then::Denominator => ("}/{", Err(Then::EndOfFraction)),
            Then::LowerOfBinomial | Then::Radicand => (", ", Err(Then::EndOfCall(""))),
            Then::UpperLimit(start) if self.scanner.take_char('^') => (", ", Err(Then::Term(start))),
            Then::UpperLimit(_) => return Err(self.error(LIMITS)),
            Then::Term(start) => return self.open_term(start).map(|()| None),
            Then::EndOfFraction => ("}}", Ok(Last::Fraction)),
            Then::EndOfCall("") => (")", Ok(Last::Other)),
            Then::EndOfCall(argument) => {
                self.write(format!(", {argument}"));
                (")", Ok(Last::Other))
            }
            Then::Exponent(Last::Name(name)) => {
                self.check_raised_name(name)?;
                ("}", Ok(Last::RaisedName(name)))
            }
            Then::Exponent(function @ Last::Function(_)) | Then::Index(function @ Last::Function(_)) => {
                ("}", Ok(function))
            }
            Then::Exponent(_) | Then::Index(_) => ("}", Ok(Last::Other)),
        };
        self.write(text);
        Ok(next.map_err(|then| self.argument(then)).ok())
    }

    pub(super) fn end_argument(&mut self, then: Then<'a>) -> Result<()> {
        if self.frame.items == 0 {
            return Err(self.expected("an argument"));
        }
        self.close();
        self.after_argument(then)?.map_or(Ok(()), |last| self.end_operand(last))
    }

    pub(super) fn open_group(&mut self) -> Result<()> {
        if let Some((size, delimiter)) = self.scanner.take_wrapped_delimiter() {
            return self.delimiter(size, delimiter);
        }
        if !self.scanner.take_char('}') {
            self.open(Kind::Group, "");
        }
        Ok(())
    }

    /// A group is a bracket, unless it needs none or can have none. So `{x}_1` is a name, and `{a = b}` an equation.
    pub(super) fn close_group(&mut self) -> Result<()> {
        self.end_terms()?;
        match self.frame.kind {
            Kind::Argument(then) if then != Then::Radicand => return self.end_argument(then),
            Kind::Group => {}
            _ => return Err(self.mismatch()),
        }
        self.drop_punctuation();
        let group = self.close();
        let is_argument = matches!(group.before, Last::Function(_));
        let last = match self.last {
            _ if !group.tail.is_empty() => Last::Fraction,
            _ if group.has_separator => {
                self.frame.has_separator = true;
                Last::Other
            }
            Last::Function(name) if self.pieces[group.piece..name].iter().all(|piece| piece.text.trim().is_empty()) => {
                self.last
            }
            Last::Fraction | Last::Bracket | Last::Matrix if group.items == 1 => self.last,
            Last::Name(_) if group.items == 1 && !is_argument => self.last,
            _ => {
                self.pieces[group.piece].text = if is_argument { "{" } else { "\\{" }.into();
                self.write("}");
                Last::Other
            }
        };
        self.end_operand(last)
    }

    /// `\over` or `\choose`, with the texts before, between and after its two parts.
    pub(super) fn split_group(&mut self, [head, middle, tail]: [&'static str; 3]) -> Result<()> {
        if !self.frame.tail.is_empty() || !matches!(self.frame.kind, Kind::WholeText | Kind::Group | Kind::Argument(_))
        {
            return Err(self.error("this needs a pair of braces of its own"));
        }
        self.pieces[self.frame.piece].text = head.into();
        self.frame.tail = tail;
        self.operator(middle)
    }

    pub(super) fn open_bracket(&mut self, opener: &'static str) {
        let closer = match opener {
            "[" => "]",
            "{" => "}",
            "(" => ")",
            _ => "|",
        };
        self.open(Kind::Bracket(closer), if closer == "|" { " abs(" } else { opener });
    }

    /// The brackets around a matrix or a system are dropped.
    pub(super) fn close_bracket(&mut self, closer: &'static str) -> Result<()> {
        self.end_terms()?;
        match self.frame.kind {
            Kind::Argument(Then::Radicand) if closer == "]" => return self.end_argument(Then::Radicand),
            Kind::Bracket(wanted) if wanted == closer || (wanted, closer) == ("}", ".") => {}
            _ => return Err(self.mismatch()),
        }
        let bracket = self.close();
        let is_matrix = self.last == Last::Matrix && bracket.items == 1;
        if is_matrix && closer == "|" {
            return Err(self.error(DETERMINANT));
        } else if is_matrix || closer == "." {
            self.pieces[bracket.piece].text = "".into();
            return self.end_operand(self.last);
        }
        let is_call = matches!(closer, "|" | "⌋" | "⌉");
        self.write(if is_call { ")" } else { closer });
        self.end_operand(if is_call { Last::Other } else { Last::Bracket })
    }

    pub(super) fn open_environment(&mut self, name: &'a str, mut environment: Environment) {
        if self.frame.kind == Kind::Bracket("}") && name == "array" {
            environment = Environment::Lines;
        }
        // Each cell is in braces, so that its spaces part nothing.
        self.open(Kind::Environment(name, environment), if environment == Environment::Matrix { "[{" } else { "" });
    }

    pub(super) fn close_environment(&mut self, name: &str) -> Result<()> {
        self.end_terms()?;
        let Kind::Environment(opened, environment) = self.frame.kind else { return Err(self.mismatch()) };
        if opened != name {
            return Err(self.mismatch());
        }
        self.drop_punctuation();
        if self.is_in_cases() {
            return self.end_cases();
        }
        self.frame.has_separator |= self.close().has_separator;
        if environment != Environment::Matrix {
            return self.end_operand(Last::Other);
        }
        self.write("}]");
        self.end_operand(Last::Matrix)
    }

    /// `&`.
    pub(super) fn next_cell(&mut self) -> Result<()> {
        self.end_terms()?;
        match self.frame.kind {
            Kind::Environment(_, Environment::Matrix) => self.operator("}, {"),
            Kind::Environment(_, Environment::System) => self.start_condition(),
            _ => {
                self.scanner.take_equation_number();
                Ok(())
            }
        }
    }

    /// `\\`. A line that starts with an operator goes on with the one before, but `-x = 1` may be an equation of its own.
    pub(super) fn next_row(&mut self) -> Result<()> {
        self.end_terms()?;
        if let Some((length, _)) = self.scanner.rest().strip_prefix('[').and_then(|rest| rest.split_once(']'))
            && length.starts_with(|c: char| c.is_ascii_digit())
        {
            self.scanner.resize("\\\\[]".len() + length.len());
        }
        let mut ahead = self.scanner.clone();
        let is_aligned = ahead.take_char('&');
        let next = ahead.next_visible();
        match (self.frame.kind, next) {
            (_, Tex::Command("end") | Tex::End) => Ok(()),
            _ if self.is_in_cases() => self.end_case(),
            (Kind::Environment(_, Environment::Matrix), _) => self.operator("}; {"),
            _ if self.last == Last::Operator && !self.ends_with_punctuation() => Ok(()),
            (_, Tex::Char('+' | '=') | Tex::Command("cdot" | "times")) => Ok(()),
            (Kind::Environment(name, _), Tex::Char('-'))
                if is_aligned || name == "split" || name.starts_with("multline") =>
            {
                Ok(())
            }
            _ => {
                self.drop_punctuation();
                self.operator(";")
            }
        }
    }

    pub(super) fn end_text(&mut self) -> Result<()> {
        self.end_terms()?;
        if self.frame.kind != Kind::WholeText {
            return Err(self.mismatch());
        }
        self.drop_punctuation();
        self.close();
        Ok(())
    }

    /// The last piece that is not blank, if it is a full stop or a comma. Only the last few can be such.
    fn punctuation(&self) -> Option<usize> {
        let mut recent = self.pieces.iter().enumerate().rev().take(4);
        let (at, piece) = recent.find(|(_, piece)| !piece.text.trim().is_empty())?;
        matches!(&*piece.text, "." | "," | ";").then_some(at)
    }

    pub(super) fn ends_with_punctuation(&self) -> bool {
        self.punctuation().is_some()
    }

    /// A formula in a sentence often ends with that sentence's punctuation.
    pub(super) fn drop_punctuation(&mut self) {
        if let Some(at) = self.punctuation() {
            self.pieces[at].text = "".into();
        }
    }
}

pub(super) const DETERMINANT: &str = "a determinant is not read; put the matrix in round or square brackets";
