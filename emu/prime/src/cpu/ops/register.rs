//! Operations on register pairs and on the keys.

use shellmound_isa::prime::{INDEXED, INDIRECT, Mode, Op, decode};

use super::arithmetic::OVERFLOW;
use crate::cpu::keys::{Keys, mode_bits};
use crate::cpu::registers::{A, B, E, EXPONENT, KEYS, L, X};
use crate::cpu::{Cpu, Outcome};

/// L and E as one number.
#[inline(always)]
pub fn quad(cpu: &Cpu) -> i64 {
    i64::from(cpu.set.long(L)) << 32 | i64::from(cpu.set.long(E))
}

#[inline(always)]
pub fn set_quad(cpu: &mut Cpu, value: i64) {
    cpu.set.set_long(L, (value >> 32) as u32);
    cpu.set.set_long(E, value as u32);
}

/// S and R modes' 31-bit number: A, then B without its first bit.
pub fn short_pair(cpu: &Cpu) -> i32 {
    i32::from(cpu.set[A] as i16) << 15 | i32::from(cpu.set[B] & 0x7fff)
}

pub fn set_short_pair(cpu: &mut Cpu, value: i32) {
    cpu.set.set_pair(L, [(value >> 15) as u16, value as u16 & 0x7fff]);
}

#[inline(always)]
pub fn pima(cpu: &mut Cpu, _: u16) -> Outcome {
    let long = cpu.set.long(L);
    cpu.set.set_long(L, long.rotate_left(16));
    cpu.integer_exception(i16::try_from(long as i32).is_err(), OVERFLOW)
}

#[inline(always)]
pub fn piml(cpu: &mut Cpu, _: u16) -> Outcome {
    let value = quad(cpu);
    cpu.set.set_long(L, value as u32);
    cpu.integer_exception(i32::try_from(value).is_err(), OVERFLOW)
}

/// NRM shifts the pair left until its first two bits differ, and keeps the count.
pub fn nrm(cpu: &mut Cpu, _: u16) -> Outcome {
    let value = short_pair(cpu);
    let count = if value == 0 { 0 } else { (value ^ value >> 31).leading_zeros() - 2 };
    set_short_pair(cpu, value << count);
    cpu.set[EXPONENT] = count as u16;
    Ok(())
}

pub fn sca(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.set[A] = cpu.set[EXPONENT] & 0xff;
    Ok(())
}

/// CEA treats A as an indirect word. The 64K modes have no bits to spare for that, so there it does nothing.
pub fn cea(cpu: &mut Cpu, _: u16) -> Outcome {
    let (link, mode) = (cpu.set[A], cpu.mode());
    let index = if mode == Mode::S16 && link & INDEXED != 0 { cpu.set[X] } else { 0 };
    cpu.set[A] = cpu.chase(link.wrapping_add(index), link & INDIRECT & !mode.address_mask() != 0)?;
    Ok(())
}

pub fn tak(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.check_keys(cpu.set[A])?;
    cpu.set_keys(cpu.set[A] & !(Keys::IN_DISPATCHER | Keys::REGISTERS_SAVED).bits());
    Ok(())
}

/// INK reads the P300's keys, whose right byte is the shift count.
pub fn ink(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.set[A] = cpu.keys() & 0xff00 | cpu.set[EXPONENT] & 0xff;
    Ok(())
}

/// OTK ends an interrupt handler, so in ring 0 it holds interrupts off for the jump that follows.
pub fn otk(cpu: &mut Cpu, _: u16) -> Outcome {
    let keys = cpu.set[A];
    cpu.check_keys(keys)?;
    cpu.set_keys(keys & 0xff00 | cpu.keys() & 0xff);
    cpu.set[EXPONENT] = cpu.set[EXPONENT] & 0xff00 | keys & 0xff;
    if cpu.restrict().is_ok() {
        cpu.hold_interrupts();
    }
    Ok(())
}

pub fn enter_mode(cpu: &mut Cpu, word: u16) -> Outcome {
    if let Some(Op::Enter(mode)) = decode(word, cpu.mode()).map(|instruction| instruction.op) {
        cpu.set[KEYS] = ((cpu.steady_keys() - Keys::MODE) | mode_bits(mode)).bits();
    }
    Ok(())
}
