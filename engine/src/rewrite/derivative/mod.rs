//! Differentiation of the normal form, by any number of variables at once.
//!
//! Each part is differentiated once, however often it is used. The forward sweep gives derivatives as collected as one
//! would write them. The reverse sweep is for results with named parts, where few functions have many variables.

mod forward;
mod own;
mod partial;
mod reverse;
pub(super) mod worked;

pub(crate) use partial::{NO_RULE, partial_name, refusal};

use super::builder::{Builder, Kept};
use super::parts::{Id, Item, Walk};
use crate::error::Result;

/// A derivative that is not zero in form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    pub value: Id,
}

/// The buffers of the sweeps, kept between runs.
#[derive(Debug, Default)]
pub(super) struct Differentiator {
    /// The result, by rows and then by columns.
    pub entries: Vec<Entry>,
    /// The arguments of `abs` and `sign` that were taken to be real. The caller clears it.
    pub doubtful: Vec<Id>,
    /// The part in hand, which after an error is the one at fault.
    pub current: Option<Id>,
    walk: Walk,
    kept_factors: Vec<Item>,
    forward: forward::Buffers,
}

impl Differentiator {
    /// The derivatives of `roots` by `variables`. With `is_symmetric`, only those from the diagonal on.
    pub fn run(
        &mut self,
        builder: &mut Builder,
        roots: &[Id],
        variables: &[Option<Id>],
        is_symmetric: bool,
    ) -> Result<()> {
        self.entries.clear();
        self.kept_factors.clear();
        self.walk.run(&builder.parts, roots, |_| false);
        if builder.shares && !is_symmetric && self.prefers_reverse(builder, roots, variables) {
            self.sweep_back(builder, roots, variables)
        } else {
            self.sweep_forward(builder, roots, variables, is_symmetric)
        }
    }

    /// Takes the builder's top operand off, unless it is zero.
    #[inline(always)]
    fn keep(&mut self, builder: &mut Builder) -> Option<Kept> {
        let kept = builder.keep(&mut self.kept_factors);
        (!builder.pop().is_zero()).then_some(kept)
    }

    #[inline(always)]
    fn push_kept(&self, builder: &mut Builder, kept: Kept) {
        builder.push_kept(kept, &self.kept_factors);
    }
}
