//! The choice of atoms. Before an expression is read, a survey finds for each family of related calls the one of which
//! the others are powers or multiples: `exp(x/6)` for `exp(x/2)` and `exp(x/3)`.
//!
//! A generator is fixed once it is used. A call that comes later and does not fit it becomes an atom of its own. That
//! loses no truth, since `decide` still finds a zero among such atoms.

use smallvec::SmallVec;

use super::Field;
use super::identities::Kin;
use crate::cost;
use crate::error::Result;
use crate::expr::{Constant, Expr, Token, View};
use crate::hash::HashMap;
use crate::number::primes::CoprimeBase;
use crate::number::{IBig, Number, integer};

/// No call is written as a higher power of its generator than this, nor a root as one of a higher order.
const MOST_DEGREE: i64 = 64;
/// The same in a proof, which neither factors nor takes gcds of them.
const MOST_DEGREE_IN_PROOFS: i64 = 1 << 16;
/// A power whose exponent has a larger denominator is a power of a generator, and not of a root.
const MOST_ORDER: i64 = 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    /// A base to the rational multiples of an exponent.
    Powers(Box<[Expr; 2]>),
    /// The roots of a radicand, by their exponents.
    Roots(Expr),
    /// The circular or the hyperbolic functions of the rational multiples of an angle.
    Angles(bool, Expr),
    /// The factorials of an argument plus whole numbers.
    Factorials(Expr),
}

impl Family {
    pub fn powers(base: Expr, exponent: Expr) -> Self {
        Self::Powers([base, exponent].into())
    }
}

