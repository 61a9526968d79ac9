//! First-order recurrences with coefficients that are rational in the index: `a(n) = ratio(n)*a(n - 1) + right(n)`.

use super::forcing::{geometric, linear_parts};
use super::gosper::{Ratio, antidifference, shift};
use super::sequence::{Rule, Sequence};
use super::shifted;
use crate::algebra::decide::is_zero;
use crate::algebra::{Order, Scalar};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func, Token};
use crate::number::Number;
use crate::poly::Dense;
use crate::poly::Poly;
use crate::print::document::Explanation;

/// So many terms are compared with the formula as it is written, beyond the proof of its parts.
const CHECKED_TERMS: usize = 4;

fn no_closed_form(why: &str) -> Error {
    Error::no_closed_form(format!("{why}, so it has no closed form here"))
}

pub(super) fn solve(
    sequence: &Sequence<'_>,
    steps: Option<&mut Explanation>,
    divisors: &mut Vec<Poly>,
) -> Result<Expr> {
    let (field, recurrence) = (sequence.ring.field, sequence.recurrence);
    let (index, Rule::Linear { coefficients, right }) = (&recurrence.index, &sequence.rule) else {
        return Err(no_closed_form("it is not linear"));
    };
    if let Some(n) = sequence.first_gap()? {
        return Err(sequence.vanishing(n));
    }
    // Moves the index, so that the highest term is `a(n)`.
    let solved = |value: &Scalar| {
        let quotient = field.write(&field.div(value, &coefficients[sequence.order])?)?;
        field.read(&field.context.substitute(&quotient, &[(index, &shifted(index, -sequence.highest))])?)
    };
    let right = solved(right)?;
    let ratio = match sequence.order {
        0 => return field.write(&right),
        1 => solved(&-&coefficients[0])?,
        _ if sequence.ring.monic(coefficients)?.iter().any(|c| field.holds(c, index)) => {
            return Err(no_closed_form("the recurrence has coefficients that vary, and an order above one"));
        }
        _ => {
            return Err(no_closed_form(
                "the right side is not a sum of polynomials times exponentials, sines and cosines",
            ));
        }
    };
    if !field.is_rational_in(&ratio, index) {
        return Err(no_closed_form(&format!(
            "a coefficient of the recurrence is not a rational function of `{index}`"
        )));
    }
    let (product, particular) = (product(sequence, &ratio)?, particular(sequence, &ratio, &right)?);
    let constant = field.sub(&sequence.base[0], &sequence.at(&particular, sequence.first)?)?;
    divisors.push(constant.denominator().into_owned());
    let homogeneous = field.context.normal(&(field.write(&field.shortened(constant)?)? * &product))?;
    let value = Expr::tidy_sum([homogeneous, field.factored(&particular, Order::Descending)?]);
    for (term, n) in sequence.take(CHECKED_TERMS)?.iter().zip(sequence.first..) {
        let here = field.context.substitute(&value, &[(index, &n.into())])?;
        let is_exact = !here.has(|token| token == Token::Call(Func::Binomial, 2));
        if is_exact && !is_zero(field.context, &(here - field.write(term)?))? {
            return Err(Error::no_closed_form("no closed form passed the check against the recurrence"));
        }
    }
    if let Some(steps) = steps {
        let [this, last] = [0, -1].map(|shift| recurrence.term(&shifted(index, shift)));
        let next = Expr::tidy_sum([
            Expr::tidy_product([field.factored(&ratio, Order::Descending)?, last]),
            field.write(&right)?,
        ]);
        steps.show("Solve for the highest term:", [(this, next)]);
        steps.show(
            format!("The factors from the index {} up to `{index}` multiply to", sequence.first + 1),
            [field.context.normal(&product)?],
        );
        if !right.is_zero() {
            steps.show("The right side, divided by this product, has a sum that telescopes. That gives the particular solution", [field.write(&particular)?]);
        }
    }
    Ok(value)
}

/// The product of `ratio(k)` for `k` after the first index and up to `n`.
fn product(sequence: &Sequence<'_>, ratio: &Scalar) -> Result<Expr> {
    let (ring, field, first) = (sequence.ring, sequence.ring.field, sequence.first);
    let (mut ratio, count) = (Ratio::new(ring, ratio)?, shifted(&sequence.recurrence.index, -first));
    // `q(k + h)/q(k)` telescopes to the values of `q` at the two ends.
    let ends = |h: i64| h.min(0) + 1..=h.max(0);
    let has_no_zero = |q: &[Scalar], h| {
        ends(h).try_fold(true, |all, by| Ok(all && !ring.evaluate(q, &(first + by).into())?.is_zero()))
    };
    let mut rational = Scalar::ONE;
    for (q, h) in ratio.take_shifts(ring, has_no_zero)? {
        for by in ends(h) {
            let end = field.div(&ring.value(&shift(ring, &q, by)?)?, &ring.evaluate(&q, &(first + by).into())?)?;
            rational = field.mul(&rational, &field.pow(&end, h.signum())?)?;
        }
    }
    let (mut product, mut base) = (field.factored(&rational, Order::Descending)?, ratio.constant);
    for (factors, power) in [(ratio.above, 1), (ratio.below, -1)] {
        for factor in factors {
            let [offset, _] = &factor[..] else {
                return Err(no_closed_form("the product of the coefficients is not one of factorials"));
            };
            let (rising, scale) = rising_product(sequence, offset, &count)?;
            (product, base) = (product * rising.pow(power), field.mul(&base, &field.pow(&scale.into(), power)?)?);
        }
    }
    Ok(product * field.write(&base)?.pow(count))
}

