//! Inverses by elimination in the field, for entries that have no values modulo a prime: roots, constants and calls.
//!
//! Both inverses are `u*(v*a*u)^-1*v`, where `u` spans the range and `v` the row space that they must have. The defining
//! equations are then identities, so they hold wherever the result is defined.

use super::elimination::echelon_of;
use super::entries::Entries;
use super::sample::{Kind, Ranks};
use crate::algebra::linear::{Echelon, with_zeros};
use crate::algebra::{Field, Ring, Scalar};
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr};
use crate::linear::Grid;
use crate::solve::real_conditions;

pub(super) fn invert(field: &Field<'_>, entries: &Entries, kind: Kind) -> Result<(Grid<Scalar>, Ranks)> {
    let ring = Ring::of_scalars(field);
    let a = entries.grid();
    let mut pivots = echelon_of(field, &a)?.form.pivots;
    let mut ranks = vec![pivots.len()];
    if a.rows == a.columns && pivots.len() == a.rows {
        let identity = Grid::from_fn(a.rows, a.rows, |row, column| i64::from(row == column).into());
        return Ok((solve(field, &a, &identity)?, Ranks(ranks)));
    } else if pivots.is_empty() || kind == Kind::Regular {
        return Ok((Grid::from_fn(a.columns, a.rows, |_, _| Scalar::ZERO), Ranks(ranks)));
    }
    let mut power = a.clone();
    // The Drazin inverse has the range of the first power from which the rank stays the same.
    while kind == Kind::Drazin
        && let next = power.times(&a, &ring)?
        && let next_pivots = echelon_of(field, &next)?.form.pivots
        && next_pivots.len() < pivots.len()
    {
        ranks.push(next_pivots.len());
        (power, pivots) = (next, next_pivots);
    }
    let columns = power.only_columns(&pivots);
    let rows = power.only_rows(&echelon_of(field, &columns.transposed())?.form.pivots);
    let (u, v) = match kind {
        Kind::Drazin => (columns, rows),
        _ => {
            rely_on_real_atoms(field, entries)?;
            (adjoint(field, &rows)?, adjoint(field, &columns)?)
        }
    };
    let core = v.times(&a, &ring)?.times(&u, &ring)?;
    Ok((u.times(&solve(field, &core, &v)?, &ring)?, Ranks(ranks)))
}

/// The inverse of a regular matrix times `right`.
fn solve(field: &Field<'_>, a: &Grid<Scalar>, right: &Grid<Scalar>) -> Result<Grid<Scalar>> {
    let width = a.columns + right.columns;
    let cell =
        |row, column| if column < a.columns { a.at(row, column) } else { right.at(row, column - a.columns) }.clone();
    let rows = Grid::from_fn(a.rows, width, cell).sparse_rows(&Ring::of_scalars(field));
    let reduced = Echelon::new(field, rows, a.columns)?.form;
    if reduced.pivots.len() < a.rows {
        return Err(Error::unsupported("the entries are related in a way that hides the rank"));
    }
    Ok(right.with_cells(reduced.rows.iter().flat_map(|row| with_zeros(row, width).split_off(a.columns)).collect()))
}

/// The conjugate transpose, where all atoms but `I` are real.
fn adjoint(field: &Field<'_>, grid: &Grid<Scalar>) -> Result<Grid<Scalar>> {
    let conjugates = grid.cells.iter().map(|value| field.with_unit_negated(value));
    Ok(grid.with_cells(conjugates.collect::<Result<_>>()?).transposed())
}

fn rely_on_real_atoms(field: &Field<'_>, entries: &Entries) -> Result<()> {
    for atom in entries.atoms().into_iter().map(|atom| field.atom(atom)) {
        if atom != Expr::constant(Constant::I) {
            let refusal = || {
                Error::unsupported(format!(
                    "the conjugate of `{}` is needed; write it as `a + b*I`",
                    atom.view().excerpt()
                ))
            };
            field.context.rely_on(real_conditions(field.context, &atom)?.ok_or_else(refusal)?);
        }
    }
    Ok(())
}
