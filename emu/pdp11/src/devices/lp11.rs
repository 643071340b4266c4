//! The LP11 line printer, at 300 lines a minute.

use serde::{Deserialize, Serialize};
use shellmound_core::{MICROSECOND, MILLISECOND, Nanos};

use super::flags::Flags;
use super::{Device, Event};
use crate::bus::{Bus, Write};

pub const FIRST: u16 = 0o177514;
pub const LAST: u16 = 0o177516;
const VECTOR: u16 = 0o200;
const STATUS: u16 = 0;

/// Other characters only join the line in the printer's buffer.
const LINE_TIME: Nanos = 200 * MILLISECOND;
const CHARACTER_TIME: Nanos = MICROSECOND;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lp11 {
    #[serde(rename = "flags")]
    pub flags: Flags,
    /// What the host has yet to take.
    #[serde(rename = "printed")]
    pub printed: Vec<u8>,
}

impl Default for Lp11 {
    fn default() -> Self {
        Self { flags: Flags::new(true, VECTOR), printed: Vec::new() }
    }
}

impl Device for Lp11 {
    fn read(&mut self, offset: u16, _: &mut Bus) -> u16 {
        if offset == STATUS { self.flags.status().bits() } else { 0 }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        if offset == STATUS {
            self.flags.write_status(write, bus);
        } else if write.has_low_byte() {
            let character = write.value as u8 & 0o177;
            self.printed.extend((character != 0).then_some(character));
            self.flags.set_ready(false, bus);
            let ends_line = matches!(character, b'\n' | b'\x0c');
            bus.clock.schedule_in(Event::Printed, if ends_line { LINE_TIME } else { CHARACTER_TIME });
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.flags.set(true, false, bus);
        bus.clock.cancel(&Event::Printed);
    }
}
