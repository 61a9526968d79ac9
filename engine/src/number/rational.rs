//! The engine's rational number: two machine words, promoted when a result outgrows them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Neg;

use dashu_int::ops::Abs;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{Signed, ToPrimitive};

use super::{IBig, integer};
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Resource, Result};

/// Always in lowest terms with a positive denominator, and `Small` whenever it fits, so equal values look alike.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    /// The numerator is never `i64::MIN`, so negation cannot overflow.
    Small(i64, i64),
    Big(Box<Ratio<IBig>>),
}

use Number::{Big, Small};

impl Number {
    pub const ZERO: Self = Small(0, 1);
    pub const ONE: Self = Small(1, 1);
    pub const MINUS_ONE: Self = Small(-1, 1);
    pub const HALF: Self = Small(1, 2);

    /// `denominator` must not be zero.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::reduce(i128::from(numerator) * i128::from(denominator.signum()), i128::from(denominator).abs())
    }

    /// `denominator` must not be zero.
    pub fn from_parts(numerator: IBig, denominator: IBig) -> Self {
        match (numerator.to_i64(), denominator.to_i64()) {
            (Some(n), Some(d)) => Self::ratio(n, d),
            _ if denominator.is_one() => numerator.into(),
            _ => Self::demote(Ratio::new(numerator, denominator)),
        }
    }

    /// From a fraction in lowest terms, whose denominator is positive.
    pub fn from_coprime(numerator: IBig, denominator: IBig) -> Self {
        Self::demote(Ratio::new_raw(numerator, denominator))
    }

    /// The exact value of a finite double.
    pub fn from_f64(value: f64) -> Option<Self> {
        let (mantissa, exponent, sign) = value.is_finite().then(|| num_traits::Float::integer_decode(value))?;
        let mantissa = IBig::from(mantissa) * sign;
        let shift = usize::from(exponent.unsigned_abs());
        Some(if exponent >= 0 { (mantissa << shift).into() } else { Self::from_parts(mantissa, IBig::ONE << shift) })
    }

    /// Reads digits with an optional point and exponent, as the lexer has accepted them.
    pub fn from_decimal(text: &str, budget: &Budget) -> Result<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if exponent == "0" && whole.len() + fraction.len() <= 18 {
            let digits = whole.bytes().chain(fraction.bytes()).fold(0, |all, digit| all * 10 + i64::from(digit - b'0'));
            return Ok(Self::ratio(digits, 10i64.pow(fraction.len() as u32)));
        }
        let digits = [whole, fraction].concat();
        let bits = (digits.trim_start_matches('0').len() as u64).saturating_sub(1) * 3321 / 1000;
        budget.bits(bits)?;
        budget.spend(cost::decimal(bits))?;
        let digits: IBig = digits.parse().map_err(|_| Error::invalid(format!("`{text}` is not a number")))?;
        if digits.is_zero() {
            return Ok(Self::ZERO);
        }
        let exponent: i64 = exponent.parse().map_err(|_| budget.refusal(Resource::Bits))?;
        let scale = Small(10, 1).pow(&exponent.saturating_sub(fraction.len() as i64).into(), budget)?;
        Self::from(digits).mul(&scale, budget)
    }

    #[inline]
    fn reduce(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(n), Ok(d)) if n != i64::MIN => Self::reduce_words(n, d),
            _ => Self::reduce_wide(numerator, denominator),
        }
    }

    #[inline(always)]
    fn reduce_words(numerator: i64, denominator: i64) -> Self {
        match integer::gcd_words(numerator.unsigned_abs(), denominator as u64) as i64 {
            1 => Small(numerator, denominator),
            common => Small(numerator / common, denominator / common),
        }
    }

    #[cold]
    fn reduce_wide(numerator: i128, denominator: i128) -> Self {
        let common = if denominator == 1 { 1 } else { numerator.gcd(&denominator) };
        Self::demote(Ratio::new_raw((numerator / common).into(), (denominator / common).into()))
    }

    fn demote(value: Ratio<IBig>) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(n), Some(d)) if n != i64::MIN => Small(n, d),
            _ => Big(Box::new(value)),
        }
    }

    fn promote(&self) -> Cow<'_, Ratio<IBig>> {
        match self {
            &Small(n, d) => Cow::Owned(Ratio::new_raw(n.into(), d.into())),
            Big(value) => Cow::Borrowed(value),
        }
    }

    /// The numerators over the least common denominator, and that denominator.
    pub fn over_common_denominator<'a>(
        numbers: impl IntoIterator<Item = &'a Self> + Clone,
        budget: &Budget,
    ) -> Result<(Vec<IBig>, IBig)> {
        let mut fractions = numbers.clone().into_iter().filter(|number| !number.is_integer());
        let common = fractions.try_fold(IBig::ONE, |all, number| integer::lcm(&all, &number.denominator(), budget))?;
        let scaled = |number: &Self| match common.is_one() {
            true => Ok(number.numerator()),
            false => integer::mul(&number.numerator(), &(&common / number.denominator()), budget),
        };
        Ok((numbers.into_iter().map(scaled).collect::<Result<_>>()?, common))
    }

    /// The greatest number of which all of these are whole multiples.
    pub fn common_measure(numbers: &[Self], budget: &Budget) -> Result<Self> {
        let (numerators, denominator) = Self::over_common_denominator(numbers, budget)?;
        let divisor = numerators.iter().try_fold(IBig::ZERO, |all, next| super::integer::gcd(&all, next, budget))?;
        Ok(Self::from_parts(divisor, denominator))
    }

    pub fn numerator(&self) -> IBig {
        self.promote().numer().clone()
    }

    pub fn denominator(&self) -> IBig {
        self.promote().denom().clone()
    }

    /// The numerator and the denominator.
    #[inline(always)]
    pub fn split(&self) -> (Self, Self) {
        match *self {
            Small(n, d) => (Small(n, 1), Small(d, 1)),
            Big(_) => self.split_big(),
        }
    }

    #[cold]
    fn split_big(&self) -> (Self, Self) {
        (self.numerator().into(), self.denominator().into())
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Small(1, 1))
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1, 1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Small(n, _) => *n < 0,
            Big(value) => value.numer().is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match self {
            Small(_, d) => *d == 1,
            Big(value) => value.denom().is_one(),
        }
    }

    pub fn is_even(&self) -> bool {
        self.is_integer() && self.promote().numer().is_even()
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Small(n, 1) = *self { Some(n) } else { None }
    }

    pub fn to_integer(&self) -> Option<IBig> {
        self.is_integer().then(|| self.numerator())
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match *self {
            Small(n, d) if n.unsigned_abs().max(d as u64) < 1 << 53 => n as f64 / d as f64,
            _ => integer::quotient_to_f64(self.promote().numer(), self.promote().denom()),
        }
    }

    fn lengths(&self) -> (u64, u64) {
        let value = self.promote();
        (integer::bits(value.numer()), integer::bits(value.denom()))
    }

    /// The length of the longer of the numerator and the denominator.
    pub fn bits(&self) -> u64 {
        let (numerator, denominator) = self.lengths();
        numerator.max(denominator)
    }

    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    pub fn floor(&self) -> Self {
        match self {
            &Small(n, d) => Small(n.div_euclid(d), 1),
            Big(value) => value.numer().div_floor(value.denom()).into(),
        }
    }

    #[inline]
    pub fn recip(&self) -> Result<Self> {
        match self {
            Small(0, _) => Err(Error::division_by_zero()),
            &Small(n, d) => Ok(Small(d * n.signum(), n.abs())),
            Big(v) => Ok(Self::demote(Ratio::new_raw(v.denom() * v.numer().signum(), Abs::abs(v.numer())))),
        }
    }

    #[inline(always)]
    pub fn add(&self, other: &Self, budget: &Budget) -> Result<Self> {
        match (self, other) {
            (&Small(a, 1), &Small(b, 1)) if a.checked_add(b).is_some_and(|sum| sum != i64::MIN) => Ok(Small(a + b, 1)),
            _ => self.add_fractions(other, budget),
        }
    }

    fn add_fractions(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (&Small(a, b), &Small(c, d)) = (self, other) else { return self.add_big(other, budget) };
        let [a, b, c, d] = [a, b, c, d].map(i128::from);
        Ok(if b == d { Self::reduce(a + c, b) } else { Self::reduce(a * d + c * b, b * d) })
    }

    /// Reduces by the gcd of the denominators alone, which is usually far shorter than the result.
    #[inline(never)]
    fn add_big(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (x, y) = (self.promote(), other.promote());
        let sum = if x.is_integer() && y.is_integer() {
            budget.spend(cost::TERM + cost::add(self.bits(), other.bits()))?;
            Self::from(x.numer() + y.numer())
        } else {
            let shared = integer::gcd(x.denom(), y.denom(), budget)?;
            budget.spend(3 * cost::mul(self.bits(), other.bits()))?;
            let (b, d) = (x.denom() / &shared, y.denom() / &shared);
            let numerator = x.numer() * &d + y.numer() * &b;
            let common = integer::gcd(&numerator, &shared, budget)?;
            Self::demote(Ratio::new_raw(numerator / &common, b * (y.denom() / common)))
        };
        budget.bits(sum.bits()).map(|()| sum)
    }

    #[inline]
    pub fn sub(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.add(&-other, budget)
    }

    #[inline(always)]
    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self> {
        match (self, other) {
            (&Small(1, 1), &Small(a, b)) | (&Small(a, b), &Small(1, 1)) => Ok(Small(a, b)),
            _ => self.mul_fractions(other, budget),
        }
    }

    fn mul_fractions(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (&Small(a, b), &Small(c, d)) = (self, other) else { return self.mul_big(other, budget) };
        Ok(match (a.checked_mul(c), b.checked_mul(d)) {
            (Some(numerator), Some(denominator)) if numerator != i64::MIN => Self::reduce_words(numerator, denominator),
            _ => Self::reduce_wide(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d)),
        })
    }

    #[inline(never)]
    fn mul_big(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (x, y) = (self.promote(), other.promote());
        if x.is_integer() && y.is_integer() {
            return integer::mul(x.numer(), y.numer(), budget).map(Self::from);
        }
        let (g, h) = (integer::gcd(x.numer(), y.denom(), budget)?, integer::gcd(y.numer(), x.denom(), budget)?);
        let numerator = integer::mul(&(x.numer() / &g), &(y.numer() / &h), budget)?;
        Ok(Self::demote(Ratio::new_raw(numerator, integer::mul(&(x.denom() / h), &(y.denom() / g), budget)?)))
    }

    pub fn div(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.mul(&other.recip()?, budget)
    }

    /// Raises to an integer power; `0^0` is 1.
    pub fn pow(&self, exponent: &Self, budget: &Budget) -> Result<Self> {
        debug_assert!(exponent.is_integer());
        let base = if exponent.is_negative() { self.recip()? } else { self.clone() };
        if exponent.is_zero() || base.is_one() || (base.is_unit() && exponent.is_even()) {
            return Ok(Self::ONE);
        }
        if base.is_unit() || base.is_zero() || exponent.is_unit() {
            return Ok(base);
        }
        let times = exponent.to_i64().ok_or_else(|| budget.refusal(Resource::Bits))?.unsigned_abs();
        let base = base.promote();
        let [numerator, denominator] = [base.numer(), base.denom()].map(|part| integer::pow(part, times, budget));
        Ok(Self::demote(Ratio::new_raw(numerator?, denominator?)))
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self::reduce(value.into(), 1)
    }
}

impl From<usize> for Number {
    fn from(value: usize) -> Self {
        Self::reduce(value as i128, 1)
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        Self::demote(Ratio::new_raw(value, IBig::ONE))
    }
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match self {
            &Small(n, d) => Small(-n, d),
            Big(value) => Big(Box::new(-&**value)),
        }
    }
}

// `Ratio` compares and hashes by recursion on the continued fraction, which a long fraction would overflow.
impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Small(a, b), Small(c, d)) => a == c && b == d,
            (Big(x), Big(y)) => x.numer() == y.numer() && x.denom() == y.denom(),
            _ => false,
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Small(n, d) => (n, d).hash(state),
            Big(value) => (value.numer(), value.denom()).hash(state),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (&Small(a, b), &Small(c, d)) = (self, other) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        let (x, y) = (self.promote(), other.promote());
        (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(n, 1) => f.write_str(itoa::Buffer::new().format(*n)),
            Small(n, d) => write!(f, "{n}/{d}"),
            Big(value) if value.is_integer() => write!(f, "{}", value.numer()),
            Big(value) => write!(f, "{}/{}", value.numer(), value.denom()),
        }
    }
}
