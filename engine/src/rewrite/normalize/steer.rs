//! The calls whose arguments are not each read once: a branch is left out, and the term of a sum is read for each index.
//!
//! The scan is cut into runs between such calls, and a stack of tasks says which run comes next.

use std::ops::Range;

use super::{Normalizer, Observer};
use crate::cost;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::function::Class;
use crate::expr::{Expr, Func, Token, View};
use crate::number::Number;
use crate::rewrite::builder::Builder;
use crate::rewrite::parts::Id;
use crate::rewrite::rule::Rule;

enum Task<'a> {
    /// Pushes any subexpression.
    Value(View<'a>),
    Scan(Range<usize>),
    /// Starts one of the calls in question, and ends it once its value is on the stack.
    Begin(View<'a>, Func),
    End(View<'a>),
    /// Goes on with a lazy call, of whose arguments this many are on the stack.
    Decide(View<'a>, Func, usize),
    /// Pushes a value, or the mark that it is undefined.
    Try(View<'a>),
    /// Where a failure of that goes back to.
    Catch {
        depth: usize,
        height: usize,
        indices: usize,
    },
    /// Goes on with a sum or a product whose limits are on the stack.
    Range(View<'a>, Func),
    /// Reads the term for the next index, with the stack at `depth` before the first.
    Next {
        term: View<'a>,
        function: Func,
        last: Number,
        depth: usize,
    },
    /// Ends the scope of a variable that has no value.
    Unbind,
    Push(Id),
    Call(Func),
}

impl Normalizer {
    pub(super) fn steer(
        &mut self,
        expr: &Expr,
        builder: &mut Builder,
        mut observer: Option<Observer<'_>>,
    ) -> Result<()> {
        let mut tasks = vec![Task::Value(expr.view())];
        while let Some(task) = tasks.pop() {
            let Err(error) = self.perform(task, expr, &mut tasks, builder, &mut observer) else { continue };
            let catch = tasks.iter().rposition(|task| matches!(task, Task::Catch { .. }));
            let catch = catch.filter(|_| error.kind() == ErrorKind::Undefined).and_then(|at| tasks.drain(at..).next());
            let Some(Task::Catch { depth, height, indices }) = catch else { return Err(error) };
            builder.unwind(depth, height);
            self.indices.truncate(indices);
            let undefined = builder.undefined();
            builder.push(undefined);
        }
        Ok(())
    }

    fn perform<'a>(
        &mut self,
        task: Task<'a>,
        expr: &'a Expr,
        tasks: &mut Vec<Task<'a>>,
        builder: &mut Builder,
        observer: &mut Option<Observer<'_>>,
    ) -> Result<()> {
        match task {
            Task::Value(view) => plan(view, tasks),
            Task::Scan(range) => {
                builder.budget.spend(cost::TOKEN * range.len() as u64)?;
                self.scan(expr, range, builder, observer)?;
            }
            Task::Begin(call, function) => {
                tasks.push(Task::End(call));
                self.begin(call, function, tasks);
            }
            Task::End(call) => {
                if let Some(observer) = observer.as_mut().filter(|_| self.indices.is_empty()) {
                    observer(call, builder)?;
                }
                self.depths[call.left_bound()] = builder.depth() as u32 - 1;
                self.places[call.index()].role.play(builder)?;
            }
            Task::Decide(call, function, done) => decide(call, function, done, tasks, builder)?,
            Task::Try(view) => {
                let catch =
                    Task::Catch { depth: builder.depth(), height: builder.height(), indices: self.indices.len() };
                tasks.extend([catch, Task::Value(view)]);
            }
            Task::Catch { .. } => {}
            Task::Range(call, function) => self.range(call, function, tasks, builder)?,
            Task::Next { term, function, last, depth } => {
                let combine = if function == Func::Sum { Builder::add } else { Builder::multiply };
                let Some((_, Some(index))) = self.indices.last_mut() else { return Ok(()) };
                *index = index.add(&Number::ONE, &builder.budget)?;
                let is_done = *index > last;
                // Numbers are combined as they come. Anything else waits, to be sorted once.
                if is_done || (builder.depth() == depth + 2 && builder.has_numbers(2)) {
                    combine(builder, builder.depth() - depth)?;
                }
                builder.budget.tokens(builder.depth())?;
                if is_done {
                    self.indices.pop();
                } else {
                    tasks.extend([Task::Next { term, function, last, depth }, Task::Value(term)]);
                }
            }
            Task::Unbind => drop(self.indices.pop()),
            Task::Push(part) => builder.push(part),
            Task::Call(function) => builder.call(function)?,
        }
        Ok(())
    }

    fn begin<'a>(&mut self, call: View<'a>, function: Func, tasks: &mut Vec<Task<'a>>) {
        match function.row().class {
            Class::Lazy => tasks.extend([Task::Decide(call, function, 1), Task::Value(operand(call, 0))]),
            Class::OverRange => tasks.extend([
                Task::Range(call, function),
                Task::Value(operand(call, 3)),
                Task::Value(operand(call, 2)),
            ]),
            _ => {
                // Its variable hides an index of the same name.
                self.indices.extend(call.bound_name().map(|name| (name, None)));
                tasks.push(Task::Call(function));
                tasks.extend(call.bound_name().map(|_| Task::Unbind));
                tasks.extend(call.operands().rev().map(Task::Value));
            }
        }
    }

    /// Runs through the range if its limits are numbers, and otherwise keeps the call.
    fn range<'a>(
        &mut self,
        call: View<'a>,
        function: Func,
        tasks: &mut Vec<Task<'a>>,
        builder: &mut Builder,
    ) -> Result<()> {
        let term = operand(call, 0);
        let name = call.bound_name().ok_or_else(|| Error::invalid(format!("`{}` has no variable", call.excerpt())))?;
        let (last, first) = (builder.pop_part()?, builder.pop_part()?);
        let limits = [first, last].map(|limit| builder.parts.number(limit));
        if limits.iter().flatten().any(|limit| !limit.is_integer()) {
            return Err(Error::invalid(format!("the limits of `{}` must be whole numbers", call.excerpt())));
        }
        if let [Some(first), Some(last)] = limits {
            let count = last.sub(&first, &builder.budget)?.to_f64();
            builder.budget.foresee(count * (cost::TOKEN * term.span().len() as u64) as f64)?;
            self.indices.push((name, Some(first.sub(&Number::ONE, &builder.budget)?)));
            tasks.push(Task::Next { term, function, last, depth: builder.depth() });
            builder.number(i64::from(function == Func::Product).into());
        } else {
            self.indices.push((name, None));
            tasks.extend([Task::Call(function), Task::Push(last), Task::Push(first), Task::Unbind]);
            tasks.extend([Task::Value(operand(call, 1)), Task::Value(term)]);
        }
        Ok(())
    }
}

fn operand(call: View<'_>, position: usize) -> View<'_> {
    call.operands().nth(position).unwrap_or(call)
}

/// The runs and the outermost calls of a subexpression, the last first.
fn plan<'a>(whole: View<'a>, tasks: &mut Vec<Task<'a>>) {
    let mut run = whole.span();
    let mut end = run.end;
    while end > run.start {
        let view = whole.expr().at(end - 1);
        end -= 1;
        if let Token::Call(function, _) = view.token()
            && (function.steers() || function.binds())
        {
            tasks.extend([Task::Scan(end + 1..run.end), Task::Begin(view, function)]);
            (end, run.end) = (view.left_bound(), view.left_bound());
        }
    }
    tasks.push(Task::Scan(run));
}

/// What is on the stack for `and` and `or` is their value so far.
fn decide<'a>(
    call: View<'a>,
    function: Func,
    done: usize,
    tasks: &mut Vec<Task<'a>>,
    builder: &mut Builder,
) -> Result<()> {
    let condition = builder.peek_part()?;
    match (function, builder.truth(condition)) {
        (Func::If, Some(holds)) => {
            builder.pop();
            builder.fired.add(Rule::ExactValue);
            tasks.push(Task::Value(operand(call, if holds { 1 } else { 2 })));
        }
        (Func::If, None) => {
            tasks.extend([Task::Call(function), Task::Try(operand(call, 2)), Task::Try(operand(call, 1))])
        }
        _ if done == call.token().arity() => {}
        (_, Some(holds)) if holds == (function == Func::Or) => {
            builder.pop();
            builder.number(i64::from(holds).into());
        }
        (_, truth) => {
            let next = if truth.is_some() { Task::Value } else { Task::Try };
            tasks.extend([Task::Decide(call, function, done + 1), Task::Call(function), next(operand(call, done))]);
        }
    }
    Ok(())
}
