//! Complex arithmetic at a chosen binary precision, which keeps count of what rounding may have lost.

use std::cell::Cell;

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::{IBig, Number, cost, integer};

pub(super) type Real = FBig<HalfEven, 2>;

/// The magnitude of zero, far below that of any number.
const NO_MAGNITUDE: i64 = i64::MIN / 4;

/// The last bits of a result are taken to be rounding noise.
const NOISE: i64 = 20;

#[derive(Clone, Debug)]
pub(super) struct Complex {
    pub re: Real,
    pub im: Real,
}

pub(super) fn is_zero(x: &Real) -> bool {
    x.repr().significand().is_zero()
}

pub(super) fn is_negative(x: &Real) -> bool {
    *x.repr().significand() < IBig::ZERO
}

/// The least `m` with `|x| < 2^m`.
pub(super) fn magnitude(x: &Real) -> i64 {
    if is_zero(x) { NO_MAGNITUDE } else { x.repr().exponent() as i64 + integer::bits(x.repr().significand()) as i64 }
}

pub(super) fn to_f64(x: &Real) -> f64 {
    match magnitude(x) {
        ..-1100 => 0.0,
        1100.. if is_negative(x) => f64::NEG_INFINITY,
        1100.. => f64::INFINITY,
        _ => x.to_f64().value(),
    }
}

impl Complex {
    pub fn is_zero(&self) -> bool {
        is_zero(&self.re) && is_zero(&self.im)
    }

    pub fn is_real(&self) -> bool {
        is_zero(&self.im)
    }

    /// Within one of the binary logarithm of the absolute value.
    pub fn magnitude(&self) -> i64 {
        magnitude(&self.re).max(magnitude(&self.im))
    }

    pub fn neg(&self) -> Self {
        Self { re: -&self.re, im: -&self.im }
    }

    pub fn times_i(&self) -> Self {
        Self { re: -&self.im, im: self.re.clone() }
    }

    pub fn halved(self) -> Self {
        let half = |x: Real| if is_zero(&x) { x } else { x >> 1 };
        Self { re: half(self.re), im: half(self.im) }
    }

    pub fn norm(&self) -> Real {
        &self.re * &self.re + &self.im * &self.im
    }
}

/// A precision, and what the operations at it have seen.
pub(super) struct Arithmetic<'a> {
    pub precision: usize,
    pub budget: &'a Budget,
    /// Whether a result was all noise, and was taken to be zero.
    pub cancelled: Cell<bool>,
    /// The widest gap in magnitude between two terms of a sum.
    pub gap: Cell<i64>,
    /// Whether noise is cleared. Root finding bounds its own errors, and leaves it.
    pub clears_noise: bool,
}

impl<'a> Arithmetic<'a> {
    pub fn new(precision: usize, budget: &'a Budget) -> Self {
        Self { precision, budget, cancelled: false.into(), gap: 0.into(), clears_noise: true }
    }

    /// Charges for this many real multiplications.
    pub fn spend(&self, products: u64) -> Result<()> {
        self.budget.spend(products.saturating_mul(150 + 2 * cost::mul(self.precision as u64, self.precision as u64)))
    }

    pub fn round(&self, x: Real) -> Real {
        x.with_precision(self.precision).value()
    }

    pub fn real(&self, re: Real) -> Complex {
        Complex { re: self.round(re), im: self.round(Real::ZERO) }
    }

    pub fn int(&self, value: i64) -> Complex {
        self.real(value.into())
    }

    pub fn number(&self, value: &Number) -> Complex {
        self.real(self.round(value.numerator().into()) / self.round(value.denominator().into()))
    }

    /// `value * 2^shift`, for a finite double.
    pub fn double(&self, value: f64, shift: i64) -> Real {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        self.round(Real::from_parts(IBig::from(mantissa) * sign, isize::from(exponent) + shift as isize))
    }

    /// Zero in place of a result that lies below the noise of operands of magnitude `scale`.
    pub fn clear(&self, x: Real, scale: i64) -> Real {
        if !self.clears_noise || magnitude(&x) > scale - self.precision as i64 + NOISE || scale == NO_MAGNITUDE {
            return x;
        }
        self.cancelled.set(true);
        self.round(Real::ZERO)
    }

    fn sum(&self, a: &Real, b: &Real) -> Real {
        if is_zero(a) || is_zero(b) {
            return if is_zero(a) { b.clone() } else { a.clone() };
        }
        self.gap.set(self.gap.get().max((magnitude(a) - magnitude(b)).abs()));
        self.clear(a + b, magnitude(a))
    }

    pub fn add(&self, a: &Complex, b: &Complex) -> Complex {
        Complex { re: self.sum(&a.re, &b.re), im: self.sum(&a.im, &b.im) }
    }

    pub fn sub(&self, a: &Complex, b: &Complex) -> Complex {
        self.add(a, &b.neg())
    }

    pub fn mul(&self, a: &Complex, b: &Complex) -> Complex {
        if a.is_real() && b.is_real() {
            return Complex { re: &a.re * &b.re, im: a.im.clone() };
        }
        Complex { re: self.sum(&(&a.re * &b.re), &-(&a.im * &b.im)), im: self.sum(&(&a.re * &b.im), &(&a.im * &b.re)) }
    }

    pub fn recip(&self, a: &Complex) -> Result<Complex> {
        if a.is_zero() {
            return Err(Error::division_by_zero());
        }
        let norm = a.norm();
        Ok(Complex { re: &a.re / &norm, im: -&a.im / &norm })
    }

    pub fn div(&self, a: &Complex, b: &Complex) -> Result<Complex> {
        Ok(self.mul(a, &self.recip(b)?))
    }
}
