//! Elimination of a dense matrix modulo a prime, in Crout's order: each entry is one sum of products, reduced once.

use super::{Grid, is_odd};
use crate::number::modular::Modulus;

/// The first independent columns, and rows in which they are independent, as a product of two triangles.
pub(crate) struct Lu {
    m: Modulus,
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// The lower triangle without its diagonal of ones, and the upper one with the reciprocals of its own.
    factors: Grid<u64>,
    /// Of the minor, with its rows in the order above.
    pub minor: u64,
}

impl Lu {
    pub fn new(a: &Grid<u64>, m: Modulus) -> Self {
        let width = a.rows.min(a.columns);
        let mut factors = Grid { rows: a.rows, columns: width, cells: vec![0; a.rows * width] };
        let mut rows = Vec::from_iter(0..a.rows);
        let mut columns = Vec::new();
        let mut minor = 1;
        let mut entries = vec![0; a.rows];
        for column in 0..a.columns {
            let rank = columns.len();
            if rank == width {
                break;
            }
            for (at, &row) in rows.iter().enumerate() {
                entries[at] =
                    m.sub(*a.at(row, column), m.dot(&factors.row(at)[..at.min(rank)], &entries[..at.min(rank)]));
            }
            let Some(found) = (rank..a.rows).find(|&at| entries[at] != 0) else { continue };
            (0..rank).for_each(|at| factors.cells.swap(rank * width + at, found * width + at));
            entries.swap(rank, found);
            rows.swap(rank, found);
            minor = m.mul(minor, entries[rank]);
            entries[rank] = m.inverse_of_unit(entries[rank]);
            for (at, &entry) in entries.iter().enumerate() {
                factors.cells[at * width + rank] = if at > rank { m.mul(entry, entries[rank]) } else { entry };
            }
            columns.push(column);
        }
        rows.truncate(columns.len());
        Self { m, rows, columns, factors, minor }
    }

    /// The same for a square matrix, unless it is singular.
    pub fn regular(a: &Grid<u64>, m: Modulus) -> Option<Self> {
        Some(Self::new(a, m)).filter(|lu| lu.rows.len() == a.rows)
    }

    /// Of a regular matrix.
    pub fn determinant(&self) -> u64 {
        if is_odd(self.rows.clone()) { self.m.neg(self.minor) } else { self.minor }
    }

    /// Takes a right side for each of the rows, in their order, and leaves the value for each of the columns.
    pub fn solve(&self, values: &mut [u64]) {
        let m = self.m;
        let first = values.iter().take_while(|&&value| value == 0).count();
        for at in first..values.len() {
            values[at] = m.sub(values[at], m.dot(&self.factors.row(at)[first..at], &values[first..at]));
        }
        for at in (0..values.len()).rev() {
            let row = &self.factors.row(at)[..values.len()];
            values[at] = m.mul(m.sub(values[at], m.dot(&row[at + 1..], &values[at + 1..])), row[at]);
        }
    }

    /// The inverse of a regular matrix times `right`.
    pub fn solve_all(&self, right: &Grid<u64>) -> Grid<u64> {
        let mut sides = right.only_rows(&self.rows).transposed();
        sides.cells.chunks_mut(self.rows.len().max(1)).for_each(|side| self.solve(side));
        sides.transposed()
    }
}
