//! The functions by which the package makes expressions with no text.

use grasp_engine::{Expr, Rational, Workspace};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyInt};

use super::PyExpr;
use crate::arguments::Like;
use crate::results::Caveats;
use crate::{errors, work};

/// The variable of this name, which may be that of a constant.
#[pyfunction]
pub fn symbol(py: Python<'_>, name: &str) -> PyResult<PyExpr> {
    let mut workspace = Workspace::new();
    let symbol = workspace.declare_variable(name).and_then(|()| workspace.parse(name));
    match symbol.map_err(|error| errors::of_engine(py, &error, None)) {
        Ok(symbol) if symbol.variables() == [name] => Ok(symbol.into()),
        Ok(_) => Err(errors::invalid(py, format!("`{name}` cannot be the name of a variable"))),
        Err(error) => Err(error),
    }
}

/// The quotient of two integers of any size.
#[pyfunction]
pub fn rational(numerator: &Bound<'_, PyInt>, denominator: &Bound<'_, PyInt>) -> PyResult<PyExpr> {
    quotient(numerator, denominator).map(PyExpr::from)
}

pub fn quotient(numerator: &Bound<'_, PyInt>, denominator: &Bound<'_, PyInt>) -> PyResult<Expr> {
    let py = numerator.py();
    let bytes = |integer: &Bound<'_, PyInt>| {
        let length = integer.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
        let signed = [("signed", true)].into_py_dict(py)?;
        integer.call_method("to_bytes", (length, "little"), Some(&signed))?.extract::<Vec<u8>>()
    };
    let value = Rational::from_le_bytes(&bytes(numerator)?, &bytes(denominator)?);
    value.map(Expr::from).map_err(|error| errors::of_engine(py, &error, None))
}

/// A call of a built-in function, as written.
#[pyfunction]
pub fn call(py: Python<'_>, name: &str, arguments: Vec<Like>) -> PyResult<PyExpr> {
    work::run(py, |workspace| workspace.call(name, arguments.iter().map(|like| &**like)))?.into_expr(py)
}

/// A call of a function that has no definition.
#[pyfunction]
pub fn apply(py: Python<'_>, name: &str, arguments: Vec<Like>) -> PyResult<PyExpr> {
    let call = work::perform(py, None, false, |workspace| {
        workspace.declare_function(name)?;
        workspace.call(name, arguments.iter().map(|like| &**like))
    });
    call.map(PyExpr::from)
}

/// Opens a pickle. Those that users have stored name this function, so it must stay as it is.
#[pyfunction]
pub fn restore(py: Python<'_>, stored: &str, caveats: Option<Py<PyAny>>) -> PyResult<PyExpr> {
    let expr = work::detached(py, || serde_json::from_str::<Expr>(stored))?;
    Ok(PyExpr::from(expr.map_err(|error| errors::invalid(py, error.to_string()))?).relying_on(Caveats(caveats)))
}
