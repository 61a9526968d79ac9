//! The integral of a proper fraction over a square-free denominator, in real form.
//!
//! It is the sum of `r*log(x - root)` for the residue `r` at each root. Roots with one residue share a logarithm (Lazard,
//! Rioboo and Trager), and conjugate residues give inverse tangents that have no jumps (Rioboo).

use super::real_factors::real_factors;
use crate::algebra::decide::{Leaning, leaning};
use crate::algebra::extension::Extension;
use crate::algebra::{Order, Ring, Scalar, Univariate};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::number::{Number, primes};
use crate::poly::Dense;

pub(super) fn integral(ring: Ring<'_>, numerator: &[Scalar], denominator: &[Scalar]) -> Result<Expr> {
    let lead = ring.field.recip(&denominator[denominator.len() - 1])?;
    let mut pending = vec![(ring.scale(numerator, &lead)?, ring.monic(denominator)?)];
    let mut terms = Vec::new();
    while let Some((a, q)) = pending.pop() {
        if a.is_empty() {
            continue;
        } else if q.len() <= 3 {
            terms.push(of_low_degree(ring, &a, &q)?);
            continue;
        }
        let residue = ring.mul_rem(&a, &ring.inverse(&ring.derivative(&q)?, &q)?, &q)?;
        let minimal = minimal_polynomial(ring, &residue, &q)?;
        if let [constant] = &residue[..] {
            terms.push(coefficient(ring, constant)? * log(ring, &q)?);
        } else if let Some(minimal) = minimal.as_ref().filter(|minimal| minimal.len() == 3) {
            terms.push(of_two_residues(ring, &residue, &q, minimal)?);
        } else if let Some(factors) = real_factors(ring, &q)? {
            for f in factors {
                let others = ring.rem(&ring.quotient(&q, &f)?, &f)?;
                pending.push((ring.mul_rem(&a, &ring.inverse(&others, &f)?, &f)?, f));
            }
        } else {
            terms.push(over_roots(ring, &residue, &q, minimal)?);
        }
    }
    Ok(terms.into_iter().sum())
}

fn coefficient(ring: Ring<'_>, value: &Scalar) -> Result<Expr> {
    ring.field.factored(value, Order::Descending)
}

fn written(ring: Ring<'_>, f: &[Scalar]) -> Result<Expr> {
    ring.field.write(&ring.value(f)?)
}

/// Up to a constant.
fn log(ring: Ring<'_>, f: &[Scalar]) -> Result<Expr> {
    Ok(written(ring, &ring.cleared(f)?)?.through(Func::Log))
}

/// With a square root of a constant, for a formula that is even in that root.
pub(super) fn over_root(ring: Ring<'_>, above: &Scalar, root: &Scalar) -> Result<Expr> {
    let field = ring.field;
    if root.as_number().is_some() {
        return field.context.normal(&field.factored(&field.div(above, root)?, Order::Descending)?);
    }
    let plain = field
        .context
        .normal(&(field.factored(above, Order::Descending)? / field.factored(root, Order::Descending)?))?;
    let cleared = field.context.normal(&field.factored(&field.div(above, root)?, Order::Descending)?)?;
    Ok(if cleared.weight() < plain.weight() { cleared } else { plain })
}

/// `(m*x + n)/q` is a multiple of `q'/q` and one of `1/q`.
fn of_low_degree(ring: Ring<'_>, a: &[Scalar], q: &[Scalar]) -> Result<Expr> {
    let field = ring.field;
    let cleared = ring.cleared(q)?;
    let slope = ring.derivative(&cleared)?;
    let (share, rest) = ring.div_rem(&ring.scale(a, &cleared[q.len() - 1])?, &slope)?;
    let logarithm = coefficient(ring, &ring.value(&share)?)? * log(ring, q)?;
    let ([rest], [c, b, lead]) = (&rest[..], &cleared[..]) else { return Ok(logarithm) };
    let discriminant = field.sub(&field.mul(b, b)?, &field.mul(&field.mul(c, lead)?, &4i64.into())?)?;
    let sign = leaning(field, &discriminant)?;
    let root = field.square_root(&if sign.is_negative() { -&discriminant } else { discriminant })?;
    let ratio = over_root(ring, &ring.value(&slope)?, &root)?;
    let function = match sign {
        Leaning::Positive => {
            let side =
                |offset: &Scalar| log(ring, &ring.monic(&ring.add(slope.clone(), std::slice::from_ref(offset))?)?);
            side(&-&root)? - side(&root)?
        }
        Leaning::LikelyPositive => -2 * ratio.through(Func::Atanh),
        _ => 2 * ratio.through(Func::Atan),
    };
    Ok(logarithm + over_root(ring, rest, &root)? * function)
}

