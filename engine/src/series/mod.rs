//! Taylor coefficients at zero, by the arithmetic of power series.

mod arithmetic;
mod functions;
mod special;

use arithmetic::{Algebra, Series, Stop};

use crate::algebra::{Field, Order, Ring, Scalar, decide};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Func, Signs, Token, View};
use crate::poly::Dense;
use crate::rewrite::Context;

/// How many more terms than wanted are worked out at the most, to get past cancellation.
const MOST_SURPLUS: i64 = 512;
const MOST_RAMIFICATION: i64 = 60;

pub(crate) fn coefficients(context: &Context, expr: &Expr, variable: &str, count: usize) -> Result<Vec<Expr>> {
    context.budget.tokens(count.saturating_mul(40))?;
    decide::check_defined(context, expr, &[], false)?;
    let field = Field::new(context);
    let normal = context.normal(expr)?;
    let ring = Ring::new(&field, variable)?;
    let refusal = |why: &str| {
        Error::unsupported(format!("`{}` has no power series at {variable} = 0: {why}", expr.view().excerpt()))
    };
    let mut expansion = Expansion { ring, normal: &normal, variable, count: count as i64, ramification: 1 };
    let values = expansion.both_sides().map_err(|stop| match stop {
        Stop::Fault(error) => error,
        Stop::NoSeries(why) => refusal(&why),
        Stop::Ramified(_) => refusal("it has a branch point there"),
        Stop::Imprecise => refusal("a divisor is zero as far as it was expanded"),
    })?;
    // The series is found beside the point, where a function in pieces may differ from its value there.
    if let Some(limit) = values.first()
        && normal.has(|token| matches!(token, Token::Call(function, _) if function.is_piecewise()))
        && let Some(value) = decide::evidence(context.substitute(&normal, &[(variable, &Expr::default())]))?
        && decide::differs_from_zero(context, &(value - field.write(limit)?))?
    {
        return Err(refusal("it is not continuous there"));
    }
    values.into_iter().map(|value| field.expanded(&field.shortened(value)?, Order::Descending)).collect()
}

/// A series, with whether it is proved to be real near the point.
type Term = Result<(Series, bool), Stop>;

struct Expansion<'a> {
    ring: Ring<'a>,
    normal: &'a Expr,
    variable: &'a str,
    count: i64,
    /// The series are in `t`, with the variable `t^ramification` or its negative, for a positive `t`.
    ramification: i64,
}

