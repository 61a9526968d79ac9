//! Values in balls: of a constant, or of anything else at a few fixed points.

use std::hash::BuildHasher;

use super::interval::Interval;
use super::{NEGLIGIBLE, bounds};
use crate::cost;
use crate::error::{ErrorKind, Result};
use crate::expr::{Constant, Draft, Expr, Func, Signs, Token, View};
use crate::hash::{FixedState, HashMap, HashSet};
use crate::number::Number;
use crate::numeric::{Arithmetic, Complex, refine};
use crate::rewrite::Context;

/// For each point, the scale of its coordinates, and whether their signs alternate.
const SCALES: [(i64, bool); 6] =
    [(1, false), (-3, false), (7, true), (-2, true), (1_000_000_000, false), (-1_000_000_000, false)];

pub(super) const POINTS: usize = SCALES.len();

/// The denominator of the coordinates: a prime that is too long for [`simple_fraction`](super::simple_fraction).
const DENOMINATOR: i64 = 1_099_511_627_791;

const MOST_COUNTED: i64 = 24;

const FIRST_BITS: usize = 96;

/// A failure to evaluate tells nothing, and is no fault. Only a limit or an interrupt is passed on.
pub(crate) fn evidence<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if !error.is_limit() && error.kind() != ErrorKind::Interrupted => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// A number between 1/2 and 1 that depends on the name alone.
fn scatter(name: &str, salt: usize) -> Number {
    let hash = FixedState::default().hash_one((name, salt as u64));
    Number::ratio(DENOMINATOR - 1 - (hash % (DENOMINATOR as u64 / 2)) as i64, DENOMINATOR)
}

/// A coordinate within the bounds that are assumed of the variable. One that need not be real is not.
fn coordinate(context: &Context, variable: View<'_>, point: usize) -> Result<Expr> {
    let name = variable.spelling();
    let budget = &context.budget;
    let (scale, alternates) = SCALES[point];
    let fraction = scatter(&name, point);
    let is_odd = name.bytes().last().is_some_and(|letter| letter % 2 == 1);
    let free = fraction.mul(&if alternates && is_odd { -scale } else { scale }.into(), budget)?;
    let bounds = bounds::of(context, &variable.copied())?;
    if bounds.signs.may_be(Signs::NOT_REAL) {
        return Ok(Expr::number(&free) + Expr::number(&scatter(&name, POINTS)) * Expr::constant(Constant::I));
    }
    let Interval { low, high } = bounds.range;
    Ok(Expr::number(&match (low.finite(), high.finite()) {
        (None, None) => free,
        (Some(low), None) => low.add(&free.abs(), budget)?,
        (None, Some(high)) => high.sub(&free.abs(), budget)?,
        (Some(low), Some(high)) => {
            let [from, to] = if free.is_negative() { [high, low] } else { [low, high] };
            from.add(&to.sub(from, budget)?.mul(&fraction, budget)?, budget)?
        }
    }))
}

/// The variables in the limits of sums and products, which have a value at whole numbers only.
fn counters(expr: &Expr) -> HashSet<&str> {
    let mut names = HashSet::default();
    // The starts of the limits that are open in this backward scan.
    let mut starts = Vec::new();
    for view in expr.tokens().rev() {
        while starts.pop_if(|start| *start > view.index()).is_some() {}
        match view.token() {
            Token::Call(Func::Sum | Func::Product, _) => starts.push(view.sides().0.left_bound()),
            _ if !starts.is_empty() => names.extend(view.symbol()),
            _ => {}
        }
    }
    names
}

/// The constant that an expression is at a point, where `counters` are small whole numbers. A declared function stands
/// for one particular function.
fn at_point(context: &Context, expr: &Expr, point: usize, counters: &HashSet<&str>) -> Result<Expr> {
    let loose: HashSet<usize> =
        if expr.view().is_loose() { expr.view().loose_variables().collect() } else { Default::default() };
    let mut coordinates = HashMap::<Token, Expr>::default();
    let mut draft = Draft::default();
    context.budget.spend(cost::TERM * expr.len() as u64)?;
    for view in expr.tokens() {
        match view.token() {
            _ if view.symbol().is_some_and(|name| counters.contains(name)) => {
                draft.number(&scatter(&view.spelling(), point).mul(&MOST_COUNTED.into(), &context.budget)?.floor());
            }
            token if matches!(token, Token::Symbol(_)) || loose.contains(&view.index()) => {
                if !coordinates.contains_key(&token) {
                    coordinates.insert(token, coordinate(context, view, point)?);
                }
                draft.append(coordinates[&token].view());
            }
            // `atan(c + a*(u + b*(v + ...)))`, folded from the last argument.
            Token::Apply(count, _) => {
                for position in 0..usize::from(count) {
                    draft.number(&scatter(&view.spelling(), position));
                    draft.push(Token::Mul);
                    if position + 1 == usize::from(count) {
                        draft.number(&scatter(&view.spelling(), position + 1));
                    }
                    draft.push(Token::Add);
                }
                draft.push(Token::Call(Func::Atan, 1));
            }
            token => draft.import(token, expr.tables()),
        }
    }
    Ok(draft.seal())
}

