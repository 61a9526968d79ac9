//! Linear systems over the field.

use std::collections::BTreeMap;

use super::{Field, Ring, Scalar};
use crate::cost;
use crate::error::{Error, Result};
use crate::linear::sparse::{Elimination, Order};
use crate::linear::{Reduced, Row, lifting};
use crate::number::{IBig, Number};
use crate::poly::{Monomial, Poly, monomial};

/// The coefficients of the unknowns in a polynomial and then the rest of it, if it is linear in them. `column_of` gives
/// an atom's place among the `count` unknowns.
pub(crate) fn linear_row(
    field: &Field<'_>,
    poly: &Poly,
    count: usize,
    column_of: impl Fn(usize) -> Option<usize>,
) -> Result<Option<Row<Scalar>>> {
    let mut parts = BTreeMap::<usize, Vec<(Monomial, IBig)>>::new();
    for (row, coefficient) in poly.terms() {
        let mut present = row.iter().filter_map(|power| Some((column_of(power.variable())?, power)));
        let (column, rest) = match (present.next(), present.next()) {
            (None, _) => (count, row.into()),
            (Some((column, power)), None) if power.exponent() == 1 => {
                (column, monomial::with(row, power.variable(), 0))
            }
            _ => return Ok(None),
        };
        parts.entry(column).or_default().push((rest, coefficient.clone()));
    }
    let gather = |(column, terms)| Ok((column, field.polynomial(Poly::from_terms(terms))?));
    let mut row = parts.into_iter().map(gather).collect::<Result<Row<Scalar>>>()?;
    row.retain(|entry| !entry.1.is_zero());
    Ok(Some(row))
}

/// The same with its zeros, for a few `atoms`.
pub(crate) fn linear_form(field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Vec<Scalar>>> {
    let row = linear_row(field, poly, atoms.len(), |atom| atoms.iter().position(|&unknown| unknown == atom))?;
    Ok(row.map(|row| with_zeros(&row, atoms.len() + 1)))
}

pub(crate) fn with_zeros<V: Clone + Default>(row: &[(usize, V)], length: usize) -> Vec<V> {
    let mut all = vec![V::default(); length];
    row.iter().for_each(|(column, value)| all[*column] = value.clone());
    all
}

/// A system in reduced row echelon form.
#[derive(Debug)]
pub(crate) struct Echelon {
    pub form: Reduced<Scalar>,
    /// The form holds where this is not zero.
    pub divisor: Scalar,
    unknowns: usize,
}

/// Each row has a coefficient for each unknown, and then its right side.
pub(crate) fn eliminate(field: &Field<'_>, rows: Vec<Vec<Scalar>>, unknowns: usize) -> Result<Echelon> {
    let sparse = |row: Vec<Scalar>| row.into_iter().enumerate().filter(|entry| !entry.1.is_zero()).collect();
    Echelon::new(field, rows.into_iter().map(sparse).collect(), unknowns)
}

impl Echelon {
    /// Any columns after the `unknowns` are right sides.
    pub fn new(field: &Field<'_>, rows: Vec<Row<Scalar>>, unknowns: usize) -> Result<Self> {
        let columns = rows.iter().filter_map(|row| row.last()).map(|last| last.0 + 1).fold(unknowns, usize::max);
        if lifting::suits(&rows, columns) && rows.iter().flatten().all(|entry| entry.1.as_number().is_some()) {
            return Self::of_numbers(field, rows, unknowns, columns);
        }
        let ring = &Ring::of_scalars(field);
        let elimination = Elimination::new(ring, rows, unknowns, Order::FromTheLeft, field.budget)?;
        let mut pivots =
            elimination.pivots.iter().map(|pivot| &pivot.value).filter(|value| value.as_number().is_none());
        let divisor = pivots.try_fold(Scalar::ONE, |all, value| field.mul(&all, value))?;
        if divisor.is_zero() {
            // Functions given in pieces can be zero by turns, as `abs(x) - x` and `abs(x) + x` are.
            return Err(Error::unsupported(
                "the rank differs from one range of the parameters to another; assume one of them",
            ));
        }
        Ok(Self { form: elimination.into_reduced(ring, field.budget)?, divisor, unknowns })
    }

    fn of_numbers(field: &Field<'_>, rows: Vec<Row<Scalar>>, unknowns: usize, columns: usize) -> Result<Self> {
        let cleared = |row: Row<Scalar>| {
            let numbers = row.iter().filter_map(|entry| entry.1.as_number());
            Ok(row.iter().map(|entry| entry.0).zip(Number::over_common_denominator(numbers, field.budget)?.0).collect())
        };
        let integers = rows.into_iter().map(cleared).collect::<Result<Vec<_>>>()?;
        let Reduced { pivots, rows, leftovers } = lifting::reduced(&integers, unknowns, columns, field.budget)?;
        let scalars = |row: Row<Number>| row.into_iter().map(|(column, value)| (column, value.into())).collect();
        let [rows, leftovers] = [rows, leftovers].map(|rows| rows.into_iter().map(scalars).collect());
        Ok(Self { form: Reduced { pivots, rows, leftovers }, divisor: Scalar::ONE, unknowns })
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.form.pivots.binary_search(&column).is_err()
    }

    /// The rows that have a pivot, each with its leading one.
    pub fn rows(&self) -> impl Iterator<Item = Row<Scalar>> {
        self.form.pivots.iter().zip(&self.form.rows).map(|(&pivot, rest)| [&[(pivot, Scalar::ONE)], &rest[..]].concat())
    }

    /// The right sides of the equations that have no unknown left, and do not hold.
    pub fn contradictions(&self) -> impl Iterator<Item = &Scalar> {
        self.form.leftovers.iter().flatten().map(|entry| &entry.1)
    }

    /// The solution in which unknown `k`, if it is free, is `free(k)`.
    pub fn solution(&self, field: &Field<'_>, mut free: impl FnMut(usize) -> Result<Scalar>) -> Result<Vec<Scalar>> {
        let choose = |column| if self.is_free(column) { free(column) } else { Ok(Scalar::ZERO) };
        let mut values = (0..self.unknowns).map(choose).collect::<Result<Vec<_>>>()?;
        for (row, &pivot) in self.form.rows.iter().zip(&self.form.pivots) {
            field.budget.spend(cost::TERM * row.len() as u64)?;
            let term = |(column, entry): &(usize, Scalar)| match values.get(*column) {
                Some(value) => field.mul(&-entry, value),
                None => Ok(entry.clone()),
            };
            values[pivot] = field.sum(row.iter().map(term).collect::<Result<_>>()?)?;
        }
        Ok(values)
    }
}
