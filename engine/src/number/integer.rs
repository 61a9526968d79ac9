//! Functions of large integers. Each checks the size of its result before the work starts.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use num_traits::{Signed, ToPrimitive};

use super::{IBig, UBig};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Resource, Result};

/// The length of the magnitude.
#[inline]
pub fn bits(value: &IBig) -> u64 {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| words.len() as u64 * u64::from(dashu_int::Word::BITS) - u64::from(top.leading_zeros()))
}

/// The binary logarithm of the magnitude; 0 for 0.
pub fn log2(value: &IBig) -> f64 {
    let dropped = bits(value).saturating_sub(60);
    libm::log2(IBig::to_f64(&(value >> dropped as usize)).value().abs().max(1.0)) + dropped as f64
}

#[inline]
pub fn gcd_words(mut a: u64, mut b: u64) -> u64 {
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a }
}

/// Never negative; the gcd of two zeros is zero.
pub fn gcd(a: &IBig, b: &IBig, budget: &Budget) -> Result<IBig> {
    if a.is_one() || b.is_one() {
        return Ok(IBig::ONE);
    }
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).abs());
    }
    budget.spend(cost::gcd(bits(a), bits(b)))?;
    Ok(a.gcd(b).into())
}

/// The gcd of all the values.
pub fn content<'a>(values: impl IntoIterator<Item = &'a IBig>, budget: &Budget) -> Result<IBig> {
    let mut common = IBig::ZERO;
    for value in values {
        if common.is_zero() || !(value % &common).is_zero() {
            common = gcd(&common, value, budget)?;
        }
        if common.is_one() {
            break;
        }
    }
    Ok(common)
}

/// Of two positive integers.
pub fn lcm(a: &IBig, b: &IBig, budget: &Budget) -> Result<IBig> {
    mul(&(a / gcd(a, b, budget)?), b, budget)
}

pub fn mul(a: &IBig, b: &IBig, budget: &Budget) -> Result<IBig> {
    budget.bits((bits(a) + bits(b)).saturating_sub(1))?;
    budget.spend(cost::mul(bits(a), bits(b)))?;
    Ok(a * b)
}

pub fn pow(base: &IBig, exponent: u64, budget: &Budget) -> Result<IBig> {
    if let Some(word) = u32::try_from(exponent).ok().and_then(|exponent| base.to_i64()?.checked_pow(exponent)) {
        return Ok(word.into());
    } else if bits(base) <= 1 {
        return Ok(base.pow(2 - (exponent % 2) as usize));
    }
    let length = (log2(base) * exponent as f64) as u64;
    budget.bits(length)?;
    budget.spend(cost::mul(length, length))?;
    Ok(base.pow(exponent as usize))
}

/// Multiplies neighbours until one is left, so that operands stay balanced.
fn product(mut factors: Vec<IBig>, budget: &Budget) -> Result<IBig> {
    while factors.len() > 1 {
        let pairs = factors.chunks(2).map(|pair| pair.get(1).map_or(Ok(pair[0].clone()), |b| mul(&pair[0], b, budget)));
        factors = pairs.collect::<Result<_>>()?;
    }
    Ok(factors.pop().unwrap_or(IBig::ONE))
}

fn log2_factorial(n: f64) -> f64 {
    libm::lgamma(n + 1.0) / std::f64::consts::LN_2
}

/// `above!` divided by the factorials of `below`, which must leave an integer, from the exponent of each prime.
pub fn factorial_ratio(above: u64, below: &[u64], budget: &Budget) -> Result<IBig> {
    let length = log2_factorial(above as f64) - below.iter().map(|&n| log2_factorial(n as f64)).sum::<f64>();
    budget.bits(length as u64)?;
    budget.spend(above.saturating_mul(cost::RESIDUE))?;
    let multiplicity =
        |n: u64, prime: u64| std::iter::successors(Some(n / prime), |&q| (q > 0).then(|| q / prime)).sum::<u64>();
    let (mut powers, mut word) = (Vec::new(), 1u64);
    for prime in super::primes::up_to(above as usize) {
        let exponent = multiplicity(above, prime) - below.iter().map(|&n| multiplicity(n, prime)).sum::<u64>();
        match u32::try_from(exponent).ok().and_then(|exponent| prime.checked_pow(exponent)) {
            Some(power) if word.checked_mul(power).is_some() => word *= power,
            Some(power) => powers.push(std::mem::replace(&mut word, power).into()),
            None => powers.push(pow(&prime.into(), exponent, budget)?),
        }
    }
    powers.push(word.into());
    product(powers, budget)
}

/// Of a natural number.
pub fn factorial(n: &IBig, budget: &Budget) -> Result<IBig> {
    factorial_ratio(n.to_u64().ok_or_else(|| budget.refusal(Resource::Bits))?, &[], budget)
}

/// The product of the `count` numbers that start at `first` and fall by `step`.
pub fn falling(first: &IBig, step: &IBig, count: u64, budget: &Budget) -> Result<IBig> {
    budget.bits((count as f64 * log2(first)).max(log2_factorial(count as f64)) as u64)?;
    product((0..count).map(|i| first - step * i).collect(), budget)
}

/// For `0 <= k <= n`.
pub fn binomial(n: &IBig, k: &IBig, budget: &Budget) -> Result<IBig> {
    let k = k.clone().min(n - k).to_u64().ok_or_else(|| budget.refusal(Resource::Bits))?;
    match n.to_u64() {
        Some(n) if n / 64 <= k => factorial_ratio(n, &[k, n - k], budget),
        _ => Ok(falling(n, &IBig::ONE, k, budget)? / factorial_ratio(k, &[], budget)?),
    }
}

/// The `degree`-th root of a natural number, if it is whole.
pub fn exact_root(value: &IBig, degree: usize) -> Option<IBig> {
    let root = value.nth_root(degree);
    (root.pow(degree) == *value).then_some(root)
}

/// The double nearest to a quotient with a positive denominator, rounded once.
pub fn quotient_to_f64(numerator: &IBig, denominator: &IBig) -> f64 {
    let magnitude = bits(numerator) as i64 - bits(denominator) as i64;
    // Keeps two or three bits below the last place, which stops at 2^-1074.
    let shift = (55 - magnitude).min(1076);
    let (top, bottom): (UBig, UBig) = (numerator.unsigned_abs(), denominator.unsigned_abs());
    let (top, bottom) = if shift >= 0 { (top << shift as usize, bottom) } else { (top, bottom << -shift as usize) };
    let (quotient, remainder) = top.div_rem(bottom);
    let extra = quotient.bit_len().saturating_sub(53).max(2);
    let sticky = quotient.to_u64().unwrap_or(0) | u64::from(!remainder.is_zero());
    let rounded = (sticky + (1 << (extra - 1)) - 1 + (sticky >> extra & 1)) >> extra;
    let value = libm::scalbn(rounded as f64, (extra as i64 - shift).min(2000) as i32);
    if numerator.is_negative() { -value } else { value }
}

/// Moves ascending indices below `count` to the next subset of their size, and says whether there was one.
pub fn next_subset(subset: &mut [usize], count: usize) -> bool {
    let Some(at) = (0..subset.len()).rfind(|&at| subset[at] + subset.len() - at < count) else { return false };
    let first = subset[at] + 1;
    subset[at..].iter_mut().zip(first..).for_each(|(slot, index)| *slot = index);
    true
}
