//! Polynomials in any number of variables over the integers: an array of powers and an array of coefficients.

mod divide;
mod factor;
mod gcd;
mod lift;
pub(crate) mod monomial;
mod multiply;
mod power;
mod views;

use std::cmp::Ordering;
use std::ops::Neg;

pub(crate) use factor::Factored;
pub(crate) use monomial::{Monomial, Power};
use num_traits::Signed;
use smallvec::SmallVec;

use super::dense;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, integer};

/// Terms descend in dictionary order and none is zero, so equal polynomials have equal arrays. Variables are numbered.
#[derive(Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Poly {
    /// The highest power of each variable that occurs.
    degrees: SmallVec<[Power; 2]>,
    /// The monomials, one after another, and where each ends.
    powers: SmallVec<[Power; 4]>,
    ends: SmallVec<[u32; 4]>,
    /// Inline for a constant, which is the commonest polynomial.
    coefficients: SmallVec<[IBig; 1]>,
}

/// The arrays of words are copied whole, which the derived code would not do.
impl Clone for Poly {
    fn clone(&self) -> Self {
        Self {
            degrees: SmallVec::from_slice(&self.degrees),
            powers: SmallVec::from_slice(&self.powers),
            ends: SmallVec::from_slice(&self.ends),
            coefficients: self.coefficients.clone(),
        }
    }
}

impl From<IBig> for Poly {
    fn from(value: IBig) -> Self {
        Self::term(&[], value)
    }
}

impl Neg for Poly {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }
}

impl Poly {
    pub fn one() -> Self {
        IBig::ONE.into()
    }

    pub fn term(row: &[Power], coefficient: IBig) -> Self {
        let mut term = Self::default();
        if !coefficient.is_zero() {
            term.push(row, coefficient);
            term.degrees = SmallVec::from_slice(row);
        }
        term
    }

    pub fn power_of(variable: usize, exponent: u32) -> Self {
        Self::term(&monomial::with(&[], variable, exponent), IBig::ONE)
    }

    /// Appends a term. The degrees are stale until the polynomial is [finished](Self::finished).
    #[inline]
    fn push(&mut self, row: &[Power], coefficient: IBig) {
        self.powers.extend(row.iter().copied());
        self.ends.push(self.powers.len() as u32);
        self.coefficients.push(coefficient);
    }

    /// Works out the degrees.
    fn finished(mut self) -> Self {
        /// Up to this many variables are looked for by a scan.
        const FEW: usize = 16;
        self.degrees.clear();
        for (at, &power) in self.powers.iter().enumerate() {
            match self.degrees.iter().position(|known| known.variable() == power.variable()) {
                Some(known) => self.degrees[known] = power.max(self.degrees[known]),
                None if self.degrees.len() < FEW => self.degrees.push(power),
                None => {
                    self.degrees.extend_from_slice(&self.powers[at..]);
                    break;
                }
            }
        }
        self.degrees.sort_unstable_by(|a, b| b.cmp(a));
        self.degrees.dedup_by_key(|power| power.variable());
        self
    }

    /// Sorts terms that were pushed in any order, and adds up like ones.
    fn collected(mut self) -> Self {
        if (1..self.len()).all(|at| self.row(at - 1) > self.row(at)) && !self.coefficients.iter().any(IBig::is_zero) {
            return self.finished();
        }
        let mut order: SmallVec<[usize; 16]> = (0..self.len()).collect();
        order.sort_by(|&a, &b| self.row(b).cmp(self.row(a)));
        let mut coefficients = std::mem::take(&mut self.coefficients);
        let mut result = Self::default();
        for run in order.chunk_by(|&a, &b| self.row(a) == self.row(b)) {
            let sum = run.iter().map(|&at| std::mem::take(&mut coefficients[at])).reduce(|a, b| a + b);
            if let Some(sum) = sum.filter(|sum| !sum.is_zero()) {
                result.push(self.row(run[0]), sum);
            }
        }
        result.finished()
    }

