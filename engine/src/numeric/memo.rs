//! What is worth keeping between evaluations: two constants, and the roots of the last few polynomials.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::roots::{RealRoots, Roots};
use super::{Arithmetic, Ball};
use crate::error::Result;
use crate::expr::Expr;

const KEPT_POLYNOMIALS: usize = 8;

/// A constant is computed with this many bits to spare, since guard bits make the requests differ a little.
const SPARE_BITS: usize = 128;

#[derive(Clone, Copy)]
pub(super) enum Cached {
    Pi,
    LogTwo,
}

/// What has been found of the roots of a polynomial.
#[derive(Clone, Debug, Default)]
pub(super) struct Known {
    pub real: Option<Arc<RealRoots>>,
    pub all: Option<Arc<Roots>>,
}

/// The lock is never held during a computation.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    contents: Mutex<Contents>,
    is_used: AtomicBool,
}

#[derive(Debug, Default)]
struct Contents {
    /// The precision and the value of each of `Cached`.
    constants: [Option<(usize, Ball)>; 2],
    /// The most recent last.
    polynomials: Vec<(Expr, Known)>,
    has_unproved_order: bool,
}

impl Memo {
    /// Costs one load if there is nothing to forget.
    pub fn clear(&self) {
        if self.is_used.load(Relaxed) {
            *self.contents() = Contents::default();
            self.is_used.store(false, Relaxed);
        }
    }

    /// Whether, since the last call, a `rootof` took parts of roots to be equal that were only very close.
    pub fn take_unproved_order(&self) -> bool {
        self.is_used.load(Relaxed) && std::mem::take(&mut self.contents().has_unproved_order)
    }

    pub(super) fn note_unproved_order(&self) {
        self.contents().has_unproved_order = true;
    }

    pub(super) fn roots(&self, polynomial: &Expr) -> Option<Known> {
        self.contents().polynomials.iter().find(|entry| entry.0 == *polynomial).map(|entry| entry.1.clone())
    }

    pub(super) fn keep_roots(&self, polynomial: Expr, roots: Known) {
        let kept = &mut self.contents().polynomials;
        kept.retain(|entry| entry.0 != polynomial);
        if kept.len() == KEPT_POLYNOMIALS {
            kept.remove(0);
        }
        kept.push((polynomial, roots));
    }

    /// Every entry is whole at all times, so a poisoned lock is harmless.
    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.is_used.store(true, Relaxed);
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Arithmetic<'_> {
    pub(super) fn cached(&self, constant: Cached, compute: impl FnOnce(&Self) -> Result<Ball>) -> Result<Ball> {
        if let Some((precision, value)) = &self.memo.contents().constants[constant as usize]
            && *precision >= self.precision
        {
            return Ok(value.rounded(self.precision));
        }
        let work = self.guarded(SPARE_BITS);
        let value = compute(&work)?;
        let rounded = value.rounded(self.precision);
        self.memo.contents().constants[constant as usize] = Some((work.precision, value));
        Ok(rounded)
    }
}
