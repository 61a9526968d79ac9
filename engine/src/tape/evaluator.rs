//! The compiled form of some expressions, and its evaluation at one point.

use std::borrow::Cow;

use super::block::Blocks;
use super::lower::Tape;
use super::point;
use super::program::{Compiled, Program, expect};
use super::source::{self, Language};
use super::wide::WideRun;
use crate::error::Result;

/// Expressions compiled for evaluation in doubles, with their registers. A clone shares the [`Program`].
///
/// Arithmetic follows IEEE 754 in the order written, so `1/0` is infinite and `sqrt(-1)` is NaN. The elementary
/// functions are within 4 ulp, and the manual has the bounds of the others. No evaluation allocates, unless it fails.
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
#[derive(Debug)]
pub struct Evaluator {
    program: Program,
    registers: Box<[f64]>,
    /// The length of a point that needs no other check. No slice has it unless there is one output, which is not strict.
    plain_length: usize,
    /// The arguments of the next custom function.
    arguments: Vec<f64>,
    blocks: Blocks,
    wide: WideRun,
}

impl Clone for Evaluator {
    fn clone(&self) -> Self {
        self.program.evaluator()
    }
}

impl Evaluator {
    pub(crate) fn new(tape: Tape) -> Self {
        Self::of(Program::new(tape))
    }

    pub(super) fn of(program: Program) -> Self {
        let Compiled { code, tape } = &*program.0;
        let arity = tape.argument_lists.iter().map(Vec::len).max().unwrap_or(0);
        let mut registers = code.registers.clone();
        registers.resize(registers.len().max(point::FEW), 0.0);
        Self {
            registers: registers.into(),
            plain_length: if code.outputs == 1 && !tape.is_strict { code.inputs } else { usize::MAX },
            arguments: Vec::with_capacity(arity),
            blocks: Blocks::new(code, arity),
            wide: WideRun::new(tape),
            program,
        }
    }

    /// No one has written these formulas, so there is no order of evaluation to keep.
    pub(crate) fn of_derivatives(tape: Tape) -> Self {
        match tape.with_logistic_ratios() {
            Cow::Owned(rewritten) => Self::new(rewritten),
            Cow::Borrowed(_) => Self::new(tape),
        }
    }

    /// The program, for other threads.
    ///
    /// ```
    /// let program = grasp_engine::Workspace::new().compile(&["x + 1".parse()?], &["x"])?.program();
    /// assert_eq!(std::thread::spawn(move || program.eval(&[1.0])).join().unwrap(), Ok(2.0));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn program(&self) -> Program {
        self.program.clone()
    }

    /// The value of the only expression.
    ///
    /// # Errors
    ///
    /// Unless there is one expression, and a value for each variable.
    #[inline(always)]
    pub fn eval(&mut self, point: &[f64]) -> Result<f64> {
        if point.len() != self.plain_length {
            return self.eval_with_checks(point);
        }
        let Compiled { code, tape } = &*self.program.0;
        Ok(point::run(code, tape, point, &mut self.registers, &mut self.arguments))
    }

    #[inline(never)]
    fn eval_with_checks(&mut self, point: &[f64]) -> Result<f64> {
        let mut value = [0.0];
        self.eval_into(point, &mut value).map(|()| value[0])
    }

    /// The values of all the expressions.
    ///
    /// # Errors
    ///
    /// Unless there is a value for each variable, and a place for each expression.
    #[inline]
    pub fn eval_into(&mut self, point: &[f64], values: &mut [f64]) -> Result<()> {
        self.program.0.eval_into(point, values, &mut self.registers, &mut self.arguments, &mut self.wide)
    }

    /// Fills a column for each expression from a column for each variable, with the widest vector instructions that
    /// the processor has. The last bit of a function's value may differ from that of [`eval`](Self::eval).
    ///
    /// # Errors
    ///
    /// Unless there are as many columns as that, all of one length.
    pub fn eval_columns(&mut self, inputs: &[&[f64]], outputs: &mut [&mut [f64]]) -> Result<()> {
        let Compiled { code, tape } = &*self.program.0;
        let length = self.program.0.column_length(inputs, outputs)?;
        self.blocks.run(code, &tape.functions, &mut self.arguments, inputs, outputs);
        for row in (0..length).take_while(|_| tape.is_strict) {
            if !outputs.iter().all(|column| column[row].is_normal()) {
                self.wide.run(tape, |input| inputs[input][row], &mut self.arguments);
                outputs.iter_mut().enumerate().for_each(|(index, column)| column[row] = self.wide.output(tape, index));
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
            self.program.0.code.outputs,
            shape.iter().fold(usize::from(shape.len() <= 2), |all, &length| all.saturating_mul(length)),
        )?;
        source::write(&self.program.0.tape.with_logistic_ratios(), language, shape)
    }

    /// The source code of a function `f` that takes the variables as one array `x` and fills `out[k]` with the entry
    /// at `pattern[k]`, with the lists of the rows and of the columns; see [`SparseMatrix`](crate::SparseMatrix).
    ///
    /// # Errors
    ///
    /// As for [`to_source`](Self::to_source).
    pub fn to_sparse_source(&self, language: Language, pattern: &[(usize, usize)]) -> Result<String> {
        expect("outputs", self.program.0.code.outputs, pattern.len())?;
        super::sparse_source::write(&self.program.0.tape.with_logistic_ratios(), language, pattern)
    }
}

#[cfg(test)]
mod tests;
