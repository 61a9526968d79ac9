//! A recurrence made ready to run: its rule for the next term, and its first terms.

use std::collections::VecDeque;

use super::forcing::Forcing;
use super::rule::{Reading, Rule, read_rule};
use super::shape::Shape;
use super::table::Table;
use super::{Recurrence, distant_term, shifted};
use crate::algebra::linear::{eliminate, linear_form, with_zeros};
use crate::algebra::{Field, Identities, Order, Ring, Scalar, Univariate, decide};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::IBig;
use crate::poly::Dense;
use crate::rewrite::Context;

/// So far ahead, a leading coefficient that vanishes is looked at even if no start value is given there.
const NEAR_GAP: i64 = 200;

/// The field in which recurrences are solved. Multiples of an angle need `sin^2 + cos^2 = 1`.
pub(super) fn field(context: &Context) -> Field<'_> {
    Field::with(context, Identities { pythagoras: Some(true), ..Identities::default() })
}

/// The same rule, if its coefficients are constant and its right side is a sum of polynomials times exponentials.
pub(super) struct Constant {
    /// Monic.
    pub characteristic: Univariate,
    pub forcing: Forcing,
}

pub(super) struct Sequence<'a> {
    pub recurrence: &'a Recurrence,
    /// Polynomials in the index.
    pub ring: Ring<'a>,
    pub rule: Rule,
    pub constant: Option<Constant>,
    pub order: usize,
    /// The shift of the highest term.
    pub highest: i64,
    /// The terms before `first`, which the rule does not lead from.
    pub early: Vec<Scalar>,
    pub first: i64,
    /// The `order` terms from `first` on.
    pub base: Vec<Scalar>,
    /// How many constants stand for missing start values.
    constants: usize,
}

/// A value with a whole number in the place of the index.
pub(super) fn at(ring: Ring<'_>, index: &str, value: &Scalar, n: i64) -> Result<Scalar> {
    let field = ring.field;
    if field.is_rational_in(value, index) {
        return field.substitute(value, ring.variable, &n.into());
    }
    field.read_normal(field.context.substitute(&field.write(value)?, &[(index, &n.into())])?.view())
}

/// A value with the index moved, also within its atoms.
pub(super) fn moved(ring: Ring<'_>, index: &str, value: &Scalar, by: i64) -> Result<Scalar> {
    let field = ring.field;
    if by == 0 || field.is_rational_in(value, index) {
        return crate::sums::terms::moved(ring, value, by);
    }
    field.read(&field.context.substitute(&field.write(value)?, &[(index, &shifted(index, by))])?)
}

/// The whole numbers at which a factor of the numerator, that is a polynomial in the index, is zero.
pub(super) fn whole_zeros(ring: Ring<'_>, value: &Scalar) -> Result<Vec<i64>> {
    if value.as_number().is_some() || !value.numerator().has(ring.variable) {
        return Ok(Vec::new());
    }
    let factors = ring.factor(&ring.collect(&value.numerator())?)?;
    let linear = factors.iter().filter(|factor| factor.0.len() == 2);
    let zeros = linear.filter_map(|factor| factor.0[0].as_number()?.to_i64()?.checked_neg());
    Ok(zeros.filter(|zero| zero.abs() <= super::MOST_INDEX).collect())
}

impl<'a> Sequence<'a> {
    pub fn new(field: &'a Field<'a>, recurrence: &'a Recurrence) -> Result<Self> {
        let ring = Ring::new(field, &recurrence.index)?;
        let Reading { rule, order, highest, cancelled } = read_rule(field, recurrence)?;
        // The start values that only cancelled terms would read are exceptions.
        let given = (recurrence.regular_from..).take_while(|n| recurrence.starts.contains_key(n)).count();
        let first = recurrence.regular_from + cancelled.min(given.saturating_sub(order)) as i64;
        let mut sequence = Self {
            recurrence,
            ring,
            rule,
            constant: None,
            order,
            highest,
            early: recurrence.starts.range(..first).map(|start| field.read(start.1)).collect::<Result<_>>()?,
            first,
            base: Vec::new(),
            constants: recurrence.first_constant,
        };
        sequence.constant = sequence.constant_form()?;
        sequence.fit_start_values()?;
        while sequence.pass_gap()? {
            sequence.constant = sequence.constant_form()?;
            sequence.fit_start_values()?;
        }
        match sequence.first_gap()? {
            Some(n) if recurrence.starts.range(n + highest..).next().is_some() => Err(sequence.vanishing(n)),
            _ => Ok(sequence),
        }
    }

    fn constant_form(&self) -> Result<Option<Constant>> {
        let (field, index) = (self.ring.field, &self.recurrence.index);
        let Rule::Linear { coefficients, right } = &self.rule else { return Ok(None) };
        let characteristic = self.ring.monic(coefficients)?;
        if characteristic.iter().any(|c| field.holds(c, index)) || self.first_gap()?.is_some() {
            return Ok(None);
        }
        let forcing = Forcing::read(self.ring, index, field.div(right, &coefficients[self.order])?)?;
        Ok(forcing.map(|forcing| Constant { characteristic, forcing }))
    }

