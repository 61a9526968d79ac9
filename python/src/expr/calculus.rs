//! Derivatives, integrals, limits, series and sums.

use grasp_engine::{Extended, Format};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};

use super::{PyExpr, Storage, values};
use crate::arguments::{self, Name, Point};
use crate::results::{self, Object, wrapped};
use crate::work;

#[pymethods]
impl PyExpr {
    /// Differentiates `order` times by each of the variables in turn. The only variable need not be named.
    /// `diff(x, 2)` is `diff(x, order=2)`.
    ///
    /// >>> grasp.Expr("x^2*y^3").diff("x", "y"), grasp.Expr("sin(x)").diff(order=2)
    /// (6*x*y^2, -sin(x))
    #[pyo3(signature = (*variables, order = 1, steps = false))]
    fn diff(&self, py: Python<'_>, variables: &Bound<'_, PyTuple>, order: u64, steps: bool) -> PyResult<Self> {
        let (variables, order) = match variables.len() {
            2 if order == 1 && variables.get_item(1)?.is_exact_instance_of::<PyInt>() => {
                variables.extract::<(Name, u64)>().map(|(name, order)| (vec![name], order))?
            }
            _ => (variables.extract::<Vec<Name>>()?, order),
        };
        let only = variables.is_empty().then(|| Name::or_only(py, None, self.expr())).transpose()?;
        let names = Vec::from_iter(variables.iter().map(|name| name.0.as_str()).chain(only.as_deref()));
        let done = work::defer(py, |workspace| workspace.diff_unwritten(self.expr(), &names, order))?;
        let explain = || work::run(py, |workspace| workspace.explain_diff(self.expr(), &names, order));
        let done = done.explained(steps, explain)?;
        let caveats = done.caveats(py)?;
        Ok(Self::from(Storage::Deferred(done.value)).relying_on(caveats))
    }

    /// An antiderivative, proved by differentiating it, or the exact integral from `low` to `high`.
    ///
    /// A bound may be infinite, and so is an integral that diverges in one direction.
    ///
    /// >>> grasp.Expr("x*exp(x)").integrate(), grasp.Expr("exp(-x^2)").integrate("x", 0, grasp.inf)
    /// (exp(x)*(x - 1), sqrt(pi)/2)
    #[pyo3(signature = (variable = None, low = None, high = None, *, steps = false))]
    fn integrate<'py>(
        &self,
        py: Python<'py>,
        variable: Option<Name>,
        low: Option<Point>,
        high: Option<Point>,
        steps: bool,
    ) -> PyResult<Object<'py>> {
        let (expr, name) = (self.expr(), &Name::or_only(py, variable, self.expr())?);
        let done = match (low, high) {
            (None, None) => work::run(py, |workspace| workspace.integrate(expr, name).map(Extended::Finite))?
                .explained(steps, || work::run(py, |workspace| workspace.explain_integral(expr, name)))?,
            (Some(Point(low)), Some(Point(high))) => {
                let explain = || work::run(py, |workspace| workspace.explain_integral_between(expr, name, &low, &high));
                work::run(py, |workspace| workspace.integrate_between(expr, name, &low, &high))?
                    .explained(steps, explain)?
            }
            _ => return Err(PyTypeError::new_err("a definite integral needs both of its bounds")),
        };
        done.into_value(py)
    }

    /// A definite integral as the nearest float, or to so many `digits`, also where it has no closed form.
    ///
    /// >>> grasp.Expr("x^x").quad("x", 0, 1)
    /// 0.7834305107121344
    #[pyo3(signature = (variable, low, high, *, digits = None))]
    fn quad<'py>(
        &self,
        py: Python<'py>,
        variable: Name,
        low: Point,
        high: Point,
        digits: Option<usize>,
    ) -> PyResult<Object<'py>> {
        let (expr, name) = (self.expr(), &variable.0);
        let Some(digits) = digits else {
            return work::run(py, |workspace| workspace.integrate_f64(expr, name, &low.0, &high.0))?
                .value
                .into_bound_py_any(py);
        };
        let done = work::run(py, |workspace| workspace.integrate_digits(expr, name, &low.0, &high.0, digits))?;
        Self::from(values::of_digits(py, &done.value)?).into_bound_py_any(py)
    }

    /// The limit at a point, which may be infinite. Both sides must agree, unless `side` is "left" or "right".
    ///
    /// >>> grasp.Expr("(1 + r/n)^n").limit("n", grasp.inf)
    /// exp(r)
    #[pyo3(signature = (variable, at, *, side = None))]
    fn limit<'py>(&self, py: Python<'py>, variable: Name, at: Point, side: Option<&str>) -> PyResult<Object<'py>> {
        let side = arguments::side(py, side)?;
        work::run(py, |workspace| workspace.limit(self.expr(), &variable.0, &at.0, side))?.into_value(py)
    }

    /// The terms below `order` at a point, which is 0 unless it is given. They may have poles, roots and logarithms.
    ///
    /// >>> grasp.Expr("1/sin(x)").series(order=2)
    /// 1/x + x/6 + O(x^2)
    #[pyo3(signature = (variable = None, at = None, order = 6, *, side = None))]
    fn series<'py>(
        &self,
        py: Python<'py>,
        variable: Option<Name>,
        at: Option<Point>,
        order: i32,
        side: Option<&str>,
    ) -> PyResult<Object<'py>> {
        let name = Name::or_only(py, variable, self.expr())?;
        let point = at.map_or(Extended::Finite(0.into()), |at| at.0);
        let side = arguments::side(py, side)?;
        let done = work::run(py, |workspace| workspace.expansion(self.expr(), &name, &point, order.into(), side))?;
        let series = &done.value;
        let (value, remainder) = (Self::from(series.value()), Self::from(series.remainder().clone()));
        let fields = (wrapped(series.terms()), value, remainder, series.to_string(), series.format(Format::Latex));
        results::make(py, "Series", fields)?.call_method1("_relying_on", (done.caveats(py)?.to_object(py)?,))
    }

    /// The first `count` Taylor coefficients at zero.
    #[pyo3(signature = (count, variable = None))]
    fn taylor<'py>(&self, py: Python<'py>, count: usize, variable: Option<Name>) -> PyResult<Object<'py>> {
        let name = Name::or_only(py, variable, self.expr())?;
        work::run(py, |workspace| workspace.series(self.expr(), &name, count))?.into_list(py)
    }

    /// A closed form for the sum of this term over the whole numbers from `first` to `last`, which may be infinite.
    ///
    /// >>> grasp.Expr("1/k^2").summation("k", 1, grasp.inf)
    /// pi^2/6
    fn summation<'py>(&self, py: Python<'py>, index: Name, first: Point, last: Point) -> PyResult<Object<'py>> {
        work::run(py, |workspace| workspace.sum(self.expr(), &index.0, &first.0, &last.0))?.into_value(py)
    }
}
