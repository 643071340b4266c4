//! The RK611 controller with eight RK06 or RK07 drives. Its registers are as Open SIMH's `pdp11_hk.c` describes them.

mod drive;

use serde::{Deserialize, Serialize};
use shellmound_core::stored::stated;
use shellmound_core::{MICROSECOND, Nanos, registers};

use super::dma::{Direction, Failure, Route, SECTOR_WORDS, Transfer, join_address, split_address};
use super::drive::Drive as _;
use super::pack::Pack;
use super::{Device, Event};
use crate::bus::{Bus, Interrupt, Write};
use drive::{Drive, Rkds, Rker};

pub const FIRST: u16 = 0o177440;
pub const LAST: u16 = 0o177476;
pub const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o210 };

/// For a function that only exchanges messages with the drive.
const COMMAND_TIME: Nanos = 10 * MICROSECOND;
/// Even heads that are in place report it only after the controller has finished.
const SHORTEST_POSITIONING: Nanos = 500 * MICROSECOND;
/// In a header's second word, these say that neither the factory nor a user has found the sector bad.
const GOOD_SECTOR: u16 = 0o140000;

const RKCS1: u16 = 0;
const RKWC: u16 = 0o2;
const RKBA: u16 = 0o4;
const RKDA: u16 = 0o6;
const RKCS2: u16 = 0o10;
const RKDS: u16 = 0o12;
const RKER: u16 = 0o14;
const RKAS: u16 = 0o16;
const RKDC: u16 = 0o20;
const RKDB: u16 = 0o24;
const RKMR1: u16 = 0o26;
const RKMR2: u16 = 0o34;
const RKMR3: u16 = 0o36;

registers! {
    struct Rkcs1 {
        /// Writing it clears the controller.
        const ERROR = 0o100000;
        const DRIVE_INTERRUPT = 0o40000;
        const EIGHTEEN_BIT_FORMAT = 0o10000;
        const RK07 = 0o2000;
        const ADDRESS_EXTENSION = 0o1400;
        const READY = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const FUNCTION = 0o36;
        const GO = 0o1;
        const WRITABLE = 0o13576;
    }

    struct Rkcs2 {
        const WRITE_CHECK_ERROR = 0o40000;
        const NON_EXISTENT_DRIVE = 0o10000;
        const NON_EXISTENT_MEMORY = 0o4000;
        const PROGRAMMING_ERROR = 0o2000;
        const INPUT_READY = 0o100;
        /// It clears the drives as well as the controller.
        const SUBSYSTEM_CLEAR = 0o40;
        const HOLD_ADDRESS = 0o20;
        const UNIT = 0o7;
        const WRITABLE = 0o37;
    }

    struct Rkda {
        const TRACK = 0o3400;
        const SECTOR = 0o37;
    }
}

// Functions.
const SELECT: u16 = 0;
const ACKNOWLEDGE_PACK: u16 = 1;
const CLEAR_DRIVE: u16 = 2;
const UNLOAD: u16 = 3;
const START_SPINDLE: u16 = 4;
const RECALIBRATE: u16 = 5;
const OFFSET: u16 = 6;
const SEEK: u16 = 7;
const READ: u16 = 8;
const WRITE: u16 = 9;
const READ_HEADER: u16 = 10;
const WRITE_HEADERS: u16 = 11;
const WRITE_CHECK: u16 = 12;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    /// Its GO bit is set for as long as a function lasts.
    #[serde(rename = "control")]
    control: Rkcs1,
    #[serde(rename = "selection")]
    selection: Rkcs2,
    #[serde(rename = "word_count")]
    word_count: u16,
    #[serde(rename = "bus_address")]
    bus_address: u16,
    #[serde(rename = "disk_address")]
    disk_address: Rkda,
    #[serde(rename = "cylinder")]
    cylinder: u16,
    #[serde(rename = "offset")]
    offset: u16,
    #[serde(rename = "maintenance")]
    maintenance: u16,
    #[serde(rename = "header")]
    header: [u16; 3],
    #[serde(rename = "wants_interrupt")]
    wants_interrupt: bool,
    #[serde(rename = "transfer", deserialize_with = "stated")]
    transfer: Option<Transfer>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rk611 {
    #[serde(rename = "drives")]
    pub drives: [Drive; 8],
    #[serde(rename = "registers")]
    registers: Registers,
}

impl Registers {
    fn unit(&self) -> usize {
        usize::from(self.selection.get(Rkcs2::UNIT))
    }

    fn is_busy(&self) -> bool {
        self.control.contains(Rkcs1::GO)
    }

    fn is_enabled(&self) -> bool {
        self.control.contains(Rkcs1::INTERRUPT_ENABLE)
    }

    fn fail(&mut self, error: Rkcs2) {
        self.selection |= error;
        self.control |= Rkcs1::ERROR;
    }

