//! The field with a root of a square-free polynomial: polynomials in that root, of a lower degree.
//!
//! One calculation here serves all the roots. If the polynomial has a factor that is not known, a division may fail.
//! That shows the factor, and the caller starts again with each part (Della Dora, Dicrescenzo and Duval).

use std::cell::Cell;

use super::{Ring, Scalar, Univariate};
use crate::error::{ErrorKind, Result};
use crate::poly::{Coefficients, Dense};

pub(crate) struct Extension<'a> {
    ring: Ring<'a>,
    modulus: &'a [Scalar],
    /// The proper factor of the modulus that a failed division has shown.
    pub factor: Cell<Option<Univariate>>,
}

impl<'a> Extension<'a> {
    pub fn new(ring: Ring<'a>, modulus: &'a [Scalar]) -> Self {
        Self { ring, modulus, factor: Cell::new(None) }
    }
}

impl Coefficients for Extension<'_> {
    type Value = Univariate;

    fn whole(&self, value: usize) -> Univariate {
        self.ring.trimmed(vec![value.into()])
    }

    fn vanishes(&self, a: &Univariate) -> bool {
        a.is_empty()
    }

    fn plus(&self, a: Univariate, b: &Univariate) -> Result<Univariate> {
        self.ring.add(a, b)
    }

    fn minus(&self, a: Univariate, b: &Univariate) -> Result<Univariate> {
        self.ring.sub(a, b)
    }

    fn times(&self, a: &Univariate, b: &Univariate) -> Result<Univariate> {
        self.ring.mul_rem(a, b, self.modulus)
    }

    fn reciprocal(&self, a: &Univariate) -> Result<Univariate> {
        match self.ring.inverse(a, self.modulus) {
            Err(error) if error.kind() == ErrorKind::Undefined => {
                self.factor.set(Some(self.ring.gcd(a, self.modulus)?).filter(|common| common.len() > 1));
                Err(error)
            }
            outcome => outcome,
        }
    }

    fn charge(&self, _: usize, _: [&[Univariate]; 2]) -> Result<()> {
        Ok(())
    }

    fn size(&self, a: &Univariate) -> usize {
        a.iter().map(Scalar::size).sum::<usize>() * a.len()
    }
}
