//! Other forms of an expression, of which the shortest is kept if it is shorter.

use super::products::merge_quotients;
use super::{exponentials, factorials, inverses, products, radicals, waves};
use crate::algebra::{Field, Identities, Order, Scalar, decide, factor};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token, View};
use crate::poly::{Factored, Poly};
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// Forms of one value, each with the rule that gave it.
pub(super) type Forms = Vec<(Rule, Expr)>;

/// Each sees at a glance whether a normal form is of its kind.
const SOURCES: [fn(&Context, &Expr) -> Result<Forms>; 10] = [
    waves::combined,
    waves::by_half_angles,
    products::double_angles,
    products::like_exponents,
    exponentials::to_hyperbolic,
    exponentials::from_waves,
    exponentials::of_logarithms,
    factorials::cancelled,
    inverses::complements,
    radicals::of_radicands,
];

/// A longer expression is not offered to those.
const LONGEST: usize = 1000;

/// A shorter form of an expression in normal form, with the rule that gave it.
pub(super) fn shortest(context: &Context, normal: &Expr, effort: u64) -> Result<Option<(Rule, Expr)>> {
    let mut found = Vec::new();
    for (identities, rule) in Identities::relevant_to(normal) {
        // What was found before the effort ran out still counts.
        context.attempt(effort, |context| {
            let field = Field::formal(context, identities);
            let value = field.read_normal(normal.view())?;
            let mut offer = |plain_rule, form: Expr| {
                merge_quotients(context, &form).map(|form| found.push((rule.unwrap_or(plain_rule), form)))
            };
            if value.numerator().len() + value.denominator().len() > 40 * normal.len() {
                return Ok(());
            }
            let divides = normal.has(|token| token == Token::Div);
            offer(if divides { Rule::Cancel } else { Rule::Expand }, field.quotient(&value, Order::Descending)?)?;
            offer(Rule::Expand, field.expanded(&value, Order::Descending)?)?;
            offer(if divides { Rule::Cancel } else { Rule::CommonFactor }, field.factored(&value, Order::Descending)?)
        })?;
    }
    if normal.has(|token| token == Token::Div) {
        found.extend(context.attempt(effort, |context| cancel_related(context, normal))?.flatten());
    }
    if has_root_in_nested_quotient(normal) {
        let by_factors = |context: &Context| context.normal(&factor::factor_normal(context, normal)?);
        found.extend(context.attempt(effort, by_factors)?.map(|form| (Rule::Cancel, form)));
    }
    for source in SOURCES.into_iter().filter(|_| normal.len() <= LONGEST) {
        // A form that is undefined is just no form of it.
        for (rule, form) in
            context.attempt(effort, |context| decide::evidence(source(context, normal)))?.flatten().unwrap_or_default()
        {
            found.extend(decide::evidence(merge_quotients(context, &form))?.map(|form| (rule, form)));
        }
    }
    found.extend(exponentials::merge_logarithms(context, normal)?.map(|form| (Rule::ExpLog, form)));
    Ok(found.into_iter().min_by_key(|form| form.1.weight()).filter(|form| form.1.weight() < normal.weight()))
}

/// Multiplying out such a product squares its roots, which hides the factors that its sums have in common.
fn has_root_in_nested_quotient(normal: &Expr) -> bool {
    let is_nested = |view: View<'_>| view.token() == Token::Div && view.index() + 1 < normal.len();
    matches!(normal.view().token(), Token::Mul | Token::Div)
        && normal.has(|token| matches!(token, Token::Call(Func::Sqrt, _)))
        && normal.tokens().any(is_nested)
}

/// The quotient without the common factors that its roots hide, if it has any.
fn cancel_related(context: &Context, normal: &Expr) -> Result<Option<(Rule, Expr)>> {
    let field = Field::formal(context, Identities::default());
    let value = field.read_normal(normal.view())?;
    let reduced = decide::evidence(field.lowest_terms(&value))?.filter(|reduced| *reduced != value);
    reduced.map(|value| Ok((Rule::Cancel, context.normal(&field.quotient(&value, Order::Descending)?)?))).transpose()
}

/// The shortest of some forms. The first wins a tie.
pub(super) fn lightest(forms: impl IntoIterator<Item = Expr>) -> Expr {
    forms.into_iter().min_by_key(Expr::weight).unwrap_or_default()
}

/// A quotient with each irreducible factor in the shortest of its `forms`, with the two sides so as wholes, and with each
/// factor in one of them even if that is longer, since a number before it may cancel.
pub(super) fn by_factors(
    field: &Field<'_>,
    value: &Scalar,
    forms: impl Fn(&Poly) -> Result<Vec<Expr>>,
) -> Result<Vec<Expr>> {
    let choices = |poly: &Poly| {
        let plain = field.write_poly(poly, Order::Descending)?;
        let other = if poly.total_degree() > 1 || poly.len() > 1 {
            forms(poly)?.into_iter().min_by_key(Expr::weight)
        } else {
            None
        };
        Ok::<_, Error>([lightest([plain.clone()].into_iter().chain(other.clone())), other.unwrap_or(plain)])
    };
    let [mut shortest, mut changed, mut whole] = [1, 1, 1].map(Expr::from);
    for (side, sign) in [(value.numerator(), 1), (value.denominator(), -1)] {
        let Factored { content, factors } = side.factor(field.budget)?;
        let mut products = [0, 1].map(|_| Expr::number(&content.clone().into()));
        for (factor, times) in &factors {
            let [first, second] = choices(factor)?;
            products = [&products[0] * first.pow(*times), &products[1] * second.pow(*times)];
        }
        let [as_whole, changed_whole] =
            if factors.len() > 1 || side.len() == 1 { choices(&side)? } else { products.clone() };
        let [first, second] = products;
        shortest = shortest * first.pow(sign);
        changed = changed * if side.len() == 1 { changed_whole } else { second }.pow(sign);
        whole = whole * as_whole.pow(sign);
    }
    let mut quotients = vec![changed, shortest, whole];
    quotients.dedup();
    Ok(quotients)
}
