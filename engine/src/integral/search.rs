//! The search for an antiderivative: depth first, on a stack of goals, with the methods in a fixed order.

use std::rc::Rc;

use super::goal::{Goal, Move, Variable, is_copy_of};
use super::methods::METHODS;
use super::{form, proof};
use crate::algebra::decide;
use crate::cost;
use crate::error::Result;
use crate::expr::Expr;
use crate::hash::HashMap;
use crate::print::document::Sentence;
use crate::rewrite::Context;

/// The most goals on the stack.
const DEEPEST: usize = 24;

/// After so many goals have failed, no new one is taken up.
const MOST_FAILURES: usize = 60;

/// A goal that was reached, and how.
pub(super) struct Solved {
    pub goal: Goal,
    pub why: Sentence,
    pub form: Option<Expr>,
    pub known: Expr,
    /// Constant weights, each with the place of a goal.
    pub parts: Vec<(Expr, usize)>,
    /// The places of the goals that were needed to make the move.
    pub preparations: Vec<usize>,
    /// The value of the variable of the parts, if that is a new one.
    pub substitute: Option<Expr>,
    pub result: Expr,
}

pub(super) struct Found {
    /// Each after those that it needs. The last is the integrand without its constant factor.
    pub solved: Vec<Solved>,
    pub constant: Expr,
    /// Proved to be an antiderivative.
    pub result: Expr,
}

struct Frame {
    goal: Goal,
    /// The constant by which the goal below wants it.
    weight: Expr,
    /// The place of the next method to ask.
    method: usize,
    /// The move in hand, and its parts that are done.
    current: Option<Move>,
    parts: Vec<(Expr, usize)>,
    preparations: Vec<usize>,
}

#[derive(Default)]
struct Search {
    stack: Vec<Frame>,
    solved: Vec<Solved>,
    /// By the name of the variable and the integrand. A goal that failed or is still open has no place.
    seen: HashMap<(String, Expr), Option<usize>>,
    failures: usize,
}

pub(super) fn search(context: &Context, integrand: &Expr, name: &str, explains: bool) -> Result<Option<Found>> {
    let (constant, goal) = Goal::new(&Rc::new(Variable::first(context, name, explains)), integrand)?;
    let mut search = Search::default();
    search.open(goal, constant.clone());
    while !search.stack.is_empty() {
        let Some(solved) = search.advance()? else { continue };
        if search.stack.len() > 1 {
            search.close(solved);
            continue;
        }
        let checked = || {
            let result = form::finished(context, &(&constant * &solved.result), integrand, name)?;
            Ok(proof::is_antiderivative(context, &result, integrand, name)?.then_some(result))
        };
        if let Some(result) = decide::evidence(checked())?.flatten() {
            search.solved.push(solved);
            return Ok(Some(Found { solved: search.solved, constant, result }));
        }
    }
    Ok(None)
}

fn key(goal: &Goal) -> (String, Expr) {
    (goal.name().to_owned(), goal.integrand.clone())
}

impl Search {
    fn open(&mut self, goal: Goal, weight: Expr) {
        self.seen.insert(key(&goal), None);
        self.stack.push(Frame { goal, weight, method: 0, current: None, parts: Vec::new(), preparations: Vec::new() });
    }

    fn close(&mut self, solved: Solved) {
        let place = self.solved.len();
        self.seen.insert(key(&solved.goal), Some(place));
        self.solved.push(solved);
        if let (Some(frame), Some(below)) = (self.stack.pop(), self.stack.last_mut()) {
            below.parts.push((frame.weight, place));
        }
    }

    /// Takes one step on the top goal, and gives its solution if that ends it.
    fn advance(&mut self) -> Result<Option<Solved>> {
        let depth = self.stack.len();
        let frame = &mut self.stack[depth - 1];
        let Some(current) = &frame.current else { return self.next_move().map(|()| None) };
        let Some(part) = current.parts.get(frame.parts.len()) else { return self.finish_move() };
        let variable = current.change.as_ref().map_or(&frame.goal.variable, |change| &change.variable);
        variable.context.budget.spend(cost::REWRITE)?;
        let (weight, goal) = Goal::new(variable, &variable.context.normal(part)?)?;
        match self.seen.get(&key(&goal)) {
            Some(&Some(place)) => frame.parts.push((weight, place)),
            None if depth < DEEPEST && self.failures < MOST_FAILURES && !self.goes_round(&goal) => {
                self.open(goal, weight)
            }
            _ => self.stack[depth - 1].current = None,
        }
        Ok(None)
    }

    /// Whether substitutions have led back to an open goal.
    fn goes_round(&self, goal: &Goal) -> bool {
        let is_same = |open: &Goal| goal.integrand.with_values(&[(goal.name(), &open.x())]) == open.integrand;
        self.stack.iter().any(|frame| frame.goal.integrand.len() == goal.integrand.len() && is_same(&frame.goal))
    }

    fn next_move(&mut self) -> Result<()> {
        let top = self.stack.len() - 1;
        let frame = &mut self.stack[top];
        frame.parts.clear();
        frame.preparations.clear();
        while let Some(method) = METHODS.get(frame.method) {
            frame.method += 1;
            frame.current = decide::evidence(method(&frame.goal))?.flatten();
            if frame.current.is_some() {
                return Ok(());
            }
            // The later methods ask of each part whether it holds the variable.
            frame.goal.context().budget.spend(cost::streamed(frame.goal.integrand.len().pow(2)))?;
        }
        self.failures += 1;
        self.stack.pop();
        if let Some(below) = self.stack.last_mut() {
            below.current = None;
        }
        Ok(())
    }

    fn finish_move(&mut self) -> Result<Option<Solved>> {
        let Some(frame) = self.stack.last_mut() else { return Ok(None) };
        let Some(Move { why, form, known, change, sequel, .. }) = frame.current.take() else { return Ok(None) };
        let goal = &frame.goal;
        let parts = std::mem::take(&mut frame.parts);
        let integrals = parts.iter().map(|(weight, place)| weight * &self.solved[*place].result);
        if let Some(sequel) = sequel {
            frame.current = decide::evidence(sequel(goal, &Vec::from_iter(integrals)))?;
            frame.preparations.extend(parts.iter().map(|part| part.1));
            return Ok(None);
        }
        let sum: Expr = integrals.sum();
        let result = || match &change {
            Some(change) => {
                let shortcut = |view| change.shortcuts.iter().find(|entry| is_copy_of(view, &entry.0));
                let shortened = sum.replace(|view| shortcut(view).map(|entry| entry.1.clone()));
                let back = goal.context().substitute(&shortened, &[(&change.variable.name, &change.value)])?;
                form::flattened(
                    goal.context(),
                    &(&known + form::with_plain_arguments(goal.context(), &back, goal.name())?),
                    goal.name(),
                )
            }
            None => form::flattened(goal.context(), &(&known + &sum), goal.name()),
        };
        let Some(result) = decide::evidence(result())? else { return Ok(None) };
        let preparations = std::mem::take(&mut frame.preparations);
        let substitute = change.map(|change| change.value);
        Ok(Some(Solved { goal: goal.clone(), why, form, known, parts, preparations, substitute, result }))
    }
}
