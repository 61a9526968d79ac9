//! Substitutions that suit any kind of function.

use super::Offer;
use crate::algebra::{Field, Identities, Order, Ring};
use crate::error::Result;
use crate::expr::{Expr, Func, Token, View};
use crate::hash::IndexSet;
use crate::integral::goal::{Goal, constant_and_rest, is_copy_of};
use crate::number::Number;
use crate::poly::Dense;
use crate::rewrite::Context;

/// The most inner functions that are tried, and the steps for each.
const MOST_TRIED: usize = 24;
const EFFORT: u64 = 3_000_000;

/// From this power on, a linear factor is not multiplied out.
const HIGH_POWER: i64 = 5;

/// The chain rule backwards: the integrand is a function of some part of it, times the derivative of that part.
pub(super) fn inner_function(goal: &Goal) -> Offer {
    let mut candidates = IndexSet::default();
    for view in goal.parts().rev() {
        let is_call = matches!(view.token(), Token::Call(..) | Token::Apply(..));
        if is_call || view.token() == Token::Pow {
            candidates.extend(view.operands().filter(|&operand| goal.varies(operand)).map(View::copied));
        }
        if is_call || view.token() == Token::Pow && view.last().number().is_none() {
            candidates.insert(view.copied());
        } else if view.token() == Token::Div && matches!(view.last().token(), Token::Add | Token::Sub) {
            candidates.insert(view.last().copied());
        }
    }
    candidates.extend(goal.powers().into_iter().filter(|power| power.1.is_negative()).map(|power| power.0.copied()));
    let mut candidates =
        Vec::from_iter(candidates.into_iter().filter(|inner| inner.len() > 1 && inner.holds(goal.name())));
    candidates.retain(|inner| *inner != goal.integrand && !inner.view().is_loose());
    // The longest leaves the least to do.
    candidates.sort_by_key(|inner| std::cmp::Reverse(inner.len()));
    for inner in candidates.into_iter().take(MOST_TRIED) {
        if let Some(outer) = outer_function(goal, &inner)? {
            return goal.substitution(inner, outer).map(Some);
        }
    }
    Ok(None)
}

/// The integrand over the derivative of `inner`, if that is a function of `inner` alone.
fn outer_function(goal: &Goal, inner: &Expr) -> Result<Option<Expr>> {
    let u = goal.new_symbol();
    let replaced = |expr: &Expr| expr.replace(|view| is_copy_of(view, inner).then(|| u.clone()));
    let slope = match inner.view().token() {
        Token::Pow if !goal.varies(inner.view().last()) && inner.view().last().number().is_none() => {
            let base = inner.view().sides().0.copied();
            inner.view().last().copied() * &u * goal.slope(&base)? / base
        }
        _ => replaced(&goal.slope(inner)?),
    };
    if slope.is_int(0) {
        return Ok(None);
    }
    let quotient = goal.normal(&(replaced(&goal.integrand) / slope))?;
    let (outer, rest) = constant_and_rest(quotient.view(), goal.name());
    if rest.is_int(1) {
        return Ok(Some(quotient));
    } else if goal.is_polynomial(inner.view())
        && goal.is_rational(rest.view())
        && !goal.is_rational(goal.integrand.view())
    {
        return Ok(goal
            .context()
            .attempt(EFFORT, |context| in_powers_of(context, &rest, inner, goal))?
            .flatten()
            .map(|rest| rest * outer));
    } else if !may_cancel(goal, &rest) {
        return Ok(None);
    }
    let cancelled = goal.context().attempt(EFFORT, |context| {
        let field = Field::formal(
            context,
            Identities { quotients: true, angles: true, pythagoras: Some(true), ..Identities::default() },
        );
        let value = field.read(&rest)?;
        (!field.holds(&value, goal.name())).then(|| field.write(&value)).transpose()
    })?;
    Ok(cancelled.flatten().map(|constant| constant * outer))
}

