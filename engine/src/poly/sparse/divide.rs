//! Exact division.

use std::collections::BTreeMap;

use dashu_int::ops::DivRem;

use super::{Monomial, Poly, monomial};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, integer};
use crate::poly::dense;

impl Poly {
    /// The quotient, if there is no remainder. `divisor` is not zero.
    pub fn div_exact(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        // The quotient's degree in each variable.
        let Some(room) = monomial::quotient(&self.degrees, &divisor.degrees) else { return Ok(None) };
        self.charge(budget)?;
        if divisor.len() == 1 {
            return self.over_term(divisor, budget);
        }
        if let Some(variable) = self.only_variable().filter(|&only| self.degree(only) < 1 << 20) {
            let [f, g] = [self, divisor].map(|poly| poly.to_dense(variable, budget));
            return Ok(dense::div_exact(&f?, &g?, budget)?.map(|quotient| Self::from_dense(variable, quotient)));
        }
        let mut rest: BTreeMap<Monomial, IBig> = self.terms().rev().map(|(row, c)| (row.into(), c.clone())).collect();
        let mut quotient = Self::default();
        let height = divisor.height();
        while let Some((top, coefficient)) = rest.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            let (digit, remainder) = coefficient.div_rem(&divisor.coefficients[0]);
            let row = monomial::quotient(&top, divisor.row(0));
            let Some(row) = row.filter(|row| remainder.is_zero() && monomial::divides(row, &room)) else {
                return Ok(None);
            };
            let each =
                cost::ALLOCATION + cost::COMPARISON * top.len() as u64 + cost::mul(integer::bits(&digit), height);
            budget.spend(divisor.len() as u64 * each)?;
            budget
                .tokens((rest.len() + quotient.len()) * (4 + top.len() / 2 + integer::bits(&digit) as usize / 128))?;
            for (other, c) in divisor.terms().skip(1) {
                *rest.entry(monomial::product(&row, other)).or_default() -= &digit * c;
            }
            quotient.push(&row, digit);
        }
        Ok(Some(quotient.finished()))
    }

    /// Division by one term keeps the order of the terms.
    fn over_term(&self, term: &Self, budget: &Budget) -> Result<Option<Self>> {
        budget.spend(self.len() as u64 * cost::mul(self.height(), term.height()))?;
        let mut quotient = Self::default();
        for (row, coefficient) in self.terms() {
            let (digit, remainder) = coefficient.div_rem(&term.coefficients[0]);
            let Some(row) = monomial::quotient(row, term.row(0)).filter(|_| remainder.is_zero()) else {
                return Ok(None);
            };
            quotient.push(&row, digit);
        }
        Ok(Some(quotient.finished()))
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
