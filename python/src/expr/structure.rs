//! Taking an expression apart.

use grasp_engine::{Head, View};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::PyExpr;
use crate::results::{Object, wrapped};

/// The kind of a head, and its spelling.
fn described(view: View<'_>) -> (&'static str, String) {
    let kind = match view.head() {
        Head::Number => "number",
        Head::Variable(_) | Head::Bound(_) => "variable",
        Head::Pi | Head::E | Head::I => "constant",
        Head::Call(function) => return ("builtin", function.name().to_owned()),
        Head::Declared(_) => "function",
        _ => "operator",
    };
    (kind, view.spelling().into_owned())
}

#[pymethods]
impl PyExpr {
    /// The names of the free variables, sorted.
    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.expr().variables()
    }

    /// The outermost operator or function, or else the name or the number. A sign is "neg".
    #[getter]
    fn head(&self) -> String {
        described(self.expr().view()).1
    }

    /// The operands of the head.
    #[getter]
    fn args<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, wrapped(self.expr().view().operands().map(View::to_expr)))
    }

    /// The tokens in postfix order, each as its kind, its value and its number of operands.
    ///
    /// The kinds are "number", "variable", "constant", "operator", "builtin" and "function". The value of a number is a
    /// `Fraction`, and that of any other token is its spelling.
    ///
    /// >>> grasp.Expr("-sin(x)").tokens()
    /// [('variable', 'x', 0), ('builtin', 'sin', 1), ('operator', 'neg', 1)]
    fn tokens<'py>(&self, py: Python<'py>) -> PyResult<Vec<(&'static str, Object<'py>, usize)>> {
        let token = |view: View<'_>| {
            let (kind, value) = match view.head() {
                Head::Number => ("number", Self::from(view.to_expr()).to_fraction(py)?),
                _ => {
                    let (kind, spelling) = described(view);
                    (kind, spelling.into_pyobject(py)?.into_any())
                }
            };
            Ok((kind, value, view.operands().len()))
        };
        self.expr().tokens().map(token).collect()
    }
}
