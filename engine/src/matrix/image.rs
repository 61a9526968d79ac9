//! The inverse modulo one prime, as polynomials over one denominator, from as few samples as it takes to settle.

use std::cmp::Ordering;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::sample::{Ranks, Sample, Sampler};
use crate::cost;
use crate::error::Result;
use crate::linear::Grid;
use crate::number::euclid::Remainder;
use crate::number::modular::Modulus;
use crate::poly::{Dense, Words};

/// An interpolant has settled once this many further samples agree with it.
const SPARE: usize = 2;

/// After so many useless samples the prime is given up.
const MOST_SKIPPED: usize = 64;

pub(super) struct Image {
    pub ranks: Ranks,
    /// The degree of the denominator, if that was found in lowest terms.
    pub degree: usize,
    pub monomials: Vec<Vec<u32>>,
    /// A row for each monomial: its coefficient in each numerator, and then in the denominator.
    pub coefficients: Grid<u64>,
    pub samples: usize,
    pub skipped: usize,
}

pub(super) struct Interpolation<'a> {
    sampler: &'a Sampler<'a>,
    m: Modulus,
    random: Pcg64,
    ranks: Option<Ranks>,
    /// The weights of a random combination of the entries, which stands for them all while degrees are sought.
    weights: Vec<u64>,
    samples: usize,
    skipped: usize,
}

impl Sample {
    /// The values of the numerators and then of `denominator`.
    fn cleared(&self, denominator: u64, m: Modulus) -> impl Iterator<Item = u64> {
        self.entries.iter().map(move |&entry| m.mul(entry, denominator)).chain([denominator])
    }
}

impl Image {
    pub fn constant(sample: Sample) -> Self {
        let cells = [sample.entries, vec![1]].concat();
        let coefficients = Grid { rows: 1, columns: cells.len(), cells };
        Self { ranks: sample.ranks, degree: 0, monomials: vec![Vec::new()], coefficients, samples: 1, skipped: 0 }
    }
}

impl<'a> Interpolation<'a> {
    pub fn new(sampler: &'a Sampler<'a>, m: Modulus) -> Self {
        let mut this = Self {
            sampler,
            m,
            random: Pcg64::seed_from_u64(m.get()),
            ranks: None,
            weights: Vec::new(),
            samples: 0,
            skipped: 0,
        };
        this.weights = this.draw(sampler.matrix.places.cells.len() + 1);
        this
    }

