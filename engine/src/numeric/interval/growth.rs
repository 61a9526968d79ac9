//! Bounds that hold for all `t` from some power of two on.
//!
//! Plain intervals make `t^2 - t` the whole line. Here a value is an interval plus an interval times a *gauge*: a product
//! of powers of `t`, of `log(t)` and of exponentials. A sum keeps the larger gauge, and the quotient of the two goes into
//! the interval. Any choice of gauge is sound; a good one only keeps the intervals finite.

use std::cell::RefCell;

use super::Regularity;
use super::arithmetic::Spans;
use super::span::{End, Span};
use crate::error::{ErrorKind, Result};
use crate::expr::formula::{self, Step};
use crate::expr::{Func, Signs};
use crate::number::Number;
use crate::numeric::Ball;

/// A positive function of `t`.
#[derive(Clone, Debug, Default, PartialEq)]
struct Gauge {
    power: Number,
    log_power: Number,
    /// Each exponential by its place in the [`Tail`], with its power.
    exponentials: Vec<(usize, Number)>,
}

/// `scale*gauge`.
#[derive(Clone, Debug)]
struct Term {
    scale: Span,
    gauge: Gauge,
}

#[derive(Clone, Debug)]
pub(super) struct Growth {
    offset: Span,
    term: Term,
}

pub(super) struct Tail<'a> {
    spans: &'a Spans<'a>,
    /// `t` is at least 2 to this power, which is 4 or more.
    bits: i64,
    /// The exponents, which have no exponential themselves, each with the name of its subexpression if it has one.
    exponents: RefCell<Vec<(Option<usize>, Term)>>,
}

impl From<Span> for Term {
    fn from(scale: Span) -> Self {
        Self { scale, gauge: Gauge::default() }
    }
}

impl From<Span> for Growth {
    fn from(offset: Span) -> Self {
        Self { offset, term: Span::ZERO.into() }
    }
}

impl Term {
    fn is_constant(&self) -> bool {
        self.scale.is_zero() || self.gauge == Gauge::default()
    }

    fn of_logarithm(scale: Span) -> Self {
        Self { scale, gauge: Gauge { log_power: Number::ONE, ..Gauge::default() } }
    }
}

impl Growth {
    pub fn variable() -> Self {
        let gauge = Gauge { power: Number::ONE, ..Gauge::default() };
        Self { offset: Span::ZERO, term: Term { scale: Span::between(1, 1), gauge } }
    }

    fn negated(self) -> Self {
        Self { offset: self.offset.negated(), term: Term { scale: self.term.scale.negated(), ..self.term } }
    }
}

impl<'a> Tail<'a> {
    pub fn new(spans: &'a Spans<'a>, bits: i64) -> Self {
        Self { spans, bits, exponents: RefCell::default() }
    }

    pub fn signs(&self, value: &Growth) -> Result<Signs> {
        Ok(self.folded(value)?.scale.signs() & self.range(value)?.signs())
    }

    /// Steps with one `name` are the same function of `t`, so their exponentials cancel.
    pub fn step(&self, step: Step<Growth>, name: Option<usize>) -> Result<Growth> {
        self.spans.work.spend_products(16)?;
        match step {
            Step::Int(value) => self.spans.step(Step::Int(value)).map(Growth::from),
            Step::Pi => self.spans.step(Step::Pi).map(Growth::from),
            Step::Add(a, b) => self.add(a, b),
            Step::Sub(a, b) => self.add(a, b.negated()),
            Step::Mul(a, b) => self.mul(&a, &b),
            Step::Negate(a) => Ok(a.negated()),
            Step::Raise(a, exponent) => self.raise(&a, &exponent),
            Step::Call(function, u, v) => self.call(function, u, &v, name),
        }
    }

    /// `a` times `b` to a power.
    fn gauge_product(&self, a: &Gauge, b: &Gauge, power: &Number) -> Result<Gauge> {
        let budget = self.spans.work.budget;
        let sum = |x: &Number, y: &Number| x.add(&y.mul(power, budget)?, budget);
        let mut exponentials = a.exponentials.clone();
        for (place, times) in &b.exponentials {
            match exponentials.binary_search_by_key(place, |entry| entry.0) {
                Ok(at) => exponentials[at].1 = sum(&exponentials[at].1, times)?,
                Err(at) => exponentials.insert(at, (*place, sum(&Number::ZERO, times)?)),
            }
        }
        exponentials.retain(|entry| !entry.1.is_zero());
        Ok(Gauge { power: sum(&a.power, &b.power)?, log_power: sum(&a.log_power, &b.log_power)?, exponentials })
    }

    /// The least `t`, and its logarithm.
    fn start(&self) -> Result<[Span; 2]> {
        let t = self.spans.around(&Ball::ONE.scaled(self.bits));
        Ok([t.clone(), self.spans.call(Func::Log, &t, &t)?])
    }

