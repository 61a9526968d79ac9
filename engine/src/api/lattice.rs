//! Lattice paths.

use super::Workspace;
use crate::algebra::Field;
use crate::error::Result;
use crate::expr::Expr;
use crate::lattice::{self, Counts, Lattice, Region, Sections};
use crate::parse::{Dialect, Part};
use crate::print::document::Explanation;
use crate::recurrence::Recurrence;

/// Sections count from 0. They need steps that never go back along their variable, and enough start sections.
impl Workspace {
    /// Reads steps such as `(1,0) (0,1) 2*(1,1)`. A weight is any expression, and a repeated step adds its weights.
    ///
    /// # Errors
    ///
    /// If a step is zero, the steps differ in length, or some can cancel out.
    pub fn parse_lattice(&mut self, text: &str) -> Result<Lattice> {
        self.reading(text, |workspace, text| workspace.read_lattice(Part::new(text)))
    }

    fn read_lattice(&mut self, whole: Part<'_>) -> Result<Lattice> {
        let steps = lattice::split_steps(whole)?;
        let weigh = |(step, weight): (Vec<i64>, Part<'_>)| match weight.text {
            "" => Ok((step, 1.into())),
            "-" | "−" => Ok((step, (-1).into())),
            _ => Ok((step, self.read(weight, Dialect::Formula)?)),
        };
        let steps = steps.into_iter().map(weigh).collect::<Result<_>>()?;
        Lattice::new(&self.context, steps)
    }

    /// The lattice whose sections are a family of polynomials; see [`Lattice::families`].
    pub fn lattice_family(&mut self, name: &str) -> Result<Lattice> {
        let (starts, steps) = lattice::family(name)?;
        let steps = self.start_reading_plain(steps);
        let starts = Part::new(starts).list().into_iter().map(|start| self.read(start, Dialect::Formula));
        let starts = starts.collect::<Result<_>>()?;
        Ok(self.read_lattice(steps)?.starting_with(starts))
    }

    /// The sum over all paths of the weight times the monomial of the end; with start sections, the series of those.
    pub fn lattice_generating_function(&mut self, lattice: &Lattice) -> Result<Expr> {
        Sections::new(&Field::new(self.start()), lattice)?.generating_function()
    }

    /// The recurrence of the sections, with its start values.
    pub fn section_recurrence(&mut self, lattice: &Lattice) -> Result<Recurrence> {
        Sections::new(&Field::new(self.start()), lattice)?.recurrence()
    }

    /// One section, in lowest terms.
    pub fn section(&mut self, lattice: &Lattice, index: u64) -> Result<Expr> {
        Sections::new(&Field::new(self.start()), lattice)?.section(index)
    }

    /// The derivation of the recurrence of the sections, and of one section if that is asked for.
    pub fn explain_sections(&mut self, lattice: &Lattice, index: Option<u64>) -> Result<Explanation> {
        Sections::new(&Field::new(self.start()), lattice)?.explain(index)
    }

    /// The weighted number of paths from the origin to a point. With start sections, it is the coefficient there of their
    /// generating function.
    pub fn count_paths(&mut self, lattice: &Lattice, point: &[i64], region: Region) -> Result<Expr> {
        Ok(lattice::count(self.start(), lattice, point, region, false)?.values.swap_remove(0))
    }

    /// The same for every point from the origin to `corner`.
    pub fn path_table(&mut self, lattice: &Lattice, corner: &[i64], region: Region) -> Result<Counts> {
        lattice::count(self.start(), lattice, corner, region, true)
    }
}
