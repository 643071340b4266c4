//! The processor status word, and the registers that its modes select.

use shellmound_core::registers;

use super::{Codes, Cpu, SP};
use crate::Model;
use crate::bus::Write;
use crate::mmu::Mode;

registers! {
    /// The processor keeps the condition codes apart, and the rest in one of these.
    pub struct Status {
        const CURRENT_MODE = 0o140000;
        const PREVIOUS_MODE = 0o30000;
        const REGISTER_SET = 0o4000;
        const PRIORITY = 0o340;
        const TRACE = 0o20;
        const CONDITION_CODES = 0o17;
    }
}

impl Status {
    pub const AT_POWER_ON: Self = Self::PRIORITY;
    pub const MODES_AND_REGISTER_SET: Self =
        Self::CURRENT_MODE.union(Self::PREVIOUS_MODE).union(Self::REGISTER_SET);

    #[inline(always)]
    pub fn mode(self) -> Mode {
        Mode::from_bits(self.get(Self::CURRENT_MODE))
    }

    #[inline(always)]
    pub fn previous_mode(self) -> Mode {
        Mode::from_bits(self.get(Self::PREVIOUS_MODE))
    }

    pub fn is_kernel(self) -> bool {
        self.mode() == Mode::Kernel
    }

    pub fn uses_second_set(self) -> bool {
        self.contains(Self::REGISTER_SET)
    }

    pub fn priority(self) -> u8 {
        self.get(Self::PRIORITY) as u8
    }

    pub fn is_traced(self) -> bool {
        self.contains(Self::TRACE)
    }
}

impl Cpu {
    pub(super) fn psw(&self) -> Status {
        self.status | self.codes.bits().into()
    }

    /// Loads the whole status word, and brings in the registers and mapping that it selects.
    pub(super) fn set_psw(&mut self, psw: Status) {
        let absent = Status::REGISTER_SET.when(!self.model.is_kb11())
            | Status::MODES_AND_REGISTER_SET.when(self.model == Model::Pdp20);
        let (old, new) = (self.status, psw & (Status::all() - Status::CONDITION_CODES - absent));
        (self.status, self.codes) = (new, Codes::from_bits(psw.bits()));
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

    /// A write to address 177776, which can change the trace bit only on an 11/20.
    pub(super) fn write_psw(&mut self, write: Write) {
        let was_traced = self.status.is_traced();
        self.set_psw(write.onto_bits(self.psw(), !Status::TRACE.when(self.model != Model::Pdp20)));
        // It is the next instruction that traps, as DEC's trap test D0NC checks.
        if !was_traced && self.status.is_traced() {
            self.untraced_at = self.bus.clock.now();
        }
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
