//! Sums, products and powers of series, and the questions that they put about coefficients.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use super::swing;
use super::terms::{Exponent, Lead, Outcome, Series, Stop};
use crate::algebra::{Field, Ring, Scalar, decide};
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Signs};
use crate::hash::HashMap;
use crate::number::Number;
use crate::poly::Dense;

/// From this many terms on, a product with whole gaps between its exponents is one of dense polynomials.
const DENSE: usize = 17;

/// The leads that have been found, or why there is none.
pub(super) type Leads = HashMap<Expr, Result<Lead>>;

/// How much of each series is kept.
#[derive(Clone, Copy)]
pub(super) enum Precision {
    /// So many terms, which suits any scale of exponents.
    Terms(usize),
    /// The exponents that are less than this above the first.
    Width(i64),
}

pub(super) struct Algebra<'a> {
    pub field: &'a Field<'a>,
    /// The variable that coefficients may hold. It is large and positive there.
    pub name: &'a str,
    /// `log(t)`, as a coefficient.
    pub logarithm: Scalar,
    pub precision: Precision,
    pub leads: &'a Leads,
    pub notes: Notes,
}

/// What the steps leave for their caller.
#[derive(Default)]
pub(super) struct Notes {
    /// Whether an operand of the step in hand is not proved to be real near the point. If such a one starts on a branch cut,
    /// it may leave the cut to either side.
    pub may_be_complex: Cell<bool>,
    /// Whether the step in hand may have left the real line.
    pub leaves_axis: Cell<bool>,
    /// Whether a step relied on `t` being positive.
    pub is_one_sided: Cell<bool>,
    pub conditions: RefCell<Vec<Condition>>,
}

