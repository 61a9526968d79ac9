//! Paths on a lattice with weighted steps: their generating function, its sections, and their numbers.

mod cone;
mod count;
mod families;
mod multinomial;
mod picture;
mod sections;
mod seeds;

pub(crate) use count::count;
pub use count::{Counts, Region};
pub(crate) use families::family;
pub(crate) use sections::Sections;

use crate::algebra::Field;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::hash::IndexMap;
use crate::parse::Part;
use crate::rewrite::Context;

/// The largest coordinate of a step.
const LONGEST_STEP: i64 = 1 << 20;

/// A set of weighted steps, of which no selection cancels out, so that finitely many paths lead to each point.
///
/// ```
/// use grasp_engine::{Region, Workspace};
///
/// let mut workspace = Workspace::new();
/// let delannoy = workspace.parse_lattice("(1,0) (0,1) (1,1)")?;
/// assert_eq!(workspace.lattice_generating_function(&delannoy)?.to_string(), "1/(1 - x - y - x*y)");
/// assert_eq!(workspace.section(&delannoy, 1)?.to_string(), "(1 + y)/(1 - y)^2");
/// assert_eq!(workspace.count_paths(&delannoy, &[6, 6], Region::BelowDiagonal)?.to_string(), "1806");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lattice {
    dimension: usize,
    steps: Vec<(Vec<i64>, Expr)>,
    /// A linear form that each step raises by at least one.
    level: Vec<i128>,
    along: usize,
    starts: Vec<Expr>,
}

/// A step as it is written.
fn show(step: &[i64]) -> String {
    format!("({})", step.iter().map(i64::to_string).collect::<Vec<_>>().join(","))
}

impl Lattice {
    /// The variable of each coordinate: `x`, `y` and `z`, or `x1`, `x2`, ... above three dimensions.
    pub fn variables(&self) -> Vec<String> {
        (0..self.dimension)
            .map(|axis| if self.dimension <= 3 { ["x", "y", "z"][axis].to_owned() } else { format!("x{}", axis + 1) })
            .collect()
    }

    /// Takes sections along this variable, and not along the first.
    ///
    /// # Errors
    ///
    /// If it is not one of the [`variables`](Self::variables).
    pub fn along(self, variable: &str) -> Result<Self> {
        let variables = self.variables();
        let refusal = || Error::invalid(format!("`{variable}` is not one of the variables {}", variables.join(", ")));
        Ok(Self { along: variables.iter().position(|name| name == variable).ok_or_else(refusal)?, ..self })
    }

    /// Gives the first sections, at least as many as the recurrence reaches back. It then goes on from the last.
    /// The numbers of paths within them are their coefficients, and the later numbers follow from those.
    #[must_use]
    pub fn starting_with(self, sections: Vec<Expr>) -> Self {
        Self { starts: sections, ..self }
    }

    pub(crate) fn new(context: &Context, given: Vec<(Vec<i64>, Expr)>) -> Result<Self> {
        let (field, mut weights) = (Field::new(context), IndexMap::<Vec<i64>, Vec<_>>::default());
        let first = given.first().map(|step| step.0.clone()).unwrap_or_default();
        for (step, weight) in given {
            if step.len() != first.len() {
                let (this, that) = (show(&step), show(&first));
                return Err(Error::invalid(format!(
                    "the step {this} has {} coordinates, but {that} has {}",
                    step.len(),
                    first.len()
                )));
            } else if step.iter().all(|&coordinate| coordinate == 0) {
                return Err(Error::invalid(format!(
                    "the step {} is zero, so it could be taken without end",
                    show(&step)
                )));
            }
            weights.entry(step).or_default().push(field.read(&weight)?);
        }
        let mut steps = Vec::new();
        for (step, weights) in weights {
            let weight = field.sum(weights)?;
            steps.extend((!weight.is_zero()).then_some((step, field.write(&weight)?)));
        }
        let vectors: Vec<&[i64]> = steps.iter().map(|step| &step.0[..]).collect();
        let level = cone::level(&vectors, first.len(), &context.budget)?;
        let lattice = Self { dimension: first.len(), steps, level, along: 0, starts: Vec::new() };
        match lattice.variables().into_iter().find(|name| lattice.steps.iter().any(|step| step.1.holds(name))) {
            Some(name) => {
                Err(Error::invalid(format!("a weight must not hold `{name}`, which is the variable of a coordinate")))
            }
            None => Ok(lattice),
        }
    }
}

/// Cuts `(1,0) -2*(0,1)` into steps, each with the text of its weight.
pub(crate) fn split_steps(whole: Part<'_>) -> Result<Vec<(Vec<i64>, Part<'_>)>> {
    let (mut steps, mut start, mut open, mut depth) = (Vec::new(), 0, 0, 0usize);
    for (at, byte) in whole.text.bytes().enumerate() {
        match byte {
            b'(' => (open, depth) = (if depth == 0 { at } else { open }, depth + 1),
            b')' if depth == 0 => return Err(whole.slice(at..at + 1).error("this bracket closes nothing")),
            b')' => depth -= 1,
            _ => {}
        }
        if byte != b')' || depth > 0 || whole.text[at + 1..].trim_start().starts_with(['*', '/', '^', '×', '·']) {
            continue;
        }
        let coordinates = whole.slice(open + 1..at).split(b",");
        let parse = |part: &Part<'_>| {
            let value = part
                .text
                .replace('−', "-")
                .parse::<i64>()
                .ok()
                .filter(|value| value.unsigned_abs() <= LONGEST_STEP as u64);
            value.ok_or_else(|| {
                part.error(format!("expected a whole number, of at most {LONGEST_STEP}, as a coordinate"))
            })
        };
        let is_weight = coordinates.len() == 1
            && (parse(&coordinates[0]).is_err() || whole.text[..open].ends_with(char::is_alphabetic));
        if !is_weight {
            let before = &whole.text[start..open];
            let weight = before.trim_start_matches(|c: char| c.is_whitespace() || ",;+".contains(c));
            let end = open - weight.len() + weight.trim_end().trim_end_matches(['*', '×', '·']).len();
            steps.push((coordinates.iter().map(parse).collect::<Result<_>>()?, whole.slice(open - weight.len()..end)));
            start = at + 1;
        }
    }
    let rest = whole.slice(start..whole.text.len());
    if steps.is_empty() || !rest.text.trim_matches([',', ';']).is_empty() {
        return Err(rest.error("expected a step such as `(1,0)` or `2*(1,1)`"));
    }
    Ok(steps)
}
