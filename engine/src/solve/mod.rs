//! Equations. A solver here gives all the roots, or says that it cannot.

mod check;
mod equation;
mod invert;
mod mixed;
mod off_axis;
mod polynomial;
mod system;

pub(crate) use check::{estimate, real_conditions};
pub(crate) use equation::{Purpose, solve};
pub(crate) use polynomial::{distinct_roots, quadratic_roots, roots_of_factor};
pub(crate) use system::solve_system;

use crate::algebra::{Field, Scalar, decide};
use crate::caveat::Condition;
use crate::error::Result;
use crate::expr::Expr;
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// Where roots are looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// All roots of an algebraic equation. Under `exp`, `log` and their like the unknown is real, as variables are.
    #[default]
    Complex,
    /// The real roots.
    Real,
}

/// One root of an equation, or the value of one unknown of a system.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    variable: String,
    value: Expr,
    approximation: Option<(f64, f64)>,
    conditions: Vec<Condition>,
}

impl Root {
    /// The name of the unknown.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The exact value.
    pub fn value(&self) -> &Expr {
        &self.value
    }

    /// The nearest doubles to the real and the imaginary part, unless the value holds a parameter.
    pub fn approximation(&self) -> Option<(f64, f64)> {
        self.approximation
    }

    /// Where this is a root, beyond the [conditions](Solution::conditions) of the whole solution.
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
}

/// All that solves an equation or a linear system.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    roots: Vec<Root>,
    identity: Option<String>,
    notes: Vec<String>,
    conditions: Vec<Condition>,
    explanation: Explanation,
}

impl Solution {
    /// The distinct roots: real ones ascending, and then the others by real and by imaginary part. For a system, the
    /// unknowns in order, without those that are free. There are none if nothing solves it, or everything does.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The unknown, if every value of it at which the equation is defined is a root.
    pub fn identity(&self) -> Option<&str> {
        self.identity.as_deref()
    }

    /// What the answer assumes or leaves out, such as `assuming a != 0`.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What the whole answer assumes. Where one of these fails, a root may be missing or false.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The steps that led to the roots.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    fn note(&mut self, text: String) {
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }

    /// Records conditions, which `text` tells of.
    fn assume_as(&mut self, text: String, conditions: impl IntoIterator<Item = Condition>) {
        self.note(text);
        for condition in conditions {
            if !self.conditions.contains(&condition) {
                self.conditions.push(condition);
            }
        }
    }

    fn assume(&mut self, conditions: impl IntoIterator<Item = Condition>) {
        for condition in conditions {
            if !self.conditions.contains(&condition) {
                self.assume_as(condition.note(), [condition]);
            }
        }
    }

    fn assume_nonzero(&mut self, field: &Field<'_>, value: &Scalar) -> Result<()> {
        let value = field.shortened(value.clone())?;
        decide::nonzero_factors(field, &value.numerator()).map(|conditions| self.assume(conditions))
    }

    /// Makes its conditions those of the operation, and takes up any that the lower layers recorded.
    fn closed(mut self, context: &Context) -> Self {
        let mut caveats = context.caveats();
        self.assume(caveats.conditions.drain(..));
        caveats.conditions.extend(self.conditions.iter().cloned());
        self
    }
}
