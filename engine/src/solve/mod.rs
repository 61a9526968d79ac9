//! Equations. A solver here gives all the roots, or says that it cannot.

mod equation;
mod invert;
mod polynomial;
mod system;

pub(crate) use equation::solve;
pub(crate) use polynomial::quadratic_roots;
pub(crate) use system::solve_system;

use crate::algebra::{Field, Order};
use crate::error::Result;
use crate::expr::Expr;
use crate::poly::Poly;
use crate::print::document::Explanation;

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
}

/// All that solves an equation or a linear system.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    roots: Vec<Root>,
    identity: Option<String>,
    notes: Vec<String>,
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

    /// The steps that led to the roots.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    fn note(&mut self, text: String) {
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }

    fn assume_nonzero(&mut self, field: &Field<'_>, poly: &Poly) -> Result<()> {
        nonzero_assumptions(field, poly).map(|notes| notes.into_iter().for_each(|note| self.note(note)))
    }
}

/// A note for each factor of `poly` that some values of its parameters could make zero.
pub(crate) fn nonzero_assumptions(field: &Field<'_>, poly: &Poly) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    for (factor, _) in if field.is_constant(poly) { Vec::new() } else { poly.factor(field.budget)?.factors } {
        let factor = if field.starts_negative(&factor, Order::Descending) { -factor } else { factor };
        let expr = field.write_poly(&factor, Order::Descending)?;
        if !expr.view().is_constant() && field.context.known(&expr)? != crate::rewrite::builder::Known::Positive {
            notes.push(format!("assuming {expr} != 0"));
        }
    }
    Ok(notes)
}
