//! Indefinite sums: by Gosper's algorithm, by harmonic numbers, and by parts.

mod fractions;
pub(crate) mod gosper;
pub(crate) mod terms;

use crate::algebra::{Field, Identities, Order, Ring, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::poly::Dense;
use crate::rewrite::Context;

/// A term is `closed(n) - closed(n - 1) + rest(n)`, wherever all of these are defined.
pub(crate) struct Indefinite {
    pub closed: Expr,
    pub rest: Expr,
}

/// The field in which terms with a rational quotient have the same atoms.
pub(crate) fn field(context: &Context) -> Field<'_> {
    Field::with(context, Identities { factorials: true, ..Identities::default() })
}

/// With a `lowest` index, the harmonic numbers of the result are defined from there on.
pub(crate) fn indefinite(context: &Context, term: &Expr, index: &str, lowest: Option<i64>) -> Result<Indefinite> {
    let term =
        &lowest.map_or(Ok(term.clone()), |lowest| fractions::with_raised_harmonics(context, term, index, lowest))?;
    let field = field(context);
    let ring = Ring::new(&field, index)?;
    let mut closed = Vec::new();
    let mut rest = Vec::new();
    let mut rational = Scalar::ZERO;
    for class in terms::classes(ring, index, &field.read(term)?)? {
        if field.is_rational_in(&class, index) {
            rational = field.add(&rational, &class)?;
        } else if let Some(sum) = hypergeometric(ring, index, &class)? {
            closed.push(terms::written(&field, &sum)?);
        } else if let Some((product, correction)) = by_parts(ring, index, &class)? {
            closed.push(product);
            rational = field.sub(&rational, &correction)?;
        } else {
            rest.push(field.factored(&class, Order::Descending)?);
        }
    }
    let mut split = fractions::split(ring, &rational, lowest)?;
    closed.append(&mut split.harmonic);
    let (whole, proper) = polynomial_part(ring, &split.rest)?;
    for part in [whole, proper].into_iter().filter(|part| !part.is_zero()) {
        match hypergeometric(ring, index, &part)? {
            Some(sum) => split.rational = field.add(&split.rational, &sum)?,
            None => rest.push(field.write(&part)?),
        }
    }
    closed.push(field.factored(&split.rational, Order::Descending)?);
    Ok(Indefinite { closed: Expr::tidy_sum(closed), rest: Expr::tidy_sum(rest) })
}

/// The sum from `first` to the index itself, with a `sum` over `dummy` for what does not close.
pub(crate) fn up_to_index(context: &Context, term: &Expr, [index, dummy]: [&str; 2], first: i64) -> Result<Expr> {
    let Indefinite { closed, rest } = indefinite(context, term, index, Some(first - 1))?;
    let before = context.substitute(&closed, &[(index, &(first - 1).into())])?;
    let open = if rest.is_int(0) { rest } else { over_range(Func::Sum, &rest, [index, dummy], first.into()) };
    Ok(Expr::tidy_sum([closed, open, before.negated()]))
}

/// The `sum` or the `product` of a term in the index, with `dummy` in its place, from `first` to the index.
pub(crate) fn over_range(operator: Func, term: &Expr, [index, dummy]: [&str; 2], first: Expr) -> Expr {
    let dummy = Expr::symbol(dummy);
    Expr::call(operator, &[&term.with_values(&[(index, &dummy)]), &dummy, &first, &Expr::symbol(index)])
}

fn polynomial_part(ring: Ring<'_>, value: &Scalar) -> Result<(Scalar, Scalar)> {
    let whole =
        ring.value(&ring.quotient(&ring.collect(&value.numerator())?, &ring.collect(&value.denominator())?)?)?;
    Ok((whole.clone(), ring.field.sub(value, &whole)?))
}

/// A rational multiple of the term, whose backward difference is the term.
fn hypergeometric(ring: Ring<'_>, index: &str, term: &Scalar) -> Result<Option<Scalar>> {
    let Some(growth) = terms::growth(ring, index, term)? else { return Ok(None) };
    let multiple = gosper::antidifference(ring, &growth)?;
    multiple.map(|multiple| ring.field.mul(&ring.field.add(&multiple, &Scalar::ONE)?, term)).transpose()
}

/// Abel's summation of `t(n)*H(n)`, for a harmonic number `H` and a rational `t` with the sum `T`: it is `T(n)*H(n)`, less
/// the sum of `T(n - 1)*(H(n) - H(n - 1))`. Gives the first, and the rational term of the second.
fn by_parts(ring: Ring<'_>, index: &str, term: &Scalar) -> Result<Option<(Expr, Scalar)>> {
    let field = ring.field;
    let [atom] = terms::carriers(ring, index, term)[..] else { return Ok(None) };
    let harmonic = field.atom(atom);
    let arguments = Vec::from_iter(harmonic.view().operands().map(|operand| operand.copied()));
    let power = match (harmonic.view().function(), &arguments[..]) {
        (Some(Func::Harmonic), _) => Expr::from(1),
        (Some(Func::HarmonicOrder), [_, power]) if power.view().number().is_some_and(|power| power.is_integer()) => {
            power.clone()
        }
        _ => return Ok(None),
    };
    let weight = field.div(term, &Scalar::atom(atom))?;
    let has_unit_slope = terms::linear_parts(ring, index, &arguments[0])?.is_some_and(|[slope, _]| slope.is_int(1));
    if !has_unit_slope || !field.is_rational_in(&weight, index) {
        return Ok(None);
    }
    let Some(mut sum) = hypergeometric(ring, index, &weight)? else { return Ok(None) };
    let argument = field.read(&arguments[0])?;
    if !sum.denominator().has(ring.variable) {
        // With this constant, the second sum has no pole where the harmonic number starts.
        let start = field.sub(&field.sub(&Scalar::atom(ring.variable), &argument)?, &Scalar::ONE)?;
        sum = field.sub(&sum, &field.substitute(&sum, ring.variable, &start)?)?;
    }
    let correction = field.div(&terms::moved(ring, &sum, -1)?, &field.read(&arguments[0].clone().pow(power))?)?;
    Ok(Some((Expr::tidy_product([field.factored(&sum, Order::Descending)?, harmonic]), correction)))
}
