//! What went wrong, how it is shown, and the exit status that it gives.

use std::fmt::Display;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use grasp_engine::{Error, ErrorKind, Resource};

use crate::io::output;

pub type Outcome<T = ()> = Result<T, Failure>;

pub const BAD_INPUT: u8 = 1;
const USAGE: u8 = 2;
pub const LIMIT: u8 = 3;

/// How many bytes of a long input are shown on each side of the fault.
const CONTEXT: usize = 60;

#[derive(Debug)]
pub struct Failure {
    pub status: u8,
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
        Self { status, message: message.to_string(), span: None, excerpt: None, excerpt_line: 1 }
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

    pub fn report(&self) -> u8 {
        if !self.message.is_empty() {
            output::tell(&self.diagnostic(None));
        }
        self.status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let flag = match error.kind() {
            ErrorKind::Limit(Resource::Tokens) => "--max-tokens",
            ErrorKind::Limit(Resource::Bits) => "--max-bits",
            ErrorKind::Limit(_) => "--max-steps",
            _ if error.to_string().starts_with("unknown function") => {
                return Self { span: error.span(), ..Self::input(format!("{error} (--fn declares a function)")) };
            }
            _ => return Self { span: error.span(), ..Self::input(error) },
        };
        Self::new(LIMIT, format!("{error}; raise it with {flag}"))
    }
}
