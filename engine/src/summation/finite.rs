//! Sums with two finite bounds.

use super::{Summand, whole};
use crate::algebra::simplify::evaluate;
use crate::algebra::{Field, Order, Ring, decide};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::recurrence::{self, Recurrence};
use crate::rewrite::Context;
use crate::sums::terms::linear_parts;
use crate::sums::{self, Indefinite};

/// Up to so many terms are added at once, and so many where they are numbers.
const FEW: i64 = 4;
const FEW_NUMBERS: i64 = 200;

/// The most terms that are added where they do not collect.
const MOST_ADDED: i64 = 1000;

/// The furthest shift between two terms that telescope, and the most terms that are set aside at the start.
const FURTHEST: i64 = 4;

/// A formula is compared with the terms for so many values of its bound, and may fail at the first few.
const CHECKS: i64 = 10;
const MOST_EXCEPTIONS: i64 = 4;

/// The name of a sequence, which cannot be typed.
const SEQUENCE: &str = "#S";

/// The closed form of the sequence with `sum(weights[j]*S(n + j)) = rest`, and these values from `first` on.
pub(super) fn solved(
    context: &Context,
    n: &str,
    (weights, rest): (&[Expr], Expr),
    first: i64,
    values: Vec<Expr>,
) -> Result<Option<Expr>> {
    let term = |index: Expr| Expr::apply(SEQUENCE, &[&index]);
    let left = (0i64..).zip(weights).map(|(shift, weight)| weight * term(Expr::symbol(n) + shift)).sum();
    let starts = (first..).map(|index| term(index.into())).zip(values);
    let closed = || {
        recurrence::closed_form(
            context,
            &Recurrence::of_equations(context, SEQUENCE, [(left, rest)].into_iter().chain(starts).collect())?,
            None,
        )
    };
    let is_open = |token| matches!(token, Token::Call(Func::Sum | Func::Product, _));
    Ok(decide::evidence(context.quietly(closed))?.map(|form| form.value().clone()).filter(|value| !value.has(is_open)))
}

