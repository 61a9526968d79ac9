//! The solutions of a system that has finitely many and no parameter.
//!
//! Each coordinate is a root of a polynomial of its own, which gives it its simplest form. Balls show which of those roots
//! belong together: no test in balls can reject a solution, so once as few tuples are left as there are solutions, all are.

use super::polynomial::System;
use super::quotient::Quotient;
use crate::algebra::{Order, Ring, Scalar, Univariate};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::numeric::{Arithmetic, Complex};
use crate::poly::Dense;
use crate::poly::groebner::{Basis, Exponents, TermOrder};
use crate::solve::roots_of_factor;

const PRECISIONS: [usize; 5] = [96, 256, 1024, 4096, 16384];

/// Up to so many tuples are kept for the next coordinate without a test.
const FEW: usize = 16;

/// Each with a value for every variable of the system.
pub(super) fn solutions(system: &System<'_>, basis: &Basis<'_, Ring<'_>>) -> Result<Vec<Vec<Expr>>> {
    let (field, count) = (system.field, system.variables.len());
    let scalars = Ring::of_scalars(field);
    let mut quotient = Quotient::new(field, basis, count)?;
    let mut candidates = Vec::new();
    let mut square_free = Vec::new();
    for variable in 0..count {
        let eliminant = quotient.minimal_polynomial(&Vec::from_iter((0..count).map(|at| i64::from(at == variable))))?;
        let name = system.names.get(variable).unwrap_or(&system.names[0]);
        let ring = Ring::new(field, name)?;
        let factors = ring.factor(&eliminant)?;
        let roots = factors.iter().map(|factor| roots_of_factor(ring, name, &factor.0)).collect::<Result<Vec<_>>>()?;
        candidates.push(roots.concat());
        if factors.iter().any(|factor| factor.1 > 1) {
            let once = factors.iter().try_fold(vec![Scalar::ONE], |all, factor| ring.mul(&all, &factor.0))?;
            let power = |degree| Exponents::from_iter((0..count).map(|at| if at == variable { degree } else { 0 }));
            square_free.push(Vec::from_iter((0..).map(power).zip(once).filter(|term| !term.1.is_zero())));
        }
    }
    // With a square-free polynomial in each variable, no solution is multiple (Seidenberg).
    if !square_free.is_empty() {
        let radical =
            Basis::new(&scalars, &[basis.members.clone(), square_free].concat(), TermOrder::Graded, field.budget)?;
        quotient = Quotient::new(field, &radical, count)?;
    }
    let mut matcher = Matcher { system, quotient, tests: vec![None; count] };
    for bits in PRECISIONS {
        let tuples = matcher.survivors(&candidates, &Arithmetic::new(bits, field.budget, field.context.memo()))?;
        if tuples.len() == matcher.quotient.dimension() {
            return Ok(tuples
                .iter()
                .map(|tuple| tuple.iter().zip(&candidates).map(|(&at, roots)| roots[at].clone()).collect())
                .collect());
        }
    }
    Err(Error::unsupported("the solutions cannot be told apart"))
}

struct Matcher<'a> {
    system: &'a System<'a>,
    quotient: Quotient<'a>,
    /// For each variable, the polynomial of a weighted sum of those up to it, once that is needed.
    tests: Vec<Option<Univariate>>,
}

/// Weights with no small relation among them, which symmetric systems would meet.
fn weight(variable: usize) -> i64 {
    1 + (variable * variable * (variable + 1) % 61) as i64
}

impl Matcher<'_> {
    /// The tuples that balls cannot rule out, by the place of each coordinate among its candidates.
    fn survivors(&mut self, candidates: &[Vec<Expr>], work: &Arithmetic<'_>) -> Result<Vec<Vec<usize>>> {
        let field = self.system.field;
        let enclose = |value: &Scalar| match value.as_number() {
            Some(number) => Ok(work.number(number)),
            None => work.enclose(field.quotient(value, Order::Descending)?.view()),
        };
        let balls = candidates
            .iter()
            .map(|roots| roots.iter().map(|root| work.enclose(root.view())).collect())
            .collect::<Result<Vec<Vec<Complex>>>>()?;
        let mut tuples = vec![(Vec::new(), work.integer(&0.into()))];
        for (variable, roots) in balls.iter().enumerate() {
            field.budget.tokens(tuples.len().saturating_mul(32 * roots.len()))?;
            let weighted =
                Vec::from_iter(roots.iter().map(|root| work.mul(root, &work.integer(&weight(variable).into()))));
            let extended = |(tuple, sum): (Vec<usize>, Complex)| {
                weighted.iter().enumerate().map(move |(at, root)| ([&tuple[..], &[at]].concat(), work.add(&sum, root)))
            };
            tuples = tuples.into_iter().flat_map(extended).collect();
            if variable == 0 || variable + 1 == balls.len() || tuples.len() <= FEW {
                continue;
            } else if self.tests[variable].is_none() {
                self.tests[variable] =
                    Some(self.quotient.minimal_polynomial(&Vec::from_iter((0..=variable).map(weight)))?);
            }
            let test = self.tests[variable].iter().flatten().map(enclose).collect::<Result<Vec<_>>>()?;
            work.spend_products((8 * tuples.len() * test.len()) as u64)?;
            let zero = work.integer(&0.into());
            tuples.retain(|(_, sum)| {
                test.iter().rev().fold(zero.clone(), |value, c| work.add(&work.mul(&value, sum), c)).holds_zero()
            });
        }
        let mut tuples = Vec::from_iter(tuples.into_iter().map(|tuple| tuple.0));
        for generator in &self.system.generators {
            let coefficients = generator.iter().map(|term| enclose(&term.1)).collect::<Result<Vec<_>>>()?;
            let mut kept = Vec::new();
            for tuple in tuples {
                let mut sum = work.integer(&0.into());
                for ((monomial, _), coefficient) in generator.iter().zip(&coefficients) {
                    let mut term = coefficient.clone();
                    for (variable, &exponent) in monomial.iter().enumerate().filter(|power| *power.1 > 0) {
                        work.spend_products(8)?;
                        term = work
                            .mul(&term, &work.raise(&balls[variable][tuple[variable]], &i64::from(exponent).into())?);
                    }
                    sum = work.add(&sum, &term);
                }
                kept.extend(sum.holds_zero().then_some(tuple));
            }
            tuples = kept;
        }
        Ok(tuples)
    }
}
