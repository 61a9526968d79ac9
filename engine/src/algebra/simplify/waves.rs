//! Sums and products of sines and cosines, as fewer of other angles.

use std::collections::BTreeMap;

use super::candidates::{Forms, by_factors, lightest};
use super::inverses::turns_of;
use crate::algebra::{Field, Identities, Order};
use crate::cost;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token};
use crate::number::{IBig, Number};
use crate::poly::Poly;
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// A product of more sines and cosines than this does not get shorter as a sum.
const MOST_DEGREE: u64 = 10;

/// Whether there are waves outside all calls, and a sum, a power or another wave for them to combine with.
fn has_waves(normal: &Expr) -> bool {
    let count = normal.tokens().filter(|&view| view.is_wave()).count();
    normal.view().function().is_none()
        && (count > 1 || count == 1 && normal.has(|token| matches!(token, Token::Add | Token::Sub | Token::Pow)))
}

/// Each factor as a sum of single waves, or with a phase, or by Pythagoras.
pub(super) fn combined(context: &Context, normal: &Expr) -> Result<Forms> {
    if !has_waves(normal) {
        return Ok(Vec::new());
    }
    let plain = Identities { quotients: true, ..Identities::default() };
    let mut forms = recombined(&Field::formal(context, plain), normal)?;
    // Sums of waves of several angles show their common factors only once those are taken apart.
    let has_sum_below = normal
        .view()
        .factors()
        .iter()
        .any(|factor| factor.1 && factor.0.has(|token| matches!(token, Token::Add | Token::Sub)));
    if has_sum_below && normal.len() <= super::LOCAL {
        forms.extend(recombined(
            &Field::formal(context, Identities { angles: true, pythagoras: Some(true), ..plain }),
            normal,
        )?);
    }
    Ok(forms)
}

fn recombined(field: &Field<'_>, normal: &Expr) -> Result<Forms> {
    let context = field.context;
    let value = field.read_normal(normal.view())?;
    if value.is_zero() || value.numerator().len() + value.denominator().len() > 4 * normal.len() {
        return Ok(Vec::new());
    }
    let forms = |poly: &Poly| {
        let mut forms = by_pythagoras(context, &field.write_poly(poly, Order::Descending)?)?;
        for degrees in [2..=2, 3..=MOST_DEGREE] {
            forms.extend(linearised(field, poly, degrees)?.map(|sum| collected(context, &sum)).transpose()?);
        }
        Ok(forms)
    };
    let mut found = Vec::from_iter(by_factors(field, &value, forms)?.into_iter().map(|form| (Rule::Combine, form)));
    if normal.has(|token| token == Token::Call(Func::Sqrt, 1)) {
        found.extend(
            by_factors(field, &value, |poly| with_phases(field, poly))?
                .into_iter()
                .map(|form| (Rule::PhaseShift, form)),
        );
    }
    Ok(found)
}

