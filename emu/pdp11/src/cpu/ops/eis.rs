//! The extended instruction set: multiplication, division and long shifts.

use crate::cpu::codes::Codes;
use crate::cpu::operand::register;
use crate::cpu::{Cpu, Outcome};

/// C says that the product needs more than 16 bits.
#[inline]
pub fn mul<const S: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let src = cpu.source::<u16, S>(word)? as i16;
    let high = register(word >> 6);
    let product = i32::from(cpu.registers[high] as i16) * i32::from(src);
    set_pair(cpu, high, product);
    cpu.codes = Codes::new(product < 0, product == 0, false, i16::try_from(product).is_err());
    Ok(())
}

/// V says that there is no 16-bit quotient. C says that the divisor is zero.
#[inline]
pub fn div<const S: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let divisor = i64::from(cpu.source::<u16, S>(word)? as i16);
    let high = register(word >> 6);
    let dividend = i64::from(pair(cpu, high));
    let Some(quotient) = dividend.checked_div(divisor) else {
        cpu.codes = Codes::new(false, true, true, true);
        return Ok(());
    };
    let fits = i16::try_from(quotient).is_ok();
    if fits {
        cpu.registers[high] = quotient as u16;
        cpu.registers[high | 1] = (dividend % divisor) as u16;
    }
    cpu.codes = Codes::new(quotient < 0, quotient == 0, !fits, false);
    if !fits && cpu.model.is_kb11() {
        abandon_division(cpu, high, dividend, divisor);
    }
    cpu.bus.clock.advance(cpu.times.division);
    Ok(())
}

/// What the KB11's microcode leaves after an overflow, which DEC's EKBB checks. It has made the dividend
/// positive, and Z is from its trial subtraction for the quotient's top bit. If that left nothing, a negative
/// quotient might just have fitted, so the division went on to its end.
#[cold]
fn abandon_division(cpu: &mut Cpu, high: usize, dividend: i64, divisor: i64) {
    let (magnitude, quotient) = (dividend.abs() as i32, dividend / divisor);
    let left_nothing = dividend.abs() >> 15 == divisor.abs();
    let finished = (quotient as i32) << 16 | i32::from((dividend % divisor) as u16);
    set_pair(cpu, high, if left_nothing && quotient < 0 { finished } else { magnitude });
    cpu.codes = Codes::new(magnitude < 0, magnitude < 0 || left_nothing, true, false);
}

#[inline]
pub fn ash<const S: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let count = cpu.source::<u16, S>(word)?;
    let target = register(word >> 6);
    cpu.registers[target] = shift::<16>(cpu, i64::from(cpu.registers[target] as i16), count) as u16;
    Ok(())
}

#[inline]
pub fn ashc<const S: u8>(cpu: &mut Cpu, word: u16) -> Outcome {
    let count = cpu.source::<u16, S>(word)?;
    let high = register(word >> 6);
    let result = shift::<32>(cpu, i64::from(pair(cpu, high)), count);
    set_pair(cpu, high, result as i32);
    Ok(())
}

/// Shifts a `BITS`-wide value left by a signed six-bit count.
///
/// C is the last bit out, and V says that the sign changed at any step.
#[inline(always)]
fn shift<const BITS: u32>(cpu: &mut Cpu, value: i64, count: u16) -> i64 {
    let count = (count << 2) as i8 >> 2;
    let steps = count.unsigned_abs();
    let (exact, carry) = if count > 0 {
        (value << steps, value << steps >> BITS & 1)
    } else {
        (value >> steps, value << 1 >> steps & 1)
    };
    let result = exact << (64 - BITS) >> (64 - BITS);
    cpu.codes = Codes::new(result < 0, result == 0, result != exact, carry != 0);
    cpu.bus.clock.advance(cpu.times.shift_step * u64::from(steps));
    result
}

/// An odd register pairs with itself.
#[inline(always)]
fn pair(cpu: &Cpu, high: usize) -> i32 {
    i32::from(cpu.registers[high]) << 16 | i32::from(cpu.registers[high | 1])
}

/// An odd register ends up with the low half.
#[inline(always)]
fn set_pair(cpu: &mut Cpu, high: usize, value: i32) {
    cpu.registers[high] = (value >> 16) as u16;
    cpu.registers[high | 1] = value as u16;
}
