//! The FP11's instructions. They take the plain path, and set the unit's own condition codes.

use shellmound_isa::pdp11::{Op, decode};

use crate::cpu::codes::Codes;
use crate::cpu::operand::PLAIN;
use crate::cpu::{Cpu, Outcome, Trap};
use crate::fpu::{BIAS, EXPONENT, Exception, Fps, Fpu, Number, SIGN, STORED_BITS, is_zero, rank};

/// The FP11-C's instructions for stepping its microcode. They are accepted, and do nothing.
const MAINTENANCE: [u16; 4] = [0o170003, 0o170004, 0o170005, 0o170007];

/// Executes any word from 170000 up. An error traps once the instruction is over.
pub fn execute(cpu: &mut Cpu, word: u16) -> Outcome {
    if !cpu.has_floating_point {
        return Err(Trap::Reserved);
    }
    (cpu.fpu.instruction_address, cpu.fpu.trap_requested) = (cpu.mmu.restart.address, false);
    operate(cpu, word)?;
    if cpu.fpu.trap_requested { Err(Trap::FloatingPoint) } else { Ok(()) }
}

fn operate(cpu: &mut Cpu, word: u16) -> Outcome {
    match decode(word).map(|instruction| instruction.op) {
        Some(Op::Cfcc) => cpu.codes = Codes::from_bits(cpu.fpu.status.bits()),
        Some(Op::Setf) => cpu.fpu.status.remove(Fps::DOUBLE),
        Some(Op::Setd) => cpu.fpu.status.insert(Fps::DOUBLE),
        Some(Op::Seti) => cpu.fpu.status.remove(Fps::LONG),
        Some(Op::Setl) => cpu.fpu.status.insert(Fps::LONG),
        Some(Op::Ldfps) => cpu.fpu.status = Fps::from_bits_truncate(cpu.source::<u16, PLAIN>(word)?),
        Some(Op::Stfps) => cpu.replace::<u16, PLAIN>(word, cpu.fpu.status.bits())?,
        Some(Op::Stst) => stst(cpu, word)?,
        Some(Op::Clrf) => clrf(cpu, word)?,
        Some(Op::Tstf) => test_and_change(cpu, word, None)?,
        Some(Op::Absf) => test_and_change(cpu, word, Some(|packed| packed & !SIGN))?,
        Some(Op::Negf) => test_and_change(cpu, word, Some(|packed| packed ^ SIGN))?,
        Some(Op::Addf) => arithmetic(cpu, word, |ac, src| Some(ac.plus(src)))?,
        Some(Op::Subf) => arithmetic(cpu, word, |ac, src| Some(ac.plus(src.negated())))?,
        Some(Op::Mulf) => arithmetic(cpu, word, |ac, src| Some(ac.times(src)))?,
        Some(Op::Divf) => arithmetic(cpu, word, Number::over)?,
        Some(Op::Modf) => with_source(cpu, word, modf)?,
        Some(Op::Cmpf) => with_source(cpu, word, cmpf)?,
        Some(Op::Ldf) => with_source(cpu, word, ldf)?,
        Some(Op::Stf) => stf(cpu, word)?,
        Some(Op::Ldcdf) => ldcdf(cpu, word)?,
        Some(Op::Stcfd) => stcfd(cpu, word)?,
        Some(Op::Ldcif) => ldcif(cpu, word)?,
        Some(Op::Stcfi) => stcfi(cpu, word)?,
        Some(Op::Ldexp) => ldexp(cpu, word)?,
        Some(Op::Stexp) => stexp(cpu, word)?,
        None if cpu.model.is_kb11() && MAINTENANCE.contains(&word) => {}
        _ => _ = cpu.fpu.raise(Exception::Opcode),
    }
    Ok(())
}

fn accumulator(word: u16) -> usize {
    usize::from(word >> 6 & 3)
}

fn with_source(cpu: &mut Cpu, word: u16, operation: impl FnOnce(&mut Fpu, usize, u64)) -> Outcome {
    if let Some(src) = cpu.float_source(word, cpu.fpu.precision())? {
        operation(&mut cpu.fpu, accumulator(word), src);
    }
    Ok(())
}

fn arithmetic(cpu: &mut Cpu, word: u16, operation: fn(Number, Number) -> Option<Number>) -> Outcome {
    with_source(cpu, word, |fpu, ac, src| match operation(Number::unpack(fpu.get(ac)), Number::unpack(src)) {
        Some(result) => fpu.deliver(ac, result),
        None => _ = fpu.raise(Exception::DivisionByZero),
    })
}

/// The product's whole part goes to the odd accumulator of the pair, and then the rest to the one named.
fn modf(fpu: &mut Fpu, ac: usize, src: u64) {
    let (whole, rest) = Number::unpack(fpu.get(ac)).times(Number::unpack(src)).split(fpu.precision());
    let (packed, overflow) = fpu.check_range(whole);
    fpu.set(ac | 1, packed, fpu.precision());
    fpu.deliver(ac, rest);
    fpu.status.set(Fps::V, overflow);
}

