//! The terms of a function at a point, up to an order.

use std::fmt;

use super::approach::{Approach, Extended, Side};
use super::arithmetic::{Algebra, Notes, Precision};
use super::swing;
use super::tame::Tamer;
use super::terms::{Outcome, Series, Stop};
use super::zeta::with_known_polygammas;
use crate::algebra::{Field, Order, Scalar, decide};
use crate::error::{Error, ErrorKind, Reason, Result};
use crate::expr::{Constant, Expr, Func};
use crate::number::Number;
use crate::print::Format;
use crate::rewrite::Context;

/// How much further than wanted a series is worked out at the most, to get past cancellation.
const MOST_SURPLUS: i64 = 512;

/// The first terms of a function at a point, and the order of the rest. `Display` gives `terms + O(remainder)`.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let expansion = workspace.expansion(&"cot(x)".parse()?, "x", &0.into(), 3, None)?;
/// assert_eq!(expansion.to_string(), "1/x - x/3 + O(x^3)");
/// assert_eq!(expansion.terms().len(), 2);
/// assert_eq!(expansion.value().to_string(), "1/x - x/3");
/// assert_eq!(expansion.remainder().to_string(), "x^3");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    terms: Vec<Expr>,
    remainder: Expr,
}

impl Expansion {
    /// A term for each power that occurs, the largest first.
    pub fn terms(&self) -> &[Expr] {
        &self.terms
    }

    /// The sum of the terms.
    pub fn value(&self) -> Expr {
        Expr::tidy_sum(self.terms.iter().cloned())
    }

    /// Near the point, the function differs from the [value](Self::value) by at most a multiple of this.
    pub fn remainder(&self) -> &Expr {
        &self.remainder
    }

    /// With its numbers as decimals where they have finite ones; see [`Expr::with_decimals`].
    pub fn with_decimals(&self) -> Self {
        Self { terms: self.terms.iter().map(Expr::with_decimals).collect(), remainder: self.remainder.with_decimals() }
    }

    /// The whole expansion in one of the notations.
    pub fn format(&self, format: Format) -> String {
        Expr::tidy_sum([self.value(), Expr::apply("O", &[&self.remainder])]).format(format)
    }
}

impl fmt::Display for Expansion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.format(Format::Text))
    }
}

/// The series on one side. In its coefficients, the variable stands for `-log(t)`.
pub(super) struct Half<'a> {
    pub approach: Approach<'a>,
    /// Exponents with their coefficients.
    pub terms: Vec<(Expr, Expr)>,
    /// Whether the other side may have other terms.
    pub is_one_sided: bool,
    is_real: bool,
}

/// Without a side, both must agree, unless the function is real on only one of them.
pub(crate) fn expansion(
    context: &Context,
    expr: &Expr,
    name: &str,
    (point, side): (&Extended, Option<Side>),
    order: i64,
) -> Result<Expansion> {
    decide::check_defined(context, expr, &[], false)?;
    let point = point.checked(context, name)?;
    let approach = Approach::new(name, &point, side)?;
    let normal = context.normal(expr)?;
    let refusal = |stop| refusal(stop, &format!("no series of `{}` was found at {approach}", expr.view().excerpt()));
    let expand = |approach| Half::new(context, &normal, approach, order, true);
    let mut half = expand(approach);
    if side.is_none() && approach.centre.is_some() && half.as_ref().map_or(true, |right| right.is_one_sided) {
        half = match (expand(approach.mirrored()), half) {
            (Err(Stop::Fault(error)), _) if error.is_limit() || error.kind() == ErrorKind::Interrupted => {
                return Err(error);
            }
            (Ok(left), Ok(right)) if right.continues_as(context, &left, order)? => Ok(right),
            (Ok(left), Ok(right)) if left.is_real != right.is_real => {
                let real = if left.is_real { left } else { right };
                context.rely_on(real.approach.condition());
                Ok(real)
            }
            (Err(_), Err(stop)) => Err(stop),
            _ => {
                let message = format!("the two sides of {approach} differ; choose one");
                return Err(Error::unsupported(message).because(Reason::NeedsSide));
            }
        };
    }
    let expansion = half.map_err(refusal)?.written(context, order)?;
    decide::prune(context)?;
    Ok(expansion)
}

pub(super) fn refusal(stop: Stop, opening: &str) -> Error {
    match stop {
        Stop::Fault(error) => error,
        Stop::NoSeries(why) => Error::unsupported(format!("{opening}: {why}")),
        _ => Error::unsupported(format!("{opening}: a divisor is zero as far as it was expanded")),
    }
}

