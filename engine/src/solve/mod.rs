//! Equations, inequalities and systems. A solver here gives all that solves them, or says that it cannot.

mod exact;
mod line;
mod options;
mod place;
mod root;
mod solution;
mod spelling;
mod systems;
pub(crate) mod working;

pub(crate) use exact::{distinct_roots, estimate, quadratic_roots, real_conditions, roots_of_factor};
pub use options::{Domain, SolveOptions};
pub use root::{Bound, Interval, Root};
pub use solution::Solution;
pub(crate) use systems::{PlainSystem, solve_linear, solve_plain};

use crate::algebra::decide;
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Func, Token};
use crate::rewrite::Context;

/// Where roots may be rounded, formulas get so many steps before a search is tried. Only if that fails do they get all.
const PATIENCE: u64 = 8_000_000;

/// Each of `parts` is an expression that is to be zero, or a condition that is to hold.
pub(crate) fn solve_all(context: &Context, parts: &[Expr], names: &[&str], options: &SolveOptions) -> Result<Solution> {
    let bounded;
    let parts = match (&options.half_line, names) {
        (None, _) => parts,
        (Some((comparison, end)), [name]) => {
            bounded = [parts, &[Expr::call(*comparison, &[&Expr::symbol(name), end])]].concat();
            &bounded
        }
        _ => return Err(Error::invalid("an interval is for one unknown only")),
    };
    if names.len() == 1 && (options.is_approximate || options.between.is_some()) {
        let hasty = SolveOptions {
            patience: Some(if options.is_approximate { PATIENCE } else { 25 * PATIENCE }),
            ..options.clone()
        };
        if let Ok(solution) = context.tentatively(|| by_kind(context, parts, names, &hasty))? {
            return Ok(solution);
        }
    }
    // An interval is no way out if there is one.
    let is_moot = |error: &Error| options.between.is_some() && error.reason() == Some(Reason::NeedsInterval);
    by_kind(context, parts, names, options)
        .map_err(|error| if is_moot(&error) { Error::unsupported(error.to_string()) } else { error })
}

fn by_kind(context: &Context, parts: &[Expr], names: &[&str], options: &SolveOptions) -> Result<Solution> {
    let has_condition = parts.iter().any(is_condition);
    match (parts, names) {
        ([equation], [name]) if !has_condition => solve(context, equation, name, options),
        (_, [name]) if has_condition || options.between.is_some() => {
            let on_line = context.tentatively(|| line::solve(context, &all_of(parts), name, options))?;
            on_line.or_else(|refusal| under_conditions(context, parts, name, options)?.ok_or(refusal))
        }
        (_, [name]) => context
            .tentatively(|| systems::solve(context, parts, names, options))?
            .or_else(|refusal| or_else(refusal, line::solve(context, &all_of(parts), name, options))),
        _ if has_condition => Err(Error::unsupported("inequalities are solved for one unknown only")),
        _ if options.between.is_some() => Err(Error::invalid("an interval is for one unknown only")),
        _ => systems::solve(context, parts, names, options),
    }
}

/// `equation = 0`: by undoing it, and where that fails by cutting the real line into cells.
pub(crate) fn solve(context: &Context, equation: &Expr, name: &str, options: &SolveOptions) -> Result<Solution> {
    let on_line = || line::solve(context, &is_zero(equation), name, options);
    let Some(ends) = &options.between else {
        return context
            .tentatively(|| exact::solve(context, equation, name, options))?
            .or_else(|refusal| or_else(refusal, on_line()));
    };
    let within = |end: usize, relation| Condition::new(Expr::symbol(name) - &ends[end], relation);
    line::checked_ends(context, ends, name)?;
    let narrowed = decide::assuming(context, &[within(0, Relation::NotNegative), within(1, Relation::NotPositive)])?;
    let listed = context.tentatively(|| exact::solve(&narrowed, equation, name, options)?.if_listed(equation))?;
    listed.or_else(|refusal| or_else(refusal, on_line()))
}

/// One equation by formulas, with the comparisons beside it as assumptions. That may give a part of a family.
fn under_conditions(context: &Context, parts: &[Expr], name: &str, options: &SolveOptions) -> Result<Option<Solution>> {
    let (comparisons, equations): (Vec<_>, Vec<_>) = parts.iter().partition(|part| is_condition(part));
    let condition = |part: &Expr| {
        let (left, right) = part.view().token().is_comparison().then(|| part.view().sides())?;
        Condition::comparing(&left.copied(), part.view().function()?.name(), &right.copied())
    };
    let (Some(conditions), [equation], None) =
        (comparisons.into_iter().map(condition).collect::<Option<Vec<_>>>(), &equations[..], &options.between)
    else {
        return Ok(None);
    };
    let narrowed = decide::assuming(context, &conditions)?;
    Ok(context.tentatively(|| exact::solve(&narrowed, equation, name, &options.clone().within(Domain::Real)))?.ok())
}

/// The outcome of a second method. If it refuses too, the first says more, unless the second has a way out.
fn or_else(first: Error, second: Result<Solution>) -> Result<Solution> {
    second.map_err(|error| if error.kind() == first.kind() && error.reason().is_none() { first } else { error })
}

fn is_condition(part: &Expr) -> bool {
    part.view().token().is_comparison()
        || matches!(part.view().token(), Token::Call(Func::And | Func::Or | Func::Not, _))
}

fn is_zero(expr: &Expr) -> Expr {
    Expr::call(Func::Equal, &[expr, &Expr::default()])
}

/// The conditions come first, those without waves before the others, so that each part is solved only where the earlier hold.
fn all_of(parts: &[Expr]) -> Expr {
    let mut parts = Vec::from_iter(parts);
    parts.sort_by_key(|part| {
        (!is_condition(part), part.tokens().any(|view| view.function().is_some_and(Func::is_circular)))
    });
    let all = parts.into_iter().map(|part| if is_condition(part) { part.clone() } else { is_zero(part) });
    all.reduce(|all, next| Expr::call(Func::And, &[&all, &next])).unwrap_or(1.into())
}
