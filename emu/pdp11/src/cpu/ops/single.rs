//! Operations on one operand.

use crate::Model;
use crate::cpu::codes::Width;
use crate::cpu::operand::PLAIN;
use crate::cpu::{Cpu, Outcome};

/// The 11/70 reads the operand that it is about to clear.
#[inline]
pub fn clr<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, _| codes.set_all::<W>(0, false, false))
}

/// C is set.
#[inline]
pub fn com<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.set_all::<W>(!dst, false, true))
}

/// C is kept.
#[inline]
pub fn inc<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.set_nzv::<W>(dst.wrapping_add(1), dst == W::SIGN - 1))
}

/// C is kept.
#[inline]
pub fn dec<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.set_nzv::<W>(dst.wrapping_sub(1), dst == W::SIGN))
}

#[inline]
pub fn neg<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.subtract::<W>(0, dst))
}

#[inline]
pub fn adc<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.add::<W>(dst, u16::from(codes.c)))
}

#[inline]
pub fn sbc<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.subtract::<W>(dst, u16::from(codes.c)))
}

/// V and C are cleared.
#[inline]
pub fn tst<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let dst = cpu.inspect::<W, D>(word)?;
    cpu.codes.set_all::<W>(dst, false, false);
    Ok(())
}

#[inline]
pub fn ror<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| {
        codes.shifted::<W>(dst >> 1 | if codes.c { W::SIGN } else { 0 }, dst & 1 != 0)
    })
}

#[inline]
pub fn rol<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| {
        codes.shifted::<W>(dst << 1 | u16::from(codes.c), W::is_negative(dst))
    })
}

#[inline]
pub fn asr<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.shifted::<W>(dst >> 1 | dst & W::SIGN, dst & 1 != 0))
}

#[inline]
pub fn asl<W: Width, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<W, D>(word, |codes, dst| codes.shifted::<W>(dst << 1, W::is_negative(dst)))
}

/// N and Z describe the new low byte only. The 11/20 leaves V alone, as SIMH has it.
#[inline]
pub fn swab<const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let keeps_v = D == PLAIN && cpu.model == Model::Pdp20;
    cpu.modify::<u16, D>(word, |codes, dst| codes.set_all::<u8>(dst.swap_bytes(), keeps_v && codes.v, false))
}

/// Fills the operand with N. V is cleared and C kept.
#[inline]
pub fn sxt<const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.modify::<u16, D>(word, |codes, _| codes.set_nzv::<u16>(if codes.n() { u16::MAX } else { 0 }, false))
}
