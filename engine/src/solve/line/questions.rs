//! What a statement needs next in a cell: the sign of a subject, or a call replaced by its branch.

use super::cell::Cell;
use super::sweep::Case;
use crate::algebra::decide::{self, Guard};
use crate::algebra::simplify::{principal_angle, wound_angle};
use crate::caveat::Relation;
use crate::error::{Error, Result};
use crate::expr::function::Class;
use crate::expr::{Constant, Expr, Func, Signs, Token, View, formula};
use crate::rewrite::Context;

pub(super) enum Question {
    /// Nothing is left to ask.
    Holds(bool),
    /// This token has none, so the condition around it does not hold.
    NoValue(usize),
    /// A part of an equation has turned out not to be real.
    OffLine,
    Replace(usize, Box<Expr>),
    Sign {
        /// The token that asks.
        head: usize,
        subject: Box<Expr>,
        /// Whether it has a subject for each whole number, as `floor` does.
        is_endless: bool,
    },
}

/// An answer, or the question that must be answered first.
type Asked<T> = std::result::Result<T, Question>;

struct Asker<'a> {
    context: &'a Context,
    case: &'a Case,
    name: &'a str,
}

pub(super) fn next_question(context: &Context, case: &Case, name: &str) -> Result<Question> {
    let asker = Asker { context, case, name };
    let is_optional = case.statement.optional_tokens();
    let is_choice = |view: &View<'_>| {
        let has_branches = |function: Func| match function.row().class {
            Class::Comparison | Class::Lazy => true,
            Class::Piecewise | Class::Choice(_) => function == Func::Not || view.holds(name),
            _ => !case.is_off_line && view.holds(name) && wound_angle(*view).is_some(),
        };
        is_optional.get(view.index()) != Some(&true) && view.function().is_some_and(has_branches)
    };
    let choice = case.statement.tokens().find(is_choice);
    let last = choice.map_or(usize::MAX, View::index);
    let mut guards = decide::guards(context, &case.statement, true)?;
    // The poles of a call come before its cut, whose own formula may change sign at them.
    guards.sort_by_key(|guard| (guard.place.index(), guard.relation != Relation::NotZero));
    for guard in &guards {
        if guard.place.index() <= last
            && guard.place.holds(name)
            && let Err(question) = asker.passes(guard)?
        {
            return Ok(question);
        }
    }
    Ok(match choice {
        Some(call) => {
            asker.branch(call)?.map_or_else(|question| question, |value| Question::Replace(call.index(), value.into()))
        }
        None => Question::Holds(!case.statement.is_int(0)),
    })
}

fn undecided(call: View<'_>) -> Error {
    Error::unsupported(format!("the value of `{}` cannot be decided", call.excerpt()))
}

