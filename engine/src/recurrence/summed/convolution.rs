//! Convolutions such as Catalan's.
//!
//! A convolution is a coefficient of the square of the generating function, which so solves a quadratic equation. A rational
//! function plus a multiple of a square root obeys a linear differential equation of the first order, and the coefficients
//! of that are a linear recurrence.

use super::{Summed, refusal};
use crate::algebra::linear::linear_form;
use crate::algebra::{Field, Order, Ring, Scalar, Univariate};
use crate::error::{Error, Result};
use crate::expr::{Expr, Func};
use crate::hash::{HashMap, IndexSet};
use crate::poly::{Dense, Poly};
use crate::print::document::{Explanation, sentence};
use crate::recurrence::derived::{fitted, with_whole_coefficients};
use crate::recurrence::generating::{rational_function, series_of};
use crate::recurrence::sequence::whole_zeros;
use crate::recurrence::shape::shift_of;
use crate::recurrence::{Recurrence, is_term};
use crate::rewrite::Context;

/// The generating function `rational + multiple*sqrt(radicand)`. The radicand is 1 at 0, and has no square factor.
struct Root {
    rational: Scalar,
    multiple: Scalar,
    radicand: Scalar,
}

/// The generating function, if the recurrence has a convolution.
pub(in crate::recurrence) fn generating_function(context: &Context, recurrence: &Recurrence) -> Result<Option<Expr>> {
    let mut summed = Summed::read(context, recurrence)?;
    let field = Field::new(context);
    let ring = Ring::new(&field, &recurrence.fresh_name("z"))?;
    let root = summed.is_quadratic().then(|| solve(ring, &mut summed, &mut Explanation::if_wanted(false)));
    root.map(|root| root?.written(&field)).transpose()
}

pub(super) fn recurrence(context: &Context, summed: &mut Summed<'_>, steps: &mut Explanation) -> Result<Recurrence> {
    let original = summed.recurrence;
    let field = Field::new(context);
    let ring = Ring::new(&field, &original.fresh_name("z"))?;
    let Root { rational, multiple, radicand } = solve(ring, summed, steps)?;
    let slope =
        |value: &Scalar| field.read(&context.slope(&field.write(value)?, &field.atom(ring.variable).to_string())?);
    // The sides of `lead*G' + rest*G = right`.
    let equation = if radicand.is_one() {
        let whole = field.add(&rational, &multiple)?;
        [Scalar::ZERO, Scalar::ONE, whole]
    } else {
        let halved = field.div(&slope(&radicand)?, &field.add(&radicand, &radicand)?)?;
        let relative = field.add(&field.div(&slope(&multiple)?, &multiple)?, &halved)?;
        [Scalar::ONE, -&relative, field.sub(&slope(&rational)?, &field.mul(&relative, &rational)?)?]
    };
    let polys = field.over_common_denominator(&equation)?.0;
    let [lead, rest, right] = [0, 1, 2].map(|at| ring.collect(&polys[at]));
    let (lead, rest, right) = (lead?, rest?, right?);
    if !lead.is_empty() {
        let [g, slope] =
            ["", "'"].map(|prime| Expr::apply(&(original.fresh_name("G") + prime), &[&field.atom(ring.variable)]));
        let written = |poly: &Poly| field.write_poly(poly, Order::Ascending);
        let left = Expr::tidy_sum([
            Expr::tidy_product([written(&polys[0])?, slope]),
            Expr::tidy_product([written(&polys[1])?, g]),
        ]);
        steps.show("Differentiate, and eliminate the square root:", [(left, written(&polys[2])?)]);
    }
    steps.say(sentence!["Compare the coefficients of each power of ", field.atom(ring.variable), "."]);

    // At `z^(m - 1)`, the term `a(m - back)` has the weight `lead[back]*(m - back) + rest[back - 1]`.
    let coefficient = |f: &[Scalar], at: Option<usize>| at.and_then(|at| f.get(at)).cloned().unwrap_or_default();
    let length = lead.len().max(rest.len() + 1);
    let is_absent =
        |back: usize| coefficient(&lead, Some(back)).is_zero() && coefficient(&rest, back.checked_sub(1)).is_zero();
    let nearest = (0..length).find(|&back| !is_absent(back)).unwrap_or(0);
    let n = Scalar::atom(field.variable(&original.index)?);
    let weight = |back: usize| {
        let index = field.sub(&n, &(back - nearest).into())?;
        field.add(&field.mul(&coefficient(&lead, Some(back)), &index)?, &coefficient(&rest, back.checked_sub(1)))
    };
    let weights = (nearest..length).rev().map(weight).collect::<Result<Vec<_>>>()?;
    let plain = with_whole_coefficients(&field, [&original.name, &original.index], &weights, &Scalar::ZERO)?;
    let gaps = whole_zeros(Ring::new(&field, &original.index)?, &weights[weights.len() - 1])?;
    let end = gaps.into_iter().fold(summed.holds_from + right.len() as i64, i64::max) + length as i64 + 1;
    fitted(context, plain, original.first_index(), &summed.terms_before(end)?)
}

