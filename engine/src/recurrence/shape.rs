//! Which earlier terms a recurrence reads, and so which methods fit it.

use super::{MOST_ORDER, Recurrence, is_term};
use crate::algebra::{Field, Ring};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token, View};
use crate::number::Number;
use crate::poly::Dense;
use crate::rewrite::Context;

/// The deepest that an index may be divided, as a power of the ratio.
const MOST_LEVELS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Each index is the index variable plus a whole number.
    Shifts,
    /// A `sum` or a `product` runs over terms.
    Summed,
    /// Some index is a fraction of another, as in `T(n/2)`. With a `ratio`, each is a power of that times the highest.
    Divided { ratio: Option<i64>, is_rounded: bool },
    /// Anything else, such as `a(n - a(n - 1))`.
    Other,
}

impl Shape {
    pub fn of(context: &Context, recurrence: &Recurrence) -> Result<Self> {
        let sides = [&recurrence.left, &recurrence.right];
        let terms =
            Vec::from_iter(sides.into_iter().flat_map(Expr::tokens).filter(|&view| is_term(view, &recurrence.name)));
        let is_long = |term: &View<'_>| term.grasp() > 100 || term.token().arity() != 1;
        if terms.iter().any(is_long) {
            // The reader of shifts names the fault.
            return Ok(Self::Shifts);
        } else if terms.iter().any(|term| term.is_loose()) {
            return Ok(Self::Summed);
        } else if terms.iter().all(|&term| plain_shift(term.last(), &recurrence.index).is_some()) {
            return Ok(Self::Shifts);
        }
        let mut slopes = Vec::new();
        for term in &terms {
            let Some([slope, _]) = linear_index(context, &unrounded(&term.last().copied()), &recurrence.index)? else {
                return Ok(Self::Other);
            };
            slopes.push(slope);
        }
        let is_rounded = terms.iter().any(|term| term.has(is_rounding));
        Ok(match slopes.iter().max().filter(|_| slopes.iter().all(Number::is_positive)) {
            Some(_) if slopes.iter().all(Number::is_one) && !is_rounded => Self::Shifts,
            Some(highest) if slopes.iter().any(|slope| slope != highest) => {
                let ratios =
                    slopes.iter().map(|slope| highest.div(slope, &context.budget)).collect::<Result<Vec<_>>>()?;
                Self::Divided { ratio: common_base(&ratios), is_rounded }
            }
            _ => Self::Other,
        })
    }
}

pub(super) fn is_rounding(token: Token) -> bool {
    matches!(token, Token::Call(Func::Floor | Func::Ceil | Func::Round, _))
}

fn unrounded(index: &Expr) -> Expr {
    index.replace_from_within(|view| is_rounding(view.token()), |call| call.view().last().copied())
}

/// The rational slope and constant of an index that is linear in the variable.
pub(super) fn linear_index(context: &Context, index: &Expr, variable: &str) -> Result<Option<[Number; 2]>> {
    let field = Field::new(context);
    let ring = Ring::new(&field, variable)?;
    let Some(mut f) = ring.coefficients(&field.read(index)?)?.map(|f| ring.trimmed(f)).filter(|f| f.len() <= 2) else {
        return Ok(None);
    };
    f.resize(2, 0i64.into());
    Ok(f[1].as_number().cloned().zip(f[0].as_number().cloned()).map(Into::into))
}

/// The largest whole number of which all are powers, by Euclid's algorithm on their exponents.
fn common_base(ratios: &[Number]) -> Option<i64> {
    let mut base = 1;
    for ratio in ratios {
        let mut other = ratio.to_i64()?;
        for _ in 0..MOST_LEVELS {
            let (low, high) = (base.min(other), base.max(other));
            (base, other) = if low == 1 { (high, 1) } else { (low, (high % low == 0).then_some(high / low)?) };
        }
    }
    Some(base)
}

fn plain_shift(index: View<'_>, variable: &str) -> Option<i64> {
    match index.token() {
        _ if index.symbol() == Some(variable) => Some(0),
        Token::Add | Token::Sub if index.sides().0.symbol() == Some(variable) => {
            Some(index.last().number()?.to_i64()? * if index.token() == Token::Add { 1 } else { -1 })
        }
        _ => None,
    }
}

/// By how much the index of a term differs from the index variable.
pub(super) fn shift_of(context: &Context, term: View<'_>, variable: &str) -> Result<i64> {
    let shift = match plain_shift(term.last(), variable) {
        Some(shift) => Some(shift),
        None => {
            context.normal(&(term.last().copied() - Expr::symbol(variable)))?.view().number().and_then(|n| n.to_i64())
        }
    };
    shift.filter(|shift| shift.abs() <= MOST_ORDER && term.token().arity() == 1).ok_or_else(|| {
        let term = term.excerpt();
        Error::unsupported(format!(
            "the index of `{term}` must be `{variable}` plus or minus a whole number up to {MOST_ORDER}"
        ))
    })
}
