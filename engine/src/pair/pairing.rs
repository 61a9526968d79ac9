//! The numeric pairing `<x,y> = 2^x*(2*y + 1) - 1`, a bijection onto the natural numbers.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Draft, Expr, Token, View};
use crate::number::{IBig, Number};
use crate::rewrite::Context;

/// The value of an expression in normal form.
pub(crate) fn natural(value: &Expr) -> Result<IBig> {
    let whole = value.view().number().filter(|number| !number.is_negative()).and_then(|number| number.to_integer());
    whole.ok_or_else(|| {
        Error::invalid(format!("the pairing takes whole numbers from 0 up, not `{}`", value.view().excerpt()))
    })
}

pub(crate) fn encode(x: &Expr, y: &Expr, context: &Context) -> Result<Expr> {
    context.normal(&(Expr::from(2).pow(x) * (2 * y + 1) - 1))
}

pub(crate) fn decode(value: &IBig) -> (Expr, Expr) {
    let (twos, odd) = split_twos(&(value + 1));
    (twos.into(), Expr::number(&(odd >> 1).into()))
}

fn split_twos(value: &IBig) -> (usize, IBig) {
    let twos = value.trailing_zeros().unwrap_or(0);
    (twos, value >> twos)
}

/// The value of a reduced term. A projection of anything but a number or the pairing formula stays as it is.
pub(crate) fn evaluate(term: &Expr, context: &Context) -> Result<Expr> {
    let mut draft = Draft::default();
    for view in term.tokens() {
        let is_opaque = |head| matches!(draft.code.token(head), Token::Symbol(_) | Token::Apply(..));
        let value = match view.token() {
            Token::Pair => {
                let (y, x) = (context.normal(&draft.pop())?, context.normal(&draft.pop())?);
                [&x, &y]
                    .into_iter()
                    .filter(|part| part.view().is_constant())
                    .try_for_each(|part| natural(part).map(drop))?;
                encode(&x, &y, context)?
            }
            Token::Apply(..) if !is_opaque(draft.code.len() - 1) => {
                let operand = draft.pop();
                match take_apart(&operand, context)? {
                    Some((left, right)) => {
                        if view.spelling() == "L" {
                            left
                        } else {
                            right
                        }
                    }
                    None => Expr::apply(&view.spelling(), &[&operand]),
                }
            }
            token => {
                draft.import(token, term.tables());
                continue;
            }
        };
        draft.append(value.view());
    }
    context.normal(&draft.seal())
}

fn take_apart(value: &Expr, context: &Context) -> Result<Option<(Expr, Expr)>> {
    let normal = context.normal(value)?;
    if normal.view().is_constant() {
        return Ok(Some(decode(&natural(&normal)?)));
    }
    // As written first, since collecting may hide the formula: `2*(c/2) + 1` becomes `c + 1`.
    match recognise(value.view(), &context.budget)? {
        Some(parts) => Ok(Some(parts)),
        None => recognise(normal.view(), &context.budget),
    }
}

/// A sum's whole-number terms added up, and its other terms.
fn split_constant<'a>(sum: View<'a>, budget: &Budget) -> Result<(Number, Vec<(View<'a>, bool)>)> {
    let (mut constant, mut others) = (Number::ZERO, Vec::new());
    for (term, subtracted) in sum.terms() {
        match term.number().filter(Number::is_integer) {
            Some(number) => constant = constant.add(&if subtracted { -&number } else { number }, budget)?,
            None => others.push((term, subtracted)),
        }
    }
    Ok((constant, others))
}

/// Finds `x` and `y` if one more than `value` is visibly a power of two times an odd number.
fn recognise(value: View<'_>, budget: &Budget) -> Result<Option<(Expr, Expr)>> {
    let (mut constant, mut terms) = split_constant(value, budget)?;
    let (mut x, mut scale) = (Expr::default(), IBig::ONE);
    constant = constant.add(&Number::ONE, budget)?;
    if let ([(product, false)], true) = (&terms[..], constant.is_zero()) {
        let factors = product.factors();
        (constant, terms) = (Number::ONE, Vec::new());
        for (factor, divides) in factors {
            let whole =
                |view: View<'_>| view.number().filter(Number::is_positive)?.to_integer().map(|n| split_twos(&n));
            let base = if factor.token() == Token::Pow { whole(factor.sides().0) } else { None };
            match (whole(factor), base) {
                _ if divides => return Ok(None),
                (Some((twos, odd)), _) => (x, scale) = (x + twos, scale * odd),
                (_, Some((twos, odd))) if odd.is_one() => x = x + factor.last().copied() * twos,
                _ if terms.is_empty() => (constant, terms) = split_constant(factor, budget)?,
                _ => return Ok(None),
            }
        }
    }
    let is_even = |term: View<'_>| {
        term.factors().iter().any(|&(factor, divides)| !divides && factor.number().is_some_and(|n| n.is_even()))
    };
    if constant.is_even() || !terms.iter().all(|term| is_even(term.0)) {
        return Ok(None);
    }
    let scale = Expr::number(&scale.into());
    let halves = terms.into_iter().map(|(term, subtracted)| term.copied() * &scale / if subtracted { -2 } else { 2 });
    Ok(Some((x, halves.sum::<Expr>() + (Expr::number(&constant) * &scale - 1) / 2)))
}
