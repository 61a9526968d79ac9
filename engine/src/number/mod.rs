//! Exact numbers: rationals, integer functions, and residues modulo a word.

pub(crate) mod cost;
pub(crate) mod double;
pub(crate) mod integer;
pub(crate) mod modular;
pub(crate) mod primes;
mod rational;
pub(crate) mod special;

pub(crate) use dashu_int::{IBig, UBig};
pub(crate) use rational::Number;
