//! Risch and Norman's method: an ansatz in the functions that the integrand and their derivatives have.
//!
//! By Liouville's theorem, an elementary integral is a rational function of them plus constant multiples of logarithms.
//! Its denominator and the logarithms are guessed from the integrand's denominator, and the degrees of its numerator from
//! the integrand's. That leaves a linear system. The guesses may be too small, so a failure proves nothing.

use super::Offer;
use crate::algebra::linear::Echelon;
use crate::algebra::simplify::simplify;
use crate::algebra::{Field, Identities, Order, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func, Token, View};
use crate::hash::IndexMap;
use crate::integral::goal::{Goal, Move};
use crate::poly::Poly;

const MOST_ATOMS: usize = 7;
const MOST_UNKNOWNS: usize = 700;

/// The steps for one ansatz.
const EFFORT: u64 = 40_000_000;

/// The atoms that hold the variable, each with its derivative, which has no others.
struct Tower<'a> {
    field: &'a Field<'a>,
    slopes: IndexMap<usize, Scalar>,
}

pub(super) fn ansatz(goal: &Goal) -> Offer {
    if goal.parts().any(|view| view.function().is_some_and(|function| function.is_piecewise() || function.binds())) {
        return Ok(None);
    }
    let found = goal.context().attempt(EFFORT, |context| {
        let field = Field::formal(
            context,
            Identities { powers: true, logarithms: false, factorials: false, any_degree: false, ..Identities::ALL },
        );
        let integrand = field.read(&goal.integrand)?;
        let Some(tower) = Tower::new(&field, &integrand, goal.name())? else { return Ok(None) };
        tower.solve(&integrand, false)?.map_or_else(|| tower.solve(&integrand, true), |found| Ok(Some(found)))
    })?;
    let Some([rational, logarithms]) = found.flatten() else { return Ok(None) };
    let why =
        "Try a rational function of these functions plus logarithms, and compare coefficients (Risch and Norman):";
    // The field wrote every wave by a sine and a cosine.
    let rational = if rational.tokens().any(View::is_wave) { simplify(goal.context(), &rational)? } else { rational };
    Ok(Some(Move::done(why, rational + logarithms)))
}

impl<'a> Tower<'a> {
    fn new(field: &'a Field<'a>, integrand: &Scalar, name: &str) -> Result<Option<Self>> {
        let atoms_of = |value: &Scalar| {
            [value.numerator(), value.denominator()].map(|side| field.atoms_holding(&side, name)).concat()
        };
        let mut pending = [atoms_of(integrand), vec![field.variable(name)?]].concat();
        let mut slopes = IndexMap::default();
        while let Some(atom) = pending.pop() {
            if slopes.len() > MOST_ATOMS {
                return Ok(None);
            } else if !slopes.contains_key(&atom) {
                let slope = field.read(&field.context.slope(&field.atom(atom), name)?)?;
                pending.extend(atoms_of(&slope));
                slopes.insert(atom, slope);
            }
        }
        Ok(Some(Self { field, slopes }))
    }

    fn slope(&self, poly: &Poly) -> Result<Scalar> {
        let partials = self.slopes.keys().map(|&atom| self.field.polynomial(poly.derivative(atom)));
        self.field.dot(&partials.collect::<Result<Vec<_>>>()?, self.slopes.values())
    }

    /// Whether it divides its own derivative, as an exponential does. Its power in a denominator then stays as it is.
    fn is_special(&self, factor: &Poly) -> bool {
        let is_exponential = |atom: Expr| {
            atom.view().function() == Some(Func::Exp)
                || atom.view().token() == Token::Pow && atom.view().last().number().is_none()
        };
        factor.len() == 1 && factor.only_variable().is_some_and(|atom| is_exponential(self.field.atom(atom)))
    }

    fn factors(&self, poly: &Poly) -> Result<Vec<(Poly, u32)>> {
        let mut factors = poly.factor(self.field.budget)?.factors;
        factors.retain(|factor| factor.0.variables().any(|atom| self.slopes.contains_key(&atom)));
        Ok(factors)
    }

