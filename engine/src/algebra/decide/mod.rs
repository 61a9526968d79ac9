//! The one place that decides whether a value is zero, positive, real or defined.
//!
//! Every answer is yes, no or unknown, and the first two are proved. The means, in the order in which they are tried:
//!
//! | Means | Proves | Where |
//! |---|---|---|
//! | The form, intervals and the assumptions | signs | `bounds` |
//! | A ball, at a sample point if there are variables | not zero, and the sign of a constant | `sample` |
//! | A canonical form, or a separation bound | zero | `proof` |
//!
//! A caller that must go on with an unknown makes it a condition of its result (`conditions`), or warns (`is_zero`).

mod bounds;
mod conditions;
mod domain;
mod interval;
mod leaning;
mod proof;
mod recognise;
mod round;
mod sample;

pub(crate) use conditions::{
    assuming, check_assumed, holds, needed, nonzero, nonzero_factors, prune, pruned, with_assumption,
};
pub(crate) use domain::{Guard, check_defined, conditions_of, domain, guards, rely_on_constant_divisors};
pub(crate) use leaning::{Leaning, leaning};
pub(crate) use recognise::{fraction_between, likely_rational, rational, simple_fraction};
pub use round::Decimal;
pub(crate) use round::{Digits, Double, Rounded, Target, round};
pub(crate) use sample::{count_real_roots, evidence, first_sample};

use super::{Field, Identities, Order, Scalar};
use crate::caveat::{Condition, Relation, Warning, WarningKind};
use crate::error::Result;
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::poly::Poly;
use crate::rewrite::Context;

/// The steps for a first look at a value in balls, and for a search before it is given up as zero.
const GLANCE: u64 = 100_000;
const SEARCH: u64 = 30_000_000;

/// The steps for one try at a proof.
const PROOF: u64 = 20_000_000;

/// A ball around zero is evidence of a zero only if it lies below this power of two.
const NEGLIGIBLE: i64 = -1100;

/// Whether an expression is zero for all values of its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zero {
    Yes,
    /// A constant is not zero. Anything else is not zero at some point.
    No,
    /// It is zero to this many digits wherever it was tried, but there is no proof.
    Apparently(u64),
    Unknown,
}

pub(crate) fn zero(context: &Context, expr: &Expr) -> Result<Zero> {
    let normal = context.normal(expr)?;
    if let Some(number) = normal.view().number() {
        return Ok(if number.is_zero() { Zero::Yes } else { Zero::No });
    }
    if context.assumptions.conditions.is_empty() && is_sum_of_monomials(normal.view()) {
        return Ok(Zero::No);
    }
    let is_constant = normal.view().is_constant();
    let glance = sample::glance(context, &normal)?;
    if is_constant && glance.as_ref().is_some_and(|value| value.is_exact_zero()) {
        return Ok(Zero::Yes);
    } else if glance.is_some_and(|value| !value.holds_zero()) {
        return Ok(Zero::No);
    }
    match bounds::of(context, &normal)?.signs {
        Signs::ZERO => return Ok(Zero::Yes),
        signs if !signs.may_be(Signs::ZERO) => return Ok(Zero::No),
        _ if proof::proves_zero(context, &normal)? => return Ok(Zero::Yes),
        _ => {}
    }
    let points = if is_constant { 1 } else { sample::POINTS };
    // It may be zero on one side only, so every point gets a look before any gets a search.
    for point in 1..points {
        if sample::enclose_at(context, &normal, point, GLANCE)?.is_some_and(|value| !value.holds_zero()) {
            return Ok(Zero::No);
        }
    }
    if is_plainly_not_zero(context, &normal)? {
        return Ok(Zero::No);
    }
    let mut digits = Vec::new();
    for point in 0..points {
        match sample::enclose_at(context, &normal, point, SEARCH / points as u64)? {
            Some(value) if is_constant && value.is_exact_zero() => return Ok(Zero::Yes),
            Some(value) if !value.holds_zero() => return Ok(Zero::No),
            Some(value) => digits.extend(sample::zero_digits(value.re.magnitude().max(value.im.magnitude()))),
            None => {}
        }
    }
    // What is given in pieces, or by a function with no definition, may be zero at the samples and not elsewhere.
    let is_piecewise = normal.tokens().any(|view| match view.token() {
        Token::Call(function, _) => function.is_piecewise(),
        Token::Pow => view.sides().0.number().is_some_and(|base| base.is_zero()),
        token => matches!(token, Token::Apply(..)),
    });
    Ok(match digits.iter().min() {
        Some(&least) if is_constant || (!is_piecewise && 2 * digits.len() >= points) => Zero::Apparently(least),
        _ => Zero::Unknown,
    })
}

