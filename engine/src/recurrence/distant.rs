//! A distant term in a logarithmic number of products: the index-th power of the shift, modulo the recurrence.

use std::collections::VecDeque;

use dashu_int::ops::{BitTest, RemEuclid, UnsignedAbs};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Recurrence;
use super::rule::Rule;
use super::sequence::{Sequence, field};
use super::shape::Shape;
use super::table::Table;
use crate::algebra::{Order, Ring, Scalar, Univariate, decide};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::number::modular::Modulus;
use crate::number::{IBig, Number, euclid, integer};
use crate::poly::{Dense, Residues, Words};
use crate::rewrite::Context;

/// Up to this order, the recurrence is first reduced to the shortest that the start values obey.
const REDUCED_ORDER: usize = 40;

/// The term at `distance` of the sequence that starts with `base` and that the monic `annihilator` annihilates.
pub(crate) fn distant_term(ring: Ring<'_>, annihilator: &[Scalar], base: &[Scalar], distance: &IBig) -> Result<Scalar> {
    let field = ring.field;
    let mut atoms: Vec<usize> = annihilator
        .iter()
        .flat_map(|c| c.numerator().variables().collect::<Vec<_>>())
        .filter(|&atom| field.relation(atom).is_none())
        .collect();
    atoms.sort_unstable();
    atoms.dedup();
    if atoms.len() > 1 && annihilator.len() > 2 {
        return step_by_step(ring, annihilator, base, distance);
    }
    let modulus = if atoms.is_empty() { shortest(ring, annihilator, base)? } else { annihilator.to_vec() };
    let (order, half) = (modulus.len() - 1, (distance >> 1usize).unsigned_abs());
    let shift = |power: Univariate| ring.mul_rem(&power, &[Scalar::ZERO, Scalar::ONE], &modulus);
    let mut power = ring.div_rem(&[Scalar::ONE], &modulus)?.1;
    for bit in (0..half.bit_len()).rev() {
        foresee(ring, &power, order, half.bit_len() - bit, bit + 2)?;
        power = ring.div_rem(&square(ring, &power)?, &modulus)?.1;
        power = if half.bit(bit) { shift(power)? } else { power };
    }
    // The last square is not needed whole: the term is the half power applied to the terms from half way.
    let (mut ahead, mut halfway) = (if distance.is_odd() { shift(power.clone())? } else { power.clone() }, Vec::new());
    for _ in 0..order {
        halfway.push(field.dot(&ahead, base)?);
        ahead = shift(ahead)?;
    }
    field.dot(&power, &halfway)
}

/// Takes each cross product once.
fn square(ring: Ring<'_>, f: &[Scalar]) -> Result<Univariate> {
    let field = ring.field;
    if f.len() > 16 {
        return ring.mul(f, f);
    }
    let coefficient = |k: usize| {
        let low = (k + 1).saturating_sub(f.len());
        let cross = field.dot(&f[low..k.div_ceil(2)], f[..=k - low].iter().rev())?;
        let diagonal = if k.is_multiple_of(2) { field.pow(&f[k / 2], 2)? } else { Scalar::ZERO };
        field.add(&field.add(&cross, &cross)?, &diagonal)
    };
    (0..(2 * f.len()).saturating_sub(1)).map(coefficient).collect()
}

/// Once the numbers are longer than polynomial growth explains, each of the `remaining` doublings doubles them.
fn foresee(ring: Ring<'_>, power: &[Scalar], order: usize, done: usize, remaining: usize) -> Result<()> {
    let bits = power.iter().map(|c| c.numerator().height().max(c.denominator().height())).max().unwrap_or(0);
    let terms = power.iter().map(|c| c.numerator().len()).max().unwrap_or(0);
    let (excess, growth) =
        (bits.saturating_sub((64 + order * (done + 2)) as u64) as f64, libm::exp2(remaining.min(900) as f64));
    ring.field.budget.integers(if terms > 64 { terms as f64 * growth } else { 1.0 }, excess * growth)
}

/// The least annihilator, so that a root which the start values leave out does not set the cost.
fn shortest(ring: Ring<'_>, annihilator: &[Scalar], base: &[Scalar]) -> Result<Univariate> {
    if base.len() > REDUCED_ORDER || base.iter().any(|term| term.as_number().is_none()) {
        return Ok(annihilator.to_vec());
    }
    let numerator = (1..annihilator.len()).map(|k| ring.field.dot(&annihilator[k..], base)).collect::<Result<_>>()?;
    Ok(ring.div_rem(annihilator, &ring.gcd(annihilator, &crate::algebra::trimmed(numerator))?)?.0)
}

/// With several parameters, one square costs more than all the steps to it.
fn step_by_step(ring: Ring<'_>, annihilator: &[Scalar], base: &[Scalar], distance: &IBig) -> Result<Scalar> {
    let (distance, mut window) = (distance.to_u64().unwrap_or(u64::MAX), VecDeque::from(base.to_vec()));
    ring.field.budget.foresee(cost::TOKEN as f64 * (distance as f64).powi(2))?;
    let last = (base.len() as u64 - 1).min(distance);
    for _ in last..distance {
        window.push_back(-&ring.field.dot(annihilator, &window)?);
        window.pop_front();
    }
    Ok(std::mem::take(&mut window[last as usize]))
}

