//! Approximate values, at whatever precision it takes to get a double right.

mod complex;
mod elementary;
mod precise;
mod roots;

pub(crate) use precise::{Approximation, approximate, approximate_roots};
