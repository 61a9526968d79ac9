//! A compiled tape on NumPy's memory. `grasp.compiled` does the broadcasting.

use std::sync::{Mutex, PoisonError};

use grasp_engine::{Evaluator, Expr, Language, Model, Program, Workspace};
use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyReadwriteArrayDyn, PyUntypedArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyTuple};

use crate::arguments::{self, borrowed};
use crate::errors;
use crate::model::PyModel;
use crate::results::Object;
use crate::work::{self, Signals};

/// The rows between two looks at the clock, and the length of the column that stands for a scalar.
const ROWS: usize = 4096;

/// A compiled model or derivative; see `grasp.compile`.
#[pyclass(frozen, module = "grasp._engine")]
pub struct Kernel {
    program: Program,
    idle: Mutex<Vec<Evaluator>>,
    /// For a derivative, the row and the column of each output of the program.
    #[pyo3(get)]
    pattern: Option<Vec<(usize, usize)>>,
    /// For each argument, the length that it has if it is a vector.
    lengths: Vec<Option<usize>>,
    /// For each name in the arguments, its input of the program.
    inputs: Vec<usize>,
    /// For each output of the program, its place in the result, ascending. The other places hold zeros.
    places: Vec<usize>,
    shape: Vec<usize>,
}

/// One argument: a name, or a vector of them.
#[derive(FromPyObject)]
enum Argument {
    Scalar(String),
    Vector(Vec<String>),
}

impl Argument {
    fn names(&self) -> &[String] {
        match self {
            Self::Scalar(name) => std::slice::from_ref(name),
            Self::Vector(names) => names,
        }
    }
}

#[derive(FromPyObject)]
enum Column<'py> {
    Array(PyReadonlyArrayDyn<'py, f64>),
    Constant(f64),
}

impl Kernel {
    fn new(
        evaluator: Evaluator,
        arguments: &[Argument],
        order: &[&str],
        places: Vec<usize>,
        shape: Vec<usize>,
    ) -> Self {
        let positions = std::collections::HashMap::<&str, usize>::from_iter(order.iter().copied().zip(0..));
        let length = |argument: &Argument| matches!(argument, Argument::Vector(_)).then(|| argument.names().len());
        Self {
            program: evaluator.program(),
            idle: vec![evaluator].into(),
            pattern: None,
            lengths: arguments.iter().map(length).collect(),
            inputs: names_of(arguments).iter().map(|name| positions[name]).collect(),
            places,
            shape,
        }
    }

    fn with_evaluator<T>(&self, work: impl FnOnce(&mut Evaluator) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut evaluator = idle().pop().unwrap_or_else(|| self.program.evaluator());
        let outcome = work(&mut evaluator);
        idle().push(evaluator);
        outcome
    }

    /// The inputs of the program, if each argument is a plain number, or a vector of doubles where one is due.
    fn point(&self, arguments: &Bound<'_, PyTuple>) -> Option<Vec<f64>> {
        let mut point = vec![0.0; self.inputs.len()];
        let mut inputs = self.inputs.iter();
        for (argument, length) in arguments.iter_borrowed().zip(&self.lengths) {
            if let Some(length) = *length {
                let vector = argument.cast_exact::<PyArray1<f64>>().ok()?.try_readonly().ok()?;
                let values = vector.as_slice().ok().filter(|values| values.len() == length)?;
                values.iter().zip(&mut inputs).for_each(|(&value, &input)| point[input] = value);
            } else if argument.is_instance_of::<PyFloat>() || argument.is_instance_of::<PyInt>() {
                point[*inputs.next()?] = argument.extract().ok()?;
            } else {
                return None;
            }
        }
        Some(point)
    }

