//! The methods of integration. Each looks at a goal, and offers a move or none.

mod corners;
mod exponentials;
mod logarithms;
mod norman;
mod parts;
mod quadratic;
mod radicals;
mod rational;
mod real_factors;
mod substitution;
mod sums;
mod table;
mod waves;

pub(super) use radicals::with_squares_out;
pub(super) use table::by_basic_functions;

use super::goal::{Goal, Move};
use crate::error::Result;

type Offer = Result<Option<Move>>;

/// In the order in which a textbook would try them. The special ones come first, since their results read best.
pub(super) const METHODS: &[fn(&Goal) -> Offer] = &[
    sums::termwise,
    table::standard,
    table::by_definitions,
    corners::by_sides,
    exponentials::undetermined,
    waves::several_angles,
    substitution::inner_function,
    substitution::linear,
    substitution::power,
    rational::partial_fractions,
    sums::multiplied_out,
    waves::one_angle,
    waves::products_to_sums,
    waves::addition_formulas,
    exponentials::as_variable,
    exponentials::for_hyperbolic,
    radicals::squares_out,
    sums::rationalised,
    radicals::linear_radicand,
    quadratic::square_root,
    radicals::binomial,
    parts::against_inverse,
    parts::against_power,
    sums::over_denominator,
    substitution::inverse_function,
    norman::ansatz,
];
