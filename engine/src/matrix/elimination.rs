//! The determinant, the reduced form and the null space.

use super::Matrix;
use super::entries::{Entries, Writer};
use crate::algebra::linear::{Echelon, with_zeros};
use crate::algebra::{Field, Ring, Scalar};
use crate::error::Result;
use crate::expr::Expr;
use crate::linear::{Grid, determinant};
use crate::poly::Poly;
use crate::rewrite::Context;

pub(crate) fn determinant(context: &Context, matrix: &Matrix) -> Result<Expr> {
    matrix.check_square("a determinant")?;
    let field = Field::new(context);
    let value = determinant_of(&field, &Entries::read(&field, matrix)?.grid())?;
    field.write(&field.shortened(field.lowest_terms_if_easy(value)?)?)
}

/// A determinant is a polynomial in its entries, so the relations among their atoms can wait until the end.
pub(super) fn determinant_of(field: &Field<'_>, grid: &Grid<Scalar>) -> Result<Scalar> {
    let mut cells = Vec::with_capacity(grid.cells.len());
    let mut divisor = Poly::one();
    for row in 0..grid.rows {
        let (numerators, denominator) = field.over_common_denominator(grid.row(row))?;
        cells.extend(numerators);
        divisor = divisor.mul(&denominator, field.budget)?;
    }
    field.fraction(determinant::of(grid.with_cells(cells), field.budget)?, divisor)
}

pub(super) fn echelon_of(field: &Field<'_>, grid: &Grid<Scalar>) -> Result<Echelon> {
    Echelon::new(field, grid.sparse_rows(&Ring::of_scalars(field)), grid.columns)
}

/// It holds where the minor of the pivots is not zero, since each entry is another minor over that.
pub(crate) fn rref(context: &Context, matrix: &Matrix) -> Result<Matrix> {
    let field = Field::new(context);
    let echelon = echelon_of(&field, &Entries::read(&field, matrix)?.grid())?;
    let mut writer = Writer::new(&field);
    writer.rely_on_nonzero(echelon.divisor.clone())?;
    let values = echelon.rows().flat_map(|row| with_zeros(&row, matrix.columns));
    let mut entries = values.map(|value| writer.write(value)).collect::<Result<Vec<_>>>()?;
    entries.resize(matrix.entries.len(), Expr::default());
    Matrix::from_entries(matrix.columns, entries)
}

pub(crate) fn nullspace(context: &Context, matrix: &Matrix) -> Result<Vec<Vec<Expr>>> {
    let field = Field::new(context);
    let Echelon { form, divisor, .. } = echelon_of(&field, &Entries::read(&field, matrix)?.grid())?;
    let mut writer = Writer::new(&field);
    writer.rely_on_nonzero(divisor)?;
    context.budget.tokens(20 * matrix.columns * (matrix.columns - form.pivots.len()))?;
    let basis = form.null_space(matrix.columns, &Ring::of_scalars(&field))?;
    basis.into_iter().map(|vector| vector.into_iter().map(|value| writer.write(value)).collect()).collect()
}
