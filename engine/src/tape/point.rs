//! Evaluation at one point.

use super::lower::Tape;
use super::operation::Operation;
use super::registers::{Code, Instruction};

/// Code with no more registers than this indexes them by a byte, which needs no check of bounds.
pub(super) const FEW: usize = 256;

/// Leaves the outputs in their registers, and gives the value of the last instruction. `arguments` is room for those of
/// a custom function.
#[inline(always)]
pub(super) fn run(code: &Code, tape: &Tape, point: &[f64], registers: &mut [f64], arguments: &mut Vec<f64>) -> f64 {
    match <&mut [f64; FEW]>::try_from(&mut *registers) {
        Ok(few) => run_with(code, tape, point, few, arguments, |register| usize::from(register as u8)),
        Err(_) => run_with_many(code, tape, point, registers, arguments),
    }
}

#[inline(never)]
fn run_with_many(code: &Code, tape: &Tape, point: &[f64], registers: &mut [f64], arguments: &mut Vec<f64>) -> f64 {
    run_with(code, tape, point, registers, arguments, |register| register as usize)
}

#[inline(always)]
fn run_with(
    code: &Code,
    tape: &Tape,
    point: &[f64],
    registers: &mut [f64],
    arguments: &mut Vec<f64>,
    index: impl Fn(u32) -> usize,
) -> f64 {
    // A call of `memcpy` would cost more than a short formula, and so would a loop. These four places may coincide.
    let count = point.len();
    if (1..=4).contains(&count) {
        [0, (count - 1) / 2, count / 2, count - 1].into_iter().for_each(|at| registers[at] = point[at]);
    } else {
        (0..).zip(point).for_each(|(at, &value)| registers[index(at)] = value);
    }
    let mut last = 0.0;
    for instruction in &code.instructions {
        let [a, b, c] = instruction.operands;
        let (a, b, c) = (registers[index(a)], registers[index(b)], registers[index(c)]);
        last = instruction.form.apply_to_doubles(a, b, c).unwrap_or_else(|| match instruction.routine {
            Some(routine) => routine(a, b),
            None => other(instruction, a, b, tape, arguments),
        });
        registers[index(instruction.target)] = last;
    }
    last
}

#[inline(never)]
fn other(instruction: &Instruction, a: f64, b: f64, tape: &Tape, arguments: &mut Vec<f64>) -> f64 {
    match instruction.operation {
        Operation::Argument | Operation::Custom(_) => custom(instruction.operation, a, tape, arguments),
        operation => operation.apply(a, b),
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
