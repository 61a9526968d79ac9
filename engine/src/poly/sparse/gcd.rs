//! The greatest common divisor: degree bounds from modular images, then one image lifted and checked by division.
//!
//! Each level of recursion has fewer variables, and [`MOST_VARIABLES`] bounds the levels.

use num_traits::Signed;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::lift::Points;
use super::{Poly, monomial};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::modular::Modulus;
use crate::number::{IBig, integer};
use crate::poly::{Dense, Words, dense};

const MOST_VARIABLES: usize = 200;

impl Poly {
    /// With a positive first coefficient.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.is_zero() || other.is_zero() || self == other {
            let either = if self.is_zero() { other } else { self }.clone();
            return Ok(if either.lead().is_negative() { -either } else { either });
        }
        let contents = [self.content(budget)?, other.content(budget)?];
        let number = integer::gcd(&contents[0], &contents[1], budget)?.abs();
        if self.is_constant() || other.is_constant() {
            return Ok(number.into());
        }
        let monomials = [self.common_monomial(), other.common_monomial()];
        let monomial = Self::term(&monomial::gcd(monomials[0].row(0), monomials[1].row(0)), number);
        if self.len() == 1 || other.len() == 1 {
            return Ok(monomial);
        }
        let a = self.without(&monomials[0], budget)?.unscaled(&contents[0], budget)?;
        let b = other.without(&monomials[1], budget)?.unscaled(&contents[1], budget)?;
        gcd_primitive(&a, &b, budget)?.mul(&monomial, budget)
    }

    /// The gcd of the coefficients of the powers of `variable`.
    pub fn content_in(&self, variable: usize, budget: &Budget) -> Result<Self> {
        gcd_of_all(self.by_powers(variable), budget)
    }

    /// The least common multiple.
    pub fn lcm(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.mul(&other.without(&self.gcd(other, budget)?, budget)?, budget)
    }
}

fn gcd_of_all(mut parts: Vec<(u32, Poly)>, budget: &Budget) -> Result<Poly> {
    parts.sort_by_key(|part| part.1.len());
    parts.iter().try_fold(
        Poly::default(),
        |common, (_, part)| if common.is_one() { Ok(common) } else { common.gcd(part, budget) },
    )
}

fn gcd_primitive(a: &Poly, b: &Poly, budget: &Budget) -> Result<Poly> {
    let variables: Vec<usize> =
        monomial::merged(&a.degrees, &b.degrees, u32::max).iter().map(|power| power.variable()).collect();
    if let [variable] = variables[..] {
        return gcd_univariate(a, b, variable, budget);
    }
    let bounds = degree_bounds(a, b, &variables, budget)?;
    if bounds.iter().all(|bound| bound.1 == 0) {
        return Ok(Poly::one());
    }
    for (divisor, multiple) in [(a, b), (b, a)] {
        if bounds.iter().all(|&(at, bound)| bound == divisor.degree(at))
            && multiple.div_exact(divisor, budget)?.is_some()
        {
            return Ok(divisor.clone());
        }
    }
    if variables.len() > MOST_VARIABLES {
        return Err(Error::unsupported(format!("cannot find a common factor in over {MOST_VARIABLES} variables")));
    }
    if let Some(&(absent, _)) = bounds.iter().find(|bound| bound.1 == 0) {
        return gcd_of_all([a.by_powers(absent), b.by_powers(absent)].concat(), budget);
    }
    let (main, bound) = bounds.into_iter().min_by_key(|&(at, _)| a.lead_in(at).len()).unwrap_or_default();
    let contents = [a.content_in(main, budget)?, b.content_in(main, budget)?];
    let lifted =
        gcd_by_lifting(&a.without(&contents[0], budget)?, &b.without(&contents[1], budget)?, main, bound, budget)?;
    lifted.mul(&contents[0].gcd(&contents[1], budget)?, budget)?.primitive(budget)
}