/// `1 + cos(u)` and `1 - cos(u)` are squares in half the angle.
pub(super) fn by_half_angles(context: &Context, normal: &Expr) -> Result<Forms> {
    let is_cosine =
        |token| matches!(token, Token::Call(Func::Cos | Func::Cosh | Func::Sec | Func::Cot | Func::Coth, _));
    if !has_waves(normal) || !normal.has(is_cosine) || !normal.has(|token| matches!(token, Token::Add | Token::Sub)) {
        return Ok(Vec::new());
    }
    let field = Field::formal(context, Identities { quotients: true, ..Identities::default() });
    let value = field.read_normal(normal.view())?;
    let mut angles = Vec::new();
    for side in [value.numerator(), value.denominator()].into_iter().filter(|side| !side.is_zero()) {
        for (factor, _) in side.factor(field.budget)?.factors {
            let is_one_and_atom = factor.len() == 2 && factor.total_degree() == 1 && factor.height() == 1;
            let atom = factor.only_variable().filter(|_| is_one_and_atom).map(|atom| field.atom(atom));
            angles.extend(atom.filter(|atom| matches!(atom.view().function(), Some(Func::Cos | Func::Cosh))));
        }
    }
    let mut forms = Forms::new();
    for cosine in angles {
        let is_circular = cosine.view().function() == Some(Func::Cos);
        let [sin, cos] = if is_circular { [Func::Sin, Func::Cos] } else { [Func::Sinh, Func::Cosh] };
        let (angle, half) = (cosine.view().last().copied(), cosine.view().last().copied() / 2);
        let halved = field.quotient(&value, Order::Descending)?.replace(|view| match view.function() {
            Some(function) if function == cos && view.last().copied() == angle => {
                Some(2 * half.clone().through(cos).pow(2) - 1)
            }
            Some(function) if function == sin && view.last().copied() == angle => {
                Some(2 * half.clone().through(sin) * half.clone().through(cos))
            }
            _ => None,
        });
        let plain = Field::formal(context, Identities::default());
        let halved = plain.read(&halved)?;
        forms.extend(
            by_factors(&plain, &halved, |poly| by_pythagoras(context, &plain.write_poly(poly, Order::Descending)?))?
                .into_iter()
                .map(|form| (Rule::HalfAngles, form)),
        );
        for way in [true, false] {
            let related = Field::formal(context, Identities { pythagoras: Some(way), ..Identities::default() });
            let [above, below] = [halved.numerator(), halved.denominator()].map(|side| {
                related.factored(&related.read(&plain.write_poly(&side, Order::Descending)?)?, Order::Descending)
            });
            forms.push((Rule::HalfAngles, above? / below?));
        }
    }
    Ok(forms)
}

fn by_pythagoras(context: &Context, sum: &Expr) -> Result<Vec<Expr>> {
    let has_square = sum.tokens().any(|view| view.token() == Token::Pow && view.sides().0.is_wave());
    let form = |way| {
        let field = Field::formal(context, Identities { pythagoras: Some(way), ..Identities::default() });
        field.expanded(&field.read(sum)?, Order::Descending)
    };
    [true, false].into_iter().filter(|_| has_square).map(form).collect()
}

/// With like terms collected, and a common factor outside if that is shorter.
fn collected(context: &Context, sum: &Expr) -> Result<Expr> {
    let field = Field::formal(context, Identities::default());
    let value = field.read(sum)?;
    Ok(lightest([field.expanded(&value, Order::Descending)?, field.factored(&value, Order::Descending)?]))
}

/// With each product of waves up to the last of `degrees` as a sum, if one has such a degree.
///
/// A cosine is `(z + 1/z)/2` and a sine `(z - 1/z)/(2*I)` for `z = exp(I*u)`. A product of them is even or odd by its
/// number of sines, so it is the same sum of the cosines, or of the sines, of its exponents.
pub(crate) fn linearised(
    field: &Field<'_>,
    poly: &Poly,
    degrees: std::ops::RangeInclusive<u64>,
) -> Result<Option<Expr>> {
    let kind = |atom: usize| {
        field.atom(atom).view().function().filter(|function| function.is_circular() || function.is_hyperbolic())
    };
    let is_circular = poly.variables().filter_map(kind).any(Func::is_circular);
    let [sin, cos] = if is_circular { [Func::Sin, Func::Cos] } else { [Func::Sinh, Func::Cosh] };
    let atoms = Vec::from_iter(poly.variables().filter(|&atom| [Some(sin), Some(cos)].contains(&kind(atom))));
    let terms = poly.by_monomials(|atom| atoms.contains(&atom));
    if !terms.iter().any(|term| degrees.contains(&term.0.total_degree())) {
        return Ok(None);
    }
    let angles = Field::formal(field.context, Identities::default());
    let bases =
        atoms.iter().map(|&atom| angles.read(&field.atom(atom).view().last().copied())).collect::<Result<Vec<_>>>()?;
    let mut sum = Vec::new();
    for (monomial, coefficient) in &terms {
        let coefficient = field.write_poly(coefficient, Order::Descending)?;
        if !(2..=*degrees.end()).contains(&monomial.total_degree()) {
            sum.push(coefficient * field.write_poly(monomial, Order::Descending)?);
            continue;
        }
        let mut exponents = BTreeMap::from([(vec![0i64; atoms.len()], IBig::ONE)]);
        let mut sines = 0;
        for (at, &atom) in
            atoms.iter().enumerate().flat_map(|entry| std::iter::repeat_n(entry, monomial.degree(*entry.1) as usize))
        {
            let mirror = if kind(atom) == Some(sin) { -1 } else { 1 };
            sines += i64::from(mirror < 0);
            for (mut exponent, count) in std::mem::take(&mut exponents) {
                field.budget.spend(cost::ALLOCATION + cost::add(monomial.total_degree(), 0))?;
                exponent[at] += 1;
                *exponents.entry(exponent.clone()).or_default() += &count;
                exponent[at] -= 2;
                *exponents.entry(exponent).or_default() += mirror * count;
            }
        }
        let sign = if is_circular && sines % 4 >= 2 { -1 } else { 1 };
        for (exponent, count) in exponents {
            field.budget.spend(cost::REWRITE)?;
            let multiples = Vec::from_iter(exponent.into_iter().map(Into::into));
            let angle = angles.dot(&bases, &multiples)?;
            let flips = !angle.is_zero() && angles.starts_negative(&angle.numerator(), Order::Descending);
            let angle = angles.expanded(&if flips { -&angle } else { angle }, Order::Descending)?;
            let count = sign * count * if flips && sines % 2 == 1 { -1 } else { 1 };
            let share = Number::from_parts(count, IBig::ONE << monomial.total_degree() as usize);
            sum.push(Expr::number(&share) * &coefficient * angle.through(if sines % 2 == 1 { sin } else { cos }));
        }
    }
    Ok(Some(sum.into_iter().sum()))
}

