//! Triangulations.

use num_traits::ToPrimitive;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::Workspace;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::IBig;
use crate::triangulation::{Triangulation, Triangulations, rank};

/// Above this, the number of triangulations does not fit a word.
const COUNTED_SIDES: usize = 40;

/// The order is descending by word, with `b` above `+`, and ranks count from 0. All of these refuse a polygon of
/// fewer than three sides.
impl Workspace {
    /// All the triangulations of a polygon, in order.
    pub fn triangulations(&mut self, sides: usize) -> Result<Triangulations> {
        let budget = self.start_polygon(sides)?;
        let count = if sides <= COUNTED_SIDES { rank::count(sides, budget)?.to_u64() } else { None };
        Ok(Triangulations::all(sides, count))
    }

    /// The triangulation of this rank and those after it, `count` at the most. The rank is reached with no walk.
    pub fn triangulations_from(&mut self, sides: usize, rank: &Expr, count: u64) -> Result<Triangulations> {
        let total = rank::count(sides, self.start_polygon(sides)?)?;
        let first = self.context.normal(rank)?.view().number().and_then(|number| number.to_integer());
        let Some(first) = first.filter(|first| (IBig::ZERO..total.clone()).contains(first)) else {
            let last = Expr::number(&(total - IBig::ONE).into());
            return Err(Error::invalid(format!(
                "a rank for the {sides}-gon is a whole number from 0 to {}",
                last.view().excerpt()
            )));
        };
        let count = (total - &first).min(count.into()).to_u64();
        Ok(Triangulations::from(rank::unrank(sides, first, &self.context.budget)?, count, None))
    }

    /// One of `shards` runs of nearly equal length, counted from 1. Joined in order, they are the whole list.
    pub fn triangulation_shard(&mut self, sides: usize, shard: u64, shards: u64) -> Result<Triangulations> {
        if !(1..=shards).contains(&shard) {
            return Err(Error::invalid(format!("there is no shard {shard}/{shards}: in I/M, I runs from 1 to M")));
        }
        let budget = self.start_polygon(sides)?;
        let total = rank::count(sides, budget)?;
        let (first, end) = (&total * (shard - 1) / shards, &total * shard / shards);
        let count = (end - &first).to_u64();
        Ok(Triangulations::from(rank::unrank(sides, first, budget)?, count, None))
    }

    /// Independent uniform samples, each in linear time. The same seed gives the same samples on every machine.
    pub fn random_triangulations(&mut self, sides: usize, seed: u64, samples: u64) -> Result<Triangulations> {
        self.start_polygon(sides)?;
        let mut random = Pcg64::seed_from_u64(seed);
        Ok(Triangulations::from(Triangulation::random(sides, &mut random), Some(samples), Some(random)))
    }

    /// The number of triangulations, a Catalan number.
    pub fn count_triangulations(&mut self, sides: usize) -> Result<Expr> {
        check_sides(sides)?;
        Ok(Expr::number(&rank::count(sides, &self.start().budget)?.into()))
    }

    /// The place of a triangulation in the order.
    pub fn rank_triangulation(&mut self, triangulation: &Triangulation) -> Result<Expr> {
        Ok(Expr::number(&rank::rank(triangulation, &self.start().budget)?.into()))
    }

    fn start_polygon(&mut self, sides: usize) -> Result<&Budget> {
        check_sides(sides)?;
        let budget = &self.start().budget;
        budget.tokens(sides.saturating_mul(2)).map(|()| budget)
    }
}

fn check_sides(sides: usize) -> Result<()> {
    if sides < 3 { Err(Error::invalid("a polygon has 3 sides or more")) } else { Ok(()) }
}
