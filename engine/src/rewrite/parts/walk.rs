//! The parts that some results are made of, each once and after its operands.

use super::{Head, Id, Parts};

/// A sum's operands are the bases in its terms. The products between are not visited, since whatever reads a sum reads
/// those in the same loop.
#[derive(Debug, Default)]
pub(crate) struct Walk {
    /// The parts that have operands.
    pub order: Vec<Id>,
    visits: Vec<Visit>,
    /// Marks of earlier walks have a lower number, so none has to be cleared.
    walk: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    walk: u32,
    uses: u32,
}

impl Walk {
    /// Takes time in proportion to what it reaches. It does not enter the parts that `is_known` picks.
    #[inline]
    pub fn run(&mut self, parts: &Parts, roots: &[Id], is_known: impl Fn(Id) -> bool) {
        if self.walk == u32::MAX {
            (self.walk, self.visits) = (0, Vec::new());
        }
        self.walk += 1;
        if self.visits.len() < parts.len() {
            self.visits.resize(parts.len(), Visit::default());
        }
        self.order.clear();
        let (visits, walk) = (&mut self.visits[..], self.walk);
        let mut reach = |id: Id, order: &mut Vec<Id>| {
            let visit = &mut visits[id.index()];
            if visit.walk == walk {
                visit.uses = visit.uses.saturating_add(1);
                return;
            }
            *visit = Visit { walk, uses: 1 };
            if !matches!(parts[id].head, Head::Symbol(_) | Head::Bound(_) | Head::Pi) && !is_known(id) {
                order.push(id);
            }
        };
        roots.iter().for_each(|&root| reach(root, &mut self.order));
        let mut next = 0;
        while let Some(&id) = self.order.get(next) {
            parts.for_each_operand(id, |operand| reach(operand, &mut self.order));
            next += 1;
        }
        // Operands have lower indices.
        self.order.sort_unstable();
    }

    /// How many references to a part the last walk met.
    #[inline]
    pub fn uses(&self, id: Id) -> u32 {
        self.visits.get(id.index()).filter(|visit| visit.walk == self.walk).map_or(0, |visit| visit.uses)
    }
}

impl Parts {
    #[inline(always)]
    pub fn for_each_operand(&self, id: Id, mut visit: impl FnMut(Id)) {
        let is_sum = matches!(self[id].head, Head::Sum | Head::Multiple);
        for item in self.items(id) {
            if is_sum {
                self.factors(item.part).iter().for_each(|factor| visit(factor.part));
            } else {
                visit(item.part);
            }
        }
    }
}
