//! The ready and interrupt enable bits of a device that moves one character at a time.

use serde::{Deserialize, Serialize};

use super::Csr;
use crate::bus::{Bus, Interrupt, Write};

/// It asks for an interrupt on becoming both ready and enabled.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Flags {
    #[serde(rename = "ready")]
    pub ready: bool,
    #[serde(rename = "enabled")]
    pub enabled: bool,
    #[serde(rename = "interrupt")]
    interrupt: Interrupt,
}

impl Flags {
    pub fn new(ready: bool, vector: u16) -> Self {
        Self { ready, enabled: false, interrupt: Interrupt { level: 4, vector } }
    }

    pub fn status(&self) -> Csr {
        Csr::READY.when(self.ready) | Csr::INTERRUPT_ENABLE.when(self.enabled)
    }

    pub fn set(&mut self, ready: bool, enabled: bool, bus: &mut Bus) {
        if (ready && enabled) != (self.ready && self.enabled) {
            bus.request(self.interrupt, ready && enabled);
        }
        (self.ready, self.enabled) = (ready, enabled);
    }

    pub fn set_ready(&mut self, ready: bool, bus: &mut Bus) {
        self.set(ready, self.enabled, bus);
    }

    pub fn write_status(&mut self, write: Write, bus: &mut Bus) {
        self.set(self.ready, write.onto(self.status()).contains(Csr::INTERRUPT_ENABLE), bus);
    }

    /// An error interrupts whether the device is ready or not.
    pub fn report_error(&self, bus: &mut Bus) {
        bus.request(self.interrupt, self.enabled);
    }
}
