//! Aberth's iteration in doubles, which does the long search from the first guesses at a small part of the cost.

use std::ops::{Add, Mul, Sub};

use super::aberth::point;
use crate::budget::Budget;
use crate::error::Result;
use crate::numeric::{Ball, Complex};

/// Coefficients are used only if their binary exponents are within this.
const RANGE: u64 = 900;

/// What has not settled after this many sweeps is left to the higher precision.
const SWEEPS: usize = 100;

/// The steps that one point takes for each degree, in one sweep.
const DEGREE_COST: u64 = 12;

#[derive(Clone, Copy, Default, PartialEq)]
struct Point {
    re: f64,
    im: f64,
}

/// Leaves the points as they are if the polynomial does not fit doubles.
pub(super) fn improve(polynomial: &[Complex], points: &mut [Complex], budget: &Budget) -> Result<()> {
    let (Some(coefficients), Some(mut guesses)) = (to_doubles(polynomial), to_doubles(points)) else { return Ok(()) };
    let mut moving: Vec<usize> = (0..guesses.len()).collect();
    for _ in 0..SWEEPS {
        budget.spend(DEGREE_COST * (moving.len() * coefficients.len()) as u64)?;
        moving.retain(|&index| {
            let z = guesses[index];
            let Some(ratio) = slope_over_value(&coefficients, z) else { return false };
            let others = guesses.iter().filter(|&&other| other != z);
            let next = z - others.fold(ratio, |rest, &other| rest - (z - other).recip()).recip();
            let is_finite = next.re.is_finite() && next.im.is_finite();
            guesses[index] = if is_finite { next } else { z };
            is_finite
        });
    }
    for (z, guess) in points.iter_mut().zip(guesses) {
        *z = Complex::new(point(guess.re), point(guess.im));
    }
    Ok(())
}

fn to_doubles(balls: &[Complex]) -> Option<Vec<Point>> {
    let part = |x: &Ball| x.midpoint().to_double();
    let fits = |z: &Complex| z.is_exact_zero() || z.upper().magnitude().unsigned_abs() <= RANGE;
    balls.iter().map(|z| fits(z).then_some(Point { re: part(&z.re)?, im: part(&z.im)? })).collect()
}

/// `P'(z)/P(z)`, unless the value is lost in the rounding error. Outside the unit circle the powers could overflow,
/// so there it is `w (n - w Q'(w)/Q(w))`, for the reversed polynomial `Q` at `w = 1/z`.
fn slope_over_value(coefficients: &[Point], z: Point) -> Option<Point> {
    if z.abs() <= 1.0 {
        return horner(coefficients.iter().rev(), z);
    }
    let w = z.recip();
    let degree = Point { re: (coefficients.len() - 1) as f64, im: 0.0 };
    Some(w * (degree - w * horner(coefficients.iter(), w)?))
}

fn horner<'a>(descending: impl Iterator<Item = &'a Point>, z: Point) -> Option<Point> {
    let size = z.abs();
    let mut value = Point::default();
    let mut slope = Point::default();
    let mut error = 0.0;
    for &coefficient in descending {
        slope = slope * z + value;
        value = value * z + coefficient;
        error = error * size + value.re.abs() + value.im.abs();
    }
    (value.abs() > 4.0 * f64::EPSILON * error).then(|| slope * value.recip())
}

impl Point {
    fn abs(self) -> f64 {
        libm::hypot(self.re, self.im)
    }

    /// Scaled first, so that the squares cannot overflow.
    fn recip(self) -> Self {
        let scale = 1.0 / (self.re.abs() + self.im.abs());
        let re = self.re * scale;
        let im = self.im * scale;
        let factor = scale / (re * re + im * im);
        Self { re: re * factor, im: -im * factor }
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Point {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}
