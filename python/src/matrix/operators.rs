//! Python's operators on matrices. Each entry is joined as written, and then collected.

use grasp_engine::{Expr, Matrix, Workspace};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::PyMatrix;
use crate::arguments::Like;
use crate::results::{Caveats, Done, Object};
use crate::{errors, work};

impl PyMatrix {
    /// The matrix of this shape with these entries, by row and column. Each is one operation, and adds its conditions.
    fn built(
        py: Python<'_>,
        (height, width): (usize, usize),
        entry: impl Fn(&mut Workspace, usize, usize) -> grasp_engine::Result<Expr> + Sync,
    ) -> PyResult<Self> {
        let mut rows = vec![Vec::with_capacity(width); height];
        let mut conditions = Vec::new();
        for (row, column) in (0..height).flat_map(|row| (0..width).map(move |column| (row, column))) {
            py.check_signals()?;
            let done = work::run(py, |workspace| entry(workspace, row, column))?;
            rows[row].push(done.value);
            for condition in done.conditions {
                if !conditions.contains(&condition) {
                    conditions.push(condition);
                }
            }
        }
        let value = Matrix::new(rows).map_err(|error| errors::of_engine(py, &error, None))?;
        Done { value, conditions, notes: Vec::new(), steps: None }.into_matrix(py)
    }

    fn at(&self, row: usize, column: usize) -> &Expr {
        &self.matrix.entries()[row * self.shape().1 + column]
    }

    pub(super) fn mapped(
        &self,
        py: Python<'_>,
        change: impl Fn(&mut Workspace, &Expr) -> grasp_engine::Result<Expr> + Sync,
    ) -> PyResult<Self> {
        Self::built(py, self.shape(), |workspace, row, column| change(workspace, self.at(row, column)))
    }

    fn check_fit(&self, py: Python<'_>, other: &Self, fits: bool) -> PyResult<()> {
        let misfit =
            || errors::invalid(py, format!("the shapes {:?} and {:?} do not fit", self.shape(), other.shape()));
        fits.then_some(()).ok_or_else(misfit)
    }

    fn zipped(&self, py: Python<'_>, other: &Self, join: fn(&Expr, &Expr) -> Expr) -> PyResult<Self> {
        self.check_fit(py, other, self.shape() == other.shape())?;
        Self::built(py, self.shape(), |workspace, row, column| {
            workspace.eval(&join(self.at(row, column), other.at(row, column)), &[])
        })
    }

    fn scaled<'py>(&self, scalar: &Object<'py>, join: fn(&Expr, &Expr) -> Expr) -> PyResult<Object<'py>> {
        let py = scalar.py();
        let Some(scalar) = Like::operand(scalar)? else { return Ok(py.NotImplemented().into_bound(py)) };
        self.mapped(py, |workspace, entry| workspace.eval(&join(entry, &scalar), &[]))?.into_bound_py_any(py)
    }
}

#[pymethods]
impl PyMatrix {
    /// The transpose.
    #[getter(T)]
    fn transposed(&self, py: Python<'_>) -> PyResult<Self> {
        let (height, width) = self.shape();
        let column = |column| Vec::from_iter((0..height).map(|row| self.at(row, column).clone()));
        let matrix =
            Matrix::new((0..width).map(column).collect()).map_err(|error| errors::of_engine(py, &error, None))?;
        Ok(Self { matrix, caveats: Caveats(None) })
    }

    fn __add__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.zipped(py, other, |a, b| a + b)
    }

    fn __sub__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.zipped(py, other, |a, b| a - b)
    }

    fn __neg__(&self, py: Python<'_>) -> PyResult<Self> {
        self.mapped(py, |workspace, entry| workspace.eval(&-entry, &[]))
    }

    fn __mul__<'py>(&self, scalar: &Object<'py>) -> PyResult<Object<'py>> {
        self.scaled(scalar, |a, b| a * b)
    }

    fn __rmul__<'py>(&self, scalar: &Object<'py>) -> PyResult<Object<'py>> {
        self.__mul__(scalar)
    }

    fn __truediv__<'py>(&self, scalar: &Object<'py>) -> PyResult<Object<'py>> {
        self.scaled(scalar, |a, b| a / b)
    }

    fn __matmul__(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        let (height, inner) = self.shape();
        self.check_fit(py, other, inner == other.shape().0)?;
        Self::built(py, (height, other.shape().1), |workspace, row, column| {
            let terms = (0..inner).map(|at| self.at(row, at) * other.at(at, column));
            workspace.eval(&terms.reduce(|sum, term| sum + term).unwrap_or_default(), &[])
        })
    }
}
