//! Systems of linear equations.

use super::{PlainSystem, conditions_at, with_complex_unknowns};
use crate::algebra::linear::{Echelon, linear_row};
use crate::algebra::{Field, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::hash::IndexSet;
use crate::linear::Row;
use crate::rewrite::Context;
use crate::solve::working::{self, elimination, narrate};
use crate::solve::{Domain, Root, Solution, SolveOptions, estimate};

/// Each of `equations` is an expression that is to be zero.
pub(crate) fn solve_linear(
    context: &Context,
    equations: &[Expr],
    names: &[&str],
    options: &SolveOptions,
) -> Result<Solution> {
    solve_if_linear(context, equations, names, options)?
}

/// Solves for the `names`, which must be all the variables.
pub(crate) fn solve_plain(context: &Context, system: PlainSystem<'_>, names: &[&str]) -> Result<Solution> {
    let rows = system.into_rows(&names.iter().copied().collect())?;
    solve_rows(context, &field_of(context, names)?, rows, names, Domain::Complex, Solution::new(false))
}

/// The unknowns are its first atoms, so each is its own column.
fn field_of<'a>(context: &'a Context, names: &[&str]) -> Result<Field<'a>> {
    let field = Field::new(context);
    names.iter().try_for_each(|name| field.variable(name).map(drop))?;
    Ok(field)
}

/// The inner error is that it is not linear.
pub(super) fn solve_if_linear(
    outer: &Context,
    equations: &[Expr],
    names: &[&str],
    options: &SolveOptions,
) -> Result<Result<Solution>> {
    let domain = options.domain;
    let unknowns: IndexSet<&str> = names.iter().copied().collect();
    let complex = (domain == Domain::Complex).then(|| with_complex_unknowns(outer, equations, &unknowns)).flatten();
    let context = complex.as_ref().unwrap_or(outer);
    let field = field_of(context, names)?;
    match context
        .tentatively(|| equations.iter().map(|equation| row(&field, equation, &unknowns)).collect::<Result<Vec<_>>>())?
    {
        Ok(rows) => {
            let mut solution = Solution::new(options.has_steps);
            narrate(context, &mut solution.explanation, |_, steps| {
                elimination::explain(steps, &field, equations, &rows, names)
            })?;
            solve_rows(outer, &field, rows, names, domain, solution).map(Ok)
        }
        Err(refusal) => Ok(Err(refusal)),
    }
}

fn solve_rows(
    outer: &Context,
    field: &Field<'_>,
    rows: Vec<Row<Scalar>>,
    names: &[&str],
    domain: Domain,
    mut solution: Solution,
) -> Result<Solution> {
    let context = field.context;
    let echelon = Echelon::new(field, rows, names.len())?;
    solution.assume_nonzero(field, &echelon.divisor)?;
    if let Some(contradiction) = echelon.contradictions().min_by_key(|side| !field.is_number(side)) {
        solution.assume_nonzero(field, contradiction)?;
        working::conclude_system(&mut solution);
        return Ok(solution.closed(context));
    }
    solution.identity = echelon.form.pivots.is_empty().then(|| names.join(", "));
    let values = echelon.solution(field, |free| Ok(Scalar::atom(free)))?;
    for (column, (name, value)) in names.iter().zip(values).enumerate() {
        if echelon.is_free(column) {
            solution.set_free(name);
            continue;
        }
        let (value, approximation) = match value.as_number() {
            Some(number) => (field.write(&value)?, Some((number.to_f64(), 0.0))),
            None => {
                let value = field.shortened(field.lowest_terms_if_easy(value)?)?;
                solution.assume(decide::nonzero_factors(field, &value.denominator())?);
                let value = field.write(&value)?.beside_variables(names);
                let approximation = estimate(context, &value)?.map(|z| (z.re, z.im));
                (value, approximation)
            }
        };
        solution.roots.push(Root::new(name, value, approximation));
    }
    let Some(conditions) = conditions_at(outer, &solution.roots, domain)? else {
        solution.explanation.say("The solution is not of the kind that was asked for, so there is none.");
        let mut none = Solution { explanation: solution.explanation, ..Solution::default() };
        none.assume(solution.conditions);
        return Ok(none.closed(context));
    };
    solution.assume(conditions);
    working::conclude_system(&mut solution);
    Ok(solution.closed(context))
}

/// The coefficients of the unknowns, and the right side.
fn row(field: &Field<'_>, equation: &Expr, unknowns: &IndexSet<&str>) -> Result<Row<Scalar>> {
    let mut plain = PlainSystem::new(field.budget);
    let plainly = || plain.add_equation(equation).and_then(|()| plain.into_rows(unknowns));
    if let Ok(mut rows) = field.context.tentatively(plainly)? {
        return Ok(rows.swap_remove(0));
    }
    let refusal = || {
        let names = Vec::from_iter(unknowns.iter().copied()).join(", ");
        Error::unsupported(format!("`{}` is not linear in {names}", equation.view().excerpt()))
    };
    decide::check_defined(field.context, equation, &[], false)?;
    let value = field.read(equation)?;
    let present: Vec<&str> = equation.variables().into_iter().filter(|name| unknowns.contains(name)).collect();
    let guards = decide::guards(field.context, equation, false)?;
    if guards.iter().any(|guard| present.iter().any(|name| guard.part().holds(name))) {
        return Err(refusal());
    }
    let count = unknowns.len();
    let form =
        linear_row(field, &value.numerator(), count, |atom| (atom < count).then_some(atom))?.ok_or_else(refusal)?;
    let divisor = field.polynomial(value.denominator().into_owned())?;
    let mut row = Vec::new();
    for (column, entry) in form {
        let entry = field.shortened(field.div(&entry, &divisor)?)?;
        if present.iter().any(|name| field.holds(&entry, name)) {
            return Err(refusal());
        }
        row.push((column, if column == count { -&entry } else { entry }));
    }
    Ok(row)
}
