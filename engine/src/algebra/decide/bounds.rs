//! Bounds on a value, by interval arithmetic on its tokens and on the assumptions.
//!
//! An assumption `f > 0` bears on any part `c*f + rest` with a rational `c`. The bounds of `rest` come from the
//! assumptions in turn, to a fixed depth, so `a > b` and `b > c` give `a > c`.

use std::cell::RefCell;

use super::interval::{End, Interval};
use super::{GLANCE, sample};
use crate::cost;
use crate::error::Result;
use crate::expr::formula::{self, Step};
use crate::expr::function::Course;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::hash::HashMap;
use crate::number::Number;
use crate::numeric::{Arithmetic, Complex};
use crate::rewrite::Context;

/// How many assumptions one inference may chain.
const DEPTH: usize = 3;

/// A longer part is not compared with the assumptions.
const LONGEST_MATCH: usize = 64;

/// A longer expression is judged by its form alone.
const LONGEST: usize = 2000;

/// The precision of the ends of intervals. Longer ones are given up.
const END_BITS: usize = 96;
const LONGEST_END: u64 = 1 << 14;

#[derive(Clone, Debug)]
pub(super) struct Bounds {
    pub signs: Signs,
    /// The whole line, unless the value is sure to be real.
    pub range: Interval,
}

impl Bounds {
    fn new(signs: Signs, range: Interval) -> Self {
        let is_long = |end: &End| end.finite().is_some_and(|value| value.bits() > LONGEST_END);
        if signs.may_be(Signs::NOT_REAL) {
            return Self { signs, range: Interval::of_signs(Signs::REAL) };
        } else if is_long(&range.low) || is_long(&range.high) {
            return (signs & range.signs()).into();
        }
        let range = range.meet(Interval::of_signs(signs));
        Self { signs: signs & range.signs(), range }
    }

    fn number(value: Number) -> Self {
        Self::new(Signs::of(&value), Interval::closed(value.clone(), value))
    }

    fn meet(self, other: Self) -> Self {
        Self::new(self.signs & other.signs, self.range.meet(other.range))
    }

    fn negated(&self) -> Self {
        Self::new(-self.signs, self.range.negated())
    }

    fn is_real(&self) -> bool {
        self.signs.is(Signs::REAL)
    }

    /// From the signs of a result and its range, which counts only if the operands are real.
    fn of_result(signs: Signs, operands: &[&Self], range: impl FnOnce() -> Result<Interval>) -> Result<Self> {
        let is_real = signs.is(Signs::REAL) && operands.iter().all(|operand| operand.is_real());
        Ok(if is_real { Self::new(signs, range()?) } else { signs.into() })
    }
}

impl From<Signs> for Bounds {
    fn from(signs: Signs) -> Self {
        Self { signs, range: Interval::of_signs(if signs.is(Signs::REAL) { signs } else { Signs::REAL }) }
    }
}

/// Of a normal form, wherever it is defined.
pub(super) fn of(context: &Context, normal: &Expr) -> Result<Bounds> {
    if normal.len() > LONGEST && !normal.view().is_constant() {
        return context.signs_by_form(normal).map(Bounds::from);
    }
    Scan { context, assumed: RefCell::default() }.run(normal, DEPTH)
}

struct Scan<'a> {
    context: &'a Context,
    /// The bounds that the assumptions gave each part, to each depth.
    assumed: RefCell<HashMap<(Expr, usize), Bounds>>,
}

