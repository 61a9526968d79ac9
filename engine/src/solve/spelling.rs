//! Roots as they would be written by hand.

use crate::algebra::decide;
use crate::algebra::forms::expand;
use crate::algebra::simplify::simplify;
use crate::cost;
use crate::error::Result;
use crate::expr::{Expr, Signs, Token, View};
use crate::number::{IBig, Number, integer};
use crate::rewrite::Context;

/// A longer root stays as it is.
const LONGEST: usize = 100;

/// The shortest form that is found, unless the root is long or is numbered.
pub(super) fn polished(context: &Context, value: &Expr) -> Result<Expr> {
    if value.view().number().is_some()
        || value.len() > LONGEST
        || value.tokens().any(|view| view.bound_name().is_some())
    {
        return Ok(value.clone());
    }
    let mut forms = vec![value.clone(), simplify(context, value)?];
    if value.view().is_constant() && value.has(|token| token == Token::Pow) {
        forms.extend(with_whole_radicals(context, &expand(context, value)?)?);
    }
    Ok(forms.into_iter().min_by_key(Expr::weight).unwrap_or_default())
}

/// `(3/2)^(1/30) - 1`, where the normal form has a root of each prime and the rational term first.
fn with_whole_radicals(context: &Context, sum: &Expr) -> Result<Option<Expr>> {
    let (numbers, others): (Vec<Expr>, Vec<Expr>) =
        sum.view().signed_terms().partition(|term| !term.has(|token| token == Token::Pow));
    let [radical] = &others[..] else { return Ok(None) };
    let mut degree = IBig::ONE;
    for exponent in radical.tokens().filter_map(View::as_power).map(|power| power.1) {
        degree = integer::lcm(&degree, &exponent.denominator(), &context.budget)?;
    }
    let size = if radical.is_negative() { radical.negated() } else { radical.clone() };
    let is_positive = decide::quick_signs(context, &size)? == Signs::POSITIVE;
    let degree = Number::from(degree);
    let exponent = Expr::number(&degree.recip()?);
    let power = context.attempt(cost::BRANCH, |context| context.normal(&size.clone().pow(Expr::number(&degree))))?;
    let whole = power.filter(|power| is_positive && power.view().number().is_some()).map(|power| power.pow(exponent));
    let size = whole.filter(|whole| whole.weight() < size.weight()).unwrap_or(size);
    let terms = [vec![if radical.is_negative() { size.negated() } else { size }], numbers];
    let [first, second] = if radical.is_negative() { [1, 0] } else { [0, 1] };
    Ok(Some(Expr::tidy_sum([&terms[first][..], &terms[second]].concat())))
}
