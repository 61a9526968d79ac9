//! The order of `rootof`: the real roots ascending, then the others by real part and by imaginary part.
//!
//! Balls prove that two parts differ, but never that they are equal. That takes a symmetry: if a reflection permutes
//! the roots, and the image of a ball meets no other ball, then its root is its own image and lies on the mirror.

use std::cmp::Ordering;

use super::Polynomial;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{IBig, Number, integer};
use crate::numeric::{Arithmetic, Ball, Complex};
use crate::poly::{Dense, Integers};

struct Root {
    ball: Complex,
    /// Whether its real part is exactly that of the centroid.
    is_central: bool,
}

/// The roots in order, and how many from the first have a proved place. None if the balls are too wide to tell which
/// roots lie on a mirror.
pub(super) fn arrange(
    polynomial: &Polynomial,
    balls: Vec<Complex>,
    work: &Arithmetic<'_>,
) -> Result<Option<(Vec<Complex>, usize)>> {
    work.spend_linear(2 * (balls.len() as u64).pow(2))?;
    let is_real = polynomial.is_real();
    let centre = mirror_line(polynomial, &balls, work)?;
    let mut roots = Vec::with_capacity(balls.len());
    for (index, ball) in balls.iter().enumerate() {
        let is_alone = |image: Complex| balls.iter().enumerate().all(|(at, other)| at == index || !other.meets(&image));
        let mut root = Root { ball: ball.clone(), is_central: false };
        if is_real && !ball.is_real() && ball.im.holds_zero() {
            if !is_alone(ball.conj()) {
                return Ok(None);
            }
            root.ball.im = Ball::ZERO;
        }
        if let Some(centre) = centre.as_ref().filter(|centre| !ball.is_exact_zero() && centre.meets(&ball.re)) {
            if !is_alone(Complex::new(centre.clone().scaled(1).minus(&ball.re, work.precision), ball.im.clone())) {
                return Ok(None);
            }
            root.ball.re = centre.clone();
            root.is_central = true;
        }
        roots.push(root);
    }
    // The real roots have balls that do not meet, so their midpoints are in their order.
    let is_off_axis = |root: &Root| !root.ball.im.holds_zero();
    roots.sort_by(|a, b| is_off_axis(a).cmp(&is_off_axis(b)).then_with(|| compare(&a.ball.re, &b.ball.re)));
    let on_axis = roots.partition_point(|root| !is_off_axis(root));
    let mut proved = if roots[..on_axis].iter().all(|root| root.ball.is_real()) { roots.len() } else { 0 };
    let mut start = on_axis;
    while start < roots.len() {
        let length = run_length(&roots[start..]);
        let run = &mut roots[start..start + length];
        run.sort_by(|a, b| compare(&a.ball.im, &b.ball.im));
        // A root and its conjugate have one real part, so they are in one run, and a run of two is such a pair.
        let is_level = length == 1 || is_real && length == 2 || run.iter().all(|root| root.is_central);
        if !is_level {
            proved = proved.min(start);
        }
        start += length;
    }
    Ok(Some((roots.into_iter().map(|root| root.ball).collect(), proved)))
}

/// The order of the midpoints. Rounding a difference keeps its sign.
fn compare(a: &Ball, b: &Ball) -> Ordering {
    const SIGN_BITS: usize = 64;
    a.midpoint().minus(&b.midpoint(), SIGN_BITS).mantissa.cmp(&0.into())
}

/// The fewest roots from the first whose real parts are all proved to lie below those of the rest.
fn run_length(roots: &[Root]) -> usize {
    let mut length = 1;
    let mut index = 0;
    while index < length {
        let last_met = roots[length..].iter().rposition(|other| other.ball.re.meets(&roots[index].ball.re));
        length += last_met.map_or(0, |last| last + 1);
        index += 1;
    }
    length
}

/// The centroid of the roots, if a ball meets the vertical line through it, and that line is a mirror.
fn mirror_line(polynomial: &Polynomial, balls: &[Complex], work: &Arithmetic<'_>) -> Result<Option<Ball>> {
    let Some(all @ [.., second, leading]) = polynomial.rationals.as_deref() else { return Ok(None) };
    let centroid = (-second).div(&leading.mul(&(all.len() - 1).into(), work.budget)?, work.budget)?;
    let centre = work.number(&centroid).re;
    let is_met = balls.iter().any(|ball| ball.re.meets(&centre));
    Ok((is_met && is_symmetric(all, &centroid, work.budget)?).then_some(centre))
}

/// Whether `P(c + t)` is even or odd in `t`. With `c = a/b`, that is so of `b^n*P(x/b)` around `a`.
fn is_symmetric(coefficients: &[Number], centroid: &Number, budget: &Budget) -> Result<bool> {
    let mut scale = IBig::ONE;
    let mut f = Number::over_common_denominator(coefficients, budget)?.0;
    for c in f.iter_mut().rev() {
        *c *= &scale;
        scale = integer::mul(&scale, &centroid.denominator(), budget)?;
    }
    let shifted = if centroid.is_zero() { f } else { Integers(budget).shifted(f, &centroid.numerator())? };
    Ok(shifted.iter().rev().skip(1).step_by(2).all(IBig::is_zero))
}
