//! Evaluation of columns, a block at a time: one dispatch for each instruction and block, then a vectorised loop.

use pulp::{Arch, Simd, WithSimd};

use super::operation::{Operation, call};
use super::registers::{Instruction, Program};
use super::{Functions, kernels};
use crate::expr::Func;
use crate::number::double::truth;

/// The most rows in a block, and about how many doubles all registers of a block may take.
const ROWS: usize = 1024;
const ROOM: usize = 1 << 15;

/// Registers start on a cache line.
const LINE: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Blocks {
    pub arch: Arch,
    rows: usize,
    /// The constants and the temporaries, after some padding. Inputs and outputs stay in the caller's columns.
    storage: Vec<f64>,
    /// Where the first register starts, once the storage has been aligned and filled.
    start: Option<usize>,
    /// The registers that hold the arguments of the next custom function.
    passed: Vec<u32>,
}

impl Blocks {
    pub fn new(program: &Program, arity: usize) -> Self {
        let own = program.registers.len() - program.inputs - program.outputs;
        let rows = (ROOM / own.max(1)).clamp(8, ROWS) / 8 * 8;
        Self {
            arch: Arch::new(),
            rows,
            storage: vec![0.0; own * rows + 8],
            start: None,
            passed: Vec::with_capacity(arity),
        }
    }

    pub fn run(
        &mut self,
        program: &Program,
        functions: &Functions,
        arguments: &mut Vec<f64>,
        inputs: &[&[f64]],
        outputs: &mut [&mut [f64]],
    ) {
        // A clone lies at another address, so the alignment is checked on each run.
        let start = self.storage.as_ptr().align_offset(LINE).min(8);
        if self.start.replace(start) != Some(start) {
            let values = &program.registers[program.inputs + program.outputs..];
            self.storage[start..].chunks_mut(self.rows).zip(values).for_each(|(register, &value)| register.fill(value));
        }
        let (storage, passed) = (&mut self.storage[start..], &mut self.passed);
        let is_vector = !matches!(self.arch, Arch::Scalar);
        self.arch.dispatch(Run {
            program,
            functions,
            arguments,
            passed,
            inputs,
            outputs,
            storage,
            rows: self.rows,
            is_vector,
        });
    }
}

struct Run<'a, 'b> {
    program: &'a Program,
    functions: &'a Functions,
    arguments: &'a mut Vec<f64>,
    passed: &'a mut Vec<u32>,
    inputs: &'a [&'a [f64]],
    outputs: &'a mut [&'b mut [f64]],
    storage: &'a mut [f64],
    rows: usize,
    /// Whether there is a fused multiply-add, which the kernels need.
    is_vector: bool,
}

impl WithSimd for Run<'_, '_> {
    type Output = ();

    /// All that this calls is inlined, and so compiled for the instruction set that was chosen.
    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        let length = self.outputs.first().map_or(0, |column| column.len());
        for first in (0..length).step_by(self.rows) {
            for &instruction in &self.program.instructions {
                self.step(instruction, first, self.rows.min(length - first));
            }
        }
    }
}