fn whole(context: &Context, expr: &Expr, least: i64, role: &str) -> Result<IBig> {
    let value = context.normal(expr)?.view().number().and_then(|number| number.to_integer());
    value
        .filter(|value| *value >= least.into())
        .ok_or_else(|| Error::invalid(format!("{role} must be a whole number from {least} up")))
}

pub(crate) fn nth(context: &Context, recurrence: &Recurrence, index: &Expr) -> Result<Expr> {
    let index = whole(context, index, recurrence.first_index(), "the index")?;
    if recurrence.shape != Shape::Shifts {
        return Table::new(context, recurrence)?.term(&index);
    }
    let field = field(context);
    field.expanded(&term_at(&Sequence::new(&field, recurrence)?, &index)?, Order::Descending)
}

fn term_at(sequence: &Sequence<'_>, index: &IBig) -> Result<Scalar> {
    match (sequence.first - index).to_usize().filter(|&back| back > 0) {
        Some(back) => Ok(sequence.early[sequence.early.len() - back].clone()),
        None => sequence.term(&(index - sequence.first)),
    }
}

/// A linear rule step by step, with each term reduced. That keeps the residues only if each coefficient has one.
fn in_residues(
    sequence: &Sequence<'_>,
    index: &IBig,
    reduce: impl Fn(&Scalar) -> Result<Scalar>,
) -> Result<Option<Scalar>> {
    let field = sequence.ring.field;
    let after_base = sequence.first + sequence.order as i64;
    let (Rule::Linear { coefficients, right }, Some(last)) =
        (&sequence.rule, index.to_i64().filter(|&n| n >= after_base))
    else {
        return Ok(None);
    };
    field.budget.foresee(cost::EXPRESSION as f64 * (last - after_base) as f64)?;
    let mut window = sequence.base.iter().map(&reduce).collect::<Result<VecDeque<_>>>()?;
    let mut term = Scalar::ZERO;
    for n in (after_base..=last).map(|at| at - sequence.highest) {
        let lead = sequence.at(&coefficients[sequence.order], n)?;
        let share = |value: &Scalar| reduce(&field.div(&sequence.at(value, n)?, &lead)?);
        let weights = coefficients[..sequence.order].iter().map(share).collect::<Result<Vec<_>>>()?;
        term = reduce(&field.sub(&share(right)?, &field.dot(&weights, &window)?)?)?;
        window.push_back(term.clone());
        window.pop_front();
    }
    Ok(Some(term))
}

pub(crate) fn nth_modulo(context: &Context, recurrence: &Recurrence, index: &Expr, modulus: &Expr) -> Result<Expr> {
    let (field, budget) = (field(context), &context.budget);
    let index = whole(context, index, recurrence.first_index(), "the index")?;
    let modulus = whole(context, modulus, 1, "the modulus")?;
    let residue = |value: &Scalar| {
        let number = value
            .as_number()
            .ok_or_else(|| Error::unsupported("a residue needs rational coefficients and start values"))?;
        let refusal = || Error::undefined(format!("{} has no inverse modulo {modulus}", number.denominator()));
        let inverse = euclid::inverse(&number.denominator(), &modulus).ok_or_else(refusal)?;
        Ok::<_, Error>(IBig::from((number.numerator() * inverse).rem_euclid(&modulus)))
    };
    let reduced = |term: Scalar| residue(&term).map(|value| Expr::number(&value.into()));
    if recurrence.shape != Shape::Shifts {
        return reduced(field.read(&Table::new(context, recurrence)?.term(&index)?)?);
    }
    let sequence = Sequence::new(&field, recurrence)?;
    if modulus.is_one() {
        return Ok(0.into());
    }
    let Some(constant) = sequence.constant.as_ref().filter(|_| index >= sequence.first.into()) else {
        // A step may divide by a number that has no inverse, and still give a term that has a residue.
        let stepped = decide::evidence(in_residues(&sequence, &index, |term| residue(term).map(Scalar::from)))?;
        return reduced(stepped.flatten().map_or_else(|| term_at(&sequence, &index), Ok)?);
    };
    let distance = (index - sequence.first).unsigned_abs();
    let annihilator = sequence.ring.mul(&constant.characteristic, &constant.forcing.annihilator(sequence.ring)?)?;
    let base = sequence.take(annihilator.len() - 1)?.iter().map(residue).collect::<Result<Vec<_>>>()?;
    let annihilator = annihilator.iter().map(residue).collect::<Result<Vec<_>>>()?;
    let bits = (0..distance.bit_len()).rev().map(|bit| distance.bit(bit));
    let power = match modulus.to_u64().map(|word| Words(Modulus::new(word), budget)) {
        Some(words) => words.balanced(&words.pow_rem(&[0, 1], bits, &words.image(&annihilator))?),
        None => Residues(&modulus, budget).pow_rem(&[IBig::ZERO, IBig::ONE], bits, &annihilator)?,
    };
    let term = power.iter().zip(&base).map(|(a, b)| integer::mul(a, b, budget)).sum::<Result<IBig>>()?;
    Ok(Expr::number(&Number::from(IBig::from(term.rem_euclid(&modulus)))))
}
