//! Matrices.

mod operators;

use grasp_engine::{Eigenspace, Expr, Format, Inverse, Matrix, Workspace};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};

use crate::arguments::{self, Name};
use crate::errors;
use crate::expr::PyExpr;
use crate::expr::values::Bindings;
use crate::results::{self, Caveats, Done, Object, wrapped};
use crate::work::{self, Declared};

/// An immutable matrix of expressions, from its rows, from text such as "[a, b; c, d]", or from NumPy or SymPy.
///
/// It has `+`, `-` and `@`, and `*` and `/` by a scalar. They collect like terms, and `simplify` does more.
///
/// >>> inverse = grasp.Matrix([["s", 1], [0, "s"]]).inverse()
/// >>> inverse, inverse.conditions
/// ([[1/s, -1/s^2], [0, 1/s]], (s != 0,))
#[pyclass(frozen, subclass, module = "grasp", name = "Matrix")]
pub struct PyMatrix {
    matrix: Matrix,
    caveats: Caveats,
}

/// A generalised inverse, with what was found out about the matrix that was inverted.
#[pyclass(frozen, extends = PyMatrix, module = "grasp", name = "Inverse")]
pub struct PyInverse {
    /// The rank of that matrix.
    #[pyo3(get)]
    rank: usize,
    /// For a Drazin inverse, the least power from which the rank stays the same.
    #[pyo3(get)]
    index: Option<usize>,
}

impl Done<Matrix> {
    pub fn into_matrix(self, py: Python<'_>) -> PyResult<PyMatrix> {
        Ok(PyMatrix { caveats: self.caveats(py)?, matrix: self.value })
    }
}

fn generalised(py: Python<'_>, done: Done<Inverse>, steps: bool) -> PyResult<Py<PyInverse>> {
    let inverse = done.value;
    let steps = steps.then(|| inverse.explanation().clone());
    let done =
        Done { value: inverse.matrix().clone(), conditions: inverse.conditions().to_vec(), notes: Vec::new(), steps };
    let found = PyInverse { rank: inverse.rank(), index: inverse.index() };
    Py::new(py, PyClassInitializer::from(done.into_matrix(py)?).add_subclass(found))
}

/// Opens a pickle, which has the rank and the index if it is of an `Inverse`. Stored ones name this function, so it must stay.
#[pyfunction]
pub fn restore_matrix<'py>(
    rows: &Object<'py>,
    caveats: Option<Py<PyAny>>,
    found: Option<(usize, Option<usize>)>,
) -> PyResult<Object<'py>> {
    let py = rows.py();
    let matrix = PyMatrix { caveats: Caveats(caveats), ..PyMatrix::new(rows)? };
    match found {
        Some((rank, index)) => {
            Py::new(py, PyClassInitializer::from(matrix).add_subclass(PyInverse { rank, index }))?.into_bound_py_any(py)
        }
        None => matrix.into_bound_py_any(py),
    }
}

