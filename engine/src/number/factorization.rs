//! The prime factors of an integer of any size.

use std::collections::BTreeMap;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::UnsignedAbs;
use num_traits::ToPrimitive;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{IBig, UBig, curves, integer, primes};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;

/// Below this, no composite passes the test to all of the first 13 primes (Sorenson and Webster).
const PROVED_BELOW: u128 = 3_317_044_064_679_887_385_961_981;
const LAST_FIXED_BASE: usize = 41;

/// Above it, so many more bases depend on the number. A composite passes for at most a quarter of all bases.
const MORE_BASES: usize = 12;

/// The primes of a positive integer, ascending, with their exponents.
pub fn prime_factors(value: &IBig, budget: &Budget) -> Result<BTreeMap<IBig, u64>> {
    let mut found = BTreeMap::new();
    let mut pending = vec![(value.clone(), 1)];
    while let Some((value, outer)) = pending.pop() {
        for (mut part, times) in primes::factor(&value, budget)? {
            if part.to_u64().is_some() || is_probable_prime(&part, budget)? {
                *found.entry(part).or_default() += times * outer;
                continue;
            }
            let factor = curves::proper_factor(&part, budget)?;
            let count = primes::remove(&mut part, &factor, budget)?;
            pending.extend([(factor, count * times * outer), (part, times * outer)]);
        }
    }
    Ok(found)
}

/// Whether a prime from [`prime_factors`] is proved to be one.
pub fn is_proved(prime: &IBig) -> bool {
    *prime < PROVED_BELOW.into()
}

/// Miller and Rabin's test of an odd number above a word. Modulo a prime, only -1 comes before 1 in a chain of squares
/// that ends at the power `n - 1`.
fn is_probable_prime(n: &IBig, budget: &Budget) -> Result<bool> {
    let order = (n - IBig::ONE).unsigned_abs();
    let twos = order.trailing_zeros().expect("the number is above 1");
    let ring = ConstDivisor::new(n.unsigned_abs());
    let mut random = Pcg64::seed_from_u64(&order % u64::MAX);
    let drawn = std::iter::repeat_with(|| random.random_range(2..u64::MAX));
    for base in primes::up_to(LAST_FIXED_BASE).chain(drawn.take(if is_proved(n) { 0 } else { MORE_BASES })) {
        budget.spend(integer::bits(n).saturating_mul(cost::residue(integer::bits(n))))?;
        let first = ring.reduce(UBig::from(base)).pow(&(&order >> twos));
        let mut squares = std::iter::successors(Some(first.clone()), |power| Some(power.sqr())).take(twos);
        if !first.residue().is_one() && !squares.any(|power| power.residue() == order) {
            return Ok(false);
        }
    }
    Ok(true)
}
