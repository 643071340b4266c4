//! The RL11 controller with four RL01 or RL02 cartridge drives.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Mechanics, Nanos, registers};

use super::dma::{Direction, Failure, Route, Transfer, join_address, split_address};
use super::drive::{self, Choice, DriveType, Specification};
use super::pack::{LastTrack, Pack};
use super::{Device, Event};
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

registers! {
    struct Rlcs {
        const COMPOSITE_ERROR = 0o100000;
        const DRIVE_ERROR = 0o40000;
        const NON_EXISTENT_MEMORY = 0o20000;
        /// This code includes the bit for an incomplete operation.
        const HEADER_NOT_FOUND = 0o12000;
        const DATA_CHECK_ERROR = 0o4000;
        const OPERATION_INCOMPLETE = 0o2000;
        const DRIVE = 0o1400;
        const READY = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const ADDRESS_EXTENSION = 0o60;
        const FUNCTION = 0o16;
        const DRIVE_READY = 0o1;
        const WRITABLE = 0o1576;
    }

    /// Its meaning depends on the function.
    struct Rlda {
        /// For a transfer: twice the cylinder, plus the head.
        const TRACK = 0o177700;
        const SECTOR = 0o77;
        /// For a seek.
        const DISTANCE = 0o177600;
        const LOWER_HEAD = 0o20;
        const INWARD = 0o4;
        /// For a request for status: clear the drive's errors first.
        const RESET = 0o10;
    }

    /// What a drive answers to that request.
    struct Status {
        const WRITE_LOCK = 0o20000;
        const WRITE_GATE_ERROR = 0o2000;
        const RL02 = 0o200;
        const LOWER_HEAD = 0o100;
        const COVER_OPEN = 0o40;
        const HEADS_OUT = 0o20;
        const BRUSHES_HOME = 0o10;
        /// The last state of loading, in which the heads follow a track.
        const LOCK_ON = 0o5;
    }
}

// Functions.
const NO_OPERATION: u16 = 0;
const WRITE_CHECK: u16 = 1;
const GET_STATUS: u16 = 2;
const SEEK: u16 = 3;
const READ_HEADER: u16 = 4;
const WRITE: u16 = 5;
const READ_WITHOUT_HEADER: u16 = 7;

struct RlType {
    cylinders: u16,
}

impl Specification for RlType {
    const ALL: &'static [Self] = &[Self { cylinders: 256 }, Self { cylinders: 512 }];

    fn name(&self) -> &'static str {
        if self.is_rl02() { "rl02" } else { "rl01" }
    }
}

impl RlType {
    fn is_rl02(&self) -> bool {
        u32::from(self.cylinders) == RL02.cylinders
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Drive {
    #[serde(rename = "disk", deserialize_with = "stated")]
    disk: Option<Disk>,
    #[serde(rename = "type")]
    kind: DriveType<RlType>,
    /// Twice the cylinder, plus the head.
    #[serde(rename = "track", deserialize_with = "below::<1024, _, _>")]
    track: u16,
    #[serde(rename = "settled_at", deserialize_with = "below::<LATEST, _, _>")]
    settled_at: Nanos,
    #[serde(rename = "wrote_while_locked")]
    wrote_while_locked: bool,
}

impl drive::Drive for Drive {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.disk
    }

    /// An image is an RL02's if it is that long, or has more past the end of an RL01 than padding or the block
    /// that SIMH adds. A drive that has once been an RL02 stays one, as the system will have noted.
    fn note_new_medium(&mut self) {
        let Some(disk) = &self.disk else { return };
        let mut tail = vec![0; disk.size().saturating_sub(RL01_BYTES).min(RL01_BYTES) as usize];
        let has_more = disk.read_at(RL01_BYTES, &mut tail).is_ok() && tail.iter().any(|&byte| byte != 0);
        let is_footer = tail.len() == 512 && tail.starts_with(b"simh");
        let is_rl02 = self.kind.is_rl02() || disk.size() >= 2 * RL01_BYTES || has_more && !is_footer;
        self.kind.guess(|| RlType::ALL.get(usize::from(is_rl02)));
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(&mut self.kind)
    }

    fn last_track(&self) -> Option<LastTrack> {
        let first_block = RL02.block(u32::from(self.kind.cylinders) - 1, 1, 0);
        Some(LastTrack {
            first_block,
            sectors: RL02.sectors_per_track,
            sector_bytes: 2 * SECTOR_WORDS as usize,
        })
    }
}

impl Drive {
    fn status(&self) -> Status {
        (if self.disk.is_some() { Status::HEADS_OUT | Status::LOCK_ON } else { Status::COVER_OPEN })
            | Status::BRUSHES_HOME
            | Status::LOWER_HEAD.when(self.track & 1 != 0)
            | Status::RL02.when(self.kind.is_rl02())
            | Status::WRITE_GATE_ERROR.when(self.wrote_while_locked)
            | Status::WRITE_LOCK.when(self.disk.as_ref().is_some_and(Disk::is_write_protected))
    }

