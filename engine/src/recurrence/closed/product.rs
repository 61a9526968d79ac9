//! The product of the coefficients of a first-order recurrence, by factorials and powers where that can be done.

use crate::algebra::{Order, Scalar};
use crate::error::Result;
use crate::expr::{Expr, Func, Token};
use crate::number::Number;
use crate::poly::Dense;
use crate::recurrence::sequence::Sequence;
use crate::recurrence::shifted;
use crate::sums::gosper::{Ratio, shift};
use crate::sums::{over_range, up_to_index};

/// Up to this first index, a power of a number has the bare index as its exponent: `2^n/4` for `2^(n - 2)`.
const NEAR_START: i64 = 4;

pub(super) struct Product {
    pub value: Expr,
    /// Whether no factor is zero at any index, provided that `base` is not.
    pub is_unit: bool,
    /// The constant of which it holds a power.
    pub base: Scalar,
}

/// The product of `ratio(k)` for `k` after the first index and up to `n`.
pub(super) fn product(sequence: &Sequence<'_>, ratio: &Scalar, dummy: &str) -> Result<Product> {
    let (field, index) = (sequence.ring.field, &*sequence.recurrence.index);
    let mut rational = Scalar::ONE;
    let mut powers = Vec::new();
    let mut others = Vec::new();
    let whole = field.context.normal(&field.factored(ratio, Order::Descending)?)?;
    for (factor, divides) in whole.view().factors() {
        let (size, is_negated) = factor.unsigned();
        let sign = if divides { -1 } else { 1 };
        let value = field.read(&size.copied())?;
        rational = if is_negated { -&rational } else { rational };
        let is_exponential = size.function() == Some(Func::Exp)
            || size.token() == Token::Pow && size.sides().0.number().is_some_and(|base| base.is_positive());
        if field.is_rational_in(&value, index) {
            rational = field.mul(&rational, &field.pow(&value, sign)?)?;
        } else if is_exponential {
            let exponent =
                up_to_index(field.context, &(sign * size.last().copied()), [index, dummy], sequence.first + 1)?;
            powers.push(if size.token() == Token::Pow {
                size.sides().0.copied().pow(exponent)
            } else {
                exponent.through(Func::Exp)
            });
        } else {
            others.push(size.copied().pow(sign));
        }
    }
    let mut product = of_rational(sequence, &rational, dummy)?;
    if !others.is_empty() {
        let factor = field.context.normal(&others.into_iter().product())?;
        powers.push(over_range(Func::Product, &factor, [index, dummy], (sequence.first + 1).into()));
        product.is_unit = false;
    }
    product.value = powers.into_iter().fold(product.value, |all, power| all * power);
    Ok(product)
}

fn of_rational(sequence: &Sequence<'_>, ratio: &Scalar, dummy: &str) -> Result<Product> {
    let (ring, field, first) = (sequence.ring, sequence.ring.field, sequence.first);
    let index = &*sequence.recurrence.index;
    let count = shifted(index, -first);
    let mut is_unit = sequence.first_zero(ratio, first + 1)?.is_none();
    let mut ratio = Ratio::new(ring, ratio)?;
    is_unit &= ratio.above.iter().flatten().all(|c| field.is_number(c));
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
    let mut product = field.factored(&rational, Order::Descending)?;
    let mut base = ratio.constant;
    let mut open = Scalar::ONE;
    for (factors, power) in [(ratio.above, 1), (ratio.below, -1)] {
        for factor in factors {
            if let [offset, _] = &factor[..] {
                let (rising, scale) = rising_product(sequence, offset, &count)?;
                product = product * rising.pow(power);
                base = field.mul(&base, &field.pow(&scale.into(), power)?)?;
            } else {
                open = field.mul(&open, &field.pow(&ring.value(&factor)?, power)?)?;
            }
        }
    }
    if !open.is_one() {
        product = product * over_range(Func::Product, &field.write(&open)?, [index, dummy], (first + 1).into());
    }
    let written = field.write(&base)?;
    let power = match base.as_number() {
        Some(_) if first.abs() <= NEAR_START => written.clone().pow(Expr::symbol(index)) / written.pow(first),
        _ => written.pow(count),
    };
    Ok(Product { value: product * power, is_unit, base })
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
        None if field.starts_negative(&start.numerator(), Order::Descending) => {
            let falling = Expr::call(Func::Binomial, &[&field.write(&field.sub(&-&start, &Scalar::ONE)?)?, count]);
            (falling * factorial(count.clone()), Number::MINUS_ONE)
        }
        _ => (Expr::call(Func::Binomial, &[&high, count]) * factorial(count.clone()), Number::ONE),
    })
}