/// Sets up the quadratic equation, and takes the root whose series starts with the first terms.
fn solve(ring: Ring<'_>, summed: &mut Summed<'_>, steps: &mut Explanation) -> Result<Root> {
    let field = ring.field;
    let [a, b, c] = quadratic(ring, summed)?;
    let (z, g) = (field.atom(ring.variable), series_of(summed.recurrence, &field.atom(ring.variable), 0));
    let whole = field.over_common_denominator(&[a.clone(), b.clone(), c.clone()])?.0;
    let sign = if field.starts_negative(&whole[0], Order::Ascending) { -1 } else { 1 };
    let term = |(poly, degree): (&Poly, usize)| {
        let coefficient = field.write_poly(&if sign < 0 { -poly.clone() } else { poly.clone() }, Order::Ascending)?;
        Ok(if degree == 0 || poly.is_zero() {
            coefficient
        } else {
            Expr::tidy_product([coefficient, g.0.clone().tidy_power(degree)])
        })
    };
    steps.show("Take the generating function", [g.clone()]);
    steps.show(
        sentence![
            "Multiply the recurrence by a power of ",
            z,
            ", and sum. A convolution is a coefficient of a square, so"
        ],
        [(Expr::tidy_sum(whole.iter().zip([2, 1, 0]).map(term).collect::<Result<Vec<_>>>()?), 0.into())],
    );

    let discriminant = field.sub(&field.pow(&b, 2)?, &field.mul(&field.mul(&a, &c)?, &4i64.into())?)?;
    let width = field.add(&a, &a)?;
    if a.is_zero() {
        return Ok(Root { rational: field.div(&-&c, &b)?, multiple: Scalar::ZERO, radicand: Scalar::ONE });
    }
    let rational = field.div(&-&b, &width)?;
    if discriminant.is_zero() {
        return Ok(Root { rational, multiple: Scalar::ZERO, radicand: Scalar::ONE });
    }
    // The square root of the discriminant is `2*a*G + b`, whose lowest term so fixes the sign.
    let order = ring.collect(&discriminant.numerator())?.iter().take_while(|c| c.is_zero()).count() / 2;
    let series = first_terms(field, summed, order as i64 + 1)?;
    let lowest =
        ring.add(ring.mul(&ring.split(&width)?, &series)?, &ring.split(&b)?)?.get(order).cloned().unwrap_or_default();
    let mut root = field.mul(&lowest, &field.pow(&Scalar::atom(ring.variable), order as i64)?)?;
    let mut radicand = field.div(&discriminant, &field.pow(&root, 2)?)?;
    for (side, sign) in [(radicand.numerator().into_owned(), 1), (radicand.denominator().into_owned(), -1)] {
        for (factor, times) in ring.factor(&ring.collect(&side)?)?.into_iter().filter(|factor| factor.1 > 1) {
            let half = field.pow(&field.div(&ring.value(&factor)?, &factor[0])?, sign * (times / 2) as i64)?;
            root = field.mul(&root, &half)?;
            radicand = field.div(&radicand, &field.pow(&half, 2)?)?;
        }
    }
    if !field.substitute(&radicand, ring.variable, &Scalar::ZERO)?.is_one() {
        return Err(Error::no_closed_form("no generating function passed the check against the recurrence"));
    }
    let root = Root { rational, multiple: field.div(&root, &width)?, radicand };
    steps.show("Of the two roots, the one whose series starts with the start values is", [(g.0, root.written(field)?)]);
    Ok(root)
}

/// The series below this power.
fn first_terms(field: &Field<'_>, summed: &mut Summed<'_>, end: i64) -> Result<Univariate> {
    let zeros = std::iter::repeat_n(Ok(Scalar::ZERO), summed.recurrence.first_index().min(end).max(0) as usize);
    zeros.chain(summed.terms_before(end)?.iter().map(|term| field.read(term))).collect()
}

