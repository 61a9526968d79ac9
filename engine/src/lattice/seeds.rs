//! The counts that start sections give: the coefficients of those sections, as series in the other variables.

use super::{Lattice, Sections};
use crate::algebra::{Field, Ring, Scalar};
use crate::cost;
use crate::error::{Error, Result};
use crate::hash::HashMap;

/// The points whose counts are given and not summed. Without start sections, that is the origin alone, which no path
/// returns to.
pub(super) struct Seeds {
    along: usize,
    sections: i64,
    /// Those that are not zero.
    pub counts: HashMap<Vec<i64>, Scalar>,
}

impl Seeds {
    /// All that a point up to `corner` can depend on.
    pub fn new(field: &Field<'_>, lattice: &Lattice, corner: &[i64]) -> Result<Self> {
        let along = lattice.along;
        let origin = vec![0; lattice.dimension];
        if lattice.starts.is_empty() {
            return Ok(Self { along, sections: 0, counts: [(origin, Scalar::ONE)].into_iter().collect() });
        }
        let numbered = |(section, number)| {
            let mut point = origin.clone();
            point[along] = number;
            (point, section)
        };
        let mut parts = Vec::from_iter(Sections::new(field, lattice)?.starts()?.into_iter().zip(0..).map(numbered));
        let sections = parts.len() as i64;
        for (axis, name) in lattice.variables().iter().enumerate().filter(|entry| entry.0 != along) {
            let ring = Ring::new(field, name)?;
            let backward = || lattice.steps.iter().map(|step| &step.0).filter(|step| step[axis] < 0);
            // Steps back lead here from further out, but only as often as there are steps along.
            let reach = backward().map(|step| -step[axis]).max().unwrap_or(0).saturating_mul(corner[along].max(0));
            let last = backward().all(|step| step[along] > 0).then(|| corner[axis].saturating_add(reach));
            let mut finer = Vec::new();
            for (point, value) in parts {
                for (power, coefficient) in series(ring, name, &value, last)? {
                    let mut point = point.clone();
                    point[axis] = power;
                    finer.push((point, coefficient));
                }
                field.budget.tokens(finer.len() * (8 + lattice.dimension))?;
            }
            parts = finer;
        }
        Ok(Self { along, sections, counts: parts.into_iter().filter(|part| !part.1.is_zero()).collect() })
    }

    /// Whether a point lies in a start section.
    pub fn covers(&self, point: &[i64]) -> bool {
        self.sections > 0 && point[self.along] < self.sections
    }
}

/// The terms of a Laurent series. One that does not end is cut after the power `last`, and needs that.
fn series(ring: Ring<'_>, name: &str, value: &Scalar, last: Option<i64>) -> Result<Vec<(i64, Scalar)>> {
    let field = ring.field;
    let refusal = |why: &str| {
        let value = field.write(value).map(|value| value.view().excerpt()).unwrap_or_default();
        Error::unsupported(format!("the start section `{value}` gives no counts, since {why}"))
    };
    if !field.is_rational_in(value, name) {
        return Err(refusal(&format!("it is not a rational function of {name}")));
    }
    let above = ring.collect(&value.numerator())?;
    let below = ring.collect(&value.denominator())?;
    let pole = below.iter().take_while(|c| c.is_zero()).count();
    let length = match last {
        _ if below.len() == pole + 1 => above.len(),
        Some(last) => usize::try_from(last.saturating_add(pole as i64 + 1)).unwrap_or(0),
        None => {
            return Err(refusal(&format!("its series has no end, and a step goes back along {name} within a section")));
        }
    };
    field.budget.foresee(cost::LOOKUP as f64 * length as f64)?;
    field.budget.tokens(length.saturating_mul(8))?;
    let terms = (-(pole as i64)..).zip(ring.series_quotient(&above, &below[pole..], length)?);
    Ok(terms.filter(|term| !term.1.is_zero()).collect())
}
