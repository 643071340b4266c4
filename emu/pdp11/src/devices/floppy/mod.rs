//! The RX11 controller with two RX01 drives, and the RX211 with two RX02s. They share one address.
//!
//! Both keep a sector in a buffer, and ask for a function's parameters one by one in their data register.
//! The RX11's buffer is filled and emptied through that register too, and the RX211's straight from memory.

mod diskette;

use diskette::{Diskette, Fault, SINGLE_SECTOR_BYTES};
use serde::{Deserialize, Serialize};
use shellmound_core::{MICROSECOND, MILLISECOND, Nanos, SECOND, registers};

use super::dma::join_address;
use super::{Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const FIRST: u16 = 0o177170;
pub const LAST: u16 = 0o177172;
const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o264 };
const RXCS: u16 = 0;

// Estimates.
const COMMAND_TIME: Nanos = 200 * MICROSECOND;
const INITIALISE_TIME: Nanos = 10 * MILLISECOND;
const FORMAT_TIME: Nanos = 15 * SECOND;

/// The parameter without which an RX02 will not format: the letter I.
const FORMAT_KEY: u8 = 0o111;

registers! {
    struct Rxcs {
        const ERROR = 0o100000;
        const INITIALISE = 0o40000;
        const ADDRESS_EXTENSION = 0o30000;
        const RX02 = 0o4000;
        const DOUBLE_DENSITY = 0o400;
        const TRANSFER_REQUEST = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const DONE = 0o40;
        const UNIT = 0o20;
        const FUNCTION = 0o16;
        const GO = 0o1;
        /// Set with GO, and never shown by an RX11.
        const COMMAND = 0o30436;
    }

    /// The data register holds this after a function.
    struct Rxes {
        const NON_EXISTENT_MEMORY = 0o4000;
        const WORD_COUNT_OVERFLOW = 0o2000;
        const UNIT = 0o400;
        const DRIVE_READY = 0o200;
        const DELETED_DATA = 0o100;
const DOUBLE_DENSITY = 0o40;
        const DENSITY_ERROR = 0o20;
        const WRITE_PROTECTED = 0o10;
        const INITIALISE_DONE = 0o4;
        const OF_RX01 = 0o314;
    }
}

const FILL: u16 = 0;
const EMPTY: u16 = 1;
const WRITE: u16 = 2;
const READ: u16 = 3;
const SET_DENSITY: u16 = 4;

const WRITE_DELETED: u16 = 6;
const READ_ERROR: u16 = 7;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Floppy {
    #[serde(rename = "drives")]
    pub drives: [Diskette; 2],
    #[serde(rename = "is_rx211")]
    pub is_rx211: bool,
    #[serde(rename = "control")]
    control: Rxcs,
    #[serde(rename = "data")]
    data: u16,
    /// What has passed through the data register for this function.
    #[serde(rename = "parameters")]
    parameters: Vec<u16>,
    #[serde(rename = "buffer")]
    buffer: Vec<u8>,
    #[serde(rename = "error_code")]
    error_code: u8,
}

impl Floppy {
    pub fn new(is_rx211: bool) -> Self {
        Self { is_rx211, control: Rxcs::DONE, buffer: vec![0; 2 * SINGLE_SECTOR_BYTES], ..Self::default() }
    }

    pub fn is_sound(&self) -> bool {
        self.buffer.len() == 2 * SINGLE_SECTOR_BYTES && self.parameters.len() <= SINGLE_SECTOR_BYTES
    }

    fn function(&self) -> u16 {
        self.control.get(Rxcs::FUNCTION)
    }

    fn unit(&self) -> usize {
        self.control.get(Rxcs::UNIT).into()
    }

    fn is_double(&self) -> bool {
        self.is_rx211 && self.control.contains(Rxcs::DOUBLE_DENSITY)
    }

    fn sector_bytes(&self) -> usize {
        SINGLE_SECTOR_BYTES << u8::from(self.is_double())
    }

    fn parameter(&self, index: usize) -> u16 {
        self.parameters.get(index).copied().unwrap_or(0)
    }

    fn track_and_sector(&self) -> (u8, u8) {
        (self.parameter(1) as u8, self.parameter(0) as u8 & 0o177)
    }

