//! Powers: by the multinomial theorem where its terms stay apart, and otherwise by products.

use super::multiply::degree_overflow;
use super::{Monomial, Poly, monomial};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::{IBig, integer};

/// The number of ways to choose `k` of `n + 1` things, with repetition.
fn choices(n: usize, k: f64) -> f64 {
    (1..=n).map(|i| (k + i as f64) / i as f64).product()
}

impl Poly {
    pub fn pow(&self, exponent: u64, budget: &Budget) -> Result<Self> {
        if exponent <= 1 || self.is_zero() {
            return Ok(if exponent == 0 { Self::one() } else { self.clone() });
        }
        if self.len() > 1 {
            self.foresee_power(exponent as f64, budget)?;
        }
        if self.degrees.iter().any(|top| u64::from(top.exponent()).saturating_mul(exponent) >= 1 << 31) {
            return Err(degree_overflow());
        }
        match self.len() {
            1 => {
                let coefficient = integer::pow(&self.coefficients[0], exponent, budget)?;
                Ok(Self::term(&monomial::changed(self.row(0), |power| power.exponent() * exponent as u32), coefficient))
            }
            _ if self.has_terms_apart() => self.multinomial_power(exponent as u32, budget),
            _ if self.variables().count() == 1 => (0..exponent.ilog2()).rev().try_fold(self.clone(), |power, bit| {
                let square = power.mul(&power, budget)?;
                if exponent >> bit & 1 == 1 { square.mul(self, budget) } else { Ok(square) }
            }),
            // With several variables, a square costs more than all the steps to it.
            _ => (1..exponent).try_fold(self.clone(), |power, _| power.mul(self, budget)),
        }
    }

    /// Refuses a power by the number of its terms and their length, before any of it is worked out.
    fn foresee_power(&self, exponent: f64, budget: &Budget) -> Result<()> {
        let in_box: f64 = self.variables().map(|at| f64::from(self.degree(at)) * exponent + 1.0).product();
        let in_simplex = choices(self.variables().count(), self.total_degree() as f64 * exponent);
        let terms = choices(self.len() - 1, exponent).min(in_box).min(in_simplex);
        budget.integers(2.0 * terms, exponent * self.log_norm() / 2.0)?;
        let is_stepwise = self.variables().count() > 1 && !self.has_terms_apart();
        budget.foresee(if is_stepwise { cost::COPY as f64 * terms * exponent } else { 0.0 })
    }

    /// Whether taking more of an earlier term always makes a greater monomial. It does if there are two terms, or if each
    /// starts with a variable that no later one has.
    fn has_terms_apart(&self) -> bool {
        let first = |term: usize| self.row(term).first().map_or(usize::MAX, |power| power.variable());
        (2..self.len()).all(|term| first(term - 2) < first(term - 1))
    }

    /// Shares the exponent out among the terms in every way, the most to the earliest first, which is the order of the
    /// result. A share goes down by one at a time, so its factor of the coefficient follows from the last by a quotient.
    fn multinomial_power(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        /// A term's share of what the earlier ones left, and the product up to and with that share.
        struct Share {
            term: usize,
            left: u32,
            taken: u32,
            before: Monomial,
            coefficient: IBig,
        }
        let all_to = |term: usize, left: u32, before: Monomial, factor: &IBig| -> Result<Share> {
            let power = integer::pow(&self.coefficients[term], left.into(), budget)?;
            Ok(Share { term, left, taken: left, before, coefficient: integer::mul(factor, &power, budget)? })
        };
        let height = self.height();
        let mut power = Self::default();
        let mut size = 0;
        let mut shares = vec![all_to(0, exponent, Monomial::new(), &IBig::ONE)?];
        while let Some(mut share) = shares.pop() {
            let bits = integer::bits(&share.coefficient);
            budget.spend(cost::TERM + 4 * cost::mul(bits, height))?;
            let raised = monomial::changed(self.row(share.term), |power| power.exponent() * share.taken);
            let row = monomial::product(&share.before, &raised);
            let rest = share.left - share.taken;
            let later = match rest {
                0 => None,
                _ => Some(all_to(share.term + 1, rest, row.clone(), &share.coefficient)?),
            };
            if later.is_none() {
                size += 2 + bits as usize / 128 + row.len() / 2;
                budget.tokens(size)?;
                power.push(&row, share.coefficient.clone());
            }
            if share.taken > 0 && share.term + 1 < self.len() {
                share.coefficient = share.coefficient * share.taken / (&self.coefficients[share.term] * (rest + 1));
                share.taken -= 1;
                shares.push(share);
            }
            shares.extend(later);
        }
        Ok(power.finished())
    }
}
