//! An equation with the unknown in several atoms, made into some with fewer. Every root is a root of one of those.

use super::invert::is_transcendental;
use super::invert::log_size;
use super::polynomial::Formulas;
use super::{lambert, waves};
use crate::algebra::simplify::simplify;
use crate::algebra::{Field, Identities, Order, Ring, Scalar, decide};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::integer;
use crate::poly::{Dense, Poly, monomial};
use crate::rewrite::Context;
use crate::solve::Solution;
use crate::solve::working::{forms, narrate};

/// Each `abs` doubles the cases. Without parameters, more than so many are left to the sweep of the line.
const MOST_CORNERS: usize = 3;

pub(super) enum Unmixed {
    Equations {
        method: &'static str,
        /// Whether the unknown must be real.
        is_real: bool,
        cases: Vec<Case>,
    },
    /// One exponential, and its value.
    Exponential(Box<[Expr; 2]>),
}

pub(super) struct Case {
    /// It is to be zero.
    pub equation: Expr,
    pub conditions: Vec<Condition>,
    /// Whether each of its roots at which the equation before is defined is a root of that.
    pub is_reversible: bool,
}

impl Case {
    pub fn new(equation: Expr, is_reversible: bool) -> Self {
        Self { equation, conditions: Vec::new(), is_reversible }
    }
}

impl Unmixed {
    /// Equations in a real unknown, which may have more roots.
    pub fn real(method: &'static str, equations: impl IntoIterator<Item = Expr>) -> Self {
        Self::Equations {
            method,
            is_real: true,
            cases: equations.into_iter().map(|next| Case::new(next, false)).collect(),
        }
    }

    /// One that has the same roots.
    pub fn rewritten(method: &'static str, equation: Expr) -> Self {
        Self::Equations { method, is_real: true, cases: vec![Case::new(equation, true)] }
    }
}

/// Atoms, each with a whole number.
type Multiples = Vec<(Expr, Expr)>;

/// The numerator of an equation, as a polynomial in the atoms that hold the unknown.
pub(super) struct Mixture<'a> {
    pub field: Field<'a>,
    pub name: &'a str,
    pub poly: Poly,
    pub atoms: Vec<usize>,
    /// Each monomial in those atoms, with its coefficient.
    pub terms: Vec<(Poly, Poly)>,
}

pub(super) fn unmix(
    context: &Context,
    equation: &Expr,
    name: &str,
    solution: &mut Solution,
) -> Result<Option<Unmixed>> {
    if let Some(cases) = by_cases(context, equation, name)? {
        return Ok(Some(cases));
    }
    let powers = !equation
        .tokens()
        .any(|view| view.token() == Token::Pow && view.last().holds(name) && view.sides().0.holds(name));
    let typed = Mixture::read(context, equation, name, Identities { powers, ..Identities::default() })?;
    let related =
        Mixture::read(context, equation, name, Identities { logarithms: true, powers, ..Identities::default() })?;
    let methods: [&mut dyn FnMut() -> Result<Option<Unmixed>>; 3] =
        [&mut || typed.exponentiated(), &mut || related.exponentiated(), &mut || waves::unmix(&typed)];
    for method in methods {
        if let Some(unmixed) = method()? {
            return Ok(Some(unmixed));
        }
    }
    if let Some(unmixed) = related.by_logarithms(solution)? {
        return Ok(Some(unmixed));
    } else if related.atoms.len() < typed.atoms.len() && !related.poly.is_zero() {
        return Ok(Some(Unmixed::rewritten("Apply the laws of logarithms:", related.written(&related.poly)?)));
    } else if let Some(unmixed) = lambert::unmix(&typed, solution)? {
        return Ok(Some(unmixed));
    } else if let Some(unmixed) = related.without_logarithm()? {
        return Ok(Some(unmixed));
    }
    typed.without_root(solution)?.map_or_else(|| related.in_one_ratio(solution), |unmixed| Ok(Some(unmixed)))
}

