//! Square roots within the field.

use smallvec::SmallVec;

use super::{Field, Order, Scalar};
use crate::error::Result;
use crate::expr::Func;
use crate::number::{IBig, integer, primes};
use crate::numeric::approximate;
use crate::poly::Poly;

/// A root is denested only over this many other roots, since the search branches at each.
const MOST_SURDS: usize = 6;

impl Field<'_> {
    /// The factors of a positive integer. One too large to factor is split by the radicands already here.
    pub(super) fn coprime_factors(&self, value: &IBig) -> Result<SmallVec<[(IBig, u64); 8]>> {
        let mut factors = primes::factor(value, self.budget)?;
        if let Some((mut rest, times)) = factors.pop() {
            let radicands: Vec<IBig> = self
                .atoms
                .borrow()
                .values()
                .filter_map(|atom| atom.relation.as_ref()?.1.as_number()?.to_integer())
                .collect();
            for radicand in radicands.into_iter().filter(|radicand| integer::bits(radicand) > 14) {
                let count = primes::remove(&mut rest, &radicand, self.budget)?;
                factors.extend((count > 0).then_some((radicand, count * times)));
            }
            factors
                .extend(primes::factor(&rest, self.budget)?.into_iter().map(|(factor, count)| (factor, count * times)));
        }
        Ok(factors)
    }

    /// The principal square root of a sum of surds, if that is again such a sum.
    pub(super) fn denested_root(&self, value: &Scalar) -> Result<Option<Scalar>> {
        if !self.is_sum_of_surds(value) || value.numerator().variables().count() > MOST_SURDS {
            return Ok(None);
        }
        let Some(root) = self.either_root(value)? else { return Ok(None) };
        let estimate = approximate(self.write(&root)?.view(), self.budget)?;
        Ok(Some(if estimate.sign < 0 || (estimate.sign == 0 && estimate.im < 0.0) { -&root } else { root }))
    }

    /// If `(x + y*r)^2 = a + b*r`, then `x^2` is `(a ± sqrt(a^2 - b^2*r^2))/2`. Each level has fewer surds.
    fn either_root(&self, value: &Scalar) -> Result<Option<Scalar>> {
        if let Some(number) = value.as_number() {
            return self.root_of_number(number, 2).map(Some);
        }
        let (numerator, half) = (value.numerator(), Scalar::from(crate::number::Number::HALF));
        let mut surds: Vec<usize> = numerator.variables().collect();
        let Some(last) = surds.pop() else { return Ok(None) };
        let conjugate = self.fraction(numerator.reflected(last), value.denominator().into_owned())?;
        let stays_below = |root: &Scalar| root.numerator().variables().all(|index| surds.contains(&index));
        let Some(size) = self.either_root(&self.mul(value, &conjugate)?)?.filter(stays_below) else { return Ok(None) };
        let a = self.mul(&self.add(value, &conjugate)?, &half)?;
        for size in [-&size, size] {
            if let Some(x) = self.either_root(&self.mul(&self.add(&a, &size)?, &half)?)?.filter(|x| !x.is_zero()) {
                return self.add(&x, &self.div(&self.mul(&self.sub(value, &a)?, &half)?, &x)?).map(Some);
            }
        }
        Ok(None)
    }

    /// One of the two square roots, with square factors taken out. For formulas that use both.
    pub fn square_root(&self, value: &Scalar) -> Result<Scalar> {
        if let Some(number) = value.as_number() {
            return self.root_of_number(number, 2);
        }
        let factored = value.numerator().mul(&value.denominator(), self.budget)?.factor(self.budget)?;
        let (mut outside, mut inside) = (Poly::one(), Poly::from(factored.content));
        for (factor, times) in factored.factors {
            outside = outside.mul(&factor.pow((times / 2).into(), self.budget)?, self.budget)?;
            inside = inside.mul(&factor.pow((times % 2).into(), self.budget)?, self.budget)?;
        }
        let root = self.read(&self.write_poly(&inside, Order::Descending)?.through(Func::Sqrt))?;
        self.mul(&root, &self.fraction(outside, value.denominator().into_owned())?)
    }
}
