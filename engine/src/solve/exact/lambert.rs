//! Equations that Lambert's W undoes: `exp(w) = c*f^n`, where `w` is `a*f^m + b`.
//!
//! With `g = f^m` and `s = -a*m/n`, that is `s*g*exp(s*g) = s*r^m` for a real `n`-th root `r` of `exp(b)/c`. So `s*g` is one
//! of the two real branches of W there.

use super::mixed::{Case, Mixture, Unmixed};
use crate::algebra::simplify::simplify;
use crate::algebra::{Field, Identities, Order, decide};
use crate::caveat::{Condition, Relation};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Signs};
use crate::number::Number;
use crate::poly::Poly;
use crate::rewrite::Context;
use crate::solve::Solution;

pub(super) fn unmix(mixture: &Mixture<'_>, solution: &mut Solution) -> Result<Option<Unmixed>> {
    let mut granted = Vec::new();
    let Some([exponent, value]) = sides(mixture, &mut granted)? else { return Ok(None) };
    let context = &decide::assuming(mixture.field.context, &granted)?;
    let Some(Shape { slope, core, arguments, divisors, is_reversible }) =
        shape(context, &exponent, &value, mixture.name)?
    else {
        return Ok(None);
    };
    solution.assume(granted.into_iter().chain(divisors));
    let mut cases = Vec::new();
    for argument in arguments {
        let above_corner = Condition::new(&argument * Expr::constant(Constant::E) + 1, Relation::NotNegative);
        if decide::is_zero(context, above_corner.expr())? {
            cases.push(Case::new(&slope * &core + 1, is_reversible));
            continue;
        }
        let upper = (argument.clone().through(Func::LambertW), vec![above_corner.clone()]);
        let negative = Condition::new(argument.clone(), Relation::Negative);
        let lower = (Expr::call(Func::LambertBranch, &[&argument, &(-1).into()]), vec![above_corner, negative]);
        for (branch, conditions) in [upper, lower] {
            if let Some(conditions) = decide::needed(context, conditions)? {
                let equation = context.normal(&(&slope * &core - simplify(context, &branch)?))?;
                cases.push(Case { equation, conditions, is_reversible });
            }
        }
    }
    Ok(Some(Unmixed::Equations {
        method: "Bring it to a value times its own exponential, which Lambert's W undoes:",
        is_real: true,
        cases,
    }))
}

/// `[w, v]` with `exp(w) = v` at each root, if it is linear in one logarithm or in one product of exponentials.
fn sides(mixture: &Mixture<'_>, granted: &mut Vec<Condition>) -> Result<Option<[Expr; 2]>> {
    let field = &mixture.field;
    let quotient =
        |above: &Poly, below: &Poly| field.factored(&field.fraction(-above.clone(), below.clone())?, Order::Descending);
    let mut exponents = Vec::new();
    for &index in &mixture.atoms {
        exponents.extend(mixture.exponent_of(field.atom(index).view(), granted)?.map(|exponent| (index, exponent)));
    }
    if let [(first, a), (second, b)] =
        &mixture.poly.by_monomials(|atom| exponents.iter().any(|known| known.0 == atom))[..]
    {
        let times = |atom: usize| i64::from(second.degree(atom)) - i64::from(first.degree(atom));
        return Ok(Some([exponents.iter().map(|(atom, exponent)| times(*atom) * exponent).sum(), quotient(a, b)?]));
    }
    let Some(&logarithm) = mixture.atoms.iter().find(|&&atom| field.atom(atom).view().function() == Some(Func::Log))
    else {
        return Ok(None);
    };
    let [(1, b), (0, a)] = &mixture.poly.by_powers(logarithm)[..] else { return Ok(None) };
    let argument = field.read(&field.atom(logarithm).view().last().copied())?;
    Ok(Some([quotient(a, b)?, field.factored(&argument, Order::Descending)?]))
}

/// `slope*core` is W of one of the `arguments`, where the `divisors` are not zero.
struct Shape {
    slope: Expr,
    core: Expr,
    arguments: Vec<Expr>,
    divisors: Vec<Condition>,
    is_reversible: bool,
}

fn shape(context: &Context, exponent: &Expr, value: &Expr, name: &str) -> Result<Option<Shape>> {
    let value = context.normal(value)?;
    let factors = value.view().factors();
    let [&(power, divides)] = Vec::from_iter(factors.iter().filter(|factor| factor.0.holds(name)))[..] else {
        return Ok(None);
    };
    let (base, n) = power.unsigned().0.as_power().unwrap_or((power.unsigned().0, Number::ONE));
    let (f, n) = (base.copied(), if divides { -&n } else { n });
    let is_real = |expr: &Expr| decide::signs(context, expr).map(|signs| signs.is(Signs::REAL));
    let c = context.normal(&(&value / f.clone().pow(Expr::number(&n))))?;
    let field = Field::formal(context, Identities::default());
    let constant = |expr: Expr| -> Result<Option<Expr>> {
        let value = field.read(&expr)?;
        (!field.holds(&value, name)).then(|| field.write(&value)).transpose()
    };
    // The slope of `w` by `log(f)` is `a*m*f^m`, and that of its logarithm is `m`.
    let by_log_of_base =
        |expr: &Expr| Ok::<_, crate::Error>(context.slope(expr, name)? * &f / context.slope(&f, name)?);
    let Some(rate) = decide::evidence(by_log_of_base(exponent).and_then(|rate| context.normal(&rate)))?
        .filter(|rate| !rate.is_int(0))
    else {
        return Ok(None);
    };
    let m = constant(by_log_of_base(&rate)? / &rate)?
        .map(|m| context.normal(&m))
        .transpose()?
        .and_then(|m| m.view().number());
    let Some(m) = m.filter(|m| !m.is_zero()) else { return Ok(None) };
    let core = f.clone().pow(Expr::number(&m));
    let Some(a) = constant(rate / (Expr::number(&m) * &core))? else { return Ok(None) };
    let Some(b) = constant(exponent - &a * &core)? else { return Ok(None) };
    if c.holds(name)
        || !(is_real(exponent)? && is_real(&a)? && is_real(&b)? && is_real(&c)? && (n.is_unit() || is_real(&f)?))
    {
        return Ok(None);
    }
    let slope = context.normal(&(-&a * Expr::number(&m) / Expr::number(&n)))?;
    let radicand = b.through(Func::Exp) / &c;
    let roots = match n.is_integer() && !n.is_even() {
        true => vec![Expr::call(Func::Root, &[&radicand, &Expr::number(&n)])],
        false if n.is_integer() => {
            Vec::from_iter([1, -1].map(|sign| sign * radicand.clone().pow(1 / Expr::number(&n))))
        }
        false => vec![radicand.pow(1 / Expr::number(&n))],
    };
    let arguments = roots
        .into_iter()
        .map(|root| simplify(context, &(&slope * root.pow(Expr::number(&m)))))
        .collect::<Result<_>>()?;
    Ok(Some(Shape {
        slope,
        core,
        arguments,
        divisors: decide::nonzero(context, &(a * c))?,
        is_reversible: m.is_unit() && n.is_integer(),
    }))
}
