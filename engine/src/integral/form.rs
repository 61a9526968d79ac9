//! An antiderivative as a textbook writes it. Each change here leaves its derivative as it was.

use super::goal::constant_and_rest;
use super::proof::where_real;
use crate::algebra::forms::expand;
use crate::algebra::pass::bottom_up;
use crate::algebra::{Field, Identities, Order, decide};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::hash::IndexMap;
use crate::rewrite::Context;

/// The steps for looking for a shorter form of one part.
const EFFORT: u64 = 2_000_000;

fn is_sum(view: View<'_>) -> bool {
    matches!(view.token(), Token::Add | Token::Sub)
}

/// The terms that hold the variable, each as a constant and the rest, with constants multiplied into sums.
fn terms(normal: &Expr, name: &str) -> Vec<(Expr, Expr)> {
    let mut found = Vec::new();
    let mut pending = vec![(Expr::from(1), normal.clone())];
    while let Some((outer, sum)) = pending.pop() {
        for (term, is_subtracted) in sum.view().terms().into_iter().filter(|term| term.0.holds(name)) {
            let (constant, rest) = constant_and_rest(term, name);
            let constant = if outer.is_int(1) { constant } else { &outer * constant };
            let constant = if is_subtracted { -constant } else { constant };
            if is_sum(rest.view()) { pending.push((constant, rest)) } else { found.push((constant, rest)) }
        }
    }
    found
}

/// In normal form, as one sum with no constant term.
pub(super) fn flattened(context: &Context, expr: &Expr, name: &str) -> Result<Expr> {
    let normal = context.normal(expr)?;
    let is_nested =
        |term: View<'_>| !term.holds(name) || term.factors().iter().any(|factor| is_sum(factor.0.unsigned().0));
    if !normal.view().terms().iter().any(|term| is_nested(term.0)) {
        return Ok(normal);
    }
    context.normal(&terms(&normal, name).into_iter().map(|(constant, rest)| constant * rest).sum())
}

/// The other form if it is found with little work and is shorter.
fn shorter(context: &Context, expr: Expr, other: impl Fn(&Field<'_>, &Expr) -> Result<Expr>) -> Result<Expr> {
    let found = context.attempt(EFFORT, |limited| {
        context
            .normal(&other(&Field::formal(limited, Identities { free_roots: true, ..Identities::default() }), &expr)?)
    })?;
    Ok(found.filter(|form| form.weight() < expr.weight()).unwrap_or(expr))
}

fn factored(field: &Field<'_>, expr: &Expr) -> Result<Expr> {
    field.factored(&field.read(expr)?, Order::Readable)
}

/// With the arguments of calls and the radicands multiplied out or cancelled, where a substitution has left sums within them.
pub(super) fn with_plain_arguments(context: &Context, normal: &Expr, name: &str) -> Result<Expr> {
    let is_nested = |whole: View<'_>| {
        let has_sum_below = |view: View<'_>| !is_sum(view) && view.function().is_none() && view.operands().any(is_sum);
        whole.span().any(|at| has_sum_below(whole.expr().at(at)))
    };
    let mut is_wanted = vec![false; normal.len()];
    for view in normal.tokens().filter(|view| view.bound_name().is_none()) {
        if view.function().is_some()
            || view.token() == Token::Pow && !view.last().number().is_some_and(|n| n.is_integer())
        {
            for operand in view.operands() {
                is_wanted[operand.index()] = operand.holds(name) && is_nested(operand) && !operand.is_loose();
            }
        }
    }
    if !is_wanted.contains(&true) {
        return Ok(normal.clone());
    }
    let plain =
        |argument, _| shorter(context, argument, |field, expr| field.expanded(&field.read(expr)?, Order::Descending));
    context.normal(&bottom_up(normal, &context.budget, |view, _| is_wanted[view.index()], plain)?)
}

pub(super) fn finished(context: &Context, antiderivative: &Expr, integrand: &Expr, name: &str) -> Result<Expr> {
    let mut weights = IndexMap::<Expr, Vec<Expr>>::default();
    for (constant, rest) in terms(&context.normal(&with_roots_of_factors(antiderivative))?, name) {
        for (inner, rest) in plain_term(context, rest, name)? {
            weights.entry(rest).or_default().push(&constant * inner);
        }
    }
    // Terms that share an exponential are gathered before it.
    let mut groups = IndexMap::<Expr, Vec<Expr>>::default();
    for (rest, constants) in weights {
        let constant = context.normal(&constants.into_iter().sum())?;
        let constant = if constant.has(|token| matches!(token, Token::Add | Token::Sub)) {
            shorter(context, constant, factored)?
        } else {
            constant
        };
        let is_exponential = |factor: &(View<'_>, bool)| {
            (factor.0.function() == Some(Func::Exp) || factor.0.token() == Token::Pow) && factor.0.last().holds(name)
        };
        let shared =
            rest.view().factors().into_iter().find(is_exponential).map_or(1.into(), |factor| factor.0.copied());
        groups.entry(shared).or_default().push(constant * rest);
    }
    let mut sum = Vec::new();
    for (shared, members) in groups {
        let is_worthwhile = members.len() > 1 && !shared.is_int(1);
        let together: Expr = members.into_iter().sum();
        sum.push(if is_worthwhile { shorter(context, context.normal(&together)?, factored)? } else { together });
    }
    context.normal(&with_reciprocal_waves(&context.normal(&sum.into_iter().sum())?, integrand))
}

