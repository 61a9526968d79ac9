//! The origin and the points from which Aberth's iteration starts.

use std::f64::consts::TAU;

use super::doubles::{self, point};
use crate::error::Result;
use crate::number::Number;
use crate::numeric::{Arithmetic, Complex};

/// Turns the first guesses off the axes, from which those of a real polynomial could not escape.
const TWIST: f64 = 0.4;

/// Circles whose radii differ by fewer bits than this are a good start as they are.
const LEAST_SPREAD: f64 = 4.0;

/// The bits of a centre.
const CENTRE_BITS: usize = 24;

/// So many roots at about one distance from the origin.
struct Circle {
    count: u32,
    log_radius: f64,
}

/// Roots around a point other than the origin, as those of a loan are, make the terms cancel to hundreds of digits. So
/// where the `exact` coefficients allow it, the origin moves to the mean of the roots if they lie more evenly about that.
/// It gives the new origin, and the polynomial about it.
pub(super) fn recentred(
    polynomial: &[Complex],
    exact: Option<&[Number]>,
    work: &Arithmetic<'_>,
) -> Result<(Complex, Vec<Complex>)> {
    let spread_here = spread(polynomial);
    if let Some(exact) = exact.filter(|_| spread_here > LEAST_SPREAD) {
        let (centre, moved) = about_mean(exact, work)?;
        if !moved[0].holds_zero() && spread(&moved) + 1.0 < spread_here {
            return Ok((centre, moved));
        }
    }
    Ok((Complex::ZERO, polynomial.to_vec()))
}

/// A short number near the mean of the roots, and the polynomial with its origin there.
fn about_mean(exact: &[Number], work: &Arithmetic<'_>) -> Result<(Complex, Vec<Complex>)> {
    let degree = exact.len() - 1;
    let mean = exact[degree - 1].div(&exact[degree].mul(&-&Number::from(degree), work.budget)?, work.budget)?;
    let centre = work.number(&mean).rounded(CENTRE_BITS).midpoint();
    let precision = work.precision;
    let work = work.guarded(2 * degree);
    let mut moved: Vec<Complex> = exact.iter().map(|c| work.number(c)).collect();
    for done in 0..degree {
        work.spend_linear(4 * (degree - done) as u64)?;
        for at in (done..degree).rev() {
            moved[at] = work.add(&moved[at], &work.mul(&moved[at + 1], &centre));
        }
    }
    Ok((centre, moved.iter().map(|c| c.rounded(precision)).collect()))
}

/// The circles that the upper hull of the coefficients' magnitudes gives, from the smallest (Bini).
fn circles(polynomial: &[Complex]) -> Vec<Circle> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for (degree, coefficient) in polynomial.iter().enumerate().filter(|entry| !entry.1.is_exact_zero()) {
        let x = degree as f64;
        let y = coefficient.upper().magnitude() as f64;
        while matches!(hull[..], [.., a, b] if (b.1 - a.1) * (x - a.0) <= (y - a.1) * (b.0 - a.0)) {
            hull.pop();
        }
        hull.push((x, y));
    }
    let circle = |edge: &[(f64, f64)]| {
        let count = edge[1].0 - edge[0].0;
        Circle { count: count as u32, log_radius: (edge[0].1 - edge[1].1) / count }
    };
    hull.windows(2).map(circle).collect()
}

/// `log2` of the geometric mean of the roots' magnitudes.
fn log_mean(circles: &[Circle]) -> f64 {
    let degree: u32 = circles.iter().map(|circle| circle.count).sum();
    circles.iter().map(|circle| circle.log_radius * f64::from(circle.count)).sum::<f64>() / f64::from(degree.max(1))
}

/// By how many bits the largest circle is above the mean.
fn spread(polynomial: &[Complex]) -> f64 {
    let circles = circles(polynomial);
    circles.last().map_or(0.0, |largest| largest.log_radius - log_mean(&circles))
}

/// Points on the circles, improved in doubles. For that they are scaled by a power of two to about the unit circle.
pub(super) fn points(polynomial: &[Complex], work: &Arithmetic<'_>) -> Result<Vec<Complex>> {
    let circles = circles(polynomial);
    let scale = log_mean(&circles).round() as i64;
    let mut points = Vec::new();
    for Circle { count, log_radius } in circles {
        let turn = points.len() as f64 / polynomial.len() as f64;
        points.extend((0..count).map(|k| {
            let (sin, cos) = libm::sincos(TAU * (f64::from(k) / f64::from(count) + turn) + TWIST);
            let part = |x: f64| point(x * libm::exp2(log_radius.fract())).scaled(log_radius as i64 - scale);
            Complex::new(part(cos), part(sin))
        }));
    }
    let times_two_to = |z: &Complex, shift: i64| z.map(|part| part.clone().scaled(shift));
    let unit = polynomial[0].upper().magnitude();
    let scaled: Vec<_> =
        (0..).zip(polynomial).map(|(degree, c)| times_two_to(c, scale.saturating_mul(degree) - unit)).collect();
    doubles::improve(&scaled, &mut points, work.budget)?;
    Ok(points.iter().map(|z| times_two_to(z, scale)).collect())
}
