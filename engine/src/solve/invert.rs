//! Undoing a function: from `f(u) = c` to equations for `u`. No root is lost, and those that are gained are dropped later.

use super::Solution;
use super::off_axis::{off_axis_equations, turned};
use crate::algebra::decide;
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Result};
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;

/// What `atom = value` comes to.
#[derive(Default)]
pub(super) struct Inversion {
    /// A root is one of `inner = one of the values`, or of one of the `others`.
    pub inner: Expr,
    pub values: Vec<Expr>,
    /// What the values need in order to give roots.
    pub conditions: Vec<Condition>,
    /// Equations for the roots at which `inner` is not real.
    pub others: Vec<Expr>,
    /// Whether there are infinitely many complex roots and no real one.
    pub left_out: bool,
}

/// Whether the complex roots under this atom come in infinite families, so that only real ones are wanted.
pub(super) fn is_transcendental(atom: View<'_>) -> bool {
    matches!(atom.token(), Token::Pow | Token::Call(..)) && atom.as_power().is_none()
}

/// With `real`, the unknown is real. What the inverse takes for granted of the parameters is added to `solution`.
pub(super) fn invert(
    context: &Context,
    atom: View<'_>,
    name: &str,
    value: &Expr,
    real: bool,
    solution: &mut Solution,
) -> Result<Inversion> {
    let mut inverter = Inverter { context, atom, name, value, solution };
    let one_to_one =
        |inner: View<'_>, value| Inversion { inner: inner.copied(), values: vec![value], ..Default::default() };
    if let Some((base, exponent)) = atom.as_power() {
        return inverter.power(base.copied(), &exponent, real);
    }
    match atom.token() {
        Token::Pow | Token::Call(Func::Root, _) => {
            let (base, other) = atom.sides();
            match (base.holds(name), other.holds(name), atom.token()) {
                (true, false, Token::Pow) => inverter.parametric_power(base.copied(), other.copied()),
                (false, true, Token::Pow) => inverter.exponential(base.copied(), other.copied()),
                (true, false, _) => Ok(one_to_one(base, value.clone().pow(other.copied()))),
                _ => Err(inverter.no_inverse()),
            }
        }
        Token::Call(function, 1) => match (function.row().odd_root, function.undone_by()) {
            (Some(degree), _) => Ok(one_to_one(atom.last(), value.clone().pow(i32::from(degree)))),
            (_, Some(inverse)) => Ok(one_to_one(atom.last(), value.clone().through(inverse))),
            _ => inverter.many_to_one(function, atom.last().copied()),
        },
        _ => Err(inverter.no_inverse()),
    }
}

struct Inverter<'a> {
    context: &'a Context,
    atom: View<'a>,
    name: &'a str,
    value: &'a Expr,
    solution: &'a mut Solution,
}

