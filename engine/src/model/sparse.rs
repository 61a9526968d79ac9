//! A matrix as its entries that are not zero.

use super::Model;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;

/// A Jacobian or a Hessian without its zeros. Compiled, its [`entries`](Self::entries) give the values in the order of
/// the [`pattern`](Self::pattern).
///
/// ```
/// use grasp_engine::{Sharing, Workspace};
///
/// let mut workspace = Workspace::new();
/// let model = workspace.parse_model("[x*y, z]")?;
/// let jacobian = workspace.sparse_jacobian(&model, &["x", "y", "z"], Sharing::Named)?;
/// assert_eq!((jacobian.shape(), jacobian.pattern()), ((2, 3), &[(0, 0), (0, 1), (1, 2)][..]));
///
/// let mut values = [0.0; 3];
/// workspace.compile_model(jacobian.entries(), &["x", "y", "z"])?.eval_into(&[2.0, 3.0, 4.0], &mut values)?;
/// assert_eq!(values, [3.0, 2.0, 1.0]);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseMatrix {
    shape: (usize, usize),
    pattern: Vec<(usize, usize)>,
    entries: Model,
}

impl SparseMatrix {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The row and the column of each entry, from 0, row after row. An entry is left out if it collects to zero.
    pub fn pattern(&self) -> &[(usize, usize)] {
        &self.pattern
    }

    /// A result for each place of the pattern.
    pub fn entries(&self) -> &Model {
        &self.entries
    }

    pub(crate) fn new(shape: (usize, usize), pattern: Vec<(usize, usize)>, entries: Model) -> Self {
        Self { shape, pattern, entries }
    }

    /// A result for every place, row after row.
    pub(crate) fn into_dense(self, budget: &Budget) -> Result<Model> {
        let (rows, columns) = self.shape;
        check_dense(rows, columns, budget)?;
        let mut results = vec![Expr::default(); rows * columns];
        for ((row, column), entry) in self.pattern.into_iter().zip(self.entries.results) {
            results[row * columns + column] = entry;
        }
        Ok(Model::new(self.entries.parts, results))
    }
}

/// Even a zero takes the memory of about twenty tokens.
fn check_dense(rows: usize, columns: usize, budget: &Budget) -> Result<()> {
    budget.tokens(rows.saturating_mul(columns).saturating_mul(20))
}
