//! The compiled form of some expressions, which threads share.

use std::sync::Arc;

use smallvec::SmallVec;

use super::lower::Tape;
use super::registers::Code;
use super::wide::WideRun;
use super::{Evaluator, point};
use crate::error::{Error, Result};

/// What an [`Evaluator`] runs, without its registers. Its methods take `&self`, so any number of threads may use one.
///
/// ```
/// let mut workspace = grasp_engine::Workspace::new();
/// let cube = workspace.parse("x^3")?;
/// let program = workspace.compile(&[cube], &["x"])?.program();
/// std::thread::scope(|scope| {
///     scope.spawn(|| assert_eq!(program.eval(&[2.0]), Ok(8.0)));
///     scope.spawn(|| assert_eq!(program.evaluator().eval(&[3.0]), Ok(27.0)));
/// });
/// # Ok::<(), grasp_engine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program(pub(super) Arc<Compiled>);

#[derive(Debug)]
pub(super) struct Compiled {
    pub code: Code,
    pub tape: Tape,
}

#[cold]
fn mismatch(what: &str, wanted: usize, given: usize) -> Error {
    Error::invalid(format!("expected {wanted} {what}, but got {given}"))
}

#[inline]
pub(super) fn expect(what: &str, wanted: usize, given: usize) -> Result<()> {
    if wanted == given { Ok(()) } else { Err(mismatch(what, wanted, given)) }
}

impl Program {
    pub(super) fn new(tape: Tape) -> Self {
        Self(Arc::new(Compiled { code: Code::new(&tape), tape }))
    }

    /// New registers for this program. A thread that evaluates often is faster with its own.
    ///
    /// ```
    /// let program = grasp_engine::Workspace::new().compile(&["2*x".parse()?], &["x"])?.program();
    /// assert_eq!(program.evaluator().eval(&[4.0])?, 8.0);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn evaluator(&self) -> Evaluator {
        Evaluator::of(self.clone())
    }

    /// As [`Evaluator::eval`]. A short program with no custom function keeps its registers on the stack.
    ///
    /// ```
    /// let program = grasp_engine::Workspace::new().compile(&["2*x".parse()?], &["x"])?.program();
    /// assert_eq!(program.eval(&[4.0])?, 8.0);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn eval(&self, point: &[f64]) -> Result<f64> {
        let mut value = [0.0];
        self.eval_into(point, &mut value).map(|()| value[0])
    }

    /// As [`Evaluator::eval_into`].
    ///
    /// ```
    /// let program = grasp_engine::Workspace::new().compile_gradient(&"x^2".parse()?, &["x"])?.program();
    /// let mut values = [0.0; 2];
    /// program.eval_into(&[4.0], &mut values)?;
    /// assert_eq!(values, [16.0, 8.0]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn eval_into(&self, point: &[f64], values: &mut [f64]) -> Result<()> {
        let mut registers = SmallVec::<[f64; 64]>::from_slice(&self.0.code.registers);
        self.0.eval_into(point, values, &mut registers, &mut Vec::new(), &mut WideRun::default())
    }

    /// As [`Evaluator::eval_columns`], with registers that it allocates.
    ///
    /// ```
    /// let program = grasp_engine::Workspace::new().compile(&["2*x".parse()?], &["x"])?.program();
    /// let mut values = [0.0; 2];
    /// program.eval_columns(&[&[1.0, 2.0]], &mut [&mut values])?;
    /// assert_eq!(values, [2.0, 4.0]);
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    pub fn eval_columns(&self, inputs: &[&[f64]], outputs: &mut [&mut [f64]]) -> Result<()> {
        self.evaluator().eval_columns(inputs, outputs)
    }

    /// The same values, with the rows spread over the threads of the current Rayon pool. It needs the feature `rayon`.
    ///
    /// ```
    /// let program = grasp_engine::Workspace::new().compile(&["2*x".parse()?], &["x"])?.program();
    /// let mut values = vec![0.0; 100_000];
    /// program.par_eval_columns(&[&vec![1.5; 100_000]], &mut [&mut values])?;
    /// assert!(values.iter().all(|&value| value == 3.0));
    /// # Ok::<(), grasp_engine::Error>(())
    /// ```
    #[cfg(feature = "rayon")]
    pub fn par_eval_columns(&self, inputs: &[&[f64]], outputs: &mut [&mut [f64]]) -> Result<()> {
        use rayon::prelude::*;
        /// The rows of one task, which are worth waking a thread for.
        const SHARE: usize = 1 << 14;

        let length = self.0.column_length(inputs, outputs)?;
        let mut shares: Vec<Vec<&mut [f64]>> = (0..length.div_ceil(SHARE)).map(|_| Vec::new()).collect();
        for column in outputs {
            shares.iter_mut().zip(column.chunks_mut(SHARE)).for_each(|(share, rows)| share.push(rows));
        }
        shares.into_par_iter().enumerate().try_for_each_init(
            || self.evaluator(),
            |evaluator, (index, mut share)| {
                let rows = index * SHARE..length.min((index + 1) * SHARE);
                evaluator.eval_columns(&Vec::from_iter(inputs.iter().map(|column| &column[rows.clone()])), &mut share)
            },
        )
    }
}

impl Compiled {
    #[inline]
    pub fn eval_into(
        &self,
        point: &[f64],
        values: &mut [f64],
        registers: &mut [f64],
        arguments: &mut Vec<f64>,
        wide: &mut WideRun,
    ) -> Result<()> {
        expect("outputs", self.code.outputs, values.len())?;
        expect("values", self.code.inputs, point.len())?;
        point::run(&self.code, &self.tape, point, registers, arguments);
        values.copy_from_slice(&registers[point.len()..][..values.len()]);
        if self.tape.is_strict && !values.iter().all(|value| value.is_normal()) {
            wide.run(&self.tape, |input| point[input], arguments);
            values.iter_mut().enumerate().for_each(|(index, value)| *value = wide.output(&self.tape, index));
        }
        Ok(())
    }

    /// The one length of all the columns, of which there must be one for each input and output.
    pub fn column_length(&self, inputs: &[&[f64]], outputs: &[&mut [f64]]) -> Result<usize> {
        expect("input columns", self.code.inputs, inputs.len())?;
        expect("output columns", self.code.outputs, outputs.len())?;
        let length = outputs.first().map_or(0, |column| column.len());
        let mut lengths = inputs.iter().map(|column| column.len()).chain(outputs.iter().map(|column| column.len()));
        lengths.try_for_each(|given| expect("rows in each column", length, given)).map(|()| length)
    }
}
