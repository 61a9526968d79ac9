//! Functions of doubles that `libm` lacks. Each gives NaN where its exact counterpart is undefined or not real.

pub fn factorial(x: f64) -> f64 {
    match x {
        0.0..=22.0 if x.fract() == 0.0 => (2..=x as u32).map(f64::from).product(),
        -1.0 => f64::NAN,
        _ => libm::tgamma(x + 1.0),
    }
}

/// From here on, Stirling's series below is exact to a double.
const STIRLING_RANGE: f64 = 30.0;

/// Up to this lower index, a binomial coefficient is a product. Beyond it, one of whole numbers overflows.
const LONGEST_PRODUCT: f64 = 2000.0;

pub fn binomial(n: f64, k: f64) -> f64 {
    let is_whole = |x: f64| x.fract() == 0.0;
    match (is_whole(n), is_whole(k)) {
        _ if !n.is_finite() || !k.is_finite() => f64::NAN,
        (_, true) if k < 0.0 => 0.0,
        (true, true) if n < 0.0 => binomial(k - n - 1.0, k) * if k % 2.0 == 0.0 { 1.0 } else { -1.0 },
        (true, true) if k > n => 0.0,
        (true, true) if k.min(n - k) >= LONGEST_PRODUCT => f64::INFINITY,
        (true, true) => falling_quotient(n, k.min(n - k)),
        (true, false) if n < 0.0 => f64::NAN,
        (false, true) if k < LONGEST_PRODUCT => falling_quotient(n, k),
        _ if is_whole(n - k) && k > n => 0.0,
        _ => gamma_quotient(n, k),
    }
}

/// `n*(n - 1)*...*(n - k + 1)/k!`. Each value is a pair of doubles, so that only the last step rounds.
fn falling_quotient(n: f64, k: f64) -> f64 {
    let (mut high, mut low) = (1.0f64, 0.0);
    for step in (0..k as u32).map(f64::from) {
        let top = n - step;
        let top_rest = (n - (top - (top - n))) - (step + (top - n));
        let ratio = top / (step + 1.0);
        let ratio_rest = (ratio.mul_add(-(step + 1.0), top) + top_rest) / (step + 1.0);
        let product = high * ratio;
        if !product.is_finite() {
            return product;
        }
        low = high.mul_add(ratio, -product) + high * ratio_rest + low * ratio;
        high = product;
    }
    high + low
}

/// `n!/(k!*(n - k)!)` at any arguments that are no poles.
fn gamma_quotient(n: f64, k: f64) -> f64 {
    let rest = n - k;
    if n.abs().max(k.abs()).max(rest.abs()) < 170.0 {
        return factorial(n) / factorial(k) / factorial(rest);
    }
    let (small, large) = (k.min(rest), k.max(rest));
    let [top, left, right] = [n, small, large].map(|x| libm::lgamma_r(x + 1.0));
    let sign = f64::from(top.1 * left.1 * right.1);
    if n.min(large) < STIRLING_RANGE {
        return sign * libm::exp(top.0 - left.0 - right.0);
    }
    // The two large logarithms would cancel, so Stirling's series is taken of their difference.
    let series =
        |x: f64| (1.0 / 12.0 - (1.0 / 360.0 - (1.0 / 1260.0 - 1.0 / (1680.0 * x * x)) / (x * x)) / (x * x)) / x;
    let excess = (n + 0.5) * libm::log1p(small / large) - small + series(n) - series(large);
    match libm::pow(large, small) * libm::exp(excess) / factorial(small) {
        value if value.is_normal() => value,
        _ => sign * libm::exp(small * libm::log(large) + excess - left.0),
    }
}

pub fn acosh(x: f64) -> f64 {
    if x >= 1.0 { libm::acosh(x) } else { f64::NAN }
}

/// 1 or 0 for a comparison of `u` and `v`, which keeps a NaN.
#[inline(always)]
pub fn truth(holds: bool, u: f64, v: f64) -> f64 {
    if u.is_nan() | v.is_nan() { f64::NAN } else { f64::from(u8::from(holds)) }
}

/// With the sign of the divisor.
pub fn modulo(x: f64, divisor: f64) -> f64 {
    let rest = x % divisor;
    if rest != 0.0 && (rest < 0.0) != (divisor < 0.0) { rest + divisor } else { rest }
}

pub fn sign(x: f64) -> f64 {
    if x == 0.0 { x } else { x.signum() }
}

/// Real for an odd degree, and principal for any other.
pub fn root(x: f64, degree: f64) -> f64 {
    if degree == 0.0 {
        return f64::NAN;
    }
    let odd = (degree % 2.0).abs() == 1.0;
    let radicand = if odd { x.abs() } else { x };
    let mut root = libm::pow(radicand, 1.0 / degree);
    // One Newton step undoes the rounding of `1/degree`.
    let correction = root * (radicand / libm::pow(root, degree) - 1.0) / degree;
    if correction.is_finite() && degree.abs() > 1.0 {
        root += correction;
    }
    if odd { root.copysign(x) } else { root }
}
