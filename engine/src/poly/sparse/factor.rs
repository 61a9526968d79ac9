//! Factoring in several variables: contents, square-free parts, and then the factors of an image, lifted.

use super::Poly;
use super::lift::Points;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, integer};
use crate::poly::{Dense, Integers, dense};

/// How many images are factored, to lift from the one with the fewest factors.
const IMAGES: usize = 3;

/// An integer times powers of distinct primitive polynomials with positive first coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Factored {
    pub content: IBig,
    pub factors: Vec<(Poly, u32)>,
}

impl Poly {
    /// Into irreducible factors.
    pub fn factor(&self, budget: &Budget) -> Result<Factored> {
        let (content, monomial) = (self.content(budget)?, self.common_monomial());
        let mut factors: Vec<_> = monomial.variables().map(|at| (Self::power_of(at, 1), monomial.degree(at))).collect();
        let mut pending = Vec::new();
        if self.len() > 1 {
            pending.push((self.without(&monomial, budget)?.unscaled(&content, budget)?, 1));
        }
        while let Some((f, times)) = pending.pop() {
            f.charge(budget)?;
            let Some(main) = f
                .variables()
                .min_by_key(|&at| (f.degree(at) > 1, f.degree(at) > 1 && f.lead_in(at).len() > 1, f.degree(at)))
            else {
                continue;
            };
            if f.variables().count() == 1 {
                let found = dense::factor(f.to_dense(main, budget)?, budget)?;
                factors.extend(found.into_iter().map(|(factor, k)| (Self::from_dense(main, factor), k * times)));
                continue;
            }
            match f.split(main, budget)? {
                Some(parts) => pending.extend(parts.into_iter().map(|(part, k)| (part, k * times))),
                None => factors.push((f, times)),
            }
        }
        Ok(Factored { content, factors })
    }

    /// Only into square-free and coprime parts, for a polynomial in this one variable.
    pub fn square_free_in_one(&self, variable: usize, budget: &Budget) -> Result<Factored> {
        let content = self.content(budget)?;
        let parts = dense::square_free(self.clone().unscaled(&content, budget)?.to_dense(variable, budget)?, budget)?;
        let factors = parts.into_iter().map(|(part, times)| (Self::from_dense(variable, part), times)).collect();
        Ok(Factored { content, factors })
    }

    /// Coprime parts with their multiplicities, unless this is irreducible.
    fn split(&self, main: usize, budget: &Budget) -> Result<Option<Vec<(Self, u32)>>> {
        let mut factor = Some(self.content_in(main, budget)?).filter(|content| !content.is_one());
        if factor.is_none() && self.degree(main) > 1 {
            let parts = self.square_free(main, budget)?;
            if parts.iter().any(|part| part.1 > 1) {
                return Ok(Some(parts));
            }
            factor = self.lifted_factor(main, budget)?;
        }
        factor.map(|factor| Ok(vec![(self.without(&factor, budget)?, 1), (factor, 1)])).transpose()
    }

    /// Yun's algorithm, for a polynomial that is primitive in `main`.
    fn square_free(&self, main: usize, budget: &Budget) -> Result<Vec<(Self, u32)>> {
        let (mut rest, mut slope, mut parts, mut times) = (self.clone(), self.derivative(main), Vec::new(), 0);
        while rest.has(main) {
            let common = rest.gcd(&slope, budget)?;
            rest = rest.without(&common, budget)?;
            slope = slope.without(&common, budget)?.sub(&rest.derivative(main), budget)?;
            parts.extend((times > 0 && !common.is_one()).then_some((common, times)));
            times += 1;
        }
        Ok(parts)
    }

    /// A proper factor of a square-free polynomial. Its image is the product of some of the image's factors.
    fn lifted_factor(&self, main: usize, budget: &Budget) -> Result<Option<Self>> {
        let (mut points, mut images) = (Points::new(self.width(), main), Vec::new());
        while images.len() < IMAGES {
            let point = points.next_point();
            let Some(image) = point.image(self, budget)? else { continue };
            match dense::factor(dense::primitive(image, budget)?, budget)? {
                factors if factors.iter().any(|factor| factor.1 > 1) => {}
                factors if factors.len() == 1 => return Ok(None),
                factors => images.push((point, factors)),
            }
        }
        images.sort_by_key(|image| image.1.len());
        let (point, factors) = &images[0];
        for size in 1..=factors.len() / 2 {
            let mut subset: Vec<usize> = (0..size).collect();
            loop {
                let side = |inside: bool| {
                    let mut chosen = (0..factors.len()).filter(|at| subset.contains(at) == inside);
                    chosen.try_fold(vec![IBig::ONE], |product, at| Integers(budget).mul(&product, &factors[at].0))
                };
                if let Some(candidate) = point.lift(self, &side(true)?, &side(false)?, budget)?
                    && self.div_exact(&candidate, budget)?.is_some()
                {
                    return Ok(Some(candidate));
                }
                if !integer::next_subset(&mut subset, factors.len()) {
                    break;
                }
            }
        }
        Ok(None)
    }
}
