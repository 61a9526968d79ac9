//! First-order linear recurrences: `a(n) = ratio(n)*a(n - 1) + right(n)`.
//!
//! The solution is the product of the ratios, times the first term plus the sum of the right side over that product.

use super::product::{Product, product};
use super::{Tail, gives};
use crate::algebra::simplify::with_higher_factorials;
use crate::algebra::{Order, Ring, Scalar, decide};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Func, Token};
use crate::poly::Poly;
use crate::print::document::{Explanation, sentence};
use crate::recurrence::rule::Rule;
use crate::recurrence::sequence::{Sequence, moved, whole_zeros};
use crate::recurrence::shifted;
use crate::sums::{self, gosper, terms};

/// So many terms are compared with the formula as it is written, beyond the proof of its parts.
const CHECKED_TERMS: usize = 4;

/// A ratio that is zero within so many steps makes the terms before that exceptions.
const MOST_EXCEPTIONS: i64 = 4;

pub(super) fn solve(sequence: &Sequence<'_>, steps: &mut Explanation, divisors: &mut Vec<Poly>) -> Result<Tail> {
    let regular = sequence.regular_start()?;
    let mut start = if regular - sequence.first <= MOST_EXCEPTIONS { regular } else { sequence.first };
    loop {
        let mut trial = steps.clone();
        match from_index(sequence, start, &mut trial, divisors) {
            // The formula may have a pole at the first indices, where the terms have none.
            Err(error) if error.kind() == ErrorKind::Undefined && start < sequence.first + MOST_EXCEPTIONS => {
                start += 1
            }
            outcome => {
                *steps = trial;
                return outcome;
            }
        }
    }
}

fn from_index(sequence: &Sequence<'_>, start: i64, steps: &mut Explanation, divisors: &mut Vec<Poly>) -> Result<Tail> {
    let (field, recurrence) = (sequence.ring.field, sequence.recurrence);
    if start == sequence.first {
        return from_first(sequence, steps, divisors);
    }
    let value = field.write(&sequence.term(&(start - sequence.first).into())?)?;
    steps.show(
        "The first steps are not like the others, so start anew from",
        [(recurrence.term(&start.into()), value.clone())],
    );
    let later = recurrence.clone().starting(start, vec![value]);
    from_first(&Sequence::new(field, &later)?, steps, divisors)
}

fn from_first(sequence: &Sequence<'_>, steps: &mut Explanation, divisors: &mut Vec<Poly>) -> Result<Tail> {
    let (field, recurrence, first) = (sequence.ring.field, sequence.recurrence, sequence.first);
    let (context, index) = (field.context, &*recurrence.index);
    let Rule::Linear { coefficients, right } = &sequence.rule else {
        return Err(super::no_closed_form("it is not linear"));
    };
    let solved = |value: &Scalar| {
        moved(sequence.ring, index, &field.div(value, &coefficients[sequence.order])?, -sequence.highest)
    };
    let right = field.write(&solved(right)?)?;
    if sequence.order == 0 {
        return Ok(Tail { value: right, first });
    }
    let ratio = solved(&-&coefficients[0])?;
    let written_ratio = field.factored(&ratio, Order::Descending)?;
    let [this, last] = [0, -1].map(|shift| recurrence.term(&shifted(index, shift)));
    let explicit = (this, Expr::tidy_sum([Expr::tidy_product([written_ratio.clone(), last]), right.clone()]));
    if explicit.0 != recurrence.left {
        steps.show("Solve for the highest term:", [explicit]);
    }

    let dummy = &recurrence.fresh_letter(&["k", "j", "i", "l"]);
    let Product { value: product, is_unit, base } = product(sequence, &ratio, dummy)?;
    let product = with_higher_factorials(context, context.normal(&product)?)?;
    let open_product = |from: Expr, dummy: &str| sums::over_range(Func::Product, &written_ratio, [index, dummy], from);
    if !ratio.is_one() {
        steps.show(
            "Without the right side, each step multiplies by that coefficient:",
            [(open_product((first + 1).into(), dummy), product.clone())],
        );
    }
    let (particular, rest) = particular(sequence, &written_ratio, &right)?;
    if !particular.is_int(0) {
        steps.show(
            "Gosper's algorithm finds a sum that telescopes, and so a solution for the right side, or a part of it:",
            [particular.clone()],
        );
    }
    let constant = match recurrence.starts.is_empty() {
        true => sequence.base[0].clone(),
        false => {
            field.sub(&sequence.base[0], &field.read(&context.substitute(&particular, &[(index, &first.into())])?)?)?
        }
    };
    divisors.push(constant.denominator().into_owned());
    let constant = field.write(&field.shortened(constant)?)?;
    let homogeneous = if rest.is_int(0) {
        context.normal(&(constant * &product))?
    } else if is_unit {
        divisors.push(base.numerator().into_owned());
        let summand = context.normal(&(&rest / &product))?;
        let sum = sums::up_to_index(context, &summand, [index, dummy], first + 1)?;
        let open = sums::over_range(Func::Sum, &summand, [index, dummy], (first + 1).into());
        let rule = if ratio.is_one() {
            "Add up the right side"
        } else {
            "Divide the right side by that product, and add it up"
        };
        if sum.view().function() == Some(Func::Sum) {
            steps.show(sentence![rule, ". No closed form was found for"], [open]);
        } else {
            steps.show(sentence![rule, ":"], [(open, sum.clone())]);
        }
        context.normal(&(&product * context.normal(&(constant + sum))?))?
    } else {
        // A factor may be zero, so none is divided by.
        let (k, inner) = (
            Expr::symbol(dummy),
            Expr::fresh_letter(&["j", "i", "l"], [&recurrence.left, &recurrence.right, &Expr::symbol(dummy)]),
        );
        let term = Expr::tidy_product([rest.with_values(&[(index, &k)]), open_product(&k + 1, &inner)]);
        let sum = Expr::call(Func::Sum, &[&term, &k, &(first + 1).into(), &Expr::symbol(index)]);
        steps.show("Each value of the right side is multiplied by the coefficients that come after it:", [sum.clone()]);
        Expr::tidy_sum([context.normal(&(constant * &product))?, sum])
    };
    let value = Expr::tidy_sum([homogeneous, particular]);
    if !recurrence.starts.is_empty() && !value.has(|token| token == Token::Call(Func::Binomial, 2)) {
        for (term, n) in sequence.take(CHECKED_TERMS)?.iter().zip(first..) {
            if !gives(context, &value, (index, &n.into()), &field.write(term)?)? {
                return Err(Error::no_closed_form("no closed form passed the check against the recurrence"));
            }
        }
    }
    Ok(Tail { value, first })
}

