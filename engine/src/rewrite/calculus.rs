//! Derivatives of a source, as an expression, as text, as a model or as a sparse matrix.

use super::machine::{Machine, StatementSink, charge_for_writing};
use super::{Context, Unwritten};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Draft, Expr};
use crate::model::{Model, Sharing, Source, SparseMatrix};
use crate::parse::{Dialect, Parser, Scope};

/// Differentiation by each variable in turn, `order` times each.
#[derive(Clone, Copy)]
pub(crate) struct Repeated<'a> {
    pub variables: &'a [&'a str],
    pub order: u64,
}

/// A Jacobian, or a Hessian.
#[derive(Clone, Copy)]
pub(crate) struct Sparse<'a> {
    pub variables: &'a [&'a str],
    pub is_hessian: bool,
}

/// Where the results stand in a matrix.
pub(crate) struct Places {
    /// The row and the column of each entry, in order.
    pub pattern: Vec<(usize, usize)>,
    /// Which result each entry is. Mirrored entries are the same one.
    pub results: Vec<usize>,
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
        self.differentiate_roots(machine, source, job)
    }

    fn differentiate_roots(&self, machine: &mut Machine, source: Source<'_>, job: Repeated<'_>) -> Result<()> {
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

    /// The first derivative, in normal form.
    pub fn slope(&self, expr: &Expr, variable: &str) -> Result<Expr> {
        let machine = &mut *self.machine();
        self.differentiate(machine, Source::one(expr), Repeated { variables: &[variable], order: 1 }, Sharing::Inline)?;
        machine.writer.draft(&mut machine.builder, machine.roots[0]).map(Draft::seal_new)
    }

    pub fn diff_unwritten(&self, expr: &Expr, job: Repeated<'_>) -> Result<Unwritten> {
        let owner = self.sibling();
        let mut machine = owner.machine();
        self.differentiate(&mut machine, Source::one(expr), job, Sharing::Inline)?;
        charge_for_writing(&machine.builder, &machine.roots)?;
        drop(machine);
        Ok(Unwritten::new(owner))
    }

    pub fn write_diff(&self, expr: &Expr, job: Repeated<'_>, out: &mut String) -> Result<()> {
        let machine = &mut *self.machine();
        self.differentiate(machine, Source::one(expr), job, Sharing::Inline)?;
        machine.writer.text(&mut machine.builder, machine.roots[0], out)
    }

    /// The same from text. The written form is made only where it is needed, as it is to find which fault comes first.
    pub fn diff_text(
        &self,
        text: &str,
        (parser, scope): (&mut Parser, &Scope),
        job: Repeated<'_>,
        out: &mut String,
    ) -> Result<()> {
        let claims_constant = job.variables.iter().any(|name| scope.constant(name).is_some());
        if claims_constant || self.machine().load_text(text, parser, scope, &self.budget).is_err() {
            parser.notes.clear();
            let expr = parser.parse(text, scope, Dialect::Formula, &self.budget)?.seal_copy();
            return self.write_diff(&expr, job, out);
        }
        let machine = &mut *self.machine();
        self.differentiate_roots(machine, Source::plain(&[]), job)?;
        machine.writer.text(&mut machine.builder, machine.roots[0], out)
    }

    pub fn diff_model(&self, source: Source<'_>, job: Repeated<'_>, sharing: Sharing) -> Result<Model> {
        let machine = &mut *self.machine();
        self.differentiate(machine, source, job, sharing)?;
        machine.model(source)
    }

    pub fn matrix(&self, source: Source<'_>, job: Sparse<'_>, sharing: Sharing) -> Result<SparseMatrix> {
        let machine = &mut *self.machine();
        let Places { pattern, results } = self.find_entries(machine, source, job, sharing)?;
        machine.roots = results.iter().map(|&result| machine.roots[result]).collect();
        let rows = if job.is_hessian { job.variables.len() } else { source.results.len() };
        Ok(SparseMatrix::new((rows, job.variables.len()), pattern, machine.model(source)?))
    }

    /// Passes the entries on with named parts, without keeping them.
    pub fn stream_matrix(&self, source: Source<'_>, job: Sparse<'_>, take: StatementSink<'_>) -> Result<Places> {
        self.with_machine_lent(|machine| {
            let places = self.find_entries(machine, source, job, Sharing::Named)?;
            machine.for_each_statement(source, take).map(|()| places)
        })
    }

    /// Leaves the entries as the machine's roots. A Hessian is the Jacobian of the gradient, of which only the upper
    /// triangle is worked out.
    fn find_entries(
        &self,
        machine: &mut Machine,
        source: Source<'_>,
        job: Sparse<'_>,
        sharing: Sharing,
    ) -> Result<Places> {
        let Sparse { variables, is_hessian } = job;
        machine.load_source(source, variables, sharing)?;
        if is_hessian {
            source.only_result()?;
            machine.sweep(source, variables, false)?;
            machine.take_entries(variables.len(), |entry| entry.column);
        }
        let entries = machine.sweep(source, variables, is_hessian)?;
        let mut places = Vec::new();
        for (result, entry) in entries.iter().enumerate() {
            let (row, column) = (entry.row as usize, entry.column as usize);
            places.push(((row, column), result));
            places.extend((is_hessian && row != column).then_some(((column, row), result)));
        }
        places.sort_unstable_by_key(|place| place.0);
        machine.roots = entries.iter().map(|entry| entry.value).collect();
        self.rely_on_real_arguments(machine)?;
        let (pattern, results) = places.into_iter().unzip();
        Ok(Places { pattern, results })
    }
}
