//! Rewriting on the token arrays: written form to normal form, derivatives, and back.

mod assumptions;
mod builder;
mod context;
mod derivative;
mod normalize;
mod present;
pub(crate) mod rule;

pub(crate) use assumptions::Assumptions;
pub(crate) use context::{Context, claim};
pub(crate) use derivative::partial_name;