/// A rational function as one of a polynomial that is not linear, if its digits in that base are constants.
fn in_powers_of(context: &Context, rational: &Expr, inner: &Expr, goal: &Goal) -> Result<Option<Expr>> {
    let field = Field::formal(context, Identities::default());
    let ring = Ring::new(&field, goal.name())?;
    let base = ring.split(&field.read(inner)?)?;
    if base.len() < 3 {
        return Ok(None);
    }
    let value = field.read(rational)?;
    let mut sides = Vec::new();
    for side in [value.numerator(), value.denominator()] {
        let mut rest = ring.collect(&side)?;
        let mut digits = Vec::new();
        while !rest.is_empty() {
            let (quotient, digit) = ring.div_rem(&rest, &base)?;
            if digit.len() > 1 {
                return Ok(None);
            }
            digits.push(digit.into_iter().next().unwrap_or_default());
            rest = quotient;
        }
        sides.push(ring.value(&digits)?);
    }
    let outer = field.factored(&field.div(&sides[0], &sides[1])?, Order::Descending)?;
    Ok(Some(outer.with_values(&[(goal.name(), &goal.new_symbol())])))
}

/// Whether factors that differ in form could have a constant product: several waves, or sums above and below.
fn may_cancel(goal: &Goal, product: &Expr) -> bool {
    let mut factors = product.view().factors();
    factors.retain(|factor| goal.varies(factor.0));
    let has_sum = product.has(|token| matches!(token, Token::Add | Token::Sub));
    let has_both_sides = factors.iter().any(|factor| factor.1) && factors.iter().any(|factor| !factor.1);
    let waves = factors.iter().filter(|factor| factor.0.span().any(|at| product.at(at).is_wave())).count();
    waves > 1 || waves == 0 && has_sum && has_both_sides
}

