//! Exact numbers on their way into and out of expressions.

use std::fmt;

use super::{Expr, Token, View};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, Number};

/// A rational number of any size, in lowest terms with a positive denominator.
///
/// ```
/// use grasp_engine::{Expr, Rational};
///
/// let third = Expr::from(Rational::new(1, 3)?);
/// let sum = (Expr::variable("x")? + third).substitute("x", Rational::new(1, 4)?)?;
/// assert_eq!(sum.to_rational().and_then(|sum| sum.to_fraction()), Some((7, 12)));
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) Number);

impl Rational {
    /// The quotient of two integers.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Rational::new(6, -4)?.to_string(), "-3/2");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the denominator is zero.
    pub fn new(numerator: i128, denominator: i128) -> Result<Self> {
        Self::quotient(numerator.into(), denominator.into())
    }

    /// The same for integers of any size, each in two's complement with its lowest byte first. Other libraries know
    /// that form as `to_signed_bytes_le` or `int.to_bytes(signed=True)`.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Rational::from_le_bytes(&[0xff], &[0, 1])?.to_string(), "-1/256");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the denominator is zero.
    pub fn from_le_bytes(numerator: &[u8], denominator: &[u8]) -> Result<Self> {
        Self::quotient(IBig::from_le_bytes(numerator), IBig::from_le_bytes(denominator))
    }

    /// The numerator and the denominator in that form. Zero has no bytes.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Rational::new(-1, 256)?.to_le_bytes(), (vec![0xff], vec![0, 1]));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_le_bytes(&self) -> (Vec<u8>, Vec<u8>) {
        (self.0.numerator().to_le_bytes().into(), self.0.denominator().to_le_bytes().into())
    }

    /// The numerator and the denominator, if they fit.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Rational::new(6, -4)?.to_fraction(), Some((-3, 2)));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_fraction(&self) -> Option<(i128, i128)> {
        Some((self.0.numerator().try_into().ok()?, self.0.denominator().try_into().ok()?))
    }

    /// The value, if it is a whole number that fits.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Rational::new(6, -3)?.to_integer(), Some(-2));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_integer(&self) -> Option<i128> {
        self.0.to_integer()?.try_into().ok()
    }

    fn quotient(numerator: IBig, denominator: IBig) -> Result<Self> {
        Number::from(numerator).div(&denominator.into(), &Budget::unlimited()).map(Self)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<Rational> for Expr {
    fn from(value: Rational) -> Self {
        Self::number(&value.0)
    }
}

impl View<'_> {
    /// The value, if this is written as a number: an integer, a decimal or a quotient of two, with any signs. It is
    /// also `None` for a decimal whose exponent is beyond the default [`Limits`](crate::Limits).
    ///
    /// ```
    /// let expr: grasp_engine::Expr = "x^-0.25".parse()?;
    /// let numbers: Vec<_> = expr.view().operands().map(|side| side.to_rational()).collect();
    /// assert_eq!(numbers, [None, Some(grasp_engine::Rational::new(-1, 4)?)]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_rational(self) -> Option<Rational> {
        self.literal(&Budget::default()).map(Rational)
    }

    pub(crate) fn literal(self, budget: &Budget) -> Option<Number> {
        let signed = |value: Number, is_negative| if is_negative { -&value } else { value };
        let literal = |view: Self| {
            let (size, is_negative) = view.unsigned();
            let value = match size.token() {
                Token::Decimal(_) => Number::from_decimal(&size.spelling(), budget).ok(),
                token => self.expr().tables().number(token),
            };
            Some(signed(value?, is_negative))
        };
        let (size, is_negative) = self.unsigned();
        let value = match size.token() {
            Token::Div => literal(size.sides().0)?.div(&literal(size.last())?, budget).ok()?,
            _ => literal(size)?,
        };
        Some(signed(value, is_negative))
    }
}

impl Expr {
    /// The value, if the whole expression is written as a number, as every rational result is; see [`View::to_rational`].
    ///
    /// ```
    /// let factorial = "n!".parse::<grasp_engine::Expr>()?.substitute("n", 20)?;
    /// assert_eq!(factorial.to_rational().and_then(|value| value.to_integer()), Some(2_432_902_008_176_640_000));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn to_rational(&self) -> Option<Rational> {
        self.view().to_rational()
    }
}
