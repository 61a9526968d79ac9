//! A recurrence made ready to run: its rule for the next term, and its first terms.

use std::collections::{BTreeSet, VecDeque};

use super::forcing::Forcing;
use super::{Recurrence, distant_term, is_term, shifted};
use crate::algebra::linear::{eliminate, linear_form, with_zeros};
use crate::algebra::{Field, Identities, Order, Ring, Scalar, Univariate, decide};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Expr, Token};
use crate::number::IBig;
use crate::poly::Dense;
use crate::rewrite::Context;

/// The field in which recurrences are solved. Multiples of an angle need `sin^2 + cos^2 = 1`.
pub(super) fn field(context: &Context) -> Field<'_> {
    Field::with(context, Identities { pythagoras: Some(true), ..Identities::default() })
}

pub(super) enum Rule {
    /// `sum(coefficients[k]*a(n + lowest + k)) = right`. All may hold `n`.
    Linear { coefficients: Vec<Scalar>, right: Scalar },
    /// The highest term, as an expression in `n` and the terms with these names, from the lowest up.
    Formula { next: Box<Expr>, names: Vec<String> },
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
    pub first: i64,
    /// The `order` terms from `first` on.
    pub base: Vec<Scalar>,
}

impl<'a> Sequence<'a> {
    pub fn new(field: &'a Field<'a>, recurrence: &'a Recurrence) -> Result<Self> {
        let ring = Ring::new(field, &recurrence.index)?;
        let (rule, order, highest) = read_rule(field, recurrence)?;
        let mut sequence = Self {
            recurrence,
            ring,
            rule,
            constant: None,
            order,
            highest,
            first: recurrence.first_index(),
            base: Vec::new(),
        };
        sequence.constant = sequence.constant_form()?;
        sequence.fit_start_values()?;
        Ok(sequence)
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
        if value.as_number().is_some() || !value.numerator().has(self.ring.variable) {
            return Ok(None);
        }
        let factors = self.ring.factor(&self.ring.collect(&value.numerator())?)?;
        let zeros = factors
            .iter()
            .filter(|factor| factor.0.len() == 2)
            .filter_map(|factor| Some(-factor.0[0].as_number()?.to_i64()?));
        Ok(zeros.filter(|&zero| zero >= least).min())
    }

    /// The first value of the index at which a linear rule fails to give the next term.
    pub fn first_gap(&self) -> Result<Option<i64>> {
        let Rule::Linear { coefficients, .. } = &self.rule else { return Ok(None) };
        self.first_zero(&coefficients[self.order], self.first + self.order as i64 - self.highest)
    }

    pub fn vanishing(&self, n: i64) -> Error {
        let (name, index) = (&self.recurrence.name, &self.recurrence.index);
        Error::undefined(format!(
            "the leading coefficient vanishes at {index} = {n}, so {name}({}) is not defined",
            n.saturating_add(self.highest)
        ))
    }

    /// A value with a whole number in the place of the index.
    pub fn at(&self, value: &Scalar, n: i64) -> Result<Scalar> {
        let (field, index) = (self.ring.field, &self.recurrence.index);
        if field.is_rational_in(value, index) {
            return field.substitute(value, self.ring.variable, &n.into());
        }
        field.read_normal(field.context.substitute(&field.write(value)?, &[(index, &n.into())])?.view())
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
        self.recurrence.fresh_name(&format!("C{number}"))
    }