    /// The least whole number from `least` on at which a polynomial in the index is zero.
    pub fn first_zero(&self, value: &Scalar, least: i64) -> Result<Option<i64>> {
        Ok(whole_zeros(self.ring, value)?.into_iter().filter(|&zero| zero >= least).min())
    }

    /// The least first index, from the present one on, past which a linear rule gives each term and needs each term.
    pub fn regular_start(&self) -> Result<i64> {
        let Rule::Linear { coefficients, .. } = &self.rule else { return Ok(self.first) };
        let zeros =
            [whole_zeros(self.ring, &coefficients[0])?, whole_zeros(self.ring, &coefficients[self.order])?].concat();
        Ok(zeros.into_iter().map(|zero| zero + self.highest - self.order as i64 + 1).fold(self.first, i64::max))
    }

    /// Starts anew at the next term that the rule does not give, if that is a start value, or free because the equation
    /// holds there whatever it is. It says whether it did.
    fn pass_gap(&mut self) -> Result<bool> {
        let field = self.ring.field;
        let (Some(n), Rule::Linear { coefficients, right }) = (self.first_gap()?, &self.rule) else { return Ok(false) };
        let given = self.recurrence.starts.get(&(n + self.highest));
        let distance = n + self.highest - self.first;
        if given.is_none() && distance > NEAR_GAP {
            return Ok(false);
        }
        let Some(mut terms) = decide::evidence(self.take(distance as usize))? else { return Ok(false) };
        let residual = || {
            let coefficients = coefficients.iter().map(|c| self.at(c, n)).collect::<Result<Vec<_>>>()?;
            field.sub(&self.at(right, n)?, &field.dot(&coefficients, &terms[terms.len() - self.order..])?)
        };
        let value = match given {
            Some(value) => field.read(value)?,
            None if decide::evidence(residual())?.is_some_and(|residual| residual.is_zero()) => {
                self.new_constant().map(Scalar::atom)?
            }
            None => return Ok(false),
        };
        terms.push(value);
        self.base = terms.split_off(terms.len() - self.order);
        self.first += terms.len() as i64;
        self.early.append(&mut terms);
        Ok(true)
    }

    fn new_constant(&mut self) -> Result<usize> {
        self.constants += 1;
        self.ring.field.variable(&self.recurrence.fresh_name(&format!("C{}", self.constants - 1)))
    }

    /// The first value of the index at which a linear rule fails to give the next term.
    pub fn first_gap(&self) -> Result<Option<i64>> {
        let Rule::Linear { coefficients, .. } = &self.rule else { return Ok(None) };
        self.first_zero(&coefficients[self.order], self.first + self.order as i64 - self.highest)
    }

    pub fn vanishing(&self, n: i64) -> Error {
        let (name, index) = (&self.recurrence.name, &self.recurrence.index);
        Error::undefined(format!(
            "the leading coefficient or a divisor vanishes at {index} = {n}, so {name}({at}) is not defined; give it as a start value",
            at = n.saturating_add(self.highest)
        ))
    }

    pub fn at(&self, value: &Scalar, n: i64) -> Result<Scalar> {
        at(self.ring, &self.recurrence.index, value, n)
    }

    /// The term of this index, from the `order` before it.
    fn next(&self, window: &VecDeque<Scalar>, index: i64) -> Result<Scalar> {
        let (field, n) = (self.ring.field, index - self.highest);
        let value = match (&self.constant, &self.rule) {
            (Some(constant), _) => {
                field.sub(&constant.forcing.at(self.ring, n)?, &field.dot(&constant.characteristic, window)?)
            }
            (_, Rule::Linear { coefficients, right }) => {
                let coefficients = coefficients.iter().map(|c| self.at(c, n)).collect::<Result<Vec<_>>>()?;
                if coefficients[self.order].is_zero() {
                    return Err(self.vanishing(n));
                }
                field.budget.spend(cost::REWRITE)?;
                self.at(right, n).and_then(|right| {
                    field.div(&field.sub(&right, &field.dot(&coefficients, window)?)?, &coefficients[self.order])
                })
            }
            (_, Rule::Formula { next, names }) => {
                let values =
                    window.iter().map(|term| field.expanded(term, Order::Descending)).collect::<Result<Vec<_>>>()?;
                let n = Expr::from(n);
                let bindings: Vec<_> =
                    names.iter().map(String::as_str).zip(&values).chain([(&*self.recurrence.index, &n)]).collect();
                field.budget.spend(cost::REWRITE + cost::TERM * (bindings.len() as u64).pow(2))?;
                field.context.substitute(next, &bindings).and_then(|value| field.read_normal(value.view()))
            }
        };
        value.map_err(|error| error.within(format_args!("at {}({index})", self.recurrence.name)))
    }

