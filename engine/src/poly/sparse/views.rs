//! A polynomial by one of its variables, or at a point.

use super::{Monomial, Poly, Power, monomial};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::IBig;
use crate::number::modular::Modulus;

impl Poly {
    pub fn derivative(&self, variable: usize) -> Self {
        let terms = self.terms().zip(self.column(variable)).filter(|term| term.1 > 0);
        Self::from_terms(terms.map(|((row, c), exponent)| (monomial::with(row, variable, exponent - 1), c * exponent)))
    }

    /// With `-variable` in the place of `variable`.
    pub fn reflected(&self, variable: usize) -> Self {
        let mut reflected = self.clone();
        let odd = reflected.coefficients.iter_mut().zip(self.column(variable)).filter(|term| term.1 % 2 == 1);
        odd.for_each(|(c, _)| *c = -std::mem::take(c));
        reflected
    }

    /// The powers of `variable` that occur, descending, each with its coefficient.
    pub fn by_powers(&self, variable: usize) -> Vec<(u32, Self)> {
        let mut order: Vec<(u32, usize)> = self.column(variable).zip(0..).collect();
        order.sort_by_key(|term| std::cmp::Reverse(term.0));
        let part = |run: &[(u32, usize)]| {
            let mut part = Self::default();
            run.iter().for_each(|&(_, at)| {
                part.push(&monomial::with(self.row(at), variable, 0), self.coefficients[at].clone())
            });
            (run[0].0, part.finished())
        };
        order.chunk_by(|a, b| a.0 == b.0).map(part).collect()
    }

    /// The monomials that occur in the variables that `is_outer` picks, each with its coefficient in the others.
    pub fn by_monomials(&self, is_outer: impl Fn(usize) -> bool) -> Vec<(Self, Self)> {
        let mut groups = std::collections::BTreeMap::<Monomial, Self>::new();
        for (row, coefficient) in self.terms() {
            let (outer, inner): (Monomial, Monomial) =
                row.iter().copied().partition(|power| is_outer(power.variable()));
            groups.entry(outer).or_default().push(&inner, coefficient.clone());
        }
        groups.into_iter().map(|(row, group)| (Self::term(&row, IBig::ONE), group.finished())).collect()
    }

    /// The coefficient of the highest power of `variable`.
    pub fn lead_in(&self, variable: usize) -> Self {
        self.by_powers(variable).into_iter().next().unwrap_or_default().1
    }

    /// With `value` in the place of `variable`, by Horner's rule.
    pub fn substitute(&self, variable: usize, value: &Self, budget: &Budget) -> Result<Self> {
        let (mut result, mut degree) = (Self::default(), self.degree(variable));
        for (power, coefficient) in self.by_powers(variable).into_iter().chain([(0, Self::default())]) {
            result = result.mul(&value.pow((degree - power).into(), budget)?, budget)?.add(&coefficient, budget)?;
            degree = power;
        }
        Ok(result)
    }

    /// The value of each term modulo a word.
    pub fn term_values(&self, point: &[u64], m: Modulus) -> impl Iterator<Item = u64> {
        let times = move |value, power: &Power| m.mul(value, m.pow(point[power.variable()], power.exponent().into()));
        self.terms().map(move |(row, coefficient)| row.iter().fold(m.residue(coefficient), times))
    }

    /// The highest monomial that divides every term.
    pub fn common_monomial(&self) -> Self {
        let last = self.terms().next_back().map_or(&[][..], |term| term.0);
        Self::term(
            &self.terms().fold(Monomial::from_slice(last), |common, (row, _)| monomial::gcd(&common, row)),
            IBig::ONE,
        )
    }
}
