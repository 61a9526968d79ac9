//! The roots of `f(u) = c` at which `u` is not real, though the unknown is: `abs(sqrt(x)) = 2` holds at -4.
//!
//! Each root, logarithm or inverse function in `u` is on its branch cut or off it. In each case `u` is `a + b*I` with
//! real `a` and `b`. However often `f` winds, the magnitudes on both sides must agree, and that is a real equation.

use crate::algebra::decide;
use crate::algebra::simplify::simplify;
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::Solution;

/// The cases multiply with each call that has a cut.
const MOST_CASES: usize = 64;

/// A stretch of the real line, and the value of a call on it, in real terms and `I`.
type Piece = (Vec<Condition>, Expr);

/// Equations whose roots include all those at which `inner` is not real, or `None` if there is no way to get them.
/// `principal` is the principal value of the inverse of `function` at `c`.
pub(super) fn off_axis_equations(
    context: &Context,
    function: Func,
    inner: &Expr,
    name: &str,
    principal: &Expr,
    solution: &mut Solution,
) -> Result<Option<Vec<Expr>>> {
    if decide::signs(context, inner)?.is(Signs::REAL) {
        return Ok(Some(Vec::new()));
    }
    let mut cuts = decide::guards(context, inner, true)?;
    cuts.retain(|guard| guard.relation == Relation::NotNegative);
    cuts.retain(|guard| !guard.place.holds(name));
    let granted = decide::needed(context, decide::conditions_of(context, &cuts)?)?.unwrap_or_default();
    let outer = &decide::assuming(context, &granted)?;
    solution.assume(granted);

    let mut equations = Vec::new();
    let mut cases: Vec<Piece> = vec![(Vec::new(), inner.clone())];
    for _ in 0..MOST_CASES {
        let Some((conditions, here)) = cases.pop() else { return Ok(Some(equations)) };
        let Some(conditions) = decide::needed(outer, conditions)? else { continue };
        let context = &decide::assuming(outer, &conditions)?;
        let here = context.normal(&here)?;
        let Some(call) = innermost_cut(context, &here, name)? else {
            let Some([re, im]) = decide::parts(context, &here)? else { return Ok(None) };
            if !im.is_int(0) {
                equations.extend(magnitudes(context, function, [re, im], principal)?);
            }
            continue;
        };
        let argument = call.as_power().map_or(call.last(), |power| power.0).copied();
        let pieces = match decide::signs(context, &argument)?.is(Signs::REAL) {
            true => pieces(call),
            false => decide::parts(context, &argument)?.and_then(|parts| in_polar_form(call, parts)),
        };
        let Some(pieces) = pieces else { return Ok(None) };
        for (more, value) in pieces {
            let next = here.replace(|part| (part.index() == call.index()).then(|| value.clone()));
            cases.push(([&conditions[..], &more].concat(), next));
        }
    }
    Ok(None)
}

/// A normal form in real terms and `I`, all through an interval in which no call meets or leaves its cut.
pub(in crate::solve) fn on_cuts(context: &Context, normal: &Expr, name: &str, sample: &Expr) -> Result<Expr> {
    let holds = |condition: &Condition| {
        decide::holds(context, &Condition::new(condition.expr().with_values(&[(name, sample)]), condition.relation()))
    };
    let mut expr = normal.clone();
    for _ in 0..MOST_CASES {
        let mut cuts = decide::guards(context, &expr, true)?;
        cuts.retain(|guard| guard.relation == Relation::NotNegative && guard.place.holds(name));
        let verdicts =
            cuts.iter().map(|cut| holds(&Condition::new(cut.subject(), cut.relation))).collect::<Result<Vec<_>>>()?;
        let Some(at) = verdicts.iter().rposition(|&verdict| verdict != Some(true)) else { return Ok(expr) };
        let call = cuts[at].place;
        let mut value = None;
        for (conditions, piece) in pieces(call).unwrap_or_default() {
            let is_here = conditions
                .iter()
                .try_fold(true, |all, condition| holds(condition).map(|verdict| all && verdict == Some(true)))?;
            value = value.or(is_here.then_some(piece));
        }
        // A root of something that is not real may still denest.
        let value = value.map_or_else(|| simplify(context, &call.copied()), Ok)?;
        if value == call.copied() {
            break;
        }
        expr = context.normal(&expr.replace(|part| (part.index() == call.index()).then(|| value.clone())))?;
    }
    Err(Error::unsupported(format!("cannot part `{}` into real and imaginary", normal.view().excerpt())))
}

/// For a sum of two products of powers, with the unknown in an exponent: the logarithm of their quotient, up to a multiple of
/// `pi*I`. Its real part is zero wherever the sum is, unless a base is.
pub(in crate::solve) fn log_quotient(normal: &Expr, name: &str) -> Option<Expr> {
    let [(first, _), (second, _)] = normal.view().terms()[..] else { return None };
    let logarithm = |(factor, divides): (View<'_>, bool)| {
        let factor = factor.unsigned().0;
        let (base, exponent) =
            if factor.token() == Token::Pow { (factor.sides().0, factor.last().copied()) } else { (factor, 1.into()) };
        let of_base = match base.as_power() {
            Some((radicand, share)) if share.abs() < Number::ONE => {
                Expr::number(&share) * radicand.copied().through(Func::Log)
            }
            _ => base.copied().through(Func::Log),
        };
        (if divides { -exponent } else { exponent }) * of_base
    };
    let of_term = |term: View<'_>| term.factors().into_iter().map(logarithm).sum::<Expr>();
    normal
        .tokens()
        .any(|view| view.token() == Token::Pow && view.last().holds(name))
        .then(|| of_term(first) - of_term(second))
}

