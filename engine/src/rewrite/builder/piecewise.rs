//! Comparisons, choices and roundings, where the form of their arguments settles them.

use super::Builder;
use crate::error::{Error, Result};
use crate::expr::{Func, Signs};
use crate::number::Number;
use crate::rewrite::parts::{Head, Id, Item, Ratio};

impl Builder {
    /// The part `1/0`, which stands for a value that does not exist. It occurs only where a lazy call may not need it.
    pub fn undefined(&mut self) -> Id {
        let zero = self.parts.multiple(&Number::ZERO, Id::ONE);
        self.parts.product(&[Item { part: zero, number: Ratio::MINUS_ONE }])
    }

    /// Pushes a part that is needed.
    pub fn push_needed(&mut self, id: Id) -> Result<()> {
        match *self.parts.factors(id) {
            [Item { part, number: Ratio::MINUS_ONE }] if self.parts.number(part).is_some() => {
                Err(Error::undefined("a value that is needed is undefined"))
            }
            _ => {
                self.push(id);
                Ok(())
            }
        }
    }

    /// Whether a condition holds, if its form shows that.
    pub fn truth(&mut self, condition: Id) -> Option<bool> {
        match self.signs(condition) {
            Signs::ZERO => Some(false),
            Signs::NONE => None,
            signs => (!signs.may_be(Signs::ZERO)).then_some(true),
        }
    }

    /// Whether a comparison holds, if the form of the difference shows that.
    pub(super) fn compare(&mut self, comparison: Func, left: Id, right: Id) -> Result<Option<bool>> {
        self.push(left);
        self.push(right);
        self.negate();
        self.add(2)?;
        let difference = self.pop_part()?;
        Ok(comparison.verdict(self.signs(difference)))
    }

    /// Pushes the value of `if`, `and` or `or`, if that is simpler.
    pub(super) fn choose(&mut self, function: Func, arguments: &[Id]) -> Result<bool> {
        let truth = self.truth(arguments[0]);
        let decisive = function == Func::Or;
        match (function, truth) {
            (Func::If, Some(holds)) => self.push_needed(arguments[if holds { 1 } else { 2 }])?,
            (Func::If, None) if arguments[1] == arguments[2] => self.push_needed(arguments[1])?,
            (Func::If, None) => return Ok(false),
            (_, Some(holds)) if holds == decisive => self.number(i64::from(decisive).into()),
            (_, Some(_)) => self.push_truth(arguments[1])?,
            (_, None) => match self.truth(arguments[1]) {
                Some(holds) if holds == decisive => self.number(i64::from(decisive).into()),
                Some(_) => self.push_truth(arguments[0])?,
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    /// Pushes 1 or 0 for a condition.
    fn push_truth(&mut self, condition: Id) -> Result<()> {
        self.push_needed(condition)?;
        match self.parts[condition].head {
            Head::Call(function)
                if function.is_comparison() || matches!(function, Func::And | Func::Or | Func::Not) =>
            {
                Ok(())
            }
            _ => {
                self.number(Number::ZERO);
                self.call(Func::NotEqual)
            }
        }
    }
}
