//! What comes with a result: the conditions under which it holds, and warnings of what was not proved.

mod condition;
mod warning;

pub use condition::{Condition, Relation};
pub use warning::{Warning, WarningKind};

use crate::hash::IndexSet;

/// Those of the operation in hand, each once, in the order in which they arose.
#[derive(Debug, Default)]
pub(crate) struct Caveats {
    pub conditions: IndexSet<Condition>,
    pub warnings: IndexSet<Warning>,
}
