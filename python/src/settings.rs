//! The limits and the assumptions in force, which a context variable holds for each thread and task.

use std::sync::{Mutex, PoisonError};

use grasp_engine::{Builtin, Condition, Head, Limits, Relation, Workspace};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyBool, PyString};
use pyo3::{exceptions::PyTypeError, intern};

use crate::arguments::Like;
use crate::work::{self, Worker};
use crate::{errors, results};

/// A worker is large, and so is handed on in its box.
type Workers = Vec<Box<Worker>>;

/// Limits and assumptions; see `grasp.limits` and `grasp.assuming`.
#[pyclass(frozen, module = "grasp._engine")]
#[derive(Default)]
pub struct Settings {
    limits: Limits,
    assumptions: Vec<Condition>,
    /// Each is set up for these settings, and is taken out while it works.
    idle: Mutex<Workers>,
}

impl Settings {
    pub fn current(py: Python<'_>) -> PyResult<Bound<'_, Self>> {
        Ok(Self::variable(py)?.call_method0(intern!(py, "get"))?.cast_into()?)
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn take_worker(&self) -> grasp_engine::Result<Box<Worker>> {
        if let Some(worker) = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop() {
            return Ok(worker);
        }
        let mut workspace = Workspace::with_limits(self.limits);
        self.assumptions.iter().try_for_each(|condition| workspace.assume(condition))?;
        Ok(Box::new(Worker::new(workspace)))
    }

    pub fn keep(&self, worker: Box<Worker>) {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(worker);
    }
}

#[pymethods]
impl Settings {
    /// The `ContextVar` that holds the settings in force.
    #[staticmethod]
    fn variable(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
        static VARIABLE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let create = || {
            let default = [("default", Self::default())].into_py_dict(py)?;
            py.import("contextvars")?.getattr("ContextVar")?.call(("grasp",), Some(&default)).map(Bound::unbind)
        };
        Ok(VARIABLE.get_or_try_init(py, create)?.bind(py))
    }

    /// A copy with other limits, where they are given.
    fn limited(&self, tokens: Option<u64>, bits: Option<u64>, steps: Option<u64>) -> Self {
        let limits = tokens.map_or(self.limits, |tokens| self.limits.with_tokens(tokens));
        let limits = bits.map_or(limits, |bits| limits.with_bits(bits));
        let limits = steps.map_or(limits, |steps| limits.with_steps(steps));
        Self { limits, assumptions: self.assumptions.clone(), idle: Mutex::default() }
    }

    /// A copy with more assumptions.
    fn assuming(&self, py: Python<'_>, conditions: Vec<Bound<'_, PyAny>>) -> PyResult<Self> {
        let mut settings = self.limited(None, None, None);
        for condition in &conditions {
            settings.assumptions.extend(conditions_of(condition)?);
        }
        settings.keep(py.detach(|| settings.take_worker()).map_err(|error| errors::of_engine(py, &error, None))?);
        Ok(settings)
    }
}

/// From text, from comparisons with `&` between them, or from the `Condition` of a result.
fn conditions_of(value: &Bound<'_, PyAny>) -> PyResult<Vec<Condition>> {
    let py = value.py();
    if let Ok(text) = value.cast::<PyString>() {
        return work::read(py, text.to_str()?, Workspace::parse_conditions);
    } else if let Some(condition) = results::as_condition(value)? {
        return Ok(vec![condition]);
    } else if value.is_instance_of::<PyBool>() {
        return Err(PyTypeError::new_err(format!("expected a comparison, not {value}: write Eq(a, b) or Ne(a, b)")));
    }
    let whole: Like = value.extract()?;
    let mut conditions = Vec::new();
    let mut pending = vec![whole.view()];
    while let Some(view) = pending.pop() {
        let relation = match view.head() {
            Head::Call(Builtin::And) => {
                pending.extend(view.operands().rev());
                continue;
            }
            Head::Call(Builtin::Less) => Relation::Negative,
            Head::Call(Builtin::LessEq) => Relation::NotPositive,
            Head::Call(Builtin::Greater) => Relation::Positive,
            Head::Call(Builtin::GreaterEq) => Relation::NotNegative,
            Head::Call(Builtin::Equal) => Relation::Zero,
            Head::Call(Builtin::NotEqual) => Relation::NotZero,
            _ => {
                return Err(PyTypeError::new_err(format!(
                    "expected a comparison such as x > 0 or Ne(a, b), not {view}"
                )));
            }
        };
        let difference = view.operands().map(|side| side.to_expr()).reduce(|left, right| left - right);
        conditions.extend(difference.map(|difference| Condition::new(difference, relation)));
    }
    Ok(conditions)
}

/// True if a condition is proved for all values of its variables, False if it is refuted for all, and otherwise None.
///
/// >>> grasp.decide("x^2 + 1 > 0"), grasp.decide("pi < 3"), grasp.decide("x > 0")
/// (True, False, None)
#[pyfunction]
pub fn decide(condition: &Bound<'_, PyAny>) -> PyResult<Option<bool>> {
    let mut verdict = Some(true);
    for part in conditions_of(condition)? {
        match work::run(condition.py(), |workspace| workspace.decide(&part))?.value {
            Some(false) => return Ok(Some(false)),
            Some(true) => {}
            None => verdict = None,
        }
    }
    Ok(verdict)
}
