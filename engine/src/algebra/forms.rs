//! The named forms of an expression: expanded, cancelled, divided, and in partial fractions.

use super::pass::bottom_up;
use super::{Field, Identities, Order, Ring, Scalar, decide};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::token::Precedence;
use crate::expr::{Expr, Func, Token, View};
use crate::poly::{Dense, Poly};
use crate::rewrite::Context;

/// Multiplies out all products and whole powers of sums, also within arguments.
pub(crate) fn expand(context: &Context, expr: &Expr) -> Result<Expr> {
    expand_outside_calls(context, &with_expanded_arguments(context, expr)?)
}

/// The same, as text.
pub(crate) fn write_expanded(context: &Context, expr: &Expr, out: &mut String) -> Result<()> {
    let field = expanding(context);
    field.write_text(&field.read(&with_expanded_arguments(context, expr)?)?, out)
}

/// The same, with the sums and the whole multiples of angles multiplied out first.
pub(crate) fn expand_angles(context: &Context, expr: &Expr) -> Result<Expr> {
    decide::check_defined(context, expr, &[], false)?;
    let by_angles = bottom_up(
        &context.normal(expr)?,
        &context.budget,
        |view, _| view.is_wave(),
        |wave, _| by_bare_angles(context, wave),
    )?;
    let is_one_quotient = expr.view().is_wave() && by_angles.view().token() == Token::Div;
    if !is_one_quotient {
        return expand(context, &by_angles);
    }
    let field = Field::formal(context, Identities::default());
    let value = field.read(&by_angles)?;
    let flips = field.starts_negative(&value.numerator(), Order::Descending);
    let [above, below] = [value.numerator(), value.denominator()]
        .map(|side| field.write_poly(&if flips { -side.into_owned() } else { side.into_owned() }, Order::Readable));
    Ok(Expr::tidy_product([above? / below?]))
}

/// A cosine is written by cosines and a sine by sines, as far as they go, and a tangent by tangents.
fn by_bare_angles(context: &Context, wave: Expr) -> Result<Expr> {
    use Func::*;
    let Some(function) = wave.view().function() else { return Ok(wave) };
    let angle = expand(context, &wave.view().last().copied())?;
    let is_bare = angle.view().terms().len() == 1 && angle.view().split_coefficient().0.split().0.is_unit();
    if is_bare || angle.view().is_constant() {
        return Ok(wave);
    }
    let [sin, cos, tan] = if function.is_circular() { [Sin, Cos, Tan] } else { [Sinh, Cosh, Tanh] };
    let expanded = |function: Func, pythagoras| {
        let identities = Identities {
            quotients: true,
            angles: true,
            bare_angles: true,
            any_degree: true,
            pythagoras,
            ..Identities::default()
        };
        let field = Field::formal(context, identities);
        field.expanded(&field.read(&angle.clone().through(function))?, Order::Descending)
    };
    // Both sides of a tangent are homogeneous, so each cosine can be divided out.
    let by_tangents = |function: Func| {
        let form = expanded(function, None)?;
        let is_own = |view: &View<'_>, function| view.function() == Some(function);
        let mut cosines = Vec::new();
        let form = form.replace(|view| {
            cosines.extend(is_own(&view, cos).then(|| view.copied()));
            is_own(&view, cos).then(|| 1.into()).or(is_own(&view, sin).then(|| view.last().copied().through(tan)))
        });
        context.rely_on(
            decide::needed(
                context,
                cosines.into_iter().map(|cosine| Condition::new(cosine, Relation::NotZero)).collect(),
            )?
            .unwrap_or_default(),
        );
        Ok::<_, Error>(form)
    };
    Ok(match function {
        Sin | Sinh => expanded(sin, Some(false))?,
        Cos | Cosh => expanded(cos, Some(true))?,
        Csc | Csch => 1 / expanded(sin, Some(false))?,
        Sec | Sech => 1 / expanded(cos, Some(true))?,
        Tan | Tanh => by_tangents(sin)? / by_tangents(cos)?,
        _ => by_tangents(cos)? / by_tangents(sin)?,
    })
}

fn expanding(context: &Context) -> Field<'_> {
    Field::formal(context, Identities { opaque_reciprocals: true, ..Identities::default() })
}

