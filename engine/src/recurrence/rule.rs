//! Reading an equation between shifted terms as a rule for the highest.

use std::collections::BTreeSet;

use super::shape::shift_of;
use super::{Recurrence, is_term, sequence, shifted};
use crate::algebra::linear::linear_form;
use crate::algebra::{Field, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::{Expr, Token};

pub(super) enum Rule {
    /// `sum(coefficients[k]*a(n + lowest + k)) = right`. All may hold `n`.
    Linear { coefficients: Vec<Scalar>, right: Scalar },
    /// The highest term, as an expression in `n` and the terms with these names, from the lowest up.
    Formula { next: Box<Expr>, names: Vec<String> },
}

pub(super) struct Reading {
    pub rule: Rule,
    pub order: usize,
    /// The shift of the highest term.
    pub highest: i64,
    /// How much further back the equation reaches as it is typed, with terms that cancel.
    pub cancelled: usize,
}

pub(super) fn read_rule(field: &Field<'_>, recurrence: &Recurrence) -> Result<Reading> {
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
                .then(|| shift_of(context, view, &recurrence.index))?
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
        Ok(Reading { rule, order: (highest - lowest) as usize, highest, cancelled: 0 })
    };
    let is_explicit = left.view().symbol() == Some(&top[0]) && !right.holds(&top[0]);
    if is_explicit && has_term_in_call(&equation) {
        return formula(right);
    }
    let of_complex_terms = has_term_in_call(&equation).then(|| sequence::field(&complex));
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
        let lowest_typed = lowest;
        let terms: Vec<_> = shifts.into_iter().zip(form).filter(|term| !term.1.is_zero()).collect();
        let (Some(&(lowest, _)), Some(&(highest, _))) = (terms.first(), terms.last()) else {
            return Err(Error::invalid("the terms of the sequence cancel, so the equation says nothing of it"));
        };
        let mut coefficients = vec![Scalar::ZERO; (highest - lowest) as usize + 1];
        terms.into_iter().for_each(|(shift, coefficient)| coefficients[(shift - lowest) as usize] = coefficient);
        let rule = Rule::Linear { coefficients, right };
        // `a(n + 1) = 1` says nothing of the first term either.
        let cancelled = (lowest - lowest_typed).max((lowest == highest && highest > 0).into()) as usize;
        return Ok(Reading { rule, order: (highest - lowest) as usize, highest, cancelled });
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
