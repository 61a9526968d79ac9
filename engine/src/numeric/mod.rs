//! Ball arithmetic in the manner of Arb: a midpoint and a radius that provably hold the true value.
//!
//! An infinite ball says nothing, not even that the value exists, so no operation makes it finite again. An error of
//! the kind `Undefined` is a proof that the value does not exist.

// Balls and their field operations.
mod arithmetic;
mod ball;
mod complex;
mod memo;
mod radius;
mod real;

// Real functions.
mod circular;
mod exponential;
mod splitting;
mod taylor;

// Complex functions.
mod elementary;
mod error_function;
mod factorial;
mod functions;
mod gamma;
mod lambert;
mod piecewise;
mod power;
mod roots;
mod zeta;

// Expressions.
mod binders;
mod evaluation;
mod monomial;
mod refinement;
mod separation;
mod value;

// Functions of a real variable, over whole intervals.
mod interval;
mod quadrature;

// Results.
mod digits;
mod rounding;

#[cfg(test)]
mod tests;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use ball::Ball;
pub(crate) use complex::Complex;
pub(crate) use digits::digits_of;
pub(crate) use interval::{Curve, Outline, Regularity};
pub(crate) use memo::Memo;
pub(crate) use quadrature::Quadrature;
pub(crate) use refinement::refine;
