//! Replacing what matches a pattern, in the normal form. Each distinct part is visited once.

mod search;
mod shape;

use search::Search;
use shape::Shape;

use super::Context;
use super::machine::Machine;
use super::parts::{Head, Id};
use crate::cost;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Draft, Expr, Token};
use crate::hash::HashMap;

/// Whether a match counts, from the value of each wildcard.
type Guard<'a> = Box<dyn Fn(Vec<Expr>) -> Result<bool> + 'a>;

pub(crate) struct Pattern<'a> {
    pub from: &'a Expr,
    pub to: &'a Expr,
    pub wildcards: &'a [String],
    pub guard: Option<Guard<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passes {
    /// From the outside in, and not into what has been put in.
    One,
    /// From the inside out, until nothing matches.
    UntilStable,
}

enum Task {
    Enter(Id),
    /// The result for a part is this operation on the results for some operands, after one that is taken as it is.
    Combine {
        part: Id,
        shape: Shape,
        given: Option<Id>,
        operands: Vec<Id>,
    },
    /// The result for the first part is that for the second.
    Follow(Id, Id),
}

/// A pattern in the machine. Its wildcards are bound variables, so nothing is taken for granted about their values.
struct Loaded<'a> {
    pattern: &'a Pattern<'a>,
    from: Id,
    wildcards: Vec<Id>,
}

/// A replacement, with the operation and the operand that stand around it in the part.
type Hit = (Id, Option<(Shape, Id)>);

struct Rewriter<'a> {
    machine: &'a mut Machine,
    patterns: Vec<Loaded<'a>>,
    passes: Passes,
    /// `None` while a part is in hand.
    results: HashMap<Id, Option<Id>>,
    tasks: Vec<Task>,
}

impl Context {
    pub fn rewrite(&self, expr: &Expr, patterns: &[Pattern<'_>], passes: Passes) -> Result<Expr> {
        let renamed = expr.with_room_beside(&Vec::from_iter(patterns.iter().map(|pattern| pattern.to)));
        let rewritten = self.with_machine_lent(|machine| {
            let root = machine.load(renamed.as_ref().unwrap_or(expr), &[])?;
            let patterns = patterns.iter().map(|pattern| load(machine, pattern)).collect::<Result<_>>()?;
            let tasks = vec![Task::Enter(root)];
            let result = Rewriter { machine, patterns, passes, results: HashMap::default(), tasks }.run(root)?;
            machine.writer.draft(&mut machine.builder, result).map(Draft::seal_copy)
        })?;
        // This runs through a sum whose limits have become numbers, and refuses a result that is undefined.
        self.normal(&rewritten)
    }
}

fn load<'a>(machine: &mut Machine, pattern: &'a Pattern<'a>) -> Result<Loaded<'a>> {
    let parts = &mut machine.builder.parts;
    let mut wildcard = |name: &String| {
        let unspellable = parts.tables.intern(&format!("?{name}"));
        parts.intern(Head::Bound(unspellable), &[])
    };
    let wildcards: Vec<_> = pattern.wildcards.iter().map(&mut wildcard).collect();
    let from = instance(machine, pattern.from, pattern.wildcards, &wildcards)?;
    Ok(Loaded { pattern, from, wildcards })
}

fn instance(machine: &mut Machine, expr: &Expr, names: &[String], values: &[Id]) -> Result<Id> {
    machine.normalizer.clear_values();
    names.iter().zip(values).for_each(|(name, &value)| machine.normalizer.bind(name, value, &mut machine.builder));
    machine.part_of(expr)
}

impl Rewriter<'_> {
    fn run(mut self, root: Id) -> Result<Id> {
        while let Some(task) = self.tasks.pop() {
            self.machine.builder.budget.spend(cost::ALLOCATION)?;
            let (Task::Enter(part) | Task::Combine { part, .. } | Task::Follow(part, _)) = task;
            let result = match self.perform(task) {
                // It may stand only in a branch that is not taken.
                Err(error) if error.kind() == ErrorKind::Undefined => {
                    self.machine.builder.unwind(0, 0);
                    Some(self.machine.builder.undefined())
                }
                outcome => outcome?,
            };
            self.results.insert(part, result);
        }
        Ok(self.result(root))
    }

