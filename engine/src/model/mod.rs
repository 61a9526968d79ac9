//! Formulas that are written in steps.

mod inline;
mod read;
mod share;
mod sparse;

use std::fmt;

pub(crate) use inline::inline;
pub(crate) use read::read;
pub(crate) use share::share;
pub use sparse::SparseMatrix;

use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::hash::HashSet;

/// Named parts, each defined before its use, and one or more results in terms of them. A part is worked on once, however
/// often it is used. `Display` writes a line for each part and one for the results, which reads back as the same model.
///
/// ```
/// use grasp_engine::{Sharing, Workspace};
///
/// let mut workspace = Workspace::new();
/// let model = workspace.parse_model("s = x^2 + y^2; 1/s^6")?;
/// assert_eq!(model.variables(), ["x", "y"]);
/// let slope = workspace.diff_model(&model, &["x"], 1, Sharing::Named)?;
/// assert_eq!(slope.to_string(), "s = x^2 + y^2\n-12*x/s^7");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    /// Only those that a result uses.
    parts: Vec<NamedPart>,
    results: Vec<Expr>,
    /// The line of the results, in a text of several.
    line: Option<usize>,
    parameters: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct NamedPart {
    pub name: String,
    pub expr: Expr,
    pub line: Option<usize>,
}

/// Whether a result may have named parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sharing {
    /// It is written out, and collected as if the input had been. That may be exponentially long.
    #[default]
    Inline,
    /// What is repeated has a name.
    Named,
}

/// A model or some plain expressions, as the input of an operation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    pub parts: &'a [NamedPart],
    pub results: &'a [Expr],
    line: Option<usize>,
}

impl<'a> Source<'a> {
    pub fn plain(results: &'a [Expr]) -> Self {
        Self { parts: &[], results, line: None }
    }

    pub fn one(result: &'a Expr) -> Self {
        Self::plain(std::slice::from_ref(result))
    }

    /// The number of tokens.
    pub fn len(self) -> usize {
        self.exprs().map(Expr::len).sum()
    }

    /// Of the parts, and then of the results.
    pub fn exprs(self) -> impl Iterator<Item = &'a Expr> {
        self.parts.iter().map(|part| &part.expr).chain(self.results)
    }

    pub fn to_model(self) -> Model {
        Model { line: self.line, ..Model::new(self.parts.to_vec(), self.results.to_vec()) }
    }

    /// The result, for an operation that takes only one.
    pub fn only_result(self) -> Result<&'a Expr> {
        match self.results {
            [result] => Ok(result),
            all => Err(Error::invalid(format!("expected one formula, but found a list of {}", all.len()))),
        }
    }

    /// Refuses to treat a named part as a variable.
    pub fn check_free<'n>(self, names: impl IntoIterator<Item = &'n str>) -> Result<()> {
        if self.parts.is_empty() {
            return Ok(());
        }
        let defined: HashSet<&str> = self.parts.iter().map(|part| &*part.name).collect();
        match names.into_iter().find(|name| defined.contains(name)) {
            Some(name) => Err(Error::invalid(format!("`{name}` is a named part, and not a variable"))),
            None => Ok(()),
        }
    }

    /// Names the line, or else the part, in which a fault lies. An index past the parts is that of the results.
    pub fn blame(self, index: usize, error: Error) -> Error {
        match (self.parts.get(index), self.line) {
            _ if error.is_limit() => error,
            (Some(NamedPart { line: Some(line), .. }), _) => error.within(format_args!("line {line}")),
            (Some(part), _) => error.within(format_args!("in `{}`", part.name)),
            (None, Some(line)) => error.within(format_args!("line {line}")),
            (None, None) => error,
        }
    }
}

impl Model {
    /// The name and the formula of each part, in order.
    ///
    /// ```
    /// let model = grasp_engine::Workspace::new().parse_model("d = x - y; unused = 1; d^2")?;
    /// assert_eq!(Vec::from_iter(model.parts().map(|(name, part)| format!("{name}: {part}"))), ["d: x - y"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (&str, &Expr)> + DoubleEndedIterator {
        self.parts.iter().map(|part| (&*part.name, &part.expr))
    }

    /// The results, in which the names of the parts stand as variables.
    pub fn results(&self) -> &[Expr] {
        &self.results
    }

    /// The free variables, in order. The names of the parts are not among them.
    pub fn variables(&self) -> Vec<&str> {
        if let ([], [result]) = (&self.parts[..], &self.results[..]) {
            return result.variables();
        }
        let mut seen: HashSet<&str> = self.parts.iter().map(|part| &*part.name).collect();
        let mut names: Vec<&str> = self.exprs().flat_map(Expr::variables).filter(|name| seen.insert(name)).collect();
        names.sort_unstable();
        names
    }

    /// The names in brackets, if the result was given as `f(x, y) = ...`.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// A copy with each value in the place of its variable, as written; see [`Expr::with_values`].
    ///
    /// ```
    /// let model = grasp_engine::Workspace::new().parse_model("d = x - y; d^2")?;
    /// assert_eq!(model.with_values(&[("y", &3.into())])?.to_string(), "d = x - 3\nd^2");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a binding names a part, or its value holds the name of one.
    pub fn with_values(&self, bindings: &[(&str, &Expr)]) -> Result<Self> {
        self.source()
            .check_free(bindings.iter().flat_map(|&(name, value)| value.variables().into_iter().chain([name])))?;
        Ok(self.map(|expr| expr.with_values(bindings)))
    }

    pub(crate) fn new(parts: Vec<NamedPart>, results: Vec<Expr>) -> Self {
        Self { parts, results, line: None, parameters: Vec::new() }
    }

    pub(crate) fn source(&self) -> Source<'_> {
        Source { parts: &self.parts, results: &self.results, line: self.line }
    }

    pub(crate) fn into_results(self) -> Vec<Expr> {
        self.results
    }

    fn exprs(&self) -> impl Iterator<Item = &Expr> {
        self.source().exprs()
    }

    fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        let part = |part: &NamedPart| NamedPart { name: part.name.clone(), expr: change(&part.expr), line: part.line };
        Self {
            parts: self.parts.iter().map(part).collect(),
            results: self.results.iter().map(&change).collect(),
            line: self.line,
            parameters: self.parameters.clone(),
        }
    }
}

impl From<Expr> for Model {
    fn from(result: Expr) -> Self {
        vec![result].into()
    }
}

impl From<Vec<Expr>> for Model {
    fn from(results: Vec<Expr>) -> Self {
        Self::new(Vec::new(), results)
    }
}

/// Models are equal if their parts and their results are.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.parts().eq(other.parts()) && self.results == other.results
    }
}

impl Eq for Model {}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parts().try_for_each(|(name, expr)| writeln!(f, "{name} = {expr}"))?;
        match &self.results[..] {
            [result] => write!(f, "{result}"),
            all => write!(f, "[{}]", all.iter().map(Expr::to_string).collect::<Vec<_>>().join(", ")),
        }
    }
}

/// The names `t1`, `t2`, ... that are not taken.
pub(crate) fn fresh_names(is_taken: impl Fn(&str) -> bool) -> impl Iterator<Item = String> {
    (1u64..).map(|number| format!("t{number}")).filter(move |name| !is_taken(name))
}
