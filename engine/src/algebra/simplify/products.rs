//! Factors of one product that go together.

use super::candidates::Forms;
use crate::algebra::decide;
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::rewrite::rule::Rule;

/// The factors as bases and rational exponents, which are negative below the bar.
pub(super) fn powers(normal: &Expr) -> Vec<(View<'_>, Number)> {
    let power = |(factor, divides): (View<'_>, bool)| {
        let factor = normal.at(factor.unsigned().0.index());
        let (base, exponent) = factor.as_power().unwrap_or((factor, Number::ONE));
        (base, if divides { -&exponent } else { exponent })
    };
    normal.view().factors().into_iter().map(power).collect()
}

/// The normal form, with `sin(u)^k/cos(u)^k` as `tan(u)^k`. The quotient's domain is the same.
pub(super) fn merge_quotients(context: &Context, form: &Expr) -> Result<Expr> {
    const MERGES: [(Func, Func, Func); 4] = [
        (Func::Sin, Func::Cos, Func::Tan),
        (Func::Cos, Func::Sin, Func::Cot),
        (Func::Sinh, Func::Cosh, Func::Tanh),
        (Func::Cosh, Func::Sinh, Func::Coth),
    ];
    let mut normal = context.normal(form)?;
    if normal.view().token() != Token::Div || normal.len() > super::LOCAL {
        return Ok(normal);
    }
    for (factor, _) in normal.clone().view().factors().into_iter().filter(|factor| !factor.1) {
        let factor = if factor.token() == Token::Neg { factor.last() } else { factor };
        let whole = (factor.token() == Token::Pow).then(|| factor.last().number()).flatten().filter(Number::is_integer);
        let (call, power) = whole.map_or((factor, Number::ONE), |power| (factor.sides().0, power));
        if let Some(&(above, below, merged)) = MERGES.iter().find(|merge| call.token() == Token::Call(merge.0, 1)) {
            let of = |function| call.last().copied().through(function);
            let candidate =
                context.normal(&(&normal * (of(merged) * of(below) / of(above)).pow(Expr::number(&power))))?;
            normal = if candidate.weight() < normal.weight() { candidate } else { normal };
        }
    }
    Ok(normal)
}

/// `sin(u)*cos(u)` is `sin(2*u)/2`, which may meet `cos(2*u)` in turn.
pub(super) fn double_angles(context: &Context, normal: &Expr) -> Result<Forms> {
    let mut forms = Forms::new();
    let mut current = normal.clone();
    while let Some(unit) = doubling(&current) {
        current = context.normal(&(&current * unit))?;
        forms.push((Rule::Combine, current.clone()));
    }
    Ok(forms)
}

/// A form of 1 that takes the place of a sine and a cosine on one side of the bar.
fn doubling(normal: &Expr) -> Option<Expr> {
    let powers = powers(normal);
    let pairs = powers.iter().flat_map(|first| powers.iter().map(move |second| (first, second)));
    pairs.into_iter().find_map(|((sine, m), (cosine, n))| {
        let function = sine.function()?;
        let is_pair = matches!((function, cosine.function()?), (Func::Sin, Func::Cos) | (Func::Sinh, Func::Cosh));
        let is_alike = m.is_integer() && n.is_integer() && m.is_negative() == n.is_negative();
        let shared = if m.abs() < n.abs() { m } else { n };
        (is_pair && is_alike && sine.last().is_same(cosine.last())).then(|| {
            ((2 * sine.last().copied()).through(function) / (2 * sine.copied() * cosine.copied()))
                .pow(Expr::number(shared))
        })
    })
}

/// `a^u*b^u` is `(a*b)^u` and `a^u/b^u` is `(a/b)^u`, where `b` is positive.
pub(super) fn like_exponents(context: &Context, normal: &Expr) -> Result<Forms> {
    let parts = |(factor, times): (View<'_>, Number)| {
        let base = match factor.token() {
            Token::Pow => factor.sides().0.copied(),
            Token::Call(Func::Exp, _) => Expr::constant(Constant::E),
            _ => return None,
        };
        let (multiple, unit) = factor.last().split_coefficient();
        times.is_unit().then(|| {
            (
                factor.copied().pow(Expr::number(&times)),
                base,
                multiple.is_negative() != times.is_negative(),
                multiple.abs(),
                unit,
            )
        })
    };
    let all = Vec::from_iter(powers(normal).into_iter().filter_map(parts));
    let mut forms = Forms::new();
    for (at, (first, a, is_below, multiple, unit)) in all.iter().enumerate() {
        for (other, (second, b, is_other_below, other_multiple, other_unit)) in all.iter().enumerate() {
            if other != at
                && (multiple, unit) == (other_multiple, other_unit)
                && decide::quick_signs(context, b)? == Signs::POSITIVE
            {
                let exponent = Expr::number(&if *is_below { -multiple } else { multiple.clone() }) * unit;
                let base = if is_below == is_other_below { a * b } else { a / b };
                forms.push((Rule::PowerLaws, normal / first / second * base.pow(exponent)));
            }
        }
    }
    Ok(forms)
}
