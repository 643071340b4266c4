//! Faults, machine checks and interrupts, with and without process exchange.

use super::keys::{Keys, Modals};
use super::registers::{
    CHECK_ADDRESS, CHECK_PB, FAULT_ADDRESS, FAULT_CODE, MODALS, OWNER, SAVED_KEYS, SAVED_PB,
};
use super::{Cpu, Outcome, timing};
use crate::pointer::{Pointer, SEGMENT, join};

/// Under process exchange, interrupts and machine checks enter this segment.
const INTERRUPT_SEGMENT: u16 = 4;
const STANDARD_INTERRUPT_VECTOR: u16 = 0o63;
const MISSING_MEMORY_HEADER: u16 = 0o310;

/// Places in a process control block.
const RING_0_TABLE: u16 = 0o62;
const RING_1_TABLE: u16 = 0o64;
const RING_3_TABLE: u16 = 0o70;
const PAGE_FAULT_TABLE: u16 = 0o72;
const CONCEALED_STACK: u16 = 0o74;
const CONCEALED_WORDS: u16 = 6;

/// Each has the number of its vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Restricted = 0o62,
    Process = 0o63,
    Page = 0o64,
    Svc = 0o65,
    Unimplemented = 0o66,
    /// A semaphore's count has overflowed.
    Semaphore = 0o67,
    MissingMemory = 0o71,
    Illegal = 0o72,
    Access = 0o73,
    Arithmetic = 0o74,
    Stack = 0o75,
    Segment = 0o76,
    Pointer = 0o77,
}

impl FaultKind {
    /// Whether the saved PB names the faulting instruction rather than the next.
    pub fn restarts(self) -> bool {
        !matches!(self, Self::Process | Self::Svc | Self::Arithmetic)
    }
}

/// The alignment is for speed. Rust packs a small result into one host register, even for a function that
/// is inlined, and the optimiser then cannot see which way a test of it goes.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub struct Fault {
    pub kind: FaultKind,
    code: u16,
    address: Pointer,
}

impl Fault {
    pub const RESTRICTED: Self = Self::at(FaultKind::Restricted, Pointer::new(0, 0));
    /// Sends an instruction from the fast path to the plain one. Any fault would, and none is taken.
    pub const GIVE_UP: Self = Self::RESTRICTED;

    pub const fn new(kind: FaultKind, code: u16, address: Pointer) -> Self {
        Self { kind, code, address }
    }

    pub const fn at(kind: FaultKind, address: Pointer) -> Self {
        Self::new(kind, 0, address)
    }
}

impl Cpu {
    pub(super) fn unimplemented(&self, operand: Pointer) -> Fault {
        Fault::new(FaultKind::Unimplemented, self.pc, operand)
    }

    /// A fault on the way to a handler halts the machine, with its PB at the first one.
    #[cold]
    pub(super) fn take_fault(&mut self, fault: Fault) {
        self.bus.clock.advance(timing::FAULT);
        if fault.kind.restarts() {
            self.pc = self.restart;
        }
        self.save_place();
        self.set[FAULT_CODE] = fault.code;
        self.set.set_pointer(FAULT_ADDRESS, fault.address);
        if fault.kind == FaultKind::MissingMemory {
            self.system[CHECK_ADDRESS] = fault.address.bits();
            self.system[CHECK_PB] = self.here().bits();
        }
        let entered = match fault.kind {
            kind if !self.has_modal(Modals::PROCESS_EXCHANGE) => self.call_vector(kind as u16),
            FaultKind::MissingMemory => self.enter_check_handler(),
            _ => self.enter_fault_table(fault),
        };
        self.hold_interrupts();
        if entered.is_err() {
            self.halt();
        }
    }

    fn save_place(&mut self) {
        self.system[SAVED_PB] = self.here().bits();
        self.system[SAVED_KEYS] = join([self.keys(), self.set[MODALS]]);
    }

