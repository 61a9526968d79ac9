//! The steps of a worked solution that are not a solver's own: what a reader would write between those.
//!
//! Nothing here changes an answer. Where the steps are not wanted, nothing here runs.

pub(super) mod candidates;
pub(super) mod elimination;
pub(super) mod forms;
pub(super) mod logarithms;
pub(crate) mod quadratic;
pub(super) mod roots;
pub(super) mod substitution;

use super::exact::linear_in;
use super::root::member;
use super::spelling::polished;
use super::{Root, Solution};
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::print::document::{Explanation, Formula, Sentence, sentence};
use crate::rewrite::Context;

/// The most that one part of the steps may cost. It is left out where it would cost more.
const EFFORT: u64 = 100_000_000;

/// Adds some steps, if steps are wanted. They stop short at a limit or a refusal, and they leave no caveat.
pub(super) fn narrate(
    context: &Context,
    steps: &mut Explanation,
    tell: impl FnOnce(&Context, &mut Explanation) -> Result<()>,
) -> Result<()> {
    if steps.is_wanted() {
        context
            .quietly(|| context.attempt(EFFORT, |context| crate::algebra::decide::evidence(tell(context, steps))))?;
    }
    Ok(())
}

/// An equation is held as its left side less its right.
pub(super) fn sides(equation: &Expr) -> (Expr, Expr) {
    match equation.view().token() {
        Token::Sub => (equation.view().sides().0.copied(), equation.view().last().copied()),
        _ => (equation.clone(), Expr::default()),
    }
}

/// An expression that is to be zero, so that its sides are those that a reader would write: `u - v` is `u = v`, unless `u`
/// is a sum.
pub(super) fn with_sides(expr: Expr) -> Expr {
    if expr.view().terms().len() > 2 { expr - 0 } else { expr }
}

/// A value in its shortest form, or a family as `pi/6 + 2*k*pi`.
pub(super) fn spelled(context: &Context, value: &Expr, counter: &str) -> Result<Expr> {
    match value.holds(counter).then(|| linear_in(context, value, counter)).transpose()?.flatten() {
        Some([first, step]) => Ok(member(&polished(context, &first)?, counter, &step)),
        None => polished(context, value),
    }
}

pub(super) fn is_zero(expr: Expr) -> Formula {
    (expr, Expr::default()).into()
}

/// The parts that `and` joins. A chain such as `0 < x < 1` stays whole.
pub(super) fn conjuncts(statement: &Expr) -> Vec<Expr> {
    let mut pending = vec![statement.view()];
    let mut parts = Vec::new();
    while let Some(view) = pending.pop() {
        let is_chain = || {
            view.operands().all(|part| part.token().is_comparison())
                && view.sides().0.last().is_same(view.last().sides().0)
        };
        match view.token() {
            Token::Call(Func::And, 2) if !is_chain() => pending.extend(view.operands().rev()),
            _ => parts.push(view.copied()),
        }
    }
    parts
}

/// A statement of the sweep, with an equation as its two sides.
pub(super) fn as_typed(statement: &Expr) -> Formula {
    match statement.view().function() {
        Some(Func::Equal) if statement.view().last().token() == Token::int(0) => {
            sides(&statement.view().sides().0.copied()).into()
        }
        _ => statement.clone().into(),
    }
}

pub(super) fn opening(names: &[&str]) -> Sentence {
    sentence!["We solve for ", Sentence::listing(names.iter().map(|name| Expr::symbol(name))), ":"]
}

/// Ends the steps of one equation with its roots, which are not listed again if the last step has just them.
pub(super) fn conclude(solution: &mut Solution, is_real: bool) {
    if !solution.explanation.is_wanted() {
        return;
    }
    let roots = Vec::from_iter(solution.roots.iter().map(stated));
    let kind = if is_real { "real solution" } else { "solution" };
    let terms = terms(solution);
    let steps = &mut solution.explanation;
    let comma = if terms == Sentence::default() { "" } else { "," };
    match (roots.len(), steps.ends_with(&roots)) {
        (0, _) => steps.say(sentence![format!("So there is no {kind}"), terms, "."]),
        (1, true) if solution.counter.is_none() => steps.say(sentence![format!("That is the only {kind}"), terms, "."]),
        (_, true) => steps.say(sentence![format!("Those are all the {kind}s"), terms, "."]),
        (1, false) if solution.counter.is_none() => {
            steps.show(sentence!["So", terms, format!("{comma} the only {kind} is")], roots)
        }
        (_, false) => steps.show(sentence!["So", terms, format!("{comma} the {kind}s are")], roots),
    }
    for root in solution.roots.iter().filter(|root| !root.conditions().is_empty()) {
        let conditions = Sentence::listing(root.conditions().iter().map(|condition| condition.in_words()));
        steps.say(sentence!["The solution ", stated(root), " needs ", conditions, "."]);
    }
}

pub(super) fn conclude_system(solution: &mut Solution) {
    if !solution.explanation.is_wanted() {
        return;
    }
    let mut terms = terms(solution);
    if !solution.free.is_empty() {
        terms = sentence![
            ", with ",
            Sentence::listing(solution.free.iter().map(|name| Expr::symbol(name))),
            " free",
            terms
        ];
    }
    let comma = if terms == Sentence::default() { "" } else { "," };
    let steps = &mut solution.explanation;
    let tuples = if solution.roots.is_empty() { &solution.tuples[..] } else { std::slice::from_ref(&solution.roots) };
    match tuples {
        [] if solution.free.is_empty() => steps.say(sentence!["So there is no solution", terms, "."]),
        [] => steps.say(sentence!["So there are infinitely many solutions", terms, "."]),
        [only] => steps.show(sentence!["So", terms, format!("{comma} the solution is")], only.iter().map(stated)),
        [first, others @ ..] => {
            let count = tuples.len();
            steps.show(
                sentence!["So", terms, format!("{comma} there are {count} solutions:")],
                first.iter().map(stated),
            );
            others.iter().for_each(|tuple| steps.show("or", tuple.iter().map(stated)));
        }
    }
}

fn stated(root: &Root) -> Formula {
    (Expr::symbol(root.variable()), root.value().clone()).into()
}

/// The counter and the conditions, each after a comma.
fn terms(solution: &Solution) -> Sentence {
    let mut terms = Sentence::default();
    if let Some(counter) = &solution.counter {
        terms = sentence![", for any integer ", Expr::symbol(counter)];
    }
    if !solution.conditions.is_empty() {
        let conditions = solution.conditions.iter().map(|condition| condition.in_words());
        terms = sentence![terms, ", provided that ", Sentence::listing(conditions)];
    }
    terms
}

/// Shows the equations of a system as they were typed, numbered from 1.
fn open_system(steps: &mut Explanation, equations: &[Expr], names: &[&str]) {
    let numbered = |(equation, number)| Formula::from(sides(equation)).numbered(number);
    steps.show(opening(names), equations.iter().zip(1..).map(numbered));
}
