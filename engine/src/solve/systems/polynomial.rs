//! Systems of polynomial and rational equations, and of those with roots of such.
//!
//! A root is one more variable, with its relation as one more equation. So is the reciprocal of the product of the divisors,
//! which removes the points at which one is zero (Rabinowitsch).

use std::cmp::Ordering;

use super::{conditions_at, matching, triangular};
use crate::algebra::{Field, Ring, Scalar, decide};
use crate::caveat::Condition;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Signs};
use crate::poly::Poly;
use crate::poly::groebner::{Basis, TermOrder, Terms};
use crate::rewrite::Context;
use crate::solve::spelling::polished;
use crate::solve::working::{self, narrate, substitution};
use crate::solve::{Domain, Root, Solution, SolveOptions, estimate};

pub(super) struct System<'a> {
    pub field: &'a Field<'a>,
    pub names: &'a [&'a str],
    /// The atom of each: the unknowns, the roots, and then `usize::MAX` for a reciprocal.
    pub variables: Vec<usize>,
    pub generators: Vec<Terms<Scalar>>,
    numerators: Vec<Poly>,
    divisors: Vec<Poly>,
    has_roots: bool,
}

pub(super) fn solve(outer: &Context, equations: &[Expr], names: &[&str], options: &SolveOptions) -> Result<Solution> {
    // Under `abs` an unknown is real.
    let has_abs = |equation: &Expr| {
        equation.tokens().any(|view| view.function() == Some(Func::Abs) && names.iter().any(|name| view.holds(name)))
    };
    let domain = if equations.iter().any(has_abs) { Domain::Real } else { options.domain };
    let signs = if domain == Domain::Real { Signs::REAL } else { Signs::ANY };
    let assumptions = names.iter().fold((*outer.assumptions).clone(), |all, name| all.with_new_variable(name, signs));
    let context = &outer.with_assumptions(assumptions);
    let field = Field::new(context);
    let system = System::read(&field, equations, names)?;
    let mut solution = Solution::new(options.has_steps);
    narrate(context, &mut solution.explanation, |context, steps| {
        substitution::explain(context, steps, equations, names)
    })?;
    let scalars = Ring::of_scalars(&field);
    let basis = Basis::new(&scalars, &system.generators, TermOrder::Graded, field.budget)?;
    let has_parameters = system.generators.iter().flatten().any(|term| !field.is_number(&term.1));
    let free = free_variables(&basis, system.variables.len(), names.len());
    if system.has_roots && (has_parameters || !free.is_empty()) {
        return Err(Error::unsupported(
            "a system with roots of its unknowns is solved only if it has no parameter and finitely many solutions",
        ));
    } else if basis.is_whole_ring() || !free.is_empty() {
        basis.divisors.iter().try_for_each(|divisor| solution.assume_nonzero(&field, divisor))?;
    }
    let tuples = match (basis.is_whole_ring(), &free[..]) {
        (true, _) => Vec::new(),
        (_, []) if has_parameters => triangular::solutions(&system, &mut solution)?,
        (_, []) => matching::solutions(&system, &basis)?,
        _ => {
            let mut solution = system.infinitely_many(outer, &free, domain, solution)?;
            working::conclude_system(&mut solution);
            return Ok(solution);
        }
    };
    let mut found = Vec::new();
    for mut tuple in tuples {
        tuple.truncate(names.len());
        if !system.has_roots || satisfies(context, equations, names, &tuple)? {
            found.extend(accepted(outer, names, tuple, domain)?);
        }
    }
    found.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
    let mut shared = found.first().map_or(Vec::new(), |first| first.1[0].conditions.clone());
    shared.retain(|condition| found.iter().all(|other| other.1[0].conditions.contains(condition)));
    solution.assume(shared.iter().cloned());
    for (_, mut tuple) in found {
        tuple.iter_mut().for_each(|root| root.conditions.retain(|condition| !shared.contains(condition)));
        if !tuple[0].conditions.is_empty() {
            let values = Vec::from_iter(tuple.iter().map(|root| format!("{} = {}", root.variable, root.value)));
            let conditions = Vec::from_iter(tuple[0].conditions.iter().map(Condition::to_string));
            solution.note(format!("{} is a solution only where {}", values.join(", "), conditions.join(" and ")));
        }
        if !solution.tuples.contains(&tuple) {
            solution.tuples.push(tuple);
        }
    }
    working::conclude_system(&mut solution);
    Ok(solution.closed(context))
}

