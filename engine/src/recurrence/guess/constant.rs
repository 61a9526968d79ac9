//! The shortest recurrence with constant coefficients, by Berlekamp and Massey's algorithm.
//!
//! Over the rationals its numbers swell, so there it runs modulo primes, and the fractions that those suggest are checked
//! against all the terms.

use super::images;
use crate::algebra::{Ring, Scalar};
use crate::error::Result;
use crate::number::{IBig, Number, primes, reconstruct};
use crate::poly::{Coefficients, Dense, Words};

/// Below this, a long sum of products of residues needs one reduction only.
const PRIME_BOUND: u64 = 1 << 52;

/// From the index `length` on, `sum(connection[k]*a(n - k)) = 0`, where the first coefficient is 1.
pub(super) struct Fit<V> {
    pub connection: Vec<V>,
    pub length: usize,
}

/// It is `None` unless a term is left over to confirm it.
pub(super) fn shortest(ring: Ring<'_>, values: &[Scalar]) -> Result<Option<Fit<Scalar>>> {
    let budget = ring.field.budget;
    if values.iter().any(|value| value.as_number().is_none()) {
        return berlekamp_massey(&ring, values);
    }
    let mut residues = Vec::new();
    let mut modulus = IBig::ONE;
    let mut known = None;
    // An unlucky prime mostly gives another length, and then the search starts anew.
    for (tries, prime) in (1usize..).zip(primes::below(PRIME_BOUND)) {
        let Some(image) = images(ring.field, values, prime)? else { continue };
        let Some(Fit { mut connection, length }) = berlekamp_massey(&Words(prime, budget), &image)? else {
            return Ok(None);
        };
        if known.replace(length) != Some(length) {
            residues = vec![IBig::ZERO; length + 1];
            modulus = IBig::ONE;
        }
        connection.resize(length + 1, 0);
        reconstruct::join(residues.iter_mut().zip(connection), &mut modulus, prime, budget)?;
        if tries.is_power_of_two()
            && let Some((numerators, denominator)) = reconstruct::fractions(&residues, &modulus, budget)?
        {
            let fraction = |numerator| Scalar::from(Number::from_parts(numerator, denominator.clone()));
            let fit = Fit { connection: ring.trimmed(numerators.into_iter().map(fraction).collect()), length };
            if holds(ring, &fit, values)? {
                return Ok(Some(fit));
            }
        }
    }
    Ok(None)
}

fn holds(ring: Ring<'_>, fit: &Fit<Scalar>, values: &[Scalar]) -> Result<bool> {
    let present = Vec::from_iter(fit.connection.iter().enumerate().filter(|entry| !entry.1.is_zero()));
    for n in fit.length..values.len() {
        if !ring
            .field
            .dot(present.iter().map(|entry| entry.1), present.iter().map(|entry| &values[n - entry.0]))?
            .is_zero()
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Where the recurrence so far misses a term, it is corrected by the last one that missed, moved to cancel the error.
fn berlekamp_massey<R: Coefficients>(ring: &R, values: &[R::Value]) -> Result<Option<Fit<R::Value>>> {
    let mut fit = Fit { connection: vec![ring.whole(1)], length: 0 };
    let mut previous = fit.connection.clone();
    let mut previous_reciprocal = ring.whole(1);
    let mut distance = 0;
    for count in 0..values.len() {
        distance += 1;
        ring.charge(fit.connection.len(), [&fit.connection, &values[count..=count]])?;
        let error = ring.dot(&fit.connection, values[..=count].iter().rev())?;
        if ring.vanishes(&error) {
            continue;
        }
        let before = (2 * fit.length <= count).then(|| fit.connection.clone());
        let factor = ring.times(&error, &previous_reciprocal)?;
        fit.connection.resize(fit.connection.len().max(previous.len() + distance), ring.whole(0));
        for (entry, correction) in fit.connection[distance..].iter_mut().zip(&previous) {
            *entry = ring.minus(entry.clone(), &ring.times(&factor, correction)?)?;
        }
        fit.connection = ring.trimmed(fit.connection);
        if let Some(before) = before {
            fit.length = count + 1 - fit.length;
            previous = before;
            previous_reciprocal = ring.reciprocal(&error)?;
            distance = 0;
        }
    }
    Ok((2 * fit.length < values.len()).then_some(fit))
}
