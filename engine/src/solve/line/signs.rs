//! The sweep as a worked step: the points at which a statement can change, and a test in each gap.

use super::cell::Cell;
use crate::algebra::decide;
use crate::algebra::simplify::simplify;
use crate::caveat::Relation;
use crate::error::Result;
use crate::expr::{Expr, Func, Signs};
use crate::print::document::{Explanation, Sentence, sentence};
use crate::rewrite::Context;
use crate::solve::place::{Place, in_decimals};
use crate::solve::{Bound, Interval};

pub(super) fn explain(
    context: &Context,
    steps: &mut Explanation,
    statement: &Expr,
    decided: &[(Cell, bool)],
    name: &str,
) -> Result<()> {
    let unknown = Expr::symbol(name);
    let shown = |place: &Place| {
        let near = place.isolated.as_ref().and_then(|root| in_decimals(context, root.ends[0].to_f64()).ok()?);
        near.unwrap_or(place.value.clone())
    };
    let cuts = decided.iter().filter_map(|cell| if let Cell::Point(place) = &cell.0 { Some(place) } else { None });
    let rule = "It can change only where its sides are equal, where a part is undefined or has a corner, or at an end:";
    steps.advance(rule, cuts.map(|place| (unknown.clone(), shown(place))));
    for (cell, holds) in decided {
        let sample = cell.sample(context)?;
        let verdict = if *holds { "holds" } else { "fails" };
        let is_isolated = matches!(cell, Cell::Point(place) if place.isolated.is_some());
        let reading = match (is_isolated, reading(context, statement, name, &sample)?) {
            _ if !holds && !is_isolated && leaves_real_line(context, statement, name, &sample)? => {
                "a part is not real.".into()
            }
            (false, Some(Some(reading))) => sentence!["it reads ", reading, format!(", which {verdict}.")],
            (false, Some(None)) => "it has no value.".into(),
            _ => format!("it {verdict}.").into(),
        };
        steps.say(match cell {
            Cell::Point(place) => sentence!["At ", (unknown.clone(), shown(place)), " ", reading],
            Cell::Open(ends) => {
                let [low, high] = ends.each_ref().map(|end| end.as_ref().map(|place| (shown(place), false)));
                let range = between(&unknown, low, high).map_or("any value".into(), Sentence::from);
                sentence!["For ", range, ", try ", (unknown.clone(), sample), ": ", reading]
            }
        });
    }
    Ok(())
}

fn leaves_real_line(context: &Context, statement: &Expr, name: &str, sample: &Expr) -> Result<bool> {
    for guard in
        decide::guards(context, statement, true)?.iter().filter(|guard| guard.relation == Relation::NotNegative)
    {
        let signs = decide::evidence(decide::signs(context, &guard.subject().with_values(&[(name, sample)])))?;
        if signs == Some(Signs::NEGATIVE) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A lone comparison with the values of its sides, which is `None` within if one has none.
fn reading(context: &Context, statement: &Expr, name: &str, sample: &Expr) -> Result<Option<Option<Expr>>> {
    let whole = statement.view();
    let is_lone = statement.tokens().filter(|view| view.token().is_comparison()).count() == 1;
    let Some(sign) = whole.function().filter(|sign| sign.is_comparison() && is_lone) else { return Ok(None) };
    let (left, right) = match crate::solve::working::as_typed(statement).sides() {
        [left, right] => (left.clone(), right.clone()),
        _ => (whole.sides().0.copied(), whole.last().copied()),
    };
    let value = |side: Expr| decide::evidence(simplify(context, &side.with_values(&[(name, sample)])));
    Ok(Some(value(left)?.zip(value(right)?).map(|(left, right)| Expr::call(sign, &[&left, &right]))))
}

/// Each end comes with whether it is included.
fn between(unknown: &Expr, low: Option<(Expr, bool)>, high: Option<(Expr, bool)>) -> Option<Expr> {
    let below =
        |a: &Expr, b: &Expr, is_included| Expr::call(if is_included { Func::LessEq } else { Func::Less }, &[a, b]);
    match (low, high) {
        (Some(low), Some(high)) => {
            Some(Expr::call(Func::And, &[&below(&low.0, unknown, low.1), &below(unknown, &high.0, high.1)]))
        }
        (Some(low), None) => Some(Expr::call(if low.1 { Func::GreaterEq } else { Func::Greater }, &[unknown, &low.0])),
        (None, high) => high.map(|high| below(unknown, &high.0, high.1)),
    }
}

pub(super) fn conclude(steps: &mut Explanation, intervals: &[Interval], name: &str, counter: Option<&str>) {
    let unknown = Expr::symbol(name);
    let end = |bound: &Bound| (bound.at.value.clone(), bound.is_included);
    let stated = |interval: &Interval| match interval.as_point() {
        Some(root) => Some(Expr::call(Func::Equal, &[&unknown, &root.value])),
        None => between(&unknown, interval.low().map(end), interval.high().map(end)),
    };
    let sentence = match counter {
        _ if intervals.is_empty() => "So there is no solution.".into(),
        Some(counter) => sentence![
            "That repeats in every period. So, for any integer ",
            Expr::symbol(counter),
            ", it holds just where"
        ],
        None => "So it holds just where".into(),
    };
    steps.show(sentence, intervals.iter().filter_map(stated));
    if intervals.iter().flat_map(|interval| [interval.low(), interval.high()]).flatten().any(|end| !end.at.is_exact()) {
        steps.say("The values in decimals are rounded.");
    }
}
