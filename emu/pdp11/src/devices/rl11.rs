//! The RL11 controller with four RL01 or RL02 cartridge drives.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Mechanics, Nanos};

use super::dma::{Direction, Failure, Route, Transfer};
use super::{Device, Event, INTERRUPT_ENABLE, READY, bits_if};
use crate::bus::{Bus, Interrupt, Write};

pub const FIRST: u16 = 0o174400;
pub const LAST: u16 = 0o174406;
const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o160 };

/// An RL01 has half the cylinders.
const RL02: Mechanics = Mechanics {
    cylinders: 512,
    surfaces: 2,
    sectors_per_track: 40,
    sector_time: 25 * MILLISECOND / 40,
    shortest_seek: 15 * MILLISECOND,
    longest_seek: 100 * MILLISECOND,
};
const SECTOR_WORDS: u32 = 128;
const RL01_BYTES: u64 = (RL02.capacity() * SECTOR_WORDS) as u64;
/// For a function that only exchanges a word with the drive.
const COMMAND_TIME: Nanos = 20 * MICROSECOND;

const RLCS: u16 = 0;
const RLBA: u16 = 2;
const RLDA: u16 = 4;

// RLCS
const DRIVE_READY: u16 = 0o1;
const ADDRESS_EXTENSION: u16 = 0o60;
const CONTROL_WRITABLE: u16 = 0o1576;
const INCOMPLETE: u16 = 0o2000;
const CHECK_ERROR: u16 = 0o4000;
const HEADER_NOT_FOUND: u16 = 0o10000 | INCOMPLETE;
const NO_MEMORY: u16 = 0o20000;
const DRIVE_ERROR: u16 = 0o40000;
const ANY_ERROR: u16 = 0o100000;

// Its functions.
const NO_OPERATION: u16 = 0;
const WRITE_CHECK: u16 = 1;
const GET_STATUS: u16 = 2;
const SEEK: u16 = 3;
const READ_HEADER: u16 = 4;
const WRITE: u16 = 5;
const READ_WITHOUT_HEADER: u16 = 7;

// RLDA, for a transfer, a seek and a request for status.
const SECTOR: u16 = 0o77;
const SEEK_INWARD: u16 = 0o4;
const SEEK_LOWER_HEAD: u16 = 0o20;
const CLEAR_ERRORS: u16 = 0o10;

// A drive's status.
/// Brushes home, heads out and locked on a track.
const ON_TRACK: u16 = 0o35;
/// Brushes home, cover open and no cartridge.
const EMPTY: u16 = 0o50;
const LOWER_HEAD: u16 = 0o100;
const IS_RL02: u16 = 0o200;
const WRITE_GATE_ERROR: u16 = 0o2000;
const WRITE_LOCKED: u16 = 0o20000;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Drive {
    #[serde(rename = "disk", deserialize_with = "stated")]
    pub disk: Option<Disk>,
    #[serde(rename = "is_rl02")]
    pub is_rl02: bool,
    /// Twice the cylinder, plus the head.
    #[serde(rename = "track", deserialize_with = "below::<1024, _, _>")]
    track: u16,
    #[serde(rename = "settled_at", deserialize_with = "below::<LATEST, _, _>")]
    settled_at: Nanos,
    #[serde(rename = "wrote_while_locked")]
    wrote_while_locked: bool,
}

impl Drive {
    /// An image is an RL02's if it is that long, or has more than padding past the end of an RL01.
    pub fn fit_to_disk(&mut self) {
        let Some(disk) = &mut self.disk else { return };
        let mut tail = vec![0; disk.size().saturating_sub(RL01_BYTES).min(RL01_BYTES) as usize];
        self.is_rl02 |= disk.size() >= 2 * RL01_BYTES
            || disk.read_at(RL01_BYTES, &mut tail).is_ok() && tail.iter().any(|&byte| byte != 0);
    }

