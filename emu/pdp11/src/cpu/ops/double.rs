//! Operations on two operands. The source is read before the destination's address is worked out.

use crate::cpu::codes::Width;
use crate::cpu::operand::{PLAIN, register};
use crate::cpu::{Cpu, Outcome, PC, SP, Trap};

/// How the destination's addressing changes a register that is also the source. The 11/20 and 11/40
/// read such a source afterwards.
pub fn early_step<W: Width>(word: u16) -> i16 {
    let (source, is_double) = (register(word >> 6), !matches!(word >> 12 & 7, 0 | 7));
    let size = if source >= SP { 2 } else { W::BYTES };
    match (word >> 3 & 7, source == register(word)) {
        _ if !is_double || word & 0o7000 != 0 => 0,
        (2, true) => size,
        (3, true) => 2,
        (4, true) => -size,
        (5, true) => -2,
        (6 | 7, _) if source == PC => 2,
        _ => 0,
    }
}

#[inline(always)]
fn source<W: Width, const S: u8>(cpu: &mut Cpu, word: u16) -> Result<u16, Trap> {
    let value = cpu.source::<W, S>(word >> 6)?;
    let is_late = S == PLAIN && cpu.model.reads_source_late();
    Ok(if is_late { value.wrapping_add_signed(early_step::<W>(word)) & W::MASK } else { value })
}

/// V is cleared and C kept.
#[inline]
pub fn mov<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    cpu.replace::<W, D>(word, src)?;
    cpu.codes.set_nzv::<W>(src, false);
    Ok(())
}

/// The codes are those of source minus destination, the reverse of SUB.
#[inline]
pub fn cmp<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    let dst = cpu.inspect::<W, D>(word)?;
    cpu.codes.subtract::<W>(src, dst);
    Ok(())
}

/// V is cleared and C kept.
#[inline]
pub fn bit<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    let dst = cpu.inspect::<W, D>(word)?;
    cpu.codes.set_nzv::<W>(src & dst, false);
    Ok(())
}

/// V is cleared and C kept.
#[inline]
pub fn bic<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.set_nzv::<W>(dst & !src, false))
}

/// V is cleared and C kept.
#[inline]
pub fn bis<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.set_nzv::<W>(dst | src, false))
}

#[inline]
pub fn add<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.add::<W>(dst, src))
}

#[inline]
pub fn sub<W: Width, const S: u8, const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = source::<W, S>(cpu, word)?;
    cpu.modify::<W, D>(word, |codes, dst| codes.subtract::<W>(dst, src))
}

/// The source is a register. V is cleared and C kept.
#[inline]
pub fn xor<const D: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.registers[register(word >> 6)];
    cpu.modify::<u16, D>(word, |codes, dst| codes.set_nzv::<u16>(dst ^ src, false))
}
