//! All roots of a square-free polynomial: found by Aberth's iteration, enclosed in discs, and put in a proved order.
//! The real ones of a rational polynomial have a quicker way of their own.

mod aberth;
mod discs;
mod doubles;
mod order;
mod real;
mod start;

pub(super) use real::RealRoots;

use super::{Arithmetic, Complex};
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, Number, integer};

/// The bits that evaluating a well-conditioned polynomial may lose.
const GUARD_BITS: usize = 32;

/// One sweep takes points that are right as doubles to about this precision.
const FIRST_BITS: usize = 192;

/// Parts of roots that still overlap at this precision are ordered as equal.
const ORDER_BITS: usize = 1024;

/// The bits allowed for telling roots apart where the coefficients are not rational, and so give no bound.
const PATIENCE_BITS: usize = 1 << 13;

/// The coefficients from the lowest degree up. The last is not the exact zero.
pub(super) struct Polynomial {
    pub balls: Vec<Complex>,
    /// The same exactly, if all are rational.
    pub rationals: Option<Vec<Number>>,
}

#[derive(Debug)]
pub(super) struct Roots {
    /// The real ones ascending, then the others by real part and by imaginary part.
    pub balls: Vec<Complex>,
    /// The relative accuracy of each, in bits.
    pub precision: usize,
    /// How many from the first have a place that is proved.
    pub proved: usize,
    pub has_real_coefficients: bool,
    /// For rational coefficients, `log2` of the leading one after the denominators are cleared.
    pub leading_bits: Option<f64>,
}

fn repeated_factor() -> Error {
    Error::unsupported("the roots cannot be told apart; the polynomial must not have a repeated factor")
}

impl Polynomial {
    fn is_real(&self) -> bool {
        self.balls.iter().all(Complex::is_real)
    }

    fn leading_bits(&self, work: &Arithmetic<'_>) -> Result<Option<f64>> {
        let Some(all @ [.., leading]) = self.rationals.as_deref() else { return Ok(None) };
        let common =
            all.iter().try_fold(IBig::ONE, |common, c| integer::lcm(&common, &c.denominator(), work.budget))?;
        Ok(Some(integer::log2(&(common / leading.denominator() * leading.numerator()))))
    }

    /// The bits after which roots are taken to be repeated. By Mahler's bound, a few times degree times height do.
    fn separation_bits(&self) -> usize {
        let (height, least) = match &self.rationals {
            Some(all) => (all.iter().map(Number::bits).max(), 2 * ORDER_BITS),
            None => (self.balls.iter().map(|c| c.re.top().unsigned_abs()).max(), PATIENCE_BITS),
        };
        let height = usize::try_from(height.unwrap_or(0)).unwrap_or(usize::MAX);
        height.saturating_mul(4 * self.balls.len()).saturating_add(least)
    }
}

impl Roots {
    /// `read` gives the polynomial at any precision, and `known` its roots at a lower one.
    pub fn find(
        read: &dyn Fn(&Arithmetic<'_>) -> Result<Polynomial>,
        known: Option<&Self>,
        wanted: &Arithmetic<'_>,
    ) -> Result<Self> {
        let goal = wanted.precision + GUARD_BITS;
        let known_balls = known.iter().flat_map(|known| &known.balls);
        let mut points: Vec<_> = known_balls.filter(|root| !root.is_exact_zero()).map(Complex::midpoint).collect();
        let mut work =
            wanted.with_precision(goal.min(known.map_or(FIRST_BITS, |known| 2 * known.precision + GUARD_BITS)));
        loop {
            let polynomial = read(&work)?;
            if let Some(roots) = Self::attempt(&polynomial, &mut points, wanted.precision, &work)? {
                return Ok(roots);
            } else if work.precision > polynomial.separation_bits().saturating_add(2 * goal) {
                return Err(repeated_factor());
            }
            let doubled = 2 * work.precision;
            work = work.with_precision(if work.precision < goal { doubled.min(goal) } else { doubled });
        }
    }

    /// Improves `points` at one precision, and gives the roots if that proves them to `precision` bits.
    fn attempt(
        polynomial: &Polynomial,
        points: &mut Vec<Complex>,
        precision: usize,
        work: &Arithmetic<'_>,
    ) -> Result<Option<Self>> {
        let zeros = polynomial.balls.iter().take_while(|c| c.is_exact_zero()).count();
        let rest = &polynomial.balls[zeros..];
        if rest.first().into_iter().chain(rest.last()).any(Complex::holds_zero) || !rest.iter().all(Complex::is_finite)
        {
            return Ok(None);
        }
        work.budget.foresee(cost::EXPRESSION as f64 * (rest.len() as f64).powi(2))?;
        let (centre, moved) = start::recentred(rest, polynomial.rationals.as_ref().map(|all| &all[zeros..]), work)?;
        let mut offsets = match points.len() + 1 == rest.len() {
            true => points.iter().map(|z| work.sub(z, &centre).midpoint()).collect(),
            false => start::points(&moved, work)?,
        };
        let values = aberth::iterate(&moved, &mut offsets, work)?;
        *points = offsets.iter().map(|z| work.add(z, &centre).midpoint()).collect();
        if work.precision <= precision {
            return Ok(None);
        }
        let Some(discs) = discs::enclose(&moved, &offsets, &values, precision, work)? else { return Ok(None) };
        let mut balls: Vec<Complex> = discs.iter().map(|disc| work.add(disc, &centre)).collect();
        balls.extend(std::iter::repeat_n(Complex::ZERO, zeros));
        let accuracy = discs::accuracy(&balls);
        // Moving back widens each disc by a rounding error, and costs those near the origin some of their bits.
        if !centre.is_exact_zero() && (accuracy < precision || !discs::are_apart(&balls, work)?) {
            return Ok(None);
        }
        let Some((balls, proved)) = order::arrange(polynomial, balls, work)? else { return Ok(None) };
        if proved < balls.len() && accuracy < ORDER_BITS {
            return Ok(None);
        }
        Ok(Some(Self {
            balls,
            precision: accuracy.min(work.precision),
            proved,
            has_real_coefficients: polynomial.is_real(),
            leading_bits: polynomial.leading_bits(work)?,
        }))
    }
}
