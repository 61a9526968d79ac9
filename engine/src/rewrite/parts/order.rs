//! The order of factors and of terms. It depends on the parts alone, and not on their indices.
//!
//! Each part has a key for either order, which settles nearly every comparison. A tie goes to the first operands that
//! differ, and so takes one descent with no stack.

use std::cmp::Ordering;

use super::{Head, Id, Item, Parts, Ratio};
use crate::expr::Func;

/// The classes of factors, in reading order.
#[derive(Clone, Copy)]
enum Class {
    Radical,
    Pi,
    RootOfUnity,
    Variable,
    NumberPower,
    Exponential,
    Compound,
    Held,
}

impl Class {
    #[inline(always)]
    fn key(self, detail: u64) -> u64 {
        (self as u64) << 60 | detail
    }
}

/// Terms go by falling degree in the variables, then by their first base, and then by its falling exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TermKey(i128);

impl TermKey {
    /// The degree and the exponent are in sixtieths.
    #[inline(always)]
    fn new(degree: i64, base: u64, exponent: i64) -> Self {
        let first = base & !0xffff | (0x8000 - exponent.clamp(-0x7fff, 0x7fff)) as u64;
        Self(i128::from(degree.wrapping_neg()) << 64 | i128::from(first))
    }

    /// What it has of the first factor.
    #[inline(always)]
    fn first(self) -> u64 {
        self.0 as u64
    }
}

/// What a new part takes from its items.
pub(super) struct Summary {
    pub size: u32,
    pub key: u64,
    pub term_key: TermKey,
    pub is_complex: bool,
}

/// The order of heads, among compound parts of one size.
#[inline(always)]
pub(super) fn rank(head: Head) -> u8 {
    match head {
        Head::Call(function) => function as u8,
        Head::Apply(_) => 249,
        Head::Power => 250,
        Head::Pair => 251,
        Head::Sum => 252,
        Head::Multiple => 253,
        Head::Product => 254,
        Head::Symbol(_) | Head::Pi => 0,
        Head::Bound(_) | Head::Held => 255,
    }
}

#[inline(always)]
fn sixtieths(exponent: Ratio) -> i64 {
    const SHARES: [i64; 7] = [0, 60, 30, 20, 15, 12, 10];
    let numerator = i64::from(exponent.numerator);
    SHARES
        .get(exponent.denominator as usize)
        .map_or_else(|| numerator * 60 / i64::from(exponent.denominator), |share| numerator * share)
}

/// Up to this many items are sorted by insertion.
const FEW: usize = 16;

/// Sorts by keys, and by `compare_tied` where they are equal. It says whether any two were.
#[inline(always)]
fn sort<K: Ord + Copy>(
    items: &mut [Item],
    key: impl Fn(Id) -> K,
    compare_tied: impl Fn(&Item, &Item) -> Ordering,
) -> bool {
    if items.len() > FEW {
        items.sort_unstable_by(|a, b| key(a.part).cmp(&key(b.part)).then_with(|| compare_tied(a, b)));
        return items.windows(2).any(|pair| key(pair[0].part) == key(pair[1].part));
    }
    let mut has_ties = false;
    for next in 1..items.len() {
        let item = items[next];
        let own = key(item.part);
        let mut at = next;
        while let Some(&earlier) = items.get(at.wrapping_sub(1)) {
            let other = key(earlier.part);
            if other < own {
                break;
            } else if other == own {
                has_ties = true;
                if compare_tied(&earlier, &item).is_le() {
                    break;
                }
            }
            items[at] = earlier;
            at -= 1;
        }
        items[at] = item;
    }
    has_ties
}

