//! A real function of one variable over a whole interval, or over all that lies beyond a point.

mod analytic;
mod arithmetic;
mod growth;
mod span;

use std::cell::RefCell;

use arithmetic::Spans;
use growth::{Growth, Tail};
use span::Span;

use super::Arithmetic;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::formula::Step;
use crate::expr::{Expr, Func, Signs, Token};
use crate::hash::IndexSet;
use crate::number::Number;

/// A longer function is refused, since each interval costs a pass over it.
const LONGEST: usize = 20_000;

/// What is proved of a function all over an interval, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Regularity {
    Partial,
    /// Every part of it is defined and real.
    Defined,
    Continuous,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    /// Of the values at which every part is real. There may be none.
    pub signs: Signs,
    pub regularity: Regularity,
}

impl Outline {
    /// Whether it is continuous, and all of one sign.
    pub fn keeps_sign(self) -> bool {
        self.regularity == Regularity::Continuous && !self.signs.may_be(Signs::ZERO)
    }
}

/// A step in postfix order. Powers and calls carry a number that equal subexpressions share.
#[derive(Clone, Debug)]
enum Op {
    Variable,
    Constant(usize),
    Arithmetic(Token),
    Raise(Number),
    Power(usize),
    Call(Func, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    ops: Vec<Op>,
    constants: IndexSet<Expr>,
    /// A precision, and the constants to it.
    known: RefCell<(usize, Vec<Span>)>,
}

impl Curve {
    /// Of a normal form that has no variable but `name`.
    pub fn new(normal: &Expr, name: &str) -> Result<Self> {
        if normal.len() > LONGEST {
            return Err(Error::unsupported("the function is too long for interval arithmetic"));
        }
        let mut ops = Vec::new();
        let mut constants = IndexSet::default();
        let mut exponentials = IndexSet::default();
        let mut pending = vec![normal.view()];
        let uses: Vec<usize> =
            normal.tokens().filter(|view| view.symbol() == Some(name)).map(|view| view.index()).collect();
        while let Some(view) = pending.pop() {
            let first_use = uses.get(uses.partition_point(|&at| at < view.left_bound()));
            let mut shared_number = || exponentials.insert_full(view.copied()).0;
            let op = match (view.token(), view.as_power()) {
                _ if first_use.is_none_or(|&at| at > view.index()) => {
                    Op::Constant(constants.insert_full(view.copied()).0)
                }
                (_, Some((_, exponent))) => Op::Raise(exponent),
                (Token::Symbol(_), _) => Op::Variable,
                (Token::Neg | Token::Add | Token::Sub | Token::Mul | Token::Div, _) => Op::Arithmetic(view.token()),
                (Token::Pow, _) => Op::Power(shared_number()),
                (Token::Call(function @ (Func::Exp | Func::Sinh | Func::Cosh), _), _) => {
                    Op::Call(function, shared_number())
                }
                (Token::Call(function, 1 | 2), _) => Op::Call(function, usize::MAX),
                _ => return Err(Error::unsupported(format!("`{}` has no interval arithmetic", view.excerpt()))),
            };
            match op {
                Op::Constant(_) => {}
                Op::Raise(_) => pending.extend(view.operands().next()),
                _ => pending.extend(view.operands()),
            }
            ops.push(op);
        }
        ops.reverse();
        Ok(Self { ops, constants, known: RefCell::default() })
    }

    /// From `low` to `high`.
    pub fn over(&self, [low, high]: [&Number; 2], work: &Arithmetic<'_>) -> Result<Outline> {
        let spans = Spans::new(*work);
        let value = self.values(spans.number(low).hull(spans.number(high)), &spans);
        outline(value.map(|span| span.signs()), &spans)
    }

    /// From `2^bits` on, which is 16 or more.
    pub fn beyond(&self, bits: i64, work: &Arithmetic<'_>) -> Result<Outline> {
        let spans = Spans::new(*work);
        let tail = Tail::new(&spans, bits);
        let value = self.run(Growth::variable(), &spans, Growth::from, |step, name| tail.step(step, name));
        outline(value.and_then(|value| tail.signs(&value)), &spans)
    }