/// Whether it is not real, and the doubles of its coordinates.
type SortKey = (bool, Vec<Option<(f64, f64)>>);

/// A tuple as roots, unless the domain or an assumption rules it out.
fn accepted(
    context: &Context,
    names: &[&str],
    tuple: Vec<Expr>,
    domain: Domain,
) -> Result<Option<(SortKey, Vec<Root>)>> {
    let mut roots = Vec::new();
    let mut is_real = true;
    for (name, value) in names.iter().zip(tuple) {
        let estimate = estimate(context, &value)?;
        is_real &= estimate.as_ref().is_none_or(|z| z.is_real);
        if domain == Domain::Real && !is_real {
            return Ok(None);
        }
        roots.push(Root::new(
            name,
            if estimate.is_none() { polished(context, &value)? } else { value }.beside_variables(names),
            estimate.map(|z| (z.re, z.im)),
        ));
    }
    let is_constant = roots.iter().all(|root| root.approximation.is_some());
    let Some(conditions) = conditions_at(context, &roots, if is_constant { Domain::Complex } else { domain })? else {
        return Ok(None);
    };
    let conditions = decide::needed(context, conditions.clone())?.unwrap_or(conditions);
    roots.iter_mut().for_each(|root| root.conditions = conditions.clone());
    Ok(Some(((!is_real, roots.iter().map(Root::approximation).collect()), roots)))
}

