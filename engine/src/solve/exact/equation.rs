//! One equation in one unknown: factor it and undo functions, until only candidates for the roots are left.

use super::check::{Candidate, Checker, Route, if_defined};
use super::counter::{Counts, counter_beside};
use super::invert::{Inversion, invert, is_transcendental};
use super::mixed::{Case, Unmixed, unmix};
use super::outside_in::outside_in;
use super::polynomial::{Formulas, deflated};
use crate::algebra::decide::{self, Guard};
use crate::algebra::{Field, Identities, Order, Ring, Scalar, Univariate};
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::poly::{Dense, Factored, Poly};
use crate::print::document::{Explanation, Formula, sentence};
use crate::rewrite::Context;
use crate::solve::working::forms::{self, Detail, Letter};
use crate::solve::working::roots::Roots;
use crate::solve::working::{self, narrate};
use crate::solve::{Domain, Solution, SolveOptions};

/// Up to this degree, factoring costs less than the roots do.
const EASY_DEGREE: u32 = 24;

/// The steps allowed for factors that only make the approximation of complex roots easier.
const FACTORING_EFFORT: u64 = 300_000_000;

/// How often the atoms of one equation are made into others.
const MOST_TURNS: usize = 16;

struct Solver<'a> {
    context: &'a Context,
    name: &'a str,
    counter: &'a str,
    /// Whether the form of the roots does not matter.
    is_approximate: bool,
    /// The guards of the original that hold the unknown.
    guards: &'a [Guard<'a>],
    pending: Vec<(Expr, Route)>,
    candidates: Vec<Candidate>,
    /// Whether infinitely many complex roots were left out.
    left_out: bool,
    detail: Detail,
    solution: Solution,
}

/// Whether the unknown stands only under `+ - * /`, and under powers to the numbers that `allows` accepts.
fn stands_only_under(expr: &Expr, name: &str, allows: fn(&Number) -> bool) -> bool {
    let mut last_use = None;
    expr.tokens().all(|view| {
        last_use = if view.symbol() == Some(name) { Some(view.index()) } else { last_use };
        let is_arithmetic =
            matches!(view.token(), Token::Symbol(_) | Token::Add | Token::Sub | Token::Mul | Token::Div | Token::Neg);
        is_arithmetic || view.as_power().is_some_and(|power| allows(&power.1)) || last_use < Some(view.left_bound())
    })
}

/// The roots of `original = 0`.
pub(in crate::solve) fn solve(
    context: &Context,
    original: &Expr,
    name: &str,
    options: &SolveOptions,
) -> Result<Solution> {
    let is_algebraic: fn(&Number) -> bool =
        if options.domain == Domain::Complex { |_| true } else { Number::is_integer };
    let can_be_searched = || original.variables() == [name] && !stands_only_under(original, name, is_algebraic);
    match options.patience.filter(|_| can_be_searched()) {
        Some(steps) => context
            .attempt(steps, |context| solve_fully(context, original, name, options))?
            .ok_or_else(|| Error::unsupported("no formula was found in time")),
        None if options.has_steps => with_shortest_steps(context, original, name, options),
        None => solve_fully(context, original, name, options),
    }
}

/// The solver substitutes for an exponential, where a reader would take logarithms if that is enough.
fn with_shortest_steps(context: &Context, original: &Expr, name: &str, options: &SolveOptions) -> Result<Solution> {
    let mut solution = solve_fully(context, original, name, options)?;
    if let Some((opening, polynomial)) = working::logarithms::taken(context, original, name)? {
        let real = options.clone().within(Domain::Real);
        let plain = context.quietly(|| decide::evidence(solve_fully(context, &polynomial, name, &real)))?;
        if let Some(plain) = plain.filter(|plain| plain.roots == solution.roots && plain.identity.is_none()) {
            solution.explanation = opening.followed_by(plain.explanation);
        }
    }
    Ok(solution)
}

