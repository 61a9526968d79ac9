//! Recurrences: terms, closed forms and worked solutions.

mod closed;
mod coupled;
mod derived;
mod distant;
mod forcing;
mod generating;
mod guess;
mod rule;
mod sequence;
mod shape;
mod summed;
mod table;

use std::collections::BTreeMap;
use std::fmt;

pub(crate) use closed::closed_form;
pub use closed::{ClosedForm, Method};
pub(crate) use coupled::uncoupled;
pub(crate) use distant::{distant_term, nth, nth_modulo};
pub(crate) use generating::generating_function;
pub use guess::Guess;
pub(crate) use guess::guess;
pub(crate) use sequence::terms;
use shape::Shape;

use crate::algebra::decide;
use crate::error::{Error, Result};
use crate::expr::{Expr, Token, View};
use crate::parse::Indexed;
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// The most by which the indices in one recurrence may differ, and the largest index of a start value.
const MOST_ORDER: i64 = 1 << 20;
const MOST_INDEX: i64 = 1 << 60;

/// An equation between terms of a sequence, with any start values. `Display` writes it as it is read.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let hanoi = workspace.parse_recurrence("h_n = 2 h_{n-1} + 1; h_1 = 1")?;
/// assert_eq!(hanoi.to_string(), "h(n) = 2*h(n - 1) + 1; h(1) = 1");
/// assert_eq!(workspace.closed_form(&hanoi)?.to_string(), "h(n) = 2^n - 1");
/// assert_eq!(workspace.nth_term(&hanoi, &64.into())?.to_string(), "18446744073709551615");
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recurrence {
    name: String,
    index: String,
    left: Expr,
    right: Expr,
    starts: BTreeMap<i64, Expr>,
    shape: Shape,
    /// The index of the lowest term that the equation reads. All start values before it are exceptions.
    regular_from: i64,
    /// The number in the name of the first constant for a missing start value.
    first_constant: usize,
    /// The sequences that were typed as in `a_n`.
    subscripted: Vec<String>,
    /// How it came from a system.
    derivation: Option<Explanation>,
}

/// The notation that it was typed in does not matter.
impl PartialEq for Recurrence {
    fn eq(&self, other: &Self) -> bool {
        (&self.index, self.regular_from, self.equations()) == (&other.index, other.regular_from, other.equations())
    }
}

impl Eq for Recurrence {}

impl Recurrence {
    /// The equation, and then each start value, as a left and a right side.
    pub fn equations(&self) -> Vec<(Expr, Expr)> {
        let starts = self.starts.iter().map(|(&index, value)| (self.term(&index.into()), value.clone()));
        [(self.left.clone(), self.right.clone())].into_iter().chain(starts).collect()
    }

    /// The index of the first start value, or 0 if there is none.
    pub fn first_index(&self) -> i64 {
        self.starts.keys().next().copied().unwrap_or(0)
    }

    /// The name of the sequence.
    ///
    /// ```
    /// assert_eq!(grasp_engine::Workspace::new().parse_recurrence("F_n = 2 F_{n-1}")?.name(), "F");
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number by which it divides its index without rounding, if it does. It then has terms only at the index of its
    /// first positive start value times the powers of that number, and not at each index from the first on.
    ///
    /// ```
    /// let mut workspace = grasp_engine::Workspace::new();
    /// assert_eq!(workspace.parse_recurrence("T(n) = T(n/2) + 1; T(1) = 0")?.index_ratio(), Some(2));
    /// assert_eq!(workspace.parse_recurrence("T(n) = T(floor(n/2)) + 1; T(1) = 0")?.index_ratio(), None);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn index_ratio(&self) -> Option<i64> {
        match self.shape {
            Shape::Divided { ratio, is_rounded: false } => ratio,
            _ => None,
        }
    }

    /// An equation between terms whose indices are the index plus whole numbers.
    fn of_shifts(name: &str, index: &str, (left, right): (Expr, Expr)) -> Self {
        Self {
            name: name.to_owned(),
            index: index.to_owned(),
            left,
            right,
            starts: BTreeMap::new(),
            shape: Shape::Shifts,
            regular_from: 0,
            first_constant: 0,
            subscripted: Vec::new(),
            derivation: None,
        }
    }

    /// `lead*a(n) = c1*a(n - 1) + c2*a(n - 2) + ... + rest`.
    fn solved_for_highest(name: &str, index: &str, lead: Expr, coefficients: Vec<Expr>, rest: Expr) -> Self {
        let term = |back: usize| Expr::apply(name, &[&shifted(index, -(back as i64))]);
        let terms = coefficients.into_iter().zip(1..).filter(|entry| !entry.0.is_int(0));
        let terms = terms.map(|(coefficient, back)| Expr::tidy_product([coefficient, term(back)]));
        Self::of_shifts(name, index, (Expr::tidy_product([lead, term(0)]), Expr::tidy_sum(terms.chain([rest]))))
    }

    /// `a(n) = c1*a(n - 1) + c2*a(n - 2) + ...`, with start values from the index `first` on.
    pub(crate) fn linear(name: &str, index: &str, coefficients: Vec<Expr>, first: i64, values: Vec<Expr>) -> Self {
        Self::solved_for_highest(name, index, 1.into(), coefficients, 0.into()).starting(first, values)
    }

    /// The same equation from another index on, with these start values or with none.
    fn starting(self, first: i64, values: Vec<Expr>) -> Self {
        Self { starts: (first..).zip(values).collect(), regular_from: first, ..self }
    }

    pub(crate) fn assemble(context: &Context, sequence: &Indexed<'_>, equations: Vec<(Expr, Expr)>) -> Result<Self> {
        let mut recurrence = Self::of_equations(context, sequence.name, equations)?;
        recurrence.subscripted.extend(sequence.has_subscript.then(|| sequence.name.to_owned()));
        Ok(recurrence)
    }

    /// Sorts equations about one sequence into the recurrence and its start values.
    pub(crate) fn of_equations(context: &Context, name: &str, equations: Vec<(Expr, Expr)>) -> Result<Self> {
        let (mut rules, mut starts) = sorted(context, &[name], equations)?;
        let starts = starts.remove(0);
        let (left, right) = match (rules.pop(), rules.is_empty()) {
            (Some(rule), true) => rule,
            (None, _) => {
                return Err(Error::invalid(format!("expected a recurrence such as `{name}(n) = 2*{name}(n - 1)`")));
            }
            _ => {
                return Err(Error::invalid(format!(
                    "expected one recurrence, and start values such as `{name}(0) = 1`"
                )));
            }
        };
        let index = index_of([&left, &right], &[name])
            .ok_or_else(|| Error::invalid(format!("the recurrence has no term such as `{name}(n)`")))?;
        check_starts(name, &starts, &index)?;
        let mut recurrence = Self { starts, ..Self::of_shifts(name, &index, (left, right)) };
        recurrence.regular_from = recurrence.first_index();
        recurrence.shape = Shape::of(context, &recurrence)?;
        Ok(recurrence)
    }

    fn term(&self, index: &Expr) -> Expr {
        Expr::apply(&self.name, &[index])
    }

    /// A name that nothing in the recurrence has: `wanted` if that is free.
    fn fresh_name(&self, wanted: &str) -> String {
        self.fresh_letter(&[wanted])
    }

    fn fresh_letter(&self, choices: &[&str]) -> String {
        Expr::fresh_letter(choices, [&self.left, &self.right].into_iter().chain(self.starts.values()))
    }
}

