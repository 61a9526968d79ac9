//! Exact numbers: rationals, integer functions, and residues modulo a word.

pub(crate) mod bernoulli;
mod curves;
pub(crate) mod double;
pub(crate) mod euclid;
pub(crate) mod factorization;
pub(crate) mod integer;
pub(crate) mod modular;
pub(crate) mod primes;
mod rational;
pub(crate) mod reconstruct;
pub(crate) mod special;

pub(crate) use dashu_int::{IBig, UBig};
pub(crate) use rational::Number;

#[cfg(test)]
mod tests;
