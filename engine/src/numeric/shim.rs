//! The interface in doubles, for the callers that do not take balls yet.

use std::fmt;

use super::binders::mentions;
use super::value::tokens;
use super::{Arithmetic, Ball, Complex, Memo, refine};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Token, View};

const FIRST_BITS: usize = 96;
const EFFORT: u64 = 1_000_000_000;
/// A part that still holds zero at this precision, and rounds to it, counts as zero.
const ZERO_BITS: usize = 2048;

/// A complex value as two doubles, with the signs that rounding to a double may lose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Approximation {
    pub re: f64,
    pub im: f64,
    /// The sign of the real part: -1, 0 or 1.
    pub sign: i8,
    pub is_real: bool,
}

impl Approximation {
    fn of(z: &Complex) -> Self {
        let double = |x: &Ball| if x.holds_zero() { 0.0 } else { x.midpoint().to_double().unwrap_or(f64::NAN) };
        let sign = i8::from(z.re.is_positive()) - i8::from(z.re.is_negative());
        Self { re: double(&z.re), im: double(&z.im), sign, is_real: z.im.holds_zero() }
    }

    pub fn is_zero(self) -> bool {
        self.is_real && self.sign == 0
    }
}

impl fmt::Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} {:?}*I", self.re, if self.im < 0.0 { '-' } else { '+' }, self.im.abs())
    }
}

pub(crate) fn approximate(view: View<'_>, budget: &Budget) -> Result<Approximation> {
    let (value, is_settled) = refine(view, budget, &Memo::default(), FIRST_BITS, EFFORT, |z, work| {
        let is_late = work.precision >= ZERO_BITS;
        let is_settled = |x: &Ball| x.to_double().is_some() && (is_late || x.is_exact() || !x.holds_zero());
        Ok(is_settled(&z.re) && is_settled(&z.im))
    })?;
    match is_settled || value.radius().magnitude() < -(ZERO_BITS as i64) {
        true => Ok(Approximation::of(&value)),
        false if value.is_finite() => Err(Error::unsupported("the value does not settle at any workable precision")),
        false => Err(Error::division_by_zero()),
    }
}

/// The roots of an expanded polynomial in a bound variable, in the order of `rootof`.
pub(crate) fn approximate_roots(polynomial: View<'_>, budget: &Budget) -> Result<Vec<Approximation>> {
    let is_unknown = |token: &Token| matches!(token, Token::Bound(_)) && mentions(polynomial, *token);
    let Some(variable) = tokens(polynomial).iter().copied().find(is_unknown) else { return Ok(Vec::new()) };
    let memo = Memo::default();
    let roots = Arithmetic::new(FIRST_BITS, budget, &memo).roots_of(polynomial, variable, 0)?;
    Ok(roots.balls.iter().map(Approximation::of).collect())
}
