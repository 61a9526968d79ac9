//! Pair functions: the algebra with `L(<a,b>) = a`, `R(<a,b>) = b` and `<L(x),R(x)> = x`.

mod identities;
mod letters;
pub(crate) mod pairing;
mod reduce;

pub(crate) use identities::identities;
pub(crate) use letters::{BUILT_IN, Letters, is_word};
