//! Decides exactly whether steps can cancel out, by the first phase of the simplex method with Bland's rule.
//!
//! Either some convex combination of the steps is zero, or a linear form is positive on them all (Gordan).

use num_traits::ToPrimitive;

use super::show;
use crate::budget::Budget;
use crate::cost;
use crate::error::{Error, Result};
use crate::number::{IBig, Number, integer};

/// A linear form with whole coefficients that is positive on each step.
pub(super) fn level(steps: &[&[i64]], dimension: usize, budget: &Budget) -> Result<Vec<i128>> {
    if steps.iter().all(|step| step.iter().sum::<i64>() > 0) {
        return Ok(vec![1; dimension]);
    }
    // A column for each step, one for each artificial variable, and the right side. The last row has the costs.
    let (count, width) = (steps.len(), steps.len() + dimension + 2);
    budget.tokens(2 * width * (dimension + 2))?;
    let entry = |row: usize, column: usize| match steps.get(column) {
        Some(step) => step.get(row).copied().unwrap_or(1),
        None => i64::from(column == count + row || (column == width - 1 && row == dimension)),
    };
    let cost = |column| {
        if (count..width - 1).contains(&column) {
            0
        } else {
            -(0..=dimension).map(|row| entry(row, column)).sum::<i64>()
        }
    };
    let mut rows: Vec<Vec<Number>> =
        (0..=dimension).map(|row| (0..width).map(|column| entry(row, column).into()).collect()).collect();
    rows.push((0..width).map(|column| cost(column).into()).collect());
    let mut basis: Vec<usize> = (count..width - 1).collect();
    while let Some(column) = rows[dimension + 1][..width - 1].iter().position(Number::is_negative) {
        budget.spend(cost::LOOKUP * (width * rows.len()) as u64)?;
        let ratio = |row: usize| Ok((rows[row][width - 1].div(&rows[row][column], budget)?, basis[row], row));
        let ratios =
            (0..=dimension).filter(|&row| rows[row][column].is_positive()).map(ratio).collect::<Result<Vec<_>>>()?;
        let Some((.., leaving)) = ratios.into_iter().min() else { break };
        let pivot =
            rows[leaving].iter().map(|entry| entry.div(&rows[leaving][column], budget)).collect::<Result<Vec<_>>>()?;
        for row in &mut rows {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(entry, above)| entry.sub(&above.mul(&row[column], budget)?, budget))
                .collect::<Result<_>>()?;
        }
        (rows[leaving], basis[leaving]) = (pivot, column);
    }
    let costs = &rows[dimension + 1];
    if costs[width - 1].is_zero() {
        let used = (0..count)
            .filter(|step| basis.iter().zip(&rows).any(|(column, row)| column == step && !row[width - 1].is_zero()));
        let names: Vec<_> = used.map(|step| show(steps[step])).collect();
        return Err(Error::invalid(format!(
            "the steps {} can cancel out, so infinitely many paths lead to a point",
            names.join(" ")
        )));
    }
    let form = costs[count..count + dimension]
        .iter()
        .map(|cost| cost.sub(&Number::ONE, budget))
        .collect::<Result<Vec<_>>>()?;
    let common = form.iter().try_fold(IBig::ONE, |all, c| integer::lcm(&all, &c.denominator(), budget))?;
    let whole = form.iter().map(|c| {
        (c.numerator() * (&common / c.denominator())).to_i64().filter(|c| c.unsigned_abs() < 1 << 48).map(i128::from)
    });
    whole
        .collect::<Option<_>>()
        .ok_or_else(|| Error::unsupported("the steps come too close to cancelling out to be worked with"))
}
