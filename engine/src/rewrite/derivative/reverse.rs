//! The reverse sweep. Each part gets its *adjoint*, the derivative of one result by it, from those of the parts that use
//! it. So all the derivatives of a result together take about as much room as the result.

use super::own::has_own_rule;
use super::partial::{for_each_site, push_partial};
use super::{Differentiator, Entry, Kept};
use crate::error::Result;
use crate::hash::HashMap;
use crate::rewrite::builder::Builder;
use crate::rewrite::parts::{Head, Id};

/// An adjoint of more tokens than this gets a name.
const UNNAMED: u32 = 4;

/// The forward sweep collects better, so it is taken unless it does this many times the work.
const FORWARD_BIAS: usize = 8;

impl Differentiator {
    /// Compares bounds on the work of both sweeps, over the last walk.
    pub(super) fn prefers_reverse(&self, builder: &Builder, roots: &[Id], variables: &[Option<Id>]) -> bool {
        if variables.len() <= FORWARD_BIAS * roots.len() {
            return false;
        }
        let parts = &builder.parts;
        let mut widths = vec![0; parts.len()];
        variables.iter().flatten().for_each(|variable| widths[variable.index()] = 1);
        let mut forward = 0usize;
        let mut reverse = 0usize;
        for &id in &self.walk.order {
            let mut width = 0usize;
            parts.for_each_operand(id, |operand| {
                width += widths[operand.index()];
                reverse += usize::from(widths[operand.index()] > 0);
            });
            let needs_forward = match parts[id].head {
                // No adjoint can pass into a branch, or into the scope of a bound variable.
                Head::Call(function) => has_own_rule(function),
                // The slope is not real, which an `abs` around it has to see.
                Head::Power => parts.number(parts.operand(id, 0)).is_some_and(|base| base.is_negative()),
                _ => false,
            };
            if width > 0 && needs_forward {
                return false;
            }
            forward += width;
            widths[id.index()] = width.min(variables.len());
        }
        forward > reverse.saturating_mul(FORWARD_BIAS * roots.len())
    }

    pub(super) fn sweep_back(&mut self, builder: &mut Builder, roots: &[Id], variables: &[Option<Id>]) -> Result<()> {
        let mut varies = vec![false; builder.parts.len()];
        variables.iter().flatten().for_each(|variable| varies[variable.index()] = true);
        for &id in &self.walk.order {
            builder.parts.for_each_operand(id, |operand| varies[id.index()] |= varies[operand.index()]);
        }
        for (row, &root) in (0..).zip(roots) {
            // For each part, the terms of its adjoint that have come so far.
            let mut shares = HashMap::<Id, Vec<Kept>>::default();
            shares.insert(root, vec![Kept::ONE]);
            self.walk.run(&builder.parts, &[root], |id| !varies[id.index()]);
            for at in (0..self.walk.order.len()).rev() {
                let id = self.walk.order[at];
                self.current = Some(id);
                self.push_sum(builder, shares.remove(&id))?;
                builder.hold_factors(UNNAMED)?;
                let Some(adjoint) = self.keep(builder) else { continue };
                let mut sites = Vec::new();
                for_each_site(&builder.parts, id, |site, operand| {
                    sites.extend(varies[operand.index()].then_some((site, operand)))
                });
                for (site, operand) in sites {
                    let depth = builder.depth();
                    push_partial(builder, id, site, &mut self.doubtful)?;
                    self.push_kept(builder, adjoint);
                    builder.multiply(builder.depth() - depth)?;
                    shares.entry(operand).or_default().extend(self.keep(builder));
                }
            }
            self.current = None;
            for (column, variable) in (0..).zip(variables) {
                self.push_sum(builder, variable.and_then(|variable| shares.remove(&variable)))?;
                if builder.coefficient().is_zero() {
                    builder.pop();
                } else {
                    self.entries.push(Entry { row, column, value: builder.pop_part()? });
                }
            }
        }
        Ok(())
    }

    fn push_sum(&self, builder: &mut Builder, terms: Option<Vec<Kept>>) -> Result<()> {
        let terms = terms.unwrap_or_default();
        terms.iter().for_each(|&term| self.push_kept(builder, term));
        builder.add(terms.len())
    }
}
