//! Worked solutions: a sentence, then its formulas, as text or as a LaTeX document.

use std::fmt;

use super::latex_names::escape_text;
use super::{Format, graph, put};
use crate::expr::{Expr, Token};

/// About how many characters of a formula's text fit on a typeset line.
const LINE: usize = 78;

/// The steps that led to a result. `Display` gives them as text.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let expr = workspace.parse("2*x + 3*x")?;
/// let explanation = workspace.explain_simplify(&expr)?;
/// assert_eq!(explanation.steps()[1].text(), "Collect like terms:");
/// assert_eq!(explanation.steps()[1].formulas()[0].to_string(), "5*x");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    steps: Vec<Step>,
}

/// One sentence of an [`Explanation`], with the formulas that follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    text: String,
    formulas: Vec<Formula>,
}

/// An expression, or an equation between two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    left: Option<Expr>,
    right: Expr,
}

impl Formula {
    /// The left side, if this is an equation.
    pub fn left(&self) -> Option<&Expr> {
        self.left.as_ref()
    }

    /// The right side of an equation, or the lone expression.
    pub fn right(&self) -> &Expr {
        &self.right
    }

    /// The formula in one of the notations, with ` = ` between its sides.
    pub fn format(&self, format: Format) -> String {
        self.left.iter().map(|left| left.format(format) + " = ").chain([self.right.format(format)]).collect()
    }

    /// The rows of an `align*` environment. A long side is broken before a term.
    fn latex_rows(&self) -> String {
        let (mut rows, mut used) = (String::new(), 0);
        let width = |side: &Expr| side.to_string().len();
        // Equations line up at their signs, unless the left side would take most of the line.
        let lines_up = self.left.as_ref().is_some_and(|left| width(left) < LINE / 2);
        for (position, side) in self.left.iter().chain([&self.right]).enumerate() {
            rows += [["& ", ""], [" = ", " &= "]][position][usize::from(lines_up)];
            let breaks = width(side) >= LINE / 2 && matches!(side.view().token(), Token::Add | Token::Sub);
            let terms = if breaks { side.view().terms() } else { smallvec::smallvec![(side.view(), false)] };
            for (index, (term, subtracted)) in terms.into_iter().enumerate() {
                let width = term.format(Format::Text).len() + 3;
                if index > 0 && used + width > LINE {
                    (rows, used) = (rows + " \\\\\n&\\quad", 0);
                }
                let latex = term.format(Format::Latex);
                let (negative, magnitude) = latex.strip_prefix('-').map_or((false, &*latex), |rest| (true, rest));
                rows += [["", "-"], [" + ", " - "]][usize::from(index > 0)][usize::from(negative != subtracted)];
                (rows, used) = (rows + magnitude, used + width);
            }
        }
        rows
    }
}

impl From<Expr> for Formula {
    fn from(right: Expr) -> Self {
        Self { left: None, right }
    }
}

impl From<(Expr, Expr)> for Formula {
    fn from((left, right): (Expr, Expr)) -> Self {
        Self { left: Some(left), right }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(Format::Text))
    }
}

impl Step {
    /// The sentence. Formulas within it stand between backticks, as text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The formulas that follow the sentence.
    pub fn formulas(&self) -> &[Formula] {
        &self.formulas
    }

    fn latex_sentence(&self) -> String {
        let inline = |text: &str| {
            let sides =
                text.split(" = ").map(|side| crate::parse::lenient(side).map(|expr| expr.format(Format::Latex)));
            sides
                .collect::<Option<Vec<_>>>()
                .map_or_else(|| escape_text(text), |sides| format!("${}$", sides.join(" = ")))
        };
        self.text
            .split('`')
            .enumerate()
            .map(|(at, text)| if at % 2 == 0 { escape_text(text) } else { inline(text) })
            .collect()
    }
}

impl Explanation {
    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// A whole LaTeX document.
    pub fn to_latex(&self) -> String {
        latex_document("", &self.latex_body(false))
    }

    /// A whole LaTeX document that also draws each formula with TikZ.
    pub fn to_tikz(&self) -> String {
        latex_document(graph::PACKAGES, &self.latex_body(true))
    }

    fn latex_body(&self, drawn: bool) -> String {
        let mut body = String::new();
        for step in &self.steps {
            put!(&mut body, "{}\n", step.latex_sentence());
            if !step.formulas.is_empty() {
                let rows: Vec<_> = step.formulas.iter().map(Formula::latex_rows).collect();
                put!(&mut body, "\\begin{{align*}}\n{}\n\\end{{align*}}\n", rows.join(" \\\\\n"));
            }
            body.extend(
                step.formulas.iter().filter(|_| drawn).map(|formula| graph::tikz_picture(formula.right.view())),
            );
        }
        body
    }

    pub(crate) fn say(&mut self, text: impl Into<String>) {
        self.show(text, Vec::<Formula>::new());
    }

    pub(crate) fn show(&mut self, text: impl Into<String>, formulas: impl IntoIterator<Item = impl Into<Formula>>) {
        self.steps.push(Step { text: text.into(), formulas: formulas.into_iter().map(Into::into).collect() });
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, step) in self.steps.iter().enumerate() {
            write!(f, "{}{}", if position == 0 { "" } else { "\n" }, step.text.replace('`', ""))?;
            step.formulas.iter().try_for_each(|formula| write!(f, "\n    {formula}"))?;
        }
        Ok(())
    }
}

pub(super) fn latex_document(packages: &str, body: &str) -> String {
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{amsmath}}\n{packages}\
         \\allowdisplaybreaks\n\\setlength{{\\parindent}}{{0pt}}\n\\begin{{document}}\n{body}\\end{{document}}"
    )
}
