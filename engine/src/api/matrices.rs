//! Matrices.

use std::num::NonZeroUsize;

use super::Workspace;
use crate::error::Result;
use crate::matrix::{self, Inverse, Kind, Matrix};
use crate::parse::{Dialect, Part, without_comments};

/// The entries of a matrix to invert are rational functions of real parameters, with rational coefficients or `I`.
/// Any other entry is refused by name and position. A result is proved before it is given.
impl Workspace {
    /// Reads `[[a, b], [c, d]]`, `[a, b; c, d]`, `{{a, b}, {c, d}}` or a matrix in LaTeX. Numbers need no commas between
    /// them, as in `[1 -2; 3 4]`.
    pub fn parse_matrix(&mut self, text: &str) -> Result<Matrix> {
        self.reading(&without_comments(text), |workspace, text| workspace.read_matrix(Part::new(text)))
    }

    fn read_matrix(&mut self, whole: Part<'_>) -> Result<Matrix> {
        let mut rows = Vec::new();
        for (row, cells) in matrix::split_cells(whole)?.into_iter().enumerate() {
            let read = |(column, cell): (usize, Part<'_>)| {
                self.context.budget.tokens(20 * (row * column))?;
                self.read(cell, Dialect::Formula)
                    .map_err(|error| error.within(format_args!("row {}, column {}", row + 1, column + 1)))
            };
            rows.push(cells.into_iter().enumerate().map(read).collect::<Result<_>>()?);
        }
        Matrix::new(rows)
    }

    /// The Moore-Penrose inverse, for any shape and rank.
    pub fn pinv(&mut self, matrix: &Matrix) -> Result<Inverse> {
        self.invert(matrix, Kind::MoorePenrose)
    }

    /// The Drazin inverse of a square matrix, for any index.
    pub fn drazin(&mut self, matrix: &Matrix) -> Result<Inverse> {
        self.invert(matrix, Kind::Drazin)
    }

    /// Sets how many threads take the samples of a large matrix. At first it is one for each core. No result depends
    /// on it.
    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.threads = Some(threads);
    }

    fn invert(&mut self, matrix: &Matrix, kind: Kind) -> Result<Inverse> {
        let threads =
            *self.threads.get_or_insert_with(|| std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN));
        matrix::invert(self.start(), matrix, kind, threads.get())
    }
}
