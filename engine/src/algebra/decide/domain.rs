//! Where an expression is defined, and where it is real, from the columns of the function table.

use super::{Zero, needed, nonzero, zero};
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::function::Op;
use crate::expr::{Expr, Func, Token, View, formula};
use crate::hash::IndexSet;
use crate::rewrite::Context;

/// A part of more tokens than this is long. Each long part that is copied costs time in proportion to the whole.
const SHORT: usize = 200;

const FIRST: &[Op] = &[Op::U];
const SECOND: &[Op] = &[Op::V];
const SECOND_LESS_ONE: &[Op] = &[Op::V, Op::Int(1), Op::Minus];
/// Zero just where `U` is zero and `V` has a negative real part.
const ZERO_TO_NEGATIVE: &[Op] =
    &[Op::U, Op::Of(Func::Abs), Op::V, Op::Of(Func::Re), Op::Of(Func::Sign), Op::Plus, Op::Int(1), Op::Plus];

/// One condition that a token puts on its operands, not yet written out.
#[derive(Clone, Copy)]
pub(crate) struct Guard<'a> {
    /// The operator or the call.
    pub place: View<'a>,
    formula: &'static [Op],
    arguments: [View<'a>; 2],
    /// `NotZero` for being defined, and `NotNegative` for being real.
    pub relation: Relation,
}

impl<'a> Guard<'a> {
    /// What the condition is about.
    pub fn subject(&self) -> Expr {
        let is_read = |at: usize| self.formula.iter().any(|op| matches!((op, at), (Op::U, 0) | (Op::V, 1)));
        let [u, v] = [0, 1].map(|at| if is_read(at) { self.arguments[at].copied() } else { Expr::default() });
        formula::written(self.formula, [&u, &v])
    }

    /// The part that the condition reads: one operand, or the whole call.
    pub fn part(&self) -> View<'a> {
        match [0, 1].map(|at| self.formula.iter().any(|op| matches!((op, at), (Op::U, 0) | (Op::V, 1)))) {
            [true, false] => self.arguments[0],
            [false, true] => self.arguments[1],
            _ => self.place,
        }
    }

    /// Whether its formula says to a reader what it means. Those that join several cases by `abs` do not.
    pub fn is_readable(&self) -> bool {
        !self.formula.iter().any(|op| matches!(op, Op::Of(Func::Abs)))
    }

    fn failure(&self, subject: &Expr) -> Error {
        let cause = match self.place.token() {
            Token::Call(Func::Log | Func::Ln | Func::Log2 | Func::Log10, _) if self.formula.len() == 1 => {
                "log(0) is undefined".to_owned()
            }
            Token::Call(..) | Token::Bang => format!("`{}` is undefined", self.place.excerpt()),
            _ => "division by zero".to_owned(),
        };
        Error::undefined(format!("{cause}: `{}` is zero", subject.view().excerpt()))
    }
}

/// The guards of all tokens, the outermost first. With `real`, also those that keep real operands from giving a value
/// that is not real.
pub(crate) fn guards<'a>(context: &Context, expr: &'a Expr, real: bool) -> Result<Vec<Guard<'a>>> {
    let mut found = Vec::new();
    // A branch need not be defined where it is not taken.
    let is_optional = expr.optional_tokens();
    for place in expr.tokens().rev().filter(|view| view.grasp() > 0 && is_optional.get(view.index()) != Some(&true)) {
        let last = place.last();
        let mut arguments = if place.token().arity() == 2 { [place.sides().0, last] } else { [last, last] };
        if place.token() == Token::Call(Func::Sqrt, 2) {
            arguments.reverse();
        }
        let (poles, cuts): (&[&'static [Op]], &[&'static [Op]]) = match place.token() {
            Token::Div => (&[SECOND], &[]),
            Token::Pow => match exponent(context, last)? {
                Some(power) if power.is_integer() => (if power.is_negative() { &[FIRST] } else { &[] }, &[]),
                Some(power) => (if power.is_negative() { &[FIRST] } else { &[] }, &[FIRST]),
                None => (&[ZERO_TO_NEGATIVE], &[FIRST]),
            },
            Token::Call(Func::Root, _) | Token::Call(Func::Sqrt, 2) => match exponent(context, arguments[1])? {
                Some(degree) if degree.is_integer() && !degree.is_even() => (&[ZERO_TO_NEGATIVE], &[]),
                _ => (&[SECOND, ZERO_TO_NEGATIVE], &[FIRST]),
            },
            Token::Call(Func::Log, 2) => (&[FIRST, SECOND, SECOND_LESS_ONE], &[FIRST, SECOND]),
            Token::Bang => (Func::Factorial.row().poles, &[]),
            Token::Call(function, _) => (function.row().poles, std::slice::from_ref(&function.row().cut)),
            _ => continue,
        };
        let guard = |relation| move |&formula| Guard { place, formula, arguments, relation };
        found.extend(poles.iter().map(guard(Relation::NotZero)));
        found.extend(cuts.iter().filter(|cut| real && !cut.is_empty()).map(guard(Relation::NotNegative)));
    }
    // What a binder's own variable must obey is no condition on the others.
    found.retain(|guard| guard.part().grasp() > SHORT || !guard.part().is_loose());
    Ok(found)
}

