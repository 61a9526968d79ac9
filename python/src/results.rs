//! Results with what they rely on, as the classes of `grasp.results`.

use grasp_engine::{Condition, Explanation, Expr, Extended, Format, Formula, Relation};
use pyo3::IntoPyObjectExt;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::Like;
use crate::errors;
use crate::expr::PyExpr;

pub type Object<'py> = Bound<'py, PyAny>;

/// A `grasp.results.Caveats`, unless there are none.
pub struct Caveats(pub Option<Py<PyAny>>);

impl Caveats {
    /// One of the attributes `conditions`, `notes` and `steps`.
    pub fn get<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Object<'py>> {
        self.to_object(py)?.getattr(name)
    }

    pub fn to_object<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.0.as_ref().map_or_else(|| make(py, "Caveats", ()), |caveats| Ok(caveats.bind(py).clone()))
    }
}

/// The value of an operation, with what it relies on.
pub struct Done<T> {
    pub value: T,
    pub conditions: Vec<Condition>,
    pub notes: Vec<String>,
    pub steps: Option<Explanation>,
}

impl<T> Done<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Done<U> {
        Done { value: change(self.value), conditions: self.conditions, notes: self.notes, steps: self.steps }
    }

    /// With the steps that `explain` gives, if they are wanted.
    pub fn explained(self, is_wanted: bool, explain: impl FnOnce() -> PyResult<Done<Explanation>>) -> PyResult<Self> {
        Ok(Self { steps: is_wanted.then(explain).transpose()?.map(|done| done.value), ..self })
    }

    pub fn caveats(&self, py: Python<'_>) -> PyResult<Caveats> {
        if self.conditions.is_empty() && self.notes.is_empty() && self.steps.is_none() {
            return Ok(Caveats(None));
        }
        let steps = self.steps.as_ref().map(|explanation| steps(py, explanation)).transpose()?;
        let conditions = PyTuple::new(py, conditions(py, &self.conditions)?)?;
        Ok(Caveats(Some(make(py, "Caveats", (conditions, PyTuple::new(py, &self.notes)?, steps))?.unbind())))
    }

    /// As an instance of a class such as `List`, which takes a plain value and the caveats.
    pub fn into_class<'py>(self, py: Python<'py>, class: &str) -> PyResult<Object<'py>>
    where
        T: IntoPyObject<'py>,
    {
        let caveats = self.caveats(py)?.to_object(py)?;
        make(py, class, (self.value,))?.call_method1("_relying_on", (caveats,))
    }
}

impl Done<Expr> {
    pub fn into_expr(self, py: Python<'_>) -> PyResult<PyExpr> {
        let caveats = self.caveats(py)?;
        Ok(PyExpr::from(self.value).relying_on(caveats))
    }
}

impl Done<Vec<Expr>> {
    pub fn into_list(self, py: Python<'_>) -> PyResult<Object<'_>> {
        self.map(wrapped).into_class(py, "List")
    }
}

impl Done<Extended> {
    pub fn into_value(self, py: Python<'_>) -> PyResult<Object<'_>> {
        match self.value.clone() {
            Extended::Finite(value) => self.map(|_| value).into_expr(py)?.into_bound_py_any(py),
            Extended::Infinity => self.map(|_| f64::INFINITY).into_class(py, "Float"),
            _ => self.map(|_| f64::NEG_INFINITY).into_class(py, "Float"),
        }
    }
}

pub fn wrapped(exprs: impl IntoIterator<Item: Into<Expr>>) -> Vec<PyExpr> {
    exprs.into_iter().map(|expr| expr.into().into()).collect()
}

pub fn make<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyResult<Object<'py>> {
    py.import("grasp.results")?.getattr(class)?.call1(arguments)
}

pub fn conditions<'py>(py: Python<'py>, conditions: &[Condition]) -> PyResult<Vec<Object<'py>>> {
    let one = |condition: &Condition| {
        make(py, "Condition", (PyExpr::from(condition.expr().clone()), condition.relation().symbol()))
    };
    conditions.iter().map(one).collect()
}

/// The other way, if the value is a `Condition`.
pub fn as_condition(value: &Object<'_>) -> PyResult<Option<Condition>> {
    use Relation::*;
    let py = value.py();
    if !value.is_instance(&py.import("grasp.results")?.getattr("Condition")?)? {
        return Ok(None);
    }
    let symbol: String = value.getattr("relation")?.extract()?;
    let relations = [Zero, NotZero, Positive, NotNegative, Negative, NotPositive, Real];
    let relation = relations.into_iter().find(|relation| relation.symbol() == symbol);
    let relation = relation.ok_or_else(|| errors::invalid(py, format!("`{symbol}` is not a relation")))?;
    Ok(Some(Condition::new(value.getattr("expr")?.extract::<Like>()?.clone(), relation)))
}

fn steps<'py>(py: Python<'py>, explanation: &Explanation) -> PyResult<Object<'py>> {
    let formula = |formula: &Formula| {
        make(py, "Formula", (wrapped(formula.sides()), formula.to_string(), formula.format(Format::Latex)))
    };
    let mut steps = Vec::new();
    for step in explanation.steps() {
        let formulas = step.formulas().iter().map(formula).collect::<PyResult<Vec<_>>>()?;
        steps.push(make(py, "Step", (step.text(), formulas))?);
    }
    let (document, body) = (explanation.to_latex(), explanation.to_latex_body());
    make(py, "Steps", (steps, explanation.to_string(), explanation.to_markdown(), document, body))
}

/// A formula for `_repr_latex_`.
pub fn displayed(latex: &str) -> String {
    format!("$\\displaystyle {latex}$")
}