/// With `sqrt(6)*2^(1/6)` for `sqrt(6*2^(1/3))`.
fn with_roots_of_factors(expr: &Expr) -> Expr {
    let is_surd =
        |view: View<'_>| view.as_power().map_or(view, |power| power.0).number().is_some_and(|base| base.is_positive());
    expr.replace(|view| {
        let (radicand, exponent) = view.as_power().filter(|power| power.0.token() == Token::Mul)?;
        let root = |(factor, divides): &(View<'_>, bool)| {
            factor.copied().pow(Expr::number(&if *divides { -&exponent } else { exponent.clone() }))
        };
        let factors = radicand.factors();
        factors.iter().all(|factor| is_surd(factor.0)).then(|| factors.iter().map(root).product())
    })
}

/// A term without its constant, as terms that are plainer.
fn plain_term(context: &Context, term: Expr, name: &str) -> Result<Vec<(Expr, Expr)>> {
    if term.view().function() == Some(Func::Log) {
        return logarithms(context, &term.view().last().copied(), name);
    }
    let has_fraction_within = |factor: View<'_>| {
        let base = factor.as_power().filter(|power| power.1.is_integer()).map_or(factor, |power| power.0);
        let is_compound =
            |term: View<'_>| term.factors().iter().any(|part| part.0.holds(name) && (part.1 || is_sum(part.0)));
        is_sum(base) && base.terms().iter().any(|term| is_compound(term.0))
    };
    if !term.view().factors().iter().any(|factor| has_fraction_within(factor.0)) {
        return Ok(vec![(1.into(), term)]);
    }
    Ok(terms(&shorter(context, term, factored)?, name))
}

