//! Equations, inequalities and systems.

use grasp_engine::{Bound as End, Domain, Expr, Interval, Root, Solution, SolveOptions, Workspace};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict, PyString};

use crate::arguments::{self, Like, Names, Point};
use crate::errors;
use crate::expr::{PyExpr, values};
use crate::results::{self, Done, Object};
use crate::work::{self, Declared};

/// All that solves some equations and inequalities together.
///
/// Each is text such as "x^2 = 2", a comparison such as `x < 1` or `Eq(x, y)`, or an expression that is to be zero. The
/// unknowns are all the variables, unless they are named. For one unknown the result lists its values, or else `Interval`s.
/// For several it lists a dictionary for each solution. A value that is a root only for some parameters has `conditions` of
/// its own, beside those of the list.
///
/// `real` keeps the real roots, and `between=(low, high)` those in a closed interval. With `numeric` the values are floats,
/// and with `digits` they have so many. These three also find roots that have no exact form, which then are floats.
///
/// >>> grasp.solve("x^2 = 2"), grasp.solve("cos(x) = x", numeric=True)
/// ([-sqrt(2), sqrt(2)], [0.7390851332151607])
/// >>> grasp.solve(["x^2 + y^2 = 25", "x + y = 7"])
/// [{'x': 3, 'y': 4}, {'x': 4, 'y': 3}]
#[pyfunction]
#[pyo3(signature = (equations, unknowns = None, *, real = false, between = None, numeric = false, digits = None, steps = false))]
pub fn solve<'py>(
    equations: &Object<'py>,
    unknowns: Option<Names>,
    real: bool,
    between: Option<[Point; 2]>,
    numeric: bool,
    digits: Option<usize>,
    steps: bool,
) -> PyResult<Object<'py>> {
    let py = equations.py();
    let named = unknowns.unwrap_or_default().0;
    let parts = parts_of(equations, &named)?;
    let unknowns = if named.is_empty() { Expr::variables_of(&parts) } else { arguments::borrowed(&named) };
    if named.is_empty() && parts.len() == 1 && unknowns.len() > 1 {
        return Err(errors::invalid(py, format!("name the unknown: there are {}", unknowns.join(", "))));
    }
    let unknowns = if unknowns.is_empty() { vec!["x"] } else { unknowns };
    let writer = Writer { py, is_numeric: numeric || digits.is_some(), digits };
    let mut options = SolveOptions::default().within(if real { Domain::Real } else { Domain::Complex });
    if let Some([low, high]) = between {
        options = options.between_points(low.0, high.0).map_err(|error| errors::of_engine(py, &error, None))?;
    }
    if writer.is_numeric {
        options = options.approximately();
    }
    if steps {
        options = options.with_steps();
    }
    let solution = work::run(py, |workspace| workspace.solve_with(&parts, &unknowns, &options))?.value;
    let listed = Done {
        value: if unknowns.len() == 1 {
            writer.values(&solution, unknowns[0])?
        } else {
            writer.tuples(&solution, unknowns.len())?
        },
        conditions: solution.conditions().to_vec(),
        notes: solution.notes().to_vec(),
        steps: steps.then(|| solution.explanation().clone()),
    };
    let listed = listed.into_class(py, "Solution")?;
    let free = if solution.identity().is_some() { unknowns } else { arguments::borrowed(solution.free_unknowns()) };
    listed.setattr("free", free)?;
    listed.setattr("counter", solution.counter())?;
    Ok(listed)
}

fn parts_of(equations: &Object<'_>, unknowns: &[String]) -> PyResult<Vec<Expr>> {
    let declared = Declared { variables: unknowns, functions: &[] };
    let of_one = |equation: &Object<'_>| match equation.cast::<PyString>() {
        Ok(text) => work::read_with(text.py(), text.to_str()?, &declared, Workspace::parse_equations),
        Err(_) => {
            let equation = equation.py().import("grasp._foreign")?.call_method1("as_equation", (equation,))?;
            Ok(vec![equation.extract::<Like>()?.clone()])
        }
    };
    match equations.try_iter() {
        Ok(all) if !equations.is_instance_of::<PyString>() => {
            Ok(all.map(|equation| of_one(&equation?)).collect::<PyResult<Vec<_>>>()?.concat())
        }
        _ => of_one(equations),
    }
}

