//! All partial derivatives by one reverse sweep, which adds a bounded number of entries for each one on the tape.

use super::lower::{Entry, Tape, Value};
use super::operation::Operation::{self, Add, Div, Mul, Neg, Sub, Unless, When};
use crate::error::Result;
use crate::expr::Func;
use crate::expr::function::Op;
use crate::rewrite::{NO_RULE, partial_name, refusal};

impl Tape {
    /// Appends to the one output its derivative by each input.
    pub fn add_gradient(&mut self) -> Result<()> {
        let mut adjoints: Vec<Option<Value>> = vec![None; self.entries.len()];
        adjoints[self.outputs[0] as usize] = Some(self.constant(1.0));
        // For each entry, the condition under which the output depends on it, unless it always does. A branch that is not
        // taken has the adjoint 0, but may have a slope that is NaN.
        let mut needs: Vec<Option<Value>> = vec![None; self.entries.len()];
        for at in (0..adjoints.len()).rev() {
            let (Some(adjoint), entry) = (adjoints[at], self.entries[at]) else { continue };
            for (position, operand) in self.operands(entry).into_iter().enumerate() {
                if self.as_constant(operand).is_some() || is_step(entry, position) {
                    continue;
                }
                let need = self.need_of_operand(entry, needs[at]);
                let (mut share, negative) = self.share(at as Value, position, adjoint)?;
                if let Some(need) = need {
                    share = self.apply(When, need, share);
                }
                needs[operand as usize] = match adjoints[operand as usize] {
                    Some(_) => needs[operand as usize].zip(need).map(|(one, other)| self.apply(Add, one, other)),
                    None => need,
                };
                adjoints[operand as usize] = Some(match adjoints[operand as usize] {
                    Some(sum) => self.apply(if negative { Sub } else { Add }, sum, share),
                    None if negative => self.apply(Neg, share, share),
                    None => share,
                });
            }
        }
        let zero = self.constant(0.0);
        self.outputs.extend(adjoints[..self.variables.len()].iter().map(|adjoint| adjoint.unwrap_or(zero)));
        Ok(())
    }

    /// A value that is positive where the operand is needed, and zero elsewhere.
    fn need_of_operand(&mut self, entry: Entry, need: Option<Value>) -> Option<Value> {
        let Entry::Apply(gate @ (When | Unless), condition, _) = entry else { return need };
        let one = self.constant(1.0);
        let own = self.apply(gate, condition, one);
        Some(need.map_or(own, |need| self.apply(When, need, own)))
    }

    /// The adjoint of an entry times its derivative by one operand, and whether that is to be subtracted.
    fn share(&mut self, value: Value, position: usize, adjoint: Value) -> Result<(Value, bool)> {
        let slope = match (self.entries[value as usize], position) {
            (Entry::Apply(Add | When | Unless, ..), _) | (Entry::Apply(Sub, ..), 0) => return Ok((adjoint, false)),
            (Entry::Apply(Sub | Neg, ..), _) => return Ok((adjoint, true)),
            (Entry::Apply(Mul, a, b), _) => [b, a][position],
            (Entry::Apply(Div, _, divisor), _) => {
                let scaled = self.apply(Div, adjoint, divisor);
                return Ok(if position == 0 { (scaled, false) } else { (self.apply(Mul, scaled, value), true) });
            }
            (Entry::Apply(Operation::Sqrt, ..), _) => {
                let double = self.apply(Add, value, value);
                return Ok((self.apply(Div, adjoint, double), false));
            }
            (Entry::Apply(Operation::Pow, base, exponent), 0) => {
                let one = self.constant(1.0);
                let lower = self.apply(Sub, exponent, one);
                let power = self.power(base, lower);
                self.apply(Mul, exponent, power)
            }
            (Entry::Apply(Operation::Pow, base, _), _) => {
                let logarithm = self.call(Func::Log, base, base);
                self.apply(Mul, value, logarithm)
            }
            (Entry::Apply(Operation::Call(function), a, b), _) => {
                let whole = || self.as_constant(b).filter(|b| b.fract() == 0.0).map(|b| b as i64);
                let formula = function.partial(position, whole).ok_or_else(|| refusal(function, NO_RULE))?;
                self.run(&formula, a, b)
            }
            (Entry::Custom(function, list), _) => {
                let arguments = self.argument_lists[list as usize].clone();
                let name = self
                    .functions
                    .get_index(function.into())
                    .map(|entry| partial_name(entry.0, position, arguments.len()));
                self.custom(&name.unwrap_or_default(), arguments)?
            }
            _ => return Ok((adjoint, false)),
        };
        Ok((self.apply(Mul, adjoint, slope), false))
    }
}

/// Whether an entry is constant in one operand, but for its jumps.
fn is_step(entry: Entry, position: usize) -> bool {
    match entry {
        Entry::Apply(When | Unless, ..) => position == 0,
        Entry::Apply(Operation::Call(function), ..) => {
            matches!(function.row().partials.get(position), Some([Op::Int(0)]))
        }
        _ => false,
    }
}
