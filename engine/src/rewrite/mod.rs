//! Rewriting: written form to normal form, derivatives, and back.

mod assumptions;
mod builder;
mod calculus;
mod context;
mod derivative;
mod feed;
mod machine;
mod normalize;
mod parts;
mod pattern;
mod present;
pub(crate) mod rule;
mod unwritten;

pub(crate) use assumptions::Assumptions;
pub(crate) use calculus::{Repeated, Sparse};
pub(crate) use context::{Context, claim, claim_all};
pub(crate) use derivative::worked::explain as explain_derivative;
pub(crate) use derivative::{NO_RULE, partial_name, refusal};
pub(crate) use pattern::{Passes, Pattern};
pub use unwritten::Unwritten;
