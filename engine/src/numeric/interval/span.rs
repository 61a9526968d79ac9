//! Closed intervals with binary ends, which are rounded outward and may be infinite.

use std::cmp::Ordering;

use crate::expr::Signs;
use crate::number::{IBig, Number};
use crate::numeric::Ball;
use crate::numeric::radius::Radius;

/// An end of more bits than this is not written as a fraction.
const LONGEST_END: i64 = 1 << 26;

#[derive(Clone, Debug)]
pub(super) enum End {
    Below,
    /// An exact ball.
    At(Ball),
    Above,
}

impl End {
    pub const ZERO: Self = Self::At(Ball::ZERO);

    pub fn whole(value: i64) -> Self {
        Self::At(Ball::whole(value))
    }

    pub fn ball(&self) -> Option<&Ball> {
        if let Self::At(ball) = self { Some(ball) } else { None }
    }

    pub fn to_number(&self) -> Option<Number> {
        self.ball()?.to_number(LONGEST_END)
    }

    pub fn sign(&self) -> Ordering {
        match self {
            Self::Below => Ordering::Less,
            Self::At(ball) => ball.mantissa.cmp(&IBig::ZERO),
            Self::Above => Ordering::Greater,
        }
    }

    fn negated(&self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::At(ball) => Self::At(ball.neg()),
            Self::Above => Self::Below,
        }
    }
}

impl Ord for End {
    fn cmp(&self, other: &Self) -> Ordering {
        let outward = |order: Ordering| if self.sign().is_lt() { order.reverse() } else { order };
        self.sign().cmp(&other.sign()).then_with(|| match (self.ball(), other.ball()) {
            _ if self.sign().is_eq() => Ordering::Equal,
            (Some(a), Some(b)) if a.top() == b.top() => {
                let unit = a.exponent.min(b.exponent);
                a.floor_in(unit).cmp(&b.floor_in(unit))
            }
            (Some(a), Some(b)) => outward(a.top().cmp(&b.top())),
            (a, b) => outward(a.is_none().cmp(&b.is_none())),
        })
    }
}

impl PartialOrd for End {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for End {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for End {}

/// The real numbers from `low` to `high`.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub low: End,
    pub high: End,
}

impl Span {
    pub const LINE: Self = Self { low: End::Below, high: End::Above };
    pub const FROM_ZERO: Self = Self { low: End::ZERO, high: End::Above };
    pub const ZERO: Self = Self { low: End::ZERO, high: End::ZERO };

    pub fn between(low: i64, high: i64) -> Self {
        Self { low: End::whole(low), high: End::whole(high) }
    }

    /// One that holds the ball, with ends of about `precision` bits.
    pub fn around(ball: &Ball, precision: usize) -> Self {
        if !ball.is_finite() {
            return Self::LINE;
        } else if ball.is_exact() {
            return Self { low: End::At(ball.clone()), high: End::At(ball.clone()) };
        }
        let unit = ball.magnitude() - precision as i64;
        let middle = ball.floor_in(unit);
        let reach = -Ball::at(ball.radius).neg().floor_in(unit);
        Self { low: End::At(Ball::exact(&middle - &reach, unit)), high: End::At(Ball::exact(middle + reach + 1, unit)) }
    }

    /// A ball that holds it.
    pub fn to_ball(&self, precision: usize) -> Ball {
        let (Some(low), Some(high)) = (self.low.ball(), self.high.ball()) else { return Ball::INFINITE };
        low.plus(high, precision).scaled(-1).widened(high.minus(low, precision).upper() * Radius::power_of_two(-1))
    }

    pub fn signs(&self) -> Signs {
        let kinds = [
            (self.low.sign().is_lt(), Signs::NEGATIVE),
            (self.holds_zero(), Signs::ZERO),
            (self.high.sign().is_gt(), Signs::POSITIVE),
        ];
        kinds.into_iter().filter(|kind| kind.0).fold(Signs::NONE, |all, kind| all | kind.1)
    }

    pub fn holds_zero(&self) -> bool {
        self.low.sign().is_le() && self.high.sign().is_ge()
    }

    pub fn is_zero(&self) -> bool {
        self.signs() == Signs::ZERO
    }

    pub fn is_finite(&self) -> bool {
        self.low.ball().is_some() && self.high.ball().is_some()
    }

    pub fn negated(&self) -> Self {
        Self { low: self.high.negated(), high: self.low.negated() }
    }

    pub fn abs(&self) -> Self {
        let mirrored = self.negated();
        Self { low: self.low.clone().max(mirrored.low).max(End::ZERO), high: self.high.clone().max(mirrored.high) }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The common part, if there is one.
    pub fn meet(self, other: Self) -> Option<Self> {
        Some(Self { low: self.low.max(other.low), high: self.high.min(other.high) })
            .filter(|span| span.low <= span.high)
    }
}
