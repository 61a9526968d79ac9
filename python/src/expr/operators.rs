//! Python's operators, which join expressions as written.

use grasp_engine::{Builtin, Expr, Head, Resource};
use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

use super::PyExpr;
use super::storage::Storage;
use crate::arguments::Like;
use crate::errors;
use crate::results::Object;
use crate::settings::{self, Settings};

type Outcome<'py> = PyResult<Object<'py>>;

/// A result of up to so many tokens is not held against the limit, which spares looking that up.
const SHORT: usize = 1000;

fn called<const N: usize>(function: Builtin) -> impl FnOnce([Expr; N]) -> Expr {
    move |operands| function.call(operands).expect("an operator has the operands that its function takes")
}

fn joined<const N: usize>(
    py: Python<'_>,
    operands: [&PyExpr; N],
    join: impl FnOnce([Expr; N]) -> Expr,
) -> PyResult<PyExpr> {
    let len: usize = operands.iter().map(|operand| operand.storage.len()).sum();
    if len > SHORT
        && let most = Settings::current(py)?.get().limits().get(Resource::Tokens)
        && len as u64 >= most
    {
        return Err(errors::of_class(py, "LimitError", format!("an expression would pass the limit of {most} tokens")));
    }
    Ok(Storage::joined(operands.map(|operand| &operand.storage), join).into())
}

impl PyExpr {
    fn with_right<'py>(&self, right: &Object<'py>, join: impl FnOnce([Expr; 2]) -> Expr) -> Outcome<'py> {
        let py = right.py();
        let Some(right) = Like::operand(right)? else { return Ok(py.NotImplemented().into_bound(py)) };
        joined(py, [self, right.0.get()], join)?.into_bound_py_any(py)
    }

    fn with_left<'py>(&self, left: &Object<'py>, join: impl FnOnce([Expr; 2]) -> Expr) -> Outcome<'py> {
        let py = left.py();
        let Some(left) = Like::operand(left)? else { return Ok(py.NotImplemented().into_bound(py)) };
        joined(py, [left.0.get(), self], join)?.into_bound_py_any(py)
    }
}

fn no_modulus(modulus: Option<&Object<'_>>) -> PyResult<()> {
    modulus.map_or(Ok(()), |_| Err(PyTypeError::new_err("pow() of an expression takes no modulus")))
}

#[pymethods]
impl PyExpr {
    fn __add__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, |[a, b]| a + b)
    }

    /// `sum` starts from 0, which no one wants to see.
    fn __radd__<'py>(this: &Bound<'py, Self>, other: &Object<'py>) -> Outcome<'py> {
        match other.is_exact_instance_of::<PyInt>() && other.eq(0)? {
            true => Ok(this.clone().into_any()),
            false => this.get().with_left(other, |[a, b]| a + b),
        }
    }

    fn __sub__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, |[a, b]| a - b)
    }

    fn __rsub__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_left(other, |[a, b]| a - b)
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, |[a, b]| a * b)
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_left(other, |[a, b]| a * b)
    }

    fn __truediv__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, |[a, b]| a / b)
    }

    fn __rtruediv__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_left(other, |[a, b]| a / b)
    }

    fn __floordiv__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        let quotient = self.__truediv__(other)?;
        quotient.cast::<Self>().map_or(Ok(quotient.clone()), |quotient| quotient.get().floored(other.py()))
    }

    fn __rfloordiv__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        let quotient = self.__rtruediv__(other)?;
        quotient.cast::<Self>().map_or(Ok(quotient.clone()), |quotient| quotient.get().floored(other.py()))
    }

    fn __mod__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::Mod))
    }

    fn __rmod__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_left(other, called(Builtin::Mod))
    }

    fn __pow__<'py>(&self, other: &Object<'py>, modulus: Option<&Object<'py>>) -> Outcome<'py> {
        no_modulus(modulus).and_then(|()| self.with_right(other, |[a, b]| a.pow(b)))
    }

    fn __rpow__<'py>(&self, other: &Object<'py>, modulus: Option<&Object<'py>>) -> Outcome<'py> {
        let base = match other.is_exact_instance_of::<PyFloat>() {
            true => &other.py().import("grasp._foreign")?.call_method1("exact_base", (other,))?,
            false => other,
        };
        no_modulus(modulus).and_then(|()| self.with_left(base, |[a, b]| a.pow(b)))
    }

    /// Any other number is compared as by a `Fraction`, which keeps equal values with equal hashes.
    fn __eq__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        let py = other.py();
        if let Ok(other) = other.cast::<Self>().map(Bound::get) {
            return (self.expr() == other.expr() || self.collected(py)? == other.collected(py)?).into_bound_py_any(py);
        }
        match self.as_fraction(py)? {
            Some(fraction) => fraction.rich_compare(other, CompareOp::Eq),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    fn __lt__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::Less))
    }

    fn __le__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::LessEq))
    }

    fn __gt__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::Greater))
    }

    fn __ge__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::GreaterEq))
    }

    fn __and__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::And))
    }

    fn __or__<'py>(&self, other: &Object<'py>) -> Outcome<'py> {
        self.with_right(other, called(Builtin::Or))
    }

    fn __invert__(&self, py: Python<'_>) -> PyResult<Self> {
        joined(py, [self], called(Builtin::Not))
    }

    fn __neg__(&self, py: Python<'_>) -> PyResult<Self> {
        joined(py, [self], |[a]| -a)
    }

    fn __pos__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __abs__(&self, py: Python<'_>) -> PyResult<Self> {
        joined(py, [self], called(Builtin::Abs))
    }

    /// A comparison must be proved or refuted. Anything else is true unless it equals 0.
    fn __bool__(this: &Bound<'_, Self>) -> PyResult<bool> {
        use Builtin::*;
        let is_test =
            |head| matches!(head, Head::Call(Less | LessEq | Greater | GreaterEq | Equal | NotEqual | And | Or | Not));
        let expr = this.get().expr();
        if !is_test(expr.view().head()) {
            return this.ne(0);
        }
        let undecided = || PyTypeError::new_err(format!("cannot tell whether {expr}; join comparisons with & and |"));
        let value = this.get().evaluated(this.py())?;
        match value.to_rational() {
            Some(truth) => Ok(truth.to_integer() != Some(0)),
            None => settings::decide(this.as_any()).ok().flatten().ok_or_else(undecided),
        }
    }
}

impl PyExpr {
    fn floored<'py>(&self, py: Python<'py>) -> Outcome<'py> {
        joined(py, [self], called(Builtin::Floor))?.into_bound_py_any(py)
    }
}
