//! The side tables that hold names and large numbers. Both intern, so equal tokens mean equal values.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use super::Token;
use crate::hash::{FixedState, IndexSet};
use crate::number::Number;

/// Up to this many names are found by a scan, and the hash index stays empty.
const SCANNED: usize = 16;

/// A [copy](Tables::copy) of up to this many names is made without the index, which would be larger than they are.
const COPIED_BARE: usize = 256;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    spellings: String,
    names: Vec<Name>,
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

/// A short name is all in its prefix.
#[inline]
fn hash_of<'a>(prefix: u64, name: impl FnOnce() -> &'a str) -> u64 {
    let is_short = prefix as u8 == 0;
    if is_short { FixedState::default().hash_one(prefix) } else { FixedState::default().hash_one(name()) }
}

impl Tables {
    pub fn clear(&mut self) {
        self.spellings.clear();
        self.names.clear();
        self.index.clear();
        self.numbers.clear();
        self.number_words = 0;
    }

    /// A clone for an expression that is finished, and so is seldom searched.
    pub fn copy(&self) -> Self {
        Self {
            spellings: self.spellings.clone(),
            names: self.names.clone(),
            index: if self.names.len() > COPIED_BARE { self.index.clone() } else { HashTable::new() },
            numbers: self.numbers.clone(),
            number_words: self.number_words,
        }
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
        let prefix = prefix_of(name);
        let matches = |&id: &u32| self.name_prefix(id) == prefix && (name.len() < 8 || self.name(id) == name);
        match self.index.is_empty() {
            true => (0..self.names.len() as u32).find(matches),
            false => self.index.find(hash_of(prefix, || name), matches).copied(),
        }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let start = self.spellings.len() as u32;
            self.spellings.push_str(name);
            self.names.push(Name { prefix: prefix_of(name), start, end: self.spellings.len() as u32 });
            if self.names.len() > SCANNED {
                self.extend_index();
            }
            self.names.len() as u32 - 1
        })
    }

    fn extend_index(&mut self) {
        let Self { spellings, names, index, .. } = self;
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
        self.numbers[id as usize].clone()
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
        let (id, new) = self.numbers.insert_full(number.clone());
        self.number_words += if new { 2 + number.bits() as usize / 128 } else { 0 };
        id as u32
    }

    /// The memory of the large numbers, counted in tokens.
    #[inline]
    pub fn number_words(&self) -> usize {
        self.number_words
    }

    /// The token that means here what `token` means in `source`.
    #[inline]
    pub fn import(&mut self, token: Token, source: &Self) -> Token {
        match token {
            Token::Symbol(id) => Token::Symbol(self.intern(source.name(id))),
            Token::Bound(id) => Token::Bound(self.intern(source.name(id))),
            Token::Decimal(id) => Token::Decimal(self.intern(source.name(id))),
            Token::Apply(count, id) => Token::Apply(count, self.intern(source.name(id))),
            Token::Big(id) => Token::Big(self.intern_number(&source.numbers[id as usize])),
            _ => token,
        }
    }

    /// All that the tables hold, for comparing and hashing.
    pub fn contents(&self) -> (impl Iterator<Item = &str>, &indexmap::set::Slice<Number>) {
        ((0..self.names.len() as u32).map(|id| self.name(id)), self.numbers.as_slice())
    }
}
