//! Elementary functions without branches, for the compiler to vectorise. Each reduces its argument, and sums a Taylor
//! series whose next term is below 2^-56 of the value. All need a fused multiply-add.

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, LN_2, LOG2_E, PI};

/// What the nearest double leaves of each constant.
const PI_REST: [f64; 2] = [1.2246467991473532e-16, -2.9947698097183397e-33];
pub(super) const LN_2_REST: f64 = 2.3190468138462996e-17;
const TWO_THIRDS_REST: f64 = 3.700743415417188e-17;

/// Adding this rounds to a whole number, which is then the low bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Beyond this, `exp` leaves the normal doubles.
const EXP_RANGE: f64 = 707.0;
/// Beyond this, three doubles of pi are too few.
const ANGLE_RANGE: f64 = 1e6;

pub(super) trait Kernel {
    /// The value, and whether the arguments lie in the range for which it is right.
    fn value(x: f64, y: f64) -> (f64, bool);
}

/// `sign^k/(first + step*k)!` for each `k`.
const fn factorial_series<const N: usize>(first: usize, step: usize, sign: f64) -> [f64; N] {
    let (mut terms, mut factorial, mut factor, mut k) = ([0.0; N], 1.0, 1, 0);
    while k < N {
        while factor < first + step * k {
            factor += 1;
            factorial *= factor as f64;
        }
        terms[k] = if k % 2 == 0 { 1.0 } else { sign } / factorial;
        k += 1;
    }
    terms
}

/// `2/(first + 2*k)` for each `k`.
const fn atanh_series<const N: usize>(first: usize) -> [f64; N] {
    let (mut terms, mut k) = ([0.0; N], 0);
    while k < N {
        terms[k] = 2.0 / (first + 2 * k) as f64;
        k += 1;
    }
    terms
}

/// Horner's rule on the even and the odd terms apart, which halves the chain of dependent operations.
#[inline(always)]
fn polynomial<const N: usize>(x: f64, terms: [f64; N]) -> f64 {
    let (square, mut even, mut odd) = (x * x, terms[N - 2], terms[N - 1]);
    for pair in (0..N / 2 - 1).rev() {
        (even, odd) = (even.mul_add(square, terms[2 * pair]), odd.mul_add(square, terms[2 * pair + 1]));
    }
    odd.mul_add(x, even)
}

/// `2^k` and `exp(r) - 1`, where `x + tail` is `k*log(2) + r`.
#[inline(always)]
fn exp_parts(x: f64, tail: f64) -> (f64, f64) {
    let rounded = x.mul_add(LOG2_E, ROUNDER);
    let k = rounded - ROUNDER;
    let r = k.mul_add(-LN_2, x) + k.mul_add(-LN_2_REST, tail);
    let scale = f64::from_bits((rounded.to_bits() << 52).wrapping_add(1f64.to_bits()));
    (scale, (r * r).mul_add(polynomial(r, const { factorial_series::<12>(2, 1, 1.0) }), r))
}

/// `k` and `m - 1`, where `x` is `2^k*m` with `m` within a factor `sqrt(2)` of one.
#[inline(always)]
fn log_parts(x: f64) -> (f64, f64) {
    let biased = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits()) >> 52;
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased << 52).wrapping_add(1f64.to_bits()));
    (f64::from_bits(ROUNDER.to_bits() + biased) - (ROUNDER + 1023.0), m - 1.0)
}

#[inline(always)]
fn is_positive_normal(x: f64) -> bool {
    (f64::MIN_POSITIVE..=f64::MAX).contains(&x)
}

/// `sin(x - turns*pi)`, with the sign flipped if the lowest bit of `flip` is set.
#[inline(always)]
fn reduced_sine(x: f64, turns: f64, flip: u64) -> f64 {
    let r = turns.mul_add(-PI_REST[1], turns.mul_add(-PI_REST[0], turns.mul_add(-PI, x)));
    let square = r * r;
    let sine = (square * r).mul_add(-polynomial(square, const { factorial_series::<10>(3, 2, -1.0) }), r);
    f64::from_bits(sine.to_bits() ^ flip << 63)
}

pub(super) struct Exp;
pub(super) struct Log;
pub(super) struct Sin;
pub(super) struct Cos;
pub(super) struct Tanh;
pub(super) struct Pow;

impl Kernel for Exp {
    #[inline(always)]
    fn value(x: f64, _: f64) -> (f64, bool) {
        let (scale, excess) = exp_parts(x, 0.0);
        (excess.mul_add(scale, scale), x.abs() < EXP_RANGE)
    }
}