/// The first call of the unknown that has a branch cut, and is not proved to be real.
fn innermost_cut<'a>(context: &Context, expr: &'a Expr, name: &str) -> Result<Option<View<'a>>> {
    for guard in decide::guards(context, expr, true)?.into_iter().rev() {
        let is_cut = guard.relation == Relation::NotNegative && guard.place.holds(name);
        if is_cut && !decide::signs(context, &guard.place.copied())?.is(Signs::REAL) {
            return Ok(Some(guard.place));
        }
    }
    Ok(None)
}

/// A power or a logarithm of `re + im*I`, by its modulus and its angle.
fn in_polar_form(call: View<'_>, [re, im]: [Expr; 2]) -> Option<Vec<Piece>> {
    let angle = match re.is_int(0) {
        true => Expr::constant(Constant::Pi) / 2 * im.clone().through(Func::Sign),
        false => Expr::call(Func::Atan2, &[&im, &re]),
    };
    let square = re.pow(2) + im.pow(2);
    let value = match (call.as_power(), call.token()) {
        (Some((_, exponent)), _) => {
            let exponent = Expr::number(&exponent);
            square.pow(&exponent / 2) * turned(angle * exponent)
        }
        (_, Token::Call(Func::Log, 1)) => square.through(Func::Log) / 2 + Expr::constant(Constant::I) * angle,
        _ => return None,
    };
    Some(vec![(Vec::new(), value)])
}

/// The number of modulus 1 at this angle.
pub(super) fn turned(angle: Expr) -> Expr {
    angle.clone().through(Func::Cos) + Expr::constant(Constant::I) * angle.through(Func::Sin)
}

/// A call with a real argument, off its cut and on each part of it.
fn pieces(call: View<'_>) -> Option<Vec<Piece>> {
    let (pi, unit) = (Expr::constant(Constant::Pi), Expr::constant(Constant::I));
    let u = if call.token() == Token::Pow { call.sides().0 } else { call.last() }.copied();
    let above = |bound: i64| Condition::new(&u - bound, Relation::Positive);
    let below = |bound: i64| Condition::new(&u - bound, Relation::Negative);
    let at_least = |bound: i64| Condition::new(&u - bound, Relation::NotNegative);
    let within_one = || vec![at_least(-1), Condition::new(&u - 1, Relation::NotPositive)];
    let of = |function, argument: &Expr| argument.clone().through(function);
    let (right, left) = (of(Func::Acosh, &u), of(Func::Acosh, &-&u));
    let itself = call.copied();
    let varying = (call.token() == Token::Pow).then(|| call.last().copied());
    if let Some(exponent) = call.as_power().map(|power| Expr::number(&power.1)).or(varying) {
        let on_cut = (-&u).pow(&exponent) * turned(pi * exponent);
        return Some(vec![(vec![at_least(0)], itself), (vec![below(0)], on_cut)]);
    }
    let outside_one = |at_right: Expr, at_left: Expr| {
        vec![(within_one(), itself.clone()), (vec![above(1)], at_right), (vec![below(-1)], at_left)]
    };
    Some(match call.token() {
        Token::Call(Func::Log, 1) => {
            vec![(vec![above(0)], itself), (vec![below(0)], of(Func::Log, &-&u) + &unit * &pi)]
        }
        Token::Call(Func::Asin, _) => outside_one(&pi / 2 - &unit * right, &unit * left - &pi / 2),
        Token::Call(Func::Acos, _) => outside_one(&unit * right, &pi - &unit * left),
        Token::Call(Func::Acosh, _) => vec![
            (vec![at_least(1)], itself),
            (within_one(), &unit * of(Func::Acos, &u)),
            (vec![below(-1)], left + &unit * &pi),
        ],
        _ => return None,
    })
}

/// The equations between the magnitudes in `function(re + im*I) = function(principal)`.
fn magnitudes(context: &Context, function: Func, [re, im]: [Expr; 2], principal: &Expr) -> Result<Vec<Expr>> {
    let real_part = |z: Expr| -> Result<Expr> {
        let parts = decide::evidence(decide::parts(context, &z))?.flatten();
        Ok(parts.map_or_else(|| z.through(Func::Exp).through(Func::Abs).through(Func::Log), |[re, _]| re))
    };
    Ok(match function {
        Func::Abs => vec![re.pow(2) + im.pow(2) - principal.clone().pow(2)],
        Func::Exp => {
            // A real value also needs an angle that is a multiple of `pi`.
            let value = principal.view().last().copied();
            let misses_axis = !decide::signs(context, &im.through(Func::Sin))?.may_be(Signs::ZERO);
            let is_impossible = misses_axis && decide::signs(context, &value)?.is(Signs::REAL);
            if is_impossible { Vec::new() } else { vec![re - value.through(Func::Abs).through(Func::Log)] }
        }
        // The other solutions of these differ from the principal one by a sign and by a multiple of `pi`, or of `pi*I`.
        _ => {
            let (ours, theirs) = match function.is_circular() {
                true => (im, real_part(Expr::constant(Constant::I) * principal)?),
                false => (re, real_part(principal.clone())?),
            };
            vec![&ours - &theirs, ours + theirs]
        }
    })
}
