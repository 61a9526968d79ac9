//! What an antiderivative relies on, beyond its constant divisors.

use crate::algebra::{Field, Identities, decide};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Expr, Func, View};
use crate::rewrite::Context;

/// `log(p + sqrt(q))` is `log(0)` on a whole interval where the parameters make `q` the square of `p`.
pub(super) fn rely_on_conjugates(context: &Context, result: &Expr, name: &str) -> Result<()> {
    for call in result.tokens().filter(|view| view.function() == Some(Func::Log) && !view.is_loose()) {
        let argument = call.last();
        let argument = if argument.function() == Some(Func::Abs) { argument.last() } else { argument }.copied();
        if !argument.holds(name) || argument.variables().len() < 2 {
            continue;
        }
        let field = Field::formal(context, Identities::default());
        let sum = field.read(&argument)?.numerator().into_owned();
        if let Some(root) = field.last_square_root(&sum).filter(|&root| field.atom(root).holds(name)) {
            let norm = field.norm(&sum, root)?;
            let mut varying = field.atoms_holding(&norm, name).into_iter();
            let constant = varying.try_fold(norm, |rest, atom| rest.content_in(atom, field.budget))?;
            context.rely_on(decide::nonzero_factors(&field, &constant)?);
            decide::prune(context)?;
        }
    }
    Ok(())
}

/// The methods take each root and logarithm to be real. Under `abs` and its like, one that is not real leaves the integrand
/// real, so there the user has to be told.
pub(super) fn rely_on_hidden_cuts(context: &Context, integrand: &Expr, name: &str) -> Result<()> {
    let hides = |view: &View<'_>| matches!(view.function(), Some(Func::Abs | Func::Re | Func::Im | Func::Arg));
    for call in integrand.tokens().filter(|view| hides(view) && view.holds(name) && !view.is_loose()) {
        let argument = call.last().copied();
        for guard in decide::guards(context, &argument, true)? {
            if guard.relation == Relation::NotNegative && guard.place.holds(name) {
                context.rely_on([Condition::new(context.normal(&guard.subject())?, guard.relation)]);
                decide::prune(context)?;
            }
        }
    }
    Ok(())
}
