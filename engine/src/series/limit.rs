//! Limits.

use std::fmt;

use super::approach::{Approach, Extended, Side};
use super::swing;
use super::tame::Tamer;
use super::terms::Lead;
use super::zeta::with_known_polygammas;
use crate::algebra::{decide, simplify};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Func, Signs};
use crate::rewrite::Context;

/// What a function is proved to do on one side of a point.
#[allow(clippy::large_enum_variant, reason = "most are finite")]
pub(crate) enum Ending {
    Tends(Extended),
    /// It has no limit.
    Oscillates,
    /// It grows without bound, in a direction that is not real.
    LeavesAxis,
}

impl Ending {
    pub fn value(self) -> Option<Extended> {
        if let Self::Tends(value) = self { Some(value) } else { None }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tends(value) => write!(f, "it tends to {}", value.written().view().excerpt()),
            Self::Oscillates => f.write_str("it oscillates"),
            Self::LeavesAxis => f.write_str("it grows without bound and is not real"),
        }
    }
}

/// Without a side, both must agree, unless the function is real on only one of them.
pub(crate) fn limit(
    context: &Context,
    expr: &Expr,
    name: &str,
    point: &Extended,
    side: Option<Side>,
) -> Result<Extended> {
    decide::check_defined(context, expr, &[], false)?;
    let point = point.checked(context, name)?;
    let approach = Approach::new(name, &point, side)?;
    let normal = context.normal(expr)?;
    let none = |why: String| Error::undefined(format!("there is no limit at {approach}: {why}"));
    let ending = match (side, approach.centre) {
        (None, Some(_)) => match [approach.mirrored(), approach].map(|way| one_sided(context, &normal, way)) {
            [Ok((Ending::Tends(left), _)), Ok((Ending::Tends(right), _))] if agree(context, &left, &right)? => {
                Ending::Tends(right)
            }
            [Ok((_, false)), Ok((right, true))] => {
                context.rely_on(approach.condition());
                right
            }
            [Ok((left, true)), Ok((_, false))] => {
                context.rely_on(approach.mirrored().condition());
                left
            }
            [Ok((left, _)), Ok((right, _))] if left.to_string() == right.to_string() => right,
            [Ok((left, _)), Ok((right, _))] => {
                return Err(none(format!("from the left {left}, and from the right {right}")));
            }
            [Err(error), Ok(_)] if error.reason().is_none() => return Err(error.within("from the left")),
            [Ok(_), Err(error)] if error.reason().is_none() => return Err(error.within("from the right")),
            [Err(error), _] | [_, Err(error)] => return Err(error),
        },
        _ => one_sided(context, &normal, approach)?.0,
    };
    decide::prune(context)?;
    match ending {
        Ending::Tends(value) => Ok(value),
        other => Err(none(other.to_string())),
    }
}

pub(crate) fn ending(
    context: &Context,
    expr: &Expr,
    name: &str,
    point: &Extended,
    side: Option<Side>,
) -> Result<Ending> {
    Ok(one_sided(context, &context.normal(expr)?, Approach::new(name, point, side)?)?.0)
}

fn agree(context: &Context, a: &Extended, b: &Extended) -> Result<bool> {
    match (a, b) {
        (Extended::Finite(a), Extended::Finite(b)) => Ok(a == b || decide::is_zero(context, &(a - b))?),
        _ => Ok(a == b),
    }
}

/// With whether the function is proved to be real on that side.
fn one_sided(context: &Context, normal: &Expr, approach: Approach<'_>) -> Result<(Ending, bool)> {
    let of_form = |form: &Expr| {
        let mut tamer = Tamer::new(context, approach);
        let tame = tamer.tamed(context, form)?;
        let lead = tamer.gruntz.lead(&tamer.at_infinity(&tame))?;
        Ok((of_lead(&tamer, &lead)?, lead.is_real))
    };
    let outcome = context.tentatively(|| of_form(normal))?.or_else(|refusal| {
        // The swings know of no identity between them.
        let simpler = simplify::simplify(context, normal)?;
        if simpler == *normal { Err(refusal) } else { of_form(&simpler) }
    });
    outcome.map_err(|error: Error| match (error.kind(), error.reason()) {
        (ErrorKind::Unsupported, None) => error.within(format_args!("no limit was found at {approach}")),
        _ => error,
    })
}

fn of_lead(tamer: &Tamer<'_>, lead: &Lead) -> Result<Ending> {
    let context = &tamer.gruntz.context;
    let constant = lead.limit().unwrap_or_else(|| lead.constant.clone());
    if swing::is_in(&constant) && oscillates(tamer, lead)? {
        return Ok(Ending::Oscillates);
    }
    Ok(match lead.limit() {
        Some(limit) if swing::is_in(&limit) => return Err(swing::too_wild()),
        Some(limit) => Ending::Tends(simplify::simplify(context, &with_known_polygammas(context, &limit)?)?.into()),
        None if decide::signs(context, &constant)? == Signs::NOT_REAL => Ending::LeavesAxis,
        None => {
            let is_positive = swing::is_positive(context, &constant)?;
            if !swing::is_in(&constant) {
                context.rely_on(decide::nonzero(context, &constant)?);
            }
            Ending::Tends(Extended::infinite(is_positive))
        }
    })
}

/// Along the points of one phase, the function has the limit that its lead gives there. Two such limits may differ.
fn oscillates(tamer: &Tamer<'_>, lead: &Lead) -> Result<bool> {
    let context = &tamer.gruntz.context;
    let mut values = Vec::new();
    for phase in tamer.recurring_phases() {
        let bindings = Vec::from_iter(phase.iter().filter_map(|(swing, value)| Some((swing.view().symbol()?, value))));
        let value = context.substitute(&lead.constant, &bindings)?;
        match lead.limit() {
            Some(_) => values.push(value),
            None if decide::differs_from_zero(context, &value)? => values.push(value.through(Func::Sign)),
            None => {}
        }
    }
    for value in &values {
        if decide::differs_from_zero(context, &(value - &values[0]))? {
            return Ok(true);
        }
    }
    Ok(false)
}
