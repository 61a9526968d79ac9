//! The method of the characteristic polynomial: a particular solution by undetermined coefficients, and then the
//! constants of the homogeneous solution from the start values.

use super::Problem;
use super::mode::{Mode, Shape, scaled, spelled_weight};
use crate::algebra::linear::eliminate;
use crate::algebra::{Order, Scalar};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::print::document::{Explanation, Sentence, sentence};
use crate::recurrence::shifted;
use crate::solve::working::quadratic;

/// The place of one weight: its mode, its power of the index, and its basic solution.
type Slot = (usize, usize, usize);

impl Problem<'_> {
    pub(super) fn by_characteristic(&mut self, steps: &mut Explanation) -> Result<()> {
        let (field, sequence) = (self.ring.field, self.sequence);
        let (homogeneous, particular): (Vec<_>, Vec<_>) =
            self.slots().partition(|&(mode, power, _)| power < self.modes[mode].homogeneous);
        let index = shifted(&sequence.recurrence.index, 0);
        let part = |name: &str| Expr::apply(&sequence.recurrence.fresh_name(name), &[&index]);
        let whole = sequence.recurrence.term(&index);
        if sequence.recurrence.subscripted.contains(&sequence.recurrence.name) {
            ["h", "p"].into_iter().for_each(|name| steps.write_with_subscript(&sequence.recurrence.fresh_name(name)));
        }
        self.explain_roots(steps)?;
        let constants = self.name_weights(&homogeneous, "C")?;
        match particular.is_empty() {
            true => steps.show("So the general solution is", [(whole.clone(), self.write(|_, _| true)?)]),
            false => steps.show(
                "So without its right side, the recurrence has the general solution",
                [(part("h"), self.write(|_, _| true)?)],
            ),
        }
        if !particular.is_empty() {
            let unknowns = self.name_weights(&particular, "A")?;
            let is_particular = |mode: &Mode, power| power >= mode.homogeneous;
            let resonant = particular.iter().any(|&(mode, ..)| self.modes[mode].homogeneous > 0);
            let reason = match resonant {
                true => sentence![
                    " A part of it solves the recurrence without a right side, and so takes a factor ",
                    &index,
                    " for each time that it is a root."
                ],
                false => Sentence::default(),
            };
            let rule = sentence!["Look for a particular solution of the same form as the right side.", reason];
            steps.show(rule, [(part("p"), self.write(is_particular)?)]);
            let rows = self.particular_system(&particular)?;
            self.fit(
                &particular,
                &unknowns,
                rows,
                sentence!["Put it into the recurrence, at consecutive values of ", &index, ":"],
                steps,
            )?;
            steps.show("The particular solution is", [(part("p"), self.write(is_particular)?)]);
            steps.show("The general solution is the sum of the two:", [(whole, self.write(|_, _| true)?)]);
        }
        self.set_weights(&homogeneous, vec![Scalar::ZERO; homogeneous.len()]);
        let (mut forced, columns) = (self.values(sequence.order)?, self.columns(&homogeneous, sequence.order)?);
        forced.resize(sequence.order, Scalar::ZERO);
        let row = |k: usize| {
            columns.iter().map(|column| Ok(column[k].clone())).chain([field.sub(&self.terms[k], &forced[k])]).collect()
        };
        let rows = (0..sequence.order).map(row).collect::<Result<_>>()?;
        let (text, mut unshown) = ("The start values give these equations for the constants:", Explanation::default());
        self.fit(
            &homogeneous,
            &constants,
            rows,
            text.into(),
            if sequence.recurrence.starts.is_empty() || sequence.order == 0 { &mut unshown } else { steps },
        )
    }

    fn slots(&self) -> impl Iterator<Item = Slot> {
        let of_mode = |(at, mode): (usize, &Mode)| {
            let degree = mode.factor.len() - 1;
            (0..mode.weights.len()).flat_map(move |power| (0..degree).map(move |basic| (at, power, basic)))
        };
        self.modes.iter().enumerate().flat_map(of_mode)
    }

    fn set_weights(&mut self, slots: &[Slot], values: Vec<Scalar>) {
        slots
            .iter()
            .zip(values)
            .for_each(|(&(mode, power, basic), value)| self.modes[mode].weights[power][basic] = value);
    }

    /// Puts a numbered unknown in each slot. The letter `C` is taken if it stands for a missing start value.
    fn name_weights(&mut self, slots: &[Slot], letter: &str) -> Result<Vec<Scalar>> {
        let (field, recurrence) = (self.ring.field, self.sequence.recurrence);
        let is_taken = letter == "C" && (1..self.sequence.order).contains(&recurrence.starts.len());
        let unknown = |number| {
            field
                .variable(&recurrence.fresh_name(&format!("{}{number}", if is_taken { "K" } else { letter })))
                .map(Scalar::atom)
        };
        let unknowns = (0..slots.len()).map(unknown).collect::<Result<Vec<_>>>()?;
        self.set_weights(slots, unknowns.clone());
        Ok(unknowns)
    }

    /// For each slot, the first values of the solution that its weight multiplies.
    fn columns(&self, slots: &[Slot], count: usize) -> Result<Vec<Vec<Scalar>>> {
        let (field, first) = (self.ring.field, self.sequence.first);
        let column = |&(mode, power, basic): &Slot| {
            let unit: Vec<Scalar> =
                (0..self.modes[mode].factor.len() - 1).map(|i| i64::from(i == basic).into()).collect();
            let wave = self.wave(&self.modes[mode], &unit, count)?;
            wave.iter().zip(first..).map(|(value, n)| field.mul(value, &field.pow(&n.into(), power as i64)?)).collect()
        };
        slots.iter().map(column).collect()
    }

    fn particular_system(&self, slots: &[Slot]) -> Result<Vec<Vec<Scalar>>> {
        let (field, characteristic) = (self.ring.field, &self.constant.characteristic);
        let columns = self.columns(slots, slots.len() + self.sequence.order)?;
        let row = |k: usize| {
            columns.iter().chain([&self.terms]).map(|column| field.dot(characteristic, &column[k..])).collect()
        };
        (0..slots.len()).map(row).collect()
    }

    /// Solves for the weights in `slots`, and shows the system and its solution.
    fn fit(
        &mut self,
        slots: &[Slot],
        unknowns: &[Scalar],
        rows: Vec<Vec<Scalar>>,
        text: Sentence,
        steps: &mut Explanation,
    ) -> Result<()> {
        let field = self.ring.field;
        let equation = |row: &Vec<Scalar>| {
            let terms = row
                .iter()
                .zip(unknowns)
                .filter(|pair| !pair.0.is_zero())
                .map(|(c, unknown)| Ok(scaled(field.write(c)?, field.write(unknown)?)));
            Ok((Expr::tidy_sum(terms.collect::<Result<Vec<_>>>()?), field.write(&row[slots.len()])?))
        };
        steps.show(text, rows.iter().map(equation).collect::<Result<Vec<_>>>()?);
        let singular =
            |_| Err(Error::no_closed_form("the basic solutions are not independent, so there is no closed form here"));
        let values = eliminate(field, rows, slots.len())?.solution(field, singular)?;
        let solved = unknowns
            .iter()
            .zip(&values)
            .map(|(unknown, value)| Ok((field.write(unknown)?, spelled_weight(field, value)?)));
        steps.advance(if slots.len() == 1 { "This gives" } else { "These give" }, solved.collect::<Result<Vec<_>>>()?);
        self.set_weights(slots, values);
        Ok(())
    }

    fn explain_roots(&self, steps: &mut Explanation) -> Result<()> {
        let (ring, field) = (self.ring, self.ring.field);
        let (r, index) = (field.atom(ring.variable), Expr::symbol(&self.sequence.recurrence.index));
        let polynomial = field.expanded(&ring.value(&self.constant.characteristic)?, Order::Descending)?;
        let aside = if self.constant.forcing.families.is_empty() { "" } else { ", without its right side," };
        steps.show(
            sentence![
                "A power ",
                r.clone().pow(&index),
                format!(" solves it{aside} if "),
                &r,
                " is a root of the characteristic polynomial:"
            ],
            [(polynomial.clone(), 0.into())],
        );
        let own = || self.modes.iter().filter(|mode| mode.homogeneous > 0);
        if own().map(|mode| mode.homogeneous).sum::<usize>() > 1 {
            let factor = |mode: &Mode| {
                Ok(field.expanded(&ring.value(&mode.factor)?, Order::Descending)?.tidy_power(mode.homogeneous))
            };
            steps.show(
                "It factors:",
                [(polynomial, Expr::tidy_product(own().map(factor).collect::<Result<Vec<_>>>()?))],
            );
        }
        let is_plain = |mode: &&Mode| mode.homogeneous == 1 && mode.factor.len() == 2;
        let plain = own().filter(is_plain).map(|mode| Ok((r.clone(), field.write(&-&mode.factor[0])?)));
        let plain = plain.collect::<Result<Vec<_>>>()?;
        steps.advance(if plain.len() == 1 { "It has the root" } else { "It has the roots" }, plain);
        for mode in own().filter(|mode| !is_plain(mode)) {
            let times = match mode.homogeneous {
                1 => Sentence::default(),
                times => sentence![
                    format!(", of multiplicity {times}, which allows lower powers of "),
                    &index,
                    " as factors"
                ],
            };
            let factor = mode.polynomial(ring)?;
            let Some(roots) = mode.roots(ring)? else {
                steps.say(sentence![
                    factor,
                    " has no handy formula for its roots, so we sum over them as ",
                    &r,
                    times,
                    "."
                ]);
                continue;
            };
            if roots.len() == 1 {
                steps.show(
                    sentence!["From ", factor, " comes the root", times, ":"],
                    [(r.clone(), field.write(&roots[0])?)],
                );
                continue;
            }
            quadratic::explain(steps, field, &mode.factor, &r, false)?;
            if mode.homogeneous > 1 {
                steps.say(sentence!["These are two roots", times, "."]);
            }
            if let Shape::Wave { radius, angle } = &mode.shape {
                let angles = Sentence::listing([angle.expr.clone(), angle.expr.negated()]);
                let modulus = sentence!["They have the modulus ", field.write(radius)?];
                steps.say(sentence![
                    modulus,
                    " and the angles ",
                    angles,
                    ", so their powers combine to a cosine and a sine."
                ]);
            }
        }
        Ok(())
    }
}
