//! The field of rational functions in *atoms*: variables, calls, and roots, which obey a relation such as `r^2 = 2`.

mod arithmetic;
mod read;
mod surd;
mod write;

use std::cell::{Cell, RefCell};

pub(crate) use arithmetic::Scalar;
pub(crate) use write::Order;

use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::hash::IndexMap;
use crate::poly::Poly;
use crate::rewrite::Context;

/// Which identities the atoms obey, beyond those of roots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Identities {
    /// Writes `sin^2` by `cos^2`, and so for the other Pythagorean pairs; `Some(false)` is the other way round.
    pub pythagoras: Option<bool>,
    /// Writes the other circular and hyperbolic functions by sines and cosines.
    pub quotients: bool,
    /// Splits logarithms of positive factors, and powers of numbers by their primes.
    pub logarithms: bool,
    /// Keeps the reciprocal of a sum as an atom, so that nothing is put over a common denominator.
    pub opaque_reciprocals: bool,
    /// Drops the relations of roots of anything but numbers.
    pub free_roots: bool,
}

#[derive(Clone, Debug)]
struct Atom {
    /// A power of the atom, and its value in earlier atoms.
    relation: Option<(u32, Scalar)>,
    is_constant: bool,
}

/// An atom's index is its variable in the polynomials.
#[derive(Debug)]
pub(crate) struct Field<'a> {
    pub context: &'a Context,
    pub budget: &'a Budget,
    identities: Identities,
    atoms: RefCell<IndexMap<Expr, Atom>>,
    /// The memory of the atoms, in tokens. The k-th atom needs a row of k exponents wherever it stands.
    size: Cell<usize>,
}

impl<'a> Field<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self::with(context, Identities::default())
    }

    pub fn with(context: &'a Context, identities: Identities) -> Self {
        Self { context, budget: &context.budget, identities, atoms: RefCell::default(), size: Cell::default() }
    }

    /// The index of an atom in normal form.
    fn intern(&self, expr: Expr, relation: Option<(u32, Scalar)>) -> Result<usize> {
        self.budget.spend(300 + 20 * expr.len() as u64)?;
        let is_constant = expr.view().is_constant();
        let relation = relation.filter(|_| is_constant || !self.identities.free_roots);
        let mut atoms = self.atoms.borrow_mut();
        if let Some(index) = atoms.get_index_of(&expr) {
            return Ok(index);
        }
        self.size.set(self.size.get() + 2 * expr.len() + atoms.len() / 2);
        self.budget.tokens(self.size.get())?;
        Ok(atoms.insert_full(expr, Atom { relation, is_constant }).0)
    }

    pub fn variable(&self, name: &str) -> Result<usize> {
        self.intern(Expr::symbol(name), None)
    }

    pub fn atom(&self, index: usize) -> Expr {
        self.atoms.borrow().get_index(index).map(|entry| entry.0.clone()).unwrap_or_default()
    }

    pub fn relation(&self, index: usize) -> Option<(u32, Scalar)> {
        self.atoms.borrow()[index].relation.clone()
    }

    /// Whether no atom of `poly` has a variable.
    pub fn is_constant(&self, poly: &Poly) -> bool {
        let atoms = self.atoms.borrow();
        poly.variables().all(|index| atoms[index].is_constant)
    }

    pub fn is_number(&self, value: &Scalar) -> bool {
        value.as_number().is_some() || self.is_constant(&value.numerator()) && self.is_constant(&value.denominator())
    }

    /// The atoms of `poly` that hold the variable `name`.
    pub fn atoms_holding(&self, poly: &Poly, name: &str) -> Vec<usize> {
        let atoms = self.atoms.borrow();
        poly.variables().filter(|&index| atoms.get_index(index).is_some_and(|entry| entry.0.holds(name))).collect()
    }

    /// Whether `value` holds the variable `name`, alone or within another atom.
    pub fn holds(&self, value: &Scalar, name: &str) -> bool {
        value.as_number().is_none()
            && [value.numerator(), value.denominator()].iter().any(|part| !self.atoms_holding(part, name).is_empty())
    }

    /// Whether `value` is a rational function of the variable `name`, which then stands in no other atom.
    pub fn is_rational_in(&self, value: &Scalar, name: &str) -> bool {
        let parts = [value.numerator(), value.denominator()];
        parts
            .iter()
            .flat_map(|part| self.atoms_holding(part, name))
            .all(|index| self.atom(index).view().symbol().is_some())
    }

    /// Whether the atom is `I` or the square root of a natural number.
    fn is_surd(&self, index: usize) -> bool {
        matches!(self.atoms.borrow()[index].relation, Some((2, Scalar::Number(_))))
    }

    /// Whether the value is a sum of rational multiples of such atoms, for which the form here is canonical.
    pub fn is_sum_of_surds(&self, value: &Scalar) -> bool {
        value.denominator().is_constant() && value.numerator().variables().all(|index| self.is_surd(index))
    }
}

/// Whether products and powers of an atom are written as they are, with no rule to apply.
fn is_plain(atom: &Expr) -> bool {
    match atom.view().token() {
        Token::Call(function, _) => !matches!(function, Func::Exp | Func::Sqrt | Func::Cbrt | Func::Abs),
        token => matches!(token, Token::Symbol(_) | Token::Apply(..)),
    }
}