    /// The rational part and the logarithms. A `wide` ansatz also divides by the denominators of the derivatives.
    fn solve(&self, integrand: &Scalar, is_wide: bool) -> Result<Option<[Expr; 2]>> {
        let field = self.field;
        let (slopes, common) = field.over_common_denominator(&Vec::from_iter(self.slopes.values().cloned()))?;
        let inner = self.factors(&common)?;
        if is_wide && inner.is_empty() {
            return Ok(None);
        }
        let mut denominator = Poly::one();
        let mut arguments = Vec::new();
        let own = self.factors(&integrand.denominator())?.into_iter().map(|(factor, times)| (factor, times - 1));
        for (factor, times) in own.chain(inner.into_iter().map(|(factor, _)| (factor, u32::from(is_wide)))) {
            let is_special = self.is_special(&factor);
            denominator =
                denominator.mul(&factor.pow((times + u32::from(is_special)).into(), field.budget)?, field.budget)?;
            if !is_special && !arguments.contains(&factor) {
                arguments.push(factor);
            }
        }
        let Some(monomials) = self.monomials(integrand, &denominator)? else { return Ok(None) };
        // The derivative of `m/denominator` is `common*m'` times the first of these, less `m` times the second.
        let below = field.polynomial(denominator.clone())?;
        let mut pieces = vec![field.recip(&field.mul(&below, &field.polynomial(common)?)?)?];
        pieces.push(field.div(&self.slope(&denominator)?, &field.pow(&below, 2)?)?);
        for argument in &arguments {
            pieces.push(field.div(&self.slope(argument)?, &field.polynomial(argument.clone())?)?);
        }
        pieces.push(integrand.clone());
        let (mut pieces, _) = field.over_common_denominator(&pieces)?;
        let last_columns = pieces.split_off(2);
        let mut columns = Vec::new();
        for monomial in &monomials {
            let terms = self
                .slopes
                .keys()
                .zip(&slopes)
                .map(|(&atom, slope)| monomial.derivative(atom).mul(slope, field.budget));
            let slope = Poly::sum(&terms.collect::<Result<Vec<_>>>()?, field.budget)?.mul(&pieces[0], field.budget)?;
            columns.push(slope.sub(&monomial.mul(&pieces[1], field.budget)?, field.budget)?);
        }
        columns.extend(last_columns);
        let Some(solution) = self.combination(columns)? else { return Ok(None) };
        let (of_monomials, of_logarithms) = solution.split_at(monomials.len());
        let monomials = monomials.into_iter().map(|monomial| field.polynomial(monomial)).collect::<Result<Vec<_>>>()?;
        let rational = field.div(&field.dot(of_monomials, &monomials)?, &below)?;
        let logarithm = |(weight, argument): (&Scalar, &Poly)| {
            Ok(field.write(weight)? * field.write_poly(argument, Order::Readable)?.through(Func::Log))
        };
        Ok(Some([
            field.factored(&rational, Order::Descending)?,
            of_logarithms.iter().zip(&arguments).map(logarithm).sum::<Result<_>>()?,
        ]))
    }

    /// Those of the numerator, unless they are too many.
    fn monomials(&self, integrand: &Scalar, denominator: &Poly) -> Result<Option<Vec<Poly>>> {
        let mut monomials = vec![Poly::one()];
        for &atom in self.slopes.keys() {
            let excess = integrand.numerator().degree(atom).saturating_sub(integrand.denominator().degree(atom));
            let highest = match self.field.relation(atom) {
                Some((order, _)) => order - 1,
                None => excess + denominator.degree(atom) + u32::from(!self.is_special(&Poly::power_of(atom, 1))),
            };
            if monomials.len().saturating_mul(highest as usize + 1) > MOST_UNKNOWNS {
                return Ok(None);
            }
            let pairs = (0..=highest)
                .flat_map(|power| monomials.iter().map(move |monomial| (monomial, Poly::power_of(atom, power))));
            monomials =
                pairs.map(|(monomial, power)| monomial.mul(&power, self.field.budget)).collect::<Result<_>>()?;
        }
        Ok(Some(monomials))
    }

    /// Constants by which the last column is a combination of the others.
    fn combination(&self, columns: Vec<Poly>) -> Result<Option<Vec<Scalar>>> {
        let field = self.field;
        let unknowns = columns.len() - 1;
        let reduced = columns.into_iter().map(|column| field.polynomial(column)).collect::<Result<Vec<_>>>()?;
        let mut rows = IndexMap::<Poly, Vec<(usize, Scalar)>>::default();
        for (place, column) in field.over_common_denominator(&reduced)?.0.into_iter().enumerate() {
            for (monomial, coefficient) in column.by_monomials(|atom| self.slopes.contains_key(&atom)) {
                rows.entry(monomial).or_default().push((place, field.polynomial(coefficient)?));
            }
        }
        let echelon = Echelon::new(field, rows.into_values().collect(), unknowns)?;
        let is_solvable = echelon.contradictions().next().is_none();
        is_solvable.then(|| echelon.solution(field, |_| Ok(Scalar::ZERO))).transpose()
    }
}
