//! Roots that a substitution removes.

use super::Offer;
use crate::algebra::pass::bottom_up;
use crate::algebra::{Field, Identities, Order, Ring, Scalar, decide};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::integral::goal::{Goal, Move, is_copy_of};
use crate::number::Number;
use crate::poly::Poly;
use crate::rewrite::Context;

/// The highest degree of a root that is removed.
const MOST_DEGREE: i64 = 120;

/// The radicand and the exponent of a power that is not whole.
fn as_root(view: View<'_>) -> Option<(View<'_>, Number)> {
    view.as_power().filter(|power| !power.1.is_integer())
}

/// With a polynomial that has no square factor under each square root of a rational function, unless both its sides are
/// linear; and so for a function of waves, by Pythagoras's identity either way. For a real `s`, `sqrt(s^2*w)` is `abs(s)*sqrt(w)`, whatever `w` is.
pub(in crate::integral) fn with_squares_out(context: &Context, expr: &Expr, name: &str) -> Result<Expr> {
    let is_wanted = |view: View<'_>, _| {
        as_root(view).is_some_and(|root| {
            root.1.split().1 == 2i64.into() && root.0.holds(name) && !root.0.is_loose() && root.0.grasp() > 0
        })
    };
    bottom_up(expr, &context.budget, is_wanted, |power, _| {
        let Some((radicand, exponent)) = as_root(power.view()) else { return Ok(power) };
        let ways = match power.tokens().any(View::is_wave) {
            true => &[None, Some(true), Some(false), Some(true)][..],
            false => &[None],
        };
        let mut inside = radicand.copied();
        let mut size = Expr::from(1);
        for &pythagoras in ways {
            let field = Field::formal(context, Identities { pythagoras, ..Identities::default() });
            if let Some((outside, rest)) = square_and_rest(&field, &inside, name)? {
                size = size * outside;
                inside = rest;
            }
        }
        let exponent = Expr::number(&exponent);
        Ok(if size.is_int(1) { power } else { size.pow(2 * &exponent) * inside.pow(exponent) })
    })
}

