//! The weighted numbers of paths: each point gets the sum over the points one step before it.

use std::collections::BTreeMap;

use super::seeds::Seeds;
use super::{Lattice, multinomial, show};
use crate::algebra::{Field, Order, Scalar};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::{IBig, Number, integer};
use crate::rewrite::Context;

/// The largest coordinate of a point.
const FURTHEST: u64 = 1 << 40;

/// Where a path may go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Region {
    /// To any point.
    #[default]
    Everywhere,
    /// Only to points with `y <= x`.
    BelowDiagonal,
}

impl Region {
    fn allows(self, point: &[i64]) -> bool {
        self == Self::Everywhere || point[1] <= point[0]
    }
}

/// The numbers of paths to all points from the origin to a corner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    pub(super) corner: Vec<i64>,
    pub(super) region: Region,
    pub(crate) values: Vec<Expr>,
}

impl Counts {
    /// The last point.
    pub fn corner(&self) -> &[i64] {
        &self.corner
    }

    /// The numbers, with the last coordinate running fastest.
    pub fn values(&self) -> &[Expr] {
        &self.values
    }
}

/// The paths to `corner` alone, or with `table` to all points up to it.
pub(crate) fn count(
    context: &Context,
    lattice: &Lattice,
    corner: &[i64],
    region: Region,
    table: bool,
) -> Result<Counts> {
    if corner.len() != lattice.dimension {
        return Err(Error::invalid(format!(
            "the point {} has {} coordinates, but the steps have {}",
            show(corner),
            corner.len(),
            lattice.dimension
        )));
    } else if region == Region::BelowDiagonal && lattice.dimension < 2 {
        return Err(Error::invalid("a diagonal needs two dimensions"));
    } else if table && corner.iter().any(|&coordinate| coordinate < 0) {
        return Err(Error::invalid("the corner of a table must not have a negative coordinate"));
    }
    let (field, cells) =
        (Field::new(context), corner.iter().map(|&coordinate| coordinate.unsigned_abs() as f64 + 1.0).product::<f64>());
    context.budget.tokens(if corner.iter().any(|coordinate| coordinate.unsigned_abs() > FURTHEST) {
        usize::MAX
    } else {
        0
    })?;
    context.budget.integers(if table { 40.0 * cells } else { 0.0 }, 0.0)?;
    let weights = lattice.steps.iter().map(|step| field.read(&step.1)).collect::<Result<Vec<_>>>()?;
    if !table
        && lattice.starts.is_empty()
        && region == Region::Everywhere
        && let Some(count) = multinomial::count(&field, lattice, &weights, corner)?
    {
        return Ok(Counts {
            corner: corner.to_vec(),
            region,
            values: vec![field.expanded(&count, Order::Descending)?],
        });
    }
    let seeds = Seeds::new(&field, lattice, corner)?;
    let walk = Walk { field: &field, lattice, seeds: &seeds, corner, region, table };
    let whole = |value: &Scalar| value.as_number()?.to_integer();
    let goes_back = |point: &Vec<i64>| point.iter().any(|&coordinate| coordinate < 0);
    let values = match weights.iter().map(whole).collect::<Option<Vec<_>>>() {
        _ if lattice.steps.iter().map(|step| &step.0).chain(seeds.counts.keys()).any(goes_back) => {
            walk.by_levels(&weights)?
        }
        _ if corner.iter().any(|&coordinate| coordinate < 0) => vec![Scalar::ZERO],
        Some(weights) if seeds.counts.values().all(|count| whole(count).is_some()) => {
            walk.in_integers(&weights, cells)?
        }
        _ => {
            context.budget.foresee(cost::LOOKUP as f64 * cells)?;
            let add = |sum: &mut Scalar, weight: &Scalar, count: &Scalar, is_first| {
                *sum = field.add(if is_first { &Scalar::ZERO } else { sum }, &field.dot([weight], [count])?)?;
                Ok(())
            };
            walk.by_rows(&weights, Scalar::clone, add, Scalar::size)?
        }
    };
    let values = values.iter().map(|value| field.expanded(value, Order::Descending)).collect::<Result<_>>()?;
    Ok(Counts { corner: corner.to_vec(), region, values })
}

struct Walk<'a> {
    field: &'a Field<'a>,
    lattice: &'a Lattice,
    seeds: &'a Seeds,
    corner: &'a [i64],
    region: Region,
    table: bool,
}

