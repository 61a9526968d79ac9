//! Between exponentials, logarithms, and circular and hyperbolic functions.

use std::collections::BTreeMap;

use super::candidates::{Forms, by_factors, lightest};
use crate::algebra::{Field, Identities, Order, decide};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::poly::Poly;
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// The exponent of a power of `e`.
fn exponent_of(view: View<'_>) -> Option<Expr> {
    match view.token() {
        Token::Constant(Constant::E) => Some(1.into()),
        _ => (view.function() == Some(Func::Exp)).then(|| view.last().copied()),
    }
}

/// A sum of exponentials that is symmetric about its middle exponent is one exponential times hyperbolic functions.
pub(super) fn to_hyperbolic(context: &Context, normal: &Expr) -> Result<Forms> {
    let is_sum = |token| matches!(token, Token::Add | Token::Sub);
    if normal.tokens().filter_map(exponent_of).nth(1).is_none()
        || !normal.has(is_sum)
        || normal.view().function().is_some()
    {
        return Ok(Vec::new());
    }
    let field = Field::formal(context, Identities::default());
    let value = field.read_normal(normal.view())?;
    if value.is_zero() || value.numerator().len() > 2 * normal.len() {
        return Ok(Vec::new());
    }
    let mut forms = Forms::new();
    // The exponentials before the two sides may cancel, though each makes its own side longer.
    let [above, below] = [value.numerator(), value.denominator()].map(|side| about_middle(&field, &side));
    let (above, below) = (above?, below?);
    if above.is_some() || below.is_some() {
        let plain =
            |side: Option<Expr>, poly: &Poly| side.map_or_else(|| field.write_poly(poly, Order::Descending), Ok);
        forms.push((Rule::Hyperbolic, plain(above, &value.numerator())? / plain(below, &value.denominator())?));
    }
    forms.extend(
        by_factors(&field, &value, |poly| Ok(Vec::from_iter(about_middle(&field, poly)?)))?
            .into_iter()
            .map(|form| (Rule::Hyperbolic, form)),
    );
    Ok(forms)
}

/// It is `None` unless each term has a mirror image, with the same coefficient up to its sign.
fn about_middle(field: &Field<'_>, poly: &Poly) -> Result<Option<Expr>> {
    let atoms = Vec::from_iter(poly.variables().filter_map(|atom| Some((atom, exponent_of(field.atom(atom).view())?))));
    let terms = poly.by_monomials(|atom| atoms.iter().any(|known| known.0 == atom));
    let ends = |atom: usize| {
        let degrees = || terms.iter().map(move |term| i64::from(term.0.degree(atom)));
        degrees().min().unwrap_or(0) + degrees().max().unwrap_or(0)
    };
    // Exponents are doubled, so that the middle is whole.
    let offset = |monomial: &Poly| {
        Vec::from_iter(atoms.iter().map(|known| 2 * i64::from(monomial.degree(known.0)) - ends(known.0)))
    };
    let offsets = BTreeMap::from_iter(terms.iter().map(|(monomial, coefficient)| (offset(monomial), coefficient)));
    let exponent = |doubled: &[i64]| doubled.iter().zip(&atoms).map(|(&times, atom)| times * &atom.1 / 2).sum::<Expr>();
    let mut sum = Vec::new();
    for (offset, &coefficient) in &offsets {
        let mirror = Vec::from_iter(offset.iter().map(|times| -times));
        let wave = match offsets.get(&mirror) {
            _ if *offset == mirror => return Ok(None),
            Some(&other) if other == coefficient => Func::Cosh,
            Some(&other) if *other == -coefficient.clone() => Func::Sinh,
            _ => return Ok(None),
        };
        if *offset > mirror {
            sum.push(2 * field.write_poly(coefficient, Order::Descending)? * exponent(offset).through(wave));
        }
    }
    let middle = exponent(&Vec::from_iter(atoms.iter().map(|known| ends(known.0)))).through(Func::Exp);
    let plain = Field::formal(field.context, Identities::default());
    (terms.len() > 1)
        .then(|| {
            field.context.normal(&(middle * plain.factored(&plain.read(&sum.into_iter().sum())?, Order::Descending)?))
        })
        .transpose()
}

