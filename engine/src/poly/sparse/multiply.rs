//! Products.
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
use crate::number::IBig;
use crate::poly::{Dense, Integers};

/// The most slots in the dense array, which should stay in the cache.
const SLOTS: u64 = 1 << 15;

/// One factor, cut into runs of terms that agree in the variables that are not packed.
struct Packed<'a> {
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
        Self { indices, runs }
    }
}

struct Product<'a> {
    factors: [Packed<'a>; 2],
    packed: &'a [Power],
    /// The memory of a coefficient of the product, in tokens.
    term_size: usize,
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
            budget.tokens(result.len() * self.term_size + result.powers.len() / 2)?;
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

pub(super) fn degree_overflow() -> Error {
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
        let term_size = 2 + (heights[0] + heights[1]) as usize / 128;
        let product = Product { factors: [short, long].map(|poly| Packed::new(poly, packed)), packed, term_size };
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
        budget.spend(cost::ALLOCATION + cost::TOKEN * (result.len() * term_size + result.powers.len() / 2) as u64)?;
        Ok(Self { degrees: degrees[..].into(), ..result })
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
}
