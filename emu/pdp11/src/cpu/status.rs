//! The processor status word, and the registers that its modes select.

use serde::{Deserialize, Serialize};

use super::{Codes, Cpu, SP};
use crate::bus::Write;
use crate::mmu::Mode;

pub const MODES_AND_REGISTER_SET: u16 = 0o174000;
pub const PREVIOUS_MODE: u16 = 0o030000;
const REGISTER_SET: u16 = 0o004000;
pub const PRIORITY: u16 = 0o000340;
const TRACE: u16 = 0o000020;

/// The status word without its condition codes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Status(u16);

impl Status {
    pub const AT_POWER_ON: Self = Self(PRIORITY);

    #[inline(always)]
    pub fn mode(self) -> Mode {
        Mode::from_bits(self.0 >> 14)
    }

    #[inline(always)]
    pub fn previous_mode(self) -> Mode {
        Mode::from_bits(self.0 >> 12)
    }

    pub fn is_kernel(self) -> bool {
        self.mode() == Mode::Kernel
    }

    pub fn uses_second_set(self) -> bool {
        self.0 & REGISTER_SET != 0
    }

    pub fn priority(self) -> u8 {
        ((self.0 & PRIORITY) >> 5) as u8
    }

    pub fn is_traced(self) -> bool {
        self.0 & TRACE != 0
    }
}

impl Cpu {
    pub(super) fn psw(&self) -> u16 {
        self.status.0 | self.codes.bits()
    }

    /// Loads the whole status word, and brings in the registers and mapping that it selects.
    pub(super) fn set_psw(&mut self, psw: u16) {
        let psw = if self.model.is_kb11() { psw } else { psw & !REGISTER_SET };
        let (old, new) = (self.status, Status(psw & (MODES_AND_REGISTER_SET | PRIORITY | TRACE)));
        (self.status, self.codes) = (new, Codes::from_bits(psw));
        if old.uses_second_set() != new.uses_second_set() {
            self.registers[..SP].swap_with_slice(&mut self.other_set);
        }
        if old.mode() != new.mode() {
            self.stack_pointers[old.mode() as usize] = self.registers[SP];
            self.registers[SP] = self.stack_pointers[new.mode() as usize];
            self.mmu.cache.switch_to(new.mode());
        }
        self.update_stack_guard();
        if new.is_traced() || self.interrupt_is_due() {
            self.bus.clock.expire_deadline();
        }
    }

    /// A write to address 177776, which cannot change the trace bit.
    pub(super) fn write_psw(&mut self, write: Write) {
        self.set_psw(write.onto_bits(self.psw(), !TRACE));
        if write.has_low_byte() {
            self.written_codes = Some(self.codes);
        }
    }

    /// Lets condition codes that were written outlast those that the writing instruction set afterwards.
    pub fn finish_status_write(&mut self) {
        if let Some(codes) = self.written_codes.take() {
            self.codes = codes;
        }
    }

    /// A register as MFPI and MTPI see it: SP is the previous mode's.
    #[inline(always)]
    pub(super) fn previous_register(&mut self, number: usize) -> &mut u16 {
        if number == SP {
            self.stack_pointer(self.status.previous_mode())
        } else {
            &mut self.registers[number]
        }
    }

    #[inline(always)]
    pub(super) fn stack_pointer(&mut self, mode: Mode) -> &mut u16 {
        if mode == self.status.mode() {
            &mut self.registers[SP]
        } else {
            &mut self.stack_pointers[mode as usize]
        }
    }
}