/// The innermost `abs` of something real is that, or its negative.
fn by_cases(context: &Context, equation: &Expr, name: &str) -> Result<Option<Unmixed>> {
    let corners =
        Vec::from_iter(equation.tokens().filter(|view| view.function() == Some(Func::Abs) && view.holds(name)));
    let is_few = corners.len() <= MOST_CORNERS || equation.variables().len() > 1;
    let Some(&corner) = corners.first().filter(|_| is_few) else { return Ok(None) };
    let argument = corner.last().copied();
    let case = |sign: i64| context.normal(&equation.replace(|view| view.is_same(corner).then(|| sign * &argument)));
    let is_real = decide::signs(context, &argument)?.is(Signs::REAL);
    is_real
        .then(|| Ok(Unmixed::real("Take the absolute value with each sign, and collect:", [case(1)?, case(-1)?])))
        .transpose()
}

impl<'a> Mixture<'a> {
    pub fn read(context: &'a Context, equation: &Expr, name: &'a str, identities: Identities) -> Result<Self> {
        let field = Field::with(context, identities);
        let poly = field.read_normal(context.normal(equation)?.view())?.numerator().into_owned();
        let atoms = field.atoms_holding(&poly, name);
        let terms = poly.by_monomials(|atom| atoms.contains(&atom));
        Ok(Self { field, name, poly, atoms, terms })
    }

    pub fn written(&self, poly: &Poly) -> Result<Expr> {
        self.field.write_poly(poly, Order::Descending)
    }

    /// If it is a constant plus whole multiples of atoms: each atom with its multiple, and the constant. A factor that the
    /// multiples share divides the constant.
    pub fn as_sum_of_atoms(&self) -> Result<Option<(Multiples, Expr)>> {
        let field = &self.field;
        let (constants, varying): (Vec<_>, Vec<_>) = self.terms.iter().partition(|term| term.0.is_one());
        let shared = varying.iter().try_fold(Poly::default(), |shared, term| shared.gcd(&term.1, field.budget))?;
        let mut multiples = Vec::new();
        for (monomial, coefficient) in varying {
            let times = coefficient.without(&shared, field.budget)?;
            let Some(atom) = monomial.only_variable().filter(|&atom| monomial.degree(atom) == 1 && times.is_constant())
            else {
                return Ok(None);
            };
            multiples.push((field.atom(atom), Expr::number(&times.lead().into())));
        }
        if multiples.is_empty() || !decide::nonzero_factors(field, &shared)?.is_empty() && constants.is_empty() {
            return Ok(None);
        }
        field.context.rely_on(decide::nonzero_factors(field, &shared)?);
        let constant = field.fraction(constants.first().map_or(Poly::default(), |term| term.1.clone()), shared)?;
        Ok(Some((multiples, field.write(&constant)?)))
    }

    pub fn are_all(&self, test: impl Fn(Func) -> bool) -> bool {
        self.atoms.iter().all(|&atom| self.field.atom(atom).view().function().is_some_and(&test))
    }

    /// From `a*log(u) + b*log(v) + c = 0`, the equation `u^a*v^b = exp(-c)`.
    fn exponentiated(&self) -> Result<Option<Unmixed>> {
        let sum = if self.are_all(|function| function == Func::Log) { self.as_sum_of_atoms()? } else { None };
        let Some((multiples, constant)) = sum else { return Ok(None) };
        let product: Expr = multiples.into_iter().map(|(atom, times)| atom.view().last().copied().pow(times)).product();
        let value = (-constant).through(Func::Exp);
        let next = self.field.context.normal(&(product - simplify(self.field.context, &value)?))?;
        Ok(Some(Unmixed::real("Take the logarithms together, which may add solutions:", [next])))
    }

