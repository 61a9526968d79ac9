//! A point of the real line, or an open interval between two.

use std::cmp::Ordering;

use super::search;
use crate::algebra::{Field, Identities, Order, decide};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::place::{self, Place, partway};
use crate::solve::{Domain, SolveOptions, exact};

/// The steps allowed for factoring a function before its roots are searched for.
const FACTORING_EFFORT: u64 = 20_000_000;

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

/// The roots of a function between the ends, ascending. `inside` is the context [`within`] them.
pub(super) fn roots(
    context: &Context,
    inside: &Context,
    normal: &Expr,
    name: &str,
    ends: &[Option<Place>; 2],
) -> Result<Vec<Place>> {
    let exactly = |function: &Expr| -> Result<Result<Vec<Place>>> {
        context.tentatively(|| {
            let solution = exact::solve(inside, function, name, &SolveOptions::default().within(Domain::Real))?
                .if_listed(function)?;
            let conditions = solution.roots.iter().flat_map(|root| &root.conditions).chain(&solution.conditions);
            if let Some(open) = conditions.into_iter().find(|condition| condition.relation() != Relation::NotZero) {
                return Err(Error::unsupported(format!(
                    "the answer depends on whether {open}; assume it or its opposite"
                )));
            }
            solution.roots.iter().map(|root| Place::exact(context, &root.value)).collect()
        })
    };
    let found = match exactly(normal)? {
        Ok(found) => found,
        Err(refusal) if refusal.reason().is_some() || normal.variables().len() > 1 => return Err(refusal),
        Err(_) => {
            let search = |function: &Expr| search::roots(context, function, name, ends.each_ref().map(Option::as_ref));
            let factors = factors(inside, normal, name)?;
            let of_factor = |factor: &Expr| {
                if factors.len() > 1 { exactly(factor)?.or_else(|_| search(factor)) } else { search(factor) }
            };
            match context.tentatively(|| factors.iter().map(of_factor).collect::<Result<Vec<_>>>())? {
                Ok(found) => found.concat(),
                // Multiplied out, it may have lost the form that bounds it.
                Err(refusal) if factors != [normal.clone()] => {
                    context.tentatively(|| search(normal))?.map_err(|_| refusal)?
                }
                Err(refusal) => return Err(refusal),
            }
        }
    };
    let mut places = Vec::new();
    for place in found {
        let lies = |end: &Option<Place>, order| {
            end.as_ref().map_or(Ok(true), |end| place.compare(end, context).map(|found| found == order))
        };
        if lies(&ends[0], Ordering::Greater)? && lies(&ends[1], Ordering::Less)? {
            place::insert(context, &mut places, place)?;
        }
    }
    Ok(places)
}

/// The factors of the numerator, which have no poles and fewer multiple roots. If they are long, their terms would cancel,
/// so the function stays as it is.
fn factors(context: &Context, normal: &Expr, name: &str) -> Result<Vec<Expr>> {
    let factors = context.attempt(FACTORING_EFFORT, |context| {
        let field = Field::formal(context, Identities { quotients: true, free_roots: true, ..Identities::default() });
        let factors = field.read_normal(normal.view())?.numerator().factor(field.budget)?.factors;
        factors
            .iter()
            .map(|factor| context.normal(&field.write_poly(&factor.0, Order::Descending)?))
            .collect::<Result<Vec<_>>>()
    })?;
    let mut factors =
        factors.filter(|all| all.iter().all(|factor| factor.len() <= 4 * normal.len())).unwrap_or(vec![normal.clone()]);
    factors.retain(|factor| factor.holds(name));
    Ok(factors)
}
