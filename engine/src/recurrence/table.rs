//! The terms of a recurrence that may read any earlier term: each is worked out once, when a later one needs it.

use super::shape::{Shape, linear_index};
use super::{Recurrence, is_term, sequence};
use crate::algebra::linear::linear_form;
use crate::algebra::{Order, decide};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Expr, View};
use crate::hash::HashMap;
use crate::number::{IBig, Number};
use crate::rewrite::Context;

pub(super) struct Table<'a> {
    context: &'a Context,
    recurrence: &'a Recurrence,
    /// The left side less the right, with the index variable as the index of the highest term.
    pub equation: Expr,
    known: HashMap<IBig, Expr>,
}

impl<'a> Table<'a> {
    pub fn new(context: &'a Context, recurrence: &'a Recurrence) -> Result<Self> {
        let (name, index) = (&recurrence.name, &recurrence.index);
        let equation = &recurrence.left - &recurrence.right;
        decide::check_defined(context, &equation, &[], false)?;
        let outside = equation.tokens().filter(|&view| is_term(view, name) && !view.is_loose());
        let indices =
            outside.map(|term| linear_index(context, &term.last().copied(), index)).collect::<Result<Vec<_>>>()?;
        let [slope, constant] =
            indices.into_iter().flatten().max().filter(|highest| highest[0].is_positive()).ok_or_else(|| {
                Error::unsupported(format!("the recurrence must give a term such as `{name}({index})` by earlier ones"))
            })?;
        let moved = (Expr::symbol(index) - Expr::number(&constant)) / Expr::number(&slope);
        let equation =
            if slope.is_one() && constant.is_zero() { equation } else { equation.with_values(&[(index, &moved)]) };
        let starts = recurrence.starts.iter().map(|(&at, value)| Ok((at.into(), context.normal(value)?)));
        Ok(Self { context, recurrence, equation, known: starts.collect::<Result<_>>()? })
    }

    pub fn first_terms(&mut self, count: usize) -> Result<Vec<Expr>> {
        let ratio = self.recurrence.index_ratio();
        let positive = self.recurrence.starts.range(1..).next().map_or(1, |start| *start.0);
        let mut index = IBig::from(if ratio.is_some() { positive } else { self.recurrence.first_index() });
        let mut terms = Vec::new();
        for _ in 0..count {
            terms.push(self.term(&index)?);
            index = ratio.map_or(&index + 1, |ratio| &index * ratio);
        }
        Ok(terms)
    }

    pub fn term(&mut self, index: &IBig) -> Result<Expr> {
        let budget = &self.context.budget;
        let mut pending = vec![index.clone()];
        let mut size = 0;
        while let Some(index) = pending.last() {
            if self.known.contains_key(index) {
                pending.pop();
                continue;
            }
            let within = |error: Error| error.within(format_args!("at {}({index})", self.recurrence.name));
            match self.attempt(index).map_err(within)? {
                Ok(value) => {
                    size += value.len() + value.view().number().map_or(0, |number| number.bits() as usize / 64);
                    self.known.insert(index.clone(), value);
                }
                Err(missing) => pending.extend(missing),
            }
            budget.tokens(size + 8 * pending.len())?;
        }
        Ok(self.known[index].clone())
    }

    /// The term, or else the indices of the terms that it waits for, the lowest last.
    fn attempt(&self, index: &IBig) -> Result<std::result::Result<Expr, Vec<IBig>>> {
        let (context, name) = (self.context, &self.recurrence.name);
        if *index < self.recurrence.first_index().into() || self.known.is_empty() {
            return Err(Error::invalid("this term is needed, and there is no start value for it"));
        }
        let unknown = self.recurrence.fresh_name("t");
        // The normal form writes out the sums. An index may hold a term, so it takes a round for each level of those.
        let mut equation =
            context.substitute(&self.equation, &[(&self.recurrence.index, &Expr::number(&index.clone().into()))])?;
        while equation.tokens().any(|view| is_term(view, name)) {
            context.budget.spend(cost::REWRITE + cost::LOOKUP * equation.len() as u64)?;
            let mut missing = Vec::new();
            let mut values = HashMap::default();
            let is_innermost = |term: View<'_>| !term.last().span().any(|at| is_term(equation.at(at), name));
            for term in equation.tokens().filter(|&view| is_term(view, name) && is_innermost(view)) {
                let at = self.index_of(term, index)?;
                match self.known.get(&at) {
                    _ if at == *index => drop(values.insert(term.index(), Expr::symbol(&unknown))),
                    Some(value) => drop(values.insert(term.index(), value.clone())),
                    None => missing.push(at),
                }
            }
            if !missing.is_empty() {
                missing.sort_unstable_by(|a, b| b.cmp(a));
                missing.dedup();
                return Ok(Err(missing));
            }
            equation = context.normal(&equation.replace(|view| values.remove(&view.index())))?;
        }
        let field = sequence::field(context);
        let atom = field.variable(&unknown)?;
        match linear_form(&field, &field.read(&equation)?.numerator(), &[atom])?.as_deref() {
            Some([lead, rest]) if !lead.is_zero() && !field.holds(rest, &unknown) && !field.holds(lead, &unknown) => {
                field.expanded(&field.div(&-rest, lead)?, Order::Descending).map(Ok)
            }
            _ => Err(Error::undefined(
                "the recurrence does not give this term by earlier ones; give it as a start value",
            )),
        }
    }

    fn index_of(&self, term: View<'_>, highest: &IBig) -> Result<IBig> {
        let hint = if matches!(self.recurrence.shape, Shape::Divided { .. }) {
            "; round it with `floor` or `ceil`"
        } else {
            ""
        };
        let index = term.last().number().as_ref().and_then(Number::to_integer);
        match index.filter(|_| term.token().arity() == 1) {
            None => Err(Error::undefined(format!("the index of `{}` is not a whole number{hint}", term.excerpt()))),
            Some(index) if index > *highest && !self.known.contains_key(&index) => {
                Err(Error::invalid(format!("`{}` is not an earlier term", term.excerpt())))
            }
            Some(index) => Ok(index),
        }
    }
}
