//! Arithmetic in the field. Results are reduced by the relations and by the gcd, and decided if the field does that.

use std::borrow::Cow;
use std::ops::Neg;

use num_traits::Signed;

use super::Field;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, Number, integer};
use crate::poly::Poly;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Number(Number),
    /// A numerator and a denominator, coprime and not both constant. The denominator's first coefficient is positive.
    Fraction(Box<(Poly, Poly)>),
}

impl Scalar {
    pub const ZERO: Self = Self::Number(Number::ZERO);
    pub const ONE: Self = Self::Number(Number::ONE);

    pub fn atom(index: usize) -> Self {
        Self::Fraction(Box::new((Poly::power_of(index, 1), Poly::one())))
    }

    /// From coprime parts that obey the relations.
    pub fn from_coprime(numerator: Poly, denominator: Poly) -> Self {
        match numerator.is_constant() && denominator.is_constant() {
            true => Self::Number(Number::from_parts(numerator.lead(), denominator.lead())),
            false if denominator.lead().is_negative() => Self::Fraction(Box::new((-numerator, -denominator))),
            false => Self::Fraction(Box::new((numerator, denominator))),
        }
    }

    #[inline]
    pub fn as_number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Number::is_zero)
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Number::is_one)
    }

    pub fn numerator(&self) -> Cow<'_, Poly> {
        match self {
            Self::Number(number) => Cow::Owned(number.numerator().into()),
            Self::Fraction(parts) => Cow::Borrowed(&parts.0),
        }
    }

    pub fn denominator(&self) -> Cow<'_, Poly> {
        match self {
            Self::Number(number) => Cow::Owned(number.denominator().into()),
            Self::Fraction(parts) => Cow::Borrowed(&parts.1),
        }
    }

    /// The memory, in tokens.
    pub fn size(&self) -> usize {
        match self {
            Self::Number(Number::Small(..)) => 2,
            Self::Number(number) => 8 + number.bits() as usize / 128,
            Self::Fraction(parts) => 16 + parts.0.size() + parts.1.size(),
        }
    }
}

impl Default for Scalar {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<T: Into<Number>> From<T> for Scalar {
    fn from(value: T) -> Self {
        Self::Number(value.into())
    }
}

impl Neg for &Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        match self {
            Scalar::Number(number) => Scalar::Number(-number),
            Scalar::Fraction(parts) => Scalar::Fraction(Box::new((-parts.0.clone(), parts.1.clone()))),
        }
    }
}

