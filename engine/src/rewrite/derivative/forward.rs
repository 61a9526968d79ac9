//! The forward sweep. Each part gets a list of its derivatives that are not zero, made from those of its operands. So
//! the work goes with the variables that a part has, and not with all that there are.

use super::own::has_own_rule;
use super::partial::{Site, for_each_site, push_partial, push_relative_partial, refusal};
use super::{Differentiator, Entry, Kept};
use crate::error::Result;
use crate::expr::{Func, Signs};
use crate::rewrite::builder::{Builder, WIDE};
use crate::rewrite::parts::{Head, Id, Item};

/// The derivative of a named part gets a name too, if it has more tokens than this.
const UNNAMED: u32 = 4;

#[derive(Clone, Copy, Debug)]
struct Slope {
    column: u32,
    value: Kept,
}

#[derive(Debug, Default)]
pub(super) struct Buffers {
    slopes: Vec<Slope>,
    /// For each part, its range of slopes. It is empty outside a sweep.
    lists: Vec<(u32, u32)>,
    /// The variables and the parts whose lists the last sweep filled.
    listed: Vec<Id>,
    /// The slopes of the operands of the part in hand.
    shares: Vec<(Site, Slope)>,
}

impl Buffers {
    #[inline(always)]
    fn slopes(&self, id: Id) -> &[Slope] {
        let (start, end) = self.lists[id.index()];
        &self.slopes[start as usize..end as usize]
    }

    #[inline(always)]
    fn close_list(&mut self, id: Id, start: usize) {
        self.lists[id.index()] = (start as u32, self.slopes.len() as u32);
        self.listed.push(id);
    }
}

impl Differentiator {
    pub(super) fn sweep_forward(
        &mut self,
        builder: &mut Builder,
        roots: &[Id],
        variables: &[Option<Id>],
        is_symmetric: bool,
    ) -> Result<()> {
        let forward = &mut self.forward;
        forward.listed.drain(..).for_each(|id| forward.lists[id.index()] = (0, 0));
        forward.lists.resize(forward.lists.len().max(builder.parts.len()), (0, 0));
        forward.slopes.clear();
        for (column, variable) in (0..).zip(variables) {
            if let Some(variable) = *variable {
                forward.slopes.push(Slope { column, value: Kept::ONE });
                forward.close_list(variable, forward.slopes.len() - 1);
            }
        }
        // A root that nothing else uses needs no slope below the diagonal.
        let mut first_columns = crate::hash::HashMap::default();
        if is_symmetric {
            first_columns.extend(roots.iter().copied().zip(0..).filter(|root| self.walk.uses(root.0) == 1));
        }
        for at in 0..self.walk.order.len() {
            let id = self.walk.order[at];
            let first_column = if is_symmetric { first_columns.get(&id).copied().unwrap_or(0) } else { 0 };
            self.current = Some(id);
            self.differentiate(builder, id, first_column, variables.len() > 1)?;
        }
        self.current = None;
        for (row, &root) in (0..).zip(roots) {
            for at in 0..self.forward.slopes(root).len() {
                let Slope { column, value } = self.forward.slopes(root)[at];
                if !is_symmetric || column >= row {
                    self.push_kept(builder, value);
                    builder.release()?;
                    self.entries.push(Entry { row, column, value: builder.pop_part()? });
                    builder.charge(1)?;
                }
            }
        }
        Ok(())
    }

    /// Makes a part's list by the chain rule.
    #[inline(always)]
    fn differentiate(&mut self, builder: &mut Builder, id: Id, first_column: u32, has_several: bool) -> Result<()> {
        let Buffers { slopes, lists, shares, .. } = &mut self.forward;
        shares.clear();
        for_each_site(&builder.parts, id, |site, operand| {
            let (start, end) = lists[operand.index()];
            for &slope in &slopes[start as usize..end as usize] {
                if slope.column >= first_column {
                    shares.push((site, slope));
                }
            }
        });
        if shares.is_empty() {
            return Ok(());
        } else if has_several {
            shares.sort_by_key(|share| share.1.column);
        }
        let start = slopes.len();
        builder.budget.tokens(2 * start + self.kept_factors.len())?;
        let mut at = 0;
        while let Some(&(_, Slope { column, .. })) = self.forward.shares.get(at) {
            let count = self.forward.shares[at..].iter().take_while(|share| share.1.column == column).count();
            self.add_shares(builder, id, at..at + count)?;
            if builder.parts[id].head == Head::Held {
                builder.hold_factors(UNNAMED)?;
            } else if builder.body().len() > WIDE {
                // A deep chain would copy its growing product at every level.
                builder.hold_factors(0)?;
            }
            let value = self.keep(builder);
            self.forward.slopes.extend(value.map(|value| Slope { column, value }));
            at += count;
        }
        self.forward.close_list(id, start);
        Ok(())
    }

    /// Pushes the sum, over some of the shares, of the partial derivative times the operand's slope.
    #[inline(always)]
    fn add_shares(&mut self, builder: &mut Builder, id: Id, range: std::ops::Range<usize>) -> Result<()> {
        let count = range.len();
        let head = builder.parts[id].head;
        if let Head::Call(function) = head
            && has_own_rule(function)
        {
            let mut slopes = [None; 4];
            self.forward.shares[range].iter().for_each(|(site, slope)| slopes[site.position()] = Some(slope.value));
            return self.push_by_own_rule(builder, id, function, slopes);
        }
        // Both partial derivatives of `u^v` have the factor `u^v`. Left outside their sum, it is not derived again term
        // by term, which keeps higher derivatives short.
        let is_relative = head == Head::Power && count == 2;
        for at in range {
            let (site, slope) = self.forward.shares[at];
            let depth = builder.depth();
            match head {
                Head::Call(function @ (Func::Abs | Func::Sign)) if self.leaves_real_line(builder, id, slope.value) => {
                    return Err(refusal(function, " of a complex value"));
                }
                _ if is_relative => push_relative_partial(builder, id, site.position())?,
                _ => push_partial(builder, id, site, &mut self.doubtful)?,
            }
            if slope.value.start == slope.value.end && builder.depth() == depth + 1 {
                builder.scale(&slope.value.coefficient.value(&builder.parts.tables))?;
                builder.charge(builder.body().len())?;
            } else {
                self.push_kept(builder, slope.value);
                builder.multiply(builder.depth() - depth)?;
            }
            if count > 1 {
                builder.release()?;
            }
        }
        if count > 1 {
            builder.add(count)?;
        }
        if is_relative {
            builder.push(id);
            builder.multiply(2)?;
        }
        Ok(())
    }

    /// Whether the argument of a call is not known to be real and has `I` in its slope, as `(-1)^x` has.
    fn leaves_real_line(&self, builder: &mut Builder, call: Id, slope: Kept) -> bool {
        let is_complex = |factor: &Item| factor.part == Id::MINUS_ONE || builder.parts[factor.part].is_complex;
        self.kept_factors[slope.start as usize..slope.end as usize].iter().any(is_complex)
            && !builder.signs(builder.parts.operand(call, 0)).is(Signs::REAL)
    }
}
