//! An equation with the unknown in several atoms, made into one with fewer. Every root is a root of the new equation.

use super::invert::is_transcendental;
use crate::algebra::{Field, Order};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token};
use crate::number::Number;
use crate::poly::{Poly, monomial};
use crate::rewrite::Context;

pub(super) enum Unmixed {
    /// An expression that is to be zero, and whether the unknown must be real.
    Equation(Expr, bool),
    /// One exponential, and its value.
    Exponential(Expr, Number),
}

/// Clears a square root, or takes logarithms or exponentials together.
pub(super) fn unmix(context: &Context, equation: &Expr, name: &str) -> Result<Option<Unmixed>> {
    let field = Field::new(context);
    let numerator = field.read(equation)?.numerator().into_owned();
    let atoms = field.atoms_holding(&numerator, name);
    let is_square_root = |atom: usize| field.relation(atom).is_some_and(|relation| relation.0 == 2);
    if atoms.is_empty() || !atoms.iter().all(|&atom| is_square_root(atom) || field.atom(atom).len() == 1) {
        return match exponentiated(&field, &numerator, &atoms)? {
            Some(next) => Ok(Some(Unmixed::Equation(next, true))),
            None => one_exponential(&field, &numerator, &atoms),
        };
    }
    let is_real = atoms.iter().any(|&atom| is_transcendental(field.atom(atom).view()));
    let norm = match atoms.iter().rfind(|&&atom| is_square_root(atom)) {
        Some(&root) => field.norm(&numerator, root)?,
        None => numerator,
    };
    (!norm.is_zero()).then(|| Ok(Unmixed::Equation(field.write_poly(&norm, Order::Descending)?, is_real))).transpose()
}

/// From `a*log(u) + b*log(v) + c = 0`, with whole `a` and `b`, the equation `u^a*v^b = exp(-c)`.
fn exponentiated(field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Expr>> {
    let (mut rest, mut product) = (poly.clone(), Expr::from(1));
    for &index in atoms {
        let (atom, times) = (field.atom(index), rest.lead_in(index));
        if atom.view().token() != Token::Call(Func::Log, 1) || rest.degree(index) != 1 || !times.is_constant() {
            return Ok(None);
        }
        product = product * atom.view().last().copied().pow(Expr::number(&times.lead().into()));
        rest = rest.sub(&times.mul(&Poly::power_of(index, 1), field.budget)?, field.budget)?;
    }
    field.context.normal(&(product - field.write_poly(&-rest, Order::Descending)?.through(Func::Exp))).map(Some)
}

/// From two terms that are numbers times products of exponentials, their quotient as one exponential.
fn one_exponential(field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Unmixed>> {
    let [(first, a), (second, b)] = poly.terms().collect::<Vec<_>>()[..] else { return Ok(None) };
    let mut exponent = Expr::default();
    for index in poly.variables() {
        let atom = field.atom(index);
        let view = atom.view();
        let logarithm = match view.token() {
            Token::Call(Func::Exp, _) => view.last().copied(),
            Token::Constant(Constant::E) => 1.into(),
            Token::Pow if atoms.contains(&index) && view.sides().0.number().is_some_and(|base| base.is_positive()) => {
                view.last().copied() * view.sides().0.copied().through(Func::Log)
            }
            _ => return Ok(None),
        };
        let power = |row| i64::from(monomial::exponent(row, index));
        exponent = exponent + logarithm * (power(second) - power(first));
    }
    let ratio = Number::from_parts(-a.clone(), b.clone());
    Ok(Some(Unmixed::Exponential(field.context.normal(&exponent)?.through(Func::Exp), ratio)))
}