    /// Starts a function that names a place on the pack, and gives the time of its end.
    fn start_transfer(&mut self, drive: &mut Drive, now: Nanos) -> Result<Nanos, Rker> {
        let (function, place) = (self.control.get(Rkcs1::FUNCTION), self.disk_address);
        if matches!(function, WRITE | WRITE_HEADERS) && drive.status().contains(Rkds::WRITE_LOCK) {
            return Err(Rker::WRITE_LOCK);
        }
        let (arrival, shape) = (drive.move_to(self.cylinder, now), &drive.kind.mechanics);
        let (track, sector) = (place.get(Rkda::TRACK), u32::from(place.get(Rkda::SECTOR)));
        let direction = match function {
            READ_HEADER => {
                let passed = arrival.next_multiple_of(shape.sector_time);
                let second = GOOD_SECTOR | track << 5 | shape.sector_at(passed) as u16;
                self.header = [self.cylinder, second, self.cylinder ^ second];
                return Ok(passed + COMMAND_TIME);
            }
            // An image has no room for them.
            WRITE_HEADERS => {
                self.word_count = 0;
                return Ok(arrival + shape.sector_time * Nanos::from(shape.sectors_per_track));
            }
            _ if sector >= shape.sectors_per_track => return Err(Rker::OPERATION_INCOMPLETE),
            READ => Direction::Read,
            WRITE => Direction::Write,
            _ => Direction::WriteCheck,
        };
        let transfer = self.transfer.insert(Transfer {
            direction,
            route: Route::Unibus,
            sector_words: SECTOR_WORDS,
            block: shape.block(self.cylinder.into(), track.into(), sector),
            address: join_address(self.control.get(Rkcs1::ADDRESS_EXTENSION), self.bus_address),
            holds_address: self.selection.contains(Rkcs2::HOLD_ADDRESS),
            word_count: self.word_count,
        });
        Ok(shape.finish_time(arrival, self.cylinder.into(), transfer.block, transfer.sectors(shape)))
    }

    fn run(&mut self, mut transfer: Transfer, drive: &mut Drive, bus: &mut Bus) {
        let (last_track, end) = (drive.last_track(), drive.kind.mechanics.capacity());
        let pack = drive.disk.as_mut().map(|disk| Pack { last_track, ..Pack::plain(disk, end) });
        if let Err(failure) = pack.map_or(Err(Failure::Drive), |pack| transfer.run(pack, bus)) {
            drive.errors |= Rker::CYLINDER_OVERFLOW.when(failure == Failure::EndOfPack)
                | Rker::UNSAFE.when(failure == Failure::Drive);
            self.fail(
                Rkcs2::NON_EXISTENT_MEMORY.when(failure == Failure::NoMemory)
                    | Rkcs2::WRITE_CHECK_ERROR.when(failure == Failure::Mismatch),
            );
        }
        let shape = &drive.kind.mechanics;
        let (cylinder, track, sector) = shape.locate(transfer.block.min(end));
        (self.cylinder, drive.cylinder) = (cylinder as u16, cylinder.min(shape.cylinders - 1) as u16);
        self.disk_address = Rkda::empty().with(Rkda::TRACK, track as u16).with(Rkda::SECTOR, sector as u16);
        let (extension, address) = split_address(transfer.address);
        self.control = self.control.with(Rkcs1::ADDRESS_EXTENSION, extension);
        (self.bus_address, self.word_count) = (address, transfer.word_count);
    }
}

impl Rk611 {
    /// One bit for each drive that asks for attention.
    fn attentions(&self) -> u16 {
        let asks = |drive: &Drive| u16::from(drive.flags.contains(Rkds::ATTENTION));
        self.drives.iter().rev().fold(0, |bits, drive| bits << 1 | asks(drive))
    }

    fn update_interrupt(&self, bus: &mut Bus) {
        bus.request(INTERRUPT, self.registers.wants_interrupt && self.registers.is_enabled());
    }

    pub fn acknowledge(&mut self) {
        self.registers.wants_interrupt = false;
    }

    fn clear_controller(&mut self, bus: &mut Bus) {
        self.registers = Registers::default();
        bus.clock.cancel(&Event::HkDone);
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        registers.control = write.onto_bits(registers.control, Rkcs1::WRITABLE);
        if !write.sets(Rkcs1::GO) || registers.control.contains(Rkcs1::ERROR) {
            registers.wants_interrupt |= write.sets(Rkcs1::READY) && registers.is_enabled();
            return;
        }
        (registers.control, registers.wants_interrupt) = (registers.control | Rkcs1::GO, false);
        let end = self.start(bus).unwrap_or_else(|error| {
            self.drives[self.registers.unit()].errors |= error;
            self.registers.fail(Rkcs2::NON_EXISTENT_DRIVE.when(error.is_empty()));
            0
        });
        bus.clock.schedule(Event::HkDone, end.max(bus.clock.now() + COMMAND_TIME));
    }

