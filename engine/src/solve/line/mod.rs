//! Inequalities, and the equations that no formula undoes, by cutting the real line into cells.

mod cell;
mod periodic;
mod pieces;
mod questions;
mod search;
mod signs;
mod sweep;
mod zeros;

use cell::Cell;
use sweep::Sweep;

use super::exact::counter_beside;
use super::place::Place;
use super::working::{self, narrate};
use super::{Bound, Domain, Interval, Solution, SolveOptions};
use crate::algebra::decide;
use crate::caveat::Condition;
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Func, Signs, Token};
use crate::rewrite::Context;

/// The ends of a run of cells in which the statement holds, each with whether it is included.
type Run = [Option<(Place, bool)>; 2];

/// All the real values of `name` at which a statement is not 0.
pub(super) fn solve(outer: &Context, typed: &Expr, name: &str, options: &SolveOptions) -> Result<Solution> {
    let context = &outer.with_assumptions(outer.assumptions.with_new_variable(name, Signs::REAL));
    decide::check_defined(context, typed, &[], false)?;
    let assumed = outer
        .assumptions
        .conditions
        .iter()
        .filter(|known| known.expr().holds(name))
        .filter_map(Condition::as_comparison);
    let statement = &assumed.fold(typed.clone(), |rest, first| Expr::call(Func::And, &[&first, &rest]));
    let period = if options.between.is_none() { periodic::period(context, statement, name)? } else { None };
    let sweep = match (&options.between, &period) {
        (Some(ends), _) => {
            let [low, high] = checked_ends(context, ends, name)?;
            let cells = vec![Cell::Point(low.clone()), Cell::Open([Some(low), Some(high.clone())]), Cell::Point(high)];
            Sweep::run(context, statement, name, options, cells)?
        }
        (_, Some(period)) => periodic::sweep(context, statement, name, options, period)?,
        _ => Sweep::run(context, statement, name, options, vec![Cell::Open([None, None])])?,
    };
    let mut solution = Solution::new(options.has_steps);
    let parts = working::conjuncts(statement).into_iter().map(|part| working::as_typed(&part));
    solution.explanation.show(working::opening(&[name]), parts);
    if let Some(gap) = &sweep.gap {
        if !(options.is_approximate || options.between.is_some()) || typed.is_complex_by_form() {
            let cause = gap.reason().map(|_| format!(", since {gap}")).unwrap_or_default();
            let message =
                format!("cannot rule out roots where a part is not real{cause}; assume that `{name}` is not there");
            return Err(Error::unsupported(message).because(Reason::NeedsInterval));
        }
        solution.note("only the values at which every part of the equation is real were searched".to_owned());
    }
    if sweep.skips_powers {
        solution.note("a negative base is left out, even where its exponent is whole".to_owned());
    }
    if sweep.holds_off_line {
        solution.note("this includes values at which a part of the equation is not real".to_owned());
    }
    if options.between.is_none() && sweep.decided.iter().all(|cell| cell.1) {
        solution.explanation.say("It holds everywhere.");
        solution.identity = Some(name.to_owned());
        return Ok(solution.closed(context));
    }
    let counter = counter_beside(context, statement, name);
    for run in runs(&sweep.decided) {
        let mut ends = [None, None];
        for (end, (place, is_included)) in ends.iter_mut().zip(run).filter_map(|(end, found)| Some((end, found?))) {
            let mut at = place.to_root(context, name)?;
            if !at.is_exact() && !options.is_approximate && options.between.is_none() {
                let near = place.bounds.map_or(0.0, |bounds| bounds[0].to_f64());
                let message = format!("no exact form was found for the root near {name} = {}", near as f32);
                return Err(Error::unsupported(message).because(Reason::NoExactRoot));
            } else if let Some(period) = &period {
                at = at.repeated(context, &counter, period)?;
                solution.count_by(&counter);
            }
            *end = Some(Bound { at, is_included });
        }
        solution.intervals.push(Interval { ends });
    }
    let Solution { explanation, intervals, counter, .. } = &mut solution;
    narrate(context, explanation, |context, steps| {
        signs::explain(context, steps, statement, &sweep.decided, name)?;
        signs::conclude(steps, intervals, name, counter.as_deref());
        Ok(())
    })?;
    if let Some(roots) = solution.intervals.iter().map(|interval| interval.as_point().cloned()).collect() {
        solution.roots = roots;
        solution.intervals.clear();
    }
    tell_of_complex_roots(&mut solution, typed, name, options.domain)?;
    Ok(solution.closed(context))
}

/// The ends of the caller's interval.
pub(super) fn checked_ends(context: &Context, ends: &[Expr; 2], name: &str) -> Result<[Place; 2]> {
    for end in ends {
        if end.holds(name) || !decide::signs(context, end)?.is(Signs::REAL) {
            return Err(Error::invalid(format!("`{}` cannot be an end of an interval", end.view().excerpt())));
        }
    }
    let [low, high] = [Place::exact(context, &ends[0])?, Place::exact(context, &ends[1])?];
    if low.compare(&high, context)?.is_ge() {
        return Err(Error::invalid("the first end of the interval must be below the second"));
    }
    Ok([low, high])
}

fn runs(decided: &[(Cell, bool)]) -> impl Iterator<Item = Run> {
    let end = |cell: &Cell, side: usize| match cell {
        Cell::Point(place) => Some((place.clone(), true)),
        Cell::Open(ends) => ends[side].clone().map(|place| (place, false)),
    };
    let holding = decided.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
    holding.map(move |run| [end(&run[0].0, 0), end(&run[run.len() - 1].0, 1)])
}

/// An equation in all numbers was solved on the real line only. Under a call the unknown is real anyway.
fn tell_of_complex_roots(solution: &mut Solution, typed: &Expr, name: &str, domain: Domain) -> Result<()> {
    if domain == Domain::Real || typed.view().function() != Some(Func::Equal) {
        return Ok(());
    }
    let calls = || {
        typed
            .view()
            .sides()
            .0
            .span()
            .map(|at| typed.at(at))
            .filter(|view| view.holds(name))
            .filter_map(|view| view.function())
    };
    if calls().any(Func::is_piecewise) {
        return Ok(());
    } else if solution.roots.is_empty() && solution.intervals.is_empty() {
        return Err(super::exact::no_real_root());
    }
    let has_exponent =
        typed.tokens().any(|view| matches!(view.token(), Token::Pow | Token::Bang) && view.last().holds(name));
    if !has_exponent && calls().all(|function| function == Func::Sqrt) {
        solution.note("only the real roots are listed".to_owned());
    }
    Ok(())
}
