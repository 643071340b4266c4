//! The machine as a tracer sees it.

use shellmound_core::{Nanos, Probe, Stop};

use crate::Pdp11;
use crate::cpu::Cpu;
use crate::mmu::{Mode, Space};

impl Probe for Pdp11 {
    fn advance(&mut self, until: Nanos) -> Stop {
        self.poll_lines();
        let clock = &self.cpu.bus.clock;
        let end = if self.cpu.is_idle() { clock.next_event().min(until) } else { clock.now() + 1 };
        self.run_with(end, Cpu::execute_plainly)
    }

    fn program_counter(&self) -> u32 {
        (self.cpu.status.mode() as u32) << 17 | u32::from(self.cpu.registers[7])
    }

    fn accumulator(&self) -> u16 {
        self.cpu.registers[0]
    }

    fn peek(&self, address: u32) -> Option<u16> {
        let physical = self.translate(address & !1)?;
        let memory = &self.cpu.bus.memory;
        memory.contains(physical).then(|| memory.word(physical))
    }
}

impl Pdp11 {
    /// The physical address that a [`Probe`]'s address now has. The guest cannot tell.
    pub fn translate(&self, address: u32) -> Option<u32> {
        let space = if address >> 16 & 1 == 0 { Space::Instruction } else { Space::Data };
        self.cpu.mmu.look_up(Mode::from_bits((address >> 17) as u16), space, address as u16)
    }
}
