//! Searches the subsets of the modular factors for a true factor (Zassenhaus).
//!
//! The power sums of a true factor's roots are small. As fractions of the modulus they add over a subset, so one
//! addition of words rejects nearly every subset.

use dashu_int::ops::RemEuclid;
use num_traits::ToPrimitive;

use super::{div_exact, primitive};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, integer};
use crate::poly::{Dense, Residues};

/// A polynomial with its monic factors modulo a prime power.
pub struct Image {
    pub f: Vec<IBig>,
    pub factors: Vec<Vec<IBig>>,
    pub modulus: IBig,
    /// No subset of fewer factors gives a true factor.
    pub least: usize,
}

pub enum Search {
    Split(Box<[Image; 2]>),
    /// No subset can give a factor.
    Irreducible,
    /// None does at this precision, but one may at a higher.
    Doubtful,
    GivenUp,
}

/// The first 64 bits of a residue as a fraction of its modulus. Such fractions add modulo 1 as words do.
pub fn fraction(value: IBig, modulus: &IBig) -> u64 {
    ((IBig::from(value.rem_euclid(modulus)) << 64) / modulus).to_u64().expect("the fraction is below 1")
}

impl Image {
    /// The length of a modulus that shows any factor of up to half the degree, by Mignotte's bound.
    pub fn bits_needed(&self) -> u64 {
        super::height(&self.f) + u64::from(self.f.len().ilog2() / 2) + self.f.len() as u64 / 2 + 3
    }

    fn is_precise(&self) -> bool {
        integer::bits(&self.modulus) > self.bits_needed()
    }

    /// For each factor, its first two power sums, scaled to integers, in units of 2^-64 of the modulus.
    fn traces(&self) -> Vec<[u64; 2]> {
        let lead = &self.f[self.f.len() - 1];
        let fraction = |value| fraction(value, &self.modulus);
        let of = |g: &Vec<IBig>| {
            let (first, second) = (&g[g.len() - 2], g.len().checked_sub(3).map_or(IBig::ZERO, |at| &g[at] * 2));
            [fraction(first * lead), fraction((first * first - second) * lead * lead)]
        };
        self.factors.iter().map(of).collect()
    }

    /// How far from zero the traces of a true factor can lie, by Fujiwara's bound on the roots.
    fn tolerances(&self) -> [u64; 2] {
        let (degree, lead) = (self.f.len() - 1, integer::log2(&self.f[self.f.len() - 1]));
        let scaled = |(at, c): (usize, &IBig)| (integer::log2(c) - lead) / (degree - at) as f64;
        let root = 1.01 + lead + self.f[..degree].iter().enumerate().map(scaled).fold(0.0, f64::max);
        let unit = 64.0 - integer::log2(&self.modulus);
        [1.0, 2.0].map(|power| (degree as f64 * (libm::exp2(power * root + unit) + 1.0)).min(2f64.powi(63)) as u64)
    }

    /// Splits into two parts. It gives up after `patience` subsets, but not before it has tried each factor alone.
    pub fn split(&self, patience: u64, budget: &Budget) -> Result<Search> {
        let (count, traces, tolerances) = (self.factors.len(), self.traces(), self.tolerances());
        let is_small = |sum: [u64; 2]| (0..2).all(|k| (sum[k] as i64).unsigned_abs() <= tolerances[k]);
        let plus = |sum: [u64; 2], at: usize| [0, 1].map(|k| sum[k].wrapping_add(traces[at][k]));
        let mut tried = 0;
        let mut has_suspect = false;
        for size in self.least..=count / 2 {
            let mut subset: Vec<usize> = (0..size).collect();
            loop {
                let (first, sum) = (subset[size - 1], subset[..size - 1].iter().fold([0; 2], |sum, &at| plus(sum, at)));
                budget.spend(cost::TOKEN + cost::WORD * (size + count - first) as u64)?;
                for last in (first..count).filter(|&last| is_small(plus(sum, last))) {
                    subset[size - 1] = last;
                    tried += 20;
                    has_suspect = true;
                    if let Some(parts) = self.try_subset(&subset, budget)? {
                        return Ok(Search::Split(parts.into()));
                    }
                }
                tried += 1;
                if tried > patience && size > 1 {
                    return Ok(Search::GivenUp);
                }
                subset[size - 1] = count - 1;
                if !integer::next_subset(&mut subset, count) {
                    break;
                }
            }
        }
        Ok(if has_suspect && !self.is_precise() { Search::Doubtful } else { Search::Irreducible })
    }

    fn try_subset(&self, subset: &[usize], budget: &Budget) -> Result<Option<[Self; 2]>> {
        let side = |inside: bool| {
            (0..self.factors.len()).filter(move |at| subset.contains(at) == inside).map(|at| &self.factors[at])
        };
        let lower = 2 * side(true).map(|g| g.len() - 1).sum::<usize>() < self.f.len();
        let lead = &self.f[self.f.len() - 1];
        let ring = Residues(&self.modulus, budget);
        let balance = |c| ring.balanced(c);
        budget.spend(self.factors.len() as u64 * (cost::LOOKUP + integer::bits(&self.modulus)))?;
        let constant =
            balance(side(lower).fold(lead.clone(), |product, g| (product * &g[0]).rem_euclid(&self.modulus).into()));
        if constant.is_zero() || !(lead * &self.f[0] % constant).is_zero() {
            return Ok(None);
        }
        let product = side(lower).try_fold(vec![lead.clone()], |all, g| ring.mul(&all, g))?;
        let candidate = primitive(product.into_iter().map(balance).collect(), budget)?;
        let least = if self.is_precise() { subset.len() } else { 1 };
        let part =
            |f, inside| Self { f, factors: side(inside).cloned().collect(), modulus: self.modulus.clone(), least };
        Ok(div_exact(&self.f, &candidate, budget)?.map(|cofactor| [part(candidate, lower), part(cofactor, !lower)]))
    }
}
