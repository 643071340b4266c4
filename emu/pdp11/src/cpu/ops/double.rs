//! Operations on two operands. The source is read before the destination's address is worked out.

use crate::cpu::codes::Width;
use crate::cpu::operand::register;
use crate::cpu::{Cpu, Outcome};

/// V is cleared and C kept.
#[inline]
pub fn mov<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    cpu.replace::<W, D>(word, src)?;
    cpu.codes.set_nzv::<W>(src, false);
    Ok(())
}

/// The codes are those of source minus destination, the reverse of SUB.
#[inline]
pub fn cmp<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    let dst = cpu.inspect::<W, D>(word)?;
    cpu.codes.subtract::<W>(src, dst);
    Ok(())
}

/// V is cleared and C kept.
#[inline]
pub fn bit<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    let dst = cpu.inspect::<W, D>(word)?;
    cpu.codes.set_nzv::<W>(src & dst, false);
    Ok(())
}

/// V is cleared and C kept.
#[inline]
pub fn bic<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.set_nzv::<W>(dst & !src, false))
}

/// V is cleared and C kept.
#[inline]
pub fn bis<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.set_nzv::<W>(dst | src, false))
}

#[inline]
pub fn add<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.add::<W>(dst, src))
}

#[inline]
pub fn sub<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<W, S>(word >> 6)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.subtract::<W>(dst, src))
}

/// The source is a register. V is cleared and C kept.
#[inline]
pub fn xor<const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.registers[register(word >> 6)];
    cpu.modify::<u16, D>(word, |codes, dst| codes.set_nzv::<u16>(dst ^ src, false))
}
