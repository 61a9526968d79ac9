//! Laurent series that know how far they are right.

use std::cell::{Cell, RefCell};

use crate::algebra::{Ring, Scalar, decide, trimmed};
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::Error;
use crate::expr::{Expr, Signs};
use crate::number::Number;
use crate::poly::Dense;

/// How far a polynomial is known. Sums of two such bounds must not overflow.
const EXACT: i64 = 1 << 60;

/// Why an expansion did not finish.
pub(super) enum Stop {
    Fault(Error),
    NoSeries(String),
    /// A power of the variable has this denominator.
    Ramified(i64),
    /// A leading term is needed, and all that is known has cancelled.
    Imprecise,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

pub(super) type Outcome<T = Series> = Result<T, Stop>;

/// `terms[k]` multiplies `t^(valuation + k)`, and the first is not zero. The error is of the order `t^known`.
#[derive(Clone, Debug)]
pub(super) struct Series {
    /// Equal to `known` if there is no term.
    pub valuation: i64,
    pub terms: Vec<Scalar>,
    pub known: i64,
}

impl Series {
    pub fn new(valuation: i64, mut terms: Vec<Scalar>, known: i64) -> Self {
        let known = if known > EXACT / 2 { EXACT } else { known };
        terms.truncate((known - valuation).max(0) as usize);
        let zeros = terms.iter().take_while(|term| term.is_zero()).count();
        terms.drain(..zeros);
        Self {
            valuation: if terms.is_empty() { known } else { valuation + zeros as i64 },
            terms: trimmed(terms),
            known,
        }
    }

    pub fn monomial(coefficient: Scalar, degree: i64) -> Self {
        Self::new(degree, vec![coefficient], EXACT)
    }

    pub fn constant(value: Scalar) -> Self {
        Self::monomial(value, 0)
    }

    pub fn coefficient(&self, power: i64) -> Scalar {
        usize::try_from(power - self.valuation).ok().and_then(|at| self.terms.get(at)).cloned().unwrap_or_default()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.is_exact()
    }

    pub fn is_exact(&self) -> bool {
        self.known == EXACT
    }

    pub fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|term| -term).collect(), ..*self }
    }

    pub fn lead(&self) -> Outcome<&Scalar> {
        self.terms
            .first()
            .ok_or_else(|| if self.known == EXACT { Error::division_by_zero().into() } else { Stop::Imprecise })
    }
}

pub(super) struct Algebra<'a> {
    pub ring: Ring<'a>,
    /// The most terms that a series keeps.
    pub length: i64,
    /// Whether the operands of the step in hand are proved to be real near the point. If not, one that starts on a branch
    /// cut may leave it to either side.
    pub is_real: Cell<bool>,
    /// Whether the step in hand may have left the real line.
    pub leaves_axis: Cell<bool>,
    /// Whether a step relied on `t` being positive.
    pub is_one_sided: Cell<bool>,
    /// What the steps relied on.
    pub conditions: RefCell<Vec<Condition>>,
}

impl<'a> Algebra<'a> {
    pub fn new(ring: Ring<'a>, length: i64) -> Self {
        Self {
            ring,
            length,
            is_real: true.into(),
            leaves_axis: false.into(),
            is_one_sided: false.into(),
            conditions: RefCell::default(),
        }
    }

