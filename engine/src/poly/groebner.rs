//! Gröbner bases over a field, by Buchberger's algorithm with the sugar strategy.
//!
//! A set is a basis once the S-polynomial of each pair, in which the leading terms cancel, reduces to zero. A pair need
//! not be looked at if its leading monomials are coprime, or if a third divides their common multiple and both its pairs
//! with them are done (Buchberger's two criteria).

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use super::Coefficients;
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::hash::HashSet;

/// The exponent of each variable.
pub(crate) type Exponents = SmallVec<[u32; 8]>;

/// Terms that are not zero, the leading one first.
pub(crate) type Terms<V> = Vec<(Exponents, V)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermOrder {
    /// By degree, and then by the least of the last variable. Its bases are the smallest.
    Graded,
    /// As in a dictionary. Its bases eliminate the variables from the first on.
    Lexical,
}

/// A monomial that compares by an order.
#[derive(Clone, PartialEq, Eq)]
struct Ranked(TermOrder, Exponents);

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.0 {
            TermOrder::Lexical => self.1.cmp(&other.1),
            TermOrder::Graded => {
                degree(&self.1).cmp(&degree(&other.1)).then_with(|| other.1.iter().rev().cmp(self.1.iter().rev()))
            }
        }
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn degree(monomial: &[u32]) -> u64 {
    monomial.iter().copied().map(u64::from).sum()
}

fn combined(a: &[u32], b: &[u32], each: impl Fn(u32, u32) -> u32) -> Exponents {
    a.iter().zip(b).map(|(&a, &b)| each(a, b)).collect()
}

pub(crate) fn divides(divisor: &[u32], monomial: &[u32]) -> bool {
    divisor.iter().zip(monomial).all(|(a, b)| a <= b)
}

pub(crate) struct Basis<'a, R: Coefficients> {
    ring: &'a R,
    budget: &'a Budget,
    order: TermOrder,
    /// Monic and reduced by each other, with their leading monomials ascending.
    pub members: Vec<Terms<R::Value>>,
    /// All that was divided by. Where none of these is zero, the basis is one for those values of any parameters.
    pub divisors: Vec<R::Value>,
}

impl<'a, R: Coefficients> Basis<'a, R> {
    pub fn new(ring: &'a R, generators: &[Terms<R::Value>], order: TermOrder, budget: &'a Budget) -> Result<Self> {
        let mut basis = Self { ring, budget, order, members: Vec::new(), divisors: Vec::new() };
        let top = |terms: &Terms<R::Value>| terms.iter().map(|term| degree(&term.0)).max().unwrap_or(0);
        let mut generators = Vec::from_iter(generators);
        generators.sort_by_key(|terms| std::cmp::Reverse((top(terms), terms.len())));
        // The sugar of a member is the degree that it would have if the generators were homogeneous.
        let mut sugars = Vec::new();
        let mut pairs = BTreeSet::<(u64, Ranked, [usize; 2])>::new();
        let mut open = HashSet::default();
        loop {
            let (sugar, next) = if let Some(generator) =
                generators.pop_if(|next| pairs.first().is_none_or(|pair| top(next) <= pair.0))
            {
                (top(generator), generator.clone())
            } else if let Some((sugar, Ranked(_, multiple), pair)) = pairs.pop_first() {
                open.remove(&pair);
                budget.spend(cost::TERM * basis.members.len() as u64)?;
                let is_done = |third: usize| {
                    pair.iter().all(|&own| own != third && !open.contains(&[own.min(third), own.max(third)]))
                };
                if basis.leads().enumerate().any(|(third, lead)| divides(lead, &multiple) && is_done(third)) {
                    continue;
                }
                (sugar, basis.s_polynomial(pair, &multiple)?)
            } else {
                break;
            };
            let member = basis.normal_form(next)?;
            let Some((lead, _)) = member.first() else { continue };
            for (earlier, other) in basis.leads().enumerate() {
                let multiple = combined(lead, other, u32::max);
                if degree(&multiple) < degree(lead) + degree(other) {
                    let excess =
                        sugar.saturating_sub(degree(lead)).max(u64::saturating_sub(sugars[earlier], degree(other)));
                    open.insert([earlier, sugars.len()]);
                    pairs.insert((excess + degree(&multiple), Ranked(order, multiple), [earlier, sugars.len()]));
                }
            }
            sugars.push(sugar);
            basis.add(member)?;
            budget.tokens(
                10 * pairs.len() + basis.members.iter().flatten().map(|term| 4 + ring.size(&term.1)).sum::<usize>(),
            )?;
        }
        basis.reduce()?;
        Ok(basis)
    }

