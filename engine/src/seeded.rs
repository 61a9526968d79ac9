//! Random inputs for the tests of identities. Every run draws the same ones.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::IBig;

pub struct Draw(Pcg64);

/// Runs a test once for each seed.
pub fn rounds(count: u64, test: impl Fn(&mut Draw, &Budget) -> Result<()>) {
    for seed in 0..count {
        println!("seed {seed}");
        test(&mut Draw(Pcg64::seed_from_u64(seed)), &Budget::default()).unwrap();
    }
}

impl Draw {
    pub fn within(&mut self, range: std::ops::RangeInclusive<usize>) -> usize {
        self.0.random_range(range)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.0.random_range(0..bound)
    }

    /// Not zero, and at most two to this power in magnitude.
    pub fn integer(&mut self, bits: usize) -> IBig {
        let size = (0..bits).fold(IBig::ZERO, |all, _| 2 * all + self.below(2)) + IBig::ONE;
        if self.0.random() { size } else { -size }
    }

    pub fn polynomial(&mut self, degree: usize, bits: usize) -> Vec<IBig> {
        (0..=degree).map(|_| self.integer(bits)).collect()
    }
}