    fn parameters_wanted(&self) -> usize {
        match (self.function(), self.is_rx211) {
            (FILL | EMPTY, false) => SINGLE_SECTOR_BYTES,
            (FILL | EMPTY | READ | WRITE | WRITE_DELETED, _) => 2,
            (SET_DENSITY | READ_ERROR, true) => 1,
            _ => 0,
        }
    }

    /// Whether reading the data register, and not writing it, answers a request.
    fn is_handing_out(&self) -> bool {
        self.function() == EMPTY && !self.is_rx211
    }

    /// Asks for the next parameter, or sets to work.
    fn advance(&mut self, bus: &mut Bus) {
        let (now, (track, sector)) = (bus.clock.now(), self.track_and_sector());
        let wants_more = self.parameters.len() < self.parameters_wanted();
        self.control.set(Rxcs::TRANSFER_REQUEST, wants_more);
        let end = match self.function() {
            _ if wants_more => return,
            READ | WRITE | WRITE_DELETED => self.drives[self.unit()].finish_time(now, track, sector),
            SET_DENSITY if self.is_rx211 => now + FORMAT_TIME,
            _ => now,
        };
        bus.clock.schedule(Event::FloppyDone, end + COMMAND_TIME);
    }

    fn move_sector(&mut self) -> Result<(), Fault> {
        let ((track, sector), is_double, function) =
            (self.track_and_sector(), self.is_double(), self.function());
        let (unit, bytes) = (self.unit(), self.sector_bytes());
        let (drive, buffer) = (&mut self.drives[unit], &mut self.buffer[..bytes]);
        if self.is_rx211 && drive.disk.is_some() && drive.is_double() != is_double {
            return Err(Fault::WrongDensity);
        }
        if function == READ {
            return drive.read(track, sector, buffer);
        }
        drive.write(track, sector, buffer)?;
        drive.deleted.remove(&(track, sector));
        drive.deleted.extend((function == WRITE_DELETED).then_some((track, sector)));
        Ok(())
    }

    fn address(&self, parameter: usize) -> u32 {
        join_address(self.control.get(Rxcs::ADDRESS_EXTENSION), self.parameter(parameter))
    }

    /// The RX211's fill and empty take a word count and an address. Says whether the memory was there.
    fn move_buffer(&mut self, bus: &mut Bus) -> Result<bool, Fault> {
        let (bytes, address) = (2 * usize::from(self.parameter(0) as u8), self.address(1));
        if bytes > self.sector_bytes() {
            return Err(Fault::WordCountOverflow);
        }
        if self.function() == EMPTY {
            return Ok(bus.write_bytes(address, &self.buffer[..bytes]).is_some());
        }
        self.buffer.fill(0);
        Ok(bus.read_bytes(address, &mut self.buffer[..bytes]).is_some())
    }

    /// Four words: the error, each drive's track, what was sought, and the densities with the selected track.
    fn store_errors(&self, bus: &mut Bus) -> bool {
        let [first, second] = &self.drives;
        let selected = &self.drives[self.unit()];
        let bits = [
            (0, self.is_double()),
            (4, first.is_double()),
            (5, selected.disk.is_some()),
            (6, second.is_double()),
            (7, self.unit() == 1),
        ];
        let state = bits.into_iter().map(|(place, is_set)| u8::from(is_set) << place).sum();
        let report =
            [self.error_code, 0, first.track, second.track, selected.track, 0, state, selected.track];
        bus.write_bytes(self.address(0), &report).is_some()
    }

    /// Says whether any memory that the function needed was there.
    fn perform(&mut self, bus: &mut Bus) -> Result<bool, Fault> {
        let (unit, is_double) = (self.unit(), self.is_double());
        match (self.function(), self.is_rx211) {
            (READ | WRITE | WRITE_DELETED, _) => self.move_sector()?,
            (FILL, false) => {
                self.buffer.iter_mut().zip(&self.parameters).for_each(|(byte, &word)| *byte = word as u8)
            }
            (FILL | EMPTY, true) => return self.move_buffer(bus),
            (SET_DENSITY, true) if self.parameter(0) as u8 != FORMAT_KEY => return Err(Fault::WrongKey),
            (SET_DENSITY, true) => self.drives[unit].format(is_double)?,
            (READ_ERROR, true) => return Ok(self.store_errors(bus)),
            _ => {}
        }
        Ok(true)
    }