/// Gives roots the form that was asked for.
struct Writer<'py> {
    py: Python<'py>,
    is_numeric: bool,
    digits: Option<usize>,
}

impl<'py> Writer<'py> {
    /// The solutions in one unknown.
    fn values(&self, solution: &Solution, unknown: &str) -> PyResult<Vec<Object<'py>>> {
        if solution.identity().is_some() || !solution.free_unknowns().is_empty() {
            return Ok(vec![self.interval(unknown, None, None)?]);
        }
        let interval = |interval: &Interval| self.interval(unknown, interval.low(), interval.high());
        let mut all = self.roots(solution.roots().iter().chain(solution.tuples().iter().flatten()).collect())?;
        all.extend(solution.intervals().iter().map(interval).collect::<PyResult<Vec<_>>>()?);
        Ok(all)
    }

    /// The solutions in several. Where there are infinitely many, one dictionary has the unknowns that are not free.
    fn tuples(&self, solution: &Solution, unknowns: usize) -> PyResult<Vec<Object<'py>>> {
        let is_infinite = solution.identity().is_some() || !solution.free_unknowns().is_empty();
        let tuples = match solution.tuples() {
            [] if is_infinite || !solution.roots().is_empty() => vec![solution.roots()],
            tuples => tuples.iter().map(Vec::as_slice).collect(),
        };
        let free = solution.free_unknowns();
        if !free.is_empty() && tuples.iter().any(|tuple| tuple.len() + free.len() < unknowns) {
            let message = format!(
                "there are infinitely many solutions, and no one formula gives them; leave {} out of the unknowns",
                free.join(", ")
            );
            return Err(errors::of_class(self.py, "UnsupportedError", message));
        }
        let mut values = self.roots(tuples.iter().copied().flatten().collect())?.into_iter();
        let dictionary = |tuple: &[Root]| {
            let entries = PyDict::new(self.py);
            tuple.iter().zip(&mut values).try_for_each(|(root, value)| entries.set_item(root.variable(), value))?;
            results::make(self.py, "Dict", (entries,))
        };
        tuples.into_iter().map(dictionary).collect()
    }

    fn interval(&self, unknown: &str, low: Option<&End>, high: Option<&End>) -> PyResult<Object<'py>> {
        let value = |end: Option<&End>, infinity: f64| match end {
            Some(end) => Ok(self.roots(vec![end.at()])?.remove(0)),
            None => infinity.into_bound_py_any(self.py),
        };
        let [has_low, has_high] = [low, high].map(|end| end.is_some_and(End::is_included));
        let ends = (unknown, value(low, f64::NEG_INFINITY)?, value(high, f64::INFINITY)?, has_low, has_high);
        results::make(self.py, "Interval", ends)
    }

    /// All at once, since the digits of the roots of a polynomial are found together.
    fn roots(&self, roots: Vec<&Root>) -> PyResult<Vec<Object<'py>>> {
        let py = self.py;
        let Some(digits) = self.digits else { return roots.into_iter().map(|root| self.root(root)).collect() };
        let decimals = work::run(py, |workspace| workspace.root_digits(roots, digits))?.value;
        decimals.iter().map(|decimal| PyExpr::from(values::of_digits(py, decimal)?).into_bound_py_any(py)).collect()
    }

    fn root(&self, root: &Root) -> PyResult<Object<'py>> {
        let py = self.py;
        if root.is_exact() && !self.is_numeric {
            let conditions = root.conditions().to_vec();
            let done = Done { value: root.value().clone(), conditions, notes: Vec::new(), steps: None };
            return done.into_expr(py)?.into_bound_py_any(py);
        } else if let Some((first, step)) = root.progression()
            && let [counter] = root.value().variables()[..]
        {
            return self.root(first)?.add(self.root(step)?.mul(crate::expr::building::symbol(py, counter)?)?);
        }
        let (re, im) = match root.approximation() {
            Some((re, im)) if re.is_infinite() || im.is_infinite() => {
                return Err(errors::of_class(py, "UnsupportedError", "a root is too large for a float; use digits="));
            }
            Some(value) if value != (0.0, 0.0) => value,
            // This tells of an underflow, or of why there is no value.
            _ => work::run(py, |workspace| workspace.eval_complex(root.value(), &[]))?.value,
        };
        if im == 0.0 { re.into_bound_py_any(py) } else { Ok(PyComplex::from_doubles(py, re, im).into_any()) }
    }
}
