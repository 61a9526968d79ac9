//! Limits on size and work, shared by every algorithm that can run long.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, ErrorKind, Resource, Result};

/// How large and how long one operation may grow before it is refused.
///
/// ```
/// use grasp_engine::{ErrorKind, Limits, Resource, Workspace};
///
/// let mut workspace = Workspace::with_limits(Limits::default().with_bits(64));
/// let power = workspace.parse("3^1000")?;
/// assert_eq!(workspace.eval(&power, &[]).unwrap_err().kind(), ErrorKind::Limit(Resource::Bits));
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    tokens: u64,
    bits: u64,
    steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { tokens: 20_000_000, bits: 1 << 25, steps: 5_000_000_000 }
    }
}

impl Limits {
    /// Sets the most tokens in an expression; a working form may take as many words. Indices are 32 bits wide, so
    /// anything above 10⁹ counts as 10⁹.
    #[must_use]
    pub fn with_tokens(self, tokens: u64) -> Self {
        Self { tokens: tokens.min(1_000_000_000), ..self }
    }

    /// Sets the most bits in an integer. Integers of up to 64 bits are always allowed.
    #[must_use]
    pub fn with_bits(self, bits: u64) -> Self {
        Self { bits: bits.clamp(64, 1 << 40), ..self }
    }

    /// Sets the most work in one operation. A step is an estimate of about a nanosecond, and is counted alike on
    /// every machine.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// The bound on one resource.
    pub fn get(&self, resource: Resource) -> u64 {
        match resource {
            Resource::Tokens => self.tokens,
            Resource::Bits => self.bits,
            Resource::Steps => self.steps,
        }
    }
}

/// A handle through which another thread watches and stops the work of a [`Workspace`](crate::Workspace).
///
/// ```
/// use grasp_engine::{ErrorKind, Workspace};
///
/// let mut workspace = Workspace::new();
/// let sum = workspace.parse("x + x")?;
/// let interrupt = workspace.interrupt();
/// std::thread::spawn(move || interrupt.raise()).join().unwrap();
/// assert_eq!(workspace.eval(&sum, &[]).unwrap_err().kind(), ErrorKind::Interrupted);
///
/// workspace.interrupt().clear();
/// assert_eq!(workspace.eval(&sum, &[])?.to_string(), "2*x");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Meter>);

#[derive(Debug, Default)]
struct Meter {
    raised: AtomicBool,
    spent: AtomicU64,
    test: Mutex<Option<Test>>,
}

/// Whether to stop.
struct Test(Box<dyn FnMut() -> bool + Send>);

impl fmt::Debug for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Test")
    }
}

/// The test is asked whenever the count of steps changes above this many of its lowest bits.
const BITS_BETWEEN_TESTS: u32 = 22;

impl Interrupt {
    /// Makes the running operation, and every later one, fail with [`ErrorKind::Interrupted`].
    pub fn raise(&self) {
        self.0.raised.store(true, Relaxed);
    }

    /// Has the working thread itself call `test` every few million steps, and raises the interrupt when that says so. This
    /// serves a deadline or a signal with no second thread. It replaces any earlier test, and `test` must not call it.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    ///
    /// let mut workspace = grasp_engine::Workspace::new();
    /// let deadline = Instant::now() + Duration::from_millis(1);
    /// workspace.interrupt().raise_when(move || Instant::now() > deadline);
    /// let error = workspace.factor_number(&"2^257 - 1".parse()?).unwrap_err();
    /// assert_eq!(error.kind(), grasp_engine::ErrorKind::Interrupted);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn raise_when(&self, test: impl FnMut() -> bool + Send + 'static) {
        *self.0.test.lock().unwrap_or_else(PoisonError::into_inner) = Some(Test(Box::new(test)));
    }

    #[cold]
    fn ask_test(&self) {
        if self.0.test.lock().unwrap_or_else(PoisonError::into_inner).as_mut().is_some_and(|test| test.0()) {
            self.raise();
        }
    }

    /// Lets operations run again.
    pub fn clear(&self) {
        self.0.raised.store(false, Relaxed);
    }

    /// The steps that the running or the last operation has taken.
    pub fn steps(&self) -> u64 {
        self.0.spent.load(Relaxed)
    }
}

/// The limits and the work done so far. Clones share one meter. Only one thread may spend, which keeps refusals
/// independent of the number of threads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    limits: Limits,
    meter: Interrupt,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, meter: Interrupt::default() }
    }

    pub fn unlimited() -> Self {
        Self::new(Limits::default().with_tokens(u64::MAX).with_bits(u64::MAX).with_steps(u64::MAX))
    }

    pub fn interrupt(&self) -> Interrupt {
        self.meter.clone()
    }

    pub fn restart(&self) {
        self.meter.0.spent.store(0, Relaxed);
    }

    /// A budget on the same meter for optional work, which ends after `steps` more.
    pub fn allowance(&self, steps: u64) -> Self {
        let steps = self.limits.steps.min(self.meter.steps().saturating_add(steps));
        Self { limits: Limits { steps, ..self.limits }, meter: self.meter.clone() }
    }

    /// Charges work before it is done. A refused charge is not counted.
    #[inline]
    pub fn spend(&self, steps: u64) -> Result<()> {
        let before = self.meter.steps();
        let spent = before.saturating_add(steps);
        if (before ^ spent) >> BITS_BETWEEN_TESTS != 0 {
            self.meter.ask_test();
        }
        if spent > self.limits.steps || self.meter.0.raised.load(Relaxed) {
            return Err(self.refusal(Resource::Steps));
        }
        self.meter.0.spent.store(spent, Relaxed);
        Ok(())
    }

    /// Whether no interrupt has been raised. Any thread may ask.
    pub fn is_running(&self) -> bool {
        !self.meter.0.raised.load(Relaxed)
    }

    /// Refuses at once work that is sure to take `steps`, without charging it.
    pub fn foresee(&self, steps: f64) -> Result<()> {
        self.check(Resource::Steps, (steps as u64).saturating_add(self.meter.steps()))
    }

    #[inline]
    pub fn tokens(&self, tokens: usize) -> Result<()> {
        self.check(Resource::Tokens, tokens as u64)
    }

    #[inline]
    pub fn bits(&self, bits: u64) -> Result<()> {
        self.check(Resource::Bits, bits)
    }

    /// Checks the memory of `count` integers of `bits` each: one counts as a token, and one more per 128 bits.
    pub fn integers(&self, count: f64, bits: f64) -> Result<()> {
        self.bits(bits as u64)?;
        self.tokens((count * (1.0 + bits / 128.0)) as usize)
    }

    #[inline]
    fn check(&self, resource: Resource, amount: u64) -> Result<()> {
        if amount > self.limits.get(resource) { Err(self.refusal(resource)) } else { Ok(()) }
    }

    #[cold]
    pub fn refusal(&self, resource: Resource) -> Error {
        if self.meter.0.raised.load(Relaxed) {
            return Error::new(ErrorKind::Interrupted, "interrupted");
        }
        let bound = self.limits.get(resource);
        let message = match resource {
            Resource::Tokens => format!("the size would pass the limit of {bound} tokens"),
            Resource::Bits => format!("an integer would pass the limit of {bound} bits"),
            Resource::Steps => format!("the work would pass the limit of {bound} steps"),
        };
        Error::new(ErrorKind::Limit(resource), message)
    }
}
