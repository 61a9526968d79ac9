//! Exact division.

use std::collections::BTreeMap;

use dashu_int::ops::DivRem;

use super::{Exponents, Poly};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::{IBig, cost, integer};
use crate::poly::dense;

impl Poly {
    /// The quotient, if there is no remainder. `divisor` is not zero.
    pub fn div_exact(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        // The quotient's degree in each variable.
        let room: Option<Exponents> =
            (0..self.width).map(|at| self.degree(at).checked_sub(divisor.degree(at))).collect();
        let Some(room) = room.filter(|_| divisor.width <= self.width) else { return Ok(None) };
        self.charge(budget)?;
        if divisor.len() > 1 && self.variables().count() == 1 && room[self.width - 1] < 1 << 20 {
            let [f, g] = [self, divisor].map(|poly| poly.to_dense(self.width - 1, budget));
            return Ok(dense::div_exact(&f?, &g?, budget)?.map(|quotient| Self::from_dense(self.width - 1, quotient)));
        }
        let mut rest: BTreeMap<Exponents, IBig> = self.terms().rev().map(|(row, c)| (row.into(), c.clone())).collect();
        let (mut quotient, height) = (Self::empty(self.width), divisor.height());
        while let Some((top, coefficient)) = rest.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            let lower =
                |at: usize| top[at].checked_sub(divisor.exponent(0, at)).filter(|&exponent| exponent <= room[at]);
            let (digit, remainder) = coefficient.div_rem(&divisor.coefficients[0]);
            let Some(row) = (0..self.width).map(lower).collect::<Option<Exponents>>().filter(|_| remainder.is_zero())
            else {
                return Ok(None);
            };
            budget.spend(
                divisor.len() as u64 * (150 + 4 * self.width as u64 + cost::mul(integer::bits(&digit), height)),
            )?;
            budget
                .tokens((rest.len() + quotient.len()) * (4 + self.width / 2 + integer::bits(&digit) as usize / 128))?;
            for term in 1..divisor.len() {
                let place = (0..self.width).map(|at| row[at] + divisor.exponent(term, at)).collect();
                *rest.entry(place).or_default() -= &digit * &divisor.coefficients[term];
            }
            quotient.push(&row, digit);
        }
        Ok(Some(quotient.narrowed()))
    }

    /// The quotient by a known factor.
    pub fn without(&self, factor: &Self, budget: &Budget) -> Result<Self> {
        if factor.is_constant() {
            return self.clone().unscaled(&factor.lead(), budget);
        }
        self.div_exact(factor, budget)?
            .ok_or_else(|| Error::unsupported("a factor did not divide; this is a fault in grasp"))
    }
}
