//! Factoring modulo an odd prime: by degree, and then by Cantor and Zassenhaus's random splitting.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::{div_rem, gcd, mul_rem, pow_rem, sub, trimmed};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::modular::Modulus;

/// This many degrees share one gcd, since most have no factor.
const BLOCK: usize = 4;

/// The matrix of raising to the p-th power modulo a polynomial, a row for each coefficient of the result.
struct Frobenius {
    rows: Vec<u64>,
    degree: usize,
    m: Modulus,
}

impl Frobenius {
    fn new(f: &[u64], m: Modulus) -> Self {
        let degree = f.len() - 1;
        let (step, mut power, mut rows) = (pow_rem(&[0, 1], m.get(), f, m), vec![1], vec![0; degree * degree]);
        for column in 0..degree {
            rows[column..].iter_mut().step_by(degree).zip(&power).for_each(|(slot, &c)| *slot = c);
            power = mul_rem(&power, &step, f, m);
        }
        Self { rows, degree, m }
    }

    /// `g^p` modulo a factor of the polynomial.
    fn apply(&self, g: &[u64], factor: &[u64]) -> Vec<u64> {
        div_rem(&trimmed(self.rows.chunks(self.degree).map(|row| self.m.dot(row, g)).collect()), factor, self.m).1
    }
}

/// The irreducible factors of a monic square-free polynomial.
pub fn factor(f: &[u64], m: Modulus, budget: &Budget) -> Result<Vec<Vec<u64>>> {
    let size = f.len() as u64;
    budget.tokens(f.len().saturating_mul(f.len()))?;
    budget.spend(size * size * (4 * size + 200))?;
    let (frobenius, mut random) = (Frobenius::new(f, m), Pcg32::seed_from_u64(1));
    let (mut rest, mut power, mut degree, mut found) = (f.to_vec(), vec![0, 1], 0, Vec::new());
    while 2 * (degree + 1) < rest.len() {
        let (mut product, mut block) = (vec![1], Vec::new());
        while block.len() < BLOCK && 2 * (degree + 1) < rest.len() {
            (power, degree) = (frobenius.apply(&power, &rest), degree + 1);
            let vanishing = sub(&power, &[0, 1], m);
            product = mul_rem(&product, &vanishing, &rest, m);
            block.push((degree, vanishing));
        }
        let mut common = gcd(&rest, &product, m);
        rest = div_rem(&rest, &common, m).0;
        for (degree, vanishing) in block {
            let part = gcd(&vanishing, &common, m);
            common = div_rem(&common, &part, m).0;
            split(part, degree, &frobenius, &mut random, &mut found);
        }
    }
    found.extend((rest.len() > 1).then_some(rest));
    Ok(found)
}

/// Splits a product of factors of one degree. A random norm is a square modulo about half of them.
fn split(product: Vec<u64>, degree: usize, frobenius: &Frobenius, random: &mut Pcg32, found: &mut Vec<Vec<u64>>) {
    let (mut pending, m) = (vec![product], frobenius.m);
    while let Some(f) = pending.pop() {
        if f.len() <= degree + 1 {
            found.extend((f.len() > 1).then_some(f));
            continue;
        }
        let mut conjugate = trimmed((1..f.len()).map(|_| random.random_range(0..m.get())).collect());
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = frobenius.apply(&conjugate, &f);
            norm = mul_rem(&norm, &conjugate, &f, m);
        }
        let part = gcd(&f, &sub(&pow_rem(&norm, m.get() / 2, &f, m), &[1], m), m);
        pending.extend([div_rem(&f, &part, m).0, part]);
    }
}
