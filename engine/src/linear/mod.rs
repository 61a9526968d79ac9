//! Elimination, over any coefficients and over the rationals by way of primes.

mod dense;
pub(crate) mod determinant;
mod grid;
pub(crate) mod lifting;
mod modular;
mod rests;
pub(crate) mod sparse;

pub(crate) use dense::Lu;
pub(crate) use grid::Grid;

use crate::error::Result;
use crate::poly::Coefficients;

/// The entries that are not zero, each after its column, ascending.
pub(crate) type Row<V> = Vec<(usize, V)>;

/// A matrix in reduced row echelon form within its first columns. Any others are right sides.
#[derive(Debug)]
pub(crate) struct Reduced<V> {
    /// The columns of the leading ones, ascending.
    pub pivots: Vec<usize>,
    /// For each, the rest of its row.
    pub rows: Vec<Row<V>>,
    /// What the other rows have left on their right sides.
    pub leftovers: Vec<Row<V>>,
}

impl<V: Clone> Reduced<V> {
    /// A vector for each of the first `width` columns that has no pivot, with 1 there and 0 at the others of them.
    pub fn null_space(&self, width: usize, ring: &impl Coefficients<Value = V>) -> Result<Vec<Vec<V>>> {
        let free: Vec<usize> = (0..width).filter(|column| self.pivots.binary_search(column).is_err()).collect();
        let unit = |&one: &usize| (0..width).map(|column| ring.whole((column == one).into())).collect();
        let mut basis: Vec<Vec<V>> = free.iter().map(unit).collect();
        for (&pivot, row) in self.pivots.iter().zip(&self.rows) {
            for (column, entry) in row {
                basis[free.partition_point(|other| other < column)][pivot] = ring.minus(ring.whole(0), entry)?;
            }
        }
        Ok(basis)
    }
}

/// Whether a permutation takes an odd number of swaps.
fn is_odd(mut order: Vec<usize>) -> bool {
    let mut is_odd = false;
    for at in 0..order.len() {
        while order[at] != at {
            let home = order[at];
            order.swap(at, home);
            is_odd = !is_odd;
        }
    }
    is_odd
}

#[cfg(test)]
mod tests;
