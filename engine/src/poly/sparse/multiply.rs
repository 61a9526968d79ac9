//! Products and powers.
//!
//! The exponents of the last variables are packed into one index of a dense array, in which the products add up, as
//! machine words when they fit. A heap over the exponents of the other variables orders the passes over that array.

use std::collections::BinaryHeap;
use std::ops::Range;

use num_traits::{ToPrimitive, Zero};

use super::{Monomial, Poly, Power, monomial};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, integer};
use crate::poly::{Dense, Integers};

/// The most slots in the dense array, which should stay in the cache.
const SLOTS: u64 = 1 << 15;

/// One factor, cut into runs of terms that agree in the variables that are not packed.
struct Packed<'a> {
    poly: &'a Poly,
    indices: Vec<u32>,
    /// Each with what its terms agree in.
    runs: Vec<(Range<usize>, &'a [Power])>,
}

impl<'a> Packed<'a> {
    /// `packed` has the last variables, each to its degree in the product.
    fn new(poly: &'a Poly, packed: &[Power]) -> Self {
        let split = packed.first().map_or(usize::MAX, |first| first.variable());
        let mut indices = Vec::with_capacity(poly.len());
        let mut runs = Vec::<(Range<usize>, &[Power])>::new();
        for (term, (row, _)) in poly.terms().enumerate() {
            let (prefix, rest) = row.split_at(row.partition_point(|power| power.variable() < split));
            let digit = |index, top: &Power| index * (top.exponent() + 1) + monomial::exponent(rest, top.variable());
            indices.push(packed.iter().fold(0, digit));
            match runs.last_mut() {
                Some((run, shared)) if *shared == prefix => run.end += 1,
                _ => runs.push((term..term + 1, prefix)),
            }
        }
        Self { poly, indices, runs }
    }
}

struct Product<'a> {
    factors: [Packed<'a>; 2],
    packed: &'a [Power],
}

fn slots(packed: &[Power]) -> u64 {
    packed.iter().fold(1, |slots, top| slots.saturating_mul(u64::from(top.exponent()) + 1))
}

impl Product<'_> {
    fn run<C, Sum: Zero + Clone + Into<IBig>>(
        &self,
        coefficients: [&[C]; 2],
        add: impl Fn(&mut Sum, &C, &C),
        budget: &Budget,
    ) -> Result<Poly> {
        let [a, b] = &self.factors;
        let entry = |i: usize, j: usize| (monomial::product(a.runs[i].1, b.runs[j].1), i, j);
        let mut heap = BinaryHeap::from([entry(0, 0)]);
        let mut sums = vec![Sum::zero(); slots(self.packed) as usize];
        let mut touched = Vec::new();
        let mut result = Poly::default();
        let term_size = 2 + (a.poly.height() + b.poly.height()) as usize / 128;
        while let Some((mut row, i, j)) = heap.pop() {
            heap.extend((j == 0 && i + 1 < a.runs.len()).then(|| entry(i + 1, 0)));
            heap.extend((j + 1 < b.runs.len()).then(|| entry(i, j + 1)));
            let (indices, factors) = (&b.indices[b.runs[j].0.clone()], &coefficients[1][b.runs[j].0.clone()]);
            for term in a.runs[i].0.clone() {
                let (offset, x) = (a.indices[term], &coefficients[0][term]);
                let sums = &mut sums[offset as usize..];
                for (&index, y) in indices.iter().zip(factors) {
                    let sum = &mut sums[index as usize];
                    if sum.is_zero() {
                        touched.push(offset + index);
                    }
                    add(sum, x, y);
                }
            }
            if heap.peek().is_some_and(|next| next.0 == row) {
                continue;
            }
            touched.sort_unstable();
            let shared = row.len();
            for index in touched.drain(..).rev() {
                let sum = std::mem::replace(&mut sums[index as usize], Sum::zero());
                if !sum.is_zero() {
                    row.truncate(shared);
                    self.unpack(index, &mut row);
                    result.push(&row, sum.into());
                }
            }
            budget.tokens(result.len() * term_size + result.powers.len() / 2)?;
            budget.spend(cost::TOKEN)?;
        }
        Ok(result)
    }

    /// Appends the powers that an index stands for.
    #[inline]
    fn unpack(&self, mut index: u32, row: &mut Monomial) {
        let start = row.len();
        for top in self.packed.iter().rev() {
            let exponent = index % (top.exponent() + 1);
            index /= top.exponent() + 1;
            if exponent > 0 {
                row.push(Power::new(top.variable(), exponent));
            }
        }
        row[start..].reverse();
    }
}

fn degree_overflow() -> Error {
    Error::unsupported("a degree of 2^31 or more is beyond the polynomial algorithms")
}

