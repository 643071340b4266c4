//! The machine as a tracer sees it.

use shellmound_core::{Nanos, Probe, Stop};

use crate::Prime;
use crate::cpu::Cpu;
use crate::cpu::registers::A;

/// A pointer without its ring and its flags.
const SEGMENT_AND_WORD: u32 = 0o7777 << 16 | 0xffff;

impl Probe for Prime {
    fn advance(&mut self, until: Nanos) -> Stop {
        let cpu = &mut *self.cpu;
        cpu.devices.poll_lines(&mut cpu.bus);
        match cpu.idle_until() {
            Some(end) => self.run_with(end.min(until), Cpu::execute_until_deadline),
            None => self.step(),
        }
    }

    fn program_counter(&self) -> u32 {
        self.cpu.here().bits() & SEGMENT_AND_WORD
    }

    fn accumulator(&self) -> u16 {
        self.cpu.set[A]
    }

    fn peek(&self, address: u32) -> Option<u16> {
        self.examine(self.translate(address)?)
    }
}
