//! Flat matrices.

use super::Row;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::poly::Coefficients;

/// Row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grid<T> {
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

    /// The product, with entries of any kind.
    pub fn times(&self, other: &Self, ring: &impl Coefficients<Value = T>) -> Result<Self> {
        let other = other.transposed();
        let cell = |at: usize| ring.dot(self.row(at / other.rows), other.row(at % other.rows).iter());
        Ok(Self {
            rows: self.rows,
            columns: other.rows,
            cells: (0..self.rows * other.rows).map(cell).collect::<Result<_>>()?,
        })
    }

    pub fn sparse_rows(&self, ring: &impl Coefficients<Value = T>) -> Vec<Row<T>> {
        let row = |at| self.row(at).iter().cloned().enumerate().filter(|entry| !ring.vanishes(&entry.1)).collect();
        (0..self.rows).map(row).collect()
    }

    pub fn only_rows(&self, rows: &[usize]) -> Self {
        Self::from_fn(rows.len(), self.columns, |row, column| self.at(rows[row], column).clone())
    }

    pub fn only_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.rows, columns.len(), |row, column| self.at(row, columns[column]).clone())
    }
}

impl Grid<u64> {
    pub fn mul(&self, other: &Self, m: Modulus) -> Self {
        let other = other.transposed();
        Self::from_fn(self.rows, other.rows, |row, column| m.dot(self.row(row), other.row(column)))
    }
}
