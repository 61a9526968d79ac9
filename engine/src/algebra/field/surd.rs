//! Square roots within the field.

use num_traits::Signed;

use super::identities::Kin;
use super::{Field, Identities, Order, Scalar};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs};
use crate::number::{IBig, integer, primes};
use crate::poly::Poly;

/// A root is denested only over this many other roots, since the search branches at each.
const MOST_SURDS: usize = 6;

impl Field<'_> {
    /// The principal square root of a sum of surds, if that is again such a sum.
    pub(super) fn denested_root(&self, value: &Scalar) -> Result<Option<Scalar>> {
        if !self.is_sum_of_surds(value) || value.numerator().variables().count() > MOST_SURDS {
            return Ok(None);
        }
        let Some(root) = self.root_within(value)? else { return Ok(None) };
        // The principal root has a positive real part, or else lies on the upper half of the imaginary axis.
        let Some([re, im]) = self.parts(&root)? else { return Ok(None) };
        let signs = decide::quick_signs(self.context, &self.write(if re.is_zero() { &im } else { &re })?)?;
        Ok(signs.is_settled().then(|| if signs == Signs::NEGATIVE { -&root } else { root }))
    }

    /// The real and the imaginary part, if each atom but `I` is proved to be real.
    pub fn parts(&self, value: &Scalar) -> Result<Option<[Scalar; 2]>> {
        let mut has_unit = false;
        for atom in value.numerator().variables().chain(value.denominator().variables()).map(|index| self.atom(index)) {
            if atom == Expr::constant(Constant::I) {
                has_unit = true;
            } else if !decide::quick_signs(self.context, &atom)?.is(Signs::REAL) {
                return Ok(None);
            }
        }
        if !has_unit {
            return Ok(Some([value.clone(), Scalar::ZERO]));
        }
        let re = self.div(&self.add(value, &self.with_unit_negated(value)?)?, &2i64.into())?;
        let im = self.div(&self.sub(value, &re)?, &self.imaginary_unit()?)?;
        Ok(Some([re, im]))
    }

    /// With `-I` for `I`. That is the conjugate where the other atoms are real.
    pub fn with_unit_negated(&self, value: &Scalar) -> Result<Scalar> {
        let unit = self.atoms.borrow().get_index_of(&Expr::constant(Constant::I));
        unit.map_or(Ok(value.clone()), |unit| {
            self.fraction(value.numerator().reflected(unit), value.denominator().reflected(unit))
        })
    }

    /// One of the two square roots, if it needs no new atom but roots of numbers.
    pub fn root_within(&self, value: &Scalar) -> Result<Option<Scalar>> {
        self.either_root(value, MOST_SURDS)
    }

    /// If `(x + y*r)^2 = a + b*r`, then `x^2` is `(a ± sqrt(a^2 - b^2*r^2))/2`. Each level has only earlier roots.
    fn either_root(&self, value: &Scalar, levels: usize) -> Result<Option<Scalar>> {
        if let Some(number) = value.as_number() {
            return self.root_of_number(number, 2).map(Some);
        }
        let (numerator, half) = (value.numerator(), Scalar::from(crate::number::Number::HALF));
        let Some(last) = self.last_square_root(&numerator) else {
            let [outside, inside] = self.squares_apart(value)?;
            return inside.as_number().map(|number| self.mul(&outside, &self.root_of_number(number, 2)?)).transpose();
        };
        if levels == 0 || self.last_square_root(&value.denominator()).is_some() {
            return Ok(None);
        }
        let conjugate = self.fraction(numerator.reflected(last), value.denominator().into_owned())?;
        let stays_below = |root: &Scalar| self.last_square_root(&root.numerator()) < Some(last);
        let Some(size) = self.either_root(&self.mul(value, &conjugate)?, levels - 1)?.filter(stays_below) else {
            return Ok(None);
        };
        let a = self.mul(&self.add(value, &conjugate)?, &half)?;
        for size in [-&size, size] {
            if let Some(x) =
                self.either_root(&self.mul(&self.add(&a, &size)?, &half)?, levels - 1)?.filter(|x| !x.is_zero())
            {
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
        let [mut outside, mut inside] = self.squares_apart(value)?;
        // `cos(t)^2 - 1` is a square times -1, once it is written by the sine.
        let is_wave = |index| matches!(Kin::of(self.atom(index).view()), Some(Kin::Circular | Kin::Hyperbolic));
        if self.decides && inside.numerator().variables().any(is_wave) {
            let written = self.write(&inside)?;
            for way in [false, true] {
                let field = Field::formal(self.context, Identities { pythagoras: Some(way), ..Identities::default() });
                let [root, rest] = self.squares_apart(&self.read(&field.write(&field.read(&written)?)?)?)?;
                if rest.as_number().is_some() {
                    (outside, inside) = (self.mul(&outside, &root)?, rest);
                    break;
                }
            }
        }
        let root = self.read(&self.write_poly(&inside.numerator(), Order::Descending)?.through(Func::Sqrt))?;
        self.mul(&root, &outside)
    }

    /// `[a, b]` with the value `a^2*b`, where `b` is a polynomial with no repeated factor.
    fn squares_apart(&self, value: &Scalar) -> Result<[Scalar; 2]> {
        let factored = value.numerator().mul(&value.denominator(), self.budget)?.factor(self.budget)?;
        let mut square_root = IBig::ONE;
        for (prime, times) in primes::factor(&factored.content.abs().max(IBig::ONE), self.budget)? {
            square_root *= integer::pow(&prime, times / 2, self.budget)?;
        }
        let mut inside = Poly::from(factored.content / (&square_root * &square_root));
        let mut outside = Poly::from(square_root);
        for (factor, times) in factored.factors {
            outside = outside.mul(&factor.pow((times / 2).into(), self.budget)?, self.budget)?;
            inside = inside.mul(&factor.pow((times % 2).into(), self.budget)?, self.budget)?;
        }
        Ok([self.fraction(outside, value.denominator().into_owned())?, self.polynomial(inside)?])
    }
}
