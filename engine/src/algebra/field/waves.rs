//! Reading circular and hyperbolic functions, by the sine and the cosine of base angles.

use super::generators::{Family, multiples};
use super::identities::Kin;
use super::{Field, Scalar};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::number::Number;

/// `f^2 = a + b*g^2`, as `f, g, a, b`.
const PYTHAGORAS: [(Func, Func, i64, i64); 6] = [
    (Func::Sin, Func::Cos, 1, -1),
    (Func::Tan, Func::Sec, -1, 1),
    (Func::Cot, Func::Csc, -1, 1),
    (Func::Sinh, Func::Cosh, -1, 1),
    (Func::Tanh, Func::Sech, 1, -1),
    (Func::Coth, Func::Csch, 1, 1),
];

/// A circular function, its hyperbolic namesake, and the powers of the sine and of the cosine that make them up.
const QUOTIENTS: [(Func, Func, i64, i64); 6] = [
    (Func::Sin, Func::Sinh, 1, 0),
    (Func::Cos, Func::Cosh, 0, 1),
    (Func::Tan, Func::Tanh, 1, -1),
    (Func::Cot, Func::Coth, -1, 1),
    (Func::Sec, Func::Sech, 0, -1),
    (Func::Csc, Func::Csch, -1, 0),
];

/// The cosine and the sine of an angle, circular or hyperbolic.
#[derive(Clone, Debug)]
pub(crate) struct Turn {
    pub cos: Scalar,
    pub sin: Scalar,
    pub is_circular: bool,
}

impl Turn {
    pub fn zero(is_circular: bool) -> Self {
        Self { cos: Scalar::ONE, sin: Scalar::ZERO, is_circular }
    }

    /// By the addition formulas.
    pub fn plus(&self, other: &Self, field: &Field<'_>) -> Result<Self> {
        let signed = if self.is_circular { -&self.sin } else { self.sin.clone() };
        let cos = field.dot([&self.cos, &signed], [&other.cos, &other.sin])?;
        let sin = field.dot([&self.sin, &self.cos], [&other.cos, &other.sin])?;
        Ok(Self { cos, sin, ..*self })
    }

    /// Any of the six functions of the angle.
    pub fn value_of(&self, function: Func, field: &Field<'_>) -> Result<Scalar> {
        let row = QUOTIENTS.iter().find(|row| row.0 == function || row.1 == function);
        let (sines, cosines) = row.map_or((0, 0), |row| (row.2, row.3));
        field.mul(&field.pow(&self.sin, sines)?, &field.pow(&self.cos, cosines)?)
    }

    /// By doubling.
    pub fn times(&self, count: i64, field: &Field<'_>) -> Result<Self> {
        let unit = if count < 0 { Self { sin: -&self.sin, ..self.clone() } } else { self.clone() };
        let count = count.unsigned_abs();
        let Some(top) = count.checked_ilog2() else { return Ok(Self::zero(self.is_circular)) };
        (0..top).rev().try_fold(unit.clone(), |turn, bit| {
            let double = turn.plus(&turn, field)?;
            if count >> bit & 1 == 1 { double.plus(&unit, field) } else { Ok(double) }
        })
    }
}

impl Field<'_> {
    pub(super) fn wave(&self, function: Func, argument: View<'_>) -> Result<Scalar> {
        if !self.identities.quotients {
            return self.pythagorean(function, &argument.copied());
        }
        let is_circular = function.is_circular();
        let turn = if !is_circular && self.identities.exponentials {
            let growth = self.exponential(&Expr::constant(Constant::E), argument)?;
            let decay = self.recip(&growth)?;
            let half = |value: Scalar| self.mul(&value, &Number::HALF.into());
            Turn { cos: half(self.add(&growth, &decay)?)?, sin: half(self.sub(&growth, &decay)?)?, is_circular }
        } else if self.identities.angles {
            multiples(self, argument)?.into_iter().try_fold(Turn::zero(is_circular), |all, (times, angle)| {
                all.plus(&self.turn_of_multiple(is_circular, &times, angle)?, self)
            })?
        } else {
            self.base_turn(is_circular, &argument.copied())?
        };
        turn.value_of(function, self)
    }

    /// Of `times*angle`, by the family's base angle.
    pub(super) fn turn_of_multiple(&self, is_circular: bool, times: &Number, angle: Expr) -> Result<Turn> {
        // The multiples of 15 degrees have values in square roots, and so does an inverse function's angle itself.
        let is_tabled = angle == Expr::constant(Constant::Pi) && times.mul(&12i64.into(), self.budget)?.is_integer();
        let is_inverse = angle.view().is_inverse_circular();
        let (step, count) = match times.to_i64() {
            _ if is_circular && is_tabled => (times.clone(), 1),
            Some(count) if is_circular && is_inverse => (Number::ONE, count),
            _ => self.by_generator(Family::Angles(is_circular, angle.clone()), times)?,
        };
        self.base_turn(is_circular, &self.context.normal(&(Expr::number(&step) * angle))?)?.times(count, self)
    }

    fn base_turn(&self, is_circular: bool, angle: &Expr) -> Result<Turn> {
        let plain = |expr: Expr| self.plainly(&self.context.normal(&expr)?);
        // An angle that was given by one side of its triangle has the others by Pythagoras.
        if let (Token::Call(inverse @ (Func::Asin | Func::Acos | Func::Atan), _), true) =
            (angle.view().token(), is_circular && self.identities.angles)
        {
            let side = angle.view().last().copied();
            let other = |sign: i64| plain((1 + sign * side.clone().pow(2)).through(Func::Sqrt));
            let (cos, sin) = match inverse {
                Func::Asin => (other(-1)?, plain(side.clone())?),
                Func::Acos => (plain(side.clone())?, other(-1)?),
                _ => (self.recip(&other(1)?)?, self.div(&plain(side.clone())?, &other(1)?)?),
            };
            return Ok(Turn { cos, sin, is_circular });
        }
        let [cos, sin] = if is_circular { [Func::Cos, Func::Sin] } else { [Func::Cosh, Func::Sinh] };
        Ok(Turn { cos: self.value_of(cos, angle)?, sin: self.value_of(sin, angle)?, is_circular })
    }

    /// A call that may have an exact value, or a simpler form.
    fn value_of(&self, function: Func, argument: &Expr) -> Result<Scalar> {
        let call = self.context.normal(&argument.clone().through(function))?;
        match (call.view().token(), Kin::of(call.view())) {
            (Token::Call(function, _), Some(Kin::Circular | Kin::Hyperbolic)) => {
                self.pythagorean(function, &call.view().last().copied())
            }
            _ => self.plainly(&call),
        }
    }

    /// The call as an atom, with its Pythagorean relation if it has one.
    fn pythagorean(&self, function: Func, argument: &Expr) -> Result<Scalar> {
        let call = |function| argument.clone().through(function);
        let identity = PYTHAGORAS.iter().find_map(|&(f, g, a, b)| match self.identities.pythagoras? {
            true => (f == function).then_some((g, a, b)),
            false => (g == function).then_some((f, -a * b, b)),
        });
        let Some((partner, a, b)) = identity else { return self.opaque(call(function)) };
        let partner = self.context.normal(&call(partner))?;
        let is_call = matches!(partner.view().token(), Token::Call(..));
        let partner = if is_call { self.opaque(partner)? } else { self.plainly(&partner)? };
        let square = self.add(&a.into(), &self.mul(&b.into(), &self.pow(&partner, 2)?)?)?;
        self.intern(call(function), Some((2, square))).map(Scalar::atom)
    }
}
