//! The RK11 controller with eight RK05 cartridge drives.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Mechanics, Nanos};

use super::dma::{Direction, Failure, Route, SECTOR_WORDS, Transfer};
use super::{Device, Event, GO, INTERRUPT_ENABLE, READY, bits_if};
use crate::bus::{Bus, Interrupt, Write};

pub const FIRST: u16 = 0o177400;
pub const LAST: u16 = 0o177416;
pub const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o220 };

const RK05: Mechanics = Mechanics {
    cylinders: 203,
    surfaces: 2,
    sectors_per_track: 12,
    sector_time: 40 * MILLISECOND / 12,
    shortest_seek: 10 * MILLISECOND,
    longest_seek: 85 * MILLISECOND,
};
/// The least time in which a drive reports the end of a seek.
const SETTLING_TIME: Nanos = 50 * MICROSECOND;

const RKDS: u16 = 0o0;
const RKER: u16 = 0o2;
const RKCS: u16 = 0o4;
const RKWC: u16 = 0o6;
const RKBA: u16 = 0o10;
const RKDA: u16 = 0o12;

// RKDS
const AT_SECTOR: u16 = 0o20;
const WRITE_PROTECTED: u16 = 0o40;
const HEADS_READY: u16 = 0o100;
/// An RK05, ready, with a valid sector counter.
const ON_LINE: u16 = 0o4600;

// RKER
const WRITE_CHECK_ERROR: u16 = 0o1;
const SOFT_ERRORS: u16 = 0o3;
const NO_SECTOR: u16 = 0o40;
const NO_CYLINDER: u16 = 0o100;
const NO_DRIVE: u16 = 0o200;
const NO_MEMORY: u16 = 0o2000;
const PROGRAMMING_ERROR: u16 = 0o4000;
const WRITE_LOCKED: u16 = 0o20000;
const OVERRUN: u16 = 0o40000;
const DRIVE_ERROR: u16 = 0o100000;

// RKCS
const ADDRESS_EXTENSION: u16 = 0o60;
const FORMAT: u16 = 0o2000;
const HOLD_ADDRESS: u16 = 0o4000;
const CONTROL_WRITABLE: u16 = 0o6576;
const SEARCH_COMPLETE: u16 = 0o20000;
const HARD_ERROR: u16 = 0o40000;
const ANY_ERROR: u16 = 0o100000;

const UNIT_SHIFT: u16 = 13;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Drive {
    #[serde(rename = "disk", deserialize_with = "stated")]
    disk: Option<Disk>,
    #[serde(rename = "cylinder", deserialize_with = "below::<{ 1 << 16 }, _, _>")]
    cylinder: u32,
    /// When the heads reach `cylinder`.
    #[serde(rename = "settled_at", deserialize_with = "below::<LATEST, _, _>")]
    settled_at: Nanos,
    /// By the write lock function.
    #[serde(rename = "locked")]
    locked: bool,
}

