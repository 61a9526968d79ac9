//! Other forms of an expression, of which the shortest is kept if it is shorter.

use crate::algebra::{Field, Identities, Order};
use crate::error::Result;
use crate::expr::{Expr, Func, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::rewrite::builder::Known;
use crate::rewrite::rule::Rule;

/// The number of tokens, with a surcharge on bars, calls and long numbers.
pub(super) fn cost(expr: &Expr) -> usize {
    let weight = |view: View<'_>| match view.token() {
        Token::Div | Token::Call(..) => 6,
        Token::Neg => 3,
        Token::Small(_, value) => 4 + value.max(1).ilog10() as usize / 2,
        Token::Big(_) => 4 + view.number().map_or(0, |number| number.bits() as usize / 7),
        _ => 4,
    };
    expr.tokens().map(weight).sum()
}

fn has_call(expr: &Expr, test: impl Fn(Func) -> bool) -> bool {
    expr.has(|token| matches!(token, Token::Call(function, _) if test(function)))
}

/// The sets of identities that could make a difference, the plainest first, each with the rule that it stands for.
pub(super) fn relevant_identities(expr: &Expr) -> Vec<(Identities, Option<Rule>)> {
    let plain = Identities::default();
    let mut all = vec![(plain, None)];
    let is_quotient =
        |function| (Func::Tan..=Func::Csc).contains(&function) || (Func::Tanh..=Func::Csch).contains(&function);
    let is_wave = |function| matches!(function, Func::Sin | Func::Cos | Func::Sinh | Func::Cosh);
    for quotients in [false, true] {
        if has_call(expr, |function| is_quotient(function) || (!quotients && is_wave(function))) {
            all.extend(
                [true, false]
                    .map(|way| (Identities { pythagoras: Some(way), quotients, ..plain }, Some(Rule::Pythagoras))),
            );
        }
    }
    let is_exponential = |view: View<'_>| {
        view.token() == Token::Pow && view.sides().0.number().is_some() && view.last().number().is_none()
    };
    if has_call(expr, |function| function == Func::Log) || expr.tokens().any(is_exponential) {
        all.push((Identities { logarithms: true, ..plain }, Some(Rule::ExpLog)));
    }
    all
}

/// A shorter form of an expression in normal form, with the rule that gave it.
pub(super) fn shortest(context: &Context, normal: &Expr, effort: u64) -> Result<Option<(Rule, Expr)>> {
    let mut found = Vec::new();
    for (identities, rule) in relevant_identities(normal) {
        // What was found before the effort ran out still counts.
        context.attempt(effort, |context| {
            let field = Field::with(context, identities);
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
    found.extend(merge_logarithms(context, normal)?.map(|form| (Rule::ExpLog, form)));
    Ok(found.into_iter().min_by_key(|form| cost(&form.1)).filter(|form| cost(&form.1) < cost(normal)))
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
            let of = |function| call.last().to_expr().through(function);
            let candidate =
                context.normal(&(&normal * (of(merged) * of(below) / of(above)).pow(Expr::number(&power))))?;
            normal = if cost(&candidate) < cost(&normal) { candidate } else { normal };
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
            && (context.known(&term.last().to_expr())? >= Known::NotNegative
                || (!subtracted && std::mem::take(&mut any_sign)))
        {
            (inside, merged) =
                (inside.join(if subtracted { Token::Div } else { Token::Mul }, &term.last().to_expr()), merged + 1);
        } else {
            others.push((term, subtracted));
        }
    }
    let join = |sum: Expr, (term, subtracted): (View<'_>, bool)| {
        sum.join(if subtracted { Token::Sub } else { Token::Add }, &term.to_expr())
    };
    (merged > 1).then(|| context.normal(&others.into_iter().fold(inside.through(Func::Log), join))).transpose()
}
