//! Several equations in several unknowns.

mod linear;
mod matching;
mod plain;
mod polynomial;
mod quotient;
mod triangular;

pub(crate) use linear::{solve_linear, solve_plain};
pub(crate) use plain::PlainSystem;

use super::{Domain, Root, Solution, SolveOptions, real_conditions};
use crate::algebra::decide;
use crate::caveat::Condition;
use crate::error::Result;
use crate::expr::{Expr, Token};
use crate::hash::IndexSet;
use crate::rewrite::Context;

/// Each of `equations` is an expression that is to be zero.
pub(super) fn solve(context: &Context, equations: &[Expr], names: &[&str], options: &SolveOptions) -> Result<Solution> {
    linear::solve_if_linear(context, equations, names, options)?
        .or_else(|_| polynomial::solve(context, equations, names, options))
}

/// A context in which no rule takes the unknowns within calls to be real, if there are such.
fn with_complex_unknowns(context: &Context, equations: &[Expr], unknowns: &IndexSet<&str>) -> Option<Context> {
    let with_calls = equations.iter().filter(|equation| equation.has(|token| matches!(token, Token::Call(..))));
    let names: IndexSet<&str> = with_calls.flat_map(Expr::variables).filter(|name| unknowns.contains(name)).collect();
    let is_assumed = |name: &str| context.assumptions.conditions.iter().any(|known| known.expr().holds(name));
    (!names.is_empty()).then(|| context.with_complex_variables(names.into_iter().filter(|name| !is_assumed(name))))
}

/// What the domain and the assumptions on the unknowns still ask of the parameters, or `None` if they rule the solution out.
fn conditions_at(context: &Context, roots: &[Root], domain: Domain) -> Result<Option<Vec<Condition>>> {
    let mut conditions = Vec::new();
    for root in roots.iter().filter(|_| domain == Domain::Real) {
        let Some(real) = real_conditions(context, root.value())? else { return Ok(None) };
        conditions.extend(real);
    }
    let bindings: Vec<_> = roots.iter().map(|root| (root.variable(), root.value())).collect();
    let about_unknowns = |known: &&Condition| bindings.iter().any(|binding| known.expr().holds(binding.0));
    let at_roots = |known: &Condition| Condition::new(known.expr().with_values(&bindings), known.relation());
    let assumed = context.assumptions.conditions.iter().filter(about_unknowns).map(at_roots).collect();
    Ok(decide::needed(context, assumed)?.map(|assumed| [conditions, assumed].concat()))
}
