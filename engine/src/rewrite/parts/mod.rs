//! The normal form: finished slices, each of which one word stands for.
//!
//! A *part* is a slice of one flat array: its operands as *items*, under a head. An item names an earlier part by its
//! index, so the parts are in postfix order. Each is stored once. Two subexpressions are thus equal just if their
//! indices are, and one is copied, compared or moved at the cost of a word, however large it is.
//!
//! A sum's items are its terms with their coefficients, and a product's its bases with their exponents, both in reading
//! order. Quotients and roots are powers, and `I` is `(-1)^(1/2)`.

mod index;
mod order;
mod ratio;
mod walk;

use std::ops::Index;

use index::HashIndex;
pub(crate) use ratio::Ratio;
pub(crate) use walk::Walk;

use crate::expr::{Func, Signs, Tables};
use crate::hash::MIX;
use crate::number::Number;

/// The index of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    /// The product of nothing.
    pub const ONE: Self = Self(0);
    pub const MINUS_ONE: Self = Self(1);
    pub const PI: Self = Self(2);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub part: Id,
    /// A term's coefficient, a base's exponent, or 1.
    pub number: Ratio,
}

impl Item {
    pub const IMAGINARY: Self = Self { part: Id::MINUS_ONE, number: Ratio::HALF };

    #[inline(always)]
    pub const fn plain(part: Id) -> Self {
        Self { part, number: Ratio::ONE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Symbol(u32),
    Bound(u32),
    Pi,
    Call(Func),
    Apply(u32),
    Pair,
    /// A base and an exponent that is not a number.
    Power,
    /// Two terms or more, with the constant last.
    Sum,
    /// One term with a coefficient other than 1. A number is a multiple of [`Id::ONE`].
    Multiple,
    /// Anything but one base to the first power.
    Product,
    /// One operand, which no rule looks into: a named part.
    Held,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub head: Head,
    /// Its items. Just before them stands one for the part itself, which is then its own only term or factor.
    start: u32,
    end: u32,
    /// About how many tokens it has when it is written out.
    pub size: u32,
    /// Its place among factors, and among terms.
    pub key: u64,
    pub term_key: order::TermKey,
    /// Whether every power of it stays as it is.
    pub is_plain: bool,
    /// Whether it is a free or a bound variable.
    is_variable: bool,
    /// Whether it holds `I`, or a bound variable whose binder is outside.
    pub is_complex: bool,
    /// Worked out when first asked for.
    pub signs: Option<Signs>,
}

#[derive(Debug, Default)]
pub(crate) struct Parts {
    pub tables: Tables,
    parts: Vec<Part>,
    items: Vec<Item>,
    index: HashIndex,
    /// For each name, its part as a free variable, or [`Id::ONE`] if it has none yet.
    symbols: Vec<Id>,
}

impl Index<Id> for Parts {
    type Output = Part;

    #[inline(always)]
    fn index(&self, id: Id) -> &Part {
        &self.parts[id.index()]
    }
}

impl Parts {
    /// Leaves only the parts that have constant indices.
    pub fn clear(&mut self) {
        self.tables.clear();
        self.symbols.clear();
        self.index.clear();
        if self.parts.is_empty() {
            self.append(Head::Product, &[]);
            self.append(Head::Multiple, &[Item { part: Id::ONE, number: Ratio::MINUS_ONE }]);
            self.append(Head::Pi, &[]);
        }
        self.parts.truncate(Id::PI.index() + 1);
        self.items.truncate(self[Id::PI].end as usize);
    }

    /// Makes room for so many parts, since the index of a large input is slow to grow by steps.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        self.index.reserve(count);
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    /// The memory, in tokens.
    #[inline]
    pub fn memory(&self) -> usize {
        self.items.len() + self.tables.number_words()
    }

    #[inline(always)]
    pub fn items(&self, id: Id) -> &[Item] {
        let part = &self[id];
        &self.items[part.start as usize..part.end as usize]
    }

    /// The items of a sum or a multiple. Anything else is its own only term.
    #[inline(always)]
    pub fn terms(&self, id: Id) -> &[Item] {
        let part = &self[id];
        self.items_or_itself(part, matches!(part.head, Head::Sum | Head::Multiple))
    }

    /// The items of a product. Anything else is its own only factor.
    #[inline(always)]
    pub fn factors(&self, id: Id) -> &[Item] {
        let part = &self[id];
        self.items_or_itself(part, part.head == Head::Product)
    }

    #[inline(always)]
    fn items_or_itself(&self, part: &Part, has_items: bool) -> &[Item] {
        let (start, end) = if has_items { (part.start, part.end) } else { (part.start - 1, part.start) };
        &self.items[start as usize..end as usize]
    }

    /// An operand of a call, a power or a named part.
    #[inline]
    pub fn operand(&self, id: Id, position: usize) -> Id {
        self.items(id)[position].part
    }

    #[inline]
    pub fn number(&self, id: Id) -> Option<Number> {
        match self.terms(id) {
            [Item { part: Id::ONE, number }] => Some(number.value(&self.tables)),
            _ => None,
        }
    }

    pub fn set_signs(&mut self, id: Id, signs: Signs) {
        self.parts[id.index()].signs = Some(signs);
    }

    /// The free variable with this index in the tables.
    #[inline(always)]
    pub fn symbol(&mut self, name: u32) -> Id {
        match self.symbols.get(name as usize) {
            Some(&id) if id != Id::ONE => id,
            _ => self.new_symbol(name),
        }
    }

    #[inline(never)]
    fn new_symbol(&mut self, name: u32) -> Id {
        while self.symbols.len() <= name as usize {
            self.symbols.push(Id::ONE);
        }
        self.symbols[name as usize] = self.append(Head::Symbol(name), &[]);
        self.symbols[name as usize]
    }

    /// The free variable of this name, if there is one.
    pub fn find_symbol(&self, name: &str) -> Option<Id> {
        self.symbols.get(self.tables.find(name)? as usize).copied().filter(|&id| id != Id::ONE)
    }

    /// A coefficient times a part that has none.
    pub fn multiple(&mut self, coefficient: &Number, part: Id) -> Id {
        match (Ratio::new(coefficient, &mut self.tables), part) {
            (Ratio::ONE, _) => part,
            (Ratio::MINUS_ONE, Id::ONE) => Id::MINUS_ONE,
            (number, _) => self.intern(Head::Multiple, &[Item { part, number }]),
        }
    }

    /// Of factors that are merged and in order.
    #[inline(always)]
    pub fn product(&mut self, factors: &[Item]) -> Id {
        match *factors {
            [] => Id::ONE,
            [Item { part, number: Ratio::ONE }] => part,
            _ => self.intern_product(factors),
        }
    }

    /// Most parts are products and sums, so each has a copy of the code in which the head is known.
    #[inline(never)]
    fn intern_product(&mut self, factors: &[Item]) -> Id {
        self.find_or_append(Head::Product, factors)
    }

    /// Of terms that are merged and in order.
    #[inline(never)]
    pub fn sum(&mut self, terms: &[Item]) -> Id {
        self.find_or_append(Head::Sum, terms)
    }

    /// The one part with this head and these items.
    pub fn intern(&mut self, head: Head, items: &[Item]) -> Id {
        self.find_or_append(head, items)
    }

    #[inline(always)]
    fn find_or_append(&mut self, head: Head, items: &[Item]) -> Id {
        let seed = match head {
            Head::Bound(name) | Head::Apply(name) => u64::from(name),
            _ => u64::from(order::rank(head)),
        };
        let mix = |hash: u64, item: &Item| {
            let number = u64::from(item.number.denominator) << 32 | u64::from(item.number.numerator as u32);
            (hash.rotate_left(23) ^ number ^ u64::from(item.part.0) << 16).wrapping_mul(MIX)
        };
        let hash = (items.iter().fold(seed.wrapping_mul(MIX), mix) >> 32) as u32;
        let Self { parts, items: stored, index, .. } = self;
        let is_same = move |id: Id| {
            let part = &parts[id.index()];
            part.head == head && stored[part.start as usize..part.end as usize] == *items
        };
        match index.find(hash, is_same) {
            Ok(known) => known,
            Err(vacancy) => {
                let id = self.append(head, items);
                self.index.insert(vacancy, hash, id);
                id
            }
        }
    }

    #[inline(always)]
    fn append(&mut self, head: Head, items: &[Item]) -> Id {
        let id = Id(self.parts.len() as u32);
        let summary = self.summarise(head, items);
        self.items.push(Item::plain(id));
        let start = self.items.len() as u32;
        self.items.extend(items.iter().copied());
        let is_plain = match head {
            Head::Call(function) => function != Func::Exp && !function.is_algebraic(),
            _ => !matches!(head, Head::Power | Head::Multiple | Head::Product),
        };
        let is_complex = match head {
            Head::Bound(_) => true,
            Head::Call(function) if function.binds() => false,
            _ => summary.is_complex,
        };
        let order::Summary { size, key, term_key, .. } = summary;
        let end = self.items.len() as u32;
        let is_variable = matches!(head, Head::Symbol(_) | Head::Bound(_));
        self.parts.push(Part { head, start, end, size, key, term_key, is_plain, is_variable, is_complex, signs: None });
        id
    }
}
