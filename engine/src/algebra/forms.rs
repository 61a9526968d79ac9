//! The named forms of an expression: expanded, cancelled, factored, divided, and in partial fractions.

use super::pass::bottom_up;
use super::{Field, Identities, Order, Ring, Scalar};
use crate::error::{Error, Result};
use crate::expr::token::Precedence;
use crate::expr::{Expr, Func, Token, View};
use crate::hash::IndexMap;
use crate::number::Number;
use crate::poly::{Factored, Poly, dense};
use crate::rewrite::Context;

/// Multiplies out all products and whole powers of sums, also within arguments.
pub(crate) fn expand(context: &Context, expr: &Expr) -> Result<Expr> {
    let expand_once = |expr: &Expr| {
        let field = Field::with(context, Identities { opaque_reciprocals: true, ..Identities::default() });
        field.expanded(&field.read(expr)?, Order::Descending)
    };
    let is_argument = |view: View<'_>, parent: Option<Token>| {
        let is_inner = match parent {
            // An exponent stands right before its operator. A base is only entered if it is short.
            Some(Token::Pow) => view.expr().code().token(view.index() + 1) == Token::Pow || view.grasp() < 64,
            _ => matches!(parent, Some(Token::Call(..) | Token::Apply(..))),
        };
        is_inner && view.grasp() > 2 && view.token().precedence() < Precedence::Atom
    };
    expand_once(&bottom_up(expr, &context.budget, is_argument, |part, _| expand_once(&part))?)
}

pub(crate) fn cancel(context: &Context, expr: &Expr) -> Result<Expr> {
    let field = Field::new(context);
    field.quotient(&field.read(expr)?, Order::Descending)
}

/// Each factor of a product is factored alone, so `(x + 1)^1000` is never multiplied out.
pub(crate) fn factor(context: &Context, expr: &Expr) -> Result<Expr> {
    let (field, normal, budget) = (Field::new(context), context.normal(expr)?, &context.budget);
    let (mut content, mut powers) = (Number::ONE, IndexMap::<_, i64>::default());
    for (mut factor, divides) in normal.view().factors() {
        if factor.token() == Token::Neg {
            (factor, content) = (factor.last(), -&content);
        }
        let whole = (factor.token() == Token::Pow)
            .then(|| factor.last().number()?.to_i64())
            .flatten()
            .filter(|&power| power < 1 << 31);
        let (base, power) = whole.map_or((factor, 1), |power| (factor.sides().0, power));
        let (value, power) = (field.read_normal(base)?, if divides { -power } else { power });
        for (part, power) in [(value.numerator(), power), (value.denominator(), -power)] {
            let factored = part.factor(budget)?;
            content = content.mul(&Number::from(factored.content).pow(&power.into(), budget)?, budget)?;
            factored
                .factors
                .into_iter()
                .for_each(|(factor, times)| *powers.entry(factor).or_default() += power * i64::from(times));
        }
    }
    if content.is_zero() {
        return Ok(Expr::default());
    }
    let side = |content, sign: i64| {
        let times =
            |power: i64| u32::try_from(power * sign).map_err(|_| Error::unsupported("a multiplicity is 2^32 or more"));
        let factors = powers
            .iter()
            .filter(|entry| entry.1 * sign > 0)
            .map(|(factor, &power)| Ok((factor.clone(), times(power)?)));
        field.write_product(Factored { content, factors: factors.collect::<Result<_>>()? }, Order::Descending)
    };
    Ok(Expr::tidy_product([side(content.numerator(), 1)? / side(content.denominator(), -1)?]))
}

/// Of two fractions, it is the gcd of the numerators over the least common denominator.
pub(crate) fn gcd(context: &Context, a: &Expr, b: &Expr) -> Result<Expr> {
    let (field, budget) = (Field::new(context), &context.budget);
    let (a, b) = (field.read(a)?, field.read(b)?);
    let common = a.numerator().gcd(&b.numerator(), budget)?;
    let common = if field.starts_negative(&common, Order::Descending) { -common } else { common };
    field.write(&field.fraction(common, a.denominator().lcm(&b.denominator(), budget)?)?)
}

pub(crate) fn divide(context: &Context, a: &Expr, b: &Expr, variable: &str) -> Result<(Expr, Expr)> {
    let field = Field::new(context);
    let ring = Ring::new(&field, variable)?;
    let coefficients = |expr: &Expr| {
        let value = field.read(expr)?;
        let refusal = || Error::unsupported(format!("`{}` is not a polynomial in `{variable}`", expr.view().excerpt()));
        ring.coefficients(&value)?.filter(|_| field.is_rational_in(&value, variable)).ok_or_else(refusal)
    };
    let (quotient, remainder) = ring.div_rem(&coefficients(a)?, &coefficients(b)?)?;
    let write = |f: &[Scalar]| field.expanded(&ring.value(f)?, Order::Descending);
    Ok((write(&quotient)?, write(&remainder)?))
}

