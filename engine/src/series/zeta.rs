//! `digamma`, `polygamma` and harmonic numbers at fractions, by the fewest constants. That gives the even zeta values.

use crate::algebra::forms::expand;
use crate::algebra::pass::bottom_up;
use crate::cost;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, View};
use crate::number::Number;
use crate::number::bernoulli::even_bernoulli_numbers;
use crate::rewrite::Context;

/// The largest denominator for which Gauss's formula is shorter to read than the call.
const MOST_DENOMINATOR: i64 = 12;

/// The furthest that an argument is moved by whole steps, and the highest order that is reflected.
const FURTHEST: i64 = 1000;
const MOST_REFLECTED: i64 = 20;

pub(crate) fn with_known_polygammas(context: &Context, expr: &Expr) -> Result<Expr> {
    use Func::*;
    let is_wanted = |view: View<'_>, _| {
        matches!(view.function(), Some(Digamma | Polygamma | Harmonic | HarmonicOrder)) && view.is_constant()
    };
    if !expr.tokens().any(|view| is_wanted(view, None)) {
        return Ok(expr.clone());
    }
    let rewritten = bottom_up(&context.normal(expr)?, &context.budget, is_wanted, |call, _| {
        let numbers: Option<Vec<Number>> = call.view().operands().map(View::number).collect();
        let is_near = |x: &Number| x.abs() < FURTHEST.into() && x.split().1.to_i64().is_some();
        let value = match (call.view().function(), numbers.as_deref()) {
            (Some(Digamma), Some([x])) if is_near(x) => Some(polygamma(context, 0, x)?),
            (Some(Polygamma), Some([order, x])) if is_near(x) => {
                order.to_i64().map(|order| polygamma(context, order, x)).transpose()?
            }
            (Some(Harmonic), Some([x])) if is_near(x) => Some(harmonic(context, x, 1)?),
            (Some(HarmonicOrder), Some([x, power])) if is_near(x) => {
                power.to_i64().filter(|&power| power > 0).map(|power| harmonic(context, x, power)).transpose()?
            }
            _ => None,
        };
        Ok(value.unwrap_or(call))
    })?;
    if rewritten.view().is_constant() { expand(context, &rewritten) } else { context.normal(&rewritten) }
}

/// The factor of `1/x^(order + 1)` in `polygamma(order, x)`.
pub(super) fn residue(order: i64) -> Expr {
    Expr::from(-1).pow(order + 1) * Expr::from(order).through(Func::Factorial)
}

fn harmonic(context: &Context, x: &Number, power: i64) -> Result<Expr> {
    let tail = polygamma(context, power - 1, &x.add(&Number::ONE, &context.budget)?)?;
    Ok((polygamma(context, power - 1, &Number::ONE)? - tail) / residue(power - 1))
}

/// The argument is moved into `(0, 1]` by whole steps.
fn polygamma(context: &Context, order: i64, x: &Number) -> Result<Expr> {
    let steps = x.ceil().to_i64().unwrap_or(1) - 1;
    context.budget.spend(cost::REWRITE * steps.unsigned_abs())?;
    let fraction = x.sub(&steps.into(), &context.budget)?;
    let between = (steps.min(0)..steps.max(0)).map(|k| (Expr::number(&fraction) + k).pow(-order - 1));
    Ok(at_fraction(context, order, &fraction)? - steps.signum() * residue(order) * between.sum::<Expr>())
}

fn at_fraction(context: &Context, order: i64, x: &Number) -> Result<Expr> {
    let pi = Expr::constant(Constant::Pi);
    let call = |x: Expr| Expr::call(Func::Polygamma, &[&order.into(), &x]);
    let (p, q) = (x.split().0.to_i64().unwrap_or(0), x.split().1.to_i64().unwrap_or(0));
    let at_one = if order % 2 == 1 {
        // Euler: `zeta(2k)` is `|B(2k)|*(2*pi)^(2k)/(2*(2k)!)`.
        let bernoulli = even_bernoulli_numbers(order as usize / 2 + 1, &context.budget)?.pop().unwrap_or_default();
        Expr::number(&bernoulli.abs()) * (2 * &pi).pow(order + 1) / (2 * (order + 1))
    } else {
        call(1.into())
    };
    Ok(match (order, q) {
        (_, 1) => at_one,
        (0, ..=MOST_DENOMINATOR) => {
            // Gauss's digamma theorem.
            let wave = |function, times: i64| (times * &pi / q).through(function);
            let logs =
                (1..=(q - 1) / 2).map(|k| 2 * wave(Func::Cos, 2 * k * p) * wave(Func::Sin, k).through(Func::Log));
            at_one - Expr::from(2 * q).through(Func::Log) - &pi / 2 * wave(Func::Cot, p) + logs.sum::<Expr>()
        }
        (_, 2) => (Expr::from(2).pow(order + 1) - 1) * at_one,
        (..=MOST_REFLECTED, _) if 2 * p > q => {
            // The derivatives of `digamma(x) = digamma(1 - x) - pi*cot(pi*x)`.
            let mut cotangent = &pi * (&pi * Expr::symbol("x")).through(Func::Cot);
            for _ in 0..order {
                cotangent = context.slope(&cotangent, "x")?;
            }
            Expr::from(-1).pow(order) * call(1 - Expr::number(x)) - cotangent.with_values(&[("x", &Expr::number(x))])
        }
        _ => call(Expr::number(x)),
    })
}
