//! Polynomials in one variable over the integers, lowest degree first and with no leading zero.

mod factor;
mod hensel;
pub(crate) mod isolate;
mod knapsack;
mod lll;
mod modular;
mod recombine;
mod special;
#[cfg(test)]
mod tests;

use dashu_int::ops::{DivRem, UnsignedAbs};
pub(crate) use factor::{factor, square_free};
use num_traits::Signed;

use super::{Dense, Integers, Words};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::number::modular::Modulus;
use crate::number::{IBig, UBig, integer};

/// Polynomials with their multiplicities.
pub type Factors = Vec<(Vec<IBig>, u32)>;

/// From this many terms in both factors, one product of long integers beats the schoolbook method.
const KRONECKER: usize = 12;

/// A prime for images that settle most questions of coprimality.
pub const WITNESS: u64 = (1 << 61) - 1;

/// The length in bits of the largest coefficient.
pub fn height(f: &[IBig]) -> u64 {
    f.iter().map(integer::bits).max().unwrap_or(0)
}

/// Divided by its content, with a positive leading coefficient.
pub fn primitive(mut f: Vec<IBig>, budget: &Budget) -> Result<Vec<IBig>> {
    let content = integer::content(f.iter().rev(), budget)? * f.last().map_or(IBig::ONE, IBig::signum);
    if !content.is_one() {
        f.iter_mut().for_each(|c| *c /= &content);
    }
    Ok(f)
}

/// The value at `2^width`, which must exceed every coefficient.
fn pack(f: &[IBig], width: usize) -> IBig {
    let part = |negative: bool| {
        let digits: Vec<UBig> =
            f.iter().map(|c| if c.is_negative() == negative { c.unsigned_abs() } else { UBig::ZERO }).collect();
        IBig::from(UBig::from_chunks(digits.iter(), width))
    };
    part(false) - part(true)
}

/// The balanced digits in base `2^width`.
fn unpack(value: &IBig, width: usize, budget: &Budget) -> Vec<IBig> {
    let (base, mut carry) = (IBig::ONE << width, false);
    let digit = |chunk: UBig| {
        let digit = IBig::from(chunk) + u8::from(carry);
        carry = integer::bits(&digit) >= width as u64;
        (if carry { digit - &base } else { digit }) * value.sign()
    };
    Integers(budget).trimmed(value.unsigned_abs().to_chunks(width).into_iter().chain([UBig::ZERO]).map(digit).collect())
}

/// The product of two polynomials as that of their values at a power of two (Kronecker), where that pays.
pub(super) fn kronecker_product(f: &[IBig], g: &[IBig], budget: &Budget) -> Result<Option<Vec<IBig>>> {
    let short = f.len().min(g.len());
    if short < KRONECKER {
        return Ok(None);
    }
    let length = (f.len() + g.len()) as u64;
    let width = height(f) + height(g) + u64::from(short.ilog2()) + 2;
    budget.integers(length as f64, width as f64)?;
    budget.spend(2 * cost::mul(f.len() as u64 * width, g.len() as u64 * width) + cost::ALLOCATION * length)?;
    Ok(Some(unpack(&(pack(f, width as usize) * pack(g, width as usize)), width as usize, budget)))
}

/// `f(x + 1)`, as the digits of `f(2^width + 1)`. Horner's rule then takes one long sum for each coefficient.
fn shifted_by_one(f: &[IBig], budget: &Budget) -> Result<Vec<IBig>> {
    let width = (height(f) as usize + f.len() + 2).next_multiple_of(u64::BITS as usize);
    budget.integers(2.0 * f.len() as f64, width as f64)?;
    let mut value = IBig::ZERO;
    for c in f.iter().rev() {
        budget.spend(cost::ALLOCATION + cost::add(integer::bits(&value), 0))?;
        value = (&value << width) + value + c;
    }
    Ok(unpack(&value, width, budget))
}

/// `f/g`, where `g` is known to be a factor.
pub fn without(f: &[IBig], g: &[IBig], budget: &Budget) -> Result<Vec<IBig>> {
    Ok(div_exact(f, g, budget)?.expect("a factor divides"))
}

/// `f/g`, if that leaves no remainder. `g` is not zero.
pub fn div_exact(f: &[IBig], g: &[IBig], budget: &Budget) -> Result<Option<Vec<IBig>>> {
    let (degree, mut rest) = (g.len() - 1, f.to_vec());
    let terms: Vec<_> = g[..degree].iter().enumerate().filter(|term| !term.1.is_zero()).collect();
    // No factor of `f` has longer coefficients (Mignotte).
    let (longest, divisor_height) = (height(f) + 2 * f.len() as u64, height(g));
    for top in (degree..f.len()).rev() {
        let (digit, remainder) = (&rest[top]).div_rem(&g[degree]);
        if !remainder.is_zero() || integer::bits(&digit) > longest {
            return Ok(None);
        }
        if !digit.is_zero() {
            budget.spend((terms.len() as u64 + 2) * (cost::COPY + cost::mul(integer::bits(&digit), divisor_height)))?;
            terms.iter().for_each(|&(at, c)| rest[top - degree + at] -= &digit * c);
        }
        rest[top] = digit;
    }
    let quotient = rest.split_off(degree.min(f.len()));
    Ok(rest.iter().all(IBig::is_zero).then_some(quotient))
}

/// The primitive gcd of two polynomials, not both zero.
///
/// The gcd of the values at a large power of two gives a candidate, which is the gcd if it divides both (Char, Geddes
/// and Gonnet). A large enough power always works.
pub fn gcd(f: &[IBig], g: &[IBig], budget: &Budget) -> Result<Vec<IBig>> {
    if f.is_empty() || g.is_empty() {
        return primitive([f, g].concat(), budget);
    }
    let words = Words(Modulus::new(WITNESS), budget);
    let image = words.image(f);
    if image.len() == f.len() && words.gcd(&image, &words.image(g))?.len() == 1 {
        return Ok(vec![IBig::ONE]);
    }
    let (f, g) = (primitive(f.to_vec(), budget)?, primitive(g.to_vec(), budget)?);
    let mut width = height(&f).max(height(&g)) as usize + 16;
    loop {
        budget.integers(f.len().max(g.len()) as f64, width as f64)?;
        let common = integer::gcd(&pack(&f, width), &pack(&g, width), budget)?;
        let candidate = primitive(unpack(&common, width, budget), budget)?;
        if div_exact(&f, &candidate, budget)?.is_some() && div_exact(&g, &candidate, budget)?.is_some() {
            return Ok(candidate);
        }
        width *= 2;
    }
}
