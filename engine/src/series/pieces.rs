//! The series of functions that are given in pieces: each is the piece that holds beside the point.

use super::arithmetic::Algebra;
use super::functions::{singular, unknown};
use super::swing;
use super::terms::{Outcome, Series, Stop};
use crate::algebra::{Scalar, decide};
use crate::error::{Error, Reason};
use crate::expr::{Constant, Expr, Func, Signs};
use crate::number::Number;

impl Algebra<'_> {
    pub fn piece(&self, function: Func, u: &Series) -> Outcome {
        match (function, self.notes.may_be_complex.get()) {
            (Func::Floor, _) => self.floor(u),
            (Func::Abs, true) => self.modulus(u),
            (Func::Sign, true) => self.div(u, &self.modulus(u)?),
            (Func::Abs, false) => self.scaled(u, &self.sign(u)?.into(), &Scalar::ZERO),
            (Func::Sign, false) => Ok(Series::constant(self.sign(u)?)),
            _ => self.part(function, u),
        }
    }

    /// Whether a condition holds beside the point.
    pub fn holds(&self, condition: &Series) -> Outcome<bool> {
        let condition = self.settled(condition, None)?;
        if condition.is_zero() {
            return Ok(false);
        }
        let constant = self.lead_of(&condition.first()?.1)?.constant;
        match decide::signs(self.field.context, &constant)?.may_be(Signs::ZERO) {
            true => Err(depends_on(&constant)),
            false => Ok(true),
        }
    }

    fn floor(&self, u: &Series) -> Outcome {
        let (centre, _) = self.centred(u)?.ok_or_else(|| singular(Func::Floor))?;
        let limit = self.lead_of(&centre)?.limit().ok_or_else(|| singular(Func::Floor))?;
        let whole = Series::constant(decide::floor(self.field.context, &limit)?.ok_or_else(|| depends_on(&limit))?);
        let is_below = self.sign(&self.sub(u, &whole)?)? < 0;
        self.sub(&whole, &Series::constant(i64::from(is_below)))
    }

    /// `re`, `im` or `conj`, term by term, since `t` is real.
    fn part(&self, function: Func, u: &Series) -> Outcome {
        let term = |(exponent, coefficient): &(Scalar, Scalar)| {
            Ok((exponent.clone(), self.field.part(function, coefficient)?.ok_or_else(|| unknown(function.name()))?))
        };
        Ok(Series::new(u.terms.iter().map(term).collect::<Outcome<_>>()?, u.known.clone()))
    }

    fn modulus(&self, u: &Series) -> Outcome {
        let [re, im] = [self.part(Func::Re, u)?, self.part(Func::Im, u)?];
        self.pow(&self.add(&self.mul(&re, &re)?, &self.mul(&im, &im)?)?, &Number::HALF.into())
    }

    /// Of an odd degree.
    pub fn real_root(&self, u: &Series, degree: &Scalar) -> Outcome {
        let field = self.field;
        if degree.as_number().is_none() {
            return Err(Error::unsupported("there is no series here for a root whose degree is a parameter").into());
        } else if self.notes.may_be_complex.get() {
            return Err(unknown(Func::Root.name()));
        }
        let u = self.settled(u, None)?;
        if u.is_zero() {
            return Ok(u);
        }
        let (exponent, coefficient) = u.first()?;
        self.rely_on_lead(coefficient)?;
        self.note_side(exponent);
        let root = field.read(&Expr::call(Func::Root, &[&field.write(coefficient)?, &field.write(degree)?]))?;
        self.scaled(&self.near_one(&self.relative(&u)?, &field.recip(degree)?)?, &root, &field.div(exponent, degree)?)
    }

    /// Where the leading terms tell the quadrant, it is an inverse tangent. Elsewhere it must be regular.
    pub fn atan2(&self, y: &Series, x: &Series) -> Outcome {
        let field = self.field;
        if self.notes.may_be_complex.get() {
            return Err(unknown(Func::Atan2.name()));
        }
        if let (Some((above, _)), Some((across, _))) = (self.centred(y)?, self.centred(x)?)
            && !above.is_zero()
            && [&above, &across].iter().all(|centre| !field.holds(centre, self.name))
        {
            let across = field.write(&across)?;
            if !decide::signs(field.context, &across)?.is(Signs::POSITIVE) {
                self.rely_on_lead(&above)?;
            }
            let cross = self.sub(&self.mul(x, &self.weighted(y)?)?, &self.mul(y, &self.weighted(x)?)?)?;
            let slope = self.div(&cross, &self.add(&self.mul(x, x)?, &self.mul(y, y)?)?)?;
            let value = field.read(&Expr::call(Func::Atan2, &[&field.write(&above)?, &across]))?;
            return self.integral(Func::Atan2, value, &slope);
        }
        let turned = |half_turns: Expr| {
            Ok::<_, Error>(Series::constant(field.read(&(half_turns * Expr::constant(Constant::Pi)))?))
        };
        match self.sign(x)? {
            1 => self.call(Func::Atan, &self.div(y, x)?),
            0 if y.is_zero() => Err(Error::undefined("atan2(0, 0) is undefined").into()),
            0 => Ok(turned(Expr::from(self.sign(y)?) / 2)?),
            _ => {
                let half_turn = turned(if self.sign(y)? < 0 { -1 } else { 1 }.into())?;
                self.add(&half_turn, &self.call(Func::Atan, &self.div(y, x)?)?)
            }
        }
    }
}

fn depends_on(value: &Expr) -> Stop {
    if swing::is_in(value) {
        return swing::too_wild().into();
    }
    let message = format!("the answer depends on the value of `{}`; assume a range for it", value.view().excerpt());
    Error::unsupported(message).because(Reason::UnknownSign).into()
}
