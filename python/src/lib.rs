//! The module `grasp._engine`. It converts arguments and results, and leaves all mathematics to the engine.
//!
//! Doc comments on what Python sees are its docstrings. Plain data, such as conditions and errors, is defined in Python.

#[cfg(panic = "abort")]
compile_error!("a panic must not end the interpreter: build with panic = \"unwind\"");

mod arguments;
mod deferred;
mod errors;
mod expr;
mod kernel;
mod lattice;
mod matrix;
mod model;
mod pair;
mod recurrence;
mod results;
mod settings;
mod solve;
mod triangulation;
mod work;

/// The compiled part of `grasp`. Use it through that package.
#[pyo3::pymodule]
mod _engine {
    #[pymodule_export]
    use crate::arguments::names;
    #[pymodule_export]
    use crate::expr::{
        PyExpr,
        building::{apply, call, rational, restore, symbol},
    };
    #[pymodule_export]
    use crate::kernel::Kernel;
    #[pymodule_export]
    use crate::lattice::PyLattice;
    #[pymodule_export]
    use crate::matrix::{PyInverse, PyMatrix, restore_matrix};
    #[pymodule_export]
    use crate::model::PyModel;
    #[pymodule_export]
    use crate::pair::Pairs;
    #[pymodule_export]
    use crate::recurrence::{PyRecurrence, guess};
    #[pymodule_export]
    use crate::settings::{Settings, decide};
    #[pymodule_export]
    use crate::solve::solve;
    #[pymodule_export]
    use crate::triangulation::{PyTriangulation, PyTriangulations};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
