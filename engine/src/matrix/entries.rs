//! The entries of a matrix as values of the field, and results as expressions with their conditions.

use super::Matrix;
use crate::algebra::{Field, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::hash::IndexSet;
use crate::linear::Grid;
use crate::poly::Poly;

/// Each distinct entry is read once.
pub(super) struct Entries {
    pub distinct: Vec<Scalar>,
    pub places: Grid<usize>,
}

impl Entries {
    pub fn read(field: &Field<'_>, matrix: &Matrix) -> Result<Self> {
        let mut exprs = IndexSet::default();
        let cells = matrix.entries.iter().map(|entry| exprs.insert_full(entry).0).collect();
        let places = Grid { rows: matrix.rows().len(), columns: matrix.columns, cells };
        let in_its_place = |id: usize, error: Error| {
            let at = places.cells.iter().position(|&cell| cell == id).expect("each entry has a place");
            error.within(format_args!("row {}, column {}", at / places.columns + 1, at % places.columns + 1))
        };
        // The atoms must suit all the entries, as `exp(x/2)` does both itself and `exp(x)`.
        for (id, expr) in exprs.iter().enumerate().filter(|entry| entry.1.view().number().is_none()) {
            let survey = |()| field.survey(field.context.normal(expr)?.view());
            decide::check_defined(field.context, expr, &[], false)
                .and_then(survey)
                .map_err(|error| in_its_place(id, error))?;
        }
        let read = |(id, expr)| field.read(expr).map_err(|error| in_its_place(id, error));
        let distinct = exprs.iter().copied().enumerate().map(read).collect::<Result<_>>()?;
        Ok(Self { distinct, places })
    }

    pub fn grid(&self) -> Grid<Scalar> {
        self.places.with_cells(self.places.cells.iter().map(|&id| self.distinct[id].clone()).collect())
    }

    pub fn atoms(&self) -> IndexSet<usize> {
        let of_value =
            |value: &Scalar| Vec::from_iter(value.numerator().variables().chain(value.denominator().variables()));
        self.distinct.iter().filter(|value| value.as_number().is_none()).flat_map(of_value).collect()
    }
}

/// Writes values in their shortest forms, and relies on each divisor in them not being zero.
pub(super) struct Writer<'a> {
    field: &'a Field<'a>,
    divisors: IndexSet<Poly>,
    tokens: usize,
}

impl<'a> Writer<'a> {
    pub fn new(field: &'a Field<'a>) -> Self {
        Self { field, divisors: IndexSet::default(), tokens: 0 }
    }

    pub fn write(&mut self, value: Scalar) -> Result<Expr> {
        let value = self.shortest(value)?;
        self.exclude_zeros(&value.denominator())?;
        self.counted(self.field.write(&value)?)
    }

    /// Checks the size of all that has been written.
    pub fn counted(&mut self, expr: Expr) -> Result<Expr> {
        self.tokens += expr.len();
        self.field.budget.tokens(self.tokens).map(|()| expr)
    }

    pub fn rely_on_nonzero(&mut self, value: Scalar) -> Result<()> {
        self.exclude_zeros(&self.shortest(value)?.numerator())
    }

    fn shortest(&self, value: Scalar) -> Result<Scalar> {
        if value.as_number().is_some() {
            Ok(value)
        } else {
            self.field.shortened(self.field.lowest_terms_if_easy(value)?)
        }
    }

    fn exclude_zeros(&mut self, poly: &Poly) -> Result<()> {
        if !poly.is_constant() && self.divisors.insert(poly.clone()) {
            self.field.context.rely_on(decide::nonzero_factors(self.field, poly)?);
        }
        Ok(())
    }
}
