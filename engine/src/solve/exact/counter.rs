//! The *counter*: a variable that stands for any integer in a family of roots.

use super::family::common_multiple;
use crate::algebra::simplify::simplify;
use crate::algebra::{Field, Identities, Ring, decide};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Signs, View};
use crate::hash::HashMap;
use crate::number::Number;
use crate::rewrite::Context;

/// The members of a family are checked in at most this many classes.
const MOST_CLASSES: i64 = 5000;

/// The first name for it that is not taken.
pub(in crate::solve) fn counter_beside(context: &Context, expr: &Expr, unknown: &str) -> String {
    let is_free = |name: &String| {
        name != unknown
            && !expr.holds(name)
            && !context.assumptions.conditions.iter().any(|known| known.expr().holds(name))
    };
    ["k", "n", "m", "j"]
        .map(String::from)
        .into_iter()
        .chain((1..).map(|at| format!("k{at}")))
        .find(is_free)
        .unwrap_or_default()
}

/// `[a, b]`, if an expression is `a + b*name`.
pub(in crate::solve) fn linear_in(context: &Context, expr: &Expr, name: &str) -> Result<Option<[Expr; 2]>> {
    let field = Field::formal(context, Identities { opaque_reciprocals: true, ..Identities::default() });
    let ring = Ring::new(&field, name)?;
    let value = field.read(expr)?;
    if !field.is_rational_in(&value, name)
        || value.denominator().has(ring.variable)
        || value.numerator().degree(ring.variable) > 1
    {
        return Ok(None);
    }
    let coefficients = ring.split(&value)?;
    let [offset, rate] =
        [0, 1].map(|at| context.normal(&field.write(&coefficients.get(at).cloned().unwrap_or_default())?));
    Ok(Some([offset?, rate?]))
}

/// What some conditions come to, where the counter is whole.
#[derive(Default)]
pub(super) struct Counts {
    pub least: Option<Number>,
    pub most: Option<Number>,
    pub excluded: Vec<Number>,
    /// Those that are not linear in the counter alone.
    pub others: Vec<Condition>,
}

impl Counts {
    /// It is `None` if no count meets them.
    pub fn of(context: &Context, conditions: &[Condition], counter: &str) -> Result<Option<Self>> {
        let budget = &context.budget;
        let mut counts = Self::default();
        for condition in conditions {
            let Some((relation, floor, is_whole)) = threshold(context, condition, counter)? else {
                counts.others.push(condition.clone());
                continue;
            };
            let allows = |side| relation.signs().may_be(side);
            let allows_floor = allows(if is_whole { Signs::ZERO } else { Signs::NEGATIVE });
            if !allows(Signs::NEGATIVE) {
                counts.least = counts.least.max(Some(floor.add(&i64::from(!allows_floor).into(), budget)?));
            }
            if !allows(Signs::POSITIVE) {
                let most = floor.sub(&i64::from(is_whole && !allows_floor).into(), budget)?;
                counts.most = Some(counts.most.map_or(most.clone(), |known| known.min(most)));
            }
            counts.excluded.extend((relation == Relation::NotZero && is_whole).then_some(floor));
        }
        while let Some(least) = counts.least.as_ref().filter(|least| counts.excluded.contains(least)) {
            counts.least = Some(least.add(&Number::ONE, budget)?);
        }
        while let Some(most) = counts.most.as_ref().filter(|most| counts.excluded.contains(most)) {
            counts.most = Some(most.sub(&Number::ONE, budget)?);
        }
        let is_within = |count: &Number| {
            counts.least.as_ref().is_none_or(|least| least <= count)
                && counts.most.as_ref().is_none_or(|most| count <= most)
        };
        let is_empty = counts.least.as_ref().is_some_and(|least| !is_within(least));
        counts.excluded = counts.excluded.iter().filter(|count| is_within(count)).cloned().collect();
        Ok((!is_empty).then_some(counts))
    }

    pub fn to_conditions(&self, context: &Context, counter: &str) -> Result<Vec<Condition>> {
        let bounds = [
            (self.least.as_slice(), Relation::NotNegative),
            (self.most.as_slice(), Relation::NotPositive),
            (&self.excluded, Relation::NotZero),
        ];
        let mut conditions = Vec::new();
        for (count, relation) in
            bounds.into_iter().flat_map(|(counts, relation)| counts.iter().map(move |count| (count, relation)))
        {
            let condition = Condition::new(context.normal(&(Expr::symbol(counter) - Expr::number(count)))?, relation);
            conditions.extend((!conditions.contains(&condition)).then_some(condition));
        }
        Ok([conditions, self.others.clone()].concat())
    }
}

/// How the counter must stand to a constant, the floor of that, and whether it is whole.
fn threshold(context: &Context, condition: &Condition, counter: &str) -> Result<Option<(Relation, Number, bool)>> {
    let is_about_counter = condition.expr().variables() == [counter] && condition.relation() != Relation::Real;
    let Some([offset, rate]) = (if is_about_counter { linear_in(context, condition.expr(), counter)? } else { None })
    else {
        return Ok(None);
    };
    let relation = match decide::signs(context, &rate)? {
        Signs::POSITIVE => condition.relation(),
        Signs::NEGATIVE => condition.relation().mirrored(),
        _ => return Ok(None),
    };
    let constant = -offset / rate;
    let Some(floor) = decide::floor(context, &constant)? else { return Ok(None) };
    let is_whole = decide::is_zero(context, &(constant - Expr::number(&floor)))?;
    Ok(Some((relation, floor, is_whole)))
}

/// For each remainder of the counter by some modulus, the expressions with the counter gone from their angles. The modulus
/// is the least that makes whole turns of what is dropped.
pub(super) fn by_remainders(context: &Context, exprs: &[Expr], counter: &str) -> Result<Vec<Vec<Expr>>> {
    let is_wave = |view: View<'_>| view.function().is_some_and(Func::is_circular) && view.holds(counter);
    let mut modulus = Number::ONE;
    let mut angles = HashMap::default();
    for wave in exprs.iter().flat_map(Expr::tokens).filter(|&view| is_wave(view)) {
        let angle = wave.last().copied();
        let parts = match linear_in(context, &angle, counter)? {
            None => linear_in(context, &simplify(context, &angle)?, counter)?,
            parts => parts,
        };
        if let Some([offset, rate]) = parts
            && let Some(turns) = decide::rational(context, &(&rate / (2 * Expr::constant(Constant::Pi))))?
        {
            modulus = common_multiple(&modulus, &turns.split().1, &context.budget)?;
            angles.insert(angle, [offset, rate]);
        }
    }
    let too_many = || Error::unsupported("the periods in the equation have too large a common multiple");
    let modulus = modulus.to_i64().filter(|&modulus| modulus <= MOST_CLASSES).ok_or_else(too_many)?;
    let at = |remainder: i64, expr: &Expr| {
        expr.replace(|view| {
            let [offset, rate] = angles.get(&is_wave(view).then(|| view.last().copied())?)?;
            Some((offset + remainder * rate).through(view.function()?))
        })
    };
    Ok((0..modulus).map(|remainder| exprs.iter().map(|expr| at(remainder, expr)).collect()).collect())
}
