//! What a deciding field does so that no zero hides in a value, and no value is longer than an identity could make it.

use super::identities::Kin;
use super::{Field, Identities, Order, Scalar};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::{Constant, Expr, Token};
use crate::number::{Number, integer};
use crate::numeric::{Arithmetic, Complex};
use crate::poly::Poly;

/// The precision of the atoms' values at the sample point.
const SAMPLE_BITS: usize = 128;

/// The work allowed for one try at a shorter form, and the size of the largest value that is tried.
const EFFORT: u64 = 5_000_000;
const MOST_SIZE: usize = 4000;

impl Field<'_> {
    /// Whether the atom is in no relation with others of its like, beyond the one that it carries: a variable, `pi`, `I`,
    /// or the square root of a prime (Lindemann; Besicovitch).
    pub(super) fn is_independent(expr: &Expr, relation: Option<&(u32, Scalar)>) -> bool {
        match relation {
            Some((2, Scalar::Number(radicand))) => integer::bits(&radicand.numerator()) <= 64,
            _ => matches!(expr.view().token(), Token::Symbol(_) | Token::Constant(Constant::Pi)),
        }
    }

    /// Whether all that is true of the atoms of `poly` shows in its form.
    fn is_canonical(&self, poly: &Poly) -> bool {
        let atoms = self.atoms.borrow();
        self.doubtful_atoms.get() == 0 || poly.variables().all(|index| atoms[index].is_independent)
    }

    /// Whether the atoms of `poly` are as good as variables, so that its factors in form are its true factors.
    pub fn is_formal(&self, poly: &Poly) -> bool {
        self.is_canonical(poly) && poly.variables().all(|index| self.atoms.borrow()[index].relation.is_none())
    }

    /// Whether a polynomial that is not zero in form is so in value. Nearly always, one ball at one point says no.
    pub(super) fn is_hidden_zero(&self, poly: &Poly) -> Result<bool> {
        if !self.decides || self.is_canonical(poly) || self.at_sample(poly)?.is_some_and(|value| !value.holds_zero()) {
            return Ok(false);
        }
        decide::is_zero(self.context, &self.write_poly(poly, Order::Descending)?)
    }

    /// Whether a constant is proved not to be zero, at a glance.
    pub fn is_surely_not_zero(&self, poly: &Poly) -> Result<bool> {
        Ok(if self.is_canonical(poly) {
            !poly.is_zero()
        } else {
            self.at_sample(poly)?.is_some_and(|z| !z.holds_zero())
        })
    }

    pub(super) fn sample_arithmetic(&self) -> Arithmetic<'_> {
        Arithmetic::new(SAMPLE_BITS, self.budget, self.context.memo())
    }

    /// A ball around the value at the first sample point, unless an atom has none there.
    pub(super) fn at_sample(&self, poly: &Poly) -> Result<Option<Complex>> {
        for index in poly.variables() {
            if self.atoms.borrow()[index].sample.is_none() {
                let value = decide::first_sample(self.context, &self.atom(index), SAMPLE_BITS)?;
                self.atoms.borrow_mut()[index].sample = Some(value);
            }
        }
        let work = self.sample_arithmetic();
        let atoms = self.atoms.borrow();
        let mut sum = work.number(&Number::ZERO);
        for (row, coefficient) in poly.terms() {
            let mut term = work.integer(coefficient);
            for (index, exponent) in row.iter().map(|power| (power.variable(), power.exponent())) {
                let Some(Some(value)) = &atoms[index].sample else { return Ok(None) };
                work.spend_products(1)?;
                let Some(power) = decide::evidence(work.raise(value, &i64::from(exponent).into()))? else {
                    return Ok(None);
                };
                term = work.mul(&term, &power);
            }
            sum = work.add(&sum, &term);
        }
        Ok(Some(sum))
    }

    /// Whether an identity may hold between two atoms of these polynomials.
    fn has_relatives(&self, polys: [&Poly; 2]) -> bool {
        let atoms = self.atoms.borrow();
        let mut indices: Vec<usize> = polys.iter().flat_map(|poly| poly.variables()).collect();
        indices.sort_unstable();
        indices.dedup();
        let kins: Vec<Kin> = indices.iter().filter_map(|&index| Kin::of(atoms.get_index(index)?.0.view())).collect();
        let count = |kin| kins.iter().filter(|&&other| other == kin).count();
        let waves = count(Kin::Circular) + count(Kin::Hyperbolic);
        [Kin::Circular, Kin::Hyperbolic, Kin::PowerOfNumber, Kin::Logarithm, Kin::Factorial]
            .into_iter()
            .any(|kin| count(kin) > 1)
            || (waves > 0 && count(Kin::Exponential) > 0)
    }

    /// The same value with the relations among its atoms applied, where that makes it shorter. So `sin(a)^2 + cos(a)^2`
    /// becomes 1, and `sin(a) + sin(9*a)` stays as it was typed.
    pub fn shortened(&self, value: Scalar) -> Result<Scalar> {
        let Scalar::Fraction(parts) = &value else { return Ok(value) };
        if !self.decides || (self.is_canonical(&parts.0) && self.is_canonical(&parts.1)) || value.size() > MOST_SIZE {
            return Ok(value);
        }
        let value = self.div(&self.with_plain_numbers(&parts.0)?, &self.with_plain_numbers(&parts.1)?)?;
        if !self.has_relatives([&value.numerator(), &value.denominator()]) {
            return Ok(value);
        }
        let written = self.context.normal(&self.quotient(&value, Order::Descending)?)?;
        let mut best = written.clone();
        // Each pass starts from the best so far, since identities of several kinds may all apply.
        for (identities, _) in Identities::relevant_to(&written).into_iter().skip(1) {
            let form = self.context.attempt(EFFORT, |context| {
                let field = Field::formal(context, identities);
                context.normal(&field.quotient(&field.read_normal(best.view())?, Order::Descending)?)
            })?;
            best = form.filter(|form| form.weight() < best.weight()).unwrap_or(best);
        }
        if best == written { Ok(value) } else { self.read_normal(best.view()) }
    }

    /// With a number for each coefficient of the variables that is one in disguise. Its value at the sample point
    /// suggests the number, and the subtraction decides.
    fn with_plain_numbers(&self, poly: &Poly) -> Result<Scalar> {
        let is_variable = |index: usize| self.atoms.borrow()[index].is_variable;
        let mut terms = Vec::new();
        for (monomial, coefficient) in poly.by_monomials(is_variable) {
            let sample = if self.is_canonical(&coefficient) { None } else { self.at_sample(&coefficient)? };
            let mut coefficient = self.polynomial(coefficient)?;
            if let Some(value) = sample
                && let Some(number) = decide::simple_fraction(&value, self.budget)?
                && self.sub(&coefficient, &number.clone().into())?.is_zero()
            {
                coefficient = number.into();
            }
            terms.push(self.mul(&coefficient, &Scalar::from_coprime(monomial, Poly::one()))?);
        }
        self.sum(terms)
    }
}
