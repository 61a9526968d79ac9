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

    /// The whole numbers at which a factor is zero.
    pub fn whole_roots(&self) -> impl Iterator<Item = i64> {
        let linear = self.above.iter().chain(&self.below).filter(|factor| factor.len() == 2);
        linear.filter_map(|factor| factor[0].as_number()?.to_i64()?.checked_neg())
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
    Ok(telescoped(ring, ratio, &[Scalar::ONE])?.map(|found| found.multiple))
}

/// For a term `t` and rational functions `r`, `multiple*t` has the forward difference `sum(weights*r)*t`.
pub(crate) struct Telescoped {
    /// Constants, of which the last is 1.
    pub weights: Vec<Scalar>,
    pub multiple: Scalar,
}

/// Zeilberger's form of the algorithm, in which the weights are unknowns of the same linear system.
pub(crate) fn telescoped(ring: Ring<'_>, ratio: &Scalar, factors: &[Scalar]) -> Result<Option<Telescoped>> {
    let field = ring.field;
    let (numerators, common) = field.over_common_denominator(factors)?;
    let common = field.polynomial(common)?;
    let ratio = field.div(&field.mul(ratio, &common)?, &super::terms::moved(ring, &common, 1)?)?;
    let mut ratio = Ratio::new(ring, &ratio)?;
    let mut c = vec![Scalar::ONE];
    for (q, h) in ratio.take_shifts(ring, |_, h| Ok(h > 0))? {
        c = (0..h).try_fold(c, |c, by| ring.mul(&c, &shift(ring, &q, by)?))?;
    }
    let a = ratio.above.iter().try_fold(vec![ratio.constant], |all, f| ring.mul(&all, f))?;
    let b = shift(ring, &ratio.below.iter().try_fold(vec![Scalar::ONE], |all, f| ring.mul(&all, f))?, -1)?;
    // Solves `a(n)*x(n + 1) - b(n)*x(n) = sum(weights*sides)` for a polynomial `x`.
    let sides =
        numerators.iter().map(|numerator| ring.mul(&c, &ring.collect(numerator)?)).collect::<Result<Vec<_>>>()?;
    let longest = sides.iter().map(Vec::len).max().unwrap_or(0);
    let mut length = longest + 1;
    if a.len() != b.len() || !a[a.len() - 1].is_one() {
        length = length.saturating_sub(a.len().max(b.len()));
    }
    if a.len() == b.len() && a.len() > 1 && a[a.len() - 1].is_one() {
        let special = field.sub(&b[b.len() - 2], &a[a.len() - 2])?.as_number().and_then(Number::to_i64);
        length = length
            .max(special.filter(|degree| (0..=FURTHEST).contains(degree)).map_or(0, |degree| degree as usize + 1));
    }
    let column = |degree: usize| {
        let power = [vec![Scalar::ZERO; degree], vec![Scalar::ONE]].concat();
        ring.sub(ring.mul(&a, &shift(ring, &power, 1)?)?, &ring.mul(&b, &power)?)
    };
    let columns = (0..length).map(column).chain(sides.into_iter().map(Ok)).collect::<Result<Vec<_>>>()?;
    let row = |k: usize| columns.iter().map(|column| column.get(k).cloned().unwrap_or_default()).collect();
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let echelon = eliminate(field, (0..height).map(row).collect(), columns.len() - 1)?;
    if echelon.contradictions().next().is_some() {
        return Ok(None);
    }
    let mut x = echelon.solution(field, |_| Ok(Scalar::ZERO))?;
    let weights = x.split_off(length).iter().map(|moved| -moved).chain([Scalar::ONE]).collect();
    let multiple = field.div(&ring.value(&ring.mul(&b, &ring.trimmed(x))?)?, &field.mul(&ring.value(&c)?, &common)?)?;
    Ok(Some(Telescoped { weights, multiple }))
}
