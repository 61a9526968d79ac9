//! Simplification: passes over the tokens, repeated until they change nothing.

mod candidates;
mod conjugates;
mod constants;
mod exponentials;
mod factorials;
mod inverses;
mod products;
mod radicals;
mod settled;
mod steps;
mod waves;

pub(crate) use factorials::with_higher_factorials;
pub(crate) use inverses::{principal_angle, wound_angle};
use steps::Log;

pub(crate) use waves::linearised;

use super::decide;
use super::pass::bottom_up;
use crate::error::Result;
use crate::expr::token::Precedence;
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::print::document::Explanation;
use crate::rewrite::Context;

/// A part of more tokens than this is rewritten only as part of the whole, or deep input would take quadratic time.
const LOCAL: usize = 200;

/// The work allowed for one attempt on a part, and on the whole.
const EFFORT: u64 = 10_000_000;
const WHOLE_EFFORT: u64 = 200_000_000;

const MOST_ROUNDS: usize = 12;

pub(crate) fn simplify(context: &Context, expr: &Expr) -> Result<Expr> {
    run(context, expr, &mut Log::off())
}

pub(crate) fn explain(context: &Context, expr: &Expr) -> Result<Explanation> {
    let mut log = Log::on(expr);
    let result = run(context, expr, &mut log)?;
    Ok(log.finish(result))
}

/// The exact value: the normal form, with each constant part in its canonical form.
pub(crate) fn evaluate(context: &Context, expr: &Expr, bindings: &[(&str, &Expr)]) -> Result<Expr> {
    let normal = context.substitute(expr, bindings)?;
    let is_irrational = |token| matches!(token, Token::Call(..) | Token::Constant(_) | Token::Pow);
    if expr.len() <= 10 * LOCAL && expr.has(is_irrational)
        || bindings.iter().any(|binding| binding.1.has(is_irrational))
    {
        decide::check_defined(context, expr, bindings, true)?;
    }
    if !normal.has(is_irrational) {
        return Ok(normal);
    }
    let is_binder = |view: View<'_>| matches!(view.token(), Token::Call(function, _) if function.binds());
    let is_assumed = !context.assumptions.conditions.is_empty();
    let may_settle = |view: View<'_>| {
        view.is_constant()
            || matches!(view.token(), Token::Call(Func::Re | Func::Im | Func::Conj, _))
            || (is_assumed && matches!(view.token(), Token::Call(function, _) if function.is_piecewise()))
    };
    let wanted = |view: View<'_>, parent| is_binder(view) || (is_candidate(view, parent) && may_settle(view));
    let settled = bottom_up(&normal, &context.budget, wanted, |part, _| {
        let part = context.normal(&part)?;
        Ok(constants::canonical(context, &part)?.map_or(part, |found| found.1))
    })?;
    if settled == normal { Ok(normal) } else { context.normal(&settled) }
}

/// Whether a subexpression is a whole sum, product, power or call that a rule here could change.
fn is_candidate(view: View<'_>, parent: Option<Token>) -> bool {
    let token = view.token();
    let continues = parent.is_some_and(|parent| {
        parent.precedence() == token.precedence() && matches!(token.precedence(), Precedence::Sum | Precedence::Product)
    });
    let has_rule = match token {
        Token::Call(function, _) => {
            matches!(function, Func::Sqrt | Func::Cbrt | Func::Root | Func::Abs | Func::Sign | Func::Log | Func::Exp)
                || view.is_inverse_circular()
                || view.is_wave()
                    && view.last().has(|token| matches!(token, Token::Call(..) | Token::Constant(Constant::I)))
                || function.binds()
                || function.yields()
        }
        _ => token.arity() == 2,
    };
    has_rule && !continues && (parent.is_none() || view.grasp() < LOCAL) && view.number().is_none()
}

fn run(context: &Context, expr: &Expr, log: &mut Log) -> Result<Expr> {
    let result = until_settled(context, expr, log)?;
    factorials::rely_on_new_divisors(context, expr, &result).map(|()| result)
}

fn until_settled(context: &Context, expr: &Expr, log: &mut Log) -> Result<Expr> {
    let mut rounds = vec![log.normal(context, expr)?];
    decide::check_defined(context, expr, &[], false)?;
    loop {
        let current = &rounds[rounds.len() - 1];
        let passed = bottom_up(current, &context.budget, is_candidate, |part, head| {
            let effort = if head + 1 == current.len() { WHOLE_EFFORT } else { EFFORT };
            let part = log.normal_part(context, head, &part)?;
            let found = match constants::canonical(context, &part)? {
                Some(found) => Some(found).filter(|found| found.1 != part),
                None => match candidates::shortest(context, &part, effort)? {
                    None if head + 1 == current.len() => constants::hidden_zero(context, &part)?,
                    shorter => shorter,
                },
            };
            let Some((rule, better)) = found else { return Ok(part) };
            // No rule should change a value. One sample guards the user against a fault in any of them.
            if part.len() <= LOCAL && !part.view().is_loose() && decide::differs_from_zero(context, &(&part - &better))?
            {
                debug_assert!(false, "`{part}` is not `{better}`");
                return Ok(part);
            }
            log.rewrite(context, head, rule, [&part, &better]).map(|()| better)
        })?;
        log.replay(current);
        let next = log.normal(context, &passed)?;
        // Taking the least of a cycle, which is nearly always one expression long, makes the result a fixed point.
        if let Some(start) = rounds.iter().position(|seen| *seen == next) {
            return Ok(rounds.drain(start..).min_by_key(|expr| (expr.weight(), expr.to_string())).unwrap_or(next));
        } else if rounds.len() == MOST_ROUNDS {
            return Ok(next);
        }
        rounds.push(next);
    }
}
