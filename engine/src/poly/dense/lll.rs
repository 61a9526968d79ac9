//! Lattice reduction (Lenstra, Lenstra and Lovász), on a basis of words that is steered by a copy in doubles.
//!
//! The copy is turned so as to be triangular. A swap is then mended by one rotation (Givens), in linear time. Rounding may
//! leave a basis less reduced than it could be, but every step on it is exact. Only [`Lattice::keep_short`] makes a claim,
//! and that allows for its own rounding.

use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};

/// Lovász's constant, and how far a coefficient may exceed 1/2 before it is reduced.
const LOVASZ: f64 = 0.75;
const REDUCED: f64 = 0.51;

/// Entries stay below this, so doubles hold them and the multiples that are taken from them.
pub const LARGEST: f64 = (1u64 << 52) as f64;

pub struct Lattice {
    /// Independent vectors of integers.
    basis: Vec<Vec<f64>>,
    /// Nearly the same vectors on other axes, of which vector `k` needs only the first `k + 1`.
    triangle: Vec<Vec<f64>>,
}

/// Four sums at a time, so that the compiler may use vectors.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|at| sums[at] + a[at] * b[at]));
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(sums).sum()
}

/// Takes a multiple of row `j` from the later row `k`.
fn subtract(rows: &mut [Vec<f64>], k: usize, multiple: f64, j: usize) {
    let (earlier, later) = rows.split_at_mut(k);
    later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= multiple * other);
}

impl Lattice {
    /// All vectors of so many multiples of `unit`.
    pub fn cubic(count: usize, unit: f64) -> Self {
        let axis = |at, length| (0..length).map(|column| if column == at { unit } else { 0.0 }).collect();
        Self {
            basis: (0..count).map(|at| axis(at, count)).collect(),
            triangle: (0..count).map(|at| axis(at, at + 1)).collect(),
        }
    }

    pub fn basis(&self) -> &[Vec<f64>] {
        &self.basis
    }

    /// Gives each vector one more entry, which counts only modulo `modulus`. The vector that says so comes first, and so
    /// does the new axis, which keeps the triangle one.
    pub fn append(&mut self, column: &[f64], modulus: f64) {
        let mut reducer = vec![0.0; self.basis[0].len()];
        reducer.push(modulus);
        for ((vector, copy), &entry) in self.basis.iter_mut().zip(&mut self.triangle).zip(column) {
            vector.push(entry);
            copy.insert(0, entry);
        }
        self.basis.insert(0, reducer);
        self.triangle.insert(0, vec![modulus]);
    }

    /// Replaces the last entry of each vector by a far larger one. Beside that, the old one does no harm in the triangle.
    pub fn replace_last(&mut self, column: &[f64]) {
        for ((vector, copy), &entry) in self.basis.iter_mut().zip(&mut self.triangle).zip(column) {
            vector.pop();
            vector.push(entry);
            copy.insert(0, entry);
        }
        (0..self.basis.len()).for_each(|k| self.turn(k));
    }

    /// Each swap shrinks the volume that the vectors before it span by Lovász's constant, so this ends.
    pub fn reduce(&mut self, budget: &Budget) -> Result<()> {
        let mut k = 1;
        while k < self.basis.len() {
            budget.spend(cost::COMPARISON * self.basis.len() as u64)?;
            self.shorten(k, k - 1, budget)?;
            let [along, across] = [self.triangle[k][k - 1], self.triangle[k][k]];
            if along * along + across * across < LOVASZ * self.triangle[k - 1][k - 1].powi(2) {
                self.basis.swap(k - 1, k);
                self.triangle.swap(k - 1, k);
                self.triangle[k].push(0.0);
                self.turn(k - 1);
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().try_for_each(|j| self.shorten(k, j, budget))?;
                k += 1;
            }
        }
        Ok(())
    }

    /// Takes the nearest multiple of vector `j` from vector `k`.
    #[inline]
    fn shorten(&mut self, k: usize, j: usize, budget: &Budget) -> Result<()> {
        let [part, unit] = [self.triangle[k][j], self.triangle[j][j]];
        if part.abs() <= REDUCED * unit.abs() {
            return Ok(());
        }
        budget.spend(cost::TOKEN + cost::streamed(self.basis[k].len()))?;
        let multiple = (part / unit).round();
        subtract(&mut self.triangle, k, multiple, j);
        subtract(&mut self.basis, k, multiple, j);
        match self.basis[k].iter().fold(true, |is_exact, entry| is_exact & (entry.abs() < LARGEST)) {
            true => Ok(()),
            false => Err(Error::unsupported("the lattice of the modular factors is too large to reduce in doubles")),
        }
    }

    /// Turns two axes so that vector `k`, which needs one too many, does without it.
    fn turn(&mut self, k: usize) {
        let [along, across] = [self.triangle[k][k], self.triangle[k][k + 1]];
        let length = (along * along + across * across).sqrt();
        let [cos, sin] = [along / length, across / length];
        for copy in &mut self.triangle[k..] {
            (copy[k], copy[k + 1]) = (cos * copy[k] + sin * copy[k + 1], cos * copy[k + 1] - sin * copy[k]);
        }
        self.triangle[k].pop();
    }

    /// Drops last vectors that no vector of the lattice needs whose squared length is at most `bound`.
    ///
    /// If vector `k` is the last that another needs, that one is at least as long as the k-th pivot of Cholesky's
    /// factorisation of the Gram matrix. Its rounding errors amount to less than what is taken off the diagonal first
    /// (Demmel; Rump), so the pivots here are too small if anything. The factor is also a fresh triangle.
    pub fn keep_short(&mut self, bound: f64, budget: &Budget) -> Result<()> {
        let count = self.basis.len();
        let width = self.basis.first().map_or(0, Vec::len);
        budget.spend(cost::streamed(count * count * (count + width) / 2))?;
        let margin = 2.0 * (count * (count + width + 4)) as f64 * f64::EPSILON;
        let mut factor: Vec<Vec<f64>> = Vec::with_capacity(count);
        for vector in &self.basis {
            let mut row = Vec::with_capacity(factor.len() + 2);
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
        while factor.pop_if(|row| row[row.len() - 1].powi(2) > bound * (1.0 + margin)).is_some() {}
        self.basis.truncate(factor.len());
        self.triangle = factor;
        Ok(())
    }
}