    /// Finds the first terms from the start values, with `C0`, `C1`, ... for those that they leave open.
    fn fit_start_values(&mut self) -> Result<()> {
        let (field, recurrence) = (self.ring.field, self.recurrence);
        let given = |offset: usize| recurrence.starts.get(&(self.first + offset as i64));
        let mut unknowns = Vec::new();
        for offset in 0..self.order {
            let value = match given(offset) {
                Some(value) => field.read(value)?,
                None => {
                    field.budget.tokens(unknowns.len() * unknowns.len())?;
                    unknowns.push(field.variable(&self.constant_name(unknowns.len()))?);
                    Scalar::atom(unknowns[unknowns.len() - 1])
                }
            };
            self.base.push(value);
        }
        let mut rows = Vec::new();
        for (&index, value) in recurrence.starts.range(self.first + self.order as i64..) {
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

/// The rule, the order, and the shift of the highest term.
fn read_rule(field: &Field<'_>, recurrence: &Recurrence) -> Result<(Rule, usize, i64)> {
    let context = field.context;
    for part in [&recurrence.left, &recurrence.right].into_iter().chain(recurrence.starts.values()) {
        decide::check_defined(context, part, &[], false)?;
    }
    let mut shifts = BTreeSet::new();
    let mut fault = None;
    // Each term becomes a variable that is named by its own text, which no other variable can be.
    let name_of = |shift: i64| match shift {
        0 => format!("{}({})", recurrence.name, recurrence.index),
        _ => format!("{}({} {} {})", recurrence.name, recurrence.index, if shift < 0 { '-' } else { '+' }, shift.abs()),
    };
    let [left, right] = [&recurrence.left, &recurrence.right].map(|side| {
        side.replace(|view| {
            let shift = is_term(view, &recurrence.name)
                .then(|| recurrence.shift(context, view))?
                .map_err(|error| fault = Some(error))
                .ok()?;
            shifts.insert(shift);
            Some(Expr::symbol(&name_of(shift)))
        })
    });
    fault.map_or(Ok(()), Err)?;
    let shifts = Vec::from_iter(shifts);
    let names: Vec<String> = shifts.iter().map(|&shift| name_of(shift)).collect();
    // Unlike a variable, a term need not be real. That matters only within a call, and then the rule is not linear.
    let complex = context.with_complex_variables(names.iter().map(String::as_str));
    let equation = complex.normal(&(&left - &right))?;
    let (lowest, highest, top) = (shifts[0], shifts[shifts.len() - 1], &names[names.len() - 1..]);
    let formula = |next| {
        let rule = Rule::Formula { next: Box::new(next), names: (lowest..highest).map(name_of).collect() };
        Ok((rule, (highest - lowest) as usize, highest))
    };
    let is_explicit = left.view().symbol() == Some(&top[0]) && !right.holds(&top[0]);
    if is_explicit && has_term_in_call(&equation) {
        return formula(right);
    }
    let of_complex_terms = has_term_in_call(&equation).then(|| self::field(&complex));
    let field = of_complex_terms.as_ref().unwrap_or(field);
    let atoms = names.iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
    let value = field.shortened(field.read_normal(equation.view())?)?;
    let is_free = |part: &Scalar, names: &[String]| {
        part.as_number().is_some() || names.iter().all(|name| !field.holds(part, name))
    };
    let divisor = field.polynomial(value.denominator().into_owned())?;
    if let Some(mut form) = linear_form(field, &value.numerator(), &atoms)?
        .filter(|form| of_complex_terms.is_none() && form.iter().chain([&divisor]).all(|part| is_free(part, &names)))
    {
        form = form.into_iter().map(|part| field.shortened(part)).collect::<Result<_>>()?;
        let right = -&form.pop().unwrap_or_default();
        let terms: Vec<_> = shifts.into_iter().zip(form).filter(|term| !term.1.is_zero()).collect();
        let (Some(&(lowest, _)), Some(&(highest, _))) = (terms.first(), terms.last()) else {
            return Err(Error::invalid("the terms of the sequence cancel, so the equation says nothing of it"));
        };
        let mut coefficients = vec![Scalar::ZERO; (highest - lowest) as usize + 1];
        terms.into_iter().for_each(|(shift, coefficient)| coefficients[(shift - lowest) as usize] = coefficient);
        return Ok((Rule::Linear { coefficients, right }, (highest - lowest) as usize, highest));
    }
    let next = match linear_form(field, &value.numerator(), &atoms[atoms.len() - 1..])? {
        _ if is_explicit => right,
        Some(form) if !form[0].is_zero() && form.iter().all(|part| is_free(part, top)) => {
            -field.write(&form[1])? / field.write(&form[0])?
        }
        _ => {
            let term = recurrence.term(&shifted(&recurrence.index, highest));
            return Err(Error::unsupported(format!(
                "the recurrence is not linear, and does not give `{term}` in terms of the earlier ones"
            )));
        }
    };
    formula(next)
}

/// Only the variables that stand for terms have a bracket in their names.
fn has_term_in_call(equation: &Expr) -> bool {
    let mut last_term = None;
    equation.tokens().any(|view| {
        if view.symbol().is_some_and(|name| name.ends_with(')')) {
            last_term = Some(view.index());
        }
        matches!(view.token(), Token::Call(..)) && last_term >= Some(view.left_bound())
    })
}

/// The first `count` terms, polynomials among them expanded.
pub(crate) fn terms(context: &Context, recurrence: &Recurrence, count: usize) -> Result<Vec<Expr>> {
    context.budget.tokens(count.saturating_mul(40))?;
    let field = field(context);
    Sequence::new(&field, recurrence)?.take(count)?.iter().map(|term| field.expanded(term, Order::Descending)).collect()
}
