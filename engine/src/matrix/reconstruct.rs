//! Joins images modulo several primes, and finds the rational coefficients that they come from.

use std::cmp::Ordering;

use dashu_int::ops::{DivRem, RemEuclid};
use num_traits::Signed;

use super::image::Image;
use super::sample::Ranks;
use crate::budget::Budget;
use crate::error::Result;
use crate::hash::IndexMap;
use crate::number::modular::Modulus;
use crate::number::{IBig, cost, integer};
use crate::poly::Poly;

/// A coefficient is believed once it is this many bits shorter than the modulus allows. The proof has the last word.
const MARGIN: u64 = 16;

#[derive(Default)]
pub(super) struct Lifted {
    pub ranks: Ranks,
    pub degree: usize,
    pub primes: usize,
    modulus: IBig,
    /// For each monomial, its residue in each numerator and then in the denominator.
    residues: IndexMap<Vec<u32>, Vec<IBig>>,
}

impl Lifted {
    /// Says whether the image was of use. A higher rank or degree shows that all primes so far were unlucky.
    pub fn join(&mut self, image: Image, m: Modulus, budget: &Budget) -> Result<bool> {
        match image.ranks.compare(&self.ranks).then(image.degree.cmp(&self.degree)) {
            Ordering::Less => return Ok(false),
            Ordering::Greater => {
                *self = Self { ranks: image.ranks, degree: image.degree, modulus: IBig::ONE, ..Self::default() }
            }
            Ordering::Equal => {}
        }
        let (width, bits) = (image.coefficients.columns, integer::bits(&self.modulus) + 64);
        let mut rows = vec![None; self.residues.len()];
        for (row, monomial) in image.monomials.into_iter().enumerate() {
            let entry = self.residues.entry(monomial);
            rows.resize(rows.len().max(entry.index() + 1), None);
            rows[entry.index()] = Some(image.coefficients.row(row));
            entry.or_insert_with(|| vec![IBig::ZERO; width]);
        }
        budget.integers((2 * rows.len() * width) as f64, bits as f64)?;
        budget.spend((rows.len() * width) as u64 * 6 * cost::add(bits, 0))?;
        let inverse = m.inverse(m.residue(&self.modulus)).unwrap_or(0);
        for (residues, row) in self.residues.values_mut().zip(rows) {
            for (at, residue) in residues.iter_mut().enumerate() {
                *residue += &self.modulus * m.mul(m.sub(row.map_or(0, |row| row[at]), m.residue(residue)), inverse);
            }
        }
        (self.modulus, self.primes) = (&self.modulus * m.get(), self.primes + 1);
        Ok(true)
    }

    /// The numerators and then the denominator, scaled to integers, if the modulus is long enough to show them.
    pub fn polynomials(&self, budget: &Budget) -> Result<Option<Vec<Poly>>> {
        let (bits, half, mut scale) = (integer::bits(&self.modulus), &self.modulus >> 1, IBig::ONE);
        let scaled = |residue: &IBig, scale: &IBig| {
            let value = IBig::from((residue * scale).rem_euclid(&self.modulus));
            if value > half { value - &self.modulus } else { value }
        };
        for residue in self.residues.values().flat_map(|row| row.iter().rev()).filter(|residue| !residue.is_zero()) {
            budget.spend(6 * cost::mul(bits, bits))?;
            let value = scaled(residue, &scale);
            if integer::bits(&value) + MARGIN >= bits {
                budget.spend(bits * 4 * cost::add(bits, 0))?;
                let Some(denominator) = denominator_of(value, &self.modulus) else { return Ok(None) };
                scale *= denominator;
                if integer::bits(&scale) + MARGIN >= bits {
                    return Ok(None);
                }
            }
        }
        let (parameters, width) = self.residues.first().map_or((0, 0), |(monomial, row)| (monomial.len(), row.len()));
        let poly = |at: usize| {
            let terms = self.residues.iter().filter(|term| !term.1[at].is_zero());
            Poly::from_terms(parameters, terms.map(|(monomial, row)| (monomial, scaled(&row[at], &scale))))
        };
        Ok(Some((0..width).map(poly).collect()))
    }
}

/// The denominator of a fraction with this residue whose two parts are together much shorter than the modulus.
fn denominator_of(residue: IBig, modulus: &IBig) -> Option<IBig> {
    let (mut r, mut t) = ((modulus.clone(), residue.abs()), (IBig::ZERO, IBig::ONE));
    while !r.1.is_zero() {
        if integer::bits(&r.1) + integer::bits(&t.1) + 2 * MARGIN < integer::bits(modulus) {
            return Some(t.1);
        }
        let (quotient, remainder) = (&r.0).div_rem(&r.1);
        let next = t.0 + quotient * &t.1;
        (r, t) = ((r.1, remainder), (t.1, next));
    }
    None
}
