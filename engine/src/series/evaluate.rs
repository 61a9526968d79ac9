//! The series of an expression, by running its tokens on a stack of series.

use super::arithmetic::Algebra;
use super::functions::unknown;
use super::swing;
use super::terms::{Outcome, Series, Stop};
use crate::algebra::decide;
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, Func, Signs, Token, View};

/// A series, with whether it is proved to be real near the point.
pub(super) type Value = Outcome<(Series, bool)>;

impl Algebra<'_> {
    /// Of a normal form. A part without the variable stays unread until its parent needs it.
    pub fn evaluate(&self, normal: &Expr, variable: &Series) -> Value {
        // A failure waits on the stack, since it may lie in a branch that is not taken.
        let mut stack = Vec::<Option<Value>>::new();
        for view in normal.tokens() {
            let operands = stack.split_off(stack.len() - view.token().arity());
            if operands.iter().all(Option::is_none) {
                stack.push((view.symbol() == Some(self.name)).then(|| Ok((variable.clone(), true))));
                continue;
            }
            match self.operate(view, operands) {
                Err(Stop::Fault(error)) if error.is_limit() || error.kind() == ErrorKind::Interrupted => {
                    return Err(error.into());
                }
                Err(stop @ (Stop::Needs(_) | Stop::Faster(_))) => return Err(stop),
                value => stack.push(Some(value)),
            }
        }
        self.read(stack.pop().flatten(), normal.view())
    }

    fn read(&self, value: Option<Value>, part: View<'_>) -> Value {
        value.unwrap_or_else(|| {
            let part = part.copied();
            swing::check_bounded(self.field.context, &part)?;
            let is_real = decide::quick_signs(self.field.context, &part)?.is(Signs::REAL)
                || !part.is_complex_by_form() && decide::signs(self.field.context, &part)?.is(Signs::REAL);
            Ok((Series::constant(self.field.read(&part)?), is_real))
        })
    }

    fn operate(&self, view: View<'_>, operands: Vec<Option<Value>>) -> Value {
        let varies = Vec::from_iter(operands.iter().map(Option::is_some));
        let mut operands = operands.into_iter().zip(view.operands());
        if let Token::Call(function, _) = view.token()
            && view.token().is_lazy()
        {
            let mut read =
                |skipped| operands.nth(skipped).map_or(Err(Stop::Imprecise), |(value, part)| self.read(value, part));
            let holds = self.holds(&read(0)?.0)?;
            let truth = |holds: bool| Ok((Series::constant(i64::from(holds)), true));
            return match function {
                Func::If => read(usize::from(!holds)),
                _ if holds == (function == Func::Or) => truth(holds),
                _ => truth(self.holds(&read(0)?.0)?),
            };
        } else if view.bound_name().is_some() {
            return Err(unknown(&view.spelling()));
        }
        let (operands, are_real): (Vec<_>, Vec<_>) =
            operands.map(|(value, part)| self.read(value, part)).collect::<Outcome<_>>()?;
        let is_real = !are_real.contains(&false);
        // An exponent has no cut to cross.
        self.notes.may_be_complex.set(!if view.token() == Token::Pow { are_real[0] } else { is_real });
        self.notes.leaves_axis.set(false);
        let series = match (view.token(), &operands[..]) {
            (Token::Neg, [u]) => u.negated(),
            (Token::Add, [u, v]) => self.shortened(self.add(u, v)?)?,
            (Token::Sub, [u, v]) => self.shortened(self.sub(u, v)?)?,
            (Token::Mul, [u, v]) => self.mul(u, v)?,
            (Token::Div, [u, v]) => self.div(u, v)?,
            (Token::Pow, [u, v]) if varies[1] => {
                let exponent = self.mul(v, &self.log(u)?)?;
                self.notes.may_be_complex.set(!is_real || self.notes.leaves_axis.get());
                self.exp(&exponent, &(view.last().copied() * view.sides().0.copied().through(Func::Log)))?
            }
            (Token::Pow, [_, _]) if swing::is_in(&view.last().copied()) => return Err(swing::too_wild().into()),
            (Token::Pow, [u, v]) => self.pow(u, &v.terms.first().map(|term| term.1.clone()).unwrap_or_default())?,
            (Token::Call(Func::Exp, _), [u]) => self.exp(u, &view.last().copied())?,
            (Token::Call(function, _), [u, v]) => self.call_on_two(function, [u, v], [varies[0], varies[1]])?,
            (Token::Call(function, _), [u]) => self.call(function, u)?,
            _ => return Err(unknown(&view.spelling())),
        };
        let is_real_valued = matches!(view.function(), Some(Func::Abs | Func::Re | Func::Im));
        Ok((series, is_real_valued || (is_real && !self.notes.leaves_axis.get())))
    }

    /// Worth its cost after a sum that was typed, whose terms may be related.
    fn shortened(&self, u: Series) -> Outcome {
        let terms =
            u.terms.into_iter().map(|(exponent, coefficient)| Ok((exponent, self.field.shortened(coefficient)?)));
        Ok(Series::new(terms.collect::<Result<_>>()?, u.known))
    }
}
