//! Matrices. The inverses of rational functions come by evaluation and interpolation, and all else by elimination.

mod cells;
mod direct;
mod eigen;
mod elimination;
mod entries;
mod image;
mod inverse;
mod proof;
mod reconstruct;
mod sample;
mod sampled;

use std::fmt;

pub(crate) use cells::split_cells;
pub use eigen::Eigenspace;
pub(crate) use eigen::{characteristic_polynomial, eigenspaces};
pub(crate) use elimination::{determinant, nullspace, rref};
pub use inverse::Inverse;
pub(crate) use inverse::invert;
pub(crate) use sample::Kind;

use crate::error::{Error, Result};
use crate::expr::Expr;

/// A rectangular array of expressions, with at least one entry. `Display` writes `[[a, b], [c, d]]`.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let matrix = workspace.parse_matrix("[s, 1; 0, 0]")?;
/// assert_eq!(workspace.pinv(&matrix)?.matrix().to_string(), "[[s/(s^2 + 1), 0], [1/(s^2 + 1), 0]]");
/// assert_eq!(workspace.drazin(&matrix)?.matrix().to_string(), "[[1/s, 1/s^2], [0, 0]]");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    columns: usize,
    entries: Vec<Expr>,
}

impl Matrix {
    /// From its rows.
    ///
    /// # Errors
    ///
    /// If there is no entry, or the rows differ in length.
    pub fn new(rows: Vec<Vec<Expr>>) -> Result<Self> {
        let columns = rows.first().map_or(0, Vec::len);
        if let Some(at) = rows.iter().position(|row| row.len() != columns) {
            return Err(Error::invalid(format!(
                "row {} has length {}, but row 1 has length {columns}",
                at + 1,
                rows[at].len()
            )));
        } else if columns == 0 {
            return Err(Error::invalid("the matrix is empty: row 1 has no entry"));
        }
        Ok(Self { columns, entries: rows.into_iter().flatten().collect() })
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Expr]> + DoubleEndedIterator {
        self.entries.chunks(self.columns)
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[Expr] {
        &self.entries
    }

    fn holds(&self, name: &str) -> bool {
        self.entries.iter().any(|entry| entry.holds(name))
    }

    fn check_square(&self, subject: &str) -> Result<()> {
        let (rows, columns) = (self.rows().len(), self.columns);
        let refusal =
            || Error::invalid(format!("{subject} needs a square matrix, and this one is {rows} by {columns}"));
        if rows == columns { Ok(()) } else { Err(refusal()) }
    }

    /// From its entries, row after row.
    pub(crate) fn from_entries(columns: usize, entries: Vec<Expr>) -> Result<Self> {
        if entries.is_empty() { Self::new(Vec::new()) } else { Ok(Self { columns, entries }) }
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |row: &[Expr]| format!("[{}]", row.iter().map(Expr::to_string).collect::<Vec<_>>().join(", "));
        f.pad(&format!("[{}]", self.rows().map(row).collect::<Vec<_>>().join(", ")))
    }
}
