//! Lifts a factorisation modulo a prime to one modulo a power of it, doubling the precision at each step.

use dashu_int::ops::RemEuclid;

use super::{add_multiple, mul, sub, trimmed};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, cost, integer};
use crate::poly::modular;

pub fn reduce(f: Vec<IBig>, modulus: &IBig) -> Vec<IBig> {
    trimmed(f.into_iter().map(|c| c.rem_euclid(modulus).into()).collect())
}

/// By a monic `g`, modulo an integer.
pub fn div_rem(mut f: Vec<IBig>, g: &[IBig], modulus: &IBig, budget: &Budget) -> Result<(Vec<IBig>, Vec<IBig>)> {
    let (degree, bits) = (g.len() - 1, integer::bits(modulus));
    budget.spend((f.len().saturating_sub(degree) * g.len()) as u64 * (20 + cost::mul(bits, bits)))?;
    for top in (degree..f.len()).rev() {
        let digit = IBig::from((&f[top]).rem_euclid(modulus));
        f[top - degree..top].iter_mut().zip(g).for_each(|(slot, c)| *slot -= &digit * c);
        f[top] = digit;
    }
    let quotient = f.split_off(degree.min(f.len()));
    Ok((quotient, reduce(f, modulus)))
}

/// Lifts the monic factors of `f` modulo `p` until the modulus has `bits` bits. Gives them in order, and the modulus.
pub fn lift(
    f: &[IBig],
    factors: &[Vec<u64>],
    p: Modulus,
    bits: u64,
    budget: &Budget,
) -> Result<(Vec<Vec<IBig>>, IBig)> {
    let halves =
        std::iter::successors(Some(bits.div_ceil(p.get().ilog2().into())), |&k| (k > 2).then(|| k.div_ceil(2)));
    let mut moduli = halves.map(|k| integer::pow(&p.get().into(), k, budget)).collect::<Result<Vec<_>>>()?;
    moduli.reverse();
    let last = moduli[moduli.len() - 1].clone();
    let (mut pending, mut lifted) = (vec![(f.to_vec(), factors)], Vec::new());
    while let Some((f, factors)) = pending.pop() {
        let lead = &f[f.len() - 1];
        if factors.len() == 1 {
            let inverse = num_integer::Integer::extended_gcd(lead, &last).x;
            lifted.push(reduce(add_multiple(Vec::new(), &f, &inverse), &last));
            continue;
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let product =
            |factors: &[Vec<u64>], first| factors.iter().fold(vec![first], |all, factor| modular::mul(&all, factor, p));
        let (g, h) = lift_two(&f, &product(left, p.residue(lead)), &product(right, 1), p, &moduli, budget)?;
        pending.extend([(h, right), (g, left)]);
    }
    Ok((lifted, last))
}

/// Keeps `f = g*h` with `h` monic, and `s*g + t*h = 1`.
fn lift_two(
    f: &[IBig],
    g: &[u64],
    h: &[u64],
    p: Modulus,
    moduli: &[IBig],
    budget: &Budget,
) -> Result<(Vec<IBig>, Vec<IBig>)> {
    let s = modular::inverse(g, h, p).unwrap_or_default();
    let t = modular::div_rem(&modular::sub(&[1], &modular::mul(&s, g, p), p), h, p).0;
    let [mut g, mut h, mut s, mut t] = [g, h, &s, &t].map(|f| modular::balanced(f, p));
    let add = |f, g: &[IBig]| add_multiple(f, g, &IBig::ONE);
    for (step, modulus) in moduli.iter().enumerate() {
        // Gives `u` and `v` with `u*h + v*g = error`, and `v` of lower degree than `h`.
        let solve = |error: &[IBig], g: &[IBig], h: &[IBig]| -> Result<_> {
            let (quotient, v) = div_rem(mul(&s, error, budget)?, h, modulus, budget)?;
            Ok((add(mul(&t, error, budget)?, &mul(&quotient, g, budget)?), v))
        };
        let (u, v) = solve(&reduce(sub(f.to_vec(), &mul(&g, &h, budget)?), modulus), &g, &h)?;
        (g, h) = (reduce(add(g, &u), modulus), reduce(add(h, &v), modulus));
        if step + 1 < moduli.len() {
            let error = sub(sub(vec![IBig::ONE], &mul(&s, &g, budget)?), &mul(&t, &h, budget)?);
            let (u, v) = solve(&reduce(error, modulus), &g, &h)?;
            (s, t) = (reduce(add(s, &v), modulus), reduce(add(t, &u), modulus));
        }
    }
    Ok((g, h))
}