fn solve_fully(outer: &Context, original: &Expr, name: &str, options: &SolveOptions) -> Result<Solution> {
    let original = &with_plain_exponents(outer, original, name)?;
    let assumed: Vec<Condition> =
        outer.assumptions.conditions.iter().filter(|known| known.expr().holds(name)).cloned().collect();
    let is_ordered = assumed.iter().any(|known| !matches!(known.relation(), Relation::Zero | Relation::NotZero));
    let domain = if is_ordered { Domain::Real } else { options.domain };
    // An algebraic equation gets its complex roots, so no rule may take its unknown to be real.
    let complex = (domain == Domain::Complex && stands_only_under(original, name, |_| true))
        .then(|| outer.with_assumptions(outer.assumptions.with_new_variable(name, Signs::ANY)));
    let context = complex.as_ref().unwrap_or(outer);

    let mut solution = Solution::new(options.has_steps);
    solution.explanation.show(working::opening(&[name]), options.has_steps.then(|| working::sides(original)));
    context.normal(original)?;
    decide::check_defined(context, original, &[], false)?;
    let mut guards = decide::guards(context, original, false)?;
    context.budget.spend(guards.iter().map(|guard| guard.part().grasp() as u64).sum())?;
    let is_power_of_zero = |view: View<'_>| {
        view.token() == Token::Pow && view.sides().0.number().is_some_and(|base| base.is_zero()) && view.holds(name)
    };
    if let Some(power) = context.normal(original)?.tokens().find(|&view| is_power_of_zero(view)) {
        return Err(Error::unsupported(format!("`{}` is constant on intervals", power.excerpt())));
    }
    narrate(context, &mut solution.explanation, |context, steps| forms::excluded(context, steps, &guards, name))?;
    if decide::is_zero(context, original)? {
        if !assumed.is_empty() {
            return Err(Error::unsupported("the equation holds on intervals"));
        }
        return identity(context, name, &guards, solution);
    }
    guards.retain(|guard| guard.part().holds(name));
    let widened = !stands_only_under(original, name, Number::is_integer);
    let route = Route {
        widened,
        real: domain == Domain::Real,
        is_off_axis: false,
        conditions: Vec::new(),
        is_reversible: true,
        turns: 0,
    };
    let counter = &counter_beside(context, original, name);
    let is_approximate = options.is_approximate;
    let pending = vec![(original.clone(), route)];
    let mut solver = Solver {
        context,
        name,
        counter,
        is_approximate,
        guards: &guards,
        pending,
        candidates: Vec::new(),
        left_out: false,
        detail: Detail::All,
        solution,
    };
    while let Some((equation, route)) = solver.pending.pop() {
        if equation != *original {
            solver.turn_to(&equation)?;
        }
        if equation.holds(counter) {
            solver.reduce_counted(&equation, &route)?
        } else {
            solver.reduce(&equation, &route)?
        }
    }
    let Solver { candidates, left_out, solution, .. } = solver;
    let checker = Checker { context, name, counter, original, guards: &guards, assumed: &assumed, left_out, solution };
    Ok(checker.finish(candidates, domain)?.closed(context))
}

/// With a number for each exponent that is one in disguise, since that decides which roots there are.
fn with_plain_exponents(context: &Context, expr: &Expr, name: &str) -> Result<Expr> {
    const LONGEST: usize = 200;
    let mut numbers = crate::hash::HashMap::default();
    for exponent in expr.tokens().filter(|view| view.token() == Token::Pow).map(View::last) {
        if exponent.grasp() < LONGEST && exponent.has(|token| matches!(token, Token::Call(..))) && !exponent.holds(name)
        {
            let value = Field::new(context).read(&exponent.copied())?;
            numbers.extend(value.as_number().map(|number| (exponent.index(), Expr::number(number))));
        }
    }
    Ok(expr.replace(|view| numbers.remove(&view.index())))
}

