//! An equation between two products of exponentials, worked by logarithms as it is by hand.

use super::{opening, sides};
use crate::algebra::{Field, Identities, Order, Ring, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func, Token, View};
use crate::print::document::{Explanation, sentence};
use crate::rewrite::Context;

/// The first steps, and the polynomial equation that they lead to.
pub fn taken(context: &Context, equation: &Expr, name: &str) -> Result<Option<(Explanation, Expr)>> {
    let typed = sides(equation);
    let (Some(left), Some(right)) = (logarithm(typed.0.view()), logarithm(typed.1.view())) else { return Ok(None) };
    let field = Field::with(context, Identities { logarithms: true, ..Identities::default() });
    let ring = Ring::new(&field, name)?;
    field.survey(context.normal(&(&left - &right))?.view())?;
    let values = [field.read(&left)?, field.read(&right)?];
    let is_polynomial = |value: &Scalar| field.is_rational_in(value, name) && !value.denominator().has(ring.variable);
    if !values.iter().all(is_polynomial) || equation.variables() != [name] {
        return Ok(None);
    }
    let mut steps = Explanation::default();
    steps.show(opening(&[name]), [typed]);
    let mut logs = Vec::from_iter(values.iter().flat_map(|value| value.numerator().variables().collect::<Vec<_>>()));
    logs.retain(|&atom| atom != ring.variable);
    logs.dedup();
    if let [atom] = logs[..]
        && field.atom(atom).view().function() == Some(Func::Log)
        && let [Ok(left), Ok(right)] = values.each_ref().map(|value| field.div(value, &Scalar::atom(atom)))
        && !left.denominator().has(atom)
        && !right.denominator().has(atom)
    {
        let base = field.atom(atom).view().last().copied();
        let [left, right] = [field.expanded(&left, Order::Descending)?, field.expanded(&right, Order::Descending)?];
        steps.advance(
            sentence!["Write both sides as powers of ", &base, ":"],
            [(base.clone().pow(&left), base.clone().pow(&right))],
        );
        steps.show("Equal powers of one base have equal exponents:", [(left.clone(), right.clone())]);
        return Ok(Some((steps, left - right)));
    }
    steps.show("Take the logarithm of both sides:", [(left.clone(), right.clone())]);
    Ok(Some((steps, left - right)))
}

/// Of a product of positive numbers and their powers.
fn logarithm(side: View<'_>) -> Option<Expr> {
    let is_positive = |view: View<'_>| view.to_rational().is_some_and(|number| number.0.is_positive());
    let of_factor = |(factor, divides): (View<'_>, bool)| {
        let log = match factor.token() {
            Token::Call(Func::Exp, _) => factor.last().copied(),
            Token::Pow if is_positive(factor.sides().0) => {
                Expr::tidy_product([factor.last().copied(), factor.sides().0.copied().through(Func::Log)])
            }
            _ if factor.token() == Token::int(1) => 0.into(),
            _ => is_positive(factor).then(|| factor.copied().through(Func::Log))?,
        };
        Some(if divides { log.negated() } else { log })
    };
    side.factors().into_iter().map(of_factor).collect::<Option<Vec<_>>>().map(Expr::tidy_sum)
}
