//! Complete factoring over the integers: square-free parts, factors modulo a prime, lifting and recombination.

use super::recombine::{Image, Search};
use super::{Factors, gcd, hensel, knapsack, modular, special, without};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, integer, primes};
use crate::poly::{Dense, Integers, Words};

/// How many subsets are tried before lifting or reducing a lattice. Small factors already show modulo the prime itself.
const PATIENCE: u64 = 3000;

/// A modulus has at least this many bits once it is lifted.
const LEAST_BITS: u64 = 64;

/// The irreducible factors of a primitive polynomial with a positive leading coefficient, with their multiplicities.
pub fn factor(mut f: Vec<IBig>, budget: &Budget) -> Result<Factors> {
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    let mut found = Vec::from_iter((zeros > 0).then(|| (vec![IBig::ZERO, IBig::ONE], zeros as u32)));
    f.drain(..zeros);
    if f.len() <= 2 {
        found.extend((f.len() == 2).then_some((f, 1)));
        return Ok(found);
    }
    if let Some(factors) = special::cyclotomic(&f, budget)? {
        found.extend(factors.into_iter().map(|factor| (factor, 1)));
        return Ok(found);
    }
    if special::meets_eisenstein(&f, budget)? {
        found.push((f, 1));
        return Ok(found);
    }
    let linear = special::linear_factors(&mut f, budget)?;
    // With no linear factor, anything up to a cubic is irreducible.
    let irreducible = if linear.is_some() { 4 } else { 2 };
    found.extend(linear.into_iter().flatten());
    let parts = if f.len() <= irreducible { vec![(f, 1)] } else { square_free(f, budget)? };
    for (part, times) in parts.into_iter().filter(|part| part.0.len() > 1) {
        let factors = if part.len() <= irreducible { vec![part] } else { factor_square_free(part, budget)? };
        found.extend(factors.into_iter().map(|factor| (factor, times)));
    }
    Ok(found)
}

/// Square-free and coprime parts with their multiplicities, by Yun's algorithm. A factor divides the derivative once
/// less than it divides `f`, so each round takes one from every multiplicity and gives the factors that have none left.
pub fn square_free(f: Vec<IBig>, budget: &Budget) -> Result<Factors> {
    let ring = Integers(budget);
    let mut slope = ring.derivative(&f)?;
    let mut rest = f;
    let mut parts = Vec::new();
    for times in 0.. {
        let common = gcd(&rest, &slope, budget)?;
        if times == 0 && common.len() == 1 {
            return Ok(vec![(rest, 1)]);
        }
        rest = without(&rest, &common, budget)?;
        slope = ring.sub(without(&slope, &common, budget)?, &ring.derivative(&rest)?)?;
        parts.extend((times > 0 && common.len() > 1).then_some((common, times)));
        if rest.len() <= 1 {
            break;
        }
    }
    Ok(parts)
}

/// The factors modulo the first prime that keeps the degree, and keeps them distinct.
fn modular_factors<'a>(f: &[IBig], budget: &'a Budget) -> Result<(Words<'a>, Vec<Vec<u64>>)> {
    let bits = (super::height(f) + f.len() as u64).clamp(12, 30);
    for words in primes::below(1 << bits).chain(primes::below(1 << 62)).map(|p| Words(p, budget)) {
        let image = words.monic(&words.image(f))?;
        if image.len() == f.len() && words.gcd(&image, &words.derivative(&image)?)?.len() == 1 {
            return Ok((words, modular::factor(&image, words)?));
        }
    }
    unreachable!("few primes divide the discriminant, and each try is paid for")
}

fn factor_square_free(f: Vec<IBig>, budget: &Budget) -> Result<Vec<Vec<IBig>>> {
    let (words, factors) = modular_factors(&f, budget)?;
    let factors = factors.iter().map(|factor| words.balanced(factor)).collect();
    let mut pending = vec![Image { f, factors, modulus: words.0.get().into(), least: 1 }];
    let mut found = Vec::new();
    while let Some(image) = pending.pop() {
        // The lattice seldom needs all the precision that a factor does, and what it merges is cheaper to lift.
        let lattice_bits = LEAST_BITS + image.factors.len() as u64;
        let bits = match image.split(PATIENCE, budget)? {
            Search::Split(parts) => {
                pending.extend(*parts);
                continue;
            }
            Search::Irreducible => {
                found.push(image.f);
                continue;
            }
            Search::Doubtful => (image.bits_needed() + 1).max(LEAST_BITS),
            Search::GivenUp if integer::bits(&image.modulus) < lattice_bits => lattice_bits,
            Search::GivenUp => match knapsack::merged(&image, budget)? {
                Some(factors) => {
                    pending.push(Image { factors, least: 1, ..image });
                    continue;
                }
                None => 2 * integer::bits(&image.modulus),
            },
        };
        let factors: Vec<_> = image.factors.iter().map(|factor| words.image(factor)).collect();
        let (factors, modulus) = hensel::lift(&image.f, &factors, words, bits)?;
        pending.push(Image { factors, modulus, ..image });
    }
    Ok(found)
}