#[derive(Clone, Debug)]
struct Generator {
    /// The gcd of the multiples that were seen; for factorials, the least shift.
    unit: Number,
    largest: Number,
    is_used: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Generators {
    families: HashMap<Family, Generator>,
    integers: CoprimeBase,
}

/// The terms of a normal form as rational multiples, with numbers multiplied into sums. The constant multiplies 1.
pub(super) fn multiples(field: &Field<'_>, view: View<'_>) -> Result<Vec<(Number, Expr)>> {
    let mut pending = vec![(Number::ONE, view.copied())];
    let mut found = Vec::new();
    while let Some((outer, sum)) = pending.pop() {
        field.budget.spend(cost::LOOKUP + cost::TOKEN * sum.len() as u64)?;
        for (term, subtracted) in sum.view().terms() {
            let (inner, rest) = term.split_coefficient();
            let times = outer.mul(&if subtracted { -&inner } else { inner }, field.budget)?;
            let is_sum = matches!(rest.view().token(), Token::Add | Token::Sub);
            if is_sum { &mut pending } else { &mut found }.push((times, rest));
        }
    }
    Ok(found)
}

/// The argument of a factorial as a whole number and the rest.
pub(super) fn whole_shift(field: &Field<'_>, argument: View<'_>) -> Result<(Number, Expr)> {
    let constant = multiples(field, argument)?.into_iter().find(|term| term.1.is_int(1));
    let shift = constant.map_or(Number::ZERO, |term| term.0.floor());
    let rest = field.context.normal(&(argument.copied() - Expr::number(&shift)))?;
    Ok((shift, rest))
}

/// The angle `u`, if this exponent is `I*u`.
pub(super) fn imaginary_angle(field: &Field<'_>, exponent: &Expr) -> Result<Option<Expr>> {
    let is_unit = |factor: &(View<'_>, bool)| factor.0.token() == Token::Constant(Constant::I);
    let is_imaginary = field.identities.exponentials && exponent.view().factors().iter().any(is_unit);
    is_imaginary.then(|| field.context.normal(&(exponent / Expr::constant(Constant::I)))).transpose()
}

impl Field<'_> {
    /// Looks at the atoms that reading this normal form would meet.
    pub fn survey(&self, whole: View<'_>) -> Result<()> {
        let mut end = whole.span().end;
        while end > whole.left_bound() {
            let view = whole.expr().at(end - 1);
            let is_entered = match view.token() {
                Token::Symbol(_)
                | Token::Small(..)
                | Token::Neg
                | Token::Add
                | Token::Sub
                | Token::Mul
                | Token::Div => true,
                token => {
                    self.survey_atom(view)?;
                    view.as_power().is_some() || matches!(token, Token::Call(function, _) if function.is_algebraic())
                }
            };
            end = if is_entered { view.index() } else { view.left_bound() };
        }
        Ok(())
    }

    pub fn survey_atom(&self, view: View<'_>) -> Result<()> {
        let identities = self.identities;
        if let Some((base, exponent)) = view.as_power() {
            return if exponent.is_integer() { Ok(()) } else { self.survey_root(base, &exponent) };
        }
        let e = || Expr::constant(Constant::E);
        match Kin::of(view) {
            Some(Kin::Exponential) if view.grasp() == 0 => self.note(Family::powers(e(), 1.into()), &Number::ONE),
            Some(Kin::Exponential) => self.survey_exponent(&e(), view.last()),
            Some(Kin::Hyperbolic) if identities.exponentials => self.survey_exponent(&e(), view.last()),
            Some(kin @ (Kin::Circular | Kin::Hyperbolic)) if identities.angles => {
                multiples(self, view.last())?.into_iter().try_for_each(|(times, angle)| {
                    let base = if identities.bare_angles && !angle.view().is_constant() {
                        times.split().1.recip()?
                    } else {
                        times
                    };
                    self.note(Family::Angles(kin == Kin::Circular, angle), &base)
                })
            }
            Some(Kin::PowerOfNumber) => match view.sides().0.number().filter(Number::is_positive) {
                Some(base) => self.bases(&base)?.iter().try_for_each(|base| self.survey_exponent(&base.0, view.last())),
                None => Ok(()),
            },
            None if self.splits_power(view) => self.survey_exponent(&view.sides().0.copied(), view.last()),
            Some(Kin::Logarithm) if identities.logarithms && view.grasp() < 64 => {
                let numbers = view.last().span().filter_map(|at| view.expr().at(at).number());
                numbers.filter(Number::is_positive).try_for_each(|number| self.coprime_factors(&number).map(drop))
            }
            Some(Kin::Factorial) if identities.factorials => {
                let (shift, rest) = whole_shift(self, view.last())?;
                self.note(Family::Factorials(rest), &shift)
            }
            _ => Ok(()),
        }
    }

    fn survey_exponent(&self, base: &Expr, exponent: View<'_>) -> Result<()> {
        multiples(self, exponent)?.into_iter().try_for_each(|(times, unit)| match imaginary_angle(self, &unit)? {
            Some(angle) if base.view().token() == Token::Constant(Constant::E) => {
                self.note(Family::Angles(true, angle), &times)
            }
            _ => self.note(Family::powers(base.clone(), unit), &times),
        })
    }

    fn survey_root(&self, radicand: View<'_>, exponent: &Number) -> Result<()> {
        let unit = exponent.split().1.recip()?;
        match radicand.number() {
            Some(number) => self
                .coprime_factors(&number.abs())?
                .into_iter()
                .try_for_each(|(prime, _)| self.note(Family::Roots(Expr::number(&prime)), &unit)),
            None if self.root_order(exponent).is_some() => self.note(Family::Roots(radicand.copied()), &unit),
            None => self.note(Family::powers(radicand.copied(), 1.into()), exponent),
        }
    }

    fn note(&self, family: Family, multiple: &Number) -> Result<()> {
        self.budget.spend(cost::EXPRESSION)?;
        let is_shift = matches!(family, Family::Factorials(_));
        let multiple = if is_shift { multiple.clone() } else { multiple.abs() };
        let fresh = || Generator { unit: multiple.clone(), largest: multiple.clone(), is_used: false };
        let families = &mut self.generators.borrow_mut().families;
        let generator = families.entry(family).or_insert_with(fresh);
        if generator.is_used {
            return Ok(());
        }
        generator.unit = match is_shift {
            true => generator.unit.clone().min(multiple.clone()),
            false => Number::from_parts(
                integer::gcd(&generator.unit.numerator(), &multiple.numerator(), self.budget)?,
                integer::lcm(&generator.unit.denominator(), &multiple.denominator(), self.budget)?,
            ),
        };
        generator.largest = generator.largest.clone().max(multiple);
        Ok(())
    }

    /// The generator's multiple and a whole number, of which `multiple` is the product; for factorials, the sum.
    pub(super) fn by_generator(&self, family: Family, multiple: &Number) -> Result<(Number, i64)> {
        self.note(family.clone(), multiple)?;
        let families = &mut self.generators.borrow_mut().families;
        let generator = families.get_mut(&family).expect("the family was just noted");
        let most = if self.identities.any_degree { MOST_DEGREE_IN_PROOFS } else { MOST_DEGREE };
        // `exp(2*x)` is a square even alone, so that `exp(2*x) - 1` factors.
        if matches!(family, Family::Powers(..))
            && !generator.is_used
            && generator.unit.is_integer()
            && generator.largest <= MOST_DEGREE.into()
        {
            generator.unit = Number::ONE;
        }
        generator.is_used = true;
        let small = |count: Number| count.to_i64().filter(|count| count.abs() <= most);
        let unit = generator.unit.clone();
        Ok(match family {
            Family::Factorials(_) => match small(multiple.sub(&unit, self.budget)?).filter(|&count| count >= 0) {
                Some(count) => (unit, count),
                None => (multiple.clone(), 0),
            },
            // All the roots of a family are powers of one, or each is on its own.
            Family::Roots(_) if small(unit.recip()?).is_none() => (multiple.clone(), 1),
            _ => match small(multiple.div(&unit, self.budget)?) {
                Some(count) => (unit, count),
                None => (multiple.abs(), if multiple.is_negative() { -1 } else { 1 }),
            },
        })
    }

    /// The denominator of an exponent, if a power of anything but a number to it is read as a power of a root.
    pub(super) fn root_order(&self, exponent: &Number) -> Option<u32> {
        let most = if self.identities.any_degree { MOST_DEGREE_IN_PROOFS } else { MOST_ORDER };
        exponent.split().1.to_i64().filter(|&order| order <= most).map(|order| order as u32)
    }

    /// A positive number as powers of the bases of exponentials.
    pub(super) fn bases(&self, number: &Number) -> Result<SmallVec<[(Expr, i64); 4]>> {
        if !self.identities.logarithms {
            return Ok(smallvec::smallvec![(Expr::number(number), 1)]);
        }
        Ok(self.coprime_factors(number)?.iter().map(|(prime, times)| (Expr::number(prime), *times)).collect())
    }

    /// A positive number as powers of whole numbers that are coprime to each other, and to those that were seen before.
    pub(super) fn coprime_factors(&self, number: &Number) -> Result<SmallVec<[(Number, i64); 4]>> {
        let mut found = SmallVec::new();
        for (part, sign) in [(number.numerator(), 1), (number.denominator(), -1)] {
            if part > IBig::ONE {
                let factors = self.generators.borrow_mut().integers.factor(&part, self.budget)?;
                found.extend(factors.into_iter().map(|(factor, times)| (factor.into(), sign * times as i64)));
            }
        }
        Ok(found)
    }
}
