//! The operands of floating point instructions, which are up to four words long.
//!
//! A value travels in a `u64` with its first word highest.

use super::operand::{DECREMENT, INCREMENT, PLAIN, REGISTER, mode, register};
use super::{Cpu, Outcome, PC, Trap};
use crate::fpu::{EXPONENT, Exception, Precision, SIGN};
use crate::mmu::{Access, Space};

#[derive(Clone, Copy)]
pub enum Place {
    /// An accumulator or a general register, as the instruction has it.
    Register(usize),
    Memory {
        space: Space,
        address: u16,
        words: u16,
    },
}

impl Cpu {
    /// Works out where an operand of this many words lies. An immediate operand has only its first word.
    pub(super) fn place(&mut self, field: u16, words: u16) -> Result<Place, Trap> {
        let (register, bytes) = (register(field), 2 * words as i16);
        let (space, address) = match mode::<PLAIN>(field) {
            REGISTER => return Ok(Place::Register(register)),
            INCREMENT if register != PC => {
                (Space::Data, self.step_register(register, bytes).wrapping_add_signed(-bytes))
            }
            DECREMENT if register != PC => {
                let address = self.step_register(register, -bytes);
                self.check_stack::<PLAIN>(register, address)?;
                (Space::Data, address)
            }
            _ => self.address::<u16, PLAIN>(field)?,
        };
        Ok(Place::Memory { space, address, words: if field & 0o77 == 0o27 { 1 } else { words } })
    }

    /// The same for a floating operand. `None` is an error: there are no accumulators 6 and 7.
    pub(super) fn float_place(&mut self, field: u16, precision: Precision) -> Result<Option<Place>, Trap> {
        let place = self.place(field, precision.words())?;
        let is_missing = matches!(place, Place::Register(6..)) && self.fpu.raise(Exception::Opcode);
        Ok((!is_missing).then_some(place))
    }

    pub(super) fn read_words(&mut self, place: Place) -> Result<u64, Trap> {
        match place {
            Place::Register(number) => Ok(u64::from(self.registers[number]) << 48),
            Place::Memory { space, address, words } => (0..words).try_fold(0, |value, index| {
                let word = self.read::<u16, PLAIN>(space, address.wrapping_add(2 * index))?;
                Ok(value | u64::from(word) << (48 - 16 * index))
            }),
        }
    }

    /// Every word is located before any is written, so that an aborted instruction can be restarted.
    pub(super) fn write_words(&mut self, place: Place, value: u64) -> Outcome {
        match place {
            Place::Register(number) => self.registers[number] = (value >> 48) as u16,
            Place::Memory { space, address, words } => {
                let mut located = [0; 4];
                for (index, physical) in (0..words).zip(&mut located) {
                    *physical =
                        self.locate::<u16, PLAIN>(space, Access::Write, address.wrapping_add(2 * index))?;
                }
                for (index, physical) in (0..words).zip(located) {
                    self.store::<u16, PLAIN>(physical, (value >> (48 - 16 * index)) as u16)?;
                }
            }
        }
        Ok(())
    }

    /// Reads a number, and says whether it raised the error for an undefined variable.
    pub(super) fn read_float(&mut self, place: Place, precision: Precision) -> Result<(u64, bool), Trap> {
        if let Place::Register(number) = place {
            return Ok((self.fpu.accumulators[number] & precision.mask(), false));
        }
        let packed = self.read_words(place)?;
        Ok((packed, packed & (SIGN | EXPONENT) == SIGN && self.fpu.raise(Exception::Undefined)))
    }

    pub(super) fn write_float(&mut self, place: Place, packed: u64, precision: Precision) -> Outcome {
        match place {
            Place::Register(number) => self.fpu.set(number, packed, precision),
            Place::Memory { .. } => self.write_words(place, packed)?,
        }
        Ok(())
    }

    /// Reads a source operand. `None` means that an error has ended the instruction.
    pub(super) fn float_source(&mut self, field: u16, precision: Precision) -> Result<Option<u64>, Trap> {
        let Some(place) = self.float_place(field, precision)? else { return Ok(None) };
        let (packed, is_undefined) = self.read_float(place, precision)?;
        Ok((!is_undefined).then_some(packed))
    }
}
