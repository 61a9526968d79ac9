//! Flat matrices, and their arithmetic modulo a prime.

use crate::number::modular::Modulus;

/// Row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Grid<T> {
    pub rows: usize,
    pub columns: usize,
    pub cells: Vec<T>,
}

impl<T: Clone> Grid<T> {
    pub fn from_fn(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|row| cells.extend((0..columns).map(|column| cell(row, column))));
        Self { rows, columns, cells }
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> &T {
        &self.cells[row * self.columns + column]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.cells[row * self.columns..][..self.columns]
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| self.at(column, row).clone())
    }

    pub fn with_cells<U>(&self, cells: Vec<U>) -> Grid<U> {
        Grid { rows: self.rows, columns: self.columns, cells }
    }

    pub fn only_rows(&self, rows: &[usize]) -> Self {
        Self::from_fn(rows.len(), self.columns, |row, column| self.at(rows[row], column).clone())
    }

    pub fn only_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.rows, columns.len(), |row, column| self.at(row, columns[column]).clone())
    }
}

/// Independent rows and columns, as many as the rank, and the determinant where they cross.
pub(super) struct Pivots {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub determinant: u64,
}

impl Grid<u64> {
    pub fn mul(&self, other: &Self, m: Modulus) -> Self {
        let other = other.transposed();
        Self::from_fn(self.rows, other.rows, |row, column| m.dot(self.row(row), other.row(column)))
    }

    /// Eliminates in the first `width` columns, also above the pivots if `fully`. Says too whether the rows were
    /// swapped an odd number of times.
    fn eliminate(&mut self, width: usize, fully: bool, m: Modulus) -> (Pivots, bool) {
        let (mut order, mut is_odd) = (Vec::from_iter(0..self.rows), false);
        let (mut columns, mut determinant, mut pivot) = (Vec::new(), 1, Vec::new());
        for column in 0..width {
            let rank = columns.len();
            let Some(found) = (rank..self.rows).find(|&row| *self.at(row, column) != 0) else { continue };
            (column..self.columns).for_each(|at| self.cells.swap(rank * self.columns + at, found * self.columns + at));
            order.swap(rank, found);
            (is_odd, determinant) = (is_odd != (found != rank), m.mul(determinant, *self.at(rank, column)));
            let inverse = m.inverse(*self.at(rank, column)).unwrap_or(0);
            pivot.clear();
            pivot.extend(self.row(rank)[column..].iter().map(|&entry| m.mul(entry, inverse)));
            for (at, row) in self.cells.chunks_mut(self.columns).enumerate().skip(if fully { 0 } else { rank }) {
                match row[column] {
                    _ if at == rank => row[column..].copy_from_slice(&pivot),
                    0 => {}
                    factor => m.subtract_multiple(&mut row[column..], &pivot, factor),
                }
            }
            columns.push(column);
        }
        order.truncate(columns.len());
        (Pivots { rows: order, columns, determinant }, is_odd)
    }

    pub fn pivots(&self, m: Modulus) -> Pivots {
        self.clone().eliminate(self.columns, false, m).0
    }

    /// The determinant of a square matrix and its inverse times `right`, unless it is singular.
    pub fn solve(&self, right: &Self, m: Modulus) -> Option<(u64, Self)> {
        let size = self.columns;
        let mut both = Self::from_fn(size, size + right.columns, |row, at| {
            *if at < size { self.at(row, at) } else { right.at(row, at - size) }
        });
        let (pivots, is_odd) = both.eliminate(size, true, m);
        let determinant = if is_odd { m.neg(pivots.determinant) } else { pivots.determinant };
        (pivots.rows.len() == size)
            .then(|| (determinant, Self::from_fn(size, right.columns, |row, at| *both.at(row, size + at))))
    }
}
