//! The rules of differentiation: the derivative of a part by one of its operands.

use crate::error::{Error, Result};
use crate::expr::{Func, Signs};
use crate::number::Number;
use crate::parse::undecorated;
use crate::rewrite::builder::Builder;
use crate::rewrite::parts::{Head, Id, Parts, Ratio};

/// Where an operand stands in its part: as a factor of a term, or as an argument.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    term: u32,
    position: u32,
}

impl Site {
    pub fn position(self) -> usize {
        self.position as usize
    }
}

/// A sum of products counts as one operation on its bases, so the terms of each product rule join the sum's own.
#[inline(always)]
pub(super) fn for_each_site(parts: &Parts, id: Id, mut visit: impl FnMut(Site, Id)) {
    if matches!(parts[id].head, Head::Sum | Head::Multiple | Head::Product) {
        for (term, item) in (0..).zip(parts.terms(id)) {
            (0..).zip(parts.factors(item.part)).for_each(|(position, base)| visit(Site { term, position }, base.part));
        }
    } else {
        (0..).zip(parts.items(id)).for_each(|(position, operand)| visit(Site { term: 0, position }, operand.part));
    }
}

/// Pushes the factors of the partial derivative. The arguments of `abs` and `sign` that need not be real are added to
/// `doubtful`.
#[inline(always)]
pub(super) fn push_partial(builder: &mut Builder, id: Id, site: Site, doubtful: &mut Vec<Id>) -> Result<()> {
    match builder.parts[id].head {
        Head::Sum | Head::Multiple | Head::Product => of_term(builder, id, site),
        _ => of_call(builder, id, site.position(), doubtful),
    }
}

/// Pushes the factors of a partial derivative of `u^v`, divided by `u^v`.
pub(super) fn push_relative_partial(builder: &mut Builder, power: Id, position: usize) -> Result<()> {
    builder.push(builder.parts.operand(power, 0));
    if position == 1 {
        return builder.call(Func::Log);
    }
    builder.invert()?;
    builder.push(builder.parts.operand(power, 1));
    Ok(())
}

pub(crate) const NO_RULE: &str = " by this argument: there is no rule";

pub(crate) fn refusal(function: Func, why: &str) -> Error {
    Error::unsupported(format!("cannot differentiate `{}`{why}", function.name()))
}

/// The term with one exponent lowered, times that exponent.
#[inline(always)]
fn of_term(builder: &mut Builder, id: Id, site: Site) -> Result<()> {
    let parts = &builder.parts;
    let term = parts.terms(id)[site.term as usize];
    let factor = parts.factors(term.part)[site.position()];
    let exponent = factor.number.value(&parts.tables);
    let coefficient = term.number.value(&parts.tables).mul(&exponent, &builder.budget)?;
    match factor.number.plus_whole(-1) {
        Some(lowered) if lowered == Ratio::ZERO || parts[factor.part].is_plain => {
            builder.push_term_with(coefficient, term.part, site.position(), lowered);
            Ok(())
        }
        _ => {
            builder.push_term_with(coefficient, term.part, site.position(), Ratio::ZERO);
            builder.push(factor.part);
            builder.raise(&exponent.sub(&Number::ONE, &builder.budget)?)
        }
    }
}

fn of_call(builder: &mut Builder, id: Id, position: usize, doubtful: &mut Vec<Id>) -> Result<()> {
    let count = builder.parts.items(id).len();
    let [first, last] = [0, count - 1].map(|at| builder.parts.operand(id, at));
    match builder.parts[id].head {
        Head::Held => builder.number(Number::ONE),
        Head::Power if builder.parts.number(first).is_some_and(|base| base.is_zero()) => builder.number(Number::ZERO),
        Head::Power => {
            builder.push(id);
            push_relative_partial(builder, id, position)?;
        }
        Head::Call(function) => {
            let formula = function.partial(position, || builder.parts.number(last)?.to_i64());
            let formula = formula.ok_or_else(|| refusal(function, NO_RULE))?;
            if matches!(function, Func::Abs | Func::Sign) && !builder.signs(first).is(Signs::REAL) {
                if builder.parts[first].is_complex {
                    return Err(refusal(function, " of a complex value"));
                }
                doubtful.push(first);
            }
            builder.run(&formula, [first, last])?;
        }
        Head::Apply(name) => {
            (0..count).for_each(|at| builder.push(builder.parts.operand(id, at)));
            let name = partial_name(builder.parts.tables.name(name), position, count);
            let name = builder.parts.tables.intern(&name);
            builder.wrap(Head::Apply(name), count)?;
        }
        _ => return Err(Error::unsupported("cannot differentiate a pair")),
    }
    Ok(())
}

/// The name of a declared function's derivative: `f'` for one argument, and `f'2` for the second of several.
/// Positions are sorted, since partial derivatives commute.
pub(crate) fn partial_name(name: &str, position: usize, arity: usize) -> String {
    let added = if arity == 1 { String::new() } else { (position + 1).to_string() };
    let mut marks: Vec<&str> = name.split('\'').skip(1).chain([added.as_str()]).collect();
    marks.sort_by_key(|mark| (mark.len(), *mark));
    format!("{}'{}", undecorated(name), marks.join("'"))
}