impl Drive {
    fn is_write_protected(&self) -> bool {
        self.locked || self.disk.as_ref().is_some_and(Disk::is_write_protected)
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    #[serde(rename = "errors")]
    errors: u16,
    #[serde(rename = "control")]
    control: u16,
    #[serde(rename = "word_count")]
    word_count: u16,
    #[serde(rename = "bus_address")]
    bus_address: u16,
    #[serde(rename = "disk_address")]
    disk_address: u16,
    /// The drive whose seek caused the last interrupt.
    #[serde(rename = "interrupting_unit", deserialize_with = "below::<8, _, _>")]
    interrupting_unit: u16,
    /// One bit for each drive whose seek has ended but has not yet interrupted.
    #[serde(rename = "seeks_done")]
    seeks_done: u8,
    /// Whether the end of a function has yet to interrupt.
    #[serde(rename = "function_done")]
    function_done: bool,
    /// The drive and the transfer under way.
    #[serde(rename = "transfer", deserialize_with = "super::dma::on_drive")]
    transfer: Option<(usize, Transfer)>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rk11 {
    #[serde(rename = "drives")]
    drives: [Drive; 8],
    #[serde(rename = "registers")]
    registers: Registers,
}

impl Registers {
    fn unit(&self) -> usize {
        usize::from(self.disk_address >> UNIT_SHIFT)
    }

    fn cylinder(&self) -> u32 {
        u32::from(self.disk_address >> 5 & 0o377)
    }

    fn sector(&self) -> u32 {
        u32::from(self.disk_address & 0o17)
    }

    fn control_status(&self) -> u16 {
        self.control
            | bits_if(self.transfer.is_none(), READY)
            | bits_if(self.errors != 0, ANY_ERROR)
            | bits_if(self.errors & !SOFT_ERRORS != 0, HARD_ERROR)
    }

    fn describe(&self, direction: Direction) -> Transfer {
        Transfer {
            direction,
            route: Route::Unibus,
            sector_words: SECTOR_WORDS,
            block: RK05.block(self.cylinder(), u32::from(self.disk_address >> 4 & 1), self.sector()),
            address: u32::from(self.control & ADDRESS_EXTENSION) << 12 | u32::from(self.bus_address),
            holds_address: self.control & HOLD_ADDRESS != 0,
            word_count: self.word_count,
        }
    }

    fn show_progress(&mut self, unit: usize, transfer: &Transfer) {
        let (cylinder, surface, sector) = RK05.locate(transfer.block);
        self.disk_address = (unit as u16) << UNIT_SHIFT | (cylinder << 5 | surface << 4 | sector) as u16;
        self.word_count = transfer.word_count;
        self.bus_address = transfer.address as u16;
        self.control =
            self.control & !ADDRESS_EXTENSION | (transfer.address >> 12) as u16 & ADDRESS_EXTENSION;
    }
}

impl Rk11 {
    pub fn disk(&mut self, unit: usize) -> &mut Option<Disk> {
        &mut self.drives[unit].disk
    }

    fn drive_status(&self, now: Nanos) -> u16 {
        let (drive, sector) = (&self.drives[self.registers.unit()], RK05.sector_at(now));
        let status = ON_LINE
            | bits_if(now >= drive.settled_at, HEADS_READY)
            | bits_if(drive.is_write_protected(), WRITE_PROTECTED)
            | bits_if(sector == self.registers.sector(), AT_SECTOR)
            | sector as u16;
        self.registers.interrupting_unit << UNIT_SHIFT | bits_if(drive.disk.is_some(), status)
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        let was_enabled = registers.control & INTERRUPT_ENABLE != 0;
        registers.control = write.onto_bits(registers.control, CONTROL_WRITABLE);
        // Enabling interrupts on a ready controller asks for one.
        registers.function_done |= !was_enabled;
        let is_control_reset = registers.control & 0o16 == 0;
        if write.value & GO != 0 && is_control_reset {
            self.clear(bus);
        } else if write.value & GO != 0 && registers.transfer.is_none() {
            registers.errors &= !SOFT_ERRORS;
            registers.control &= !SEARCH_COMPLETE;
            registers.function_done = true;
            if let Err(error) = self.start(bus) {
                self.registers.errors |= error;
            }
        }
        self.update_interrupt(bus);
    }

    /// Starts the function in RKCS, or gives the bit for RKER.
    fn start(&mut self, bus: &mut Bus) -> Result<(), u16> {
        let drive = &mut self.drives[self.registers.unit()];
        match self.registers.control >> 1 & 7 {
            _ if drive.disk.is_none() => Err(NO_DRIVE),
            3.. if self.registers.control & FORMAT != 0 => Err(PROGRAMMING_ERROR),
            1 if drive.is_write_protected() => Err(WRITE_LOCKED),
            1 => self.start_transfer(Direction::Write, bus),
            2 => self.start_transfer(Direction::Read, bus),
            3 => self.start_transfer(Direction::WriteCheck, bus),
            4 => self.start_seek(self.registers.cylinder(), bus),
            5 => self.start_transfer(Direction::ReadCheck, bus),
            6 => {
                drive.locked = false;
                self.start_seek(0, bus)
            }
            _ => {
                drive.locked = true;
                Ok(())
            }
        }
    }

    /// The controller is ready again at once, and the drive interrupts a second time on arrival.
    fn start_seek(&mut self, cylinder: u32, bus: &mut Bus) -> Result<(), u16> {
        if cylinder >= RK05.cylinders {
            return Err(NO_CYLINDER);
        }
        let unit = self.registers.unit();
        let drive = &mut self.drives[unit];
        let travel = RK05.seek_time(drive.cylinder, cylinder).max(SETTLING_TIME);
        (drive.cylinder, drive.settled_at) = (cylinder, drive.settled_at.max(bus.clock.now()) + travel);
        bus.clock.schedule(Event::RkSeekDone(unit), drive.settled_at);
        Ok(())
    }

    fn start_transfer(&mut self, direction: Direction, bus: &mut Bus) -> Result<(), u16> {
        let registers = &mut self.registers;
        if registers.cylinder() >= RK05.cylinders {
            return Err(NO_CYLINDER);
        }
        if registers.sector() >= RK05.sectors_per_track {
            return Err(NO_SECTOR);
        }
        let (transfer, drive) = (registers.describe(direction), &self.drives[registers.unit()]);
        let start = drive.settled_at.max(bus.clock.now());
        let end = RK05.finish_time(start, drive.cylinder, transfer.block, transfer.sectors(&RK05));
        bus.clock.schedule(Event::RkDone, end);
        registers.transfer = Some((registers.unit(), transfer));
        Ok(())
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        let Some((unit, mut transfer)) = self.registers.transfer.take() else { return };
        let drive = &mut self.drives[unit];
        let outcome = drive.disk.as_mut().map_or(Err(Failure::Drive), |disk| transfer.run(&RK05, disk, bus));
        (drive.cylinder, ..) = RK05.locate(transfer.block.saturating_sub(1));
        self.registers.errors |= match outcome {
            Ok(()) => 0,
            Err(Failure::NoMemory) => NO_MEMORY,
            Err(Failure::Mismatch) => WRITE_CHECK_ERROR,
            Err(Failure::EndOfPack) => OVERRUN,
            Err(Failure::Drive) => DRIVE_ERROR,
        };
        self.registers.show_progress(unit, &transfer);
        self.registers.function_done = true;
        self.update_interrupt(bus);
    }

    pub fn finish_seek(&mut self, unit: usize, bus: &mut Bus) {
        self.registers.seeks_done |= 1 << unit;
        self.registers.control |= bits_if(self.registers.control & INTERRUPT_ENABLE == 0, SEARCH_COMPLETE);
        self.update_interrupt(bus);
    }

    /// Each interrupt reports one thing: the end of a function, or else of one drive's seek.
    pub fn acknowledge(&mut self, bus: &mut Bus) {
        let registers = &mut self.registers;
        if !std::mem::take(&mut registers.function_done) {
            registers.interrupting_unit = registers.seeks_done.trailing_zeros() as u16 % 8;
            registers.seeks_done &= !(1 << registers.interrupting_unit);
            registers.control |= SEARCH_COMPLETE;
        }
        self.update_interrupt(bus);
    }

    fn update_interrupt(&mut self, bus: &mut Bus) {
        let registers = &mut self.registers;
        if registers.control & INTERRUPT_ENABLE == 0 {
            (registers.function_done, registers.seeks_done) = (false, 0);
        }
        let has_news = registers.function_done || registers.seeks_done != 0;
        bus.request(INTERRUPT, has_news && registers.transfer.is_none());
    }

    /// The control reset function.
    fn clear(&mut self, bus: &mut Bus) {
        self.registers = Registers::default();
        bus.clock.cancel(&Event::RkDone);
        bus.request(INTERRUPT, false);
    }
}

impl Device for Rk11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            RKDS => self.drive_status(bus.clock.now()),
            RKER => self.registers.errors,
            RKCS => self.registers.control_status(),
            RKWC => self.registers.word_count,
            RKBA => self.registers.bus_address,
            RKDA => self.registers.disk_address,
            _ => 0,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        match offset {
            RKCS => self.write_control(write, bus),
            RKWC => registers.word_count = write.onto(registers.word_count),
            RKBA => registers.bus_address = write.onto(registers.bus_address) & !1,
            RKDA if registers.transfer.is_none() => {
                registers.disk_address = write.onto(registers.disk_address)
            }
            _ => {}
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.clear(bus);
        for (unit, drive) in self.drives.iter_mut().enumerate() {
            drive.locked = false;
            bus.clock.cancel(&Event::RkSeekDone(unit));
        }
    }
}
