//! Hypergeometric terms: those for which the quotient of two neighbours is a rational function of the index.

use crate::algebra::simplify::with_higher_factorials;
use crate::algebra::{Field, Order, Ring, Scalar};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token};
use crate::poly::Poly;

/// The most by which the argument of a factorial may grow with each step of the index.
const STEEPEST: i64 = 16;

/// The slope and the constant of an expression that is linear in the index.
pub(crate) fn linear_parts(ring: Ring<'_>, index: &str, expr: &Expr) -> Result<Option<[Expr; 2]>> {
    let value = ring.field.read(expr)?;
    match ring.coefficients(&value)?.filter(|_| ring.field.is_rational_in(&value, index)).as_deref() {
        Some([constant, slope]) => Ok(Some([ring.field.write(slope)?, ring.field.write(constant)?])),
        _ => Ok(None),
    }
}

/// The ratio of consecutive values of an atom and its value at 0, if it is a constant to a linear power.
pub(crate) fn geometric(ring: Ring<'_>, index: &str, atom: &Expr) -> Result<Option<[Scalar; 2]>> {
    let base = match atom.view().token() {
        Token::Call(Func::Exp, _) => Expr::constant(Constant::E),
        Token::Pow if !atom.view().sides().0.holds(index) && atom.view().sides().0.token() != Token::int(0) => {
            atom.view().sides().0.copied()
        }
        _ => return Ok(None),
    };
    let Some(parts) = linear_parts(ring, index, &atom.view().last().copied())? else { return Ok(None) };
    let [ratio, first] = parts.map(|exponent| ring.field.read(&base.clone().pow(exponent)));
    Ok(Some([ratio?, first?]))
}

/// With the index moved where it stands alone, but not within other atoms.
pub(crate) fn moved(ring: Ring<'_>, value: &Scalar, by: i64) -> Result<Scalar> {
    ring.field.substitute(value, ring.variable, &ring.field.add(&Scalar::atom(ring.variable), &by.into())?)
}

/// The atoms that hold the index and are not the index.
pub(crate) fn carriers(ring: Ring<'_>, index: &str, value: &Scalar) -> Vec<usize> {
    let sides = [value.numerator(), value.denominator()];
    let mut atoms = Vec::from_iter(sides.iter().flat_map(|side| ring.field.atoms_holding(side, index)));
    atoms.sort_unstable();
    atoms.dedup();
    atoms.retain(|&atom| atom != ring.variable);
    atoms
}

/// A sum as terms of which no two have a rational quotient, as far as the field relates their atoms.
pub(crate) fn classes(ring: Ring<'_>, index: &str, value: &Scalar) -> Result<Vec<Scalar>> {
    let field = ring.field;
    let atoms = carriers(ring, index, value);
    let class = |(monomial, coefficient): (Poly, Poly)| {
        field.fraction(monomial.mul(&coefficient, field.budget)?, value.denominator().into_owned())
    };
    value.numerator().by_monomials(|atom| atoms.contains(&atom)).into_iter().map(class).collect()
}

/// `value(n + 1)/value(n)`, if that is rational.
pub(crate) fn growth(ring: Ring<'_>, index: &str, value: &Scalar) -> Result<Option<Scalar>> {
    let field = ring.field;
    let mut next = moved(ring, value, 1)?;
    for atom in carriers(ring, index, value) {
        let Some(step) = growth_of_atom(ring, index, &field.atom(atom))? else { return Ok(None) };
        next = field.substitute(&next, atom, &field.mul(&step, &Scalar::atom(atom))?)?;
    }
    Ok(Some(field.div(&next, value)?).filter(|growth| field.is_rational_in(growth, index)))
}

fn growth_of_atom(ring: Ring<'_>, index: &str, atom: &Expr) -> Result<Option<Scalar>> {
    // `(u + slope)!/u!`, for an argument that is linear in the index.
    let of_factorial = |argument: Expr| {
        let slope = match argument.holds(index) {
            true => linear_parts(ring, index, &argument)?.and_then(|[slope, _]| slope.view().number()?.to_i64()),
            false => Some(0),
        };
        Ok::<_, crate::Error>(slope.filter(|slope| slope.abs() <= STEEPEST).map(|slope| match slope {
            0.. => (1..=slope).map(|k| &argument + k).product(),
            _ => 1 / (slope + 1..=0).map(|k| &argument + k).product::<Expr>(),
        }))
    };
    let last = || atom.view().last().copied();
    let step = match atom.view().function() {
        Some(Func::Factorial) => of_factorial(last())?,
        Some(Func::Gamma) => of_factorial(last() - 1)?,
        Some(Func::Binomial) => {
            let top = atom.view().sides().0.copied();
            let rest = ring.field.context.normal(&(&top - last()))?;
            let steps = of_factorial(top)?.zip(of_factorial(last())?).zip(of_factorial(rest)?);
            steps.map(|((top, chosen), rest)| top / (chosen * rest))
        }
        _ => return Ok(geometric(ring, index, atom)?.map(|[ratio, _]| ratio)),
    };
    step.map(|step| ring.field.read(&step)).transpose()
}

/// A term as a product, in which each factorial has taken in the factors that continue it.
pub(crate) fn written(field: &Field<'_>, term: &Scalar) -> Result<Expr> {
    let product = field.factored(term, Order::Descending)?;
    match product.has(|token| token == Token::Call(Func::Factorial, 1)) {
        true => with_higher_factorials(field.context, field.context.normal(&product)?),
        false => Ok(product),
    }
}
