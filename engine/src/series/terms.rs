//! A series in a small positive `t`, which knows how far it is right.
//!
//! A coefficient may itself vary, but more slowly than any power of `t`, as `log(t)` does. The arithmetic takes it for a
//! constant, and asks only for its [`Lead`].

use std::cmp::Ordering;

use crate::algebra::Scalar;
use crate::error::Error;
use crate::expr::Expr;

/// A real constant.
pub(super) type Exponent = Scalar;

#[derive(Clone, Debug)]
pub(super) struct Series {
    /// Exponents, ascending, with their coefficients. None is zero in form, but one may be so in value.
    pub terms: Vec<(Exponent, Scalar)>,
    /// The exponent of the error, which is above all the others. `None` if there is no error.
    pub known: Option<Exponent>,
}

/// A function is asymptotic to `constant` times a positive one that tends to 0, 1 or infinity, as `size` compares with 1.
#[derive(Clone, Debug)]
pub(super) struct Lead {
    /// Zero just if the function is.
    pub constant: Expr,
    pub size: Ordering,
    /// Whether the function is proved to be real.
    pub is_real: bool,
}

/// Why an expansion did not finish.
pub(super) enum Stop {
    Fault(Error),
    NoSeries(String),
    /// A leading term is needed, and all that is known has cancelled.
    Imprecise,
    /// The lead of this expression is needed first.
    Needs(Box<Expr>),
    /// An exponential varies faster than any power of `t`. It comes with the exponent that tends to minus infinity.
    Faster(Box<Expr>),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

pub(super) type Outcome<T = Series> = Result<T, Stop>;

impl Lead {
    pub fn zero() -> Self {
        Self { constant: 0.into(), size: Ordering::Equal, is_real: true }
    }

    pub fn is_zero(&self) -> bool {
        self.constant.is_int(0)
    }

    /// Unless it is infinite.
    pub fn limit(&self) -> Option<Expr> {
        match self.size {
            Ordering::Less => Some(0.into()),
            Ordering::Equal => Some(self.constant.clone()),
            Ordering::Greater => None,
        }
    }
}

impl Series {
    pub fn new(mut terms: Vec<(Exponent, Scalar)>, known: Option<Exponent>) -> Self {
        terms.retain(|term| !term.1.is_zero());
        Self { terms, known }
    }

    pub fn monomial(coefficient: Scalar, exponent: Exponent) -> Self {
        Self::new(vec![(exponent, coefficient)], None)
    }

    pub fn constant(value: impl Into<Scalar>) -> Self {
        Self::monomial(value.into(), Scalar::ZERO)
    }

    /// No more than an error of this order.
    pub fn error(known: Option<Exponent>) -> Self {
        Self { terms: Vec::new(), known }
    }

    /// A bound below on the exponent of the leading term. `None` for zero.
    pub fn valuation(&self) -> Option<&Exponent> {
        self.terms.first().map(|term| &term.0).or(self.known.as_ref())
    }

    pub fn is_zero(&self) -> bool {
        self.valuation().is_none()
    }

    pub fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|(e, c)| (e.clone(), -c)).collect(), known: self.known.clone() }
    }

    pub fn first(&self) -> Outcome<&(Exponent, Scalar)> {
        self.terms
            .first()
            .ok_or_else(|| if self.is_zero() { Error::division_by_zero().into() } else { Stop::Imprecise })
    }
}
