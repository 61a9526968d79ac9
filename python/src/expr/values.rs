//! Exact and rounded values.

use grasp_engine::{Builtin, Decimal, Domain, Expr, Rational, Workspace};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyComplex, PyDict, PyTuple};

use super::PyExpr;
use crate::arguments::{self, Like, Name};
use crate::results::{self, Object};
use crate::{errors, work};

pub fn fraction<'py>(py: Python<'py>, value: &Rational) -> PyResult<Object<'py>> {
    static FRACTION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")?.call1(arguments::integer_ratio(py, value)?)
}

/// An expression that prints as the digits do.
pub fn of_digits(py: Python<'_>, digits: &Decimal) -> PyResult<Expr> {
    work::read(py, &digits.to_string(), Workspace::parse)
}

/// Values for variables, from a name and a value or from a mapping, and from keywords.
pub struct Bindings(Vec<(Name, Like)>);

impl Bindings {
    pub fn new(given: &Bound<'_, PyTuple>, keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let mut pairs: Vec<(Name, Like)> = match given.len() {
            0 => Vec::new(),
            1 => given.py().get_type::<PyDict>().call1(given)?.cast_into::<PyDict>()?.items().extract()?,
            2 => vec![given.extract()?],
            _ => return Err(PyTypeError::new_err("expected a name and its value, a mapping, or keywords")),
        };
        pairs.extend(keywords.map_or(Ok(Vec::new()), |keywords| keywords.items().extract())?);
        Ok(Self(pairs))
    }

    pub fn pairs(&self) -> Vec<(&str, &Expr)> {
        self.0.iter().map(|(name, value)| (name.0.as_str(), &**value)).collect()
    }
}

impl PyExpr {
    pub(super) fn evaluated(&self, py: Python<'_>) -> PyResult<Expr> {
        Ok(work::run(py, |workspace| workspace.eval(self.expr(), &[]))?.value)
    }

    /// The value of a function of it that is a whole number.
    fn rounded<'py>(&self, py: Python<'py>, rounding: Builtin) -> PyResult<Object<'py>> {
        let whole = work::run(py, |workspace| workspace.eval(&rounding.call([self.expr()])?, &[]))?.value;
        match whole.to_rational() {
            Some(value) => Ok(arguments::integer_ratio(py, &value)?.0),
            None => Err(errors::invalid(py, format!("{} has no known whole part", self.expr()))),
        }
    }
}

#[pymethods]
impl PyExpr {
    /// The exact value, with all the given values put in at once. Other names stay, and like terms are collected.
    ///
    /// >>> f = grasp.Expr("a*sqrt(x)")
    /// >>> f.subs(x=8), f.subs("a", 2), f.subs({"a": 3, "x": 4})
    /// (2*sqrt(2)*a, 2*sqrt(x), 6)
    #[pyo3(signature = (*given, **values))]
    fn subs(&self, given: &Bound<'_, PyTuple>, values: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let bindings = Bindings::new(given, values)?;
        work::run(given.py(), |workspace| workspace.eval(self.expr(), &bindings.pairs()))?.into_expr(given.py())
    }

    /// The value of a constant to so many significant digits, all correct. `float()` and `complex()` give the nearest doubles.
    ///
    /// >>> grasp.pi.evalf(30)
    /// 3.14159265358979323846264338328
    #[pyo3(signature = (digits = 15))]
    fn evalf(&self, py: Python<'_>, digits: usize) -> PyResult<Self> {
        let done = work::run(py, |workspace| workspace.eval_digits(self.expr(), &[], digits))?;
        let value = of_digits(py, &done.value)?;
        done.map(|_| value).into_expr(py)
    }

    /// The exact value as a `Fraction`, if it is rational.
    pub fn to_fraction<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let value = self
            .expr()
            .to_rational()
            .map_or_else(|| self.evaluated(py).map(|e| e.to_rational()), |value| Ok(Some(value)))?;
        fraction(py, &value.ok_or_else(|| errors::invalid(py, format!("{} is not a rational number", self.expr())))?)
    }

    /// The numerator and the denominator, if it is rational.
    fn as_integer_ratio<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.to_fraction(py)?.call_method0("as_integer_ratio")
    }

    /// The same with its numbers as decimals, where they have finite ones.
    fn with_decimals(&self, py: Python<'_>) -> PyResult<Self> {
        work::detached(py, || self.expr().with_decimals().into())
    }

    /// The conditions under which it is defined. With `real`, also those under which no part of it is complex.
    #[pyo3(signature = (*, real = false))]
    fn domain<'py>(&self, py: Python<'py>, real: bool) -> PyResult<Vec<Object<'py>>> {
        let domain = if real { Domain::Real } else { Domain::Complex };
        results::conditions(py, &work::run(py, |workspace| workspace.domain(self.expr(), domain))?.value)
    }

    fn __float__(&self, py: Python<'_>) -> PyResult<f64> {
        Ok(work::run(py, |workspace| workspace.eval_f64(self.expr(), &[]))?.value)
    }

    fn __complex__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyComplex>> {
        let (re, im) = work::run(py, |workspace| workspace.eval_complex(self.expr(), &[]))?.value;
        Ok(PyComplex::from_doubles(py, re, im))
    }

    fn __int__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let floor = self.__floor__(py)?;
        if floor.lt(0)? { self.__ceil__(py) } else { Ok(floor) }
    }

    fn __trunc__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.__int__(py)
    }

    /// As for a `Fraction`: halves go to the even side, and with `ndigits` the result is exact.
    #[pyo3(signature = (ndigits = None, /))]
    fn __round__<'py>(&self, py: Python<'py>, ndigits: Option<i32>) -> PyResult<Object<'py>> {
        let unit = Expr::from(10).pow(-i64::from(ndigits.unwrap_or(0)));
        let scaled = Self::from(work::run(py, |workspace| workspace.eval(&(self.expr() / &unit), &[]))?.value);
        let whole = match scaled.expr().to_rational() {
            Some(value) => fraction(py, &value)?.call_method0("__round__")?,
            None => scaled.rounded(py, Builtin::Round)?,
        };
        if ndigits.is_none() {
            return Ok(whole);
        }
        let rounded = Self::from(&*whole.extract::<Like>()? * unit).evaluated(py)?;
        Self::from(rounded.with_decimals()).into_bound_py_any(py)
    }

    fn __floor__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.rounded(py, Builtin::Floor)
    }

    fn __ceil__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.rounded(py, Builtin::Ceil)
    }
}
