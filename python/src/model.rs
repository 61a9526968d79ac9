//! Models, and derivatives by many variables.

use grasp_engine::{Expr, Head, Matrix, Model, Sharing, SparseMatrix, Workspace};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyString};

use crate::arguments::{self, Like, Name, Names};
use crate::expr::PyExpr;
use crate::results::{Done, Object, wrapped};
use crate::work::{self, Declared};

/// One or more results, in terms of named parts that are each worked on once.
///
/// It is made from text such as "r = sqrt(x^2 + y^2); 1/r", from an expression, or from several. `variables` and
/// `functions` are as for `Expr`.
///
/// >>> grasp.Model("s = x^2 + y^2; log(s)").diff("x")
/// s = x^2 + y^2
/// 2*x/s
#[pyclass(frozen, module = "grasp", name = "Model")]
pub struct PyModel(pub Model);

impl PyModel {
    /// Those that are given, or else those of `f(x, y) = ...`, or else all.
    fn names(&self, given: Option<Names>) -> Vec<String> {
        match (given, self.0.parameters()) {
            (Some(given), _) => given.0,
            (None, []) => self.0.variables().into_iter().map(str::to_owned).collect(),
            (None, parameters) => parameters.to_vec(),
        }
    }

    fn derivatives<'py>(
        &self,
        py: Python<'py>,
        variables: Option<Names>,
        is_sparse: bool,
        derive: fn(&mut Workspace, &Model, &[&str], Sharing) -> grasp_engine::Result<SparseMatrix>,
    ) -> PyResult<Object<'py>> {
        let names = self.names(variables);
        let done =
            work::run(py, |workspace| derive(workspace, &self.0, &arguments::borrowed(&names), Sharing::Inline))?;
        if is_sparse {
            let entries = done.value.pattern().iter().zip(wrapped(done.value.entries().results())).into_py_dict(py)?;
            return done.map(|_| entries).into_class(py, "Dict");
        }
        let Done { value: sparse, conditions, .. } = done;
        let dense = work::run(py, |workspace| {
            let width = sparse.shape().1.max(1);
            Matrix::new(workspace.dense(sparse)?.results().chunks(width).map(<[Expr]>::to_vec).collect())
        });
        Done { conditions, ..dense? }.into_matrix(py)?.into_bound_py_any(py)
    }
}

#[pymethods]
impl PyModel {
    #[new]
    #[pyo3(signature = (source, /, *, variables = None, functions = None))]
    fn new(source: &Object<'_>, variables: Option<Names>, functions: Option<Names>) -> PyResult<Self> {
        let (variables, functions) = (variables.unwrap_or_default(), functions.unwrap_or_default());
        let declared = Declared { variables: &variables.0, functions: &functions.0 };
        Ok(Self(if let Ok(text) = source.cast::<PyString>() {
            work::read_with(source.py(), text.to_str()?, &declared, Workspace::parse_model)?
        } else if let Ok(model) = source.cast::<Self>() {
            model.get().0.clone()
        } else if source.try_iter().is_ok() {
            arguments::exprs(source, &declared)?.into()
        } else {
            source.extract::<Like>()?.clone().into()
        }))
    }

    /// The formula of each named part, in order.
    #[getter]
    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.0.parts().map(|(name, formula)| (name, PyExpr::from(formula.clone()))).into_py_dict(py)
    }

    /// The results, in which the names of the parts stand as variables.
    #[getter]
    fn results(&self) -> Vec<PyExpr> {
        wrapped(self.0.results())
    }

    /// The names of the free variables, sorted.
    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.0.variables()
    }

    /// The results with the parts written out.
    fn inline<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        work::run(py, |workspace| workspace.inline(&self.0))?.into_list(py)
    }

    /// The same model, with a name for each subexpression that is repeated.
    fn cse(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self(work::run(py, |workspace| workspace.share(&self.0))?.value))
    }

    /// Differentiates each result `order` times by each of the variables in turn, and keeps the parts named.
    #[pyo3(signature = (variable, /, *more, order = 1))]
    fn diff(&self, py: Python<'_>, variable: Name, more: Vec<Name>, order: u64) -> PyResult<Self> {
        let names = Vec::from_iter([&variable].into_iter().chain(&more).map(|name| name.0.as_str()));
        Ok(Self(work::run(py, |workspace| workspace.diff_model(&self.0, &names, order, Sharing::Named))?.value))
    }

    /// A row for each result, with its derivative by each variable. With `sparse`, a dictionary of those that are not zero.
    #[pyo3(signature = (variables = None, *, sparse = false))]
    fn jacobian<'py>(&self, py: Python<'py>, variables: Option<Names>, sparse: bool) -> PyResult<Object<'py>> {
        self.derivatives(py, variables, sparse, Workspace::sparse_jacobian)
    }

    /// The second derivatives of the one result. With `sparse`, a dictionary of those that are not zero.
    #[pyo3(signature = (variables = None, *, sparse = false))]
    fn hessian<'py>(&self, py: Python<'py>, variables: Option<Names>, sparse: bool) -> PyResult<Object<'py>> {
        self.derivatives(py, variables, sparse, Workspace::sparse_hessian)
    }

    fn _has_imaginary_unit(&self) -> bool {
        let mut formulas = self.0.parts().map(|part| part.1).chain(self.0.results());
        formulas.any(|formula| formula.tokens().any(|token| token.head() == Head::I))
    }

    fn __len__(&self) -> usize {
        self.0.results().len()
    }

    fn __repr__(&self) -> String {
        self.0.to_string()
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Object<'py>, (Object<'py>,))> {
        let py = this.py();
        let model = &this.get().0;
        if model.parts().len() == 0 {
            return Ok((this.get_type().into_any(), (this.get().results().into_bound_py_any(py)?,)));
        }
        let reader = py.import("functools")?.getattr("partial")?;
        let reader = reader.call((this.get_type(),), Some(&[("variables", model.variables())].into_py_dict(py)?))?;
        Ok((reader, (model.to_string().into_bound_py_any(py)?,)))
    }
}