/// For one exponent of a result, each way to reach it: the place of a term of the operand, and an earlier coefficient.
pub(super) type Ways<'w, T> = &'w [(usize, &'w T)];

/// Terms in ascending order, and the exponent of the first that is left out, if any is.
type Unfolded<T> = (Vec<(Exponent, T)>, Option<Exponent>);

pub(super) fn unknown_sign(of: &Expr) -> Error {
    let of = if of.view().signed_terms().next().is_some_and(|first| first.is_negative()) {
        Expr::tidy_sum(of.view().signed_terms().map(|term| term.negated()))
    } else {
        of.clone()
    };
    let of = of.view().excerpt();
    Error::unsupported(format!("the answer depends on the sign of `{of}`; assume one")).because(Reason::UnknownSign)
}

impl Algebra<'_> {
    pub fn compare(&self, a: &Exponent, b: &Exponent) -> Result<Ordering> {
        if let (Some(a), Some(b)) = (a.as_number(), b.as_number()) {
            return Ok(a.cmp(b));
        }
        let gap = self.field.write(&self.field.sub(a, b)?)?;
        match decide::signs(self.field.context, &gap)? {
            Signs::NEGATIVE => Ok(Ordering::Less),
            Signs::ZERO => Ok(Ordering::Equal),
            Signs::POSITIVE => Ok(Ordering::Greater),
            Signs::NOT_REAL => Err(Error::unsupported("an exponent is not real")),
            _ => Err(unknown_sign(&if gap.is_negative() { gap.negated() } else { gap })),
        }
    }

    /// Whether an exponent is below a bound, where `None` is infinite.
    pub fn is_below(&self, exponent: &Exponent, bound: Option<&Exponent>) -> Result<bool> {
        bound.map_or(Ok(true), |bound| Ok(self.compare(exponent, bound)?.is_lt()))
    }

    fn least(&self, a: Option<Exponent>, b: Option<Exponent>) -> Result<Option<Exponent>> {
        Ok(if a.as_ref().map_or(Ok(false), |a| self.is_below(a, b.as_ref()))? { a } else { b })
    }

    fn plus(&self, a: Option<&Exponent>, b: Option<&Exponent>) -> Result<Option<Exponent>> {
        a.zip(b).map(|(a, b)| self.field.add(a, b)).transpose()
    }

    /// Whether a term with this exponent is kept, after `count` others from `first` on.
    pub fn keeps(&self, exponent: &Exponent, first: &Exponent, count: usize) -> Result<bool> {
        match self.precision {
            Precision::Terms(most) => Ok(count < most),
            Precision::Width(width) => Ok(self.compare(&self.field.sub(exponent, first)?, &width.into())?.is_lt()),
        }
    }

    pub fn lead_of(&self, coefficient: &Scalar) -> Outcome<Lead> {
        let field = self.field;
        let written = field.write(coefficient)?;
        if written.holds(self.name) {
            let normal = field.context.normal(&written)?;
            return self.leads.get(&normal).cloned().ok_or_else(|| Stop::Needs(normal.into()))?.map_err(Stop::Fault);
        }
        let is_zero = coefficient.as_number().is_none()
            && !field.is_surely_not_zero(&coefficient.numerator())?
            && decide::is_zero(field.context, &written)?;
        Ok(if is_zero { Lead::zero() } else { Lead { constant: written, size: Ordering::Equal, is_real: false } })
    }

    /// Without the first terms that are zero in value, as far as their exponents are below `bound`.
    pub fn settled(&self, u: &Series, bound: Option<&Exponent>) -> Outcome {
        let mut zeros = 0;
        while let Some((exponent, coefficient)) = u.terms.get(zeros)
            && self.is_below(exponent, bound)?
            && self.lead_of(coefficient)?.is_zero()
        {
            zeros += 1;
        }
        Ok(Series { terms: u.terms[zeros..].to_vec(), known: u.known.clone() })
    }

    /// Records what keeps a leading coefficient from zero.
    pub fn rely_on_lead(&self, coefficient: &Scalar) -> Outcome<()> {
        if coefficient.as_number().is_some() {
            return Ok(());
        }
        let constant = self.lead_of(coefficient)?.constant;
        if swing::is_in(&constant) {
            return Ok(swing::is_positive(self.field.context, &constant).map(drop)?);
        }
        let value = self.field.read(&constant)?;
        self.notes.conditions.borrow_mut().extend(decide::nonzero_factors(self.field, &value.numerator())?);
        Ok(())
    }

    /// The sign near the point.
    pub fn sign(&self, u: &Series) -> Outcome<i64> {
        let u = self.settled(u, None)?;
        if u.is_zero() {
            return Ok(0);
        } else if self.notes.may_be_complex.get() {
            let lead = self.lead_of(&u.first()?.1)?.constant;
            let lead = lead.view().excerpt();
            return Err(
                Error::unsupported(format!("a part with the leading factor `{lead}` is not known to be real")).into()
            );
        }
        let (exponent, coefficient) = u.first()?;
        self.rely_on_lead(coefficient)?;
        self.note_side(exponent);
        Ok(if swing::is_positive(self.field.context, &self.lead_of(coefficient)?.constant)? { 1 } else { -1 })
    }

    /// For a step that has another result on the other side, unless this exponent is zero.
    pub fn note_side(&self, exponent: &Exponent) {
        self.notes.is_one_sided.set(self.notes.is_one_sided.get() || !exponent.is_zero());
    }

    /// For a function whose branch cut lies where some value is negative, and the leading coefficient of that value.
    pub fn check_branch(&self, coefficient: &Scalar) -> Outcome<()> {
        let constant = self.lead_of(coefficient)?.constant;
        let signs = decide::signs(self.field.context, &constant)?;
        self.notes.leaves_axis.set(self.notes.leaves_axis.get() || !signs.is(Signs::NOT_NEGATIVE));
        // What is real stays on the cut, where the function is as smooth as on the side to which the cut belongs.
        if !self.notes.may_be_complex.get() || !signs.may_be(Signs::NEGATIVE) {
            return Ok(());
        } else if !signs.may_be(Signs::POSITIVE) || swing::is_in(&constant) {
            return Err(Stop::NoSeries("it lies on a branch cut there".into()));
        }
        self.notes.conditions.borrow_mut().push(Condition::new(constant, Relation::Positive));
        Ok(())
    }

    pub fn add(&self, u: &Series, v: &Series) -> Outcome {
        self.field.budget.spend(cost::ALLOCATION + cost::TERM * (u.terms.len() + v.terms.len()) as u64)?;
        let mut sum = Series::error(self.least(u.known.clone(), v.known.clone())?);
        let [mut left, mut right] = [u, v].map(|series| series.terms.iter().peekable());
        loop {
            let order = match (left.peek(), right.peek()) {
                (Some(a), Some(b)) => self.compare(&a.0, &b.0)?,
                (a, b) => b.is_some().cmp(&a.is_some()),
            };
            let (exponent, coefficient) = match (left.next_if(|_| order.is_le()), right.next_if(|_| order.is_ge())) {
                (Some(a), Some(b)) => (a.0.clone(), self.field.add(&a.1, &b.1)?),
                (Some(only), None) | (None, Some(only)) => only.clone(),
                (None, None) => return Ok(sum),
            };
            if !self.is_below(&exponent, sum.known.as_ref())? {
                return Ok(sum);
            } else if coefficient.is_zero() {
                continue;
            } else if !self.keeps(&exponent, sum.terms.first().map_or(&exponent, |term| &term.0), sum.terms.len())? {
                return Ok(Series { known: Some(exponent), ..sum });
            }
            sum.terms.push((exponent, coefficient));
        }
    }

    pub fn sub(&self, u: &Series, v: &Series) -> Outcome {
        self.add(u, &v.negated())
    }

    /// Times `factor*t^shift`.
    pub fn scaled(&self, u: &Series, factor: &Scalar, shift: &Exponent) -> Outcome {
        let term = |(e, c): &(Exponent, Scalar)| Ok((self.field.add(e, shift)?, self.field.mul(c, factor)?));
        let known = self.plus(u.known.as_ref(), Some(shift))?.filter(|_| !factor.is_zero());
        Ok(Series::new(u.terms.iter().map(term).collect::<Result<_>>()?, known))
    }

    /// The least of some exponents, and the places of all that are equal to it.
    fn lowest(&self, candidates: &[Option<Exponent>]) -> Result<Option<(Exponent, Vec<usize>)>> {
        self.field.budget.spend(cost::ALLOCATION + cost::TOKEN * candidates.len() as u64)?;
        let mut lowest: Option<(Exponent, Vec<usize>)> = None;
        for (place, exponent) in candidates.iter().enumerate().filter_map(|(place, next)| Some((place, next.as_ref()?)))
        {
            match &mut lowest {
                Some((least, _)) if self.compare(exponent, least)?.is_gt() => {}
                Some((least, places)) if self.compare(exponent, least)?.is_eq() => places.push(place),
                _ => lowest = Some((exponent.clone(), vec![place])),
            }
        }
        Ok(lowest)
    }

    /// Merges the rows of the table of products, one for each term of the shorter factor.
    pub fn mul(&self, u: &Series, v: &Series) -> Outcome {
        let (u, v) = if u.terms.len() <= v.terms.len() { (u, v) } else { (v, u) };
        let field = self.field;
        let known =
            self.least(self.plus(u.known.as_ref(), v.valuation())?, self.plus(v.known.as_ref(), u.valuation())?)?;
        let Some(first) = self.plus(u.valuation(), v.valuation())? else { return Ok(Series::error(None)) };
        if let Some(product) = self.dense_product([u, v], &first, known.as_ref())? {
            return Ok(product);
        }
        let exponent_at =
            |row: usize, column: usize| self.plus(Some(&u.terms[row].0), v.terms.get(column).map(|term| &term.0));
        let mut columns = vec![0; u.terms.len()];
        let mut candidates = (0..u.terms.len()).map(|row| exponent_at(row, 0)).collect::<Result<Vec<_>>>()?;
        let mut terms = Vec::new();
        while let Some((exponent, rows)) = self.lowest(&candidates)?
            && self.is_below(&exponent, known.as_ref())?
        {
            if !self.keeps(&exponent, &first, terms.len())? {
                return Ok(Series::new(terms, Some(exponent)));
            }
            let left = rows.iter().map(|&row| &u.terms[row].1);
            terms.push((exponent, field.dot(left, rows.iter().map(|&row| &v.terms[columns[row]].1))?));
            for row in rows {
                columns[row] += 1;
                candidates[row] = exponent_at(row, columns[row])?;
            }
        }
        Ok(Series::new(terms, known))
    }

    fn dense_product(
        &self,
        factors: [&Series; 2],
        first: &Exponent,
        known: Option<&Exponent>,
    ) -> Outcome<Option<Series>> {
        let field = self.field;
        let (Precision::Width(width), true) = (self.precision, factors[0].terms.len() >= DENSE) else {
            return Ok(None);
        };
        let mut dense = [Vec::new(), Vec::new()];
        for (factor, dense) in factors.into_iter().zip(&mut dense) {
            for (exponent, coefficient) in &factor.terms {
                let gap = field.sub(exponent, &factor.terms[0].0)?.as_number().and_then(Number::to_i64);
                let Some(gap) = gap.filter(|&gap| gap < width) else { return Ok(None) };
                dense.resize(gap as usize, Scalar::ZERO);
                dense.push(coefficient.clone());
            }
        }
        let product = Ring::of_scalars(field).mul_below(&dense[0], &dense[1], width as usize)?;
        let terms = product.into_iter().zip(0i64..).map(|(c, gap)| Ok((field.add(first, &gap.into())?, c)));
        let error = Series::error(self.least(known.cloned(), Some(field.add(first, &width.into())?))?);
        self.add(&Series::new(terms.collect::<Result<_>>()?, None), &error).map(Some)
    }

    pub fn div(&self, u: &Series, v: &Series) -> Outcome {
        self.mul(u, &self.pow(v, &(-1i64).into())?)
    }

    /// The coefficients of a function of `small`, which has positive exponents, by a rule that sees the earlier ones.
    ///
    /// Its exponents are the sums of those of `small`. They come in order, as in Dijkstra's way to Hamming's numbers: each term
    /// of `small` points to the least exponent to which it has not yet been added. There are none above `last`.
    pub fn unfold<T>(
        &self,
        small: &Series,
        first: T,
        last: Option<&Exponent>,
        next: impl Fn(&Exponent, Ways<'_, T>) -> Result<(T, usize)>,
    ) -> Outcome<Unfolded<T>> {
        let mut terms = vec![(Scalar::ZERO, first)];
        let mut pointers = vec![0; small.terms.len()];
        let mut candidates = Vec::from_iter(small.terms.iter().map(|term| Some(term.0.clone())));
        let mut size = 0;
        while let Some((exponent, places)) = self.lowest(&candidates)?
            && self.is_below(&exponent, small.known.as_ref())?
            && last.map_or(Ok(true), |last| self.compare(&exponent, last).map(Ordering::is_le))?
        {
            if !self.keeps(&exponent, &Scalar::ZERO, terms.len())? {
                return Ok((terms, Some(exponent)));
            }
            let ways = Vec::from_iter(places.iter().map(|&place| (place, &terms[pointers[place]].1)));
            let (value, memory) = next(&exponent, &ways)?;
            size += memory;
            self.field.budget.tokens(size)?;
            terms.push((exponent, value));
            for place in places {
                pointers[place] += 1;
                candidates[place] = Some(self.field.add(&terms[pointers[place]].0, &small.terms[place].0)?);
            }
        }
        Ok((terms, small.known.clone()))
    }

    /// `t` times the derivative: each term times its exponent.
    pub fn weighted(&self, u: &Series) -> Outcome {
        let term = |(e, c): &(Exponent, Scalar)| Ok((e.clone(), self.field.mul(c, e)?));
        Ok(Series::new(u.terms.iter().map(term).collect::<Result<_>>()?, u.known.clone()))
    }

    /// The `small` of a series `c*t^e*(1 + small)`.
    pub fn relative(&self, u: &Series) -> Outcome {
        let (exponent, coefficient) = u.first()?;
        let rest = Series { terms: u.terms[1..].to_vec(), known: u.known.clone() };
        self.scaled(&rest, &self.field.recip(coefficient)?, &-exponent)
    }

    /// The principal power.
    pub fn pow(&self, u: &Series, power: &Scalar) -> Outcome {
        let field = self.field;
        let u = self.settled(u, None)?;
        let whole = power.as_number().and_then(Number::to_i64);
        let is_natural = whole.is_some_and(|whole| whole >= 0);
        if u.terms.is_empty() && (is_natural || u.is_zero() && self.compare(power, &Scalar::ZERO)?.is_gt()) {
            return Ok(Series::error(u.known.map(|known| field.mul(&known, power)).transpose()?));
        }
        let (exponent, coefficient) = u.first()?;
        // A natural power divides by the first coefficient only on the way. Its terms are polynomials in it.
        if !is_natural {
            self.rely_on_lead(coefficient)?;
        }
        let factor = match whole {
            Some(whole) => field.pow(coefficient, whole)?,
            None => {
                self.note_side(exponent);
                self.check_branch(coefficient)?;
                field.read(&field.write(coefficient)?.pow(field.write(power)?))?
            }
        };
        self.scaled(&self.near_one(&self.relative(&u)?, power)?, &factor, &field.mul(exponent, power)?)
    }

    /// `(1 + small)^power` by J. C. P. Miller's recurrence, from `(1 + small)*f' = power*f*small'`. It takes linear time for
    /// a polynomial.
    pub fn near_one(&self, small: &Series, power: &Scalar) -> Outcome {
        let field = self.field;
        let is_natural = power.as_number().is_some_and(|power| power.is_integer() && !power.is_negative());
        let last = small.terms.last().filter(|_| is_natural).map(|term| field.mul(&term.0, power)).transpose()?;
        let weighted = self.scaled(&self.weighted(small)?, &field.add(power, &Scalar::ONE)?, &Scalar::ZERO)?;
        let (terms, known) = self.unfold(small, Scalar::ONE, last.as_ref(), |exponent, ways| {
            let sum = |u: &Series| field.dot(ways.iter().map(|way| &u.terms[way.0].1), ways.iter().map(|way| way.1));
            let by_exponent =
                if weighted.terms.is_empty() { Scalar::ZERO } else { field.div(&sum(&weighted)?, exponent)? };
            let value = field.sub(&by_exponent, &sum(small)?)?;
            let size = value.size();
            Ok((value, size))
        })?;
        Ok(Series::new(terms, known))
    }
}
