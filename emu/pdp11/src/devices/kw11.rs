//! The KW11-L line clock, on 60 Hz mains.

use serde::{Deserialize, Serialize};
use shellmound_core::SECOND;

use super::{Csr, Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const ADDRESS: u16 = 0o177546;
const INTERRUPT: Interrupt = Interrupt { level: 6, vector: 0o100 };
const HERTZ: u64 = 60;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Kw11 {
    /// `READY` is the monitor bit: each tick sets it, and software can only clear it.
    #[serde(rename = "status")]
    status: Csr,
    #[serde(rename = "ticks")]
    ticks: u64,
}

impl Kw11 {
    pub fn new(bus: &mut Bus) -> Self {
        let clock = Self { status: Csr::READY, ticks: 0 };
        clock.schedule_tick(bus);
        clock
    }

    pub fn is_sound(&self, bus: &Bus) -> bool {
        (self.ticks / HERTZ).abs_diff(bus.clock.now() / SECOND) <= 2
    }

    pub fn tick(&mut self, bus: &mut Bus) {
        self.ticks += 1;
        self.status |= Csr::READY;
        bus.request(INTERRUPT, self.status.contains(Csr::INTERRUPT_ENABLE));
        self.schedule_tick(bus);
    }

    /// Counting from power on keeps rounding errors from adding up.
    fn schedule_tick(&self, bus: &mut Bus) {
        let next = self.ticks + 1;
        bus.clock.schedule(Event::ClockTick, next / HERTZ * SECOND + next % HERTZ * SECOND / HERTZ);
    }
}

impl Device for Kw11 {
    fn read(&mut self, _: u16, _: &mut Bus) -> u16 {
        self.status.bits()
    }

    fn write(&mut self, _: u16, write: Write, bus: &mut Bus) {
        self.status = write.onto(self.status) & (Csr::INTERRUPT_ENABLE | self.status & Csr::READY);
        if self.status != Csr::READY | Csr::INTERRUPT_ENABLE {
            bus.request(INTERRUPT, false);
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.status = Csr::READY;
        bus.request(INTERRUPT, false);
    }
}
