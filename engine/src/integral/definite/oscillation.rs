//! Tails that oscillate for ever, turned into the complex plane so that they decay.
//!
//! If `g` is analytic and tends to 0 in the quadrant to the right of `A`, Jordan's lemma makes the integral of
//! `g(t)*exp(I*w*t)` from `A` on that of `I*g(A + I*y)*exp(I*w*A - w*y)` over all positive `y`.

use super::cells::Cell;
use crate::algebra::simplify::linearised;
use crate::algebra::{Field, Identities, Ring, Scalar, decide};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, View};
use crate::integral::goal::constant_and_rest;
use crate::poly::Dense;
use crate::rewrite::Context;
use crate::series::{self, Extended};
use crate::sums::terms::linear_parts;

/// The highest degree of a product of waves that is written as a sum.
const MOST_DEGREE: u64 = 16;

/// Integrals that add up to that of `function` from 1 to infinity, and of which none oscillates for ever. It must be made of
/// sines and cosines of one power of the positive variable, and of quotients of powers.
pub(super) fn calmed(context: &Context, function: &Expr, name: &str) -> Result<Option<Vec<(Cell, Expr)>>> {
    let Some(function) = with_linear_angles(context, function, name)? else { return Ok(None) };
    let field = Field::formal(context, Identities::default());
    let ring = Ring::new(&field, name)?;
    let value = field.with_roots_above(field.read(&function)?)?;
    let below = field.polynomial(value.denominator().into_owned())?;
    if !field.is_rational_in(&below, name) {
        return Ok(None);
    }
    let Some(start) = beyond_roots(ring, &ring.split(&below)?)? else { return Ok(None) };
    let above = match linearised(&field, &value.numerator(), 2..=MOST_DEGREE)? {
        Some(sum) => field.read(&sum)?,
        None => field.polynomial(value.numerator().into_owned())?,
    };
    let mut waves = field.atoms_holding(&above.numerator(), name);
    waves.retain(|&atom| field.atom(atom).view().as_power().is_none_or(|power| power.0.symbol() != Some(name)));
    waves.retain(|&atom| atom != ring.variable);
    let mut parts = vec![([1.into(), start.clone().into()], function)];
    for (monomial, coefficient) in above.numerator().by_monomials(|atom| waves.contains(&atom)) {
        let amplitude = field.fraction(coefficient, above.denominator().into_owned())?;
        let amplitude = field.write(&field.div(&amplitude, &below)?)?;
        if monomial.is_constant() {
            parts.push(([start.clone().into(), Extended::Infinity], amplitude));
            continue;
        }
        let wave = field.write(&field.polynomial(monomial)?)?;
        let Some(turned) = turned(ring, &amplitude, wave.view(), &start, name)? else { return Ok(None) };
        parts.push(([0.into(), Extended::Infinity], turned));
    }
    Ok(Some(parts))
}

/// After the power in the first angle has become the variable. That leaves the range from 1 to infinity as it is.
fn with_linear_angles(context: &Context, function: &Expr, name: &str) -> Result<Option<Expr>> {
    let Some(wave) = function.tokens().find(|view| view.is_wave() && view.holds(name)) else { return Ok(None) };
    let terms = wave.last().terms();
    let Some((term, _)) = terms.iter().find(|term| term.0.holds(name)) else { return Ok(None) };
    match constant_and_rest(*term, name).1.view().as_power() {
        Some((base, exponent)) if base.symbol() == Some(name) && exponent.is_positive() => {
            let old = Expr::symbol(name).pow(1 / Expr::number(&exponent));
            context.normal(&(function.with_values(&[(name, &old)]) * context.slope(&old, name)?)).map(Some)
        }
        _ => Ok(Some(function.clone())),
    }
}

/// A whole number above 1 and above Fujiwara's bound on the roots.
fn beyond_roots(ring: Ring<'_>, polynomial: &[Scalar]) -> Result<Option<Expr>> {
    let mut bound = Expr::from(0);
    for (depth, coefficient) in ring.monic(polynomial)?.iter().rev().enumerate().skip(1) {
        bound = bound + 2 * ring.field.write(coefficient)?.through(Func::Abs).pow(Expr::from(1) / depth);
    }
    Ok(decide::floor(ring.field.context, &(bound + 2))?.map(|whole| Expr::number(&whole)))
}

/// The function of `y` for `amplitude*wave` from `start` on.
fn turned(ring: Ring<'_>, amplitude: &Expr, wave: View<'_>, start: &Expr, name: &str) -> Result<Option<Expr>> {
    let context = ring.field.context;
    let Some(function @ (Func::Sin | Func::Cos)) = wave.function() else { return Ok(None) };
    let Some([speed, phase]) = linear_parts(ring, name, &wave.last().copied())? else { return Ok(None) };
    let sign = match decide::signs(context, &speed)? {
        Signs::POSITIVE => 1,
        Signs::NEGATIVE => -1,
        _ => return Ok(None),
    };
    if series::ending(context, amplitude, name, &Extended::Infinity, None)?.value() != Some(0.into()) {
        return Ok(None);
    }
    let y = Expr::symbol(name);
    let i = Expr::constant(Constant::I);
    let on_ray = amplitude.replace(|view| match view.as_power() {
        Some((base, exponent)) if base.symbol() == Some(name) && !exponent.is_integer() => {
            let exponent = Expr::number(&exponent);
            let angle = &exponent * (&y / start).through(Func::Atan);
            let modulus = (start * start + &y * &y).pow(exponent / 2);
            Some(modulus * (angle.clone().through(Func::Cos) + &i * angle.through(Func::Sin)))
        }
        _ => (view.symbol() == Some(name)).then(|| start + &i * &y),
    });
    let Some([re, im]) = decide::parts(context, &on_ray)? else { return Ok(None) };
    let angle = sign * (&speed * start + phase);
    let [cos, sin] = [Func::Cos, Func::Sin].map(|function| angle.clone().through(function));
    let part = if function == Func::Cos { -(re * sin + im * cos) } else { sign * (re * cos - im * sin) };
    Ok(Some(part * (-sign * speed * y).through(Func::Exp)))
}