impl Walk<'_> {
    fn in_integers(&self, weights: &[IBig], cells: f64) -> Result<Vec<Scalar>> {
        // A path has at most this many steps, and each multiplies the total by at most the sum of the weights.
        let shortest = self.lattice.steps.iter().map(|step| step.0.iter().sum::<i64>()).min().unwrap_or(1);
        let length = self.corner.iter().sum::<i64>() as f64 / shortest as f64;
        let bits = length * integer::log2(&weights.iter().map(num_traits::Signed::abs).sum());
        self.field.budget.integers(if self.table { cells } else { 0.0 }, if self.table { bits / 2.0 } else { 0.0 })?;
        self.field.budget.foresee(cells * weights.len() as f64 * cost::add(bits as u64 / 8, 0) as f64)?;
        let add = |sum: &mut IBig, weight: &IBig, count: &IBig, is_first| {
            match (weight.is_one(), is_first) {
                (true, true) => sum.clone_from(count),
                (true, false) => *sum += count,
                (false, true) => *sum = weight * count,
                (false, false) => *sum += weight * count,
            }
            Ok(())
        };
        let seed = |count: &Scalar| count.as_number().and_then(Number::to_integer).unwrap_or_default();
        let values = self.by_rows(weights, seed, add, |count| 2 + integer::bits(count) as usize / 128)?;
        Ok(values.into_iter().map(Scalar::from).collect())
    }

    /// For steps that never go back. Only the points that a step can reach back to are kept, in a ring.
    fn by_rows<T: Clone + Default>(
        &self,
        weights: &[T],
        seed: impl Fn(&Scalar) -> T,
        add: impl Fn(&mut T, &T, &T, bool) -> Result<()>,
        size: impl Fn(&T) -> usize,
    ) -> Result<Vec<T>> {
        let budget = self.field.budget;
        let place = |point: &[i64]| {
            point.iter().zip(self.corner).fold(0, |place, (&at, &last)| place * (last as usize + 1) + at as usize)
        };
        let fits = |step: &&(Vec<i64>, Expr)| step.0.iter().zip(self.corner).all(|(step, last)| step <= last);
        let steps: Vec<_> = self
            .lattice
            .steps
            .iter()
            .zip(weights)
            .filter(|entry| fits(&entry.0))
            .map(|(step, weight)| (&step.0, place(&step.0), weight))
            .collect();
        let cells = place(self.corner) + 1;
        let kept = if self.table { cells } else { steps.iter().map(|step| step.1).max().unwrap_or(0) + 1 };
        budget.tokens(kept.saturating_mul(2))?;
        let (mut ring, mut point, mut slot, mut held) =
            (vec![T::default(); kept], vec![0; self.corner.len()], 0, kept * size(&T::default()));
        let given = |point: &[i64]| self.seeds.counts.get(point).filter(|_| self.region.allows(point)).map(&seed);
        ring[0] = given(&point).unwrap_or_default();
        for _ in 1..cells {
            let axis = (0..point.len()).rfind(|&axis| point[axis] < self.corner[axis]).unwrap_or(0);
            point[axis] += 1;
            point[axis + 1..].iter_mut().for_each(|coordinate| *coordinate = 0);
            slot = if slot + 1 == kept { 0 } else { slot + 1 };
            let (mut sum, mut is_first) = (std::mem::take(&mut ring[slot]), true);
            held = held.saturating_sub(size(&sum));
            let is_given = self.seeds.covers(&point);
            if is_given {
                (sum, is_first) = (given(&point).unwrap_or_default(), false);
            }
            for (step, back, weight) in steps.iter().filter(|_| !is_given) {
                if self.region.allows(&point) && step.iter().zip(&point).all(|(step, at)| step <= at) {
                    add(
                        &mut sum,
                        weight,
                        &ring[if slot >= *back { slot - back } else { slot + kept - back }],
                        std::mem::take(&mut is_first),
                    )?;
                }
            }
            ring[slot] = if is_first { T::default() } else { sum };
            held += size(&ring[slot]);
            budget.tokens(held)?;
            budget.spend(steps.len() as u64 * (cost::RESIDUE + size(&ring[slot]) as u64) + 1)?;
        }
        Ok(if self.table { ring } else { vec![ring.swap_remove(slot)] })
    }

    /// For any steps. Points are settled in the order of the level, which each step raises.
    fn by_levels(&self, weights: &[Scalar]) -> Result<Vec<Scalar>> {
        let (field, form) = (self.field, &self.lattice.level);
        let level = |point: &[i64]| point.iter().zip(form).map(|(&at, c)| i128::from(at) * c).sum::<i128>();
        let lows: Vec<i64> = self.corner.iter().map(|&last| if self.table { 0 } else { last }).collect();
        let top: i128 = form
            .iter()
            .zip(&lows)
            .zip(self.corner)
            .map(|((c, &low), &last)| (c * i128::from(low)).max(c * i128::from(last)))
            .sum();
        // Whether steps that raise the level by at most `room` can still bring each coordinate into its range.
        let is_in_reach =
            |point: &[i64], room: i128| {
                room >= 0
                    && (0..point.len()).all(|axis| {
                        let gap = i128::from(point[axis].clamp(lows[axis], self.corner[axis]) - point[axis]);
                        gap == 0
                            || self.lattice.steps.iter().any(|step| {
                                i128::from(step.0[axis]) * gap.signum() * room >= gap.abs() * level(&step.0)
                            })
                    })
            };
        let cells: usize = lows.iter().zip(self.corner).map(|(low, last)| (last - low + 1) as usize).product();
        let mut values = vec![Scalar::ZERO; cells];
        let seeds = self.seeds.counts.iter().filter(|seed| self.region.allows(seed.0));
        let mut frontier =
            BTreeMap::from_iter(seeds.map(|(point, count)| ((level(point), point.clone()), count.clone())));
        while let Some(((height, point), count)) = frontier.pop_first() {
            field.budget.tokens(frontier.len() * (8 + form.len() + count.size()))?;
            field
                .budget
                .spend(weights.len() as u64 * (cost::EXPRESSION + cost::COPY * (form.len() * weights.len()) as u64))?;
            for ((step, _), weight) in self.lattice.steps.iter().zip(weights) {
                let (next, height) =
                    (point.iter().zip(step).map(|(at, step)| at + step).collect::<Vec<_>>(), height + level(step));
                if self.region.allows(&next) && !self.seeds.covers(&next) && is_in_reach(&next, top - height) {
                    let sum = frontier.entry((height, next)).or_default();
                    *sum = if weight.is_one() {
                        field.add(sum, &count)?
                    } else {
                        field.add(sum, &field.mul(weight, &count)?)?
                    };
                }
            }
            let mut ranges = point.iter().zip(&lows).zip(self.corner);
            if let Some(place) = ranges.try_fold(0, |place, ((at, low), last)| {
                (low..=last).contains(&at).then(|| place * (last - low + 1) + at - low)
            }) {
                values[place as usize] = count;
            }
        }
        Ok(values)
    }
}
