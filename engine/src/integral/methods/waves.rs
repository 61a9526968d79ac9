//! Circular and hyperbolic functions. With `e` as 1 for the first and -1 for the second, `cos^2 + e*sin^2 = 1` and
//! `cos' = -e*sin`, so one set of formulas serves both.

use super::Offer;
use crate::algebra::simplify::linearised;
use crate::algebra::{Field, Identities, Order, Scalar, Turn};
use crate::error::Result;
use crate::expr::{Expr, Func, View};
use crate::integral::goal::{Goal, Move};
use crate::number::Number;

/// The highest multiple of an angle that is taken apart.
const MOST_MULTIPLE: i64 = 24;

/// The names of the sine and the cosine, which cannot be typed.
const SINE: &str = "#s";
const COSINE: &str = "#c";

/// An integrand that is a function of the sine and the cosine of one linear angle.
struct Waves<'a> {
    goal: &'a Goal,
    field: Field<'a>,
    angle: Expr,
    slope: Expr,
    e: i64,
    function: Expr,
}

fn linear_waves(goal: &Goal) -> Result<Vec<View<'_>>> {
    let mut found = Vec::new();
    for wave in goal.parts().filter(|view| view.is_wave()) {
        found.extend(goal.linear_slope(wave.last())?.map(|_| wave));
    }
    Ok(found)
}

pub(super) fn one_angle(goal: &Goal) -> Offer {
    let calls = linear_waves(goal)?;
    if calls.is_empty() {
        return Ok(None);
    }
    let Some(waves) = Waves::new(goal, &calls)? else { return Ok(None) };
    let value = waves.field.read(&waves.function)?;
    let atoms = [waves.field.variable(SINE)?, waves.field.variable(COSINE)?];
    let is_rational = [SINE, COSINE].iter().all(|name| waves.field.is_rational_in(&value, name));
    if is_rational && value.numerator().len() == 1 && value.denominator().len() == 1 {
        let [m, n] =
            atoms.map(|atom| i64::from(value.numerator().degree(atom)) - i64::from(value.denominator().degree(atom)));
        let weight = waves.function.with_values(&[(SINE, &1.into()), (COSINE, &1.into())]);
        return waves.monomial(m, n, weight);
    }
    // Bioche's rules: a substitution serves if the differential has its symmetry.
    match [[1, -1], [-1, 1], [-1, -1]].map(|signs| waves.parity(&value, signs)) {
        [Ok(-1), ..] => waves.by_sine().map(Some),
        [_, Ok(-1), _] => waves.by_cosine().map(Some),
        [.., Ok(1)] => waves.by_tangent().map(Some),
        [.., last] => (last.is_ok() && is_rational && waves.e > 0).then(|| waves.by_half_angle()).transpose(),
    }
}