fn expand_outside_calls(context: &Context, expr: &Expr) -> Result<Expr> {
    let field = expanding(context);
    field.expanded(&field.read(expr)?, Order::Descending)
}

fn with_expanded_arguments(context: &Context, expr: &Expr) -> Result<Expr> {
    decide::check_defined(context, expr, &[], false)?;
    let is_argument = |view: View<'_>, parent: Option<Token>| {
        let is_inner = match parent {
            // An exponent stands right before its operator. A base is only entered if it is short.
            Some(Token::Pow) => view.expr().code().token(view.index() + 1) == Token::Pow || view.grasp() < 64,
            _ => matches!(parent, Some(Token::Call(..) | Token::Apply(..))),
        };
        is_inner && view.grasp() > 2 && view.token().precedence() < Precedence::Atom
    };
    bottom_up(expr, &context.budget, is_argument, |part, _| expand_outside_calls(context, &part))
}

pub(crate) fn cancel(context: &Context, expr: &Expr) -> Result<Expr> {
    let field = Field::new(context);
    let [value] = read_all(&field, [expr])?;
    field.quotient(&field.shortened(field.lowest_terms(&value)?)?, Order::Descending)
}

/// The values of inputs, over atoms that suit them all.
fn read_all<const N: usize>(field: &Field<'_>, exprs: [&Expr; N]) -> Result<[Scalar; N]> {
    for expr in exprs {
        decide::check_defined(field.context, expr, &[], false)?;
        if N > 1 {
            field.survey(field.context.normal(expr)?.view())?;
        }
    }
    let mut values = [Scalar::ZERO; N];
    for (value, expr) in values.iter_mut().zip(exprs) {
        *value = field.read(expr)?;
    }
    Ok(values)
}

/// Of two fractions, it is the gcd of the numerators over the least common denominator.
pub(crate) fn gcd(context: &Context, a: &Expr, b: &Expr) -> Result<Expr> {
    let field = Field::new(context);
    let [a, b] = read_all(&field, [a, b])?;
    let (a, b) = (field.lowest_terms(&a)?, field.lowest_terms(&b)?);
    let above = common_factor(&field, &a.numerator(), &b.numerator())?;
    let shared = field.polynomial(common_factor(&field, &a.denominator(), &b.denominator())?)?;
    let product = a.denominator().mul(&b.denominator(), field.budget)?;
    field.write(&field.lowest_terms(&field.mul(&field.fraction(above, product)?, &shared)?)?)
}

/// The gcd in form, times what the relations among the atoms add to it.
fn common_factor(field: &Field<'_>, a: &Poly, b: &Poly) -> Result<Poly> {
    let budget = field.budget;
    let formal = a.gcd(b, budget)?;
    if formal.is_zero() {
        return Ok(formal);
    }
    let formal = if field.starts_negative(&formal, Order::Descending) { -formal } else { formal };
    match field.cofactors(&a.without(&formal, budget)?, &b.without(&formal, budget)?)? {
        Some([hidden, ..]) => field.shortened(hidden)?.numerator().mul(&formal, budget),
        None => Ok(formal),
    }
}

/// The coefficients of `value`, which was read from `expr`.
fn as_polynomial(ring: Ring<'_>, expr: &Expr, value: &Scalar, variable: &str) -> Result<Vec<Scalar>> {
    let value = ring.field.lowest_terms(value)?;
    let refusal = || Error::unsupported(format!("`{}` is not a polynomial in `{variable}`", expr.view().excerpt()));
    ring.coefficients(&value)?.filter(|_| ring.field.is_rational_in(&value, variable)).ok_or_else(refusal)
}

pub(crate) fn coefficients(context: &Context, expr: &Expr, variable: &str) -> Result<Vec<Expr>> {
    let field = Field::new(context);
    let ring = Ring::new(&field, variable)?;
    let [value] = read_all(&field, [expr])?;
    let coefficients = as_polynomial(ring, expr, &value, variable)?;
    coefficients.iter().map(|coefficient| field.expanded(coefficient, Order::Descending)).collect()
}

