//! The forms that one equation goes through: its excluded values, the cleared form, a substitution and the factors.

use super::{is_zero, sides, spelled};
use crate::algebra::decide::{self, Guard};
use crate::algebra::{Field, Order, Ring, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::poly::{Dense, Factored, Poly};
use crate::print::document::{Explanation, Formula, Sentence, sentence};
use crate::rewrite::Context;

/// The values at which a divisor is zero, and the arguments of logarithms.
pub fn excluded(context: &Context, steps: &mut Explanation, guards: &[Guard<'_>], name: &str) -> Result<()> {
    let field = Field::new(context);
    let ring = Ring::new(&field, name)?;
    let mut shown = Vec::new();
    let readable = Vec::from_iter(guards.iter().copied().filter(Guard::is_readable));
    for condition in decide::conditions_of(context, &readable)?.iter().filter(|known| known.expr().holds(name)) {
        let (left, right) = match only_zero(ring, &field.read(condition.expr())?, name)? {
            Some(zero) => (Expr::symbol(name), zero),
            None => (condition.expr().clone(), Expr::default()),
        };
        let formula = Formula::from(Expr::call(Func::NotEqual, &[&left, &right]));
        if !shown.contains(&formula) {
            shown.push(formula);
        }
    }
    steps.advance("First exclude the values at which the equation is undefined:", shown);
    Ok(())
}

/// Of a value that is linear in the unknown.
fn only_zero(ring: Ring<'_>, value: &Scalar, name: &str) -> Result<Option<Expr>> {
    match ring.coefficients(value)?.filter(|_| ring.field.is_rational_in(value, name)).as_deref() {
        Some([constant, slope]) => ring.field.write(&ring.field.div(&-constant, slope)?).map(Some),
        _ => Ok(None),
    }
}

/// Multiplies each term by the common denominator, if that holds the unknown. The solver cancels as it collects, so the
/// factors that it never sees are shown here too, and dropped. It says whether there was anything to clear.
pub fn cleared(context: &Context, steps: &mut Explanation, equation: &Expr, name: &str) -> Result<bool> {
    if !equation.tokens().any(|view| view.token() == Token::Div && view.last().holds(name)) {
        return Ok(false);
    }
    let field = Field::new(context);
    let (left, right) = sides(equation);
    let count = left.view().terms().len();
    let terms = Vec::from_iter(left.view().signed_terms().chain(right.view().signed_terms()));
    // A divisor counts as it was typed, even if it would cancel.
    let divisors = terms.iter().flat_map(|term| term.view().factors()).filter(|factor| factor.1);
    let values = terms.iter().cloned().chain(divisors.map(|divisor| 1 / divisor.0.copied()));
    let values = values.map(|value| field.read(&value)).collect::<Result<Vec<_>>>()?;
    let (mut numerators, denominator) = field.over_common_denominator(&values)?;
    numerators.truncate(terms.len());
    if field.atoms_holding(&denominator, name).is_empty() {
        return Ok(false);
    }
    let factored = |poly: &Poly| field.factored(&field.polynomial(poly.clone())?, Order::Descending);
    let side = |terms: &[Poly]| terms.iter().map(factored).collect::<Result<Vec<_>>>().map(Expr::tidy_sum);
    let (on_left, on_right) = numerators.split_at(count);
    steps.show(sentence!["Multiply both sides by ", factored(&denominator)?, ":"], [(side(on_left)?, side(on_right)?)]);

    let whole = Poly::sum(on_left, field.budget)?.sub(&Poly::sum(on_right, field.budget)?, field.budget)?;
    let whole = field.polynomial(whole)?.numerator().into_owned();
    let shared = whole.gcd(&denominator, field.budget)?;
    if whole.is_zero() || field.atoms_holding(&shared, name).is_empty() {
        return Ok(true);
    }
    let rest = whole.without(&shared, field.budget)?;
    let shared = field.polynomial(shared)?;
    if field.atoms_holding(&rest, name).is_empty() {
        drop_excluded(steps, Ring::new(&field, name)?, &shared, name)?;
    } else {
        collected(steps, &field, &whole, name)?;
        steps.advance("Factor:", [is_zero(product(&field, whole.factor(field.budget)?)?)]);
        let rule = sentence!["Divide by ", field.factored(&shared, Order::Descending)?, ", whose zeros are excluded:"];
        steps.advance(rule, [is_zero(leading_positive(&field, &rest, name)?)]);
    }
    Ok(true)
}

pub fn drop_excluded(steps: &mut Explanation, ring: Ring<'_>, factor: &Scalar, name: &str) -> Result<()> {
    steps.say(match only_zero(ring, factor, name)? {
        Some(zero) => sentence!["The candidate ", (Expr::symbol(name), zero), " is excluded, so it is dropped."],
        None => sentence!["The roots of ", ring.field.write(factor)?, " are excluded, so they are dropped."],
    });
    Ok(())
}

/// How much of the solution of one equation is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    All,
    /// Its factors have been shown, and are taken in turn.
    Several,
    /// It is linear, so its root is enough.
    Root,
    /// It reads as its own root.
    None,
}

/// Turns to one of the equations that an earlier step gave.
pub fn case(context: &Context, steps: &mut Explanation, equation: &Expr, [name, counter]: [&str; 2]) -> Result<Detail> {
    let (left, right) = sides(equation);
    let field = Field::new(context);
    if !equation.holds(name) || left.view().symbol() == Some(name) && !right.holds(name) {
        return Ok(Detail::None);
    }
    let divides = equation.tokens().any(|view| view.token() == Token::Div && view.last().holds(name));
    if !divides && only_zero(Ring::new(&field, name)?, &field.read(equation)?, name)?.is_some() {
        return Ok(Detail::Root);
    }
    steps.advance("Now take", [(left, spelled(context, &right, counter)?)]);
    Ok(Detail::All)
}

/// With the sign that makes its first term in the unknown positive.
pub fn leading_positive(field: &Field<'_>, poly: &Poly, name: &str) -> Result<Expr> {
    let lead = field.atoms_holding(poly, name).first().map_or(poly.clone(), |&atom| poly.lead_in(atom));
    let poly = if field.starts_negative(&lead, Order::Descending) { -poly.clone() } else { poly.clone() };
    field.write_poly(&poly, Order::Descending)
}

fn product(field: &Field<'_>, mut factors: Factored) -> Result<Expr> {
    factors.content = num_traits::Signed::abs(&factors.content);
    let product = field.write_product(factors, Order::Descending)?;
    Ok(if product.is_negative() { product.negated() } else { product })
}

fn collected(steps: &mut Explanation, field: &Field<'_>, numerator: &Poly, name: &str) -> Result<()> {
    let equation = is_zero(leading_positive(field, numerator, name)?);
    let last = steps.steps().iter().flat_map(|step| step.formulas()).rfind(|formula| formula.left().is_some());
    if last.is_none_or(|last| last.to_string() != equation.to_string()) {
        let is_one_sided = last.is_some_and(|last| last.right().is_int(0));
        steps.show(if is_one_sided { "Collect:" } else { "Bring everything to one side, and collect:" }, [equation]);
    }
    Ok(())
}

/// How polynomials in one call or power are shown: as they are, or in a letter that stands for it.
pub struct Letter {
    atom: usize,
    letter: usize,
}

impl Letter {
    /// Shows the substitution, if the numerator is a polynomial of some degree in one atom that is not the unknown.
    fn introduce(steps: &mut Explanation, field: &Field<'_>, numerator: &Poly, name: &str) -> Result<Option<Self>> {
        let [atom] = field.atoms_holding(numerator, name)[..] else { return Ok(None) };
        let call = field.atom(atom);
        let powers = numerator.by_powers(atom).iter().filter(|power| power.0 > 0).count();
        if call.view().symbol().is_some() || powers < 2 {
            return Ok(None);
        }
        let others = [field.write_poly(numerator, Order::Descending)?];
        let letter = Expr::fresh_letter(&["u", "t", "w"], &others);
        let this = Self { atom, letter: field.variable(&letter)? };
        let substituted = leading_positive(field, &this.within(field, numerator)?, &letter)?;
        steps.show(sentence!["Substitute ", (Expr::symbol(&letter), call), ":"], [is_zero(substituted)]);
        Ok(Some(this))
    }

    /// The letter, if it stands for this call.
    pub fn for_call(&self, field: &Field<'_>, call: &Expr) -> Option<Expr> {
        (field.atom(self.atom) == *call).then(|| field.atom(self.letter))
    }

    fn within(&self, field: &Field<'_>, poly: &Poly) -> Result<Poly> {
        poly.substitute(self.atom, &Poly::power_of(self.letter, 1), field.budget)
    }
}

/// Collects a polynomial in the unknown or in one call, substitutes for that call, and factors, as far as each helps.
pub fn factors(
    steps: &mut Explanation,
    field: &Field<'_>,
    numerator: &Poly,
    factored: &Factored,
    name: &str,
) -> Result<Option<Letter>> {
    let atoms = field.atoms_holding(numerator, name);
    let own = factored.factors.iter().filter(|factor| !field.atoms_holding(&factor.0, name).is_empty());
    let splits = own.map(|factor| factor.1).sum::<u32>() > 1;
    // An equation that is linear or a pure square in one call is solved for that call as it stands.
    let is_plain =
        matches!(atoms[..], [atom] if numerator.by_powers(atom).iter().filter(|power| power.0 > 0).count() == 1);
    let is_unknown = matches!(atoms[..], [atom] if field.atom(atom).view().symbol().is_some());
    if splits
        || atoms.len() == 1 && (!is_plain || is_unknown && numerator.degree(atoms[0]) == 1 && has_work(steps, name))
    {
        collected(steps, field, numerator, name)?;
    }
    let letter = Letter::introduce(steps, field, numerator, name)?;
    if splits {
        let mut factored = factored.clone();
        for (factor, _) in &mut factored.factors {
            *factor = letter.as_ref().map_or(Ok(factor.clone()), |letter| letter.within(field, factor))?;
        }
        steps.advance("Factor:", [is_zero(product(field, factored)?)]);
    }
    Ok(letter)
}

/// Whether the last equation shown is more than a multiple of the unknown on one side.
fn has_work(steps: &Explanation, name: &str) -> bool {
    let last = steps.steps().iter().flat_map(|step| step.formulas()).rfind(|formula| formula.left().is_some());
    last.is_some_and(|last| {
        last.right().holds(name) || last.sides()[0].has(|token| matches!(token, Token::Add | Token::Sub))
    })
}

/// Puts one square root on a side of its own, and squares.
pub fn squared(steps: &mut Explanation, field: &Field<'_>, poly: &Poly, root: usize, radicand: &Scalar) -> Result<()> {
    let (mut times, mut rest) = (poly.lead_in(root), -poly.substitute(root, &Poly::default(), field.budget)?);
    if field.starts_negative(&times, Order::Descending) {
        (times, rest) = (-times, -rest);
    }
    let [times, rest] = [field.write_poly(&times, Order::Descending)?, field.write_poly(&rest, Order::Readable)?];
    steps.advance(
        "Put a root on a side of its own:",
        [(Expr::tidy_product([times.clone(), field.atom(root)]), rest.clone())],
    );
    let square =
        |side: Expr| if side.view().number().is_some() { field.context.normal(&side.pow(2)) } else { Ok(side.pow(2)) };
    let left = match square(times)? {
        one if one.is_int(1) => field.write(radicand)?,
        factor => factor * field.write(radicand)?,
    };
    steps.show("Square both sides, which may add solutions:", [(left, square(rest)?)]);
    Ok(())
}

/// From the value of a call or a power to those of what stands within it.
pub fn undone(steps: &mut Explanation, given: Formula, within: Vec<(Expr, Expr)>, name: &str, is_hopeless: bool) {
    let rule = undoing(&given.sides()[0], name);
    match (is_hopeless, steps.ends_with(std::slice::from_ref(&given))) {
        (true, _) => steps.say(sentence!["No real value gives ", given, "."]),
        (_, true) => steps.advance(sentence![rule.capitalized(), ":"], within),
        (_, false) => steps.advance(sentence!["For ", given, ", ", rule, ":"], within),
    }
}

/// A polynomial in `unknown`, by descending powers, with whole coefficients.
pub fn polynomial(field: &Field<'_>, f: &[Scalar], unknown: &Expr) -> Result<(Vec<Expr>, Expr)> {
    let whole = field.over_common_denominator(&Ring::of_scalars(field).monic(f)?)?.0;
    let coefficients = whole.iter().map(|c| field.write_poly(c, Order::Descending)).collect::<Result<Vec<_>>>()?;
    let term = |(degree, c): (usize, &Expr)| match degree {
        0 => c.clone(),
        _ if c.is_int(0) => c.clone(),
        _ => Expr::tidy_product([c.clone(), unknown.clone().tidy_power(degree)]),
    };
    let sum = Expr::tidy_sum(coefficients.iter().enumerate().rev().map(term));
    Ok((coefficients, sum))
}

/// What undoing a call or a power is called.
fn undoing(atom: &Expr, name: &str) -> Sentence {
    let view = atom.view();
    let words = match (view.as_power().map(|power| power.1), view.function()) {
        (Some(crate::number::Number::Small(1, 2)), _) => "square both sides",
        (Some(exponent), _) if exponent.is_integer() => "take the root of both sides",
        (Some(_), _) | (_, Some(Func::Cbrt | Func::Root)) => "raise both sides to the power that undoes the root",
        (_, Some(Func::Log)) => "take the exponential of both sides",
        (_, Some(Func::Exp)) => "take the logarithm of both sides",
        (_, Some(Func::Abs)) => "take the value with each sign",
        (_, Some(function)) if function.is_circular() => "list the angles with that value, in every period",
        (_, Some(_)) => "apply the inverse function to both sides",
        _ if view.last().holds(name) => "take the logarithm of both sides",
        _ => "take the root of both sides",
    };
    words.into()
}