impl<'a> Waves<'a> {
    fn new(goal: &'a Goal, calls: &[View<'_>]) -> Result<Option<Self>> {
        let is_circular = |call: &View<'_>| call.function().is_some_and(Func::is_circular);
        let is_call = |view: View<'_>| calls.iter().position(|call| call.index() == view.index());
        let has_other_use = goal.integrand.replace(|view| is_call(view).map(|_| 1.into())).holds(goal.name());
        if has_other_use || calls.iter().any(|call| is_circular(call) != is_circular(&calls[0])) {
            return Ok(None);
        }
        let field = Field::formal(goal.context(), Identities { free_roots: true, ..Identities::default() });
        let first = calls[0].last().copied();
        let ratio = |call: &View<'_>| match call.last().is_same(calls[0].last()) {
            true => Ok(Some(Number::ONE)),
            false => Ok(field.read(&(call.last().copied() / &first))?.as_number().cloned()),
        };
        let Some(ratios) = calls.iter().map(ratio).collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let unit = Number::common_measure(&ratios, field.budget)?;
        let [sin, cos] = [field.variable(SINE)?, field.variable(COSINE)?].map(Scalar::atom);
        let once = Turn { cos, sin, is_circular: is_circular(&calls[0]) };
        let mut values = Vec::new();
        for (call, ratio) in calls.iter().zip(&ratios) {
            let Some(count) = ratio.div(&unit, field.budget)?.to_i64().filter(|count| count.abs() <= MOST_MULTIPLE)
            else {
                return Ok(None);
            };
            values.push(
                field.write(&once.times(count, &field)?.value_of(call.function().unwrap_or(Func::Sin), &field)?)?,
            );
        }
        let function = goal.integrand.replace(|view| is_call(view).map(|place| values[place].clone()));
        let angle = goal.normal(&first.view().signed_terms().map(|term| term * Expr::number(&unit)).sum())?;
        let e = if once.is_circular { 1 } else { -1 };
        Ok(Some(Self { goal, slope: goal.slope(&angle)?, field, angle, e, function }))
    }

    /// A circular function or its hyperbolic namesake.
    fn of(&self, [circular, hyperbolic]: [Func; 2], angle: &Expr) -> Expr {
        angle.clone().through(if self.e > 0 { circular } else { hyperbolic })
    }

    fn sin(&self) -> Expr {
        self.of([Func::Sin, Func::Sinh], &self.angle)
    }

    fn cos(&self) -> Expr {
        self.of([Func::Cos, Func::Cosh], &self.angle)
    }

    fn tan(&self) -> Expr {
        self.of([Func::Tan, Func::Tanh], &self.angle)
    }

    fn at(&self, sine: Expr, cosine: Expr) -> Expr {
        self.function.with_values(&[(SINE, &sine), (COSINE, &cosine)])
    }

    /// The factor by which these signs on the sine and the cosine change the value, or 0 if there is none.
    fn parity(&self, value: &Scalar, [of_sine, of_cosine]: [i64; 2]) -> Result<i64> {
        let changed = self.field.read(&self.at(of_sine * Expr::symbol(SINE), of_cosine * Expr::symbol(COSINE)))?;
        Ok(i64::from(changed == *value) - i64::from(changed == -value))
    }

    /// For a function that is even in `name`, whose square is given.
    fn by_square(&self, even: &Expr, name: &str, square: Expr) -> Result<Expr> {
        // In lowest terms, only its even powers occur.
        let written = self.field.quotient(&self.field.read(even)?, Order::Descending)?;
        let value = self.goal.context().substitute(&written, &[(name, &square.through(Func::Sqrt))])?;
        self.field.factored(&self.field.read(&value)?, Order::Descending)
    }

    fn by_sine(&self) -> Result<Move> {
        let u = self.goal.new_symbol();
        let even = self.at(u.clone(), Expr::symbol(COSINE)) / Expr::symbol(COSINE);
        self.goal.substitution(self.sin(), self.by_square(&even, COSINE, 1 - self.e * u.pow(2))? / &self.slope)
    }

    fn by_cosine(&self) -> Result<Move> {
        let u = self.goal.new_symbol();
        let even = self.at(Expr::symbol(SINE), u.clone()) / Expr::symbol(SINE);
        let square = if self.e > 0 { 1 - u.pow(2) } else { u.pow(2) - 1 };
        self.goal.substitution(self.cos(), -self.e * self.by_square(&even, SINE, square)? / &self.slope)
    }

    fn by_tangent(&self) -> Result<Move> {
        let u = self.goal.new_symbol();
        let cosine = Expr::symbol(COSINE);
        let secant_squared = 1 + self.e * u.clone().pow(2);
        let even = self.at(&u * &cosine, cosine.clone()) * cosine.pow(2);
        let integrand = self.by_square(&even, COSINE, 1 / &secant_squared)? / &self.slope;
        Ok(self.goal.substitution(self.tan(), integrand)?.with_shortcuts(self.of_tangent(&u, &self.angle)?))
    }

    /// Weierstrass's substitution, which makes any rational function of a sine and a cosine a rational one.
    fn by_half_angle(&self) -> Result<Move> {
        let u = self.goal.new_symbol();
        let half = self.goal.normal(&self.angle.view().signed_terms().map(|term| term / 2).sum())?;
        let below = 1 + u.clone().pow(2);
        let integrand = self.at(2 * &u / &below, (1 - u.clone().pow(2)) / &below) * 2 / (below * &self.slope);
        let integrand = self.field.factored(&self.field.read(&integrand)?, Order::Descending)?;
        Ok(self
            .goal
            .substitution(half.clone().through(Func::Tan), integrand)?
            .with_shortcuts(self.of_tangent(&u, &half)?))
    }

    /// What is simpler by the angle than by its tangent `u`.
    fn of_tangent(&self, u: &Expr, angle: &Expr) -> Result<Vec<(Expr, Expr)>> {
        let log = |argument: Expr| self.goal.normal(&argument.through(Func::Log));
        let log_cos = self.of([Func::Cos, Func::Cosh], angle).through(Func::Log);
        Ok(match self.e {
            1 => vec![(u.clone().through(Func::Atan), angle.clone()), (log(u.clone().pow(2) + 1)?, -2 * log_cos)],
            _ => vec![(log(u + 1)?, angle - &log_cos), (log(u - 1)?, -angle - log_cos)],
        })
    }

    /// `weight*sin^m*cos^n`.
    fn monomial(&self, m: i64, n: i64, weight: Expr) -> Offer {
        let is_odd = |power: i64| power > 0 && power % 2 == 1;
        let standard = |integral: Expr| Move::done("This is a standard integral:", &weight * integral / &self.slope);
        let log = |argument: Expr| argument.through(Func::Log);
        Ok(Some(match (m, n) {
            (0, 0) => standard(self.angle.clone()),
            (0, -2) => standard(self.tan()),
            (-2, 0) => standard(-1 / self.tan()),
            (0, -1) if self.e > 0 => standard(log(self.angle.clone().through(Func::Sec) + self.tan())),
            (0, -1) => standard(self.sin().through(Func::Atan)),
            (-1, 0) => standard(log(
                self.of([Func::Tan, Func::Tanh], &self.angle.view().signed_terms().map(|term| term / 2).sum())
            )),
            _ if is_odd(n) && (!is_odd(m) || n <= m) => self.by_sine()?,
            _ if is_odd(m) => self.by_cosine()?,
            (0.., 0..) => return Ok(None),
            _ if m + n <= 0 && (m + n) % 2 == 0 => self.by_tangent()?,
            _ => self.reduced(m, n, weight)?,
        }))
    }

    /// The derivative of `sin^(m + 1)*cos^(n + 1)` ties the integral for `(m, n)` to that for `(m, n + 2)`, and to that for
    /// `(m + 2, n)`. So the exponents are brought towards zero.
    fn reduced(&self, mut m: i64, mut n: i64, mut weight: Expr) -> Result<Move> {
        let power = |m: i64, n: i64| self.sin().pow(m) * self.cos().pow(n);
        let mut known = Vec::new();
        while m.abs() > 1 || n.abs() > 1 {
            let (term, factor, next) = match (m, n) {
                (2.., _) if m + n != 0 => {
                    (-self.e * power(m - 1, n + 1) / (m + n), Expr::from(self.e * (m - 1)) / (m + n), (m - 2, n))
                }
                (_, 2..) if m + n != 0 => (power(m + 1, n - 1) / (m + n), Expr::from(n - 1) / (m + n), (m, n - 2)),
                (_, ..=-2) => (-power(m + 1, n + 1) / (n + 1), Expr::from(m + n + 2) / (n + 1), (m, n + 2)),
                _ => (power(m + 1, n + 1) / (m + 1), Expr::from(self.e * (m + n + 2)) / (m + 1), (m + 2, n)),
            };
            known.push(&weight * term / &self.slope);
            weight = self.goal.normal(&(weight * factor))?;
            (m, n) = next;
        }
        let rest = (!weight.is_int(0)).then(|| weight * power(m, n));
        Ok(Move { known: known.into_iter().sum(), ..Move::split("Lower the powers by the reduction formulas:", rest) })
    }
}

