//! Statements that repeat, which are swept over one period.

use super::cell::Cell;
use super::sweep::Sweep;
use crate::algebra::decide;
use crate::algebra::forms::expand;
use crate::caveat::Relation;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs};
use crate::hash::HashMap;
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::SolveOptions;
use crate::solve::exact::{common_multiple, linear_in};
use crate::solve::place::Place;

/// A period, if the unknown stands only in waves and remainders of what is linear in it, whose periods have a common multiple.
pub(super) fn period(context: &Context, statement: &Expr, name: &str) -> Result<Option<Expr>> {
    let mut periods = Vec::new();
    let mut repeating = HashMap::default();
    for call in statement.tokens().filter(|view| view.function().is_some() && view.holds(name)) {
        let (argument, length) = match call.function() {
            Some(function) if function.is_circular() => (call.last(), 2 * Expr::constant(Constant::Pi)),
            Some(Func::Mod) if !call.last().holds(name) => (call.sides().0, call.last().copied()),
            Some(Func::Floor | Func::Ceil) => (call.last(), 1.into()),
            _ => continue,
        };
        if let Some([_, rate]) = linear_in(context, &argument.copied(), name)?.filter(|parts| !parts[1].is_int(0)) {
            // A floor is its argument plus something that repeats.
            let trend = if length.is_int(1) && call.token().arity() == 1 { argument.copied() } else { Expr::default() };
            repeating.insert(call.index(), trend + Expr::symbol(&format!("{name}#{}", periods.len())));
            periods.push(length / rate);
        }
    }
    let mut rest = statement.replace(|view| repeating.get(&view.index()).cloned());
    if rest.view().token().is_comparison()
        && !decide::guards(context, &rest, true)?.iter().any(|guard| guard.part().holds(name))
    {
        rest = context.normal(&(rest.view().sides().0.copied() - rest.view().last().copied()))?;
    }
    let Some(first) = periods.first().filter(|_| !rest.holds(name)) else { return Ok(None) };
    let mut turns = Number::ONE;
    for period in &periods {
        let Some(ratio) = decide::rational(context, &(period / first))? else { return Ok(None) };
        turns = common_multiple(&turns, &ratio.abs(), &context.budget)?;
    }
    let sign = match decide::signs(context, first)? {
        Signs::POSITIVE => 1,
        Signs::NEGATIVE => -1,
        _ => return Ok(None),
    };
    let period = context.normal(&(sign * Expr::number(&turns) * first))?;
    let half = context.normal(&(&period / 2))?;
    Ok(Some(if repeats_after(context, statement, name, &half)? { half } else { period }))
}

/// Whether that shows in the form. The form could hide a divisor or a radicand, so those are compared too.
fn repeats_after(context: &Context, statement: &Expr, name: &str, step: &Expr) -> Result<bool> {
    let moved = Expr::symbol(name) + step;
    let form = |expr: &Expr| context.normal(&expand(context, expr)?);
    let guards = decide::guards(context, statement, true)?;
    let parts = guards.iter().map(|guard| (guard.subject(), guard.relation == Relation::NotZero));
    for (part, may_flip) in parts.chain([(statement.clone(), false)]) {
        let here = form(&part)?;
        let there = part.with_values(&[(name, &moved)]);
        if here != form(&there)? && !(may_flip && here == form(&-there)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Over the period from zero. If an interval runs across its ends, over one that ends where the statement fails.
pub(super) fn sweep<'a>(
    context: &'a Context,
    statement: &Expr,
    name: &'a str,
    options: &'a SolveOptions,
    period: &Expr,
) -> Result<Sweep<'a>> {
    let from = |start: &Expr| {
        let (low, high) = (Place::exact(context, start)?, Place::exact(context, &(start + period))?);
        Sweep::run(
            context,
            statement,
            name,
            options,
            vec![Cell::Point(low.clone()), Cell::Open([Some(low), Some(high)])],
        )
    };
    let first = from(&Expr::default())?;
    let runs_across = first.decided[0].1 && first.decided[first.decided.len() - 1].1;
    let gaps = || first.decided.iter().rev().filter(|cell| !cell.1);
    let exact_point = || gaps().find(|gap| matches!(&gap.0, Cell::Point(place) if place.isolated.is_none()));
    match gaps().find(|gap| matches!(gap.0, Cell::Open(_))).or_else(exact_point) {
        Some((gap, _)) if runs_across => from(&(gap.sample(context)? - period)),
        _ => Ok(first),
    }
}