    /// A seek names a distance, not a cylinder. The heads stop at the guard bands.
    fn seek(&mut self, order: Rlda, now: Nanos) {
        let (from, distance, last) = (self.track / 2, order.get(Rlda::DISTANCE), self.kind.cylinders - 1);
        let to = if order.contains(Rlda::INWARD) {
            last.min(from + distance)
        } else {
            from.saturating_sub(distance)
        };
        self.track = 2 * to + u16::from(order.contains(Rlda::LOWER_HEAD));
        self.settled_at = self.settled_at.max(now) + RL02.seek_time(from.into(), to.into());
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    #[serde(rename = "control")]
    control: Rlcs,
    #[serde(rename = "errors")]
    errors: Rlcs,
    #[serde(rename = "bus_address")]
    bus_address: u16,
    #[serde(rename = "disk_address")]
    disk_address: Rlda,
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
        usize::from(self.control.get(Rlcs::DRIVE))
    }

    fn function(&self) -> u16 {
        self.control.get(Rlcs::FUNCTION)
    }
}

/// The CRC-16 that ends a header, whose second word is zero.
fn header_check(address: u16) -> u16 {
    (0..32).fold(address, |crc, _| crc >> 1 ^ ((crc & 1) * 0o120001))
}

impl Rl11 {
    pub fn new(rl02_drives: [bool; 4]) -> Self {
        let mut rl = Self::default();
        for (drive, is_rl02) in rl.drives.iter_mut().zip(rl02_drives) {
            drive.kind.guess(|| RlType::ALL.get(usize::from(is_rl02)));
        }
        rl
    }

    fn control_status(&self, now: Nanos) -> Rlcs {
        let (registers, drive) = (&self.registers, &self.drives[self.registers.unit()]);
        let errors = registers.errors | Rlcs::DRIVE_ERROR.when(drive.wrote_while_locked);
        registers.control
            | errors
            | Rlcs::COMPOSITE_ERROR.when(!errors.is_empty())
            | Rlcs::READY.when(!registers.is_busy)
            | Rlcs::DRIVE_READY.when(drive.disk.is_some() && now >= drive.settled_at)
    }