/// The product of `k + offset` over the `count` indices after the first, as an expression times a number to the `count`.
fn rising_product(sequence: &Sequence<'_>, offset: &Scalar, count: &Expr) -> Result<(Expr, Number)> {
    let field = sequence.ring.field;
    let (start, factorial) = (field.add(offset, &sequence.first.into())?, |expr: Expr| expr.through(Func::Factorial));
    let (low, high) = (field.write(&start)?, field.write(&start)? + count);
    Ok(match start.as_number() {
        Some(&Number::Small(0..=1000, 1)) => (factorial(high) / factorial(low), Number::ONE),
        Some(&Number::Small(-1..=1000, 2)) => {
            let odd_product = |half: Expr| -> Result<Expr> {
                let whole = field.write(&field.read(&(half + Expr::number(&Number::HALF)))?)?;
                Ok(factorial(field.write(&field.read(&(2 * &whole))?)?) / factorial(whole))
            };
            (odd_product(high)? / odd_product(low)?, Number::Small(1, 4))
        }
        _ => (Expr::call(Func::Binomial, &[&high, count]) * factorial(count.clone()), Number::ONE),
    })
}

/// A solution that is a rational multiple of the right side.
fn particular(sequence: &Sequence<'_>, ratio: &Scalar, right: &Scalar) -> Result<Scalar> {
    let (ring, field) = (sequence.ring, sequence.ring.field);
    if right.is_zero() {
        return Ok(Scalar::ZERO);
    }
    let refusal = || no_closed_form("the right side of the recurrence leads to a sum that factorials do not express");
    let moved = |value: &Scalar| {
        field.substitute(value, ring.variable, &field.add(&Scalar::atom(ring.variable), &Scalar::ONE)?)
    };
    let growth = growth(sequence, right, moved(right)?)?.ok_or_else(refusal)?;
    let multiple =
        field.add(&antidifference(ring, &field.div(&growth, &moved(ratio)?)?)?.ok_or_else(refusal)?, &Scalar::ONE)?;
    // The recurrence at `n + 1`, divided by the right side at `n`.
    let residual = field.sub(
        &field.mul(&field.sub(&moved(&multiple)?, &Scalar::ONE)?, &growth)?,
        &field.mul(&moved(ratio)?, &multiple)?,
    )?;
    let solution = field.mul(&multiple, right)?;
    let has_pole =
        sequence.first_zero(&field.polynomial(solution.denominator().into_owned())?, sequence.first)?.is_some();
    if has_pole || !residual.is_zero() { Err(refusal()) } else { Ok(solution) }
}

/// `value(n + 1)/value(n)`, if that is rational. `next` has the index moved already, but not within other atoms.
fn growth(sequence: &Sequence<'_>, value: &Scalar, mut next: Scalar) -> Result<Option<Scalar>> {
    let (ring, field, index) = (sequence.ring, sequence.ring.field, &sequence.recurrence.index);
    let mut atoms =
        [field.atoms_holding(&value.numerator(), index), field.atoms_holding(&value.denominator(), index)].concat();
    atoms.sort_unstable();
    atoms.dedup();
    for atom in atoms.into_iter().filter(|&atom| atom != ring.variable) {
        let expr = field.atom(atom);
        let step = if expr.view().token() == Token::Call(Func::Factorial, 1) {
            let argument = expr.view().last().copied();
            let slope = linear_parts(ring, index, &argument)?.and_then(|[slope, _]| slope.view().number()?.to_i64());
            slope
                .filter(|slope| (1..=16).contains(slope))
                .map(|slope| field.read(&(1..=slope).map(|k| &argument + k).product()))
                .transpose()?
        } else {
            geometric(ring, index, &expr)?.map(|[ratio, _]| ratio)
        };
        let Some(step) = step else { return Ok(None) };
        next = field.substitute(&next, atom, &field.mul(&step, &Scalar::atom(atom))?)?;
    }
    Ok(Some(field.div(&next, value)?).filter(|growth| field.is_rational_in(growth, index)))
}
