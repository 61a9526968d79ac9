//! The method of the generating function, as it is written out.

use super::Problem;
use super::mode::{Shape, scaled, spelled_weight};
use crate::algebra::{Order, Ring, Scalar, Univariate};
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::poly::Dense;
use crate::print::document::{Explanation, Formula, sentence};
use crate::recurrence::generating::{series_of, series_parts, sum_from};
use crate::recurrence::sequence::moved;
use crate::recurrence::shifted;
use crate::solve::working::quadratic;

/// With more partial fractions, the equations for them are not shown.
const MOST_UNKNOWNS: usize = 8;

/// `numerator/(1 - root*z)^power`.
struct Fraction {
    root: Scalar,
    power: usize,
    numerator: Scalar,
}

impl Problem<'_> {
    /// `fractions` has the numerators of each mode by ascending powers, as polynomials in its root.
    pub(super) fn explain_series(&self, fractions: &[Vec<Univariate>], steps: &mut Explanation) -> Result<()> {
        let recurrence = self.sequence.recurrence;
        let ring = Ring::new(self.ring.field, &recurrence.fresh_name("z"))?;
        let z = ring.field.atom(ring.variable);
        let (whole, series) = series_of(recurrence, &z, self.sequence.first);
        steps.show("Take the generating function", [(whole.clone(), series)]);
        self.explain_sums(ring, &whole, steps)?;
        if self.modes.is_empty() {
            return Ok(());
        }
        self.explain_fractions(ring, &whole, fractions, steps)?;

        let r = ring.field.atom(self.ring.variable);
        let [m, k] = [["m", "j"], ["k", "i"]].map(|choices| recurrence.fresh_letter(&choices));
        let place = shifted(&recurrence.index, -self.sequence.first);
        let m = Expr::symbol(if self.sequence.first == 0 { &recurrence.index } else { &m });
        let (simple, powers) = (1 - &r * &z, r.pow(&m) * z.clone().pow(&m));
        let (name, fraction, term) = match fractions.iter().any(|fractions| fractions.len() > 1) {
            true => {
                let k = Expr::symbol(&k);
                ("binomial", 1 / simple.pow(&k + 1), Expr::call(Func::Binomial, &[&(&m + &k), &k]) * powers)
            }
            false => ("geometric", 1 / simple, powers),
        };
        steps.show(
            format!("Each fraction is a multiple of a {name} series:"),
            [(fraction, sum_from(&term, &m.to_string(), 0))],
        );
        let term = recurrence.term(&Expr::symbol(&recurrence.index));
        steps.say(sentence!["The coefficient of ", z.pow(place), " is ", term, "."]);
        if self.modes.iter().any(|mode| matches!(mode.shape, Shape::Wave { .. })) {
            steps.say("Conjugate roots add up to a cosine and a sine, by de Moivre's formula.");
        }
        Ok(())
    }

    /// From the recurrence to an equation for the generating function.
    fn explain_sums(&self, ring: Ring<'_>, whole: &Expr, steps: &mut Explanation) -> Result<()> {
        let (field, sequence, recurrence) = (ring.field, self.sequence, self.sequence.recurrence);
        let (index, order, first) = (&*recurrence.index, sequence.order, sequence.first);
        let z = field.atom(ring.variable);
        let power = z.clone().pow(shifted(index, -first));
        let term = |back: usize| recurrence.term(&shifted(index, -(back as i64)));
        let earlier = self.constant.characteristic.iter().rev().enumerate().skip(1).filter(|entry| !entry.1.is_zero());
        let earlier = earlier.map(|(back, c)| Ok((back, field.write(&-c)?))).collect::<Result<Vec<_>>>()?;
        // The right side, with `part` for each earlier term and then `rest`.
        let right = |part: &dyn Fn(usize) -> Result<Expr>, rest: &Expr| {
            let terms = earlier.iter().map(|(back, c)| {
                let part = part(*back)?;
                Ok(match c.view().has(|token| token == Token::Div) {
                    true => c * part,
                    false => Expr::tidy_product([c.clone(), part]),
                })
            });
            terms.chain([Ok(rest.clone())]).collect::<Result<Vec<_>>>().map(Expr::tidy_sum)
        };
        let forcing = field.write(&moved(sequence.ring, index, &self.constant.forcing.value, -sequence.highest)?)?;
        let explicit = Formula::from((term(0), right(&|back| Ok(term(back)), &forcing)?));
        if explicit.to_string() != Formula::from((recurrence.left.clone(), recurrence.right.clone())).to_string() {
            steps.show(sentence!["Write the recurrence for ", term(0), ":"], [explicit]);
        }

        let from = first + order as i64;
        let summed = |factor: Expr, from: i64| sum_from(&Expr::tidy_product([factor, power.clone()]), index, from);
        let driven_sum = if forcing.is_int(0) { forcing } else { summed(forcing, from) };
        steps.show(
            sentence![
                "Multiply the recurrence by ",
                &power,
                ", and sum from ",
                (Expr::symbol(index), from.into()),
                " on:"
            ],
            [(summed(term(0), from), right(&|back| Ok(summed(term(back), from)), &driven_sum)?)],
        );
        let shifted_sum = |back: usize| Ok(z.clone().tidy_power(back) * summed(term(0), from - back as i64));
        steps.advance(
            sentence!["Shift the index of each sum on the right, so that all have ", term(0), ":"],
            [(summed(term(0), from), right(&shifted_sum, &driven_sum)?)],
        );

        let (opening, multiplier) = series_parts(ring, &self.constant.characteristic, &self.terms)?;
        let (numerator, denominator) = series_parts(ring, &self.annihilator, &self.terms)?;
        let value = field.div(&ring.value(&numerator)?, &ring.value(&denominator)?)?;
        let (opening, multiplier) = (ring.value(&opening)?, ring.value(&multiplier)?);
        let driven = field.factored(&field.sub(&field.mul(&value, &multiplier)?, &opening)?, Order::Ascending)?;
        if !driven_sum.is_int(0) {
            steps.show(
                "The last sum follows from the geometric series and its derivatives:",
                [(driven_sum, driven.clone())],
            );
        }
        let less_first = |count: usize| {
            let head = field.expanded(&-&ring.value(&self.terms[..count])?, Order::Ascending)?;
            Ok::<_, crate::Error>(Expr::tidy_sum([whole.clone(), head]))
        };
        steps.show(
            sentence!["Each sum of terms is ", whole, " less its first terms:"],
            [(less_first(order)?, right(&|back| Ok(z.clone().tidy_power(back) * less_first(order - back)?), &driven)?)],
        );
        let collected = Expr::tidy_product([field.expanded(&multiplier, Order::Ascending)?, whole.clone()]);
        steps.advance("Collect:", [(collected, Expr::tidy_sum([field.expanded(&opening, Order::Ascending)?, driven]))]);
        steps
            .advance(sentence!["Solve for ", whole, ":"], [(whole.clone(), quotient(ring, &numerator, &denominator)?)]);
        Ok(())
    }

    fn explain_fractions(
        &self,
        ring: Ring<'_>,
        whole: &Expr,
        all: &[Vec<Univariate>],
        steps: &mut Explanation,
    ) -> Result<()> {
        let field = ring.field;
        let z = field.atom(ring.variable);
        let written = |value: &Scalar| field.quotient(value, Order::Ascending);
        let base = |root: &Scalar| {
            let root = written(root)?;
            let is_fraction = root.view().token() == Token::Div && root.view().number().is_none();
            let term = if is_fraction { root * &z } else { Expr::tidy_product([root, z.clone()]) };
            Ok::<_, crate::Error>(Expr::tidy_sum([1.into(), term.negated()]))
        };
        let over = |numerator: Expr, root: &Scalar, power: usize| {
            let below = base(root)?.tidy_power(power);
            Ok::<_, crate::Error>(match numerator.view().token() {
                _ if numerator.is_int(0) => numerator,
                Token::Div => numerator * (1 / below),
                _ => Expr::tidy_product([numerator / below]),
            })
        };
        let mut factors = Vec::new();
        let mut fractions = Vec::new();
        let mut over_roots = Vec::new();
        for (mode, numerators) in self.modes.iter().zip(all) {
            let Some(roots) = mode.roots(self.ring)? else {
                let reversed = Vec::from_iter(mode.factor.iter().rev().cloned());
                factors.push(field.expanded(&ring.value(&reversed)?, Order::Ascending)?.tidy_power(numerators.len()));
                for (numerator, power) in numerators.iter().zip(1..).filter(|entry| !entry.0.is_empty()) {
                    let term = over(written(&self.ring.value(numerator)?)?, &Scalar::atom(self.ring.variable), power)?;
                    over_roots.push(mode.sum_over_roots(self.ring, &term)?);
                }
                continue;
            };
            if roots.len() == 2 {
                let r = field.atom(self.ring.variable);
                let rule = sentence!["The denominator has the factor ", 1 - &r * &z, " for each root of"];
                steps.show(rule, [(mode.polynomial(self.ring)?, 0.into())]);
                quadratic::explain(steps, field, &mode.factor, &r, false)?;
            }
            for root in roots {
                factors.push(base(&root)?.tidy_power(numerators.len()));
                for (numerator, power) in numerators.iter().zip(1..) {
                    fractions.push(Fraction {
                        numerator: self.ring.evaluate(numerator, &root)?,
                        root: root.clone(),
                        power,
                    });
                }
            }
        }
        let (numerator, denominator) = series_parts(ring, &self.annihilator, &self.terms)?;
        if self.annihilator.len() > 2 && (factors.len() > 1 || over_roots.is_empty()) {
            let expanded = field.expanded(&ring.value(&denominator)?, Order::Ascending)?;
            steps.show("Factor the denominator:", [(expanded, Expr::tidy_product(factors))]);
        }
        if over_roots.is_empty() && (2..=MOST_UNKNOWNS).contains(&fractions.len()) {
            let recurrence = self.sequence.recurrence;
            let letter = |(letter, number): (char, usize)| {
                Expr::symbol(&recurrence.fresh_letter(&[&letter.to_string(), &format!("A{number}")]))
            };
            let unknowns = Vec::from_iter("ABCEFHJK".chars().zip(1..=fractions.len()).map(letter));
            let terms = fractions
                .iter()
                .zip(&unknowns)
                .map(|(fraction, unknown)| over(unknown.clone(), &fraction.root, fraction.power));
            steps.show(
                "Look for partial fractions:",
                [(whole.clone(), Expr::tidy_sum(terms.collect::<Result<Vec<_>>>()?))],
            );
            let cofactor = |Fraction { root, power, .. }: &Fraction| {
                ring.quotient(&denominator, &ring.pow(&[Scalar::ONE, -root], *power)?)
            };
            let cofactors = fractions.iter().map(cofactor).collect::<Result<Vec<_>>>()?;
            let equation = |degree: usize| {
                let weights = cofactors
                    .iter()
                    .zip(&unknowns)
                    .filter_map(|(f, unknown)| Some((f.get(degree).filter(|c| !c.is_zero())?, unknown)));
                let terms = weights.map(|(weight, unknown)| Ok(scaled(written(weight)?, unknown.clone())));
                Ok((
                    Expr::tidy_sum(terms.collect::<Result<Vec<_>>>()?),
                    written(numerator.get(degree).unwrap_or(&Scalar::ZERO))?,
                ))
            };
            let rule =
                sentence!["Multiply by the denominator, and compare the coefficients of each power of ", &z, ":"];
            steps.show(rule, (0..fractions.len()).map(equation).collect::<Result<Vec<_>>>()?);
            let values = fractions
                .iter()
                .zip(unknowns)
                .map(|(fraction, unknown)| Ok((unknown, spelled_weight(field, &fraction.numerator)?)));
            steps.advance("These give", values.collect::<Result<Vec<_>>>()?);
        }
        let terms = fractions
            .iter()
            .map(|fraction| over(spelled_weight(field, &fraction.numerator)?, &fraction.root, fraction.power));
        let sum = Expr::tidy_sum(terms.chain(over_roots.into_iter().map(Ok)).collect::<Result<Vec<_>>>()?);
        steps.advance("So in partial fractions:", [(whole.clone(), sum)]);
        Ok(())
    }
}

/// As it is, though its sides may have a common factor, since the partial fractions are over all of the denominator.
fn quotient(ring: Ring<'_>, numerator: &[Scalar], denominator: &[Scalar]) -> Result<Expr> {
    let [above, below] = [numerator, denominator].map(|f| ring.field.expanded(&ring.value(f)?, Order::Ascending));
    let (above, below) = (above?, below?);
    Ok(if below.is_int(1) { above } else { above / below })
}
