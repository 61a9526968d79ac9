//! Fast evaluation in doubles: expressions, then a tape with common subexpressions merged, then registers.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod block;
mod complex;
mod constants;
mod evaluator;
mod fused;
mod gradient;
mod kernels;
mod logistic;
mod lower;
mod operation;
mod point;
mod program;
mod registers;
mod routines;
mod rows;
mod source;
mod sparse_source;
mod statements;
mod vectors;
mod wide;

use std::fmt;
use std::sync::Arc;

pub use evaluator::Evaluator;
pub(crate) use lower::{Lowering, Tape};
pub use program::Program;
pub use source::Language;

use crate::hash::IndexMap;

type Closure = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// The evaluators of declared functions and of their derivatives, by name, with their numbers of arguments.
pub(crate) type Functions = IndexMap<String, Function>;

/// A function of your own, for [`Workspace::define_function`](crate::Workspace::define_function).
///
/// ```
/// use grasp_engine::{Function, Workspace};
///
/// let mut workspace = Workspace::new();
/// let hypot = Function::new(2, |v| v[0].hypot(v[1]))
///     .with_partial(0, |v| v[0] / v[0].hypot(v[1]))
///     .with_partial(1, |v| v[1] / v[0].hypot(v[1]));
/// workspace.define_function("hypot", hypot)?;
/// let expr = workspace.parse("hypot(x, 4)")?;
/// let slope = workspace.diff(&expr, "x")?;
/// assert_eq!(workspace.compile(&[slope], &["x"])?.eval(&[3.0])?, 0.6);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone)]
pub struct Function {
    arity: usize,
    value: Closure,
    partials: Vec<(usize, Closure)>,
}

impl Function {
    /// `value` is always given a slice of `arity` arguments. It must be pure, since equal calls are merged.
    pub fn new(arity: usize, value: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Self {
        Self { arity, value: Arc::new(value), partials: Vec::new() }
    }

    /// Adds the partial derivative by the argument at `position`, which counts from 0.
    #[must_use]
    pub fn with_partial(mut self, position: usize, partial: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Self {
        self.partials.push((position, Arc::new(partial)));
        self
    }

    /// Enters the function under `name`, and each derivative under the name that differentiation gives it.
    pub(crate) fn register(mut self, name: &str, functions: &mut Functions) -> crate::Result<()> {
        if self.arity == 0 || self.partials.iter().any(|partial| partial.0 >= self.arity) {
            return Err(crate::Error::invalid(format!(
                "`{name}` needs at least one argument, and one for each partial derivative"
            )));
        }
        functions.retain(|known, _| name.contains('\'') || crate::parse::undecorated(known) != name);
        for (position, value) in std::mem::take(&mut self.partials) {
            functions.insert(
                crate::rewrite::partial_name(name, position, self.arity),
                Self { arity: self.arity, value, partials: Vec::new() },
            );
        }
        functions.insert(name.to_owned(), self);
        Ok(())
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").field("arity", &self.arity).finish_non_exhaustive()
    }
}
