//! All partial derivatives by one reverse sweep, which adds a bounded number of entries for each one on the tape.

use super::lower::{Entry, Tape, Value};
use super::operation::Operation::{self, Add, Div, Mul, Neg, Sub};
use crate::error::{Error, Result};
use crate::expr::Func;
use crate::rewrite::partial_name;

impl Tape {
    /// Appends to the one output its derivative by each input.
    pub fn add_gradient(&mut self) -> Result<()> {
        let mut adjoints: Vec<Option<Value>> = vec![None; self.entries.len()];
        adjoints[self.outputs[0] as usize] = Some(self.constant(1.0));
        for at in (0..adjoints.len()).rev() {
            let (Some(adjoint), entry) = (adjoints[at], self.entries[at]) else { continue };
            for (position, operand) in self.operands(entry).into_iter().enumerate() {
                if self.as_constant(operand).is_some() {
                    continue;
                }
                let (share, negative) = self.share(at as Value, position, adjoint)?;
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

    /// The adjoint of an entry times its derivative by one operand, and whether that is to be subtracted.
    fn share(&mut self, value: Value, position: usize, adjoint: Value) -> Result<(Value, bool)> {
        let slope = match (self.entries[value as usize], position) {
            (Entry::Apply(Add, ..), _) | (Entry::Apply(Sub, ..), 0) => return Ok((adjoint, false)),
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
                let refusal = || {
                    Error::unsupported(format!(
                        "cannot differentiate `{}`: there is no elementary rule",
                        function.name()
                    ))
                };
                self.run(function.row().partials.get(position).ok_or_else(refusal)?, a, b)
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
