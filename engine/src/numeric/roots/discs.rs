//! Weierstrass discs, which prove where the roots are.
//!
//! For distinct points `z(i)`, let `W(i) = P(z(i))/(a(n) prod (z(i) - z(j)))`. The roots of `P` are the eigenvalues of
//! `diag(z) - W (1, ..., 1)`, so by Gershgorin's theorem the discs of radius `n |W(i)|` around the points hold them
//! all, and a disc that meets no other holds exactly one.

use crate::error::Result;
use crate::numeric::radius::{Radius, Round};
use crate::numeric::{Arithmetic, Complex};

/// The precision of the distances between points, of which only lower bounds are needed.
const DISTANCE_BITS: usize = 62;

/// A step of Horner's rule: four real products and four sums.
const STEP_PRODUCTS: u64 = 4;
const STEP_SUMS: u64 = 4;

/// The value at a point, as a point and a bound on its error. The error is kept as a disc, since a rectangle would
/// grow each time that it is turned.
pub(super) fn value_at(polynomial: &[Complex], z: &Complex, work: &Arithmetic<'_>) -> Result<(Complex, Radius)> {
    let size = z.upper();
    let mut value = Complex::ZERO;
    let mut error = Radius::ZERO;
    // Each step takes a run of zeros at once, and the coefficient below it.
    for run in polynomial.chunk_by(|_, higher| higher.is_exact_zero()).rev() {
        work.spend_products(STEP_PRODUCTS)?;
        work.spend_linear(STEP_SUMS)?;
        let power = (run.len() > 1).then(|| work.raise(z, &run.len().into())).transpose()?;
        let next = work.add(&work.mul(&value, power.as_ref().unwrap_or(z)), &run[0]);
        error = error * power.map_or(size, |power| power.upper()) + next.radius();
        value = next.midpoint();
    }
    Ok((value, error))
}

/// A ball around each point that holds one root and meets no other ball, if they are all right to `precision` bits.
/// `values` has the bounds on the magnitude of the polynomial at the points, where they are known.
pub(super) fn enclose(
    polynomial: &[Complex],
    points: &[Complex],
    values: &[Option<Radius>],
    precision: usize,
    work: &Arithmetic<'_>,
) -> Result<Option<Vec<Complex>>> {
    let rough = work.with_precision(DISTANCE_BITS);
    let leading = polynomial.last().map_or(Radius::ZERO, Complex::lower);
    let mut balls = Vec::with_capacity(points.len());
    for (index, z) in points.iter().enumerate() {
        work.spend_linear(4 * points.len() as u64)?;
        let mut divisor = leading;
        let mut nearest = Radius::INFINITE;
        for other in points[..index].iter().chain(&points[index + 1..]) {
            let distance = rough.sub(z, other).lower();
            divisor = divisor.times(distance, Round::Down);
            nearest = nearest.min(distance);
        }
        let value = match values[index] {
            Some(value) => value,
            None => value_at(polynomial, z, work).map(|(value, error)| value.upper() + error)?,
        };
        let radius = Radius::whole(points.len() as u64, Round::Up) * value / divisor;
        // Squares that reach a quarter of the way to the nearest point do not meet, even at their corners.
        if radius.scaled(2) >= nearest || radius.scaled(precision as i64 + 3) > z.lower() {
            return Ok(None);
        }
        balls.push(Complex::new(z.re.clone().widened(radius), z.im.clone().widened(radius)));
    }
    Ok(Some(balls))
}

/// The bits to which all the balls are right, relative to their size.
pub(super) fn accuracy(balls: &[Complex]) -> usize {
    let bits = |z: &Complex| z.lower().magnitude().saturating_sub(z.radius().magnitude()).max(0) as u64;
    let least = balls.iter().filter(|z| !z.is_exact()).map(bits).min();
    least.and_then(|bits| bits.try_into().ok()).unwrap_or(usize::MAX)
}

pub(super) fn are_apart(balls: &[Complex], work: &Arithmetic<'_>) -> Result<bool> {
    work.spend_linear((balls.len() * balls.len()) as u64)?;
    Ok(balls.iter().enumerate().all(|(at, z)| !balls[..at].iter().any(|other| other.meets(z))))
}
