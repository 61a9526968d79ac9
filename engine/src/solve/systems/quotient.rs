//! The polynomials modulo an ideal with finitely many zeros: a vector space, whose dimension counts them with their
//! multiplicities. The values of a polynomial at the zeros are the eigenvalues of multiplying by it (Stickelberger).

use crate::algebra::linear::eliminate;
use crate::algebra::{Field, Ring, Scalar, Univariate};
use crate::error::Result;
use crate::hash::IndexSet;
use crate::poly::groebner::{Basis, Exponents, Terms, divides};

pub(super) struct Quotient<'a> {
    field: &'a Field<'a>,
    /// The monomials that no leading one divides, from 1 on.
    monomials: IndexSet<Exponents>,
    /// For each variable, its product with each of them.
    products: Vec<Vec<Terms<Scalar>>>,
}

impl<'a> Quotient<'a> {
    /// A power of each of the `count` variables must lead a member of the basis.
    pub fn new(field: &'a Field<'a>, basis: &Basis<'_, Ring<'_>>, count: usize) -> Result<Self> {
        let mut monomials = IndexSet::from_iter([Exponents::from_elem(0, count)]);
        let mut products = vec![Vec::new(); count];
        let mut done = 0;
        while done < monomials.len() {
            field.budget.tokens(monomials.len().saturating_mul(4 * monomials.len()))?;
            for (variable, column) in products.iter_mut().enumerate() {
                let mut next = monomials[done].clone();
                next[variable] += 1;
                if !basis.leads().any(|lead| divides(lead, &next)) {
                    monomials.insert(next.clone());
                }
                column.push(basis.normal_form(vec![(next, Scalar::ONE)])?);
            }
            done += 1;
        }
        Ok(Self { field, monomials, products })
    }

    pub fn dimension(&self) -> usize {
        self.monomials.len()
    }

    /// The monic polynomial of least degree that is zero at a sum of the variables with these weights. It is the first
    /// linear relation among the powers of that sum.
    pub fn minimal_polynomial(&self, weights: &[i64]) -> Result<Univariate> {
        let (field, size) = (self.field, self.dimension());
        let mut matrix = vec![vec![Scalar::ZERO; size]; size];
        for (columns, &weight) in self.products.iter().zip(weights).filter(|entry| *entry.1 != 0) {
            for (column, terms) in columns.iter().enumerate() {
                for (row, c) in
                    terms.iter().filter_map(|(monomial, c)| Some((self.monomials.get_index_of(monomial)?, c)))
                {
                    matrix[row][column] = field.add(&matrix[row][column], &field.mul(c, &weight.into())?)?;
                }
            }
        }
        // Sums of products are taken of numerators, which need no gcd.
        let cleared = |values: &[Scalar]| -> Result<(Vec<Scalar>, Scalar)> {
            let (numerators, denominator) = field.over_common_denominator(values)?;
            Ok((
                numerators.into_iter().map(|poly| field.polynomial(poly)).collect::<Result<_>>()?,
                field.polynomial(denominator)?,
            ))
        };
        let matrix = matrix.iter().map(|row| cleared(row)).collect::<Result<Vec<_>>>()?;
        let mut power = Vec::from_iter((0..size).map(|at| Scalar::from(i64::from(at == 0))));
        let mut powers = vec![Vec::new(); size];
        for degree in 0..=size {
            powers.iter_mut().zip(&power).for_each(|(row, entry)| row.push(entry.clone()));
            if degree < size {
                let (column, below) = cleared(&power)?;
                let entry = |(row, divisor): &(Vec<Scalar>, Scalar)| {
                    field.div(&field.dot(row, &column)?, &field.mul(divisor, &below)?)
                };
                power = matrix.iter().map(entry).collect::<Result<_>>()?;
            }
        }
        let form = eliminate(field, powers, size + 1)?.form;
        let degree = form.pivots.len();
        let lower = form
            .rows
            .iter()
            .map(|row| row.first().filter(|entry| entry.0 == degree).map_or(Scalar::ZERO, |entry| -&entry.1));
        Ok(lower.chain([Scalar::ONE]).collect())
    }
}
