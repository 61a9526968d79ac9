//! The coefficient or the exponent in an item: one word that can be copied and compared.

use crate::expr::{Tables, Token};
use crate::number::Number;

/// A fraction in lowest terms, or with the denominator 0 the index of a larger one in the tables. Equal numbers have
/// equal words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    /// Never `i32::MIN`, so it can be negated.
    pub numerator: i32,
    pub denominator: u32,
}

impl Ratio {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);
    pub const MINUS_ONE: Self = Self::whole(-1);
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };

    pub const fn whole(numerator: i32) -> Self {
        Self { numerator, denominator: 1 }
    }

    #[inline(always)]
    pub fn new(number: &Number, tables: &mut Tables) -> Self {
        match *number {
            Number::Small(numerator @ -0x7fff_ffff..=0x7fff_ffff, denominator @ ..=0x7fff_ffff) => {
                Self { numerator: numerator as i32, denominator: denominator as u32 }
            }
            _ => Self { numerator: tables.intern_number(number) as i32, denominator: 0 },
        }
    }

    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.denominator != 0
    }

    #[inline(always)]
    pub fn is_unit(self) -> bool {
        self == Self::ONE || self == Self::MINUS_ONE
    }

    #[inline(always)]
    pub fn value(self, tables: &Tables) -> Number {
        match self.denominator {
            0 => tables.number(Token::Big(self.numerator as u32)).unwrap_or_default(),
            _ => Number::Small(self.numerator.into(), self.denominator.into()),
        }
    }

    #[inline(always)]
    pub fn is_negative(self, tables: &Tables) -> bool {
        if self.is_small() { self.numerator < 0 } else { self.value(tables).is_negative() }
    }

    /// The sum with a whole number, if it is small. It is in lowest terms as it stands.
    #[inline(always)]
    pub fn plus_whole(self, whole: i32) -> Option<Self> {
        let numerator = i64::from(self.numerator) + i64::from(whole) * i64::from(self.denominator);
        (self.is_small() && numerator.abs() <= i32::MAX.into()).then_some(Self { numerator: numerator as i32, ..self })
    }
}
