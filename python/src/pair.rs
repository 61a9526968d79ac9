//! Pair functions.

use grasp_engine::Workspace;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::Like;
use crate::expr::PyExpr;
use crate::results::wrapped;
use crate::work;

/// The algebra of pairs `<a,b>` and of the letters `L R I S D M B A T E C Q`, with any more such as "X = <Rx,Lx>".
///
/// >>> pairs = grasp.Pairs()
/// >>> pairs.reduce("B(<a,<b,c>>)"), pairs.check("A = SBSBS"), pairs.decode(87)
/// (<<a, b>, c>, True, [3, 5])
#[pyclass(frozen, module = "grasp")]
pub struct Pairs {
    definitions: Vec<String>,
}

impl Pairs {
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        text: Option<&str>,
        operation: impl FnOnce(&mut Workspace) -> grasp_engine::Result<T> + Send,
    ) -> PyResult<T> {
        work::perform(py, text, self.definitions.is_empty(), |workspace| {
            self.definitions.iter().try_for_each(|definition| workspace.define_pair_letter(definition))?;
            operation(workspace)
        })
    }
}

#[pymethods]
impl Pairs {
    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.definitions)
    }

    #[new]
    #[pyo3(signature = (*definitions))]
    fn new(py: Python<'_>, definitions: Vec<String>) -> PyResult<Self> {
        let mut pairs = Self { definitions: Vec::new() };
        for definition in definitions {
            pairs.definitions.push(definition.clone());
            pairs.run(py, Some(&definition), |_| Ok(()))?;
        }
        Ok(pairs)
    }

    /// The normal form of a term.
    fn reduce(&self, py: Python<'_>, term: &str) -> PyResult<PyExpr> {
        self.run(py, Some(term), |workspace| workspace.pair_reduce(term)).map(PyExpr::from)
    }

    /// Whether an equation between two words or terms holds.
    fn check(&self, py: Python<'_>, equation: &str) -> PyResult<bool> {
        self.run(py, Some(equation), |workspace| workspace.pair_check(equation))
    }

    /// The value of a term under the pairing `<x,y> = 2^x*(2*y + 1) - 1`.
    fn value(&self, py: Python<'_>, term: &str) -> PyResult<PyExpr> {
        self.run(py, Some(term), |workspace| workspace.pair_eval(term)).map(PyExpr::from)
    }

    /// The number of a pair of natural numbers.
    fn encode(&self, py: Python<'_>, x: Like, y: Like) -> PyResult<PyExpr> {
        self.run(py, None, |workspace| workspace.pair_encode(&x, &y)).map(PyExpr::from)
    }

    /// The two numbers that a natural number stands for.
    fn decode(&self, py: Python<'_>, number: Like) -> PyResult<Vec<PyExpr>> {
        let pair = self.run(py, None, |workspace| workspace.pair_decode(&number))?;
        Ok(wrapped(pair.view().operands().map(|side| side.to_expr())))
    }

    /// The equations between words of up to `max_length` of some `letters`, without those that follow from shorter ones.
    #[pyo3(signature = (max_length, letters = None))]
    fn identities(&self, py: Python<'_>, max_length: usize, letters: Option<&str>) -> PyResult<Vec<(String, String)>> {
        self.run(py, None, |workspace| workspace.pair_identities(letters, max_length))
    }
}
