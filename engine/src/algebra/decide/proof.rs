//! Proofs that an expression is zero.
//!
//! The expression is read in a formal field whose atoms obey all the identities that are known, with the arguments of
//! its calls in canonical form too. If something is left, each constant coefficient of that must be zero, and three
//! more arguments are tried on those.

use super::sample::{self, evidence};
use super::{GLANCE, PROOF, modulus, parts_as_written, quick_signs};
use crate::algebra::pass::bottom_up;
use crate::algebra::{Field, Identities, Order};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View, formula};
use crate::number::Number;
use crate::numeric::Complex;
use crate::poly::Poly;
use crate::rewrite::Context;

/// The arguments of a longer call stay as they are, or deep input would take quadratic time.
const LONGEST_CALL: usize = 200;

/// Rewriting a call can bring out new calls, so it is done this often.
const ROUNDS: usize = 3;

/// Whether a normal form is proved to be zero wherever it is defined.
pub(super) fn proves_zero(context: &Context, normal: &Expr) -> Result<bool> {
    let attempt = |work: &dyn Fn(&Context) -> Result<bool>| {
        Ok::<_, crate::Error>(context.attempt(PROOF, |context| evidence(work(context)))?.flatten() == Some(true))
    };
    // The plainer identities come first: they see `sin(u)^2 + cos(u)^2` however long `u` is.
    for (identities, _) in Identities::relevant_to(normal).into_iter().filter(|set| !set.0.angles) {
        if attempt(&|context| Ok(Field::formal(context, identities).read_normal(normal.view())?.is_zero()))? {
            return Ok(true);
        }
    }
    if attempt(&|context| is_zero_in_full(context, normal, true))? {
        return Ok(true);
    }
    Ok(attempt(&|context| is_zero_by_cases(context, normal))?
        || attempt(&|context| is_zero_over_first_term(context, normal))?)
}

/// Exponents that are quotients may have differences that are not. So a sum of exponentials is divided by the first.
fn is_zero_over_first_term(context: &Context, normal: &Expr) -> Result<bool> {
    if !normal
        .tokens()
        .any(|view| view.token() == Token::Pow && view.last().number().is_none() || view.function() == Some(Func::Exp))
    {
        return Ok(false);
    }
    let sum = with_canonical_calls(context, normal)?;
    let terms = sum.view().terms();
    let first = terms
        .iter()
        .flat_map(|term| term.0.factors())
        .map(|factor| factor.0.unsigned().0)
        .find(|factor| factor.function() == Some(Func::Exp));
    let Some(first) = first else { return Ok(false) };
    let divided = sum.view().signed_terms().map(|term| term / first.copied());
    is_zero_in_full(context, &divided.sum(), true)
}

/// Takes each real argument of `abs` or `sign` to be positive, negative and zero in turn.
fn is_zero_by_cases(context: &Context, normal: &Expr) -> Result<bool> {
    const MOST_CASES: usize = 40;
    let is_corner = |view: &View<'_>| matches!(view.token(), Token::Call(Func::Abs | Func::Sign, _));
    let mut cases = vec![normal.clone()];
    for count in 0..MOST_CASES {
        let Some(case) = cases.pop() else { return Ok(true) };
        let Some(argument) = case.tokens().find(is_corner).map(View::last) else {
            if count == 0 || !is_zero_in_full(context, &case, true)? {
                return Ok(false);
            }
            continue;
        };
        if !quick_signs(context, &argument.copied())?.is(Signs::REAL) {
            return Ok(false);
        }
        for sign in [1, -1, 0] {
            let value = |call: View<'_>| match call.token() {
                Token::Call(Func::Abs, _) => argument.copied() * sign,
                _ => sign.into(),
            };
            let here = case.replace(|view| (is_corner(&view) && view.last().is_same(argument)).then(|| value(view)));
            let zero = Expr::default();
            let binding = argument.symbol().filter(|_| sign == 0).map(|name| (name, &zero));
            // Where it is undefined there is nothing to prove.
            cases.extend(evidence(context.substitute(&here, binding.as_slice()))?);
        }
    }
    Ok(false)
}

