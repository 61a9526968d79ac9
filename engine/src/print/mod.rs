//! Writing expressions as text, LaTeX, postfix and pictures.

mod brackets;
pub(crate) mod document;
pub(crate) mod graph;
mod latex;
mod latex_names;
pub(crate) mod marks;
pub(crate) mod svg;
mod text;

use std::fmt::{self, Write};

use crate::expr::{Expr, Token, View};

/// A notation in which an expression can be written.
///
/// ```
/// use grasp_engine::{Expr, Format};
///
/// let expr: Expr = "(a + (b + c))/sqrt(x)".parse()?;
/// assert_eq!(expr.format(Format::Text), "(a + b + c)/sqrt(x)");
/// assert_eq!(expr.format(Format::GroupedText), "(a + (b + c))/sqrt(x)");
/// assert_eq!(expr.format(Format::Latex), r"\frac{a + b + c}{\sqrt{x}}");
/// assert_eq!(expr.format(Format::Rpn), "a b c + + x sqrt /");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Infix with the fewest brackets. It reads back as the same value.
    #[default]
    Text,
    /// Infix that reads back as the same tokens.
    GroupedText,
    /// A LaTeX formula, for math mode with `amsmath`.
    Latex,
    /// LaTeX with the brackets of `GroupedText`.
    GroupedLatex,
    /// Postfix tokens with spaces between them.
    Rpn,
    /// A Graphviz graph.
    Dot,
    /// A LaTeX document with a TikZ picture.
    Tikz,
}

/// The stack of the printer, kept between runs.
#[derive(Debug, Default)]
pub(crate) struct Printer {
    pending: Vec<text::Pending>,
}

impl Printer {
    pub fn write(&mut self, view: View<'_>, format: Format, out: &mut String) {
        match format {
            Format::Text | Format::GroupedText => text::write(view, format != Format::Text, &mut self.pending, out),
            Format::Latex | Format::GroupedLatex => latex::write(view, format != Format::Latex, out),
            Format::Rpn => write_rpn(view, out),
            Format::Dot => graph::write_dot(view, out),
            Format::Tikz => out.push_str(&document::latex_document(graph::PACKAGES, &graph::tikz_picture(view))),
        }
    }
}

fn write_rpn(view: View<'_>, out: &mut String) {
    for token in view.span().map(|at| view.expr().at(at)) {
        out.push_str(&token.spelling());
        match token.token() {
            Token::Call(function, count)
                if function.is_comparison() || (count == function.arity() && !function.yields()) => {}
            call @ (Token::Call(..) | Token::Apply(..)) => put!(out, ":{}", call.arity()),
            _ => {}
        }
        out.push(' ');
    }
    out.pop();
}

/// `write!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($arguments:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut *$out, format_args!($($arguments)*));
    }};
}
pub(crate) use put;

impl View<'_> {
    pub(crate) fn format(self, format: Format) -> String {
        // Text has about two bytes for each token, so this seldom grows.
        let mut out = String::with_capacity(self.span().len() * 5 / 2);
        let mut printer = Printer { pending: Vec::with_capacity(self.grasp().min(64)) };
        printer.write(self, format, &mut out);
        out
    }

    /// The text for a message, cut short if it is long.
    pub(crate) fn excerpt(self) -> String {
        let text = self.format(Format::Text);
        text.char_indices().nth(80).map_or_else(|| text.clone(), |(at, _)| format!("{}...", &text[..at]))
    }
}

impl Expr {
    /// The expression in one of the notations. `Display` gives [`Format::Text`].
    pub fn format(&self, format: Format) -> String {
        self.view().format(format)
    }
}

impl fmt::Display for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(Format::Text))
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        f.write_str(&self.format(Format::GroupedText))?;
        f.write_char('`')
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.view(), f)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.view(), f)
    }
}
