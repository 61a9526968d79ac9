//! What Python passes for an expression, a name or a point.

use std::ops::Deref;

use grasp_engine::{Expr, Extended, Head, Rational, Side, Workspace};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyString};

use crate::expr::PyExpr;
use crate::results::Object;
use crate::work::{self, Declared};
use crate::{errors, expr::building};

/// An expression, or what converts to one: text, any number, or an expression of SymPy's.
pub struct Like(pub Py<PyExpr>);

impl Like {
    /// `None` for text, and for what is no expression, with which an operator is not implemented.
    pub fn operand(value: &Object<'_>) -> PyResult<Option<Self>> {
        static FOREIGN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let py = value.py();
        if let Ok(expr) = value.cast::<PyExpr>() {
            return Ok(Some(Self(expr.clone().unbind())));
        }
        let expr = if let Ok(integer) = value.cast::<PyInt>() {
            integer.extract::<i64>().map(Expr::from).or_else(|_| building::quotient(integer, &PyInt::new(py, 1)))?
        } else if let Ok(float) = value.cast::<PyFloat>() {
            shortest_decimal(py, float.value())?
        } else {
            let converted = FOREIGN.import(py, "grasp._foreign", "to_expr")?.call1((value,))?;
            return Ok(converted.extract::<Option<Py<PyExpr>>>()?.map(Self));
        };
        Self::new(py, expr).map(Some)
    }

    pub fn with_names(value: &Object<'_>, declared: &Declared<'_>) -> PyResult<Self> {
        match value.cast::<PyString>() {
            Ok(text) => Self::new(value.py(), work::read_with(value.py(), text.to_str()?, declared, Workspace::parse)?),
            Err(_) => Self::operand(value)?.ok_or_else(|| wrong_type("an expression, a number or text", value)),
        }
    }

    fn new(py: Python<'_>, expr: Expr) -> PyResult<Self> {
        Py::new(py, PyExpr::from(expr)).map(Self)
    }
}

impl Deref for Like {
    type Target = Expr;

    fn deref(&self) -> &Expr {
        self.0.get().expr()
    }
}

impl FromPyObject<'_, '_> for Like {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Self::with_names(&value, &Declared::default())
    }
}

/// Copies of the expressions of any iterable.
pub fn exprs(values: &Object<'_>, declared: &Declared<'_>) -> PyResult<Vec<Expr>> {
    values.try_iter()?.map(|value| Ok(Like::with_names(&value?, declared)?.clone())).collect()
}

/// A float stands for the decimal that Python prints, which is what was typed.
pub fn shortest_decimal(py: Python<'_>, value: f64) -> PyResult<Expr> {
    match value.is_finite() {
        true => work::read(py, &format!("{value:?}"), Workspace::parse),
        false => Err(errors::of_class(py, "UndefinedError", format!("{value} is not a finite number"))),
    }
}

pub fn wrong_type(wanted: &str, value: &Object<'_>) -> PyErr {
    let found = value.get_type().name().map_or_else(|_| "this".to_owned(), |name| name.to_string());
    PyTypeError::new_err(format!("expected {wanted}, not {found}"))
}

/// The name of a variable, from text or from a symbol.
pub struct Name(pub String);

impl Name {
    /// The one that was given, or else the only variable of an expression.
    pub fn or_only(py: Python<'_>, given: Option<Self>, expr: &Expr) -> PyResult<String> {
        if let Some(name) = given {
            return Ok(name.0);
        }
        match &expr.variables()[..] {
            [] => Ok("x".to_owned()),
            [only] => Ok((*only).to_owned()),
            all => Err(errors::invalid(
                py,
                format!("name the variable: there are {}", all[..all.len().min(12)].join(", ")),
            )),
        }
    }
}

impl FromPyObject<'_, '_> for Name {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = value.cast::<PyString>() {
            return Ok(Self(text.to_str()?.to_owned()));
        }
        let expr = Like::operand(&value)?.ok_or_else(|| wrong_type("a name or a symbol", &value))?;
        match expr.view().head() {
            Head::Variable(name) => Ok(Self(name.to_owned())),
            _ => Err(PyTypeError::new_err(format!("expected a name or a symbol, not {}", &*expr))),
        }
    }
}

/// Names from an iterable, from one symbol, or from text with spaces or commas between them.
#[derive(Default)]
pub struct Names(pub Vec<String>);

impl FromPyObject<'_, '_> for Names {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = value.cast::<PyString>() {
            return Ok(Self(text.to_str()?.replace(',', " ").split_whitespace().map(str::to_owned).collect()));
        }
        match value.try_iter() {
            Ok(items) => items.map(|item| Ok(item?.extract::<Name>()?.0)).collect::<PyResult<_>>().map(Self),
            Err(_) => Ok(Self(vec![value.extract::<Name>()?.0])),
        }
    }
}

/// The names, as text.
#[pyfunction]
pub fn names(names: Names) -> Vec<String> {
    names.0
}

pub fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

/// An expression or an infinity.
pub struct Point(pub Extended);

impl FromPyObject<'_, '_> for Point {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = value.cast::<PyString>() {
            let points = work::read(value.py(), text.to_str()?, Workspace::parse_points)?;
            let [point] = <[_; 1]>::try_from(points).map_err(|_| errors::invalid(value.py(), "expected one point"))?;
            return Ok(Self(point));
        }
        // The infinities of NumPy, SymPy and mpmath all equal Python's.
        for (float, infinity) in [(f64::INFINITY, Extended::Infinity), (f64::NEG_INFINITY, Extended::NegativeInfinity)]
        {
            if !value.is_instance_of::<PyExpr>() && value.eq(float)? {
                return Ok(Self(infinity));
            }
        }
        Ok(Self(Extended::Finite(value.extract::<Like>()?.clone())))
    }
}

/// The value that a word stands for.
pub fn choice<T: Copy>(py: Python<'_>, word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
        let words = Vec::from_iter(choices.iter().map(|choice| format!("'{}'", choice.0)));
        errors::invalid(py, format!("expected one of {}, not '{word}'", words.join(", ")))
    })
}

pub fn side(py: Python<'_>, word: Option<&str>) -> PyResult<Option<Side>> {
    word.map(|word| choice(py, word, &[("left", Side::Left), ("right", Side::Right)])).transpose()
}

/// The numerator and the denominator as Python's integers.
pub fn integer_ratio<'py>(py: Python<'py>, value: &Rational) -> PyResult<(Object<'py>, Object<'py>)> {
    use pyo3::types::{IntoPyDict, PyBytes};
    let integer = |bytes: Vec<u8>| {
        let signed = [("signed", true)].into_py_dict(py)?;
        py.get_type::<PyInt>().call_method("from_bytes", (PyBytes::new(py, &bytes), "little"), Some(&signed))
    };
    let (numerator, denominator) = value.to_le_bytes();
    Ok((integer(numerator)?, integer(denominator)?))
}
