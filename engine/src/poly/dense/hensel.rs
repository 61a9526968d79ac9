//! Lifts a factorisation modulo a prime to one modulo a power of it, doubling the precision at each step (Hensel).
//!
//! If `s*g + t*h = 1` and `f = g*h + e` with `e` a multiple of the modulus, then adding `t*e` to `g` and `s*e` to `h` leaves
//! an error that is a multiple of its square.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, integer};
use crate::poly::{Dense, Integers, Residues, Words};

/// Lifts the monic, coprime factors of `f` until the modulus has `bits` bits. Gives them in order, and the modulus.
pub fn lift(f: &[IBig], factors: &[Vec<u64>], words: Words<'_>, bits: u64) -> Result<(Vec<Vec<IBig>>, IBig)> {
    let Words(p, budget) = words;
    let halves =
        std::iter::successors(Some(bits.div_ceil(p.get().ilog2().into())), |&k| (k > 2).then(|| k.div_ceil(2)));
    let mut moduli = halves.map(|k| integer::pow(&p.get().into(), k, budget)).collect::<Result<Vec<_>>>()?;
    moduli.reverse();
    let last = moduli[moduli.len() - 1].clone();
    let mut pending = vec![(f.to_vec(), factors)];
    let mut lifted = Vec::new();
    while let Some((f, factors)) = pending.pop() {
        if factors.len() == 1 {
            lifted.push(Residues(&last, budget).monic(&f)?);
            continue;
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let product = |factors: &[Vec<u64>], first| factors.iter().try_fold(vec![first], |all, g| words.mul(&all, g));
        let [g, h] = lift_two(&f, [&product(left, p.residue(&f[f.len() - 1]))?, &product(right, 1)?], words, &moduli)?;
        pending.extend([(h, right), (g, left)]);
    }
    Ok((lifted, last))
}

/// Keeps `f = g*h` with `h` monic, and `s*g + t*h = 1`.
fn lift_two(f: &[IBig], [g, h]: [&[u64]; 2], words: Words<'_>, moduli: &[IBig]) -> Result<[Vec<IBig>; 2]> {
    let budget: &Budget = words.1;
    let s = words.inverse_modulo(g, h)?.expect("the factors are coprime");
    let t = words.quotient(&words.sub(vec![1], &words.mul(&s, g)?)?, h)?;
    let [mut g, mut h, mut s, mut t] = [g, h, &s, &t].map(|f| words.balanced(f));
    let exact = Integers(budget);
    for (step, modulus) in moduli.iter().enumerate() {
        let ring = Residues(modulus, budget);
        // Gives `u` and `v` with `u*h + v*g = error`, and `v` of lower degree than `h`.
        let solve = |error: Vec<IBig>, g: &[IBig], h: &[IBig]| -> Result<_> {
            let error = ring.image(error);
            let (quotient, v) = ring.div_rem(&exact.mul(&s, &error)?, h)?;
            Ok((ring.image(exact.add(exact.mul(&t, &error)?, &exact.mul(&quotient, g)?)?), v))
        };
        let (u, v) = solve(exact.sub(f.to_vec(), &exact.mul(&g, &h)?)?, &g, &h)?;
        (g, h) = (ring.image(exact.add(g, &u)?), ring.image(exact.add(h, &v)?));
        if step + 1 < moduli.len() {
            let (u, v) =
                solve(exact.sub(exact.sub(vec![IBig::ONE], &exact.mul(&s, &g)?)?, &exact.mul(&t, &h)?)?, &g, &h)?;
            (s, t) = (exact.add(s, &v)?, exact.add(t, &u)?);
        }
    }
    Ok([g, h])
}
