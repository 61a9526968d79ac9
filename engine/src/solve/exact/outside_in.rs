//! Equations in a high power of a sum, which are solved for that sum before anything is multiplied out.

use super::polynomial::{Formulas, deflated};
use crate::algebra::{Field, Ring, Scalar, decide};
use crate::error::Result;
use crate::expr::{Expr, Signs, Token, View};
use crate::poly::Dense;
use crate::rewrite::Context;
use crate::solve::Solution;

/// Multiplying out a lower power does no harm.
const LEAST_POWER: i64 = 3;

/// Up to this degree, an equation in the sum is tried for factors.
const MOST_FACTORED: u32 = 6;

/// A sum and its values, if the unknown stands in that sum alone, and the equation is linear or quadratic in a power of it.
pub(super) fn outside_in(
    context: &Context,
    normal: &Expr,
    name: &str,
    real: bool,
    solution: &mut Solution,
) -> Result<Option<(Expr, Vec<Expr>)>> {
    let is_high = |view: &View<'_>| {
        view.as_power().is_some_and(|(base, exponent)| {
            exponent.is_integer()
                && exponent.abs() >= LEAST_POWER.into()
                && matches!(base.token(), Token::Add | Token::Sub)
                && base.holds(name)
        })
    };
    let Some(inner) = normal.tokens().rfind(is_high).map(|power| power.sides().0) else { return Ok(None) };
    if normal.replace(|view| view.is_same(inner).then(Expr::default)).holds(name) {
        return Ok(None);
    }
    let real = real && decide::quick_signs(context, &inner.copied())?.is(Signs::REAL);
    // The sum takes the name of the unknown, but nothing that is assumed of that.
    let context = &context
        .with_assumptions(context.assumptions.with_new_variable(name, if real { Signs::REAL } else { Signs::ANY }));
    let field = Field::new(context);
    let ring = Ring::new(&field, name)?;
    let value = field.read(&normal.replace(|view| view.is_same(inner).then(|| Expr::symbol(name))))?;
    if !field.is_rational_in(&value, name) || value.numerator().by_powers(ring.variable).len() > 3 {
        return Ok(None);
    }
    // Factors give plainer roots than the root of a constant does, as for `u^3 = (1 + a)^3`.
    let poly = value.numerator();
    let is_rational = poly.variables().len() == 1;
    if !is_rational
        && poly.degree(ring.variable) <= MOST_FACTORED
        && poly.factor(field.budget)?.factors.iter().filter(|factor| factor.0.has(ring.variable)).count() > 1
    {
        return Ok(None);
    }
    let mut f = ring.collect(&value.numerator())?;
    let zeros = f.drain(..f.iter().take_while(|c| c.is_zero()).count()).count();
    let (step, outer) = deflated(f);
    let Some(lead) = outer.last().filter(|_| outer.len() <= 3) else { return Ok(None) };
    solution.assume_nonzero(&field, lead)?;
    let mut values = Vec::from_iter((zeros > 0).then(Expr::default));
    let mut formulas = Formulas { ring, name, real, solution };
    for (part, _) in if outer.len() > 1 { ring.factor(&ring.monic(&outer)?)? } else { Vec::new() } {
        for power in formulas.roots(&part)?.1 {
            if !real || decide::signs(context, &power)? != Signs::NOT_REAL {
                let mut binomial = vec![Scalar::ZERO; step + 1];
                (binomial[0], binomial[step]) = (-&field.read(&power)?, Scalar::ONE);
                values.extend(formulas.roots(&binomial)?.1);
            }
        }
    }
    Ok(Some((inner.copied(), values)))
}
