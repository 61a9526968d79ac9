//! A recurrence whose coefficients are polynomials in the index. For one order and one degree, their coefficients are a
//! vector in the kernel of a matrix with a row for each term.

use super::{Guess, images};
use crate::algebra::linear::eliminate;
use crate::algebra::{Ring, Scalar, decide};
use crate::cost;
use crate::error::Result;
use crate::linear::{Grid, Lu};
use crate::number::modular::Modulus;
use crate::poly::{Dense, Poly, dense};
use crate::recurrence::derived::{fitted, with_whole_coefficients};
use crate::recurrence::sequence::whole_zeros;

/// Many orders and degrees are tried, so one spare term would prove too little.
const LEAST_SPARE: usize = 2;

/// The most unknown coefficients for rational terms, and for others.
const MOST_UNKNOWNS: [usize; 2] = [200, 16];

/// The rows beyond the unknowns with which the search goes.
const MARGIN: usize = 10;

#[derive(Clone, Copy)]
struct Shape {
    order: usize,
    degree: usize,
}

impl Shape {
    fn unknowns(self) -> usize {
        (self.order + 1) * (self.degree + 1)
    }

    /// The places of the highest terms of the rows that say anything.
    fn rows(self, values: &[Scalar]) -> impl Iterator<Item = usize> {
        (self.order..values.len()).filter(move |&at| values[at - self.order..=at].iter().any(|value| !value.is_zero()))
    }
}

/// The one with the fewest coefficients. The terms have the indices from `first` on.
pub(super) fn simplest(ring: Ring<'_>, values: &[Scalar], first: i64) -> Result<Option<Guess>> {
    let prime = Modulus::new(dense::WITNESS);
    let image = images(ring.field, values, prime)?;
    let most = MOST_UNKNOWNS[usize::from(image.is_none())];
    let has_kernel = |shape: Shape| {
        let Some(image) = &image else { return Ok(true) };
        let rows = Vec::from_iter(shape.rows(values).take(shape.unknowns() + MARGIN));
        ring.field.budget.spend(cost::streamed(rows.len().pow(3)) + cost::LOOKUP * rows.len().pow(2) as u64)?;
        let cell = |row: usize, column: usize| {
            let n = prime.residue(&(first + rows[row] as i64).into());
            prime
                .mul(prime.pow(n, (column % (shape.degree + 1)) as u64), image[rows[row] - column / (shape.degree + 1)])
        };
        Ok::<_, crate::Error>(
            Lu::new(&Grid::from_fn(rows.len(), shape.unknowns(), cell), prime).columns.len() < shape.unknowns(),
        )
    };
    let mut shapes = Vec::new();
    for order in 1..most / 2 {
        let rows = Shape { order, degree: 0 }.rows(values).take(most + LEAST_SPARE).count();
        let highest = ((rows + 1).saturating_sub(LEAST_SPARE).min(most) / (order + 1)).saturating_sub(1);
        // A recurrence of a lower degree is one of the highest too.
        if highest > 0 && has_kernel(Shape { order, degree: highest })? {
            shapes.extend((1..=highest).map(|degree| Shape { order, degree }));
        }
    }
    shapes.sort_by_key(|shape| shape.unknowns());
    for shape in shapes {
        if has_kernel(shape)?
            && let Some(guess) = exactly(ring, values, first, shape)?
        {
            return Ok(Some(guess));
        }
    }
    Ok(None)
}

/// The recurrence from the first rows, if it is their only one and all the others confirm it.
fn exactly(ring: Ring<'_>, values: &[Scalar], first: i64, shape: Shape) -> Result<Option<Guess>> {
    let field = ring.field;
    let (width, unknowns) = (shape.degree + 1, shape.unknowns());
    let row = |at: usize| {
        let n = Scalar::from(first + at as i64);
        (0..unknowns)
            .map(|column| field.mul(&field.pow(&n, (column % width) as i64)?, &values[at - column / width]))
            .collect()
    };
    let echelon =
        eliminate(field, shape.rows(values).take(unknowns + MARGIN).map(row).collect::<Result<_>>()?, unknowns)?;
    if echelon.form.pivots.len() + 1 != unknowns {
        return Ok(None);
    }
    let kernel = field.over_common_denominator(&echelon.solution(field, |_| Ok(Scalar::ONE))?)?.0;
    let kernel = kernel.into_iter().map(|entry| field.polynomial(entry)).collect::<Result<Vec<_>>>()?;
    let by_lag = Vec::from_iter(kernel.chunks(width));
    for at in shape.rows(values) {
        let weights =
            by_lag.iter().map(|f| ring.evaluate(f, &(first + at as i64).into())).collect::<Result<Vec<_>>>()?;
        if !field.dot(&weights, values[..=at].iter().rev())?.is_zero() {
            return Ok(None);
        }
    }
    let weights = by_lag.iter().rev().map(|f| ring.value(f)).collect::<Result<Vec<_>>>()?;
    let lead = &weights[shape.order];
    if lead.is_zero() || weights[0].is_zero() {
        return Ok(None);
    }
    // Each term at which the leading coefficient is zero must be among those given, and confirms nothing.
    let gaps = Vec::from_iter(whole_zeros(ring, lead)?.into_iter().filter(|&n| n >= first + shape.order as i64));
    let confirmations = (shape.rows(values).count() + 1).saturating_sub(unknowns + gaps.len());
    if confirmations < LEAST_SPARE || gaps.iter().any(|&n| n >= first + values.len() as i64) {
        return Ok(None);
    }
    let content = ring
        .collect(&lead.numerator())?
        .iter()
        .try_fold(Poly::default(), |all, c| all.gcd(&c.numerator(), field.budget))?;
    field.context.rely_on(decide::nonzero_factors(field, &content)?);
    let count = gaps.iter().map(|&n| (n - first) as usize + 1).fold(shape.order, usize::max);
    // A factor that all the weights share is dropped, so the terms up to its zeros may be exceptions.
    let recurrence = with_whole_coefficients(field, ["a", "n"], &weights, &Scalar::ZERO)?;
    let known =
        values.iter().take(count + shape.order + 1).map(|value| field.write(value)).collect::<Result<Vec<_>>>()?;
    let mut recurrence = fitted(field.context, recurrence, first, &known)?;
    recurrence.starts = recurrence.starts.split_off(&recurrence.regular_from);
    Ok(Some(Guess { recurrence, confirmations }))
}
