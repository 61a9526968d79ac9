//! What a solver gives.

use super::{Interval, Root};
use crate::algebra::{Field, Scalar, decide};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Reason, Result};
use crate::expr::Expr;
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// All that solves a problem: [roots](Self::roots), [intervals](Self::intervals) or [tuples](Self::tuples), of which at most
/// one kind is there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    pub(super) roots: Vec<Root>,
    pub(super) intervals: Vec<Interval>,
    pub(super) tuples: Vec<Vec<Root>>,
    pub(super) identity: Option<String>,
    pub(super) counter: Option<String>,
    pub(super) free: Vec<String>,
    pub(super) notes: Vec<String>,
    pub(super) conditions: Vec<Condition>,
    pub(super) explanation: Explanation,
}

impl Solution {
    /// The distinct roots: real ones ascending, and then the others by real and by imaginary part. For a linear system, the
    /// unknowns in order, without those that are free. There are none if nothing solves it, or everything does.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The intervals on which it holds, ascending, if it holds on any but not everywhere.
    pub fn intervals(&self) -> &[Interval] {
        &self.intervals
    }

    /// The solutions of a system that is not linear, each with the unknowns in order. Real ones come first.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let system = workspace.parse_equations("x^2 + y^2 = 25; x + y = 7")?;
    /// let solution = workspace.solve_with(&system, &["x", "y"], &Default::default())?;
    /// assert_eq!(Vec::from_iter(solution.tuples().iter().flatten().map(|root| root.value().to_string())), ["3", "4", "4", "3"]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn tuples(&self) -> &[Vec<Root>] {
        &self.tuples
    }

    /// The variable that stands for any integer in the roots or the intervals, if they come in families.
    pub fn counter(&self) -> Option<&str> {
        self.counter.as_deref()
    }

    /// Unknowns of a system that can be chosen freely, so that it has infinitely many solutions. If it is not linear, the
    /// other unknowns may not be given.
    pub fn free_unknowns(&self) -> &[String] {
        &self.free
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

    /// The steps that led to the roots. `solve_with` records them only [if asked](super::SolveOptions::with_steps).
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    pub(super) fn new(has_steps: bool) -> Self {
        Self { explanation: Explanation::if_wanted(has_steps), ..Self::default() }
    }

    pub(super) fn note(&mut self, text: String) {
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }

    pub(super) fn count_by(&mut self, counter: &str) {
        self.counter = Some(counter.to_owned());
        self.note(format!("{counter} is any integer"));
    }

    pub(super) fn set_free(&mut self, name: &str) {
        self.free.push(name.to_owned());
        self.notes.push(format!("{name} is free"));
    }

    /// A refusal, unless it is a plain list of the roots of `function`.
    pub(super) fn if_listed(self, function: &Expr) -> Result<Self> {
        if self.counter.is_some() || self.identity.is_some() {
            let message = format!("`{}` has infinitely many zeros, each of which matters", function.view().excerpt());
            return Err(Error::unsupported(message).because(Reason::NeedsInterval));
        }
        Ok(self)
    }

    /// Records conditions, which `text` tells of.
    pub(super) fn assume_as(&mut self, text: String, conditions: impl IntoIterator<Item = Condition>) {
        self.note(text);
        for condition in conditions {
            if !self.conditions.contains(&condition) {
                self.conditions.push(condition);
            }
        }
    }

    pub(super) fn assume(&mut self, conditions: impl IntoIterator<Item = Condition>) {
        for condition in conditions {
            let stricter = Condition::new(condition.expr().clone(), Relation::Positive);
            let is_implied = matches!(condition.relation(), Relation::NotNegative | Relation::NotZero)
                && self.conditions.contains(&stricter);
            if !is_implied && !self.conditions.contains(&condition) {
                self.assume_as(condition.note(), [condition]);
            }
        }
    }

    pub(super) fn assume_nonzero(&mut self, field: &Field<'_>, value: &Scalar) -> Result<()> {
        let value = field.shortened(value.clone())?;
        decide::nonzero_factors(field, &value.numerator()).map(|conditions| self.assume(conditions))
    }

    /// Makes its conditions those of the operation, and takes up any that the lower layers recorded.
    pub(super) fn closed(mut self, context: &Context) -> Self {
        let mut caveats = context.caveats();
        self.assume(caveats.conditions.drain(..));
        caveats.conditions.extend(self.conditions.iter().cloned());
        self
    }
}
