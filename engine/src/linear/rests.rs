//! What the digits found so far leave of the right sides, in p-adic lifting.
//!
//! A step replaces a rest `r` by `(r - A*d)/p`, where the digits `d` make the division exact. With `n` columns and entries
//! below `H`, a rest stays below `n*H + H`. So where that fits a word, the step is made modulo 2^64, where `p` has an inverse,
//! and no product needs its upper half.

use num_traits::ToPrimitive;

use super::Row;
use super::lifting::PRIME_BITS;
use super::modular::Factored;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, integer};

/// The rests of one side after another, with the rows of the minor.
pub(super) struct Rests<'a> {
    m: Modulus,
    /// The steps that one side takes for a digit.
    price: u64,
    width: Width<'a>,
}

enum Width<'a> {
    Short { rows: Vec<ShortRow>, rests: Vec<i64>, inverse: i64 },
    Long { rows: Vec<Row<&'a IBig>>, rests: Vec<IBig> },
}

enum ShortRow {
    Dense(Vec<i32>),
    Sparse(Vec<(u32, i32)>),
}

impl<'a> Rests<'a> {
    /// No entry is longer than `height`.
    pub fn new(
        minor: impl ExactSizeIterator<Item = impl Iterator<Item = (usize, &'a IBig)>>,
        sides: impl Iterator<Item = &'a IBig>,
        height: u64,
        m: Modulus,
    ) -> Self {
        let rank = minor.len();
        if height >= u64::from(i32::BITS) {
            let rows: Vec<Row<&IBig>> = minor.map(Iterator::collect).collect();
            let entries = rows.iter().map(Vec::len).sum::<usize>() + rank;
            let price = entries as u64 * (cost::TERM + cost::mul(height, PRIME_BITS));
            return Self { m, price, width: Width::Long { rows, rests: sides.cloned().collect() } };
        }
        let short = |entry: &IBig| entry.to_i32().expect("the height says that it fits");
        let row = |entries: Vec<(u32, i32)>| {
            if 2 * entries.len() <= rank {
                return ShortRow::Sparse(entries);
            }
            let mut all = vec![0; rank];
            entries.into_iter().for_each(|(place, entry)| all[place as usize] = entry);
            ShortRow::Dense(all)
        };
        let rows =
            Vec::from_iter(minor.map(|entries| row(entries.map(|(at, entry)| (at as u32, short(entry))).collect())));
        let price = rows.iter().map(|row| cost::TERM + cost::WORD * row.entries().count() as u64).sum();
        // Newton's step doubles the bits that are right, and an odd number is its own inverse to three.
        let prime = m.get() as i64;
        let inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2i64.wrapping_sub(prime.wrapping_mul(x))));
        Self { m, price, width: Width::Short { rows, rests: sides.map(|side| short(side).into()).collect(), inverse } }
    }

    /// Finds the next digit of each value, and takes away what they account for.
    pub fn next_digits(&mut self, factored: &Factored<'_>, digits: &mut [u64], budget: &Budget) -> Result<()> {
        let m = self.m;
        let rank = factored.rows.len();
        for (side, digits) in digits.chunks_mut(rank).enumerate() {
            budget.spend(self.price)?;
            match &mut self.width {
                Width::Short { rows, rests, inverse } => {
                    let rests = &mut rests[side * rank..][..rank];
                    digits.iter_mut().zip(&*rests).for_each(|(digit, &rest)| *digit = m.residue(&rest.into()));
                    factored.solve(digits)?;
                    for (rest, row) in rests.iter_mut().zip(&*rows) {
                        *rest = rest.wrapping_sub(row.wrapping_times(digits)).wrapping_mul(*inverse);
                    }
                }
                Width::Long { rows, rests } => {
                    let rests = &mut rests[side * rank..][..rank];
                    digits.iter_mut().zip(&*rests).for_each(|(digit, rest)| *digit = m.residue(rest));
                    factored.solve(digits)?;
                    for (rest, row) in rests.iter_mut().zip(&*rows) {
                        let product: IBig = row.iter().map(|&(place, entry)| entry * digits[place]).sum();
                        *rest = (std::mem::take(rest) - product) / m.get();
                    }
                }
            }
        }
        Ok(())
    }

    /// About `log2` of the product of the lengths of the rows.
    pub fn log_hadamard(&self) -> f64 {
        match &self.width {
            Width::Short { rows, .. } => {
                let squared = |row: &ShortRow| row.entries().map(|entry| f64::from(entry).powi(2)).sum::<f64>();
                rows.iter().map(|row| squared(row).log2() / 2.0).sum()
            }
            Width::Long { rows, .. } => {
                rows.iter().filter_map(|row| row.iter().map(|entry| integer::bits(entry.1)).max()).sum::<u64>() as f64
            }
        }
    }
}

impl ShortRow {
    fn entries(&self) -> impl Iterator<Item = i32> {
        let (dense, sparse) = match self {
            Self::Dense(row) => (&row[..], &[][..]),
            Self::Sparse(row) => (&[][..], &row[..]),
        };
        dense.iter().copied().chain(sparse.iter().map(|entry| entry.1))
    }

    fn wrapping_times(&self, digits: &[u64]) -> i64 {
        let add = |sum: i64, entry: i32, digit: u64| sum.wrapping_add(i64::from(entry).wrapping_mul(digit as i64));
        match self {
            Self::Dense(row) => row.iter().zip(digits).fold(0, |sum, (&entry, &digit)| add(sum, entry, digit)),
            Self::Sparse(row) => row.iter().fold(0, |sum, &(place, entry)| add(sum, entry, digits[place as usize])),
        }
    }
}
