//! From candidates to roots: each is checked against the equation as it was typed, and gets its conditions.

mod families;

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::counter::Counts;
use super::family::Progression;
use crate::algebra::decide::{self, Double, Guard, Rounded, Zero};
use crate::algebra::simplify::simplify;
use crate::caveat::{Condition, Relation, Warning, WarningKind};
use crate::cost;
use crate::error::{Error, ErrorKind, Reason, Result};
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::model::Source;
use crate::rewrite::Context;
use crate::solve::spelling::polished;
use crate::solve::working::candidates::Trial;
use crate::solve::working::{self, narrate};
use crate::solve::{Domain, Root, Solution};

/// How the equation in hand came from the original.
#[derive(Clone, Debug)]
pub(super) struct Route {
    /// A function was undone or a root was cleared, so the candidates must be checked.
    pub widened: bool,
    /// Each step can be taken back, so a candidate at which the original is defined is a root with no further proof.
    pub is_reversible: bool,
    /// Only real roots are wanted.
    pub real: bool,
    /// It went through an argument that need not be real, so a candidate that is not real means nothing.
    pub is_off_axis: bool,
    /// What must hold for it to have a root that is one of the original.
    pub conditions: Vec<Condition>,
    /// How often several atoms were made into fewer, which need not end by itself.
    pub turns: usize,
}

pub(super) struct Candidate {
    pub value: Expr,
    pub route: Route,
    /// Candidates that have one source are distinct.
    pub source: Option<usize>,
}

struct Accepted {
    value: Expr,
    estimate: Option<Rounded<f64>>,
    conditions: Vec<Condition>,
    source: Option<usize>,
    /// If it is a family that is one.
    progression: Option<Progression>,
}

enum Verdict {
    Dropped,
    Root(Box<Accepted>),
    /// A family that is checked in parts.
    Split(Vec<Candidate>),
}

pub(in crate::solve) fn no_real_root() -> Error {
    Error::unsupported("there is no real root, and the complex ones cannot all be listed; ask for the real roots")
        .because(Reason::NotReal)
}

/// What is undefined is no root, and no fault.
pub(super) fn if_defined<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The nearest doubles to a constant, if it has a value that can be approximated.
pub(crate) fn estimate(context: &Context, value: &Expr) -> Result<Option<Rounded<f64>>> {
    if !value.view().is_constant() {
        return Ok(None);
    }
    let rounded = decide::evidence(decide::round(context, Source::one(value), Double))?;
    let warnings = rounded.iter().flat_map(|rounded| &rounded.warnings);
    warnings
        .filter(|warning| warning.kind() != WarningKind::Underflow)
        .for_each(|warning| context.warn(warning.clone()));
    Ok(rounded)
}

pub(super) struct Checker<'a> {
    pub context: &'a Context,
    pub name: &'a str,
    pub counter: &'a str,
    pub original: &'a Expr,
    /// The guards of the original, and the assumptions, that hold the unknown.
    pub guards: &'a [Guard<'a>],
    pub assumed: &'a [Condition],
    /// Whether complex roots were left out.
    pub left_out: bool,
    pub solution: Solution,
}