impl Kernel for Log {
    /// `log(1 + f)` is `2*atanh(s)` with `s = f/(2 + f)`, and `2*s` is `f - s*f`.
    #[inline(always)]
    fn value(x: f64, _: f64) -> (f64, bool) {
        let (k, f) = log_parts(x);
        let s = f / (2.0 + f);
        let correction = (s * s).mul_add(polynomial(s * s, const { atanh_series::<10>(3) }), -f);
        (k.mul_add(LN_2, s.mul_add(correction, k * LN_2_REST) + f), is_positive_normal(x))
    }
}

impl Kernel for Sin {
    #[inline(always)]
    fn value(x: f64, _: f64) -> (f64, bool) {
        let rounded = x.abs().mul_add(FRAC_1_PI, ROUNDER);
        (reduced_sine(x.abs(), rounded - ROUNDER, rounded.to_bits() ^ x.to_bits() >> 63), x.abs() < ANGLE_RANGE)
    }
}

impl Kernel for Cos {
    #[inline(always)]
    fn value(x: f64, _: f64) -> (f64, bool) {
        let rounded = x.abs().mul_add(FRAC_1_PI, 0.5) + ROUNDER;
        let cosine = reduced_sine(x.abs(), rounded - ROUNDER - 0.5, rounded.to_bits());
        // Near zero the series may round to just above one.
        (if x.abs() < 1e-8 { 1.0 } else { cosine.clamp(-1.0, 1.0) }, x.abs() < ANGLE_RANGE)
    }
}

impl Kernel for Tanh {
    #[inline(always)]
    fn value(x: f64, _: f64) -> (f64, bool) {
        let (scale, excess) = exp_parts(if x.abs() < 20.0 { 2.0 * x.abs() } else { 40.0 }, 0.0);
        let growth = excess.mul_add(scale, scale - 1.0);
        ((growth / (growth + 2.0)).copysign(x), !x.is_nan())
    }
}

/// The sum, and its rounding error, where `a` is zero or the larger.
#[inline(always)]
fn split_sum(a: f64, b: f64) -> (f64, f64) {
    (a + b, b - ((a + b) - a))
}

#[inline(always)]
fn split_product(a: f64, b: f64) -> (f64, f64) {
    (a * b, a.mul_add(b, -(a * b)))
}

impl Kernel for Pow {
    /// The logarithm is kept as two doubles, since the exponent magnifies its error up to 700 times.
    #[inline(always)]
    fn value(x: f64, y: f64) -> (f64, bool) {
        let (k, f) = log_parts(x.abs());
        let (divisor, divisor_rest) = split_sum(2.0, f);
        let inverse = 1.0 / divisor;
        let s = f * inverse;
        let s_rest = s.mul_add(-divisor_rest, s.mul_add(-divisor, f)) * inverse;
        let (square, square_rest) = split_product(s, s);
        let (cube, cube_rest) = split_product(square, s);
        let (third, third_rest) = split_product(cube, 2.0 / 3.0);
        let higher = cube * square * polynomial(square, const { atanh_series::<12>(5) });
        let cubic_rest =
            square_rest.mul_add(s, cube_rest).mul_add(2.0 / 3.0, cube.mul_add(TWO_THIRDS_REST, third_rest));
        let (whole, whole_rest) = split_product(k, LN_2);
        let (partial, first_rest) = split_sum(whole, 2.0 * s);
        let (sum, second_rest) = split_sum(partial, third);
        let slope = 2.0 * square.mul_add(1.0 + square, 1.0);
        let small = s_rest.mul_add(slope, k.mul_add(LN_2_REST, whole_rest) + cubic_rest + first_rest + second_rest);
        let (logarithm, logarithm_rest) = split_sum(sum, higher + small);

        let (exponent, exponent_rest) = split_product(y, logarithm);
        let (scale, excess) = exp_parts(exponent, y.mul_add(logarithm_rest, exponent_rest));
        // A negative base needs a whole exponent, whose last bit gives the sign.
        let rounded = y + ROUNDER;
        let has_sign = (x > 0.0) | ((rounded - ROUNDER == y) & (y.abs() < 1e15));
        let power = f64::from_bits(excess.mul_add(scale, scale).to_bits() | (rounded.to_bits() << 63 & x.to_bits()));
        (power, is_positive_normal(x.abs()) & has_sign & (exponent.abs() < EXP_RANGE))
    }
}
