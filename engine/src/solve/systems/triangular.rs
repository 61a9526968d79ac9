//! The solutions of a system with parameters, by substitution into a lexical basis, from the last unknown to the first.
//!
//! Of the members in which an unknown is the first variable, the lowest whose leading coefficient does not vanish at the
//! values so far gives all the values of that unknown (Gianni and Kalkbrener).

use super::polynomial::System;
use crate::algebra::{Ring, Scalar};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::poly::Dense;
use crate::poly::groebner::{Basis, TermOrder, Terms};
use crate::solve::{Solution, roots_of_factor};

/// Each with a value for every unknown.
pub(super) fn solutions(system: &System<'_>, solution: &mut Solution) -> Result<Vec<Vec<Expr>>> {
    let field = system.field;
    let scalars = Ring::of_scalars(field);
    // The variables that are not unknowns go first, so that they are never solved for.
    let helpers = system.variables.len() - system.names.len();
    let mut generators = system.generators.clone();
    generators.iter_mut().flatten().for_each(|term| term.0.rotate_right(helpers));
    let basis = Basis::new(&scalars, &generators, TermOrder::Lexical, field.budget)?;
    basis.divisors.iter().try_for_each(|divisor| solution.assume_nonzero(field, divisor))?;
    let mut tuples: Vec<Vec<Expr>> = vec![Vec::new()];
    for (unknown, name) in system.names.iter().enumerate().rev() {
        let variable = helpers + unknown;
        let ring = Ring::new(field, name)?;
        let members = basis
            .members
            .iter()
            .filter(|member| member[0].0.iter().position(|&exponent| exponent > 0) == Some(variable));
        let mut longer = Vec::new();
        for tuple in tuples {
            let values = tuple.iter().map(|value| field.read(value)).collect::<Result<Vec<_>>>()?;
            let at_values = |member: &Terms<Scalar>| {
                let mut f = vec![Scalar::ZERO; member[0].0[variable] as usize + 1];
                for (monomial, c) in member {
                    let mut powers = values.iter().zip(&monomial[variable + 1..]);
                    let term = powers.try_fold(c.clone(), |all, (value, &exponent)| {
                        field.mul(&all, &field.pow(value, exponent.into())?)
                    })?;
                    f[monomial[variable] as usize] = field.add(&f[monomial[variable] as usize], &term)?;
                }
                Ok::<_, Error>(f)
            };
            let keeps_degree = |f: &Result<Vec<Scalar>>| f.as_ref().map_or(true, |f| !f[f.len() - 1].is_zero());
            let f = members
                .clone()
                .map(at_values)
                .find(keeps_degree)
                .ok_or_else(|| Error::unsupported("the values do not determine an unknown"))??;
            solution.assume_nonzero(field, &f[f.len() - 1])?;
            for (factor, _) in ring.factor(&ring.monic(&f)?)? {
                longer.extend(
                    roots_of_factor(ring, name, &factor)?.into_iter().map(|root| [&[root], &tuple[..]].concat()),
                );
            }
        }
        tuples = longer;
    }
    Ok(tuples)
}