/// The codes are those of source minus accumulator. Comparing two zeros leaves a clean one in the accumulator.
fn cmpf(fpu: &mut Fpu, ac: usize, src: u64) {
    let order = rank(src).cmp(&rank(fpu.get(ac)));
    if is_zero(src) && order.is_eq() {
        fpu.set(ac, 0, fpu.precision());
    }
    fpu.set_codes(Number::from_integer(order as i32).pack(), false);
}

fn ldf(fpu: &mut Fpu, ac: usize, src: u64) {
    fpu.set(ac, src, fpu.precision());
    fpu.set_codes(src, false);
}

/// The codes are kept.
fn stf(cpu: &mut Cpu, word: u16) -> Outcome {
    let precision = cpu.fpu.precision();
    let Some(place) = cpu.float_place(word, precision)? else { return Ok(()) };
    cpu.write_float(place, cpu.fpu.get(accumulator(word)), precision)
}

fn clrf(cpu: &mut Cpu, word: u16) -> Outcome {
    let precision = cpu.fpu.precision();
    let Some(place) = cpu.float_place(word, precision)? else { return Ok(()) };
    cpu.write_float(place, 0, precision)?;
    cpu.fpu.set_codes(0, false);
    Ok(())
}

/// TST, ABS and NEG, which run to their end even on an undefined variable.
fn test_and_change(cpu: &mut Cpu, word: u16, change: Option<fn(u64) -> u64>) -> Outcome {
    let precision = cpu.fpu.precision();
    let Some(place) = cpu.float_place(word, precision)? else { return Ok(()) };
    let (mut packed, _) = cpu.read_float(place, precision)?;
    if let Some(change) = change {
        packed = if is_zero(packed) { 0 } else { change(packed) };
        cpu.write_float(place, packed, precision)?;
    }
    cpu.fpu.set_codes(packed, false);
    Ok(())
}

/// Loads a number of the other precision.
fn ldcdf(cpu: &mut Cpu, word: u16) -> Outcome {
    if let Some(src) = cpu.float_source(word, cpu.fpu.precision().other())? {
        cpu.fpu.deliver(accumulator(word), Number::unpack(src));
    }
    Ok(())
}

/// Stores a number in the other precision.
fn stcfd(cpu: &mut Cpu, word: u16) -> Outcome {
    let precision = cpu.fpu.precision().other();
    let Some(place) = cpu.float_place(word, precision)? else { return Ok(()) };
    let (packed, overflow) = cpu.fpu.finish(Number::unpack(cpu.fpu.get(accumulator(word))), precision);
    cpu.write_float(place, packed, precision)?;
    cpu.fpu.set_codes(packed, overflow);
    Ok(())
}

/// A register or an immediate operand gives a long integer its high word.
fn ldcif(cpu: &mut Cpu, word: u16) -> Outcome {
    let words = cpu.fpu.integer_words();
    let place = cpu.place(word, words)?;
    let value = cpu.read_words(place)? as i64 >> (64 - 16 * words);
    cpu.fpu.deliver(accumulator(word), Number::from_integer(value as i32));
    Ok(())
}

/// C says that the integer does not fit, and then zero is stored.
fn stcfi(cpu: &mut Cpu, word: u16) -> Outcome {
    let words = cpu.fpu.integer_words();
    let place = cpu.place(word, words)?;
    let whole = Number::unpack(cpu.fpu.get(accumulator(word))).to_integer();
    let fitted = whole.filter(|&value| words == 2 || i16::try_from(value).is_ok());
    let value = fitted.unwrap_or(0);
    cpu.write_words(place, (i64::from(value) << (64 - 16 * words)) as u64)?;
    set_integer_codes(cpu, value, fitted.is_none());
    if fitted.is_none() {
        cpu.fpu.raise(Exception::Conversion);
    }
    Ok(())
}

/// Replaces the exponent, even that of a zero.
fn ldexp(cpu: &mut Cpu, word: u16) -> Outcome {
    let exponent = i32::from(cpu.source::<u16, PLAIN>(word)? as i16);
    let number = Number::unpack(cpu.fpu.get(accumulator(word)) | EXPONENT);
    cpu.fpu.deliver(accumulator(word), Number { exponent, ..number });
    Ok(())
}

fn stexp(cpu: &mut Cpu, word: u16) -> Outcome {
    let exponent = ((cpu.fpu.get(accumulator(word)) & EXPONENT) >> STORED_BITS) as i32 - BIAS;
    cpu.replace::<u16, PLAIN>(word, exponent as u16)?;
    set_integer_codes(cpu, exponent, false);
    Ok(())
}

/// Storing an integer sets the processor's codes as well as the unit's.
fn set_integer_codes(cpu: &mut Cpu, value: i32, carry: bool) {
    cpu.codes = Codes::new(value < 0, value == 0, false, carry);
    cpu.fpu.status = Fps::from_bits_retain(cpu.fpu.status.bits() & !0o17 | cpu.codes.bits());
}

/// Stores the last error's code, and its address if there is room.
fn stst(cpu: &mut Cpu, word: u16) -> Outcome {
    let place = cpu.place(word, 2)?;
    cpu.write_words(
        place,
        u64::from(cpu.fpu.exception_code) << 48 | u64::from(cpu.fpu.exception_address) << 32,
    )
}
