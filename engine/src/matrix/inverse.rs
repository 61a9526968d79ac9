//! The three inverses, each by the method that its entries allow.

use std::collections::BTreeSet;

use super::entries::{Entries, Writer};
use super::sample::Kind;
use super::{Matrix, direct, sampled};
use crate::algebra::Field;
use crate::caveat::Condition;
use crate::error::{Error, Reason, Result};
use crate::expr::Expr;
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// A generalised inverse, proved for generic values of the parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inverse {
    matrix: Matrix,
    rank: usize,
    index: Option<usize>,
    exceptions: Option<Expr>,
    conditions: Vec<Condition>,
    explanation: Explanation,
}

impl Inverse {
    /// The inverse, with each entry in lowest terms. Rational functions have a real denominator.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The rank of the matrix that was inverted.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// For a Drazin inverse, the least power from which the rank stays the same.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// For rational functions of one parameter, a square-free polynomial such that the result holds wherever it is not zero.
    pub fn exceptions(&self) -> Option<&Expr> {
        self.exceptions.as_ref()
    }

    /// Where the result holds: no denominator of it or of the matrix is zero, and what was taken to be real is.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The samples that were taken, the degrees that were found, and the proof.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    pub(crate) fn into_matrix(self) -> Matrix {
        self.matrix
    }
}

pub(crate) fn invert(context: &Context, matrix: &Matrix, kind: Kind, threads: usize) -> Result<Inverse> {
    match kind {
        Kind::Regular => matrix.check_square("an inverse").map_err(|error| error.because(Reason::NoInverse))?,
        Kind::Drazin => matrix.check_square("a Drazin inverse")?,
        Kind::MoorePenrose => {}
    }
    let field = Field::new(context);
    let names: BTreeSet<&str> = matrix.entries.iter().flat_map(Expr::variables).collect();
    // The parameters are the first atoms, and `I` the next.
    names.iter().try_for_each(|name| field.variable(name).map(drop))?;
    field.imaginary_unit()?;
    let entries = Entries::read(&field, matrix)?;
    let size = entries.places.rows;
    let mut explanation = Explanation::default();
    let (written, ranks, exceptions) = if entries.atoms().iter().all(|&atom| atom <= names.len()) {
        sampled::invert(&field, &entries, names.len(), (kind, threads), &mut explanation)?
    } else {
        let (values, ranks) = direct::invert(&field, &entries, kind)?;
        explanation.say(format!(
            "An entry is not a rational function, so exact elimination gives the rank {} and the inverse.",
            ranks.0[0]
        ));
        let mut writer = Writer::new(&field);
        (values.cells.into_iter().map(|value| writer.write(value)).collect::<Result<_>>()?, ranks, None)
    };
    let rank = ranks.0[0];
    if kind == Kind::Regular && rank < size {
        let cause = format!("the matrix is singular: its rank is {rank}, not {size}");
        return Err(Error::undefined(cause).because(Reason::NoInverse));
    }
    Ok(Inverse {
        matrix: Matrix::from_entries(size, written)?,
        rank,
        index: (kind == Kind::Drazin).then(|| ranks.index(size)),
        exceptions,
        conditions: context.conditions(),
        explanation,
    })
}