impl Scan<'_> {
    /// A constant part stays `None` on the stack until its parent needs it, and is then enclosed whole.
    fn run(&self, normal: &Expr, depth: usize) -> Result<Bounds> {
        let mut stack: Vec<Option<Bounds>> = Vec::new();
        for view in normal.tokens() {
            let operands = stack.split_off(stack.len() - view.token().arity());
            let is_closed_binder = view.bound_name().is_some() && view.is_constant();
            let varies = matches!(view.token(), Token::Symbol(_) | Token::Bound(_) | Token::Apply(..));
            if is_closed_binder || (!varies && operands.iter().all(Option::is_none)) {
                stack.push(None);
                continue;
            }
            self.context.budget.spend(cost::EXPRESSION)?;
            let known = |(bounds, part): (Option<Bounds>, _)| bounds.map_or_else(|| self.constant(part), Ok);
            let operands = operands.into_iter().zip(view.operands()).map(known).collect::<Result<Vec<_>>>()?;
            let mut bounds = self.apply(view, &operands)?;
            if depth > 0 && view.grasp() < LONGEST_MATCH && !self.context.assumptions.conditions.is_empty() {
                let key = (view.copied(), depth);
                let known = self.assumed.borrow().get(&key).cloned();
                bounds = match known {
                    Some(known) => known,
                    None => self.assume_off_cut(view, &operands, self.assume(view, bounds, depth)?, depth)?,
                };
                self.assumed.borrow_mut().insert(key, bounds.clone());
            }
            stack.push(Some(bounds));
        }
        stack.pop().flatten().map_or_else(|| self.constant(normal.view()), Ok)
    }

    fn constant(&self, view: View<'_>) -> Result<Bounds> {
        if let Some(number) = view.number() {
            return Ok(Bounds::number(number));
        }
        let by_ball = sample::enclose_constant(self.context, view, GLANCE)?.map_or(Signs::ANY.into(), |value| {
            let range = value.re.bounds().map(|(low, high)| Interval::closed(low, high));
            Bounds::new(sample::signs_of_ball(&value), range.unwrap_or(Interval::of_signs(Signs::REAL)))
        });
        if by_ball.signs.is_settled() {
            return Ok(by_ball);
        }
        // In a branch that is not taken, a constant may be undefined.
        let by_form = sample::evidence(self.context.signs_by_form(&view.copied()))?;
        Ok(by_ball.meet(by_form.unwrap_or(Signs::ANY).into()))
    }

    fn apply(&self, view: View<'_>, operands: &[Bounds]) -> Result<Bounds> {
        match (view.token(), view.as_power(), operands) {
            (Token::Symbol(_), ..) => Ok(self.context.assumptions.signs_of(&view.spelling()).into()),
            (_, Some((_, exponent)), [u, ..]) => self.raise(u, &exponent),
            (Token::Neg, _, [u]) => Ok(u.negated()),
            (Token::Add, _, [u, v]) => self.add(u, v),
            (Token::Sub, _, [u, v]) => self.add(u, &v.negated()),
            (Token::Mul, _, [u, v]) => self.mul(u, v),
            (Token::Div, _, [u, v]) => self.mul(u, &self.raise(v, &Number::MINUS_ONE)?),
            (Token::Pow, _, [u, v]) if u.signs == Signs::POSITIVE => {
                let exponent = self.mul(v, &self.call(Func::Log, u, u)?)?;
                self.call(Func::Exp, &exponent, &exponent)
            }
            (Token::Pow, _, [u, v]) => Ok(u.signs.power(v.signs).into()),
            // In normal form, a root whose degree is a number is an odd one.
            (Token::Call(Func::Root, _), _, [u, _]) if view.last().number().is_some() => {
                Ok(u.signs.of_odd_root().into())
            }
            (Token::Call(Func::If, _), _, [_, u, v]) => Ok((u.signs | v.signs).into()),
            (Token::Call(function, _), _, [u, .., v]) if !function.binds() => self.call(function, u, v),
            (Token::Call(function, _), _, [u]) => self.call(function, u, u),
            (Token::Apply(..), ..) if operands.iter().all(Bounds::is_real) => Ok(Signs::REAL.into()),
            _ => Ok(Signs::ANY.into()),
        }
    }

    fn step(&self, step: Step<Bounds>) -> Result<Bounds> {
        match step {
            Step::Int(value) => Ok(Bounds::number(i64::from(value).into())),
            Step::Pi => {
                let minus_one = Bounds::number(Number::MINUS_ONE);
                self.call(Func::Acos, &minus_one, &minus_one)
            }
            Step::Add(u, v) => self.add(&u, &v),
            Step::Sub(u, v) => self.add(&u, &v.negated()),
            Step::Mul(u, v) => self.mul(&u, &v),
            Step::Negate(u) => Ok(u.negated()),
            Step::Raise(u, exponent) => self.raise(&u, &exponent),
            Step::Call(function, u, v) => self.call(function, &u, &v),
        }
    }

    fn add(&self, u: &Bounds, v: &Bounds) -> Result<Bounds> {
        Bounds::of_result(u.signs + v.signs, &[u, v], || u.range.add(&v.range, &self.context.budget))
    }

    fn mul(&self, u: &Bounds, v: &Bounds) -> Result<Bounds> {
        Bounds::of_result(u.signs * v.signs, &[u, v], || u.range.mul(&v.range, &self.context.budget))
    }

    fn raise(&self, u: &Bounds, exponent: &Number) -> Result<Bounds> {
        Bounds::of_result(u.signs.raised(exponent), &[u], || {
            let size = exponent.abs();
            let base = if size.is_even() { u.range.abs() } else { u.range.clone() };
            let power = if size.is_one() { base } else { self.image(&base, true, |work, x| work.raise(x, &size))? };
            Ok(if exponent.is_negative() { power.recip() } else { power })
        })
    }

    fn call(&self, function: Func, u: &Bounds, v: &Bounds) -> Result<Bounds> {
        let row = function.row();
        let by_form = Bounds::from(function.signs(u.signs | v.signs));
        let run = |formula| formula::run(formula, [u, v], |step| self.step(step));
        if !u.is_real() || !v.is_real() {
            return Ok(by_form);
        } else if !row.definition.is_empty() {
            return Ok(run(row.definition)?.meet(by_form));
        }
        match if row.cut.is_empty() { Signs::POSITIVE } else { run(row.cut)?.signs } {
            Signs::NEGATIVE => return Ok(Signs::NOT_REAL.into()),
            signs if !signs.is(Signs::NOT_NEGATIVE) => return Ok(by_form),
            _ => {}
        }
        let at = |work: &Arithmetic<'_>, x: &Complex| work.call(function, x, x);
        let mut range = match row.course {
            Course::Rising | Course::Falling => self.image(&u.range, row.course == Course::Rising, at)?,
            Course::Valley => self.image(&u.range.abs(), true, at)?,
            Course::Other => Interval::of_signs(Signs::REAL),
        };
        if let Some(bound) = row.bound {
            // No monotonic function of the table reaches its bound.
            let end = |sign: i64| End::new((sign * i64::from(bound)).into(), row.course != Course::Other);
            range = range.meet(Interval { low: end(-1), high: end(1) });
        }
        Ok(Bounds::new(by_form.signs & row.signs, range))
    }

    /// The image of an interval under a strictly monotonic function. An end with no finite image becomes infinite.
    fn image(
        &self,
        range: &Interval,
        rises: bool,
        function: impl Fn(&Arithmetic<'_>, &Complex) -> Result<Complex>,
    ) -> Result<Interval> {
        let work = Arithmetic::new(END_BITS, &self.context.budget, self.context.memo());
        let end = |end: &End, is_low: bool| -> Result<End> {
            let value = end.finite().map(|x| sample::evidence(function(&work, &work.number(x)))).transpose()?;
            Ok(match value.flatten().filter(Complex::is_real).and_then(|value| value.re.bounds()) {
                Some((low, high)) => End::new(if is_low { low } else { high }, end.is_open),
                None => End::infinite(is_low),
            })
        };
        let [first, last] = if rises { [&range.low, &range.high] } else { [&range.high, &range.low] };
        Ok(Interval { low: end(first, true)?, high: end(last, false)? })
    }

    /// An assumption such as `1 - u^2 > 0` keeps a call off its branch cut, though it does not bound `u` itself.
    fn assume_off_cut(&self, part: View<'_>, operands: &[Bounds], bounds: Bounds, depth: usize) -> Result<Bounds> {
        let (Token::Call(function, _), [u]) = (part.token(), operands) else { return Ok(bounds) };
        let cut = function.row().cut;
        if bounds.is_real() || !u.is_real() || cut.is_empty() {
            return Ok(bounds);
        }
        let argument = part.last().copied();
        let distance = self.run(&self.context.normal(&formula::written(cut, [&argument, &argument]))?, depth - 1)?;
        Ok(if distance.signs.is(Signs::NOT_NEGATIVE) { bounds.meet(function.row().signs.into()) } else { bounds })
    }

    /// Tightens the bounds of a part by each assumption that shares a term with it.
    fn assume(&self, part: View<'_>, mut bounds: Bounds, depth: usize) -> Result<Bounds> {
        let budget = &self.context.budget;
        let conditions = &self.context.assumptions.conditions;
        let own = varying_terms(part);
        for condition in conditions {
            budget.spend(cost::LOOKUP * (condition.expr().len() + own.len()) as u64)?;
            let shared = varying_terms(condition.expr().view()).into_iter().find_map(|(theirs, term)| {
                own.iter().find(|own| own.1 == term).map(|(ours, _)| ours.div(&theirs, budget))
            });
            let Some(ratio) = shared.transpose()? else { continue };
            let rest = self.context.normal(&(part.copied() - Expr::number(&ratio) * condition.expr()))?;
            let multiple = self.mul(&Bounds::number(ratio), &condition.relation().signs().into())?;
            bounds = bounds.meet(self.add(&multiple, &self.run(&rest, depth - 1)?)?);
        }
        Ok(bounds)
    }
}

/// The terms that are not constant, each as its rational coefficient and the rest.
fn varying_terms(sum: View<'_>) -> Vec<(Number, Expr)> {
    let split = |(term, subtracted): (View<'_>, bool)| {
        let (coefficient, rest) = term.split_coefficient();
        (if subtracted { -&coefficient } else { coefficient }, rest)
    };
    sum.terms().into_iter().filter(|term| !term.0.is_constant()).map(split).collect()
}
