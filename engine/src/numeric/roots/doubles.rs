//! Aberth's iteration in doubles, which does the long search from the first guesses at a small part of the cost.

use std::ops::{Add, Mul, Sub};

use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::IBig;
use crate::numeric::{Ball, Complex};

/// Coefficients are used only if their binary exponents are within this.
const RANGE: u64 = 900;

/// What has not settled after this many sweeps is left to the higher precision.
const SWEEPS: usize = 100;

/// A difference below this share of a point has too few digits left.
const LEAST_GAP: f64 = 1e-5;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Point {
    re: f64,
    im: f64,
}

/// Leaves the points as they are if the polynomial does not fit doubles.
pub(super) fn improve(polynomial: &[Complex], points: &mut [Complex], budget: &Budget) -> Result<()> {
    let (Some(coefficients), Some(mut guesses)) = (to_doubles(polynomial), to_doubles(points)) else { return Ok(()) };
    let mut moving: Vec<usize> = (0..guesses.len()).collect();
    for _ in 0..SWEEPS {
        budget.spend(cost::COPY * (moving.len() * coefficients.len()) as u64)?;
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
        *z = guess.to_ball();
    }
    Ok(())
}

fn to_doubles(balls: &[Complex]) -> Option<Vec<Point>> {
    balls.iter().map(Point::near).collect()
}

/// The exact ball of a finite double.
pub(super) fn point(value: f64) -> Ball {
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
    Ball::exact(IBig::from(mantissa) * sign, exponent.into())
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
    /// It is `None` out of range.
    pub fn near(z: &Complex) -> Option<Self> {
        let part = |x: &Ball| x.midpoint().to_double();
        let fits = z.is_exact_zero() || z.upper().magnitude().unsigned_abs() <= RANGE;
        fits.then_some(Self { re: part(&z.re)?, im: part(&z.im)? })
    }

    pub fn to_ball(self) -> Complex {
        Complex::new(point(self.re), point(self.im))
    }

    /// The difference, unless too much cancels.
    pub fn gap(self, other: Self) -> Option<Self> {
        Some(self - other).filter(|gap| gap.re.abs() + gap.im.abs() > LEAST_GAP * (self.re.abs() + self.im.abs()))
    }

    fn abs(self) -> f64 {
        libm::hypot(self.re, self.im)
    }

    /// Scaled first, so that the squares cannot overflow.
    pub fn recip(self) -> Self {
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
