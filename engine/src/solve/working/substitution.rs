//! A system that is not linear, as it is worked by hand: substitution while an equation is linear in an unknown, and
//! elimination by a lexical Gröbner basis for what is left.

use super::forms::{factors, leading_positive};
use super::{is_zero, open_system, quadratic, sides};
use crate::algebra::{Field, Ring, Scalar};
use crate::error::Result;
use crate::expr::Expr;
use crate::poly::groebner::{Basis, Exponents, TermOrder, Terms};
use crate::poly::{Poly, monomial};
use crate::print::document::{Explanation, Formula, sentence};
use crate::rewrite::Context;

pub fn explain(context: &Context, steps: &mut Explanation, typed: &[Expr], names: &[&str]) -> Result<()> {
    open_system(steps, typed, names);
    let field = Field::new(context);
    let unknowns = names.iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
    let mut open = Vec::from_iter((1..).zip(typed.iter().cloned()));
    let mut last_number = typed.len();
    let numerator = |equation: &Expr| Ok(field.read(equation)?.numerator().into_owned());
    let written = |poly: &Poly| {
        let first = names.iter().find(|name| !field.atoms_holding(poly, name).is_empty());
        leading_positive(&field, poly, first.unwrap_or(&names[0]))
    };
    let mut polys = typed.iter().map(numerator).collect::<Result<Vec<_>>>()?;
    let is_unknown = |atom: usize| unknowns.contains(&atom) || names.iter().any(|name| field.atom(atom).holds(name));
    let is_linear = |poly: &Poly, atom: usize| {
        let is_alone = field.atoms_holding(poly, names[atom]).len() == 1;
        poly.degree(atom) == 1 && is_alone && !poly.lead_in(atom).variables().any(is_unknown)
    };
    while open.len() > 1
        && let Some((at, atom)) = (0..open.len())
            .flat_map(|at| unknowns.iter().rev().map(move |&atom| (at, atom)))
            .filter(|&(at, atom)| is_linear(&polys[at], atom))
            .min_by_key(|&(at, atom)| (polys[at].total_degree(), polys[at].lead_in(atom).height()))
    {
        let ((number, equation), poly) = (open.remove(at), polys.remove(at));
        let value = field.sub(&Scalar::atom(atom), &field.fraction(poly.clone(), poly.lead_in(atom))?)?;
        let (unknown, value) = (field.atom(atom), field.write(&value)?);
        if sides(&equation) != (unknown.clone(), value.clone()) {
            steps.show(sentence![format!("Solve ({number}) for "), &unknown, ":"], [(unknown.clone(), value.clone())]);
        }
        for ((target, equation), poly) in open.iter_mut().zip(&mut polys).filter(|entry| entry.0.1.holds(names[atom])) {
            let filled = equation.with_values(&[(names[atom], &value)]);
            steps.show(
                sentence!["Put ", (unknown.clone(), value.clone()), format!(" into ({target}):")],
                [sides(&filled)],
            );
            *poly = numerator(&filled)?;
            last_number += 1;
            (*target, *equation) = (last_number, written(poly)? - 0);
            steps.show("Collect:", [Formula::from(sides(equation)).numbered(last_number)]);
        }
    }
    polys.retain(|poly| !poly.is_zero());
    if polys.iter().flat_map(Poly::variables).any(|atom| is_unknown(atom) && !unknowns.contains(&atom)) {
        steps.say("Take each root as one more unknown, with its square or power as one more equation, and eliminate.");
        return Ok(());
    } else if polys.len() > 1 {
        polys = triangular(&field, &polys, unknowns.len())?;
        let members = polys.iter().map(|poly| written(poly).map(is_zero)).collect::<Result<Vec<_>>>()?;
        steps.show(
            "Add multiples of the equations to each other, to eliminate the unknowns in turn (a Gröbner basis):",
            members,
        );
    }
    let Some(last) = polys.last() else { return Ok(()) };
    if let [atom] = Vec::from_iter(last.variables().filter(|atom| unknowns.contains(atom)))[..] {
        let factored = last.factor(field.budget)?;
        let own = Vec::from_iter(factored.factors.iter().filter(|factor| factor.0.has(atom)));
        if own.len() > 1 || own[0].1 > 1 {
            factors(steps, &field, last, &factored, names[atom])?;
        }
        for (factor, _) in own.into_iter().filter(|factor| factor.0.degree(atom) == 2) {
            let f = Ring { field: &field, variable: atom }.collect(factor)?;
            quadratic::explain(steps, &field, &f, &field.atom(atom), false)?;
        }
        steps.say(sentence![
            "Put each value of ",
            field.atom(atom),
            " into the earlier equations, and keep what satisfies them all."
        ]);
    }
    Ok(())
}

/// The lexical basis in the first `count` atoms, with the member in the last unknowns last.
fn triangular(field: &Field<'_>, polys: &[Poly], count: usize) -> Result<Vec<Poly>> {
    let terms_of = |poly: &Poly| -> Result<Terms<Scalar>> {
        let term = |(monomial, c): (Poly, Poly)| {
            Ok(((0..count).map(|atom| monomial.degree(atom)).collect(), field.polynomial(c)?))
        };
        poly.by_monomials(|atom| atom < count).into_iter().map(term).collect()
    };
    let scalars = Ring::of_scalars(field);
    let generators = polys.iter().map(terms_of).collect::<Result<Vec<_>>>()?;
    let basis = Basis::new(&scalars, &generators, TermOrder::Lexical, field.budget)?;
    let member = |terms: &Terms<Scalar>| {
        let term = |(exponents, c): &(Exponents, Scalar)| {
            field.mul(c, &field.polynomial(Poly::term(&monomial::of_exponents(exponents), 1.into()))?)
        };
        Ok(field.sum(terms.iter().map(term).collect::<Result<_>>()?)?.numerator().into_owned())
    };
    basis.members.iter().rev().map(member).collect()
}
