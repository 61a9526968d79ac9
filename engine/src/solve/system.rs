//! Systems of linear equations.

use super::check::{estimate, real_conditions};
use super::{Domain, Root, Solution};
use crate::algebra::linear::{eliminate, linear_form};
use crate::algebra::{Field, Scalar, decide};
use crate::caveat::Condition;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::rewrite::Context;

/// Each of `equations` is an expression that is to be zero.
pub(crate) fn solve_system(
    context: &Context,
    equations: &[Expr],
    unknowns: &[&str],
    domain: Domain,
) -> Result<Solution> {
    context.budget.tokens(equations.len().saturating_mul(4 * unknowns.len()))?;
    let (field, mut solution) = (Field::new(context), Solution::default());
    let atoms = unknowns.iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
    let rows = equations.iter().map(|equation| row(&field, equation, unknowns, &atoms)).collect::<Result<Vec<_>>>()?;
    let shown = |row: &Vec<Scalar>| {
        let terms = row
            .iter()
            .zip(&atoms)
            .map(|(coefficient, &atom)| field.write(&field.mul(coefficient, &Scalar::atom(atom))?));
        Ok((Expr::tidy_sum(terms.collect::<Result<Vec<_>>>()?), field.write(&row[atoms.len()])?))
    };
    solution.explanation.show("Put the unknowns on the left:", rows.iter().map(shown).collect::<Result<Vec<_>>>()?);
    let echelon = eliminate(&field, rows, atoms.len())?;
    solution.explanation.show(
        "Eliminate each unknown from the other equations:",
        echelon.rows.iter().map(shown).collect::<Result<Vec<_>>>()?,
    );
    solution.assume_nonzero(&field, &echelon.determinant)?;
    if let Some(contradiction) = echelon.contradictions().min_by_key(|side| !field.is_number(side)) {
        solution.assume_nonzero(&field, contradiction)?;
        solution.explanation.say("One of these cannot hold, so there is no solution.");
        return Ok(solution.closed(context));
    }
    solution.identity = echelon.pivots.is_empty().then(|| unknowns.join(", "));
    let values = echelon.solution(&field, |free| Ok(Scalar::atom(atoms[free])), atoms.len())?;
    for (column, (name, value)) in unknowns.iter().zip(values).enumerate() {
        if echelon.pivots.binary_search(&column).is_err() {
            solution.note(format!("{name} is free"));
            continue;
        }
        let value = field.shortened(field.lowest_terms_if_easy(value)?)?;
        solution.assume(decide::nonzero_factors(&field, &value.denominator())?);
        let value = field.write(&value)?.beside_variables(unknowns);
        let approximation = estimate(context, &value)?.map(|z| (z.re, z.im));
        solution.roots.push(Root { variable: (*name).to_owned(), value, approximation, conditions: Vec::new() });
    }
    let Some(conditions) = conditions_at(context, &solution.roots, domain)? else {
        solution.explanation.say("The solution is not of the kind that was asked for, so there is none.");
        let mut none = Solution { explanation: solution.explanation, ..Solution::default() };
        none.assume(solution.conditions);
        return Ok(none.closed(context));
    };
    solution.assume(conditions);
    let found =
        solution.roots.iter().map(|root| (Expr::symbol(&root.variable), root.value.clone())).collect::<Vec<_>>();
    solution
        .explanation
        .show(if found.is_empty() { "Any values solve the system." } else { "The solution is:" }, found);
    Ok(solution.closed(context))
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

/// The coefficients of the unknowns, and the right side.
fn row(field: &Field<'_>, equation: &Expr, unknowns: &[&str], atoms: &[usize]) -> Result<Vec<Scalar>> {
    let refusal = || {
        Error::unsupported(format!(
            "`{}` is not linear in {}; only linear systems are solved",
            equation.view().excerpt(),
            unknowns.join(", ")
        ))
    };
    decide::check_defined(field.context, equation, &[], false)?;
    let value = field.read(equation)?;
    let present: Vec<&str> = equation.variables().into_iter().filter(|name| unknowns.contains(name)).collect();
    let guards = decide::guards(field.context, equation, false)?;
    if guards.iter().any(|guard| present.iter().any(|name| guard.part().holds(name))) {
        return Err(refusal());
    }
    let form = linear_form(field, &value.numerator(), atoms)?.ok_or_else(refusal)?;
    let divisor = field.polynomial(value.denominator().into_owned())?;
    let mut row = form.iter().map(|entry| field.shortened(field.div(entry, &divisor)?)).collect::<Result<Vec<_>>>()?;
    row[atoms.len()] = -&row[atoms.len()];
    if row.iter().any(|entry| present.iter().any(|name| field.holds(entry, name))) { Err(refusal()) } else { Ok(row) }
}