    /// The first coefficient, for a step that needs it not to be zero.
    pub fn nonzero_lead<'s>(&self, u: &'s Series) -> Outcome<&'s Scalar> {
        let field = self.ring.field;
        let lead = u.lead()?;
        if lead.as_number().is_none() {
            let conditions = decide::nonzero_factors(field, &field.shortened(lead.clone())?.numerator())?;
            self.conditions.borrow_mut().extend(conditions);
        }
        Ok(lead)
    }

    pub fn signs(&self, value: &Scalar) -> Result<Signs, Error> {
        let field = self.ring.field;
        value.as_number().map_or_else(|| decide::signs(field.context, &field.write(value)?), |n| Ok(Signs::of(n)))
    }

    /// How many terms of a function of `u` can be had.
    pub fn reach(&self, u: &Series) -> i64 {
        self.length.min(u.known - u.valuation)
    }

    pub fn add(&self, u: &Series, v: &Series) -> Outcome {
        let (valuation, mut known) = (u.valuation.min(v.valuation), u.known.min(v.known));
        let mut end = [u, v]
            .iter()
            .filter(|part| !part.terms.is_empty())
            .map(|part| part.valuation + part.terms.len() as i64)
            .max()
            .unwrap_or(valuation);
        if end > valuation + self.length {
            (end, known) = (valuation + self.length, known.min(valuation + self.length));
        }
        self.ring.field.budget.spend(cost::LOOKUP + cost::TERM * (end - valuation) as u64)?;
        let terms = (valuation..end).map(|power| self.ring.field.add(&u.coefficient(power), &v.coefficient(power)));
        Ok(Series::new(valuation, terms.collect::<Result<_, _>>()?, known))
    }

    /// Worth its cost after a sum that was typed, whose terms may be related.
    pub fn shortened(&self, u: Series) -> Outcome {
        Ok(Series { terms: self.ring.shortened(&u.terms)?, ..u })
    }

    pub fn mul(&self, u: &Series, v: &Series) -> Outcome {
        let (valuation, mut known) =
            (self.bounded(u.valuation + v.valuation)?, (u.known + v.valuation).min(v.known + u.valuation));
        if (u.terms.len() + v.terms.len()) as i64 > self.length {
            known = known.min(valuation + self.length);
        }
        Ok(Series::new(valuation, self.ring.mul_below(&u.terms, &v.terms, self.length as usize)?, known))
    }

    pub fn div(&self, u: &Series, v: &Series) -> Outcome {
        let inverse = self.ring.field.recip(self.nonzero_lead(v)?)?;
        if u.terms.is_empty() || v.terms.len() == 1 {
            return self.mul(u, &Series::new(-v.valuation, vec![inverse], v.known - 2 * v.valuation));
        }
        let (valuation, length) = (self.bounded(u.valuation - v.valuation)?, self.reach(u).min(self.reach(v)));
        Ok(Series::new(valuation, self.ring.series_quotient(&u.terms, &v.terms, length as usize)?, valuation + length))
    }

    /// Keeps the valuations of nonzero series far from [`EXACT`].
    fn bounded(&self, valuation: i64) -> Outcome<i64> {
        if valuation.abs() < 1 << 40 || valuation > EXACT / 2 {
            Ok(valuation.min(EXACT))
        } else {
            Err(Error::unsupported("a degree of 2^40 or more is beyond the series").into())
        }
    }

    /// Extends `terms` to `length` by a rule that sees those so far.
    pub fn generate(
        &self,
        first: Scalar,
        length: i64,
        next: impl Fn(&[Scalar]) -> Result<Scalar, Error>,
    ) -> Outcome<Vec<Scalar>> {
        let (mut terms, mut size) = (vec![first], 0);
        for _ in 1..length {
            terms.push(next(&terms)?);
            size += terms[terms.len() - 1].size();
            self.ring.field.budget.tokens(size)?;
        }
        Ok(terms)
    }

    /// Each term times its place: the derivative, times `t`.
    pub fn weighted(&self, terms: &[Scalar]) -> Result<Vec<Scalar>, Error> {
        terms.iter().enumerate().map(|(k, term)| self.ring.field.mul(term, &k.into())).collect()
    }

    /// The principal power, by J. C. P. Miller's recurrence, which takes linear time for a polynomial.
    pub fn pow(&self, u: &Series, exponent: &Scalar) -> Outcome {
        let field = self.ring.field;
        let whole = exponent.as_number().and_then(Number::to_i64);
        // A natural power divides by the first coefficient only on the way. Its terms are polynomials in it.
        let lead = if whole.is_some_and(|whole| whole >= 0) { u.lead()? } else { self.nonzero_lead(u)? };
        let valuation = match field.mul(exponent, &u.valuation.into())?.as_number() {
            Some(&Number::Small(valuation, 1)) => self.bounded(valuation.min(EXACT / 2))?,
            Some(&Number::Small(_, denominator)) => return Err(Stop::Ramified(denominator)),
            _ => return Err(Stop::Ramified(i64::MAX)),
        };
        let first = match whole {
            Some(whole) => field.pow(lead, whole)?,
            None => {
                self.is_one_sided.set(self.is_one_sided.get() || u.valuation != 0);
                self.check_branch(lead)?;
                field.read(&Expr::pow(field.write(lead)?, field.write(exponent)?))?
            }
        };
        let degree = whole
            .filter(|&whole| whole >= 0 || u.terms.len() == 1)
            .and_then(|whole| whole.checked_mul(u.terms.len() as i64 - 1));
        let exact = degree.filter(|&degree| u.known == EXACT && degree < self.length);
        let (length, weighted, raised) = (
            exact.map_or(self.reach(u), |degree| degree + 1),
            self.weighted(&u.terms)?,
            field.add(exponent, &Scalar::ONE)?,
        );
        let terms = self.generate(first, length, |known| {
            let [by_place, plain] = [&weighted, &u.terms].map(|terms| field.dot(&terms[1..], known.iter().rev()));
            field.div(&field.sub(&field.div(&field.mul(&by_place?, &raised)?, &known.len().into())?, &plain?)?, lead)
        })?;
        Ok(Series::new(valuation, terms, if exact.is_some() { EXACT } else { valuation + length }))
    }

    /// For a function whose branch cut lies where some value is negative, and that value at the point.
    pub fn check_branch(&self, value: &Scalar) -> Outcome<()> {
        let signs = self.signs(value)?;
        self.leaves_axis.set(self.leaves_axis.get() || !signs.is(Signs::NOT_NEGATIVE));
        // What is real stays on the cut, where the function is as smooth as on the side to which the cut belongs.
        if self.is_real.get() || !signs.may_be(Signs::NEGATIVE) {
            return Ok(());
        } else if !signs.may_be(Signs::POSITIVE) {
            return Err(Stop::NoSeries("it lies on a branch cut there".into()));
        }
        self.conditions.borrow_mut().push(Condition::new(self.ring.field.write(value)?, Relation::Positive));
        Ok(())
    }
}
