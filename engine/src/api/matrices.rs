//! Matrices.

use std::num::NonZeroUsize;

use super::Workspace;
use crate::error::Result;
use crate::expr::Expr;
use crate::matrix::{self, Eigenspace, Inverse, Kind, Matrix};
use crate::parse::{Dialect, Part, check_name, without_comments};

/// The entries of a matrix are any expressions in real parameters. A result is proved before it is given. With parameters
/// it is the generic one, and the [`conditions`](Self::conditions) say where it holds.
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

    /// The determinant.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[a, b; c, d]")?;
    /// assert_eq!(workspace.determinant(&matrix)?.to_string(), "a*d - b*c");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    pub fn determinant(&mut self, matrix: &Matrix) -> Result<Expr> {
        matrix::determinant(self.start(), matrix)
    }

    /// The inverse.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[1, t; 0, 2]")?;
    /// assert_eq!(workspace.inverse(&matrix)?.to_string(), "[[1, -t/2], [0, 1/2]]");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square, or is singular.
    pub fn inverse(&mut self, matrix: &Matrix) -> Result<Matrix> {
        self.invert(matrix, Kind::Regular).map(Inverse::into_matrix)
    }

    /// The reduced row echelon form.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[a, 1; 2*a, 2]")?;
    /// assert_eq!(workspace.rref(&matrix)?.to_string(), "[[1, 1/a], [0, 0]]");
    /// assert_eq!(workspace.conditions()[0].to_string(), "a != 0");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn rref(&mut self, matrix: &Matrix) -> Result<Matrix> {
        matrix::rref(self.start(), matrix)
    }

    /// A basis of the vectors that the matrix takes to zero. Each has 1 at its own free column, and 0 at the others.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[1 2; 2 4]")?;
    /// assert_eq!(workspace.nullspace(&matrix)?, [[(-2).into(), 1.into()]]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn nullspace(&mut self, matrix: &Matrix) -> Result<Vec<Vec<Expr>>> {
        matrix::nullspace(self.start(), matrix)
    }

    /// The monic polynomial in `variable` whose roots are the eigenvalues.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[0 1; 1 1]")?;
    /// assert_eq!(workspace.characteristic_polynomial(&matrix, "x")?.to_string(), "x^2 - x - 1");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square, or holds the variable.
    pub fn characteristic_polynomial(&mut self, matrix: &Matrix, variable: &str) -> Result<Expr> {
        check_name(variable)?;
        matrix::characteristic_polynomial(self.start(), matrix, variable)
    }

    /// The eigenvalues, each as often as its multiplicity: real ones ascending, and then the others.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[2 7 1; 0 2 8; 0 0 1]")?;
    /// assert_eq!(workspace.eigenvalues(&matrix)?, [1.into(), 2.into(), 2.into()]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    pub fn eigenvalues(&mut self, matrix: &Matrix) -> Result<Vec<Expr>> {
        let spaces = matrix::eigenspaces(self.start(), matrix, false)?;
        Ok(spaces.iter().flat_map(|space| vec![space.value().clone(); space.multiplicity()]).collect())
    }

    /// The distinct eigenvalues in the same order, with their vectors.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let matrix = workspace.parse_matrix("[2 1; 1 2]")?;
    /// assert_eq!(workspace.eigenspaces(&matrix)?[1].vectors(), [[1.into(), 1.into()]]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    pub fn eigenspaces(&mut self, matrix: &Matrix) -> Result<Vec<Eigenspace>> {
        matrix::eigenspaces(self.start(), matrix, true)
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
