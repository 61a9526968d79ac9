//! Integration by parts.

use super::Offer;
use crate::expr::{Expr, Func, Token, View};
use crate::integral::goal::{Goal, Move, product_of};
use crate::number::Number;
use crate::print::document::sentence;

/// Differentiates the logarithms and the inverse functions, whose derivatives are simpler.
pub(super) fn against_inverse(goal: &Goal) -> Offer {
    use Func::*;
    let is_inverse = |view: View<'_>| {
        matches!(
            view.function(),
            Some(Log | Erf | Asin | Acos | Atan | Acot | Asec | Acsc | Asinh | Acosh | Atanh | Acoth | Asech | Acsch)
        )
    };
    // A sum such as `a + b*log(x)` does as well.
    let is_simpler = |base: View<'_>| {
        let mut factors =
            base.terms().into_iter().flat_map(|term| term.0.factors()).filter(|factor| goal.varies(factor.0));
        factors.all(|(factor, divides)| !divides && is_inverse(factor.unsigned().0))
    };
    Ok(by_parts(goal, |(base, exponent)| is_natural(exponent) && is_simpler(*base)))
}

/// Differentiates the polynomial factors, which lowers their degree.
pub(super) fn against_power(goal: &Goal) -> Offer {
    let is_transcendental = |view: View<'_>| match view.token() {
        Token::Pow => goal.varies(view.last()),
        Token::Call(Func::Exp, _) | Token::Apply(..) => true,
        _ => view.is_wave(),
    };
    if !goal.parts().any(is_transcendental) {
        return Ok(None);
    }
    Ok(by_parts(goal, |(base, exponent)| is_natural(exponent) && goal.is_polynomial(*base)))
}

fn is_natural(exponent: &Number) -> bool {
    exponent.is_integer() && exponent.is_positive()
}

fn by_parts(goal: &Goal, is_chosen: impl Fn(&(View<'_>, Number)) -> bool) -> Option<Move> {
    let (chosen, others): (Vec<_>, Vec<_>) = goal.powers().into_iter().partition(is_chosen);
    if chosen.is_empty() {
        return None;
    }
    let factor = product_of(&chosen);
    let other = product_of(&others);
    let first = Move::split("", [other.clone()]);
    let sequel = move |goal: &Goal, integrals: &[Expr]| {
        let integral = goal.normal(&integrals[0])?;
        let why = sentence![
            "Integrate by parts: differentiate ",
            goal.normal(&factor)?,
            ", and integrate ",
            goal.normal(&other)?,
            " to ",
            &integral,
            ":"
        ];
        let is_polynomial = goal.is_polynomial(integral.view());
        let known = if is_polynomial {
            &factor * &integral
        } else {
            integral.view().signed_terms().map(|term| term * &factor).sum()
        };
        Ok(Move { known, ..Move::split(why, [-integral * goal.slope(&factor)?]) })
    };
    Some(Move { sequel: Some(Box::new(sequel)), ..first })
}
