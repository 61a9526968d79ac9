//! Definite sums, on the indefinite ones of `sums` and the closed forms of `recurrence`.
//!
//! | File | Job |
//! |---|---|
//! | `finite` | From an antidifference, checked against adding the terms |
//! | `zeilberger` | A sum whose term holds its bound, by a recurrence in that bound |
//! | `infinite` | Convergence, and limits of partial sums |
//! | `power_series` | The series of the elementary functions |

mod finite;
mod infinite;
mod power_series;
mod zeilberger;

use crate::algebra::pass::bottom_up;
use crate::algebra::simplify::{evaluate, simplify};
use crate::algebra::{Field, Order, Ring, decide};
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::rewrite::Context;
use crate::series::Extended;
use crate::sums::gosper::Ratio;
use crate::sums::terms::linear_parts;

/// The steps for looking for a shorter form of a result.
const EFFORT: u64 = 200_000_000;

/// A term in normal form, in which the index is a whole number.
#[derive(Clone)]
struct Summand<'a> {
    context: &'a Context,
    term: Expr,
    index: &'a str,
}

pub(crate) fn sum(outer: &Context, typed: &Expr, index: &str, ends: [&Extended; 2]) -> Result<Extended> {
    let context = &outer.with_assumptions(outer.assumptions.with_new_variable(index, Signs::REAL));
    decide::check_defined(context, typed, &[], false)?;
    let ends = [checked(context, ends[0], index)?, checked(context, ends[1], index)?];
    let summand = Summand::new(context, typed, index)?;
    summand.check_poles(typed, &ends, &0.into())?;
    for end in ends.iter().filter_map(Extended::finite).filter(|end| !end.view().is_constant()) {
        summand.check_poles(typed, &ends, end)?;
    }
    let mirrored = |first: &Expr| {
        summand.with_term(&summand.term.with_values(&[(index, &-summand.k())]))?.starting(first)?.infinite(first)
    };
    let onward = |first: &Expr| summand.starting(first)?.infinite(first);
    let value = match &ends {
        [Extended::Finite(first), Extended::Finite(last)] => summand.starting(first)?.finite(first, last)?.into(),
        [Extended::Finite(first), Extended::Infinity] => onward(first)?,
        [Extended::NegativeInfinity, Extended::Finite(last)] => mirrored(&context.normal(&-last)?)?,
        [Extended::NegativeInfinity, Extended::Infinity] => {
            infinite::total([mirrored(&1.into())?, onward(&0.into())?])?
        }
        _ => return Err(Error::invalid("a sum cannot start at inf or end at -inf")),
    };
    let Extended::Finite(value) = value else { return Ok(value) };
    let value = context.quietly(|| shortest(context, &value))?;
    decide::rely_on_constant_divisors(context, &value, typed, index)?;
    decide::prune(context)?;
    Ok(value.into())
}

fn checked(context: &Context, end: &Extended, index: &str) -> Result<Extended> {
    let end = end.checked(context, index)?;
    match end.finite().filter(|end| end.view().is_constant()).map(|end| evaluate(context, end, &[])).transpose()? {
        Some(value) if !value.view().number().is_some_and(|number| number.is_integer()) => {
            Err(Error::invalid(format!("the bounds of a sum must be whole numbers, and {end} is not")))
        }
        value => Ok(value.map_or(end, Extended::from)),
    }
}

/// A polynomial is factored unless that is far longer, as tables have it.
fn shortest(context: &Context, value: &Expr) -> Result<Expr> {
    let normal = evaluate(context, value, &[])?;
    let simple = context.attempt(EFFORT, |context| simplify(context, &normal))?.unwrap_or(normal);
    let factored = context.attempt(EFFORT, |context| {
        let field = Field::new(context);
        let value = field.read(&simple)?;
        let is_polynomial =
            field.is_formal(&value.numerator()) && value.denominator().is_constant() && !simple.view().is_constant();
        is_polynomial.then(|| field.factored(&value, Order::Descending)).transpose()
    })?;
    Ok(factored.flatten().filter(|factored| 2 * factored.weight() <= 3 * simple.weight()).unwrap_or(simple))
}

fn whole(expr: &Expr) -> Option<i64> {
    expr.view().number()?.to_i64()
}

