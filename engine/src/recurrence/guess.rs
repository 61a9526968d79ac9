//! The shortest linear recurrence that fits some terms, by Berlekamp and Massey's algorithm.

use super::Recurrence;
use crate::algebra::{Field, Ring, Scalar, decide};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::euclid::Remainder;
use crate::number::modular::Modulus;
use crate::poly::{Dense, Words, dense};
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
    let (ring, values) =
        (Ring::new(&field, "n")?, terms.iter().map(|term| field.read(term)).collect::<Result<Vec<_>>>()?);
    if terms.iter().any(|term| term.holds("n") || term.holds("a")) || first.unsigned_abs() > super::MOST_INDEX as u64 {
        return Err(Error::invalid("the terms must not hold `a` or `n`, and their indices must be below 2^60"));
    }
    let refusal = || {
        let count = terms.len();
        Error::unsupported(format!(
            "no linear recurrence is confirmed by these {count} terms; one of order d needs 2*d + 1 of them"
        ))
    };
    if 2 * length_of_image(&field, &values)? >= terms.len() {
        return Err(refusal());
    }
    let (mut connection, mut length) = (vec![Scalar::ONE], 0);
    let (mut previous, mut previous_error) = (vec![Scalar::ONE], Scalar::ONE);
    for count in 0..values.len() {
        previous.insert(0, Scalar::ZERO);
        let error = field.dot(&connection, values[..=count].iter().rev())?;
        if !error.is_zero() {
            let corrected = ring.add_multiple(connection.clone(), &previous, &-&field.div(&error, &previous_error)?)?;
            if 2 * length <= count {
                (previous, previous_error, length) = (connection, error, count + 1 - length);
            }
            connection = corrected;
        }
    }
    let confirmations = terms.len().checked_sub(2 * length).filter(|&spare| spare > 0).ok_or_else(refusal)?;
    let skipped = length + 1 - connection.len();
    let connection = ring.shortened(&connection)?;
    for coefficient in &connection {
        context.rely_on(decide::nonzero_factors(&field, &coefficient.denominator())?);
    }
    let coefficients = connection[1..].iter().map(|c| field.write(&-c)).collect::<Result<_>>()?;
    let starts =
        values[skipped..length.max(skipped + 1)].iter().map(|value| field.write(value)).collect::<Result<_>>()?;
    Ok(Guess { recurrence: Recurrence::linear("a", "n", coefficients, first + skipped as i64, starts), confirmations })
}

/// A lower bound on the length, from integer terms modulo a prime. It spares the exact search where that would swell.
fn length_of_image(field: &Field<'_>, values: &[Scalar]) -> Result<usize> {
    let m = Modulus::new(dense::WITNESS);
    let Some(image) =
        values.iter().map(|value| Some(m.residue(&value.as_number()?.to_integer()?))).collect::<Option<Vec<_>>>()
    else {
        return Ok(0);
    };
    let words = Words(m, field.budget);
    let power = [vec![0; values.len()], vec![1]].concat();
    let Remainder { value: numerator, factor: denominator } =
        words.partial_gcd(&words.trimmed(image), &power, values.len() / 2)?;
    Ok(if denominator[0] == 0 { values.len() } else { numerator.len().max(denominator.len() - 1) })
}
