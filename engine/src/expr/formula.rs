//! Running the formulas of the function table.

use arrayvec::ArrayVec;

use super::function::Op;
use super::{Expr, Func};
use crate::number::Number;

/// No formula of the table needs a deeper stack.
const DEPTH: usize = 6;

/// One step of a formula, with its operands.
pub(crate) enum Step<T> {
    Int(i32),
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
    [u, v]: [&T; 2],
    mut apply: impl FnMut(Step<T>) -> Result<T, E>,
) -> Result<T, E> {
    let mut stack = ArrayVec::<T, DEPTH>::new();
    for &op in formula {
        let mut pop = || stack.pop().expect("the table's formulas are well formed");
        let value = match op {
            Op::U => u.clone(),
            Op::V => v.clone(),
            Op::Int(value) => apply(Step::Int(value))?,
            Op::Negate => apply(Step::Negate(pop()))?,
            Op::Raise(above, below) => apply(Step::Raise(pop(), Number::Small(above.into(), below.into())))?,
            Op::Of(function) if function.arity() == 1 => {
                let argument = pop();
                apply(Step::Call(function, argument.clone(), argument))?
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
                apply(step)?
            }
        };
        stack.push(value);
    }
    let mut factors = stack.into_iter();
    let first = factors.next().map_or_else(|| apply(Step::Int(1)), Ok)?;
    factors.try_fold(first, |product, factor| apply(Step::Mul(product, factor)))
}

/// A formula as an expression in these arguments.
pub(crate) fn written(formula: &[Op], arguments: [&Expr; 2]) -> Expr {
    let Ok(expr) = run(formula, arguments, |step| {
        Ok::<_, std::convert::Infallible>(match step {
            Step::Int(value) => value.into(),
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
