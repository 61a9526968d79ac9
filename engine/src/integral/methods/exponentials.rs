//! Exponentials, alone or with polynomials and waves.

use super::Offer;
use crate::algebra::{Field, Identities, Order, Ring, Scalar};
use crate::error::Result;
use crate::expr::{Constant, Expr, Func, Token, View};
use crate::integral::goal::{Goal, Move, product_of};
use crate::number::Number;
use crate::poly::Dense;

fn is_exponential(goal: &Goal, view: View<'_>) -> bool {
    let is_power = view.token() == Token::Pow && !goal.varies(view.sides().0);
    (is_power || view.function() == Some(Func::Exp)) && goal.varies(view)
}

/// A polynomial times exponentials and a sine or a cosine has an integral of the same kind.
pub(super) fn undetermined(goal: &Goal) -> Offer {
    let (growing, others): (Vec<_>, Vec<_>) =
        goal.powers().into_iter().partition(|power| is_exponential(goal, power.0));
    let is_plain =
        |power: &(View<'_>, Number)| power.1.is_integer() && power.1.is_positive() && goal.is_polynomial(power.0);
    let (plain, waves): (Vec<_>, Vec<_>) = others.into_iter().partition(is_plain);
    let wave = match &waves[..] {
        [] if !growing.is_empty() => None,
        [(wave, once)]
            if once.is_one() && matches!(wave.function(), Some(Func::Sin | Func::Cos | Func::Sinh | Func::Cosh)) =>
        {
            let Some(slope) = goal.linear_slope(wave.last())? else { return Ok(None) };
            Some((*wave, slope))
        }
        _ => return Ok(None),
    };
    if !growing.iter().all(|power| goal.is_polynomial(power.0.last())) {
        return Ok(None);
    }
    let field = goal.field();
    let ring = Ring::new(&field, goal.name())?;
    let growth = product_of(&growing);
    let logarithm = growing.iter().map(|(power, times)| Expr::number(times) * logarithm_of(*power)).sum();
    let exponent = ring.split(&field.read(&logarithm)?)?;
    let polynomial = ring.split(&field.read(&product_of(&plain))?)?;
    match (&exponent[..], wave) {
        // A few rounds of parts are better shown than told.
        ([_, _], None) | ([], Some(_))
            if (2..=if goal.variable.explains { 4 } else { 2 }).contains(&polynomial.len()) =>
        {
            Ok(None)
        }
        ([] | [_] | [_, _], wave) => {
            of_linear(ring, &polynomial, &exponent.get(1).cloned().unwrap_or_default(), wave, &growth)
        }
        ([_, _, _], None) => of_gaussian(ring, polynomial, &exponent, &growth).map(Some),
        _ => Ok(None),
    }
}

fn logarithm_of(exponential: View<'_>) -> Expr {
    match exponential.token() {
        Token::Pow => exponential.last().copied() * exponential.sides().0.copied().through(Func::Log),
        _ => exponential.last().copied(),
    }
}

/// The integral is `growth*(A*cos + B*sin)`. Comparing coefficients gives those of `A` and `B` from the highest down.
fn of_linear(
    ring: Ring<'_>,
    polynomial: &[Scalar],
    rate: &Scalar,
    wave: Option<(View<'_>, Expr)>,
    growth: &Expr,
) -> Offer {
    let field = ring.field;
    let function = wave.as_ref().and_then(|wave| wave.0.function()).unwrap_or(Func::Cos);
    let speed = wave.as_ref().map_or(Ok(Scalar::ZERO), |wave| field.read(&wave.1))?;
    let turn = if function.is_circular() { speed.clone() } else { -&speed };
    let determinant = field.dot([rate, &speed], [rate, &turn])?;
    if determinant.is_zero() {
        return Ok(None);
    }
    let mut sides = [vec![Scalar::ZERO; polynomial.len() + 1], vec![Scalar::ZERO; polynomial.len() + 1]];
    let own = usize::from(matches!(function, Func::Sin | Func::Sinh));
    for (degree, given) in polynomial.iter().enumerate().rev() {
        let wanted = |side: usize| {
            let carried = field.mul(&sides[side][degree + 1], &(degree + 1).into())?;
            field.sub(if side == own { given } else { &Scalar::ZERO }, &carried)
        };
        let [of_cosine, of_sine] = [wanted(0)?, wanted(1)?];
        sides[0][degree] = field.div(&field.dot([rate, &-&speed], [&of_cosine, &of_sine])?, &determinant)?;
        sides[1][degree] = field.div(&field.dot([&turn, rate], [&of_cosine, &of_sine])?, &determinant)?;
    }
    let angle = wave.as_ref().map_or(0.into(), |wave| wave.0.last().copied());
    let functions = if function.is_circular() { [Func::Cos, Func::Sin] } else { [Func::Cosh, Func::Sinh] };
    let mut sum = Vec::new();
    for (side, function) in sides.into_iter().zip(functions) {
        let factor = field.quotient(&ring.value(&ring.trimmed(side))?, Order::Descending)?;
        sum.push(factor * angle.clone().through(function) * growth);
    }
    let why = match (polynomial.len(), wave) {
        (..=1, None) => "An exponential is divided by its rate of growth:",
        (..=1, Some(_)) => "Integrate by parts twice, and solve for the integral, which has come back:",
        _ => "Integrate by parts until the polynomial is used up:",
    };
    Ok(Some(Move::done(why, sum.into_iter().sum())))
}

/// Derivatives of multiples of `exp(q)` take off the polynomial down to a constant, and `exp(q)` itself gives `erf`.
fn of_gaussian(ring: Ring<'_>, mut polynomial: Vec<Scalar>, exponent: &[Scalar], growth: &Expr) -> Result<Move> {
    let field = ring.field;
    let rate = ring.derivative(exponent)?;
    let mut factor = Vec::new();
    while polynomial.len() > 1 {
        let quotient = ring.quotient(&polynomial, &rate)?;
        polynomial = ring.sub(ring.rem(&polynomial, &rate)?, &ring.derivative(&quotient)?)?;
        factor = ring.add(factor, &quotient)?;
    }
    let centre = field.div(&-&rate[0], &rate[1])?;
    let width = field.write(&field.square_root(&-&exponent[2])?)?;
    let argument = field.write(&ring.value(&[-&centre, Scalar::ONE])?)? * &width;
    let height =
        field.write(&ring.value(&polynomial)?)? * field.write(&ring.evaluate(exponent, &centre)?)?.through(Func::Exp);
    let bell = height * Expr::constant(Constant::Pi).through(Func::Sqrt) * argument.through(Func::Erf) / (2 * width);
    let why = match factor.is_empty() {
        true => "With the square completed, this is the integral that defines erf:",
        false => "Integrate by parts until the polynomial is constant. What is left of that gives erf:",
    };
    Ok(Move::done(why, field.quotient(&ring.value(&factor)?, Order::Descending)? * growth + bell))
}

/// With exponentials for the hyperbolic functions.
fn unfolded(goal: &Goal) -> Expr {
    let is_hyperbolic = |view: View<'_>| view.function().is_some_and(Func::is_hyperbolic) && goal.varies(view);
    goal.integrand.replace_from_within(is_hyperbolic, |call| {
        let [rise, fall] = [1, -1].map(|sign| (sign * call.view().last().copied()).through(Func::Exp));
        let [cosh, sinh] = [(&rise + &fall) / 2, (rise - fall) / 2];
        match call.view().function() {
            Some(Func::Sinh) => sinh,
            Some(Func::Cosh) => cosh,
            Some(Func::Tanh) => sinh / cosh,
            Some(Func::Coth) => cosh / sinh,
            Some(Func::Sech) => 1 / cosh,
            _ => 1 / sinh,
        }
    })
}

pub(super) fn for_hyperbolic(goal: &Goal) -> Offer {
    let is_factor = |power: &(View<'_>, Number)| {
        matches!(power.0.function(), Some(Func::Sinh | Func::Cosh)) && power.1.is_positive()
    };
    let is_beside = |view: View<'_>| is_exponential(goal, view) || view.function().is_some_and(Func::is_circular);
    let is_wanted = goal.powers().iter().any(is_factor) && goal.parts().any(is_beside);
    Ok(is_wanted.then(|| Move::split("Write the hyperbolic functions by exponentials:", [unfolded(goal)])))
}

/// The variable stands only in exponentials whose rates are rational multiples of each other.
pub(super) fn as_variable(goal: &Goal) -> Offer {
    if !goal.parts().any(|view| is_exponential(goal, view) || view.function().is_some_and(Func::is_hyperbolic)) {
        return Ok(None);
    }
    // Each linear term of an exponent gets an exponential of its own.
    let spread = unfolded(goal).replace_from_within(
        |view| is_exponential(goal, view),
        |power| {
            let base = if power.view().token() == Token::Pow {
                power.view().sides().0.copied()
            } else {
                Expr::constant(Constant::E)
            };
            power.view().last().signed_terms().map(|term| base.clone().pow(term)).product()
        },
    );
    let field = Field::formal(goal.context(), Identities { logarithms: true, ..Identities::default() });
    let mut found = Vec::new();
    for view in spread.tokens().filter(|&view| is_exponential(goal, view)) {
        if let Some(slope) = goal.linear_slope(view.last())? {
            let base = view.sides().0.copied();
            found.push((view, field.read(&(&slope * base.clone().through(Func::Log)))?, base.pow(slope * goal.x())));
        }
    }
    let Some((_, first_rate, first)) = found.first() else { return Ok(None) };
    let ratios = found.iter().map(|entry| Ok(field.div(&entry.1, first_rate)?.as_number().cloned()));
    let Some(ratios) = ratios.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let mut unit = Number::common_measure(&ratios, field.budget)?;
    if field.starts_negative(&first_rate.numerator(), Order::Descending) {
        unit = -&unit;
    }
    let u = goal.new_symbol();
    let integrand = spread.replace(|view| {
        let place = found.iter().position(|entry| entry.0.index() == view.index())?;
        let at_zero = view.copied().with_values(&[(goal.name(), &0.into())]);
        Some(at_zero * u.clone().pow(Expr::number(&ratios[place]) / Expr::number(&unit)))
    });
    if integrand.holds(goal.name()) {
        return Ok(None);
    }
    let rate = Expr::number(&unit) * field.write(first_rate)?;
    let value = first.view().sides().0.copied().pow(Expr::number(&unit) * first.view().last().copied());
    let shortcut = (u.clone().through(Func::Log), &rate * goal.x());
    Ok(Some(goal.substitution(value, integrand / (rate * u))?.with_shortcuts([shortcut])))
}
