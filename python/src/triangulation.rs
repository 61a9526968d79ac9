//! Triangulations of a convex polygon.

use grasp_engine::{Triangulation, Triangulations, Workspace};
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::arguments::Like;
use crate::expr::PyExpr;
use crate::results::{self, Object};
use crate::{errors, work};

/// A triangulation of a convex polygon whose vertices are numbered from 1, from its postfix word such as "bb+b+".
#[pyclass(frozen, module = "grasp", name = "Triangulation")]
pub struct PyTriangulation(Triangulation);

/// An iterator over triangulations of a polygon with so many sides.
///
/// It gives all of them, descending by word, or else one of: those from the rank `start` on; the part `shard=(i, m)` of
/// `m` nearly equal ones, counted from 1; or so many uniform `samples`, which the `seed` fixes.
///
/// >>> [each.triangles for each in grasp.Triangulations(4)]
/// [[(2, 3, 4), (1, 2, 4)], [(1, 2, 3), (1, 3, 4)]]
#[pyclass(module = "grasp", name = "Triangulations")]
pub struct PyTriangulations(Triangulations);

fn whole<'py>(py: Python<'py>, number: grasp_engine::Expr) -> PyResult<Object<'py>> {
    PyExpr::from(number).to_fraction(py)?.getattr("numerator")
}

#[pymethods]
impl PyTriangulation {
    #[new]
    fn new(py: Python<'_>, word: &str) -> PyResult<Self> {
        word.parse().map(Self).map_err(|error| errors::of_engine(py, &error, Some(word)))
    }

    /// The postfix word: each `b` is a side, and each `+` closes a triangle.
    #[getter]
    fn word(&self) -> String {
        self.0.to_string()
    }

    /// The number of sides of the polygon.
    #[getter]
    fn sides(&self) -> usize {
        self.0.sides()
    }

    /// The corners of each triangle.
    #[getter]
    fn triangles(&self) -> Vec<(u32, u32, u32)> {
        self.0.triangles().map(Into::into).collect()
    }

    /// The ends of each diagonal.
    #[getter]
    fn diagonals(&self) -> Vec<(u32, u32)> {
        self.0.diagonals().map(Into::into).collect()
    }

    /// The multilevel decomposition of the word.
    #[getter]
    fn decomposition(&self) -> String {
        self.0.decomposition()
    }

    /// Its place among those of its polygon, from 0.
    #[getter]
    fn rank<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        whole(py, work::run(py, |workspace| workspace.rank_triangulation(&self.0))?.value)
    }

    fn _repr_svg_(&self, py: Python<'_>) -> Option<String> {
        let alone = |workspace: &mut Workspace| {
            let rank = workspace.rank_triangulation(&self.0)?;
            workspace.triangulations_from(self.0.sides(), &rank, 1)?.to_svg()
        };
        work::run(py, alone).ok().map(|done| done.value)
    }

    fn __repr__(&self) -> String {
        format!("Triangulation('{}')", self.0)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.grasps() == other.0.grasps()
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.word().into_pyobject(py)?.hash()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.word(),))
    }
}

#[pymethods]
impl PyTriangulations {
    #[new]
    #[pyo3(signature = (sides, *, start = None, shard = None, samples = None, seed = 0))]
    fn new(
        py: Python<'_>,
        sides: usize,
        start: Option<Like>,
        shard: Option<(u64, u64)>,
        samples: Option<u64>,
        seed: u64,
    ) -> PyResult<Self> {
        let selection = match (start, shard, samples) {
            (None, None, None) => work::run(py, |workspace| workspace.triangulations(sides)),
            (Some(rank), None, None) => {
                work::run(py, |workspace| workspace.triangulations_from(sides, &rank, u64::MAX))
            }
            (None, Some((shard, shards)), None) => {
                work::run(py, |workspace| workspace.triangulation_shard(sides, shard, shards))
            }
            (None, None, Some(samples)) => {
                work::run(py, |workspace| workspace.random_triangulations(sides, seed, samples))
            }
            _ => Err(errors::invalid(py, "give only one of start, shard and samples")),
        };
        Ok(Self(selection?.value))
    }

    /// How many triangulations a polygon has, which is a Catalan number.
    #[staticmethod]
    fn count(py: Python<'_>, sides: usize) -> PyResult<Object<'_>> {
        whole(py, work::run(py, |workspace| workspace.count_triangulations(sides))?.value)
    }

    /// A drawing of those that are yet to come.
    fn picture<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let svg = self.0.clone().to_svg().map_err(|error| errors::of_engine(py, &error, None))?;
        results::make(py, "Picture", (svg,))
    }

    fn _repr_svg_(&self) -> Option<String> {
        self.0.clone().to_svg().ok()
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<PyTriangulation>> {
        // `list` runs no bytecode between items, and so would never see Ctrl-C.
        py.check_signals()?;
        Ok(self.0.advance().cloned().map(PyTriangulation))
    }
}
