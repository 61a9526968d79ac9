//! Rational functions under shifts of the index, and Gosper's algorithm for sums of hypergeometric terms.

use crate::algebra::linear::eliminate;
use crate::algebra::{Ring, Scalar, Univariate};
use crate::error::Result;
use crate::number::Number;
use crate::poly::Dense;

/// Factors further apart than this are not matched, since the product between them would be too long to read.
const FURTHEST: i64 = 64;

/// `f(n + by)`.
pub(crate) fn shift(ring: Ring<'_>, f: &[Scalar], by: i64) -> Result<Univariate> {
    ring.shifted(f.to_vec(), &by.into())
}

/// A rational function as a constant, and its monic factors above and below, each as often as it divides.
pub(crate) struct Ratio {
    pub constant: Scalar,
    pub above: Vec<Univariate>,
    pub below: Vec<Univariate>,
}

impl Ratio {
    pub fn new(ring: Ring<'_>, value: &Scalar) -> Result<Self> {
        let (above, below) = (ring.collect(&value.numerator())?, ring.collect(&value.denominator())?);
        let constant = ring.field.div(&above[above.len() - 1], &below[below.len() - 1])?;
        let repeated = |f: &[Scalar]| {
            Ok::<_, crate::Error>(ring.factor(f)?.into_iter().flat_map(|(g, times)| vec![g; times]).collect())
        };
        Ok(Self { constant, above: repeated(&above)?, below: repeated(&below)? })
    }

    /// Takes out each pair `q(n + h)/q(n)` for which `accept` holds of `q` and `h`, and gives those.
    pub fn take_shifts(
        &mut self,
        ring: Ring<'_>,
        accept: impl Fn(&[Scalar], i64) -> Result<bool>,
    ) -> Result<Vec<(Univariate, i64)>> {
        let mut pairs = Vec::new();
        for p in std::mem::take(&mut self.above) {
            let mut matches = Vec::new();
            for (at, q) in self.below.iter().enumerate().filter(|entry| entry.1.len() == p.len()) {
                let gap = ring.field.div(&ring.field.sub(&p[p.len() - 2], &q[p.len() - 2])?, &(p.len() - 1).into())?;
                if let Some(h) = gap.as_number().and_then(Number::to_i64).filter(|h| h.abs() <= FURTHEST)
                    && shift(ring, q, h)? == p
                    && accept(q, h)?
                {
                    matches.push((at, h));
                }
            }
            match matches.into_iter().min_by_key(|entry| entry.1.abs()) {
                Some((at, h)) => pairs.push((self.below.swap_remove(at), h)),
                None => self.above.push(p),
            }
        }
        Ok(pairs)
    }
}

/// For a term with `t(n + 1)/t(n) = ratio`, a rational `y` such that `y*t` has the forward difference `t`.
pub(crate) fn antidifference(ring: Ring<'_>, ratio: &Scalar) -> Result<Option<Scalar>> {
    let (field, mut ratio) = (ring.field, Ratio::new(ring, ratio)?);
    let mut c = vec![Scalar::ONE];
    for (q, h) in ratio.take_shifts(ring, |_, h| Ok(h > 0))? {
        c = (0..h).try_fold(c, |c, by| ring.mul(&c, &shift(ring, &q, by)?))?;
    }
    let a = ratio.above.iter().try_fold(vec![ratio.constant], |all, f| ring.mul(&all, f))?;
    let b = shift(ring, &ratio.below.iter().try_fold(vec![Scalar::ONE], |all, f| ring.mul(&all, f))?, -1)?;
    // Solves `a(n)*x(n + 1) - b(n)*x(n) = c(n)` for a polynomial `x`.
    let mut length = c.len() + 1;
    if a.len() == b.len() && a.len() > 1 && a[a.len() - 1].is_one() {
        let special = field.sub(&b[b.len() - 2], &a[a.len() - 2])?.as_number().and_then(Number::to_i64);
        length = length
            .max(special.filter(|degree| (0..=FURTHEST).contains(degree)).map_or(0, |degree| degree as usize + 1));
    }
    let column = |degree: usize| {
        let power = [vec![Scalar::ZERO; degree], vec![Scalar::ONE]].concat();
        ring.sub(ring.mul(&a, &shift(ring, &power, 1)?)?, &ring.mul(&b, &power)?)
    };
    let columns = (0..length).map(column).chain([Ok(c.clone())]).collect::<Result<Vec<_>>>()?;
    let row = |k: usize| columns.iter().map(|column| column.get(k).cloned().unwrap_or_default()).collect();
    let echelon = eliminate(field, (0..length + a.len().max(b.len())).map(row).collect(), length)?;
    if echelon.contradictions().next().is_some() {
        return Ok(None);
    }
    let x = echelon.solution(field, |_| Ok(Scalar::ZERO))?;
    field.div(&ring.value(&ring.mul(&b, &x)?)?, &ring.value(&c)?).map(Some)
}