pub(crate) fn degree(context: &Context, expr: &Expr, variable: &str) -> Result<Option<usize>> {
    let field = Field::new(context);
    let ring = Ring::new(&field, variable)?;
    let [value] = read_all(&field, [expr])?;
    let coefficients = as_polynomial(ring, expr, &value, variable)?;
    let Some((leading, lower)) = coefficients.split_last() else { return Ok(None) };
    context.rely_on(decide::nonzero_factors(&field, &leading.numerator())?);
    Ok(Some(lower.len()))
}

pub(crate) fn divide(context: &Context, a: &Expr, b: &Expr, variable: &str) -> Result<(Expr, Expr)> {
    let field = Field::new(context);
    let ring = Ring::new(&field, variable)?;
    let [dividend, divisor] = read_all(&field, [a, b])?;
    let (dividend, divisor) =
        (as_polynomial(ring, a, &dividend, variable)?, as_polynomial(ring, b, &divisor, variable)?);
    let (quotient, remainder) = ring.div_rem(&dividend, &divisor)?;
    context.rely_on(decide::nonzero_factors(&field, &divisor[divisor.len() - 1].numerator())?);
    let write = |f: &[Scalar]| field.expanded(&ring.value(&ring.shortened(f)?)?, Order::Descending);
    Ok((write(&quotient)?, write(&remainder)?))
}

/// The polynomial part, and then a fraction for each power of each irreducible factor of the denominator.
pub(crate) fn apart(context: &Context, expr: &Expr, variable: &str) -> Result<Expr> {
    let field = Field::new(context);
    let ring = Ring::new(&field, variable)?;
    let [value] = read_all(&field, [expr])?;
    let value = field.lowest_terms(&value)?;
    if !field.is_rational_in(&value, variable) {
        return Err(Error::unsupported(format!(
            "`{}` is not a rational function of `{variable}`",
            expr.view().excerpt()
        )));
    }
    let denominator = ring.collect(&value.denominator())?;
    let (whole, numerator) = ring.div_rem(&ring.collect(&value.numerator())?, &denominator)?;
    // The result equals the input wherever both are defined, so its new divisors are all that it relies on.
    let coefficient = |f: &[Scalar]| -> Result<Scalar> {
        let part = field.lowest_terms_if_easy(ring.value(&ring.shortened(f)?)?)?;
        let divisor = part.denominator();
        let old = divisor.gcd(&value.denominator(), field.budget)?;
        context.rely_on(decide::nonzero_factors(&field, &divisor.without(&old, field.budget)?)?);
        Ok(part)
    };
    let mut terms = vec![field.expanded(&coefficient(&whole)?, Order::Descending)?];
    let mut factors = ring.factor_by(&denominator, typed_divisors(&field, expr)?)?;
    factors.sort_by_key(|(factor, _)| (factor.len(), factor[0].as_number().cloned()));
    for (factor, times) in factors {
        let factor = ring.cleared(&factor)?;
        let base = field.write_poly(&ring.value(&factor)?.numerator(), Order::Readable)?;
        let first = terms.len();
        for (exponent, digit) in
            (1..=times).rev().zip(ring.partial_fraction(&numerator, &denominator, &factor, times)?)
        {
            if !digit.is_empty() {
                let above = field.quotient(&coefficient(&digit)?, Order::Descending)?;
                terms.insert(first, Expr::tidy_product([above / base.clone().tidy_power(exponent)]));
            }
        }
    }
    Ok(Expr::tidy_sum(terms))
}

/// The divisors as they were typed. Multiplied out, the relations among their atoms would hide them.
fn typed_divisors(field: &Field<'_>, expr: &Expr) -> Result<Vec<Poly>> {
    let normal = field.context.normal(expr)?;
    let factors = normal.view().terms().into_iter().flat_map(|term| term.0.factors());
    let base = |factor: View<'_>| {
        let whole = factor.as_power().filter(|power| power.1.is_integer());
        field.read_normal(whole.map_or(factor, |power| power.0)).map(|value| value.numerator().into_owned())
    };
    let mut divisors = factors.filter(|factor| factor.1).map(|factor| base(factor.0)).collect::<Result<Vec<_>>>()?;
    divisors.sort_by_key(Poly::len);
    Ok(divisors)
}