/// That of the residues, if it has a lower degree than `q`. Newton's identities give the one with a root for each root of
/// `q`, and that is a power of it.
fn minimal_polynomial(ring: Ring<'_>, residue: &[Scalar], q: &[Scalar]) -> Result<Option<Univariate>> {
    let field = ring.field;
    let degree = q.len() - 1;
    if residue.len() < 2 || primes::factor_word(degree as u64)[..] == [(degree as u64, 1)] {
        return Ok(None);
    }
    let of_roots = ring.power_sums(q, degree)?;
    let mut power = vec![Scalar::ONE];
    let mut sums = Vec::new();
    let mut descending = vec![Scalar::ONE];
    for k in 1..=degree {
        power = ring.mul_rem(&power, residue, q)?;
        sums.push(field.dot(&power, &of_roots)?);
        descending.push(field.div(&-&field.dot(descending.iter().rev(), &sums)?, &k.into())?);
    }
    descending.reverse();
    let repeated = ring.gcd(&descending, &ring.derivative(&descending)?)?;
    (repeated.len() > 1).then(|| ring.monic(&ring.quotient(&descending, &repeated)?)).transpose()
}

/// The factor of `q` whose roots have the residue `t`, with coefficients that are polynomials in `t`.
fn factor_for(ring: Ring<'_>, residue: &[Scalar], q: &[Scalar], minimal: &[Scalar]) -> Result<Vec<Univariate>> {
    let lifted = |f: &[Scalar]| Vec::from_iter(f.iter().map(|c| ring.trimmed(vec![c.clone()])));
    let mut difference = lifted(residue);
    difference[0] = vec![residue[0].clone(), (-1i64).into()];
    let extension = Extension::new(ring, minimal);
    extension.monic(&extension.gcd(&lifted(q), &difference)?)
}

/// For residues `mean ± root`, the factors are `a ± root*b`.
fn of_two_residues(ring: Ring<'_>, residue: &[Scalar], q: &[Scalar], minimal: &[Scalar]) -> Result<Expr> {
    let field = ring.field;
    let factor = factor_for(ring, residue, q, minimal)?;
    let [constant, linear] =
        [0, 1].map(|power| ring.trimmed(factor.iter().map(|c| c.get(power).cloned().unwrap_or_default()).collect()));
    let mean = field.mul(&minimal[1], &Number::ratio(-1, 2).into())?;
    let square = field.sub(&field.mul(&mean, &mean)?, &minimal[0])?;
    let is_complex = leaning(field, &square)?.is_negative();
    let root = field.square_root(&if is_complex { -&square } else { square })?;
    let a = ring.add_multiple(constant, &linear, &mean)?;
    let b = ring.scale(&linear, &root)?;
    let odd = match is_complex {
        true => 2 * continuous_angle(ring, a, b)?,
        false => log(ring, &ring.add(a.clone(), &b)?)? - log(ring, &ring.sub(a, &b)?)?,
    };
    Ok(coefficient(ring, &mean)? * log(ring, q)? + coefficient(ring, &root)? * odd)
}

/// Inverse tangents of polynomials, with the derivative of `atan(a/b)` for coprime `a` and `b`. With `b*d - a*c = 1`, that
/// is `atan(a*d + b*c) + atan(d/c)`, and the degrees fall.
fn continuous_angle(ring: Ring<'_>, mut a: Univariate, mut b: Univariate) -> Result<Expr> {
    let mut terms = Vec::new();
    while !b.is_empty() && a.len().max(b.len()) > 1 {
        if a.len() < b.len() {
            (a, b) = (ring.sub(Vec::new(), &b)?, a);
        }
        if let [constant] = &b[..] {
            terms.push(over_root(ring, &ring.value(&a)?, constant)?);
            break;
        }
        let d = ring.inverse(&ring.rem(&b, &a)?, &a)?;
        let c = ring.quotient(&ring.mul(&b, &d)?, &a)?;
        terms.push(over_root(ring, &ring.value(&ring.add(ring.mul(&a, &d)?, &ring.mul(&b, &c)?)?)?, &Scalar::ONE)?);
        (a, b) = (d, c);
    }
    Ok(terms.into_iter().map(|tangent| tangent.through(Func::Atan)).sum())
}

fn over_roots(ring: Ring<'_>, residue: &[Scalar], q: &[Scalar], minimal: Option<Univariate>) -> Result<Expr> {
    let field = ring.field;
    let x = field.atom(ring.variable);
    let others = [written(ring, q)?, written(ring, residue)?];
    let t = Expr::symbol(&Expr::fresh_letter(&["r", "t"], &others));
    let in_root = |f: &[Scalar]| Ok::<_, crate::Error>(written(ring, f)?.with_values(&[(&x.to_string(), &t)]));
    let (polynomial, term) = match minimal {
        None => (in_root(&ring.cleared(q)?)?, in_root(residue)? * (&x - &t).through(Func::Log)),
        Some(minimal) => {
            let factor = factor_for(ring, residue, q, &minimal)?;
            let terms = factor.iter().enumerate().map(|(degree, c)| Ok(in_root(c)? * x.clone().pow(degree)));
            (in_root(&ring.cleared(&minimal)?)?, &t * terms.sum::<Result<Expr>>()?.through(Func::Log))
        }
    };
    Ok(Expr::call(Func::RootSum, &[&polynomial, &t, &term]))
}
