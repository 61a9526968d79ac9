//! One equation in one unknown, by formulas: it is factored and its functions are undone, and each candidate is checked.

mod check;
mod counter;
mod equation;
mod family;
mod invert;
mod lambert;
mod mixed;
mod off_axis;
mod outside_in;
mod polynomial;
mod waves;

pub(super) use check::no_real_root;
pub(crate) use check::{estimate, real_conditions};
pub(super) use counter::{counter_beside, linear_in};
pub(super) use equation::solve;
pub(super) use family::common_multiple;
pub(super) use off_axis::{log_quotient, on_cuts};
pub(crate) use polynomial::{distinct_roots, quadratic_roots, roots_of_factor};
