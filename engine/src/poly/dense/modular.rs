//! Factoring modulo an odd prime: by degree, and then by Cantor and Zassenhaus's random splitting.
//!
//! `x^(p^d) - x` is the product of all the irreducible polynomials whose degree divides `d`. With the lower degrees taken
//! out first, its gcd with the rest holds just those of degree `d`.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use crate::cost;
use crate::error::Result;
use crate::poly::{Coefficients, Dense, Words, bits_of};

/// This many degrees share one gcd, since most have no factor.
const BLOCK: usize = 4;

/// A linear map on the polynomials below some degree, with a row for each coefficient of the result.
struct Map<'a> {
    rows: Vec<u64>,
    degree: usize,
    words: Words<'a>,
}

impl<'a> Map<'a> {
    /// The map that takes 1 to `image`, and each further power of `x` to `next` of the image before.
    fn of_orbit(
        mut image: Vec<u64>,
        next: impl Fn(&[u64]) -> Result<Vec<u64>>,
        degree: usize,
        words: Words<'a>,
    ) -> Result<Self> {
        let mut rows = vec![0; degree * degree];
        for column in 0..degree {
            rows[column..].iter_mut().step_by(degree).zip(&image).for_each(|(slot, &c)| *slot = c);
            image = next(&image)?;
        }
        Ok(Self { rows, degree, words })
    }

    fn apply(&self, g: &[u64]) -> Result<Vec<u64>> {
        self.words.charge(self.degree * g.len(), [g, g])?;
        Ok(self.words.trimmed(self.rows.chunks(self.degree).map(|row| self.words.0.dot(row, g)).collect()))
    }
}

/// Raising to the p-th power modulo a polynomial.
struct Frobenius<'a>(Map<'a>);

impl<'a> Frobenius<'a> {
    /// Its columns are the powers of `x^p`. Multiplying by `x^p` is linear too, and as a matrix it costs half of what
    /// a product and a remainder do.
    fn new(f: &[u64], words: Words<'a>) -> Result<Self> {
        let step = words.pow_rem(&[0, 1], bits_of(words.0.get()), f)?;
        let times_x = |g: &[u64]| words.rem(&words.trimmed([&[0], g].concat()), f);
        let multiplier = Map::of_orbit(step, times_x, f.len() - 1, words)?;
        Map::of_orbit(vec![1], |g| multiplier.apply(g), f.len() - 1, words).map(Self)
    }

    /// `g^p` modulo a factor of the polynomial.
    fn apply(&self, g: &[u64], factor: &[u64]) -> Result<Vec<u64>> {
        self.0.words.rem(&self.0.apply(g)?, factor)
    }
}

/// The irreducible factors of a monic square-free polynomial.
pub fn factor(f: &[u64], words: Words<'_>) -> Result<Vec<Vec<u64>>> {
    words.1.tokens(f.len().saturating_mul(2 * f.len()))?;
    words.1.foresee(cost::streamed(f.len() * f.len()) as f64 * f.len() as f64)?;
    let frobenius = Frobenius::new(f, words)?;
    let mut random = Pcg32::seed_from_u64(1);
    let mut rest = f.to_vec();
    let mut power = vec![0, 1];
    let mut degree = 0;
    let mut found = Vec::new();
    while 2 * (degree + 1) < rest.len() {
        let mut product = vec![1];
        let mut block = Vec::new();
        while block.len() < BLOCK && 2 * (degree + 1) < rest.len() {
            (power, degree) = (frobenius.apply(&power, &rest)?, degree + 1);
            let vanishing = words.sub(power.clone(), &[0, 1])?;
            product = words.mul_rem(&product, &vanishing, &rest)?;
            block.push((degree, vanishing));
        }
        let mut common = words.gcd(&rest, &product)?;
        rest = words.quotient(&rest, &common)?;
        for (degree, vanishing) in block {
            let part = words.gcd(&vanishing, &common)?;
            common = words.quotient(&common, &part)?;
            split(part, degree, &frobenius, &mut random, &mut found)?;
        }
    }
    found.extend((rest.len() > 1).then_some(rest));
    Ok(found)
}

/// Splits a product of factors of one degree. A random norm is a square modulo about half of them.
fn split(
    product: Vec<u64>,
    degree: usize,
    frobenius: &Frobenius<'_>,
    random: &mut Pcg32,
    found: &mut Vec<Vec<u64>>,
) -> Result<()> {
    let words = frobenius.0.words;
    let mut pending = vec![product];
    while let Some(f) = pending.pop() {
        if f.len() <= degree + 1 {
            found.extend((f.len() > 1).then_some(f));
            continue;
        }
        let mut conjugate = words.trimmed((1..f.len()).map(|_| random.random_range(0..words.0.get())).collect());
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = frobenius.apply(&conjugate, &f)?;
            norm = words.mul_rem(&norm, &conjugate, &f)?;
        }
        let part = words.gcd(&f, &words.sub(words.pow_rem(&norm, bits_of(words.0.get() / 2), &f)?, &[1])?)?;
        pending.extend([words.quotient(&f, &part)?, part]);
    }
    Ok(())
}
