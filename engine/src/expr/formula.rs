//! Running the formulas of the function table.

use arrayvec::ArrayVec;

use super::function::Op;
use super::{Constant, Expr, Func};
use crate::number::Number;

/// No formula of the table needs a deeper stack.
const DEPTH: usize = 6;

/// One step of a formula, with its operands.
pub(crate) enum Step<T> {
    Int(i32),
    Pi,
    Add(T, T),
    Sub(T, T),
    Mul(T, T),
    Negate(T),
    Raise(T, Number),
    /// A function of one argument has it twice.
    Call(Func, T, T),
}

/// The product of what a formula leaves, in any kind of value whose steps `apply` can take.
pub(crate) fn run<T: Clone, E>(
    formula: &[Op],
    arguments: [&T; 2],
    mut apply: impl FnMut(Step<T>) -> Result<T, E>,
) -> Result<T, E> {
    let argument = |_: &mut _, position: usize| arguments[position].clone();
    let mut factors = factors(formula, &mut apply, argument, |apply, step| apply(step))?.into_iter();
    let first = factors.next().map_or_else(|| apply(Step::Int(1)), Ok)?;
    factors.try_fold(first, |product, factor| apply(Step::Mul(product, factor)))
}

/// What a formula leaves. Arguments and steps come in postfix order, so a `machine` with a stack of its own needs no values.
#[inline(always)]
pub(crate) fn factors<M, T: Clone, E>(
    formula: &[Op],
    machine: &mut M,
    argument: impl Fn(&mut M, usize) -> T,
    apply: impl Fn(&mut M, Step<T>) -> Result<T, E>,
) -> Result<ArrayVec<T, DEPTH>, E> {
    let mut stack = ArrayVec::new();
    for &op in formula {
        let mut pop = || stack.pop().expect("the table's formulas are well formed");
        let value = match op {
            Op::U => argument(machine, 0),
            Op::V => argument(machine, 1),
            Op::Int(value) => apply(machine, Step::Int(value))?,
            Op::Pi => apply(machine, Step::Pi)?,
            Op::Negate => apply(machine, Step::Negate(pop()))?,
            Op::Raise(above, below) => apply(machine, Step::Raise(pop(), Number::Small(above.into(), below.into())))?,
            Op::Of(function) if function.arity() == 1 => {
                let only: T = pop();
                apply(machine, Step::Call(function, only.clone(), only))?
            }
            Op::Plus | Op::Minus | Op::Times | Op::Of(_) => {
                let right = pop();
                let left = pop();
                let step = match op {
                    Op::Plus => Step::Add(left, right),
                    Op::Minus => Step::Sub(left, right),
                    Op::Of(function) => Step::Call(function, left, right),
                    _ => Step::Mul(left, right),
                };
                apply(machine, step)?
            }
        };
        stack.push(value);
    }
    Ok(stack)
}

/// A formula as an expression in these arguments.
pub(crate) fn written(formula: &[Op], arguments: [&Expr; 2]) -> Expr {
    let Ok(expr) = run(formula, arguments, |step| {
        Ok::<_, std::convert::Infallible>(match step {
            Step::Int(value) => value.into(),
            Step::Pi => Expr::constant(Constant::Pi),
            Step::Add(a, b) => a + b,
            Step::Sub(a, b) => a - b,
            Step::Mul(a, b) => a * b,
            Step::Negate(a) => -a,
            Step::Raise(a, exponent) => a.pow(Expr::number(&exponent)),
            Step::Call(function, a, b) => Expr::call(function, &[&a, &b][..function.arity().into()]),
        })
    });
    expr
}
