//! One equation in one unknown: factor it, undo functions, and check each candidate against the original.

use super::invert::{Inverse, invert, is_transcendental};
use super::polynomial::{Formulas, Found};
use super::{Domain, Root, Solution};
use crate::algebra::simplify::{is_zero, simplify};
use crate::algebra::{Field, Identities, Order, Ring, Scalar};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::number::Number;
use crate::numeric::{Approximation, approximate};
use crate::poly::Poly;
use crate::rewrite::Context;

/// How the equation in hand came from the original.
#[derive(Clone, Copy, Debug, Default)]
struct Route {
    /// A function was undone or a root was cleared, which may have added roots.
    widened: bool,
    /// Only real roots are wanted.
    real: bool,
}

struct Solver<'a> {
    context: &'a Context,
    name: &'a str,
    original: &'a Expr,
    /// The guards of the original that hold the unknown.
    guards: Vec<View<'a>>,
    pending: Vec<(Expr, Route)>,
    candidates: Vec<(Found, Route)>,
    /// Whether infinitely many complex roots were left out.
    left_out: bool,
    solution: Solution,
}

/// The subexpressions at whose zeros the expression is undefined.
pub(super) fn guards(expr: &Expr) -> Vec<View<'_>> {
    let guards = expr.tokens().filter_map(|view| match view.token() {
        Token::Div | Token::Call(Func::Log | Func::Ln, 1) => Some(view.last()),
        Token::Pow if view.last().first_factor().token() == Token::Neg && view.last().number().is_some() => {
            Some(view.sides().0)
        }
        _ => None,
    });
    guards.filter(|guard| guard.number().is_none()).collect()
}

/// Whether the unknown stands only under `+ - * /` and whole powers.
fn is_rational(expr: &Expr, name: &str) -> bool {
    let mut last_use = None;
    expr.tokens().all(|view| {
        last_use = if view.symbol() == Some(name) { Some(view.index()) } else { last_use };
        let is_whole_power = view.token() == Token::Pow && view.last().number().is_some_and(|power| power.is_integer());
        let is_arithmetic =
            matches!(view.token(), Token::Symbol(_) | Token::Add | Token::Sub | Token::Mul | Token::Div | Token::Neg);
        is_arithmetic || is_whole_power || last_use < Some(view.left_bound())
    })
}

/// The roots of `original = 0`.
pub(crate) fn solve(context: &Context, original: &Expr, name: &str, domain: Domain) -> Result<Solution> {
    let route = Route { widened: !is_rational(original, name), real: domain == Domain::Real };
    let (pending, candidates) = (vec![(original.clone(), route)], Vec::new());
    context.budget.spend(guards(original).iter().map(|guard| guard.grasp() as u64).sum())?;
    let guards = guards(original).into_iter().filter(|guard| guard.holds(name)).collect();
    let mut solver =
        Solver { context, name, original, guards, pending, candidates, left_out: false, solution: Solution::default() };
    solver.show("Bring everything to one side:", context.normal(original)?);
    if is_zero(context, original)? {
        return solver.identity();
    }
    while let Some((equation, route)) = solver.pending.pop() {
        solver.reduce(&equation, route)?;
    }
    solver.finish(domain)
}