#[pymethods]
impl PyMatrix {
    #[new]
    #[pyo3(signature = (rows, /))]
    fn new(rows: &Object<'_>) -> PyResult<Self> {
        let py = rows.py();
        if let Ok(text) = rows.cast::<PyString>() {
            return Ok(Self {
                matrix: work::read(py, text.to_str()?, Workspace::parse_matrix)?,
                caveats: Caveats(None),
            });
        }
        let row = |row: PyResult<Object<'_>>| match row? {
            row if row.is_instance_of::<PyString>() => Err(arguments::wrong_type("a row of entries", &row)),
            row => arguments::exprs(&row, &Declared::default()),
        };
        let rows = if rows.hasattr("tolist")? { rows.call_method0("tolist")? } else { rows.clone() };
        let matrix = Matrix::new(rows.try_iter()?.map(row).collect::<PyResult<_>>()?);
        Ok(Self { matrix: matrix.map_err(|error| errors::of_engine(py, &error, None))?, caveats: Caveats(None) })
    }

    /// The numbers of rows and of columns.
    #[getter]
    fn shape(&self) -> (usize, usize) {
        (self.__len__(), self.matrix.entries().len() / self.__len__())
    }

    /// The conditions under which this result holds.
    #[getter]
    fn conditions<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.caveats.get(py, "conditions")
    }

    /// The worked solution, if it was asked for with `steps=True`.
    #[getter]
    fn steps<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.caveats.get(py, "steps")
    }

    /// The rows, as lists.
    fn tolist(&self) -> Vec<Vec<PyExpr>> {
        self.matrix.rows().map(wrapped).collect()
    }

    /// The exact value of each entry, with values given as for `Expr.subs`.
    #[pyo3(signature = (*given, **values))]
    fn subs(&self, given: &Bound<'_, PyTuple>, values: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let bindings = Bindings::new(given, values)?;
        let pairs = bindings.pairs();
        self.mapped(given.py(), |workspace, entry| workspace.eval(entry, &pairs))
    }

    /// Each entry in its simplest form.
    fn simplify(&self, py: Python<'_>) -> PyResult<Self> {
        self.mapped(py, Workspace::simplify)
    }

    /// The determinant.
    fn det(&self, py: Python<'_>) -> PyResult<PyExpr> {
        work::run(py, |workspace| workspace.determinant(&self.matrix))?.into_expr(py)
    }

    /// The inverse.
    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        work::run(py, |workspace| workspace.inverse(&self.matrix))?.into_matrix(py)
    }

    /// The reduced row echelon form.
    fn rref(&self, py: Python<'_>) -> PyResult<Self> {
        work::run(py, |workspace| workspace.rref(&self.matrix))?.into_matrix(py)
    }

    /// A basis of the vectors that it takes to zero.
    fn nullspace<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let basis = work::run(py, |workspace| workspace.nullspace(&self.matrix))?;
        basis.map(|basis| Vec::from_iter(basis.into_iter().map(wrapped))).into_class(py, "List")
    }

    /// The monic polynomial in `variable` whose roots are the eigenvalues.
    fn charpoly(&self, py: Python<'_>, variable: Name) -> PyResult<PyExpr> {
        work::run(py, |workspace| workspace.characteristic_polynomial(&self.matrix, &variable.0))?.into_expr(py)
    }

    /// The eigenvalues, each as often as its multiplicity: real ones ascending, and then the others.
    fn eigenvalues<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        work::run(py, |workspace| workspace.eigenvalues(&self.matrix))?.into_list(py)
    }

    /// For each distinct eigenvalue: the value, its multiplicity, and a basis of its vectors.
    fn eigenvectors<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let entry = |space: &Eigenspace| {
            (
                PyExpr::from(space.value().clone()),
                space.multiplicity(),
                Vec::from_iter(space.vectors().iter().map(wrapped)),
            )
        };
        let spaces = work::run(py, |workspace| workspace.eigenspaces(&self.matrix))?;
        spaces.map(|spaces| Vec::from_iter(spaces.iter().map(entry))).into_class(py, "List")
    }

    /// The Moore-Penrose inverse, for any shape and rank.
    #[pyo3(signature = (*, steps = false))]
    fn pinv(&self, py: Python<'_>, steps: bool) -> PyResult<Py<PyInverse>> {
        generalised(py, work::run(py, |workspace| workspace.pinv(&self.matrix))?, steps)
    }

    /// The Drazin inverse of a square matrix.
    #[pyo3(signature = (*, steps = false))]
    fn drazin(&self, py: Python<'_>, steps: bool) -> PyResult<Py<PyInverse>> {
        generalised(py, work::run(py, |workspace| workspace.drazin(&self.matrix))?, steps)
    }

    /// The matrix as a LaTeX formula.
    fn latex(&self) -> String {
        let row = |row: &[Expr]| Vec::from_iter(row.iter().map(|entry| entry.format(Format::Latex))).join(" & ");
        format!(r"\begin{{pmatrix}} {} \end{{pmatrix}}", Vec::from_iter(self.matrix.rows().map(row)).join(r" \\ "))
    }

    fn _repr_latex_(&self) -> String {
        results::displayed(&self.latex())
    }

    fn __repr__(&self) -> String {
        self.matrix.to_string()
    }

    fn __len__(&self) -> usize {
        self.matrix.rows().len()
    }

    /// A row, or with two indices an entry.
    fn __getitem__<'py>(&self, place: &Object<'py>) -> PyResult<Object<'py>> {
        let py = place.py();
        let position = |index: isize, count: usize| {
            let from_start = if index < 0 { count.checked_add_signed(index) } else { Some(index as usize) };
            let outside = || pyo3::exceptions::PyIndexError::new_err("the index is outside the matrix");
            from_start.filter(|&position| position < count).ok_or_else(outside)
        };
        let (height, width) = self.shape();
        let row = |index| Ok::<_, PyErr>(&self.matrix.entries()[position(index, height)? * width..][..width]);
        match place.extract::<(isize, isize)>() {
            Ok((index, column)) => PyExpr::from(row(index)?[position(column, width)?].clone()).into_bound_py_any(py),
            Err(_) => {
                let index =
                    place.extract().map_err(|_| arguments::wrong_type("one or two integers as the index", place))?;
                wrapped(row(index)?).into_bound_py_any(py)
            }
        }
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        Ok(self.tolist().into_pyobject(py)?.try_iter()?.into_any())
    }

    fn __eq__(&self, other: &Bound<'_, Self>) -> PyResult<bool> {
        self.tolist().into_pyobject(other.py())?.eq(other.get().tolist())
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        PyTuple::new(py, wrapped(self.matrix.entries()))?.hash()
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let (py, matrix) = (this.py(), this.get());
        let found = this.cast::<PyInverse>().ok().map(|inverse| (inverse.get().rank, inverse.get().index));
        let restore = py.import("grasp._engine")?.getattr("restore_matrix")?;
        (restore, (matrix.tolist(), matrix.caveats.0.as_ref(), found)).into_bound_py_any(py)
    }

    /// An array of expressions, or of their values if a numeric `dtype` is asked for.
    #[pyo3(signature = (dtype = None, copy = None))]
    fn __array__<'py>(&self, py: Python<'py>, dtype: Option<Object<'py>>, copy: Option<bool>) -> PyResult<Object<'py>> {
        if copy == Some(false) {
            return Err(pyo3::exceptions::PyValueError::new_err("a matrix becomes an array only as a copy"));
        }
        py.import("numpy")?.call_method1("array", (self.tolist(), dtype))
    }

    fn _sympy_<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        py.import("sympy")?.call_method1("ImmutableMatrix", (self.tolist(),))
    }
}