    /// Starts the function in RKCS1, and gives the time of its end. A drive that is absent fails with no error bits.
    fn start(&mut self, bus: &mut Bus) -> Result<Nanos, Rker> {
        let (registers, now) = (&mut self.registers, bus.clock.now());
        let (unit, function) = (registers.unit(), registers.control.get(Rkcs1::FUNCTION));
        let drive = self.drives.get_mut(unit).filter(|drive| drive.disk.is_some()).ok_or(Rker::empty())?;
        if function == CLEAR_DRIVE {
            drive.clear();
        }
        let shape = &drive.kind.mechanics;
        let is_on_pack = u32::from(registers.cylinder) < shape.cylinders
            && u32::from(registers.disk_address.get(Rkda::TRACK)) < shape.surfaces;
        match function {
            _ if registers.control.contains(Rkcs1::RK07) != drive.kind.is_rk07 => {
                return Err(Rker::DRIVE_TYPE);
            }
            _ if registers.control.contains(Rkcs1::EIGHTEEN_BIT_FORMAT) => return Err(Rker::FORMAT),
            // A pack that is unloaded is put back at once, as by a watchful operator.
            SELECT | CLEAR_DRIVE | START_SPINDLE | UNLOAD => {}
            ACKNOWLEDGE_PACK => drive.flags |= Rkds::VOLUME_VALID,
            // DEC's formatter ZR6L recalibrates before it acknowledges the pack.
            SEEK | WRITE | WRITE_HEADERS if !drive.flags.contains(Rkds::VOLUME_VALID) => {
                drive.flags |= Rkds::ATTENTION;
                return Err(Rker::NOT_EXECUTABLE);
            }
            SEEK..=WRITE_CHECK if !is_on_pack => return Err(Rker::INVALID_ADDRESS),
            READ..=WRITE_CHECK => return registers.start_transfer(drive, now),
            RECALIBRATE | OFFSET | SEEK => {
                let target = [0, drive.cylinder, registers.cylinder][usize::from(function - RECALIBRATE)];
                let arrival = drive.move_to(target, now).max(now + SHORTEST_POSITIONING);
                drive.flags |= Rkds::POSITIONING;
                bus.clock.cancel(&Event::HkPositioned(unit));
                bus.clock.schedule(Event::HkPositioned(unit), arrival);
            }
            _ => return Err(Rker::ILLEGAL_FUNCTION),
        }
        Ok(now)
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        let (has_attention, registers) = (self.attentions() != 0, &mut self.registers);
        if let Some(transfer) = registers.transfer.take() {
            registers.run(transfer, &mut self.drives[registers.unit()], bus);
        }
        registers.control -= Rkcs1::GO;
        registers.wants_interrupt = registers.is_enabled() || has_attention;
        self.update_interrupt(bus);
    }

    pub fn finish_positioning(&mut self, unit: usize, bus: &mut Bus) {
        self.drives[unit].flags = (self.drives[unit].flags - Rkds::POSITIONING) | Rkds::ATTENTION;
        self.registers.wants_interrupt |= !self.registers.is_busy();
        self.update_interrupt(bus);
    }
}

impl Device for Rk611 {
    fn read(&mut self, offset: u16, _: &mut Bus) -> u16 {
        let (attentions, registers) = (self.attentions(), &mut self.registers);
        let drive = &self.drives[registers.unit()];
        match offset {
            RKCS1 if registers.is_busy() => (registers.control - Rkcs1::ERROR).bits(),
            RKCS1 => (registers.control | Rkcs1::READY | Rkcs1::DRIVE_INTERRUPT.when(attentions != 0)).bits(),
            RKWC => registers.word_count,
            RKBA => registers.bus_address,
            RKDA => registers.disk_address.bits(),
            RKCS2 => (registers.selection | Rkcs2::INPUT_READY).bits(),
            RKDS => drive.status().bits(),
            RKER => drive.errors.bits(),
            RKAS => attentions << 8 | registers.offset,
            RKDC => registers.cylinder,
            RKDB => {
                registers.header.rotate_left(1);
                std::mem::take(&mut registers.header[2])
            }
            RKMR1 => registers.maintenance,
            RKMR2 | RKMR3 => drive.message(registers.maintenance & 3, registers.unit() as u16)
                [usize::from(offset == RKMR3)],
            _ => 0,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        match offset {
            RKCS1 if write.sets(Rkcs1::ERROR) => self.clear_controller(bus),
            RKCS2 if write.sets(Rkcs2::SUBSYSTEM_CLEAR) => self.reset(bus),
            _ if registers.is_busy() => registers.fail(Rkcs2::PROGRAMMING_ERROR),
            RKCS1 => self.write_control(write, bus),
            RKWC => registers.word_count = write.onto(registers.word_count),
            RKBA => registers.bus_address = write.onto(registers.bus_address) & !1,
            RKDA => registers.disk_address = write.onto_bits(registers.disk_address, Rkda::all()),
            RKCS2 => registers.selection = write.onto_bits(registers.selection, Rkcs2::WRITABLE),
            RKAS => registers.offset = write.onto_bits(registers.offset, 0o277),
            RKDC => registers.cylinder = write.onto_bits(registers.cylinder, 0o1777),
            RKMR1 => registers.maintenance = write.onto_bits(registers.maintenance, 0o1777),
            _ => {}
        }
        self.update_interrupt(bus);
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.clear_controller(bus);
        for (unit, drive) in self.drives.iter_mut().enumerate() {
            drive.clear();
            drive.flags -= Rkds::POSITIONING;
            bus.clock.cancel(&Event::HkPositioned(unit));
        }
        self.update_interrupt(bus);
    }
}