    pub fn draw(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.random.random_range(1..self.m.get())).collect()
    }

    /// A sample for each point, or `None` where the ranks are below the highest seen.
    fn take(&mut self, points: &[Vec<u64>]) -> Result<Vec<Option<Sample>>> {
        let (sampler, m) = (self.sampler, self.m);
        sampler.budget.tokens(points.len().saturating_mul(self.weights.len()))?;
        let products = 6 + 2 * self.ranks.as_ref().map_or(0, |ranks| ranks.0.len());
        let mut samples = sampler.in_parallel(points, sampler.cost(products), |point| sampler.sample(point, m))?;
        let seen = samples.iter().flatten().map(|sample| &sample.ranks).chain(&self.ranks);
        self.ranks = seen.max_by(|a, b| a.compare(b)).cloned();
        for sample in &mut samples {
            sample.take_if(|sample| {
                self.ranks.as_ref().is_some_and(|ranks| sample.ranks.compare(ranks) == Ordering::Less)
            });
        }
        (self.samples, self.skipped) =
            (self.samples + points.len(), self.skipped + samples.iter().filter(|sample| sample.is_none()).count());
        Ok(samples)
    }

    fn words(&self) -> Words<'a> {
        Words(self.m, self.sampler.budget)
    }

    /// A row for each node: the polynomial that is one there and zero at the others. There is none if two are equal.
    fn basis(&self, nodes: &[u64]) -> Result<Option<Grid<u64>>> {
        let words = self.words();
        self.sampler.budget.tokens(nodes.len().saturating_mul(2 * nodes.len()))?;
        let all = words.with_roots(nodes)?;
        let mut cells = Vec::with_capacity(nodes.len() * nodes.len());
        for node in nodes {
            let others = words.quotient(&all, &[self.m.neg(*node), 1])?;
            let Some(inverse) = self.m.inverse(words.evaluate(&others, node)?) else { return Ok(None) };
            cells.extend(words.scale(&others, &inverse)?);
        }
        Ok(Some(Grid { rows: nodes.len(), columns: nodes.len(), cells }))
    }

    fn image(
        self,
        degree: usize,
        monomials: Vec<Vec<u32>>,
        solver: &Grid<u64>,
        cells: Vec<u64>,
    ) -> Result<Option<Image>> {
        let values = Grid { rows: monomials.len(), columns: self.weights.len(), cells };
        self.sampler.budget.spend(cost::WORD * (values.cells.len() * monomials.len()) as u64)?;
        let (coefficients, samples, skipped) = (solver.mul(&values, self.m), self.samples, self.skipped);
        Ok(self.ranks.map(|ranks| Image { ranks, degree, monomials, coefficients, samples, skipped }))
    }

    /// In one parameter. The least denominator comes from rational interpolation, so the cost follows the answer.
    pub fn univariate(mut self, expected_degree: usize) -> Result<Option<Image>> {
        let (m, mut kept) = (self.m, Vec::<(u64, Sample)>::new());
        let words = self.words();
        let mut wanted = 2 * expected_degree + 2 + SPARE;
        while self.skipped < MOST_SKIPPED {
            let points: Vec<_> = (kept.len()..wanted).map(|_| self.draw(1)).collect();
            self.sampler.budget.tokens(wanted.saturating_mul(self.weights.len()))?;
            kept.extend(points.iter().zip(self.take(&points)?).filter_map(|(point, sample)| Some((point[0], sample?))));
            kept.retain(|(_, sample)| Some(&sample.ranks) == self.ranks.as_ref());
            let nodes: Vec<u64> = kept.iter().map(|entry| entry.0).collect();
            let Some(basis) = self.basis(&nodes)?.map(|basis| basis.transposed()) else { return Ok(None) };
            let values: Vec<u64> = kept.iter().map(|entry| m.dot(&entry.1.entries, &self.weights)).collect();
            let interpolant = words.trimmed((0..nodes.len()).map(|degree| m.dot(basis.row(degree), &values)).collect());
            let Remainder { value: above, factor: below } =
                words.partial_gcd(&interpolant, &words.with_roots(&nodes)?, nodes.len() / 2)?;
            if above.len().max(1) + below.len() - 1 + SPARE <= nodes.len() {
                let (below, length) = (words.monic(&below)?, above.len().max(below.len()));
                let mut cells = Vec::new();
                for (node, sample) in &kept[..length] {
                    cells.extend(sample.cleared(words.evaluate(&below, node)?, m));
                }
                let Some(basis) = self.basis(&nodes[..length])? else { return Ok(None) };
                return self.image(
                    below.len() - 1,
                    (0..length as u32).map(|degree| vec![degree]).collect(),
                    &basis.transposed(),
                    cells,
                );
            }
            wanted += wanted / 2;
        }
        Ok(None)
    }

    /// In several parameters, over the samples' own denominator. The monomials are found a variable at a time, each
    /// time from as many samples as there are monomials so far (Zippel).
    pub fn multivariate(mut self, parameters: usize) -> Result<Option<Image>> {
        let (m, anchor, mut monomials) = (self.m, self.draw(parameters), vec![Vec::new()]);
        for variable in 0..parameters {
            let (ratios, mut nodes, mut rows) = (self.draw(variable), Vec::new(), Vec::new());
            let Some(solver) = self.sparse_solver(&monomials, &ratios)? else { return Ok(None) };
            // For each node, the coefficient of each monomial there, as a row of divided differences.
            while rows.len() < SPARE || rows[rows.len() - SPARE..].iter().flatten().any(|&difference| difference != 0) {
                let node = self.draw(1);
                let Some(samples) =
                    self.take_powers(&ratios, &[&node, &anchor[variable + 1..]].concat(), monomials.len())?
                else {
                    return Ok(None);
                };
                let combine =
                    |sample: &Sample| m.dot(&sample.cleared(sample.denominator, m).collect::<Vec<_>>(), &self.weights);
                let values: Vec<u64> = samples.iter().map(combine).collect();
                self.sampler
                    .budget
                    .spend(cost::WORD * (values.len() as u64).pow(2) + cost::EXPRESSION * rows.len() as u64)?;
                let mut row: Vec<u64> = (0..monomials.len()).map(|at| m.dot(solver.row(at), &values)).collect();
                for (earlier, &at) in rows.iter().zip(&nodes) {
                    let Some(inverse) = m.inverse(m.sub(node[0], at)) else { return Ok(None) };
                    row.iter_mut()
                        .zip::<&Vec<u64>>(earlier)
                        .for_each(|(value, &known)| *value = m.mul(m.sub(*value, known), inverse));
                }
                nodes.push(node[0]);
                rows.push(row);
            }
            let words = self.words();
            let mut extended = Vec::new();
            for (at, monomial) in monomials.iter().enumerate() {
                let horner = |all: Vec<u64>, (row, &node): (&Vec<u64>, &u64)| {
                    words.add(words.mul(&all, &[m.neg(node), 1])?, &[row[at]])
                };
                let degrees =
                    (0..).zip(rows.iter().zip(&nodes).try_rfold(Vec::new(), horner)?).filter(|term| term.1 != 0);
                extended.extend(degrees.map(|(degree, _)| [&monomial[..], &[degree]].concat()));
            }
            monomials = extended;
        }
        let (ratios, ranks) = (self.draw(parameters), self.ranks.clone());
        let (Some(solver), Some(samples)) =
            (self.sparse_solver(&monomials, &ratios)?, self.take_powers(&ratios, &[], monomials.len())?)
        else {
            return Ok(None);
        };
        if self.ranks != ranks {
            return Ok(None);
        }
        self.image(
            0,
            monomials,
            &solver,
            samples.iter().flat_map(|sample| sample.cleared(sample.denominator, m)).collect(),
        )
    }

    /// Samples at the powers of `ratios` from the first, with the other coordinates `fixed`. Each is needed.
    fn take_powers(&mut self, ratios: &[u64], fixed: &[u64], count: usize) -> Result<Option<Vec<Sample>>> {
        let m = self.m;
        let powers = std::iter::successors(Some(ratios.to_vec()), |last| {
            Some(last.iter().zip(ratios).map(|(&a, &b)| m.mul(a, b)).collect())
        });
        let points: Vec<_> = powers.take(count).map(|power| [&power[..], fixed].concat()).collect();
        Ok(self.take(&points)?.into_iter().collect())
    }

    /// The matrix that takes the values at those powers to the coefficients of the monomials.
    fn sparse_solver(&self, monomials: &[Vec<u32>], ratios: &[u64]) -> Result<Option<Grid<u64>>> {
        let m = self.m;
        let value = |monomial: &Vec<u32>| {
            monomial.iter().zip(ratios).fold(1, |value, (&exponent, &x)| m.mul(value, m.pow(x, exponent.into())))
        };
        let nodes: Vec<u64> = monomials.iter().map(value).collect();
        let Some(mut basis) = self.basis(&nodes)? else { return Ok(None) };
        for (row, &node) in basis.cells.chunks_mut(nodes.len().max(1)).zip(&nodes) {
            let inverse = m.inverse_of_unit(node);
            row.iter_mut().for_each(|entry| *entry = m.mul(*entry, inverse));
        }
        Ok(Some(basis))
    }
}
