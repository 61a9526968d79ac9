//! Undoing a function: from `f(u) = c` to equations for `u`. No root is lost, and those that are gained are dropped later.

use super::counter::linear_in;
use super::family::{Progression, merged};
use super::off_axis::{off_axis_equations, turned};
use crate::algebra::decide;
use crate::algebra::simplify::simplify;
use crate::caveat::{Condition, Relation};
use crate::cost;
use crate::error::{Error, Reason, Result};
use crate::expr::{Constant, Expr, Func, Signs, Token, View};
use crate::number::Number;
use crate::rewrite::Context;
use crate::solve::Solution;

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
    /// Whether each of the values, under the conditions, gives the atom its value.
    pub is_reversible: bool,
}

/// Whether the complex roots under this atom come in infinite families, so that only real ones are wanted.
pub(super) fn is_transcendental(atom: View<'_>) -> bool {
    matches!(atom.token(), Token::Pow | Token::Call(..)) && atom.as_power().is_none()
}

pub(super) fn log_size(value: &Expr) -> Expr {
    value.clone().through(Func::Abs).through(Func::Log)
}

/// With `real`, the unknown is real. What the inverse takes for granted of the parameters is added to `solution`.
pub(super) fn invert(
    context: &Context,
    atom: View<'_>,
    [name, counter]: [&str; 2],
    value: &Expr,
    real: bool,
    solution: &mut Solution,
) -> Result<Inversion> {
    let mut inverter = Inverter { context, atom, name, counter, value, solution };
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
                (false, true, Token::Pow) if decide::signs(context, &base.copied())? != Signs::NEGATIVE => {
                    inverter.exponential(base.copied(), other.copied())
                }
                (_, _, Token::Pow) => inverter.by_magnitudes(base.copied(), other.copied()),
                (true, false, _) => Ok(one_to_one(base, value.clone().pow(other.copied()))),
                _ => Err(inverter.no_inverse()),
            }
        }
        Token::Call(Func::LambertW | Func::LambertBranch, _) => {
            Ok(one_to_one(atom.operands().next().unwrap_or(atom), value * value.clone().through(Func::Exp)))
        }
        Token::Call(Func::Atan2, _) => {
            let [y, x] = [atom.sides().0.copied(), atom.last().copied()];
            let others = vec![y * value.clone().through(Func::Cos) - x * value.clone().through(Func::Sin)];
            Ok(Inversion { others, ..Default::default() })
        }
        Token::Call(function, 1) => match (function.row().odd_root, function.undone_by()) {
            (Some(degree), _) => Ok(one_to_one(atom.last(), value.clone().pow(i32::from(degree)))),
            (_, Some(inverse)) => {
                let inversion = one_to_one(atom.last(), value.clone().through(inverse));
                Ok(match inverter.principal_range(function)? {
                    Some(conditions) => Inversion { conditions, is_reversible: true, ..inversion },
                    None => inversion,
                })
            }
            _ => inverter.many_to_one(function, atom.last().copied()),
        },
        _ => Err(inverter.no_inverse()),
    }
}

