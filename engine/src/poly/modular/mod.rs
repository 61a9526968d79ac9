//! Polynomials in one variable modulo a word, lowest degree first and with no leading zero.

pub(crate) mod factor;

use crate::number::IBig;
use crate::number::modular::Modulus;

pub fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    while f.pop_if(|c| *c == 0).is_some() {}
    f
}

pub fn reduce(f: &[IBig], m: Modulus) -> Vec<u64> {
    trimmed(f.iter().map(|c| m.residue(c)).collect())
}

/// The integers of least magnitude with these residues.
pub fn balanced(f: &[u64], m: Modulus) -> Vec<IBig> {
    f.iter().map(|&c| if c > m.get() / 2 { -IBig::from(m.get() - c) } else { c.into() }).collect()
}

pub fn evaluate(f: &[u64], x: u64, m: Modulus) -> u64 {
    f.iter().rev().fold(0, |value, &c| m.add(m.mul(value, x), c))
}

pub fn scaled(f: &[u64], factor: u64, m: Modulus) -> Vec<u64> {
    trimmed(f.iter().map(|&c| m.mul(c, factor)).collect())
}

pub fn monic(f: &[u64], m: Modulus) -> Vec<u64> {
    scaled(f, f.last().and_then(|&lead| m.inverse(lead)).unwrap_or(1), m)
}

pub fn sub(f: &[u64], g: &[u64], m: Modulus) -> Vec<u64> {
    let at = |f: &[u64], i: usize| f.get(i).copied().unwrap_or(0);
    trimmed((0..f.len().max(g.len())).map(|i| m.sub(at(f, i), at(g, i))).collect())
}

pub fn derivative(f: &[u64], m: Modulus) -> Vec<u64> {
    trimmed(f.iter().zip(0u128..).skip(1).map(|(&c, degree)| m.mul(c, m.reduce(degree))).collect())
}

/// The coefficient of `x^k` in `f*g`.
#[inline]
fn convolve(f: &[u64], g: &[u64], k: usize, m: Modulus) -> u64 {
    let (low, high) = ((k + 1).saturating_sub(g.len()), f.len().min(k + 1));
    if low >= high { 0 } else { m.dot(&f[low..high], g[k + 1 - high..=k - low].iter().rev()) }
}

pub fn mul(f: &[u64], g: &[u64], m: Modulus) -> Vec<u64> {
    trimmed((0..(f.len() + g.len()).saturating_sub(1)).map(|k| convolve(f, g, k, m)).collect())
}

/// The leading coefficient of `g` must have an inverse.
pub fn div_rem(f: &[u64], g: &[u64], m: Modulus) -> (Vec<u64>, Vec<u64>) {
    let degree = g.len() - 1;
    let inverse = if g[degree] == 1 { 1 } else { m.inverse(g[degree]).unwrap_or(0) };
    let mut quotient = vec![0; f.len().saturating_sub(degree)];
    for k in (0..quotient.len()).rev() {
        let known = m.dot(&quotient[k + 1..], g[..degree].iter().rev());
        quotient[k] = m.mul(m.sub(f[k + degree], known), inverse);
    }
    let remainder = (0..degree.min(f.len())).map(|k| m.sub(f[k], convolve(&quotient, g, k, m))).collect();
    (quotient, trimmed(remainder))
}

pub fn mul_rem(f: &[u64], g: &[u64], modulus: &[u64], m: Modulus) -> Vec<u64> {
    div_rem(&mul(f, g, m), modulus, m).1
}

pub fn pow_rem(f: &[u64], exponent: u64, modulus: &[u64], m: Modulus) -> Vec<u64> {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
        let square = mul_rem(&power, &power, modulus, m);
        if exponent >> bit & 1 == 1 { mul_rem(&square, f, modulus, m) } else { square }
    })
}

/// The monic gcd, modulo a prime.
pub fn gcd(f: &[u64], g: &[u64], m: Modulus) -> Vec<u64> {
    let (mut f, mut g) = (f.to_vec(), g.to_vec());
    while !g.is_empty() {
        (g, f) = (div_rem(&f, &g, m).1, g);
    }
    monic(&f, m)
}

/// Euclid's algorithm on `modulus` and `f`, up to the first remainder of at most `length` coefficients.
/// Gives that remainder, and the factor by which `f` is congruent to it.
pub fn partial_gcd(f: &[u64], modulus: &[u64], length: usize, m: Modulus) -> (Vec<u64>, Vec<u64>) {
    let (mut r, mut t) = ((modulus.to_vec(), div_rem(f, modulus, m).1), (Vec::new(), vec![1]));
    while r.1.len() > length {
        let (quotient, remainder) = div_rem(&r.0, &r.1, m);
        let next = sub(&t.0, &mul(&quotient, &t.1, m), m);
        (r, t) = ((r.1, remainder), (t.1, next));
    }
    (r.1, t.1)
}

/// The inverse of `f` modulo a polynomial, if the two are coprime.
pub fn inverse(f: &[u64], modulus: &[u64], m: Modulus) -> Option<Vec<u64>> {
    let (constant, factor) = partial_gcd(f, modulus, 1, m);
    Some(scaled(&factor, m.inverse(*constant.first()?)?, m))
}

/// The product of `x - node` over all nodes.
pub fn from_roots(nodes: &[u64], m: Modulus) -> Vec<u64> {
    nodes.iter().fold(vec![1], |all, &node| mul(&all, &[m.neg(node), 1], m))
}

/// For each node, the polynomial that is one there and zero at the others. There is none if two nodes are equal.
pub fn lagrange_basis(nodes: &[u64], m: Modulus) -> Option<Vec<Vec<u64>>> {
    let all = from_roots(nodes, m);
    let basic = |&node: &u64| {
        let others = div_rem(&all, &[m.neg(node), 1], m).0;
        Some(scaled(&others, m.inverse(evaluate(&others, node, m))?, m))
    };
    nodes.iter().map(basic).collect()
}
