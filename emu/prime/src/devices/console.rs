//! The system console: the serial port of the system option controller.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::stated;
use shellmound_core::{Input, SerialLine};

use super::{Device, Event};
use crate::bus::Bus;

pub const ADDRESS: u16 = 0o4;

/// The receiver's or the transmitter's interrupt.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Interrupt {
    #[serde(rename = "enabled")]
    enabled: bool,
    #[serde(rename = "vector")]
    vector: u16,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Console {
    #[serde(rename = "line")]
    pub line: SerialLine,
    /// What has arrived and not been read.
    #[serde(rename = "received", deserialize_with = "stated")]
    received: Option<Input>,
    #[serde(rename = "transmitting")]
    transmitting: bool,
    /// Software echoes, and the controller does not.
    #[serde(rename = "full_duplex")]
    full_duplex: bool,
    #[serde(rename = "receiver")]
    receiver: Interrupt,
    #[serde(rename = "transmitter")]
    transmitter: Interrupt,
    /// Speeds and formats, which are kept but have no effect.
    #[serde(rename = "control")]
    control: [u16; 4],
}

impl Console {
    /// Starts the next character on its way, if there is one and the guest has read the last.
    pub fn start_receiving(&mut self, bus: &mut Bus) {
        let event = Event::ConsoleReceived;
        if self.received.is_none() && self.line.next_input().is_some() && !bus.clock.is_scheduled(&event) {
            bus.clock.schedule_in(event, self.line.character_time());
        }
    }

    pub fn received(&mut self) {
        self.received = self.line.next_input();
    }

    pub fn transmitted(&mut self) {
        self.transmitting = false;
    }

    /// A BREAK reads as zero.
    fn read(&mut self, bus: &mut Bus) -> Option<u16> {
        let input = self.received.take()?;
        self.line.consume_input();
        self.start_receiving(bus);
        let Input::Byte(byte) = input else { return Some(0) };
        if !self.full_duplex {
            bus.transmit(0, &mut self.line, byte);
        }
        Some(u16::from(byte))
    }

    fn write(&mut self, byte: u8, bus: &mut Bus) {
        self.transmitting = true;
        bus.transmit(0, &mut self.line, byte);
        bus.clock.schedule_in(Event::ConsoleTransmitted, self.line.character_time());
    }

    fn receiver_interrupts(&self) -> bool {
        self.receiver.enabled && self.received.is_some()
    }

    fn transmitter_interrupts(&self) -> bool {
        self.transmitter.enabled && !self.transmitting
    }
}

/// The function numbers are those that p50em's source lists for the real board.
impl Device for Console {
    fn command(&mut self, function: u16, _: &mut Bus) {
        match function {
            0o0 | 0o1 | 0o12 => self.full_duplex = false,
            0o10 => self.full_duplex = true,
            0o2 | 0o4 => self.receiver.enabled = function == 0o2,
            0o5 | 0o7 => self.transmitter.enabled = function == 0o5,
            0o15 => (self.receiver.enabled, self.transmitter.enabled) = (true, true),
            0o16 => (self.receiver.enabled, self.transmitter.enabled) = (false, false),
            0o17 => {
                (self.receiver.enabled, self.transmitter.enabled, self.full_duplex) = (false, false, false)
            }
            _ => {}
        }
        self.line.set_listening(self.receiver.enabled);
    }

    fn sense(&self, function: u16, _: &Bus) -> bool {
        match function {
            0o0 => self.received.is_some() || !self.transmitting,
            0o1 | 0o6 => !self.transmitting,
            0o2 => !self.receiver_interrupts(),
            0o3 => true,
            0o4 => self.request().is_none(),
            0o5 => !self.transmitter_interrupts(),
            0o7 => self.received.is_some(),
            0o17 => self.received == Some(Input::Break),
            _ => false,
        }
    }

    fn input(&mut self, function: u16, a: u16, bus: &mut Bus) -> Option<u16> {
        match function {
            0o0 => self.read(bus).map(|character| a | character),
            0o10 => self.read(bus),
            0o4..=0o7 => Some(self.control[usize::from(function - 4)]),
            0o11 => Some(ADDRESS),
            0o16 => Some(self.receiver.vector),
            0o17 => Some(self.transmitter.vector),
            _ => None,
        }
    }

    fn output(&mut self, function: u16, a: u16, bus: &mut Bus) -> bool {
        match function {
            0o0 if !self.transmitting => self.write(a as u8, bus),
            0o4..=0o7 => self.control[usize::from(function - 4)] = a,
            0o16 => self.receiver.vector = a,
            0o17 => self.transmitter.vector = a,
            _ => return false,
        }
        true
    }

    fn request(&self) -> Option<u16> {
        let transmitter = self.transmitter_interrupts().then_some(self.transmitter.vector);
        self.receiver_interrupts().then_some(self.receiver.vector).or(transmitter)
    }
}