struct Inverter<'a> {
    context: &'a Context,
    atom: View<'a>,
    name: &'a str,
    counter: &'a str,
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
            // Such a power is never negative.
            let is_open = !exponent.is_integer() && !self.value.view().is_constant() && self.is_real(self.value)?;
            let conditions = Vec::from_iter(is_open.then(|| Condition::new(self.value.clone(), Relation::NotNegative)));
            return Ok(Inversion { inner, values, conditions, ..Default::default() });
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
            ..Default::default()
        })
    }

    /// `u^v = c` for real `u` and `v`, where `u` may be negative: `u` is zero, or `abs(u)^v` is `abs(c)`.
    fn by_magnitudes(&self, base: Expr, exponent: Expr) -> Result<Inversion> {
        if !self.is_real(&base)? || !self.is_real(&exponent)? {
            return Err(self.refusal("its base or its exponent need not be real"));
        }
        let mut others = Vec::from_iter(base.holds(self.name).then(|| base.clone()));
        if !decide::is_zero(self.context, self.value)? {
            others.push(exponent * log_size(&base) - log_size(self.value));
        }
        Ok(Inversion { others, ..Default::default() })
    }

    /// What a real value must meet for an inverse circular function to have it.
    fn principal_range(&self, function: Func) -> Result<Option<Vec<Condition>>> {
        let quarter_turn = Expr::constant(Constant::Pi) / 2;
        let (from_middle, relation) = match function {
            Func::Asin => (self.value.clone(), Relation::NotNegative),
            Func::Acos => (self.value - &quarter_turn, Relation::NotNegative),
            Func::Atan => (self.value.clone(), Relation::Positive),
            _ => return Ok(None),
        };
        let sides = [&quarter_turn + &from_middle, quarter_turn - from_middle];
        Ok(self.is_real(self.value)?.then(|| sides.map(|side| Condition::new(side, relation)).into()))
    }

    /// `exp(I*u) = c` for a real `u`, which winds around the unit circle.
    fn on_circle(&self, inner: Expr) -> Result<Inversion> {
        let angle = simplify(self.context, &self.value.clone().through(Func::Arg))?
            + 2 * Expr::symbol(self.counter) * Expr::constant(Constant::Pi);
        let conditions = decide::needed(
            self.context,
            vec![Condition::new(self.value.clone().through(Func::Abs) - 1, Relation::Zero)],
        )?;
        let values = Vec::from_iter(conditions.is_some().then(|| angle * Expr::constant(Constant::I)));
        let left_out = conditions.is_none();
        Ok(Inversion {
            inner,
            values,
            conditions: conditions.unwrap_or_default(),
            left_out,
            is_reversible: true,
            ..Default::default()
        })
    }

    /// All the real angles at which a circular function has the value.
    fn angles(&self, function: Func, inner: &Expr) -> Result<Vec<Expr>> {
        use Func::*;
        let (context, half_turn) = (self.context, Expr::constant(Constant::Pi));
        let c = if matches!(function, Sec | Csc) { 1 / self.value } else { self.value.clone() };
        let principal = match function {
            Sin | Csc => c.through(Asin),
            Cos | Sec => c.through(Acos),
            Cot if decide::signs(context, &c)?.may_be(Signs::ZERO) => &half_turn / 2 - c.through(Atan),
            Cot => (1 / c).through(Atan),
            _ => c.through(Atan),
        };
        let principal = simplify(context, &principal)?;
        let firsts = match function {
            Sin | Csc => [principal.clone(), &half_turn - principal],
            Cos | Sec => [principal.clone(), -principal],
            _ => [principal.clone(), &half_turn + principal],
        };
        let progressions = merged(context, firsts.map(|first| Progression { first, step: 2 * &half_turn }).into())?;
        // A linear angle makes a progression of the roots too, which is cut to any bounds at the end.
        let range = if linear_in(context, inner, self.name)?.is_some() { None } else { decide::range(context, inner)? };
        let mut angles = Vec::new();
        for Progression { first, step } in progressions {
            let count_at = |end: &Number| decide::range(context, &((Expr::number(end) - &first) / &step));
            if let Some([low, high]) = &range
                && let (Some([least, _]), Some([_, most])) = (count_at(low)?, count_at(high)?)
            {
                context.budget.foresee(cost::BRANCH as f64 * (most.to_f64() - least.to_f64()))?;
                let [least, most] =
                    [least.ceil(), most.floor()].map(|count| count.to_i64().ok_or_else(|| self.no_inverse()));
                angles.extend((least?..=most?).map(|count| &first + count * &step));
            } else if self.value.holds(self.counter) {
                return Err(self.refusal("its roots come in families of families").because(Reason::NeedsInterval));
            } else {
                angles.push(first + Expr::symbol(self.counter) * step);
            }
        }
        Ok(angles)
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
        } else if function == Exp
            && c.view().is_constant()
            && inner.is_complex_by_form()
            && self.is_real(&(&inner / Expr::constant(Constant::I)))?
        {
            return self.on_circle(inner);
        }
        let conditions = decide::needed(self.context, range)?;
        let others = off_axis_equations(self.context, function, &inner, self.name, &principal, self.solution)?;
        let others = others.ok_or_else(|| self.refusal("its argument need not be real"))?;
        let values = match conditions {
            None => Vec::new(),
            Some(_) if function.is_circular() => self.angles(function, &inner)?,
            Some(_) if matches!(function, Abs | Cosh | Sech) => vec![-&principal, principal],
            Some(_) => vec![principal],
        };
        let left_out = conditions.is_none() && function != Abs;
        Ok(Inversion {
            inner,
            values,
            conditions: conditions.unwrap_or_default(),
            others,
            left_out,
            is_reversible: true,
        })
    }
}