impl Poly {
    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.is_zero() || short.is_one() {
            return Ok(if short.is_zero() { short } else { long }.clone());
        }
        // The integers have no divisors of zero, so the degrees add.
        let degrees = monomial::product(&self.degrees, &other.degrees);
        if degrees.iter().any(|top| top.exponent() >= 1 << 31) {
            return Err(degree_overflow());
        }
        let (heights, pairs) = ([short.height(), long.height()], short.len() as u64 * long.len() as u64);
        budget.bits((heights[0] + heights[1]).saturating_sub(1))?;
        if short.len() == 1 {
            budget.spend(pairs * cost::mul(heights[0], heights[1]))?;
            return Ok(Self { degrees: degrees[..].into(), ..long.times_term(short, budget)? });
        }
        let is_word = heights[0].max(heights[1]) < 64 && heights[0] + heights[1] + u64::from(short.len().ilog2()) < 126;
        if let [top] = degrees[..]
            && u64::from(top.exponent() + 1) * 16 < pairs
            && (!is_word || short.len() > 200)
        {
            let [f, g] = [short, long].map(|poly| poly.to_dense(top.variable(), budget));
            return Ok(Self::from_dense(top.variable(), Integers(budget).mul(&f?, &g?)?));
        }
        let fits = |&from: &usize| slots(&degrees[from..]) <= SLOTS.min(pairs);
        let packed = &degrees[(0..degrees.len()).rev().take_while(fits).last().unwrap_or(degrees.len())..];
        let product = Product { factors: [short, long].map(|poly| Packed::new(poly, packed)), packed };
        let passes = product.factors.iter().map(|factor| factor.runs.len() as u64).product::<u64>();
        let each = if is_word { 2 } else { 15 + cost::mul(heights[0], heights[1]) };
        budget.spend(pairs.saturating_mul(each).saturating_add(passes.saturating_mul(cost::ALLOCATION)))?;
        let result = if is_word {
            let [a, b] =
                [short, long].map(|poly| poly.coefficients.iter().filter_map(IBig::to_i64).collect::<Vec<_>>());
            match heights[0] + heights[1] + u64::from(short.len().ilog2()) {
                ..63 => product.run([&a, &b], |sum: &mut i64, x, y| *sum += x * y, budget)?,
                _ => product.run([&a, &b], |sum: &mut i128, &x, &y| *sum += i128::from(x) * i128::from(y), budget)?,
            }
        } else {
            product.run([&short.coefficients, &long.coefficients], |sum: &mut IBig, x, y| *sum += x * y, budget)?
        };
        result.charge(budget).map(|()| Self { degrees: degrees[..].into(), ..result })
    }

    fn times_term(&self, term: &Self, budget: &Budget) -> Result<Self> {
        let mut product = Self::default();
        budget.tokens(self.len() * (term.powers.len() / 2 + term.height() as usize / 128))?;
        for (row, coefficient) in self.terms() {
            product.push(&monomial::product(row, term.row(0)), coefficient * &term.coefficients[0]);
        }
        product.charge(budget).map(|()| product)
    }

    pub fn scale(&self, factor: &IBig, budget: &Budget) -> Result<Self> {
        self.mul(&factor.clone().into(), budget)
    }

    pub fn pow(&self, exponent: u64, budget: &Budget) -> Result<Self> {
        if exponent <= 1 || self.is_zero() {
            return Ok(if exponent == 0 { Self::one() } else { self.clone() });
        }
        if self.len() > 1 {
            self.foresee_power(exponent as f64, budget)?;
        }
        if self.degrees.iter().any(|top| u64::from(top.exponent()).saturating_mul(exponent) >= 1 << 31) {
            return Err(degree_overflow());
        }
        match self.len() {
            1 => {
                let coefficient = integer::pow(&self.coefficients[0], exponent, budget)?;
                Ok(Self::term(&monomial::changed(self.row(0), |power| power.exponent() * exponent as u32), coefficient))
            }
            2 => self.binomial_power(exponent as u32, budget),
            _ if self.variables().count() == 1 => (0..exponent.ilog2()).rev().try_fold(self.clone(), |power, bit| {
                let square = power.mul(&power, budget)?;
                if exponent >> bit & 1 == 1 { square.mul(self, budget) } else { Ok(square) }
            }),
            // With several variables, a square costs more than all the steps to it.
            _ => (1..exponent).try_fold(self.clone(), |power, _| power.mul(self, budget)),
        }
    }

    /// Refuses a power by the number of its terms and their length, before any of it is worked out.
    fn foresee_power(&self, exponent: f64, budget: &Budget) -> Result<()> {
        let choices = |n: usize, k: f64| (1..=n).map(|i| (k + i as f64) / i as f64).product::<f64>();
        let in_box: f64 = self.variables().map(|at| f64::from(self.degree(at)) * exponent + 1.0).product();
        let in_simplex = choices(self.variables().count(), self.total_degree() as f64 * exponent);
        let terms = choices(self.len() - 1, exponent).min(in_box).min(in_simplex);
        budget.integers(2.0 * terms, exponent * self.log_norm() / 2.0)?;
        budget.foresee(if self.len() > 2 && self.variables().count() > 1 {
            cost::COPY as f64 * terms * exponent
        } else {
            0.0
        })
    }

    fn binomial_power(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        let mut power = Self::default();
        let mut coefficient = integer::pow(&self.coefficients[0], exponent.into(), budget)?;
        for k in 0..=exponent {
            budget.spend(4 * cost::mul(integer::bits(&coefficient), self.height()))?;
            let raised = |term, times: u32| monomial::changed(self.row(term), |power| power.exponent() * times);
            let row = monomial::product(&raised(0, exponent - k), &raised(1, k));
            let next = &coefficient * (&self.coefficients[1] * (exponent - k)) / (&self.coefficients[0] * (k + 1));
            power.push(&row, std::mem::replace(&mut coefficient, next));
        }
        Ok(power.finished())
    }
}