/// A solution for those terms of the right side that have one among their own rational multiples, and the other terms.
fn particular(sequence: &Sequence<'_>, ratio: &Expr, right: &Expr) -> Result<(Expr, Expr)> {
    let (context, index) = (sequence.ring.field.context, &*sequence.recurrence.index);
    let field = sums::field(context);
    let ring = Ring::new(&field, index)?;
    let (whole, ratio) = (field.read(right)?, field.read(ratio)?);
    if !field.is_rational_in(&ratio, index) {
        return Ok((0.into(), right.clone()));
    }
    let mut solutions = Vec::new();
    let mut rest = Vec::new();
    for class in terms::classes(ring, index, &whole)? {
        let solution =
            multiple(ring, index, &ratio, &class)?.map(|solution| terms::written(&field, &solution)).transpose()?;
        let has_no_pole = |solution: &Expr| {
            let divisor = field.polynomial(field.read(solution)?.denominator().into_owned())?;
            let is_defined =
                decide::evidence(context.substitute(solution, &[(index, &sequence.first.into())]))?.is_some();
            Ok::<_, Error>(is_defined && whole_zeros(ring, &divisor)?.iter().all(|&pole| pole < sequence.first))
        };
        match solution {
            Some(solution) if has_no_pole(&solution)? => solutions.push(solution),
            _ => rest.push(field.factored(&class, Order::Descending)?),
        }
    }
    Ok((Expr::tidy_sum(solutions), Expr::tidy_sum(rest)))
}

/// By Gosper's algorithm on the right side over the product, of which only the growth is needed.
fn multiple(ring: Ring<'_>, index: &str, ratio: &Scalar, right: &Scalar) -> Result<Option<Scalar>> {
    let field = ring.field;
    let next = |value: &Scalar| terms::moved(ring, value, 1);
    let Some(growth) = terms::growth(ring, index, right)? else { return Ok(None) };
    let Some(forward) = gosper::antidifference(ring, &field.div(&growth, &next(ratio)?)?)? else { return Ok(None) };
    let multiple = field.add(&forward, &Scalar::ONE)?;
    // The recurrence at `n + 1`, divided by the right side at `n`.
    let residual = field.sub(&field.mul(&next(&forward)?, &growth)?, &field.mul(&next(ratio)?, &multiple)?)?;
    residual.is_zero().then(|| field.mul(&multiple, right)).transpose()
}
