//! Special functions of doubles. Each gives NaN where its exact counterpart is undefined or not real.

use std::f64::consts::E;

use super::double::factorial;

/// `B(2k)/(2k)!` from `k = 1`.
const BERNOULLI: [f64; 8] = [
    1.0 / 12.0,
    -1.0 / 720.0,
    1.0 / 30_240.0,
    -1.0 / 1_209_600.0,
    1.0 / 47_900_160.0,
    -691.0 / 1_307_674_368_000.0,
    1.0 / 74_724_249_600.0,
    -3617.0 / 10_670_622_842_880_000.0,
];

/// No sum has more terms than this.
const MOST_TERMS: f64 = 1e5;

/// What the nearest double leaves of `1/e`.
const INVERSE_E_REST: f64 = -1.2428753672788363e-17;

fn is_pole_of_gamma(x: f64) -> bool {
    x <= 0.0 && x.fract() == 0.0
}

pub fn gamma(x: f64) -> f64 {
    match x {
        _ if is_pole_of_gamma(x) => f64::NAN,
        1.0..=23.0 if x.fract() == 0.0 => factorial(x - 1.0),
        _ => libm::tgamma(x),
    }
}

pub fn log_gamma(x: f64) -> f64 {
    if x > 0.0 { libm::lgamma(x) } else { f64::NAN }
}

/// From here on, the series in [`zeta`] is exact to a double.
fn reach(s: f64) -> f64 {
    16.0 + 1.5 * s.abs()
}

/// Whether that series ends, and so is exact everywhere.
fn is_polynomial(s: f64) -> bool {
    (-15.0..=0.0).contains(&s) && s.fract() == 0.0
}

/// Hurwitz's zeta function by the Euler-Maclaurin formula, and for `s = 1` the negative of the digamma function.
fn zeta(s: f64, x: f64) -> f64 {
    let steps = if is_polynomial(s) { 0.0 } else { (reach(s) - x).ceil().max(0.0) };
    if is_pole_of_gamma(x) || steps > MOST_TERMS || steps.is_nan() {
        return f64::NAN;
    }
    let far = x + steps;
    let mut rising = s / far;
    let mut series = 0.5;
    for (k, coefficient) in (1u8..).map(f64::from).zip(BERNOULLI) {
        series += coefficient * rising;
        rising *= (s + 2.0 * k - 1.0) * (s + 2.0 * k) / (far * far);
    }
    let integral = if s == 1.0 { -libm::log(far) } else { libm::pow(far, 1.0 - s) / (s - 1.0) };
    let terms = (0..steps as u32).rev().map(|step| libm::pow(x + f64::from(step), -s));
    terms.fold(integral + series * libm::pow(far, -s), |sum, term| sum + term)
}

pub fn polygamma(order: f64, x: f64) -> f64 {
    let s = order + 1.0;
    let sign = if s % 2.0 == 0.0 { 1.0 } else { -1.0 };
    let rest = x - x.round();
    let sum = match order {
        _ if order < 0.0 || order.fract() != 0.0 || is_pole_of_gamma(x) => f64::NAN,
        // Reflection: the sum of `(x + k)^-s` over all whole `k`, which has period 1, less the terms with `k < 0`.
        _ if x < 0.0 => {
            let period = zeta(s, rest.abs()) + sign * zeta(s, 1.0 - rest.abs());
            period * if rest < 0.0 { sign } else { 1.0 } - sign * zeta(s, 1.0 - x)
        }
        _ => zeta(s, x),
    };
    sign * factorial(order) * sum
}

/// The sum of `k^-order` up to `n`. It is NaN where a negative order would leave fewer than ten digits.
pub fn harmonic(n: f64, order: f64) -> f64 {
    if (0.0..=32.0).contains(&n) && n.fract() == 0.0 {
        return (1..=n as u32).rev().fold(0.0, |sum, k| sum + libm::pow(k.into(), -order));
    }
    let value = zeta(order, 1.0) - zeta(order, n + 1.0);
    let is_lost = order < -1.0 && !is_polynomial(order) && value.abs() < 1e-6 * libm::pow(reach(order), 1.0 - order);
    if is_lost { f64::NAN } else { value }
}

/// The real branches 0 and -1, by the series at the branch point or by Newton's method.
pub fn lambert_w(x: f64, branch: f64) -> f64 {
    const STEPS: usize = 10;
    let is_lower = branch == -1.0;
    let excess = E * (x + 1.0 / E + INVERSE_E_REST);
    if !(branch == 0.0 || (is_lower && x < 0.0)) || excess < 0.0 {
        return f64::NAN;
    }
    let mut w = match (excess < 0.5, is_lower) {
        (true, _) => return near_branch_point(excess, is_lower) - 1.0,
        (_, true) => libm::log(-x) - libm::log(-libm::log(-x)),
        _ => libm::log1p(x),
    };
    // The logarithmic form of the equation cannot overflow.
    for _ in (0..STEPS).take_while(|_| x != 0.0 && x.is_finite()) {
        let logarithm = if is_lower { libm::log(-x) - libm::log(-w) } else { libm::log(x / w) };
        w += w * (logarithm - w) / (1.0 + w);
    }
    w
}

/// The root `t = w + 1` of `1 + (t - 1)*exp(t) = excess`. The left side is a series, so nothing cancels.
fn near_branch_point(excess: f64, is_lower: bool) -> f64 {
    const STEPS: usize = 7;
    const TERMS: u8 = 24;
    let p = if is_lower { -(2.0 * excess).sqrt() } else { (2.0 * excess).sqrt() };
    let left = |t: f64| (2..TERMS).map(f64::from).rev().fold(0.0, |sum, k| (sum + k - 1.0) * t / k) * t;
    (0..STEPS).fold(p - p * p / 3.0, |t, _| if t == 0.0 { t } else { t - (left(t) - excess) / (t * libm::exp(t)) })
}