impl Run<'_, '_> {
    #[inline(always)]
    fn step(&mut self, Instruction { operation, target, a, b }: Instruction, first: usize, count: usize) {
        let (inputs, own, rows) = (self.inputs, self.inputs.len() + self.outputs.len(), self.rows);
        // The target is cut out of its array, which leaves the registers before and after it free to be read.
        let output = (target as usize - inputs.len()).min(self.outputs.len());
        let (outputs_before, rest) = self.outputs.split_at_mut(output);
        let (storage_before, storage_rest) = self.storage.split_at_mut((target as usize).saturating_sub(own) * rows);
        let (out, outputs_after, storage_after, skipped): (_, &[&mut [f64]], &[f64], _) = match rest.split_first_mut() {
            Some((column, after)) => (&mut column[first..first + count], after, storage_rest, 0),
            None => {
                let (register, after) = storage_rest.split_at_mut(rows);
                (&mut register[..count], &[], after, storage_before.len() + rows)
            }
        };
        let read = |register: u32| match register as usize {
            at if at < inputs.len() => &inputs[at][first..first + count],
            at if at < inputs.len() + output => &outputs_before[at - inputs.len()][first..first + count],
            at if at < own => &outputs_after[at - inputs.len() - output - 1][first..first + count],
            at if (at - own) * rows < storage_before.len() => &storage_before[(at - own) * rows..][..count],
            at => &storage_after[(at - own) * rows - skipped..][..count],
        };
        let (x, y) = (read(a), read(b));
        match operation {
            Operation::Add => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| x + y,
            ),
            Operation::Sub => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| x - y,
            ),
            Operation::Mul => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| x * y,
            ),
            Operation::Div => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| x / y,
            ),
            Operation::Neg => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, _| -x,
            ),
            Operation::Sqrt => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, _| x.sqrt(),
            ),
            Operation::Call(Func::Abs) => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, _| x.abs(),
            ),
            Operation::Finite => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| Operation::Finite.apply(x, y),
            ),
            Operation::Normal => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| Operation::Normal.apply(x, y),
            ),
            Operation::When => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| Operation::When.apply(x, y),
            ),
            Operation::Unless => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| Operation::Unless.apply(x, y),
            ),
            Operation::Call(Func::Floor) => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, _| x.floor(),
            ),
            Operation::Call(Func::Less) => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| truth(x < y, x, y),
            ),
            Operation::Call(Func::LessEq) => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| truth(x <= y, x, y),
            ),
            Operation::Call(Func::Greater) => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| truth(x > y, x, y),
            ),
            Operation::Call(Func::GreaterEq) => map(
                out,
                x,
                y,
                #[inline(always)]
                |x, y| truth(x >= y, x, y),
            ),
            Operation::Copy => out.copy_from_slice(x),
            Operation::Argument => self.passed.push(a),
            Operation::Custom(function) => {
                for (row, slot) in out.iter_mut().enumerate() {
                    self.arguments.clear();
                    self.arguments.extend(self.passed.iter().map(|&register| read(register)[row]));
                    *slot = (self.functions[usize::from(function)].value)(self.arguments);
                }
                self.arguments.clear();
                self.passed.clear();
            }
            Operation::Pow if self.is_vector => kernel::<kernels::Pow>(out, x, y, operation),
            Operation::Call(Func::Exp) if self.is_vector => kernel::<kernels::Exp>(out, x, y, operation),
            Operation::Call(Func::Log) if self.is_vector => kernel::<kernels::Log>(out, x, y, operation),
            Operation::Call(Func::Sin) if self.is_vector => kernel::<kernels::Sin>(out, x, y, operation),
            Operation::Call(Func::Cos) if self.is_vector => kernel::<kernels::Cos>(out, x, y, operation),
            Operation::Call(Func::Tanh) if self.is_vector => kernel::<kernels::Tanh>(out, x, y, operation),
            Operation::Call(function) => map(out, x, y, |x, y| call(function, x, y)),
            Operation::Pow => map(out, x, y, f64::powf),
        }
    }
}

#[inline(always)]
fn map(out: &mut [f64], x: &[f64], y: &[f64], function: impl Fn(f64, f64) -> f64) {
    for ((slot, &x), &y) in out.iter_mut().zip(x).zip(y) {
        *slot = function(x, y);
    }
}

/// Runs a kernel on all rows, and then the scalar routine on the few that lie outside its range.
#[inline(always)]
fn kernel<K: kernels::Kernel>(out: &mut [f64], x: &[f64], y: &[f64], operation: Operation) {
    let mut declined = 0u64;
    for ((slot, &x), &y) in out.iter_mut().zip(x).zip(y) {
        let (value, is_valid) = K::value(x, y);
        *slot = if is_valid { value } else { f64::NAN };
        declined += u64::from(!is_valid);
    }
    if declined > 0 {
        for ((slot, &x), &y) in out.iter_mut().zip(x).zip(y).filter(|((slot, _), _)| slot.is_nan()) {
            *slot = operation.apply(x, y);
        }
    }
}