/// A logarithm without the constant factors of its argument, and with a power taken out.
fn logarithms(context: &Context, argument: &Expr, name: &str) -> Result<Vec<(Expr, Expr)>> {
    let is_fraction = |term: &(View<'_>, bool)| term.0.factors().iter().any(|factor| factor.1 && !factor.0.holds(name));
    let mut argument = argument.clone();
    if is_sum(argument.view()) && argument.view().terms().iter().any(is_fraction) {
        argument =
            shorter(context, argument, |field, expr| Ok(constant_and_rest(factored(field, expr)?.view(), name).1))?;
    }
    let rest = constant_and_rest(argument.view(), name).1;
    let mut factors = rest.view().factors();
    factors.retain(|factor| factor.0.holds(name));
    Ok(vec![match factors[..] {
        [(only, divides)] => {
            let is_power = only.token() == Token::Pow && !only.last().holds(name) || only.as_power().is_some();
            let (base, exponent) = match only.as_power() {
                Some((base, exponent)) => (base, Expr::number(&exponent)),
                None if is_power => (only.sides().0, only.last().copied()),
                None => (only, 1.into()),
            };
            (if divides { -exponent } else { exponent }, base.copied().through(Func::Log))
        }
        _ => (1.into(), rest.clone().through(Func::Log)),
    }])
}

/// With `cot` for `1/tan`, and with `tan` and `sec` for quotients of sines and cosines if the integrand has their like.
fn with_reciprocal_waves(normal: &Expr, integrand: &Expr) -> Expr {
    use Func::*;
    const FAMILIES: [[Func; 6]; 2] = [[Sin, Cos, Tan, Cot, Sec, Csc], [Sinh, Cosh, Tanh, Coth, Sech, Csch]];
    if !normal.tokens().any(View::is_wave) {
        return normal.clone();
    }
    let has_quotients =
        integrand.tokens().any(|view| view.is_wave() && !matches!(view.function(), Some(Sin | Cos | Sinh | Cosh)));
    let rewritten = |term: Expr| {
        // For each angle and family, the powers of its sine, its cosine and its tangent.
        let mut powers = IndexMap::<(Expr, usize), [i64; 3]>::default();
        let mut others = Expr::from(1);
        for (factor, divides) in term.view().factors() {
            let (size, is_negated) = factor.unsigned();
            let (base, exponent) =
                size.as_power().map_or((size, Some(1)), |(base, exponent)| (base, exponent.to_i64()));
            let family = usize::from(base.function().is_some_and(Func::is_hyperbolic));
            let place = FAMILIES[family][..3].iter().position(|&function| base.function() == Some(function));
            others = if is_negated { -others } else { others };
            match place.filter(|&place| place == 2 || has_quotients).zip(exponent) {
                Some((place, exponent)) => {
                    powers.entry((base.last().copied(), family)).or_default()[place] +=
                        if divides { -exponent } else { exponent };
                }
                None => others = others.join(if divides { Token::Div } else { Token::Mul }, &size.copied()),
            }
        }
        powers.into_iter().fold(others, |all, ((angle, family), [sines, cosines, tangents])| {
            let shared =
                if sines.signum() == -cosines.signum() { sines.signum() * sines.abs().min(cosines.abs()) } else { 0 };
            let pairs = [(sines - shared, 0, 5), (cosines + shared, 1, 4), (tangents + shared, 2, 3)];
            pairs.into_iter().fold(all, |all, (power, plain, reciprocal)| {
                all * angle
                    .clone()
                    .through(FAMILIES[family][if power < 0 { reciprocal } else { plain }])
                    .pow(power.abs())
            })
        })
    };
    normal.view().signed_terms().map(rewritten).sum()
}

/// The sign of a quadratic in a power of the variable, if its discriminant is negative.
fn signs_of_definite(context: &Context, argument: &Expr, name: &str) -> Result<Option<Signs>> {
    if argument.view().terms().len() < 3 {
        return Ok(None);
    }
    let field = Field::formal(context, Identities::default());
    let value = field.read(argument)?;
    let variable = field.variable(name)?;
    let [(high, a), (middle, b), (0, c)] = &value.numerator().by_powers(variable)[..] else { return Ok(None) };
    if *high != 2 * middle || !value.denominator().is_constant() || !field.is_rational_in(&value, name) {
        return Ok(None);
    }
    let [a, b, c] = [a, b, c].map(|coefficient| field.write_poly(coefficient, Order::Descending));
    let lead = a?;
    let is_definite = decide::signs(context, &(b?.pow(2) - 4 * &lead * c?))?.is(Signs::NOT_POSITIVE);
    is_definite.then(|| decide::signs(context, &lead)).transpose()
}

/// Whether the variable stands only as a plain factor of terms.
fn is_linear(normal: &Expr, name: &str) -> bool {
    let is_plain = |(factor, divides): &(View<'_>, bool)| {
        !factor.holds(name) || !divides && factor.unsigned().0.symbol().is_some()
    };
    normal.view().terms().iter().all(|term| term.0.factors().iter().all(is_plain))
}

/// Whether it is a square root plus terms that are no larger, as `x + sqrt(x^2 + a^2)` is.
fn is_led_by_root(context: &Context, argument: &Expr) -> Result<bool> {
    let is_root = |term: &Expr| {
        term.view().split_coefficient().0.is_positive()
            && term.view().split_coefficient().1.view().function() == Some(Func::Sqrt)
    };
    let Some(root) = argument.view().signed_terms().find(is_root) else { return Ok(false) };
    let rest = context.normal(&(argument - &root))?;
    let margin = expand(context, &(root.pow(2) - rest.clone().pow(2)))?;
    Ok(decide::quick_signs(context, &rest)?.is(Signs::REAL)
        && decide::quick_signs(context, &margin)?.is(Signs::NOT_NEGATIVE))
}

/// With `log(abs(u))` for each logarithm that has a locally constant factor and a real `u` that may be negative. That has
/// the same derivative, and is real.
pub(super) fn with_moduli(context: &Context, antiderivative: &Expr, integrand: &Expr, name: &str) -> Result<Expr> {
    let mut places = Vec::new();
    for (term, _) in antiderivative.view().terms() {
        let mut factors = term.factors();
        factors.retain(|factor| factor.0.holds(name) && factor.0.unsigned().0.function() != Some(Func::Sign));
        if let [(only, false)] = factors[..]
            && only.unsigned().0.function() == Some(Func::Log)
        {
            places.push(only.unsigned().0.last().index());
        }
    }
    if places.is_empty() {
        return Ok(antiderivative.clone());
    }
    let real = where_real(context, integrand, name)?;
    let modulus = |argument: Expr, _| {
        // Where the integrand has no cut, a real linear argument takes both signs, so there is nothing to prove.
        let signs = match real.is_none() && context.assumptions.conditions.is_empty() && is_linear(&argument, name) {
            true => Some(decide::quick_signs(context, &argument)?).filter(|signs| signs.is(Signs::REAL)),
            false => signs_of_definite(context, &argument, name)?,
        };
        Ok(match signs.map_or_else(|| decide::signs(real.as_ref().unwrap_or(context), &argument), Ok)? {
            signs if signs.is(Signs::NOT_NEGATIVE) || !signs.is(Signs::REAL) => argument,
            signs if signs.is(Signs::NOT_POSITIVE) => {
                Expr::tidy_sum(argument.view().signed_terms().map(|term| term.negated()))
            }
            _ if is_led_by_root(context, &argument)? => argument,
            _ => argument.through(Func::Abs),
        })
    };
    let result = bottom_up(antiderivative, &context.budget, |view, _| places.contains(&view.index()), modulus)?;
    if result == *antiderivative { Ok(result) } else { context.normal(&result) }
}
