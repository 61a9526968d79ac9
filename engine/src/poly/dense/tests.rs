//! Identities on seeded polynomials.

use super::lll::Lattice;
use super::recombine::Image;
use super::{factor, gcd, hensel, isolate, knapsack, modular, primitive, square_free};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, Number};
use crate::poly::{Coefficients, Dense, Integers, Residues, Words, bits_of};
use crate::seeded::{Draw, rounds};

fn product<R: Coefficients>(ring: &R, factors: &[Vec<R::Value>]) -> Result<Vec<R::Value>> {
    factors.iter().try_fold(vec![ring.whole(1)], |all, factor| ring.mul(&all, factor))
}

fn any_polynomial(draw: &mut Draw) -> Vec<IBig> {
    let (degree, bits) = (draw.within(1..=30), draw.within(1..=90));
    draw.polynomial(degree, bits)
}

/// Irreducible by Eisenstein's criterion at 2.
fn irreducible(draw: &mut Draw, degree: usize, budget: &Budget) -> Result<Vec<IBig>> {
    let mut f = Vec::from_iter(draw.polynomial(degree, 12).into_iter().map(|c| 2 * c));
    f[0] = 2 * &f[0] + 2;
    f[degree] += 1;
    primitive(f, budget)
}

/// The factors modulo the first of some primes that keeps them distinct.
fn split<'a>(f: &[IBig], budget: &'a Budget) -> Result<(Words<'a>, Vec<Vec<u64>>)> {
    for words in [10_007, 65_537, 1_000_003].map(|prime| Words(Modulus::new(prime), budget)) {
        let image = words.monic(&words.image(f))?;
        if image.len() == f.len() && words.gcd(&image, &words.derivative(&image)?)?.len() == 1 {
            return Ok((words, modular::factor(&image, words)?));
        }
    }
    unreachable!("three primes do not all divide the discriminant")
}

#[test]
fn products_and_shifts_commute_with_evaluation() {
    rounds(100, |draw, budget| {
        let ring = Integers(budget);
        let [f, g] = [any_polynomial(draw), any_polynomial(draw)];
        let [x, step] = [draw.integer(20), draw.integer(70)];
        let at = |f: &[IBig], x: &IBig| ring.evaluate(f, x);
        assert_eq!(at(&ring.mul(&f, &g)?, &x)?, at(&f, &x)? * at(&g, &x)?);
        assert_eq!(at(&ring.shifted(f.clone(), &step)?, &x)?, at(&f, &(&x + step))?);
        assert_eq!(at(&super::shifted_by_one(&f, budget)?, &x)?, at(&f, &(x + 1))?);
        Ok(())
    });
}

#[test]
fn division_and_inverses_multiply_back() {
    rounds(100, |draw, budget| {
        let words = Words(Modulus::new(super::WITNESS), budget);
        let [f, g] = [any_polynomial(draw), any_polynomial(draw)].map(|f| words.image(&f));
        let (quotient, remainder) = words.div_rem(&f, &g)?;
        assert!(remainder.len() < g.len());
        assert_eq!(words.add(words.mul(&quotient, &g)?, &remainder)?, f);
        match words.inverse_modulo(&f, &g)? {
            Some(inverse) => assert_eq!(words.mul_rem(&inverse, &f, &g)?, [1]),
            None => assert!(words.gcd(&f, &g)?.len() > 1),
        }
        Ok(())
    });
}

#[test]
fn a_planted_factor_is_the_gcd_and_the_repeated_part() {
    rounds(50, |draw, budget| {
        let ring = Integers(budget);
        let [f, g, h] = [3, 7, 14].map(|degree| irreducible(draw, degree, budget).unwrap());
        assert_eq!(gcd(&ring.mul(&f, &g)?, &ring.mul(&h, &g)?, budget)?, g);
        assert_eq!(square_free(ring.mul(&f, &ring.pow(&g, 3)?)?, budget)?, [(f, 1), (g, 3)]);
        Ok(())
    });
}

#[test]
fn modular_factors_are_irreducible_and_lift() {
    rounds(40, |draw, budget| {
        let f = irreducible(draw, 20, budget)?;
        let (words, factors) = split(&f, budget)?;
        for factor in &factors {
            // `x^(p^d) - x` has no factor in common with it below its degree.
            let mut power = vec![0, 1];
            for _ in 2..factor.len() {
                power = words.pow_rem(&power, bits_of(words.0.get()), factor)?;
                assert_eq!(words.gcd(&words.sub(power.clone(), &[0, 1])?, factor)?, [1]);
            }
        }
        let (lifted, modulus) = hensel::lift(&f, &factors, words, 200)?;
        let ring = Residues(&modulus, budget);
        assert!(modulus >= IBig::ONE << 200);
        assert_eq!(product(&ring, &lifted)?, ring.monic(&f)?);
        Ok(())
    });
}