impl Solver<'_> {
    fn show(&mut self, text: &str, left: Expr) {
        self.solution.explanation.show(text, [(left, Expr::default())]);
    }

    fn identity(mut self) -> Result<Solution> {
        for guard in guards(self.original).into_iter().filter(|guard| guard.grasp() < 100) {
            if is_zero(self.context, &guard.to_expr())? {
                return Err(Error::undefined(format!(
                    "the equation is nowhere defined: `{}` is zero",
                    guard.excerpt()
                )));
            } else if !guard.is_constant() {
                self.solution.note(format!("except where {} = 0", guard.excerpt()));
            }
        }
        self.solution.explanation.say("This holds wherever the equation is defined.");
        self.solution.identity = Some(self.name.to_owned());
        Ok(self.solution)
    }

    fn refusal(&self, equation: &Expr) -> Error {
        Error::unsupported(format!(
            "cannot solve `{} = 0` completely: no method here isolates `{}`",
            equation.view().excerpt(),
            self.name
        ))
    }

    /// Splits an equation by the factors of its numerator.
    fn reduce(&mut self, equation: &Expr, route: Route) -> Result<()> {
        let normal = self.context.normal(equation)?;
        let factors: Vec<_> =
            normal.view().factors().into_iter().filter(|factor| !factor.1).map(|factor| factor.0).collect();
        for mut factor in factors {
            while factor.token() == Token::Neg
                || factor.token() == Token::Pow && factor.last().number().is_some_and(|n| n.is_positive())
            {
                factor = if factor.token() == Token::Neg { factor.last() } else { factor.sides().0 };
            }
            self.reduce_factor(&factor.to_expr(), route)?;
        }
        Ok(())
    }

    fn reduce_factor(&mut self, equation: &Expr, route: Route) -> Result<()> {
        let logarithms =
            equation.tokens().filter(|view| view.token() == Token::Pow && view.last().holds(self.name)).count() > 1;
        self.context.budget.spend(20_000)?;
        let field = Field::with(self.context, Identities { free_roots: true, logarithms, ..Identities::default() });
        let numerator = field.read(equation)?.numerator().into_owned();
        if field.vanishes(&numerator)? {
            return Err(self.refusal(equation));
        }
        let factored = numerator.factor(field.budget)?;
        if factored.factors.iter().filter(|factor| !field.atoms_holding(&factor.0, self.name).is_empty()).count() > 1 {
            self.show("Factor the numerator:", field.write_product(factored.clone(), Order::Descending)?);
        }
        for (factor, _) in factored.factors {
            match field.atoms_holding(&factor, self.name)[..] {
                [] => self.solution.assume_nonzero(&field, &factor)?,
                [atom] => self.solve_for_atom(&field, &factor, atom, route)?,
                _ => self.mix(&field.write_poly(&factor, Order::Descending)?, route)?,
            }
        }
        Ok(())
    }

    fn solve_for_atom(&mut self, field: &Field<'_>, factor: &Poly, atom: usize, route: Route) -> Result<()> {
        let (ring, unknown) = (Ring { field, variable: atom }, field.atom(atom));
        let is_variable = unknown.view().symbol().is_some();
        self.solution.assume_nonzero(field, &factor.lead_in(atom))?;
        let mut f = ring.collect(factor)?;
        if is_variable && !route.widened {
            f = self.drop_poles(ring, f)?;
        }
        let is_irreducible = factor.variables().all(|atom| field.relation(atom).is_none())
            && f.len() == factor.degree(atom) as usize + 1;
        let route = Route { real: route.real || is_transcendental(unknown.view()), ..route };
        for (part, _) in if is_irreducible { vec![(ring.monic(&f)?, 1)] } else { ring.factor(&f)? } {
            let real = route.real && (is_variable || is_transcendental(unknown.view()));
            let (method, found) =
                Formulas { ring, name: self.name, real, solution: &mut self.solution }.roots(&part)?;
            self.solution.explanation.show(method, found.iter().map(|found| (unknown.clone(), found.0.clone())));
            for found in found {
                if is_variable {
                    self.candidates.push((found, route));
                } else {
                    self.undo(&unknown, found, route)?;
                }
            }
        }
        Ok(())
    }

    /// Divides out the roots at which a divisor of the original equation is zero.
    fn drop_poles(&mut self, ring: Ring<'_>, mut f: Vec<Scalar>) -> Result<Vec<Scalar>> {
        for guard in self.guards.clone() {
            let zeros = ring.collect(&ring.field.read(&guard.to_expr())?.numerator())?;
            if let ([constant, slope], false) = (&f[..], zeros.is_empty()) {
                let at_root = ring.evaluate(&zeros, &ring.field.div(&-constant, slope)?)?;
                self.solution.assume_nonzero(ring.field, &at_root.numerator())?;
            }
            while let common @ [_, _, ..] = &ring.gcd(&f, &zeros)?[..] {
                let pole = ring.field.write(&ring.value(common)?)?;
                self.show("Drop the roots of this factor, at which the equation is undefined:", pole);
                f = ring.div_rem(&f, common)?.0;
            }
        }
        Ok(f)
    }

    fn estimate(&self, (value, known): &Found) -> Result<Option<Approximation>> {
        if known.is_some() || !value.view().is_constant() {
            Ok(*known)
        } else {
            approximate(value.view(), &self.context.budget).map(Some)
        }
    }

    fn undo(&mut self, atom: &Expr, found: Found, route: Route) -> Result<()> {
        let (mut notes, estimate) = (Vec::new(), self.estimate(&found)?);
        let is_radical = !is_transcendental(atom.view());
        if !is_radical && atom.has(|token| token == Token::Constant(Constant::I)) {
            return Err(self.refusal(&(atom - found.0)));
        }
        let inverse = invert(atom.view(), self.name, &found.0, estimate, &mut notes)?;
        notes.into_iter().for_each(|note| self.solution.note(note));
        let Inverse::Values(inner, values) = inverse else {
            self.left_out = true;
            return Ok(());
        };
        let inner = inner.to_expr();
        for value in values {
            match self.context.normal(&value) {
                Err(error) if error.kind() == ErrorKind::Undefined => {}
                value => {
                    let value = value?;
                    self.solution.explanation.show(
                        format!("Undo the function in `{atom} = {}`:", found.0),
                        [(inner.clone(), value.clone())],
                    );
                    self.pending.push((&inner - value, Route { widened: true, ..route }));
                }
            }
        }
        Ok(())
    }

    /// An equation with the unknown in several atoms: clears a square root, or else takes logarithms together or apart.
    fn mix(&mut self, equation: &Expr, route: Route) -> Result<()> {
        let field = Field::new(self.context);
        let numerator = field.read(equation)?.numerator().into_owned();
        let atoms = field.atoms_holding(&numerator, self.name);
        let is_algebraic =
            |&atom: &usize| field.relation(atom).is_some_and(|relation| relation.0 == 2) || field.atom(atom).len() == 1;
        let mut route = Route { widened: true, ..route };
        let next = match atoms.last() {
            Some(_) if atoms.iter().all(is_algebraic) => {
                let root = atoms.iter().rfind(|&&atom| field.relation(atom).is_some());
                route.real |= atoms.iter().any(|&atom| is_transcendental(field.atom(atom).view()));
                let norm = root.map_or(Ok(numerator.clone()), |&root| field.norm(&numerator, root))?;
                Some(field.write_poly(&norm, Order::Descending)?).filter(|_| !norm.is_zero())
            }
            _ => {
                route.real = true;
                self.exponentiated(&field, &numerator, &atoms)?.or(self.logarithmic(&field, &numerator, &atoms)?)
            }
        };
        let next = next.filter(|next| next != equation).ok_or_else(|| self.refusal(equation))?;
        self.show("Clear a root or a logarithm, which may add roots:", next.clone());
        self.pending.push((next, route));
        Ok(())
    }

    /// From `a*log(u) + b*log(v) + c = 0`, with whole `a` and `b`, the equation `u^a*v^b = exp(-c)`.
    fn exponentiated(&self, field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Expr>> {
        let (mut rest, mut product) = (poly.clone(), Expr::from(1));
        for &index in atoms {
            let (atom, times) = (field.atom(index), rest.lead_in(index));
            if atom.view().token() != Token::Call(Func::Log, 1) || rest.degree(index) != 1 || !times.is_constant() {
                return Ok(None);
            }
            product = product * atom.view().last().to_expr().pow(Expr::number(&times.lead().into()));
            rest = rest.sub(&times.mul(&Poly::power_of(index, 1), field.budget)?, field.budget)?;
        }
        self.context.normal(&(product - field.write_poly(&-rest, Order::Descending)?.through(Func::Exp))).map(Some)
    }

    /// From two terms of opposite sign that are products of exponentials, the equation between their logarithms.
    fn logarithmic(&self, field: &Field<'_>, poly: &Poly, atoms: &[usize]) -> Result<Option<Expr>> {
        let [(first, a), (second, b)] = poly.terms().collect::<Vec<_>>()[..] else { return Ok(None) };
        let ratio = Number::from_parts(-a.clone(), b.clone());
        let mut sum = Expr::number(&ratio).through(Func::Log);
        for index in poly.variables() {
            let (atom, power) = (field.atom(index), |row: &[u32]| i64::from(row.get(index).copied().unwrap_or(0)));
            let logarithm = match atom.view().token() {
                Token::Call(Func::Exp, _) => atom.view().last().to_expr(),
                Token::Pow
                    if atoms.contains(&index)
                        && atom.view().sides().0.number().is_some_and(|base| base.is_positive()) =>
                {
                    atom.view().last().to_expr() * atom.view().sides().0.to_expr().through(Func::Log)
                }
                _ => return Ok(None),
            };
            sum = sum + logarithm * (power(first) - power(second));
        }
        ratio.is_positive().then(|| self.context.normal(&sum)).transpose()
    }

    /// Whether a candidate satisfies the original equation. With parameters, that may be an assumption.
    fn satisfies(&mut self, value: &Expr) -> Result<bool> {
        let substituted = self.original.with_values(&[(self.name, value)]);
        let residual = self.context.normal(&substituted).and_then(|normal| match substituted.view().is_constant() {
            true => approximate(substituted.view(), &self.context.budget).map(|z| Expr::from(i32::from(!z.is_zero()))),
            false if is_zero(self.context, &normal)? => Ok(Expr::default()),
            false => simplify(self.context, &substituted),
        });
        match residual {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(false),
            Ok(residual) if !residual.view().is_constant() => {
                self.solution.note(format!("{} = {value} is a root only where {residual} = 0", self.name));
                Ok(true)
            }
            residual => is_zero(self.context, &residual?),
        }
    }

    fn finish(mut self, domain: Domain) -> Result<Solution> {
        let mut roots: Vec<(Expr, Option<Approximation>)> = Vec::new();
        for (found, route) in std::mem::take(&mut self.candidates) {
            let (estimate, value) = (self.estimate(&found)?, found.0);
            if route.real && estimate.is_some_and(|z| !z.is_real) {
                self.left_out |= route.widened;
            } else if route.widened && !self.satisfies(&value)? {
                self.solution.explanation.show(
                    "This candidate does not satisfy the equation, and is dropped:",
                    [(Expr::symbol(self.name), value)],
                );
            } else if !self.is_repeat(&roots, &value, estimate, route)? {
                roots.push((value, estimate));
            }
        }
        if self.left_out && domain == Domain::Complex {
            if roots.is_empty() {
                return Err(Error::unsupported(
                    "there is no real root, and the complex ones cannot all be listed; ask for the real roots",
                ));
            }
            self.solution.note("only the real roots are listed".to_owned());
        }
        let key = |root: &Found| root.1.map(|z| (!z.is_real, z.re, z.im));
        roots.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        let text = match (roots.len(), domain) {
            (0, Domain::Real) => "There is no real root.",
            (0, _) => "There is no root.",
            (1, _) => "The root is:",
            _ => "The roots are:",
        };
        self.solution.explanation.show(text, roots.iter().map(|root| (Expr::symbol(self.name), root.0.clone())));
        let root = |(value, estimate): Found| Root {
            variable: self.name.to_owned(),
            value,
            approximation: estimate.map(|z| (z.re, z.im)),
        };
        self.solution.roots = roots.into_iter().map(root).collect();
        Ok(self.solution)
    }

    fn is_repeat(&self, roots: &[Found], value: &Expr, estimate: Option<Approximation>, route: Route) -> Result<bool> {
        self.context.budget.spend(4 * roots.len() as u64)?;
        let is_numbered = |value: &Expr| value.view().token() == Token::Call(Func::RootOf, 3);
        for (other, _) in roots.iter().filter(|root| root.1 == estimate) {
            let may_agree = route.widened || !(is_numbered(value) || is_numbered(other) || estimate.is_none());
            if other == value || may_agree && is_zero(self.context, &(other - value))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
