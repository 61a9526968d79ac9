//! Functions of doubles that `libm` lacks. Each gives NaN where its exact counterpart is undefined or not real.

pub fn factorial(x: f64) -> f64 {
    match x {
        0.0..=22.0 if x.fract() == 0.0 => (2..=x as u32).map(f64::from).product(),
        -1.0 => f64::NAN,
        _ => libm::tgamma(x + 1.0),
    }
}

pub fn binomial(n: f64, k: f64) -> f64 {
    let whole = n.fract() == 0.0 && n >= 0.0;
    let k = if whole && k.fract() == 0.0 { k.min(n - k) } else { k };
    if k.fract() == 0.0 && k < 2000.0 {
        let product = (0..k as u32).map(f64::from).fold(1.0, |product, i| product * (n - i) / (i + 1.0));
        return if k < 0.0 {
            0.0
        } else if whole {
            product.round()
        } else {
            product
        };
    }
    if n.fract() == 0.0 && n < 0.0 && k.fract() != 0.0 {
        return f64::NAN;
    }
    if n.abs().max(k.abs()).max((n - k).abs()) < 170.0 {
        let rest = factorial(n - k);
        return if rest.is_nan() && (n - k).fract() == 0.0 { 0.0 } else { factorial(n) / factorial(k) / rest };
    }
    let [top, left, right] = [n, k, n - k].map(|x| libm::lgamma_r(x + 1.0));
    f64::from(top.1 * left.1 * right.1) * libm::exp(top.0 - left.0 - right.0)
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
