//! The value of a definite integral in digits: from its closed form if one is found, and otherwise by quadrature.

use super::cells::{Cell, signs_of_gap};
use super::{Definite, oscillation};
use crate::algebra::decide::{self, Decimal, Digits, Double, Rounded, Target};
use crate::caveat::{Warning, WarningKind};
use crate::error::{Error, Reason, Result};
use crate::expr::{Expr, Signs};
use crate::integral::form::with_plain_arguments;
use crate::model::Source;
use crate::number::Number;
use crate::numeric::{Arithmetic, Quadrature};
use crate::print::document::{Explanation, Formula};
use crate::series::Extended;

/// The steps for looking for a closed form, and for cutting the interval without one.
const EFFORT: u64 = 300_000_000;

/// The bits beyond those wanted with which the work starts.
const GUARD_BITS: usize = 24;

/// How often the accuracy is doubled, at the most.
const MOST_ROUNDS: usize = 4;

#[allow(clippy::large_enum_variant, reason = "most are finite")]
enum Value<T> {
    Finite(Rounded<T>),
    Infinite(Extended),
}

impl Definite {
    pub(super) fn is_numeric(&self) -> bool {
        self.parameter().is_none()
    }

    fn parameter(&self) -> Option<&str> {
        let of_ends = self.ends.iter().filter_map(Extended::finite).flat_map(Expr::variables);
        self.normal.variables().into_iter().chain(of_ends).find(|name| *name != self.name)
    }

    pub fn double(&self) -> Result<f64> {
        match self.rounded(Double)? {
            Value::Infinite(value) => Ok(if value == Extended::Infinity { f64::INFINITY } else { f64::NEG_INFINITY }),
            Value::Finite(value) if !value.is_real => {
                Err(Error::undefined("the integral is not real").because(Reason::NotReal))
            }
            Value::Finite(value) if value.re.is_infinite() => {
                Err(Error::undefined("the integral is too large for a double"))
            }
            Value::Finite(value) => Ok(value.re),
        }
    }

    pub fn decimal(&self, digits: Digits) -> Result<Decimal> {
        match self.rounded(digits)? {
            Value::Infinite(value) => Err(Error::undefined(format!("the integral diverges to {value}"))),
            Value::Finite(value) => Ok(value.into()),
        }
    }

    fn rounded<T: Target>(&self, target: T) -> Result<Value<T::Value>> {
        let context = &self.context;
        if let Some(name) = self.parameter() {
            return Err(Error::invalid(format!("the integral depends on `{name}`, so it has no value in digits")));
        }
        let exact = context.attempt(EFFORT, |context| {
            context.tentatively(|| self.oriented(context, &mut Explanation::if_wanted(false)))
        })?;
        let mut rounded = match exact {
            Some(Ok(Extended::Finite(value))) => decide::round(context, Source::one(&value), target)?,
            Some(Ok(infinity)) => return Ok(Value::Infinite(infinity)),
            Some(Err(refusal)) if refusal.reason() == Some(Reason::NotReal) => return Err(refusal),
            _ => self.by_quadrature(&target)?,
        };
        rounded.warnings.drain(..).for_each(|warning| context.warn(warning));
        Ok(Value::Finite(rounded))
    }

    /// Functions on the interval from 0 to 1 whose integrals add up to this one. Each is singular at 0 at the most, unless
    /// it has a singularity whose place has no exact form.
    fn on_unit_interval(&self) -> Result<Vec<Expr>> {
        let context = &self.context;
        let [from, to] = self.ends.clone();
        let (whole, sign) =
            if signs_of_gap(context, &self.ends)? == Signs::NEGATIVE { ([to, from], -1) } else { ([from, to], 1) };
        let pieces = context.attempt(EFFORT, |context| self.cutter(context, false).pieces(&self.normal, &whole))?;
        let positive = context.with_assumptions(context.assumptions.with_new_variable(&self.name, Signs::POSITIVE));
        let s = Expr::symbol(&self.name);
        let moved = |function: &Expr, (x, slope): (Expr, Expr)| {
            let moved = positive.normal(&(slope * function.with_values(&[(&self.name, &x)])))?;
            with_plain_arguments(&positive, &moved, &self.name)
        };
        let mut functions = Vec::new();
        for (cell, function) in pieces.unwrap_or(vec![(whole, self.normal.clone())]) {
            for chart in charts(&cell, &s) {
                let near = moved(&(sign * &function), chart)?;
                let far = moved(&near, (1 / &s, s.clone().pow(-2)))?;
                let calmed = |context: &_| decide::evidence(oscillation::calmed(context, &far, &self.name));
                match context.quietly(|| positive.attempt(EFFORT, calmed))?.flatten().flatten() {
                    None => functions.push(near),
                    Some(parts) => {
                        for (cell, part) in parts {
                            for chart in charts(&cell, &s) {
                                functions.push(moved(&part, chart)?);
                            }
                        }
                    }
                }
            }
        }
        Ok(functions)
    }

    fn by_quadrature<T: Target>(&self, target: &T) -> Result<Rounded<T::Value>> {
        let context = &self.context;
        let quadrature = Quadrature::new(&self.on_unit_interval()?, &self.name)?;
        let subject = Formula::chain([self.marked(&self.typed, &self.ends)]);
        let warning = |kind| Warning::new(kind, subject.right());
        let mut bits = target.bits() + GUARD_BITS;
        let mut round = 0;
        loop {
            let work = Arithmetic::new(bits, &context.budget, context.memo());
            let (ball, is_proved) = quadrature.integral(&work)?;
            let mut warnings = Vec::from_iter((!is_proved).then(|| warning(WarningKind::EstimatedTail)));
            let zero = || target.of_number(&Number::ZERO, context);
            let value = match target.of_ball(&ball, &work)? {
                None if round < MOST_ROUNDS && (round < 2 || bits < 1000) => {
                    bits *= 2;
                    round += 1;
                    continue;
                }
                Some(value) => value,
                None if ball.holds_zero() && ball.magnitude() < -(target.bits() as i64) => {
                    let digits = -ball.magnitude() as f64 * std::f64::consts::LOG10_2;
                    warnings.push(warning(WarningKind::UnprovedZero).with_digits(digits as u64));
                    zero()?
                }
                None => return Err(Error::unsupported("the quadrature did not reach that accuracy")),
            };
            return Ok(Rounded { re: value, im: zero()?, is_real: true, warnings });
        }
    }
}

/// Maps from the interval from 0 to 1 that cover a cell, with 0 at its ends, each with the size of its derivative.
fn charts(cell: &Cell, s: &Expr) -> Vec<(Expr, Expr)> {
    let outward = |start: &Expr, sign: i64| vec![(start + sign * s, 1.into()), (start + sign / s, s.clone().pow(-2))];
    match cell.each_ref().map(Extended::finite) {
        [Some(low), Some(high)] => {
            let half = (high - low) / 2;
            vec![(low + &half * s, half.clone()), (high - &half * s, half)]
        }
        [Some(low), None] => outward(low, 1),
        [None, Some(high)] => outward(high, -1),
        [None, None] => [outward(&0.into(), 1), outward(&0.into(), -1)].concat(),
    }
}
