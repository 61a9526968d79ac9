//! Lattice reduction (Lenstra, Lenstra and Lovász), on a basis of words with its Gram-Schmidt data in doubles.
//!
//! Rounding may leave a basis less reduced than it could be, but every step on it is exact. Only
//! [`Lattice::keep_short`] makes a claim, and that allows for its own rounding.

use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};

/// Lovász's constant, and how far a coefficient may exceed 1/2 before it is reduced.
const LOVASZ: f64 = 0.75;
const REDUCED: f64 = 0.51;

/// Entries stay below this, so doubles hold them and their products exactly enough.
const LARGEST: f64 = (1u64 << 52) as f64;

/// Independent vectors of integers, which doubles hold exactly.
pub struct Lattice {
    pub basis: Vec<Vec<f64>>,
}

/// Four sums at a time, so that the compiler may use vectors.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|at| sums[at] + a[at] * b[at]));
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(sums).sum()
}

impl Lattice {
    /// Schnorr and Euchner's variant: the data of a vector is worked out anew from the basis each time that it changes.
    pub fn reduce(&mut self, budget: &Budget) -> Result<()> {
        let count = self.basis.len();
        let width = self.basis.first().map_or(0, Vec::len);
        // The coefficients of each vector on the orthogonal ones before it, and the squared lengths of those.
        let mut coefficients = vec![vec![0.0; count]; count];
        let mut lengths = vec![0.0; count];
        let mut products = vec![0.0; count];
        let mut k = 0;
        while k < count {
            budget.spend(cost::ALLOCATION + (k * (width + k)) as u64 / cost::WORD)?;
            let (earlier, own) = coefficients.split_at_mut(k);
            let own = &mut own[0];
            for j in 0..k {
                products[j] = dot(&self.basis[k], &self.basis[j]) - dot(&earlier[j][..j], &products[..j]);
                own[j] = products[j] / lengths[j];
            }
            if self.shorten(k, own, earlier)? {
                continue;
            }
            // The vector sinks as far as Lovász's condition says, and keeps its coefficients on those that stay before it.
            let mut length = dot(&self.basis[k], &self.basis[k]);
            let mut remaining = Vec::with_capacity(k + 1);
            for j in 0..k {
                remaining.push(length);
                length -= own[j] * own[j] * lengths[j];
            }
            remaining.push(length);
            let place = (0..k).rev().take_while(|&j| remaining[j] < LOVASZ * lengths[j]).last().unwrap_or(k);
            self.basis[place..=k].rotate_right(1);
            coefficients.swap(place, k);
            lengths[place] = remaining[place];
            k = place + 1;
        }
        Ok(())
    }

    /// Takes whole multiples of the earlier vectors from vector `k`. Says whether one was so large that its data is stale.
    fn shorten(&mut self, k: usize, own: &mut [f64], earlier: &[Vec<f64>]) -> Result<bool> {
        const TRUSTED_MULTIPLE: f64 = 1024.0;
        let (others, vector) = self.basis.split_at_mut(k);
        let mut is_stale = false;
        for j in (0..k).rev() {
            if own[j].abs() <= REDUCED {
                continue;
            }
            let multiple = own[j].round();
            let mut is_exact = true;
            for (entry, other) in vector[0].iter_mut().zip(&others[j]) {
                *entry -= multiple * other;
                is_exact &= entry.abs() < LARGEST;
            }
            if !is_exact {
                return Err(Error::unsupported("the lattice of the modular factors is too large to reduce in doubles"));
            }
            own[..j].iter_mut().zip(&earlier[j]).for_each(|(own, other)| *own -= multiple * other);
            own[j] -= multiple;
            is_stale |= multiple.abs() > TRUSTED_MULTIPLE;
        }
        Ok(is_stale)
    }

    /// Drops last vectors that no vector of the lattice needs whose squared length is at most `bound`.
    ///
    /// If vector `k` is the last that another needs, that one is at least as long as the k-th pivot of Cholesky's
    /// factorisation of the Gram matrix. Its rounding errors amount to less than what is taken off the diagonal first
    /// (Demmel; Rump), so the pivots here are too small if anything.
    pub fn keep_short(&mut self, bound: f64, budget: &Budget) -> Result<()> {
        let count = self.basis.len();
        let width = self.basis.first().map_or(0, Vec::len);
        budget.spend((count * count * (count + width)) as u64 / cost::WORD)?;
        let margin = 2.0 * (count * (count + width + 4)) as f64 * f64::EPSILON;
        let mut factor: Vec<Vec<f64>> = Vec::with_capacity(count);
        for vector in &self.basis {
            let mut row = Vec::with_capacity(factor.len() + 1);
            for (j, (other, known)) in self.basis.iter().zip(&factor).enumerate() {
                row.push((dot(vector, other) - dot(&row, &known[..j])) / known[j]);
            }
            let pivot = dot(vector, vector) * (1.0 - margin) - dot(&row, &row);
            if pivot <= 0.0 || pivot.is_nan() {
                return Ok(());
            }
            row.push(pivot.sqrt());
            factor.push(row);
        }
        let needless =
            factor.iter().rev().take_while(|row| row[row.len() - 1].powi(2) > bound * (1.0 + margin)).count();
        self.basis.truncate(count - needless);
        Ok(())
    }
}