impl Expansion<'_> {
    /// A root or an absolute value of something that vanishes is expanded on each side of zero, and the two must agree.
    fn both_sides(&mut self) -> Result<Vec<Scalar>, Stop> {
        let (right, is_one_sided) = self.one_side(1)?;
        if is_one_sided {
            let left = self.one_side(-1)?.0;
            if !self.ring.sub(left, &right)?.is_empty() {
                return Err(Stop::NoSeries("the two sides of zero differ".into()));
            }
        }
        Ok(right)
    }

    fn one_side(&mut self, side: i64) -> Result<(Vec<Scalar>, bool), Stop> {
        let mut surplus = 2;
        loop {
            let wanted = self.count * self.ramification;
            let algebra = Algebra::new(self.ring, wanted + surplus);
            match self.evaluate(&algebra, side) {
                Ok(series) if series.known >= wanted => {
                    let context = self.ring.field.context;
                    let conditions = algebra.conditions.take();
                    context.rely_on(decide::needed(context, conditions.clone())?.unwrap_or(conditions));
                    return Ok((self.read_off(&series, side)?, algebra.is_one_sided.get()));
                }
                Err(Stop::Ramified(times)) if times.saturating_mul(self.ramification) <= MOST_RAMIFICATION => {
                    self.ramification *= times
                }
                Ok(_) | Err(Stop::Imprecise) if surplus < MOST_SURPLUS => surplus *= 4,
                Ok(_) => return Err(Stop::Imprecise),
                Err(stop) => return Err(stop),
            }
        }
    }

    fn read_off(&self, series: &Series, side: i64) -> Result<Vec<Scalar>, Stop> {
        let mut values = vec![Scalar::ZERO; self.count as usize];
        for (power, coefficient) in
            (series.valuation..self.count * self.ramification).zip(&series.terms).filter(|term| !term.1.is_zero())
        {
            let degree = power / self.ramification;
            if power % self.ramification != 0 {
                return Err(Stop::Ramified(self.ramification));
            } else if power < 0 {
                return Err(Stop::NoSeries(format!("it has a pole of order {}", -degree)));
            }
            values[degree as usize] = if side < 0 && degree % 2 == 1 { -coefficient } else { coefficient.clone() };
        }
        Ok(values)
    }

    /// A part without the variable, and whether it is proved to be real.
    fn constant(&self, part: View<'_>) -> Result<(Series, bool)> {
        let field = self.ring.field;
        let part = part.copied();
        let is_real = decide::quick_signs(field.context, &part)?.is(Signs::REAL);
        Ok((Series::constant(field.read(&part)?), is_real))
    }

    /// Runs the tokens on a stack of series. A part without the variable stays unread until its parent needs it.
    fn evaluate(&self, algebra: &Algebra<'_>, side: i64) -> Result<Series, Stop> {
        // A failure waits on the stack, since it may lie in a branch that is not taken.
        let mut stack = Vec::<Option<Term>>::new();
        for view in self.normal.tokens() {
            let operands = stack.split_off(stack.len() - view.token().arity());
            if operands.iter().all(Option::is_none) {
                let is_variable = view.symbol() == Some(self.variable);
                stack.push(is_variable.then(|| Ok((Series::monomial(side.into(), self.ramification), true))));
                continue;
            }
            match self.operate(algebra, view, operands) {
                Err(Stop::Fault(error)) if error.is_limit() || error.kind() == ErrorKind::Interrupted => {
                    return Err(error.into());
                }
                term => stack.push(Some(term)),
            }
        }
        Ok(self.read(stack.pop().flatten(), self.normal.view())?.0)
    }

    fn read(&self, term: Option<Term>, part: View<'_>) -> Term {
        term.unwrap_or_else(|| Ok(self.constant(part)?))
    }

    fn operate(&self, algebra: &Algebra<'_>, view: View<'_>, operands: Vec<Option<Term>>) -> Term {
        let varies: Vec<_> = operands.iter().map(Option::is_some).collect();
        let mut operands = operands.into_iter().zip(view.operands());
        if let Token::Call(function, _) = view.token()
            && view.token().is_lazy()
        {
            let mut read =
                |skipped| operands.nth(skipped).map_or(Err(Stop::Imprecise), |(term, part)| self.read(term, part));
            let holds = algebra.holds(&read(0)?.0)?;
            let truth = |holds: bool| Ok((Series::constant(i64::from(holds).into()), true));
            return match function {
                Func::If => read(usize::from(!holds)),
                _ if holds == (function == Func::Or) => truth(holds),
                _ => truth(algebra.holds(&read(0)?.0)?),
            };
        } else if view.bound_name().is_some() {
            return Err(Error::unsupported(format!("there is no series here for `{}`", view.spelling())).into());
        }
        let exponent_varies = varies.last() == Some(&true);
        let (operands, are_real): (Vec<_>, Vec<_>) =
            operands.map(|(term, part)| self.read(term, part)).collect::<Result<_, _>>()?;
        let is_real = !are_real.contains(&false);
        // An exponent has no cut to cross.
        algebra.is_real.set(if view.token() == Token::Pow { are_real[0] } else { is_real });
        algebra.leaves_axis.set(false);
        let series = match (view.token(), &operands[..]) {
            (Token::Neg, [u]) => u.negated(),
            (Token::Add, [u, v]) => algebra.shortened(algebra.add(u, v)?)?,
            (Token::Sub, [u, v]) => algebra.shortened(algebra.add(u, &v.negated())?)?,
            (Token::Mul, [u, v]) => algebra.mul(u, v)?,
            (Token::Div, [u, v]) => algebra.div(u, v)?,
            (Token::Pow, [u, v]) if exponent_varies => {
                algebra.call(Func::Exp, &algebra.mul(v, &algebra.call(Func::Log, u)?)?)?
            }
            (Token::Pow, [u, v]) => algebra.pow(u, &v.coefficient(0))?,
            (Token::Call(Func::Root, _), [u, v]) if !exponent_varies => algebra.real_root(u, &v.coefficient(0))?,
            (Token::Call(function, _), [u, v]) => algebra.call_on_two(function, [u, v], [varies[0], varies[1]])?,
            (Token::Call(function, _), [u]) => algebra.call(function, u)?,
            _ => return Err(Error::unsupported(format!("there is no series here for `{}`", view.spelling())).into()),
        };
        let is_modulus = view.token() == Token::Call(Func::Abs, 1);
        Ok((series, is_modulus || (is_real && !algebra.leaves_axis.get())))
    }
}
