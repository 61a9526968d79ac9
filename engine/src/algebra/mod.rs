//! Exact algebra on expressions, by way of rational functions of their atoms.

mod field;
pub(crate) mod forms;
pub(crate) mod linear;
mod pass;
mod ring;
pub(crate) mod simplify;

pub(crate) use field::{Field, Identities, Order, Scalar};
pub(crate) use ring::{Ring, Univariate, trimmed};
