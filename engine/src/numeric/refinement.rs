//! Evaluation at rising precision.

use super::arithmetic::LARGEST_EXPONENT;
use super::{Arithmetic, Ball, Complex, Memo};
use crate::budget::Budget;
use crate::error::Result;

/// The precision is not doubled again beyond this, which is over a million digits.
const MOST_BITS: usize = 1 << 22;

/// About how much more a pass costs than the one at half its precision.
const GROWTH: u64 = 3;

/// Encloses a constant at doubling precision from `first_bits`, until `accept` takes the ball.
///
/// Gives the last ball, and whether it was accepted. It gives up when more precision cannot help, or when it has
/// doubled at least once and the next pass would take the steps spent here past about `effort`.
pub(crate) fn refine(
    enclose: impl Fn(&Arithmetic<'_>) -> Result<Complex>,
    budget: &Budget,
    memo: &Memo,
    first_bits: usize,
    effort: u64,
    mut accept: impl FnMut(&Complex, &Arithmetic<'_>) -> Result<bool>,
) -> Result<(Complex, bool)> {
    let meter = budget.interrupt();
    let start = meter.steps();
    let mut work = Arithmetic::new(first_bits, budget, memo);
    let mut has_doubled = false;
    loop {
        let before = meter.steps();
        let value = enclose(&work)?;
        if accept(&value, &work)? {
            return Ok((value, true));
        }
        let foreseen = (meter.steps() - start).saturating_add((meter.steps() - before).saturating_mul(GROWTH));
        let is_spent = has_doubled && (foreseen > effort || work.precision > MOST_BITS / 2);
        if is_spent || is_final(&value.re) && is_final(&value.im) {
            return Ok((value, false));
        }
        work = work.guarded(work.precision);
        has_doubled = true;
    }
}

/// Whether it is exact, or as narrow as an underflow leaves it.
fn is_final(part: &Ball) -> bool {
    part.is_exact() || part.holds_zero() && part.magnitude() < -LARGEST_EXPONENT / 2
}
