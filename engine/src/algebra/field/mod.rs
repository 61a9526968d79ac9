//! The field of rational functions in *atoms*: variables, calls, and roots, which obey a relation such as `r^2 = 2`.
//!
//! A *deciding* field puts each result to `decide`, so its only zero is [`Scalar::ZERO`], and whatever pivots, trims or
//! divides may trust the form. A *formal* field does not ask. It serves to rewrite, and `decide` proves things in it.

mod arithmetic;
mod calls;
mod divisors;
mod generators;
mod identities;
mod read;
mod roots;
mod settle;
mod surd;
mod waves;
mod write;

use std::cell::{Cell, RefCell};

pub(crate) use arithmetic::Scalar;
use generators::Generators;
pub(crate) use identities::{Identities, is_symbolic_power};
pub(crate) use waves::Turn;
pub(crate) use write::Order;

use crate::budget::Budget;
use crate::cost;
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::hash::IndexMap;
use crate::numeric::Complex;
use crate::poly::Poly;
use crate::rewrite::Context;

#[derive(Clone, Debug)]
struct Atom {
    /// A power of the atom, and its value in earlier atoms.
    relation: Option<(u32, Scalar)>,
    is_constant: bool,
    is_variable: bool,
    is_independent: bool,
    /// Its value at the first sample point, if it has one, once that was asked for.
    sample: Option<Option<Complex>>,
}

/// An atom's index is its variable in the polynomials.
#[derive(Clone, Debug)]
pub(crate) struct Field<'a> {
    pub context: &'a Context,
    pub budget: &'a Budget,
    identities: Identities,
    decides: bool,
    atoms: RefCell<IndexMap<Expr, Atom>>,
    generators: RefCell<Generators>,
    /// The number of atoms that are not independent.
    doubtful_atoms: Cell<usize>,
    /// The memory of the atoms, in tokens.
    size: Cell<usize>,
}

impl<'a> Field<'a> {
    /// A deciding field.
    pub fn new(context: &'a Context) -> Self {
        Self::with(context, Identities::default())
    }

    /// A deciding field.
    pub fn with(context: &'a Context, identities: Identities) -> Self {
        Self { decides: true, ..Self::formal(context, identities) }
    }

    pub fn formal(context: &'a Context, identities: Identities) -> Self {
        Self {
            context,
            budget: &context.budget,
            identities,
            decides: false,
            atoms: RefCell::default(),
            generators: RefCell::default(),
            doubtful_atoms: Cell::default(),
            size: Cell::default(),
        }
    }

    /// The index of an atom in normal form.
    fn intern(&self, expr: Expr, relation: Option<(u32, Scalar)>) -> Result<usize> {
        self.budget.spend(cost::EXPRESSION + cost::TOKEN * expr.len() as u64)?;
        let is_constant = expr.view().is_constant();
        let relation = relation.filter(|_| is_constant || !self.identities.free_roots);
        let mut atoms = self.atoms.borrow_mut();
        if let Some(index) = atoms.get_index_of(&expr) {
            return Ok(index);
        }
        self.size.set(self.size.get() + 2 * expr.len());
        self.budget.tokens(self.size.get())?;
        let is_variable = expr.view().symbol().is_some();
        let is_independent = Self::is_independent(&expr, relation.as_ref());
        self.doubtful_atoms.set(self.doubtful_atoms.get() + usize::from(!is_independent));
        Ok(atoms.insert_full(expr, Atom { relation, is_constant, is_variable, is_independent, sample: None }).0)
    }

    /// An atom with no relation.
    fn opaque(&self, expr: Expr) -> Result<Scalar> {
        self.intern(expr, None).map(Scalar::atom)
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

    pub fn is_constant_atom(&self, index: usize) -> bool {
        self.atoms.borrow()[index].is_constant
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
        Token::Call(function, _) => function != Func::Exp && !function.is_algebraic(),
        token => matches!(token, Token::Symbol(_) | Token::Apply(..)),
    }
}
