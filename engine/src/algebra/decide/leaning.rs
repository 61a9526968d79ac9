//! The sign by which to choose between two spellings of one formula, such as `atan` and `atanh`.

use crate::algebra::{Field, Order, Scalar};
use crate::error::Result;
use crate::expr::Signs;

/// What is proved of the sign of a constant, or else what it is if its parameters are positive or its first term prevails.
/// A formula that is chosen by a likely sign holds for the other too, by way of complex values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leaning {
    Negative,
    LikelyNegative,
    LikelyPositive,
    Positive,
}

impl Leaning {
    pub fn is_negative(self) -> bool {
        matches!(self, Self::Negative | Self::LikelyNegative)
    }
}

pub(crate) fn leaning(field: &Field<'_>, constant: &Scalar) -> Result<Leaning> {
    let signs = match constant.as_number() {
        Some(number) => Signs::of(number),
        None => super::signs(field.context, &field.write(constant)?)?,
    };
    let is_negative = field.starts_negative(&constant.numerator(), Order::Descending)
        != field.starts_negative(&constant.denominator(), Order::Descending);
    Ok(match signs {
        _ if signs.is(Signs::NOT_NEGATIVE) => Leaning::Positive,
        _ if signs.is(Signs::NOT_POSITIVE) => Leaning::Negative,
        _ if is_negative => Leaning::LikelyNegative,
        _ => Leaning::LikelyPositive,
    })
}
