//! Gives each live entry of a tape a register, and frees it after its last use.

use super::lower::{Entry, Tape};
use super::operation::Operation;

/// The target is never one of the operands, so a block can write it while it reads them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub operation: Operation,
    pub target: u32,
    pub a: u32,
    pub b: u32,
}

/// The registers are the inputs, the outputs, the constants, and then the temporaries.
#[derive(Clone, Debug)]
pub(super) struct Program {
    pub instructions: Vec<Instruction>,
    pub inputs: usize,
    pub outputs: usize,
    /// The first value of each register.
    pub registers: Vec<f64>,
}

impl Program {
    pub fn new(tape: &Tape) -> Self {
        let (inputs, outputs, mut uses) = (tape.variables.len(), tape.outputs.len(), tape.uses());
        let (mut registers, mut instructions, mut free) = (vec![0.0; inputs + outputs], Vec::new(), Vec::new());
        let mut homes: Vec<Option<u32>> = vec![None; tape.entries.len()];
        for (at, entry) in tape.entries.iter().enumerate() {
            homes[at] = match *entry {
                Entry::Input(input) => Some(input),
                Entry::Constant(bits) if uses[at] > 0 => {
                    registers.push(f64::from_bits(bits));
                    Some(registers.len() as u32 - 1)
                }
                _ => None,
            };
        }
        let (first_temporary, mut copies) = (registers.len() as u32, Vec::new());
        for (&output, target) in tape.outputs.iter().zip(inputs as u32..) {
            let source = *homes[output as usize].get_or_insert(target);
            copies.extend((source != target).then_some(Instruction {
                operation: Operation::Copy,
                target,
                a: source,
                b: source,
            }));
        }
        for (at, &entry) in tape.entries.iter().enumerate() {
            let operation = match entry {
                Entry::Apply(operation, ..) if uses[at] > 0 => operation,
                Entry::Custom(function, _) if uses[at] > 0 => Operation::Custom(function),
                _ => continue,
            };
            let target = homes[at].or_else(|| free.pop()).unwrap_or_else(|| {
                registers.push(0.0);
                registers.len() as u32 - 1
            });
            homes[at] = Some(target);
            let operands = tape.operands(entry);
            let home = |position: usize| homes[operands[position] as usize].unwrap_or(0);
            if let Operation::Custom(_) = operation {
                instructions.extend((0..operands.len()).map(|at| Instruction {
                    operation: Operation::Argument,
                    target,
                    a: home(at),
                    b: home(at),
                }));
            }
            instructions.push(Instruction { operation, target, a: home(0), b: home(operands.len() - 1) });
            for (position, &operand) in operands.iter().enumerate() {
                uses[operand as usize] -= 1;
                free.extend((uses[operand as usize] == 0 && home(position) >= first_temporary).then(|| home(position)));
            }
        }
        instructions.append(&mut copies);
        Self { instructions, inputs, outputs, registers }
    }
}
