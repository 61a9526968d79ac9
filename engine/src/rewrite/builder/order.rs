//! The order of terms and factors, and the move that puts them in it.

use std::cmp::{Ordering, Reverse};
use std::ops::Range;

use super::Builder;
use crate::error::Result;
use crate::expr::{Postfix, Tables, Token};

/// An operand of more tokens than this is stored by its size, and not in reading order.
pub(crate) const HEAVY: usize = 256;

/// The classes of factors, in reading order.
#[derive(Clone, Copy)]
pub(super) enum Class {
    Radical,
    Pi,
    RootOfUnity,
    Variable,
    NumberPower,
    Exponential,
    Compound,
}

impl Class {
    #[inline]
    pub fn key(self, detail: u64) -> u64 {
        (self as u64) << 60 | detail
    }
}

/// Sorts a factor by its base. Bases that are equal have equal keys.
#[inline(always)]
pub(super) fn base_key(code: &Postfix, tables: &Tables, base: usize) -> u64 {
    match code.token(base) {
        Token::Symbol(id) | Token::Bound(id) => Class::Variable.key(tables.name_prefix(id) >> 4),
        Token::Constant(_) => Class::Pi.key(0),
        Token::Small(..) | Token::Big(_) => Class::NumberPower.key(0),
        _ => Class::Compound.key(u64::from(code.grasps()[base]) << 28),
    }
}

/// Sorts a term, given as a run of factors, by falling degree, then by its first factor.
#[inline]
pub(super) fn term_key(code: &Postfix, tables: &Tables, factors: Range<usize>) -> (i64, u64) {
    let (mut degree, mut first) = (0i64, None);
    for head in code.heads(factors) {
        let (base, sixtieths) = match code.token(head) {
            Token::Pow => match code.token(head - 1) {
                Token::Small(1, numerator) => (head - 2, i64::from(numerator) * 60),
                Token::Small(denominator, numerator) => (head - 2, i64::from(numerator) * 60 / i64::from(denominator)),
                _ => (code.sides(head).0, 0),
            },
            _ => (head, 60),
        };
        if matches!(code.token(base), Token::Symbol(_) | Token::Bound(_)) {
            degree = degree.saturating_add(sixtieths);
        }
        let falling = (0x8000 - sixtieths.clamp(-0x7fff, 0x7fff)) as u64;
        first = first.or_else(|| Some(base_key(code, tables, base) & !0xffff | falling));
    }
    (-degree, first.unwrap_or(0))
}

/// Compares two slices from their heads down.
#[inline]
pub(super) fn compare(code: &Postfix, tables: &Tables, a: Range<usize>, b: Range<usize>) -> Ordering {
    let pairs = code.tokens()[a.clone()].iter().rev().zip(code.tokens()[b.clone()].iter().rev());
    pairs.into_iter().find(|(x, y)| x != y).map_or(a.len().cmp(&b.len()), |(&x, &y)| tables.compare(x, y))
}

/// Turns reading order into storage order.
#[inline]
pub(super) fn arrange<T>(items: &mut [T], length: impl Fn(&T) -> usize) {
    items.reverse();
    let mut heavy = 0;
    for at in 0..items.len() {
        if length(&items[at]) > HEAVY {
            items[heavy..=at].rotate_right(1);
            heavy += 1;
        }
    }
    if heavy > 1 {
        items[..heavy].sort_by_key(|item| Reverse(length(item)));
    }
}

/// A new body, written past the end of the array from slices of the old operands, and then moved down over them.
pub(super) struct Rebuild {
    start: usize,
    /// The end of the first slice, if that was already in place.
    kept: usize,
    written: usize,
}

impl Rebuild {
    #[inline]
    pub fn new(start: usize, code: &Postfix) -> Self {
        Self { start, kept: start, written: code.len() }
    }

    /// Where the new body seems to start, for the grasp of its head.
    #[inline]
    pub fn left(&self) -> usize {
        self.written - (self.kept - self.start)
    }

    /// Appends a slice, and says where it seems to start.
    #[inline]
    pub fn place(&mut self, code: &mut Postfix, slice: Range<usize>) -> usize {
        let length = slice.len();
        if slice.start == self.kept && code.len() == self.written && slice.end <= self.written {
            self.kept = slice.end;
        } else {
            code.repeat(slice);
        }
        code.len() - length
    }

    #[inline]
    pub fn finish(self, builder: &mut Builder, operands: usize) -> Result<()> {
        let moved = builder.code.len() - self.written;
        builder.code.remove(self.kept..self.written);
        builder.charge(0)?;
        builder.budget.spend(6 * moved as u64 + 80 * operands as u64)
    }
}