/// A polynomial times a linear function to a high or a symbolic power is a sum of powers of that function.
pub(super) fn linear(goal: &Goal) -> Offer {
    let powers = goal.powers();
    let size = |(base, exponent): &(View<'_>, Number)| (base.token() == Token::Pow, exponent.abs());
    let Some(highest) = powers.iter().max_by_key(|power| size(power)) else { return Ok(None) };
    let is_symbolic = highest.0.token() == Token::Pow && !goal.varies(highest.0.last());
    let base = if is_symbolic { highest.0.sides().0 } else { highest.0 };
    let is_plain =
        |power: &(View<'_>, Number)| power.1.is_integer() && power.1.is_positive() && goal.is_polynomial(power.0);
    let is_high = is_symbolic || highest.1.abs() >= HIGH_POWER.into();
    if !is_high || base.grasp() == 0 || !powers.iter().all(|power| std::ptr::eq(power, highest) || is_plain(power)) {
        return Ok(None);
    }
    let Some(slope) = goal.linear_slope(base)? else { return Ok(None) };
    let u = goal.new_symbol();
    let x = (&u - goal.context().substitute(&base.copied(), &[(goal.name(), &0.into())])?) / &slope;
    let integrand =
        goal.integrand.replace(|view| view.is_same(base).then(|| u.clone())).with_values(&[(goal.name(), &x)]);
    goal.substitution(base.copied(), integrand / slope).map(Some)
}

/// `f(x^n)/x` is `f(u)/(n*u)` for `u = x^n`.
pub(super) fn power(goal: &Goal) -> Offer {
    let mut scaled = goal.normal(&(goal.x() * &goal.integrand))?;
    let has_power = |view: View<'_>| view.token() == Token::Pow && view.sides().0.symbol() == Some(goal.name());
    let is_outer = |view: &View<'_>| goal.powers().iter().any(|power| power.0.index() == view.sides().0.index());
    if !goal.integrand.tokens().any(|view| has_power(view) && !is_outer(&view)) {
        return Ok(None);
    }
    if common_exponent(goal, &scaled) == 1
        && goal.powers().iter().any(|power| power.1.is_unit() && power.0.terms().len() > 1)
    {
        // A sum may hold the factor that is lacking, as `x^3 + x` does.
        let field = Field::formal(goal.context(), Identities { free_roots: true, ..Identities::default() });
        scaled = goal.normal(&field.quotient(&field.read(&scaled)?, Order::Descending)?)?;
    }
    let degree @ 2.. = common_exponent(goal, &scaled) else { return Ok(None) };
    let u = goal.new_symbol();
    let outer = scaled.replace(|view| has_power(view).then(|| u.clone().pow(view.last().copied() / degree)));
    goal.substitution(goal.x().pow(degree), outer / (degree * u)).map(Some)
}

/// The greatest whole number that divides each exponent of the variable.
fn common_exponent(goal: &Goal, normal: &Expr) -> i64 {
    let mut exponents = Vec::new();
    let rest = normal.replace(|view| {
        let exponent = view.as_power().filter(|power| power.0.symbol() == Some(goal.name()))?.1.to_i64()?;
        exponents.push(exponent);
        Some(1.into())
    });
    if rest.holds(goal.name()) { 1 } else { exponents.into_iter().fold(0, num_integer::gcd) }
}

/// A logarithm or an inverse function of a linear argument becomes the variable.
pub(super) fn inverse_function(goal: &Goal) -> Offer {
    use Func::*;
    /// `(a, b, f)`, such that `f` of the function is the root of `a + b*x^2`.
    type Radical = (i64, i64, Func);
    // Each with its inverse.
    const INVERSES: [(Func, Func, Option<Radical>); 6] = [
        (Log, Exp, None),
        (Asin, Sin, Some((1, -1, Cos))),
        (Acos, Cos, Some((1, -1, Sin))),
        (Atan, Tan, Some((1, 1, Sec))),
        (Asinh, Sinh, Some((1, 1, Cosh))),
        (LambertW, Exp, None),
    ];
    let row = |view: View<'_>| INVERSES.iter().find(|row| view.function() == Some(row.0));
    let Some((call, &(inverse, forward, triangle))) = goal.parts().find_map(|view| Some((view, row(view)?))) else {
        return Ok(None);
    };
    let Some(slope) = goal.linear_slope(call.last())? else { return Ok(None) };
    let u = goal.new_symbol();
    let argument = call.last().copied();
    let value = if inverse == LambertW { &u * u.clone().through(forward) } else { u.clone().through(forward) };
    let x = (&value - goal.context().substitute(&argument, &[(goal.name(), &0.into())])?) / &slope;
    let mut integrand = goal.integrand.replace(|view| view.is_same(call).then(|| u.clone()));
    let mut shortcuts = Vec::new();
    if let Some((a, b, side)) = triangle {
        let radicand = goal.normal(&(a + b * argument.clone().pow(2)))?;
        let root = |view: View<'_>| view.as_power().filter(|power| is_copy_of(power.0, &radicand)).map(|power| power.1);
        integrand = integrand
            .replace(|view| root(view).map(|exponent| u.clone().through(side).pow(2 * Expr::number(&exponent))));
        let root = radicand.through(Sqrt);
        let [sin, cos] = match inverse {
            Acos => [root, argument],
            Atan => [argument / &root, 1 / root],
            _ => [argument, root],
        };
        let [sine, cosine] = if inverse == Asinh { [Sinh, Cosh] } else { [Sin, Cos] };
        let twice = |function| (2 * &u).through(function);
        shortcuts.push((twice(sine), 2 * &sin * &cos));
        shortcuts.push((twice(cosine), 2 * cos.clone().pow(2) - 1));
        shortcuts.extend([(u.clone().through(sine), sin), (u.clone().through(cosine), cos)]);
    }
    let integrand = integrand.with_values(&[(goal.name(), &x)]) * goal.context().slope(&x, &u.to_string())?;
    Ok(Some(goal.substitution(call.copied(), integrand)?.with_shortcuts(shortcuts)))
}
