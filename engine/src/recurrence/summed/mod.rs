//! Recurrences with a sum over earlier terms. Each kind comes down to one between shifted terms.

pub(super) mod convolution;
mod history;

use super::shape::Shape;
use super::table::Table;
use super::{Recurrence, is_term};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, View};
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// One sum over terms, from a whole number to the index plus a whole number.
struct Sum {
    variable: String,
    first: i64,
    beyond_index: i64,
    /// The index of each factor that is a term, as a whole number that is added to the variable of the sum, or to the index
    /// less that variable if the flag is set.
    terms: Vec<(bool, i64)>,
    /// The other factors.
    weight: Expr,
}

/// A recurrence with a name in the place of each sum.
struct Summed<'a> {
    recurrence: &'a Recurrence,
    table: Table<'a>,
    /// It is to be zero, and its highest term is at the index variable.
    equation: Expr,
    sums: Vec<(String, Sum)>,
    /// The first index at which it must hold.
    holds_from: i64,
}

fn refusal(why: &str) -> Error {
    Error::no_closed_form(format!("{why}, so it has no closed form here"))
}

/// A recurrence between shifted terms that the same sequence obeys.
pub(super) fn without_sums(context: &Context, recurrence: &Recurrence, steps: &mut Explanation) -> Result<Recurrence> {
    let mut summed = Summed::read(context, recurrence)?;
    let plain = if summed.sums.is_empty() {
        let [left, right] = [&recurrence.left, &recurrence.right].map(|side| context.normal(side));
        Recurrence { left: left?, right: right?, shape: Shape::Shifts, ..recurrence.clone() }
    } else if summed.is_quadratic() {
        convolution::recurrence(context, &mut summed, steps)?
    } else {
        history::recurrence(context, &mut summed, steps)?
    };
    steps.show("So the terms obey", plain.equations());
    Ok(plain)
}

impl<'a> Summed<'a> {
    fn read(context: &'a Context, recurrence: &'a Recurrence) -> Result<Self> {
        let table = Table::new(context, recurrence)?;
        let normal = context.normal(&table.equation)?;
        let mut sums = Vec::new();
        let mut fault = None;
        let has_term = |view: View<'_>| view.span().any(|at| is_term(normal.at(at), &recurrence.name));
        let equation = normal.replace(|view| {
            view.bound_name().filter(|_| has_term(view))?;
            let sum = Sum::read(context, recurrence, view).map_err(|error| fault = Some(error)).ok()?;
            sums.push((format!("#sum{}", sums.len()), sum));
            sums.last().map(|sum| Expr::symbol(&sum.0))
        });
        fault.map_or(Ok(()), Err)?;
        let holds_from = recurrence.first_index() + recurrence.starts.len() as i64;
        if !sums.is_empty() && recurrence.starts.keys().next_back() != Some(&(holds_from - 1)) {
            return Err(Error::invalid(
                "a recurrence with a sum over its terms needs start values, at consecutive indices",
            ));
        }
        Ok(Self { recurrence, table, equation, sums, holds_from })
    }

    fn is_quadratic(&self) -> bool {
        self.sums.iter().any(|sum| sum.1.terms.len() > 1)
    }

    /// The terms up to this index, which is left out.
    fn terms_before(&mut self, end: i64) -> Result<Vec<Expr>> {
        self.table.first_terms(usize::try_from(end - self.recurrence.first_index()).unwrap_or(0))
    }
}

impl Sum {
    fn read(context: &Context, recurrence: &Recurrence, call: View<'_>) -> Result<Self> {
        let (name, index) = (&recurrence.name, &recurrence.index);
        let unfit =
            || refusal(&format!("`{}` is no sum of multiples of terms, or of their products by twos", call.excerpt()));
        let operands = Vec::from_iter(call.operands().map(View::to_expr));
        let (Some(Func::Sum), [body, variable, first, last]) = (call.function(), &operands[..]) else {
            return Err(unfit());
        };
        let whole =
            |expr: &Expr| context.normal(expr).map(|value| value.view().number().and_then(|number| number.to_i64()));
        let small = |value: Option<i64>| value.filter(|value| value.abs() <= super::MOST_ORDER).ok_or_else(unfit);
        let n = Expr::symbol(index);
        let mut terms = Vec::new();
        let mut weight = Expr::from(1);
        for (factor, divides) in body.view().factors() {
            let (factor, is_negated) = factor.unsigned();
            weight = if is_negated { -weight } else { weight };
            if is_term(factor, name) && !divides {
                let at = factor.last().copied();
                terms.push(match whole(&(&at - variable))? {
                    None => (true, small(whole(&(&at - &n + variable))?)?),
                    shift => (false, small(shift)?),
                });
            } else if factor.span().any(|at| is_term(body.at(at), name)) {
                return Err(unfit());
            } else {
                weight = if divides { weight / factor.copied() } else { weight * factor.copied() };
            }
        }
        terms.sort_unstable();
        let (first, beyond_index) = (small(whole(first)?)?, small(whole(&(last - n))?)?);
        Ok(Self { variable: variable.to_string(), first, beyond_index, terms, weight })
    }
}
