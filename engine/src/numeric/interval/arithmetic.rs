//! Interval arithmetic. A result holds the values at all those points of the operands where the operation is real.
//!
//! Where there is no such point, the error is of the kind `Undefined`.

use std::cell::Cell;

use super::Regularity;
use super::span::{End, Span};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::formula::{self, Step};
use crate::expr::function::Course;
use crate::expr::{Func, Signs};
use crate::number::Number;
use crate::numeric::{Arithmetic, Ball, Complex};

/// The factorial is moved up by at most so many steps.
const MOST_SHIFT: i64 = 200;

pub(super) struct Spans<'a> {
    pub work: Arithmetic<'a>,
    /// Of all the operations so far.
    pub regularity: Cell<Regularity>,
}

fn nowhere_real() -> Error {
    Error::undefined("no value is real")
}

/// A failure of the balls at one point says nothing of the interval.
fn if_real(value: Result<Complex>) -> Result<Ball> {
    match value {
        Err(error) if error.is_limit() || error.kind() == ErrorKind::Interrupted => Err(error),
        Ok(value) if value.is_real() => Ok(value.re),
        _ => Ok(Ball::INFINITE),
    }
}

impl<'a> Spans<'a> {
    pub fn new(work: Arithmetic<'a>) -> Self {
        Self { work, regularity: Regularity::Continuous.into() }
    }

    pub fn lower_to(&self, regularity: Regularity) {
        self.regularity.set(self.regularity.get().min(regularity));
    }

    pub fn around(&self, ball: &Ball) -> Span {
        Span::around(ball, self.work.precision)
    }

    pub fn number(&self, value: &Number) -> Span {
        self.around(&self.work.number(value).re)
    }

    pub fn step(&self, step: Step<Span>) -> Result<Span> {
        self.work.spend_products(4)?;
        match step {
            Step::Int(value) => Ok(Span::between(value.into(), value.into())),
            Step::Pi => Ok(self.around(&self.work.pi()?)),
            Step::Add(a, b) => Ok(self.add(&a, &b)),
            Step::Sub(a, b) => Ok(self.add(&a, &b.negated())),
            Step::Mul(a, b) => Ok(self.mul(&a, &b)),
            Step::Negate(a) => Ok(a.negated()),
            Step::Raise(a, exponent) => self.raise(&a, &exponent),
            Step::Call(function, u, v) => self.call(function, &u, &v),
        }
    }

    pub fn add(&self, a: &Span, b: &Span) -> Span {
        let sum = |x: &End, y: &End| match x.ball().zip(y.ball()) {
            Some((x, y)) => self.around(&x.plus(y, self.work.precision)),
            None => Span::LINE,
        };
        Span { low: sum(&a.low, &b.low).low, high: sum(&a.high, &b.high).high }
    }

    /// An infinite end is never reached, so zero times it is zero.
    pub fn mul(&self, a: &Span, b: &Span) -> Span {
        let product = |x: &End, y: &End| match x.ball().zip(y.ball()) {
            Some((x, y)) => self.around(&x.times(y, self.work.precision)),
            None if x.sign().is_eq() || y.sign().is_eq() => Span::ZERO,
            None if x.sign() == y.sign() => Span { low: End::Above, high: End::Above },
            None => Span { low: End::Below, high: End::Below },
        };
        let alike = product(&a.low, &b.low).hull(product(&a.high, &b.high));
        let is_same_side =
            [Signs::NOT_NEGATIVE, Signs::NOT_POSITIVE].iter().any(|&side| (a.signs() | b.signs()).is(side));
        if is_same_side { alike } else { alike.hull(product(&a.low, &b.high)).hull(product(&a.high, &b.low)) }
    }

    pub fn recip(&self, a: &Span) -> Result<Span> {
        if a.holds_zero() {
            self.lower_to(Regularity::Partial);
        }
        let of = |end: &End| match end.ball() {
            Some(ball) if ball.is_exact_zero() => Span::LINE,
            Some(ball) => self.around(&Ball::ONE.over(ball, self.work.precision)),
            None => Span::ZERO,
        };
        match a.signs() {
            Signs::ZERO => Err(nowhere_real()),
            Signs::REAL => Ok(Span::LINE),
            _ => Ok(Span { low: of(&a.high).low, high: of(&a.low).high }),
        }
    }

    pub fn raise(&self, base: &Span, exponent: &Number) -> Result<Span> {
        let size = exponent.abs();
        let base = match size.is_integer() {
            true if size.is_even() => base.abs(),
            true => base.clone(),
            false => self.within(base, Span::FROM_ZERO)?,
        };
        let power = if size.is_one() { base } else { self.image(&base, true, |x| self.work.raise(x, &size))? };
        if exponent.is_negative() { self.recip(&power) } else { Ok(power) }
    }

    /// The part of `a` that lies in a domain.
    fn within(&self, a: &Span, domain: Span) -> Result<Span> {
        if a.low < domain.low || a.high > domain.high {
            self.lower_to(Regularity::Partial);
        }
        a.clone().meet(domain).ok_or_else(nowhere_real)
    }

    /// Under a monotonic function. An end with no finite image becomes infinite.
    fn image(&self, a: &Span, rises: bool, function: impl Fn(&Complex) -> Result<Complex>) -> Result<Span> {
        let at = |end: &End| match end.ball() {
            Some(ball) => if_real(function(&Complex::real(ball.clone()))).map(|value| self.around(&value)),
            None => Ok(Span::LINE),
        };
        if a.low == a.high {
            return at(&a.low);
        }
        let [first, last] = if rises { [&a.low, &a.high] } else { [&a.high, &a.low] };
        Ok(Span { low: at(first)?.low, high: at(last)?.high })
    }