    /// JST through a word of segment 0, into ring 0. A zero vector halts the machine.
    fn call_vector(&mut self, vector: u16) -> Outcome {
        let handler = Pointer::new(0, self.get_word(Pointer::new(0, vector))?);
        if handler.word == 0 {
            self.halt();
        } else {
            self.put(handler, [self.pc])?;
            self.jump(handler.plus(1));
        }
        Ok(())
    }

    fn enter_check_handler(&mut self) -> Outcome {
        let (header, here) = (Pointer::new(INTERRUPT_SEGMENT, MISSING_MEMORY_HEADER), self.here());
        self.put(header, [here.high, here.word, self.keys(), self.set[MODALS]])?;
        self.change_modals(Modals::INTERRUPTS_ENABLED, false);
        self.enter_in_64v(header.plus(4));
        Ok(())
    }

    fn enter_fault_table(&mut self, Fault { kind, code, address }: Fault) -> Outcome {
        use FaultKind::*;
        let (pcb, here) = (self.owner(), self.here());
        let (table, ring) = match (kind, here.ring()) {
            (Page, _) => (PAGE_FAULT_TABLE, 0),
            (Process | Semaphore | Access | Stack | Segment, _) | (_, 0) => (RING_0_TABLE, 0),
            (_, 1) => (RING_1_TABLE, here.high),
            _ => (RING_3_TABLE, here.high),
        };
        let table = crate::pointer::Pointer::from_words(self.get(pcb.plus(table))?).weakened(ring);
        let [first, next, last] = self.get(pcb.plus(CONCEALED_STACK))?;
        let entry = pcb.at(if next > last { first } else { next });
        self.put(entry, [here.high, here.word, self.keys(), code, address.high, address.word])?;
        self.put(pcb.plus(CONCEALED_STACK + 1), [entry.plus(CONCEALED_WORDS).word])?;
        self.enter_in_64v(table.plus(4 * (kind as u16 - Restricted as u16)));
        Ok(())
    }

    /// The newest entry of the concealed stack, and the word that pops it when it is given that entry's number.
    pub(super) fn concealed_top(&mut self) -> Result<(Pointer, Pointer), Fault> {
        let pcb = self.owner();
        let [first, next, last] = self.get(pcb.plus(CONCEALED_STACK))?;
        let top = if next == first { last } else { next.wrapping_sub(CONCEALED_WORDS) };
        Ok((pcb.at(top), pcb.plus(CONCEALED_STACK + 1)))
    }

    /// The running process's control block, which the processor reaches with ring 0's rights.
    pub(super) fn owner(&self) -> Pointer {
        self.set.pointer(OWNER).keeping(SEGMENT)
    }

    fn enter_in_64v(&mut self, handler: Pointer) {
        self.set_keys(Keys::MODE_64V.bits());
        self.jump(handler);
    }

    /// Lets one more instruction start before any interrupt.
    pub(super) fn hold_interrupts(&mut self) {
        self.uninterruptible_at = self.instructions;
    }

    /// The vector of the interrupt that the processor would accept.
    pub(super) fn pending_interrupt(&self) -> Option<u16> {
        if self.has_modal(Modals::INTERRUPTS_ENABLED) && !self.interrupt_active {
            self.devices.request()
        } else {
            None
        }
    }

    /// Takes a pending interrupt or runs the instruction that holds it off, and says whether there was one.
    pub fn serve_interrupt(&mut self) -> bool {
        let Some(vector) = self.pending_interrupt() else { return false };
        if self.instructions == self.uninterruptible_at {
            self.execute_plainly();
            return true;
        }
        self.bus.clock.advance(timing::INTERRUPT);
        self.save_place();
        self.interrupt_active = true;
        self.change_modals(Modals::INTERRUPTS_ENABLED, false);
        if self.has_modal(Modals::PROCESS_EXCHANGE) {
            self.enter_in_64v(Pointer::new(INTERRUPT_SEGMENT, vector));
        } else if self
            .call_vector(if self.has_modal(Modals::VECTORED) { vector } else { STANDARD_INTERRUPT_VECTOR })
            .is_err()
        {
            self.halt();
        }
        true
    }
}
