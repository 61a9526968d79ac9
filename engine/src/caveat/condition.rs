//! An expression and its relation to zero.

use std::fmt;

use crate::expr::{Expr, Func, Signs};
use crate::print::Format;
use crate::print::document::{Sentence, sentence};

/// A statement about the value of an expression. `Display` writes it as it is read, as in `a - b != 0`.
///
/// ```
/// use grasp_engine::{Relation, Workspace};
///
/// let mut workspace = Workspace::new();
/// let fraction = workspace.parse("1/((x + a)*(x + b))")?;
/// workspace.apart(&fraction, "x")?;
/// let condition = &workspace.conditions()[0];
/// assert_eq!((condition.expr().to_string(), condition.relation()), ("a - b".to_owned(), Relation::NotZero));
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    expr: Expr,
    relation: Relation,
}

/// How a value stands to zero. Only a real number is above or below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `= 0`
    Zero,
    /// `!= 0`
    NotZero,
    /// `> 0`
    Positive,
    /// `>= 0`
    NotNegative,
    /// `< 0`
    Negative,
    /// `<= 0`
    NotPositive,
    /// Any real number.
    Real,
}

impl Relation {
    /// The sign that is written for it, such as `>=`, or the word `real`.
    pub fn symbol(self) -> &'static str {
        self.row().0
    }

    /// The values that satisfy it.
    pub(crate) fn signs(self) -> Signs {
        self.row().2
    }

    /// The relation of the value's negative.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::NotNegative => Self::NotPositive,
            Self::NotPositive => Self::NotNegative,
            other => other,
        }
    }

    fn row(self) -> (&'static str, &'static str, Signs) {
        match self {
            Self::Zero => ("=", "= 0", Signs::ZERO),
            Self::NotZero => ("!=", "\\ne 0", Signs::NOT_ZERO),
            Self::Positive => (">", "> 0", Signs::POSITIVE),
            Self::NotNegative => (">=", "\\ge 0", Signs::NOT_NEGATIVE),
            Self::Negative => ("<", "< 0", Signs::NEGATIVE),
            Self::NotPositive => ("<=", "\\le 0", Signs::NOT_POSITIVE),
            Self::Real => ("real", "\\text{ is real}", Signs::REAL),
        }
    }
}

impl Condition {
    /// That `expr` stands in this relation to zero.
    pub fn new(expr: Expr, relation: Relation) -> Self {
        Self { expr, relation }
    }

    /// What is compared with zero.
    pub fn expr(&self) -> &Expr {
        &self.expr
    }

    /// How it compares.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The condition with its expression in one of the notations.
    pub fn format(&self, format: Format) -> String {
        let mut expr = self.expr.format(format);
        if self.expr.view().token().is_comparison() {
            expr = format!("({expr})");
        }
        match (format, self.relation) {
            (Format::Latex | Format::GroupedLatex, _) => format!("{expr} {}", self.relation.row().1),
            (_, Relation::Real) => format!("{expr} is real"),
            _ => format!("{expr} {} 0", self.relation.symbol()),
        }
    }

    /// From two sides and the [`Relation::symbol`] between them.
    pub(crate) fn comparing(left: &Expr, symbol: &str, right: &Expr) -> Option<Self> {
        use Relation::*;
        let all = [Zero, NotZero, Positive, NotNegative, Negative, NotPositive];
        let relation = all.into_iter().find(|relation| relation.symbol() == symbol)?;
        let is_zero = |side: &Expr| side.view().spelling() == "0";
        Some(match (is_zero(left), is_zero(right)) {
            (_, true) => Self::new(left.clone(), relation),
            (true, _) => Self::new(right.clone(), relation.mirrored()),
            _ => Self::new(left - right, relation),
        })
    }

    /// The comparison with zero that it is, unless it is one of being real.
    pub(crate) fn as_comparison(&self) -> Option<Expr> {
        let comparison = match self.relation {
            Relation::Zero => Func::Equal,
            Relation::NotZero => Func::NotEqual,
            Relation::Positive => Func::Greater,
            Relation::NotNegative => Func::GreaterEq,
            Relation::Negative => Func::Less,
            Relation::NotPositive => Func::LessEq,
            Relation::Real => return None,
        };
        Some(Expr::call(comparison, &[&self.expr, &Expr::default()]))
    }

    /// For a worked step.
    pub(crate) fn in_words(&self) -> Sentence {
        self.as_comparison().map_or_else(|| sentence![&self.expr, " is real"], Sentence::from)
    }

    /// The sentence that tells a reader of it.
    pub(crate) fn note(&self) -> String {
        format!("assuming {self}")
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(Format::Text))
    }
}
