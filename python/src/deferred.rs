//! A derivative whose tokens are made only if they are needed. Its text is quicker to write without them.
//!
//! It has its worker's buffers until it is settled, which the worker does before its next job if the result is still alive.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use grasp_engine::{Expr, Unwritten};

/// At least one of the two is there.
pub struct Deferred {
    unwritten: Mutex<Option<Unwritten>>,
    expr: OnceLock<Expr>,
}

impl Deferred {
    pub fn new(unwritten: Unwritten) -> Self {
        Self { unwritten: Mutex::new(Some(unwritten)), expr: OnceLock::new() }
    }

    fn lock(&self) -> MutexGuard<'_, Option<Unwritten>> {
        self.unwritten.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes the tokens, and gives the buffers back.
    pub fn settle(&self) -> &Expr {
        self.expr.get_or_init(|| self.lock().take().expect("it is settled only once").to_expr())
    }

    /// `None` once it is settled.
    pub fn text(&self) -> Option<String> {
        self.lock().as_ref().map(Unwritten::to_text)
    }
}