    /// Initialising reads track 1, sector 1 of drive 0, where a bootstrap lies.
    fn read_first_sector(&mut self) -> Result<bool, Fault> {
        let bytes = SINGLE_SECTOR_BYTES << u8::from(self.is_rx211 && self.drives[0].is_double());
        self.drives[0].read(1, 1, &mut self.buffer[..bytes]).map(|()| true)
    }

    fn status_after(&self, outcome: Result<bool, Fault>) -> Rxes {
        let drive = &self.drives[self.unit()];
        let is_deleted = matches!(self.function(), READ | WRITE_DELETED)
            && drive.deleted.contains(&self.track_and_sector());
        let status = Rxes::DELETED_DATA.when(is_deleted && outcome.is_ok())
            | Rxes::NON_EXISTENT_MEMORY.when(outcome == Ok(false))
            | Rxes::WORD_COUNT_OVERFLOW.when(outcome == Err(Fault::WordCountOverflow))
            | Rxes::DENSITY_ERROR.when(outcome == Err(Fault::WrongDensity))
            | Rxes::WRITE_PROTECTED.when(outcome == Err(Fault::WriteProtected) && !self.is_rx211)
            | Rxes::INITIALISE_DONE.when(self.control.contains(Rxcs::INITIALISE))
            | Rxes::UNIT.when(self.unit() == 1)
            | (Rxes::DRIVE_READY | Rxes::DOUBLE_DENSITY.when(drive.is_double())).when(drive.disk.is_some());
        if self.is_rx211 { status } else { status & Rxes::OF_RX01 }
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        let outcome = if self.control.contains(Rxcs::INITIALISE) {
            self.read_first_sector()
        } else {
            self.perform(bus)
        };
        self.data = self.status_after(outcome).bits();
        match (self.function(), self.is_rx211) {
            (READ_ERROR, false) => self.data = self.error_code.into(),
            (READ_ERROR, true) => {}
            _ => self.error_code = outcome.map_or_else(|fault| fault as u8, |_| 0),
        }
        self.control = (self.control - Rxcs::INITIALISE) | Rxcs::DONE | Rxcs::ERROR.when(outcome != Ok(true));
        bus.request(INTERRUPT, self.control.contains(Rxcs::INTERRUPT_ENABLE));
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let (old, is_done) = (self.control, self.control.contains(Rxcs::DONE));
        if write.sets(Rxcs::INITIALISE) {
            return self.reset(bus);
        }
        self.control = write.onto_bits(old, Rxcs::INTERRUPT_ENABLE | Rxcs::COMMAND.when(is_done));
        if write.sets(Rxcs::GO) && is_done {
            self.control -= Rxcs::DONE | Rxcs::ERROR;
            self.parameters.clear();
            bus.request(INTERRUPT, false);
            self.advance(bus);
        } else if (old ^ self.control).contains(Rxcs::INTERRUPT_ENABLE) {
            bus.request(INTERRUPT, is_done && self.control.contains(Rxcs::INTERRUPT_ENABLE));
        }
    }
}

impl Device for Floppy {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        if offset == RXCS {
            let hidden = Rxcs::INITIALISE | Rxcs::COMMAND.when(!self.is_rx211);
            return ((self.control - hidden) | Rxcs::RX02.when(self.is_rx211)).bits();
        }
        if self.control.contains(Rxcs::TRANSFER_REQUEST) && self.is_handing_out() {
            self.data = self.buffer[self.parameters.len()].into();
            self.parameters.push(self.data);
            self.advance(bus);
        }
        self.data
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let is_asked = self.control.contains(Rxcs::TRANSFER_REQUEST) && !self.is_handing_out();
        if offset == RXCS {
            self.write_control(write, bus);
        } else if write.has_low_byte() && (is_asked || self.control.contains(Rxcs::DONE)) {
            self.data = if self.is_rx211 { write.value } else { write.value & 0o377 };
            if is_asked {
                self.parameters.push(self.data);
                self.advance(bus);
            }
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        (self.control, self.data) = (Rxcs::INITIALISE, 0);
        bus.clock.schedule_in(Event::FloppyDone, INITIALISE_TIME);
        bus.request(INTERRUPT, false);
    }
}
