//! Statements that repeat, which are swept over one period.

use super::cell::Cell;
use super::sweep::Sweep;
use crate::algebra::decide;
use crate::algebra::forms::expand;
use crate::caveat::Relation;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::SolveOptions;
use crate::solve::exact::{common_multiple, linear_in};
use crate::solve::place::Place;

/// A period, if the unknown stands only in angles that are linear in it, at rates with a common measure.
pub(super) fn period(context: &Context, statement: &Expr, name: &str) -> Result<Option<Expr>> {
    let is_wave = |view: &View<'_>| view.function().is_some_and(Func::is_circular) && view.holds(name);
    let mut rates = Vec::new();
    let mut heads = Vec::new();
    for wave in statement.tokens().filter(is_wave) {
        if let Some([_, rate]) = linear_in(context, &wave.last().copied(), name)?.filter(|parts| !parts[1].is_int(0)) {
            rates.push(rate);
            heads.push(wave.index());
        }
    }
    let rest = statement.replace(|view| heads.contains(&view.index()).then(Expr::default));
    let Some(first) = rates.first().filter(|_| !rest.holds(name)) else { return Ok(None) };
    let mut turns = Number::ONE;
    for rate in &rates {
        let Some(ratio) = decide::rational(context, &(first / rate))? else { return Ok(None) };
        turns = common_multiple(&turns, &ratio.abs(), &context.budget)?;
    }
    let sign = match decide::signs(context, first)? {
        Signs::POSITIVE => 1,
        Signs::NEGATIVE => -1,
        _ => return Ok(None),
    };
    let period = context.normal(&(2 * sign * Expr::number(&turns) * Expr::constant(Constant::Pi) / first))?;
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
