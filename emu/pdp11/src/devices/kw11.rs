//! The KW11-L line clock, which ticks with the mains.

use serde::{Deserialize, Serialize};
use shellmound_core::SECOND;

use super::{Csr, Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const ADDRESS: u16 = 0o177546;
const INTERRUPT: Interrupt = Interrupt { level: 6, vector: 0o100 };

/// The frequency of the power supply: 60 Hz in America, and 50 Hz in Europe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mains {
    #[serde(rename = "Hz50")]
    Hz50,
    #[serde(rename = "Hz60")]
    Hz60,
}

impl Mains {
    pub(super) fn hertz(self) -> u64 {
        if self == Self::Hz50 { 50 } else { 60 }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Kw11 {
    /// `READY` is the monitor bit: each tick sets it, and software can only clear it.
    #[serde(rename = "status")]
    status: Csr,
    #[serde(rename = "ticks")]
    ticks: u64,
    #[serde(rename = "mains")]
    pub mains: Mains,
}

impl Kw11 {
    pub fn new(bus: &mut Bus) -> Self {
        let clock = Self { status: Csr::READY, ticks: 0, mains: Mains::Hz60 };
        clock.schedule_tick(bus);
        clock
    }

    pub fn set_mains(&mut self, mains: Mains, bus: &mut Bus) {
        let (now, hertz) = (bus.clock.now(), mains.hertz());
        (self.mains, self.ticks) = (mains, now / SECOND * hertz + now % SECOND * hertz / SECOND);
        self.schedule_tick(bus);
    }

    pub fn is_sound(&self, bus: &Bus) -> bool {
        (self.ticks / self.mains.hertz()).abs_diff(bus.clock.now() / SECOND) <= 2
    }

    pub fn tick(&mut self, bus: &mut Bus) {
        self.ticks += 1;
        self.status |= Csr::READY;
        bus.request(INTERRUPT, self.status.contains(Csr::INTERRUPT_ENABLE));
        self.schedule_tick(bus);
    }

    /// Counting from power on keeps rounding errors from adding up.
    fn schedule_tick(&self, bus: &mut Bus) {
        let (next, hertz) = (self.ticks + 1, self.mains.hertz());
        bus.clock.schedule(Event::ClockTick, next / hertz * SECOND + next % hertz * SECOND / hertz);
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
