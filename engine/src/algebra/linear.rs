//! Linear systems over the field, by Gauss and Jordan's elimination.

use super::{Field, Scalar};
use crate::error::Result;
use crate::number::IBig;
use crate::poly::Poly;

/// The coefficients of `atoms` in a polynomial and then the rest of it, if it is linear in them.
pub(crate) fn linear_form(field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Vec<Scalar>>> {
    let mut parts = vec![Vec::new(); atoms.len() + 1];
    for (row, coefficient) in poly.terms() {
        let mut present =
            atoms.iter().enumerate().filter(|&(_, &atom)| row.get(atom).is_some_and(|&exponent| exponent > 0));
        let mut rest = row.to_vec();
        let slot = match (present.next(), present.next()) {
            (None, _) => atoms.len(),
            (Some((slot, &atom)), None) if std::mem::take(&mut rest[atom]) == 1 => slot,
            _ => return Ok(None),
        };
        while rest.pop_if(|exponent| *exponent == 0).is_some() {}
        parts[slot].push((rest, coefficient.clone()));
    }
    let gather = |terms: Vec<(Vec<u32>, IBig)>| match &terms[..] {
        [(row, coefficient)] if row.is_empty() => Ok(coefficient.clone().into()),
        _ => field.polynomial(Poly::from_terms(terms.iter().map(|term| term.0.len()).max().unwrap_or(0), terms)),
    };
    parts.into_iter().map(gather).collect::<Result<_>>().map(Some)
}

/// A system in reduced row echelon form.
#[derive(Debug)]
pub(crate) struct Echelon {
    pub rows: Vec<Vec<Scalar>>,
    /// For each of the first rows, the column of its leading one. The other rows are zero but for their right sides.
    pub pivots: Vec<usize>,
    /// The product of all that was divided by.
    pub determinant: Scalar,
}

/// Each row has a coefficient for each unknown, and then its right side.
pub(crate) fn eliminate(field: &Field<'_>, mut rows: Vec<Vec<Scalar>>, unknowns: usize) -> Result<Echelon> {
    let (mut pivots, mut determinant) = (Vec::new(), Scalar::ONE);
    for column in 0..unknowns {
        let rank = pivots.len();
        let Some(best) =
            (rank..rows.len()).filter(|&at| !rows[at][column].is_zero()).min_by_key(|&at| rows[at][column].size())
        else {
            continue;
        };
        rows.swap(rank, best);
        determinant = field.mul(&determinant, &rows[rank][column])?;
        let inverse = field.recip(&rows[rank][column])?;
        let pivot = rows[rank].iter().map(|entry| field.mul(entry, &inverse)).collect::<Result<Vec<_>>>()?;
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            field.budget.spend(60 * row.len() as u64)?;
            let factor = -&row[column];
            for (entry, above) in row.iter_mut().zip(&pivot).filter(|pair| !pair.1.is_zero()) {
                *entry = field.add(entry, &field.mul(&factor, above)?)?;
            }
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    Ok(Echelon { rows, pivots, determinant })
}

impl Echelon {
    /// The right sides of the equations that have no unknown left, and do not hold.
    pub fn contradictions(&self) -> impl Iterator<Item = &Scalar> {
        self.rows[self.pivots.len()..].iter().filter_map(|row| row.last()).filter(|side| !side.is_zero())
    }

    /// The solution in which unknown `k`, if it is free, is `free(k)`.
    pub fn solution(
        &self,
        field: &Field<'_>,
        mut free: impl FnMut(usize) -> Result<Scalar>,
        unknowns: usize,
    ) -> Result<Vec<Scalar>> {
        let choose = |column| if self.pivots.binary_search(&column).is_ok() { Ok(Scalar::ZERO) } else { free(column) };
        let chosen = (0..unknowns).map(choose).collect::<Result<Vec<_>>>()?;
        let mut values = chosen.clone();
        for (row, &column) in self.rows.iter().zip(&self.pivots) {
            values[column] = field.sub(&row[unknowns], &field.dot(row, &chosen)?)?;
        }
        Ok(values)
    }
}
