//! Conditions: whether they hold, which of them a result needs, and working under them.

use super::{PROOF, quick_signs, signs};
use crate::algebra::{Field, Identities, Order};
use crate::caveat::{Condition, Relation};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Signs, Token};
use crate::poly::Poly;
use crate::rewrite::Context;

/// Yes or no for all values of the variables that the assumptions allow, or `None`.
pub(crate) fn holds(context: &Context, condition: &Condition) -> Result<Option<bool>> {
    let wanted = condition.relation().signs();
    let verdict = |found: Signs| if found.may_be(wanted) { found.is(wanted).then_some(true) } else { Some(false) };
    match verdict(quick_signs(context, &context.normal(condition.expr())?)?) {
        None => signs(context, condition.expr()).map(verdict),
        quick => Ok(quick),
    }
}

/// The same operation, with these conditions assumed too.
pub(crate) fn assuming<'a>(context: &Context, conditions: impl IntoIterator<Item = &'a Condition>) -> Result<Context> {
    let mut assumptions = (*context.assumptions).clone();
    for condition in conditions {
        assumptions.conditions.push(Condition::new(context.normal(condition.expr())?, condition.relation()));
    }
    // The builder sees only the signs of variables, so those are worked out here.
    let inner = context.with_assumptions(assumptions.clone());
    let mut names: Vec<&str> = inner.assumptions.conditions.iter().flat_map(|known| known.expr().variables()).collect();
    names.sort_unstable();
    names.dedup();
    for name in names {
        let signs = quick_signs(&inner, &Expr::symbol(name))?;
        assumptions.variables.retain(|variable| variable.0 != name);
        assumptions.variables.push((name.to_owned(), signs));
    }
    Ok(context.with_assumptions(assumptions))
}

/// The same for a caller's condition. It must leave the variables room to vary, since results hold generically.
pub(crate) fn with_assumption(context: &Context, condition: &Condition) -> Result<Context> {
    super::check_defined(context, condition.expr(), &[], false)?;
    let verdict = holds(context, condition)?;
    if verdict == Some(false) {
        return Err(Error::invalid(format!("the assumption `{condition}` cannot hold")));
    }
    let narrowed = assuming(context, [condition])?;
    if verdict.is_none() && signs(&narrowed, condition.expr())? == Signs::ZERO {
        return Err(Error::invalid(format!(
            "the assumption `{condition}` fixes a value; put that value in the place of its variable instead"
        )));
    }
    Ok(narrowed)
}

/// Refuses values that are shown to contradict an assumption.
pub(crate) fn check_assumed(context: &Context, bindings: &[(&str, &Expr)]) -> Result<()> {
    for known in &context.assumptions.conditions {
        if bindings.iter().any(|binding| known.expr().holds(binding.0)) {
            let at_values = Condition::new(context.substitute(known.expr(), bindings)?, known.relation());
            if holds(context, &at_values)? == Some(false) {
                return Err(Error::invalid(format!("the values contradict the assumption `{known}`")));
            }
        }
    }
    Ok(())
}

/// The conditions that neither hold anyway nor follow from the others, or `None` if they are shown to contradict
/// each other or the assumptions.
pub(crate) fn needed(context: &Context, conditions: Vec<Condition>) -> Result<Option<Vec<Condition>>> {
    let mut open = Vec::new();
    for condition in conditions {
        match holds(context, &condition)? {
            Some(false) => return Ok(None),
            None => open.extend(Some(tidied(context, &condition)?).filter(|tidy| !open.contains(tidy))),
            Some(true) => {}
        }
    }
    for at in 0..open.len() {
        if open[at].relation() == Relation::NotNegative
            && open.contains(&Condition::new(open[at].expr().clone(), Relation::NotZero))
        {
            open[at] = Condition::new(open[at].expr().clone(), Relation::Positive);
        }
    }
    // One that only excludes zero says too little to settle another.
    let is_telling = |condition: &&Condition| condition.relation() != Relation::NotZero;
    for at in (0..open.len()).rev() {
        let condition = open.remove(at);
        let verdict = match open.iter().any(|other| is_telling(&other)) {
            true => holds(&assuming(context, open.iter().filter(is_telling))?, &condition)?,
            false => None,
        };
        match verdict {
            Some(false) => return Ok(None),
            None if !is_excluded(context, &condition, &open)? => open.insert(at, condition),
            _ => {}
        }
    }
    Ok(Some(open))
}

