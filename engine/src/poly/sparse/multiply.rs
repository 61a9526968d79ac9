//! Products and powers.
//!
//! The exponents of the last variables are packed into one index of a dense array, in which the products add up, as
//! machine words when they fit. A heap over the exponents of the other variables orders the passes over that array.

use std::collections::BinaryHeap;
use std::ops::Range;

use num_traits::{ToPrimitive, Zero};

use super::{Exponents, Poly};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::{IBig, cost, integer};
use crate::poly::dense;

/// The most slots in the dense array, which should stay in the cache.
const SLOTS: u64 = 1 << 15;

/// One factor, cut into runs of terms that agree in the variables that are not packed.
struct Packed<'a> {
    poly: &'a Poly,
    indices: Vec<u32>,
    runs: Vec<Range<usize>>,
}

impl<'a> Packed<'a> {
    /// `radices` belong to the variables from `split` on.
    fn new(poly: &'a Poly, split: usize, radices: &[u32]) -> Self {
        let index =
            |term| radices.iter().zip(split..).fold(0, |index, (radix, at)| index * radix + poly.exponent(term, at));
        let (mut runs, prefix) = (Vec::<Range<usize>>::new(), |term| &poly.row(term)[..split.min(poly.width)]);
        for term in 0..poly.len() {
            match runs.last_mut() {
                Some(run) if prefix(run.start) == prefix(term) => run.end += 1,
                _ => runs.push(term..term + 1),
            }
        }
        Self { poly, indices: (0..poly.len()).map(index).collect(), runs }
    }
}

struct Product<'a> {
    factors: [Packed<'a>; 2],
    split: usize,
    radices: &'a [u32],
}

impl Product<'_> {
    fn run<C, Sum: Zero + Clone + Into<IBig>>(
        &self,
        coefficients: [&[C]; 2],
        add: impl Fn(&mut Sum, &C, &C),
        budget: &Budget,
    ) -> Result<Poly> {
        let [a, b] = &self.factors;
        let entry = |i: usize, j: usize| {
            let exponent = |at| a.poly.exponent(a.runs[i].start, at) + b.poly.exponent(b.runs[j].start, at);
            ((0..self.split).map(exponent).collect::<Exponents>(), i, j)
        };
        let mut heap = BinaryHeap::from([entry(0, 0)]);
        let (mut sums, mut touched) = (vec![Sum::zero(); self.radices.iter().product::<u32>() as usize], Vec::new());
        let mut result = Poly::empty(self.split + self.radices.len());
        let term_size = 2 + result.width / 2 + (a.poly.height() + b.poly.height()) as usize / 128;
        while let Some((mut row, i, j)) = heap.pop() {
            heap.extend((j == 0 && i + 1 < a.runs.len()).then(|| entry(i + 1, 0)));
            heap.extend((j + 1 < b.runs.len()).then(|| entry(i, j + 1)));
            for term in a.runs[i].clone() {
                let (offset, x) = (a.indices[term], &coefficients[0][term]);
                let sums = &mut sums[offset as usize..];
                for (&index, y) in b.indices[b.runs[j].clone()].iter().zip(&coefficients[1][b.runs[j].clone()]) {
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
            row.resize(result.width, 0);
            for mut index in touched.drain(..).rev() {
                let sum = std::mem::replace(&mut sums[index as usize], Sum::zero());
                for (exponent, radix) in row[self.split..].iter_mut().zip(self.radices).rev() {
                    (*exponent, index) = (index % radix, index / radix);
                }
                if !sum.is_zero() {
                    result.push(&row, sum.into());
                }
            }
            budget.tokens(result.len() * term_size)?;
            budget.spend(20)?;
        }
        Ok(result.narrowed())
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
        let width = self.width.max(other.width);
        let radix = |at| {
            self.degree(at)
                .checked_add(other.degree(at) + 1)
                .filter(|&radix| radix <= 1 << 31)
                .ok_or_else(degree_overflow)
        };
        let radices = (0..width).map(radix).collect::<Result<Exponents>>()?;
        let (heights, pairs) = ([short.height(), long.height()], short.len() as u64 * long.len() as u64);
        budget.bits((heights[0] + heights[1]).saturating_sub(1))?;
        if short.len() == 1 {
            budget.spend(pairs * cost::mul(heights[0], heights[1]))?;
            return long.times_term(short, budget);
        }
        let is_word = heights[0].max(heights[1]) < 64 && heights[0] + heights[1] + u64::from(short.len().ilog2()) < 126;
        let is_dense =
            radices[..width - 1].iter().all(|&radix| radix == 1) && u64::from(radices[width - 1]) * 16 < pairs;
        if is_dense && (!is_word || short.len() > 200) {
            let product = dense::mul(&short.to_dense(width - 1, budget)?, &long.to_dense(width - 1, budget)?, budget)?;
            return Ok(Self::from_dense(width - 1, product));
        }
        let fits = |from: &usize| {
            radices[*from..]
                .iter()
                .try_fold(1, |slots, &r| Some(slots * u64::from(r)).filter(|&s| s <= SLOTS.min(pairs)))
                .is_some()
        };
        let split = (0..width).rev().take_while(fits).last().unwrap_or(width);
        let product = Product {
            factors: [short, long].map(|poly| Packed::new(poly, split, &radices[split..])),
            split,
            radices: &radices[split..],
        };
        let passes = product.factors.iter().map(|factor| factor.runs.len() as u64).product::<u64>();
        let each = if is_word { 2 } else { 15 + cost::mul(heights[0], heights[1]) };
        budget.spend(pairs.saturating_mul(each).saturating_add(passes.saturating_mul(150 + 4 * width as u64)))?;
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
        result.charge(budget).map(|()| result)
    }

    fn times_term(&self, term: &Self, budget: &Budget) -> Result<Self> {
        let mut product = Self::empty(self.width.max(term.width));
        budget.tokens(self.len() * (product.width / 2 + term.height() as usize / 128))?;
        for (row, coefficient) in self.terms() {
            product.push(row, coefficient * &term.coefficients[0]);
            let start = product.exponents.len() - product.width;
            product.exponents[start..].iter_mut().zip(&term.exponents).for_each(|(exponent, shift)| *exponent += shift);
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
        if self.exponents.iter().any(|&degree| u64::from(degree).saturating_mul(exponent) >= 1 << 31) {
            return Err(degree_overflow());
        }
        match self.len() {
            1 => {
                let coefficient = integer::pow(&self.coefficients[0], exponent, budget)?;
                Ok(Self {
                    width: self.width,
                    exponents: self.exponents.iter().map(|e| e * exponent as u32).collect(),
                    coefficients: [coefficient].into(),
                })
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
        budget.foresee(if self.len() > 2 && self.variables().count() > 1 { 10.0 * terms * exponent } else { 0.0 })
    }

    fn binomial_power(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        let (mut power, mut coefficient) =
            (Self::empty(self.width), integer::pow(&self.coefficients[0], exponent.into(), budget)?);
        for k in 0..=exponent {
            budget.spend(4 * cost::mul(integer::bits(&coefficient), self.height()))?;
            let row: Exponents = self.row(0).iter().zip(self.row(1)).map(|(a, b)| a * (exponent - k) + b * k).collect();
            let next = &coefficient * (&self.coefficients[1] * (exponent - k)) / (&self.coefficients[0] * (k + 1));
            power.push(&row, std::mem::replace(&mut coefficient, next));
        }
        Ok(power)
    }
}
