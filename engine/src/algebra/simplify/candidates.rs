//! Other forms of an expression, of which the shortest is kept if it is shorter.

use crate::algebra::{Field, Identities, Order, decide, factor};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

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
    found.extend(merge_logarithms(context, normal)?.map(|form| (Rule::ExpLog, form)));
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

/// The normal form, with `sin(u)^k/cos(u)^k` as `tan(u)^k`. The quotient's domain is the same.
fn merge_quotients(context: &Context, form: &Expr) -> Result<Expr> {
    const MERGES: [(Func, Func, Func); 4] = [
        (Func::Sin, Func::Cos, Func::Tan),
        (Func::Cos, Func::Sin, Func::Cot),
        (Func::Sinh, Func::Cosh, Func::Tanh),
        (Func::Cosh, Func::Sinh, Func::Coth),
    ];
    let mut normal = context.normal(form)?;
    if normal.view().token() != Token::Div || normal.len() > super::LOCAL {
        return Ok(normal);
    }
    for (factor, _) in normal.clone().view().factors().into_iter().filter(|factor| !factor.1) {
        let factor = if factor.token() == Token::Neg { factor.last() } else { factor };
        let whole = (factor.token() == Token::Pow).then(|| factor.last().number()).flatten().filter(Number::is_integer);
        let (call, power) = whole.map_or((factor, Number::ONE), |power| (factor.sides().0, power));
        if let Some(&(above, below, merged)) = MERGES.iter().find(|merge| call.token() == Token::Call(merge.0, 1)) {
            let of = |function| call.last().copied().through(function);
            let candidate =
                context.normal(&(&normal * (of(merged) * of(below) / of(above)).pow(Expr::number(&power))))?;
            normal = if candidate.weight() < normal.weight() { candidate } else { normal };
        }
    }
    Ok(normal)
}

/// `log(a) - log(b)` is `log(a/b)` where one of them is not negative, and so for sums.
fn merge_logarithms(context: &Context, normal: &Expr) -> Result<Option<Expr>> {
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
