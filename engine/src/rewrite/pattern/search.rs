//! The ways in which a pattern fits a part, by a search with backtracking.
//!
//! Terms and factors match in any order. Of the wildcards that stand alone in a sum or a product, each takes one operand
//! and the last takes all that are left. Without one, only the outermost sum or product may have operands left over.

use std::rc::Rc;

use super::shape::Shape;
use crate::cost;
use crate::error::Result;
use crate::number::Number;
use crate::rewrite::builder::Builder;
use crate::rewrite::parts::Id;

/// One way so far.
#[derive(Clone)]
pub(super) struct Fit {
    /// For each wildcard.
    pub values: Vec<Option<Id>>,
    /// The part is this operation on what matched and on one more operand.
    pub around: Option<(Shape, Id)>,
    goals: Vec<Goal>,
}

#[derive(Clone)]
enum Goal {
    Same { pattern: Id, subject: Id, is_outermost: bool },
    Assign(Assignment),
}

/// The operands of a sum or a product of the pattern, each of which needs its own of the subject's.
#[derive(Clone)]
struct Assignment {
    shape: Shape,
    wanted: Vec<Id>,
    offered: Rc<[Id]>,
    taken: Vec<usize>,
    /// The offers before this one have been tried for the next that is wanted.
    next: usize,
    is_outermost: bool,
}

pub(super) struct Search<'a> {
    wildcards: &'a [Id],
    /// The ways that are still to be tried, the next one last.
    pending: Vec<Fit>,
}

fn inner(pattern: Id, subject: Id) -> Goal {
    Goal::Same { pattern, subject, is_outermost: false }
}

impl<'a> Search<'a> {
    pub fn new(pattern: Id, wildcards: &'a [Id], subject: Id) -> Self {
        let goals = vec![Goal::Same { pattern, subject, is_outermost: true }];
        Self { wildcards, pending: vec![Fit { values: vec![None; wildcards.len()], around: None, goals }] }
    }

    pub fn next(&mut self, builder: &mut Builder) -> Result<Option<Fit>> {
        while let Some(mut fit) = self.pending.pop() {
            let Some(goal) = fit.goals.pop() else { return Ok(Some(fit)) };
            builder.budget.spend(cost::ALLOCATION + fit.goals.len() as u64)?;
            let holds = match goal {
                Goal::Same { pattern, subject, is_outermost } => {
                    self.compare(builder, &mut fit, pattern, subject, is_outermost)?
                }
                Goal::Assign(assignment) => self.assign(builder, &mut fit, assignment)?,
            };
            self.pending.extend(holds.then_some(fit));
        }
        Ok(None)
    }

    fn wildcard(&self, id: Id) -> Option<usize> {
        self.wildcards.iter().position(|&wildcard| wildcard == id)
    }

    fn compare(
        &self,
        builder: &mut Builder,
        fit: &mut Fit,
        pattern: Id,
        subject: Id,
        is_outermost: bool,
    ) -> Result<bool> {
        if let Some(wildcard) = self.wildcard(pattern) {
            return Ok(*fit.values[wildcard].get_or_insert(subject) == subject);
        }
        let shape = Shape::of(&builder.parts, pattern);
        let is_chain = matches!(shape, Shape::Sum | Shape::Product);
        if pattern == subject || shape == Shape::Leaf || !(is_chain || shape == Shape::of(&builder.parts, subject)) {
            return Ok(pattern == subject);
        }
        let wanted = shape.operands(&mut builder.parts, pattern);
        let mut offered = shape.operands(&mut builder.parts, subject);
        builder.charge(wanted.len() + offered.len())?;
        match shape {
            Shape::Product => split_coefficient(builder, wanted[0], &mut offered)?,
            Shape::Power => self.split_exponent(builder, fit, &wanted, &mut offered, is_outermost)?,
            _ => {}
        }
        if is_chain {
            let offered = offered.into();
            fit.goals.push(Goal::Assign(Assignment {
                shape,
                wanted,
                offered,
                taken: Vec::new(),
                next: 0,
                is_outermost,
            }));
            return Ok(true);
        }
        fit.goals.extend(wanted.iter().zip(&offered).rev().map(|(&pattern, &subject)| inner(pattern, subject)));
        Ok(wanted.len() == offered.len())
    }

