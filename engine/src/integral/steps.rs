//! The moves of a search, as worked steps.

use super::form::with_moduli;
use super::search::{Found, Solved};
use crate::error::Result;
use crate::expr::{Expr, Token};
use crate::print::document::{Explanation, Formula, sentence};
use crate::print::marks::Mark;
use crate::rewrite::Context;

/// With no ends, or with two.
pub(super) fn integral(integrand: &Expr, name: &str, ends: &[Expr]) -> Expr {
    Mark::Integral.on(&Vec::from_iter([integrand, &Expr::symbol(name)].into_iter().chain(ends)))
}

pub(super) fn open(steps: &mut Explanation, integrand: &Expr, name: &str, ends: &[Expr]) {
    if steps.is_wanted() {
        steps.show("We look for", [Formula::chain([integral(integrand, name, ends)])]);
    }
}

/// With the constant in front, since a divisor behind it would seem to belong to the differential.
fn weighted(context: &Context, weight: &Expr, integral: Expr) -> Result<Expr> {
    let weight = context.normal(weight)?;
    let size = if weight.is_negative() { weight.negated() } else { weight.clone() };
    let product = if size.is_int(1) { integral } else { size.join(Token::Mul, &integral) };
    Ok(if weight.is_negative() { product.negated() } else { product })
}

enum Task {
    Begin(usize),
    State(usize),
    Conclude(usize),
}

/// Each goal is stated with its move, then its parts are worked, and then it is put together.
pub(super) fn tell(
    steps: &mut Explanation,
    context: &Context,
    found: &Found,
    [typed, result]: [&Expr; 2],
    name: &str,
) -> Result<()> {
    let Found { solved, constant, .. } = found;
    let root = solved.len() - 1;
    let of = |place: usize| integral(&solved[place].goal.integrand, solved[place].goal.name(), &[]);
    let shown = |node: &Solved, value: &Expr| {
        let goal = &node.goal;
        with_moduli(goal.context(), &goal.normal(value)?, &goal.integrand, goal.name())
    };
    if !constant.is_int(1) {
        let sides = [integral(typed, name, &[]), weighted(context, constant, of(root))?];
        steps.show("A constant factor stays in front:", [Formula::chain(sides)]);
    }
    let mut is_told = vec![false; solved.len()];
    let mut tasks = vec![Task::Begin(root)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Begin(place) if std::mem::replace(&mut is_told[place], true) => {}
            Task::Begin(place) => {
                let node = &solved[place];
                tasks.push(Task::Conclude(place));
                tasks.extend(node.parts.iter().rev().map(|part| Task::Begin(part.1)));
                tasks.push(Task::State(place));
                let is_plain = |&&place: &&usize| solved[place].parts.is_empty();
                tasks.extend(
                    node.preparations.iter().rev().filter(|place| !is_plain(place)).map(|&place| Task::Begin(place)),
                );
            }
            Task::State(place) => {
                let node = &solved[place];
                let mut terms = vec![shown(node, &node.known)?];
                for (weight, part) in &node.parts {
                    terms.push(weighted(context, weight, of(*part))?);
                }
                let form = node.form.iter().map(|form| integral(form, node.goal.name(), &[]));
                steps.show(
                    node.why.clone(),
                    [Formula::chain([of(place)].into_iter().chain(form).chain([Expr::tidy_sum(terms)]))],
                );
            }
            Task::Conclude(place) => {
                let node = &solved[place];
                let sentence = match (&node.substitute, node.parts.first()) {
                    (Some(value), Some(part)) => sentence!["Put back ", (solved[part.1].goal.x(), value.clone()), ":"],
                    (None, Some(_)) if place != root => "Together:".into(),
                    _ => continue,
                };
                steps.show(sentence, [Formula::chain([of(place), shown(node, &node.result)?])]);
            }
        }
    }
    let conclusion = [Formula::chain([integral(typed, name, &[]), result.clone()])];
    let is_shown = solved[root].parts.is_empty() || solved[root].substitute.is_some();
    if is_shown && constant.is_int(1) && shown(&solved[root], &solved[root].result)? == *result {
        steps.say("Its derivative is the integrand. Any constant may be added.");
    } else {
        steps.show("The derivative of this is the integrand, and any constant may be added:", conclusion);
    }
    Ok(())
}