/// The modulus of the real factors that a radicand has twice, and what is left of it.
fn square_and_rest(field: &Field<'_>, radicand: &Expr, name: &str) -> Result<Option<(Expr, Expr)>> {
    let value = field.read(radicand)?;
    let variable = field.variable(name)?;
    let is_rational = field.is_rational_in(&value, name);
    let is_linear = [value.numerator(), value.denominator()].iter().all(|side| side.degree(variable) <= 1);
    if value.is_zero() || is_rational && is_linear || !is_rational && !radicand.tokens().any(View::is_wave) {
        return Ok(None);
    }
    let mut outside = Scalar::ONE;
    for (side, sign) in [(value.numerator(), 1), (value.denominator(), -1)] {
        for (factor, times) in side.factor(field.budget)?.factors {
            let times = sign * i64::from(times);
            let half = if is_rational { times.div_euclid(2) } else { times / 2 };
            if !field.atoms_holding(&factor, name).is_empty() {
                outside = field.mul(&outside, &field.pow(&field.polynomial(factor)?, half)?)?;
            }
        }
    }
    let size = field.factored(&outside, Order::Descending)?;
    if outside.is_one() || !decide::signs(field.context, &size)?.is(Signs::REAL) {
        return Ok(None);
    }
    let inside = field.expanded(&field.div(&value, &field.pow(&outside, 2)?)?, Order::Descending)?;
    let modulus =
        |(factor, divides): (View<'_>, bool)| factor.copied().through(Func::Abs).pow(if divides { -1 } else { 1 });
    Ok(Some((size.view().factors().into_iter().map(modulus).product(), inside)))
}

pub(super) fn squares_out(goal: &Goal) -> Offer {
    let form = with_squares_out(goal.context(), &goal.integrand, goal.name())?;
    Ok((form != goal.integrand).then(|| Move::split("Take the squares out of the root:", [form])))
}

/// For roots of a quotient of linear functions, the root of the least common degree is a variable in which the old one is
/// rational.
pub(super) fn linear_radicand(goal: &Goal) -> Offer {
    let field = goal.field();
    let ring = Ring::new(&field, goal.name())?;
    let radical = |view| as_root(view).or_else(|| real_root(view));
    for (radicand, _) in goal.parts().filter_map(radical).filter(|root| goal.is_rational(root.0)) {
        let value = field.read(&radicand.copied())?;
        let linear = |side: &Poly| {
            let coefficients = ring.collect(side)?;
            let at = |degree: usize| field.write(coefficients.get(degree).unwrap_or(&Scalar::ZERO));
            (side.degree(ring.variable) <= 1).then(|| Ok::<_, crate::Error>([at(0)?, at(1)?])).transpose()
        };
        let (Some(above), Some(below)) = (linear(&value.numerator())?, linear(&value.denominator())?) else { continue };
        let radicand = radicand.copied();
        let exponent_of = |view| radical(view).filter(|root| is_copy_of(root.0, &radicand)).map(|root| root.1);
        let powers = Vec::from_iter(goal.parts().filter(|&view| exponent_of(view).is_some()));
        let exponents = Vec::from_iter(powers.iter().copied().filter_map(exponent_of).chain([Number::ONE]));
        let Some(degree) =
            Number::common_measure(&exponents, field.budget)?.recip()?.to_i64().filter(|&degree| degree <= MOST_DEGREE)
        else {
            continue;
        };
        let is_real = real_root(powers[0]).is_some();
        if powers.iter().any(|&power| real_root(power).is_some() != is_real) {
            continue;
        }
        let u = goal.new_symbol();
        let power = u.clone().pow(degree);
        let x = (&above[0] - &below[0] * &power) / (&below[1] * &power - &above[1]);
        let x = field.factored(&field.read(&x)?, Order::Descending)?;
        let slope = field.factored(&field.read(&goal.context().slope(&x, &u.to_string())?)?, Order::Descending)?;
        let rational = goal.integrand.replace(|view| match exponent_of(view) {
            Some(exponent) => Some(u.clone().pow(degree * Expr::number(&exponent))),
            None => is_copy_of(view, &radicand).then(|| power.clone()),
        });
        let root = match is_real {
            true => Expr::call(Func::Root, &[&radicand, &degree.into()]),
            false => radicand.pow(Expr::from(1) / degree),
        };
        return goal.substitution(root, rational.with_values(&[(goal.name(), &x)]) * slope).map(Some);
    }
    Ok(None)
}

/// The same as [`as_root`], for a root of odd degree that is real at negative numbers.
fn real_root(view: View<'_>) -> Option<(View<'_>, Number)> {
    match view.token() {
        Token::Call(Func::Cbrt, _) => Some((view.last(), Number::ratio(1, 3))),
        Token::Call(Func::Root, _) => {
            Some((view.sides().0, view.last().number().filter(Number::is_integer)?.recip().ok()?))
        }
        _ => None,
    }
}

/// The last of Chebyshev's cases of `x^m*(a + b*x^n)^(k/q)`, where `(m + 1)/n + k/q` is whole. For the root over `x^(n/q)` as
/// the new variable, `x^n` is `a/(u^q - b)`.
pub(super) fn binomial(goal: &Goal) -> Offer {
    let (bare, others): (Vec<_>, Vec<_>) = goal.powers().into_iter().partition(|power| power.0.symbol().is_some());
    let [(radicand, exponent)] = &others[..] else { return Ok(None) };
    let field = goal.field();
    let ring = Ring::new(&field, goal.name())?;
    if exponent.is_integer() || !goal.is_polynomial(*radicand) {
        return Ok(None);
    }
    let [a, middle @ .., b] = &ring.split(&field.read(&radicand.copied())?)?[..] else { return Ok(None) };
    let n = middle.len() as i64 + 1;
    let m = bare.first().map_or(0.into(), |power| Expr::number(&power.1));
    let whole = goal.normal(&((m + 1) / n + Expr::number(exponent)))?;
    if a.is_zero()
        || !middle.iter().all(Scalar::is_zero)
        || !whole.view().number().is_some_and(|whole| whole.is_integer())
    {
        return Ok(None);
    }
    let [k, q] = <[Number; 2]>::from(exponent.split()).map(|part| Expr::number(&part));
    let u = goal.new_symbol();
    let below = u.clone().pow(&q) - field.write(b)?;
    let integrand = -&q * u.pow(k + &q - 1) * (field.write(a)? / &below).pow(whole) / (n * below);
    goal.substitution(radicand.copied().pow(1 / &q) / goal.x().pow(n / q), integrand).map(Some)
}
