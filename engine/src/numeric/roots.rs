//! All roots of a square-free polynomial, by Aberth's iteration, each certified to lie alone in a small disc.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use super::complex::{Arithmetic, Complex, Real, is_zero, magnitude, to_f64};
use crate::error::{Error, Result};

/// Past this precision, roots that still cannot be told apart are taken to be repeated.
const MOST_BITS: usize = 1 << 16;

/// The roots in the order of `rootof`: real ones ascending, then the others by real part and by imaginary part.
/// `coefficients` gives the polynomial, lowest degree first, at any precision. A real root has no imaginary part.
pub(super) fn roots(
    coefficients: &dyn Fn(&Arithmetic<'_>) -> Result<Vec<Complex>>,
    wanted: &Arithmetic<'_>,
) -> Result<Vec<Complex>> {
    let (mut points, mut precision) = (Vec::new(), 96);
    while precision <= MOST_BITS {
        let mut polynomial = coefficients(&Arithmetic::new(precision, wanted.budget))?;
        while polynomial.pop_if(|c| c.is_zero()).is_some() {}
        let zeros = polynomial.iter().take_while(|c| c.is_zero()).count();
        let polynomial = &polynomial[zeros..];
        let work = Arithmetic { clears_noise: false, ..Arithmetic::new(precision, wanted.budget) };
        work.budget.foresee(5000.0 * (polynomial.len() as f64).powi(2))?;
        if points.len() + 1 != polynomial.len() {
            points = first_guesses(polynomial, &work);
        }
        points = points.into_iter().map(|z| Complex { re: work.round(z.re), im: work.round(z.im) }).collect();
        iterate(polynomial, &mut points, &work)?;
        if precision > wanted.precision
            && let Some(mut found) = certify(polynomial, &points, wanted.precision as i64, &work)?
        {
            found.extend(std::iter::repeat_n(wanted.int(0), zeros));
            return Ok(in_order(found, wanted));
        }
        precision = (2 * precision).max(wanted.precision + 64);
    }
    Err(Error::unsupported("the roots cannot be told apart; the polynomial must not have a repeated factor"))
}

/// Points on the circles that the upper hull of the coefficients' magnitudes gives (Bini's start).
fn first_guesses(polynomial: &[Complex], work: &Arithmetic<'_>) -> Vec<Complex> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for (degree, coefficient) in polynomial.iter().enumerate().filter(|entry| !entry.1.is_zero()) {
        let (x, y) = (degree as f64, coefficient.magnitude() as f64);
        while matches!(hull[..], [.., a, b] if (b.1 - a.1) * (x - a.0) <= (y - a.1) * (b.0 - a.0)) {
            hull.pop();
        }
        hull.push((x, y));
    }
    let circle = |edge: &[(f64, f64)]| {
        let (count, turn) = (edge[1].0 - edge[0].0, edge[0].0 / polynomial.len() as f64);
        let log_radius = (edge[0].1 - edge[1].1) / count;
        (0..count as u32).map(move |k| {
            let (sin, cos) = libm::sincos(TAU * (f64::from(k) / count + turn) + 0.4);
            let part = |x: f64| work.double(x * libm::exp2(log_radius.fract()), log_radius as i64);
            Complex { re: part(cos), im: part(sin) }
        })
    };
    hull.windows(2).flat_map(circle).collect()
}

/// The value and the slope at `z`, and the magnitude of the rounding error in the value.
fn horner(polynomial: &[Complex], z: &Complex, work: &Arithmetic<'_>) -> (Complex, Complex, i64) {
    let (mut value, mut slope, mut largest) = (work.int(0), work.int(0), f64::MIN);
    let log_size = log2_abs(z);
    for (degree, coefficient) in polynomial.iter().enumerate().rev() {
        slope = work.add(&work.mul(&slope, z), &value);
        value = work.add(&work.mul(&value, z), coefficient);
        largest = largest.max(coefficient.magnitude() as f64 + degree as f64 * log_size);
    }
    (value, slope, largest as i64 + 2 * i64::from(polynomial.len().ilog2()) + 8 - work.precision as i64)
}

fn log2_abs(z: &Complex) -> f64 {
    let scaled = |x: &Real| if is_zero(x) { 0.0 } else { to_f64(&(x.clone() >> z.magnitude() as isize)) };
    z.magnitude() as f64 + libm::log2(libm::hypot(scaled(&z.re), scaled(&z.im)).max(0.25))
}

/// Moves each point until its value is lost in the rounding error.
fn iterate(polynomial: &[Complex], points: &mut [Complex], work: &Arithmetic<'_>) -> Result<()> {
    let mut moving: Vec<usize> = (0..points.len()).collect();
    for _ in 0..work.precision + 2 * points.len() {
        work.spend(12 * (moving.len() * polynomial.len()) as u64)?;
        moving.retain(|&i| {
            let (value, slope, error) = horner(polynomial, &points[i], work);
            if value.magnitude() <= error {
                return false;
            }
            let pulls = points.iter().filter_map(|other| work.recip(&work.sub(&points[i], other)).ok());
            let pull = pulls.fold(work.int(0), |sum, term| work.add(&sum, &term));
            if let Ok(step) = work.div(&value, &work.sub(&slope, &work.mul(&value, &pull))) {
                points[i] = work.sub(&points[i], &step);
            }
            true
        });
    }
    Ok(())
}

/// The roots, if the Weierstrass discs are small and lie well apart. Each then holds exactly one root, and with real
/// coefficients that root is real just when its disc meets the axis, since its conjugate has no other disc to lie in.
fn certify(
    polynomial: &[Complex],
    points: &[Complex],
    bits: i64,
    work: &Arithmetic<'_>,
) -> Result<Option<Vec<Complex>>> {
    work.spend(12 * (points.len() * polynomial.len()) as u64)?;
    let (mut found, lead) = (Vec::new(), polynomial.last().map_or(0.0, log2_abs));
    for (i, z) in points.iter().enumerate() {
        let others = points.iter().enumerate().filter(|other| other.0 != i);
        let distances: Vec<f64> = others.map(|(_, other)| log2_abs(&work.sub(z, other))).collect();
        let (value, _, error) = horner(polynomial, z, work);
        let residual = value.magnitude().max(error) + i64::from(points.len().ilog2()) + 4;
        let radius = residual as f64 - lead - distances.iter().sum::<f64>();
        if radius > (z.magnitude() - bits) as f64 || distances.iter().any(|&distance| distance < radius + 4.0) {
            return Ok(None);
        }
        let part = |x: &Real| if magnitude(x) as f64 <= radius { work.int(0).re } else { x.clone() };
        found.push(Complex { re: part(&z.re), im: part(&z.im) });
    }
    Ok(Some(found))
}

fn in_order(mut roots: Vec<Complex>, work: &Arithmetic<'_>) -> Vec<Complex> {
    let order = |a: &Real, b: &Real| a.partial_cmp(b).unwrap_or(Ordering::Equal);
    roots.sort_by(|a, b| b.is_real().cmp(&a.is_real()).then_with(|| order(&a.re, &b.re)));
    let level = |a: &Complex, b: &Complex| magnitude(&(&a.re - &b.re)) < a.magnitude() - work.precision as i64 + 4;
    for run in roots.chunk_by_mut(|a, b| !a.is_real() && level(a, b)) {
        run.sort_by(|a, b| order(&a.im, &b.im));
    }
    roots.into_iter().map(|z| Complex { re: work.round(z.re), im: work.round(z.im) }).collect()
}