/// A relation lets a root be any of its values, and the equations mean the principal one.
fn satisfies(context: &Context, equations: &[Expr], names: &[&str], tuple: &[Expr]) -> Result<bool> {
    let bindings = Vec::from_iter(names.iter().copied().zip(tuple));
    for equation in equations {
        let residual = decide::evidence(context.substitute(equation, &bindings))?;
        if !residual.map_or(Ok(false), |residual| decide::is_zero(context, &residual))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// From the last on, as many variables as have no leading monomial among them alone. No polynomial of the ideal then
/// relates them, so they take nearly all values.
fn free_variables(basis: &Basis<'_, Ring<'_>>, count: usize, unknowns: usize) -> Vec<usize> {
    let mut free = Vec::new();
    for variable in (0..unknowns).rev().chain(unknowns..count) {
        free.insert(0, variable);
        if basis.leads().any(|lead| (0..count).all(|at| lead[at] == 0 || free.contains(&at))) {
            free.remove(0);
        }
    }
    free.sort_unstable();
    free
}

impl<'a> System<'a> {
    fn read(field: &'a Field<'a>, equations: &[Expr], names: &'a [&'a str]) -> Result<Self> {
        let context = field.context;
        let holds_unknown = |expr: &Expr| names.iter().any(|name| expr.holds(name));
        let mut variables = names.iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
        let mut numerators = Vec::new();
        let mut divisors = Vec::new();
        for equation in equations {
            decide::check_defined(context, equation, &[], false)?;
            field.survey(context.normal(equation)?.view())?;
        }
        for equation in equations {
            numerators.push(field.read(equation)?.numerator().into_owned());
            for subject in
                decide::guards(context, equation, false)?.iter().map(decide::Guard::subject).filter(holds_unknown)
            {
                let factors =
                    field.read(&subject)?.numerator().factor(field.budget)?.factors.into_iter().map(|factor| factor.0);
                divisors
                    .extend(factors.filter(|factor| factor.variables().any(|atom| holds_unknown(&field.atom(atom)))));
            }
        }
        divisors.sort();
        divisors.dedup();
        let mut relations = Vec::new();
        let mut atoms: Vec<usize> = divisors.iter().chain(&numerators).flat_map(Poly::variables).collect();
        while let Some(index) = atoms.pop() {
            let atom = field.atom(index);
            if variables.contains(&index) || !holds_unknown(&atom) {
                continue;
            }
            let refusal = || {
                Error::unsupported(format!(
                    "only polynomial and rational systems are solved, and this has `{}`",
                    atom.view().excerpt()
                ))
            };
            let (degree, value) = field.relation(index).ok_or_else(refusal)?;
            let relation = Poly::power_of(index, degree)
                .mul(&value.denominator(), field.budget)?
                .sub(&value.numerator(), field.budget)?;
            atoms.extend(relation.variables());
            relations.push(relation);
            variables.push(index);
        }
        variables.extend((!divisors.is_empty()).then_some(usize::MAX));
        let terms_of = |poly: &Poly| -> Result<Terms<Scalar>> {
            let term = |(monomial, c): (Poly, Poly)| {
                Ok((
                    variables.iter().map(|&atom| if atom == usize::MAX { 0 } else { monomial.degree(atom) }).collect(),
                    field.polynomial(c)?,
                ))
            };
            poly.by_monomials(|atom| variables.contains(&atom)).into_iter().map(term).collect()
        };
        let mut generators = numerators.iter().chain(&relations).map(terms_of).collect::<Result<Vec<_>>>()?;
        if !divisors.is_empty() {
            let mut product =
                terms_of(&divisors.iter().try_fold(Poly::one(), |all, divisor| all.mul(divisor, field.budget))?)?;
            product.iter_mut().for_each(|term| term.0[variables.len() - 1] = 1);
            product.push((variables.iter().map(|_| 0).collect(), (-1i64).into()));
            generators.push(product);
        }
        Ok(Self { field, names, variables, generators, numerators, divisors, has_roots: !relations.is_empty() })
    }

    /// With the other unknowns in terms of the free ones, if each can be had from an equation that is linear in it.
    fn infinitely_many(
        &self,
        outer: &Context,
        free: &[usize],
        domain: Domain,
        mut solution: Solution,
    ) -> Result<Solution> {
        let field = self.field;
        if let Some(values) = self.by_substitution(&mut solution)? {
            let mut tuple = Vec::new();
            for ((name, value), &atom) in self.names.iter().zip(&values).zip(&self.variables) {
                match *value == Scalar::atom(atom) {
                    true => solution.set_free(name),
                    false => tuple.push(Root::exact(field.context, name, &field.write(value)?)?),
                }
            }
            if let Some(conditions) = conditions_at(outer, &tuple, domain)? {
                solution.assume(conditions);
                solution.tuples.extend((!tuple.is_empty()).then_some(tuple));
                return Ok(solution.closed(field.context));
            }
        }
        let is_assumed =
            outer.assumptions.conditions.iter().any(|known| self.names.iter().any(|name| known.expr().holds(name)));
        if domain == Domain::Real || is_assumed {
            return Err(Error::unsupported(
                "the system has infinitely many complex solutions, and the real ones among them cannot be listed",
            ));
        }
        free.iter().filter_map(|&variable| self.names.get(variable)).for_each(|name| solution.set_free(name));
        Ok(solution.closed(field.context))
    }

    /// The value of each unknown, which for a free one is itself. No solution is lost, since no unknown is divided by.
    fn by_substitution(&self, solution: &mut Solution) -> Result<Option<Vec<Scalar>>> {
        let field = self.field;
        let unknowns = &self.variables[..self.names.len()];
        let polys = self.numerators.iter().chain(&self.divisors).map(|poly| field.polynomial(poly.clone()));
        let mut all = polys.chain(unknowns.iter().map(|&atom| Ok(Scalar::atom(atom)))).collect::<Result<Vec<_>>>()?;
        let (equations, divisors) = (self.numerators.len(), self.divisors.len());
        while all[..equations].iter().any(|equation| !equation.is_zero()) {
            let is_plain = |poly: &Poly, atom: usize| {
                poly.degree(atom) == 1 && !unknowns.iter().any(|&other| poly.lead_in(atom).has(other))
            };
            let mut choices = all[..equations]
                .iter()
                .flat_map(|equation| unknowns.iter().map(move |&atom| (equation.numerator(), atom)));
            let Some((poly, atom)) = choices.find(|(poly, atom)| is_plain(poly, *atom)) else { return Ok(None) };
            let lead = field.polynomial(poly.lead_in(atom))?;
            solution.assume_nonzero(field, &lead)?;
            let value = field.sub(&Scalar::atom(atom), &field.div(&field.polynomial(poly.into_owned())?, &lead)?)?;
            all = all.iter().map(|target| field.substitute(target, atom, &value)).collect::<Result<_>>()?;
        }
        all[equations..equations + divisors].iter().try_for_each(|divisor| solution.assume_nonzero(field, divisor))?;
        Ok(Some(all.split_off(equations + divisors)))
    }
}
