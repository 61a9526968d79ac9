//! A number as a product of primes.

use std::fmt;

use super::{Field, decide};
use crate::error::{Error, Result};
use crate::expr::{Expr, Rational};
use crate::number::{IBig, Number, factorization};
use crate::rewrite::Context;

/// A rational number as its sign and powers of primes. `Display` writes `-2^3*3/5`.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let number = workspace.parse("2^64 + 1")?;
/// let primes = workspace.factor_number(&number)?;
/// assert_eq!(primes.to_string(), "274177*67280421310721");
/// assert_eq!(primes.probable().count(), 0);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Primes {
    powers: Vec<(Rational, i64)>,
    product: Expr,
}

impl Primes {
    /// The primes, ascending, each with its exponent. That is negative for those of the denominator.
    ///
    /// ```
    /// let primes = grasp_engine::Workspace::new().factor_number(&"0.12".parse()?)?;
    /// let powers = primes.powers().iter().map(|(prime, exponent)| (prime.to_integer(), *exponent));
    /// assert!(powers.eq([(Some(3), 1), (Some(5), -2)]));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn powers(&self) -> &[(Rational, i64)] {
        &self.powers
    }

    /// The number, written as the product.
    ///
    /// ```
    /// let primes = grasp_engine::Workspace::new().factor_number(&12.into())?;
    /// assert_eq!(primes.product().format(grasp_engine::Format::Latex), "2^{2} \\cdot 3");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn product(&self) -> &Expr {
        &self.product
    }

    /// The factors of 25 digits or more that passed Miller and Rabin's test to 25 bases, but are not proved to be prime.
    ///
    /// ```
    /// let primes = grasp_engine::Workspace::new().factor_number(&"2^128 - 2".parse()?)?;
    /// assert_eq!(primes.probable().count(), 1);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn probable(&self) -> impl Iterator<Item = &Rational> {
        self.powers.iter().map(|power| &power.0).filter(|prime| !factorization::is_proved(&prime.0.numerator()))
    }
}

impl fmt::Display for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.product.fmt(f)
    }
}

pub(crate) fn factor_number(context: &Context, expr: &Expr) -> Result<Primes> {
    decide::check_defined(context, expr, &[], false)?;
    let value = Field::new(context).read(expr)?;
    let refusal = |why| Error::invalid(format!("`{}` {why}, so it has no prime factors", expr.view().excerpt()));
    let number = value.as_number().ok_or_else(|| refusal("is not a rational number"))?;
    if number.is_zero() {
        return Err(refusal("is zero"));
    }
    let mut powers = Vec::new();
    let mut side = |value: IBig, sign: i64| {
        let mut factors = Vec::new();
        for (prime, times) in factorization::prime_factors(&value, &context.budget)? {
            let prime = Number::from(prime);
            factors.push(Expr::number(&prime).tidy_power(times as usize));
            powers.push((Rational(prime), sign * times as i64));
        }
        Ok::<_, Error>(factors)
    };
    let mut above = side(number.abs().numerator(), 1)?.into_iter();
    let below = side(number.denominator(), -1)?.into_iter().reduce(|all, factor| all * factor);
    let first = above.next().unwrap_or_else(|| 1.into());
    let above = above.fold(if number.is_negative() { -first } else { first }, |all, factor| all * factor);
    powers.sort();
    Ok(Primes { powers, product: below.into_iter().fold(above, |above, below| above / below) })
}