fn exponent(context: &Context, view: View<'_>) -> Result<Option<crate::number::Number>> {
    match view.number() {
        None if view.grasp() < SHORT && view.is_constant() => Ok(context.normal(&view.copied())?.view().number()),
        number => Ok(number),
    }
}

/// The conditions of some guards, one for each irreducible factor of a divisor, in the order of reading.
pub(crate) fn conditions_of(context: &Context, guards: &[Guard<'_>]) -> Result<Vec<Condition>> {
    let mut conditions = Vec::new();
    let mut guards = guards.to_vec();
    guards.sort_by_key(|guard| guard.place.index());
    for guard in guards {
        context.budget.spend(cost::TOKEN * guard.part().span().len() as u64)?;
        match guard.relation {
            Relation::NotZero => conditions.extend(nonzero(context, &guard.subject())?),
            relation => conditions.push(Condition::new(guard.subject(), relation)),
        }
    }
    Ok(conditions)
}

/// The conditions under which an expression is defined; with `real`, under which no part of it leaves the real line.
pub(crate) fn domain(context: &Context, expr: &Expr, real: bool) -> Result<Vec<Condition>> {
    check_defined(context, expr, &[], false)?;
    let mut conditions = conditions_of(context, &guards(context, expr, real)?)?;
    let is_opaque = |token| matches!(token, Token::Call(function, _) if function.binds());
    if real && (expr.is_complex_by_form() || expr.has(is_opaque)) {
        conditions.push(Condition::new(expr.clone(), Relation::Real));
    }
    let place = if real { "real" } else { "defined" };
    needed(context, conditions)?
        .ok_or_else(|| Error::undefined(format!("`{}` is nowhere {place}", expr.view().excerpt())))
}

/// Records that the divisors of a result that are free of `name` are not zero, unless the input has them too.
pub(crate) fn rely_on_constant_divisors(context: &Context, result: &Expr, input: &Expr, name: &str) -> Result<()> {
    let conditions = |expr: &Expr| {
        let mut divisors = IndexSet::default();
        for guard in guards(context, expr, false)?.iter().rev() {
            if guard.is_readable() && !guard.part().is_constant() {
                let subject = guard.subject();
                let is_wanted = |factor: &View<'_>| !factor.holds(name) && !factor.is_loose() && !factor.is_constant();
                divisors.extend(
                    subject.view().factors().into_iter().map(|factor| factor.0).filter(is_wanted).map(View::copied),
                );
            }
        }
        Ok::<_, Error>(divisors.iter().map(|divisor| nonzero(context, divisor)).collect::<Result<Vec<_>>>()?.concat())
    };
    let needed = conditions(result)?;
    if !needed.is_empty() {
        let given = conditions(input)?;
        context.rely_on(needed.into_iter().filter(|condition| !given.contains(condition)));
        super::prune(context)?;
    }
    Ok(())
}

/// Keeps the short parts, and the long ones that lie in no other. Parts come outermost first. The work stays linear.
fn thinning() -> impl FnMut(View<'_>) -> bool {
    let mut taken_from = usize::MAX;
    move |part| {
        let is_long = part.grasp() >= SHORT;
        let is_kept = !is_long || part.index() < taken_from;
        if is_long && is_kept {
            taken_from = part.left_bound();
        }
        is_kept
    }
}

/// Refuses an expression that is nowhere defined because of a zero in disguise, which collecting could hide, as in
/// `0/z` or `z/z`. The builder itself refuses a plain one.
pub(crate) fn check_defined(
    context: &Context,
    expr: &Expr,
    bindings: &[(&str, &Expr)],
    constants_only: bool,
) -> Result<()> {
    let mut is_kept = thinning();
    for guard in guards(context, expr, false)? {
        let part = guard.part();
        if part.number().is_some() || (part.grasp() == 0 && bindings.is_empty()) || !is_kept(part) {
            continue;
        }
        let subject = guard.subject();
        let value = context.substitute(&subject, bindings)?;
        if constants_only && !value.view().is_constant() {
            continue;
        }
        match zero(context, &value)? {
            Zero::Yes => return Err(guard.failure(&subject)),
            Zero::Apparently(digits) => {
                return Err(Error::unsupported(format!(
                    "cannot tell whether `{}` is defined: `{}` is zero to {digits} digits, but that is not proved",
                    guard.place.excerpt(),
                    subject.view().excerpt()
                )));
            }
            Zero::Unknown if value.view().is_constant() => context.rely_on([Condition::new(value, Relation::NotZero)]),
            Zero::No | Zero::Unknown => {}
        }
    }
    Ok(())
}
