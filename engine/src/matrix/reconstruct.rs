//! Joins images modulo several primes, and finds the rational coefficients that they come from.

use std::cmp::Ordering;

use super::image::Image;
use super::sample::Ranks;
use crate::budget::Budget;
use crate::error::Result;
use crate::hash::IndexMap;
use crate::number::modular::Modulus;
use crate::number::{IBig, integer, reconstruct};
use crate::poly::{Poly, monomial};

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
        let images = rows.into_iter().flat_map(|row| (0..width).map(move |at| row.map_or(0, |row| row[at])));
        reconstruct::join(self.residues.values_mut().flatten().zip(images), &mut self.modulus, m, budget)?;
        self.primes += 1;
        Ok(true)
    }

    /// The numerators and then the denominator, scaled to integers, if the modulus is long enough to show them.
    pub fn polynomials(&self, budget: &Budget) -> Result<Option<Vec<Poly>>> {
        // The denominator comes first, since it is likely to have all the factors that the scale needs.
        let residues = self.residues.values().flat_map(|row| row.iter().rev());
        let Some((scaled, _)) = reconstruct::fractions(residues, &self.modulus, budget)? else { return Ok(None) };
        let width = self.residues.first().map_or(0, |(_, row)| row.len());
        let poly = |at: usize| {
            let terms =
                self.residues.keys().zip(scaled.iter().skip(at).step_by(width)).filter(|term| !term.1.is_zero());
            Poly::from_terms(terms.map(|(exponents, c)| (monomial::of_exponents(exponents), c.clone())))
        };
        Ok(Some((0..width).rev().map(poly).collect()))
    }
}