/// Whether a point may obey the assumptions that bear on an expression. Its coordinates obey only the bounds on each.
fn is_admitted(context: &Context, expr: &Expr, point: usize, counters: &HashSet<&str>) -> Result<bool> {
    for known in &context.assumptions.conditions {
        if known.expr().variables().iter().any(|name| expr.holds(name)) {
            let there = at_point(context, known.expr(), point, counters)?;
            if !signs_of_constant(context, there.view(), super::GLANCE)?.may_be(known.relation().signs()) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The value at the first point, at one precision. Each variable has the same coordinate in every expression.
pub(crate) fn first_sample(context: &Context, expr: &Expr, bits: usize) -> Result<Option<Complex>> {
    let no_counters = HashSet::default();
    if !is_admitted(context, expr, 0, &no_counters)? {
        return Ok(None);
    }
    let found = context.attempt(super::SEARCH, |context| {
        let constant = at_point(context, expr, 0, &no_counters)?;
        evidence(Arithmetic::new(bits, &context.budget, context.memo()).enclose(constant.view()))
    });
    found.map(Option::flatten)
}

/// A constant at rising precision, until `is_enough` holds or about `effort` is spent.
fn enclose(context: &Context, view: View<'_>, effort: u64, is_enough: fn(&Complex) -> bool) -> Result<Option<Complex>> {
    let found = context.attempt(4 * super::SEARCH + 20_000 * view.span().len() as u64, |context| {
        evidence(refine(
            |work| work.enclose(view),
            &context.budget,
            context.memo(),
            FIRST_BITS,
            effort,
            |value, _| Ok(is_enough(value)),
        ))
    })?;
    Ok(found.flatten().map(|refined| refined.0))
}

/// The value at a point, refined until it is told from zero or shown to be zero.
pub(super) fn enclose_at(context: &Context, expr: &Expr, point: usize, effort: u64) -> Result<Option<Complex>> {
    let counters = counters(expr);
    if !is_admitted(context, expr, point, &counters)? {
        return Ok(None);
    }
    let constant = at_point(context, expr, point, &counters)?;
    enclose(context, constant.view(), effort, |value| value.is_exact_zero() || !value.holds_zero())
}

/// A whole value at the first point, refined until it is exact.
pub(super) fn enclose_whole(context: &Context, expr: &Expr, effort: u64) -> Result<Option<Complex>> {
    enclose(context, at_point(context, expr, 0, &counters(expr))?.view(), effort, Complex::is_exact)
}

/// A first look at the value, at the first point that the assumptions admit.
pub(super) fn glance(context: &Context, expr: &Expr) -> Result<Option<Complex>> {
    for point in 0..POINTS {
        if is_admitted(context, expr, point, &counters(expr))? {
            return enclose_at(context, expr, point, super::GLANCE);
        }
    }
    Ok(None)
}

/// How many roots of the polynomial of a `rootof` are real, if its coefficients are rational.
pub(crate) fn count_real_roots(context: &Context, root: &Expr) -> Result<Option<usize>> {
    let count = Arithmetic::new(FIRST_BITS, &context.budget, context.memo()).count_real_roots(root.view());
    Ok(evidence(count)?.flatten())
}

/// A constant, refined until its kind is known.
pub(super) fn enclose_constant(context: &Context, view: View<'_>, effort: u64) -> Result<Option<Complex>> {
    enclose(context, view, effort, |value| signs_of_ball(value).is_settled())
}

pub(super) fn signs_of_constant(context: &Context, view: View<'_>, effort: u64) -> Result<Signs> {
    Ok(enclose_constant(context, view, effort)?.map_or(Signs::ANY, |value| signs_of_ball(&value)))
}

pub(super) fn signs_of_ball(value: &Complex) -> Signs {
    let if_real = match &value.re {
        _ if !value.is_finite() => return Signs::ANY,
        _ if !value.im.holds_zero() => Signs::NONE,
        re if re.is_exact_zero() => Signs::ZERO,
        re if re.is_positive() => Signs::POSITIVE,
        re if re.is_negative() => Signs::NEGATIVE,
        _ => Signs::REAL,
    };
    if value.is_real() { if_real } else { if_real | Signs::NOT_REAL }
}

/// The decimal places to which a value below `2^magnitude` is zero, if they are enough to suggest that it is.
pub(super) fn zero_digits(magnitude: i64) -> Option<u64> {
    const MOST_DIGITS: f64 = 1e6;
    (magnitude < NEGLIGIBLE)
        .then(|| (magnitude.unsigned_abs() as f64 * std::f64::consts::LOG10_2).min(MOST_DIGITS) as u64)
}
