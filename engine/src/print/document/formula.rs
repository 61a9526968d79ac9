//! What a step displays.

use std::fmt;

use crate::expr::{Expr, Func, Token, View};
use crate::print::marks::{self, Mark};
use crate::print::{Format, latex};

/// An expression, or an equation between two or more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    sides: Vec<Expr>,
    /// The sides as they are displayed, if they have marks.
    marked: Option<Vec<Expr>>,
    number: Option<usize>,
    /// Whether it is one more form of the expression before it.
    pub(super) continues: bool,
}

impl Formula {
    /// The left side, if this is an equation.
    pub fn left(&self) -> Option<&Expr> {
        self.sides.first().filter(|_| self.sides.len() > 1)
    }

    /// The right side of an equation, or the lone expression. Where `±` is displayed, it has the upper sign.
    pub fn right(&self) -> &Expr {
        &self.sides[self.sides.len() - 1]
    }

    /// All the sides of a chain such as `b^2 - 4*a*c = 3^2 - 4*1*1 = 5`.
    ///
    /// ```
    /// let formula = grasp_engine::Formula::from(("y".parse()?, "2*x".parse()?));
    /// assert_eq!(formula.sides().len(), 2);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn sides(&self) -> &[Expr] {
        &self.sides
    }

    /// The number by which later steps refer to it.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let system = workspace.parse_equations("x + y = 3; x - y = 1")?;
    /// let solution = workspace.solve_linear(&system, &["x", "y"])?;
    /// assert_eq!(solution.explanation().steps()[0].formulas()[1].number(), Some(2));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn number(&self) -> Option<usize> {
        self.number
    }

    /// The formula in one of the notations, with ` = ` between its sides.
    pub fn format(&self, format: Format) -> String {
        let side = |(sign, side): (Option<Func>, View<'_>)| match format {
            Format::Latex => {
                let terms: String = latex::pieces(side, false).into_iter().map(|piece| piece.0).collect();
                format!("{}{terms}", sign.map_or("", latex_sign))
            }
            _ => {
                let sign = sign.map(|sign| format!(" {} ", if sign == Func::Equal { "=" } else { sign.name() }));
                format!("{}{}", sign.unwrap_or_default(), marks::spelled_out(&side.copied()))
            }
        };
        match format {
            Format::Text | Format::Latex => self.row().into_iter().map(side).collect(),
            _ => Vec::from_iter(self.sides.iter().map(|side| side.format(format))).join(" = "),
        }
    }

    /// From sides that may have [marks](Mark). One that reads as the one before it is left out.
    pub(crate) fn chain(sides: impl IntoIterator<Item = Expr>) -> Self {
        let mut sides = Vec::from_iter(sides);
        while let Some(repeat) = (1..sides.len()).find(|&at| sides[at].to_string() == sides[at - 1].to_string())
            && sides.len() > 2
        {
            sides.remove(repeat);
        }
        Self::plain(sides.iter().map(marks::unmarked).collect()).displayed_as(sides)
    }

    /// One more form of the expression before it.
    pub(crate) fn continuing(expr: Expr) -> Self {
        Self { continues: true, ..Self::chain([expr]) }
    }

    pub(crate) fn numbered(self, number: usize) -> Self {
        Self { number: Some(number), ..self }
    }

    fn plain(sides: Vec<Expr>) -> Self {
        Self { sides, marked: None, number: None, continues: false }
    }

    pub(super) fn displayed(&self) -> &[Expr] {
        self.marked.as_ref().unwrap_or(&self.sides)
    }

    pub(super) fn displayed_as(self, sides: Vec<Expr>) -> Self {
        Self { marked: (sides != self.sides).then_some(sides), ..self }
    }

    pub(super) fn with_subscripts(self, sequences: &[String]) -> Self {
        if sequences.is_empty() {
            return self;
        }
        let is_term = |view: View<'_>| {
            matches!(view.token(), Token::Apply(1, _)) && sequences.iter().any(|name| *name == view.spelling())
        };
        let lowered =
            |term: Expr| Mark::Subscript.on(&[&Expr::symbol(&term.view().spelling()), &term.view().last().copied()]);
        let sides = self.displayed().iter().map(|side| side.replace_from_within(is_term, lowered)).collect();
        self.displayed_as(sides)
    }

    /// Each side after its sign. A lone comparison has sides too, and `and(a < x, x < b)` reads `a < x < b`.
    pub(super) fn row(&self) -> Vec<(Option<Func>, View<'_>)> {
        let sides = self.displayed();
        let whole = sides[0].view();
        let is_plain = |view: View<'_>| {
            view.token().is_comparison() && view.operands().all(|operand| !operand.token().is_comparison())
        };
        match (sides.len(), whole.token()) {
            (1, _) if is_plain(whole) && !self.continues => {
                vec![(None, whole.sides().0), (whole.function(), whole.last())]
            }
            (1, Token::Call(Func::And, 2))
                if whole.operands().all(is_plain) && whole.sides().0.last().is_same(whole.last().sides().0) =>
            {
                let (low, high) = whole.sides();
                vec![(None, low.sides().0), (low.function(), low.last()), (high.function(), high.last())]
            }
            _ => sides.iter().enumerate().map(|(at, side)| ((at > 0).then_some(Func::Equal), side.view())).collect(),
        }
    }
}

/// With the spaces around it.
pub(super) fn latex_sign(comparison: Func) -> &'static str {
    if comparison == Func::Equal { " = " } else { comparison.row().latex[0] }
}

impl From<Expr> for Formula {
    fn from(right: Expr) -> Self {
        Self::plain(vec![right])
    }
}

impl From<(Expr, Expr)> for Formula {
    fn from((left, right): (Expr, Expr)) -> Self {
        Self::plain(vec![left, right])
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(Format::Text))
    }
}