/// Works in the highest power of the variable in which both are polynomials.
fn gcd_univariate(a: &Poly, b: &Poly, variable: usize, budget: &Budget) -> Result<Poly> {
    let stride = a
        .column(variable)
        .chain(b.column(variable))
        .fold(0, |common, exponent| integer::gcd_words(common, exponent.into())) as u32;
    let restride = |poly: &Poly, change: &dyn Fn(u32) -> u32| {
        Poly::from_terms(
            poly.terms().map(|(row, c)| (monomial::changed(row, |power| change(power.exponent())), c.clone())),
        )
    };
    let [f, g] = [a, b].map(|poly| restride(poly, &|exponent| exponent / stride).to_dense(variable, budget));
    Ok(restride(&Poly::from_dense(variable, dense::gcd(&f?, &g?, budget)?), &|exponent| exponent * stride))
}

/// For each variable, a bound on the gcd's degree in it, from an image with the others fixed.
fn degree_bounds(a: &Poly, b: &Poly, variables: &[usize], budget: &Budget) -> Result<Vec<(usize, u32)>> {
    let (m, mut random) = (Modulus::new(dense::WITNESS), Pcg32::seed_from_u64(2));
    let point: Vec<u64> = (0..a.width().max(b.width())).map(|_| random.random_range(1..m.get())).collect();
    budget.spend(cost::TERM * (a.size() + b.size()) as u64)?;
    let values = [a, b].map(|poly| poly.term_values(&point, m).collect::<Vec<_>>());
    let bound = |&variable: &usize| {
        let degrees = [a.degree(variable), b.degree(variable)];
        let obvious = degrees[0].min(degrees[1]);
        if obvious == 0 {
            return Ok((variable, 0));
        }
        budget.spend(cost::COPY * (a.len() + b.len()) as u64)?;
        budget.foresee(cost::WORD as f64 * f64::from(degrees[0]) * f64::from(degrees[1]))?;
        budget.tokens(degrees[0].max(degrees[1]) as usize)?;
        let [f, g] = [0, 1].map(|side| {
            let mut image = vec![0; degrees[side] as usize + 1];
            [a, b][side]
                .column(variable)
                .zip(&values[side])
                .for_each(|(at, &value)| image[at as usize] = m.add(image[at as usize], value));
            Words(m, budget).trimmed(image)
        });
        let keeps_degree = f.len() == degrees[0] as usize + 1 && !g.is_empty();
        Ok((variable, if keeps_degree { Words(m, budget).gcd(&f, &g)?.len() as u32 - 1 } else { obvious }))
    };
    variables.iter().map(bound).collect()
}

/// Both are primitive in `main`. A common divisor of the degree of an image's gcd is the gcd.
fn gcd_by_lifting(a: &Poly, b: &Poly, main: usize, mut bound: u32, budget: &Budget) -> Result<Poly> {
    let mut points = Points::new(a.width().max(b.width()), main);
    loop {
        let point = points.next_point();
        let (Some(f), Some(g)) = (point.image(a, budget)?, point.image(b, budget)?) else { continue };
        let common = dense::gcd(&f, &g, budget)?;
        if common.len() == 1 {
            return Ok(Poly::one());
        } else if common.len() as u32 - 1 > bound {
            continue;
        }
        bound = common.len() as u32 - 1;
        // Lifting needs a multiple of the gcd whose cofactor is coprime to it.
        let mixed = a.add(&b.scale(&IBig::from(points.count()), budget)?, budget)?;
        for multiple in [a, b, &mixed] {
            let Some(image) = point.image(multiple, budget)?.filter(|image| image.len() > 1) else { continue };
            let Some(cofactor) = dense::div_exact(&image, &common, budget)? else { continue };
            if dense::gcd(&common, &cofactor, budget)?.len() > 1 {
                continue;
            }
            if let Some(candidate) = point.lift(multiple, &common, &cofactor, budget)?
                && a.div_exact(&candidate, budget)?.is_some()
                && b.div_exact(&candidate, budget)?.is_some()
            {
                return Ok(candidate);
            }
            break;
        }
    }
}
