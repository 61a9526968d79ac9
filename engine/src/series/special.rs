//! The series of the gamma function and its kin, and Taylor's formula for what has no differential equation here.

use super::arithmetic::{Algebra, Precision};
use super::functions::singular;
use super::swing;
use super::terms::{Outcome, Series, Stop};
use super::zeta::residue;
use crate::algebra::Scalar;
use crate::cost;
use crate::error::{ErrorKind, Result};
use crate::expr::{Constant, Expr, Func};
use crate::number::Number;
use crate::number::bernoulli::even_bernoulli_numbers;

/// The order that stands for `loggamma`, of which `digamma` is the derivative.
const LOG_GAMMA: i64 = -1;

impl Algebra<'_> {
    pub fn of_gamma_family(&self, function: Func, u: &Series) -> Outcome {
        let one = Series::constant(Scalar::ONE);
        match function {
            Func::LogGamma => self.polygamma(LOG_GAMMA, u),
            Func::Digamma => self.polygamma(0, u),
            Func::Harmonic if self.centred(u)?.is_none() || self.pole_depth(u)? > 1 => self.harmonic(u, 1),
            Func::Factorial if self.pole_depth(u)? > 1 => self.call(Func::Gamma, &self.add(u, &one)?),
            Func::Gamma => {
                // `gamma(u) = gamma(u + 1)/u` leads away from a pole.
                let mut shifted = u.clone();
                let mut below = one.clone();
                for _ in 0..self.pole_depth(u)? {
                    below = self.mul(&below, &shifted)?;
                    shifted = self.add(&shifted, &one)?;
                }
                self.div(&self.by_derivatives(function, &[&shifted], 0)?, &below)
            }
            _ => self.by_derivatives(function, &[u], 0),
        }
    }

    /// How many steps lead from the centre up to 1, if it is a whole number below that.
    fn pole_depth(&self, u: &Series) -> Outcome<i64> {
        let centre = self.centred(u)?.and_then(|(centre, _)| centre.as_number()?.to_i64());
        Ok(centre.map_or(0, |centre| 1i64.saturating_sub(centre).max(0)))
    }

    fn residue(&self, order: i64) -> Result<Scalar> {
        self.field.read(&residue(order))
    }

    pub fn harmonic(&self, u: &Series, power: i64) -> Outcome {
        let field = self.field;
        let whole = field.read(&Expr::call(Func::Polygamma, &[&(power - 1).into(), &1.into()]))?;
        let tail = self.polygamma(power - 1, &self.add(u, &Series::constant(Scalar::ONE))?)?;
        self.scaled(
            &self.sub(&Series::constant(whole), &tail)?,
            &field.recip(&self.residue(power - 1)?)?,
            &Scalar::ZERO,
        )
    }

    pub fn polygamma(&self, order: i64, u: &Series) -> Outcome {
        if self.centred(u)?.is_none() {
            return self.stirling(order, u);
        }
        let mut shifted = u.clone();
        let mut poles = Series::error(None);
        for _ in 0..self.pole_depth(u)? {
            let pole = match order {
                LOG_GAMMA => self.log(&shifted)?.negated(),
                _ => self.scaled(&self.pow(&shifted, &(-order - 1).into())?, &self.residue(order)?, &Scalar::ZERO)?,
            };
            poles = self.add(&poles, &pole)?;
            shifted = self.add(&shifted, &Series::constant(Scalar::ONE))?;
        }
        let regular = match order {
            LOG_GAMMA => {
                self.check_branch(&self.settled(&shifted, None)?.first()?.1)?;
                self.by_derivatives(Func::LogGamma, &[&shifted], 0)?
            }
            _ => self.by_derivatives(Func::Polygamma, &[&Series::constant(order), &shifted], 1)?,
        };
        self.add(&regular, &poles)
    }

    /// Stirling's series of `loggamma`, and its derivatives. The error is of the order of the first term that is left out.
    fn stirling(&self, order: i64, u: &Series) -> Outcome {
        let field = self.field;
        if self.sign(u)? < 0 {
            return Err(Stop::NoSeries("the gamma function has poles all along the way there".into()));
        }
        let times = |u: &Series, factor: &Scalar| self.scaled(u, factor, &Scalar::ZERO);
        let inverse = self.pow(u, &(-1i64).into())?;
        let mut power = self.pow(&inverse, &order.into())?;
        let mut sum = match order {
            LOG_GAMMA => {
                let constant = field.read(&((2 * Expr::constant(Constant::Pi)).through(Func::Log) / 2))?;
                let main = self.mul(&self.sub(u, &Series::constant(Number::HALF))?, &self.log(u)?)?;
                self.add(&self.sub(&main, u)?, &Series::constant(constant))?
            }
            0 => self.sub(&self.log(u)?, &times(&inverse, &Number::HALF.into())?)?,
            _ => {
                let start = Series::constant(Number::ratio(1, order));
                let factor = self.add(&start, &times(&inverse, &Number::HALF.into())?)?;
                times(&self.mul(&factor, &power)?, &self.residue(order)?)?
            }
        };
        let count = match (self.precision, inverse.first()?.0.as_number()) {
            (Precision::Width(width), Some(step)) => (width as f64 / step.to_f64() / 2.0) as usize + 1,
            (Precision::Width(width), None) => width as usize,
            (Precision::Terms(count), _) => count,
        };
        let square = self.mul(&inverse, &inverse)?;
        for (bernoulli, k) in even_bernoulli_numbers(count, field.budget)?.into_iter().zip(1i64..) {
            let weight = field.div(&self.residue(2 * k + order - 1)?, &self.residue(2 * k)?)?;
            power = self.mul(&power, &square)?;
            sum = self.add(&sum, &times(&power, &field.mul(&weight, &bernoulli.into())?)?)?;
        }
        self.add(&sum, &Series::error(self.mul(&power, &square)?.valuation().cloned()))
    }

    /// Taylor's formula, with the table's derivatives. Only the argument at `position` varies.
    pub fn by_derivatives(&self, function: Func, arguments: &[&Series], position: usize) -> Outcome {
        /// No text can have this name.
        const VARIABLE: &str = "'";
        let field = self.field;
        let centred = |argument: &&Series| self.centred(argument)?.ok_or_else(|| singular(function));
        let centred = arguments.iter().map(centred).collect::<Outcome<Vec<_>>>()?;
        let small = &centred[position].1;
        let mut written = centred.iter().map(|argument| field.write(&argument.0)).collect::<Result<Vec<_>>>()?;
        let centre = std::mem::replace(&mut written[position], Expr::symbol(VARIABLE));
        if swing::is_in(&centre) {
            return Err(swing::too_wild().into());
        }
        let mut derivative = Expr::call(function, &Vec::from_iter(&written));
        let mut sum = Series::error(None);
        // The small part to the power `order`, over its factorial.
        let mut power = Series::constant(Scalar::ONE);
        for order in 1usize.. {
            field.budget.spend(cost::REWRITE)?;
            let value = match field.context.substitute(&derivative, &[(VARIABLE, &centre)]) {
                Err(error) if error.kind() == ErrorKind::Undefined => return Err(singular(function)),
                value => field.read(&value?)?,
            };
            sum = self.add(&sum, &self.scaled(&power, &value, &Scalar::ZERO)?)?;
            power = self.scaled(&self.mul(&power, small)?, &field.recip(&order.into())?, &Scalar::ZERO)?;
            if power.terms.is_empty() || !self.keeps(&power.terms[0].0, &Scalar::ZERO, order)? {
                break;
            }
            derivative = field.context.slope(&derivative, VARIABLE)?;
        }
        self.add(&sum, &Series::error(power.valuation().cloned()))
    }
}