    /// The terms from the first on, without end.
    pub fn iterate(&self) -> impl Iterator<Item = Result<Scalar>> {
        let mut window = VecDeque::from(self.base.clone());
        (0..).map(move |count: usize| {
            if let Some(term) = self.base.get(count) {
                return Ok(term.clone());
            }
            let term = self.next(&window, self.first + count as i64)?;
            window.push_back(term.clone());
            window.pop_front();
            Ok(term)
        })
    }

    pub fn take(&self, count: usize) -> Result<Vec<Scalar>> {
        let (budget, mut size) = (self.ring.field.budget, count.saturating_mul(2));
        budget.tokens(size)?;
        let keep = |term: Result<Scalar>| {
            size += term.as_ref().map_or(0, Scalar::size);
            budget.tokens(size).and(term)
        };
        self.iterate().take(count).map(keep).collect()
    }

    /// The term that lies `distance` after the first.
    pub fn term(&self, distance: &IBig) -> Result<Scalar> {
        if let Some(constant) = &self.constant
            && *distance > (4 * self.order + 16).into()
        {
            let annihilator = self.ring.mul(&constant.characteristic, &constant.forcing.annihilator(self.ring)?)?;
            return distant_term(self.ring, &annihilator, &self.take(annihilator.len() - 1)?, distance);
        }
        let distance = usize::try_from(distance).unwrap_or(usize::MAX);
        self.ring.field.budget.foresee(cost::REWRITE as f64 * distance as f64)?;
        self.iterate().take(distance + 1).try_fold(Scalar::ZERO, |_, term| term)
    }

    pub fn constant_name(&self, number: usize) -> String {
        self.recurrence.fresh_name(&format!("C{}", self.recurrence.first_constant + number))
    }

    /// Finds the first terms from the start values, with `C0`, `C1`, ... for those that they leave open.
    fn fit_start_values(&mut self) -> Result<()> {
        let (field, recurrence) = (self.ring.field, self.recurrence);
        let mut unknowns = Vec::new();
        for offset in self.base.len()..self.order {
            let value = match recurrence.starts.get(&(self.first + offset as i64)) {
                Some(value) => field.read(value)?,
                None => {
                    field.budget.tokens(unknowns.len() * unknowns.len())?;
                    unknowns.push(self.new_constant()?);
                    Scalar::atom(unknowns[unknowns.len() - 1])
                }
            };
            self.base.push(value);
        }
        let first = self.first;
        let given = |offset: usize| recurrence.starts.get(&(first + offset as i64));
        // What lies beyond a gap is checked once that has been passed.
        let gap = self.first_gap()?.map(|n| n + self.highest);
        let is_in_reach = |start: &(&i64, &Expr)| gap.is_none_or(|gap| *start.0 < gap);
        let mut rows = Vec::new();
        for (&index, value) in recurrence.starts.range(first + self.order as i64..).take_while(is_in_reach) {
            let implied = self.term(&(index - self.first).into())?;
            let difference = field.sub(&field.read(value)?, &implied)?;
            let row = linear_form(field, &difference.numerator(), &unknowns)?
                .filter(|_| unknowns.is_empty() || matches!(self.rule, Rule::Linear { .. }));
            rows.push(row.ok_or_else(|| {
                Error::unsupported("the start values of a recurrence that is not linear must not skip an index")
            })?);
            let echelon = eliminate(field, rows, unknowns.len())?;
            if echelon.contradictions().next().is_some() {
                let by = if unknowns.is_empty() {
                    format!(", which gives {}", field.write(&implied)?.view().excerpt())
                } else {
                    String::new()
                };
                return Err(Error::invalid(format!(
                    "{}({index}) = {} clashes with the recurrence{by}",
                    recurrence.name,
                    value.view().excerpt()
                )));
            }
            rows = echelon.rows().map(|row| with_zeros(&row, unknowns.len() + 1)).collect();
        }
        if !rows.is_empty() {
            rows.iter_mut().for_each(|row| row[unknowns.len()] = -&row[unknowns.len()]);
            let mut names = unknowns.iter().map(|&atom| Ok(Scalar::atom(atom)));
            let mut values = eliminate(field, rows, unknowns.len())?
                .solution(field, |_| names.next().unwrap_or(Ok(Scalar::ZERO)))?
                .into_iter();
            for (offset, slot) in self.base.iter_mut().enumerate() {
                if given(offset).is_none() {
                    *slot = values.next().unwrap_or_default();
                }
            }
        }
        Ok(())
    }
}

/// The first `count` terms, polynomials among them expanded.
pub(crate) fn terms(context: &Context, recurrence: &Recurrence, count: usize) -> Result<Vec<Expr>> {
    context.budget.tokens(count.saturating_mul(40))?;
    if recurrence.shape != Shape::Shifts {
        return Table::new(context, recurrence)?.first_terms(count);
    }
    let field = field(context);
    let sequence = Sequence::new(&field, recurrence)?;
    let later = sequence.take(count.saturating_sub(sequence.early.len()))?;
    sequence.early.iter().chain(&later).take(count).map(|term| field.expanded(term, Order::Descending)).collect()
}