/// The form in which related atoms have cancelled, if that is found with little work.
pub(super) fn canonical_form(context: &Context, normal: &Expr) -> Result<Option<Expr>> {
    let form = |context: &Context| {
        let field = Field::formal(context, Identities::ALL);
        context.normal(&field.write(&field.read(&with_canonical_calls(context, normal)?)?)?)
    };
    context.attempt(PROOF, |context| evidence(form(context))).map(Option::flatten)
}

fn is_zero_in_full(context: &Context, expr: &Expr, may_exponentiate: bool) -> Result<bool> {
    let field = Field::formal(context, Identities::ALL);
    let value = field.read(&with_canonical_calls(context, expr)?)?;
    let coefficients = value.numerator().by_monomials(|atom| !field.is_constant_atom(atom));
    let mut pending: Vec<Poly> = coefficients.into_iter().map(|term| term.1).collect();
    let enclose = |poly: &Poly| -> Result<(Expr, Option<Complex>)> {
        let constant = field.write_poly(poly, Order::Descending)?;
        let ball = sample::enclose_at(context, &constant, 0, 10 * GLANCE)?;
        Ok((constant, ball))
    };
    while let Some(poly) = pending.pop() {
        let (constant, Some(ball)) = enclose(&poly)? else { return Ok(false) };
        // First, the separation bound of an algebraic number, which the balls apply themselves.
        if ball.is_exact_zero() {
            continue;
        } else if !ball.holds_zero() {
            return Ok(false);
        }
        let is_small = ball.re.magnitude().max(ball.im.magnitude()) < 0;
        if may_exponentiate && is_small && is_logarithm_of_one(context, &constant)? {
            continue;
        }
        // Last, `a + b*r` with a square root `r` is zero if `a` and `b` are, or if its norm is and `a - b*r` is not.
        let Some(root) = field.last_square_root(&poly) else { return Ok(false) };
        if enclose(&poly.reflected(root))?.1.is_some_and(|conjugate| !conjugate.holds_zero()) {
            pending.push(field.norm(&poly, root)?);
        } else {
            pending.extend(poly.by_powers(root).into_iter().map(|term| term.1));
        }
    }
    Ok(true)
}

