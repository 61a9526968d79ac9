//! Primes, and the factors of integers.

use dashu_int::ops::DivRem;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::modular::Modulus;
use super::{IBig, integer};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;

/// A number above a word is searched for prime factors up to this size only.
const TRIAL_BOUND: usize = 1 << 14;

/// By the sieve of Eratosthenes.
pub fn up_to(bound: usize) -> impl Iterator<Item = u64> {
    let mut composite = vec![false; bound + 1];
    for n in 2..=bound.isqrt() {
        if !composite[n] {
            composite[n * n..].iter_mut().step_by(n).for_each(|slot| *slot = true);
        }
    }
    (2..=bound).filter(move |&n| !composite[n]).map(|n| n as u64)
}

/// Miller and Rabin's test, with the bases that make it exact for every word.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&p| n.is_multiple_of(p)) {
        return BASES.contains(&n);
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    BASES[..if n < 3_215_031_751 { 4 } else { 12 }].iter().all(|&base| {
        let first = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes below `bound`, descending.
pub fn below(bound: u64) -> impl Iterator<Item = Modulus> {
    (3..bound).rev().filter(|&n| is_prime(n)).map(Modulus::new)
}

/// A proper factor of an odd composite, by Pollard's rho method.
fn proper_factor(n: u64) -> u64 {
    let modulus = Modulus::new(n);
    let attempt = |shift: u64| {
        let step = |x| modulus.add(modulus.mul(x, x), shift);
        let (mut slow, mut fast, mut found) = (2, 2, 1);
        while found == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            found = integer::gcd_words(n, slow.abs_diff(fast));
        }
        (found != n).then_some(found)
    };
    (1..n).find_map(attempt).unwrap_or(n)
}

/// The prime factors of a positive word, ascending, with their exponents.
pub fn factor_word(mut n: u64) -> SmallVec<[(u64, u64); 8]> {
    let mut found = SmallVec::<[(u64, u64); 8]>::new();
    let mut trial = 2;
    while n > 1 {
        while trial < 256 && trial * trial <= n && !n.is_multiple_of(trial) {
            trial += 1 + trial % 2;
        }
        let mut prime = if n.is_multiple_of(trial) { trial } else { n };
        while prime >= 256 * 256 && !is_prime(prime) {
            prime = proper_factor(prime);
        }
        let mut exponent = 0;
        while n.is_multiple_of(prime) {
            (n, exponent) = (n / prime, exponent + 1);
        }
        found.push((prime, exponent));
    }
    found.sort_unstable();
    found
}

/// Coprime factors of a positive integer, with their exponents. All are prime, but for one above a word that has no
/// small factor and is no perfect power.
pub fn factor(value: &IBig, budget: &Budget) -> Result<SmallVec<[(IBig, u64); 8]>> {
    let (mut found, mut rest, mut power) = (SmallVec::new(), value.clone(), 1);
    if rest.to_u64().is_none() {
        for prime in up_to(TRIAL_BOUND) {
            budget.spend(4 * cost::add(integer::bits(&rest), 0))?;
            let exponent = remove(&mut rest, &prime.into(), budget)?;
            found.extend((exponent > 0).then(|| (prime.into(), exponent)));
        }
        for degree in up_to((integer::bits(&rest) / u64::from(TRIAL_BOUND.ilog2())).min(100) as usize) {
            budget.spend(10 * cost::mul(integer::bits(&rest), integer::bits(&rest)))?;
            while let Some(root) = integer::exact_root(&rest, degree as usize) {
                (rest, power) = (root, power * degree);
            }
        }
    }
    match rest.to_u64() {
        Some(word) => {
            budget.spend(if word >> 32 > 0 && is_prime(word) {
                cost::PRIME
            } else {
                cost::TERM + cost::ALLOCATION * word.isqrt().isqrt()
            })?;
            found.extend(factor_word(word).into_iter().map(|(prime, exponent)| (prime.into(), exponent * power)));
        }
        None => found.push((rest, power)),
    }
    Ok(found)
}

/// The large factors that have been met, kept coprime. With them, numbers too hard to factor still split alike.
#[derive(Clone, Debug, Default)]
pub struct CoprimeBase(Vec<IBig>);

impl CoprimeBase {
    /// Like [`factor`], with the large factors split by their gcds with all earlier ones.
    pub fn factor(&mut self, value: &IBig, budget: &Budget) -> Result<SmallVec<[(IBig, u64); 8]>> {
        let mut found = SmallVec::new();
        for (mut part, times) in factor(value, budget)? {
            if part < TRIAL_BOUND.into() {
                found.push((part, times));
                continue;
            }
            self.insert(part.clone(), budget)?;
            for member in &self.0 {
                let count = remove(&mut part, member, budget)?;
                found.extend((count > 0).then(|| (member.clone(), count * times)));
            }
        }
        Ok(found)
    }

    /// Each split lowers the product of the members and the pending numbers, so this ends.
    fn insert(&mut self, value: IBig, budget: &Budget) -> Result<()> {
        let mut pending = vec![value];
        'pending: while let Some(value) = pending.pop() {
            for at in 0..self.0.len() {
                let common = integer::gcd(&value, &self.0[at], budget)?;
                if value == self.0[at] {
                    continue 'pending;
                } else if !common.is_one() {
                    for piece in [self.0.swap_remove(at) / &common, value / &common, common] {
                        pending.extend(factor(&piece, budget)?.into_iter().map(|power| power.0));
                    }
                    continue 'pending;
                }
            }
            self.0.push(value);
        }
        Ok(())
    }
}

/// Divides a nonzero `value` by `factor`, which is above 1, as often as it goes, and says how often.
pub fn remove(value: &mut IBig, factor: &IBig, budget: &Budget) -> Result<u64> {
    let mut count = 0;
    while (&*value % factor).is_zero() {
        let (mut power, mut exponent) = (factor.clone(), 1);
        loop {
            budget.spend(3 * cost::mul(integer::bits(value), integer::bits(&power)))?;
            let (quotient, remainder) = (&*value).div_rem(&power);
            if !remainder.is_zero() {
                break;
            }
            (*value, count) = (quotient, count + exponent);
            (power, exponent) = (&power * &power, 2 * exponent);
        }
    }
    Ok(count)
}
