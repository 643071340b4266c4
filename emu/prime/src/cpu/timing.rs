//! How long things take. No table of a P400's times could be found, so all of this is an estimate.
//!
//! An instruction costs one cycle for each word that it fetches, reads or writes, and some more for long
//! arithmetic. The cycle is chosen so that compiled code runs near the published 0.5 MIPS.

use shellmound_core::Nanos;
use shellmound_isa::prime::{Format, INDIRECT, Instruction, Mode, Op};

use super::address::{BY_Y, is_indexed};

const CYCLE: Nanos = 600;
const SHIFT_STEP: Nanos = 100;

pub const BRANCH: Nanos = 2 * CYCLE;
pub const INTERRUPT: Nanos = 4 * CYCLE;
pub const FAULT: Nanos = 12 * CYCLE;
/// One of a PCL's address pointers, and the pointer that it stores.
pub const ARGUMENT: Nanos = 6 * CYCLE;
/// Saving or loading a register set in a process control block.
pub const REGISTER_MOVE: Nanos = 30 * CYCLE;

/// The time of an instruction, less what its operation adds as it goes.
#[inline]
pub fn of(instruction: &Instruction, word: u16, mode: Mode) -> Nanos {
    let stream = match instruction.format {
        Format::Shift => return shift(word),
        Format::Memory => address_cycles(word, mode) + operand_cycles(instruction.op),
        Format::Branch | Format::Number => 2,
        Format::Pointer => 3,
        Format::None | Format::Bit | Format::Io => 1,
    };
    (stream + work_cycles(instruction.op)) * CYCLE
}

#[inline(always)]
pub fn shift(word: u16) -> Nanos {
    CYCLE + SHIFT_STEP * u64::from(64 - word % 64)
}

fn address_cycles(word: u16, mode: Mode) -> u64 {
    let indirect = word & INDIRECT != 0;
    match (mode, mode.is_long(word)) {
        (Mode::V64, true) if indirect || is_indexed(word) && word & BY_Y != 0 => 4,
        (_, long) => 1 + u64::from(long) + u64::from(indirect),
    }
}

fn operand_cycles(op: Op) -> u64 {
    use Op::*;
    match op {
        Jmp | Jsx | Jsy | Jsxb | Jeq | Jne | Jle | Jgt | Jlt | Jge | Jdx | Jix | Eaa | Eal | Ealb | Eaxb
        | Pcl => 0,
        Irs | Ima | Ldl | Stl | Anl | Erl | Adl | Sbl | Cls | Mpl | Dvl => 2,
        Fld | Fst | Fad | Fsb | Fcs | Fmp | Fdv => 2,
        Dfld | Dfst | Dfad | Dfsb | Dfcs | Dfmp | Dfdv => 4,
        _ => 1,
    }
}

fn work_cycles(op: Op) -> u64 {
    use Op::*;
    match op {
        Cgt | Rtn | Ldc | Stc | Stac | Stfa | Pio | Eio => 2,
        Stlc | Lpsw | Tstq | Irtn | Irtc | Stex => 4,
        Fcm | Dfcm | Frn | Flta | Fltl | Flot | Inta | Intl | Int | Nrm | Fad | Fsb | Fcs => 4,
        Mpy | Atq | Abq | Rtq | Rbq | Dfad | Dfsb | Dfcs | Stpm => 6,
        Div | Prtn | Wait | Nfye | Nfyb | Inen | Inbn | Inec | Inbc => 10,
        Mpl | Fmp | Fdv => 14,
        Pcl | Dvl | Rsav | Rrst => 24,
        Calf | Dfmp | Dfdv => 40,
        _ => 0,
    }
}
