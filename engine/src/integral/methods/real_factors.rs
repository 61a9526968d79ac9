//! Real factors in radicals, for the polynomials that have short ones.

use crate::algebra::decide::leaning;
use crate::algebra::{Field, Ring, Scalar, Univariate};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::number::Number;
use crate::poly::Dense;

/// Monic factors, two or more, of a monic polynomial with no rational factor.
pub(super) fn real_factors(ring: Ring<'_>, q: &[Scalar]) -> Result<Option<Vec<Univariate>>> {
    let degree = q.len() - 1;
    let step = (1..=degree).filter(|&power| !q[power].is_zero()).fold(0, num_integer::gcd);
    let spread = |f: &Univariate, step: usize| {
        Vec::from_iter(
            (0..=(f.len() - 1) * step).map(|at| if at % step == 0 { f[at / step].clone() } else { Scalar::ZERO }),
        )
    };
    // It is a polynomial of a low degree in a power of the variable.
    for low in [2, 3, 5, 4].into_iter().filter(|&low| degree.is_multiple_of(low) && step % (degree / low) == 0) {
        let inner = Vec::from_iter(q.iter().step_by(degree / low).cloned());
        let is_binomial = step == degree;
        let factors = match low {
            2 => of_quadratic(ring.field, &inner)?.map(Vec::from),
            3 | 5 if is_binomial => Some(of_odd_binomial(ring, &inner)?),
            4 => of_quartic(ring, &inner)?.map(Vec::from),
            _ => None,
        };
        if let Some(factors) = factors {
            return Ok(Some(factors.iter().map(|factor| spread(factor, degree / low)).collect()));
        }
    }
    Ok(None)
}

fn of_quadratic(field: &Field<'_>, q: &[Scalar]) -> Result<Option<[Univariate; 2]>> {
    let mean = field.mul(&q[1], &Number::HALF.into())?;
    let square = field.sub(&field.mul(&mean, &mean)?, &q[0])?;
    if leaning(field, &square)?.is_negative() {
        return Ok(None);
    }
    let root = field.square_root(&square)?;
    Ok(Some([field.sub(&mean, &root)?, field.add(&mean, &root)?].map(|constant| vec![constant, Scalar::ONE])))
}

/// By its real root, and for a fifth power also by the quadratic that has the golden ratio times that root.
fn of_odd_binomial(ring: Ring<'_>, q: &[Scalar]) -> Result<Vec<Univariate>> {
    let field = ring.field;
    let sign = if leaning(field, &q[0])?.is_negative() { -1 } else { 1 };
    let offset = field.read(&(sign * (sign * field.write(&q[0])?).pow(Expr::from(1) / (q.len() - 1))))?;
    let mut factors = vec![vec![offset.clone(), Scalar::ONE]];
    if q.len() == 6 {
        let golden = field.read(&(-(1 + Expr::from(5).through(Func::Sqrt)) / 2))?;
        factors.push(vec![field.mul(&offset, &offset)?, field.mul(&golden, &offset)?, Scalar::ONE]);
    }
    factors.push(factors.iter().try_fold(q.to_vec(), |rest, factor| ring.quotient(&rest, factor))?);
    Ok(factors)
}

/// Descartes's method: with no cubic term, `y^4 + p*y^2 + q*y + r` has factors `y^2 ± s*y + ...`, where `s^2` is a positive
/// root of `z^3 + 2*p*z^2 + (p^2 - 4*r)*z - q^2`. That root must be at hand.
fn of_quartic(ring: Ring<'_>, quartic: &[Scalar]) -> Result<Option<[Univariate; 2]>> {
    let field = ring.field;
    let times = |value: &Scalar, factor: Number| field.mul(value, &factor.into());
    let shift = times(&quartic[3], Number::ratio(1, 4))?;
    let [r, q, p, ..] = &ring.shifted(quartic.to_vec(), &-&shift)?[..] else { return Ok(None) };
    let discriminant = field.sub(&field.mul(p, p)?, &times(r, 4i64.into())?)?;
    let twice = times(p, 2i64.into())?;
    let mut roots = Vec::new();
    if !q.is_zero() {
        let resolvent = [-&field.mul(q, q)?, discriminant, twice, Scalar::ONE];
        roots.extend(
            ring.factor(&resolvent)?.into_iter().filter(|factor| factor.0.len() == 2).map(|factor| -&factor.0[0]),
        );
    } else if leaning(field, &discriminant)?.is_negative() {
        roots.push(field.sub(&times(&field.square_root(r)?, 2i64.into())?, p)?);
    } else if let Some(factors) = of_quadratic(field, &[r.clone(), p.clone(), Scalar::ONE])? {
        let [f, g] = factors.map(|f| ring.shifted(vec![f[0].clone(), Scalar::ZERO, Scalar::ONE], &shift));
        return Ok(Some([f?, g?]));
    }
    for z in roots {
        if !leaning(field, &z)?.is_negative() {
            let s = field.square_root(&z)?;
            let mean = field.add(p, &z)?;
            let factor = |s: Scalar| {
                ring.shifted(vec![times(&field.sub(&mean, &field.div(q, &s)?)?, Number::HALF)?, s, Scalar::ONE], &shift)
            };
            return Ok(Some([factor(-&s)?, factor(s)?]));
        }
    }
    Ok(None)
}