/// Whether each term is a number times whole powers of variables. In a normal form no two such terms cancel.
fn is_sum_of_monomials(normal: View<'_>) -> bool {
    let is_plain = |factor: View<'_>| {
        let base = factor.as_power().filter(|power| power.1.is_integer()).map_or(factor, |power| power.0);
        factor.number().is_some() || base.symbol().is_some()
    };
    normal.terms().iter().all(|term| term.0.factors().iter().all(|factor| is_plain(factor.0.unsigned().0)))
}

/// For a value too small for a first look, which may be less so in another form: `1 - tanh(u)` is a quotient.
fn is_plainly_not_zero(context: &Context, normal: &Expr) -> Result<bool> {
    let has_no_zero_factor = |context: &Context, form: &Expr| {
        let field = Field::formal(context, Identities::default());
        let value = field.read_normal(form.view())?;
        for (factor, _) in value.numerator().factor(field.budget)?.factors {
            let written = field.write_poly(&factor, Order::Descending)?;
            let factor = context.normal(&conditions::with_same_zeros(context, written)?)?;
            if quick_signs(context, &factor)?.may_be(Signs::ZERO) && !differs_from_zero(context, &factor)? {
                return Ok(false);
            }
        }
        Ok(!value.is_zero())
    };
    for form in [Some(normal.clone()), proof::canonical_form(context, normal)?].into_iter().flatten() {
        if context.attempt(PROOF, |context| has_no_zero_factor(context, &form))? == Some(true) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a first look proves that a value is not zero everywhere. A no proves nothing.
pub(crate) fn differs_from_zero(context: &Context, expr: &Expr) -> Result<bool> {
    Ok(sample::glance(context, expr)?.is_some_and(|value| !value.holds_zero()))
}

/// Whether to go on as if an expression were zero. A yes is proved, or warned of. A no is proved for some values of the
/// variables, or made a condition. A caller that divides by the value must still exclude its zeros.
pub(crate) fn is_zero(context: &Context, expr: &Expr) -> Result<bool> {
    let zero = zero(context, expr)?;
    match zero {
        Zero::Apparently(digits) => context.warn(Warning::new(WarningKind::UnprovedZero, expr).with_digits(digits)),
        Zero::Unknown => context.rely_on([Condition::new(context.normal(expr)?, Relation::NotZero)]),
        Zero::Yes | Zero::No => {}
    }
    Ok(matches!(zero, Zero::Yes | Zero::Apparently(_)))
}

/// What the bounds alone show of a normal form. It uses no field, so a field may ask it while reading.
pub(crate) fn quick_signs(context: &Context, normal: &Expr) -> Result<Signs> {
    bounds::of(context, normal).map(|bounds| bounds.signs)
}

/// Bounds below and above on a value that is sure to be real.
pub(crate) fn range(context: &Context, expr: &Expr) -> Result<Option<[Number; 2]>> {
    let range = bounds::of(context, &context.normal(expr)?)?.range;
    Ok(range.low.finite().zip(range.high.finite()).map(|(low, high)| [low.clone(), high.clone()]))
}

/// The kinds of value that an expression can take where it is defined and the assumptions hold.
pub(crate) fn signs(context: &Context, expr: &Expr) -> Result<Signs> {
    let normal = context.normal(expr)?;
    let mut signs = quick_signs(context, &normal)?;
    if signs.is_settled() {
        return Ok(signs);
    } else if signs.may_be(Signs::ZERO) && zero(context, &normal)? == Zero::Yes {
        return Ok(Signs::ZERO);
    }
    if let Some(by_factors) = context.attempt(PROOF, |context| signs_of_factors(context, &normal))? {
        signs = signs & by_factors;
    }
    if !signs.is_settled()
        && signs.may_be(Signs::NOT_REAL)
        && let Some([re, im]) = parts(context, &normal)?
    {
        signs = match quick_signs(context, &im)? {
            imaginary if !imaginary.may_be(Signs::ZERO) => Signs::NOT_REAL,
            _ if zero(context, &im)? == Zero::Yes => signs & quick_signs(context, &re)?,
            _ => signs,
        };
    }
    if !signs.is_settled() && normal.view().is_constant() {
        signs = signs & sample::signs_of_constant(context, normal.view(), SEARCH)?;
    }
    Ok(signs)
}

/// The whole number at or below a value, if it is the same for all values of the variables and that is proved.
pub(crate) fn floor(context: &Context, expr: &Expr) -> Result<Option<Number>> {
    let normal = context.normal(expr)?;
    let rounded = normal.clone().through(Func::Floor);
    // A ball of the floor at one point holds the answer, and at a jump also the number below it.
    let Some(ball) = sample::enclose_whole(context, &rounded, SEARCH)? else { return Ok(None) };
    let Some((low, high)) = ball.re.bounds().filter(|_| ball.is_real()) else { return Ok(None) };
    if low == high && normal.view().is_constant() {
        return Ok(Some(low));
    }
    for candidate in [high.floor(), high.floor().sub(&Number::ONE, &context.budget)?] {
        let excess = &normal - Expr::number(&candidate);
        if signs(context, &excess)?.is(Signs::NOT_NEGATIVE) && signs(context, &(excess - 1))? == Signs::NEGATIVE {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// The real and the imaginary part in normal form, if `I` is all that keeps the expression from being real.
pub(crate) fn parts(context: &Context, expr: &Expr) -> Result<Option<[Expr; 2]>> {
    if let Some(parts) = parts_as_written(context, expr)? {
        return Ok(Some(parts));
    }
    proof::canonical_form(context, expr)?.map_or(Ok(None), |form| parts_as_written(context, &form))
}

fn parts_as_written(context: &Context, expr: &Expr) -> Result<Option<[Expr; 2]>> {
    let identities = Identities { exponentials: true, logarithms: true, free_roots: true, ..Identities::default() };
    let found = context.attempt(PROOF, |context| {
        let field = Field::formal(context, identities);
        let Some([re, im]) = field.parts(&field.read(expr)?)? else { return Ok(None) };
        Ok(Some([context.normal(&field.write(&re)?)?, context.normal(&field.write(&im)?)?]))
    });
    found.map(Option::flatten)
}

/// The absolute value as a square root, if the parts are known.
pub(crate) fn modulus(context: &Context, expr: &Expr) -> Result<Option<Expr>> {
    Ok(parts_as_written(context, expr)?.map(|[re, im]| (re.pow(2) + im.pow(2)).through(Func::Sqrt)))
}

/// The product of the signs of the irreducible factors. A root among them is positive if the factors of its radicand say so.
fn signs_of_factors(context: &Context, normal: &Expr) -> Result<Signs> {
    let field = Field::formal(context, Identities::default());
    let of_root = |factor: &Poly| {
        let relation = factor.only_variable().filter(|_| factor.len() == 1).and_then(|atom| field.relation(atom));
        let is_principal = factor.only_variable().is_some_and(|atom| field.atom(atom).view().as_power().is_some());
        let Some((_, radicand)) = relation.filter(|_| is_principal) else { return Ok(Signs::ANY) };
        let signs = product_of_signs(&field, &radicand, |_| Ok(Signs::ANY))?;
        Ok(if signs.is(Signs::NOT_NEGATIVE) { signs } else { Signs::ANY })
    };
    product_of_signs(&field, &field.read_normal(normal.view())?, of_root)
}

/// `more` tells what else is known of a factor.
fn product_of_signs(field: &Field<'_>, value: &Scalar, more: impl Fn(&Poly) -> Result<Signs>) -> Result<Signs> {
    let context = field.context;
    let mut signs = Signs::POSITIVE;
    for (part, side) in [(value.numerator(), 1), (value.denominator(), -1)] {
        let factored = part.factor(field.budget)?;
        signs = signs * Signs::of(&factored.content.into());
        for (factor, times) in factored.factors {
            let written = context.normal(&field.write_poly(&factor, Order::Descending)?)?;
            let mut own = quick_signs(context, &written)? & signs_of_quadratic(field, &factor)?;
            if own.may_be(Signs::NOT_REAL) {
                own = own & more(&factor)?;
            }
            signs = signs * own.raised(&(side * i64::from(times)).into());
        }
    }
    Ok(signs)
}

/// A quadratic in one real atom, with no real root, has the sign of its leading coefficient.
fn signs_of_quadratic(field: &Field<'_>, poly: &Poly) -> Result<Signs> {
    if let [atom] = poly.variables().collect::<Vec<_>>()[..]
        && poly.degree(atom) == 2
        && let [c, b, a] = &poly.to_dense(atom, field.budget)?[..]
        && b * b < a * c * 4
        && quick_signs(field.context, &field.atom(atom))?.is(Signs::REAL)
    {
        return Ok(Signs::of(&a.clone().into()));
    }
    Ok(Signs::ANY)
}