    fn at_point<'py>(&self, py: Python<'py>, point: &[f64]) -> PyResult<Object<'py>> {
        let mut values = vec![0.0; self.places.len()];
        let outcome = self.with_evaluator(|evaluator| evaluator.eval_into(point, &mut values));
        outcome.map_err(|error| errors::of_engine(py, &error, None))?;
        if self.shape.is_empty() {
            return values[0].into_bound_py_any(py);
        }
        let result = new_array(py, "zeros", &self.shape)?;
        let mut entries = result.try_readwrite()?;
        let entries = entries.as_slice_mut()?;
        self.places.iter().zip(values).for_each(|(&place, value)| entries[place] = value);
        Ok(result.clone().into_any())
    }

    /// The arguments with their one shape, if they need no converting and the result needs no other order of axes.
    fn columns<'py>(&self, arguments: &Bound<'py, PyTuple>) -> Option<(Vec<Column<'py>>, Vec<usize>)> {
        if self.pattern.is_some() || self.lengths.iter().any(Option::is_some) {
            return None;
        }
        let mut shape = None;
        let column = |argument: Object<'py>| {
            if let Ok(float) = argument.cast::<PyFloat>() {
                return Some(Column::Constant(float.value()));
            }
            let array = argument.cast_exact::<PyArrayDyn<f64>>().ok()?.try_readonly().ok()?;
            let fits = array.ndim() > 0 && *shape.get_or_insert_with(|| array.shape().to_vec()) == array.shape();
            (fits && array.is_c_contiguous() && array.is_aligned()).then_some(Column::Array(array))
        };
        arguments.iter().map(column).collect::<Option<_>>().zip(shape)
    }

    /// A constant has a column of one chunk, which serves for all. `out` has a run of `length` for each place.
    fn fill_rows(
        &self,
        columns: &[(&[f64], bool)],
        out: &mut [f64],
        length: usize,
    ) -> PyResult<grasp_engine::Result<()>> {
        let mut places = self.places.iter().peekable();
        let mut runs = Vec::with_capacity(self.places.len());
        for (place, run) in out.chunks_mut(length).enumerate() {
            if places.next_if_eq(&&place).is_some() { runs.push(run) } else { run.fill(0.0) }
        }
        if runs.is_empty() {
            return Ok(Ok(()));
        }
        let mut signals = Signals::default();
        let mut inputs = vec![&[][..]; columns.len()];
        self.with_evaluator(|evaluator| {
            for start in (0..length).step_by(ROWS) {
                let rows = start..length.min(start + ROWS);
                for (&(column, is_constant), &input) in columns.iter().zip(&self.inputs) {
                    inputs[input] = if is_constant { &column[..rows.len()] } else { &column[rows.clone()] };
                }
                let mut outputs = Vec::from_iter(runs.iter_mut().map(|run| &mut run[rows.clone()]));
                if let Err(error) = evaluator.eval_columns(&inputs, &mut outputs) {
                    return Ok(Err(error));
                }
                signals.check()?;
            }
            Ok(Ok(()))
        })
    }
}

/// By a function of NumPy's, which raises `MemoryError` where the array does not fit.
fn new_array<'py>(py: Python<'py>, maker: &str, shape: &[usize]) -> PyResult<Bound<'py, PyArrayDyn<f64>>> {
    static NUMPY: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let numpy = NUMPY.get_or_try_init(py, || py.import("numpy").map(Bound::unbind))?.bind(py);
    Ok(numpy.call_method1(maker, (PyTuple::new(py, shape)?,))?.cast_into()?)
}

fn names_of(arguments: &[Argument]) -> Vec<&str> {
    arguments.iter().flat_map(Argument::names).map(String::as_str).collect()
}

/// The real and the imaginary part of each result, from those of each variable.
fn in_complex_numbers(
    workspace: &mut Workspace,
    model: &Model,
    names: &[&str],
    parts: &[&str],
) -> grasp_engine::Result<Evaluator> {
    let unit: Expr = "I".parse()?;
    let value = |parts: &[&str]| Ok(Expr::variable(parts[0])? + &unit * Expr::variable(parts[1])?);
    let values = parts.chunks(2).map(value).collect::<grasp_engine::Result<Vec<_>>>()?;
    let bindings = Vec::from_iter(names.iter().copied().zip(&values));
    let results = Vec::from_iter(workspace.inline(model)?.iter().map(|result| result.with_values(&bindings)));
    workspace.compile_complex(&results, parts)
}

#[pymethods]
impl Kernel {
    /// The results of a model, in this shape.
    #[staticmethod]
    fn of_values(py: Python<'_>, model: &PyModel, arguments: Vec<Argument>, shape: Vec<usize>) -> PyResult<Self> {
        let names = names_of(&arguments);
        let evaluator = work::run(py, |workspace| workspace.compile_model(&model.0, &names))?.value;
        Ok(Self::new(evaluator, &arguments, &names, (0..model.0.results().len()).collect(), shape))
    }

