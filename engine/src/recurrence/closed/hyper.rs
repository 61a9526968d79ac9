//! Petkovšek's algorithm for the hypergeometric solutions of a recurrence with polynomial coefficients.
//!
//! The quotient `a(n + 1)/a(n)` of such a solution is `z*A(n)/B(n)*C(n + 1)/C(n)`, where `A` divides the lowest coefficient
//! and `B` the highest, shifted. Each choice of those leaves a few values of `z`, and a recurrence for the polynomial `C`.

use crate::algebra::linear::eliminate;
use crate::algebra::{Ring, Scalar, Univariate};
use crate::cost;
use crate::error::Result;
use crate::poly::Dense;
use crate::recurrence::sequence::whole_zeros;
use crate::solve::quadratic_roots;
use crate::sums::gosper::shift;

/// The quotient `a(n + 1)/a(n)` of a solution of `sum(coefficients[i]*a(n + i)) = 0`, the simplest first. Only factors over
/// the field of the coefficients are tried, and square roots for `z`.
pub(super) fn quotient(ring: Ring<'_>, coefficients: &[Univariate]) -> Result<Option<Scalar>> {
    let field = ring.field;
    let order = coefficients.len() - 1;
    let above = divisors(ring, &coefficients[0])?;
    let below = divisors(ring, &shift(ring, &coefficients[order], 1 - order as i64)?)?;
    field.budget.foresee(cost::REWRITE as f64 * above.len() as f64 * below.len() as f64)?;
    let mut pairs = Vec::from_iter(above.iter().flat_map(|a| below.iter().map(move |b| (a, b))));
    pairs.sort_by_key(|(a, b)| a.len() + b.len());
    let mut found: Option<Scalar> = None;
    for (a, b) in pairs {
        // The degrees of the coefficients for `C` show whether any `z` fits, before they are multiplied out.
        let degree = |i: usize| {
            (!coefficients[i].is_empty()).then(|| coefficients[i].len() + i * a.len() + (order - i) * b.len())
        };
        let top = (0..=order).map(degree).max().flatten();
        let leading =
            (0..=order).map(|i| coefficients[i].last().filter(|_| degree(i) == top).cloned().unwrap_or_default());
        for z in nonzero_roots(ring, ring.trimmed(leading.collect()))? {
            let mut scaled = Vec::new();
            for (i, coefficient) in coefficients.iter().enumerate() {
                let mut factors = (0..order).map(|j| shift(ring, if j < i { a } else { b }, j as i64));
                scaled.push(
                    factors
                        .try_fold(ring.scale(coefficient, &field.pow(&z, i as i64)?)?, |all, f| ring.mul(&all, &f?))?,
                );
            }
            if let Some(c) = polynomial_solution(ring, &scaled)? {
                let above = ring.value(&ring.scale(&ring.mul(a, &shift(ring, &c, 1)?)?, &z)?)?;
                let quotient = field.div(&above, &ring.value(&ring.mul(b, &c)?)?)?;
                found = found.filter(|known| known.size() <= quotient.size()).or(Some(quotient));
            }
        }
    }
    Ok(found)
}

/// All monic divisors.
fn divisors(ring: Ring<'_>, f: &[Scalar]) -> Result<Vec<Univariate>> {
    let mut all = vec![vec![Scalar::ONE]];
    for (factor, times) in if f.len() > 1 { ring.factor(f)? } else { Vec::new() } {
        let count = all.len();
        ring.field.budget.tokens(count * (times + 1) * f.len() * 4)?;
        for at in 0..count * times {
            all.push(ring.mul(&all[at], &factor)?);
        }
    }
    Ok(all)
}

fn nonzero_roots(ring: Ring<'_>, mut f: Univariate) -> Result<Vec<Scalar>> {
    f.drain(..f.iter().take_while(|c| c.is_zero()).count());
    let mut roots = Vec::new();
    for (factor, _) in if f.len() > 1 { ring.factor(&f)? } else { Vec::new() } {
        match factor.len() {
            2 => roots.push(-&factor[0]),
            3 => roots.extend(quadratic_roots(ring.field, &factor)?),
            _ => {}
        }
    }
    Ok(roots)
}

/// The lowest polynomial that solves the recurrence.
///
/// In terms of differences, the operator raises the degree by a fixed number, unless the degree is a root of the indicial
/// polynomial. So the largest whole root bounds the degree of a solution (Abramov).
fn polynomial_solution(ring: Ring<'_>, coefficients: &[Univariate]) -> Result<Option<Univariate>> {
    let field = ring.field;
    // Writing the shift as one plus the difference is a Taylor shift by 1.
    let mut by_difference = coefficients.to_vec();
    for low in 0..by_difference.len() {
        for at in (low..by_difference.len() - 1).rev() {
            by_difference[at] = ring.add(by_difference[at].clone(), &by_difference[at + 1])?;
        }
    }
    let excess = |(j, f): (usize, &Univariate)| (!f.is_empty()).then(|| f.len() as i64 - j as i64);
    let most = by_difference.iter().enumerate().map(excess).max().flatten();
    let mut indicial = Vec::new();
    let mut falling = vec![Scalar::ONE];
    for (j, f) in by_difference.iter().enumerate() {
        if let Some(lead) = f.last().filter(|_| excess((j, f)) == most) {
            indicial = ring.add_multiple(indicial, &falling, lead)?;
        }
        falling = ring.mul(&falling, &[(-(j as i64)).into(), Scalar::ONE])?;
    }
    let Some(degree) = whole_zeros(ring, &ring.value(&indicial)?)?.into_iter().filter(|&root| root >= 0).max() else {
        return Ok(None);
    };
    field.budget.foresee(cost::TERM as f64 * (degree as f64).powi(3))?;
    let count = degree as usize + 1;
    let mut images = coefficients.to_vec();
    let mut columns = Vec::new();
    for _ in 0..count {
        columns.push(images.iter().try_fold(Vec::new(), |sum, image| ring.add(sum, image))?);
        for (i, image) in images.iter_mut().enumerate() {
            *image = ring.mul(image, &[i.into(), Scalar::ONE])?;
        }
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let row = |k: usize| columns.iter().map(|column| column.get(k).cloned().unwrap_or_default()).collect();
    let echelon = eliminate(field, (0..height).map(row).collect(), count)?;
    let lowest = (0..count).find(|&column| echelon.is_free(column));
    lowest
        .map(|lowest| Ok(ring.trimmed(echelon.solution(field, |free| Ok(i64::from(free == lowest).into()))?)))
        .transpose()
}
