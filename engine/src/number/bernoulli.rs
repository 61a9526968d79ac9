//! Tangent numbers, and the Bernoulli numbers that follow from them.

use super::{IBig, Number};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;

/// 1, 2, 16, 272, ..., by Brent and Harvey's recurrence, in `count^2/2` steps of linear time.
pub(crate) fn tangent_numbers(count: u64, budget: &Budget) -> Result<Vec<IBig>> {
    let longest = 2 * count * u64::from(count.max(1).ilog2());
    budget.spend((count * count).saturating_mul(cost::TOKEN + cost::add(longest, 0)))?;
    let mut numbers: Vec<IBig> = Vec::new();
    for k in 0..count {
        numbers.push(numbers.last().map_or(IBig::ONE, |last| last * k));
    }
    for k in 1..numbers.len() {
        for j in k..numbers.len() {
            numbers[j] = std::mem::take(&mut numbers[j]) * (j - k + 2) + &numbers[j - 1] * (j - k);
        }
    }
    Ok(numbers)
}

/// `B(2), B(4), ...`, which are 1/6, -1/30, ... That of index `2k` is `2k*T(k)/(4^k*(4^k - 1))` up to its sign.
pub(crate) fn even_bernoulli_numbers(count: usize, budget: &Budget) -> Result<Vec<Number>> {
    let of_tangent = |(tangent, k): (IBig, usize)| {
        let power = IBig::ONE << (2 * k);
        let size = Number::from(tangent * (2 * k)).div(&(&power * (&power - 1u8)).into(), budget)?;
        Ok(if k % 2 == 0 { -&size } else { size })
    };
    tangent_numbers(count as u64, budget)?.into_iter().zip(1..).map(of_tangent).collect()
}
