//! Recurrences: terms, closed forms and worked solutions.

mod closed;
mod distant;
mod first_order;
mod forcing;
mod gosper;
mod guess;
mod sequence;

use std::collections::BTreeMap;
use std::fmt;

pub use closed::{ClosedForm, Method};
pub(crate) use closed::{closed_form, generating_function};
pub(crate) use distant::{distant_term, nth, nth_modulo};
pub use guess::Guess;
pub(crate) use guess::guess;
pub(crate) use sequence::terms;

use crate::error::{Error, Result};
use crate::expr::{Expr, Token, View};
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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrence {
    name: String,
    index: String,
    left: Expr,
    right: Expr,
    starts: BTreeMap<i64, Expr>,
}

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

    /// `a(n) = c1*a(n - 1) + c2*a(n - 2) + ...`, with start values from the index `first` on.
    pub(crate) fn linear(name: &str, index: &str, coefficients: Vec<Expr>, first: i64, values: Vec<Expr>) -> Self {
        let term = |back: usize| Expr::apply(name, &[&shifted(index, -(back as i64))]);
        let terms = coefficients.into_iter().zip(1..).filter(|entry| !entry.0.is_int(0));
        let right = Expr::tidy_sum(terms.map(|(coefficient, back)| Expr::tidy_product([coefficient, term(back)])));
        Self {
            name: name.to_owned(),
            index: index.to_owned(),
            left: term(0),
            right,
            starts: (first..).zip(values).collect(),
        }
    }

    /// Sorts equations about the sequence `name` into the recurrence and its start values.
    pub(crate) fn assemble(context: &Context, name: &str, equations: Vec<(Expr, Expr)>) -> Result<Self> {
        let (mut main, mut starts) = (None, BTreeMap::<i64, Expr>::new());
        for (left, right) in equations {
            let Some(index) = start_index(context, name, &left)? else {
                if main.replace((left, right)).is_some() {
                    return Err(Error::invalid(format!(
                        "expected one recurrence, and start values such as `{name}(0) = 1`"
                    )));
                }
                continue;
            };
            if right.tokens().any(|view| is_term(view, name)) {
                return Err(Error::invalid(format!("the start value `{left}` must not depend on `{name}`")));
            }
            match starts.get(&index) {
                Some(other) if !crate::algebra::decide::is_zero(context, &(other - &right))? => {
                    return Err(Error::invalid(format!("`{left}` is given two values, {other} and {right}")));
                }
                _ => drop(starts.insert(index, right)),
            }
        }
        let (left, right) =
            main.ok_or_else(|| Error::invalid(format!("expected a recurrence such as `{name}(n) = 2*{name}(n - 1)`")))?;
        let variable =
            |term: View<'_>| term.last().span().find_map(|at| term.expr().at(at).symbol().map(str::to_owned));
        let index = left.tokens().chain(right.tokens()).filter(|&view| is_term(view, name)).find_map(variable);
        let index = index.ok_or_else(|| Error::invalid(format!("the recurrence has no term such as `{name}(n)`")))?;
        if let Some((at, _)) = starts.iter().find(|start| start.1.holds(&index)) {
            return Err(Error::invalid(format!("the start value `{name}({at})` must not depend on `{index}`")));
        }
        Ok(Self { name: name.to_owned(), index, left, right, starts })
    }

    fn term(&self, index: &Expr) -> Expr {
        Expr::apply(&self.name, &[index])
    }

    /// By how much the index of a term differs from the index variable.
    fn shift(&self, context: &Context, term: View<'_>) -> Result<i64> {
        let plain = |index: View<'_>| match index.token() {
            _ if index.symbol() == Some(&self.index) => Some(0),
            Token::Add | Token::Sub if index.sides().0.symbol() == Some(&self.index) => {
                Some(index.last().number()?.to_i64()? * if index.token() == Token::Add { 1 } else { -1 })
            }
            _ => None,
        };
        let shift = match plain(term.last()) {
            Some(shift) => Some(shift),
            None => context
                .normal(&(term.last().copied() - Expr::symbol(&self.index)))?
                .view()
                .number()
                .and_then(|n| n.to_i64()),
        };
        shift.filter(|shift| shift.abs() <= MOST_ORDER && term.token().arity() == 1).ok_or_else(|| {
            Error::unsupported(format!(
                "the index of `{}` must be `{}` plus or minus a whole number up to {MOST_ORDER}",
                term.excerpt(),
                self.index
            ))
        })
    }

    /// A name that nothing in the recurrence has: `wanted` if that is free.
    fn fresh_name(&self, wanted: &str) -> String {
        let is_free = |name: &String| {
            *name != self.name
                && [&self.left, &self.right]
                    .into_iter()
                    .chain(self.starts.values())
                    .all(|expr| expr.tables().find(name).is_none())
        };
        (0..).map(|tries| format!("{wanted}{}", "_".repeat(tries))).find(is_free).unwrap_or_default()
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
