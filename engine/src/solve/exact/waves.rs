//! Equations in several circular or hyperbolic functions, or in their inverses.

use super::mixed::{Case, Mixture, Unmixed};
use crate::algebra::Identities;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, View};
use crate::poly::Poly;

pub(super) fn unmix(mixture: &Mixture<'_>) -> Result<Option<Unmixed>> {
    let (context, name) = (mixture.field.context, mixture.name);
    if mixture.are_all(|function| matches!(function, Func::Asin | Func::Acos | Func::Atan)) {
        return sine_of_sum(mixture);
    }
    let atoms = Vec::from_iter(mixture.atoms.iter().map(|&atom| mixture.field.atom(atom)));
    let of_kind = |test: fn(Func) -> bool| {
        Vec::from_iter(atoms.iter().map(Expr::view).filter(|atom| atom.function().is_some_and(test)))
    };
    let (circular, hyperbolic) = (of_kind(Func::is_circular), of_kind(Func::is_hyperbolic));
    if let Some(product) = (circular.len() == 2 && atoms.len() == 2).then(|| as_product(mixture)).transpose()?.flatten()
    {
        return Ok(Some(Unmixed::rewritten("Write the sum as a product:", context.normal(&product)?)));
    }
    let equation = mixture.written(&mixture.poly)?;
    let waves = [&circular[..], &hyperbolic].concat();
    let angles = waves.iter().any(|wave| wave.last().copied() != waves[0].last().copied());
    let form = |pythagoras| {
        Mixture::read(
            context,
            &equation,
            name,
            Identities { quotients: true, angles, pythagoras, ..Identities::default() },
        )
    };
    let mut split = None;
    for pythagoras in [None, Some(true), Some(false)].into_iter().filter(|_| waves.len() > 1) {
        let form = form(pythagoras)?;
        if form.poly.is_zero() {
            return Ok(None);
        }
        let factors = form.poly.factor(form.field.budget)?.factors;
        let counts = Vec::from_iter(
            factors.iter().map(|factor| form.field.atoms_holding(&factor.0, name).len()).filter(|&count| count > 0),
        );
        let product = || factors.iter().map(|factor| form.written(&factor.0)).product::<Result<Expr>>();
        if counts.iter().all(|&count| count == 1) {
            return Ok(Some(Unmixed::rewritten("Write it by one function of one angle:", product()?)));
        } else if counts.len() > 1 && split.is_none() {
            split = Some(product()?);
        }
    }
    if let Some(product) = split {
        return Ok(Some(Unmixed::rewritten("Write it by sines and cosines, and factor:", product)));
    } else if !hyperbolic.is_empty() {
        let form = Mixture::read(
            context,
            &equation,
            name,
            Identities { quotients: true, exponentials: true, ..Identities::default() },
        )?;
        return (!form.poly.is_zero())
            .then(|| Ok(Unmixed::rewritten("Write it by exponentials:", form.written(&form.poly)?)))
            .transpose();
    }
    if circular.len() == atoms.len() && !atoms.is_empty() { by_tangent(&form(None)?) } else { Ok(None) }
}

/// The zeros of `sin(a) + sin(b)` are those of `sin((a + b)/2)*cos((a - b)/2)`, and those of `tan(a) + tan(b)` are among
/// those of `sin(a + b)`. The other functions and signs come to these by turning an angle.
fn as_product(mixture: &Mixture<'_>) -> Result<Option<Expr>> {
    let is_alike = matches!(&mixture.terms[..], [a, b] if a.1 == b.1 || a.1 == -b.1.clone());
    let Some((multiples, _)) = (if is_alike { mixture.as_sum_of_atoms()? } else { None }) else { return Ok(None) };
    let angle = |(wave, times): &(Expr, Expr)| {
        let (function, angle) = (wave.view().function(), wave.view().last().copied());
        let is_complement = matches!(function, Some(Func::Cos | Func::Cot | Func::Sec));
        let kind = match function {
            Some(Func::Sin | Func::Cos) => Func::Sin,
            Some(Func::Tan | Func::Cot) => Func::Tan,
            _ => Func::Csc,
        };
        (kind, times * if is_complement { Expr::constant(Constant::Pi) / 2 - angle } else { angle })
    };
    let [first, second] = &multiples[..] else { return Ok(None) };
    Ok(match (angle(first), angle(second)) {
        ((Func::Tan, a), (Func::Tan, b)) => Some((a + b).through(Func::Sin)),
        ((one, a), (other, b)) if one == other => {
            Some(((&a + &b) / 2).through(Func::Sin) * ((a - b) / 2).through(Func::Cos))
        }
        _ => None,
    })
}

/// A polynomial in the sine and the cosine of one angle is one in its tangent if the degrees of its terms are all even or
/// all odd, and otherwise in that of half the angle (Weierstrass). Where the tangent has a pole, there may be a root too.
fn by_tangent(form: &Mixture<'_>) -> Result<Option<Unmixed>> {
    let atoms = Vec::from_iter(form.atoms.iter().map(|&atom| form.field.atom(atom)));
    let [first, second] = &atoms[..] else { return Ok(None) };
    let is_sine = |atom: View<'_>| atom.function() == Some(Func::Sin);
    if first.view().last().copied() != second.view().last().copied() {
        return Ok(None);
    }
    let [sine, cosine] = if is_sine(first.view()) { [0, 1] } else { [1, 0] }.map(|at| form.atoms[at]);
    let top = form.terms.iter().map(|term| term.0.total_degree()).max().unwrap_or(0);
    let is_whole = form.terms.iter().all(|term| (top - term.0.total_degree()).is_multiple_of(2));
    let angle = first.view().last().copied() / if is_whole { 1 } else { 2 };
    let t = angle.clone().through(Func::Tan);
    let square = t.clone().pow(2);
    let term = |(monomial, coefficient): &(Poly, Poly)| {
        let lacking = top - monomial.total_degree();
        let factors = match is_whole {
            true => t.clone().pow(monomial.degree(sine)) * (1 + &square).pow(lacking / 2),
            false => {
                (2 * &t).pow(monomial.degree(sine))
                    * (1 - &square).pow(monomial.degree(cosine))
                    * (1 + &square).pow(lacking)
            }
        };
        Ok(form.written(coefficient)? * factors)
    };
    let sum = form.terms.iter().map(term).sum::<Result<Expr>>()?;
    let context = form.field.context;
    let cases =
        vec![Case::new(context.normal(&sum)?, true), Case::new(context.normal(&angle.through(Func::Cos))?, false)];
    Ok(Some(Unmixed::Equations { method: "Write it by a tangent, or else that has a pole:", is_real: true, cases }))
}

/// A sum of angles that is zero has a sine that is, which the addition formulas make algebraic.
fn sine_of_sum(mixture: &Mixture<'_>) -> Result<Option<Unmixed>> {
    let Some((multiples, constant)) = mixture.as_sum_of_atoms()? else { return Ok(None) };
    let sum = multiples.into_iter().fold(constant, |sum, (atom, times)| sum + times * atom);
    let identities = Identities { quotients: true, angles: true, ..Identities::default() };
    let sine = Mixture::read(mixture.field.context, &sum.through(Func::Sin), mixture.name, identities)?;
    (!sine.poly.is_zero())
        .then(|| {
            Ok(Unmixed::real("Take the sine of both sides, which may add solutions:", [sine.written(&sine.poly)?]))
        })
        .transpose()
}