    /// The same in complex numbers. It takes two columns for each name, and gives two for each result.
    #[staticmethod]
    fn of_complex_values(py: Python<'_>, model: &PyModel, names: Vec<String>) -> PyResult<Self> {
        let parts = Vec::from_iter((0..2 * names.len()).map(|part| format!("part'{part}")));
        let order = borrowed(&parts);
        let evaluator =
            work::run(py, |workspace| in_complex_numbers(workspace, &model.0, &borrowed(&names), &order))?.value;
        let count = 2 * model.0.results().len();
        Ok(Self::new(evaluator, &[Argument::Vector(parts.clone())], &order, (0..count).collect(), vec![count]))
    }

    /// The Jacobian or the Hessian by some of the names. With no `shape`, the result has only the entries of its pattern.
    #[staticmethod]
    fn of_derivatives(
        py: Python<'_>,
        model: &PyModel,
        arguments: Vec<Argument>,
        variables: Vec<String>,
        is_hessian: bool,
        shape: Option<Vec<usize>>,
    ) -> PyResult<Self> {
        let variables = borrowed(&variables);
        let is_variable = std::collections::HashSet::<&str>::from_iter(variables.iter().copied());
        let parameters = Vec::from_iter(names_of(&arguments).into_iter().filter(|name| !is_variable.contains(name)));
        let compile = if is_hessian { Workspace::compile_sparse_hessian } else { Workspace::compile_sparse_jacobian };
        let (pattern, evaluator) =
            work::run(py, |workspace| compile(workspace, &model.0, &variables, &parameters))?.value;
        let (places, shape) = match shape {
            Some(shape) => (pattern.iter().map(|(row, column)| row * variables.len() + column).collect(), shape),
            None => ((0..pattern.len()).collect(), vec![pattern.len()]),
        };
        let kernel = Self::new(evaluator, &arguments, &[variables, parameters].concat(), places, shape);
        Ok(Self { pattern: Some(pattern), ..kernel })
    }

    /// The result, if the arguments are one point or are contiguous doubles of one shape. Otherwise None.
    fn at_once<'py>(&self, arguments: &Bound<'py, PyTuple>) -> PyResult<Option<Object<'py>>> {
        let py = arguments.py();
        if arguments.len() != self.lengths.len() {
            return Ok(None);
        } else if let Some(point) = self.point(arguments) {
            return self.at_point(py, &point).map(Some);
        }
        let Some((columns, shape)) = self.columns(arguments) else { return Ok(None) };
        let result = new_array(py, "empty", &[&self.shape[..], &shape].concat())?;
        self.fill(py, columns, result.try_readwrite()?)?;
        Ok(Some(result.into_any()))
    }

    /// Fills `out`, which has the shape of the result and then that of the columns. All arrays are contiguous.
    fn fill(&self, py: Python<'_>, columns: Vec<Column<'_>>, mut out: PyReadwriteArrayDyn<'_, f64>) -> PyResult<()> {
        let out = out.as_slice_mut()?;
        let Some(length @ 1..) = out.len().checked_div(self.shape.iter().product()) else { return Ok(()) };
        let constant = |column: &Column<'_>| match column {
            Column::Constant(value) => vec![*value; length.min(ROWS)],
            Column::Array(_) => Vec::new(),
        };
        let constants = Vec::from_iter(columns.iter().map(constant));
        let mut slices = Vec::with_capacity(columns.len());
        for (column, constant) in columns.iter().zip(&constants) {
            slices.push(match column {
                Column::Array(array) => (array.as_slice()?, false),
                Column::Constant(_) => (constant.as_slice(), true),
            });
        }
        work::detached(py, || self.fill_rows(&slices, out, length))??
            .map_err(|error| errors::of_engine(py, &error, None))
    }

    /// The code of a function `f`, in "c", "rust" or "python".
    fn source(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        let languages = [("c", Language::C), ("rust", Language::Rust), ("python", Language::Python)];
        let language = arguments::choice(py, language, &languages)?;
        let code = self.with_evaluator(|evaluator| match &self.pattern {
            Some(pattern) => evaluator.to_sparse_source(language, pattern),
            None => evaluator.to_source(language, &self.shape),
        });
        code.map_err(|error| errors::of_engine(py, &error, None))
    }
}
