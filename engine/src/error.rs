//! The one error type.

use std::fmt;
use std::ops::Range;

/// The most characters of the input that a message quotes.
const QUOTED: usize = 40;

/// The result of any operation of this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no answer. `Display` gives a sentence that names the cause.
///
/// ```
/// use grasp_engine::{ErrorKind, Expr};
///
/// let error = "2 + * 3".parse::<Expr>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.span(), Some(4..5));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    reason: Option<Reason>,
    message: String,
    span: Option<Range<usize>>,
    /// What stands at the span in place of what the message expects. It is empty at the end of the input.
    found: Option<String>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not follow the notation.
    Syntax,
    /// The input reads well, but does not pose a problem: a ragged matrix, or start values that clash.
    Invalid,
    /// The value does not exist, as for `1/0`.
    Undefined,
    /// The problem is sound, but there is no complete method for it here.
    Unsupported,
    /// The work would pass one of the [`Limits`](crate::Limits).
    Limit(Resource),
    /// An [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
}

/// The cause of an [`Error`], where a caller can do something about it.
///
/// ```
/// use grasp_engine::{Reason, Workspace};
///
/// let mut workspace = Workspace::new();
/// assert_eq!(workspace.parse("f(x)").unwrap_err().reason(), Some(Reason::UnknownFunction));
/// workspace.declare_function("f")?;
/// assert!(workspace.parse("f(x)").is_ok());
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The name at the span is called, and is not a function. It can be declared as one.
    UnknownFunction,
    /// A real value was asked for, and the value is complex. Or no root is real, and the others cannot be listed.
    NotReal,
    /// No closed form was found for a recurrence. Its terms can still be listed.
    NoClosedForm,
    /// A matrix is singular or not square. It still has a Moore-Penrose inverse.
    NoInverse,
    /// An equation has a root with no exact form here. It can be approximated.
    NoExactRoot,
    /// The roots of an equation could not be bounded or counted. They can be looked for in an interval.
    NeedsInterval,
    /// The answer depends on the sign or the size of a parameter. An assumption can settle it.
    UnknownSign,
    /// A function has one series on the left of a point, and another on the right. Either can be asked for.
    NeedsSide,
    /// No closed form was found for a definite integral. It can be approximated.
    NoAntiderivative,
}

/// What one of the [`Limits`](crate::Limits) bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resource {
    /// The size of an expression, or of a working form.
    Tokens,
    /// The size of an integer.
    Bits,
    /// The work of one operation.
    Steps,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, if it is one of those that have a name.
    pub fn reason(&self) -> Option<Reason> {
        self.0.reason
    }

    /// The bytes of the input text at fault, where the error has a place.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, reason: None, message: message.into(), span: None, found: None }))
    }

    pub(crate) fn syntax(span: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    /// A syntax error that quotes what stands at `span` in `text`.
    pub(crate) fn expected(wanted: &str, text: &str, span: Range<usize>) -> Self {
        let mut error = Self::new(ErrorKind::Syntax, format!("expected {wanted}"));
        error.0.found = Some(String::new());
        error.moved_to(text, span)
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn undefined(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Undefined, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn no_closed_form(message: impl Into<String>) -> Self {
        Self::unsupported(message).because(Reason::NoClosedForm)
    }

    pub(crate) fn division_by_zero() -> Self {
        Self::undefined("division by zero")
    }

    pub(crate) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span = Some(span);
        self
    }

    pub(crate) fn because(mut self, reason: Reason) -> Self {
        self.0.reason = Some(reason);
        self
    }

    /// Puts the error at `span` in `text`, which it then quotes if it quotes at all.
    pub(crate) fn moved_to(mut self, text: &str, span: Range<usize>) -> Self {
        if let Some(found) = &mut self.0.found {
            *found = text[span.clone()].chars().take(QUOTED).collect();
        }
        self.at(span)
    }

    /// Moves the span from a part of a text to the whole, in which the part starts at `offset`.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        self.0.span = self.span().map(|span| span.start + offset..span.end + offset);
        self
    }

    /// Puts the place of the fault before the message.
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.kind(), ErrorKind::Limit(_))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        match self.0.found.as_deref() {
            None => Ok(()),
            Some("") => f.write_str(", but the input ends"),
            Some(found) => write!(f, ", but found `{found}`"),
        }
    }
}

impl std::error::Error for Error {}