    /// The slope of `t^p*log(t)^q` has the sign of `p*log(t) + q`. With exponentials it goes by the logarithm, which has
    /// none, so that is one level of recursion.
    fn gauge_range(&self, gauge: &Gauge) -> Result<Span> {
        let spans = self.spans;
        if *gauge == Gauge::default() {
            return Ok(Span::between(1, 1));
        } else if !gauge.exponentials.is_empty() {
            let logarithm = self.term_range(&self.gauge_logarithm(gauge)?)?;
            return spans.call(Func::Exp, &logarithm, &logarithm);
        }
        let [t, log] = self.start()?;
        let first = spans.mul(&spans.raise(&t, &gauge.power)?, &spans.raise(&log, &gauge.log_power)?);
        let logs = Span { high: End::Above, ..log };
        Ok(match spans.add(&spans.mul(&spans.number(&gauge.power), &logs), &spans.number(&gauge.log_power)).signs() {
            Signs::POSITIVE => Span { high: End::Above, ..first },
            Signs::NEGATIVE => Span { low: End::ZERO, ..first },
            _ => Span::FROM_ZERO,
        })
    }

    /// `log(log(t))` counts as a share of `log(t)`, which falls from the start.
    fn gauge_logarithm(&self, gauge: &Gauge) -> Result<Term> {
        let spans = self.spans;
        let [_, log] = self.start()?;
        let share = Span::ZERO.hull(spans.mul(&spans.call(Func::Log, &log, &log)?, &spans.recip(&log)?));
        let logs = spans.add(&spans.number(&gauge.power), &spans.mul(&spans.number(&gauge.log_power), &share));
        gauge.exponentials.iter().try_fold(Term::of_logarithm(logs), |sum, (place, times)| {
            let exponent = self.exponents.borrow()[*place].1.clone();
            self.add_terms(sum, self.scaled(&exponent, &spans.number(times)))
        })
    }

    fn term_range(&self, term: &Term) -> Result<Span> {
        Ok(if term.is_constant() {
            term.scale.clone()
        } else {
            self.spans.mul(&term.scale, &self.gauge_range(&term.gauge)?)
        })
    }

    fn range(&self, value: &Growth) -> Result<Span> {
        Ok(self.spans.add(&value.offset, &self.term_range(&value.term)?))
    }

    fn scaled(&self, term: &Term, factor: &Span) -> Term {
        Term { scale: self.spans.mul(&term.scale, factor), gauge: term.gauge.clone() }
    }

    fn add_terms(&self, a: Term, b: Term) -> Result<Term> {
        if a.scale.is_zero() || b.scale.is_zero() {
            return Ok(if a.scale.is_zero() { b } else { a });
        }
        let ratio =
            |x: &Term, y: &Term| self.gauge_range(&self.gauge_product(&x.gauge, &y.gauge, &Number::MINUS_ONE)?);
        let (a_over_b, b_over_a) = (ratio(&a, &b)?, ratio(&b, &a)?);
        // Of two terms on one side of zero, one that keeps off it says more, however small it is.
        let signs = a.scale.signs() | b.scale.signs();
        let is_one_sided = (signs.is(Signs::NOT_NEGATIVE) || signs.is(Signs::NOT_POSITIVE))
            && a.scale.holds_zero() != b.scale.holds_zero();
        let keeps_first = if is_one_sided { b.scale.holds_zero() } else { b_over_a.high <= a_over_b.high };
        let (large, small, ratio) = if keeps_first { (a, b, b_over_a) } else { (b, a, a_over_b) };
        Ok(Term { scale: self.spans.add(&large.scale, &self.spans.mul(&small.scale, &ratio)), gauge: large.gauge })
    }

    /// As one term.
    fn folded(&self, value: &Growth) -> Result<Term> {
        self.add_terms(value.offset.clone().into(), value.term.clone())
    }

    /// The sum, with the constant terms in the offset.
    fn gathered(&self, mut offset: Span, terms: impl IntoIterator<Item = Term>) -> Result<Growth> {
        let mut sum = Term::from(Span::ZERO);
        for term in terms {
            match term.is_constant() {
                true => offset = self.spans.add(&offset, &term.scale),
                false => sum = self.add_terms(sum, term)?,
            }
        }
        Ok(Growth { offset, term: sum })
    }

    fn add(&self, a: Growth, b: Growth) -> Result<Growth> {
        self.gathered(self.spans.add(&a.offset, &b.offset), [a.term, b.term])
    }

    fn mul(&self, a: &Growth, b: &Growth) -> Result<Growth> {
        let both = Term {
            scale: self.spans.mul(&a.term.scale, &b.term.scale),
            gauge: self.gauge_product(&a.term.gauge, &b.term.gauge, &Number::ONE)?,
        };
        let terms = [both, self.scaled(&a.term, &b.offset), self.scaled(&b.term, &a.offset)];
        self.gathered(self.spans.mul(&a.offset, &b.offset), terms)
    }