impl Parts {
    #[inline(always)]
    pub(super) fn summarise(&self, head: Head, items: &[Item]) -> Summary {
        let is_sum = matches!(head, Head::Sum | Head::Multiple);
        // The size counts the tokens of a postfix form with one operator for each sum or product.
        let mut size = u64::from(items.len() != 1 || !(is_sum || head == Head::Product));
        let mut degree = 0i64;
        let mut is_complex = false;
        for item in items {
            let part = &self[item.part];
            size += u64::from(part.size);
            is_complex |= part.is_complex | ((item.part == Id::MINUS_ONE) & (head == Head::Product));
            // These tests are unpredictable, so they are made without a branch.
            let has_number = (item.number != Ratio::ONE) & (item.part != Id::ONE);
            let shares_operator = is_sum & (part.head == Head::Product) & (part.end > part.start + 1);
            size += u64::from(has_number) << u32::from(!shares_operator);
            degree = degree.wrapping_add(sixtieths(item.number) * i64::from(part.is_variable));
            if !item.number.is_small() {
                size += self.size_of_large(item.number);
            }
        }
        let size = size.min(u32::MAX.into()) as u32;
        let by_size = Class::Compound.key(u64::from(size.min(0xf_ffff)) << 40);
        let first = items.first().map(|item| &self[item.part]);
        let compound = by_size | u64::from(rank(head)) << 32 | first.map_or(0, |first| first.term_key.first() >> 32);
        let alone = |key: u64| TermKey::new(0, key, 60);
        let (key, term_key) = match (head, first) {
            (Head::Product, Some(first)) => {
                (compound, TermKey::new(degree, first.term_key.first(), sixtieths(items[0].number)))
            }
            (Head::Symbol(name) | Head::Bound(name), _) => {
                let key = Class::Variable.key(self.tables.name_prefix(name) >> 4);
                (key, TermKey::new(60, key, 60))
            }
            (Head::Multiple, _) if items[0].part == Id::ONE => {
                let class = if items[0].number.is_negative(&self.tables) { Class::RootOfUnity } else { Class::Radical };
                (class.key(0), alone(Class::NumberPower.key(0)))
            }
            // A power stands where its base would, so that the two meet.
            (Head::Power, Some(base)) => {
                let key = if self.number(items[0].part).is_some() { Class::NumberPower.key(0) } else { base.key };
                (key, TermKey::new(0, base.term_key.first(), 0))
            }
            (Head::Call(Func::Exp), _) => (Class::Exponential.key(0), alone(by_size)),
            (Head::Pi, _) => (Class::Pi.key(0), alone(Class::Pi.key(0))),
            (Head::Held, _) => (Class::Held.key(0), alone(Class::Held.key(0))),
            _ => (compound, alone(by_size)),
        };
        Summary { size, key, term_key, is_complex }
    }

    #[cold]
    fn size_of_large(&self, number: Ratio) -> u64 {
        number.value(&self.tables).bits() / 128
    }

    /// Sorts factors, and says whether two have one key, as any two do that can be merged.
    #[inline(always)]
    pub fn sort_factors(&self, factors: &mut [Item]) -> bool {
        sort(factors, |id| self[id].key, |a, b| self.compare_tied_factors(a, b))
    }

    /// Sorts terms, and says whether two are alike.
    #[inline(always)]
    pub fn sort_terms(&self, terms: &mut [Item]) -> bool {
        sort(terms, |id| self[id].term_key, |a, b| self.compare_tied_terms(a.part, b.part))
            && terms.windows(2).any(|pair| pair[0].part == pair[1].part)
    }

    /// What a factor is a power of.
    #[inline]
    pub fn base(&self, factor: Id) -> Id {
        if self[factor].head == Head::Power { self.operand(factor, 0) } else { factor }
    }

    /// Powers of one base come out next to each other.
    #[inline(always)]
    fn compare_factors(&self, a: &Item, b: &Item) -> Ordering {
        self[a.part].key.cmp(&self[b.part].key).then_with(|| self.compare_tied_factors(a, b))
    }

    fn compare_tied_factors(&self, a: &Item, b: &Item) -> Ordering {
        if a.part == b.part {
            return self.compare_numbers(b.number, a.number);
        }
        self.compare(self.base(a.part), self.base(b.part)).then_with(|| self.compare(a.part, b.part))
    }

    /// For terms with equal keys: by their factors in turn, the higher power first.
    fn compare_tied_terms(&self, a: Id, b: Id) -> Ordering {
        let (a, b) = (self.factors(a), self.factors(b));
        a.iter().zip(b).find(|(x, y)| x != y).map_or(a.len().cmp(&b.len()), |(x, y)| self.compare_factors(x, y))
    }

    fn compare_numbers(&self, a: Ratio, b: Ratio) -> Ordering {
        let crossed = |x: Ratio, y: Ratio| i64::from(x.numerator) * i64::from(y.denominator);
        if a.is_small() && b.is_small() {
            crossed(a, b).cmp(&crossed(b, a))
        } else {
            a.value(&self.tables).cmp(&b.value(&self.tables))
        }
    }

    /// A total order, in which only a part equals itself.
    pub fn compare(&self, mut a: Id, mut b: Id) -> Ordering {
        while a != b {
            let (first, second) = (&self[a], &self[b]);
            let name = |head| match head {
                Head::Symbol(name) | Head::Bound(name) | Head::Apply(name) => self.tables.name(name),
                _ => "",
            };
            let by_heads = first.key.cmp(&second.key).then_with(|| match (first.head, second.head) {
                // Named parts go in the order in which they were made, which the input fixes.
                (Head::Held, Head::Held) => a.cmp(&b),
                (x, y) if x == y => Ordering::Equal,
                (x, y) => (name(x), rank(x)).cmp(&(name(y), rank(y))),
            });
            if by_heads.is_ne() {
                return by_heads;
            }
            let (left, right) = (self.items(a), self.items(b));
            match left.iter().zip(right).find(|(x, y)| x != y) {
                None => return left.len().cmp(&right.len()),
                Some((x, y)) if x.part == y.part => return self.compare_numbers(x.number, y.number),
                Some((x, y)) => (a, b) = (x.part, y.part),
            }
        }
        Ordering::Equal
    }
}
