//! From a tape to instructions. Each live entry gets a register, which is freed after its last use.

use smallvec::SmallVec;

use super::fused::{First, Form, Second};
use super::lower::{Entry, Tape, Value};
use super::operation::Operation;

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub form: Form,
    /// What it does if its form is [`Form::OTHER`].
    pub operation: Operation,
    /// The routine of a call, which saves looking it up.
    pub routine: Option<fn(f64, f64) -> f64>,
    pub target: u32,
    /// Those that it does not need repeat the last.
    pub operands: [u32; 3],
}

/// The registers are the inputs, the outputs, the constants, and then the temporaries.
#[derive(Debug)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    pub inputs: usize,
    pub outputs: usize,
    /// The first value of each register.
    pub registers: Vec<f64>,
    /// Where the constants end.
    pub first_temporary: usize,
}

impl Instruction {
    fn other(operation: Operation, target: u32, source: u32) -> Self {
        Self { form: Form::OTHER, operation, routine: None, target, operands: [source; 3] }
    }
}

impl Code {
    pub fn new(tape: &Tape) -> Self {
        let inputs = tape.variables.len();
        let outputs = tape.outputs.len();
        let mut uses = tape.uses();
        let mut registers = vec![0.0; inputs + outputs];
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
        let first_temporary = registers.len();
        let mut copies = Vec::new();
        for (&output, target) in tape.outputs.iter().zip(inputs as u32..) {
            let source = *homes[output as usize].get_or_insert(target);
            copies.extend((source != target).then(|| Instruction::other(Operation::Copy, target, source)));
        }
        let absorbed = absorb(tape, &mut uses);
        let mut instructions = Vec::new();
        let mut free = Vec::new();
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
            let (form, operands) = form_and_operands(tape, entry, operation, absorbed[at]);
            let home = |position: usize| homes[operands[position] as usize].expect("operands come first");
            if let Operation::Custom(_) = operation {
                instructions
                    .extend((0..operands.len()).map(|at| Instruction::other(Operation::Argument, target, home(at))));
            }
            let sources = [0, 1, 2].map(|position| home(position.min(operands.len() - 1)));
            let routine = if let Operation::Call(function) = operation { function.row().double } else { None };
            instructions.push(Instruction { form, operation, routine, target, operands: sources });
            for (position, &operand) in operands.iter().enumerate() {
                uses[operand as usize] -= 1;
                if uses[operand as usize] == 0 && home(position) as usize >= first_temporary {
                    free.push(home(position));
                }
            }
        }
        instructions.append(&mut copies);
        Self { instructions, inputs, outputs, registers, first_temporary }
    }
}

/// For each entry, the position of an operand that is worked out in the same instruction. That operand has no other
/// use, and is left with none. Going from the inputs on pairs as many as can be.
fn absorb(tape: &Tape, uses: &mut [u32]) -> Vec<Option<u8>> {
    let mut absorbed = vec![None; uses.len()];
    for (at, &entry) in tape.entries.iter().enumerate() {
        let (Entry::Apply(operation, a, b), 1..) = (entry, uses[at]) else { continue };
        let is_free = |operand: usize| match tape.entries[operand] {
            Entry::Apply(inner, ..) => First::of(inner).is_some() && uses[operand] == 1 && absorbed[operand].is_none(),
            _ => false,
        };
        let operands = [a as usize, b as usize];
        if let Some(position) = (0..2).find(|&at| Second::of(operation, at).is_some() && is_free(operands[at])) {
            uses[operands[position]] = 0;
            absorbed[at] = Some(position as u8);
        }
    }
    absorbed
}

fn form_and_operands(
    tape: &Tape,
    entry: Entry,
    operation: Operation,
    absorbed: Option<u8>,
) -> (Form, SmallVec<[Value; 3]>) {
    let mut operands: SmallVec<[Value; 3]> = tape.operands(entry).into_iter().collect();
    if let Some(position) = absorbed.map(usize::from)
        && let Entry::Apply(inner, a, b) = tape.entries[operands.remove(position) as usize]
        && let Some((first, second)) = First::of(inner).zip(Second::of(operation, position))
    {
        return (Form::new(first, second), [a, b].into_iter().chain(operands).collect());
    }
    (First::of(operation).map_or(Form::OTHER, |first| Form::new(first, Second::Nothing)), operands)
}