    /// There is no Rlcs::GO bit: clearing the ready bit starts a function.
    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        let was_enabled = registers.control.contains(Rlcs::INTERRUPT_ENABLE);
        let writable = if registers.is_busy { Rlcs::INTERRUPT_ENABLE } else { Rlcs::WRITABLE };
        registers.control = write.onto_bits(registers.control, writable);
        let is_enabled = registers.control.contains(Rlcs::INTERRUPT_ENABLE);
        if !registers.is_busy && !write.onto(Rlcs::READY).contains(Rlcs::READY) {
            (registers.is_busy, registers.errors) = (true, Rlcs::empty());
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
    fn start(&mut self, now: Nanos) -> Result<Nanos, Rlcs> {
        let registers = &mut self.registers;
        let drive = &mut self.drives[registers.unit()];
        let settled = drive.settled_at.max(now);
        match registers.function() {
            NO_OPERATION => {}
            GET_STATUS => {
                drive.wrote_while_locked &= !registers.disk_address.contains(Rlda::RESET);
                registers.multipurpose = [drive.status().bits(); 3];
            }
            _ if drive.disk.is_none() => return Err(Rlcs::OPERATION_INCOMPLETE),
            SEEK => drive.seek(registers.disk_address, now),
            READ_HEADER => {
                let passed = settled.next_multiple_of(RL02.sector_time);
                let header = drive.track << 6 | RL02.sector_at(passed) as u16;
                registers.multipurpose = [header, 0, header_check(header)];
                return Ok(passed + COMMAND_TIME);
            }
            WRITE if drive.status().contains(Status::WRITE_LOCK) => drive.wrote_while_locked = true,
            _ => return self.start_transfer(settled),
        }
        Ok(now)
    }

    fn start_transfer(&mut self, start: Nanos) -> Result<Nanos, Rlcs> {
        let registers = &mut self.registers;
        let track = self.drives[registers.unit()].track;
        let sector = match registers.function() {
            READ_WITHOUT_HEADER => RL02.sector_at(start.next_multiple_of(RL02.sector_time)),
            _ if registers.disk_address.get(Rlda::TRACK) == track => {
                u32::from(registers.disk_address.get(Rlda::SECTOR))
            }
            _ => return Err(Rlcs::HEADER_NOT_FOUND),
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
            address: join_address(registers.control.get(Rlcs::ADDRESS_EXTENSION), registers.bus_address),
            holds_address: false,
            word_count: registers.multipurpose[0],
        };
        let sectors = transfer.sectors(&RL02).min(sectors_left.ok_or(Rlcs::HEADER_NOT_FOUND)?);
        let end = RL02.finish_time(start, u32::from(track / 2), transfer.block, sectors);
        registers.transfer = Some(transfer);
        Ok(end)
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        if let Some(transfer) = self.registers.transfer.take() {
            self.run(transfer, bus);
        }
        self.registers.is_busy = false;
        bus.request(INTERRUPT, self.registers.control.contains(Rlcs::INTERRUPT_ENABLE));
    }

    /// A transfer cannot leave its track.
    fn run(&mut self, mut transfer: Transfer, bus: &mut Bus) {
        let (registers, first) = (&mut self.registers, transfer.block);
        let track_end = (first + 1).next_multiple_of(RL02.sectors_per_track);
        let drive = &mut self.drives[registers.unit()];
        let last_track = drive::Drive::last_track(drive);
        let pack = drive.disk.as_mut().map(|disk| Pack { last_track, ..Pack::plain(disk, track_end) });
        registers.errors = match pack.map_or(Err(Failure::Drive), |pack| transfer.run(pack, bus)) {
            Ok(()) => Rlcs::empty(),
            Err(Failure::NoMemory) => Rlcs::NON_EXISTENT_MEMORY,
            Err(Failure::Mismatch) => Rlcs::DATA_CHECK_ERROR,
            Err(Failure::EndOfPack) => Rlcs::HEADER_NOT_FOUND,
            Err(Failure::Drive) => Rlcs::DRIVE_ERROR,
        };
        registers.disk_address =
            registers.disk_address.bits().wrapping_add((transfer.block - first) as u16).into();
        registers.multipurpose = [transfer.word_count; 3];
        let (extension, address) = split_address(transfer.address);
        (registers.control, registers.bus_address) =
            (registers.control.with(Rlcs::ADDRESS_EXTENSION, extension), address);
    }
}

impl Device for Rl11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            RLCS => self.control_status(bus.clock.now()).bits(),
            RLBA => self.registers.bus_address,
            RLDA => self.registers.disk_address.bits(),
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