    /// `x^6` is `(x^3)^2` to the pattern `a^2`, and `(x^2)^3` to an outermost `x^2`. Only whole powers are taken of
    /// powers, which holds on any branch.
    fn split_exponent(
        &self,
        builder: &mut Builder,
        fit: &mut Fit,
        wanted: &[Id],
        offered: &mut [Id],
        is_outermost: bool,
    ) -> Result<()> {
        let Some((unit, times)) = quotient(builder, offered[1], wanted[1])? else { return Ok(()) };
        if !times.is_integer() || times.is_one() {
            return Ok(());
        }
        let count = builder.parts.multiple(&times, Id::ONE);
        let is_wildcard = self.wildcard(wanted[0]).is_some();
        if is_wildcard && unit.is_integer() && times.is_positive() {
            offered[0] = Shape::Power.build(builder, &[offered[0], count])?;
            offered[1] = wanted[1];
        } else if !is_wildcard && is_outermost && (unit.is_positive() || times.is_positive()) {
            fit.around = Some((Shape::Power, count));
            offered[1] = wanted[1];
        }
        Ok(())
    }

    fn assign(&mut self, builder: &mut Builder, fit: &mut Fit, mut work: Assignment) -> Result<bool> {
        // What constrains the most goes first: structure, then a wildcard that has a value, then one that has none.
        let value_of = |id| self.wildcard(id).map(|wildcard| fit.values[wildcard]);
        let freedom = |&at: &usize| value_of(work.wanted[at]).map(|value| value.is_none());
        let Some(first) = (0..work.wanted.len()).min_by_key(freedom) else {
            let rest = work.rest(builder)?;
            fit.around = fit.around.or(rest.map(|rest| (work.shape, rest)));
            return Ok(rest.is_none() || work.is_outermost);
        };
        let pattern = work.wanted[first];
        match value_of(pattern) {
            Some(Some(value)) => {
                work.wanted.splice(first..=first, work.shape.operands(&mut builder.parts, value));
                fit.goals.push(Goal::Assign(work));
            }
            Some(None) if work.wanted.len() == 1 => {
                let Some(rest) = work.rest(builder)? else { return Ok(false) };
                fit.goals.push(inner(pattern, rest));
            }
            _ => {
                let Some(offer) = (work.next..work.offered.len()).find(|at| !work.taken.contains(at)) else {
                    return Ok(false);
                };
                let mut otherwise = fit.clone();
                otherwise.goals.push(Goal::Assign(Assignment { next: offer + 1, ..work.clone() }));
                self.pending.push(otherwise);
                builder.charge(work.wanted.len() + work.taken.len())?;

                let goal = inner(pattern, work.offered[offer]);
                work.wanted.remove(first);
                work.taken.push(offer);
                fit.goals.extend([Goal::Assign(Assignment { next: 0, ..work }), goal]);
            }
        }
        Ok(true)
    }
}

impl Assignment {
    /// The sum or the product of the offers that are not taken, if there are any.
    fn rest(&self, builder: &mut Builder) -> Result<Option<Id>> {
        let left = (0..self.offered.len()).filter(|at| !self.taken.contains(at));
        let left: Vec<_> = left.map(|at| self.offered[at]).collect();
        (!left.is_empty()).then(|| self.shape.build(builder, &left)).transpose()
    }
}

/// If both are numbers, the divisor and the quotient.
fn quotient(builder: &Builder, dividend: Id, divisor: Id) -> Result<Option<(Number, Number)>> {
    let Some((dividend, divisor)) = builder.parts.number(dividend).zip(builder.parts.number(divisor)) else {
        return Ok(None);
    };
    let quotient = dividend.div(&divisor, &builder.budget)?;
    Ok(Some((divisor, quotient)))
}

/// `6*x` is `2*3*x` to the pattern `2*a`, and `-x/2` is `-1*(1/2)*x` to `-a`.
fn split_coefficient(builder: &mut Builder, wanted: Id, offered: &mut Vec<Id>) -> Result<()> {
    if let Some(&first) = offered.first()
        && let Some((unit, times)) = quotient(builder, first, wanted)?
        && times.is_positive()
        && !times.is_one()
        && (times.is_integer() || unit.is_unit())
    {
        offered.splice(..1, [wanted, builder.parts.multiple(&times, Id::ONE)]);
    }
    Ok(())
}