    /// A step of Newton's method on an interval: by the mean value theorem, the result holds each root that this does.
    /// The function must be continuous there.
    pub fn newton_step(
        &self,
        slope: &Self,
        [low, high]: [&Number; 2],
        work: &Arithmetic<'_>,
    ) -> Result<Option<[Number; 2]>> {
        let spans = Spans::new(*work);
        let whole = spans.number(low).hull(spans.number(high));
        let middle = spans.around(&whole.to_ball(work.precision).midpoint());
        let step = spans.mul(&self.values(middle.clone(), &spans)?, &spans.recip(&slope.values(whole, &spans)?)?);
        let next = spans.add(&middle, &step.negated());
        Ok(next.low.to_number().zip(next.high.to_number()).map(Into::into))
    }

    fn values(&self, variable: Span, spans: &Spans<'_>) -> Result<Span> {
        self.run(variable, spans, |span| span, |step, _| spans.step(step))
    }

    fn run<T: Clone>(
        &self,
        variable: T,
        spans: &Spans<'_>,
        constant: impl Fn(Span) -> T,
        apply: impl Fn(Step<T>, Option<usize>) -> Result<T>,
    ) -> Result<T> {
        if self.known.borrow().0 != spans.work.precision {
            let constants = self.constants.iter().map(|constant| real_constant(constant, spans));
            self.known.replace((spans.work.precision, constants.collect::<Result<_>>()?));
        }
        let known = self.known.borrow();
        let mut stack: Vec<T> = Vec::new();
        let plain = |step| apply(step, None);
        let call = |function, u: T, name| apply(Step::Call(function, u.clone(), u), name);
        for op in &self.ops {
            let mut pop = || stack.pop().expect("the steps are in postfix order");
            let value = match op {
                Op::Variable => variable.clone(),
                Op::Constant(index) => constant(known.1[*index].clone()),
                Op::Arithmetic(Token::Neg) => plain(Step::Negate(pop()))?,
                Op::Raise(exponent) => plain(Step::Raise(pop(), exponent.clone()))?,
                Op::Call(function, name) if function.arity() == 1 => call(*function, pop(), Some(*name))?,
                _ => {
                    let right = pop();
                    let left = pop();
                    match op {
                        Op::Power(name) => {
                            call(Func::Exp, plain(Step::Mul(right, call(Func::Log, left, None)?))?, Some(*name))?
                        }
                        Op::Call(function, _) => plain(Step::Call(*function, left, right))?,
                        Op::Arithmetic(Token::Add) => plain(Step::Add(left, right))?,
                        Op::Arithmetic(Token::Sub) => plain(Step::Sub(left, right))?,
                        Op::Arithmetic(Token::Mul) => plain(Step::Mul(left, right))?,
                        _ => plain(Step::Mul(left, plain(Step::Raise(right, Number::MINUS_ONE))?))?,
                    }
                }
            };
            stack.push(value);
        }
        Ok(stack.swap_remove(0))
    }
}

fn real_constant(constant: &Expr, spans: &Spans<'_>) -> Result<Span> {
    match spans.work.enclose(constant.view()) {
        Ok(value) if value.is_real() => Ok(spans.around(&value.re)),
        Err(error) if error.is_limit() || error.kind() == ErrorKind::Interrupted => Err(error),
        _ => Err(Error::unsupported(format!("`{}` is not known to be a real number", constant.view().excerpt()))),
    }
}

fn outline(signs: Result<Signs>, spans: &Spans<'_>) -> Result<Outline> {
    match signs {
        Err(error) if error.kind() == ErrorKind::Undefined => {
            Ok(Outline { signs: Signs::NONE, regularity: Regularity::Partial })
        }
        signs => Ok(Outline { signs: signs?, regularity: spans.regularity.get() }),
    }
}
