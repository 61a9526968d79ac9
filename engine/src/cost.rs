//! What work costs, in steps of the budget. A step is about a nanosecond.
//!
//! The constants price one piece of each kind of work, and a caller says how many it does. The functions price arithmetic on
//! integers of given lengths in bits.

/// A product of words that is added to a sum.
pub const WORD: u64 = 2;
/// A comparison, or a step of a tight loop.
pub const COMPARISON: u64 = 4;
/// A product modulo a word.
pub const RESIDUE: u64 = 8;
/// Copying a token, or moving a small value.
pub const COPY: u64 = 12;
/// Looking at a token, in a pass over an array.
pub const TOKEN: u64 = 20;
/// Handling a term of a polynomial, or a small rational number.
pub const TERM: u64 = 40;
/// Finding or entering a value in a table.
pub const LOOKUP: u64 = 100;
/// Making a small array, or a part with its operands.
pub const ALLOCATION: u64 = 200;
/// Making a short expression.
pub const EXPRESSION: u64 = 400;
/// Bringing a short expression into normal form.
pub const REWRITE: u64 = 2000;
/// Finding or testing a prime of a word.
pub const PRIME: u64 = 10_000;
/// Setting up the solution of one equation.
pub const EQUATION: u64 = 20_000;
/// Solving and checking one branch of an inverse function.
pub const BRANCH: u64 = 100_000;

/// Moving so many tokens in one piece.
pub fn copy(tokens: usize) -> u64 {
    tokens as u64 / 8
}

/// So many products of words or doubles in a row, which the processor overlaps.
pub fn streamed(products: usize) -> u64 {
    products as u64 / 2
}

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

/// A product modulo a number of this length. Up to eight words, it needs no division and no memory.
pub fn residue(bits: u64) -> u64 {
    match words(bits) {
        short @ ..=8 => short * short + 2 * short,
        _ => mul(bits, bits).saturating_mul(3),
    }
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

/// The test for a perfect power, which takes a few roots.
pub fn perfect_power(bits: u64) -> u64 {
    mul(bits, bits).saturating_mul(20)
}