impl Summand<'_> {
    pub(super) fn finite(&self, first: &Expr, last: &Expr) -> Result<Expr> {
        let context = self.context;
        let length = context.normal(&(last - first + 1))?;
        let count = length
            .view()
            .number()
            .map(|count| count.to_i64().unwrap_or(if count.is_negative() { 0 } else { i64::MAX }));
        let is_numeric = self.term.variables().iter().all(|name| *name == self.index) && first.view().is_constant();
        if let Some(count) = count.filter(|&count| count <= if is_numeric { FEW_NUMBERS } else { FEW }) {
            return self.added(first, count);
        }
        if count.is_none() {
            context.rely_on([Condition::new(context.normal(&(last - first))?, Relation::NotNegative)]);
        }
        if let Some(value) = self.by_antidifference(first, last)?
            && self.is_confirmed(&value, first, last)?
        {
            return Ok(value);
        }
        match count {
            Some(count) if count <= MOST_ADDED || is_numeric && self.at(first)?.view().number().is_some() => {
                self.added(first, count)
            }
            Some(_) => Err(self.no_closed_form()),
            None => match context.quietly(|| self.by_recurrence(first, last))? {
                Some(value) if self.is_confirmed(&value, first, last)? => Ok(value),
                _ => Err(self.no_closed_form()),
            },
        }
    }

    pub(super) fn by_antidifference(&self, first: &Expr, last: &Expr) -> Result<Option<Expr>> {
        let context = self.context;
        let Some(closed) = decide::evidence(self.antidifference(whole(first)))?.flatten() else { return Ok(None) };
        let at = |index: &Expr| {
            let value = decide::check_defined(context, &closed, &[(self.index, index)], true)
                .and_then(|()| context.substitute(&closed, &[(self.index, index)]));
            decide::evidence(value)
        };
        // It may have a pole at either end, where the term has a zero. Those terms are then added by themselves.
        let mut sum = Vec::new();
        for (end, sign) in [(first, -1), (last, 1)] {
            let mut steps = 0..FURTHEST;
            sum.push(loop {
                let Some(step) = steps.next() else { return Ok(None) };
                let index = context.normal(&(end - sign * step))?;
                match at(&index)? {
                    Some(value) if sign < 0 => break self.added(first, step + 1)? - value,
                    Some(value) => break value + self.added(&(index + 1), step)?,
                    None => {}
                }
            });
        }
        Ok(Some(sum.into_iter().sum()))
    }

    /// A function whose backward difference is the term.
    fn antidifference(&self, first: Option<i64>) -> Result<Option<Expr>> {
        let context = self.context;
        let Indefinite { closed, rest } = sums::indefinite(context, &self.term, self.index, first)?;
        let has_root_below =
            |view: View<'_>| view.token() == Token::Div && view.last().has(|token| token == Token::Call(Func::Sqrt, 1));
        let field = Field::new(context);
        let rest = match rest.tokens().any(has_root_below) && rest.view().terms().len() == 1 {
            true => field.expanded(&field.with_roots_above(field.read(&rest)?)?, Order::Descending)?,
            false => rest,
        };
        let mut open = Vec::from_iter(context.normal(&rest)?.view().signed_terms().filter(|term| !term.is_int(0)));
        let mut found = vec![closed];
        while let Some(term) = open.pop() {
            let piece = match self.telescoped_with(&term, &mut open)? {
                None if term.tokens().any(View::is_wave) => self.running(&term, [(-1).into(), 1.into()], 0)?,
                None => self.of_logarithm(&term, first)?,
                piece => piece,
            };
            let Some(piece) = piece else { return Ok(None) };
            found.push(piece);
        }
        Ok(Some(found.into_iter().sum()))
    }

    /// The sum of `f(k + h) - f(k)` for any `f`, where one of the two is `term` and the other is taken from `others`.
    fn telescoped_with(&self, term: &Expr, others: &mut Vec<Expr>) -> Result<Option<Expr>> {
        let moved = |by: i64| term.with_values(&[(self.index, &(self.k() + by))]);
        for place in 0..others.len() {
            for shift in (-FURTHEST..=FURTHEST).filter(|&shift| shift != 0) {
                if decide::zero(self.context, &(moved(shift) + &others[place]))? == decide::Zero::Yes {
                    others.swap_remove(place);
                    return Ok(Some(-shift.signum() * (shift.min(0) + 1..=shift.max(0)).map(moved).sum::<Expr>()));
                }
            }
        }
        Ok(None)
    }

    /// The solution of `weights[0]*S(k) + weights[1]*S(k + 1) = step(k + 1)` that is 0 at `first`.
    fn running(&self, step: &Expr, weights: [Expr; 2], first: i64) -> Result<Option<Expr>> {
        let next = step.with_values(&[(self.index, &(self.k() + 1))]);
        solved(self.context, self.index, (&weights, next), first, vec![0.into()])
    }

    /// Logarithms of positive numbers add up to that of their product.
    fn of_logarithm(&self, term: &Expr, first: Option<i64>) -> Result<Option<Expr>> {
        let context = self.context;
        let log = term.tokens().rfind(|view| view.function() == Some(Func::Log) && view.holds(self.index));
        let (Some(log), Some(first)) = (log, first) else { return Ok(None) };
        let weight = context.normal(&(term / log.copied()))?;
        let argument = log.last().copied();
        let onward = decide::assuming(context, [&Condition::new(self.k() - first, Relation::NotNegative)])?;
        if weight.holds(self.index) || decide::signs(&onward, &argument)? != Signs::POSITIVE {
            return Ok(None);
        }
        let weights = [-argument.with_values(&[(self.index, &(self.k() + 1))]), 1.into()];
        let product = solved(context, self.index, (&weights, 0.into()), first - 1, vec![1.into()])?;
        Ok(product.map(|product| weight * product.through(Func::Log)))
    }

    /// The one variable of the bounds that decides the number of terms, with the least value at which there is one.
    pub(super) fn size_variable(&self, first: &Expr, last: &Expr) -> Result<Option<(String, i64)>> {
        let span = self.context.normal(&(last - first))?;
        let [name] = span.variables()[..] else { return Ok(None) };
        let field = Field::new(self.context);
        let parts = linear_parts(Ring::new(&field, name)?, name, &span)?.map(|parts| parts.map(|part| whole(&part)));
        let Some([Some(slope @ 1..), Some(constant)]) = parts else { return Ok(None) };
        Ok(Some((name.to_owned(), -constant.div_euclid(slope))))
    }

    /// The sum where the variables of the bounds have these values.
    pub(super) fn instance(&self, bindings: &[(&str, &Expr)], first: &Expr, last: &Expr) -> Result<Option<Expr>> {
        let context = self.context;
        let first = context.substitute(first, bindings)?;
        let Some(count) =
            whole(&context.substitute(&(last - &first + 1), bindings)?).filter(|&count| count <= MOST_ADDED)
        else {
            return Ok(None);
        };
        decide::evidence(
            self.with_term(&self.term.with_values(bindings)).and_then(|summand| summand.added(&first, count)),
        )
    }

    /// Whether a formula agrees with adding the terms, for small bounds. The algorithms hold for generic values, so it may
    /// not at the very first, and that becomes a condition.
    fn is_confirmed(&self, value: &Expr, first: &Expr, last: &Expr) -> Result<bool> {
        let context = self.context;
        let Some((name, least)) = self.size_variable(first, last)? else { return Ok(true) };
        let mut valid_from = least;
        for size in least..least + CHECKS {
            let bindings = [(&*name, &Expr::from(size))];
            if decide::check_assumed(context, &bindings).is_err() {
                continue;
            }
            let Some(sum) = self.instance(&bindings, first, last)? else { continue };
            match decide::evidence(evaluate(context, value, &bindings))? {
                Some(formula) if !decide::differs_from_zero(context, &(&formula - &sum))? => {}
                _ => valid_from = size + 1,
            }
        }
        if valid_from > least + MOST_EXCEPTIONS {
            return Ok(false);
        }
        context.rely_on([Condition::new(context.normal(&(Expr::symbol(&name) - valid_from))?, Relation::NotNegative)]);
        Ok(true)
    }
}
