//! The real roots of an integer polynomial, each refined on its own by quadratic interval refinement (Abbott).
//!
//! A root lies between two exact points at which balls prove opposite signs. The interval is cut into a grid, and the
//! secant says which cell to try. If the root is there, the next grid has the square of that many cells, and otherwise
//! the square root. So it converges as the secant method does, and never more slowly than bisection.

use std::sync::{Mutex, PoisonError};

use super::{Polynomial, repeated_factor};
use crate::error::Result;
use crate::number::{IBig, Number, integer};
use crate::numeric::{Arithmetic, Ball};
use crate::poly::dense::{self, isolate};
use crate::poly::{Dense, Integers};

/// The precision with which the ends of intervals, and the values there, are first tried.
const FIRST_BITS: usize = 64;

/// The precision of an operation that must not round.
const EXACT: usize = usize::MAX / 4;

#[derive(Debug)]
pub(in crate::numeric) struct RealRoots {
    /// From the highest degree down.
    coefficients: Vec<Ball>,
    /// Ascending, and each as narrow as it has been made so far.
    roots: Vec<Mutex<Root>>,
    /// Every root, real or not, is below two to this power.
    pub magnitude: i64,
    pub leading_bits: f64,
}

#[derive(Clone, Debug)]
enum Root {
    Rational(Number),
    Between([Ball; 2]),
}

/// An exact point, and the value there.
struct End {
    at: Ball,
    value: Ball,
}

impl RealRoots {
    /// It is `None` unless the coefficients are rational.
    pub fn isolate(polynomial: &Polynomial, work: &Arithmetic<'_>) -> Result<Option<Self>> {
        let Some(rationals @ [_, _, ..]) = polynomial.rationals.as_deref() else { return Ok(None) };
        let f = Number::over_common_denominator(rationals, work.budget)?.0;
        if dense::gcd(&f, &Integers(work.budget).derivative(&f)?, work.budget)?.len() > 1 {
            return Err(repeated_factor());
        }
        let intervals = isolate::real_roots(&f, work.budget)?;
        Ok(Some(Self {
            roots: with_exact_ends(&intervals, work)?.into_iter().map(Mutex::new).collect(),
            magnitude: isolate::root_bound(&f),
            leading_bits: integer::log2(&f[f.len() - 1]),
            coefficients: f.into_iter().rev().map(Ball::whole).collect(),
        }))
    }

    pub fn count(&self) -> usize {
        self.roots.len()
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub fn enclose(&self, place: usize, work: &Arithmetic<'_>) -> Result<Ball> {
        let slot = || self.roots[place].lock().unwrap_or_else(PoisonError::into_inner);
        let root = slot().clone();
        let [low, high] = match root {
            Root::Rational(root) => return Ok(work.number(&root).re),
            Root::Between(ends) if missing_bits(&ends[0], &ends[1], work) == 0 => ends,
            Root::Between(ends) => self.refine(ends, work)?,
        };
        let ball = low.clone().widened(high.minus(&low, FIRST_BITS).upper()).rounded(work.precision);
        *slot() = Root::Between([low, high]);
        Ok(ball)
    }

    fn refine(&self, [low, high]: [Ball; 2], wanted: &Arithmetic<'_>) -> Result<[Ball; 2]> {
        let mut work = wanted.with_precision(FIRST_BITS);
        // The grid has two to this power cells.
        let mut grid = 1;
        let mut ends = [self.probe(low, grid, &mut work)?, self.probe(high, grid, &mut work)?];
        while let missing @ 1.. = missing_bits(&ends[0].at, &ends[1].at, wanted) {
            let [low, high] = &ends;
            let [first, last] = [low, high].map(|end| end.at.magnitude());
            if first.abs_diff(last) > 2 {
                let middle = Ball::ONE.scaled(first.midpoint(last)).negated_if(low.at.leans_negative());
                narrow(&mut ends, self.probe(middle, grid, &mut work)?);
                continue;
            }
            grid = grid.min(missing);
            let cell = high.at.minus(&low.at, EXACT).scaled(-(grid as i64));
            let share = low.value.over(&low.value.minus(&high.value, grid + FIRST_BITS), grid + FIRST_BITS);
            let index = share.scaled(grid as i64).nearest_integer().clamp(IBig::ONE, (IBig::ONE << grid) - 1);
            let guess = low.at.plus(&cell.times(&Ball::whole(index), EXACT), EXACT);
            let is_one_cell = |[low, high]: &[End; 2]| !high.at.minus(&low.at, EXACT).minus(&cell, EXACT).is_positive();
            let side = narrow(&mut ends, self.probe(guess, grid, &mut work)?);
            if !is_one_cell(&ends) {
                let neighbour = ends[side].at.plus(&cell.clone().negated_if(side == 1), EXACT);
                narrow(&mut ends, self.probe(neighbour, grid, &mut work)?);
            }
            grid = if is_one_cell(&ends) { 2 * grid } else { grid.div_ceil(2) };
        }
        Ok(ends.map(|end| end.at))
    }

    /// The value by Horner's rule, exact or right to enough bits for the next grid. The precision rises as needed.
    fn probe(&self, at: Ball, grid: usize, work: &mut Arithmetic<'_>) -> Result<End> {
        loop {
            work.spend_products(self.coefficients.len() as u64)?;
            work.spend_linear(self.coefficients.len() as u64)?;
            let step = |value: Ball, c| value.times(&at, work.precision).plus(c, work.precision);
            let value = self.coefficients.iter().fold(Ball::ZERO, step);
            if value.radius.scaled(2 * grid as i64 + 2) <= value.lower() {
                return Ok(End { at, value });
            }
            *work = work.guarded(work.precision);
        }
    }
}

/// Replaces the end that has the sign of `inner`, and says which. A root replaces both.
fn narrow(ends: &mut [End; 2], inner: End) -> usize {
    let side = usize::from(inner.value.leans_negative() != ends[0].value.leans_negative());
    if inner.value.is_exact_zero() {
        ends[1 - side].at = inner.at.clone();
    }
    ends[side] = inner;
    side
}

/// How often an interval has still to be halved for the precision.
fn missing_bits(low: &Ball, high: &Ball, work: &Arithmetic<'_>) -> usize {
    let width = high.minus(low, FIRST_BITS).magnitude();
    let size = low.magnitude().min(high.magnitude());
    usize::try_from(width.saturating_sub(size).saturating_add(work.precision as i64 + 2)).unwrap_or(0)
}

/// Rounds the intervals outward, finely enough to stay apart. Each then still holds just one root, and within it.
fn with_exact_ends(intervals: &[isolate::Interval], work: &Arithmetic<'_>) -> Result<Vec<Root>> {
    let mut work = work.with_precision(FIRST_BITS);
    loop {
        work.spend_products(8 * intervals.len() as u64)?;
        let outward = |end: &Number, is_low: bool| {
            let ball = work.number(end).re;
            ball.midpoint().plus(&Ball::at(ball.radius).negated_if(is_low), EXACT)
        };
        let ends = Vec::from_iter(intervals.iter().map(|root| [outward(&root.low, true), outward(&root.high, false)]));
        if ends.windows(2).all(|pair| pair[1][0].minus(&pair[0][1], FIRST_BITS).is_positive()) {
            let root = |(interval, ends): (&isolate::Interval, _)| match interval.low == interval.high {
                true => Root::Rational(interval.low.clone()),
                false => Root::Between(ends),
            };
            return Ok(intervals.iter().zip(ends).map(root).collect());
        }
        work = work.guarded(work.precision);
    }
}
