//! A linear recurrence that fits some terms: the shortest with constant coefficients, or else one with polynomials.

mod constant;
mod polynomial;

use super::Recurrence;
use crate::algebra::{Field, Ring, Scalar, decide};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::modular::Modulus;
use crate::rewrite::Context;

/// A recurrence that fits given terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    recurrence: Recurrence,
    confirmations: usize,
}

impl Guess {
    /// The recurrence for `a(n)`. Its start values begin later than the terms if the first few do not obey it.
    pub fn recurrence(&self) -> &Recurrence {
        &self.recurrence
    }

    /// How many terms fit beyond those that any recurrence of this length could be made to fit. It is at least 1.
    pub fn confirmations(&self) -> usize {
        self.confirmations
    }
}

/// The terms have the indices from `first` on.
pub(crate) fn guess(context: &Context, terms: &[Expr], first: i64) -> Result<Guess> {
    let field = Field::new(context);
    let ring = Ring::new(&field, "n")?;
    let values = terms.iter().map(|term| field.read(term)).collect::<Result<Vec<_>>>()?;
    if terms.iter().any(|term| term.holds("n") || term.holds("a")) || first.unsigned_abs() > super::MOST_INDEX as u64 {
        return Err(Error::invalid("the terms must not hold `a` or `n`, and their indices must be below 2^60"));
    }
    let Some(constant::Fit { connection, length }) = constant::shortest(ring, &values)? else {
        return polynomial::simplest(ring, &values, first)?.ok_or_else(|| {
            Error::unsupported(format!(
                "no linear recurrence is confirmed by these {} terms; one of order d needs 2*d + 1 of them, and more if its \
                 coefficients are polynomials",
                terms.len()
            ))
        });
    };
    let skipped = length + 1 - connection.len();
    let connection = ring.shortened(&connection)?;
    for coefficient in &connection {
        context.rely_on(decide::nonzero_factors(&field, &coefficient.denominator())?);
    }
    let coefficients = connection[1..].iter().map(|c| field.write(&-c)).collect::<Result<_>>()?;
    let starts =
        values[skipped..length.max(skipped + 1)].iter().map(|value| field.write(value)).collect::<Result<_>>()?;
    let recurrence = Recurrence::linear("a", "n", coefficients, first + skipped as i64, starts);
    Ok(Guess { recurrence, confirmations: terms.len() - 2 * length })
}

/// The residues of the terms, if all are rational and the prime divides no denominator.
fn images(field: &Field<'_>, values: &[Scalar], prime: Modulus) -> Result<Option<Vec<u64>>> {
    field.budget.spend(cost::RESIDUE * values.iter().map(Scalar::size).sum::<usize>() as u64)?;
    let image = |value: &Scalar| {
        let number = value.as_number()?;
        Some(prime.mul(prime.residue(&number.numerator()), prime.inverse(prime.residue(&number.denominator()))?))
    };
    Ok(values.iter().map(image).collect())
}
