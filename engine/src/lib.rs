//! Symbolic mathematics on flat postfix arrays.
//!
//! An [`Expr`] is an array of tokens in postfix order, with the *grasp* and the *left bound* of each. No tree is ever
//! allocated and nothing recurses on the depth of the input, so a million nested brackets are ordinary input.
//!
//! ```
//! use grasp_engine::Expr;
//!
//! let f: Expr = "x^2*sin(x)".parse()?;
//! let slope = f.diff("x")?;
//! let at_one = slope.substitute("x", 1)?;
//! println!("{slope} is {at_one} at 1, or {}", at_one.to_f64()?);
//! assert_eq!(slope.to_string(), "x^2*cos(x) + 2*x*sin(x)");
//! # Ok::<(), grasp_engine::Error>(())
//! ```
//!
//! A [`Workspace`] has every other operation, with the [`Limits`] that they obey. The crate does no I/O, and has no
//! global state.

// The layers, lowest first. Each imports only from those above it in this list.
mod error;

mod budget;
mod cost;
mod hash;

mod number;

mod expr;

mod parse;

mod print;

mod caveat;
mod model;

mod poly;

mod linear;
mod numeric;

mod rewrite;

mod algebra;

mod pair;
#[cfg(test)]
mod seeded;
mod series;
mod solve;
mod sums;
mod tape;
mod triangulation;

mod integral;
mod matrix;
mod recurrence;

mod lattice;
mod summation;

mod api;

pub use algebra::decide::Decimal;
pub use algebra::primes::Primes;
pub use algebra::rules::{Match, RewriteRule};
pub use api::Workspace;
pub use budget::{Interrupt, Limits};
pub use caveat::{Condition, Relation, Warning, WarningKind};
pub use error::{Error, ErrorKind, Reason, Resource, Result};
pub use expr::{Expr, Func as Builtin, Head, Rational, TokenKind, View};
pub use lattice::{Counts, Lattice, Region};
pub use matrix::{Eigenspace, Inverse, Matrix};
pub use model::{Model, Sharing, SparseMatrix};
pub use parse::{Slip, SlipKind};
pub use print::Format;
pub use print::document::{Explanation, Formula, Step};
pub use recurrence::{ClosedForm, Guess, Method, Recurrence};
pub use rewrite::Unwritten;
pub use series::{Expansion, Extended, Side};
pub use solve::{Bound, Domain, Interval, Root, Solution, SolveOptions};
pub use tape::{Evaluator, Function, Language, Program};
pub use triangulation::{Listing, Triangulation, Triangulations};
