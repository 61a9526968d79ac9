//! The compiled form of some expressions, and its evaluation at one point.

use std::borrow::Cow;
use std::sync::Arc;

use super::block::Blocks;
use super::lower::Tape;
use super::operation::Operation;
use super::registers::Program;
use super::source::{self, Language};
use super::wide::WideRun;
use crate::error::{Error, Result};

/// Expressions compiled for evaluation in doubles, with its own registers. Clone it for each thread.
///
/// Arithmetic follows IEEE 754 in the order written, so `1/0` is infinite and `sqrt(-1)` is NaN. Each function is
/// within 4 ulp. No method allocates, unless it fails.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let area = workspace.parse("w*h/2")?;
/// let mut evaluator = workspace.compile(&[area], &["w", "h"])?;
/// assert_eq!(evaluator.eval(&[3.0, 4.0])?, 6.0);
///
/// let mut areas = [0.0; 3];
/// evaluator.eval_columns(&[&[1.0, 2.0, 3.0], &[2.0, 2.0, 2.0]], &mut [&mut areas])?;
/// assert_eq!(areas, [1.0, 2.0, 3.0]);
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluator {
    program: Program,
    tape: Arc<Tape>,
    /// The arguments of the next custom function.
    arguments: Vec<f64>,
    blocks: Blocks,
    wide: WideRun,
}

#[cold]
fn mismatch(what: &str, wanted: usize, given: usize) -> Error {
    Error::invalid(format!("expected {wanted} {what}, but got {given}"))
}

#[inline]
fn expect(what: &str, wanted: usize, given: usize) -> Result<()> {
    if wanted == given { Ok(()) } else { Err(mismatch(what, wanted, given)) }
}

impl Evaluator {
    pub(crate) fn new(tape: Tape) -> Self {
        let (program, arity) = (Program::new(&tape), tape.argument_lists.iter().map(Vec::len).max().unwrap_or(0));
        Self {
            blocks: Blocks::new(&program, arity),
            wide: WideRun::new(&tape),
            program,
            tape: Arc::new(tape),
            arguments: Vec::with_capacity(arity),
        }
    }

    /// No one has written these formulas, so there is no order of evaluation to keep.
    pub(crate) fn of_derivatives(tape: Tape) -> Self {
        match tape.with_logistic_ratios() {
            Cow::Owned(rewritten) => Self::new(rewritten),
            Cow::Borrowed(_) => Self::new(tape),
        }
    }

    /// The value of the only expression.
    ///
    /// # Errors
    ///
    /// Unless there is one expression, and a value for each variable.
    #[inline]
    pub fn eval(&mut self, point: &[f64]) -> Result<f64> {
        expect("outputs", self.program.outputs, 1)?;
        let value = self.run(point)?;
        if !value.is_normal() && self.tape.is_strict {
            self.wide.run(&self.tape, |input| point[input], &mut self.arguments);
            return Ok(self.wide.output(&self.tape, 0));
        }
        Ok(value)
    }

    /// The values of all the expressions.
    ///
    /// # Errors
    ///
    /// Unless there is a value for each variable, and a place for each expression.
    #[inline]
    pub fn eval_into(&mut self, point: &[f64], values: &mut [f64]) -> Result<()> {
        expect("outputs", self.program.outputs, values.len())?;
        self.run(point)?;
        values.copy_from_slice(&self.program.registers[point.len()..][..values.len()]);
        if self.tape.is_strict && !values.iter().all(|value| value.is_normal()) {
            self.wide.run(&self.tape, |input| point[input], &mut self.arguments);
            values.iter_mut().enumerate().for_each(|(index, value)| *value = self.wide.output(&self.tape, index));
        }
        Ok(())
    }

    /// Fills a column for each expression from a column for each variable, with the widest vector instructions that
    /// the processor has. The last bit of a function's value may differ from that of [`eval`](Self::eval).
    ///
    /// # Errors
    ///
    /// Unless there are as many columns as that, all of one length.
    pub fn eval_columns(&mut self, inputs: &[&[f64]], outputs: &mut [&mut [f64]]) -> Result<()> {
        expect("input columns", self.program.inputs, inputs.len())?;
        expect("output columns", self.program.outputs, outputs.len())?;
        let length = outputs.first().map_or(0, |column| column.len());
        let mut lengths = inputs.iter().map(|column| column.len()).chain(outputs.iter().map(|column| column.len()));
        lengths.try_for_each(|given| expect("rows in each column", length, given))?;
        self.blocks.run(&self.program, &self.tape.functions, &mut self.arguments, inputs, outputs);
        for row in (0..length).take_while(|_| self.tape.is_strict) {
            if !outputs.iter().all(|column| column[row].is_normal()) {
                self.wide.run(&self.tape, |input| inputs[input][row], &mut self.arguments);
                outputs
                    .iter_mut()
                    .enumerate()
                    .for_each(|(index, column)| column[row] = self.wide.output(&self.tape, index));
            }
        }
        Ok(())
    }

    /// The source code of a function `f` of the variables, with common subexpressions merged. `shape` is that of its
    /// result: nothing for a number, a length for a list, or the rows and the columns of a matrix.
    ///
    /// # Errors
    ///
    /// If the shape does not fit the number of expressions, a constant is not finite, or the language has no routine
    /// for a function.
    pub fn to_source(&self, language: Language, shape: &[usize]) -> Result<String> {
        expect(
            "outputs",
            self.program.outputs,
            shape.iter().fold(usize::from(shape.len() <= 2), |all, &length| all.saturating_mul(length)),
        )?;
        source::write(&self.tape.with_logistic_ratios(), language, shape)
    }

    /// The source code of a function `f` that takes the variables as one array `x` and fills `out[k]` with the entry
    /// at `pattern[k]`, with the lists of the rows and of the columns; see [`SparseMatrix`](crate::SparseMatrix).
    ///
    /// # Errors
    ///
    /// As for [`to_source`](Self::to_source).
    pub fn to_sparse_source(&self, language: Language, pattern: &[(usize, usize)]) -> Result<String> {
        expect("outputs", self.program.outputs, pattern.len())?;
        super::sparse_source::write(&self.tape.with_logistic_ratios(), language, pattern)
    }

    /// Gives the value of the last instruction.
    #[inline]
    fn run(&mut self, point: &[f64]) -> Result<f64> {
        expect("values", self.program.inputs, point.len())?;
        let (registers, mut last) = (&mut self.program.registers[..], 0.0);
        // A call of `memcpy` would cost more than a short formula.
        for (at, &value) in point.iter().enumerate() {
            registers[std::hint::black_box(at)] = value;
        }
        for instruction in &self.program.instructions {
            let (a, b) = (registers[instruction.a as usize], registers[instruction.b as usize]);
            last = match instruction.operation {
                Operation::Mul => a * b,
                Operation::Div => a / b,
                Operation::Argument | Operation::Custom(_) => {
                    custom(instruction.operation, a, &self.tape, &mut self.arguments)
                }
                operation => operation.apply(a, b),
            };
            registers[instruction.target as usize] = last;
        }
        Ok(last)
    }
}

#[inline(never)]
fn custom(operation: Operation, argument: f64, tape: &Tape, arguments: &mut Vec<f64>) -> f64 {
    let Operation::Custom(function) = operation else {
        arguments.push(argument);
        return argument;
    };
    let function = &tape.functions[usize::from(function)];
    let value = (function.value)(&arguments[arguments.len() - function.arity..]);
    arguments.clear();
    value
}

#[cfg(test)]
mod tests;
