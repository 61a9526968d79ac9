//! What went wrong, how it is shown, and the exit status that it gives.

use std::fmt::Display;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use grasp_engine::{Error, ErrorKind, Reason, Resource};
use serde_json::{Value, json};

pub type Outcome<T = ()> = Result<T, Failure>;

pub const BAD_INPUT: u8 = 1;
const USAGE: u8 = 2;
pub const LIMIT: u8 = 3;

/// How many bytes of a long input are shown on each side of the fault.
const CONTEXT: usize = 60;

#[derive(Debug)]
pub struct Failure {
    pub status: u8,
    /// The class of the fault, as JSON names it.
    kind: &'static str,
    /// Empty if all has been said.
    pub message: String,
    span: Option<Range<usize>>,
    /// The input around the span, once that is known.
    excerpt: Option<String>,
    /// The line of the input that the excerpt is from.
    excerpt_line: usize,
}

impl Failure {
    pub fn new(status: u8, message: impl Display) -> Self {
        let kind = match status {
            USAGE => "usage",
            LIMIT => "limit",
            _ => "invalid",
        };
        Self { status, kind, message: message.to_string(), span: None, excerpt: None, excerpt_line: 1 }
    }

    pub fn input(message: impl Display) -> Self {
        Self::new(BAD_INPUT, message)
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(USAGE, message)
    }

    /// For a fault in the value of a flag.
    pub fn into_misuse(self) -> Self {
        Self { status: if self.status == LIMIT { LIMIT } else { USAGE }, ..self }
    }

    /// Names a flag that may get round a limit.
    pub fn or_use(self, flag: &str) -> Self {
        Self { message: format!("{}, or use {flag}", self.message), ..self }
    }

    /// Puts the place of the fault before the message.
    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// The end of a run whose faults were each reported as they came.
    pub fn after_reports(status: u8) -> Outcome {
        if status == 0 { Ok(()) } else { Err(Self::new(status, "")) }
    }

    /// Names the text that the span points into, unless one has been named.
    pub fn in_text(mut self, text: &str) -> Self {
        if let (Some(span), None) = (&mut self.span, &self.excerpt) {
            let before = &text.as_bytes()[..span.start.min(text.trim_end().len())];
            let line_start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
            let text = text[line_start..].lines().next().unwrap_or_default();
            self.excerpt_line = memchr::memchr_iter(b'\n', before).count() + 1;
            *span = (span.start - line_start).min(text.len())..span.end - line_start;
            let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            let (start, end) = (boundary(span.start.saturating_sub(CONTEXT)), boundary(span.start + 2 * CONTEXT));
            let (before, after) = (if start > 0 { "..." } else { "" }, if end < text.len() { "..." } else { " " });
            let shift = |at: usize| boundary(at).min(end) - start + before.len();
            *span = shift(span.start)..shift(span.end);
            self.excerpt = Some(format!("{before}{}{after}", &text[start..end]));
        }
        self
    }

    /// The text for standard error, with the line of the file at fault if there is one.
    pub fn diagnostic(&self, line: Option<usize>) -> String {
        let title = line.map_or(self.message.clone(), |line| format!("line {line}: {}", self.message));
        let (Some(span), Some(excerpt)) = (&self.span, &self.excerpt) else { return format!("error: {title}\n") };
        let snippet = Snippet::source(excerpt).line_start(line.unwrap_or(self.excerpt_line));
        let report =
            Level::ERROR.primary_title(title).element(snippet.annotation(AnnotationKind::Primary.span(span.clone())));
        Renderer::plain().term_width(4 * CONTEXT).render(&[report]) + "\n"
    }

    /// The line of JSON that stands in place of a result.
    pub fn to_json(&self, line: Option<usize>) -> Value {
        let mut error = json!({ "error": self.message, "kind": self.kind });
        if let Some(line) = line {
            error["line"] = line.into();
        }
        error
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, kind) = match error.kind() {
            ErrorKind::Limit(_) => (LIMIT, "limit"),
            ErrorKind::Syntax => (BAD_INPUT, "syntax"),
            ErrorKind::Undefined => (BAD_INPUT, "undefined"),
            ErrorKind::Unsupported => (BAD_INPUT, "unsupported"),
            _ => (BAD_INPUT, "invalid"),
        };
        let remedy = match (error.kind(), error.reason()) {
            (ErrorKind::Limit(Resource::Tokens), _) => "; raise it with --max-tokens",
            (ErrorKind::Limit(Resource::Bits), _) => "; raise it with --max-bits",
            (ErrorKind::Limit(_), _) => "; raise it with --max-steps",
            (_, Some(Reason::UnknownFunction)) => " (--fn declares a function)",
            (_, Some(Reason::NoInverse)) => "; `pinv` gives the pseudo-inverse",
            (_, Some(Reason::NoClosedForm)) => "; --terms lists its terms",
            (_, Some(Reason::NoExactRoot)) => "; --float or --digits gives its value",
            (_, Some(Reason::NeedsInterval)) => " (--between A,B gives an interval to search)",
            (_, Some(Reason::UnknownSign)) => " with --assume",
            (_, Some(Reason::NeedsSide)) => " with --from left or --from right",
            (_, Some(Reason::NoAntiderivative)) => "; --float gives the value of the integral",
            _ => "",
        };
        Self { kind, span: error.span(), ..Self::new(status, format!("{error}{remedy}")) }
    }
}
