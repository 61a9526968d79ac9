//! Differentiation of the normal form, by any number of variables at once.
//!
//! Each part is differentiated once, however often it is used. The forward sweep gives derivatives as collected as one
//! would write them. The reverse sweep is for results with named parts, where few functions have many variables.

mod forward;
mod partial;
mod reverse;

pub(crate) use partial::partial_name;

use super::builder::Builder;
use super::parts::{Id, Item, Ratio, Walk};
use crate::error::Result;
use crate::number::Number;

/// A derivative that is not zero in form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    pub value: Id,
}

/// An operand of the builder that is kept for later: a coefficient, and a run of the kept factors.
#[derive(Clone, Copy, Debug)]
struct Kept {
    coefficient: Ratio,
    start: u32,
    end: u32,
}

impl Kept {
    const ONE: Self = Self { coefficient: Ratio::ONE, start: 0, end: 0 };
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
        let start = self.kept_factors.len() as u32;
        self.kept_factors.extend(builder.body().iter().copied());
        let coefficient = Ratio::new(&builder.pop(), &mut builder.parts.tables);
        (coefficient != Ratio::ZERO).then_some(Kept { coefficient, start, end: self.kept_factors.len() as u32 })
    }

    #[inline(always)]
    fn push_kept(&self, builder: &mut Builder, kept: Kept) {
        let coefficient: Number = kept.coefficient.value(&builder.parts.tables);
        builder.term(coefficient, &self.kept_factors[kept.start as usize..kept.end as usize]);
    }
}
