//! Roots of sums.

use num_traits::Signed;

use super::candidates::Forms;
use crate::algebra::{Field, Identities, Order, decide};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// A root of a higher degree is not denested.
const MOST_DEGREE: i64 = 15;

fn is_sum(view: View<'_>) -> bool {
    matches!(view.token(), Token::Add | Token::Sub)
}

/// The sum under a principal root, and the exponent.
fn root_of_sum(view: View<'_>) -> Option<(View<'_>, Number)> {
    view.as_power().filter(|(base, exponent)| !exponent.is_integer() && is_sum(*base))
}

/// A positive number that divides all the terms under a root may leave it, as may a square that other roots hide. A root of
/// a product may take in that product.
pub(super) fn of_radicands(context: &Context, normal: &Expr) -> Result<Forms> {
    let mut forms = Forms::new();
    let field = Field::formal(context, Identities::default());
    for (root, divides) in normal.view().factors().into_iter().map(|factor| (factor.0.unsigned().0, factor.1)) {
        let instead = |form: Expr| normal.replace(|view| (view.index() == root.index()).then(|| form.clone()));
        if let Some((product, exponent)) =
            root.as_power().filter(|power| matches!(power.0.token(), Token::Mul | Token::Div))
        {
            let raised = |more: i64| {
                let amends = product.copied().pow(if divides { more } else { -more });
                instead(product.copied().pow(Expr::number(&exponent) + more)) * amends
            };
            forms.extend([-1, 1, 2].map(|more| (Rule::PowerLaws, raised(more))));
            forms.extend(by_factors(context, product, &exponent)?.map(|form| (Rule::RootFactors, instead(form))));
        }
        let Some((sum, exponent)) = root_of_sum(root) else { continue };
        let value = field.read_normal(sum)?;
        if value.denominator().is_constant() && !value.is_zero() {
            let content =
                Number::from_parts(value.numerator().content(field.budget)?.abs(), value.denominator().lead());
            let rest = field.expanded(&field.div(&value, &content.clone().into())?, Order::Descending)?;
            let [outside, inside] = [Expr::number(&content), rest].map(|part| part.pow(Expr::number(&exponent)));
            forms.extend((!content.is_one()).then(|| (Rule::RootFactors, instead(outside * inside))));
        }
        let (above, below) = exponent.split();
        if below == 2i64.into()
            && field.last_square_root(&value.numerator()).is_some()
            && let Some(base) = field.root_within(&value)?.map(|base| field.write(&base)).transpose()?
            && let Some(size) = principal_of_two(context, base)?
        {
            forms.push((Rule::Denest, instead(size.pow(Expr::number(&above)))));
        }
    }
    Ok(forms)
}

/// A power of a product with its positive factors raised on their own, where they may meet their like.
fn by_factors(context: &Context, product: View<'_>, exponent: &Number) -> Result<Option<Expr>> {
    let mut powers = Vec::new();
    let mut rest = Expr::from(1);
    for (factor, divides) in product.factors() {
        let factor = if divides { 1 / factor.copied() } else { factor.copied() };
        match decide::quick_signs(context, &factor)? {
            Signs::POSITIVE => powers.push(factor.pow(Expr::number(exponent))),
            _ => rest = rest * factor,
        }
    }
    Ok((!powers.is_empty()).then(|| powers.into_iter().product::<Expr>() * rest.pow(Expr::number(exponent))))
}

/// Of a square root and its negative, the principal one, if that can be told. No principal root has a negative real part.
fn principal_of_two(context: &Context, root: Expr) -> Result<Option<Expr>> {
    let signs = decide::signs(context, &root)?;
    for candidate in [root.clone(), context.normal(&-&root)?] {
        let mut rest = Expr::default();
        for (term, is_subtracted) in candidate.view().terms() {
            let (times, unit) = term.split_coefficient();
            if unit.view().function() != Some(Func::Sqrt) || times.is_negative() != is_subtracted {
                rest = if is_subtracted { rest - term.copied() } else { rest + term.copied() };
            }
        }
        let real_part = decide::parts(context, &rest)?.map_or(rest, |[re, _]| re);
        if decide::signs(context, &real_part)? == Signs::POSITIVE
            || decide::signs(context, &candidate)?.is(Signs::NOT_NEGATIVE)
        {
            return Ok(Some(candidate));
        }
    }
    Ok(signs.is(Signs::REAL).then(|| root.through(Func::Abs)))
}

/// A real odd root of `a + b`, whose squares are rational, as `p*a + q*b`.
///
/// If there is such a form, then the root of `a - b` is `p*a - q*b`. So their sum and difference suggest `p` and `q`, and
/// raising to the power decides.
pub(super) fn denested_odd_root(context: &Context, constant: &Expr) -> Result<Option<Expr>> {
    let view = constant.view();
    let (sum, (power, degree)) = match (view.function(), root_of_sum(view)) {
        (Some(Func::Cbrt), _) => (view.last(), (Number::ONE, 3i64.into())),
        (Some(Func::Root), _) => (view.sides().0, (Number::ONE, view.last().number().unwrap_or(Number::ZERO))),
        (_, Some((sum, exponent))) if decide::quick_signs(context, &sum.copied())? == Signs::POSITIVE => {
            (sum, exponent.split())
        }
        _ => return Ok(None),
    };
    let Ok([a, b]) = <[Expr; 2]>::try_from(Vec::from_iter(sum.signed_terms())) else {
        return Ok(None);
    };
    for term in [&a, &b] {
        if degree.is_even()
            || degree > MOST_DEGREE.into()
            || !context.normal(&(term * term))?.view().number().is_some_and(|square| square.is_positive())
        {
            return Ok(None);
        }
    }
    let degree = Expr::number(&degree);
    let root = |radicand: Expr| Expr::call(Func::Root, &[&radicand, &degree]);
    let (whole, conjugate) = (root(&a + &b), root(&a - &b));
    let p = decide::likely_rational(context, &((&whole + &conjugate) / (2 * &a)))?;
    let q = decide::likely_rational(context, &((whole - conjugate) / (2 * &b)))?;
    let Some((p, q)) = p.zip(q) else { return Ok(None) };
    let value = Expr::number(&p) * &a + Expr::number(&q) * &b;
    let field = Field::formal(context, Identities::default());
    let is_root = field.read(&(value.clone().pow(degree) - a - b))?.is_zero();
    is_root.then(|| field.quotient(&field.read(&value.pow(Expr::number(&power)))?, Order::Descending)).transpose()
}
