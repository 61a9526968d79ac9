//! From candidates to roots: each is checked against the equation as it was typed, and gets its conditions.

use std::cmp::Ordering;

use super::{Domain, Root, Solution};
use crate::algebra::decide::{self, Double, Guard, Rounded, Zero};
use crate::algebra::simplify::simplify;
use crate::caveat::{Condition, Relation, Warning, WarningKind};
use crate::cost;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Func, Signs, Token};
use crate::model::Source;
use crate::rewrite::Context;

/// How the equation in hand came from the original.
#[derive(Clone, Debug)]
pub(super) struct Route {
    /// A function was undone or a root was cleared, which may have added roots.
    pub widened: bool,
    /// Only real roots are wanted.
    pub real: bool,
    /// It went through an argument that need not be real, so a candidate that is not real means nothing.
    pub is_off_axis: bool,
    /// What must hold for it to have a root that is one of the original.
    pub conditions: Vec<Condition>,
}

pub(super) struct Candidate {
    pub value: Expr,
    pub route: Route,
    /// Candidates of one family are distinct roots of one polynomial.
    pub family: usize,
}

struct Accepted {
    value: Expr,
    estimate: Option<Rounded<f64>>,
    conditions: Vec<Condition>,
    family: usize,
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
        for candidate in candidates {
            if let Some(root) = self.check(context, candidate)?
                && !self.is_repeat(&roots, &root)?
            {
                roots.push(root);
            }
        }
        if self.left_out && domain == Domain::Complex {
            if roots.is_empty() {
                return Err(Error::unsupported(
                    "there is no real root, and the complex ones cannot all be listed; ask for the real roots",
                ));
            }
            self.solution.note("only the real roots are listed".to_owned());
        }
        self.sort(&mut roots)?;
        self.tell_conditions(&mut roots);
        let text = match (roots.len(), domain) {
            (0, Domain::Real) => "There is no real root.",
            (0, _) => "There is no root.",
            (1, _) => "The root is:",
            _ => "The roots are:",
        };
        let root = |root: Accepted| Root {
            variable: self.name.to_owned(),
            value: root.value.beside_variables(&[self.name]),
            approximation: root.estimate.map(|z| (z.re, z.im)),
            conditions: root.conditions,
        };
        let roots: Vec<Root> = roots.into_iter().map(root).collect();
        self.solution.explanation.show(text, roots.iter().map(|root| (Expr::symbol(self.name), root.value.clone())));
        Ok(Solution { roots, ..self.solution })
    }

    fn check(&mut self, outer: &Context, Candidate { value, route, family }: Candidate) -> Result<Option<Accepted>> {
        let estimate = estimate(outer, &value)?;
        let Some(mut conditions) = decide::needed(outer, route.conditions)? else { return Ok(None) };
        let under_route = (!conditions.is_empty()).then(|| decide::assuming(outer, &conditions)).transpose()?;
        let context = under_route.as_ref().unwrap_or(outer);
        if route.real {
            let real = match &estimate {
                Some(z) => z.is_real.then(Vec::new),
                None => real_conditions(context, &value)?,
            };
            let Some(real) = real else {
                self.left_out |= route.widened && !route.is_off_axis;
                return Ok(None);
            };
            conditions.extend(real);
        }
        let Some(more) = if_defined(self.conditions_at(context, &value, route.widened))?.flatten() else {
            let text = "This candidate does not satisfy the equation, and is dropped:";
            self.solution.explanation.show(text, [(Expr::symbol(self.name), value)]);
            return Ok(None);
        };
        conditions.extend(more);
        // The conditions for being real only suffice. If they clash with the others, the root is still not ruled out.
        let conditions = decide::needed(outer, conditions.clone())?.unwrap_or(conditions);
        Ok(Some(Accepted { value, estimate, conditions, family }))
    }

    /// What must hold for a value to obey the assumptions, and after a widening step to lie in the equation's domain and
    /// satisfy it. It is `None` if that cannot be.
    fn conditions_at(&self, context: &Context, value: &Expr, widened: bool) -> Result<Option<Vec<Condition>>> {
        let at_value = |expr: &Expr| context.substitute(expr, &[(self.name, value)]);
        let mut conditions = Vec::new();
        for known in self.assumed {
            conditions.push(Condition::new(at_value(known.expr())?, known.relation()));
        }
        if widened {
            let assumed = conditions.len();
            for guard in self.guards {
                let subject = at_value(&guard.subject())?;
                if decide::is_zero(context, &subject)? {
                    return Ok(None);
                }
                conditions.extend(decide::nonzero(context, &subject)?);
            }
            let residual = at_value(self.original)?;
            match decide::zero(context, &residual)? {
                Zero::Yes => {}
                Zero::No if residual.view().is_constant() => return Ok(None),
                Zero::Apparently(digits) if residual.view().is_constant() => {
                    context.warn(Warning::new(WarningKind::UnprovedZero, &residual).with_digits(digits));
                }
                // A residual that is zero is defined too.
                _ => {
                    conditions.truncate(assumed);
                    conditions.push(Condition::new(simplify(context, &residual)?, Relation::Zero));
                }
            }
        }
        decide::needed(context, conditions)
    }

    fn is_repeat(&self, roots: &[Accepted], root: &Accepted) -> Result<bool> {
        self.context.budget.spend(cost::COMPARISON * roots.len() as u64)?;
        let doubles = |root: &Accepted| root.estimate.as_ref().map(|z| (z.re, z.im));
        for other in roots.iter().filter(|other| other.family != root.family && doubles(other) == doubles(root)) {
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
            condition.relation() != Relation::Zero && roots.iter().all(|root| root.conditions.contains(condition))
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
