//! The one error type.

use std::fmt;
use std::ops::Range;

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
    message: String,
    span: Option<Range<usize>>,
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

    /// The bytes of the input text at fault, where the error has a place.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), span: None }))
    }

    pub(crate) fn syntax(span: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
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

    pub(crate) fn division_by_zero() -> Self {
        Self::undefined("division by zero")
    }

    pub(crate) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span = Some(span);
        self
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
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
