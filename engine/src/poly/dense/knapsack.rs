//! Finds which modular factors belong together, by lattice reduction (van Hoeij; Hart, van Hoeij and Novocin).
//!
//! `f*g'/g` is additive in the factor `g`, and for a true factor its coefficients are small integers. So the vector of
//! zeros and ones that picks its modular factors stays short when their coefficients, as fractions of the modulus, are
//! appended to it modulo 1. Each such column is fed to the lattice a few bits at a time, and what is too long is dropped.
//! The true vectors are never lost, so two factors that no vector of the basis tells apart lie in one true factor.

use super::lll::{LARGEST, Lattice};
use super::recombine::{Image, fraction};
use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::hash::IndexMap;
use crate::number::{IBig, integer};
use crate::poly::{Dense, Residues};

/// The bits that are fed at once, which leaves doubles enough for the reduction.
const PORTION: u32 = 20;

/// The lattice has this many bits after the point, so that rounding a column adds little to a true vector.
const FRACTION_BITS: u32 = 8;
const UNIT: f64 = (1 << FRACTION_BITS) as f64;

/// So few factors are left to the search of subsets.
const FEW: usize = 10;

/// Fewer factors, each a product of ones that lie in one true factor. It is `None` if the modulus is too short for that.
pub fn merged(image: &Image, budget: &Budget) -> Result<Option<Vec<Vec<IBig>>>> {
    let ring = Residues(&image.modulus, budget);
    let count = image.factors.len();
    budget.integers((count * (image.f.len() + count)) as f64, integer::log2(&image.modulus))?;
    let logarithmic = |g: &Vec<IBig>| ring.mul(&ring.quotient(&image.f, g)?, &ring.derivative(g)?);
    let data = image.factors.iter().map(logarithmic).collect::<Result<Vec<_>>>()?;
    let mut lattice = Lattice::cubic(count, UNIT);
    // On the squared length of a true vector. A column adds one unit to it, and 1 for each fraction that was cut.
    let mut bound = count as f64 * UNIT * UNIT;
    for (room, degree) in columns(image, budget)? {
        for fed in (0..room).step_by(PORTION as usize) {
            budget.spend(count as u64 * cost::ALLOCATION)?;
            let bits = PORTION.min(room - fed);
            let (skipped, bits) = if fed == 0 { (0, bits + FRACTION_BITS) } else { (fed + FRACTION_BITS, bits) };
            let digit = |c: &IBig| (fraction(c << skipped as usize, &image.modulus) >> (64 - bits)) as i64;
            let digits: Vec<i64> = data.iter().map(|f| f.get(degree).map_or(0, digit)).collect();
            if !feed(&mut lattice, &digits, bits, fed == 0) {
                break;
            }
            if fed == 0 {
                bound += (UNIT + count as f64).powi(2);
            }
            lattice.reduce(budget)?;
            lattice.keep_short(bound, budget)?;
            let mut classes = IndexMap::<Vec<i64>, Vec<&[IBig]>>::default();
            for (at, factor) in image.factors.iter().enumerate() {
                classes
                    .entry(lattice.basis().iter().map(|vector| vector[at] as i64).collect())
                    .or_default()
                    .push(factor);
            }
            if classes.len() < count && classes.len() <= FEW.max(lattice.basis().len()) {
                let product =
                    |class: Vec<&[IBig]>| class.into_iter().try_fold(vec![IBig::ONE], |all, g| ring.mul(&all, g));
                return classes.into_values().map(product).collect::<Result<_>>().map(Some);
            }
        }
    }
    Ok(None)
}

/// Takes the next `bits` of each factor's fraction into the last column, or its first bits into a new one. The column stays
/// linear in the vector. It says `false` and does nothing if the basis would be short in that column, which then tells no more.
fn feed(lattice: &mut Lattice, digits: &[i64], bits: u32, is_new: bool) -> bool {
    let scale = 1i128 << bits;
    let entry = |vector: &Vec<f64>| {
        let sum: i128 =
            vector.iter().zip(digits).map(|(&times, &digit)| (times / UNIT) as i128 * i128::from(digit)).sum();
        let whole = if is_new { -((sum + scale / 2) >> bits) } else { vector[vector.len() - 1] as i128 };
        (whole * scale + sum) as f64
    };
    let column: Vec<f64> = lattice.basis().iter().map(entry).collect();
    let largest = column.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
    if largest < UNIT * digits.len() as f64 || largest >= LARGEST {
        return false;
    }
    if is_new {
        lattice.append(&column, scale as f64);
    } else {
        lattice.replace_last(&column);
    }
    true
}

/// For each coefficient, how many leading bits of its fraction are zeros in a true factor, and its degree. The most come first.
fn columns(image: &Image, budget: &Budget) -> Result<Vec<(u32, usize)>> {
    let sizes: Vec<f64> =
        image.f.iter().map(|c| if c.is_zero() { f64::NEG_INFINITY } else { integer::log2(c) }).collect();
    budget.spend(cost::TERM * (sizes.len() as u64).pow(2))?;
    let modulus_bits = integer::log2(&image.modulus);
    let room = |degree| (modulus_bits - coefficient_bound(&sizes, degree).max(0.0)).max(0.0) as u32;
    let mut columns = Vec::from_iter((0..sizes.len() - 1).map(|degree| (room(degree), degree)));
    columns.retain(|column| column.0 >= PORTION);
    columns.sort_unstable_by(|a, b| b.cmp(a));
    Ok(columns)
}

/// A bound, in bits, on a coefficient of `f*g'/g` for any factor `g`, from the bits of the coefficients of `f`.
///
/// It is a sum of coefficients of `f/(x - r)` over roots `r`. Each is the sum of `f(k)*r^(k - degree - 1)` over the `k` above
/// `degree`, and also, but for its sign, over the others. Any radius bounds the first for the roots within it, and the
/// second for those beyond.
fn coefficient_bound(sizes: &[f64], degree: usize) -> f64 {
    const HALVINGS: usize = 20;
    let largest = |range: std::ops::Range<usize>, radius: f64| {
        range.map(|k| sizes[k] + radius * (k as f64 - degree as f64 - 1.0)).fold(f64::NEG_INFINITY, f64::max)
    };
    let sides = |radius| (largest(degree + 1..sizes.len(), radius), largest(0..degree + 1, radius));
    let mut radius = 0.0;
    let mut step = sizes.iter().copied().fold(1.0, f64::max);
    for _ in 0..HALVINGS {
        let (within, beyond) = sides(radius);
        step /= 2.0;
        radius += if within < beyond { step } else { -step };
    }
    let (within, beyond) = sides(radius);
    within.max(beyond) + 2.0 * libm::log2(sizes.len() as f64) + 1.0
}