impl Inverter<'_> {
    fn refusal(&self, why: &str) -> Error {
        let value = self.value.view().excerpt();
        Error::unsupported(format!("cannot solve `{} = {value}` completely: {why}", self.atom.excerpt()))
    }

    fn no_inverse(&self) -> Error {
        self.refusal("there is no method for that function")
    }

    fn is_real(&self, expr: &Expr) -> Result<bool> {
        Ok(decide::signs(self.context, expr)?.is(Signs::REAL))
    }

    /// The principal power `u^q = c` holds only if `u` is `c^(1/q)` turned by `k/q` full turns, for a whole `k` that
    /// leaves the angle of `u` within half a turn.
    fn power(&self, inner: Expr, exponent: &Number, real: bool) -> Result<Inversion> {
        let root = |of: Expr| of.pow(1 / Expr::number(exponent));
        let mut values = vec![root(self.value.clone())];
        if exponent.abs() <= Number::ONE {
            return Ok(Inversion { inner, values, ..Default::default() });
        } else if real && self.is_real(&inner)? {
            if exponent.is_integer() || !self.is_real(self.value)? {
                values.push(-root(self.value.clone().through(Func::Abs)));
            }
            return Ok(Inversion { inner, values, ..Default::default() });
        }
        let is_positive = decide::signs(self.context, self.value)?.is(Signs::NOT_NEGATIVE);
        let most = (exponent.abs().floor().to_i64().unwrap_or(i64::MAX - 1) + i64::from(!is_positive)) / 2;
        self.context.budget.foresee(cost::BRANCH as f64 * most as f64)?;
        for k in (1..=most).flat_map(|k| [-k, k]) {
            values.push(&values[0] * turned(2 * k * Expr::constant(Constant::Pi) / Expr::number(exponent)));
        }
        Ok(Inversion { inner, values, ..Default::default() })
    }

    /// Records what is taken for granted, with the sentence for it, unless it holds anyway. It must be possible.
    fn grant(&mut self, text: String, conditions: Vec<Condition>) -> Result<()> {
        let count = conditions.len();
        match decide::needed(self.context, conditions)?.ok_or_else(|| self.no_inverse())? {
            all if all.len() == count => self.solution.assume_as(text, all),
            some => self.solution.assume(some),
        }
        Ok(())
    }

    /// `u^a = c` for an exponent that is not a number, and a positive `u`.
    fn parametric_power(&mut self, inner: Expr, exponent: Expr) -> Result<Inversion> {
        if !self.is_real(&exponent)? {
            return Err(self.no_inverse());
        } else if decide::is_zero(self.context, self.value)? {
            return Ok(Inversion { inner, values: vec![Expr::default()], ..Default::default() });
        }
        let granted = vec![
            Condition::new(inner.clone(), Relation::Positive),
            Condition::new(exponent.clone(), Relation::NotZero),
        ];
        self.grant(format!("assuming {inner} > 0 and {exponent} != 0"), granted)?;
        let conditions = decide::needed(self.context, vec![Condition::new(self.value.clone(), Relation::Positive)])?;
        let values = conditions.iter().map(|_| self.value.clone().pow(1 / &exponent)).collect();
        Ok(Inversion {
            inner,
            values,
            left_out: conditions.is_none(),
            conditions: conditions.unwrap_or_default(),
            others: Vec::new(),
        })
    }

    /// `b^u = c` for a positive base.
    fn exponential(&mut self, base: Expr, exponent: Expr) -> Result<Inversion> {
        let granted =
            vec![Condition::new(base.clone(), Relation::Positive), Condition::new(&base - 1, Relation::NotZero)];
        self.grant(format!("assuming {base} > 0 and {base} != 1"), granted)?;
        let positive = Condition::new(base.clone(), Relation::Positive);
        let context = decide::assuming(self.context, [&positive])?;
        let natural = context.normal(&(&exponent * base.clone().through(Func::Log)))?;
        let mut inversion =
            Inverter { context: &context, solution: self.solution, ..*self }.many_to_one(Func::Exp, natural)?;
        inversion.inner = exponent;
        inversion.values.iter_mut().for_each(|value| *value = Expr::call(Func::Log, &[self.value, &base]));
        Ok(inversion)
    }

    /// `abs`, `exp`, and the circular and hyperbolic functions, which take each complex value many times. At a real
    /// argument they have a range, and within it one or two inverses, or else infinitely many.
    fn many_to_one(&mut self, function: Func, inner: Expr) -> Result<Inversion> {
        use Func::*;
        let c = self.value;
        let at_least_zero = |expr: Expr| Condition::new(expr, Relation::NotNegative);
        let positive = |expr: Expr| Condition::new(expr, Relation::Positive);
        let mut range = vec![Condition::new(c.clone(), Relation::Real)];
        range.extend(match function {
            Abs => vec![at_least_zero(c.clone())],
            Exp => vec![positive(c.clone())],
            Cosh => vec![at_least_zero(c - 1)],
            Sech => vec![positive(c.clone()), at_least_zero(1 - c)],
            Tanh => vec![positive(1 - c * c)],
            Coth => vec![positive(c * c - 1)],
            Sin | Cos => vec![at_least_zero(1 - c * c)],
            Sec | Csc => vec![at_least_zero(c * c - 1)],
            Csch => vec![Condition::new(c.clone(), Relation::NotZero)],
            Sinh | Tan | Cot => Vec::new(),
            _ => return Err(self.no_inverse()),
        });
        let inverse = Func::ALL.iter().find(|inverse| inverse.undone_by() == Some(function));
        let principal = inverse.map_or_else(|| c.clone(), |&inverse| c.clone().through(inverse));
        if function == Exp && decide::is_zero(self.context, c)? {
            return Ok(Inversion::default());
        }
        let conditions = decide::needed(self.context, range)?;
        let is_periodic = matches!(function, Sin | Cos | Tan | Cot | Sec | Csc);
        if is_periodic && conditions.is_some() {
            return Err(self.refusal("the function is periodic, so there may be infinitely many roots"));
        }
        let others = off_axis_equations(self.context, function, &inner, self.name, &principal, self.solution)?;
        let others = others.ok_or_else(|| self.refusal("its argument need not be real"))?;
        let values = match conditions {
            None => Vec::new(),
            Some(_) if matches!(function, Abs | Cosh | Sech) => vec![-&principal, principal],
            Some(_) => vec![principal],
        };
        let left_out = conditions.is_none() && function != Abs;
        Ok(Inversion { inner, values, conditions: conditions.unwrap_or_default(), others, left_out })
    }
}
