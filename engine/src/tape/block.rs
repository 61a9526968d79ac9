//! Evaluation of columns, a block at a time: one dispatch for each instruction and block, then vector instructions.
//!
//! A block is short, so that its registers stay in the first cache, and the processor's own prefetching keeps every
//! column coming.

use pulp::{Arch, Simd, WithSimd};

use super::Functions;
use super::fused::Form;
use super::registers::{Code, Instruction};
use super::rows::{Calls, Sources};
use super::vectors::{Portable, Unit, VECTORS, Vectors};

/// A block has whole groups of this many rows, which is whole groups of vectors on any processor.
const GROUP: usize = 64;

/// The most rows in a block, and about how many doubles all its registers may take.
const MOST_ROWS: usize = 256;
const ROOM: usize = 1 << 13;

/// Registers start on a cache line, which has this many doubles.
const LINE: usize = 8;

#[derive(Debug)]
pub(super) struct Blocks {
    pub arch: Arch,
    rows: usize,
    /// The registers, after some padding. The system maps its pages only when they are used.
    storage: Vec<f64>,
    has_constants: bool,
    /// The registers that hold the arguments of the next custom function.
    passed: Vec<u32>,
}

impl Blocks {
    pub fn new(code: &Code, arity: usize) -> Self {
        let rows = (ROOM / code.registers.len().max(1)).clamp(GROUP, MOST_ROWS) / GROUP * GROUP;
        let storage = vec![0.0; code.registers.len() * rows + LINE];
        Self { arch: Arch::new(), rows, storage, has_constants: false, passed: Vec::with_capacity(arity) }
    }

    pub fn run(
        &mut self,
        code: &Code,
        functions: &Functions,
        arguments: &mut Vec<f64>,
        inputs: &[&[f64]],
        outputs: &mut [&mut [f64]],
    ) {
        let start = self.storage.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        let storage = &mut self.storage[start..];
        if !std::mem::replace(&mut self.has_constants, true) {
            for register in code.inputs + code.outputs..code.first_temporary {
                storage[register * self.rows..][..self.rows].fill(code.registers[register]);
            }
        }
        let calls =
            Calls { functions, arguments, passed: &mut self.passed, has_kernels: !matches!(self.arch, Arch::Scalar) };
        let run = Run { code, inputs, outputs, storage, rows: self.rows, calls };
        match self.arch {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(simd) => simd.vectorize(
                #[inline(always)]
                || run.on(super::avx512::Avx512(simd)),
            ),
            arch => arch.dispatch(run),
        }
    }
}

struct Run<'a, 'b> {
    code: &'a Code,
    inputs: &'a [&'a [f64]],
    outputs: &'a mut [&'b mut [f64]],
    storage: &'a mut [f64],
    rows: usize,
    calls: Calls<'a>,
}

impl WithSimd for Run<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.on(Portable(simd));
    }
}

impl Run<'_, '_> {
    /// All that this calls is inlined, and so compiled for the instruction set that was chosen.
    #[inline(always)]
    fn on<U: Unit>(self, unit: U) {
        let Self { code, inputs, outputs, storage, rows, mut calls } = self;
        let length = outputs.first().map_or(0, |column| column.len());
        // Nothing reads the result of the last instruction, so that can go straight to its column.
        let last_output = code.instructions.last().map(|last| last.target as usize - code.inputs);
        let mut first = 0;
        while first < length {
            // Rows that do not fill a group go through the registers, where there is room after them.
            let is_short = length - first < GROUP;
            let count = if is_short { length - first } else { rows.min(length - first) / GROUP * GROUP };
            if is_short {
                (storage.chunks_mut(rows).zip(inputs))
                    .for_each(|(register, column)| register[..count].copy_from_slice(&column[first..]));
            }
            for (index, instruction) in code.instructions.iter().enumerate() {
                let (before, rest) = storage.split_at_mut(instruction.target as usize * rows);
                let (target, after) = rest.split_at_mut(rows);
                let sources = Sources { columns: if is_short { &[] } else { inputs }, first, before, after, rows };
                let target = match last_output {
                    Some(output) if index + 1 == code.instructions.len() && !is_short => &mut outputs[output][first..],
                    _ => target,
                };
                if instruction.form == Form::OTHER {
                    calls.step(instruction, &mut target[..count], sources);
                } else {
                    arithmetic(unit, instruction, &mut target[..count.max(GROUP)], sources);
                }
            }
            for (at, column) in outputs.iter_mut().enumerate() {
                if is_short || Some(at) != last_output {
                    column[first..first + count].copy_from_slice(&storage[(code.inputs + at) * rows..][..count]);
                }
            }
            first += count;
        }
    }
}

#[inline(always)]
fn arithmetic<U: Unit>(unit: U, instruction: &Instruction, target: &mut [f64], sources: Sources<'_>) {
    let [a, b, c] = instruction.operands;
    let (a, b, c) = (sources.read(a), sources.read(b), sources.read(c));
    let (a, b, c) = (&a[..target.len()], &b[..target.len()], &c[..target.len()]);
    let width = VECTORS * U::Simd::F64_LANES;
    for group in 0..target.len() / width {
        let value = instruction.form.apply(
            Vectors::load(unit, a, group),
            Vectors::load(unit, b, group),
            #[inline(always)]
            || Vectors::load(unit, c, group),
        );
        value.store(target, group);
    }
}