/// A constant `c` of magnitude below 2 is zero if `exp(c)` or `exp(I*c)` is 1. That turns a relation among logarithms,
/// or among angles, into one among their arguments.
fn is_logarithm_of_one(context: &Context, constant: &Expr) -> Result<bool> {
    let has = |functions: &[Func]| constant.has(|token| matches!(token, Token::Call(f, _) if functions.contains(&f)));
    let factors =
        [(has(&[Func::Log]), 1.into()), (has(&[Func::Asin, Func::Acos, Func::Atan]), Expr::constant(Constant::I))];
    for (_, factor) in factors.into_iter().filter(|entry| entry.0) {
        if is_zero_in_full(context, &((factor * constant).through(Func::Exp) - 1), false)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// With each call rewritten by the basic functions, from the innermost out. One field writes all the arguments, so
/// those that are equal come out alike.
fn with_canonical_calls(context: &Context, expr: &Expr) -> Result<Expr> {
    let is_call = |view: View<'_>| {
        let is_whole_power = view.as_power().is_some_and(|power| power.1.is_integer());
        let has_arguments = matches!(view.token(), Token::Call(..) | Token::Apply(..) | Token::Pow);
        view.grasp() < LONGEST_CALL && has_arguments && !is_whole_power && view.bound_name().is_none()
    };
    let mut current = context.normal(expr)?;
    for _ in 0..ROUNDS {
        let field = Field::formal(context, Identities::ALL);
        current.tokens().filter(|&view| is_call(view)).try_for_each(|view| field.survey_atom(view))?;
        let rewritten =
            bottom_up(&current, &context.budget, |view, _| is_call(view), |call, _| canonical_call(&field, &call))?;
        let next = context.normal(&rewritten)?;
        if next == current {
            break;
        }
        current = next;
    }
    Ok(current)
}

fn canonical_call(field: &Field<'_>, call: &Expr) -> Result<Expr> {
    let view = call.view();
    let expanded = |part: &Expr| field.expanded(&field.read(part)?, Order::Descending);
    let factored =
        |part: View<'_>| field.context.normal(&field.factored(&field.read(&part.copied())?, Order::Descending)?);
    if let Some((base, exponent)) = view.as_power() {
        return split_root(field.context, &factored(base)?, &Expr::number(&exponent));
    } else if let Some(simpler) = by_known_sign(field.context, view)? {
        return Ok(simpler);
    }
    let root = |radicand: Expr| radicand.through(Func::Sqrt);
    let log = |argument: Expr| argument.through(Func::Log);
    let u = view.last().copied();
    Ok(match view.token() {
        Token::Pow => expanded(&(u * log(factored(view.sides().0)?)))?.through(Func::Exp),
        Token::Call(Func::Exp, _) if u.tokens().any(|part| part.lambert_argument().is_some()) => {
            exponential_of_lambert(field.context, &expanded(&u)?)?
        }
        Token::Call(Func::Atan2, _) if view.is_constant() && is_off_axis(field.context, view)? => {
            angle_off_axis(u, view.sides().0.copied())
        }
        Token::Call(Func::Asinh, _) => log(&u + root(&u * &u + 1)),
        Token::Call(Func::Acosh, _) => log(&u + root(&u - 1) * root(&u + 1)),
        Token::Call(Func::Atanh, _) => (log(1 + &u) - log(1 - &u)) / 2,
        // These take products to products.
        Token::Call(function @ (Func::Abs | Func::Sign), 1) => {
            let argument = factored(view.last())?;
            let of = |(factor, divides): (View<'_>, bool)| {
                let (base, power) =
                    factor.as_power().filter(|power| power.1.is_integer()).unwrap_or((factor, Number::ONE));
                base.copied().through(function).pow(Expr::number(&if divides { -&power } else { power }))
            };
            argument.view().factors().into_iter().map(of).product()
        }
        Token::Call(function, 1) if function.row().odd_root.is_some() => {
            let exponent = Expr::from(1) / function.row().odd_root.map_or(1, i32::from);
            match quick_signs(field.context, &factored(view.last())?)? {
                signs if signs.is(Signs::NOT_NEGATIVE) => {
                    split_root(field.context, &factored(view.last())?, &exponent)?
                }
                signs if signs.is(Signs::NOT_POSITIVE) => {
                    -split_root(field.context, &factored((-u).view())?, &exponent)?
                }
                _ => factored(view.last())?.through(function),
            }
        }
        Token::Call(Func::Log, 1) => log(factored(view.last())?),
        // The field writes the circular quotients itself, and their inverses must still find them.
        Token::Call(function, 1) if !function.row().definition.is_empty() && function != Func::Tan => {
            let u = expanded(&u)?;
            formula::written(function.row().definition, [&u, &u])
        }
        Token::Call(function, 2) if !function.row().definition.is_empty() && !view.token().is_lazy() => {
            formula::written(function.row().definition, [&expanded(&view.sides().0.copied())?, &expanded(&u)?])
        }
        _ => {
            let arguments = view.operands().map(|part| Ok((part.index(), expanded(&part.copied())?)));
            let arguments = arguments.collect::<Result<Vec<_>>>()?;
            call.replace(|part| arguments.iter().find(|entry| entry.0 == part.index()).map(|entry| entry.1.clone()))
        }
    })
}

/// The angle of a point off the real axis, which is twice that seen from the far side of its circle.
fn angle_off_axis(x: Expr, y: Expr) -> Expr {
    let radius = (&x * &x + &y * &y).through(Func::Sqrt);
    2 * (y / (radius + x)).through(Func::Atan)
}

/// Whether the point of an `atan2` is real, and above or below the axis.
fn is_off_axis(context: &Context, angle: View<'_>) -> Result<bool> {
    let (y, x) = (quick_signs(context, &angle.sides().0.copied())?, quick_signs(context, &angle.last().copied())?);
    Ok(x.is(Signs::REAL) && y.is(Signs::POSITIVE | Signs::NEGATIVE))
}

/// `exp(w)` is `c/w` for `w = lambertw(c)`, and so for the whole multiples of `w` in a sum, or for any if it is real.
fn exponential_of_lambert(context: &Context, exponent: &Expr) -> Result<Expr> {
    let factor = |(term, is_subtracted): (View<'_>, bool)| {
        let (times, w) = term.split_coefficient();
        let times = if is_subtracted { -&times } else { times };
        Ok(match w.view().lambert_argument() {
            Some(c) if times.is_integer() || quick_signs(context, &w)?.is(Signs::REAL) => {
                (c.copied() / &w).pow(Expr::number(&times))
            }
            _ => (Expr::number(&times) * w).through(Func::Exp),
        })
    };
    exponent.view().terms().into_iter().map(factor).product()
}

/// Factors that are not negative leave a root, and their own exponents then multiply.
fn split_root(context: &Context, radicand: &Expr, exponent: &Expr) -> Result<Expr> {
    let signs = |part: View<'_>| quick_signs(context, &part.copied());
    let mut outside = Expr::from(1);
    let mut inside = Expr::from(1);
    for (factor, divides) in radicand.view().factors() {
        let (factor, is_negated) = factor.unsigned();
        let (base, power) = factor.as_power().unwrap_or((factor, Number::ONE));
        let side = if divides { -1 } else { 1 };
        if signs(factor)?.is(Signs::NOT_NEGATIVE) && signs(base)?.is(Signs::REAL) {
            let size =
                if signs(base)?.is(Signs::NOT_NEGATIVE) { base.copied() } else { base.copied().through(Func::Abs) };
            outside = outside * size.pow(Expr::number(&power) * side * exponent);
        } else {
            inside = inside * factor.copied().pow(side);
        }
        inside = if is_negated { -inside } else { inside };
    }
    Ok(outside * inside.pow(exponent))
}

/// A call that is simpler where its argument is known to lie.
fn by_known_sign(context: &Context, call: View<'_>) -> Result<Option<Expr>> {
    let Token::Call(function, 1) = call.token() else { return Ok(None) };
    let signs = |expr: &Expr| quick_signs(context, &context.normal(expr)?);
    let u = call.last().copied();
    let half_turn = Expr::constant(Constant::Pi);
    Ok(match function {
        Func::Abs | Func::Sign => match (signs(&u)?, function == Func::Abs) {
            (signs, true) if signs.is(Signs::NOT_NEGATIVE) => Some(u),
            (signs, true) if signs.is(Signs::NOT_POSITIVE) => Some(-u),
            (Signs::POSITIVE, false) => Some(1.into()),
            (Signs::NEGATIVE, false) => Some((-1).into()),
            (signs, true) if !signs.is(Signs::REAL) => modulus(context, &u)?,
            _ => None,
        },
        Func::Log if u.view().token() == Token::Call(Func::Exp, 1) => {
            let exponent = u.view().last().copied();
            signs(&exponent)?.is(Signs::REAL).then_some(exponent)
        }
        Func::Log if call.is_constant() && signs(&u)? == Signs::NOT_REAL => {
            parts_as_written(context, &u)?.map(|[re, im]| {
                let size = (re.clone().pow(2) + im.clone().pow(2)).through(Func::Sqrt);
                size.through(Func::Log) + Expr::constant(Constant::I) * angle_off_axis(re, im)
            })
        }
        // An angle within the principal range comes back.
        Func::Asin | Func::Acos | Func::Atan
            if function.undone_by().map(|f| Token::Call(f, 1)) == Some(u.view().token()) =>
        {
            let angle = u.view().last().copied();
            let from_lowest = if function == Func::Acos { angle.clone() } else { &angle + &half_turn / 2 };
            let is_within = signs(&from_lowest)?.is(Signs::NOT_NEGATIVE)
                && signs(&(half_turn - from_lowest))?.is(Signs::NOT_NEGATIVE);
            is_within.then_some(angle)
        }
        _ => None,
    })
}
