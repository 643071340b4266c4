//! The DC11 serial line interface, with a modem that answers by itself. Early Unix had its terminals on these.

use serde::{Deserialize, Serialize};
use shellmound_core::{Input, SerialLine, registers};

use super::flags::Flags;
use super::{Device, Event};
use crate::bus::{Bus, Write};

const RCSR: u16 = 0;
const RBUF: u16 = 2;
const TSCR: u16 = 4;

registers! {
    struct Rcsr {
        const ERROR = 0o100000;
        const CARRIER_TRANSITION = 0o40000;

        const CARRIER_DETECT = 0o4;
        /// The character's length, the speed, BREAK and data terminal ready, which are kept and have no effect.
        const SETTINGS = 0o3033;
    }

    struct Tscr {
        const CLEAR_TO_SEND = 0o2;
        /// The stop code, the speed, maintenance and request to send, which have no effect either.
        const SETTINGS = 0o435;
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dc11 {
    #[serde(rename = "line")]
    pub line: SerialLine,
    /// Among the DC11s.
    #[serde(rename = "number")]
    pub number: usize,
    #[serde(rename = "receiver")]
    receiver: Flags,
    #[serde(rename = "transmitter")]
    transmitter: Flags,
    #[serde(rename = "receiver_status")]
    receiver_status: Rcsr,
    #[serde(rename = "transmitter_status")]
    transmitter_status: Tscr,
    #[serde(rename = "buffer")]
    buffer: u8,
}

impl Dc11 {
    pub fn new(number: usize, vector: u16) -> Self {
        Self {
            line: SerialLine::default(),
            number,
            receiver: Flags::new(false, vector),
            transmitter: Flags::new(true, vector + 4),
            receiver_status: Rcsr::empty(),
            transmitter_status: Tscr::empty(),
            buffer: 0,
        }
    }

    /// Either change interrupts, which is how the Sixth Edition's `dcrint` learns that someone has called.
    pub fn set_carrier(&mut self, connected: bool, bus: &mut Bus) {
        if connected != self.receiver_status.contains(Rcsr::CARRIER_DETECT) {
            self.receiver_status.set(Rcsr::CARRIER_DETECT, connected);
            self.receiver_status |= Rcsr::CARRIER_TRANSITION | Rcsr::ERROR;
            self.receiver.report_error(bus);
        }
    }

    pub fn start_receiving(&mut self, bus: &mut Bus) {
        let event = Event::DcReceived(self.number);
        if !self.receiver.ready && self.line.next_input().is_some() && !bus.clock.is_scheduled(&event) {
            bus.clock.schedule_in(event, self.line.character_time());
        }
    }

    /// A BREAK reads as zero. The status always shows even parity, which Bell Labs' terminals sent, and without
    /// which the First Edition's `trcv` drops a character.
    pub fn received(&mut self, bus: &mut Bus) {
        let Some(input) = self.line.next_input() else { return };
        self.buffer = if let Input::Byte(byte) = input { byte } else { 0 };

        self.receiver.set_ready(true, bus);
    }

    pub fn transmitted(&mut self, bus: &mut Bus) {
        self.transmitter.set_ready(true, bus);
    }

    /// Reading the errors clears them.
    fn read_receiver_status(&mut self) -> u16 {
        let status = self.receiver_status.bits() | self.receiver.status().bits();
        self.receiver_status -= Rcsr::CARRIER_TRANSITION | Rcsr::ERROR;
        status
    }

    fn read_buffer(&mut self, bus: &mut Bus) -> u16 {
        if self.receiver.ready {
            self.receiver.set_ready(false, bus);
            self.line.consume_input();
            self.start_receiving(bus);
        }
        self.buffer.into()
    }
}

impl Device for Dc11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        let is_clear = Tscr::CLEAR_TO_SEND.when(self.receiver_status.contains(Rcsr::CARRIER_DETECT));
        match offset {
            RCSR => self.read_receiver_status(),
            RBUF => self.read_buffer(bus),
            TSCR => (self.transmitter_status | is_clear).bits() | self.transmitter.status().bits(),
            _ => 0,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        match offset {
            RCSR => {
                self.receiver_status = write.onto_bits(self.receiver_status, Rcsr::SETTINGS);
                self.receiver.write_status(write, bus);
                self.line.set_listening(self.receiver.enabled);
            }
            RBUF => {}
            TSCR => {
                self.transmitter_status = write.onto_bits(self.transmitter_status, Tscr::SETTINGS);
                self.transmitter.write_status(write, bus);
            }
            _ if write.has_low_byte() => {
                self.line.transmit(write.value as u8);
                self.transmitter.set_ready(false, bus);
                bus.clock.schedule_in(Event::DcTransmitted(self.number), self.line.character_time());
            }
            _ => {}
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.receiver_status &= Rcsr::CARRIER_DETECT;
        self.transmitter_status = Tscr::empty();
        self.receiver.set(false, false, bus);
        // With interrupts disabled, this withdraws the request of a change in the carrier.
        self.receiver.report_error(bus);
        self.transmitter.set(true, false, bus);
        self.line.set_listening(false);
        bus.clock.cancel(&Event::DcTransmitted(self.number));
        self.start_receiving(bus);
    }
}
