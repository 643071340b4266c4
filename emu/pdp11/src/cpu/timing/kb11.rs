//! The 11/70's instruction times, for memory references that all hit the cache.
//!
//! The figures are from Appendix C of the 1977-78 Processor Handbook, except those called estimates.

use shellmound_core::{MILLISECOND, Nanos};
use shellmound_isa::pdp11::Op;

use super::Extras;
use crate::cpu::operand::{PLAIN, mode, register};
use crate::cpu::{PC, SP};

/// The last two are estimates.
pub const EXTRAS: Extras = Extras {
    branch_taken: 300,
    sob_taken: 0,
    sob_not_taken: 150,
    shift_step: 150,
    division: 6150,
    bus_reset: 10 * MILLISECOND,
    vector: 2250,
};
/// An estimate for an instruction that does nothing but trap, less the vector's time.
const TRAPPING: Nanos = 1050;

// By addressing mode.
const ADDRESSING: [Nanos; 8] = [0, 300, 300, 750, 450, 900, 600, 1050];
const MOV_FROM_REGISTER: [Nanos; 8] = [300, 1200, 1200, 1650, 1350, 1800, 1500, 1950];
const MOV_FROM_MEMORY: [Nanos; 8] = [450, 1200, 1200, 1650, 1350, 1800, 1650, 2100];
const JMP: [Nanos; 8] = [TRAPPING, 900, 900, 1200, 900, 1350, 1050, 1500];
const JSR: [Nanos; 8] = [TRAPPING, 1950, 1950, 2250, 1950, 2400, 2100, 2550];
const MOVE_TO_PREVIOUS: [Nanos; 8] = [900, 1650, 1650, 2100, 1800, 2250, 2100, 2550];

#[derive(Clone, Copy)]
struct Operand {
    mode: usize,
    register: usize,
}

impl Operand {
    fn of(field: u16) -> Self {
        Self { mode: usize::from(mode::<PLAIN>(field)), register: register(field) }
    }

    /// Its addressing time, plus one figure for a register or another for memory.
    fn time(self, in_register: Nanos, in_memory: Nanos) -> Nanos {
        ADDRESSING[self.mode] + if self.mode == 0 { in_register } else { in_memory }
    }

    /// A result in the PC spoils the fetch that was under way.
    fn refetch(self) -> Nanos {
        if self.mode == 0 && self.register == PC { 300 } else { 0 }
    }
}

/// The part of an instruction's time that its first word settles.
pub fn of(op: Op, word: u16) -> Nanos {
    use Op::*;
    let (src, dst) = (Operand::of(word >> 6), Operand::of(word));
    match op {
        Mov if src.mode == 0 => MOV_FROM_REGISTER[dst.mode] + dst.refetch(),
        Mov => ADDRESSING[src.mode] + MOV_FROM_MEMORY[dst.mode] + dst.refetch(),
        Movb | Add | Sub | Bic | Bicb | Bis | Bisb => double_operand(src, dst, 1200),
        Cmp | Cmpb | Bit | Bitb => double_operand(src, dst, 450),
        Clr | Clrb | Com | Comb | Inc | Incb | Dec | Decb | Adc | Adcb | Sbc | Sbcb | Rol | Rolb | Ror
        | Rorb | Asl | Aslb | Asr | Asrb | Swab | Sxt => dst.time(300, 1200) + dst.refetch(),
        Xor => dst.time(300, 1200),
        Neg | Negb => dst.time(750, 1500),
        Tst | Tstb => dst.time(300, 450),
        Mul => ADDRESSING[dst.mode] + 3300,
        Div | Ashc => ADDRESSING[dst.mode] + 900,
        Ash => ADDRESSING[dst.mode] + 750,
        Mfpi | Mfpd => ADDRESSING[dst.mode] + 1500,
        Mtpi | Mtpd => MOVE_TO_PREVIOUS[dst.mode],
        Jmp => JMP[dst.mode],
        Jsr => JSR[dst.mode],
        Br | Bne | Beq | Bge | Blt | Bgt | Ble | Bpl | Bmi | Bhi | Blos | Bvc | Bvs | Bcc | Bcs => 300,
        Sob => 600,
        // The rest are estimates.
        Rts | Halt => 1050,
        Mark => 900,
        Rti | Rtt => 1500,
        ClearCodes | SetCodes | Spl | Reset => 600,
        Wait => 450,
        _ => TRAPPING,
    }
}

fn double_operand(src: Operand, dst: Operand, in_memory: Nanos) -> Nanos {
    let in_register = if src.mode == 0 { 300 } else { 450 };
    let register_to_sp_or_pc_mode = src.mode == 0 && src.register != 0 && dst.register >= SP;
    let in_memory = in_memory + if register_to_sp_or_pc_mode { 150 } else { 0 };
    ADDRESSING[src.mode] + dst.time(in_register, in_memory) + dst.refetch()
}

/// Estimates for an FP11-C, midway between the two precisions. The processor waits for each result.
pub fn of_float(op: Op, word: u16) -> Nanos {
    let work = match op {
        Op::Addf | Op::Subf | Op::Cmpf => 1700,
        Op::Mulf => 3800,
        Op::Divf | Op::Modf => 5000,
        Op::Ldcif | Op::Stcfi => 2400,
        _ => 900,
    };
    Operand::of(word).time(work, work + 900)
}
