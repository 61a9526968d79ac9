//! The elementary functions of a series, from their differential equations or from the function table.

use std::cmp::Ordering;

use super::arithmetic::{Algebra, Precision};
use super::swing;
use super::terms::{Outcome, Series, Stop};
use crate::algebra::Scalar;
use crate::error::{Error, Result};
use crate::expr::formula::{self, Step};
use crate::expr::function::Op;
use crate::expr::{Constant, Expr, Func};
use crate::number::Number;

/// The order of the error that stands for a value below every power of `t`.
pub(super) const FLAT: i64 = 1 << 40;

pub(super) fn singular(function: Func) -> Stop {
    Stop::NoSeries(format!("`{}` is singular there", function.name()))
}

pub(super) fn unknown(what: &str) -> Stop {
    Error::unsupported(format!("there is no series here for `{what}`")).into()
}

impl Algebra<'_> {
    pub fn call(&self, function: Func, u: &Series) -> Outcome {
        use Func::*;
        let row = function.row();
        if let Some(degree) = row.odd_root {
            return self.real_root(u, &i64::from(degree).into());
        }
        match function {
            Gamma | LogGamma | Factorial | Digamma | Harmonic => return self.of_gamma_family(function, u),
            _ if row.is_real_only && self.notes.may_be_complex.get() => return Err(unknown(function.name())),
            _ if !row.definition.is_empty() => return self.run(row.definition, [u, u]),
            Floor | Abs | Sign | Re | Im | Conj => return self.piece(function, u),
            Exp => return self.exp(u, &Expr::default()),
            Log => return self.log(u),
            Tanh => return self.div(&self.call(Sinh, u)?, &self.call(Cosh, u)?),
            _ if row.partials.is_empty() => return Err(unknown(function.name())),
            _ => {}
        }
        let Some((centre, small)) = self.centred(u)? else { return self.of_large(function, u) };
        if !row.cut.is_empty() {
            let cut = self.settled(&self.run(row.cut, [u, u])?, None)?;
            match cut.terms.first() {
                Some((exponent, _)) if function == Atanh && !exponent.is_zero() => return self.of_large(function, u),
                Some((_, coefficient)) => self.check_branch(coefficient)?,
                None if cut.is_zero() => {}
                None => return Err(Stop::Imprecise),
            }
        }
        match function {
            Sin | Cos | Sinh | Cosh => self.wave(function, &centre, &small),
            LambertW => self.by_derivatives(function, &[u], 0),
            _ if small.is_zero() => Ok(Series::constant(self.value_at(function, &centre)?)),
            _ => {
                let slope = self.mul(&self.run(row.partials[0], [u, u])?, &self.weighted(&small)?)?;
                self.integral(function, self.value_at(function, &centre)?, &slope)
            }
        }
    }

    pub fn value_at(&self, function: Func, centre: &Scalar) -> Result<Scalar> {
        self.field.read(&self.field.write(centre)?.through(function))
    }

    /// The constant term and the rest, unless there is a term with a negative exponent.
    pub fn centred(&self, u: &Series) -> Outcome<Option<(Scalar, Series)>> {
        let mut u = self.settled(u, Some(&Scalar::ZERO))?;
        let order = u.valuation().map_or(Ok(Ordering::Greater), |first| self.compare(first, &Scalar::ZERO))?;
        match order {
            Ordering::Greater => Ok(Some((Scalar::ZERO, u))),
            _ if u.terms.is_empty() => Err(Stop::Imprecise),
            Ordering::Equal => Ok(Some((u.terms.remove(0).1, u))),
            Ordering::Less => Ok(None),
        }
    }

    /// The function with this value at the point, and with `weighted` as `t` times its derivative.
    pub fn integral(&self, function: Func, value: Scalar, weighted: &Series) -> Outcome {
        let Some((_, weighted)) = self.centred(weighted)?.filter(|split| split.0.is_zero()) else {
            return Err(singular(function));
        };
        let terms = weighted.terms.iter().map(|(e, c)| Ok((e.clone(), self.field.div(c, e)?)));
        self.add(&Series::constant(value), &Series::new(terms.collect::<Result<_>>()?, weighted.known.clone()))
    }

    pub fn log(&self, u: &Series) -> Outcome {
        let field = self.field;
        let u = self.settled(u, None)?;
        if u.is_zero() {
            return Err(Error::undefined("log(0) is undefined").into());
        }
        let (exponent, coefficient) = u.first()?;
        self.rely_on_lead(coefficient)?;
        self.check_branch(coefficient)?;
        self.note_side(exponent);
        let value = field.add(&self.value_at(Func::Log, coefficient)?, &field.mul(exponent, &self.logarithm)?)?;
        let small = self.relative(&u)?;
        self.integral(Func::Log, value, &self.mul(&self.weighted(&small)?, &self.near_one(&small, &(-1i64).into())?)?)
    }

    /// The constant term may be `c*log(t)` and something smaller, which gives the factor `t^c`. If it is larger than that, or
    /// there is a term before it, the exponential is out of scale. `written` is the exponent, to report that by.
    pub fn exp(&self, u: &Series, written: &Expr) -> Outcome {
        let field = self.field;
        let Some((centre, small)) = self.centred(u)? else { return self.out_of_scale(u, written) };
        let mut power = Scalar::ZERO;
        if field.holds(&centre, self.name) {
            match self.lead_of(&field.div(&centre, &self.logarithm)?)?.limit() {
                None => return self.out_of_scale(u, written),
                Some(limit) if swing::is_in(&limit) => return Err(swing::too_wild().into()),
                Some(limit) => power = field.read(&limit)?,
            }
        }
        let factor = self.value_at(Func::Exp, &field.sub(&centre, &field.mul(&power, &self.logarithm)?)?)?;
        let weighted = self.weighted(&small)?;
        let (terms, known) = self.unfold(&small, Scalar::ONE, None, |exponent, ways| {
            let sum = field.dot(ways.iter().map(|way| &weighted.terms[way.0].1), ways.iter().map(|way| way.1))?;
            Ok((field.div(&sum, exponent)?, sum.size()))
        })?;
        self.scaled(&Series::new(terms, known), &factor, &power)
    }

    fn out_of_scale(&self, u: &Series, written: &Expr) -> Outcome {
        match (self.precision, self.sign(u)?) {
            (Precision::Width(_), -1) => Ok(Series::error(Some(FLAT.into()))),
            (Precision::Terms(_), sign) if written.holds(self.name) => Err(Stop::Faster((-sign * written).into())),
            _ => Err(Stop::NoSeries("an exponential outgrows every power there".into())),
        }
    }

    /// A sine and its cosine together, from `s' = c*u'` and `c' = ∓s*u'`.
    fn wave(&self, function: Func, centre: &Scalar, small: &Series) -> Outcome {
        let field = self.field;
        let is_circular = function.is_circular();
        let [sine, cosine] = if is_circular { [Func::Sin, Func::Cos] } else { [Func::Sinh, Func::Cosh] };
        let weighted = self.weighted(small)?;
        let first = [self.value_at(sine, centre)?, self.value_at(cosine, centre)?];
        let (terms, known) = self.unfold(small, first, None, |exponent, ways| {
            let from = |other: usize| {
                let weights = ways.iter().map(|way| &weighted.terms[way.0].1);
                field.div(&field.dot(weights, ways.iter().map(|way| &way.1[other]))?, exponent)
            };
            let pair = [from(1)?, if is_circular { -&from(0)? } else { from(0)? }];
            let size = pair[0].size() + pair[1].size();
            Ok((pair, size))
        })?;
        let own = |(exponent, [s, c]): (Scalar, [Scalar; 2])| (exponent, if function == sine { s } else { c });
        Ok(Series::new(terms.into_iter().map(own).collect(), known))
    }

    /// An inverse function at infinity or at a pole, by one that is regular there or by logarithms.
    fn of_large(&self, function: Func, u: &Series) -> Outcome {
        let one = Series::constant(Scalar::ONE);
        let half = Scalar::from(Number::HALF);
        let root = |radicand: Outcome| self.pow(&radicand?, &half);
        let times = |u: &Series, factor: &Scalar| self.scaled(u, factor, &Scalar::ZERO);
        match function {
            Func::Atan => {
                let quarter_turn = self.field.read(&(self.sign(u)? * Expr::constant(Constant::Pi) / 2))?;
                self.sub(&Series::constant(quarter_turn), &self.call(Func::Atan, &self.div(&one, u)?)?)
            }
            Func::Atanh => times(&self.sub(&self.log(&self.add(&one, u)?)?, &self.log(&self.sub(&one, u)?)?)?, &half),
            Func::Acosh => self.log(&self.add(u, &self.mul(&root(self.sub(u, &one))?, &root(self.add(u, &one))?)?)?),
            Func::Asinh => {
                let sign = self.sign(u)?.into();
                times(&self.log(&self.add(&times(u, &sign)?, &root(self.add(&self.mul(u, u)?, &one))?)?)?, &sign)
            }
            _ => Err(singular(function)),
        }
    }

    pub fn call_on_two(&self, function: Func, [u, v]: [&Series; 2], varies: [bool; 2]) -> Outcome {
        let row = function.row();
        match (function, varies) {
            (Func::Atan2, _) => self.atan2(u, v),
            (Func::Root, [_, false]) => self.real_root(u, &v.first()?.1),
            (Func::Polygamma, [false, true]) => self.polygamma(whole_order(u, function)?, v),
            (Func::HarmonicOrder, [true, false]) if whole_order(v, function).is_ok_and(|order| order > 1) => {
                self.harmonic(u, whole_order(v, function)?)
            }
            _ if row.is_real_only && self.notes.may_be_complex.get() => Err(unknown(function.name())),
            _ if !row.definition.is_empty() => self.run(row.definition, [u, v]),
            (_, [true, false] | [false, true]) if function != Func::Root => {
                if !row.cut.is_empty() {
                    self.check_branch(&self.settled(&self.run(row.cut, [u, v])?, None)?.first()?.1)?;
                }
                self.by_derivatives(function, &[u, v], usize::from(varies[1]))
            }
            _ => Err(unknown(function.name())),
        }
    }

    /// The product of what a formula of the function table leaves.
    pub fn run(&self, formula: &[Op], arguments: [&Series; 2]) -> Outcome {
        formula::run(formula, arguments, |step| match step {
            Step::Int(value) => Ok(Series::constant(i64::from(value))),
            Step::Pi => Ok(Series::constant(self.field.read(&Expr::constant(Constant::Pi))?)),
            Step::Add(u, v) => self.add(&u, &v),
            Step::Sub(u, v) => self.sub(&u, &v),
            Step::Mul(u, v) => self.mul(&u, &v),
            Step::Negate(u) => Ok(u.negated()),
            Step::Raise(u, exponent) => self.pow(&u, &exponent.into()),
            Step::Call(function, u, v) if function.arity() == 2 => self.call_on_two(function, [&u, &v], [true, true]),
            Step::Call(function, u, _) => self.call(function, &u),
        })
    }
}

fn whole_order(order: &Series, function: Func) -> Outcome<i64> {
    let whole = order.terms.first().and_then(|term| term.1.as_number()?.to_i64());
    whole.ok_or_else(|| unknown(function.name()))
}
