//! Taylor coefficients at zero.

use super::approach::Approach;
use super::expansion::{Half, refusal};
use super::terms::{Outcome, Stop};
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::rewrite::Context;

pub(crate) fn coefficients(context: &Context, expr: &Expr, name: &str, count: usize) -> Result<Vec<Expr>> {
    context.budget.tokens(count.saturating_mul(40))?;
    decide::check_defined(context, expr, &[], false)?;
    let opening = || format!("`{}` has no power series at {name} = 0", expr.view().excerpt());
    let values =
        on_both_sides(context, &context.normal(expr)?, name, count).map_err(|stop| refusal(stop, &opening()))?;
    decide::prune(context)?;
    Ok(values)
}

fn on_both_sides(context: &Context, normal: &Expr, name: &str, count: usize) -> Outcome<Vec<Expr>> {
    let origin = Expr::default();
    let order = count as i64;
    let right = Half::new(context, normal, Approach { name, centre: Some(&origin), sign: 1 }, order, false)?;
    let mut values = vec![Expr::default(); count];
    for (exponent, coefficient) in &right.terms {
        match exponent.view().number().and_then(|exponent| exponent.to_i64()) {
            None => return Err(Stop::NoSeries("it has a branch point there".into())),
            Some(_) if coefficient.holds(name) => return Err(Stop::NoSeries("`log` is singular there".into())),
            Some(degree @ ..0) => return Err(Stop::NoSeries(format!("it has a pole of order {}", -degree))),
            Some(degree) => values[degree as usize] = coefficient.clone(),
        }
    }
    if right.is_one_sided {
        let left = Half::new(context, normal, right.approach.mirrored(), order, false)?;
        if !right.continues_as(context, &left, order)? {
            return Err(Stop::NoSeries("the two sides of zero differ".into()));
        }
    }
    // The series is found beside the point, where a function in pieces may differ from its value there.
    if let Some(limit) = values.first()
        && normal.tokens().any(|view| view.function().is_some_and(Func::is_piecewise))
        && let Some(value) = decide::evidence(context.substitute(normal, &[(name, &origin)]))?
        && decide::differs_from_zero(context, &(value - limit))?
    {
        return Err(Stop::NoSeries("it is not continuous there".into()));
    }
    Ok(values)
}