impl Field<'_> {
    pub fn polynomial(&self, poly: Poly) -> Result<Scalar> {
        if poly.is_constant() { Ok(poly.lead().into()) } else { self.fraction(poly, Poly::one()) }
    }

    pub fn fraction(&self, numerator: Poly, denominator: Poly) -> Result<Scalar> {
        let (numerator, denominator) = match self.has_roots(&numerator) || self.has_roots(&denominator) {
            true => self.rationalised(self.reduced(numerator, denominator)?)?,
            false => (numerator, denominator),
        };
        if denominator.is_zero() {
            return Err(Error::division_by_zero());
        } else if self.is_hidden_zero(&numerator)? {
            return Ok(Scalar::ZERO);
        }
        if denominator.is_one() {
            return Ok(Scalar::from_coprime(numerator, denominator));
        }
        let common = numerator.gcd(&denominator, self.budget)?;
        if common.is_one() {
            return Ok(Scalar::from_coprime(numerator, denominator));
        }
        Ok(Scalar::from_coprime(numerator.without(&common, self.budget)?, denominator.without(&common, self.budget)?))
    }

    /// Whether one of its atoms obeys a relation.
    fn has_roots(&self, poly: &Poly) -> bool {
        let atoms = self.atoms.borrow();
        poly.variables().any(|index| atoms[index].relation.is_some())
    }

    /// Lowers each atom's degree below that of its relation.
    fn reduced(&self, numerator: Poly, denominator: Poly) -> Result<(Poly, Poly)> {
        let (mut parts, budget) = ([numerator, denominator], self.budget);
        let excess = |parts: &[Poly; 2]| {
            let atoms = self.atoms.borrow();
            let is_high = |&index: &usize| {
                atoms[index].relation.as_ref().is_some_and(|r| parts.iter().any(|part| part.degree(index) >= r.0))
            };
            parts.iter().filter_map(|part| part.variables().rfind(is_high)).max()
        };
        while let Some((index, (degree, value))) = excess(&parts).and_then(|index| Some((index, self.relation(index)?)))
        {
            let most = parts[0].degree(index).max(parts[1].degree(index)) / degree;
            let is_whole = value.denominator().is_one();
            for part in parts.iter_mut().filter(|part| !is_whole || part.degree(index) >= degree) {
                let lower = |(power, coefficient): (u32, Poly)| {
                    if is_whole && power < degree {
                        return coefficient.mul(&Poly::power_of(index, power), budget);
                    }
                    let above = value.numerator().pow((power / degree).into(), budget)?;
                    let below = value.denominator().pow((most - power / degree).into(), budget)?;
                    above
                        .mul(&below, budget)?
                        .mul(&Poly::power_of(index, power % degree), budget)?
                        .mul(&coefficient, budget)
                };
                *part = Poly::sum(&part.by_powers(index).into_iter().map(lower).collect::<Result<Vec<_>>>()?, budget)?;
            }
        }
        Ok(parts.into())
    }

    /// Clears square roots from a constant denominator, and any root from one of a single term. With a variable there, a conjugate could add a pole.
    fn rationalised(&self, mut parts: (Poly, Poly)) -> Result<(Poly, Poly)> {
        let last_root = |poly: &Poly| poly.variables().rev().find_map(|index| Some((index, self.relation(index)?.0)));
        while parts.1.len() == 1
            && self.is_constant(&parts.1)
            && let Some((index, degree)) = last_root(&parts.1)
            && degree > 2
        {
            let rest = Poly::power_of(index, degree - parts.1.degree(index));
            parts = self.reduced(parts.0.mul(&rest, self.budget)?, parts.1.mul(&rest, self.budget)?)?;
        }
        while let Some(index) = self.last_square_root(&parts.1).filter(|_| self.is_constant(&parts.1)) {
            let conjugate = parts.1.reflected(index);
            let next = self.reduced(parts.0.mul(&conjugate, self.budget)?, parts.1.mul(&conjugate, self.budget)?)?;
            if next.1.is_zero() {
                break;
            }
            parts = next;
        }
        Ok(parts)
    }

    /// With no square root below. The form may have poles that the value had not.
    pub fn with_roots_above(&self, mut value: Scalar) -> Result<Scalar> {
        while let Some(root) = self.last_square_root(&value.denominator()) {
            let conjugate = value.denominator().reflected(root);
            value = self.fraction(
                value.numerator().mul(&conjugate, self.budget)?,
                value.denominator().mul(&conjugate, self.budget)?,
            )?;
        }
        Ok(value)
    }

    /// The last atom of `poly` whose square is known.
    pub fn last_square_root(&self, poly: &Poly) -> Option<usize> {
        let atoms = self.atoms.borrow();
        poly.variables().rfind(|&index| matches!(atoms[index].relation, Some((2, _))))
    }

    /// The numerator of `poly` times its conjugate by a square root, which is free of that root.
    pub fn norm(&self, poly: &Poly, root: usize) -> Result<Poly> {
        Ok(self.reduced(poly.mul(&poly.reflected(root), self.budget)?, Poly::one())?.0)
    }

    #[inline]
    pub fn add(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        match (a, b) {
            (Scalar::Number(a), Scalar::Number(b)) => a.add(b, self.budget).map(Scalar::Number),
            _ => self.add_fractions(a, b),
        }
    }

    fn add_fractions(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        if a.is_zero() || b.is_zero() {
            return Ok(if a.is_zero() { b } else { a }.clone());
        }
        let (budget, left, right) = (self.budget, a.denominator(), b.denominator());
        if left == right {
            return self.fraction(a.numerator().add(&b.numerator(), budget)?, left.into_owned());
        }
        let shared = left.gcd(&right, budget)?;
        let (only_left, only_right) = (left.without(&shared, budget)?, right.without(&shared, budget)?);
        let numerator = a.numerator().mul(&only_right, budget)?.add(&b.numerator().mul(&only_left, budget)?, budget)?;
        self.fraction(numerator, left.mul(&only_right, budget)?)
    }

    #[inline]
    pub fn sub(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        self.add(a, &-b)
    }

    /// Sorts all the polynomial terms at once, where adding them one by one would be quadratic.
    pub fn sum(&self, terms: Vec<Scalar>) -> Result<Scalar> {
        let is_polynomial = |term: &Scalar| matches!(term, Scalar::Fraction(parts) if parts.1.is_constant());
        let (polynomials, mut others): (Vec<_>, Vec<_>) = terms.into_iter().partition(is_polynomial);
        if polynomials.len() <= 1 {
            others.extend(polynomials);
        } else {
            let common = polynomials
                .iter()
                .try_fold(IBig::ONE, |all, term| integer::lcm(&all, &term.denominator().lead(), self.budget))?;
            let scale = |term: Scalar| match term {
                Scalar::Fraction(parts) if common.is_one() => Ok(parts.0),
                _ => term.numerator().scale(&(&common / term.denominator().lead()), self.budget),
            };
            let scaled = polynomials.into_iter().map(scale).collect::<Result<Vec<_>>>()?;
            others.push(self.fraction(Poly::sum(&scaled, self.budget)?, common.into())?);
        }
        others
            .into_iter()
            .try_fold(Scalar::ZERO, |sum, term| if sum.is_zero() { Ok(term) } else { self.add(&sum, &term) })
    }

    #[inline]
    pub fn mul(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        match (a, b) {
            (Scalar::Number(a), Scalar::Number(b)) => a.mul(b, self.budget).map(Scalar::Number),
            _ if a.is_zero() || b.is_one() => Ok(a.clone()),
            _ if b.is_zero() || a.is_one() => Ok(b.clone()),
            (Scalar::Number(number), Scalar::Fraction(parts)) | (Scalar::Fraction(parts), Scalar::Number(number)) => {
                self.multiple(parts, number)
            }
            _ => self.fraction(
                a.numerator().mul(&b.numerator(), self.budget)?,
                a.denominator().mul(&b.denominator(), self.budget)?,
            ),
        }
    }

    /// A rational multiple is reduced and decided already. Only the contents of the two parts can cancel against it.
    fn multiple(&self, (numerator, denominator): &(Poly, Poly), number: &Number) -> Result<Scalar> {
        let contents = [numerator.content(self.budget)?, denominator.content(self.budget)?];
        let ratio = Number::from_parts(contents[0].clone(), contents[1].clone()).mul(number, self.budget)?;
        Ok(Scalar::from_coprime(
            numerator.clone().rescaled(&contents[0], &ratio.numerator(), self.budget)?,
            denominator.clone().rescaled(&contents[1], &ratio.denominator(), self.budget)?,
        ))
    }

    /// A few at a time, and then those products, so that many factors do not take quadratic time.
    pub fn product(&self, mut factors: Vec<Scalar>) -> Result<Scalar> {
        const FEW: usize = 32;
        let in_turn = |few: &[Scalar]| match few {
            [] => Ok(Scalar::ONE),
            [only] => Ok(only.clone()),
            [first, second, rest @ ..] => {
                rest.iter().try_fold(self.mul(first, second)?, |all, next| self.mul(&all, next))
            }
        };
        while factors.len() > FEW {
            factors = factors.chunks(FEW).map(in_turn).collect::<Result<_>>()?;
        }
        in_turn(&factors)
    }

    /// The sum of the products.
    #[inline]
    pub fn dot<'s>(
        &self,
        a: impl IntoIterator<Item = &'s Scalar>,
        b: impl IntoIterator<Item = &'s Scalar>,
    ) -> Result<Scalar> {
        let (mut sum, mut count) = (Scalar::ZERO, 1);
        for (a, b) in a.into_iter().zip(b) {
            if !a.is_zero() && !b.is_zero() {
                (sum, count) = (self.add(&sum, &self.mul(a, b)?)?, count + 10);
            }
            count += 1;
        }
        self.budget.spend(cost::COMPARISON * count).map(|()| sum)
    }

    pub fn recip(&self, a: &Scalar) -> Result<Scalar> {
        let Scalar::Fraction(parts) = a else {
            return a.as_number().unwrap_or(&Number::ZERO).recip().map(Scalar::Number);
        };
        self.fraction(parts.1.clone(), parts.0.clone())
    }

    pub fn div(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        self.mul(a, &self.recip(b)?)
    }

    pub fn pow(&self, base: &Scalar, exponent: i64) -> Result<Scalar> {
        let (base, times) = (if exponent < 0 { self.recip(base)? } else { base.clone() }, exponent.unsigned_abs());
        let parts = match &base {
            Scalar::Number(number) => return number.pow(&IBig::from(times).into(), self.budget).map(Scalar::Number),
            _ if times <= 1 => return Ok(if times == 0 { Scalar::ONE } else { base }),
            Scalar::Fraction(parts) => parts,
        };
        if !self.has_roots(&parts.0) && !self.has_roots(&parts.1) {
            return Ok(Scalar::from_coprime(parts.0.pow(times, self.budget)?, parts.1.pow(times, self.budget)?));
        }
        (0..times.ilog2()).rev().try_fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if times >> bit & 1 == 1 { self.mul(&square, &base) } else { Ok(square) }
        })
    }

    /// The numerators over the least common denominator, and that denominator.
    pub fn over_common_denominator(&self, values: &[Scalar]) -> Result<(Vec<Poly>, Poly)> {
        let widen = |all: Poly, value: &Scalar| {
            if value.denominator().is_one() { Ok(all) } else { all.lcm(&value.denominator(), self.budget) }
        };
        let common = values.iter().try_fold(Poly::one(), widen)?;
        let scale =
            |value: &Scalar| value.numerator().mul(&common.without(&value.denominator(), self.budget)?, self.budget);
        Ok((values.iter().map(scale).collect::<Result<_>>()?, common))
    }

    /// The derivative by an atom, on which no other depends.
    pub fn partial(&self, value: &Scalar, atom: usize) -> Result<Scalar> {
        let [above, below] = [value.numerator(), value.denominator()];
        let [first, second] =
            [above.derivative(atom).mul(&below, self.budget)?, above.mul(&below.derivative(atom), self.budget)?];
        self.fraction(first.sub(&second, self.budget)?, below.mul(&below, self.budget)?)
    }

    /// With `value` in the place of an atom.
    pub fn substitute(&self, target: &Scalar, atom: usize, value: &Scalar) -> Result<Scalar> {
        let at = |poly: &Poly| {
            let term = |(power, coefficient): (u32, Poly)| {
                self.mul(&self.polynomial(coefficient)?, &self.pow(value, power.into())?)
            };
            self.sum(poly.by_powers(atom).into_iter().map(term).collect::<Result<_>>()?)
        };
        if target.as_number().is_some() {
            Ok(target.clone())
        } else {
            self.div(&at(&target.numerator())?, &at(&target.denominator())?)
        }
    }
}
