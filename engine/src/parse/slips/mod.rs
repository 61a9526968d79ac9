//! Likely slips: text that has a meaning, but probably not the one that was meant.

mod joined;
mod notes;

use std::fmt;
use std::ops::Range;

pub(super) use notes::Notes;

/// A place where the text probably does not say what was meant. `Display` gives a sentence with the remedy.
///
/// ```
/// use grasp_engine::{SlipKind, Workspace};
///
/// let mut workspace = Workspace::new();
/// workspace.parse("2ax + x^2")?;
/// let slips = workspace.slips();
/// assert_eq!((slips[0].kind(), slips[0].span(), slips[0].suggestion()), (SlipKind::JoinedNames, Some(1..3), Some("a*x")));
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Slip {
    kind: SlipKind,
    span: Option<Range<usize>>,
    typed: String,
    suggestion: Option<String>,
}

/// What a [`Slip`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SlipKind {
    /// A declared variable does not occur, though others do.
    AbsentVariable,
    /// One name that looks like a product or a call: `ax`, `xe^x`, `sinx`.
    JoinedNames,
    /// A variable that looks like a constant: `Pi`, `E^x`.
    MisspeltConstant,
    /// An exponent that ends early: `e^2x`, `x^1/2`.
    ShortExponent,
    /// An unwritten product after a division: `1/2x`.
    ProductAfterDivision,
    /// A comma that looks like a decimal mark: `1,5x = 3`.
    DecimalComma,
    /// An index with no braces: `a_n-1`.
    BareSubscript,
    /// An argument with no brackets, whose end is in doubt: `sin x/2`.
    BareArgument,
    /// Letters in LaTeX, and so a product, that look like a word: `\frac{mass}{2}`.
    WordAsProduct,
    /// A letter in LaTeX before a bracket, and so a factor, that looks like a function: `F(x + 1)`.
    CallAsProduct,
    /// `I` in LaTeX, which is the imaginary unit there too.
    ImaginaryUnit,
    /// A variable that looks like an operator: `x > 0 and y > 0`, `7 mod 3`.
    WordAsOperator,
    /// `!=` right after a number in an equation, which is a factorial and `=`: `x^2-1!=0`.
    FactorialBeforeEquals,
}

impl Slip {
    /// What it is about.
    pub fn kind(&self) -> SlipKind {
        self.kind
    }

    /// The bytes of the text in question. An absent variable has none.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// The likely spelling, where there is one.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }

    pub(super) fn new(kind: SlipKind, span: Range<usize>, typed: &str, suggestion: String) -> Self {
        Self { kind, span: Some(span), typed: typed.to_owned(), suggestion: Some(suggestion) }
    }

    pub(super) fn without_suggestion(kind: SlipKind, span: Range<usize>, typed: &str) -> Self {
        Self { kind, span: Some(span), typed: typed.to_owned(), suggestion: None }
    }

    /// The slip of the comma at `at`, if it stands between digits.
    pub(crate) fn decimal_comma(text: &str, at: usize) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit();
        let start = text[..at].trim_end_matches(is_digit).len();
        let end = text.len() - text[at..].strip_prefix(',')?.trim_start_matches(is_digit).len();
        let (whole, fraction) = (&text[start..at], &text[at + 1..end]);
        if whole.is_empty() || fraction.is_empty() {
            return None;
        }
        let is_grouping = fraction.len() == 3 && whole.len() <= 3 && !whole.starts_with('0');
        let suggestion = [whole, fraction].join(if is_grouping { "" } else { "." });
        Some(Self::new(SlipKind::DecimalComma, start..end, &text[start..end], suggestion))
    }

    /// The first `!=` that follows a number.
    pub(crate) fn factorial_before_equals(text: &str) -> Option<Self> {
        let at = memchr::memmem::find_iter(text.as_bytes(), "!=")
            .find(|&at| text[..at].ends_with(|c: char| c.is_ascii_digit()))?;
        let start = text[..at].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        Some(Self::new(
            SlipKind::FactorialBeforeEquals,
            start..at + 2,
            &text[start..at + 2],
            format!("{} !=", &text[start..at]),
        ))
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let typed = &self.typed;
        let fault = match self.kind {
            SlipKind::AbsentVariable => format!("`{typed}` does not occur in the input"),
            SlipKind::JoinedNames => format!("`{typed}` is read as one name"),
            SlipKind::MisspeltConstant | SlipKind::WordAsOperator => format!("`{typed}` is read as a variable"),
            SlipKind::ShortExponent => format!("the exponent in `{typed}` is only its first number"),
            SlipKind::ProductAfterDivision => {
                "a product after `/` is not part of the divisor: `1/2x` is `x/2`; add brackets or `*`".to_owned()
            }
            SlipKind::DecimalComma => format!("the comma in `{typed}` is read as a separator"),
            SlipKind::FactorialBeforeEquals => format!("`{typed}` is read as a factorial and `=`"),
            SlipKind::BareSubscript => format!("the index in `{typed}` has no braces"),
            SlipKind::BareArgument => format!("the argument has no brackets, so `{typed}` is read"),
            SlipKind::WordAsProduct => format!("in LaTeX, `{typed}` is a product of letters"),
            SlipKind::CallAsProduct => {
                format!("`{typed}` is read as a factor; declare it if it is a function, or write `\\cdot`")
            }
            SlipKind::ImaginaryUnit => {
                "`I` is read as the imaginary unit; name it or give it a value to make it a variable".to_owned()
            }
        };
        f.pad(&match (self.kind, self.suggestion()) {
            (_, None) => fault,
            (SlipKind::BareArgument, Some(reading)) => format!("{fault} as `{reading}`; add brackets"),
            (_, Some(suggestion)) => format!("{fault}; did you mean `{suggestion}`?"),
        })
    }
}
