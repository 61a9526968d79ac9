//! Polynomials in any number of variables over the integers: an array of exponents and an array of coefficients.

mod divide;
mod factor;
mod gcd;
mod lift;
mod multiply;

use std::cmp::Ordering;
use std::ops::Neg;

pub(crate) use factor::Factored;
use num_traits::Signed;
use smallvec::SmallVec;

use super::dense;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, cost, integer};

pub(crate) type Exponents = SmallVec<[u32; 8]>;

/// Terms descend in dictionary order, and none is zero. Variables are numbered, and the last of the `width` that
/// have a column occurs, so equal polynomials have equal arrays.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Poly {
    width: usize,
    exponents: Vec<u32>,
    /// Inline for a constant, which is the commonest polynomial.
    coefficients: SmallVec<[IBig; 1]>,
}

impl From<IBig> for Poly {
    fn from(value: IBig) -> Self {
        Self {
            width: 0,
            exponents: Vec::new(),
            coefficients: Some(value).filter(|value| !value.is_zero()).into_iter().collect(),
        }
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

    pub fn power_of(variable: usize, exponent: u32) -> Self {
        let mut exponents = vec![0; variable + 1];
        exponents[variable] = exponent;
        Self { width: variable + 1, exponents, coefficients: [IBig::ONE].into() }.narrowed()
    }

    fn empty(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    /// Appends a term, whose missing exponents are zero.
    #[inline]
    fn push(&mut self, exponents: &[u32], coefficient: IBig) {
        self.exponents.extend_from_slice(exponents);
        self.coefficients.push(coefficient);
        self.exponents.resize(self.width * self.len(), 0);
    }

    /// Drops the unused columns at the end.
    fn narrowed(mut self) -> Self {
        let width = (0..self.width).rfind(|&variable| self.has(variable)).map_or(0, |last| last + 1);
        if width < self.width {
            self.exponents = self.exponents.chunks(self.width).flat_map(|row| &row[..width]).copied().collect();
            self.width = width;
        }
        self
    }

    /// Sorts terms that were pushed in any order, and adds up like ones.
    fn collected(mut self) -> Self {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by(|&a, &b| self.row(b).cmp(self.row(a)));
        let (mut coefficients, mut result) = (std::mem::take(&mut self.coefficients), Self::empty(self.width));
        for run in order.chunk_by(|&a, &b| self.row(a) == self.row(b)) {
            let sum: IBig =
                run.iter().map(|&at| std::mem::take(&mut coefficients[at])).reduce(|a, b| a + b).unwrap_or_default();
            if !sum.is_zero() {
                result.push(self.row(run[0]), sum);
            }
        }
        result.narrowed()
    }

    /// From terms in any order, each with at most `width` exponents.
    pub fn from_terms(width: usize, terms: impl IntoIterator<Item = (impl AsRef<[u32]>, IBig)>) -> Self {
        let mut all = Self::empty(width);
        terms.into_iter().for_each(|(exponents, coefficient)| all.push(exponents.as_ref(), coefficient));
        all.collected()
    }

    pub fn from_dense(variable: usize, coefficients: Vec<IBig>) -> Self {
        let (mut result, mut row) = (Self::empty(variable + 1), vec![0; variable + 1]);
        for (degree, coefficient) in coefficients.into_iter().enumerate().rev().filter(|term| !term.1.is_zero()) {
            row[variable] = degree as u32;
            result.push(&row, coefficient);
        }
        result.narrowed()
    }

    /// For a polynomial in `variable` alone.
    pub fn to_dense(&self, variable: usize, budget: &Budget) -> Result<Vec<IBig>> {
        let length = self.degree(variable) as usize + 1;
        budget.tokens(length.saturating_mul(4))?;
        let mut all = vec![IBig::ZERO; length];
        (0..self.len()).for_each(|at| all[self.exponent(at, variable) as usize] = self.coefficients[at].clone());
        Ok(dense::trimmed(all))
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
        self.width == 0
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.lead().is_one()
    }

    /// The first coefficient, or zero.
    pub fn lead(&self) -> IBig {
        self.coefficients.first().cloned().unwrap_or_default()
    }

    #[inline]
    fn row(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.width..][..self.width]
    }

    #[inline]
    fn exponent(&self, term: usize, variable: usize) -> u32 {
        if variable < self.width { self.exponents[term * self.width + variable] } else { 0 }
    }

    fn column(&self, variable: usize) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |term| self.exponent(term, variable))
    }

    /// Each term's exponents, which may stop short of the last variable, and its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], &IBig)> + DoubleEndedIterator {
        self.coefficients.iter().enumerate().map(|(at, coefficient)| (self.row(at), coefficient))
    }

    pub fn has(&self, variable: usize) -> bool {
        self.column(variable).any(|exponent| exponent > 0)
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.width).filter(|&variable| self.has(variable))
    }

    pub fn degree(&self, variable: usize) -> u32 {
        self.column(variable).max().unwrap_or(0)
    }

    pub fn total_degree(&self) -> u64 {
        self.terms().map(|(row, _)| row.iter().map(|&exponent| u64::from(exponent)).sum()).max().unwrap_or(0)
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
        self.len() * (2 + self.width / 2 + self.height() as usize / 128)
    }

    /// Charges for one pass over the terms.
    fn charge(&self, budget: &Budget) -> Result<()> {
        budget.tokens(self.size())?;
        budget.spend(150 + 20 * self.size() as u64)
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self> + Clone, budget: &Budget) -> Result<Self> {
        let (width, terms) =
            parts.clone().into_iter().fold((0, 0), |(width, terms), part| (part.width.max(width), terms + part.len()));
        budget.tokens(terms * (2 + width / 2))?;
        let sum = Self::from_terms(width, parts.into_iter().flat_map(Self::terms).map(|(row, c)| (row, c.clone())));
        budget.spend(40 * terms as u64)?;
        sum.charge(budget).map(|()| sum)
    }

    /// Merges the two lists of terms.
    pub fn add(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (mut sum, mut mine, mut theirs) = (Self::empty(self.width.max(other.width)), 0, 0);
        budget.tokens((self.len() + other.len()) * sum.width / 2)?;
        while mine < self.len() || theirs < other.len() {
            let by_column = |variable| self.exponent(mine, variable).cmp(&other.exponent(theirs, variable));
            let order = match (mine < self.len(), theirs < other.len()) {
                (true, true) => (0..sum.width).map(by_column).find(|order| order.is_ne()).unwrap_or(Ordering::Equal),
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
        sum.charge(budget).map(|()| sum.narrowed())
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

    pub fn primitive(self, budget: &Budget) -> Result<Self> {
        let content = self.content(budget)?;
        self.unscaled(&content, budget)
    }

    /// Each term with its exponents and its coefficient changed, in place of the old.
    pub fn map_terms(&self, width: usize, mut change: impl FnMut(&mut [u32], &IBig) -> IBig) -> Self {
        let (mut result, mut row) = (Self::empty(width.max(self.width)), Exponents::new());
        for (exponents, coefficient) in self.terms() {
            row.clear();
            row.extend_from_slice(exponents);
            row.resize(result.width, 0);
            let coefficient = change(&mut row, coefficient);
            result.push(&row, coefficient);
        }
        result.collected()
    }

    pub fn derivative(&self, variable: usize) -> Self {
        self.map_terms(variable + 1, |row, coefficient| {
            let exponent = row[variable];
            row[variable] = exponent.saturating_sub(1);
            coefficient * exponent
        })
    }

    /// With `-variable` in the place of `variable`.
    pub fn reflected(&self, variable: usize) -> Self {
        self.map_terms(
            variable + 1,
            |row, coefficient| if row[variable] % 2 == 1 { -coefficient } else { coefficient.clone() },
        )
    }

    /// The powers of `variable` that occur, descending, each with its coefficient.
    pub fn by_powers(&self, variable: usize) -> Vec<(u32, Self)> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_key(|&term| std::cmp::Reverse(self.exponent(term, variable)));
        let part = |run: &[usize]| {
            let mut part = Self::empty(self.width);
            run.iter().for_each(|&term| part.push(self.row(term), self.coefficients[term].clone()));
            part.exponents
                .iter_mut()
                .skip(variable)
                .step_by(self.width.max(1))
                .take_while(|_| variable < self.width)
                .for_each(|e| *e = 0);
            (self.exponent(run[0], variable), part.narrowed())
        };
        order.chunk_by(|&a, &b| self.exponent(a, variable) == self.exponent(b, variable)).map(part).collect()
    }

    /// The monomials that occur in the variables that `is_outer` picks, each with its coefficient in the others.
    pub fn by_monomials(&self, is_outer: impl Fn(usize) -> bool) -> Vec<(Self, Self)> {
        let mask: Vec<bool> = (0..self.width).map(is_outer).collect();
        let part = |row: &[u32], outer: bool| -> Exponents {
            row.iter().zip(&mask).map(|(&exponent, &is_outer)| if is_outer == outer { exponent } else { 0 }).collect()
        };
        let mut groups = std::collections::BTreeMap::<Exponents, Self>::new();
        for (row, coefficient) in self.terms() {
            let group = groups.entry(part(row, true)).or_insert_with(|| Self::empty(self.width));
            group.push(&part(row, false), coefficient.clone());
        }
        let pair =
            |(row, group): (Exponents, Self)| (Self::from_terms(self.width, [(row, IBig::ONE)]), group.narrowed());
        groups.into_iter().map(pair).collect()
    }

    /// The coefficient of the highest power of `variable`.
    pub fn lead_in(&self, variable: usize) -> Self {
        self.by_powers(variable).into_iter().next().unwrap_or_default().1
    }

    /// With `value` in the place of `variable`, by Horner's rule.
    pub fn substitute(&self, variable: usize, value: &Self, budget: &Budget) -> Result<Self> {
        let (mut result, mut degree) = (Self::default(), self.degree(variable));
        for (power, coefficient) in self.by_powers(variable).into_iter().chain([(0, Self::default())]) {
            result = result.mul(&value.pow((degree - power).into(), budget)?, budget)?.add(&coefficient, budget)?;
            degree = power;
        }
        Ok(result)
    }

    /// The value of each term modulo a word.
    pub fn term_values(&self, point: &[u64], m: Modulus) -> impl Iterator<Item = u64> {
        self.terms().map(move |(row, coefficient)| {
            let powers =
                row.iter().zip(point).filter(|power| *power.0 > 0).map(|(&exponent, &x)| m.pow(x, exponent.into()));
            powers.fold(m.residue(coefficient), |value, power| m.mul(value, power))
        })
    }

    /// The highest monomial that divides every term.
    pub fn common_monomial(&self) -> Self {
        let row: Exponents = (0..self.width).map(|variable| self.column(variable).min().unwrap_or(0)).collect();
        Self::from_terms(self.width, [(row, IBig::ONE)])
    }
}
