//! Sums of multiples of earlier terms, as in the analysis of quicksort.
//!
//! A weight that is a sum of products `u(n)*v(k)` lets each `u(n)` out of the sum. What is left grows by one term with each
//! step, so it is one more sequence of a linear system.

use super::{Sum, Summed, refusal};
use crate::algebra::{Field, Ring};
use crate::error::Result;
use crate::expr::{Expr, Func};
use crate::poly::Poly;
use crate::print::document::Explanation;
use crate::recurrence::coupled::System;
use crate::recurrence::derived::fitted;
use crate::recurrence::{Recurrence, sequence, shifted};
use crate::rewrite::Context;

pub(super) fn recurrence(context: &Context, summed: &mut Summed<'_>, steps: &mut Explanation) -> Result<Recurrence> {
    let original = summed.recurrence;
    let index = &original.index;
    let n = Expr::symbol(index);
    let mut names = vec![original.name.clone()];
    let mut rules = Vec::new();
    let mut definitions = Vec::new();
    let mut values = Vec::new();
    let mut holds_from = summed.holds_from;
    for (_, sum) in &summed.sums {
        // The variable of the sum becomes the index of its term.
        let k = Expr::symbol(&sum.variable);
        let (old_variable, first, beyond) = match sum.terms[..] {
            [(false, shift)] => (&k - shift, sum.first + shift, sum.beyond_index + shift),
            [(true, shift)] => (&n + shift - &k, shift - sum.beyond_index, shift - sum.first),
            _ => return Err(refusal("a sum has no term as a factor")),
        };
        holds_from = holds_from.max(first - beyond);
        let mut value = Vec::new();
        for [outer, inner] in
            separated(context, &sum.weight.with_values(&[(&sum.variable, &old_variable)]), index, sum)?
        {
            names.push(original.fresh_name(&format!("s{}", names.len())));
            let partial = |shift: i64| Expr::apply(&names[names.len() - 1], &[&shifted(index, shift)]);
            let term = |at: &Expr| {
                let weight = context.substitute(&inner, &[(&sum.variable, at)])?;
                Ok::<_, crate::Error>(Expr::tidy_product([weight, original.term(at)]))
            };
            definitions.push((partial(0), Expr::call(Func::Sum, &[&term(&k)?, &k, &first.into(), &n])));
            rules.push((partial(0), Expr::tidy_sum([partial(-1), term(&n)?])));
            value.push(Expr::tidy_product([outer, partial(beyond)]));
        }
        values.push(Expr::tidy_sum(value));
    }
    let bindings = Vec::from_iter(summed.sums.iter().map(|sum| &*sum.0).zip(&values));
    rules.insert(0, (context.substitute(&summed.equation, &bindings)?, 0.into()));
    steps.show("Give the sums names:", definitions);
    steps.show("Each grows by one term at a step, so the recurrence becomes a system:", rules.iter().cloned());

    let field = sequence::field(context);
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let system = System::read(Ring::new(&field, index)?, index, &names, &rules)?;
    let plain = system.recurrence(0, steps)?;
    let end = system.settled_from(&plain, holds_from)? + 2 * system.size() as i64;
    fitted(context, plain, original.first_index(), &summed.terms_before(end)?)
}

/// A weight as a sum of products of a factor without the variable of the sum, and one without the index.
fn separated(context: &Context, weight: &Expr, index: &str, sum: &Sum) -> Result<Vec<[Expr; 2]>> {
    let field = Field::new(context);
    let value = field.read(weight)?;
    let is_inner = |atom: usize| field.atom(atom).holds(&sum.variable);
    let mut inner_divisor = Poly::one();
    for (factor, times) in value.denominator().factor(field.budget)?.factors {
        if factor.variables().any(is_inner) {
            inner_divisor = inner_divisor.mul(&factor.pow(times.into(), field.budget)?, field.budget)?;
        }
    }
    let outer_divisor = value.denominator().without(&inner_divisor, field.budget)?;
    let product = |(inner, outer): (Poly, Poly)| {
        let inner = field.write(&field.fraction(inner, inner_divisor.clone())?)?;
        match inner.holds(index) {
            true => Err(refusal("the weights of a sum do not split into factors with one index each")),
            false => Ok([field.write(&field.fraction(outer, outer_divisor.clone())?)?, inner]),
        }
    };
    value.numerator().by_monomials(is_inner).into_iter().map(product).collect()
}
