//! Seeded random programs and machine states.

use fastrand::Rng;
use shellmound_isa::pdp11::{Format, INSTRUCTIONS, disassemble};

use crate::bench::*;

/// Cases map nothing above this.
pub const MEMORY_END: u16 = 0o160000;
/// The status words that select each register set and stack pointer.
pub const BANKS: [u16; 3] = [0, 0o044000, 0o140000];
pub const MODES: [u16; 3] = [KERNEL_PDR, SUPERVISOR_PDR, USER_PDR];

const EDGES: [u16; 12] = [0, 1, 2, 0o17, 0o40, 0o177, 0o200, 0o377, 0o077777, 0o100000, 0o100001, 0o177777];
const PROGRAM_LENGTH: usize = 24;

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Mostly good addresses, so that programs get somewhere.
fn value(rng: &mut Rng) -> u16 {
    match rng.u8(..12) {
        0 | 1 => pick(rng, &EDGES),
        2 => rng.u16(..),
        _ => rng.u16(0o1000..0o70000) & !1,
    }
}

fn status(rng: &mut Rng) -> u16 {
    let modes = [0, 0, 1, 3];
    pick(rng, &modes) << 14 | pick(rng, &modes) << 12 | rng.u16(..) & 0o4357
}

/// Memory below [`MEMORY_END`], with usable vectors.
pub fn image(rng: &mut Rng) -> Vec<u16> {
    let mut words: Vec<u16> = (0..MEMORY_END / 2).map(|_| value(rng)).collect();
    for vector in words[..0o200].chunks_mut(2) {
        vector.copy_from_slice(&[rng.u16(0o1000..0o20000) & !1, status(rng) & 0o4357]);
    }
    words
}

fn instruction(rng: &mut Rng) -> Vec<u16> {
    let row = pick(rng, INSTRUCTIONS);
    let repeats = matches!(row.format, Format::Single | Format::Double | Format::SourceRegister);
    if !repeats && rng.u8(..5) != 0 {
        return instruction(rng);
    }
    // Register operands are favoured, since they cannot fault.
    let operands = rng.u16(..) & row.format.operand_mask() & pick(rng, &[!0, !0, !0, !0o70, !0o7070]);
    let words = [row.opcode | operands, value(rng), value(rng)];
    words[..disassemble(0, &words).words].to_vec()
}

/// Thirty-two PDRs and PARs. The first page stays put and usable, for the vectors, stack and program.
fn page_registers(rng: &mut Rng) -> Vec<u16> {
    let pdr = |rng: &mut Rng| if rng.u8(..4) == 0 { rng.u16(..) & 0o77417 } else { FULL_PAGE };
    let mut registers: Vec<u16> =
        (0..32).map(|index| if index < 16 { pdr(rng) } else { rng.u16(..=0o1400) }).collect();
    [registers[0], registers[8], registers[16], registers[24]] = [FULL_PAGE, FULL_PAGE, 0, 0];
    registers
}

#[derive(Clone)]
pub struct Case {
    /// Words to put in memory and in the I/O page.
    pub deposits: Vec<(u16, u16)>,
    /// R0 to SP under each of [`BANKS`]. The third bank has the first's R0 to R5.
    pub banks: [[u16; 7]; 3],
    pub pc: u16,
    pub psw: u16,
    pub is_mapped: bool,
}

impl Case {
    pub fn new(rng: &mut Rng) -> Self {
        let (pc, is_mapped) = (rng.u16(0o4000..0o17000) & !1, rng.bool());
        let program = (0..PROGRAM_LENGTH).flat_map(|_| instruction(rng));
        let mut deposits: Vec<_> = (pc..).step_by(2).zip(program).collect();
        for first in MODES {
            deposits.extend((first..).step_by(2).zip(page_registers(rng)));
        }
        deposits.extend([(MMR3, rng.u16(..) & 0o27), (MMR0, u16::from(is_mapped))]);
        let mut banks = [[0; 7]; 3].map(|bank| bank.map(|_| value(rng)));
        banks[2] = banks[0];
        (banks[0][SP], banks[2][SP]) = (0o3000, value(rng));
        Self { deposits, banks, pc, psw: status(rng), is_mapped }
    }

    pub fn set_up(&self, image: &[u16]) -> Bench {
        let mut bench = Bench::new(&[]);
        bench.load(0, image);
        for &(address, value) in &self.deposits {
            bench.put(address, value);
        }
        for (psw, bank) in BANKS.into_iter().zip(self.banks) {
            bench.put(PSW, psw);
            for (register, value) in bank.into_iter().enumerate() {
                bench.set(register, value);
            }
        }
        bench.put(PSW, self.psw).set(PC, self.pc);
        bench
    }
}

/// The registers under each of [`BANKS`]. Looking changes the status word.
pub fn banks(bench: &mut Bench) -> [[u16; 8]; 3] {
    BANKS.map(|psw| bench.put(PSW, psw).0.registers())
}

pub fn memory(bench: &mut Bench) -> Vec<u16> {
    (0..MEMORY_END).step_by(2).map(|address| bench.get(address)).collect()
}

pub fn page_descriptors() -> impl Iterator<Item = u16> {
    MODES.into_iter().flat_map(|first| (first..first + PAR).step_by(2))
}
