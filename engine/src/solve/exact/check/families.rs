//! Checking and merging the candidates that hold the counter.

use super::{Accepted, Candidate, Checker, Route, Verdict, estimate, if_defined};
use crate::algebra::decide;
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Reason, Result};
use crate::expr::Expr;
use crate::hash::IndexMap;
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::exact::counter::{Counts, by_remainders, linear_in};
use crate::solve::exact::family::{Progression, merged};
use crate::solve::root::member;
use crate::solve::spelling::polished;

impl Checker<'_> {
    /// Finitely many members are checked one by one. Otherwise they are checked by their remainders, each class at once.
    pub(super) fn check_family(
        &mut self,
        outer: &Context,
        candidate: Candidate,
        mut conditions: Vec<Condition>,
    ) -> Result<Verdict> {
        let (value, count) = (&candidate.value, Expr::symbol(self.counter));
        conditions.extend(self.assumed_at(outer, value)?);
        let Some(conditions) = self.needed(outer, conditions)? else { return Ok(Verdict::Dropped) };
        if let Some(Counts { least: Some(least), most: Some(most), .. }) = Counts::of(outer, &conditions, self.counter)?
        {
            let length = most.sub(&least, &outer.budget)?;
            outer.budget.foresee(cost::BRANCH as f64 * length.to_f64())?;
            let counts = (0..=length.to_i64().unwrap_or(i64::MAX)).map(|at| Expr::number(&least) + at);
            return self.split(outer, &candidate, counts);
        }
        let context = &decide::assuming(outer, &conditions)?;
        let subjects = self.subjects_at(value);
        let mut outcomes = Vec::new();
        for class in by_remainders(context, &subjects, self.counter)? {
            outcomes.push(if_defined(self.conditions_at(context, &class, &candidate.route))?.flatten());
        }
        if outcomes.iter().any(|outcome| *outcome != outcomes[0]) {
            let modulus = outcomes.len() as i64;
            let passing = (0..modulus).zip(&outcomes).filter(|class| class.1.is_some());
            return self.split(outer, &candidate, passing.map(|class| modulus * &count + class.0));
        }
        let Some(more) = outcomes.swap_remove(0) else { return self.dropped(value) };
        if more.iter().any(|condition| condition.relation() == Relation::Zero && condition.expr().holds(self.counter)) {
            let message = format!("cannot tell which of the infinitely many `{}` are roots", value.view().excerpt());
            return Err(Error::unsupported(message).because(Reason::NeedsInterval));
        }
        let Some(conditions) = self.needed(outer, [conditions, more].concat())? else { return self.dropped(value) };
        let progression = linear_in(outer, value, self.counter)?.map(|[first, step]| Progression { first, step });
        Ok(Verdict::Root(Box::new(Accepted {
            value: if progression.is_some() { value.clone() } else { polished(context, value)? },
            estimate: None,
            conditions,
            source: None,
            progression,
        })))
    }

    /// The candidates with each of these in the place of the counter.
    fn split(&self, context: &Context, family: &Candidate, counts: impl Iterator<Item = Expr>) -> Result<Verdict> {
        let mut parts = Vec::new();
        for count in counts {
            let at = |expr: &Expr| context.substitute(expr, &[(self.counter, &count)]);
            let conditions =
                family.route.conditions.iter().map(|known| Ok(Condition::new(at(known.expr())?, known.relation())));
            let Some((value, conditions)) = if_defined(at(&family.value))?.zip(if_defined(conditions.collect())?)
            else {
                continue;
            };
            parts.push(Candidate { value, route: Route { conditions, ..family.route.clone() }, source: None });
        }
        Ok(Verdict::Split(parts))
    }

    /// Progressions that have the same conditions, and none on the counter, are merged. They take in the single roots.
    pub(super) fn with_families_merged(&mut self, context: &Context, roots: Vec<Accepted>) -> Result<Vec<Accepted>> {
        let counter = self.counter;
        if roots.iter().any(|root| root.value.holds(counter)) {
            self.solution.count_by(counter);
        }
        let mut groups = IndexMap::<Vec<Condition>, Vec<Progression>>::default();
        let mut rest = Vec::new();
        for mut root in roots {
            match root.progression.take() {
                Some(whole) if !root.conditions.iter().any(|known| known.expr().holds(counter)) => {
                    groups.entry(root.conditions).or_default().push(whole)
                }
                Some(part) => rest.push(self.counted_upward(context, part, &root.conditions)?),
                None => rest.push(root),
            }
        }
        for (conditions, progressions) in groups {
            for progression in merged(context, progressions)? {
                let is_covered = |root: &Accepted| {
                    conditions.iter().all(|condition| root.conditions.contains(condition)) && !root.value.holds(counter)
                };
                for at in (0..rest.len()).rev() {
                    if is_covered(&rest[at]) && progression.holds(context, &rest[at].value)? {
                        rest.remove(at);
                    }
                }
                rest.push(self.family(progression, conditions.clone())?);
            }
        }
        Ok(rest)
    }

    /// A progression that runs one way only is counted from 0 up.
    fn counted_upward(
        &self,
        context: &Context,
        Progression { first, step }: Progression,
        conditions: &[Condition],
    ) -> Result<Accepted> {
        let counts = Counts::of(context, conditions, self.counter)?.unwrap_or_default();
        let direction = if counts.most.is_some() { -1 } else { 1 };
        let start = Expr::number(&counts.most.or(counts.least).unwrap_or(Number::ZERO));
        let count = &start + direction * Expr::symbol(self.counter);
        let moved = conditions
            .iter()
            .map(|known| Condition::new(known.expr().with_values(&[(self.counter, &count)]), known.relation()));
        let progression = Progression {
            first: context.normal(&(first + start * &step))?,
            step: context.normal(&(direction * step))?,
        };
        self.family(progression, self.needed(context, moved.collect())?.unwrap_or_default())
    }

    fn family(&self, progression: Progression, conditions: Vec<Condition>) -> Result<Accepted> {
        let value = member(&progression.first, self.counter, &progression.step);
        Ok(Accepted {
            value,
            estimate: estimate(self.context, &progression.first)?,
            conditions,
            source: None,
            progression: Some(progression),
        })
    }
}