    pub fn leads(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.members.iter().map(|member| &member[0].0[..])
    }

    /// Whether 1 is in the ideal, so that there is no solution.
    pub fn is_whole_ring(&self) -> bool {
        self.leads().any(|lead| degree(lead) == 0)
    }

    fn add(&mut self, member: Terms<R::Value>) -> Result<()> {
        let inverse = self.ring.reciprocal(&member[0].1)?;
        self.divisors.push(member[0].1.clone());
        let monic = member
            .into_iter()
            .map(|(monomial, c)| Ok((monomial, self.ring.times(&c, &inverse)?)))
            .collect::<Result<_>>()?;
        self.members.push(monic);
        Ok(())
    }

    fn s_polynomial(&self, pair: [usize; 2], multiple: &[u32]) -> Result<Terms<R::Value>> {
        let mut terms = Vec::new();
        for (member, is_subtracted) in pair.map(|at| &self.members[at]).into_iter().zip([false, true]) {
            let shift = combined(multiple, &member[0].0, |a, b| a - b);
            for (monomial, c) in &member[1..] {
                let c = if is_subtracted { self.ring.minus(self.ring.whole(0), c)? } else { c.clone() };
                terms.push((combined(monomial, &shift, u32::saturating_add), c));
            }
        }
        Ok(terms)
    }

    /// What is left of terms, in any order, once no leading monomial divides one. All that falls on a monomial is kept as
    /// pairs until that is the highest, so each coefficient is one sum of products.
    pub fn normal_form(&self, terms: Terms<R::Value>) -> Result<Terms<R::Value>> {
        let ring = self.ring;
        let one = ring.whole(1);
        let (monomials, mut factors): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let mut pending = BTreeMap::<Ranked, Vec<(usize, &R::Value)>>::new();
        for (at, monomial) in monomials.into_iter().enumerate() {
            pending.entry(Ranked(self.order, monomial)).or_default().push((at, &one));
        }
        let mut rest = Vec::new();
        while let Some((Ranked(_, monomial), products)) = pending.pop_last() {
            self.budget
                .spend(cost::ALLOCATION * products.len() as u64 + cost::COMPARISON * self.members.len() as u64)?;
            self.budget.tokens(16 * (pending.len() + factors.len()))?;
            let left = Vec::from_iter(products.iter().map(|product| factors[product.0].clone()));
            let coefficient = ring.dot(&left, products.iter().map(|product| product.1))?;
            if ring.vanishes(&coefficient) {
                continue;
            }
            let reducers = self.members.iter().filter(|member| divides(&member[0].0, &monomial));
            let Some(member) = reducers.min_by_key(|member| member.len()) else {
                rest.push((monomial, coefficient));
                continue;
            };
            let shift = combined(&monomial, &member[0].0, |a, b| a - b);
            for (lower, c) in &member[1..] {
                pending
                    .entry(Ranked(self.order, combined(lower, &shift, u32::saturating_add)))
                    .or_default()
                    .push((factors.len(), c));
            }
            factors.push(ring.minus(ring.whole(0), &coefficient)?);
        }
        Ok(rest)
    }

    /// Drops the members whose leading monomials others divide, and reduces the rest, each by those below it.
    fn reduce(&mut self) -> Result<()> {
        let mut members = std::mem::take(&mut self.members);
        members.sort_by_cached_key(|member| Ranked(self.order, member[0].0.clone()));
        for member in members {
            if !self.leads().any(|lead| divides(lead, &member[0].0)) {
                let reduced = self.normal_form(member)?;
                self.members.push(reduced);
            }
        }
        Ok(())
    }
}
