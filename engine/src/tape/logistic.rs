//! Keeps the derivatives of logistic curves and their like finite.
//!
//! They are products such as `E/(1 + E)^2` with `E = exp(-x)`, which is infinity over infinity long before the value is
//! out of range. Each `E` that has a divisor `c + d*E` is paired with it, as `1/(d + c/E)`. That is the same number, and is
//! finite whether `E` overflows or underflows.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

use super::lower::{Entry, Tape, Value};
use super::operation::Operation::{self, Add, Div, Mul, Neg, Pow, Sub};
use crate::expr::Func;

/// No product or sum is followed through more entries than this, which keeps the work linear.
const MOST_LINKS: usize = 48;

/// A product: a number, and other values with their whole exponents.
#[derive(Clone, Debug, PartialEq)]
struct Product {
    coefficient: f64,
    factors: SmallVec<[(Value, i32); 4]>,
}

/// A sum that is `rest + scale*power`.
struct Split {
    rest: Vec<Product>,
    scale: Product,
    power: Value,
}

impl Product {
    fn multiply(&mut self, factor: Value, times: i32) {
        match self.factors.iter().position(|known| known.0 == factor) {
            Some(at) => self.factors[at].1 += times,
            None => self.factors.push((factor, times)),
        }
    }

    fn with(&self, factor: Value, times: i32) -> Self {
        let mut product = self.clone();
        product.multiply(factor, times);
        product
    }
}

fn is_link(entry: Entry) -> bool {
    matches!(entry, Entry::Apply(Mul | Div | Neg, ..))
}