type Starts = BTreeMap<i64, Expr>;
type Sides = (Expr, Expr);

/// The equations that are no start values, and the start values of each sequence.
fn sorted(context: &Context, names: &[&str], equations: Vec<Sides>) -> Result<(Vec<Sides>, Vec<Starts>)> {
    let mut rules = Vec::new();
    let mut starts = vec![Starts::new(); names.len()];
    for (left, right) in equations {
        let indices = names.iter().map(|name| start_index(context, name, &left)).collect::<Result<Vec<_>>>()?;
        let Some((starts, index)) = starts.iter_mut().zip(indices).find_map(|(starts, index)| Some((starts, index?)))
        else {
            rules.push((left, right));
            continue;
        };
        if let Some(name) = names.iter().find(|name| right.tokens().any(|view| is_term(view, name))) {
            return Err(Error::invalid(format!("the start value `{left}` must not depend on `{name}`")));
        }
        match starts.get(&index) {
            Some(other) if !decide::is_zero(context, &(other - &right))? => {
                return Err(Error::invalid(format!("`{left}` is given two values, {other} and {right}")));
            }
            _ => drop(starts.insert(index, right)),
        }
    }
    Ok((rules, starts))
}

/// The first variable within a term.
fn index_of(sides: [&Expr; 2], names: &[&str]) -> Option<String> {
    let variable = |term: View<'_>| term.last().span().find_map(|at| term.expr().at(at).symbol().map(str::to_owned));
    sides
        .into_iter()
        .flat_map(Expr::tokens)
        .filter(|&view| names.iter().any(|name| is_term(view, name)))
        .find_map(variable)
}

fn check_starts(name: &str, starts: &Starts, index: &str) -> Result<()> {
    match starts.iter().find(|start| start.1.holds(index)) {
        Some((at, _)) => Err(Error::invalid(format!("the start value `{name}({at})` must not depend on `{index}`"))),
        None => Ok(()),
    }
}

/// `n + shift`, as it is written.
fn shifted(index: &str, shift: i64) -> Expr {
    Expr::tidy_sum([Expr::symbol(index), shift.into()])
}

fn is_term(view: View<'_>, name: &str) -> bool {
    matches!(view.token(), Token::Apply(_, id) if view.expr().tables().name(id) == name)
}

/// The index of `a(3)`, or of `a3`.
fn start_index(context: &Context, name: &str, left: &Expr) -> Result<Option<i64>> {
    let view = left.view();
    if !is_term(view, name) || view.token().arity() != 1 || !view.last().is_constant() {
        return Ok(view.symbol().and_then(|symbol| symbol.strip_prefix(name)?.parse::<u32>().ok()).map(i64::from));
    }
    let index = match view.last().number() {
        Some(index) => Some(index),
        None => context.normal(&view.last().copied())?.view().number(),
    };
    let whole = index.and_then(|index| index.to_i64()).filter(|index| index.abs() <= MOST_INDEX);
    whole
        .map(Some)
        .ok_or_else(|| Error::invalid(format!("the index of `{}` must be a whole number below 2^60", view.excerpt())))
}

impl fmt::Display for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.equations().iter().map(|(left, right)| format!("{left} = {right}")).collect::<Vec<_>>().join("; "))
    }
}