    /// `f(offset) + term*f'(...)` by the mean value theorem, if the term dies away and `f` is regular all along.
    fn by_slope(
        &self,
        u: &Growth,
        function: impl Fn(&Spans<'_>, &Span) -> Result<Span>,
        slope: impl Fn(&Spans<'_>, &Span) -> Result<Span>,
    ) -> Result<Option<Growth>> {
        let along = self.range(u)?.hull(u.offset.clone());
        if !along.is_finite() {
            return Ok(None);
        }
        let trial = Spans::new(self.spans.work);
        let parts = function(&trial, &along).and_then(|_| Ok((function(&trial, &u.offset)?, slope(&trial, &along)?)));
        match parts {
            Ok((offset, slope)) if trial.regularity.get() == Regularity::Continuous && slope.is_finite() => {
                Ok(Some(Growth { offset, term: self.scaled(&u.term, &slope) }))
            }
            Err(error) if error.kind() != ErrorKind::Undefined => Err(error),
            _ => Ok(None),
        }
    }

    fn raise(&self, base: &Growth, exponent: &Number) -> Result<Growth> {
        let lower = exponent.sub(&Number::ONE, self.spans.work.budget)?;
        let slope = |spans: &Spans<'_>, x: &Span| Ok(spans.mul(&spans.number(exponent), &spans.raise(x, &lower)?));
        if !base.offset.holds_zero()
            && let Some(power) = self.by_slope(base, |spans, x| spans.raise(x, exponent), slope)?
        {
            return Ok(power);
        }
        self.with_scale(base, exponent, |scale| self.spans.raise(scale, exponent))
    }

    /// A function that takes a positive factor to this power of it.
    fn with_scale(&self, u: &Growth, power: &Number, function: impl Fn(&Span) -> Result<Span>) -> Result<Growth> {
        let Term { scale, gauge } = self.folded(u)?;
        self.gathered(
            Span::ZERO,
            [Term { scale: function(&scale)?, gauge: self.gauge_product(&Gauge::default(), &gauge, power)? }],
        )
    }

    fn call(&self, function: Func, u: Growth, v: &Growth, name: Option<usize>) -> Result<Growth> {
        let row = function.row();
        let of_scale = |scale: &Span| self.spans.call(function, scale, scale);
        let slope = |spans: &Spans<'_>, x: &Span| formula::run(row.partials[0], [x, x], |step| spans.step(step));
        if !row.definition.is_empty() {
            return formula::run(row.definition, [&u, v], |step| self.step(step, None));
        } else if function.arity() == 1
            && row.around_slope.is_none()
            && !(function.is_algebraic() && u.offset.holds_zero())
            && let Some(value) = self.by_slope(&u, |spans, x| spans.call(function, x, x), slope)?
        {
            return Ok(value);
        }
        let range = self.range(&u)?;
        match function {
            Func::Abs => self.with_scale(&u, &Number::ONE, of_scale),
            Func::Sign => self.with_scale(&u, &Number::ZERO, of_scale),
            Func::Cbrt => self.with_scale(&u, &Number::ratio(1, 3), of_scale),
            Func::Log => {
                let Term { scale, gauge } = self.folded(&u)?;
                self.gathered(of_scale(&scale)?, [self.gauge_logarithm(&gauge)?])
            }
            Func::Floor if !range.is_finite() => {
                self.spans.lower_to(Regularity::Defined);
                self.add(u, Span::between(-1, 0).into())
            }
            Func::Exp if u.term.gauge.exponentials.is_empty() => self.exponential(u, name),
            Func::Sinh | Func::Cosh if u.term.gauge.exponentials.is_empty() => {
                let rising = self.exponential(u, name)?;
                let falling = self.raise(&rising, &Number::MINUS_ONE)?;
                let sum = self.add(rising, if function == Func::Sinh { falling.negated() } else { falling })?;
                self.mul(&sum, &self.spans.number(&Number::HALF).into())
            }
            _ => self.spans.call(function, &range, &self.range(v)?).map(Growth::from),
        }
    }

    fn exponential(&self, Growth { offset, term }: Growth, name: Option<usize>) -> Result<Growth> {
        let mut exponents = self.exponents.borrow_mut();
        let place = exponents.iter().position(|known| name.is_some() && known.0 == name).unwrap_or(exponents.len());
        if place == exponents.len() {
            exponents.push((name, term));
        }
        let gauge = Gauge { exponentials: vec![(place, Number::ONE)], ..Gauge::default() };
        Ok(Growth { offset: Span::ZERO, term: Term { scale: self.spans.call(Func::Exp, &offset, &offset)?, gauge } })
    }
}