/// A product of sines and cosines of several angles reads best as a sum.
pub(super) fn several_angles(goal: &Goal) -> Offer {
    let powers = goal.powers();
    if !powers.iter().all(|power| power.0.is_wave())
        || powers.iter().all(|power| power.0.last().is_same(powers[0].0.last()))
    {
        return Ok(None);
    }
    if linear_waves(goal)?.len() == powers.len() { products_to_sums(goal) } else { Ok(None) }
}

pub(super) fn products_to_sums(goal: &Goal) -> Offer {
    let is_wave = |power: &&(View<'_>, Number)| {
        matches!(power.0.function(), Some(Func::Sin | Func::Cos | Func::Sinh | Func::Cosh))
    };
    let powers = goal.powers();
    let waves = Vec::from_iter(powers.iter().filter(is_wave));
    if waves.is_empty() || waves.iter().any(|power| !power.1.is_integer() || power.1.is_negative()) {
        return Ok(None);
    }
    let field = goal.field();
    let value = field.read(&goal.integrand)?;
    let Some(sum) = linearised(&field, &value.numerator(), 2..=u64::MAX)? else { return Ok(None) };
    let divisor = field.write_poly(&value.denominator(), Order::Descending)?;
    let sum = goal.normal(&sum)?;
    Ok(Some(Move::split(
        "Write the products and powers of waves as sums:",
        sum.view().signed_terms().map(|term| term / &divisor),
    )))
}

/// Angles that differ by constants are taken apart, so that one is left.
pub(super) fn addition_formulas(goal: &Goal) -> Offer {
    let calls = linear_waves(goal)?;
    let is_shifted = |call: &View<'_>| call.last().terms().iter().any(|term| !goal.varies(term.0));
    if !calls.iter().any(is_shifted) || calls.iter().all(|call| call.last().is_same(calls[0].last())) {
        return Ok(None);
    }
    let field = Field::formal(goal.context(), Identities { quotients: true, angles: true, ..Identities::default() });
    Ok(Some(Move::split("Apply the addition formulas:", [field.write(&field.read(&goal.integrand)?)?])))
}
