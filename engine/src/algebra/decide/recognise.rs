//! Rational numbers in disguise: a ball suggests one, and a proof of zero decides.

use super::{Zero, sample, zero};
use crate::algebra::{Field, Identities};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::Expr;
use crate::number::{IBig, Number, integer};
use crate::numeric::Complex;
use crate::rewrite::Context;

/// A longer denominator is no sign that a value is rational.
const MOST_BITS: u64 = 32;

const BALL_BITS: usize = 128;

/// The rational number that a value is proved to be, for all values of its variables.
pub(crate) fn rational(context: &Context, expr: &Expr) -> Result<Option<Number>> {
    let normal = context.normal(expr)?;
    if normal.view().number().is_some() {
        return Ok(normal.view().number());
    } else if !normal.view().is_constant() {
        return Ok(Field::formal(context, Identities::default()).read(&normal)?.as_number().cloned());
    }
    let Some(number) = likely_rational(context, &normal)? else { return Ok(None) };
    Ok((zero(context, &(normal - Expr::number(&number)))? == Zero::Yes).then_some(number))
}

/// The one that a constant seems to be.
pub(crate) fn likely_rational(context: &Context, constant: &Expr) -> Result<Option<Number>> {
    let ball = sample::first_sample(context, constant, BALL_BITS)?;
    ball.map_or(Ok(None), |ball| simple_fraction(&ball, &context.budget))
}

/// The fraction with a short denominator in a narrow ball. It is only a suggestion.
pub(crate) fn simple_fraction(value: &Complex, budget: &Budget) -> Result<Option<Number>> {
    let Some((low, high)) = value.re.bounds().filter(|_| value.im.holds_zero()) else { return Ok(None) };
    let is_narrow = high.sub(&low, budget)?.mul(&(IBig::ONE << 80).into(), budget)? <= Number::ONE;
    if is_narrow { fraction_between([&low, &high], budget) } else { Ok(None) }
}

/// The fraction with the least denominator in a closed interval, if that is short. It has the terms that the continued
/// fractions of the ends share, and then the least whole number between what is left of them.
pub(crate) fn fraction_between([low, high]: [&Number; 2], budget: &Budget) -> Result<Option<Number>> {
    if high.is_negative() {
        return Ok(fraction_between([&-high, &-low], budget)?.map(|fraction| -&fraction));
    } else if !low.is_positive() {
        return Ok(Some(Number::ZERO));
    }
    let (mut low, mut high) = (low.clone(), high.clone());
    // The last two convergents, each as a numerator and a denominator.
    let mut convergents: [[IBig; 2]; 2] = [[0.into(), 1.into()], [1.into(), 0.into()]];
    loop {
        budget.spend(cost::EXPRESSION)?;
        let ceiling = low.ceil();
        let is_last = ceiling <= high;
        let term = if is_last { ceiling } else { low.floor() };
        let [older, newer] = convergents;
        let next = [0, 1].map(|side| term.numerator() * &newer[side] + &older[side]);
        if integer::bits(&next[1]) > MOST_BITS {
            return Ok(None);
        } else if is_last {
            let [above, below] = next;
            return Ok(Some(Number::from_coprime(above, below)));
        }
        (low, high) = (high.sub(&term, budget)?.recip()?, low.sub(&term, budget)?.recip()?);
        convergents = [newer, next];
    }
}
