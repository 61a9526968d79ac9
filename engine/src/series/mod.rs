//! Asymptotics: expansions at any point, and limits.
//!
//! | File | Job |
//! |---|---|
//! | `terms`, `arithmetic`, `functions`, `pieces`, `special` | Series in a small positive `t`, with any real exponents |
//! | `evaluate` | The series of an expression, by one scan of its tokens |
//! | `gruntz` | The size and the sign of an expression for large values of its variable |
//! | `tame` | Rewrites the calls that have no series where their arguments grow |
//! | `limit`, `expansion`, `taylor` | The results |

mod approach;
mod arithmetic;
mod evaluate;
mod expansion;
mod functions;
mod gruntz;
mod limit;
mod pieces;
mod special;
mod swing;
mod tame;
mod taylor;
mod terms;
mod zeta;

pub use approach::{Extended, Side};
pub use expansion::Expansion;
pub(crate) use expansion::expansion;
pub(crate) use limit::{Ending, ending, limit};
pub(crate) use taylor::coefficients;
