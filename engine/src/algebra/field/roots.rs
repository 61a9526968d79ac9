//! Reading roots. Those of one radicand form a tower, in which each is a root of prime order of the one below.

use super::generators::Family;
use super::{Field, Scalar};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, View};
use crate::number::{Number, primes};

impl Field<'_> {
    /// The principal root of a radicand whose value has been read.
    pub(super) fn root(&self, radicand: View<'_>, value: &Scalar, order: u32) -> Result<Scalar> {
        if let Some(number) = value.as_number() {
            return self.root_of_number(number, order);
        }
        if order == 2
            && let Some(root) = self.denested_root(value)?
        {
            return Ok(root);
        }
        self.in_tower(&radicand.copied(), value.clone(), order)
    }

    /// A power whose exponent has too large a denominator for a tower: `x^(141/100)` is an atom, and `x^(141/50)` may
    /// be its square.
    pub(super) fn fractional_power(&self, base: View<'_>, exponent: &Number) -> Result<Scalar> {
        let (step, count) = self.by_generator(Family::powers(base.copied(), 1.into()), exponent)?;
        self.pow(&self.opaque(base.copied().pow(Expr::number(&step)))?, count)
    }

    /// A root as a power of the top of its radicand's tower.
    fn in_tower(&self, radicand: &Expr, mut below: Scalar, order: u32) -> Result<Scalar> {
        let (unit, count) = self.by_generator(Family::Roots(radicand.clone()), &Number::ratio(1, order.into()))?;
        let top = unit.recip()?.to_i64().map_or(order.into(), i64::unsigned_abs);
        let mut reached = 1;
        // Square roots come last, where conjugates can clear them.
        for (prime, times) in primes::factor_word(top).into_iter().rev() {
            for _ in 0..times {
                reached *= prime;
                let root = match reached {
                    2 => radicand.clone().through(Func::Sqrt),
                    _ => radicand.clone().pow(Expr::from(1) / reached),
                };
                below = Scalar::atom(self.intern(root, Some((prime as u32, below)))?);
            }
        }
        self.pow(&below, count)
    }

    pub(super) fn root_of_number(&self, number: &Number, order: u32) -> Result<Scalar> {
        let mut root = match (number.is_negative(), order) {
            _ if number.is_zero() => return Ok(Scalar::ZERO),
            (false, _) => Scalar::ONE,
            (true, 2) => self.imaginary_unit()?,
            (true, 3 | 4 | 6 | 12) => {
                let part = |function| self.read(&(Expr::constant(Constant::Pi) / order).through(function));
                self.add(&part(Func::Cos)?, &self.mul(&part(Func::Sin)?, &self.imaginary_unit()?)?)?
            }
            (true, _) => self.in_tower(&Expr::from(-1), (-1i64).into(), order)?,
        };
        let order_as_exponent = i64::from(order);
        for (prime, times) in self.coprime_factors(&number.abs())? {
            root = self.mul(&root, &self.pow(&prime.clone().into(), times.div_euclid(order_as_exponent))?)?;
            if times % order_as_exponent != 0 {
                let atom = self.in_tower(&Expr::number(&prime), prime.into(), order)?;
                root = self.mul(&root, &self.pow(&atom, times.rem_euclid(order_as_exponent))?)?;
            }
        }
        Ok(root)
    }

    pub fn imaginary_unit(&self) -> Result<Scalar> {
        self.intern(Expr::constant(Constant::I), Some((2, (-1i64).into()))).map(Scalar::atom)
    }
}