/// `a*sin(u) + b*cos(u)` is `a/cos(p)*sin(u + p)` for `p = atan(b/a)`, which serves where that is a rational multiple of
/// `pi`. For the hyperbolic functions, the phase is `I*p` and the ratio `I*tan(p)`.
fn with_phases(field: &Field<'_>, poly: &Poly) -> Result<Vec<Expr>> {
    let context = field.context;
    let pi = Expr::constant(Constant::Pi);
    let mut rest = poly.clone();
    let mut sums = [Expr::default(), Expr::default()];
    for sine in poly.variables() {
        let (sin, cos, unit) = match field.atom(sine).view().function() {
            Some(Func::Sin) => (Func::Sin, Func::Cos, 1.into()),
            Some(Func::Sinh) => (Func::Sinh, Func::Cosh, Expr::constant(Constant::I)),
            _ => continue,
        };
        let angle = field.atom(sine).view().last().copied();
        let Some(cosine) = poly.variables().find(|&atom| field.atom(atom) == angle.clone().through(cos)) else {
            continue;
        };
        let (a, b) = (rest.lead_in(sine), rest.lead_in(cosine));
        if rest.degree(sine) != 1 || rest.degree(cosine) != 1 || a.has(cosine) || b.has(sine) {
            continue;
        }
        let ratio = field.div(&field.fraction(b.clone(), a.clone())?, &field.read(&unit)?)?;
        let turns =
            if field.is_number(&ratio) { turns_of(context, &field.write(&ratio)?.through(Func::Atan))? } else { None };
        let Some(turns) = turns else { continue };
        let phase = Expr::number(&turns) * &pi;
        let size =
            field.write(&field.div(&field.polynomial(a.clone())?, &field.read(&phase.clone().through(Func::Cos))?)?)?;
        let by_sine = &size * (&angle + unit * &phase).through(sin);
        // A negative phase is a positive one of the cosine.
        let is_mirrored = sin == Func::Sin && turns.is_negative();
        let by_cosine = if is_mirrored { -size * (angle + phase + &pi / 2).through(cos) } else { by_sine.clone() };
        sums = [&sums[0] + by_sine, &sums[1] + by_cosine];
        for (atom, coefficient) in [(sine, a), (cosine, b)] {
            rest = rest.sub(&coefficient.mul(&Poly::power_of(atom, 1), field.budget)?, field.budget)?;
        }
    }
    let others = field.write_poly(&rest, Order::Descending)?;
    sums.iter().filter(|_| rest != *poly).map(|sum| context.normal(&(sum + &others))).collect()
}
