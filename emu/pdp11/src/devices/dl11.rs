//! The DL11 serial line interface, for the console and the further lines.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{below, stated};
use shellmound_core::{Input, MILLISECOND, Nanos, SerialLine, registers};

use super::flags::Flags;
use super::{Csr, Device, Event};
use crate::Model;
use crate::bus::{Bus, Write};

const RECEIVER_STATUS: u16 = 0;
const RECEIVER_BUFFER: u16 = 2;
const TRANSMITTER_STATUS: u16 = 4;
const TRANSMITTER_BUFFER: u16 = 6;

/// The slower models were only ever typed at. Text at a line's full speed overflows RT-11's stack there.
const FASTEST_TYPING: Nanos = 5 * MILLISECOND;

registers! {
    /// The receiver's buffer, above its character.
    struct Rbuf {
        const ERROR = 0o100000;
        const FRAMING_ERROR = 0o20000;
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dl11 {
    #[serde(rename = "line")]
    pub line: SerialLine,
    #[serde(rename = "number")]
    pub number: usize,
    /// The least time between characters received.
    #[serde(rename = "input_spacing", deserialize_with = "below::<{ 1000 * MILLISECOND }, _, _>")]
    input_spacing: Nanos,
    #[serde(rename = "receiver")]
    receiver: Flags,
    #[serde(rename = "transmitter")]
    transmitter: Flags,
    #[serde(rename = "buffer")]
    buffer: u16,
    /// The maintenance bit, which joins the transmitter to the receiver.
    #[serde(rename = "loops_back")]
    loops_back: bool,
    /// A character that has been looped back, and comes before any from the line.
    #[serde(rename = "looped", deserialize_with = "stated")]
    looped: Option<u8>,
}

impl Dl11 {
    pub fn new(number: usize, vector: u16, model: Model) -> Self {
        let input_spacing = if model.is_kb11() { 0 } else { FASTEST_TYPING };
        let (receiver, transmitter) = (Flags::new(false, vector), Flags::new(true, vector + 4));
        Self {
            line: SerialLine::default(),
            number,
            input_spacing,
            receiver,
            transmitter,
            buffer: 0,
            loops_back: false,
            looped: None,
        }
    }

    fn next_input(&self) -> Option<Input> {
        self.looped.map(Input::Byte).or(self.line.next_input())
    }

    /// Starts the next character on its way, if there is one and the guest has read the last.
    pub fn start_receiving(&mut self, bus: &mut Bus) {
        let event = Event::Received(self.number);
        if !self.receiver.ready && self.next_input().is_some() && !bus.clock.is_scheduled(&event) {
            bus.clock.schedule_in(event, self.line.character_time().max(self.input_spacing));
        }
    }

    pub fn received(&mut self, bus: &mut Bus) {
        self.buffer = match self.next_input() {
            Some(Input::Byte(byte)) => u16::from(byte),
            Some(Input::Break) => (Rbuf::ERROR | Rbuf::FRAMING_ERROR).bits(),
            None => return,
        };
        self.receiver.set_ready(true, bus);
    }

    pub fn transmitted(&mut self, bus: &mut Bus) {
        self.transmitter.set_ready(true, bus);
    }

    fn read_buffer(&mut self, bus: &mut Bus) -> u16 {
        if self.receiver.ready {
            self.receiver.set_ready(false, bus);
            if self.looped.take().is_none() {
                self.line.consume_input();
            }
            self.start_receiving(bus);
        }
        self.buffer
    }

    /// The host has the byte at once, so that a HALT straight afterwards cannot lose it.
    fn transmit(&mut self, byte: u8, bus: &mut Bus) {
        self.line.transmit(byte);
        if self.loops_back && !self.receiver.ready {
            self.looped = Some(byte);
            self.start_receiving(bus);
        }
        self.transmitter.set_ready(false, bus);
        bus.clock.schedule_in(Event::Transmitted(self.number), self.line.character_time());
        if self.line.is_watched() {
            bus.watched_output = Some(self.number);
            bus.clock.expire_deadline();
        }
    }
}

impl Device for Dl11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            RECEIVER_STATUS => self.receiver.status().bits(),
            RECEIVER_BUFFER => self.read_buffer(bus),
            TRANSMITTER_STATUS => (self.transmitter.status() | Csr::MAINTENANCE.when(self.loops_back)).bits(),
            _ => 0,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        match offset {
            RECEIVER_STATUS => {
                self.receiver.write_status(write, bus);
                self.line.set_listening(self.receiver.enabled);
            }
            TRANSMITTER_STATUS => {
                self.loops_back =
                    write.onto(Csr::MAINTENANCE.when(self.loops_back)).contains(Csr::MAINTENANCE);
                self.transmitter.write_status(write, bus);
            }
            TRANSMITTER_BUFFER if write.has_low_byte() => self.transmit(write.value as u8, bus),
            _ => {}
        }
    }

    /// A character that the guest had not read is still on the line, and arrives again.
    fn reset(&mut self, bus: &mut Bus) {
        self.receiver.set(false, false, bus);
        self.transmitter.set(true, false, bus);
        (self.loops_back, self.looped) = (false, None);
        self.line.set_listening(false);
        bus.clock.cancel(&Event::Transmitted(self.number));
        self.start_receiving(bus);
    }
}
