//! The parts of a solution: roots and intervals.

use super::estimate;
use super::place::Isolated;
use crate::algebra::decide::{Decimal, Digits, Rounded};
use crate::caveat::Condition;
use crate::error::Result;
use crate::expr::Expr;
use crate::rewrite::Context;

/// One root of an equation, or the value of one unknown of a system.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    pub(super) variable: String,
    pub(super) value: Expr,
    pub(super) approximation: Option<(f64, f64)>,
    pub(super) conditions: Vec<Condition>,
    /// What pins it down, if it has no exact form.
    pub(super) isolated: Option<Box<Isolated>>,
    pub(super) progression: Option<Box<[Root; 2]>>,
}

impl Root {
    /// The name of the unknown.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The value. That of a family of roots holds the [counter](super::Solution::counter).
    pub fn value(&self) -> &Expr {
        &self.value
    }

    /// Whether the [value](Self::value) is the root itself, and not its nearest double.
    pub fn is_exact(&self) -> bool {
        self.isolated.is_none() && self.progression.as_ref().is_none_or(|parts| parts[0].is_exact())
    }

    /// For a family `a + k*d`, the member `a` and the step `d`.
    ///
    /// ```
    /// let solution = grasp_engine::Workspace::new().solve(&"tan(x) - 1".parse()?, "x", grasp_engine::Domain::Real)?;
    /// assert_eq!(solution.roots()[0].value().to_string(), "pi/4 + k*pi");
    /// let (first, step) = solution.roots()[0].progression().unwrap();
    /// assert_eq!((first.value().to_string(), step.value().to_string()), ("pi/4".into(), "pi".into()));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn progression(&self) -> Option<(&Root, &Root)> {
        self.progression.as_ref().map(|parts| (&parts[0], &parts[1]))
    }

    /// The nearest doubles to the real and the imaginary part, unless the value holds a parameter.
    pub fn approximation(&self) -> Option<(f64, f64)> {
        self.approximation
    }

    /// Where this is a root, beyond the [conditions](super::Solution::conditions) of the whole solution.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let equation = workspace.parse("exp(2*x) - a^2")?;
    /// let solution = workspace.solve(&equation, "x", grasp_engine::Domain::Real)?;
    /// let root = solution.roots().iter().find(|root| root.value().to_string() == "log(-a)").unwrap();
    /// assert_eq!(root.conditions()[0].to_string(), "a < 0");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub(super) fn new(name: &str, value: Expr, approximation: Option<(f64, f64)>) -> Self {
        Self {
            variable: name.to_owned(),
            value,
            approximation,
            conditions: Vec::new(),
            isolated: None,
            progression: None,
        }
    }

    pub(super) fn exact(context: &Context, name: &str, value: &Expr) -> Result<Self> {
        Ok(Self::new(name, value.clone().beside_variables(&[name]), estimate(context, value)?.map(|z| (z.re, z.im))))
    }

    /// The family that has this member and this step.
    pub(super) fn repeated(self, context: &Context, counter: &str, step: &Expr) -> Result<Self> {
        let step = Self::exact(context, &self.variable, step)?;
        let value = member(&self.value, counter, &step.value);
        let variable = self.variable.clone();
        Ok(Self { progression: Some([self, step].into()), ..Self::new(&variable, value, None) })
    }

    /// Its digits, if it has no exact form to take them from.
    pub(crate) fn isolated_digits(&self, context: &Context, digits: Digits) -> Result<Option<Decimal>> {
        let Some(isolated) = &self.isolated else { return Ok(None) };
        let re = isolated.rounded(context, &digits)?;
        Ok(Some(Rounded { re, im: String::new(), is_real: true, warnings: Vec::new() }.into()))
    }
}

/// `first + counter*step`, written as in `pi/6 + 2*k*pi`.
pub(super) fn member(first: &Expr, counter: &str, step: &Expr) -> Expr {
    let (coefficient, unit) = step.view().split_coefficient();
    let (above, below) = coefficient.split();
    let term = Expr::tidy_product([Expr::number(&above), Expr::symbol(counter), unit / Expr::number(&below)]);
    Expr::tidy_sum([first.clone(), term])
}

/// A stretch of the real line on which a problem holds. It may be a single point.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let inequality = workspace.parse_equations("log(x) <= 1")?;
/// let solution = workspace.solve_with(&inequality, &["x"], &Default::default())?;
/// let (low, high) = (solution.intervals()[0].low().unwrap(), solution.intervals()[0].high().unwrap());
/// assert_eq!((low.at().value().to_string(), low.is_included()), ("0".into(), false));
/// assert_eq!((high.at().value().to_string(), high.is_included()), ("e".into(), true));
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    pub(super) ends: [Option<Bound>; 2],
}

/// One end of an [`Interval`].
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub(super) at: Root,
    pub(super) is_included: bool,
}

impl Interval {
    /// The lower end, unless it has none.
    pub fn low(&self) -> Option<&Bound> {
        self.ends[0].as_ref()
    }

    /// The upper end, unless it has none.
    pub fn high(&self) -> Option<&Bound> {
        self.ends[1].as_ref()
    }

    /// The point, if it is no more than that.
    pub fn as_point(&self) -> Option<&Root> {
        self.low().filter(|_| self.ends[0] == self.ends[1]).map(Bound::at)
    }
}

impl Bound {
    /// Where it lies.
    pub fn at(&self) -> &Root {
        &self.at
    }

    /// Whether the problem holds there too.
    pub fn is_included(&self) -> bool {
        self.is_included
    }
}
