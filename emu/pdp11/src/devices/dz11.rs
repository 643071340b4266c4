//! The DZ11 multiplexer: eight serial lines behind one set of registers.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Input, SerialLine, registers};

use super::{Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const LINES: usize = 8;

const CSR: u16 = 0;
/// Written, it is the line parameter register.
const RBUF: u16 = 2;
const TCR: u16 = 4;

registers! {
    struct Csr {
        const TRANSMITTER_READY = 0o100000;
        const TRANSMIT_INTERRUPT_ENABLE = 0o40000;
        const SILO_ALARM = 0o20000;
        const SILO_ALARM_ENABLE = 0o10000;
        const TRANSMIT_LINE = 0o3400;
        const RECEIVER_DONE = 0o200;
        const RECEIVE_INTERRUPT_ENABLE = 0o100;
        const MASTER_SCAN_ENABLE = 0o40;
        const CLEAR = 0o20;
        const MAINTENANCE = 0o10;
        const WRITABLE = 0o50150;
    }

    struct Rbuf {
        const DATA_VALID = 0o100000;
        const FRAMING_ERROR = 0o20000;
        const LINE = 0o3400;
        const CHARACTER = 0o377;
    }

    struct Lpr {
        const RECEIVER_ON = 0o10000;
        const LINE = 0o7;
    }
}

const SILO_SIZE: usize = 64;
const ALARM_LEVEL: usize = 16;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Port {
    #[serde(rename = "line")]
    pub line: SerialLine,
    #[serde(rename = "has_carrier")]
    pub has_carrier: bool,
    #[serde(rename = "is_receiving")]
    is_receiving: bool,
    #[serde(rename = "is_sending")]
    is_sending: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dz11 {
    #[serde(rename = "ports")]
    pub ports: [Port; LINES],
    #[serde(rename = "vector", deserialize_with = "below::<0o774, _, _>")]
    vector: u16,
    #[serde(rename = "control")]
    control: Csr,
    /// The low byte enables each line's transmitter, and the high byte raises its DTR.
    #[serde(rename = "transmit_control")]
    transmit_control: u16,
    /// The line at which the transmitter's scanner has stopped.
    #[serde(rename = "ready_line", deserialize_with = "stated")]
    ready_line: Option<usize>,
    #[serde(rename = "silo")]
    silo: VecDeque<Rbuf>,
    /// Characters that have entered the silo since it was last read.
    #[serde(rename = "arrivals", deserialize_with = "below::<LATEST, _, _>")]
    arrivals: usize,
    /// Among the DZ11s, whose events number all their lines together.
    #[serde(rename = "number")]
    number: usize,
}

impl Dz11 {
    pub fn new(number: usize, vector: u16) -> Self {
        Self { number, vector, ..Self::default() }
    }

    pub fn is_sound(&self, number: usize) -> bool {
        self.number == number
            && self.ready_line.is_none_or(|line| line < LINES)
            && self.silo.len() <= SILO_SIZE
    }

    fn status(&self) -> Csr {
        self.control
            | Csr::RECEIVER_DONE.when(!self.silo.is_empty())
            | Csr::SILO_ALARM
                .when(self.control.contains(Csr::SILO_ALARM_ENABLE) && self.arrivals >= ALARM_LEVEL)
            | self
                .ready_line
                .map_or(Csr::empty(), |line| Csr::TRANSMITTER_READY.with(Csr::TRANSMIT_LINE, line as u16))
    }

    fn can_receive(&self, line: usize) -> bool {
        self.control.contains(Csr::MASTER_SCAN_ENABLE)
            && self.ports[line].is_receiving
            && self.silo.len() < SILO_SIZE
    }

    pub fn start_receiving(&mut self, bus: &mut Bus) {
        for (line, port) in self.ports.iter().enumerate() {
            let event = Event::DzReceived(self.number * LINES + line);
            if self.can_receive(line) && port.line.next_input().is_some() && !bus.clock.is_scheduled(&event) {
                bus.clock.schedule_in(event, port.line.character_time());
            }
        }
    }

    /// Moves the scanners on, and brings the interrupt requests up to date.
    fn scan(&mut self, bus: &mut Bus) {
        self.start_receiving(bus);
        let is_ready = |&line: &usize| {
            self.control.contains(Csr::MASTER_SCAN_ENABLE)
                && self.transmit_control >> line & 1 != 0
                && !self.ports[line].is_sending
        };
        self.ready_line = self.ready_line.filter(is_ready).or((0..LINES).rfind(is_ready));
        let has = |bits| self.status().contains(bits);
        let has_input = has(Csr::RECEIVE_INTERRUPT_ENABLE
            | if has(Csr::SILO_ALARM_ENABLE) { Csr::SILO_ALARM } else { Csr::RECEIVER_DONE });
        bus.request(Interrupt { level: 5, vector: self.vector }, has_input);
        bus.request(
            Interrupt { level: 5, vector: self.vector + 4 },
            has(Csr::TRANSMIT_INTERRUPT_ENABLE | Csr::TRANSMITTER_READY),
        );
    }

    fn enter_silo(&mut self, line: usize, character: Rbuf) {
        self.silo.push_back(Rbuf::DATA_VALID | character.with(Rbuf::LINE, line as u16));
        self.arrivals += 1;
    }

    pub fn received(&mut self, line: usize, bus: &mut Bus) {
        if let (true, Some(input)) = (self.can_receive(line), self.ports[line].line.next_input()) {
            self.ports[line].line.consume_input();
            self.enter_silo(
                line,
                if let Input::Byte(byte) = input { u16::from(byte).into() } else { Rbuf::FRAMING_ERROR },
            );
        }
        self.scan(bus);
    }

    pub fn transmitted(&mut self, line: usize, bus: &mut Bus) {
        self.ports[line].is_sending = false;
        self.scan(bus);
    }

    fn transmit(&mut self, byte: u8, bus: &mut Bus) {
        let Some(line) = self.ready_line else { return };
        if !self.control.contains(Csr::MAINTENANCE) {
            self.ports[line].line.transmit(byte);
        } else if self.can_receive(line) {
            self.enter_silo(line, u16::from(byte).into());
        }
        self.ports[line].is_sending = true;
        bus.clock.schedule_in(
            Event::DzTransmitted(self.number * LINES + line),
            self.ports[line].line.character_time(),
        );
    }

    /// The clear bit spares the modem controls, which RESET does not.
    fn clear(&mut self) {
        (self.control, self.arrivals) = (Csr::empty(), 0);
        self.transmit_control &= 0xff00;
        self.silo.clear();
        self.ports.iter_mut().for_each(|port| port.is_receiving = false);
    }
}

impl Device for Dz11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            CSR => self.status().bits(),
            RBUF => {
                let character = self.silo.pop_front().unwrap_or_default().bits();
                self.arrivals = 0;
                self.scan(bus);
                character
            }
            TCR => self.transmit_control,
            _ => self.ports.iter().rev().fold(0, |bits, port| bits << 1 | u16::from(port.has_carrier)) << 8,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        match offset {
            CSR if write.sets(Csr::CLEAR) => self.clear(),
            CSR => self.control = write.onto_bits(self.control, Csr::WRITABLE),
            RBUF => {
                self.ports[usize::from(Lpr::from(write.value).get(Lpr::LINE))].is_receiving =
                    write.sets(Lpr::RECEIVER_ON)
            }
            TCR => self.transmit_control = write.onto(self.transmit_control),
            _ if write.has_low_byte() => self.transmit(write.value as u8, bus),
            _ => {}
        }
        self.scan(bus);
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.clear();
        self.transmit_control = 0;
        self.scan(bus);
    }
}
