//! Reading exponentials, logarithms and factorials, each by the generator of its family.

use super::generators::{Family, imaginary_angle, multiples, whole_shift};
use super::identities::{Kin, is_symbolic_power};
use super::read::SHORT;
use super::{Field, Scalar};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::Number;

/// A binomial coefficient with up to this number below is a polynomial.
const MOST_CHOSEN: i32 = 32;

impl Field<'_> {
    /// The value of anything that is not arithmetic or a root.
    pub(super) fn read_atom(&self, view: View<'_>) -> Result<Scalar> {
        let e = || Expr::constant(Constant::E);
        match (view.token(), Kin::of(view)) {
            (Token::Constant(Constant::I), _) => self.imaginary_unit(),
            (Token::Constant(Constant::E), _) => self.exponential(&e(), Expr::from(1).view()),
            (_, Some(Kin::Exponential | Kin::PowerOfNumber))
                if self.identities.whole_exponents && !view.is_constant() =>
            {
                self.opaque(view.copied())
            }
            (_, Some(Kin::Exponential)) => self.exponential(&e(), view.last()),
            (_, Some(Kin::PowerOfNumber)) => match view.sides().0.number().filter(Number::is_positive) {
                Some(base) => self.bases(&base)?.iter().try_fold(Scalar::ONE, |all, (base, times)| {
                    self.mul(&all, &self.pow(&self.exponential(base, view.last())?, *times)?)
                }),
                None => self.opaque(view.copied()),
            },
            (Token::Pow, None) if self.splits_power(view) => self.exponential(&view.sides().0.copied(), view.last()),
            (Token::Call(function, _), Some(Kin::Circular | Kin::Hyperbolic)) => self.wave(function, view.last()),
            (_, Some(Kin::Logarithm)) if self.identities.logarithms => self.logarithm(view.last()),
            (_, Some(Kin::Factorial)) if self.identities.factorials => self.factorial(view.last()),
            (Token::Call(Func::Binomial, _), _) => self.binomial(view),
            (Token::Call(function @ (Func::Re | Func::Im | Func::Conj), _), _)
                if view.grasp() < SHORT && view.is_constant() =>
            {
                self.part(function, &self.read_normal(view.last())?)?.map_or_else(|| self.opaque(view.copied()), Ok)
            }
            _ => self.opaque(view.copied()),
        }
    }

    /// `re`, `im` or `conj` of a value, if its parts are known.
    pub fn part(&self, function: Func, value: &Scalar) -> Result<Option<Scalar>> {
        let Some([re, im]) = self.parts(value)? else { return Ok(None) };
        Ok(Some(match function {
            Func::Re => re,
            Func::Im => im,
            _ => self.sub(&re, &self.mul(&im, &self.imaginary_unit()?)?)?,
        }))
    }

    /// Whether it is a short power of anything but a number, to an exponent that is none, and such are taken apart.
    pub(super) fn splits_power(&self, view: View<'_>) -> bool {
        self.identities.powers && view.grasp() < SHORT && is_symbolic_power(view)
    }

    /// A base to the power `2*x + y` is `(base^x)^2*base^y`.
    pub(super) fn exponential(&self, base: &Expr, exponent: View<'_>) -> Result<Scalar> {
        let is_natural = base.view().token() == Token::Constant(Constant::E);
        multiples(self, exponent)?.into_iter().try_fold(Scalar::ONE, |all, (times, unit)| {
            let power = match imaginary_angle(self, &unit)? {
                Some(angle) if is_natural => {
                    let turn = self.turn_of_multiple(true, &times, angle)?;
                    self.add(&turn.cos, &self.mul(&turn.sin, &self.imaginary_unit()?)?)?
                }
                _ if unit.is_int(1) && !is_natural => {
                    self.plainly(&self.context.normal(&base.clone().pow(Expr::number(&times)))?)?
                }
                _ => {
                    let (step, count) = self.by_generator(Family::powers(base.clone(), unit.clone()), &times)?;
                    let generator = self.context.normal(&base.clone().pow(Expr::number(&step) * unit))?;
                    // Anything else has come out simpler, as `exp(log(x))` does, and is read afresh.
                    let is_atom = matches!(Kin::of(generator.view()), Some(Kin::Exponential | Kin::PowerOfNumber))
                        || self.splits_power(generator.view());
                    self.pow(&if is_atom { self.opaque(generator)? } else { self.plainly(&generator)? }, count)?
                }
            };
            self.mul(&all, &power)
        })
    }

    /// Factors that are not negative leave a logarithm, and so do their real exponents. Neither moves the angle.
    fn logarithm(&self, argument: View<'_>) -> Result<Scalar> {
        let log = |inside: Expr| {
            // `w*exp(w)` is the argument of `w`, and where `w` is real the two have one sign.
            let (size, is_negated) = inside.view().unsigned();
            if let Some(argument) = size.lambert_argument()
                && decide::quick_signs(self.context, &inside)? == Signs::POSITIVE
            {
                let argument = if is_negated { -argument.copied() } else { argument.copied() };
                return self.plainly(&self.context.normal(&(argument.through(Func::Log) - size.copied()))?);
            }
            let call = self.context.normal(&inside.through(Func::Log))?;
            if call.view().token() == Token::Call(Func::Log, 1) { self.opaque(call) } else { self.plainly(&call) }
        };
        let signs = |expr: &Expr| decide::quick_signs(self.context, expr);
        let mut sum = Scalar::ZERO;
        let mut rest = Expr::from(1);
        for (factor, divides) in argument.factors() {
            let (factor, is_negated) = factor.unsigned();
            if is_negated {
                rest = -rest;
            }
            let (mut base, exponent) = match (factor.as_power(), factor.token()) {
                (Some((base, exponent)), _) => (base.copied(), Expr::number(&exponent)),
                (None, Token::Pow) => (factor.sides().0.copied(), factor.last().copied()),
                _ => (factor.copied(), 1.into()),
            };
            if exponent.view().number().is_some_and(|power| power.is_even()) && signs(&base)?.is(Signs::REAL) {
                base = self.context.normal(&base.through(Func::Abs))?;
            }
            if exponent.is_int(1) && signs(&base)? == Signs::NEGATIVE {
                base = self.context.normal(&-base)?;
                rest = -rest;
            }
            if !signs(&base)?.is(Signs::NOT_NEGATIVE) || !signs(&exponent)?.is(Signs::REAL) {
                rest = if divides { rest / factor.copied() } else { rest * factor.copied() };
                continue;
            }
            let of_base = match base.view().number() {
                Some(number) => self.bases(&number)?.into_iter().try_fold(Scalar::ZERO, |all, (prime, times)| {
                    self.add(&all, &self.mul(&log(prime)?, &times.into())?)
                })?,
                None => log(base)?,
            };
            let term = self.mul(&of_base, &self.plainly(&exponent)?)?;
            sum = if divides { self.sub(&sum, &term)? } else { self.add(&sum, &term)? };
        }
        self.add(&sum, &log(rest)?)
    }

    /// The least factorial of the family, times the numbers from there up. That one is defined wherever the input is.
    fn factorial(&self, argument: View<'_>) -> Result<Scalar> {
        let (shift, rest) = whole_shift(self, argument)?;
        let (least, count) = self.by_generator(Family::Factorials(rest.clone()), &shift)?;
        let lowest = self.context.normal(&(rest + Expr::number(&least)))?;
        let first = match lowest.view().number() {
            Some(half) if half.split().1 == 2i64.into() && half.abs() < 64i64.into() => self.half_factorial(&half)?,
            _ => self.opaque(lowest.clone().through(Func::Factorial))?,
        };
        let lowest = self.plainly(&lowest)?;
        (1..=count).try_fold(first, |all, k| self.mul(&all, &self.add(&lowest, &k.into())?))
    }

    /// Of half an odd number, from `(-1/2)! = sqrt(pi)`.
    fn half_factorial(&self, half: &Number) -> Result<Scalar> {
        let steps = half.floor().to_i64().unwrap_or(0) + 1;
        let root = self.plainly(&Expr::constant(Constant::Pi).through(Func::Sqrt))?;
        (steps.min(0)..steps.max(0))
            .try_fold(root, |all, k| self.mul(&all, &self.pow(&Number::ratio(2 * k + 1, 2).into(), steps.signum())?))
    }

    fn binomial(&self, call: View<'_>) -> Result<Scalar> {
        let (Token::Small(_, count @ ..=MOST_CHOSEN), true) = (call.last().token(), call.grasp() < SHORT) else {
            return self.opaque(call.copied());
        };
        let top = self.plainly(&call.sides().0.copied())?;
        (0..i64::from(count))
            .try_fold(Scalar::ONE, |all, k| self.mul(&all, &self.div(&self.sub(&top, &k.into())?, &(k + 1).into())?))
    }
}
