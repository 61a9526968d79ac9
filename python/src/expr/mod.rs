//! The class `Expr`: what it is, and how it prints, compares and pickles. The other files add its methods, by subject.

mod algebra;
pub mod building;
mod calculus;
mod operators;
mod storage;
mod structure;
pub mod values;

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::OnceLock;

use grasp_engine::{Expr, Format, Limits, Workspace};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use storage::Storage;

use crate::arguments::{self, Like, Names};
use crate::errors;
use crate::results::{self, Caveats, Object};
use crate::work::{self, Declared};

/// The steps for collecting an expression to compare it: so many, and so many more for each token.
const EFFORT: [u64; 2] = [10_000_000, 10_000];

/// An immutable expression, from text, a number or an expression of SymPy's.
///
/// Text may be plain, LaTeX, or as in Python or Mathematica. `variables` are names to read as such, even `e`, `pi` or `I`,
/// and `functions` are names of your own functions. A float stands for the decimal that Python prints.
///
/// Operators join expressions as written. Two are equal if they are the same once like terms and powers are collected.
///
/// >>> x = grasp.Expr("x")
/// >>> x*x + 1, x*x + 1 == grasp.Expr("1 + x^2")
/// (x*x + 1, True)
#[pyclass(frozen, module = "grasp", name = "Expr")]
pub struct PyExpr {
    storage: Storage,
    caveats: Caveats,
    /// What stands for the stored expression, if a constant and a variable have one name there.
    respelled: OnceLock<Option<Box<Expr>>>,
    collected: OnceLock<Box<Expr>>,
}

impl From<Expr> for PyExpr {
    fn from(expr: Expr) -> Self {
        Storage::Own(expr).into()
    }
}

impl From<Storage> for PyExpr {
    fn from(storage: Storage) -> Self {
        Self { storage, caveats: Caveats(None), respelled: OnceLock::new(), collected: OnceLock::new() }
    }
}

impl PyExpr {
    pub fn expr(&self) -> &Expr {
        let stored = self.storage.expr();
        let respell = || match stored.unambiguous() {
            Cow::Borrowed(_) => None,
            Cow::Owned(expr) => Some(Box::new(expr)),
        };
        self.respelled.get_or_init(respell).as_deref().unwrap_or(stored)
    }

    pub fn relying_on(self, caveats: Caveats) -> Self {
        Self { caveats, ..self }
    }

    /// The form that is compared and hashed. It must not depend on the settings in force. Where there is none, or it takes
    /// too long, the expression stands for itself.
    fn collected(&self, py: Python<'_>) -> PyResult<&Expr> {
        if self.storage.len() == 1 && self.expr().to_rational().is_none() {
            return Ok(self.expr());
        } else if let Some(collected) = self.collected.get() {
            return Ok(collected);
        }
        let limits = Limits::default().with_steps(EFFORT[0] + EFFORT[1] * self.storage.len() as u64);
        let collected = work::detached(py, || Workspace::with_limits(limits).eval(self.expr(), &[]))?;
        Ok(self.collected.get_or_init(|| collected.unwrap_or_else(|_| self.expr().clone()).into()))
    }

    /// The `Fraction` that it equals, if any.
    fn as_fraction<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.collected(py)?.to_rational().map(|value| values::fraction(py, &value)).transpose()
    }
}

#[pymethods]
impl PyExpr {
    #[new]
    #[pyo3(signature = (value, /, *, variables = None, functions = None))]
    fn new(value: &Object<'_>, variables: Option<Names>, functions: Option<Names>) -> PyResult<Py<Self>> {
        let (variables, functions) = (variables.unwrap_or_default(), functions.unwrap_or_default());
        Like::with_names(value, &Declared { variables: &variables.0, functions: &functions.0 }).map(|like| like.0)
    }

    /// Reads postfix text, as `format("rpn")` writes it.
    #[staticmethod]
    fn from_rpn(py: Python<'_>, text: &str) -> PyResult<Self> {
        work::read(py, text, Workspace::parse_rpn).map(Self::from)
    }

    /// Reads LaTeX, even if it has no backslash. There `ab` is `a*b`.
    #[staticmethod]
    fn from_latex(py: Python<'_>, text: &str) -> PyResult<Self> {
        let read = |workspace: &mut Workspace, text: &str| {
            workspace.always_read_latex(true);
            let expr = workspace.parse(text);
            workspace.always_read_latex(false);
            expr
        };
        work::read(py, text, read).map(Self::from)
    }

    /// The conditions under which this result holds. They are not passed on to what is made from it.
    #[getter]
    fn conditions<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.caveats.get(py, "conditions")
    }

    /// Sentences on what this result assumes or leaves out.
    #[getter]
    fn notes<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.caveats.get(py, "notes")
    }

    /// The worked solution, if it was asked for with `steps=True`.
    #[getter]
    fn steps<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.caveats.get(py, "steps")
    }

    /// The expression as "text", "latex" or "rpn", or a picture of it as "dot" or "tikz".
    #[pyo3(signature = (notation = "text"))]
    fn format(&self, py: Python<'_>, notation: &str) -> PyResult<String> {
        use Format::*;
        let formats = [("text", Text), ("latex", Latex), ("rpn", Rpn), ("dot", Dot), ("tikz", Tikz)];
        let format = arguments::choice(py, notation, &formats)?;
        work::detached(py, || {
            let text = (format == Text).then(|| self.storage.text_without_tokens());
            text.flatten().unwrap_or_else(|| self.expr().format(format))
        })
    }

    /// The expression as a LaTeX formula.
    fn latex(&self, py: Python<'_>) -> PyResult<String> {
        self.format(py, "latex")
    }

    fn _repr_latex_(&self, py: Python<'_>) -> PyResult<String> {
        self.latex(py).map(|latex| results::displayed(&latex))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.format(py, "text")
    }

    /// A format for floats, such as `.3e`, is applied to its value, and any other to its text.
    fn __format__<'py>(this: &Bound<'py, Self>, spec: &str) -> PyResult<Object<'py>> {
        let is_numeric = spec.ends_with(['e', 'E', 'f', 'F', 'g', 'G', '%']) || spec.contains('.');
        let shown = if is_numeric { this.call_method0("__float__")? } else { this.repr()?.into_any() };
        shown.call_method1("__format__", (spec,))
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        if let Some(fraction) = self.as_fraction(py)? {
            return fraction.hash();
        }
        let mut hasher = DefaultHasher::new();
        self.collected(py)?.hash(&mut hasher);
        Ok(hasher.finish() as isize)
    }

    /// A pickle holds the engine's stored form, which every later release opens.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let stored = work::detached(py, || serde_json::to_string(self.expr()))?;
        let stored = stored.map_err(|error| errors::invalid(py, error.to_string()))?;
        (py.import("grasp._engine")?.getattr("restore")?, (stored, self.caveats.0.as_ref())).into_bound_py_any(py)
    }

    fn _sympy_<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        this.py().import("grasp._to_sympy")?.call_method1("convert", (this,))
    }
}
