//! Fractional powers of numbers. The normal form has one whole base, free of such powers, per exponent between 0 and 1.

use super::Builder;
use crate::error::Result;
use crate::number::{Number, primes};
use crate::rewrite::parts::{Id, Item, Ratio};
use crate::rewrite::rule::Rule;

/// A prime, or -1, to a rational power.
#[derive(Clone, Debug)]
pub(super) struct Radical {
    base: Number,
    exponent: Number,
}

/// Whether a power is one of the common ones, such as `sqrt(2)`, that are in normal form as they stand.
pub(super) fn is_reduced_radical(base: &Number, exponent: &Number) -> bool {
    let is_squarefree = |n: i64| [4, 9, 25, 49].iter().all(|square| n % square != 0);
    matches!((base, exponent), (&Number::Small(n @ 2..121, 1), &Number::Small(p @ 1.., q)) if p < q && is_squarefree(n))
}

impl Builder {
    pub(super) fn gather_number(&mut self, base: Number, exponent: Number, coefficient: &mut Number) -> Result<()> {
        if exponent.is_integer() || base.is_zero() {
            let whole = if exponent.is_integer() || exponent.is_negative() { exponent.floor() } else { Number::ONE };
            *coefficient = coefficient.mul(&base.pow(&whole, &self.budget)?, &self.budget)?;
            return Ok(());
        }
        if base.is_negative() {
            self.products.radicals.push(Radical { base: Number::MINUS_ONE, exponent: exponent.clone() });
        }
        for (part, exponent) in [(base.abs().numerator(), exponent.clone()), (base.denominator(), -&exponent)] {
            for (prime, times) in primes::factor(&part, &self.budget)? {
                let exponent = exponent.mul(&(times as i64).into(), &self.budget)?;
                self.products.radicals.push(Radical { base: prime.into(), exponent });
            }
        }
        Ok(())
    }

    /// Moves whole powers into the coefficient, and pushes the rest as factors.
    pub(super) fn merge_radicals(&mut self, coefficient: &mut Number) -> Result<()> {
        let (budget, radicals) = (&self.budget, &mut self.products.radicals);
        radicals.sort_unstable_by(|a, b| a.base.cmp(&b.base));
        for at in 0..radicals.len() {
            let exponent = std::mem::take(&mut radicals[at].exponent);
            if let [this, next, ..] = &mut radicals[at..]
                && this.base == next.base
            {
                self.fired.add(Rule::MultiplyRoots);
                next.exponent = next.exponent.add(&exponent, budget)?;
                continue;
            }
            let whole = exponent.floor();
            self.fired.add_if(!whole.is_zero(), if whole.is_negative() { Rule::ClearRoot } else { Rule::RootFactors });
            *coefficient = coefficient.mul(&radicals[at].base.pow(&whole, budget)?, budget)?;
            radicals[at].exponent = exponent.sub(&whole, budget)?;
        }
        radicals.retain(|radical| !radical.exponent.is_zero());
        let group = |radical: &Radical| (radical.base.is_negative(), radical.exponent.clone());
        radicals.sort_unstable_by_key(group);
        for run in radicals.chunk_by(|a, b| group(a) == group(b)) {
            let base = run.iter().try_fold(Number::ONE, |product, radical| product.mul(&radical.base, budget))?;
            let number = Ratio::new(&run[0].exponent, &mut self.parts.tables);
            self.factors.push(Item { part: self.parts.multiple(&base, Id::ONE), number });
        }
        radicals.clear();
        Ok(())
    }

    /// The largest positive rational whose `degree`-th power divides the numerator and the denominator of `value`.
    pub(super) fn perfect_part(&self, value: &Number, degree: i64) -> Result<Number> {
        let mut root = Number::ONE;
        for (part, sign) in [(value.abs().numerator(), 1), (value.denominator(), -1)] {
            for (prime, times) in primes::factor(&part, &self.budget)? {
                let power = Number::from(prime).pow(&(sign * (times as i64 / degree)).into(), &self.budget)?;
                root = root.mul(&power, &self.budget)?;
            }
        }
        Ok(root)
    }
}
