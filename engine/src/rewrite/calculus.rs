//! Derivatives of a source, as an expression, as text, as a model or as a sparse matrix.

use super::Context;
use super::machine::Machine;
use super::parts::Id;
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::Expr;
use crate::model::{Model, Sharing, Source, SparseMatrix};

/// Differentiation by each variable in turn, `order` times each.
#[derive(Clone, Copy)]
pub(crate) struct Repeated<'a> {
    pub variables: &'a [&'a str],
    pub order: u64,
}

impl Context {
    /// Leaves the derivatives as the machine's roots.
    fn differentiate(
        &self,
        machine: &mut Machine,
        source: Source<'_>,
        job: Repeated<'_>,
        sharing: Sharing,
    ) -> Result<()> {
        machine.load_source(source, job.variables, sharing)?;
        for variable in job.variables {
            for _ in 0..job.order {
                if !machine.differentiate(source, variable)? {
                    break;
                }
            }
        }
        if job.order > 1 || job.variables.len() > 1 {
            for root in &mut machine.roots {
                *root = machine.builder.take_out_common_power(*root)?;
            }
        }
        self.rely_on_real_arguments(machine)
    }

    /// The derivative of `abs(u)` and of `sign(u)` holds where `u` is real.
    fn rely_on_real_arguments(&self, machine: &mut Machine) -> Result<()> {
        let Machine { differentiator, writer, builder, .. } = machine;
        differentiator.doubtful.sort_unstable();
        differentiator.doubtful.dedup();
        for &argument in differentiator.doubtful.iter() {
            self.rely_on([Condition::new(writer.draft(builder, argument)?.seal_copy(), Relation::Real)]);
        }
        Ok(())
    }

    pub fn diff_into(&self, expr: &Expr, job: Repeated<'_>, target: &mut Expr) -> Result<()> {
        let machine = &mut *self.machine();
        self.differentiate(machine, Source::one(expr), job, Sharing::Inline)?;
        machine.writer.draft(&mut machine.builder, machine.roots[0]).map(|draft| draft.seal_into(target))
    }

    pub fn write_diff(&self, expr: &Expr, job: Repeated<'_>, out: &mut String) -> Result<()> {
        let machine = &mut *self.machine();
        self.differentiate(machine, Source::one(expr), job, Sharing::Inline)?;
        machine.writer.text(&mut machine.builder, machine.roots[0], out)
    }

    pub fn diff_model(&self, source: Source<'_>, job: Repeated<'_>, sharing: Sharing) -> Result<Model> {
        let machine = &mut *self.machine();
        self.differentiate(machine, source, job, sharing)?;
        machine.model(source)
    }

    pub fn jacobian(&self, source: Source<'_>, variables: &[&str], sharing: Sharing) -> Result<SparseMatrix> {
        let machine = &mut *self.machine();
        machine.load_source(source, variables, sharing)?;
        let entries = machine.sweep(source, variables, false)?.iter();
        let entries = entries.map(|entry| ((entry.row as usize, entry.column as usize), entry.value)).collect();
        self.matrix(machine, source, (source.results.len(), variables.len()), entries)
    }

    /// The Jacobian of the gradient. Only the upper triangle is worked out, and the lower is the same parts again.
    pub fn hessian(&self, source: Source<'_>, variables: &[&str], sharing: Sharing) -> Result<SparseMatrix> {
        source.only_result()?;
        let machine = &mut *self.machine();
        machine.load_source(source, variables, sharing)?;
        machine.sweep(source, variables, false)?;
        machine.take_entries(variables.len(), |entry| entry.column);
        let mut entries = Vec::new();
        for entry in machine.sweep(source, variables, true)? {
            let (row, column) = (entry.row as usize, entry.column as usize);
            entries.push(((row, column), entry.value));
            entries.extend((row != column).then_some(((column, row), entry.value)));
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        self.matrix(machine, source, (variables.len(), variables.len()), entries)
    }

    fn matrix(
        &self,
        machine: &mut Machine,
        source: Source<'_>,
        shape: (usize, usize),
        entries: Vec<((usize, usize), Id)>,
    ) -> Result<SparseMatrix> {
        self.rely_on_real_arguments(machine)?;
        let pattern;
        (pattern, machine.roots) = entries.into_iter().unzip();
        Ok(SparseMatrix::new(shape, pattern, machine.model(source)?))
    }
}
