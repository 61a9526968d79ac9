//! An equation with the unknown in several atoms, made into one with fewer. Every root is a root of the new equation.

use crate::algebra::{Field, Order, decide};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token};
use crate::number::Number;
use crate::poly::Poly;
use crate::rewrite::Context;

use super::invert::is_transcendental;

/// Clears a square root, or else takes logarithms together or apart. It also says whether the unknown must be real.
pub(super) fn unmix(context: &Context, equation: &Expr, name: &str) -> Result<Option<(Expr, bool)>> {
    let field = Field::new(context);
    let numerator = field.read(equation)?.numerator().into_owned();
    let atoms = field.atoms_holding(&numerator, name);
    let is_square_root = |atom: usize| field.relation(atom).is_some_and(|relation| relation.0 == 2);
    if atoms.is_empty() || !atoms.iter().all(|&atom| is_square_root(atom) || field.atom(atom).len() == 1) {
        let next = match exponentiated(&field, &numerator, &atoms)? {
            None => logarithmic(&field, &numerator, &atoms)?,
            next => next,
        };
        return Ok(next.map(|next| (next, true)));
    }
    let is_real = atoms.iter().any(|&atom| is_transcendental(field.atom(atom).view()));
    let norm = match atoms.iter().rfind(|&&atom| is_square_root(atom)) {
        Some(&root) => field.norm(&numerator, root)?,
        None => numerator,
    };
    (!norm.is_zero()).then(|| Ok((field.write_poly(&norm, Order::Descending)?, is_real))).transpose()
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

/// From two terms of opposite sign that are products of exponentials, the equation between their logarithms.
fn logarithmic(field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Expr>> {
    let [(first, a), (second, b)] = poly.terms().collect::<Vec<_>>()[..] else { return Ok(None) };
    let ratio = Number::from_parts(-a.clone(), b.clone());
    let mut sum = Expr::number(&ratio).through(Func::Log);
    for index in poly.variables() {
        let (atom, power) = (field.atom(index), |row: &[u32]| i64::from(row.get(index).copied().unwrap_or(0)));
        let logarithm = match atom.view().token() {
            Token::Call(Func::Exp, _) => atom.view().last().copied(),
            Token::Constant(Constant::E) => 1.into(),
            Token::Pow
                if atoms.contains(&index) && atom.view().sides().0.number().is_some_and(|base| base.is_positive()) =>
            {
                atom.view().last().copied() * atom.view().sides().0.copied().through(Func::Log)
            }
            _ => return Ok(None),
        };
        // Equal powers have equal exponents only if those are real.
        if !decide::quick_signs(field.context, &field.context.normal(&logarithm)?)?.is(Signs::REAL) {
            return Ok(None);
        }
        sum = sum + logarithm * (power(first) - power(second));
    }
    ratio.is_positive().then(|| field.context.normal(&sum)).transpose()
}