impl Checker<'_> {
    pub fn finish(mut self, candidates: Vec<Candidate>, domain: Domain) -> Result<Solution> {
        // What the whole solution assumes need not be asked of each root again.
        let is_telling = |known: &&Condition| known.relation() != Relation::NotZero && !known.expr().holds(self.name);
        let granted: Vec<_> = self.solution.conditions.iter().filter(is_telling).collect();
        let context = (!granted.is_empty()).then(|| decide::assuming(self.context, granted)).transpose()?;
        let context = context.as_ref().unwrap_or(self.context);
        let mut roots: Vec<Accepted> = Vec::new();
        let mut pending = VecDeque::from(candidates);
        while let Some(candidate) = pending.pop_front() {
            match self.check(context, candidate)? {
                Verdict::Root(root) if !self.is_repeat(&roots, &root)? => roots.push(*root),
                Verdict::Split(parts) => pending.extend(parts),
                _ => {}
            }
        }
        let mut roots = self.with_families_merged(context, roots)?;
        if self.left_out && domain == Domain::Complex {
            if roots.is_empty() {
                return Err(no_real_root());
            }
            self.solution.note("only the real roots are listed".to_owned());
        }
        self.sort(&mut roots)?;
        self.tell_conditions(&mut roots);
        self.solution.roots = roots.into_iter().map(|root| self.published(root)).collect::<Result<_>>()?;
        working::conclude(&mut self.solution, domain == Domain::Real || self.left_out);
        Ok(self.solution)
    }

    fn published(&self, root: Accepted) -> Result<Root> {
        let plain = match &root.progression {
            Some(Progression { first, step }) => {
                Root::exact(self.context, self.name, first)?.repeated(self.context, self.counter, step)?
            }
            None => {
                Root::new(self.name, root.value.beside_variables(&[self.name]), root.estimate.map(|z| (z.re, z.im)))
            }
        };
        Ok(Root { conditions: root.conditions, ..plain })
    }

    fn check(&mut self, outer: &Context, candidate: Candidate) -> Result<Verdict> {
        let Candidate { value, route, .. } = &candidate;
        outer.budget.spend(cost::REWRITE)?;
        let estimate = estimate(outer, value)?;
        let Some(mut conditions) = self.needed(outer, route.conditions.clone())? else { return self.dropped(value) };
        if route.real {
            let under_route = (!conditions.is_empty()).then(|| decide::assuming(outer, &conditions)).transpose()?;
            let real = match &estimate {
                Some(z) => z.is_real.then(Vec::new),
                None => real_conditions(under_route.as_ref().unwrap_or(outer), value)?,
            };
            let Some(real) = real else {
                self.left_out |= route.widened && !route.is_off_axis;
                let trial = Trial { equation: self.original, name: self.name, value };
                if route.widened {
                    self.solution.explanation.say(trial.dropped("it is not real"));
                }
                return Ok(Verdict::Dropped);
            };
            conditions.extend(real);
        }
        if value.holds(self.counter) {
            return self.check_family(outer, candidate, conditions);
        }
        let under_route =
            (!route.conditions.is_empty()).then(|| decide::assuming(outer, &route.conditions)).transpose()?;
        let context = under_route.as_ref().unwrap_or(outer);
        let is_radical = |view: View<'_>| {
            view.token() == Token::Pow && view.last().number().is_some_and(|power| !power.is_integer())
        };
        let is_rough = route.widened || value.view().is_constant() && value.tokens().any(is_radical);
        // A constant is checked in its short form, which saves most of the proofs.
        let short = (is_rough && estimate.is_some()).then(|| polished(context, value)).transpose()?;
        let value = short.as_ref().unwrap_or(value);
        let more = || {
            let Some(assumed) = decide::needed(context, self.assumed_at(context, value)?)? else { return Ok(None) };
            let own = if route.widened {
                self.conditions_at(context, &self.subjects_at(value), route)?
            } else {
                Some(Vec::new())
            };
            Ok(own.map(|own| [assumed, own].concat()))
        };
        let Some(more) = if_defined(more())?.flatten() else { return self.dropped(value) };
        conditions.extend(more);
        // The conditions for being real only suffice. If they clash with the others, the root is still not ruled out.
        let conditions = decide::needed(outer, conditions.clone())?.unwrap_or(conditions);
        let value = if is_rough && short.is_none() { polished(context, value)? } else { value.clone() };
        if !route.is_reversible && estimate.is_some() {
            let trial = Trial { equation: self.original, name: self.name, value: &value };
            narrate(context, &mut self.solution.explanation, |context, steps| trial.passed(context, steps))?;
        }
        Ok(Verdict::Root(Box::new(Accepted {
            value,
            estimate,
            conditions,
            source: candidate.source,
            progression: None,
        })))
    }

    fn dropped(&mut self, value: &Expr) -> Result<Verdict> {
        let trial = Trial { equation: self.original, name: self.name, value };
        narrate(self.context, &mut self.solution.explanation, |context, steps| {
            trial.failed(context, steps, self.assumed)
        })?;
        Ok(Verdict::Dropped)
    }

    /// As in `decide`, but the counter is whole.
    fn needed(&self, context: &Context, conditions: Vec<Condition>) -> Result<Option<Vec<Condition>>> {
        let Some(open) = decide::needed(context, conditions)? else { return Ok(None) };
        Counts::of(context, &open, self.counter)?.map(|counts| counts.to_conditions(context, self.counter)).transpose()
    }

    fn assumed_at(&self, context: &Context, value: &Expr) -> Result<Vec<Condition>> {
        let at_value = |known: &Condition| {
            Ok(Condition::new(context.substitute(known.expr(), &[(self.name, value)])?, known.relation()))
        };
        self.assumed.iter().map(at_value).collect()
    }

    /// What must not be zero at a value, and last what must be.
    fn subjects_at(&self, value: &Expr) -> Vec<Expr> {
        let subjects = self.guards.iter().rev().map(Guard::subject).chain([self.original.clone()]);
        subjects.map(|subject| subject.with_values(&[(self.name, value)])).collect()
    }

    /// What must hold for a value with these subjects to lie in the equation's domain and satisfy it. It is `None` if that
    /// cannot be.
    fn conditions_at(&self, context: &Context, subjects: &[Expr], route: &Route) -> Result<Option<Vec<Condition>>> {
        let Some((residual, divisors)) = subjects.split_last() else { return Ok(None) };
        let mut conditions = Vec::new();
        for divisor in divisors {
            if decide::is_zero(context, divisor)? {
                return Ok(None);
            }
            let is_composed = !divisor.view().is_constant() && divisor.tokens().any(View::is_inverse_circular);
            conditions.extend(decide::nonzero(
                context,
                &if is_composed { simplify(context, divisor)? } else { divisor.clone() },
            )?);
        }
        let residual = context.normal(residual)?;
        if route.is_reversible && (!residual.view().is_constant() || !decide::differs_from_zero(context, &residual)?) {
            return self.needed(context, conditions);
        }
        match decide::zero(context, &residual)? {
            Zero::Yes => {}
            Zero::No if residual.view().is_constant() => return Ok(None),
            Zero::Apparently(digits) if residual.view().is_constant() || residual.holds(self.counter) => {
                context.warn(Warning::new(WarningKind::UnprovedZero, &residual).with_digits(digits));
            }
            _ => conditions.push(Condition::new(simplify(context, &residual)?, Relation::Zero)),
        }
        self.needed(context, conditions)
    }

    fn is_repeat(&self, roots: &[Accepted], root: &Accepted) -> Result<bool> {
        self.context.budget.spend(cost::COMPARISON * roots.len() as u64)?;
        let doubles = |root: &Accepted| root.estimate.as_ref().map(|z| (z.re, z.im));
        for other in roots
            .iter()
            .filter(|other| (root.source.is_none() || other.source != root.source) && doubles(other) == doubles(root))
        {
            let is_covered = other.conditions.iter().all(|condition| root.conditions.contains(condition));
            if is_covered && decide::is_zero(self.context, &(&other.value - &root.value))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// By their doubles, and real roots that share a double by the sign of their difference.
    fn sort(&self, roots: &mut [Accepted]) -> Result<()> {
        let key = |root: &Accepted| root.estimate.as_ref().map(|z| (!z.is_real, z.re, z.im));
        roots.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        for run in roots.chunk_by_mut(|a, b| key(a).is_some_and(|key| !key.0) && key(a) == key(b)) {
            for end in 1..run.len() {
                for at in (1..=end).rev() {
                    if decide::signs(self.context, &(&run[at].value - &run[at - 1].value))? != Signs::NEGATIVE {
                        break;
                    }
                    run.swap(at - 1, at);
                }
            }
        }
        Ok(())
    }

    /// A condition that all roots have becomes one of the solution. Each other gets a note that names its root.
    fn tell_conditions(&mut self, roots: &mut [Accepted]) {
        let mut shared = roots.first().map_or(Vec::new(), |root| root.conditions.clone());
        shared.retain(|condition| {
            condition.relation() != Relation::Zero
                && !condition.expr().holds(self.counter)
                && roots.iter().all(|root| root.conditions.contains(condition))
        });
        self.solution.assume(shared);
        for root in roots {
            root.conditions.retain(|condition| !self.solution.conditions.contains(condition));
            if !root.conditions.is_empty() {
                let all: Vec<String> = root.conditions.iter().map(Condition::to_string).collect();
                self.solution.note(format!(
                    "{} = {} is a root only where {}",
                    self.name,
                    root.value,
                    all.join(" and ")
                ));
            }
        }
    }
}

/// Conditions under which a value with parameters is real, or `None` if it never is.
pub(crate) fn real_conditions(context: &Context, value: &Expr) -> Result<Option<Vec<Condition>>> {
    let signs = decide::signs(context, value)?;
    if signs.is(Signs::REAL) || !signs.may_be(Signs::REAL) {
        return Ok(signs.is(Signs::REAL).then(Vec::new));
    }
    let is_opaque = value.has(|token| matches!(token, Token::Call(function, _) if function.binds()));
    if !is_opaque && !value.is_complex_by_form() {
        let mut cuts = decide::guards(context, value, true)?;
        cuts.retain(|guard| guard.relation != Relation::NotZero || guard.place.token() == Token::Call(Func::Log, 1));
        if let Some(conditions) = decide::needed(context, decide::conditions_of(context, &cuts)?)? {
            return Ok(Some(conditions));
        }
    }
    let condition = match decide::parts(context, value)? {
        Some([_, im]) => Condition::new(im, Relation::Zero),
        None => Condition::new(value.clone(), Relation::Real),
    };
    decide::needed(context, vec![condition])
}
