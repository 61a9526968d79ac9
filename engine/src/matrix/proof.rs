//! Proves that `numerators/denominator` is the inverse, by its defining equations with the denominator cleared.
//!
//! With at most one parameter, they are checked at more points than their degree, modulo primes whose product exceeds
//! their coefficients. With more, the polynomials are multiplied out.

use super::sample::{Kind, Sampler};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::linear::Grid;
use crate::number::modular::Modulus;
use crate::number::primes;
use crate::poly::{Poly, Words};

/// How the equations were shown to hold.
pub(super) enum Proof {
    Expanded,
    Sampled { points: u64, primes: usize },
}

trait Entries {
    type Entry: Clone + PartialEq;
    fn mul(&self, a: &Grid<Self::Entry>, b: &Grid<Self::Entry>) -> Result<Grid<Self::Entry>>;
    fn scale(&self, a: &Grid<Self::Entry>, factor: &Self::Entry) -> Result<Grid<Self::Entry>>;
}

impl Entries for Modulus {
    type Entry = u64;

    fn mul(&self, a: &Grid<u64>, b: &Grid<u64>) -> Result<Grid<u64>> {
        Ok(a.mul(b, *self))
    }

    fn scale(&self, a: &Grid<u64>, factor: &u64) -> Result<Grid<u64>> {
        Ok(a.with_cells(a.cells.iter().map(|&entry| Modulus::mul(*self, entry, *factor)).collect()))
    }
}

impl Entries for Budget {
    type Entry = Poly;

    fn mul(&self, a: &Grid<Poly>, b: &Grid<Poly>) -> Result<Grid<Poly>> {
        let cell = |at: usize| {
            let products =
                a.row(at / b.columns).iter().enumerate().map(|(k, entry)| entry.mul(b.at(k, at % b.columns), self));
            Poly::sum(&products.collect::<Result<Vec<_>>>()?, self)
        };
        Ok(Grid { rows: a.rows, columns: b.columns, cells: (0..a.rows * b.columns).map(cell).collect::<Result<_>>()? })
    }

    fn scale(&self, a: &Grid<Poly>, factor: &Poly) -> Result<Grid<Poly>> {
        Ok(a.with_cells(a.cells.iter().map(|entry| entry.mul(factor, self)).collect::<Result<_>>()?))
    }
}

pub(super) struct Claim<'a> {
    pub sampler: &'a Sampler<'a>,
    pub numerators: &'a Grid<Poly>,
    pub denominator: &'a Poly,
    pub rank: usize,
    /// The power of the matrix in the equation `a^(k + 1)*x = a^k`: the index, or 1.
    pub power: usize,
}

impl Claim<'_> {
    fn holds<E: Entries>(
        &self,
        entries: &E,
        a: &Grid<E::Entry>,
        x: &Grid<E::Entry>,
        d: &E::Entry,
        one: E::Entry,
        zero: E::Entry,
    ) -> Result<bool> {
        let ax = entries.mul(a, x)?;
        if self.rank == a.rows && a.rows == a.columns {
            return Ok(ax
                == entries
                    .scale(&Grid::from_fn(a.rows, a.rows, |i, j| if i == j { &one } else { &zero }.clone()), d)?);
        }
        let (xa, power) = (entries.mul(x, a)?, (1..self.power).try_fold(a.clone(), |power, _| entries.mul(&power, a))?);
        let is_shaped =
            if self.sampler.kind == Kind::Drazin { ax == xa } else { ax == ax.transposed() && xa == xa.transposed() };
        Ok(is_shaped
            && entries.mul(&ax, &power)? == entries.scale(&power, d)?
            && entries.mul(&xa, x)? == entries.scale(x, d)?)
    }

    pub fn prove(&self, parameters: usize) -> Result<Option<Proof>> {
        let (matrix, budget) = (self.sampler.matrix, self.sampler.budget);
        if self.denominator.is_zero() {
            return Ok(None);
        } else if parameters > 1 {
            let a = matrix
                .places
                .with_cells(matrix.places.cells.iter().map(|&place| matrix.distinct[place].clone()).collect());
            return Ok(self
                .holds(budget, &a, self.numerators, self.denominator, Poly::one(), Poly::default())?
                .then_some(Proof::Expanded));
        }
        // Both sides of each equation are products of `a` and `x` or `d`: `a*x`, `x*a*x` or `a*x*a^power`.
        let answer: Vec<&Poly> = self.numerators.cells.iter().chain([self.denominator]).collect();
        let is_regular = self.rank == matrix.places.rows && self.rank == matrix.places.columns;
        let bound = |measure: &dyn Fn(&Poly) -> f64, summing: f64| {
            let a = matrix.distinct.iter().map(measure).fold(0.0, f64::max) + summing;
            let x = answer.iter().copied().map(measure).fold(0.0, f64::max) + summing;
            a + x + if is_regular { 0.0 } else { x.max(a * self.power as f64) }
        };
        let points = bound(&|poly| poly.degree(0).into(), 0.0) as u64 + 1;
        let bits = bound(&Poly::log_norm, libm::log2(matrix.places.rows.max(matrix.places.columns) as f64)) + 3.0;
        let (dense, count) =
            (answer.iter().map(|poly| poly.to_dense(0, budget)).collect::<Result<Vec<_>>>()?, bits as usize / 61 + 1);
        let (length, terms) =
            (dense.iter().map(Vec::len).max().unwrap_or(0), answer.iter().map(|poly| poly.size() as u64).sum::<u64>());
        for m in primes::below(1 << 62).take(count) {
            budget.spend(cost::TOKEN * terms)?;
            let residues: Vec<_> = dense.iter().map(|poly| Words(m, budget).image(poly)).collect();
            let holds_at = |&point: &u64| {
                let powers: Vec<u64> =
                    std::iter::successors(Some(1), |&power| Some(Modulus::mul(m, power, point))).take(length).collect();
                let mut values: Vec<u64> = residues.iter().map(|poly| m.dot(poly, &powers)).collect();
                let d = values.pop().unwrap_or(0);
                self.holds(&m, &matrix.at(&[point], m), &self.numerators.with_cells(values), &d, 1, 0) == Ok(true)
            };
            let steps = self.sampler.cost(if is_regular { 1 } else { 3 + self.power }) + (length * dense.len()) as u64;
            if self.sampler.in_parallel(&Vec::from_iter(0..points), steps, holds_at)?.contains(&false) {
                return Ok(None);
            }
        }
        Ok(Some(Proof::Sampled { points, primes: count }))
    }
}