    fn result(&self, part: Id) -> Id {
        self.results[&part].expect("a part is finished before the task that needs it")
    }

    /// Gives the result for the task's part, or leaves more tasks for it.
    fn perform(&mut self, task: Task) -> Result<Option<Id>> {
        match task {
            Task::Enter(part) => match self.results.get(&part) {
                Some(None) => Err(Error::invalid("the rules never end: they lead back to a part that they rewrote")),
                Some(&result) => Ok(result),
                None => self.enter(part),
            },
            Task::Combine { part, shape, given, operands } => {
                let results: Vec<_> = given.into_iter().chain(operands.iter().map(|&id| self.result(id))).collect();
                let is_kept = given.is_none() && results == operands;
                let combined = if is_kept { part } else { shape.build(&mut self.machine.builder, &results)? };
                let next = match self.passes {
                    Passes::One => return Ok(Some(combined)),
                    Passes::UntilStable if combined != part => combined,
                    Passes::UntilStable => match self.find(part)? {
                        Some(hit) => whole(self.machine, hit)?,
                        None => return Ok(Some(part)),
                    },
                };
                self.tasks.extend([Task::Follow(part, next), Task::Enter(next)]);
                Ok(None)
            }
            Task::Follow(_, next) => Ok(Some(self.result(next))),
        }
    }

    fn enter(&mut self, part: Id) -> Result<Option<Id>> {
        let hit = if self.passes == Passes::One { self.find(part)? } else { None };
        let parts = &mut self.machine.builder.parts;
        let (shape, given, operands) = match hit {
            Some(hit @ (_, None | Some((Shape::Power, _)))) => return whole(self.machine, hit).map(Some),
            Some((replacement, Some((shape, rest)))) => (shape, Some(replacement), vec![rest]),
            None => {
                let shape = Shape::of(parts, part);
                (shape, None, shape.operands(parts, part))
            }
        };
        self.tasks.push(Task::Combine { part, shape, given, operands: operands.clone() });
        self.tasks.extend(operands.into_iter().map(Task::Enter));
        Ok(None)
    }

    /// The first match of the first pattern that changes the part.
    fn find(&mut self, part: Id) -> Result<Option<Hit>> {
        let machine = &mut *self.machine;
        if matches!(machine.builder.parts[part].head, Head::Bound(_)) {
            return Ok(None);
        }
        for Loaded { pattern, from, wildcards } in &self.patterns {
            let mut search = Search::new(*from, wildcards, part);
            while let Some(fit) = search.next(&mut machine.builder)? {
                let values: Vec<_> = fit.values.iter().copied().collect::<Option<_>>().ok_or_else(|| {
                    Error::invalid(format!("a wildcard cancels in the pattern `{}`", pattern.from.view().excerpt()))
                })?;
                let mut written = || {
                    let write = |&value| machine.writer.draft(&mut machine.builder, value).map(Draft::seal_copy);
                    values.iter().map(write).collect::<Result<Vec<_>>>()
                };
                if let Some(guard) = &pattern.guard
                    && !guard(written()?)?
                {
                    continue;
                }
                let renamed = match pattern.to.has(|token| matches!(token, Token::Bound(_))) {
                    true => pattern.to.with_room_beside(&Vec::from_iter(&written()?)),
                    false => None,
                };
                let to = renamed.as_ref().unwrap_or(pattern.to);
                let hit = (instance(machine, to, pattern.wildcards, &values)?, fit.around);
                if whole(machine, hit)? != part {
                    return Ok(Some(hit));
                }
            }
        }
        Ok(None)
    }
}

fn whole(machine: &mut Machine, (replacement, around): Hit) -> Result<Id> {
    around.map_or(Ok(replacement), |(shape, operand)| shape.build(&mut machine.builder, &[replacement, operand]))
}