/// A circular function of `I*u` is its hyperbolic namesake of `u`, and the other way round.
pub(super) fn of_imaginary_angle(context: &Context, normal: &Expr) -> Result<Option<Expr>> {
    use Func::*;
    const NAMESAKES: [(Func, Func, i64); 6] =
        [(Sin, Sinh, 1), (Cos, Cosh, 0), (Tan, Tanh, 1), (Sinh, Sin, 1), (Cosh, Cos, 0), (Tanh, Tan, 1)];
    let namesake = NAMESAKES.iter().find(|row| Some(row.0) == normal.view().function());
    let Some(&(_, other, power)) = namesake.filter(|_| normal.is_complex_by_form()) else { return Ok(None) };
    let unit = Expr::constant(Constant::I);
    let angle = context.normal(&(normal.view().last().copied() / &unit))?;
    Ok((!angle.is_complex_by_form()).then(|| unit.pow(power) * angle.through(other)))
}

/// By Euler's formula and its hyperbolic namesake.
pub(super) fn from_waves(context: &Context, normal: &Expr) -> Result<Forms> {
    use Func::*;
    let unit = Expr::constant(Constant::I);
    let is_complex = normal.is_complex_by_form();
    let is_wanted = |view: View<'_>| {
        matches!(view.function(), Some(Sinh | Cosh)) || is_complex && matches!(view.function(), Some(Sin | Cos))
    };
    if normal.tokens().filter(|&view| is_wanted(view)).nth(1).is_none() || normal.view().function().is_some() {
        return Ok(Vec::new());
    }
    let rewritten = normal.replace(|view| {
        let function = view.function().filter(|_| is_wanted(view))?;
        let exponent = if function.is_circular() { &unit * view.last().copied() } else { view.last().copied() };
        let (rising, falling) = (exponent.clone().through(Exp), (-exponent).through(Exp));
        Some(match function {
            Sin => (rising - falling) / (2 * &unit),
            Sinh => (rising - falling) / 2,
            _ => (rising + falling) / 2,
        })
    });
    let field = Field::formal(context, Identities::default());
    let value = field.read(&rewritten)?;
    Ok(vec![(
        Rule::Exponentials,
        lightest([field.expanded(&value, Order::Descending)?, field.quotient(&value, Order::Descending)?]),
    )])
}

/// `exp(u*log(b))` is `b^u`, and the logarithm of a fraction below 1 is less that of its reciprocal.
pub(super) fn of_logarithms(_: &Context, normal: &Expr) -> Result<Forms> {
    let is_log = |view: &View<'_>| view.function() == Some(Func::Log);
    let below_one = |view: View<'_>| {
        is_log(&view).then(|| view.last().number())?.filter(|number| number.is_positive() && number.floor().is_zero())
    };
    let mut forms = Forms::new();
    if normal.tokens().any(|view| below_one(view).is_some()) {
        forms.push((
            Rule::ExpLog,
            normal.replace(|view| below_one(view).map(|number| -(1 / Expr::number(&number)).through(Func::Log))),
        ));
    }
    if normal.view().function() == Some(Func::Exp) && normal.tokens().any(|view| is_log(&view)) {
        let factor = |(term, is_subtracted): (View<'_>, bool)| {
            let exponent = if is_subtracted { -term.copied() } else { term.copied() };
            match term.factors().into_iter().filter(|factor| !factor.1).map(|factor| factor.0.unsigned().0).find(is_log)
            {
                Some(log) => log.last().copied().pow(exponent / log.copied()),
                None => exponent.through(Func::Exp),
            }
        };
        forms.push((Rule::ExpLog, normal.view().last().terms().into_iter().map(factor).product()));
    }
    Ok(forms)
}

/// `log(a) - log(b)` is `log(a/b)` where one of them is not negative, and so for sums.
pub(super) fn merge_logarithms(context: &Context, normal: &Expr) -> Result<Option<Expr>> {
    let (mut inside, mut others, mut merged, mut any_sign) = (Expr::from(1), Vec::new(), 0, true);
    for (term, subtracted) in normal.view().terms() {
        let is_log = term.token() == Token::Call(Func::Log, 1);
        if is_log
            && (decide::quick_signs(context, &term.last().copied())?.is(Signs::NOT_NEGATIVE)
                || (!subtracted && std::mem::take(&mut any_sign)))
        {
            (inside, merged) =
                (inside.join(if subtracted { Token::Div } else { Token::Mul }, &term.last().copied()), merged + 1);
        } else {
            others.push((term, subtracted));
        }
    }
    let join = |sum: Expr, (term, subtracted): (View<'_>, bool)| {
        sum.join(if subtracted { Token::Sub } else { Token::Add }, &term.copied())
    };
    (merged > 1).then(|| context.normal(&others.into_iter().fold(inside.through(Func::Log), join))).transpose()
}
