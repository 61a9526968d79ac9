//! What the scan knows of a subexpression beside its ball, and how each operation carries that on.

use num_integer::Integer;

use super::Complex;
use super::monomial::Monomial;
use super::separation::{Branch, Measure, Radicand, Tower};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Func, Token, View};
use crate::number::Number;

#[derive(Clone, Debug)]
pub(super) enum Form {
    Exact(Monomial),
    Algebraic(Measure),
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub ball: Complex,
    pub form: Form,
    /// In the body of a `rootsum`: whether the value at the conjugate root is proved to be the conjugate value.
    pub is_mirrored: bool,
    /// Why there is no value, if that is known. It is a fault only once a lazy call turns out to need it.
    pub fault: Option<Error>,
}

/// An operator or a function, with its operands in their usual order. One of a single operand has it as both.
#[derive(Clone, Copy)]
pub(super) struct Operation<'v> {
    pub token: Token,
    pub u: &'v Value,
    pub v: &'v Value,
}

impl Value {
    /// One that does not depend on a bound variable.
    pub fn constant(ball: Complex, form: Form) -> Self {
        Self { is_mirrored: ball.is_real(), ball, form, fault: None }
    }

    /// Keeps the fault of an undefined value for later.
    pub fn deferred(outcome: Result<Self>) -> Result<Self> {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Undefined => {
                Ok(Self { fault: Some(error), ..Self::constant(Complex::INFINITE, Form::Unknown) })
            }
            outcome => outcome,
        }
    }

    pub fn needed(&self) -> Result<&Self> {
        self.fault.clone().map_or(Ok(self), Err)
    }

    pub fn monomial(&self) -> Option<&Monomial> {
        if let Form::Exact(monomial) = &self.form { Some(monomial) } else { None }
    }

    pub fn rational(&self) -> Option<&Number> {
        self.monomial()?.as_rational()
    }

    /// The `q` of a value `q pi`, or of a value `q pi I`.
    pub fn half_turns(&self, has_i: bool) -> Option<&Number> {
        self.monomial().filter(|angle| angle.has_pi && angle.has_i == has_i).map(|angle| &angle.coefficient)
    }

    fn measure(&self) -> Option<Measure> {
        match &self.form {
            Form::Exact(monomial) => Measure::of(monomial),
            Form::Algebraic(measure) => Some(*measure),
            Form::Unknown => None,
        }
    }
}

pub(super) fn tokens(view: View<'_>) -> &[Token] {
    &view.expr().code().tokens()[view.span()]
}

impl Operation<'_> {
    /// The measure of the result, if it is algebraic. `first` is the subexpression of `u`.
    pub fn measure<'a>(self, first: View<'a>, tower: &mut Tower<'a>) -> Option<Measure> {
        use Func::*;
        let Self { token, u, v } = self;
        // With a root of unity `w`, each circular function is a quotient of two of `2`, `w + 1/w` and `(w - 1/w)/I`.
        let order = |angle: &Number, least: i64| Some((angle.split().1.to_i64()?.min(1 << 32) * 2).lcm(&least) as u64);
        match token {
            Token::Neg => u.measure(),
            Token::Add | Token::Sub => u.measure()?.sum(v.measure()?),
            Token::Mul => u.measure()?.product(v.measure()?),
            Token::Div => u.measure()?.product(v.measure()?.inverse()),
            Token::Pow => self.power(v.rational()?, false, first, tower),
            Token::Call(Sqrt, _) => self.power(&Number::HALF, false, first, tower),
            Token::Call(Root, _) => {
                let degree = v.rational()?;
                self.power(&degree.recip().ok()?, degree.is_integer() && !degree.is_even(), first, tower)
            }
            Token::Call(Abs, _) if u.ball.is_real() => u.measure(),
            Token::Call(Abs, _) => tower.modulus(u.measure()?, tokens(first)),
            Token::Call(Sign, _) if u.ball.is_real() => Measure::new(0.0, 0.0, 1),
            Token::Call(Sign, _) => u.measure()?.product(tower.modulus(u.measure()?, tokens(first))?.inverse()),
            Token::Call(Cos | Sec, _) => Measure::new(1.0, 1.0, order(u.half_turns(false)?, 1)?),
            Token::Call(Sin | Csc | Tan | Cot, _) => Measure::new(1.0, 1.0, order(u.half_turns(false)?, 4)?),
            Token::Call(Exp, _) => Measure::new(0.0, 0.0, order(u.half_turns(true)?, 1)?),
            Token::Call(function, _) => {
                self.power(&Number::ratio(1, function.row().odd_root?.into()), true, first, tower)
            }
            _ => None,
        }
    }

    /// `u^(p/q)` is the `p`-th power of a `q`-th root.
    fn power<'a>(self, exponent: &Number, is_odd_root: bool, base: View<'a>, tower: &mut Tower<'a>) -> Option<Measure> {
        let (times, degree) = exponent.split();
        let mut measure = self.u.measure()?;
        if !degree.is_one() {
            let radicand = self.u.rational().cloned().map_or(Radicand::Slice(tokens(base)), Radicand::Rational);
            let branch = if is_odd_root && !self.u.ball.avoids_cut() { Branch::Real } else { Branch::Principal };
            measure = tower.root(measure, radicand, branch, degree.to_i64()? as u64)?;
        }
        measure.power(&times)
    }

    /// Whether conjugate operands are proved to give the conjugate of `result`. By Schwarz's reflection they do away
    /// from the branch cuts, which all lie on the axes.
    pub fn is_mirrored(self, result: &Complex) -> bool {
        use Func::*;
        let u = &self.u.ball;
        let v = &self.v.ball;
        let commutes = || match self.token {
            Token::Pow => v.is_whole() || u.avoids_cut(),
            Token::Call(Exp | Sin | Cos | Tan | Cot | Sec | Csc | Sinh | Cosh | Tanh | Coth | Sech | Csch, _) => true,
            Token::Call(Abs | Sign | Factorial | Binomial, _) => true,
            Token::Call(Log, _) => u.avoids_cut() && v.avoids_cut(),
            Token::Call(function, _) if function.is_algebraic() => u.avoids_cut(),
            Token::Call(Root | Ln | Log2 | Log10, _) => u.avoids_cut(),
            Token::Call(function, _) if function.yields() => false,
            Token::Call(..) => !u.re.holds_zero() && !u.im.holds_zero(),
            _ => true,
        };
        self.u.is_mirrored && self.v.is_mirrored && (u.is_real() && v.is_real() && result.is_real() || commutes())
    }
}
