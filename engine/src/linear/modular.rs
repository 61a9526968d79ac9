//! A matrix eliminated modulo a prime, as a dense or as a sparse one, whichever it is.

use super::sparse::{Elimination, Order};
use super::{Grid, Lu, Row, is_odd};
use crate::cost;
use crate::error::Result;
use crate::poly::Words;

/// A matrix is dense if at least one of this many entries is not zero.
const DENSITY: usize = 12;

pub(super) struct Factored<'a> {
    words: Words<'a>,
    /// The rows and the columns of the pivots, pair by pair. The columns are the first independent ones.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    method: Method,
}

enum Method {
    Dense(Lu),
    /// With the shape of the matrix.
    Sparse(Elimination<u64>, [usize; 2]),
}

pub(super) fn is_dense<V>(rows: &[Row<V>], width: usize) -> bool {
    DENSITY * rows.iter().map(Vec::len).sum::<usize>() >= rows.len() * width
}

impl<'a> Factored<'a> {
    /// Of the first `width` columns, with `image` for the residue of an entry.
    pub fn new<V>(matrix: &[Row<V>], width: usize, image: impl Fn(&V) -> u64, words: Words<'a>) -> Result<Self> {
        let Words(m, budget) = words;
        budget.spend(cost::TOKEN * matrix.iter().map(Vec::len).sum::<usize>() as u64)?;
        let residues =
            |at: usize| matrix[at].iter().take_while(|entry| entry.0 < width).map(|entry| (entry.0, image(&entry.1)));
        if is_dense(matrix, width) {
            let mut grid = Grid { rows: matrix.len(), columns: width, cells: vec![0; matrix.len() * width] };
            budget.spend(grid.cells.len() as u64 * (cost::TOKEN + cost::streamed(width.min(grid.rows))))?;
            (0..grid.rows)
                .for_each(|at| residues(at).for_each(|(column, value)| grid.cells[at * width + column] = value));
            let lu = Lu::new(&grid, m);
            return Ok(Self { words, rows: lu.rows.clone(), columns: lu.columns.clone(), method: Method::Dense(lu) });
        }
        let eliminated = |order| {
            let rows = (0..matrix.len()).map(|at| residues(at).filter(|entry| entry.1 != 0).collect()).collect();
            Elimination::new(&words, rows, width, order, budget)
        };
        let mut elimination = eliminated(Order::Sparsest)?;
        if elimination.pivots.len() < width {
            elimination = eliminated(Order::FromTheLeft)?;
        }
        let (rows, columns) = elimination.pivots.iter().map(|pivot| (pivot.row, pivot.column)).unzip();
        Ok(Self { words, rows, columns, method: Method::Sparse(elimination, [matrix.len(), width]) })
    }

    /// Takes a right side for the row of each pivot, and leaves the value for its column.
    pub fn solve(&self, values: &mut [u64]) -> Result<()> {
        match &self.method {
            Method::Dense(lu) => {
                self.words.1.spend(values.len() as u64 * (values.len() as u64 + cost::TERM))?;
                lu.solve(values);
            }
            Method::Sparse(elimination, shape) => {
                self.words.1.spend(cost::RESIDUE * (elimination.size() + shape[0] + shape[1]) as u64)?;
                let [mut sides, mut found] = shape.map(|length| vec![0; length]);
                self.rows.iter().zip(&*values).for_each(|(&row, &value)| sides[row] = value);
                elimination.solve(&self.words, &mut sides, &mut found)?;
                self.columns.iter().zip(values).for_each(|(&column, value)| *value = found[column]);
            }
        }
        Ok(())
    }

    /// Of a square matrix of this size.
    pub fn determinant(&self, size: usize) -> u64 {
        let m = self.words.0;
        match &self.method {
            _ if self.rows.len() < size => 0,
            Method::Dense(lu) => lu.determinant(),
            Method::Sparse(elimination, _) => {
                let product = elimination.pivots.iter().fold(1, |product, pivot| m.mul(product, pivot.value));
                if is_odd(self.rows.clone()) == is_odd(self.columns.clone()) { product } else { m.neg(product) }
            }
        }
    }
}