fn identity(context: &Context, name: &str, guards: &[Guard<'_>], mut solution: Solution) -> Result<Solution> {
    for guard in guards.iter().rev() {
        for condition in decide::conditions_of(context, &[*guard])? {
            let place = match guard.is_readable() {
                true => format!("{} = 0", condition.expr()),
                false => format!("{} is undefined", guard.place.excerpt()),
            };
            solution.assume_as(format!("except where {place}"), [condition]);
        }
    }
    solution.explanation.say("The two sides are the same, so every value at which they are defined is a solution.");
    solution.identity = Some(name.to_owned());
    Ok(solution.closed(context))
}

impl Solver<'_> {
    /// Adds steps that work in the solver's own field.
    fn narrate(&mut self, tell: impl FnOnce(&mut Explanation) -> Result<()>) -> Result<()> {
        narrate(self.context, &mut self.solution.explanation, |_, steps| tell(steps))
    }

    fn refusal(&self, equation: &Expr) -> Error {
        Error::unsupported(format!(
            "cannot solve `{} = 0` completely: no method here isolates `{}`",
            equation.view().excerpt(),
            self.name
        ))
    }

    /// The same where the counter is a parameter. A count at which a formula fails is not assumed away, but solved alone.
    fn reduce_counted(&mut self, equation: &Expr, route: &Route) -> Result<()> {
        let (assumed, noted) = (self.solution.conditions.len(), self.solution.notes.len());
        let (pending, found) = (self.pending.len(), self.candidates.len());
        self.reduce(equation, route)?;
        self.solution.notes.truncate(noted);
        let (on_counter, others): (Vec<_>, Vec<_>) =
            self.solution.conditions.drain(assumed..).partition(|known| known.expr().holds(self.counter));
        self.solution.assume(others);
        let routes = self.pending[pending..]
            .iter_mut()
            .map(|next| &mut next.1)
            .chain(self.candidates[found..].iter_mut().map(|next| &mut next.route));
        routes.for_each(|route| route.conditions.extend(on_counter.iter().cloned()));
        let counts = Counts::of(self.context, &on_counter, self.counter)?;
        let is_generic =
            |known: &Condition| known.relation() == Relation::NotZero && known.expr().variables().len() > 1;
        let is_plain =
            |counts: &Counts| counts.least.is_none() && counts.most.is_none() && counts.others.iter().all(is_generic);
        let counts = counts.filter(is_plain).ok_or_else(|| self.refusal(equation))?;
        for count in counts.excluded {
            let at = |expr: &Expr| expr.with_values(&[(self.counter, &Expr::number(&count))]);
            let conditions =
                route.conditions.iter().map(|known| Condition::new(at(known.expr()), known.relation())).collect();
            self.pending.push((at(equation), Route { conditions, ..route.clone() }));
        }
        Ok(())
    }

    /// Splits an equation by the factors of its numerator.
    fn reduce(&mut self, equation: &Expr, route: &Route) -> Result<()> {
        let name = self.name;
        let normal = self.context.normal(equation)?;
        let mut factors = Vec::new();
        for (mut factor, _) in normal.view().factors().into_iter().filter(|factor| !factor.1) {
            while factor.token() == Token::Neg
                || factor.token() == Token::Pow && factor.last().number().is_some_and(|n| n.is_positive())
            {
                factor = if factor.token() == Token::Neg { factor.last() } else { factor.sides().0 };
            }
            factors.push(factor.copied());
        }
        let is_product = factors.iter().filter(|factor| factor.holds(name)).count() > 1;
        if self.detail == Detail::All {
            narrate(self.context, &mut self.solution.explanation, |context, steps| {
                let is_cleared = forms::cleared(context, steps, equation, name)?;
                let cases = factors.iter().filter(|factor| is_product && factor.holds(name));
                let rule = if is_cleared {
                    "So one of these factors is zero:"
                } else {
                    "A product is zero where a factor is:"
                };
                steps.advance(rule, cases.cloned().map(working::is_zero));
                Ok(())
            })?;
        }
        for factor in &factors {
            if is_product {
                self.turn_to(&(factor - 0))?;
            }
            self.reduce_factor(factor, route)?;
        }
        Ok(())
    }

    /// Tells the reader which of several equations comes next, and decides how much of its solution to show.
    fn turn_to(&mut self, equation: &Expr) -> Result<()> {
        let names = [self.name, self.counter];
        let mut detail = Detail::All;
        narrate(self.context, &mut self.solution.explanation, |context, steps| {
            forms::case(context, steps, equation, names).map(|wanted| detail = wanted)
        })?;
        self.detail = detail;
        Ok(())
    }

    fn reduce_factor(&mut self, equation: &Expr, route: &Route) -> Result<()> {
        let is_exponential = |view: &View<'_>| view.token() == Token::Pow && view.last().holds(self.name);
        let logs = Vec::from_iter(equation.tokens().filter(|view| view.function() == Some(Func::Log)));
        let has_mixed_bases = logs.iter().any(|log| log.holds(self.name))
            && logs.iter().filter(|log| log.last().number().is_some()).count() > 1;
        let logarithms = has_mixed_bases || equation.tokens().filter(is_exponential).count() > 1;
        let powers = equation.tokens().filter(is_exponential).all(|power| !power.sides().0.holds(self.name));
        self.context.budget.spend(cost::EQUATION)?;
        if let Some((inner, values)) = outside_in(self.context, equation, self.name, route.real, &mut self.solution)? {
            let cases = values.iter().map(|value| (inner.clone(), value.clone()));
            self.solution.explanation.advance(sentence!["Solve for ", &inner, ", without multiplying out:"], cases);
            self.pending.extend(values.iter().rev().map(|value| (&inner - value, route.clone())));
            return Ok(());
        }
        let field =
            Field::with(self.context, Identities { free_roots: true, logarithms, powers, ..Identities::default() });
        let numerator = field.read(equation)?.numerator().into_owned();
        if numerator.is_zero() {
            return Err(Error::unsupported(format!(
                "cannot list all the roots: a part of the equation holds for infinitely many `{}`",
                self.name
            )));
        }
        // `u^(5/2) = c` is undone as it stands. Factored, it would be solved for a root of `u`.
        if let [atom] = field.atoms_holding(&numerator, self.name)[..]
            && field.atom(atom).view().as_power().is_some()
            && matches!(numerator.by_powers(atom)[..], [_, (0, _)])
        {
            return self.solve_for_atom(Ring { field: &field, variable: atom }, &numerator, route, None);
        }
        let factored = self.factored(&field, &numerator, route)?;
        let name = self.name;
        let mut letter = None;
        if self.detail == Detail::All {
            self.narrate(|steps| {
                forms::factors(steps, &field, &numerator, &factored, name).map(|found| letter = found)
            })?;
        }
        if self.detail == Detail::All
            && factored.factors.iter().filter(|factor| !field.atoms_holding(&factor.0, name).is_empty()).count() > 1
        {
            self.detail = Detail::Several;
        }
        for (factor, _) in factored.factors {
            match field.atoms_holding(&factor, self.name)[..] {
                [] => self.solution.assume(decide::nonzero_factors(&field, &factor)?),
                [atom] => {
                    self.solve_for_atom(Ring { field: &field, variable: atom }, &factor, route, letter.as_ref())?
                }
                _ => self.mix(&field.write_poly(&factor, Order::Descending)?, route)?,
            }
        }
        Ok(())
    }

    /// Approximate roots of a polynomial in the unknown alone need only its square-free parts. Real roots are isolated as
    /// they are. Among complex ones, factors show the parts that are exactly zero or equal, so they get a try.
    fn factored(&self, field: &Field<'_>, numerator: &Poly, route: &Route) -> Result<Factored> {
        let is_long =
            |&atom: &usize| field.atom(atom).view().symbol() == Some(self.name) && numerator.degree(atom) > EASY_DEGREE;
        let is_approximate = self.is_approximate && !route.widened;
        let Some(unknown) = numerator.only_variable().filter(is_long).filter(|_| is_approximate) else {
            return numerator.factor(field.budget);
        };
        let factor = |context: &Context| numerator.factor(&context.budget);
        let factored = if route.real { None } else { self.context.attempt(FACTORING_EFFORT, factor)? };
        factored.map_or_else(|| numerator.square_free_in_one(unknown, field.budget), Ok)
    }

    /// `factor` is irreducible in form, square-free in the unknown alone, or linear in a power of the atom.
    fn solve_for_atom(&mut self, ring: Ring<'_>, factor: &Poly, route: &Route, letter: Option<&Letter>) -> Result<()> {
        let field = ring.field;
        let mut unknown = field.atom(ring.variable);
        let is_variable = unknown.view().symbol().is_some();
        let mut f = ring.collect(factor)?;
        self.solution.assume_nonzero(field, f.last().ok_or_else(|| self.refusal(&unknown))?)?;
        let is_irreducible = f.iter().all(|c| field.is_formal(&c.numerator()));
        if is_variable && !route.widened {
            f = self.drop_poles(ring, f)?;
        } else if let Some(power) = power_of(unknown.view(), deflated(f.clone()).0) {
            // A power of a power is undone at once, with no roots of unity on the way.
            unknown = if power.view().as_power().is_some() { power } else { self.context.normal(&power)? };
            f = deflated(f).1;
        }
        if f.len() < 2 {
            return Ok(());
        }
        let route = Route { real: route.real || is_transcendental(unknown.view()), ..route.clone() };
        for (part, _) in if is_irreducible { vec![(ring.shortened(&ring.monic(&f)?)?, 1)] } else { ring.factor(&f)? } {
            let real = route.real && (is_variable || self.takes_as_real(ring, &unknown, &part)?);
            let (method, values) =
                Formulas { ring, name: self.name, real, solution: &mut self.solution }.roots(&part)?;
            self.left_out |= values.len() + 1 < part.len() && route.widened && !route.is_off_axis;
            if self.detail != Detail::None {
                let roots =
                    Roots { field, f: &part, unknown: &unknown, values: &values, is_real: real, counter: self.counter };
                self.narrate(|steps| roots.explain(steps, method, letter))?;
            }
            let source = Some(self.candidates.len());
            for value in values {
                match is_variable {
                    true => self.candidates.push(Candidate { value, route: route.clone(), source }),
                    false => self.undo(&unknown, &value, &route)?,
                }
            }
        }
        Ok(())
    }

    /// Whether only the real values of a call are to be found. With parameters and above the second degree the others
    /// are of no use, so there it is assumed, if it is not proved.
    fn takes_as_real(&mut self, ring: Ring<'_>, call: &Expr, f: &[Scalar]) -> Result<bool> {
        if !is_transcendental(call.view()) || f.len() <= 3 || f.iter().all(|c| ring.field.is_number(c)) {
            return Ok(false);
        }
        let condition = Condition::new(call.clone(), Relation::Real);
        let open = decide::needed(self.context, vec![condition])?;
        Ok(open.map(|conditions| self.solution.assume(conditions)).is_some())
    }

    /// Divides out the roots at which a divisor of the original equation is zero. With parameters, the others avoid the
    /// poles only where a resultant is not zero.
    fn drop_poles(&mut self, ring: Ring<'_>, mut f: Univariate) -> Result<Univariate> {
        let field = ring.field;
        for guard in self.guards {
            let zeros = ring.collect(&field.read(&guard.subject())?.numerator())?;
            while let common @ [_, _, ..] = &ring.gcd(&f, &zeros)?[..] {
                let name = self.name;
                self.narrate(|steps| forms::drop_excluded(steps, ring, &ring.value(common)?, name))?;
                f = ring.div_rem(&f, common)?.0;
            }
            if f.iter().chain(&zeros).any(|c| !field.is_number(c)) {
                self.solution.assume_nonzero(field, &ring.resultant(&ring.monic(&f)?, &zeros)?)?;
            }
        }
        Ok(f)
    }

    /// Replaces `atom = value` by equations for what stands within the atom.
    fn undo(&mut self, atom: &Expr, value: &Expr, route: &Route) -> Result<()> {
        let value = &plainly_real(self.context, value)?;
        let Inversion { inner, values, conditions, others, left_out, is_reversible } =
            invert(self.context, atom.view(), [self.name, self.counter], value, route.real, &mut self.solution)?;
        self.left_out |= left_out;
        let widened = Route {
            widened: true,
            is_reversible: false,
            is_off_axis: route.is_off_axis || !others.is_empty(),
            ..route.clone()
        };
        let inverses = values.iter().filter_map(|inverse| if_defined(self.context.normal(inverse)).transpose());
        let inverses = inverses.collect::<Result<Vec<_>>>()?;
        let Self { name, counter, .. } = *self;
        let is_hopeless = inverses.is_empty() && others.is_empty();
        narrate(self.context, &mut self.solution.explanation, |context, steps| {
            let given = Formula::from((atom.clone(), working::spelled(context, value, counter)?));
            let undone =
                inverses.iter().map(|inverse| Ok((inner.clone(), working::spelled(context, inverse, counter)?)));
            forms::undone(steps, given, undone.collect::<Result<_>>()?, name, is_hopeless);
            Ok(())
        })?;
        for inverse in inverses {
            let conditions = [&route.conditions[..], &conditions].concat();
            self.pending.push((
                &inner - inverse,
                Route { conditions, is_reversible: is_reversible && route.is_reversible, ..widened.clone() },
            ));
        }
        for equation in others {
            let Some(equation) = if_defined(self.context.normal(&equation))? else { continue };
            let equation = working::with_sides(equation);
            self.solution.explanation.add("The magnitudes of the two sides must agree:", [working::sides(&equation)]);
            self.pending.push((equation, widened.clone()));
        }
        Ok(())
    }

    fn mix(&mut self, equation: &Expr, route: &Route) -> Result<()> {
        if self.detail == Detail::Several {
            self.solution.explanation.advance("Now take", [working::is_zero(equation.clone())]);
        }
        let unmixed =
            if route.turns < MOST_TURNS { unmix(self.context, equation, self.name, &mut self.solution)? } else { None };
        let route = Route { widened: true, turns: route.turns + 1, ..route.clone() };
        match unmixed.ok_or_else(|| self.refusal(equation))? {
            Unmixed::Equations { method, is_real, mut cases } => {
                self.left_out |= cases.is_empty();
                cases
                    .iter_mut()
                    .for_each(|case| case.equation = working::with_sides(std::mem::take(&mut case.equation)));
                self.solution.explanation.advance(method, cases.iter().map(|case| working::sides(&case.equation)));
                for Case { equation, conditions, is_reversible } in cases {
                    let is_reversible = is_reversible && route.is_reversible;
                    let conditions = [route.conditions.clone(), conditions].concat();
                    self.pending.push((
                        equation,
                        Route { real: route.real || is_real, conditions, is_reversible, ..route.clone() },
                    ));
                }
                Ok(())
            }
            Unmixed::Exponential(sides) => self.undo(&sides[0], &sides[1], &Route { real: true, ..route }),
        }
    }
}

/// A whole power, above the first, of an exponential or of a power, as one of the same kind.
fn power_of(atom: View<'_>, times: usize) -> Option<Expr> {
    match (atom.token(), atom.as_power()) {
        _ if times == 1 => None,
        (_, Some((base, Number::Small(above, below)))) => {
            Some(base.copied().pow(Expr::number(&Number::ratio(above.checked_mul(times as i64)?, below))))
        }
        (Token::Call(Func::Exp, _), _) => Some((atom.last().copied() * times).through(Func::Exp)),
        (Token::Pow, None) => Some(atom.sides().0.copied().pow(atom.last().copied() * times)),
        _ => None,
    }
}

/// A constant that is real though its parts are not, as its real part. No ball could tell it from the branch cut on which
/// its inverse may lie.
fn plainly_real(context: &Context, value: &Expr) -> Result<Expr> {
    let is_doubtful =
        value.view().is_constant() && !decide::quick_signs(context, &context.normal(value)?)?.is_settled();
    Ok(match if is_doubtful { decide::parts(context, value)? } else { None } {
        Some([re, im]) if im.is_int(0) => re,
        _ => value.clone(),
    })
}
