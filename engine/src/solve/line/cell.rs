//! A point of the real line, or an open interval between two.

use crate::algebra::decide;
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::place::{Place, partway};

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "half of all cells are of each kind")]
pub(super) enum Cell {
    Point(Place),
    /// A missing end is infinite.
    Open([Option<Place>; 2]),
}

impl Cell {
    /// The cells that these ascending places within it cut an open one into.
    pub fn cut([mut low, high]: [Option<Place>; 2], places: Vec<Place>) -> Vec<Self> {
        let mut cells = Vec::new();
        for place in places {
            cells.extend([Self::Open([low.replace(place.clone()), Some(place.clone())]), Self::Point(place)]);
        }
        cells.push(Self::Open([low, high]));
        cells
    }

    /// A simple value well within it.
    pub fn sample(&self, context: &Context) -> Result<Expr> {
        let budget = &context.budget;
        let beyond = |end: &Place, side: usize| {
            let outward = if side == 0 { -1 } else { 1 };
            let whole = end.bounds.as_ref().map(|bounds| Expr::number(&bounds[side].floor()));
            whole.unwrap_or(end.value.clone()) + outward
        };
        context.normal(&match self {
            Self::Point(place) => place.value.clone(),
            Self::Open([None, None]) => Expr::default(),
            Self::Open([Some(low), None]) => beyond(low, 1),
            Self::Open([None, Some(high)]) => beyond(high, 0),
            Self::Open([Some(low), Some(high)]) => match low.bounds.as_ref().zip(high.bounds.as_ref()) {
                Some((low, high)) if low[1] < high[0] => {
                    let gap = [low[1].clone(), high[0].clone()];
                    let [from, to] = [1, 2].map(|thirds| partway(context, &gap, &Number::ratio(thirds, 3)));
                    let (from, to) = (from?, to?);
                    Expr::number(&decide::fraction_between([&from, &to], budget)?.unwrap_or(from))
                }
                _ if low.isolated.is_none() && high.isolated.is_none() => (&low.value + &high.value) / 2,
                _ => return Err(Error::unsupported("two roots are too close to tell what lies between them")),
            },
        })
    }
}

/// The context in which the unknown lies between the ends.
pub(super) fn within(context: &Context, name: &str, ends: &[Option<Place>; 2]) -> Result<Context> {
    let sides = ends.iter().zip([(0, Relation::Positive), (1, Relation::Negative)]);
    let conditions = sides.filter_map(|(end, (side, relation))| {
        Some(Condition::new(Expr::symbol(name) - end.as_ref()?.edge(side), relation))
    });
    decide::assuming(context, &Vec::from_iter(conditions))
}
