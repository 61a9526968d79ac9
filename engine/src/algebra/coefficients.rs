//! The field as the coefficients of dense polynomials and of linear systems.

use super::{Ring, Scalar, Univariate};
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, Number};
use crate::poly::{Coefficients, Dense, Integers, dense};

/// From this length on, rational polynomials are multiplied and divided as integer ones.
const LONG: usize = 17;

impl Coefficients for Ring<'_> {
    type Value = Scalar;

    fn whole(&self, value: usize) -> Scalar {
        value.into()
    }

    fn vanishes(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn plus(&self, a: Scalar, b: &Scalar) -> Result<Scalar> {
        self.field.add(&a, b)
    }

    fn minus(&self, a: Scalar, b: &Scalar) -> Result<Scalar> {
        self.field.sub(&a, b)
    }

    fn times(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        self.field.mul(a, b)
    }

    fn reciprocal(&self, a: &Scalar) -> Result<Scalar> {
        self.field.recip(a)
    }

    /// Long values pay for themselves, and so does a sum of products.
    fn charge(&self, operations: usize, [f, g]: [&[Scalar]; 2]) -> Result<()> {
        self.field.budget.tokens(f.iter().map(Scalar::size).sum())?;
        self.field
            .budget
            .spend(cost::TERM * (1 + operations.min(f.len() + g.len())) as u64 + cost::COMPARISON * operations as u64)
    }

    fn size(&self, a: &Scalar) -> usize {
        a.size()
    }

    fn dot<'v>(&self, a: &'v [Scalar], b: impl Iterator<Item = &'v Scalar>) -> Result<Scalar> {
        self.field.dot(a, b)
    }

    fn quick_product(&self, f: &[Scalar], g: &[Scalar]) -> Result<Option<Univariate>> {
        let Some([(f, a), (g, b)]) = self.both_to_integers([f, g], f.len().min(g.len()))? else { return Ok(None) };
        let divisor = Number::from(a * b);
        let divide = |c: IBig| Number::from(c).div(&divisor, self.field.budget).map(Scalar::from);
        Integers(self.field.budget).mul(&f, &g)?.into_iter().map(divide).collect::<Result<_>>().map(Some)
    }

    fn quick_gcd(&self, f: &[Scalar], g: &[Scalar]) -> Result<Option<Univariate>> {
        let Some([(f, _), (g, _)]) = self.both_to_integers([f, g], f.len().max(g.len()))? else { return Ok(None) };
        Ok(Some(dense::gcd(&f, &g, self.field.budget)?.into_iter().map(Scalar::from).collect()))
    }
}

/// A multiple of a polynomial with integer coefficients, and the multiplier.
type Cleared = (Vec<IBig>, IBig);

impl Ring<'_> {
    /// If all coefficients are rational.
    pub fn to_integers(self, f: &[Scalar]) -> Result<Option<Cleared>> {
        let Some(numbers) = f.iter().map(Scalar::as_number).collect::<Option<Vec<_>>>() else { return Ok(None) };
        Number::over_common_denominator(numbers, self.field.budget).map(Some)
    }

    fn both_to_integers(&self, [f, g]: [&[Scalar]; 2], length: usize) -> Result<Option<[Cleared; 2]>> {
        Ok(if length < LONG { None } else { self.to_integers(f)?.zip(self.to_integers(g)?).map(Into::into) })
    }
}
