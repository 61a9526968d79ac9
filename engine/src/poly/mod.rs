//! Flat polynomials: the working forms of factoring, equations, recurrences, lattice paths and matrices.

pub(crate) mod dense;
pub(crate) mod modular;
mod sparse;

pub(crate) use sparse::{Factored, Poly};