    /// From terms in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = (impl AsRef<[Power]>, IBig)>) -> Self {
        let mut all = Self::default();
        terms.into_iter().for_each(|(row, coefficient)| all.push(row.as_ref(), coefficient));
        all.collected()
    }

    pub fn from_dense(variable: usize, coefficients: Vec<IBig>) -> Self {
        let mut result = Self::default();
        for (degree, coefficient) in coefficients.into_iter().enumerate().rev().filter(|term| !term.1.is_zero()) {
            result.push(&[Power::new(variable, degree as u32)][..degree.min(1)], coefficient);
        }
        result.finished()
    }

    /// For a polynomial in `variable` alone.
    pub fn to_dense(&self, variable: usize, budget: &Budget) -> Result<Vec<IBig>> {
        let length = self.degree(variable) as usize + usize::from(!self.is_zero());
        budget.tokens(length.saturating_mul(4))?;
        let mut all = vec![IBig::ZERO; length];
        self.terms().for_each(|(row, c)| all[monomial::exponent(row, variable) as usize] = c.clone());
        Ok(all)
    }

    /// The number of terms.
    #[inline]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn is_constant(&self) -> bool {
        self.degrees.is_empty()
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.coefficients.first().is_some_and(IBig::is_one)
    }

    /// The first coefficient, or zero.
    pub fn lead(&self) -> IBig {
        self.coefficients.first().cloned().unwrap_or_default()
    }

    #[inline]
    fn row(&self, term: usize) -> &[Power] {
        &self.powers[term.checked_sub(1).map_or(0, |last| self.ends[last] as usize)..self.ends[term] as usize]
    }

    /// The exponent of a variable in each term.
    fn column(&self, variable: usize) -> impl Iterator<Item = u32> {
        self.terms().map(move |(row, _)| monomial::exponent(row, variable))
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[Power], &IBig)> + DoubleEndedIterator {
        self.coefficients.iter().enumerate().map(|(at, coefficient)| (self.row(at), coefficient))
    }

    pub fn has(&self, variable: usize) -> bool {
        self.degree(variable) > 0
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.degrees.iter().map(|power| power.variable())
    }

    /// The variable, if there is just one.
    pub fn only_variable(&self) -> Option<usize> {
        self.variables().next().filter(|_| self.degrees.len() == 1)
    }

    /// One more than the last variable.
    fn width(&self) -> usize {
        self.variables().next_back().map_or(0, |last| last + 1)
    }

    pub fn degree(&self, variable: usize) -> u32 {
        monomial::exponent(&self.degrees, variable)
    }

    pub fn total_degree(&self) -> u64 {
        self.terms().map(|(row, _)| monomial::degree(row)).max().unwrap_or(0)
    }

    /// The length in bits of the largest coefficient.
    pub fn height(&self) -> u64 {
        dense::height(&self.coefficients)
    }

    /// The binary logarithm of the sum of the coefficients' magnitudes.
    pub fn log_norm(&self) -> f64 {
        integer::log2(&self.coefficients.iter().map(Signed::abs).sum())
    }

    /// The memory, in tokens.
    pub fn size(&self) -> usize {
        self.len() * (2 + self.height() as usize / 128) + self.powers.len() / 2
    }

    /// Charges for one pass over the terms.
    fn charge(&self, budget: &Budget) -> Result<()> {
        let size = self.size();
        budget.tokens(size)?;
        budget.spend(cost::ALLOCATION + cost::TOKEN * size as u64)
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone, budget: &Budget) -> Result<Self> {
        let size: usize = parts.clone().into_iter().map(|part| 2 * part.len() + part.powers.len() / 2).sum();
        budget.tokens(size)?;
        budget.spend(cost::TOKEN * size as u64)?;
        let sum = Self::from_terms(parts.into_iter().flat_map(Self::terms).map(|(row, c)| (row, c.clone())));
        sum.charge(budget).map(|()| sum)
    }

    /// Merges the two lists of terms.
    pub fn add(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut sum = Self::default();
        let (mut mine, mut theirs) = (0, 0);
        while mine < self.len() || theirs < other.len() {
            let order = match (mine < self.len(), theirs < other.len()) {
                (true, true) => self.row(mine).cmp(other.row(theirs)),
                (left, right) => left.cmp(&right),
            };
            match order {
                Ordering::Greater => sum.push(self.row(mine), self.coefficients[mine].clone()),
                Ordering::Less => sum.push(other.row(theirs), other.coefficients[theirs].clone()),
                Ordering::Equal => match &self.coefficients[mine] + &other.coefficients[theirs] {
                    total if total.is_zero() => {}
                    total => sum.push(self.row(mine), total),
                },
            }
            (mine, theirs) = (mine + usize::from(order.is_ge()), theirs + usize::from(order.is_le()));
        }
        sum.charge(budget).map(|()| sum.finished())
    }

    pub fn sub(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.add(&-other.clone(), budget)
    }

    /// The gcd of the coefficients, with the sign of the first.
    pub fn content(&self, budget: &Budget) -> Result<IBig> {
        Ok(integer::content(&self.coefficients, budget)? * self.lead().sign())
    }

    /// `divisor` must divide every coefficient.
    pub fn unscaled(mut self, divisor: &IBig, budget: &Budget) -> Result<Self> {
        if !divisor.is_one() {
            budget.spend(2 * self.len() as u64 * cost::mul(self.height(), integer::bits(divisor)))?;
            self.coefficients.iter_mut().for_each(|c| *c /= divisor);
        }
        Ok(self)
    }

    /// With `wanted` in the place of the factor `content`, which must divide every coefficient. Neither is zero.
    pub fn rescaled(self, content: &IBig, wanted: &IBig, budget: &Budget) -> Result<Self> {
        if content == wanted {
            return Ok(self);
        }
        let mut result = self.unscaled(content, budget)?;
        budget.bits((result.height() + integer::bits(wanted)).saturating_sub(1))?;
        budget.spend(result.len() as u64 * cost::mul(result.height(), integer::bits(wanted)))?;
        result.coefficients.iter_mut().for_each(|c| *c *= wanted);
        result.charge(budget).map(|()| result)
    }

    pub fn primitive(self, budget: &Budget) -> Result<Self> {
        let content = self.content(budget)?;
        self.unscaled(&content, budget)
    }
}
