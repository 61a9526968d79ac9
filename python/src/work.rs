//! Runs the engine without the interpreter's lock. Ctrl-C stops it, and a panic becomes an exception.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use grasp_engine::{Slip, SlipKind, Unwritten, Workspace};
use pyo3::prelude::*;

use crate::deferred::Deferred;
use crate::errors;
use crate::results::Done;
use crate::settings::Settings;

/// Taking the lock may mean a wait of 5 ms, so signals are looked at no more often than this.
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// After more steps than this, a workspace may hold much memory, and is not kept.
const HEAVY: u64 = 50_000_000;

/// Lets Python's signal handlers run during work that has released the lock.
#[derive(Default)]
pub struct Signals {
    last_look: Option<Instant>,
}

impl Signals {
    /// Fails with what a handler raises, which for Ctrl-C is `KeyboardInterrupt`.
    pub fn check(&mut self) -> PyResult<()> {
        if self.last_look.get_or_insert_with(Instant::now).elapsed() < BETWEEN_LOOKS {
            return Ok(());
        }
        let outcome = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
        self.last_look = None;
        outcome
    }
}

pub struct Worker {
    workspace: Workspace,
    /// What a signal handler raised while the workspace was at work.
    raised: Receiver<PyErr>,
    /// The last result, if it may still have the workspace's buffers.
    deferred: Weak<Deferred>,
}

impl Worker {
    pub fn new(workspace: Workspace) -> Self {
        let (sender, raised) = channel();
        let mut signals = Signals::default();
        workspace.interrupt().raise_when(move || signals.check().map_err(|error| sender.send(error)).is_err());
        Self { workspace, raised, deferred: Weak::new() }
    }

    fn reclaim_buffers(&mut self) {
        if let Some(deferred) = std::mem::take(&mut self.deferred).upgrade() {
            deferred.settle();
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.reclaim_buffers();
    }
}

/// Runs some work with the lock released, and turns a panic into `InternalError`.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        errors::of_class(py, "InternalError", format!("a fault in grasp: {}", message.unwrap_or("no message")))
    })
}

/// One operation under the settings in force, with its conditions. Its warnings are issued.
pub fn run<T: Send>(
    py: Python<'_>,
    operation: impl FnOnce(&mut Workspace) -> grasp_engine::Result<T> + Send,
) -> PyResult<Done<T>> {
    with_caveats(py, |worker| operation(&mut worker.workspace))
}

/// The same for an operation whose result is written later.
pub fn defer(
    py: Python<'_>,
    operation: impl FnOnce(&mut Workspace) -> grasp_engine::Result<Unwritten> + Send,
) -> PyResult<Done<Arc<Deferred>>> {
    with_caveats(py, |worker| {
        let deferred = Arc::new(Deferred::new(operation(&mut worker.workspace)?));
        worker.deferred = Arc::downgrade(&deferred);
        Ok(deferred)
    })
}

fn with_caveats<T: Send>(
    py: Python<'_>,
    operation: impl FnOnce(&mut Worker) -> grasp_engine::Result<T> + Send,
) -> PyResult<Done<T>> {
    let (value, conditions, warnings) = employ(py, None, true, |worker| {
        operation(worker).map(|value| (value, worker.workspace.conditions(), worker.workspace.warnings()))
    })?;
    warnings.iter().try_for_each(|warning| errors::warn(py, warning))?;
    Ok(Done { value, conditions, notes: Vec::new(), steps: None })
}

/// Names that a text is to be read with.
#[derive(Default)]
pub struct Declared<'a> {
    pub variables: &'a [String],
    pub functions: &'a [String],
}

/// Reads a text, and warns of its likely slips.
pub fn read<T: Send>(
    py: Python<'_>,
    text: &str,
    reader: impl FnOnce(&mut Workspace, &str) -> grasp_engine::Result<T> + Send,
) -> PyResult<T> {
    read_with(py, text, &Declared::default(), reader)
}

pub fn read_with<T: Send>(
    py: Python<'_>,
    text: &str,
    declared: &Declared<'_>,
    reader: impl FnOnce(&mut Workspace, &str) -> grasp_engine::Result<T> + Send,
) -> PyResult<T> {
    let is_plain = declared.variables.is_empty() && declared.functions.is_empty();
    let (value, slips) = perform(py, Some(text), is_plain, |workspace| {
        declared.variables.iter().try_for_each(|name| workspace.declare_variable(name))?;
        declared.functions.iter().try_for_each(|name| workspace.declare_function(name))?;
        reader(workspace, text).map(|value| (value, workspace.slips()))
    })?;
    // A program may well name a variable that one of its formulas lacks.
    let is_told = |slip: &&Slip| slip.kind() != SlipKind::AbsentVariable;
    slips.iter().filter(is_told).try_for_each(|slip| errors::warn_of_slip(py, slip))?;
    Ok(value)
}

/// Work that declares names has to say that it does not `leave_clean` its workspace, which is then dropped.
pub fn perform<T: Send>(
    py: Python<'_>,
    text: Option<&str>,
    leaves_clean: bool,
    work: impl FnOnce(&mut Workspace) -> grasp_engine::Result<T> + Send,
) -> PyResult<T> {
    employ(py, text, leaves_clean, |worker| work(&mut worker.workspace))
}

fn employ<T: Send>(
    py: Python<'_>,
    text: Option<&str>,
    leaves_clean: bool,
    work: impl FnOnce(&mut Worker) -> grasp_engine::Result<T> + Send,
) -> PyResult<T> {
    let settings = Settings::current(py)?;
    let settings = settings.get();
    let outcome = detached(py, || {
        let mut worker = match settings.take_worker() {
            Ok(worker) => worker,
            Err(error) => return Ok(Err(error)),
        };
        worker.reclaim_buffers();
        let outcome = work(&mut worker);
        if let Ok(raised) = worker.raised.try_recv() {
            return Err(raised);
        } else if leaves_clean && worker.workspace.interrupt().steps() < HEAVY {
            settings.keep(worker);
        }
        Ok(outcome)
    })?;
    outcome?.map_err(|error| errors::of_engine(py, &error, text))
}
