//! The two field registers, and the character instructions that step through them.

use crate::cpu::registers::{A, L, PB, Register};
use crate::cpu::{Cpu, Fault, Outcome};
use crate::pointer::{EXTENDED, Pointer, RING, SEGMENT};

const LENGTH_HIGH: u16 = 0o37;
const RIGHT_BYTE: u16 = 8;

/// A place to the bit, and a 21-bit length.
struct Field {
    place: Pointer,
    bit: u16,
    length: u32,
}

/// The address and length cells of the register that an instruction names.
fn cells(word: u16) -> (Register, Register) {
    let first = if word & 0o10 == 0 { 0o10 } else { 0o12 };
    (Register::cell(first), Register::cell(first + 1))
}

impl Field {
    fn of(cpu: &Cpu, word: u16) -> Self {
        let (address, length) = cells(word);
        let [low, rest] = cpu.set.pair(length);
        let length = u32::from(rest & LENGTH_HIGH) << 16 | u32::from(low);
        Self { place: cpu.set.pointer(address), bit: rest >> 12, length }
    }

    fn keep(self, cpu: &mut Cpu, word: u16) -> Outcome {
        let (address, length) = cells(word);
        cpu.set.set_pointer(address, self.place);
        cpu.set.set_pair(
            length,
            [self.length as u16, self.bit << 12 | (self.length >> 16) as u16 & LENGTH_HIGH],
        );
        Ok(())
    }

    fn moved(self, bits: u32) -> Self {
        let bits = bits.wrapping_add(u32::from(self.bit));
        Self { place: self.place.plus((bits / 16) as u16), bit: (bits % 16) as u16, ..self }
    }
}

pub fn eafa(cpu: &mut Cpu, word: u16) -> Outcome {
    let (place, bit) = cpu.bit_pointer()?;
    Field { place: place.keeping(RING | SEGMENT), bit, ..Field::of(cpu, word) }.keep(cpu, word)
}

pub fn alfa(cpu: &mut Cpu, word: u16) -> Outcome {
    Field::of(cpu, word).moved(cpu.set.long(L)).keep(cpu, word)
}

/// STFA stores a third word only for a bit offset that is not zero.
pub fn stfa(cpu: &mut Cpu, word: u16) -> Outcome {
    let (target, Field { place, bit, .. }) = (cpu.address_pointer()?, Field::of(cpu, word));
    let place = place.keeping(RING | SEGMENT);
    if bit == 0 {
        cpu.put(target, place.words())
    } else {
        cpu.put(target, [place.high | EXTENDED, place.word, bit << 12])
    }
}

pub fn lfli(cpu: &mut Cpu, word: u16) -> Outcome {
    Field { length: u32::from(cpu.fetch()?), ..Field::of(cpu, word) }.keep(cpu, word)
}

pub fn tlfl(cpu: &mut Cpu, word: u16) -> Outcome {
    Field { length: cpu.set.long(L), ..Field::of(cpu, word) }.keep(cpu, word)
}

pub fn tfll(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.set.set_long(L, Field::of(cpu, word).length);
    Ok(())
}

pub fn ldc(cpu: &mut Cpu, word: u16) -> Outcome {
    with_next_byte(cpu, word, |cpu, place, byte| {
        cpu.set[A] = u16::from(cpu.get_word(place)?.to_be_bytes()[byte]);
        Ok(())
    })
}

pub fn stc(cpu: &mut Cpu, word: u16) -> Outcome {
    with_next_byte(cpu, word, |cpu, place, byte| {
        let mut bytes = cpu.get_word(place)?.to_be_bytes();
        bytes[byte] = cpu.set[A] as u8;
        cpu.put(place, [u16::from_be_bytes(bytes)])
    })
}

/// Uses a field's next byte and steps past it, or sets EQ if the field is empty.
fn with_next_byte(
    cpu: &mut Cpu,
    word: u16,
    action: fn(&mut Cpu, Pointer, usize) -> Result<(), Fault>,
) -> Outcome {
    let field = Field::of(cpu, word);
    let is_empty = field.length == 0;
    if !is_empty {
        action(cpu, field.place.weakened(cpu.set[PB]), usize::from(field.bit / RIGHT_BYTE))?;
        Field { bit: field.bit.min(RIGHT_BYTE), length: field.length - 1, ..field }
            .moved(8)
            .keep(cpu, word)?;
    }
    cpu.flags.set_eq(is_empty);
    Ok(())
}
