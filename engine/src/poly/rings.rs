//! The coefficients that are plain numbers: integers, and their residues modulo a word or a long integer.

use dashu_int::ops::RemEuclid;

use super::{Coefficients, Dense, dense};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::modular::Modulus;
use crate::number::{IBig, euclid, integer};

#[derive(Clone, Copy)]
pub(crate) struct Integers<'a>(pub &'a Budget);

/// Modulo a word.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a>(pub Modulus, pub &'a Budget);

/// Modulo any integer above 1. Operands need not be reduced, and results are.
#[derive(Clone, Copy)]
pub(crate) struct Residues<'a>(pub &'a IBig, pub &'a Budget);

impl Coefficients for Integers<'_> {
    type Value = IBig;

    fn whole(&self, value: usize) -> IBig {
        value.into()
    }

    fn vanishes(&self, a: &IBig) -> bool {
        a.is_zero()
    }

    #[inline]
    fn plus(&self, a: IBig, b: &IBig) -> Result<IBig> {
        Ok(a + b)
    }

    #[inline]
    fn minus(&self, a: IBig, b: &IBig) -> Result<IBig> {
        Ok(a - b)
    }

    #[inline]
    fn times(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        Ok(a * b)
    }

    fn reciprocal(&self, a: &IBig) -> Result<IBig> {
        if integer::bits(a) == 1 { Ok(a.clone()) } else { Err(Error::division_by_zero()) }
    }

    fn charge(&self, operations: usize, [f, g]: [&[IBig]; 2]) -> Result<()> {
        let heights = [dense::height(f), dense::height(g)];
        self.0.integers((f.len() + g.len()) as f64, (heights[0] + heights[1]) as f64)?;
        let each = cost::add(heights[0], heights[1]) + if g.is_empty() { 0 } else { cost::mul(heights[0], heights[1]) };
        self.0.spend((operations as u64).saturating_mul(each))
    }

    fn quick_product(&self, f: &[IBig], g: &[IBig]) -> Result<Option<Vec<IBig>>> {
        dense::kronecker_product(f, g, self.0)
    }
}

impl Coefficients for Words<'_> {
    type Value = u64;

    #[inline]
    fn whole(&self, value: usize) -> u64 {
        if value < 2 { value as u64 } else { self.0.reduce(value as u128) }
    }

    #[inline]
    fn vanishes(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn plus(&self, a: u64, b: &u64) -> Result<u64> {
        Ok(self.0.add(a, *b))
    }

    #[inline]
    fn minus(&self, a: u64, b: &u64) -> Result<u64> {
        Ok(self.0.sub(a, *b))
    }

    #[inline]
    fn times(&self, a: &u64, b: &u64) -> Result<u64> {
        Ok(self.0.mul(*a, *b))
    }

    #[inline]
    fn reciprocal(&self, a: &u64) -> Result<u64> {
        self.0.inverse(*a).ok_or_else(Error::division_by_zero)
    }

    #[inline]
    fn charge(&self, operations: usize, [f, g]: [&[u64]; 2]) -> Result<()> {
        self.1.spend(cost::streamed(operations) + cost::RESIDUE * (f.len() + g.len()).min(operations) as u64)
    }

    #[inline]
    fn dot<'v>(&self, a: &'v [u64], b: impl Iterator<Item = &'v u64>) -> Result<u64> {
        Ok(self.0.dot(a, b))
    }
}

impl Words<'_> {
    pub fn image(&self, f: &[IBig]) -> Vec<u64> {
        self.trimmed(f.iter().map(|c| self.0.residue(c)).collect())
    }

    /// The integers of least magnitude with these residues.
    pub fn balanced(&self, f: &[u64]) -> Vec<IBig> {
        let modulus = self.0.get();
        f.iter().map(|&c| if c > modulus / 2 { -IBig::from(modulus - c) } else { c.into() }).collect()
    }
}

impl Residues<'_> {
    fn residue(&self, value: IBig) -> IBig {
        value.rem_euclid(self.0).into()
    }

    pub fn image(&self, f: Vec<IBig>) -> Vec<IBig> {
        self.trimmed(f.into_iter().map(|c| self.residue(c)).collect())
    }

    /// The integer of least magnitude with this residue.
    pub fn balanced(&self, residue: IBig) -> IBig {
        if residue > self.0 >> 1 { residue - self.0 } else { residue }
    }
}

impl Coefficients for Residues<'_> {
    type Value = IBig;

    fn whole(&self, value: usize) -> IBig {
        value.into()
    }

    fn vanishes(&self, a: &IBig) -> bool {
        a.is_zero()
    }

    fn plus(&self, a: IBig, b: &IBig) -> Result<IBig> {
        Ok(self.residue(a + b))
    }

    fn minus(&self, a: IBig, b: &IBig) -> Result<IBig> {
        Ok(self.residue(a - b))
    }

    fn times(&self, a: &IBig, b: &IBig) -> Result<IBig> {
        Ok(self.residue(a * b))
    }

    fn reciprocal(&self, a: &IBig) -> Result<IBig> {
        euclid::inverse(a, self.0).ok_or_else(Error::division_by_zero)
    }

    fn charge(&self, operations: usize, _: [&[IBig]; 2]) -> Result<()> {
        let bits = integer::bits(self.0);
        self.1.spend((operations as u64).saturating_mul(cost::add(bits, bits) + cost::mul(bits, bits)))
    }

    fn dot<'v>(&self, a: &'v [IBig], b: impl Iterator<Item = &'v IBig>) -> Result<IBig> {
        Ok(self.residue(Integers(self.1).dot(a, b)?))
    }

    fn quick_product(&self, f: &[IBig], g: &[IBig]) -> Result<Option<Vec<IBig>>> {
        Ok(dense::kronecker_product(f, g, self.1)?.map(|product| self.image(product)))
    }
}
