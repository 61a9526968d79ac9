//! The zeros of a function in an open cell: by formulas where they serve, and otherwise by a search.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::cell::within;
use super::search;
use crate::algebra::{Field, Identities, Order, decide};
use crate::caveat::Relation;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func};
use crate::hash::HashMap;
use crate::rewrite::Context;
use crate::solve::place::{self, Place};
use crate::solve::{Domain, SolveOptions, exact};

/// The steps allowed for factoring a function before its roots are searched for.
const FACTORING_EFFORT: u64 = 20_000_000;

pub(super) struct Zeros<'a> {
    context: &'a Context,
    name: &'a str,
    options: SolveOptions,
    /// In which the unknown lies where any cell does.
    whole: Context,
    /// What the formulas gave there for each function, since most come up in many cells.
    known: RefCell<HashMap<Expr, Result<Vec<Place>>>>,
}

impl<'a> Zeros<'a> {
    pub fn new(context: &'a Context, name: &'a str, options: &SolveOptions, ends: &[Option<Place>; 2]) -> Result<Self> {
        let options = SolveOptions { domain: Domain::Real, between: None, ..options.clone() };
        Ok(Self { context, name, options, whole: within(context, name, ends)?, known: RefCell::default() })
    }

    /// Ascending. `inside` is the context [`within`] the ends.
    pub fn between(&self, inside: &Context, normal: &Expr, ends: &[Option<Place>; 2]) -> Result<Vec<Place>> {
        let context = self.context;
        if !decide::differs_from_zero(inside, normal)? && decide::zero(inside, normal)? != decide::Zero::No {
            return Err(Error::unsupported(format!(
                "`{}` may be zero all through an interval",
                normal.view().excerpt()
            )));
        }
        let found = match self.by_formulas(inside, normal)? {
            Ok(found) => found,
            Err(refusal) if refusal.reason().is_some() || normal.variables().len() > 1 => return Err(refusal),
            Err(_) => self.by_search(inside, normal, ends)?,
        };
        let mut places = Vec::new();
        for place in found {
            let lies = |end: &Option<Place>, order| {
                end.as_ref().map_or(Ok(true), |end| place.compare(end, context).map(|found| found == order))
            };
            if lies(&ends[0], Ordering::Greater)? && lies(&ends[1], Ordering::Less)? {
                place::insert(context, &mut places, place)?;
            }
        }
        Ok(places)
    }

    /// The cell's own bounds help only where they may settle a sign, or leave finitely many of a family.
    fn by_formulas(&self, inside: &Context, function: &Expr) -> Result<Result<Vec<Place>>> {
        if !self.known.borrow().contains_key(function) {
            let outcome = self.context.tentatively(|| self.exactly(&self.whole, function))?;
            self.known.borrow_mut().insert(function.clone(), outcome);
        }
        let outcome = self.known.borrow()[function].clone();
        let has_cut = decide::guards(self.context, function, true)?
            .iter()
            .any(|guard| guard.relation == Relation::NotNegative && guard.place.holds(self.name));
        let has_corner = function.tokens().any(|view| view.function().is_some_and(Func::is_piecewise));
        match outcome {
            Err(refusal) if refusal.reason().is_some() || has_cut || has_corner || function.variables().len() > 1 => {
                self.context.tentatively(|| self.exactly(inside, function))
            }
            outcome => Ok(outcome),
        }
    }

    fn exactly(&self, bounded: &Context, function: &Expr) -> Result<Vec<Place>> {
        let solution = exact::solve(bounded, function, self.name, &self.options)?.if_listed(function)?;
        let mut conditions = solution.roots.iter().flat_map(|root| &root.conditions).chain(&solution.conditions);
        if let Some(open) = conditions.find(|condition| condition.relation() != Relation::NotZero) {
            return Err(Error::unsupported(format!("the answer depends on whether {open}; assume it or its opposite")));
        }
        solution.roots.iter().map(|root| Place::exact(self.context, &root.value)).collect()
    }

    fn by_search(&self, inside: &Context, normal: &Expr, ends: &[Option<Place>; 2]) -> Result<Vec<Place>> {
        let context = self.context;
        let search = |function: &Expr| search::roots(context, function, self.name, ends.each_ref().map(Option::as_ref));
        let factors = factors(inside, normal, self.name)?;
        let of_factor = |factor: &Expr| {
            if factors.len() > 1 {
                self.by_formulas(inside, factor)?.or_else(|_| search(factor))
            } else {
                search(factor)
            }
        };
        match context.tentatively(|| factors.iter().map(of_factor).collect::<Result<Vec<_>>>())? {
            Ok(found) => Ok(found.concat()),
            // Multiplied out, it may have lost the form that bounds it.
            Err(refusal) if factors != [normal.clone()] => context.tentatively(|| search(normal))?.map_err(|_| refusal),
            Err(refusal) => Err(refusal),
        }
    }
}

/// The factors of the numerator, which have no poles and fewer multiple roots. If they are long, their terms would cancel,
/// so the function stays as it is.
fn factors(context: &Context, normal: &Expr, name: &str) -> Result<Vec<Expr>> {
    let factors = context.attempt(FACTORING_EFFORT, |context| {
        let field = Field::formal(context, Identities { quotients: true, free_roots: true, ..Identities::default() });
        let factors = field.read_normal(normal.view())?.numerator().factor(field.budget)?.factors;
        factors
            .iter()
            .map(|factor| context.normal(&field.write_poly(&factor.0, Order::Descending)?))
            .collect::<Result<Vec<_>>>()
    })?;
    let mut factors =
        factors.filter(|all| all.iter().all(|factor| factor.len() <= 4 * normal.len())).unwrap_or(vec![normal.clone()]);
    factors.retain(|factor| factor.holds(name));
    Ok(factors)
}
