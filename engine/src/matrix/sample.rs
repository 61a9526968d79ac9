//! The inverse at one point, modulo one prime.

use std::cmp::Ordering;
use std::thread;

use crate::budget::Budget;
use crate::error::Result;
use crate::linear::{Grid, Lu};
use crate::number::modular::Modulus;
use crate::poly::Poly;

/// Work of fewer steps than this is not worth a thread.
const THREAD_STEPS: u64 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The usual inverse. A singular matrix is taken as for the next kind, which proves its rank.
    Regular,
    MoorePenrose,
    Drazin,
}

/// The rank, and for a Drazin inverse those of the higher powers while they fall. A special point or prime can only
/// lower them, so the highest seen are taken to be the generic ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Ranks(pub Vec<usize>);

impl Ranks {
    pub fn compare(&self, other: &Self) -> Ordering {
        let at = |ranks: &Self, power: usize| ranks.0.get(power).or(ranks.0.last()).copied();
        (0..self.0.len().max(other.0.len()))
            .map(|power| at(self, power).cmp(&at(other, power)))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }

    pub fn index(&self, size: usize) -> usize {
        if self.0 == [size] { 0 } else { self.0.len() }
    }
}

pub(super) struct Sample {
    pub ranks: Ranks,
    /// The entries of the inverse, row after row.
    pub entries: Vec<u64>,
    /// The value of a polynomial that clears all their denominators.
    pub denominator: u64,
}

/// A matrix of integer polynomials. Each distinct one is kept, and evaluated, once.
pub(super) struct Polynomials {
    pub distinct: Vec<Poly>,
    pub places: Grid<usize>,
}

impl Polynomials {
    pub fn at(&self, point: &[u64], m: Modulus) -> Grid<u64> {
        let mut powers = vec![1];
        let mut value = |poly: &Poly| match *point {
            // One table of powers serves all the entries.
            [x] if poly.degree(0) < 64 => poly.terms().fold(0, |sum, (row, coefficient)| {
                let degree = row.first().map_or(0, |power| power.exponent() as usize);
                (powers.len()..=degree).for_each(|at| powers.push(m.mul(powers[at - 1], x)));
                m.add(sum, m.mul(powers[degree], m.residue(coefficient)))
            }),
            _ => poly.term_values(point, m).fold(0, |sum, term| m.add(sum, term)),
        };
        let values: Vec<u64> = self.distinct.iter().map(&mut value).collect();
        self.places.with_cells(self.places.cells.iter().map(|&place| values[place]).collect())
    }
}

pub(super) struct Sampler<'a> {
    pub matrix: &'a Polynomials,
    pub kind: Kind,
    pub threads: usize,
    pub budget: &'a Budget,
}

impl Sampler<'_> {
    /// `None` where the prime divides a determinant that the formula needs.
    pub fn sample(&self, point: &[u64], m: Modulus) -> Option<Sample> {
        let a = self.matrix.at(point, m);
        let (mut power, mut pivots) = (a.clone(), Lu::new(&a, m));
        let mut ranks = vec![pivots.rows.len()];
        if a.rows == a.columns && ranks[0] == a.rows {
            let inverse = pivots.solve_all(&Grid::from_fn(a.rows, a.rows, |row, column| u64::from(row == column)));
            return Some(Sample { ranks: Ranks(ranks), entries: inverse.cells, denominator: pivots.determinant() });
        }
        while self.kind == Kind::Drazin && self.budget.is_running() {
            let next = power.mul(&a, m);
            let next_pivots = Lu::new(&next, m);
            if next_pivots.rows.len() == pivots.rows.len() {
                break;
            }
            ranks.push(next_pivots.rows.len());
            (power, pivots) = (next, next_pivots);
        }
        // Both inverses are `u*(v*a*u)^-1*v`, where `u` spans the range and `v` the row space that they must have.
        let (columns, rows) = (power.only_columns(&pivots.columns), power.only_rows(&pivots.rows));
        let (u, v) =
            if self.kind == Kind::Drazin { (columns, rows) } else { (rows.transposed(), columns.transposed()) };
        let core = Lu::regular(&v.mul(&a, m).mul(&u, m), m)?;
        let (determinant, solved) = (core.determinant(), core.solve_all(&v));
        let denominator = match self.kind {
            // The sum of the squares of the largest minors.
            Kind::Regular | Kind::MoorePenrose => m.mul(determinant, m.inverse(pivots.minor)?),
            // The product of the eigenvalues that are not zero, to one more than the index.
            Kind::Drazin => {
                let overlap = Lu::regular(&v.mul(&u, m), m)?.determinant();
                m.pow(m.mul(determinant, m.inverse(overlap)?), ranks.len() as u64 + 1)
            }
        };
        Some(Sample { ranks: Ranks(ranks), entries: u.mul(&solved, m).cells, denominator })
    }

    /// The steps for `products` products of matrices of this size, with the evaluation before them.
    pub fn cost(&self, products: usize) -> u64 {
        let Grid { rows, columns, .. } = self.matrix.places;
        let evaluation: usize = self.matrix.distinct.iter().map(Poly::size).sum();
        (2000 + 10 * evaluation + products * rows * columns * (rows.min(columns) + 10)) as u64
    }

    /// Maps `work`, which takes `steps` for each item, on all threads. The order is kept.
    pub fn in_parallel<T: Sync, U: Send>(
        &self,
        items: &[T],
        steps: u64,
        work: impl Fn(&T) -> U + Sync,
    ) -> Result<Vec<U>> {
        let total = steps.saturating_mul(items.len() as u64);
        self.budget.spend(total)?;
        let run = |items: &[T]| items.iter().take_while(|_| self.budget.is_running()).map(&work).collect::<Vec<_>>();
        let share = items.len().div_ceil(self.threads.min((total / THREAD_STEPS) as usize).max(1)).max(1);
        let results = thread::scope(|scope| {
            let mut shares = items.chunks(share);
            let own = shares.next().unwrap_or_default();
            let others: Vec<_> =
                shares.map(|items| (items, thread::Builder::new().spawn_scoped(scope, || run(items)))).collect();
            let mut results = run(own);
            for (items, spawned) in others {
                results.extend(spawned.ok().and_then(|handle| handle.join().ok()).unwrap_or_else(|| run(items)));
            }
            results
        });
        self.budget.spend(0).map(|()| results)
    }
}
