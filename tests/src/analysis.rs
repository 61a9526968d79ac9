//! Properties of integrals, sums, limits and series. Each compares a result with values that were found in another way.

use grasp_engine::{Expr, Extended, Side};

use crate::{Outcome, workspace};

fn fraction(above: i64, below: i64) -> Expr {
    Expr::from(above) / below
}

/// With a value for each parameter, so that `x` is the only variable.
fn in_x_alone(expr: &Expr) -> Expr {
    let others = Vec::from_iter(expr.variables().into_iter().filter(|name| *name != "x"));
    let values = Vec::from_iter((0..others.len() as i64).map(|k| fraction(37 + 41 * k, 59)));
    expr.with_values(&Vec::from_iter(others.into_iter().zip(&values)))
}

fn value_at(expr: &Expr, x: &Expr) -> Option<f64> {
    workspace().eval_f64(&in_x_alone(expr), &[("x", x)]).ok()
}

fn modulus_at(expr: &Expr, x: &Expr) -> Option<f64> {
    workspace().eval_complex(&in_x_alone(expr), &[("x", x)]).ok().map(|(re, im)| re.hypot(im))
}

/// A difference quotient of the antiderivative is the integrand, wherever that is real.
pub fn antiderivative(text: &str) -> Outcome {
    let mut workspace = workspace();
    let integrand = workspace.parse(text)?;
    let integral = workspace.integrate(&integrand, "x")?;
    let step = Expr::from(10).pow(-30);
    let moved = |by: &Expr| Ok(integral.with_values(&[("x", &(Expr::variable("x")? + by))]));
    let gap = (moved(&step)? - moved(&-&step)?) / (2 * &step) - &integrand;
    for x in [-233, -47, 31, 89, 307].map(|above| fraction(above, 101)) {
        if let (Some(value), Some(gap)) = (value_at(&integrand, &x), modulus_at(&gap, &x)) {
            assert!(gap <= 1e-15 * (1.0 + value.abs()), "{text} has the integral {integral}, off by {gap} at {x}");
        }
    }
    Ok(())
}

/// A definite integral in closed form agrees with the midpoint rule, where that has settled.
pub fn definite(text: &str) -> Outcome {
    let mut workspace = workspace();
    let integrand = in_x_alone(&workspace.parse(text)?);
    let mut evaluator = workspace.compile(std::slice::from_ref(&integrand), &["x"])?;
    let mut compared = None;
    for (from, to) in [(-3, 4), (1, 2), (7, 0)] {
        let Ok(exact) = workspace.integrate_between(&integrand, "x", &from.into(), &to.into()) else { continue };
        let mut rule = |count: i32| {
            let width = f64::from(to - from) / f64::from(count);
            let at = |k| evaluator.eval(&[f64::from(from) + (f64::from(k) + 0.5) * width]).unwrap_or(f64::NAN);
            (0..count).map(at).sum::<f64>() * width
        };
        let sums = [rule(5003), rule(9001), rule(20_011)];
        let margin = 1e-4 * (1e-6 + sums[2].abs());
        let Some(value) = exact.finite().and_then(|value| value_at(value, &0.into())) else { continue };
        if sums.iter().all(|sum| (sum - sums[2]).abs() < margin / 100.0) {
            assert!((value - sums[2]).abs() < margin + 1e-9, "{text} from {from} to {to} is not {exact}: {sums:?}");
            compared = Some(());
        }
    }
    compared.map_or_else(|| workspace.integrate_between(&integrand, "x", &1.into(), &2.into()).map(drop), Ok)
}

/// Both of those.
pub fn integral(text: &str) -> Outcome {
    let indefinite = antiderivative(text);
    definite(text).or(indefinite)
}

/// A sum over `x` from 1 to `n` agrees with adding its terms, and one to infinity with adding many that shrink fast.
pub fn sum(text: &str) -> Outcome {
    let mut workspace = workspace();
    let term = workspace.parse(text)?;
    let added = |term: &Expr, last: i64| (1..=last).map(|k| term.with_values(&[("x", &k.into())])).sum::<Expr>();
    let fixed = in_x_alone(&term);
    if let Ok(Extended::Finite(total)) = workspace.sum(&fixed, "x", &1.into(), &Extended::Infinity)
        && let [Some(rest), Some(tail)] =
            [&total - added(&fixed, 60), added(&fixed, 120) - added(&fixed, 60)].map(|gap| modulus_at(&gap, &0.into()))
    {
        assert!(tail > 1e-20 || rest < 1e-12, "the sum of {text} is not {total}");
    }
    let closed = workspace.sum(&term, "x", &1.into(), &Expr::variable("n")?.into())?;
    let closed = closed.finite().expect("a finite sum is finite");
    for last in [6, 7, 11] {
        let at_last = |expr: &Expr| expr.with_values(&[("n", &last.into())]);
        let wanted = at_last(&added(&term, last));
        if let [Some(size), Some(gap)] = [&wanted, &(at_last(closed) - &wanted)].map(|of| modulus_at(of, &0.into())) {
            assert!(gap <= 1e-12 * (1.0 + size), "the sum of {text} is not {closed} at n = {last}");
        }
    }
    Ok(())
}

/// The values near a point come closer to the limit, and to the series there.
pub fn limit(text: &str) -> Outcome {
    let mut workspace = workspace();
    let function = in_x_alone(&workspace.parse(text)?);
    let approaches = [
        (0.into(), Some(Side::Right), 1, -1),
        (0.into(), Some(Side::Left), -1, -1),
        (1.into(), Some(Side::Right), 1, -1),
        (Extended::Infinity, None, 1, 1),
        (Extended::NegativeInfinity, None, -1, 1),
    ];
    let mut outcome = None;
    for (point, side, sign, direction) in approaches {
        let centre = point.finite().cloned().unwrap_or_default();
        let near = [15, 120].map(|digits| &centre + sign * Expr::from(10).pow(direction * digits) * fraction(7, 9));
        let found = workspace.limit(&function, "x", &point, side);
        let is_right = match &found {
            Ok(Extended::Finite(value)) => match near.each_ref().map(|x| modulus_at(&(&function - value), x)) {
                [Some(far), Some(close)] => close < 1e-9 || close < 0.99 * far,
                _ => true,
            },
            Ok(infinity) => match near.each_ref().map(|x| value_at(&function, x)) {
                [Some(far), Some(close)] => (close > far) == (*infinity == Extended::Infinity) && close != far,
                _ => true,
            },
            Err(_) => true,
        };
        assert!(is_right, "{text} does not tend to {found:?} at {point}, from {side:?}");
        if let Ok(series) = workspace.expansion(&function, "x", &point, 3, side)
            && let Some(ratio) = modulus_at(&((&function - series.value()) / series.remainder()), &near[1])
        {
            assert!(ratio < 1e20, "{text} is not {series} at {point}, from {side:?}");
        }
        outcome = outcome.filter(Result::is_ok).or(Some(found.map(drop)));
    }
    outcome.unwrap_or(Ok(()))
}
