//! The method of the generating function: its partial fractions over the roots, each expanded as a binomial series.

use super::Problem;
use super::mode::Mode;
use crate::algebra::{Scalar, Univariate};
use crate::error::Result;
use crate::number::Number;
use crate::poly::Dense;
use crate::print::document::Explanation;
use crate::recurrence::generating::series_parts;

impl Problem<'_> {
    pub(super) fn by_series(&mut self, steps: Option<&mut Explanation>) -> Result<()> {
        let (numerator, denominator) = series_parts(self.ring, &self.annihilator, &self.terms)?;
        let fractions = self
            .modes
            .iter()
            .map(|mode| self.partial_fractions(mode, &numerator, &denominator))
            .collect::<Result<Vec<_>>>()?;
        for (at, fractions) in fractions.iter().enumerate() {
            self.modes[at].weights = self.expand_fractions(&self.modes[at], fractions)?;
        }
        steps.map_or(Ok(()), |steps| self.explain_series(&fractions, steps))
    }

    /// The numerators over `(1 - r*z)^k` for `k` from 1 up, as polynomials in the root `r`.
    ///
    /// With `z = (1 - t)/r`, they are the first coefficients of the series in `t` of `t^multiplicity` times the whole.
    fn partial_fractions(&self, mode: &Mode, numerator: &[Scalar], denominator: &[Scalar]) -> Result<Vec<Univariate>> {
        let (ring, field, times, degree) = (self.ring, self.ring.field, mode.weights.len(), denominator.len() - 1);
        // The coefficient of `t^k` in `r^degree*f((1 - t)/r)`.
        let taylor = |f: &[Scalar], k: usize| {
            let (mut reversed, mut binomial) = (
                vec![Scalar::ZERO; (degree + 1).saturating_sub(k)],
                Number::from(if k.is_multiple_of(2) { 1i64 } else { -1 }),
            );
            for (i, c) in f.iter().enumerate().skip(k) {
                reversed[degree - i] = field.mul(c, &binomial.clone().into())?;
                binomial = binomial.mul(&Number::ratio(i as i64 + 1, (i + 1 - k) as i64), field.budget)?;
            }
            Ok::<_, crate::Error>(ring.div_rem(&crate::algebra::trimmed(reversed), &mode.factor)?.1)
        };
        let below = (times..2 * times).map(|k| taylor(denominator, k)).collect::<Result<Vec<_>>>()?;
        let (inverse, mut series) = (ring.inverse(&below[0], &mode.factor)?, Vec::<Univariate>::new());
        for k in 0..times {
            let mut known = below[1..].iter().zip(series.iter().rev()).filter(|pair| !pair.0.is_empty());
            let rest = known.try_fold(taylor(numerator, k)?, |rest, (a, b)| ring.sub(rest, &ring.mul(a, b)?))?;
            series.push(ring.mul_rem(&rest, &inverse, &mode.factor)?);
        }
        series.reverse();
        Ok(series)
    }

    /// The coefficient of `z^m` in `1/(1 - r*z)^(k + 1)` is `binomial(m + k, k)*r^m`, where `m` is `n - first`.
    fn expand_fractions(&self, mode: &Mode, fractions: &[Univariate]) -> Result<Vec<Vec<Scalar>>> {
        let (ring, first) = (self.ring, self.sequence.first);
        let (mut binomial, mut by_power) = (vec![Scalar::ONE], vec![Vec::new(); fractions.len()]);
        for (k, fraction) in (1..).zip(fractions) {
            for (sum, coefficient) in by_power.iter_mut().zip(&binomial) {
                *sum = ring.add_multiple(std::mem::take(sum), fraction, coefficient)?;
            }
            binomial = ring.mul(&binomial, &[Number::ratio(k - first, k).into(), Number::ratio(1, k).into()])?;
        }
        if first != self.offset {
            let back =
                ring.inverse(&ring.power_of_variable((first - self.offset) as u64, &mode.factor)?, &mode.factor)?;
            by_power = by_power.iter().map(|sum| ring.mul_rem(sum, &back, &mode.factor)).collect::<Result<_>>()?;
        }
        by_power.into_iter().map(|sum| mode.weights_of(ring, sum)).collect()
    }
}