/// Whether a condition only rules out one value of a variable, at which one of the others fails.
fn is_excluded(context: &Context, condition: &Condition, others: &[Condition]) -> Result<bool> {
    let (Relation::NotZero, [name]) = (condition.relation(), &condition.expr().variables()[..]) else {
        return Ok(false);
    };
    let telling =
        Vec::from_iter(others.iter().filter(|other| other.relation() != Relation::NotZero && other.expr().holds(name)));
    if telling.is_empty()
        || condition.expr().has(|token| matches!(token, Token::Call(..) | Token::Apply(..) | Token::Pow | Token::Bang))
    {
        return Ok(false);
    }
    let slope = context.slope(condition.expr(), name)?;
    if slope.view().number().is_none_or(|slope| slope.is_zero()) {
        return Ok(false);
    }
    let root = -condition.expr().with_values(&[(name, &0.into())]) / slope;
    for other in telling {
        let at_root = Condition::new(other.expr().with_values(&[(name, &root)]), other.relation());
        if super::evidence(holds(context, &at_root))? == Some(Some(false)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Passes on the outcome of a lower layer, which knows signs by their form alone, and drops those of its conditions that
/// are proved here.
#[inline]
pub(crate) fn pruned<T>(context: &Context, outcome: Result<T>) -> Result<T> {
    if outcome.is_ok() && context.has_caveats() {
        let recorded = std::mem::take(&mut context.caveats().conditions);
        for condition in recorded {
            if !quick_signs(context, condition.expr())?.is(condition.relation().signs()) {
                context.rely_on([condition]);
            }
        }
    }
    outcome
}

/// In normal form, and without a number as a factor: `-2*a > 0` is `a < 0`.
fn tidied(context: &Context, condition: &Condition) -> Result<Condition> {
    let normal = context.normal(condition.expr())?;
    let (coefficient, rest) = normal.view().split_coefficient();
    let relation = condition.relation();
    Ok(Condition::new(rest, if coefficient.is_negative() { relation.mirrored() } else { relation }))
}

/// That each irreducible factor of a polynomial is not zero, for those of which that is not proved.
pub(crate) fn nonzero_factors(field: &Field<'_>, poly: &Poly) -> Result<Vec<Condition>> {
    let mut conditions = Vec::new();
    if field.is_constant(poly) && field.is_surely_not_zero(poly)? {
        return Ok(conditions);
    }
    for (factor, _) in poly.factor(field.budget)?.factors {
        let factor = if field.starts_negative(&factor, Order::Descending) { -factor } else { factor };
        let expr = with_same_zeros(field.context, field.write_poly(&factor, Order::Descending)?)?;
        let condition = Condition::new(expr, Relation::NotZero);
        if holds(field.context, &condition)? != Some(true) && !conditions.contains(&condition) {
            conditions.push(condition);
        }
    }
    Ok(conditions)
}

/// Without the outer calls that are zero just where their arguments are, or where those are 1.
pub(super) fn with_same_zeros(context: &Context, mut expr: Expr) -> Result<Expr> {
    while matches!(expr.view().token(), Token::Call(function, 1) if function == Func::Sign || function.is_algebraic()) {
        expr = expr.view().last().copied();
    }
    if expr.view().token() == Token::Call(Func::Log, 1) {
        context.normal(&(expr.view().last().copied() - 1))
    } else {
        Ok(expr)
    }
}

/// The same for an expression, which stays whole if it is too hard to factor.
pub(crate) fn nonzero(context: &Context, expr: &Expr) -> Result<Vec<Condition>> {
    let factors = context.attempt(PROOF, |context| {
        let field = Field::formal(context, Identities::default());
        let value = field.read(expr)?;
        (!value.is_zero()).then(|| nonzero_factors(&field, &value.numerator())).transpose()
    })?;
    Ok(factors.flatten().unwrap_or_else(|| vec![Condition::new(expr.clone(), Relation::NotZero)]))
}

/// Drops the recorded conditions that hold anyway, or follow from the others.
pub(crate) fn prune(context: &Context) -> Result<()> {
    let recorded = Vec::from_iter(std::mem::take(&mut context.caveats().conditions));
    context.rely_on(needed(context, recorded.clone())?.unwrap_or(recorded));
    Ok(())
}
