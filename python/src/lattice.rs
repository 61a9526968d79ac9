//! Lattice paths.

use grasp_engine::{Counts, Lattice, Region, Workspace};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::arguments::{self, Name};
use crate::errors;
use crate::expr::PyExpr;
use crate::recurrence::PyRecurrence;
use crate::results::{self, Object, wrapped};
use crate::work::{self, Declared};

/// The corner of the table that a notebook shows, by the dimension.
const PICTURED: [&[i64]; 3] = [&[8], &[6, 6], &[3, 3, 2]];

/// Weighted steps, from text such as "(1,0) (0,1) 2*(1,1)" or from the name of one of the `families()`.
///
/// Sections are taken `along` the first variable, unless another is named. `start` gives the first of them.
///
/// >>> grasp.Lattice("(1,0) (0,1) (1,1)").count((3, 3)), grasp.Lattice("chebyshev-first").section(3)
/// (63, 4*y^3 - 3*y)
#[pyclass(frozen, module = "grasp", name = "Lattice")]
pub struct PyLattice {
    lattice: Lattice,
    text: String,
    /// The keywords that it was made with.
    keywords: Py<PyDict>,
}

fn region(is_below_diagonal: bool) -> Region {
    if is_below_diagonal { Region::BelowDiagonal } else { Region::Everywhere }
}

impl PyLattice {
    fn counts(&self, py: Python<'_>, corner: &[i64], is_below_diagonal: bool) -> PyResult<Counts> {
        Ok(work::run(py, |workspace| workspace.path_table(&self.lattice, corner, region(is_below_diagonal)))?.value)
    }
}

#[pymethods]
impl PyLattice {
    #[new]
    #[pyo3(signature = (steps, /, *, along = None, start = None))]
    fn new(py: Python<'_>, steps: &str, along: Option<Name>, start: Option<Vec<Object<'_>>>) -> PyResult<Self> {
        let mut lattice = match Lattice::families().any(|family| family == steps) {
            true => work::run(py, |workspace| workspace.lattice_family(steps))?.value,
            false => work::read(py, steps, Workspace::parse_lattice)?,
        };
        let keywords = PyDict::new(py);
        if let Some(Name(variable)) = along {
            keywords.set_item("along", &variable)?;
            lattice = lattice.along(&variable).map_err(|error| errors::of_engine(py, &error, None))?;
        }
        if let Some(sections) = start {
            let sections = arguments::exprs(&sections.into_pyobject(py)?, &Declared::default())?;
            keywords.set_item("start", wrapped(&sections))?;
            lattice = lattice.starting_with(sections);
        }
        Ok(Self { lattice, text: steps.to_owned(), keywords: keywords.unbind() })
    }

    fn __getnewargs_ex__(&self) -> ((&str,), &Py<PyDict>) {
        ((&self.text,), &self.keywords)
    }

    /// The names of the families of polynomials that are the sections of a lattice.
    #[staticmethod]
    fn families() -> Vec<&'static str> {
        Lattice::families().collect()
    }

    /// The variable of each coordinate.
    #[getter]
    fn variables(&self) -> Vec<String> {
        self.lattice.variables()
    }

    /// The sum over all paths of the weight times the monomial of the end.
    fn generating_function(&self, py: Python<'_>) -> PyResult<PyExpr> {
        work::run(py, |workspace| workspace.lattice_generating_function(&self.lattice))?.into_expr(py)
    }

    /// The recurrence of the sections.
    fn recurrence(&self, py: Python<'_>) -> PyResult<PyRecurrence> {
        Ok(work::run(py, |workspace| workspace.section_recurrence(&self.lattice))?.value.into())
    }

    /// The coefficient of one power of the variable in the generating function.
    #[pyo3(signature = (index, *, steps = false))]
    fn section(&self, py: Python<'_>, index: u64, steps: bool) -> PyResult<PyExpr> {
        let explain = || work::run(py, |workspace| workspace.explain_sections(&self.lattice, Some(index)));
        work::run(py, |workspace| workspace.section(&self.lattice, index))?.explained(steps, explain)?.into_expr(py)
    }

    /// The weighted number of paths from the origin to a point. With `below_diagonal`, of those that keep y <= x.
    #[pyo3(signature = (point, *, below_diagonal = false))]
    fn count(&self, py: Python<'_>, point: Vec<i64>, below_diagonal: bool) -> PyResult<PyExpr> {
        work::run(py, |workspace| workspace.count_paths(&self.lattice, &point, region(below_diagonal)))?.into_expr(py)
    }

    /// The same for every point up to a corner, as lists within lists with the last coordinate innermost.
    #[pyo3(signature = (corner, *, below_diagonal = false))]
    fn table<'py>(&self, py: Python<'py>, corner: Vec<i64>, below_diagonal: bool) -> PyResult<Bound<'py, PyList>> {
        let counts = self.counts(py, &corner, below_diagonal)?;
        let mut table = PyList::new(py, wrapped(counts.values()))?;
        for length in corner.iter().skip(1).rev().map(|&last| last as usize + 1) {
            table =
                PyList::new(py, (0..table.len()).step_by(length).map(|start| table.get_slice(start, start + length)))?;
        }
        Ok(table)
    }

    /// A drawing of the steps, and of the counts up to a corner.
    #[pyo3(signature = (corner, *, below_diagonal = false))]
    fn picture<'py>(&self, py: Python<'py>, corner: Vec<i64>, below_diagonal: bool) -> PyResult<Object<'py>> {
        let svg = self.lattice.to_svg(&self.counts(py, &corner, below_diagonal)?);
        results::make(py, "Picture", (svg.map_err(|error| errors::of_engine(py, &error, None))?,))
    }

    fn _repr_svg_(&self, py: Python<'_>) -> Option<String> {
        let corner = PICTURED.get(self.variables().len() - 1)?;
        self.lattice.to_svg(&self.counts(py, corner, false).ok()?).ok()
    }

    fn __repr__(&self) -> String {
        format!("Lattice('{}')", self.text)
    }
}