impl Tape {
    /// The tape with each such product rewritten.
    pub(super) fn with_logistic_ratios(&self) -> Cow<'_, Self> {
        if self.is_strict || !(0..self.entries.len()).any(|at| self.as_exponential(at as Value).is_some()) {
            return Cow::Borrowed(self);
        }
        let mut is_whole = vec![false; self.entries.len()];
        let readers = self.entries.iter().filter(|&&entry| !is_link(entry));
        readers
            .flat_map(|&entry| self.operands(entry))
            .chain(self.outputs.iter().copied())
            .for_each(|value| is_whole[value as usize] = true);
        let mut tape = Self { variables: self.variables.clone(), functions: self.functions.clone(), ..Self::default() };
        let mut values: Vec<Value> = Vec::with_capacity(self.entries.len());
        for (&entry, is_whole) in self.entries.iter().zip(is_whole) {
            let moved = |value: &Value| values[*value as usize];
            let copy = match entry {
                Entry::Apply(operation, a, b) => Entry::Apply(operation, moved(&a), moved(&b)),
                Entry::Custom(function, list) => {
                    let arguments = self.argument_lists[list as usize].iter().map(moved).collect();
                    Entry::Custom(function, tape.argument_lists.insert_full(arguments).0 as u32)
                }
                _ => entry,
            };
            let value = tape.entries.insert_full(copy).0 as Value;
            values.push(if is_whole && is_link(entry) { tape.paired(value).unwrap_or(value) } else { value });
        }
        tape.outputs = self.outputs.iter().map(|&output| values[output as usize]).collect();
        Cow::Owned(tape)
    }

    /// The base, or `None` for `e`, and the exponent of a power of a constant.
    fn as_exponential(&self, value: Value) -> Option<(Option<Value>, Value)> {
        match self.entries[value as usize] {
            Entry::Apply(Operation::Call(Func::Exp), exponent, _) => Some((None, exponent)),
            Entry::Apply(Pow, base, exponent) if self.as_constant(base).is_some_and(|base| base > 0.0) => {
                Some((Some(base), exponent))
            }
            _ => None,
        }
    }

    fn as_product(&self, value: Value) -> Product {
        let mut product = Product { coefficient: 1.0, factors: SmallVec::new() };
        let mut pending: SmallVec<[(Value, i32); 8]> = smallvec![(value, 1)];
        let mut links = 0;
        while let Some((value, times)) = pending.pop() {
            let small_power = |exponent| {
                self.as_constant(exponent)
                    .filter(|&n| n.fract() == 0.0 && (n * f64::from(times)).abs() <= MOST_LINKS as f64)
            };
            links += 1;
            match self.entries[value as usize] {
                Entry::Constant(bits) => product.coefficient *= f64::from_bits(bits).powi(times),
                _ if links > MOST_LINKS => product.multiply(value, times),
                Entry::Apply(Mul, a, b) => pending.extend([(b, times), (a, times)]),
                Entry::Apply(Div, a, b) => pending.extend([(b, -times), (a, times)]),
                Entry::Apply(Neg, a, _) => {
                    product.coefficient *= (-1f64).powi(times);
                    pending.push((a, times));
                }
                Entry::Apply(Pow, base, exponent) => match small_power(exponent) {
                    Some(exponent) => pending.push((base, times * exponent as i32)),
                    None => product.multiply(value, times),
                },
                _ => product.multiply(value, times),
            }
        }
        product.factors.sort_unstable();
        product
    }

    fn as_sum(&self, value: Value) -> Vec<Product> {
        let mut terms = Vec::new();
        let mut pending: SmallVec<[(Value, f64); 8]> = smallvec![(value, 1.0)];
        while let Some((value, sign)) = pending.pop() {
            match self.entries[value as usize] {
                Entry::Apply(operation @ (Add | Sub), a, b) if terms.len() + pending.len() < MOST_LINKS => {
                    pending.extend([(b, if operation == Sub { -sign } else { sign }), (a, sign)]);
                }
                _ => {
                    let term = self.as_product(value);
                    terms.push(Product { coefficient: sign * term.coefficient, ..term });
                }
            }
        }
        terms
    }

    /// The `n` from 1 up for which `power` is `unit^n`, as `exp(4*x + 2*y)` is `exp(2*x + y)^2`.
    fn degree(&self, power: Value, unit: Value) -> Option<f64> {
        let ((base, exponent), (unit_base, unit_exponent)) = (self.as_exponential(power)?, self.as_exponential(unit)?);
        let (terms, unit_terms) = (self.expanded(exponent), self.expanded(unit_exponent));
        let ratio = terms.first()?.coefficient / unit_terms.first()?.coefficient;
        let is_multiple = |(term, unit): (&Product, &Product)| {
            let gap = term.coefficient - ratio * unit.coefficient;
            term.factors == unit.factors && gap.abs() <= 2.0 * f64::EPSILON * term.coefficient.abs()
        };
        let is_power =
            base == unit_base && terms.len() == unit_terms.len() && terms.iter().zip(&unit_terms).all(is_multiple);
        (is_power && (1.0..=MOST_LINKS as f64).contains(&ratio)).then_some(ratio)
    }

    /// The terms with their sums multiplied out, sorted by their factors.
    fn expanded(&self, value: Value) -> Vec<Product> {
        let mut terms = Vec::new();
        let mut pending = self.as_sum(value);
        let mut room = MOST_LINKS;
        while let Some(mut term) = pending.pop() {
            let is_sum = |factor: &(Value, i32)| {
                factor.1 == 1 && matches!(self.entries[factor.0 as usize], Entry::Apply(Add | Sub, ..))
            };
            let Some(at) = term.factors.iter().position(is_sum).filter(|_| room > 0) else {
                term.factors.sort_unstable();
                terms.push(term);
                continue;
            };
            for mut inner in self.as_sum(term.factors.remove(at).0) {
                inner.coefficient *= term.coefficient;
                term.factors.iter().for_each(|&(factor, times)| inner.multiply(factor, times));
                pending.push(inner);
                room = room.saturating_sub(1);
            }
        }
        terms.sort_by(|a, b| a.factors.cmp(&b.factors));
        terms
    }

    /// Each way to see a sum as `rest + scale*power`.
    fn splits(&self, sum: Value) -> Vec<Split> {
        if !matches!(self.entries[sum as usize], Entry::Apply(Add | Sub, ..)) {
            return Vec::new();
        }
        let terms = self.as_sum(sum);
        let split = |(at, term): (usize, &Product)| {
            let &(power, _) =
                term.factors.iter().find(|factor| factor.1 == 1 && self.as_exponential(factor.0).is_some())?;
            Some(Split { rest: [&terms[..at], &terms[at + 1..]].concat(), scale: term.with(power, -1), power })
        };
        terms.iter().enumerate().filter_map(split).filter(|split| self.is_safe(&split.rest)).collect()
    }

    /// Whether these terms, each over a vanishing power, cannot be infinities of opposite signs.
    fn is_safe(&self, terms: &[Product]) -> bool {
        let is_power = |factor: &(Value, i32)| factor.1 != 0 && self.as_exponential(factor.0).is_some();
        let has_first_sign = |term: &Product| {
            term.factors.iter().all(is_power) && (term.coefficient > 0.0) == (terms[0].coefficient > 0.0)
        };
        terms.len() == 1
            || !terms.iter().any(|term| term.factors.iter().any(is_power))
            || terms.iter().all(has_first_sign)
    }

    /// The product with its powers paired off, if it has any that can be.
    fn paired(&mut self, value: Value) -> Option<Value> {
        let mut product = self.as_product(value);
        let is_changed = self.pair_all(&mut product) | self.pair_within_sum(&mut product);
        (is_changed && product.coefficient.is_normal()).then(|| self.of_product(&product))
    }

    /// A reverse sweep leaves an exponential outside a sum of quotients. It is taken into each term, to be paired there.
    fn pair_within_sum(&mut self, product: &mut Product) -> bool {
        let factors = product.factors.clone();
        let Some(&(power, times)) =
            factors.iter().find(|factor| factor.1 > 0 && self.as_exponential(factor.0).is_some())
        else {
            return false;
        };
        for &(sum, _) in factors.iter().filter(|factor| factor.1 == 1 && factor.0 != power) {
            let mut terms: Vec<_> = self.expanded(sum).iter().map(|term| term.with(power, times)).collect();
            if terms.iter_mut().all(|term| self.pair_all(term)) {
                *product = product.with(power, -times).with(sum, -1).with(self.of_sum(&terms), 1);
                return true;
            }
        }
        false
    }

    /// Says whether any factor was paired.
    fn pair_all(&mut self, product: &mut Product) -> bool {
        let mut is_changed = false;
        for below in 0..product.factors.len() {
            let (divisor, times) = product.factors[below];
            let splits = if times < 0 { self.splits(divisor) } else { Vec::new() };
            for above in (0..product.factors.len()).take_while(|_| !splits.is_empty()) {
                is_changed |= self.pair(product, above, below, &splits);
            }
        }
        is_changed
    }

    /// Pairs one factor with one divisor, if it is a power of an exponential in that, or a sum that has such.
    fn pair(&mut self, product: &mut Product, above: usize, below: usize, splits: &[Split]) -> bool {
        let (factor, times) = product.factors[above];
        let (divisor, room) = (product.factors[below].0, -product.factors[below].1);
        if times <= 0 || room <= 0 {
            return false;
        }
        let (bounded, count) = match splits.iter().find_map(|split| Some((split, self.degree(factor, split.power)?))) {
            Some((split, degree)) => {
                let total = degree * f64::from(times);
                let count = room.min(total as i32);
                product.multiply(factor, -times);
                product.multiply(split.power, total as i32 - count);
                if total.fract() != 0.0 {
                    let fraction = self.constant(total.fract());
                    product.multiply(self.raised(split.power, fraction), 1);
                }
                (self.bounded_ratio(split), count)
            }
            None => {
                let Some(quotient) = self.termwise_quotient(factor, divisor, splits) else { return false };
                product.multiply(factor, -room.min(times));
                (quotient, room.min(times))
            }
        };
        product.multiply(divisor, count);
        product.multiply(bounded, count);
        true
    }

    /// An exponential with its exponent multiplied.
    fn raised(&mut self, power: Value, times: Value) -> Value {
        let Some((base, exponent)) = self.as_exponential(power) else { return self.power(power, times) };
        let exponent = self.apply(Mul, times, exponent);
        match base {
            Some(base) => self.power(base, exponent),
            None => self.call(Func::Exp, exponent, exponent),
        }
    }

    /// A sum over the divisor, if a term of it has one of the divisor's exponentials.
    fn termwise_quotient(&mut self, sum: Value, divisor: Value, splits: &[Split]) -> Option<Value> {
        let terms = self.as_sum(sum);
        let split_for = |term: &Product| splits.iter().find(|split| term.factors.contains(&(split.power, 1)));
        terms.iter().find_map(split_for)?;
        let divided = |term: &Product| match split_for(term) {
            Some(split) => term.with(split.power, -1).with(self.bounded_ratio(split), 1),
            None => term.with(divisor, -1),
        };
        let terms: Vec<_> = terms.iter().map(divided).collect();
        Some(self.of_sum(&terms))
    }

    /// `power/(rest + scale*power)`. Another exponential in the rest takes the power into its own exponent.
    fn bounded_ratio(&mut self, split: &Split) -> Value {
        let mut terms = vec![split.scale.clone()];
        let mut plain = Vec::new();
        for term in &split.rest {
            let exponents = |other: Value| {
                self.as_exponential(other)
                    .zip(self.as_exponential(split.power))
                    .filter(|(a, b)| a.0.is_none() && b.0.is_none())
            };
            match term
                .factors
                .iter()
                .find_map(|&(other, times)| Some((other, exponents(other).filter(|_| times == 1)?)))
            {
                Some((other, ((_, above), (_, below)))) => {
                    let difference = self.apply(Sub, above, below);
                    terms.push(term.with(other, -1).with(self.call(Func::Exp, difference, difference), 1));
                }
                None => plain.push(term.clone()),
            }
        }
        if !plain.is_empty() {
            let factors = smallvec![(self.of_sum(&plain), 1), (split.power, -1)];
            terms.push(Product { coefficient: 1.0, factors });
        }
        let one = self.constant(1.0);
        let sum = self.of_sum(&terms);
        self.apply(Div, one, sum)
    }

    /// Each divisor divides on its own, so that no power of it overflows.
    fn of_product(&mut self, product: &Product) -> Value {
        let mut value = self.constant(product.coefficient);
        for (operation, sign) in [(Mul, 1), (Div, -1)] {
            for &(factor, times) in &product.factors {
                value = (0..sign * times).fold(value, |value, _| self.apply(operation, value, factor));
            }
        }
        value
    }

    fn of_sum(&mut self, terms: &[Product]) -> Value {
        let zero = self.constant(0.0);
        let values: Vec<_> = terms.iter().map(|term| self.of_product(term)).collect();
        values.into_iter().reduce(|sum, term| self.apply(Add, sum, term)).unwrap_or(zero)
    }
}
