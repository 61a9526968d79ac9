//! Gauss's elimination as it is done by hand: with whole multiples of numbered equations, and then back substitution.

use super::{open_system, sides};
use crate::algebra::linear::with_zeros;
use crate::algebra::{Field, Order, Ring, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Token};
use crate::linear::Row;
use crate::poly::Dense;
use crate::print::document::{Explanation, Formula, Sentence, sentence};

/// A system with more equations or unknowns is only stated, and one with ten times as many not even that.
const MOST_SHOWN: usize = 12;

/// The coefficients and then the right side, under the number that the reader knows them by.
struct Equation {
    number: usize,
    entries: Vec<Scalar>,
}

struct Working<'a> {
    steps: &'a mut Explanation,
    field: &'a Field<'a>,
    unknowns: Vec<Expr>,
    last_number: usize,
}

pub fn explain(
    steps: &mut Explanation,
    field: &Field<'_>,
    typed: &[Expr],
    rows: &[Row<Scalar>],
    names: &[&str],
) -> Result<()> {
    let size = rows.len().max(names.len());
    if size <= 10 * MOST_SHOWN {
        open_system(steps, typed, names);
    }
    if size > MOST_SHOWN {
        steps.say("Eliminate each unknown from the other equations, which takes too many steps to show.");
        return Ok(());
    }
    let unknowns = names.iter().map(|name| Expr::symbol(name)).collect();
    let mut working = Working { steps, field, unknowns, last_number: rows.len() };
    let mut open = Vec::new();
    for ((row, equation), number) in rows.iter().zip(typed).zip(1..) {
        let entries = with_zeros(row, names.len() + 1);
        let is_standard = working.written(&entries)?.to_string() == Formula::from(sides(equation)).to_string();
        open.push(match is_standard {
            true => Equation { number, entries },
            false => working.derive(format!("Write ({number}) with the unknowns on the left:").into(), entries)?,
        });
    }
    let mut pivots = Vec::new();
    for column in 0..names.len() {
        // The plainest coefficient leads: 1, then another number.
        let rank = |entry: &Scalar| entry.as_number().map_or(2, |number| usize::from(!number.is_unit()));
        let holding = (0..open.len()).filter(|&at| !open[at].entries[column].is_zero());
        let Some(lead) = holding.min_by_key(|&at| rank(&open[at].entries[column])) else { continue };
        let pivot = open.remove(lead);
        for equation in open.iter_mut().filter(|equation| !equation.entries[column].is_zero()) {
            *equation = working.eliminated(equation, &pivot, column)?;
        }
        pivots.push((column, pivot));
    }
    if let Some(clash) = open.iter().find(|equation| !equation.entries[names.len()].is_zero()) {
        working.steps.say(format!("Equation ({}) has no unknown left, and does not hold.", clash.number));
        return Ok(());
    }
    working.substitute_back(&pivots)
}

impl Working<'_> {
    /// The left side, with these in the places of the unknowns.
    fn left_side(&self, entries: &[Scalar], unknowns: &[Expr]) -> Result<Expr> {
        let present = entries.iter().zip(unknowns).filter(|term| !term.0.is_zero());
        let terms = present.map(|(entry, unknown)| {
            let coefficient = self.field.write(entry)?;
            Ok(match entry.as_number().filter(|number| number.is_unit()) {
                _ if unknown.view().symbol().is_some() => Expr::tidy_product([coefficient, unknown.clone()]),
                Some(unit) if unit.is_one() => unknown.clone(),
                Some(_) => -unknown,
                None => coefficient * unknown,
            })
        });
        let join = |sum: Expr, term: Expr| match term.view().first_factor().token() == Token::Neg && term.len() > 1 {
            true if term.view().terms().len() == 1 || term.view().token() == Token::Neg => sum - term.negated(),
            _ => sum + term,
        };
        Ok(terms.collect::<Result<Vec<_>>>()?.into_iter().reduce(join).unwrap_or_default())
    }

    fn written(&self, entries: &[Scalar]) -> Result<Formula> {
        Ok((self.left_side(entries, &self.unknowns)?, self.field.write(&entries[self.unknowns.len()])?).into())
    }

    fn derive(&mut self, rule: Sentence, entries: Vec<Scalar>) -> Result<Equation> {
        self.last_number += 1;
        let formula = self.written(&entries)?.numbered(self.last_number);
        self.steps.show(rule, [formula]);
        Ok(Equation { number: self.last_number, entries })
    }

    /// The least whole multiples of the two that cancel the column. No division is made, so it holds for all parameters.
    fn eliminated(&mut self, equation: &Equation, pivot: &Equation, column: usize) -> Result<Equation> {
        let field = self.field;
        let ratio = field.div(&equation.entries[column], &pivot.entries[column])?;
        let [theirs, own] = [ratio.numerator(), ratio.denominator()].map(|side| field.polynomial(side.into_owned()));
        let (theirs, own) = (theirs?, own?);
        let ring = Ring::of_scalars(field);
        let mut entries = ring.add_multiple(ring.scale(&equation.entries, &own)?, &pivot.entries, &-&theirs)?;
        entries.resize(self.unknowns.len() + 1, Scalar::ZERO);
        let multiple = |times: &Scalar, number: usize| match times.is_one() {
            true => Ok(Sentence::from(format!("({number})"))),
            false => field.write(times).map(|times| sentence![times, format!(" times ({number})")]),
        };
        let target = multiple(&own, equation.number)?;
        let action = match field.starts_negative(&theirs.numerator(), Order::Descending) {
            true => sentence!["add ", multiple(&-&theirs, pivot.number)?, " to ", target],
            false => sentence!["subtract ", multiple(&theirs, pivot.number)?, " from ", target],
        };
        self.derive(sentence!["To eliminate ", &self.unknowns[column], ", ", action, ":"], entries)
    }

    /// From the last pivot up. An unknown with no pivot stands for itself.
    fn substitute_back(&mut self, pivots: &[(usize, Equation)]) -> Result<()> {
        let field = self.field;
        let count = self.unknowns.len();
        let mut values = Vec::from_iter((0..count).map(Scalar::atom));
        let mut shown = self.unknowns.clone();
        for (column, Equation { number, entries }) in pivots.iter().rev() {
            let rest = field.sub(&entries[count], &field.dot(&entries[column + 1..count], &values[column + 1..])?)?;
            values[*column] = field.div(&rest, &entries[*column])?;
            let value = field.write(&values[*column])?;
            let solved = Formula::from((self.unknowns[*column].clone(), value.clone()));
            if (column + 1..count).any(|at| !entries[at].is_zero() && shown[at] != self.unknowns[at]) {
                let filled = (self.left_side(entries, &shown)?, field.write(&entries[count])?);
                self.steps.show(format!("Put what is known into ({number}), and solve:"), [filled.into(), solved]);
            } else if self.written(entries)?.to_string() != solved.to_string() {
                self.steps.show(format!("From ({number}):"), [solved]);
            }
            shown[*column] = value;
        }
        Ok(())
    }
}