    fn status(&self) -> u16 {
        (if self.disk.is_some() { ON_TRACK } else { EMPTY })
            | bits_if(self.track & 1 != 0, LOWER_HEAD)
            | bits_if(self.is_rl02, IS_RL02)
            | bits_if(self.wrote_while_locked, WRITE_GATE_ERROR)
            | bits_if(self.disk.as_ref().is_some_and(Disk::is_write_protected), WRITE_LOCKED)
    }

    /// A seek names a distance, not a cylinder. The heads stop at the guard bands.
    fn seek(&mut self, order: u16, now: Nanos) {
        let (from, distance, last) = (self.track / 2, order >> 7, if self.is_rl02 { 511 } else { 255 });
        let to =
            if order & SEEK_INWARD != 0 { last.min(from + distance) } else { from.saturating_sub(distance) };
        self.track = 2 * to + u16::from(order & SEEK_LOWER_HEAD != 0);
        self.settled_at = self.settled_at.max(now) + RL02.seek_time(from.into(), to.into());
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    #[serde(rename = "control")]
    control: u16,
    #[serde(rename = "errors")]
    errors: u16,
    #[serde(rename = "bus_address")]
    bus_address: u16,
    #[serde(rename = "disk_address")]
    disk_address: u16,
    /// The multipurpose register is the head of a queue, since a header has three words.
    #[serde(rename = "multipurpose")]
    multipurpose: [u16; 3],
    #[serde(rename = "is_busy")]
    is_busy: bool,
    #[serde(rename = "transfer", deserialize_with = "stated")]
    transfer: Option<Transfer>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rl11 {
    #[serde(rename = "drives")]
    pub drives: [Drive; 4],
    #[serde(rename = "registers")]
    registers: Registers,
}

impl Registers {
    fn unit(&self) -> usize {
        usize::from(self.control >> 8 & 3)
    }

    fn function(&self) -> u16 {
        self.control >> 1 & 7
    }
}

/// The CRC-16 that ends a header, whose second word is zero.
fn header_check(address: u16) -> u16 {
    (0..32).fold(address, |crc, _| crc >> 1 ^ bits_if(crc & 1 != 0, 0o120001))
}

impl Rl11 {
    fn control_status(&self, now: Nanos) -> u16 {
        let (registers, drive) = (&self.registers, &self.drives[self.registers.unit()]);
        let errors = registers.errors | bits_if(drive.wrote_while_locked, DRIVE_ERROR);
        registers.control
            | errors
            | bits_if(errors != 0, ANY_ERROR)
            | bits_if(!registers.is_busy, READY)
            | bits_if(drive.disk.is_some() && now >= drive.settled_at, DRIVE_READY)
    }

    /// There is no GO bit: clearing the ready bit starts a function.
    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        let was_enabled = registers.control & INTERRUPT_ENABLE != 0;
        let writable = if registers.is_busy { INTERRUPT_ENABLE } else { CONTROL_WRITABLE };
        registers.control = write.onto_bits(registers.control, writable);
        let is_enabled = registers.control & INTERRUPT_ENABLE != 0;
        if !registers.is_busy && write.onto(READY) & READY == 0 {
            (registers.is_busy, registers.errors) = (true, 0);
            bus.request(INTERRUPT, false);
            let end = self.start(bus.clock.now()).unwrap_or_else(|error| {
                self.registers.errors = error;
                0
            });
            bus.clock.schedule(Event::RlDone, end.max(bus.clock.now() + COMMAND_TIME));
        } else if is_enabled != was_enabled {
            bus.request(INTERRUPT, is_enabled && !registers.is_busy);
        }
    }

    /// Starts the function in RLCS, and gives the time of its end or its error bits.
    fn start(&mut self, now: Nanos) -> Result<Nanos, u16> {
        let registers = &mut self.registers;
        let drive = &mut self.drives[registers.unit()];
        let settled = drive.settled_at.max(now);
        match registers.function() {
            NO_OPERATION => {}
            GET_STATUS => {
                drive.wrote_while_locked &= registers.disk_address & CLEAR_ERRORS == 0;
                registers.multipurpose = [drive.status(); 3];
            }
            _ if drive.disk.is_none() => return Err(INCOMPLETE),
            SEEK => drive.seek(registers.disk_address, now),
            READ_HEADER => {
                let passed = settled.next_multiple_of(RL02.sector_time);
                let header = drive.track << 6 | RL02.sector_at(passed) as u16;
                registers.multipurpose = [header, 0, header_check(header)];
                return Ok(passed + COMMAND_TIME);
            }
            WRITE if drive.status() & WRITE_LOCKED != 0 => drive.wrote_while_locked = true,
            _ => return self.start_transfer(settled),
        }
        Ok(now)
    }

    fn start_transfer(&mut self, start: Nanos) -> Result<Nanos, u16> {
        let registers = &mut self.registers;
        let track = self.drives[registers.unit()].track;
        let sector = match registers.function() {
            READ_WITHOUT_HEADER => RL02.sector_at(start.next_multiple_of(RL02.sector_time)),
            _ if registers.disk_address >> 6 == track => u32::from(registers.disk_address & SECTOR),
            _ => return Err(HEADER_NOT_FOUND),
        };
        let sectors_left = RL02.sectors_per_track.checked_sub(sector).filter(|&left| left > 0);
        let transfer = Transfer {
            direction: match registers.function() {
                WRITE => Direction::Write,
                WRITE_CHECK => Direction::WriteCheck,
                _ => Direction::Read,
            },
            route: Route::Unibus,
            sector_words: SECTOR_WORDS,
            block: u32::from(track) * RL02.sectors_per_track + sector,
            address: u32::from(registers.control & ADDRESS_EXTENSION) << 12
                | u32::from(registers.bus_address),
            holds_address: false,
            word_count: registers.multipurpose[0],
        };
        let sectors = transfer.sectors(&RL02).min(sectors_left.ok_or(HEADER_NOT_FOUND)?);
        let end = RL02.finish_time(start, u32::from(track / 2), transfer.block, sectors);
        registers.transfer = Some(transfer);
        Ok(end)
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        if let Some(transfer) = self.registers.transfer.take() {
            self.run(transfer, bus);
        }
        self.registers.is_busy = false;
        bus.request(INTERRUPT, self.registers.control & INTERRUPT_ENABLE != 0);
    }

    /// A transfer cannot leave its track.
    fn run(&mut self, mut transfer: Transfer, bus: &mut Bus) {
        let (registers, first) = (&mut self.registers, transfer.block);
        let track_end = (first + 1).next_multiple_of(RL02.sectors_per_track);
        let disk = self.drives[registers.unit()].disk.as_mut();
        registers.errors =
            match disk.map_or(Err(Failure::Drive), |disk| transfer.run_to(track_end, disk, bus)) {
                Ok(()) => 0,
                Err(Failure::NoMemory) => NO_MEMORY,
                Err(Failure::Mismatch) => CHECK_ERROR,
                Err(Failure::EndOfPack) => HEADER_NOT_FOUND,
                Err(Failure::Drive) => DRIVE_ERROR,
            };
        registers.disk_address = registers.disk_address.wrapping_add((transfer.block - first) as u16);
        registers.multipurpose = [transfer.word_count; 3];
        registers.bus_address = transfer.address as u16;
        registers.control =
            registers.control & !ADDRESS_EXTENSION | (transfer.address >> 12) as u16 & ADDRESS_EXTENSION;
    }
}

impl Device for Rl11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            RLCS => self.control_status(bus.clock.now()),
            RLBA => self.registers.bus_address,
            RLDA => self.registers.disk_address,
            _ => {
                let [first, second, third] = self.registers.multipurpose;
                self.registers.multipurpose = [second, third, third];
                first
            }
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        match offset {
            RLCS => self.write_control(write, bus),
            RLBA => registers.bus_address = write.onto(registers.bus_address) & !1,
            RLDA => registers.disk_address = write.onto(registers.disk_address),
            _ => registers.multipurpose = [write.onto(registers.multipurpose[0]); 3],
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.registers = Registers::default();
        bus.clock.cancel(&Event::RlDone);
        bus.request(INTERRUPT, false);
    }
}