    pub fn call(&self, function: Func, u: &Span, v: &Span) -> Result<Span> {
        let row = function.row();
        let at = |x: &Complex| self.work.call(function, x, x);
        let value = match function {
            Func::Abs => return Ok(u.abs()),
            Func::Sin | Func::Cos => self.wave(function, u)?,
            Func::Sign | Func::Floor => {
                let value = self.image(u, true, at)?;
                self.lower_to(if value.low == value.high { Regularity::Continuous } else { Regularity::Defined });
                value
            }
            // In normal form, a root whose degree is a number is an odd one.
            Func::Root if v.low == v.high && v.low.ball().is_some_and(Ball::is_odd) => {
                let degree = Complex::real(v.to_ball(self.work.precision));
                self.image(u, true, |x| self.work.call(function, x, &degree))?
            }
            Func::Factorial if u.low >= End::whole(-MOST_SHIFT) => self.factorial(u)?,
            _ if !row.definition.is_empty() && function != Func::Erfc => {
                return formula::run(row.definition, [u, v], |step| self.step(step));
            }
            _ if row.course == Course::Valley => self.image(&u.abs(), true, at)?,
            _ if row.course != Course::Other => {
                self.image(&self.off_cut(function, u)?, row.course == Course::Rising, at)?
            }
            _ => self.by_balls(function, u, v)?,
        };
        let mut bounds = row.bound.map_or(Span::LINE, |bound| Span::between(-i64::from(bound), bound.into()));
        if function == Func::Atan && !u.is_finite() {
            let quarter_turn = self.around(&self.work.pi()?.scaled(-1));
            bounds = quarter_turn.negated().hull(quarter_turn);
        } else if function == Func::LambertW {
            bounds.low = End::whole(-1);
        } else if row.signs.is(Signs::NOT_NEGATIVE) {
            bounds.low = End::ZERO;
        }
        value.meet(bounds).ok_or_else(nowhere_real)
    }

    /// It rises from 1 on, and below that each value is the next over its argument plus 1.
    fn factorial(&self, u: &Span) -> Result<Span> {
        let mut shifted = u.clone();
        let mut factor = Span::between(1, 1);
        while shifted.low < End::whole(1) {
            self.work.spend_products(8)?;
            shifted = self.add(&shifted, &Span::between(1, 1));
            factor = self.mul(&factor, &self.recip(&shifted)?);
        }
        let rising = self.image(&shifted, true, |x| self.work.call(Func::Factorial, x, x))?;
        Ok(self.mul(&factor, &rising))
    }

    /// The part of the argument at which a monotonic function is real.
    fn off_cut(&self, function: Func, u: &Span) -> Result<Span> {
        for pole in function.row().poles.iter().filter(|_| !function.signs(Signs::REAL).is(Signs::REAL)) {
            self.recip(&formula::run(pole, [u, u], |step| self.step(step))?)?;
        }
        match function {
            Func::Log => self.within(u, Span::FROM_ZERO),
            Func::Asin | Func::Acos | Func::Atanh => self.within(u, Span::between(-1, 1)),
            Func::Acosh => self.within(u, Span { low: End::whole(1), high: End::Above }),
            Func::LambertW => {
                let corner = self.around(&self.work.exp(&Complex::whole(-1))?.re).negated();
                self.lower_to(if u.low < corner.high { Regularity::Partial } else { Regularity::Continuous });
                self.within(u, Span { low: corner.low, high: End::Above })
            }
            _ => Ok(u.clone()),
        }
    }

    /// Between its extremes, which lie at whole numbers of half turns from the top, a sine or a cosine is monotonic.
    fn wave(&self, function: Func, u: &Span) -> Result<Span> {
        let is_short = |end: &End| end.ball().is_some_and(|ball| ball.magnitude() < self.work.precision as i64);
        if !is_short(&u.low) || !is_short(&u.high) {
            return Ok(Span::between(-1, 1));
        }
        let top = self.number(&if function == Func::Sin { -&Number::HALF } else { Number::ZERO });
        let half_turns = self.add(&self.mul(u, &self.recip(&self.step(Step::Pi)?)?), &top);
        let (Some(low), Some(high)) = (half_turns.low.ball(), half_turns.high.ball()) else { return Ok(Span::LINE) };
        let (first, last) = (-low.neg().floor_in(0), high.floor_in(0));
        if first < last {
            return Ok(Span::between(-1, 1));
        }
        let at = |end: &End| {
            self.image(&Span { low: end.clone(), high: end.clone() }, true, |x| self.work.call(function, x, x))
        };
        let ends = if u.low == u.high { at(&u.low)? } else { at(&u.low)?.hull(at(&u.high)?) };
        let extreme = if num_integer::Integer::is_even(&first) { 1 } else { -1 };
        Ok(if first == last { ends.hull(Span::between(extreme, extreme)) } else { ends })
    }

    /// Any other function is continuous wherever its ball is finite and real, but for the angle on its cut.
    fn by_balls(&self, function: Func, u: &Span, v: &Span) -> Result<Span> {
        let ball = |span: &Span| Complex::real(span.to_ball(self.work.precision));
        let value = if_real(self.work.call(function, &ball(u), &ball(v)))?;
        if !value.is_finite() || function == Func::Atan2 && u.holds_zero() && v.low.sign().is_le() {
            self.lower_to(Regularity::Partial);
        }
        Ok(self.around(&value))
    }
}
