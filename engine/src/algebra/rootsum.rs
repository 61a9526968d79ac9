//! `rootof` and `rootsum` in their canonical forms.

use super::{Field, Order, Ring, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::poly::{Dense, Integers, Poly, dense};
use crate::rewrite::Context;

/// The call with its polynomial expanded, and a `rootsum` of a rational function summed exactly.
pub(crate) fn over_roots(context: &Context, call: &Expr) -> Result<Expr> {
    let ([polynomial, root, body], Token::Call(function, _)) =
        (&call.view().operands().collect::<Vec<_>>()[..], call.view().token())
    else {
        return Ok(call.clone());
    };
    // Within the call, its variable is a free one that need not be real.
    let name = root.spelling();
    let context = &context.with_assumptions(context.assumptions.with_new_variable(&name, Signs::ANY));
    let unbind = |view: &View<'_>| view.freed(|loose| loose == name);
    let field = Field::new(context);
    let ring = Ring::new(&field, &name)?;
    let value = field.read(&unbind(polynomial))?;
    let body = unbind(body);
    let Some(f) = ring.coefficients(&value)?.filter(|f| f.len() > 1 && field.is_rational_in(&value, &name)) else {
        let cause = format!("the first argument of `{}` must be a polynomial in `{name}`", function.name());
        return Err(Error::invalid(cause));
    };
    if function == Func::RootOf {
        check_numbering(ring, &f, &body)?;
    }
    let term = field.read(&body)?;
    if function == Func::RootSum && field.is_rational_in(&term, &name) {
        context.rely_on(decide::nonzero_factors(&field, &f[f.len() - 1].numerator())?);
        return field.write(&field.shortened(trace(ring, &f, &term)?)?);
    }
    let polynomial = field.write_poly(&ring.value(&f)?.numerator(), Order::Descending)?;
    Ok(Expr::call(function, &[&polynomial, &Expr::symbol(&name), &body]))
}

/// The roots must be distinct, and as many as the number of the one that is meant.
fn check_numbering(ring: Ring<'_>, f: &[Scalar], index: &Expr) -> Result<()> {
    let degree = f.len() - 1;
    if index.view().number().is_some_and(|index| !index.to_i64().is_some_and(|k| (1..=degree as i64).contains(&k))) {
        return Err(Error::invalid(format!(
            "the third argument of `rootof` must be a whole number from 1 to {degree}"
        )));
    }
    let has_repeated_factor = match ring.to_integers(f)? {
        Some((f, _)) => dense::gcd(&f, &Integers(ring.field.budget).derivative(&f)?, ring.field.budget)?.len() > 1,
        None => false,
    };
    if has_repeated_factor {
        Err(Error::invalid("the polynomial of `rootof` must not have a repeated factor"))
    } else {
        Ok(())
    }
}

/// The sum of a rational function over the roots of `f`. Modulo `f` it is a polynomial, and so a sum of power sums.
fn trace(ring: Ring<'_>, f: &[Scalar], term: &Scalar) -> Result<Scalar> {
    let residue = |poly: &Poly| {
        let add = |sum, (degree, c): (u32, _)| {
            ring.add_multiple(sum, &ring.power_of_variable(degree.into(), f)?, &ring.field.polynomial(c)?)
        };
        poly.by_powers(ring.variable).into_iter().try_fold(Vec::new(), add)
    };
    let reduced = ring.mul_rem(&residue(&term.numerator())?, &ring.inverse(&residue(&term.denominator())?, f)?, f)?;
    ring.field.dot(&reduced, &ring.power_sums(f, reduced.len())?)
}
