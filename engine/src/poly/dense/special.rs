//! Factors that are found faster by trying them than by the general method.

use num_traits::ToPrimitive;

use super::{Factors, div_exact};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, integer, primes};

/// Rational roots are tried if there are at most this many candidates.
const CANDIDATES: usize = 256;

fn divisors(n: u64) -> Vec<u64> {
    primes::factor_word(n).into_iter().fold(vec![1], |all, (prime, times)| {
        (0..=times as u32).flat_map(|k| all.iter().map(move |divisor| divisor * prime.pow(k))).collect()
    })
}

/// The cyclotomic factors, if `f` is `x^n + 1` or `x^n - 1`.
pub fn cyclotomic(f: &[IBig], budget: &Budget) -> Result<Option<Vec<Vec<IBig>>>> {
    let n = f.len() as u64 - 1;
    if integer::bits(&f[0]) != 1 || !f[n as usize].is_one() || !f[1..n as usize].iter().all(IBig::is_zero) {
        return Ok(None);
    }
    let mut orders = divisors(if f[0].is_one() { 2 * n } else { n });
    orders.retain(|&order| !f[0].is_one() || !n.is_multiple_of(order));
    budget.spend(orders.iter().map(|order| (cost::TERM * order) << primes::factor_word(*order).len()).sum())?;
    Ok(Some(orders.into_iter().map(cyclotomic_polynomial).collect()))
}

/// The product of `(1 - x^(n/d))^mu(d)` over the square-free divisors `d`, as a power series.
fn cyclotomic_polynomial(n: u64) -> Vec<IBig> {
    let primes = primes::factor_word(n);
    let degree = primes.iter().fold(n, |totient, (prime, _)| totient / prime * (prime - 1)) as usize;
    let mut f = vec![IBig::ZERO; degree + 1];
    f[0] = if n == 1 { IBig::NEG_ONE } else { IBig::ONE };
    for subset in 0u32..1 << primes.len() {
        let chosen = primes.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
        let step = chosen.fold(n, |step, (_, (prime, _))| step / prime) as usize;
        if subset.count_ones() % 2 == 0 {
            (step..=degree).rev().for_each(|at| f[at] = &f[at] - &f[at - step]);
        } else {
            (step..=degree).for_each(|at| f[at] = &f[at] + &f[at - step]);
        }
    }
    f
}

/// Whether a primitive `f` is irreducible because its Newton polygon at some prime is one edge, with a height that is coprime
/// to the degree. The edges of factors would have to end at lattice points within it (Eisenstein; Dumas).
pub fn meets_eisenstein(f: &[IBig], budget: &Budget) -> Result<bool> {
    let degree = f.len() - 1;
    for (end, others) in [(0, &f[..degree]), (degree, &f[1..])] {
        let Some(common) = integer::content(others.iter(), budget)?.to_u64() else { continue };
        for (prime, times) in primes::factor_word(common) {
            // No coefficient lies below the edge if the one at its top has the prime least often.
            let is_top = !(&f[end] % IBig::from(prime).pow(times as usize + 1)).is_zero();
            if is_top && integer::gcd_words(times, degree as u64) == 1 {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Divides the linear factors out of `f`, whose constant term is not zero. Gives `None` if there are too many to try.
pub fn linear_factors(f: &mut Vec<IBig>, budget: &Budget) -> Result<Option<Factors>> {
    let ends = [&f[0], &f[f.len() - 1]].map(|c| c.to_i32().map(|c| divisors(c.unsigned_abs().into())));
    let [Some(tops), Some(bottoms)] = ends else { return Ok(None) };
    if tops.len() * bottoms.len() > CANDIDATES {
        return Ok(None);
    }
    budget.spend((cost::COMPARISON * (tops.len() * bottoms.len()) as u64 + cost::TOKEN) * f.len() as u64)?;
    // A root is also one modulo 2^64, which weeds out nearly all candidates.
    let words: Vec<u64> = f.iter().map(|c| (c & IBig::from(u64::MAX)).to_u64().unwrap_or(0)).collect();
    let vanishes = |top: i64, bottom: u64| {
        let step = |(value, scale): (u64, u64), c: &u64| {
            (value.wrapping_mul(top as u64).wrapping_add(c.wrapping_mul(scale)), scale.wrapping_mul(bottom))
        };
        words.iter().rev().fold((0, 1), step).0 == 0
    };
    let mut found = Vec::new();
    for (top, &bottom) in
        tops.iter().flat_map(|&top| [top as i64, -(top as i64)]).flat_map(|top| bottoms.iter().map(move |b| (top, b)))
    {
        if vanishes(top, bottom) && integer::gcd_words(top.unsigned_abs(), bottom) == 1 {
            let (linear, mut times) = (vec![IBig::from(-top), bottom.into()], 0);
            while let Some(quotient) = div_exact(f, &linear, budget)? {
                (*f, times) = (quotient, times + 1);
            }
            found.extend((times > 0).then_some((linear, times)));
        }
    }
    Ok(Some(found))
}
