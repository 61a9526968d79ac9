//! Identities on seeded integers.

use std::collections::BTreeMap;

use dashu_int::ops::RemEuclid;

use super::modular::Modulus;
use super::{IBig, curves, euclid, factorization, integer, primes, reconstruct};
use crate::seeded::{Draw, rounds};

fn prime(draw: &mut Draw, bits: usize) -> IBig {
    primes::below((1 << bits) + draw.below(1 << bits)).next().unwrap().get().into()
}

#[test]
fn words_agree_with_long_integers() {
    rounds(300, |draw, _| {
        let bits = draw.within(1..=64);
        let m = Modulus::new(draw.below(u64::MAX >> (64 - bits)).max(2));
        let [a, b] = [0; 2].map(|_| Vec::from_iter((0..9).map(|_| draw.below(m.get()))));
        let exact: IBig = a.iter().zip(&b).map(|(&a, &b)| IBig::from(a) * b).sum();
        assert_eq!(IBig::from(m.dot(&a, &b)), &exact % IBig::from(m.get()));
        assert_eq!(m.add(m.residue(&-&exact), m.dot(&a, &b)), 0);
        let is_unit = integer::gcd_words(a[0], m.get()) == 1;
        assert_eq!(m.inverse(a[0]).map(|inverse| m.mul(inverse, a[0])), is_unit.then_some(1));
        Ok(())
    });
}

#[test]
fn fractions_come_back_from_their_images() {
    rounds(60, |draw, budget| {
        let bits = draw.within(1..=200);
        let planted = Vec::from_iter((0..4).map(|_| [draw.integer(bits), draw.integer(bits)]));
        let mut residues = vec![IBig::ZERO; planted.len()];
        let mut modulus = IBig::ONE;
        for m in primes::below(1 << 62).take(bits / 10 + 2) {
            let image = |[above, below]: &[IBig; 2]| m.mul(m.residue(above), m.inverse_of_unit(m.residue(below)));
            reconstruct::join(residues.iter_mut().zip(planted.iter().map(image)), &mut modulus, m, budget)?;
        }
        let [above, below] = &planted[0];
        let inverse = euclid::inverse(below, &modulus).unwrap();
        assert_eq!(IBig::from((above * inverse).rem_euclid(&modulus)), residues[0]);
        let (numerators, denominator) = reconstruct::fractions(&residues, &modulus, budget)?.unwrap();
        assert!(planted.iter().zip(numerators).all(|([above, below], found)| above * &denominator == found * below));
        Ok(())
    });
}

#[test]
fn a_curve_splits_two_primes() {
    rounds(10, |draw, budget| {
        let both = [prime(draw, 38), prime(draw, 60)];
        assert!(both.contains(&curves::proper_factor(&(&both[0] * &both[1]), budget)?));
        Ok(())
    });
}

#[test]
fn planted_primes_are_found() {
    rounds(30, |draw, budget| {
        let planted = BTreeMap::from_iter([3, 12, 24, 32, 60].map(|bits| (prime(draw, bits), 1 + draw.below(2))));
        let value = planted.iter().map(|(prime, &times)| prime.pow(times as usize)).product();
        assert_eq!(factorization::prime_factors(&value, budget)?, planted);
        Ok(())
    });
}