#[test]
fn planted_factors_are_found() {
    rounds(40, |draw, budget| {
        let degrees = Vec::from_iter((0..draw.within(1..=6)).map(|_| draw.within(1..=12)));
        let mut planted =
            degrees.iter().map(|&degree| irreducible(draw, degree, budget)).collect::<Result<Vec<_>>>()?;
        let found = factor(product(&Integers(budget), &planted)?, budget)?;
        let mut found = Vec::from_iter(found.into_iter().flat_map(|(f, times)| vec![f; times as usize]));
        planted.sort();
        found.sort();
        assert_eq!(found, planted);
        Ok(())
    });
}

/// With the roots `±sqrt(p) ± sqrt(q) ...` less `shift`. It is irreducible, and splits into quadratics modulo every prime.
fn swinnerton_dyer(primes: &[u64], shift: IBig, budget: &Budget) -> Result<Vec<IBig>> {
    let ring = Integers(budget);
    let x = [IBig::ZERO, IBig::ONE];
    primes.iter().try_fold(vec![shift, IBig::ONE], |f, &prime| {
        // `f(x + r) = a + b*r` by Horner's rule, with `r^2 = prime`.
        let [mut a, mut b] = [Vec::new(), Vec::new()];
        for c in f.into_iter().rev() {
            let next = ring.add(ring.add_multiple(ring.mul(&a, &x)?, &b, &prime.into())?, &[c])?;
            b = ring.add(ring.mul(&b, &x)?, &a)?;
            a = next;
        }
        ring.add_multiple(ring.mul(&a, &a)?, &ring.mul(&b, &b)?, &-IBig::from(prime))
    })
}

#[test]
fn the_lattice_merges_only_what_lies_in_one_factor() {
    rounds(6, |draw, budget| {
        let first = swinnerton_dyer(&[2, 3, 5, 7, 11], draw.integer(2), budget)?;
        let second = swinnerton_dyer(&[3, 7, 13, 17], draw.integer(2), budget)?;
        let f = Integers(budget).mul(&first, &second)?;
        let (words, factors) = split(&f, budget)?;
        let (factors, modulus) = hensel::lift(&f, &factors, words, 300)?;
        let count = factors.len();
        let merged = knapsack::merged(&Image { f, factors, modulus, least: 1 }, budget)?.unwrap();
        assert!(merged.len() < count);
        for part in merged {
            let divides = |f: &[IBig]| words.rem(&words.image(f), &words.image(&part)).unwrap().is_empty();
            assert!(divides(&first) || divides(&second));
        }
        Ok(())
    });
}

#[test]
fn reduction_finds_a_planted_relation() {
    rounds(40, |draw, budget| {
        let modulus = 1 << 40;
        let mut column = Vec::from_iter((0..5).map(|_| draw.below(modulus)));
        column.push((column[0] + 2 * column[3]) % modulus);
        let mut lattice = Lattice::cubic(6, 1.0);
        lattice.append(&Vec::from_iter(column.iter().map(|&entry| entry as f64)), modulus as f64);
        lattice.reduce(budget)?;
        lattice.keep_short(6.0, budget)?;
        let [vector] = lattice.basis() else { panic!("{:?}", lattice.basis()) };
        let signed = Vec::from_iter(vector.iter().map(|entry| entry * vector[0]));
        assert_eq!(signed, [1.0, 0.0, 0.0, 2.0, 0.0, -1.0, 0.0]);
        Ok(())
    });
}

#[test]
fn each_planted_root_has_its_own_interval() {
    rounds(100, |draw, budget| {
        let ring = Integers(budget);
        let bits = draw.within(1..=40);
        let mut roots = Vec::new();
        for _ in 0..draw.within(1..=10) {
            roots.push(Number::from(draw.integer(bits) + 1).div(&draw.integer(bits).into(), budget)?);
        }
        roots.sort();
        roots.dedup();
        let mut factors = Vec::from_iter(roots.iter().map(|root| vec![-root.numerator(), root.denominator()]));
        factors.push(vec![draw.integer(bits).pow(2), IBig::ZERO, draw.integer(bits).pow(2)]);
        let intervals = isolate::real_roots(&product(&ring, &factors)?, budget)?;
        assert_eq!(intervals.len(), roots.len());
        for (root, isolate::Interval { low, high }) in roots.iter().zip(&intervals) {
            assert!(low < root && root < high || low == root && root == high);
        }
        assert!(intervals.windows(2).all(|pair| pair[0].high <= pair[1].low));
        Ok(())
    });
}
