//! Complete factoring over the integers: square-free parts, factors modulo a prime, lifting and recombination.

use super::recombine::Image;
use super::{Factors, derivative, div_exact, gcd, hensel, special, sub};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, primes};
use crate::poly::modular;

/// With more modular factors than this, other primes are tried for fewer.
const MANY: usize = 18;

/// How many subsets are tried before lifting. Small factors already show modulo the prime itself.
const PATIENCE: u64 = 3000;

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

/// Yun's algorithm.
fn square_free(f: Vec<IBig>, budget: &Budget) -> Result<Factors> {
    let (mut slope, mut rest, mut parts) = (derivative(&f), f, Vec::new());
    for times in 0.. {
        let common = gcd(&rest, &slope, budget)?;
        if times == 0 && common.len() == 1 {
            return Ok(vec![(rest, 1)]);
        }
        rest = div_exact(&rest, &common, budget)?.unwrap_or_default();
        slope = sub(div_exact(&slope, &common, budget)?.unwrap_or_default(), &derivative(&rest));
        parts.extend((times > 0).then_some((common, times)));
        if rest.len() <= 1 {
            break;
        }
    }
    Ok(parts)
}

fn modular_factors(f: &[IBig], budget: &Budget) -> Result<(Modulus, Vec<Vec<u64>>)> {
    let bits = (super::height(f) + f.len() as u64).clamp(12, 30);
    let mut tries: Vec<(Modulus, Vec<Vec<u64>>)> = Vec::new();
    for p in primes::below(1 << bits).chain(primes::below(1 << 62)) {
        budget.spend(8 * (f.len() as u64).pow(2))?;
        let image = modular::monic(&modular::reduce(f, p), p);
        if image.len() == f.len() && modular::gcd(&image, &modular::derivative(&image, p), p).len() == 1 {
            tries.push((p, modular::factor::factor(&image, p, budget)?));
            if tries.len() == 4 || tries[tries.len() - 1].1.len() <= MANY {
                break;
            }
        }
    }
    tries.sort_by_key(|attempt| attempt.1.len());
    Ok(tries.swap_remove(0))
}

fn factor_square_free(f: Vec<IBig>, budget: &Budget) -> Result<Vec<Vec<IBig>>> {
    let (p, factors) = modular_factors(&f, budget)?;
    let factors = factors.iter().map(|factor| modular::balanced(factor, p)).collect();
    let (mut pending, mut found) = (vec![Image { f, factors, modulus: p.get().into(), least: 1 }], Vec::new());
    while let Some(image) = pending.pop() {
        match image.split(PATIENCE, budget)? {
            Some(parts) => pending.extend(parts),
            None if image.factors.len() == 1 || image.is_precise() => found.push(image.f),
            None => {
                let factors: Vec<_> = image.factors.iter().map(|factor| modular::reduce(factor, p)).collect();
                let (factors, modulus) = hensel::lift(&image.f, &factors, p, 2 * image.bits_needed().max(32), budget)?;
                pending.push(Image { factors, modulus, ..image });
            }
        }
    }
    Ok(found)
}