/// The coefficients of `G^2`, `G` and 1. The first two are polynomials.
fn quadratic(ring: Ring<'_>, summed: &mut Summed<'_>) -> Result<[Scalar; 3]> {
    let (field, recurrence) = (ring.field, summed.recurrence);
    let unfit = || refusal("the convolution does not have constant weights and coefficients, and indices from 0 up");
    let mut shifts = IndexSet::default();
    let mut symbols = HashMap::default();
    for term in summed.equation.tokens().filter(|&view| is_term(view, &recurrence.name)) {
        let number = shifts.insert_full(shift_of(field.context, term, &recurrence.index)?).0;
        symbols.insert(term.index(), Expr::symbol(&format!("#{number}")));
    }
    let value = field.read(&summed.equation.replace(|view| symbols.remove(&view.index())))?;
    let names = Vec::from_iter(
        (0..shifts.len()).map(|number| format!("#{number}")).chain(summed.sums.iter().map(|sum| sum.0.clone())),
    );
    let atoms = names.iter().map(|name| field.variable(name)).collect::<Result<Vec<_>>>()?;
    let form = linear_form(field, &value.numerator(), &atoms)?.ok_or_else(unfit)?;
    let highest = shifts.get_index_of(&0).filter(|&at| !form[at].is_zero()).ok_or_else(unfit)?;
    let form = form.iter().map(|entry| field.div(entry, &form[highest])).collect::<Result<Vec<_>>>()?;
    let (weights, forcing) = form.split_at(names.len());
    let has_terms = |value: &Scalar| names.iter().any(|name| field.holds(value, name));
    let varies = weights.iter().any(|weight| field.holds(weight, &recurrence.index));
    if varies
        || form.iter().any(has_terms)
        || has_terms(&field.polynomial(value.denominator().into_owned())?)
        || recurrence.first_index() < 0
    {
        return Err(unfit());
    }

    // Each part of the equation is the coefficient of `z^(n + shift)` in a product of `G` less its first terms.
    let mut parts = Vec::from_iter(shifts.iter().zip(weights).map(|(&shift, weight)| (shift, weight.clone(), vec![0])));
    for ((_, sum), weight) in summed.sums.iter().zip(&weights[shifts.len()..]) {
        let is_constant = !sum.weight.holds(&sum.variable) && !sum.weight.holds(&recurrence.index);
        let ([(false, p), (true, q)], true) = (&sum.terms[..], is_constant) else { return Err(unfit()) };
        parts.push((p + q, field.mul(weight, &field.read(&sum.weight)?)?, vec![sum.first + p, q - sum.beyond_index]));
    }
    let lift = parts.iter().map(|part| part.0).fold(0, i64::max);
    let end = summed.holds_from + lift;
    let series = first_terms(field, summed, parts.iter().flat_map(|part| part.2.clone()).fold(end, i64::max))?;
    let z = Scalar::atom(ring.variable);
    let mut by_degree = vec![Scalar::ZERO; 3];
    for (shift, weight, cuts) in parts {
        let mut product = vec![field.mul(&weight, &field.pow(&z, lift - shift)?)?];
        for cut in cuts {
            product = ring.mul(&product, &[-&ring.value(&series[..cut.max(0) as usize])?, Scalar::ONE])?;
        }
        by_degree = ring.add(by_degree, &product)?;
    }
    by_degree.resize(3, Scalar::ZERO);
    // The powers below those at which the recurrence holds are what the first terms make them.
    let mut low = Vec::new();
    for coefficient in by_degree.iter().rev() {
        low = ring.add(ring.mul_below(&low, &series, end as usize)?, &ring.split(coefficient)?)?;
    }
    low.truncate(end as usize);
    let right = Recurrence::solved_for_highest(
        &recurrence.name,
        &recurrence.index,
        1.into(),
        Vec::new(),
        field.write(&forcing[0])?,
    );
    let driven = rational_function(
        field.context,
        &right.starting(summed.holds_from, Vec::new()),
        &field.atom(ring.variable).to_string(),
    )?;
    let driven = field.mul(&field.read(&driven)?, &field.pow(&z, lift)?)?;
    Ok([
        by_degree[2].clone(),
        by_degree[1].clone(),
        field.add(&field.sub(&by_degree[0], &ring.value(&low)?)?, &driven)?,
    ])
}

impl Root {
    fn written(&self, field: &Field<'_>) -> Result<Expr> {
        if self.radicand.is_one() {
            return field.quotient(&field.add(&self.rational, &self.multiple)?, Order::Ascending);
        }
        let (above, below) = field.over_common_denominator(&[self.rational.clone(), self.multiple.clone()])?;
        let is_negative = field.starts_negative(&below, Order::Ascending);
        let written =
            |poly: &Poly| field.write_poly(&if is_negative { -poly.clone() } else { poly.clone() }, Order::Ascending);
        let root = field.quotient(&self.radicand, Order::Ascending)?.through(Func::Sqrt);
        let sum = Expr::tidy_sum([written(&above[0])?, Expr::tidy_product([written(&above[1])?, root])]);
        Ok(if written(&below)?.is_int(1) { sum } else { sum / written(&below)? })
    }
}
