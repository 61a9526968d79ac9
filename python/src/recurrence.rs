//! Recurrences.

use grasp_engine::{Format, Method, Recurrence, Workspace};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::arguments::{self, Like};
use crate::expr::PyExpr;
use crate::results::{self, Done, Object};
use crate::work::{self, Declared};

/// A recurrence with its start values, from text such as "a(n) = 2*a(n-1) + n; a(0) = 1".
///
/// >>> fibonacci = grasp.Recurrence("f(n) = f(n-1) + f(n-2); f(0) = 0; f(1) = 1")
/// >>> fibonacci.terms(8), fibonacci.nth(10**18, modulus=10**9 + 7)
/// ([0, 1, 1, 2, 3, 5, 8, 13], 209783453)
#[pyclass(frozen, module = "grasp", name = "Recurrence")]
pub struct PyRecurrence {
    recurrence: Recurrence,
    /// For one that was guessed, how many terms fit it beyond those that fix it.
    #[pyo3(get)]
    confirmations: Option<usize>,
}

impl From<Recurrence> for PyRecurrence {
    fn from(recurrence: Recurrence) -> Self {
        Self { recurrence, confirmations: None }
    }
}

#[pymethods]
impl PyRecurrence {
    #[new]
    fn new(py: Python<'_>, text: &str) -> PyResult<Self> {
        work::read(py, text, Workspace::parse_recurrence).map(Self::from)
    }

    /// A recurrence for each sequence of a coupled linear system.
    #[staticmethod]
    fn system(py: Python<'_>, text: &str) -> PyResult<Vec<Self>> {
        Ok(work::read(py, text, Workspace::parse_recurrences)?.into_iter().map(Self::from).collect())
    }

    /// The name of the sequence.
    #[getter]
    fn name(&self) -> &str {
        self.recurrence.name()
    }

    /// The index of the first start value, or 0 if there is none.
    #[getter]
    fn first_index(&self) -> i64 {
        self.recurrence.first_index()
    }

    /// A formula for the terms. Its `notes` say from which index it holds. Missing start values leave `C0`, `C1`, ...
    ///
    /// `method` is "characteristic" or "series", and matters for the steps.
    #[pyo3(signature = (*, steps = false, method = "characteristic"))]
    fn closed_form(&self, py: Python<'_>, steps: bool, method: &str) -> PyResult<PyExpr> {
        let method =
            arguments::choice(py, method, &[("characteristic", Method::Characteristic), ("series", Method::Series)])?;
        let form = work::run(py, |workspace| match steps {
            true => workspace.explain_closed_form(&self.recurrence, method),
            false => workspace.closed_form(&self.recurrence),
        })?;
        let form = form.value;
        let steps = steps.then(|| form.explanation().clone());
        Done {
            value: form.value().clone(),
            conditions: form.conditions().to_vec(),
            notes: form.notes().to_vec(),
            steps,
        }
        .into_expr(py)
    }

    /// The first terms.
    fn terms<'py>(&self, py: Python<'py>, count: usize) -> PyResult<Object<'py>> {
        let mut done = work::run(py, |workspace| workspace.terms(&self.recurrence, count))?;
        done.notes
            .extend(self.recurrence.index_ratio().map(|ratio| format!("each index is {ratio} times the one before")));
        done.into_list(py)
    }

    /// The term of one index, or its remainder.
    #[pyo3(signature = (index, *, modulus = None))]
    fn nth(&self, py: Python<'_>, index: Like, modulus: Option<Like>) -> PyResult<PyExpr> {
        let term = work::run(py, |workspace| match &modulus {
            Some(modulus) => workspace.nth_term_modulo(&self.recurrence, &index, modulus),
            None => workspace.nth_term(&self.recurrence, &index),
        });
        term?.into_expr(py)
    }

    /// The sum of `a(n)*z^n` from the first index on.
    fn generating_function(&self, py: Python<'_>) -> PyResult<PyExpr> {
        work::run(py, |workspace| workspace.generating_function(&self.recurrence))?.into_expr(py)
    }

    fn __repr__(&self) -> String {
        self.recurrence.to_string()
    }

    fn _repr_latex_(&self) -> String {
        let equations = self.recurrence.equations().into_iter();
        let latex =
            equations.map(|(left, right)| format!("{} = {}", left.format(Format::Latex), right.format(Format::Latex)));
        results::displayed(&Vec::from_iter(latex).join(r",\quad "))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> (Bound<'py, PyType>, (String,)) {
        (this.get_type(), (this.get().__repr__(),))
    }
}

/// The shortest linear recurrence that some terms obey, where the first has the index `first`.
///
/// >>> grasp.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])
/// (n + 1)*a(n) = 2*(2*n - 1)*a(n - 1); a(0) = 1
#[pyfunction]
#[pyo3(signature = (terms, first = 0))]
pub fn guess(terms: &Object<'_>, first: i64) -> PyResult<PyRecurrence> {
    let py = terms.py();
    let terms = match terms.cast::<PyString>() {
        Ok(text) => work::read(py, text.to_str()?, Workspace::parse_list)?,
        Err(_) => arguments::exprs(terms, &Declared::default())?,
    };
    let guess = work::run(py, |workspace| workspace.guess(&terms, first))?.value;
    Ok(PyRecurrence { recurrence: guess.recurrence().clone(), confirmations: Some(guess.confirmations()) })
}