/// The polynomial part, and then a fraction for each power of each irreducible factor of the denominator.
pub(crate) fn apart(context: &Context, expr: &Expr, variable: &str) -> Result<Expr> {
    let field = Field::new(context);
    let (ring, value) = (Ring::new(&field, variable)?, field.read(expr)?);
    if !field.is_rational_in(&value, variable) {
        return Err(Error::unsupported(format!(
            "`{}` is not a rational function of `{variable}`",
            expr.view().excerpt()
        )));
    }
    let denominator = ring.collect(&value.denominator())?;
    let (whole, numerator) = ring.div_rem(&ring.collect(&value.numerator())?, &denominator)?;
    let mut terms = vec![field.expanded(&ring.value(&whole)?, Order::Descending)?];
    let mut factors = ring.factor(&denominator)?;
    factors.sort_by_key(|(factor, _)| (factor.len(), factor[0].as_number().cloned()));
    for (factor, times) in factors {
        let cleared = ring.value(&factor)?.numerator().into_owned();
        let cleared =
            if field.starts_negative(&cleared.lead_in(ring.variable), Order::Descending) { -cleared } else { cleared };
        let (base, factor) = (field.write_poly(&cleared, Order::Readable)?, ring.collect(&cleared)?);
        let power = ring.pow(&factor, times)?;
        let mut digits =
            ring.mul_rem(&numerator, &ring.inverse(&ring.div_rem(&denominator, &power)?.0, &power)?, &power)?;
        let first = terms.len();
        for exponent in (1..=times).rev() {
            let (rest, digit) = ring.div_rem(&digits, &factor)?;
            if !digit.is_empty() {
                let above = field.quotient(&ring.value(&digit)?, Order::Descending)?;
                terms.insert(first, Expr::tidy_product([above / base.clone().tidy_power(exponent)]));
            }
            digits = rest;
        }
    }
    Ok(Expr::tidy_sum(terms))
}

/// `rootof` or `rootsum` with its polynomial expanded, and a `rootsum` of a rational function summed exactly.
pub(super) fn over_roots(context: &Context, call: &Expr) -> Result<Expr> {
    let ([polynomial, root, body], Token::Call(function, _)) =
        (&call.view().operands().collect::<Vec<_>>()[..], call.view().token())
    else {
        return Ok(call.clone());
    };
    let (name, field) = (root.spelling(), Field::new(context));
    let unbind = |view: &View<'_>| {
        view.to_expr().replace(|part| {
            (matches!(part.token(), Token::Bound(_)) && part.spelling() == name).then(|| Expr::symbol(&name))
        })
    };
    let (ring, value, body) = (Ring::new(&field, &name)?, field.read(&unbind(polynomial))?, unbind(body));
    let Some(f) = ring.coefficients(&value)?.filter(|f| f.len() > 1 && field.is_rational_in(&value, &name)) else {
        return Err(Error::invalid(format!(
            "the first argument of `{}` must be a polynomial in `{name}`",
            function.name()
        )));
    };
    let index = body.view().number().filter(|_| function == Func::RootOf);
    if index.is_some_and(|index| !index.to_i64().is_some_and(|k| (1..f.len() as i64).contains(&k))) {
        return Err(Error::invalid(format!(
            "the third argument of `rootof` must be a whole number from 1 to {}",
            f.len() - 1
        )));
    }
    if function == Func::RootOf
        && ring
            .to_integers(&f)?
            .map(|(f, _)| dense::gcd(&f, &dense::derivative(&f), field.budget))
            .transpose()?
            .is_some_and(|common| common.len() > 1)
    {
        return Err(Error::invalid("the polynomial of `rootof` must not have a repeated factor"));
    }
    let term = field.read(&body)?;
    if function == Func::RootSum && field.is_rational_in(&term, &name) {
        let residue = |poly: &Poly| {
            let power = |sum, (degree, c): (u32, _)| {
                ring.add_multiple(sum, &ring.power_of_variable(degree.into(), &f)?, &field.polynomial(c)?)
            };
            poly.by_powers(ring.variable).into_iter().try_fold(Vec::new(), power)
        };
        let reduced =
            ring.mul_rem(&residue(&term.numerator())?, &ring.inverse(&residue(&term.denominator())?, &f)?, &f)?;
        return field.write(&field.dot(&reduced, &ring.power_sums(&f, reduced.len())?)?);
    }
    Ok(Expr::call(function, &[&field.write_poly(&value.numerator(), Order::Descending)?, &Expr::symbol(&name), &body]))
}
