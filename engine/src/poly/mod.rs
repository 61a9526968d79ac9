//! Flat polynomials: the working forms of factoring, equations, recurrences, lattice paths and matrices.

pub(crate) mod dense;
pub(crate) mod groebner;
mod rings;
mod sparse;
mod univariate;

pub(crate) use rings::{Integers, Residues, Words};
pub(crate) use sparse::{Factored, Monomial, Poly, Power, monomial};
pub(crate) use univariate::{Coefficients, Dense, bits_of};
