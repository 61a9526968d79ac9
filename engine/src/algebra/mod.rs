//! Exact algebra on expressions, by way of rational functions of their atoms.

mod coefficients;
pub(crate) mod constant;
pub(crate) mod decide;
pub(crate) mod extension;
pub(crate) mod factor;
mod field;
pub(crate) mod forms;
pub(crate) mod linear;
pub(crate) mod pass;
pub(crate) mod primes;
mod ring;
pub(crate) mod rootsum;
pub(crate) mod rules;
pub(crate) mod simplify;

pub(crate) use field::{Field, Identities, Order, Scalar, Turn};
pub(crate) use ring::{Ring, Univariate, trimmed};