    /// From `a*log(u) + v = 0`, with exponentials in `u` and a constant `a`, the equation `u = exp(-v/a)`.
    fn without_logarithm(&self) -> Result<Option<Unmixed>> {
        let field = &self.field;
        let is_exponential = |view: View<'_>| {
            (view.token() == Token::Pow || view.function() == Some(Func::Exp)) && view.last().holds(self.name)
        };
        let is_wanted = |atom: Expr| atom.view().function() == Some(Func::Log) && atom.tokens().any(is_exponential);
        let Some(&logarithm) = self.atoms.iter().find(|&&atom| is_wanted(field.atom(atom))) else { return Ok(None) };
        let [(1, a), (0, v)] = &self.poly.by_powers(logarithm)[..] else { return Ok(None) };
        if !field.is_constant(a) {
            return Ok(None);
        }
        let value = field.expanded(&field.fraction(-v.clone(), a.clone())?, Order::Descending)?.through(Func::Exp);
        let next = field.atom(logarithm).view().last().copied() - simplify(field.context, &value)?;
        Ok(Some(Unmixed::real("Undo the logarithm, which may add solutions:", [field.context.normal(&next)?])))
    }

    /// The logarithm of an atom that is a power of `e`, or of a base that is free of the unknown and may be positive. That
    /// it is becomes a condition.
    pub fn exponent_of(&self, atom: View<'_>, conditions: &mut Vec<Condition>) -> Result<Option<Expr>> {
        Ok(match atom.token() {
            Token::Call(Func::Exp, _) => Some(atom.last().copied()),
            Token::Constant(Constant::E) => Some(1.into()),
            Token::Pow if atom.last().holds(self.name) && !atom.sides().0.holds(self.name) => {
                let base = atom.sides().0.copied();
                let positive =
                    decide::needed(self.field.context, vec![Condition::new(base.clone(), Relation::Positive)])?;
                positive.map(|open| conditions.extend(open)).map(|()| atom.last().copied() * base.through(Func::Log))
            }
            _ => None,
        })
    }

    /// Two terms that are products of powers, with the unknown in an exponent. Exponentials make one. With other bases the
    /// magnitudes must agree, or else a base is zero.
    fn by_logarithms(&self, solution: &mut Solution) -> Result<Option<Unmixed>> {
        let (field, context) = (&self.field, self.field.context);
        let [(first, a), (second, b)] = &self.terms[..] else { return Ok(None) };
        let times = |atom: usize| i64::from(second.degree(atom)) - i64::from(first.degree(atom));
        let ratio = field.write(&field.fraction(-a.clone(), b.clone())?)?;
        let mut conditions = Vec::new();
        let mut exponent = Expr::default();
        let mut powers = Vec::new();
        for &index in &self.atoms {
            let atom = field.atom(index);
            match (self.exponent_of(atom.view(), &mut conditions)?, atom.view().token()) {
                (Some(logarithm), _) => exponent = exponent + times(index) * logarithm,
                (None, Token::Pow) => {
                    powers.push((atom.view().sides().0.copied(), times(index) * atom.view().last().copied()))
                }
                _ => powers.push((atom, times(index).into())),
            }
        }
        if !powers.is_empty() && !powers.iter().any(|power| power.1.holds(self.name)) {
            return Ok(None);
        }
        conditions.extend(decide::nonzero_factors(field, b)?);
        let context =
            &decide::assuming(context, conditions.iter().filter(|known| known.relation() == Relation::Positive))?;
        if powers.is_empty() {
            solution.assume(conditions);
            return Ok(Some(Unmixed::Exponential([context.normal(&exponent)?.through(Func::Exp), ratio].into())));
        }
        for part in powers.iter().flat_map(|power| [&power.0, &power.1]).chain([&exponent]) {
            if !decide::signs(context, part)?.is(Signs::REAL) {
                return Ok(None);
            }
        }
        solution.assume(conditions.into_iter().chain(decide::nonzero_factors(field, a)?));
        let sum = powers.iter().fold(exponent - log_size(&ratio), |sum, (base, times)| sum + times * log_size(base));
        let bases = powers.into_iter().map(|power| power.0).filter(|base| base.holds(self.name));
        Ok(Some(Unmixed::real(
            "A base is zero, or the logarithms of the magnitudes agree:",
            bases.chain([context.normal(&sum)?]),
        )))
    }

    /// The product over all the values of the last root, which is free of that root.
    fn without_root(&self, solution: &mut Solution) -> Result<Option<Unmixed>> {
        let field = &self.field;
        let last_root = self.atoms.iter().rev().find_map(|&atom| Some((atom, field.relation(atom)?)));
        let mut method = "Clear a root, which may add solutions:";
        let norm = match last_root {
            Some((root, (2, radicand))) => {
                narrate(field.context, &mut solution.explanation, |_, steps| {
                    forms::squared(steps, field, &self.poly, root, &radicand)
                })?;
                method = "Multiply out, and collect:";
                field.norm(&self.poly, root)?
            }
            Some((root, (degree, radicand))) => {
                let ring = Ring { field, variable: root };
                let mut binomial = vec![Scalar::ZERO; degree as usize + 1];
                (binomial[0], binomial[degree as usize]) = (-&radicand, Scalar::ONE);
                ring.resultant(&binomial, &ring.split(&Scalar::from_coprime(self.poly.clone(), Poly::one()))?)?
                    .numerator()
                    .into_owned()
            }
            // The relations of the roots have left one atom.
            None if self.atoms.len() <= 1 => self.poly.clone(),
            None => return Ok(None),
        };
        let is_real = self.atoms.iter().any(|&atom| is_transcendental(field.atom(atom).view()));
        let cases = (!norm.is_zero())
            .then(|| forms::leading_positive(field, &norm, self.name))
            .transpose()?
            .map(|next| vec![Case::new(next, false)]);
        Ok(cases.map(|cases| Unmixed::Equations { method, is_real, cases }))
    }

    /// If the exponents of the terms lie on one line, it is a polynomial in one quotient of atoms, as `4^x + 6^x = 9^x` is
    /// in `2^x/3^x`.
    fn in_one_ratio(&self, solution: &mut Solution) -> Result<Option<Unmixed>> {
        let field = &self.field;
        let [first, second, _, ..] = &self.terms[..] else { return Ok(None) };
        let from_first = |term: &(Poly, Poly)| {
            Vec::from_iter(
                self.atoms.iter().map(|&atom| i64::from(term.0.degree(atom)) - i64::from(first.0.degree(atom))),
            )
        };
        let mut direction = from_first(second);
        let length = direction.iter().fold(0, |common, step| integer::gcd_words(common, step.unsigned_abs())) as i64;
        direction.iter_mut().for_each(|step| *step /= length);
        let axis = direction.iter().position(|&step| step != 0).unwrap_or(0);
        let mut f = Vec::new();
        for term in &self.terms {
            let offset = from_first(term);
            let degree = offset[axis] / direction[axis];
            if degree < 0 || offset.iter().zip(&direction).any(|(offset, step)| *offset != degree * step) {
                return Ok(None);
            }
            f.resize(f.len().max(degree as usize + 1), Scalar::ZERO);
            f[degree as usize] = field.polynomial(term.1.clone())?;
        }
        let side = |sign: i64| {
            let mut exponents = vec![0; self.atoms.iter().max().map_or(0, |last| last + 1)];
            self.atoms.iter().zip(&direction).for_each(|(&atom, step)| exponents[atom] = (sign * step).max(0) as u32);
            self.written(&Poly::term(&monomial::of_exponents(&exponents), 1.into()))
        };
        let (above, below) = (side(1)?, side(-1)?);
        let real =
            decide::signs(field.context, &(&above / &below))?.is(Signs::REAL) && f.iter().all(|c| field.is_number(c));
        let ring = Ring::new(field, self.name)?;
        solution.assume_nonzero(field, &f[f.len() - 1])?;
        let mut cases = vec![Case::new(below.clone(), false)];
        for (part, _) in ring.factor(&ring.monic(&f)?)? {
            for value in (Formulas { ring, name: self.name, real, solution }).roots(&part)?.1 {
                if !real || decide::signs(field.context, &value)? != Signs::NOT_REAL {
                    cases.push(Case::new(&above - value * &below, true));
                }
            }
        }
        Ok(Some(Unmixed::Equations { method: "Solve for one quotient of the terms:", is_real: true, cases }))
    }
}