impl<'a> Half<'a> {
    /// The terms below the order. With `has_last`, also that of the order itself, which tells the size of the rest.
    pub fn new(context: &Context, normal: &Expr, approach: Approach<'a>, order: i64, has_last: bool) -> Outcome<Self> {
        context.budget.tokens((order.max(0) as usize).saturating_mul(40))?;
        let mut tamer = Tamer::new(context, approach);
        let tame = tamer.tamed(context, normal)?;
        let is_wanted = |algebra: &Algebra<'_>, exponent: &Scalar| {
            algebra.compare(exponent, &order.into()).map(|found| found.is_lt() || has_last && found.is_eq())
        };
        let mut surplus = 2;
        loop {
            let outcome = tamer.gruntz.supply(|inner, leads| {
                let field = Field::new(inner);
                let algebra = Algebra {
                    field: &field,
                    name: approach.name,
                    logarithm: -&Scalar::atom(field.variable(approach.name)?),
                    precision: Precision::Width(order.max(0) + surplus),
                    leads,
                    notes: Notes::default(),
                };
                let variable = match approach.centre {
                    Some(centre) => {
                        let offset = (Scalar::ONE, approach.sign.into());
                        Series::new(vec![(Scalar::ZERO, field.read(centre)?), offset], None)
                    }
                    None => Series::monomial(approach.sign.into(), (-1i64).into()),
                };
                let (series, is_real) = algebra.evaluate(&tame, &variable)?;
                if series.known.as_ref().map_or(Ok(false), |known| is_wanted(&algebra, known))? {
                    return Err(Stop::Imprecise);
                }
                let mut terms = Vec::new();
                for (exponent, coefficient) in series.terms {
                    if !is_wanted(&algebra, &exponent)? {
                        break;
                    }
                    terms.push((
                        field.write(&exponent)?,
                        field.expanded(&field.shortened(coefficient)?, Order::Descending)?,
                    ));
                }
                context.rely_on(algebra.notes.conditions.take());
                let is_one_sided = algebra.notes.is_one_sided.get() || tame != *normal;
                Ok(Self { approach, terms, is_one_sided, is_real })
            });
            match outcome {
                Err(Stop::Imprecise) if surplus < MOST_SURPLUS => surplus *= 4,
                Ok(half) if half.terms.iter().any(|term| term.0 != order.into() && swing::is_in(&term.1)) => {
                    return Err(Stop::NoSeries("it oscillates there".into()));
                }
                outcome => return outcome,
            }
        }
    }

    /// Whether the terms of this right side, with principal powers and logarithms, are also those of the left.
    pub fn continues_as(&self, context: &Context, left: &Self, order: i64) -> Result<bool> {
        let name = self.approach.name;
        let turned = Expr::symbol(name) - Expr::constant(Constant::Pi) * Expr::constant(Constant::I);
        let [right, left] =
            [self, left].map(|half| Vec::from_iter(half.terms.iter().filter(|term| term.0 != order.into())));
        for ((exponent, coefficient), other) in right.iter().zip(&left) {
            let continued = coefficient.with_values(&[(name, &turned)]) * Expr::from(-1).pow(exponent);
            if *exponent != other.0 || decide::zero(context, &(continued - &other.1))? != decide::Zero::Yes {
                return Ok(false);
            }
        }
        Ok(right.len() == left.len())
    }

    fn written(&self, context: &Context, order: i64) -> Result<Expansion> {
        let Approach { name, centre, sign } = self.approach;
        let x = Expr::symbol(name);
        let offset = centre.map_or(x.clone(), |centre| Expr::tidy_sum([x.clone(), centre.negated()]));
        let positive = match centre {
            _ if sign > 0 => offset.clone(),
            Some(centre) => Expr::tidy_sum([centre.clone(), -&x]),
            None => -&x,
        };
        let direction = if centre.is_some() { 1 } else { -1 };
        let slow = -direction * positive.clone().through(Func::Log);
        // The power of `t` as a sign and a factor. A whole one is written by the offset, on either side.
        let power = |exponent: &Expr| match exponent.view().number().filter(Number::is_integer) {
            Some(whole) => (if whole.is_even() { 1 } else { sign }, offset.clone().pow(direction * exponent)),
            None => (1, positive.clone().pow(direction * exponent)),
        };
        let mut expansion = Expansion { terms: Vec::new(), remainder: power(&order.into()).1 };
        for (exponent, coefficient) in &self.terms {
            if *exponent == order.into() {
                expansion.remainder =
                    expansion.remainder * size(context, coefficient, name)?.with_values(&[(name, &slow)]);
                continue;
            }
            let (sign, power) = power(exponent);
            let coefficient = with_known_polygammas(context, coefficient)?.with_values(&[(name, &slow)]);
            expansion.terms.push(context.normal(&(sign * coefficient * power))?);
        }
        let remainder = context.normal(&expansion.remainder)?;
        expansion.remainder = if remainder.is_negative() { remainder.negated() } else { remainder };
        Ok(expansion)
    }
}

/// A function that bounds a coefficient up to a constant, for large values of the variable.
fn size(context: &Context, coefficient: &Expr, name: &str) -> Result<Expr> {
    let field = Field::new(context);
    let value = field.read(coefficient)?;
    if !field.is_rational_in(&value, name) {
        return if swing::is_in(coefficient) { Err(swing::too_wild()) } else { Ok(coefficient.clone()) };
    }
    let variable = field.variable(name)?;
    Ok(Expr::symbol(name).pow(value.numerator().degree(variable).saturating_sub(value.denominator().degree(variable))))
}
