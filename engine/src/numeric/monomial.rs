//! Values that are known exactly: a rational number, perhaps times `pi`, perhaps times `I`.
//!
//! A ball cannot say that an exponent is 1/3 or that an angle is `pi/7`, so these are carried beside it.

use super::arithmetic::QUOTIENT;
use super::{Arithmetic, Complex};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Token;
use crate::number::Number;

/// An exact ball up to this long is read back as a monomial.
const EXACT_BALL_BITS: i64 = 62;

/// Zero has neither factor.
#[derive(Clone, Debug)]
pub(super) struct Monomial {
    pub coefficient: Number,
    pub has_pi: bool,
    pub has_i: bool,
}

impl Monomial {
    pub const PI: Self = Self { coefficient: Number::ONE, has_pi: true, has_i: false };
    pub const I: Self = Self { coefficient: Number::ONE, has_pi: false, has_i: true };

    pub fn rational(coefficient: Number) -> Self {
        Self { coefficient, has_pi: false, has_i: false }
    }

    fn new(coefficient: Number, has_pi: bool, has_i: bool) -> Self {
        if coefficient.is_zero() { Self::rational(coefficient) } else { Self { coefficient, has_pi, has_i } }
    }

    /// The value of a short exact ball on one of the axes.
    pub fn of_ball(z: &Complex) -> Option<Self> {
        let part = if z.is_real() { &z.re } else { z.re.is_exact_zero().then_some(&z.im)? };
        Some(Self::new(part.to_number(EXACT_BALL_BITS)?, false, !z.is_real()))
    }

    pub fn as_rational(&self) -> Option<&Number> {
        (!self.has_pi && !self.has_i).then_some(&self.coefficient)
    }

    pub fn neg(&self) -> Self {
        Self { coefficient: -&self.coefficient, ..*self }
    }

    /// The result of a binary operator, if it is a monomial, and no more than about `most_bits` are involved.
    pub fn combine(&self, operator: Token, other: &Self, most_bits: u64, budget: &Budget) -> Result<Option<Self>> {
        let a = &self.coefficient;
        let b = &other.coefficient;
        if a.bits().max(b.bits()) > most_bits {
            return Ok(None);
        }
        let are_alike = self.has_pi == other.has_pi && self.has_i == other.has_i;
        let has_i = self.has_i != other.has_i;
        let signed = |value: Number, negates: bool| if negates { -&value } else { value };
        Ok(Some(match operator {
            Token::Add | Token::Sub if are_alike || a.is_zero() || b.is_zero() => {
                let sum = a.add(&signed(b.clone(), operator == Token::Sub), budget)?;
                Self::new(sum, self.has_pi || other.has_pi, self.has_i || other.has_i)
            }
            Token::Mul if !(self.has_pi && other.has_pi) => {
                Self::new(signed(a.mul(b, budget)?, self.has_i && other.has_i), self.has_pi || other.has_pi, has_i)
            }
            Token::Div if self.has_pi || !other.has_pi => {
                Self::new(signed(a.div(b, budget)?, !self.has_i && other.has_i), self.has_pi != other.has_pi, has_i)
            }
            Token::Pow
                if self
                    .as_rational()
                    .and(other.as_rational())
                    .and_then(Number::to_i64)
                    .is_some_and(|times| times.unsigned_abs().saturating_mul(a.bits()) <= most_bits) =>
            {
                Self::rational(a.pow(b, budget)?)
            }
            _ => return Ok(None),
        }))
    }

    pub fn enclose(&self, work: &Arithmetic<'_>) -> Result<Complex> {
        let is_short = self.coefficient.is_integer() || self.coefficient.bits() <= u64::BITS.into();
        if is_short {
            work.spend_linear(2 + self.coefficient.bits() / work.precision as u64)
        } else {
            work.spend_products(QUOTIENT)
        }?;
        let mut value = work.number(&self.coefficient);
        if self.has_pi {
            work.spend_products(1)?;
            value = work.mul(&value, &Complex::real(work.pi()?));
        }
        Ok(if self.has_i { value.times_i() } else { value })
    }
}
