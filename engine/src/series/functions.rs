//! The built-in functions of a series, from their differential equations or from the function table.

use super::arithmetic::{Algebra, Outcome, Series, Stop};
use crate::algebra::Scalar;
use crate::error::Error;
use crate::expr::formula::{self, Step};
use crate::expr::function::Op;
use crate::expr::{Constant, Expr, Func, Signs};
use crate::number::Number;

impl Algebra<'_> {
    pub fn call(&self, function: Func, u: &Series) -> Outcome {
        let (field, row) = (self.ring.field, function.row());
        if let Some(degree) = row.odd_root {
            return self.real_root(u, &i64::from(degree).into());
        }
        match function {
            Func::Gamma => return self.gamma(u),
            Func::Harmonic => return self.by_derivatives(function, &[u], 0),
            _ if row.is_real_only && !self.is_real.get() => return Err(unknown_sign()),
            _ if !row.definition.is_empty() => return self.run(row.definition, [u, u]),
            Func::Floor => return self.floor(u),
            Func::Re | Func::Im | Func::Conj => return self.part(function, u),
            Func::Abs if !self.is_real.get() => return self.modulus(u),
            Func::Sign if !self.is_real.get() => return self.div(u, &self.modulus(u)?),
            Func::Abs => return self.mul(u, &Series::constant(self.sign(u)?.into())),
            Func::Sign => return Ok(Series::constant(self.sign(u)?.into())),
            Func::Tanh => return self.div(&self.call(Func::Sinh, u)?, &self.call(Func::Cosh, u)?),
            _ if row.partials.is_empty() => {
                return Err(Error::unsupported(format!("there is no series here for `{}`", function.name())).into());
            }
            _ if u.known <= 0 || (function == Func::Log && u.terms.is_empty()) => return Err(Stop::Imprecise),
            _ if u.valuation < 0 || (function == Func::Log && u.valuation > 0) => {
                return Err(Stop::NoSeries(format!("`{}` is singular there", function.name())));
            }
            _ if !row.cut.is_empty() => self.check_branch(&self.run(row.cut, [u, u])?.coefficient(0))?,
            _ => {}
        }
        let constant = u.coefficient(0);
        let at_constant = |function| field.read(&field.write(&constant)?.through(function));
        let (slope, sign) = match function {
            Func::Exp => (Func::Exp, 1),
            Func::Sin => (Func::Cos, 1),
            Func::Cos => (Func::Sin, -1),
            Func::Sinh => (Func::Cosh, 1),
            Func::Cosh => (Func::Sinh, 1),
            Func::Factorial | Func::Digamma | Func::LambertW => return self.by_derivatives(function, &[u], 0),
            _ => {
                return self.integral(
                    at_constant(function)?,
                    &self.mul(&self.run(row.partials[0], [u, u])?, &self.derivative(u)?)?,
                );
            }
        };
        // `f' = g*u'` and `g' = ±f*u'`, with the terms of `f` and of `g` side by side in one list.
        let length = self.length.min(u.known);
        let end = length.min(u.valuation + u.terms.len() as i64);
        let weighted = self.weighted(&(0..end.max(1)).map(|power| u.coefficient(power)).collect::<Vec<_>>())?;
        let (partner, back) = (
            field.mul(&at_constant(slope)?, &i64::from(sign).into())?,
            if matches!(function, Func::Sin | Func::Cos) { -1 } else { 1 },
        );
        let stride = if function == Func::Exp { 1 } else { 2 };
        let both = self.generate(at_constant(function)?, stride as i64 * length, |known| {
            let (degree, is_partner) = (known.len() / stride, known.len() % stride == 1);
            if degree == 0 {
                return Ok(partner.clone());
            }
            let others = known[..known.len() - 2 * usize::from(is_partner)].iter().rev().step_by(stride);
            field.mul(
                &field.dot(&weighted[1..], others)?,
                &Number::ratio(if is_partner { back } else { 1 }, degree as i64).into(),
            )
        })?;
        Ok(Series::new(0, both.into_iter().step_by(stride).collect(), length))
    }

    /// The sign just to the right of zero.
    pub(super) fn sign(&self, u: &Series) -> Outcome<i64> {
        if u.is_zero() {
            return Ok(0);
        }
        let signs = self.signs(self.nonzero_lead(u)?)?;
        if !self.is_real.get() || !(signs.is(Signs::NOT_NEGATIVE) || signs.is(Signs::NOT_POSITIVE)) {
            return Err(unknown_sign());
        }
        self.is_one_sided.set(self.is_one_sided.get() || u.valuation != 0);
        Ok(if signs.is(Signs::NOT_NEGATIVE) { 1 } else { -1 })
    }

    /// The root of the sum of the squares of the real and the imaginary part.
    fn modulus(&self, u: &Series) -> Outcome {
        let parts = u.terms.iter().map(|term| self.ring.field.parts(term)).collect::<Result<Option<Vec<_>>, _>>()?;
        let parts = parts.ok_or_else(unknown_sign)?;
        let [re, im] =
            [0, 1].map(|at| Series::new(u.valuation, parts.iter().map(|z| z[at].clone()).collect(), u.known));
        self.pow(&self.add(&self.mul(&re, &re)?, &self.mul(&im, &im)?)?, &Number::HALF.into())
    }

    /// Of an odd degree.
    pub fn real_root(&self, u: &Series, degree: &Scalar) -> Outcome {
        if degree.as_number().is_none() {
            return Err(Error::unsupported("there is no series here for a root whose degree is a parameter").into());
        }
        let field = self.ring.field;
        if self.is_real.get() && u.valuation == 0 {
            let lead = self.nonzero_lead(u)?;
            let root = field.read(&Expr::call(Func::Root, &[&field.write(lead)?, &field.write(degree)?]))?;
            let near_one = self.mul(u, &Series::constant(field.recip(lead)?))?;
            return self.mul(&self.pow(&near_one, &field.recip(degree)?)?, &Series::constant(root));
        }
        let sign = Series::constant(self.sign(u)?.into());
        self.mul(&self.pow(&self.mul(u, &sign)?, &self.ring.field.recip(degree)?)?, &sign)
    }

    pub fn atan2(&self, y: &Series, x: &Series) -> Outcome {
        let field = self.ring.field;
        if x.known.min(y.known) <= 0 {
            return Err(Stop::Imprecise);
        } else if !self.is_real.get() {
            return Err(unknown_sign());
        } else if x.valuation.min(y.valuation) != 0 || (y.valuation > 0 && !y.is_zero() && self.sign(x)? < 0) {
            return Err(Stop::NoSeries("`atan2` is not continuous there".into()));
        } else if y.valuation == 0 && self.signs(&x.coefficient(0))?.may_be(Signs::NEGATIVE) {
            self.nonzero_lead(y)?;
        }
        let constant = field
            .read(&Expr::call(Func::Atan2, &[&field.write(&y.coefficient(0))?, &field.write(&x.coefficient(0))?]))?;
        let cross = self.add(&self.mul(x, &self.derivative(y)?)?, &self.mul(y, &self.derivative(x)?)?.negated())?;
        self.integral(constant, &self.div(&cross, &self.add(&self.mul(x, x)?, &self.mul(y, y)?)?)?)
    }

    fn derivative(&self, u: &Series) -> Outcome {
        let terms = u.terms.iter().zip(u.valuation..).map(|(term, power)| self.ring.field.mul(term, &power.into()));
        Ok(Series::new(u.valuation - 1, terms.collect::<Result<_, _>>()?, u.known - 1))
    }

    fn integral(&self, constant: Scalar, u: &Series) -> Outcome {
        let terms = u.terms.iter().zip(u.valuation + 1..).map(|(term, power)| self.ring.field.div(term, &power.into()));
        self.add(
            &Series::constant(constant),
            &Series::new(u.valuation + 1, terms.collect::<Result<_, _>>()?, u.known + 1),
        )
    }

    /// The product of what a formula of the function table leaves.
    pub(super) fn run(&self, formula: &[Op], arguments: [&Series; 2]) -> Outcome {
        formula::run(formula, arguments, |step| match step {
            Step::Int(value) => Ok(Series::constant(i64::from(value).into())),
            Step::Pi => Ok(Series::constant(self.ring.field.read(&Expr::constant(Constant::Pi))?)),
            Step::Add(u, v) => self.add(&u, &v),
            Step::Sub(u, v) => self.add(&u, &v.negated()),
            Step::Mul(u, v) => self.mul(&u, &v),
            Step::Negate(u) => Ok(u.negated()),
            Step::Raise(u, exponent) => self.pow(&u, &exponent.into()),
            Step::Call(function, u, v) if function.arity() == 2 => self.call_on_two(function, [&u, &v], [true, true]),
            Step::Call(function, u, _) => self.call(function, &u),
        })
    }
}

pub(super) fn unknown_sign() -> Stop {
    Stop::Fault(Error::unsupported(
        "the series depends on a sign that is not known; an assumption on the parameters may settle it",
    ))
}