impl<'a> Summand<'a> {
    /// With what follows from the index being whole: `cos(pi*k)` is `(-1)^k`, and `(-1)^(2*k)` is 1.
    fn new(context: &'a Context, term: &Expr, index: &'a str) -> Result<Self> {
        let field = Field::new(context);
        let ring = Ring::new(&field, index)?;
        let is_periodic = |view: View<'_>, _| {
            let is_sign = view.token() == Token::Pow && view.sides().0.number().is_some_and(|base| base.is_unit());
            (is_sign || matches!(view.function(), Some(Func::Sin | Func::Cos))) && view.holds(index) && !view.is_loose()
        };
        let term = bottom_up(&context.normal(term)?, &context.budget, is_periodic, |call, _| {
            let Some([slope, _]) = linear_parts(ring, index, &call.view().last().copied())? else { return Ok(call) };
            let half_turns =
                if call.view().is_wave() { context.normal(&(slope / Expr::constant(Constant::Pi)))? } else { slope };
            let Some(half_turns) = whole(&half_turns) else { return Ok(call) };
            Ok(call.with_values(&[(index, &0.into())])
                * Expr::from(-1).pow(half_turns.rem_euclid(2) * Expr::symbol(index)))
        })?;
        Ok(Self { context, term: context.normal(&term)?, index })
    }

    fn with_term(&self, term: &Expr) -> Result<Self> {
        Self::new(self.context, term, self.index)
    }

    /// Without the corners that lie before the first index.
    fn starting(&self, first: &Expr) -> Result<Self> {
        if !self.term.tokens().any(|view| view.function().is_some_and(Func::is_piecewise)) {
            return Ok(self.clone());
        }
        let onward = decide::assuming(self.context, [&Condition::new(self.k() - first, Relation::NotNegative)])?;
        self.with_term(&evaluate(&onward, &self.term, &[])?)
    }

    fn k(&self) -> Expr {
        Expr::symbol(self.index)
    }

    fn at(&self, index: &Expr) -> Result<Expr> {
        self.context.substitute(&self.term, &[(self.index, index)])
    }

    /// So many terms, one by one.
    fn added(&self, first: &Expr, count: i64) -> Result<Expr> {
        self.context.budget.foresee(cost::REWRITE as f64 * count as f64)?;
        let mut terms = Vec::new();
        for step in 0..count {
            let index = self.context.normal(&(first + step))?;
            let term = decide::check_defined(self.context, &self.term, &[(self.index, &index)], true)
                .and_then(|()| self.at(&index));
            terms.push(term.map_err(|error| error.within(format_args!("at {} = {index}", self.index)))?);
        }
        self.context.normal(&terms.into_iter().sum())
    }

    fn no_closed_form(&self) -> Error {
        Error::unsupported(format!("no closed form was found for the sum of `{}`", self.term.view().excerpt()))
    }

    /// Refuses a range in which a polynomial divisor is zero, or records what keeps the range clear of it. It finds the zeros
    /// that are a whole number away from `origin`.
    fn check_poles(&self, typed: &Expr, [first, last]: &[Extended; 2], origin: &Expr) -> Result<()> {
        let context = self.context;
        let field = Field::new(context);
        let ring = Ring::new(&field, self.index)?;
        for guard in decide::guards(context, typed, false)?
            .into_iter()
            .filter(|guard| guard.is_readable() && guard.part().holds(self.index))
        {
            let divisor = field.read(&guard.subject().with_values(&[(self.index, &(self.k() + origin))]))?;
            if divisor.is_zero() || !field.is_rational_in(&divisor, self.index) {
                continue;
            }
            for root in Ratio::new(ring, &field.polynomial(divisor.numerator().into_owned())?)?.whole_roots() {
                let root = context.normal(&(origin + root))?;
                let ways = [(first, Relation::Positive), (last, Relation::Negative)]
                    .map(|(end, relation)| Some(Condition::new(end.finite()? - &root, relation)));
                let mut open = Vec::new();
                let mut is_clear = false;
                for way in ways.into_iter().flatten() {
                    match decide::holds(context, &way)? {
                        Some(holds) => is_clear |= holds,
                        None => open.push(Condition::new(context.normal(way.expr())?, way.relation())),
                    }
                }
                if !is_clear {
                    let undefined = || Error::undefined(format!("the term is undefined at {} = {root}", self.index));
                    context.rely_on([open.into_iter().next().ok_or_else(undefined)?]);
                }
            }
        }
        Ok(())
    }
}
