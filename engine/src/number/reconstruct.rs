//! From residues back to integers and fractions.

use dashu_int::ops::RemEuclid;
use num_traits::Signed;

use super::modular::Modulus;
use super::{IBig, euclid, integer};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;

/// A fraction is believed once it is this many bits shorter than the modulus allows. The caller's proof has the last word.
const MARGIN: u64 = 16;

/// Makes each residue also agree with its image modulo a new prime, by the Chinese remainder theorem.
pub fn join<'a>(
    pairs: impl Iterator<Item = (&'a mut IBig, u64)>,
    modulus: &mut IBig,
    prime: Modulus,
    budget: &Budget,
) -> Result<()> {
    let inverse = prime.inverse_of_unit(prime.residue(modulus));
    for (residue, image) in pairs {
        budget.spend(2 * cost::mul(integer::bits(modulus), 0))?;
        *residue += &*modulus * prime.mul(prime.sub(image, prime.residue(residue)), inverse);
    }
    *modulus *= prime.get();
    Ok(())
}

/// Small numerators and one denominator with these residues, if the modulus is long enough to show them (Wang).
///
/// Of all remainders in Euclid's algorithm, the one that belongs to a small fraction is, with its factor, much shorter than
/// the modulus. Most residues need no new factor of the denominator, and so only a product.
pub fn fractions<'a>(
    residues: impl IntoIterator<Item = &'a IBig>,
    modulus: &IBig,
    budget: &Budget,
) -> Result<Option<(Vec<IBig>, IBig)>> {
    let bits = integer::bits(modulus);
    let half = modulus >> 1;
    let mut denominator = IBig::ONE;
    // Each numerator, with how many of the factors of the denominator it has been multiplied by.
    let mut numerators = Vec::new();
    let mut factors = Vec::new();
    for residue in residues {
        budget.spend(3 * cost::mul(integer::bits(residue), integer::bits(&denominator)))?;
        let mut value = IBig::from((residue * &denominator).rem_euclid(modulus));
        if value > half {
            value -= modulus;
        }
        if integer::bits(&value) + 2 * MARGIN >= bits {
            budget.spend(bits * cost::mul(bits, 0) / 2)?;
            let is_short = |next: &euclid::Remainder<IBig>| {
                integer::bits(&next.value) + integer::bits(&next.factor) + 2 * MARGIN < bits
            };
            let last = euclid::of_integers(modulus, &value, is_short);
            denominator *= last.factor.abs();
            if last.value.is_zero() || integer::bits(&denominator) + MARGIN >= bits {
                return Ok(None);
            }
            value = last.value * last.factor.sign();
            factors.push(last.factor.abs());
        }
        numerators.push((value, factors.len()));
    }
    let mut missing = IBig::ONE;
    for (numerator, count) in numerators.iter_mut().rev() {
        missing = factors.drain(*count..).fold(missing, |all, factor| all * factor);
        *numerator = integer::mul(numerator, &missing, budget)?;
    }
    Ok(Some((numerators.into_iter().map(|numerator| numerator.0).collect(), denominator)))
}
