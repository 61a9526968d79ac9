//! The method of the generating function: its partial fractions over the roots, each expanded as a binomial series.

use super::mode::{Mode, Shape};
use super::{Problem, rational_series, series_parts};
use crate::algebra::{Order, Ring, Scalar, Univariate};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::number::Number;
use crate::poly::Dense;
use crate::print::document::Explanation;
use crate::recurrence::shifted;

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

    fn explain_series(&self, fractions: &[Vec<Univariate>], steps: &mut Explanation) -> Result<()> {
        let (field, sequence, recurrence) = (self.ring.field, self.sequence, self.sequence.recurrence);
        let ring = Ring::new(field, &recurrence.fresh_name("z"))?;
        let (z, order) = (field.atom(ring.variable), sequence.order);
        let whole = Expr::apply(&recurrence.fresh_name("G"), &[&z]);
        let (term, place) =
            (recurrence.term(&shifted(&recurrence.index, 0)), shifted(&recurrence.index, -sequence.first));
        let summand = term * z.clone().pow(&place);
        steps.say(format!(
            "Let `{whole}` be the sum of `{summand}` over all `{}` from {} on.",
            recurrence.index, sequence.first
        ));

        let (opening, multiplier) = series_parts(ring, &self.constant.characteristic, &self.terms)?;
        let write = |value: &Scalar| field.quotient(value, Order::Ascending);
        let (value, multiplier, opening) =
            (rational_series(ring, &self.annihilator, &self.terms)?, ring.value(&multiplier)?, ring.value(&opening)?);
        let driven = field.sub(&field.mul(&value, &multiplier)?, &opening)?;
        let right =
            Expr::tidy_sum([field.expanded(&opening, Order::Ascending)?, field.factored(&driven, Order::Ascending)?]);
        let rest = if driven.is_zero() { "" } else { ", and the right side sums to a rational function" };
        let text = format!(
            "Multiply the recurrence by the matching power of `{z}`, and sum. The first {} left over{rest}:",
            if order == 1 { "term is".into() } else { format!("{order} terms are") }
        );
        steps
            .show(text, [(Expr::tidy_product([field.expanded(&multiplier, Order::Ascending)?, whole.clone()]), right)]);
        steps.show("Solve for the series, and factor:", [(whole.clone(), field.factored(&value, Order::Ascending)?)]);

        let mut parts = Vec::new();
        for (mode, fractions) in self.modes.iter().zip(fractions) {
            let over = |numerator: &Scalar, root: Expr, k: usize| {
                let below =
                    Expr::tidy_sum([1.into(), Expr::tidy_product([root, z.clone()]).negated()]).tidy_power(k + 1);
                Ok::<_, crate::Error>(if numerator.is_zero() {
                    0.into()
                } else {
                    Expr::tidy_product([write(numerator)? / below])
                })
            };
            for (k, fraction) in fractions.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
                match mode.roots(self.ring)? {
                    Some(roots) => {
                        for root in roots {
                            parts.push(over(&self.ring.evaluate(fraction, &root)?, write(&root)?, k)?);
                        }
                    }
                    None => parts.push(mode.sum_over_roots(
                        self.ring,
                        &over(&self.ring.value(fraction)?, field.atom(self.ring.variable), k)?,
                    )?),
                }
            }
        }
        steps.show("Split it into partial fractions:", [(whole, Expr::tidy_sum(parts))]);

        let (root, m, k) = (
            field.atom(self.ring.variable),
            Expr::symbol(&recurrence.fresh_name("m")),
            Expr::symbol(&recurrence.fresh_name("k")),
        );
        let (simple, power) = (1 - &root * &z, root.pow(&m));
        let rule = match fractions.iter().any(|fractions| fractions.len() > 1) {
            true => {
                format!("`{}` is `{}`", 1 / simple.pow(&k + 1), Expr::call(Func::Binomial, &[&(&m + &k), &k]) * power)
            }
            false => format!("`{}` is `{power}`", 1 / simple),
        };
        steps.say(format!(
            "The coefficient of `{}` in {rule}. Read it off each fraction, with `{m} = {place}`.",
            z.pow(&m)
        ));
        if self.modes.iter().any(|mode| matches!(mode.shape, Shape::Wave { .. })) {
            steps.say("Conjugate roots add up to a cosine and a sine, by de Moivre's formula.");
        }
        Ok(())
    }
}
