//! Estimates, in budget steps, of arithmetic on integers of given lengths in bits.

fn words(bits: u64) -> u64 {
    bits / 64 + 1
}

pub fn add(a: u64, b: u64) -> u64 {
    10 + words(a.max(b))
}

/// Quadratic for short operands, and nearly linear for long ones.
pub fn mul(a: u64, b: u64) -> u64 {
    let (short, long) = (words(a.min(b)), words(a.max(b)));
    let per_word =
        if short < 32 { short + 2 } else { (short.isqrt() * 6).min(u64::from(short.ilog2()).pow(2) * 3 / 2) };
    long.saturating_mul(per_word).saturating_add(if long > 2 { 30 } else { 8 })
}

/// Lehmer's algorithm is quadratic.
pub fn gcd(a: u64, b: u64) -> u64 {
    let short = words(a.min(b));
    short.saturating_mul(short.saturating_mul(2) + 300).saturating_add(mul(a, b).saturating_mul(2))
}

/// Conversion to or from decimal.
pub fn decimal(bits: u64) -> u64 {
    mul(bits, bits).saturating_mul(u64::from(words(bits).ilog2()) / 2 + 1)
}