impl Asker<'_> {
    fn sign(&self, asking: View<'_>, subject: Expr) -> Asked<Signs> {
        let known =
            subject.view().number().map(|number| Signs::of(&number)).or_else(|| self.case.known.get(&subject).copied());
        known.ok_or(Question::Sign {
            head: asking.index(),
            subject: subject.into(),
            is_endless: asking.function() == Some(Func::Floor),
        })
    }

    fn passes(&self, guard: &Guard<'_>) -> Result<Asked<()>> {
        let place = guard.place;
        let is_power = matches!(place.token(), Token::Pow | Token::Call(Func::Root | Func::Sqrt, _));
        let subject = guard.subject();
        if guard.relation == Relation::NotZero && !guard.is_readable() && matches!(self.case.cell, Cell::Open(_)) {
            return Ok(if is_power { self.power_of_zero(place) } else { self.off_whole_numbers(place, guard.part()) });
        } else if !subject.holds(self.name) && !subject.view().is_constant() {
            return Ok(Ok(()));
        }
        let is_ordered = |view: View<'_>| {
            view.span().contains(&place.index()) && view.function().is_some_and(|f| f.row().is_real_only)
        };
        let passes = || {
            // The angle jumps where its first argument changes sign.
            if place.function() == Some(Func::Atan2) {
                self.sign(place, place.sides().0.copied())?;
            }
            match (guard.relation, self.sign(place, subject)?) {
                (Relation::NotZero, Signs::ZERO) => Err(Question::NoValue(place.index())),
                (Relation::NotZero, _) | (_, Signs::ZERO | Signs::POSITIVE) => Ok(()),
                _ if self.case.statement.tokens().any(is_ordered) => Err(Question::NoValue(place.index())),
                _ if self.case.is_off_line => Ok(()),
                _ => Err(Question::OffLine),
            }
        };
        Ok(passes())
    }

    /// A power is analytic unless its base is zero all through the cell, and then it goes by the sign of its exponent.
    fn power_of_zero(&self, power: View<'_>) -> Asked<()> {
        let (base, exponent) = power.sides();
        let is_plain = power.token() != Token::Pow || !base.holds(self.name) && !base.is_constant();
        if is_plain || self.sign(power, base.copied())? != Signs::ZERO {
            return Ok(());
        }
        Err(match self.sign(power, exponent.copied())? {
            Signs::ZERO => Question::Replace(power.index(), Expr::from(1).into()),
            Signs::POSITIVE => Question::Replace(power.index(), Box::default()),
            _ => Question::NoValue(power.index()),
        })
    }

    /// The factorial and its like have their poles among the whole numbers from 0 down. Each of those gets a cell.
    fn off_whole_numbers(&self, call: View<'_>, argument: View<'_>) -> Asked<()> {
        let turned = (Expr::constant(Constant::Pi) * argument.copied()).through(Func::Sin);
        if self.sign(call, argument.copied())? == Signs::POSITIVE { Ok(()) } else { self.sign(call, turned).map(drop) }
    }

    /// What a call with branches is in the cell.
    fn branch(&self, call: View<'_>) -> Result<Asked<Expr>> {
        use Func::*;
        let Some(function) = call.function() else { return Ok(Ok(call.copied())) };
        let arguments: Vec<Expr> = call.operands().map(View::copied).collect();
        let (first, rest) = (&arguments[0], &arguments[1..]);
        let subject = if function.is_comparison() { first - &rest[0] } else { first.clone() };
        let others = || if let [only] = rest { only.clone() } else { Expr::call(function, &Vec::from_iter(rest)) };
        let signs = match function {
            Floor => return self.floor(call, first),
            Asin | Acos | Atan => return self.unwound(function, call).map(Ok),
            Max | Min if rest.len() > 1 => return Ok(Ok(Expr::call(function, &[first, &others()]))),
            Abs | Sign | If | And | Or => self.sign(call, subject),
            _ if function.is_comparison() => self.sign(call, subject),
            _ => return Ok(Ok(formula::written(function.row().definition, [first, &arguments[arguments.len() - 1]]))),
        };
        let signs = match signs {
            Ok(Signs::NOT_REAL) if matches!(function, Abs | Sign) => {
                return Err(Error::unsupported(format!("the argument of `{}` is not real", call.excerpt())));
            }
            Ok(signs) => signs,
            Err(question) => return Ok(Err(question)),
        };
        let unit = i64::from(signs == Signs::POSITIVE) - i64::from(signs == Signs::NEGATIVE);
        let is_true = signs != Signs::ZERO;
        Ok(Ok(match function {
            Abs => unit * first,
            Sign => unit.into(),
            If => rest[usize::from(!is_true)].clone(),
            And | Or if is_true == (function == Or) => i32::from(is_true).into(),
            And | Or if rest.len() > 1 || rest[0].view().token().is_comparison() => others(),
            And | Or => Expr::call(NotEqual, &[&rest[0], &Expr::default()]),
            _ => {
                return Ok(function
                    .verdict(signs)
                    .map(|holds| i32::from(holds).into())
                    .ok_or(Question::NoValue(call.index())));
            }
        }))
    }

    /// The guards of `asin(sin(u))` and its like have cut the line at each turning point.
    fn unwound(&self, inverse: Func, call: View<'_>) -> Result<Expr> {
        let angle = wound_angle(call).unwrap_or_default();
        let sample = angle.with_values(&[(self.name, &self.case.cell.sample(self.context)?)]);
        principal_angle(self.context, inverse, &angle, &sample)?.ok_or_else(|| undecided(call))
    }

    /// The floor at the sample, once the cell is known to lie on that step.
    fn floor(&self, call: View<'_>, argument: &Expr) -> Result<Asked<Expr>> {
        let at_sample = self.context.substitute(argument, &[(self.name, &self.case.cell.sample(self.context)?)])?;
        let whole = Expr::number(&decide::floor(self.context, &at_sample)?.ok_or_else(|| undecided(call))?);
        let on_step = || {
            let from_below = self.sign(call, argument - &whole)?;
            let from_above = self.sign(call, argument - &whole - 1)?;
            // The sample of an isolated root is only near it.
            Ok(&whole + (i64::from(from_above != Signs::NEGATIVE) - i64::from(from_below == Signs::NEGATIVE)))
        };
        Ok(on_step())
    }
}
