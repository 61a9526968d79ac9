//! The size and the sign of a function for large values of its variable, by Gruntz's algorithm.
//!
//! The function is expanded in its most rapidly varying exponential `t`. All else varies more slowly than any power of `t`,
//! so the first term that is not zero has the sign of the whole, and its size too unless its exponent is 0. The lead of
//! its coefficient is the same problem for a slower function, so the descent ends at a constant.
//!
//! The fastest exponential is found by expanding, first in `t = 1/x`. An exponential that is out of scale has an exponent
//! that was within it, and so is the next `t`. In `1/x`, the variable of the coefficients stands for `log(x)`.

use super::arithmetic::{Algebra, Leads, Notes, Precision};
use super::terms::{Lead, Outcome, Series, Stop};
use crate::algebra::{Field, Identities, Scalar, decide};
use crate::cost;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Signs};
use crate::rewrite::Context;

/// The most terms that are worked out to get past cancellation.
const MOST_TERMS: usize = 256;

/// With so many terms cancelled, the function is tested for being zero.
const SUSPECT: usize = 8;

pub(super) struct Gruntz<'a> {
    /// In which the variable is positive.
    pub context: Context,
    pub name: &'a str,
    leads: Leads,
}

/// A function whose lead is wanted, and how far the work on it has come.
struct Task {
    normal: Expr,
    /// `log(t)`, unless `t` is `1/x`.
    logarithm: Option<Expr>,
    terms: usize,
}

impl Task {
    fn new(normal: Expr) -> Self {
        Self { normal, logarithm: None, terms: 2 }
    }
}

impl<'a> Gruntz<'a> {
    pub fn new(outer: &Context, name: &'a str) -> Self {
        let context = outer.with_assumptions(outer.assumptions.with_new_variable(name, Signs::POSITIVE));
        Self { context, name, leads: Leads::default() }
    }

    /// Of a tame function.
    pub fn lead(&mut self, function: &Expr) -> Result<Lead> {
        let normal = self.context.normal(function)?;
        let mut tasks = vec![Task::new(normal.clone())];
        while !self.leads.contains_key(&normal) {
            self.context.budget.spend(cost::EQUATION)?;
            let top = tasks.len() - 1;
            let outcome = self.attempt(&tasks[top]);
            let is_circular =
                matches!(&outcome, Err(Stop::Needs(other)) if tasks.iter().any(|task| task.normal == **other));
            let task = &mut tasks[top];
            let answer = match outcome {
                Ok(lead) => Ok(lead),
                Err(Stop::Needs(_)) if is_circular => Err(cancels()),
                Err(Stop::Needs(other)) => {
                    tasks.push(Task::new(*other));
                    continue;
                }
                Err(Stop::Faster(logarithm)) => {
                    task.logarithm = Some(*logarithm);
                    continue;
                }
                Err(Stop::Imprecise) if task.terms == SUSPECT && self.is_zero(&task.normal)? => Ok(Lead::zero()),
                Err(Stop::Imprecise) if task.terms < MOST_TERMS => {
                    task.terms *= 2;
                    continue;
                }
                Err(Stop::Imprecise) => Err(cancels()),
                Err(Stop::NoSeries(why)) => Err(Error::unsupported(why)),
                Err(Stop::Fault(error)) if error.is_limit() || error.kind() == ErrorKind::Interrupted => {
                    return Err(error);
                }
                Err(Stop::Fault(error)) => Err(error),
            };
            self.leads.extend(tasks.pop().map(|task| (task.normal, answer)));
        }
        self.leads[&normal].clone()
    }

    /// Runs some work on series again and again, until it has all the leads that it needs.
    pub fn supply<T>(&mut self, work: impl Fn(&Context, &Leads) -> Outcome<T>) -> Outcome<T> {
        loop {
            match work(&self.context, &self.leads) {
                // A refusal is kept among the leads, for the work to meet.
                Err(Stop::Needs(normal)) => drop(decide::evidence(self.lead(&normal))?),
                outcome => return outcome,
            }
        }
    }

    /// A series shows only what holds from some value on, so an identity need hold only for large values too.
    fn is_zero(&self, normal: &Expr) -> Result<bool> {
        let far = self.context.substitute(normal, &[(self.name, &(Expr::symbol(self.name) + 1000))])?;
        let is_proved = |form| Ok::<_, Error>(decide::zero(&self.context, form)? == decide::Zero::Yes);
        Ok(is_proved(normal)? || is_proved(&far)?)
    }

    fn attempt(&self, task: &Task) -> Outcome<Lead> {
        let identities = Identities { whole_exponents: true, free_roots: true, ..Identities::default() };
        let field = Field::formal(&self.context, identities);
        let large = Scalar::atom(field.variable(self.name)?);
        let (variable, logarithm) = match &task.logarithm {
            Some(logarithm) => (Series::constant(large), field.read(logarithm)?),
            None => (Series::monomial(Scalar::ONE, (-1i64).into()), -&large),
        };
        let algebra = Algebra {
            field: &field,
            name: self.name,
            logarithm,
            precision: Precision::Terms(task.terms),
            leads: &self.leads,
            notes: Notes::default(),
        };
        let evaluated = algebra.evaluate(&task.normal, &variable);
        if matches!(evaluated, Err(Stop::Faster(_))) {
            // The new scale is one only if its exponent does not vanish.
            self.context.rely_on(algebra.notes.conditions.take());
        }
        let (series, is_real) = evaluated?;
        let series = algebra.settled(&series, None)?;
        let lead = match series.terms.first() {
            None if series.is_zero() => Lead::zero(),
            None => return Err(Stop::Imprecise),
            Some((exponent, coefficient)) => {
                let slower = algebra.lead_of(coefficient)?;
                Lead { size: algebra.compare(&Scalar::ZERO, exponent)?.then(slower.size), is_real, ..slower }
            }
        };
        self.context.rely_on(algebra.notes.conditions.take());
        Ok(lead)
    }
}

fn cancels() -> Error {
    Error::unsupported("the terms cancel as far as they were expanded")
}
