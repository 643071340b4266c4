//! Shifts by 1 to 64 places. C and the link both take the last bit out, or for ALS and LLS the overflow.

use super::arithmetic::OVERFLOW;
use super::register::{set_short_pair, short_pair};
use crate::cpu::registers::{A, B, L};
use crate::cpu::{Cpu, Fault, Outcome};

#[inline(always)]
fn count(word: u16) -> u32 {
    u32::from(64 - word % 64)
}

#[inline(always)]
fn shifted_out(cpu: &mut Cpu, bit: bool) {
    (cpu.flags.c, cpu.flags.link) = (bit, bit);
}

/// `value` is extended by its sign or by zeros, as the shift needs.
#[inline(always)]
fn right(cpu: &mut Cpu, value: i64, word: u16) -> i64 {
    let almost = value >> (count(word) - 1);
    shifted_out(cpu, almost & 1 != 0);
    almost >> 1
}

#[inline(always)]
fn left(cpu: &mut Cpu, value: u32, bits: u32, word: u16) -> u32 {
    let almost = u64::from(value) << (count(word) - 1);
    shifted_out(cpu, almost >> (bits - 1) & 1 != 0);
    (almost << 1) as u32
}

#[inline(always)]
fn signed_left(cpu: &mut Cpu, value: i32, bits: u32, word: u16) -> i32 {
    let product = i64::from(value) << count(word).min(32);
    shifted_out(cpu, !matches!(product >> (bits - 1), 0 | -1));
    product as i32
}

/// Changes the 31-bit pair, and leaves B's first bit alone.
fn change_short_pair(cpu: &mut Cpu, change: impl FnOnce(&mut Cpu, i32) -> i32) {
    let (value, spare) = (short_pair(cpu), cpu.set[B] & 0x8000);
    let value = change(cpu, value);
    set_short_pair(cpu, value);
    cpu.set[B] |= spare;
}

#[inline(always)]
pub fn arl(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set[A] = right(cpu, i64::from(cpu.set[A]), word) as u16;
    Ok(())
}

#[inline(always)]
pub fn ars(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set[A] = right(cpu, i64::from(cpu.set[A] as i16), word) as u16;
    Ok(())
}

#[inline(always)]
pub fn arr(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set[A] = cpu.set[A].rotate_right(count(word));
    shifted_out(cpu, cpu.set[A] >> 15 != 0);
    Ok(())
}

#[inline(always)]
pub fn all(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set[A] = left(cpu, u32::from(cpu.set[A]), 16, word) as u16;
    Ok(())
}

#[inline(always)]
pub fn als(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set[A] = signed_left(cpu, i32::from(cpu.set[A] as i16), 16, word) as u16;
    cpu.integer_exception(cpu.flags.c, OVERFLOW)
}

#[inline(always)]
pub fn alr(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set[A] = cpu.set[A].rotate_left(count(word));
    shifted_out(cpu, cpu.set[A] & 1 != 0);
    Ok(())
}

#[inline(always)]
pub fn lrl(cpu: &mut Cpu, word: u16) -> Outcome {
    let value = right(cpu, i64::from(cpu.set.long(L)), word);
    cpu.set.set_long(L, value as u32);
    Ok(())
}

#[inline(always)]
pub fn lrs(cpu: &mut Cpu, word: u16) -> Outcome {
    if cpu.has_short_pairs() {
        change_short_pair(cpu, |cpu, value| right(cpu, i64::from(value), word) as i32);
    } else {
        let value = right(cpu, i64::from(cpu.set.long(L) as i32), word);
        cpu.set.set_long(L, value as u32);
    }
    Ok(())
}

#[inline(always)]
pub fn lrr(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set.set_long(L, cpu.set.long(L).rotate_right(count(word)));
    shifted_out(cpu, cpu.set[A] >> 15 != 0);
    Ok(())
}

#[inline(always)]
pub fn lll(cpu: &mut Cpu, word: u16) -> Outcome {
    let value = left(cpu, cpu.set.long(L), 32, word);
    cpu.set.set_long(L, value);
    Ok(())
}

#[inline(always)]
pub fn lls(cpu: &mut Cpu, word: u16) -> Outcome {
    if cpu.has_short_pairs() {
        change_short_pair(cpu, |cpu, value| signed_left(cpu, value, 31, word));
    } else {
        let value = signed_left(cpu, cpu.set.long(L) as i32, 32, word);
        cpu.set.set_long(L, value as u32);
    }
    cpu.integer_exception(cpu.flags.c, OVERFLOW)
}

#[inline(always)]
pub fn llr(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set.set_long(L, cpu.set.long(L).rotate_left(count(word)));
    shifted_out(cpu, cpu.set[B] & 1 != 0);
    Ok(())
}

/// The fast path's XEC, which is how compiled code shifts by a variable. It gives up on anything else.
pub fn by_opcode(cpu: &mut Cpu, word: u16) -> Outcome {
    match word & !0o77 {
        0o040000 => lrl(cpu, word),
        0o040100 => lrs(cpu, word),
        0o040400 => arl(cpu, word),
        0o040500 => ars(cpu, word),
        0o041000 => lll(cpu, word),
        0o041400 => all(cpu, word),
        _ => Err(Fault::GIVE_UP),
    }
}
