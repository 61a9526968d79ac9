//! The instructions that are not arithmetic, on the rows of a block.

use super::operation::{Operation, call};
use super::registers::Instruction;
use super::{Functions, kernels};
use crate::expr::Func;
use crate::number::double::truth;

/// What the instructions need that are not arithmetic.
pub(super) struct Calls<'a> {
    pub functions: &'a Functions,
    pub arguments: &'a mut Vec<f64>,
    pub passed: &'a mut Vec<u32>,
    /// Whether there is a fused multiply-add.
    pub has_kernels: bool,
}

/// All the registers but an instruction's target, which has been cut out of the storage.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    /// The inputs, if they are read where they are.
    pub columns: &'a [&'a [f64]],
    pub first: usize,
    pub before: &'a [f64],
    pub after: &'a [f64],
    pub rows: usize,
}

impl<'a> Sources<'a> {
    /// The rows from the first in hand on.
    #[inline(always)]
    pub fn read(self, register: u32) -> &'a [f64] {
        let start = register as usize * self.rows;
        match self.columns.get(register as usize) {
            Some(column) => &column[self.first..],
            None if start < self.before.len() => &self.before[start..],
            None => &self.after[start - self.before.len() - self.rows..],
        }
    }
}

impl Calls<'_> {
    #[inline(always)]
    pub fn step(&mut self, instruction: &Instruction, out: &mut [f64], sources: Sources<'_>) {
        let Instruction { operation, operands: [a, b, _], .. } = *instruction;
        let (x, y) = (sources.read(a), sources.read(b));
        macro_rules! each_row {
            (|$x:pat_param, $y:pat_param| $value:expr) => {
                for ((slot, &$x), &$y) in out.iter_mut().zip(x).zip(y) {
                    *slot = $value;
                }
            };
        }
        match operation {
            Operation::Neg => each_row!(|x, _| -x),
            Operation::Sqrt => each_row!(|x, _| x.sqrt()),
            Operation::Finite => each_row!(|x, y| Operation::Finite.apply(x, y)),
            Operation::Normal => each_row!(|x, y| Operation::Normal.apply(x, y)),
            Operation::When => each_row!(|x, y| Operation::When.apply(x, y)),
            Operation::Unless => each_row!(|x, y| Operation::Unless.apply(x, y)),
            Operation::Call(Func::Abs) => each_row!(|x, _| x.abs()),
            Operation::Call(Func::Floor) => each_row!(|x, _| x.floor()),
            Operation::Call(Func::Ceil) => each_row!(|x, _| x.ceil()),
            Operation::Call(Func::Round) => each_row!(|x, _| x.round()),
            Operation::Call(Func::Less) => each_row!(|x, y| truth(x < y, x, y)),
            Operation::Call(Func::LessEq) => each_row!(|x, y| truth(x <= y, x, y)),
            Operation::Call(Func::Greater) => each_row!(|x, y| truth(x > y, x, y)),
            Operation::Call(Func::GreaterEq) => each_row!(|x, y| truth(x >= y, x, y)),
            Operation::Call(Func::Equal) => each_row!(|x, y| truth(x == y, x, y)),
            Operation::Call(Func::NotEqual) => each_row!(|x, y| truth(x != y, x, y)),
            Operation::Pow if self.has_kernels => kernel::<kernels::Pow>(out, x, y, operation),
            Operation::Call(Func::Exp) if self.has_kernels => kernel::<kernels::Exp>(out, x, y, operation),
            Operation::Call(Func::Log) if self.has_kernels => kernel::<kernels::Log>(out, x, y, operation),
            Operation::Call(Func::Sin) if self.has_kernels => kernel::<kernels::Sin>(out, x, y, operation),
            Operation::Call(Func::Cos) if self.has_kernels => kernel::<kernels::Cos>(out, x, y, operation),
            Operation::Call(Func::Tanh) if self.has_kernels => kernel::<kernels::Tanh>(out, x, y, operation),
            Operation::Argument => self.passed.push(a),
            Operation::Custom(function) => {
                for (row, slot) in out.iter_mut().enumerate() {
                    self.arguments.extend(self.passed.iter().map(|&register| sources.read(register)[row]));
                    *slot = (self.functions[usize::from(function)].value)(self.arguments);
                    self.arguments.clear();
                }
                self.passed.clear();
            }
            Operation::Pow => each_row!(|x, y| x.powf(y)),
            Operation::Call(function) => each_row!(|x, y| call(function, x, y)),
            // Arithmetic has a form of its own, so this is a copy.
            _ => each_row!(|x, _| x),
        }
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
