//! The determinant of a matrix of integer polynomials.

use std::collections::{BTreeMap, BTreeSet};

use super::modular::Factored;
use super::{Grid, Row};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, integer, primes, reconstruct};
use crate::poly::{Coefficients, Dense, Poly, Residues, Words};

/// Up to this size, and where the degree is above this many times the size, sampling does not pay.
const SMALL: usize = 3;
const DEGREE_PER_ROW: u64 = 100;

/// A larger matrix has too many minors.
const MOST_EXPANDED: usize = 16;

pub fn of(matrix: Grid<Poly>, budget: &Budget) -> Result<Poly> {
    let variables: BTreeSet<usize> = matrix.cells.iter().flat_map(Poly::variables).collect();
    let degree = (0..matrix.rows).filter_map(|row| matrix.row(row).iter().map(Poly::total_degree).max()).sum::<u64>();
    if variables.len() >= matrix.rows && matrix.rows <= MOST_EXPANDED {
        return by_minors(&matrix, budget);
    } else if matrix.rows <= SMALL || variables.len() > 1 || degree > DEGREE_PER_ROW * matrix.rows as u64 {
        return fraction_free(matrix, budget);
    }
    let variable = variables.first().copied().unwrap_or(0);
    Ok(Poly::from_dense(variable, sampled(&matrix, variable, degree, budget)?))
}

/// Laplace's expansion a row at a time, with each minor of the rows so far worked out once (Gentleman and Johnson). With
/// many variables nothing cancels, and this never multiplies two long polynomials.
pub(super) fn by_minors(matrix: &Grid<Poly>, budget: &Budget) -> Result<Poly> {
    // By the set of their columns.
    let mut minors = BTreeMap::from([(0u32, Poly::one())]);
    for row in 0..matrix.rows {
        let mut terms = BTreeMap::<u32, Vec<Poly>>::new();
        let mut memory = 0;
        for (&columns, minor) in &minors {
            for column in
                (0..matrix.rows).filter(|&column| columns >> column & 1 == 0 && !matrix.at(row, column).is_zero())
            {
                let term = minor.mul(matrix.at(row, column), budget)?;
                memory += term.size();
                budget.tokens(memory)?;
                let is_negated = (columns >> column).count_ones() % 2 == 1;
                terms.entry(columns | 1 << column).or_default().push(if is_negated { -term } else { term });
            }
        }
        minors = terms
            .into_iter()
            .map(|(columns, terms)| Ok((columns, Poly::sum(&terms, budget)?)))
            .collect::<Result<_>>()?;
    }
    Ok(minors.into_values().next().unwrap_or_default())
}

/// Bareiss's elimination. After each step every entry is a minor, so the last pivot divides it (Sylvester's identity).
pub(super) fn fraction_free(mut matrix: Grid<Poly>, budget: &Budget) -> Result<Poly> {
    let size = matrix.rows;
    let mut previous = Poly::one();
    let mut is_negated = false;
    for step in 0..size {
        let candidates = (step..size).filter(|&row| !matrix.at(row, step).is_zero());
        let Some(best) = candidates.min_by_key(|&row| matrix.at(row, step).size()) else { return Ok(Poly::default()) };
        (step..size).for_each(|column| matrix.cells.swap(step * size + column, best * size + column));
        is_negated ^= best != step;
        let mut memory = 0;
        for (row, column) in (step + 1..size).flat_map(|row| (step + 1..size).map(move |column| (row, column))) {
            let along = matrix.at(row, column).mul(matrix.at(step, step), budget)?;
            let across = matrix.at(row, step).mul(matrix.at(step, column), budget)?;
            matrix.cells[row * size + column] = along.sub(&across, budget)?.without(&previous, budget)?;
            memory += matrix.at(row, column).size();
            budget.tokens(memory)?;
        }
        previous = std::mem::take(&mut matrix.cells[step * size + step]);
    }
    Ok(if is_negated { -previous } else { previous })
}

/// Interpolates at one more point than the degree, modulo primes whose product exceeds twice Hadamard's bound. On the unit
/// circle that bounds the determinant, and so its coefficients.
fn sampled(matrix: &Grid<Poly>, variable: usize, degree: u64, budget: &Budget) -> Result<Vec<IBig>> {
    let mut rows: Vec<Row<Vec<IBig>>> = Vec::new();
    let mut bits = 2.0;
    for at in 0..matrix.rows {
        let entries = matrix.row(at).iter().enumerate().filter(|entry| !entry.1.is_zero());
        let row = entries
            .map(|(column, entry)| Ok((column, entry.to_dense(variable, budget)?)))
            .collect::<Result<Row<_>>>()?;
        let square = |(_, f): &(usize, Vec<IBig>)| f.iter().map(num_traits::Signed::abs).sum::<IBig>().pow(2);
        bits += integer::log2(&row.iter().map(square).sum()) / 2.0;
        rows.push(row);
    }
    budget.integers(degree as f64 + 1.0, bits)?;
    let mut coefficients = vec![IBig::ZERO; degree as usize + 1];
    let mut modulus = IBig::ONE;
    for words in primes::below(1 << 62).map(|p| Words(p, budget)) {
        if integer::log2(&modulus) > bits {
            break;
        }
        let m = words.0;
        // Newton's form: `nodes` vanishes at the points so far, so a multiple of it fits the next and spoils none.
        let mut image = Vec::new();
        let mut nodes = vec![1];
        for point in 0..=degree {
            let at_point = |f: &Vec<IBig>| f.iter().rev().fold(0, |value, c| m.add(m.mul(value, point), m.residue(c)));
            let value = Factored::new(&rows, matrix.rows, at_point, words)?.determinant(matrix.rows);
            let excess = m.sub(value, words.evaluate(&image, &point)?);
            image = words.add_multiple(
                image,
                &nodes,
                &m.mul(excess, words.reciprocal(&words.evaluate(&nodes, &point)?)?),
            )?;
            nodes = words.mul(&nodes, &[m.neg(point), 1])?;
        }
        reconstruct::join(
            coefficients.iter_mut().zip(image.into_iter().chain(std::iter::repeat(0))),
            &mut modulus,
            m,
            budget,
        )?;
    }
    Ok(coefficients.into_iter().map(|c| Residues(&modulus, budget).balanced(c)).collect())
}
