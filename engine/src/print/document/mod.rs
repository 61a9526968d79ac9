//! Worked solutions: a sentence, then its formulas, as text or as a LaTeX document.

mod abbreviations;
mod formula;
mod page;
mod sentence;
mod width;

use std::fmt;

use abbreviations::Abbreviations;
pub use formula::Formula;
use page::Medium;
pub(super) use page::latex_document;
pub(crate) use sentence::{Sentence, sentence};

use super::{Format, graph};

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
    /// The sequences whose terms are written as `a_n`.
    subscripted: Vec<String>,
    is_off: bool,
}

/// One sentence of an [`Explanation`], with the formulas that follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    sentence: Sentence,
    text: String,
    formulas: Vec<Formula>,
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

    /// The formulas within the sentence.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let explanation = workspace.explain_simplify(&"1/(2 + sqrt(3))".parse()?)?;
    /// assert_eq!(explanation.steps()[1].inline_formulas().next().unwrap().to_string(), "2 - sqrt(3)");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn inline_formulas(&self) -> impl Iterator<Item = &Formula> {
        self.sentence.formulas()
    }

    fn new(sentence: Sentence, formulas: Vec<Formula>) -> Self {
        let text = sentence.written(str::to_owned, |formula| format!("`{formula}`"));
        Self { sentence, text, formulas }
    }

    fn all_formulas(&self) -> impl Iterator<Item = &Formula> {
        self.sentence.formulas().chain(&self.formulas)
    }
}

impl Explanation {
    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// A whole LaTeX document. Parts that are too long for the page get names.
    pub fn to_latex(&self) -> String {
        latex_document("", &self.to_latex_body())
    }

    /// What stands between `\begin{document}` and `\end{document}` in that. It needs `amsmath`.
    ///
    /// ```
    /// let explanation = grasp_engine::Workspace::new().explain_simplify(&"x + x".parse()?)?;
    /// assert!(explanation.to_latex_body().starts_with("Start with:\n\\begin{align*}"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_latex_body(&self) -> String {
        page::body(&self.steps, Medium::Latex)
    }

    /// The same as Markdown with formulas between dollar signs, as notebooks show it.
    ///
    /// ```
    /// let explanation = grasp_engine::Workspace::new().explain_simplify(&"x + x".parse()?)?;
    /// assert!(explanation.to_markdown().starts_with("Start with:\n\n$$\n\\begin{align*}"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_markdown(&self) -> String {
        page::body(&self.steps, Medium::Markdown)
    }

    /// A whole LaTeX document that also draws each formula with TikZ.
    pub fn to_tikz(&self) -> String {
        latex_document(graph::PACKAGES, &page::body(&self.steps, Medium::LatexWithPictures))
    }

    /// These steps and then the others, without the first of those if it only restates where these end.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let expr = workspace.parse("sin(x)^2")?;
    /// let slope = workspace.diff(&expr, "x")?;
    /// let both = workspace.explain_diff(&expr, &["x"], 1)?.followed_by(workspace.explain_simplify(&slope)?);
    /// assert!(both.to_string().ends_with("sin(2*x)"));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[must_use]
    pub fn followed_by(mut self, more: Self) -> Self {
        let repeats = more.steps.first().is_some_and(|first| self.ends_with(&first.formulas));
        self.steps.extend(more.steps.into_iter().skip(repeats.into()));
        self
    }

    /// One that keeps nothing unless it is wanted.
    pub(crate) fn if_wanted(is_wanted: bool) -> Self {
        Self { is_off: !is_wanted, ..Self::default() }
    }

    /// Work that serves only the steps is skipped where this is false.
    pub(crate) fn is_wanted(&self) -> bool {
        !self.is_off
    }

    pub(crate) fn write_with_subscript(&mut self, sequence: &str) {
        self.subscripted.push(sequence.to_owned());
    }

    pub(crate) fn say(&mut self, sentence: impl Into<Sentence>) {
        self.show(sentence, Vec::<Formula>::new());
    }

    pub(crate) fn show(&mut self, sentence: impl Into<Sentence>, formulas: impl IntoIterator<Item: Into<Formula>>) {
        if self.is_wanted() {
            let dressed = |formula: Formula| formula.with_subscripts(&self.subscripted);
            let formulas = formulas.into_iter().map(|formula| dressed(formula.into())).collect();
            self.steps.push(Step::new(sentence.into().map(dressed), formulas));
        }
    }

    /// The same, unless the step would only repeat the formulas of the last.
    pub(crate) fn advance(&mut self, sentence: impl Into<Sentence>, formulas: impl IntoIterator<Item: Into<Formula>>) {
        if self.is_wanted() {
            let formulas = Vec::from_iter(formulas.into_iter().map(Into::into));
            if !formulas.is_empty() && !self.ends_with(&formulas) {
                self.show(sentence, formulas);
            }
        }
    }

    /// The same as [`advance`](Self::advance), but it adds to the last step if that has the same sentence.
    pub(crate) fn add(&mut self, sentence: impl Into<Sentence>, formulas: impl IntoIterator<Item: Into<Formula>>) {
        self.advance(sentence, formulas);
        if let [.., before, last] = &mut self.steps[..]
            && before.text == last.text
        {
            before.formulas.append(&mut last.formulas);
            self.steps.pop();
        }
    }

    /// Whether the last formulas shown read as these do, in any order.
    pub(crate) fn ends_with(&self, formulas: &[Formula]) -> bool {
        let texts = |formulas: &[Formula]| {
            let dressed = |formula: &Formula| formula.clone().with_subscripts(&self.subscripted).to_string();
            let mut texts = Vec::from_iter(formulas.iter().map(dressed));
            texts.sort_unstable();
            texts
        };
        let last = self.steps.iter().rfind(|step| !step.formulas.is_empty());
        last.is_some_and(|step| step.formulas.len() == formulas.len() && texts(&step.formulas) == texts(formulas))
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut abbreviations = Abbreviations::of_repeats(&self.steps);
        let list = |f: &mut fmt::Formatter<'_>, formulas: &[Formula]| {
            formulas.iter().try_for_each(|formula| match formula.number() {
                Some(number) => write!(f, "\n    {formula}    ({number})"),
                None => write!(f, "\n    {formula}"),
            })
        };
        for (position, step) in self.steps.iter().enumerate() {
            let (step, definitions) = abbreviations.shorten(step);
            let sentence = step.sentence.written(str::to_owned, |formula| formula.format(Format::Text));
            write!(f, "{}{sentence}", if position == 0 { "" } else { "\n" })?;
            list(f, &step.formulas)?;
            if !definitions.is_empty() {
                f.write_str("\nwhere")?;
                list(f, &definitions)?;
            }
        }
        Ok(())
    }
}
