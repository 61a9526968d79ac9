//! The side tables that hold names and large numbers. Both intern, so equal tokens mean equal values.

use std::hash::BuildHasher;

use compact_str::CompactString;
use hashbrown::HashTable;
use indexmap::set::Slice;
use smallvec::SmallVec;

use super::Token;
use crate::hash::{FixedState, IndexSet};
use crate::number::Number;

/// Up to this many names are found by a scan, and the hash index stays empty.
const SCANNED: usize = 16;

/// A [copy](Tables::copy) of up to this many names is made without the index, which would be larger than they are.
const COPIED_BARE: usize = 256;

/// Most expressions have a name or two and only small numbers. Their tables take no allocation.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    spellings: CompactString,
    names: SmallVec<[Name; 2]>,
    large: Option<Box<Large>>,
}

#[derive(Clone, Debug, Default)]
struct Large {
    /// Of all the names, or empty.
    index: HashTable<u32>,
    numbers: IndexSet<Number>,
    number_words: usize,
}

#[derive(Clone, Copy, Debug)]
struct Name {
    /// The first eight bytes, big-endian, which settle most comparisons.
    prefix: u64,
    start: u32,
    end: u32,
}

#[inline]
fn prefix_of(name: &str) -> u64 {
    name.bytes().take(8).enumerate().fold(0, |prefix, (at, byte)| prefix | u64::from(byte) << (56 - 8 * at))
}

/// Whether the name is all in its prefix.
#[inline]
fn is_short(prefix: u64) -> bool {
    prefix as u8 == 0
}

#[inline]
fn hash_of<'a>(prefix: u64, name: impl FnOnce() -> &'a str) -> u64 {
    if is_short(prefix) { FixedState::default().hash_one(prefix) } else { FixedState::default().hash_one(name()) }
}

impl Clone for Tables {
    fn clone(&self) -> Self {
        Self { spellings: self.spellings.clone(), names: SmallVec::from_slice(&self.names), large: self.large.clone() }
    }
}

impl Tables {
    pub fn clear(&mut self) {
        self.spellings.clear();
        self.names.clear();
        if let Some(large) = &mut self.large {
            large.index.clear();
            large.numbers.clear();
            large.number_words = 0;
        }
    }

    /// A clone for an expression that is finished, and so is seldom searched.
    pub fn copy(&self) -> Self {
        let keeps_index = self.names.len() > COPIED_BARE;
        let large = self.large.as_deref().filter(|large| keeps_index || !large.numbers.is_empty()).map(|large| {
            let index = if keeps_index { large.index.clone() } else { HashTable::new() };
            Box::new(Large { index, numbers: large.numbers.clone(), number_words: large.number_words })
        });
        Self { spellings: self.spellings.clone(), names: SmallVec::from_slice(&self.names), large }
    }

    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub fn name(&self, id: u32) -> &str {
        let name = self.names[id as usize];
        &self.spellings[name.start as usize..name.end as usize]
    }

    #[inline]
    pub fn name_prefix(&self, id: u32) -> u64 {
        self.names[id as usize].prefix
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        self.find_by(prefix_of(name), || name)
    }

    /// The text is asked for only if the name is too long for its prefix.
    #[inline]
    fn find_by<'a>(&self, prefix: u64, name: impl Fn() -> &'a str) -> Option<u32> {
        let matches = |id: u32, known: &Name| known.prefix == prefix && (is_short(prefix) || self.name(id) == name());
        match self.large.as_deref().filter(|large| !large.index.is_empty()) {
            None => (0..).zip(&self.names).find_map(|(id, known)| matches(id, known).then_some(id)),
            Some(large) => {
                large.index.find(hash_of(prefix, &name), |&id| matches(id, &self.names[id as usize])).copied()
            }
        }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        let prefix = prefix_of(name);
        self.find_by(prefix, || name).unwrap_or_else(|| self.add(prefix, name))
    }

    #[inline]
    fn import_name(&mut self, id: u32, source: &Self) -> u32 {
        let prefix = source.name_prefix(id);
        self.find_by(prefix, || source.name(id)).unwrap_or_else(|| self.add(prefix, source.name(id)))
    }

    fn add(&mut self, prefix: u64, name: &str) -> u32 {
        let start = self.spellings.len() as u32;
        self.spellings.push_str(name);
        self.names.push(Name { prefix, start, end: start + name.len() as u32 });
        if self.names.len() > SCANNED {
            self.extend_index();
        }
        self.names.len() as u32 - 1
    }

    fn extend_index(&mut self) {
        let Self { spellings, names, large } = self;
        let index = &mut large.get_or_insert_default().index;
        let hash = |&id: &u32| {
            let name = names[id as usize];
            hash_of(name.prefix, || &spellings[name.start as usize..name.end as usize])
        };
        // Growing hashes each name again, so it grows by much at a time.
        if index.capacity() < names.len() {
            index.reserve(names.len().min(1 << 12) * 7, hash);
        }
        for id in index.len() as u32..names.len() as u32 {
            index.insert_unique(hash(&id), id, hash);
        }
    }

    /// The value of a `Small` or `Big` token.
    #[inline(always)]
    pub fn number(&self, token: Token) -> Option<Number> {
        match token {
            Token::Small(denominator, numerator) => Some(Number::Small(numerator.into(), denominator.into())),
            Token::Big(id) => Some(self.big_number(id)),
            _ => None,
        }
    }

    #[cold]
    fn big_number(&self, id: u32) -> Number {
        self.numbers()[id as usize].clone()
    }

    fn numbers(&self) -> &Slice<Number> {
        self.large.as_ref().map_or(Slice::new(), |large| large.numbers.as_slice())
    }

    #[inline(always)]
    pub fn token_for(&mut self, number: &Number) -> Token {
        if let &Number::Small(numerator, denominator) = number
            && let (Ok(numerator), Ok(denominator)) = (numerator.try_into(), denominator.try_into())
        {
            return Token::Small(denominator, numerator);
        }
        Token::Big(self.intern_number(number))
    }

    /// The index of a number in the table of large ones.
    #[cold]
    pub fn intern_number(&mut self, number: &Number) -> u32 {
        let large = self.large.get_or_insert_default();
        let (id, new) = large.numbers.insert_full(number.clone());
        large.number_words += if new { 2 + number.bits() as usize / 128 } else { 0 };
        id as u32
    }

    /// The memory of the large numbers, counted in tokens.
    #[inline]
    pub fn number_words(&self) -> usize {
        self.large.as_ref().map_or(0, |large| large.number_words)
    }

    /// The token that means here what `token` means in `source`.
    #[inline]
    pub fn import(&mut self, token: Token, source: &Self) -> Token {
        match token {
            Token::Symbol(id) => Token::Symbol(self.import_name(id, source)),
            Token::Bound(id) => Token::Bound(self.import_name(id, source)),
            Token::Decimal(id) => Token::Decimal(self.import_name(id, source)),
            Token::Apply(count, id) => Token::Apply(count, self.import_name(id, source)),
            Token::Big(id) => Token::Big(self.intern_number(&source.numbers()[id as usize])),
            _ => token,
        }
    }

    /// All that the tables hold, for comparing and hashing.
    pub fn contents(&self) -> (impl Iterator<Item = &str>, &Slice<Number>) {
        ((0..self.names.len() as u32).map(|id| self.name(id)), self.numbers())
    }
}
