//! The RK11 controller with eight RK05 cartridge drives.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Mechanics, Nanos, registers};

use super::dma::{Direction, Failure, Route, SECTOR_WORDS, Transfer, join_address, split_address};
use super::pack::Pack;
use super::{Device, Event};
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

registers! {
    struct Rkds {
        const INTERRUPTING_DRIVE = 0o160000;
        const RK05 = 0o4000;
        const SECTOR_COUNTER_OK = 0o400;
        const DRIVE_READY = 0o200;
        const READ_WRITE_SEEK_READY = 0o100;
        const WRITE_PROTECTED = 0o40;
        const SECTOR_COUNTER_MATCHES = 0o20;
        const SECTOR_COUNTER = 0o17;
    }

    struct Rker {
        const DRIVE_ERROR = 0o100000;
        const OVERRUN = 0o40000;
        const WRITE_LOCKOUT_VIOLATION = 0o20000;
        const PROGRAMMING_ERROR = 0o4000;
        const NON_EXISTENT_MEMORY = 0o2000;
        const NON_EXISTENT_DISK = 0o200;
        const NON_EXISTENT_CYLINDER = 0o100;
        const NON_EXISTENT_SECTOR = 0o40;
        const WRITE_CHECK_ERROR = 0o1;
        /// That, and a checksum error.
        const SOFT_ERRORS = 0o3;
    }

    struct Rkcs {
        const ERROR = 0o100000;
        const HARD_ERROR = 0o40000;
        const SEARCH_COMPLETE = 0o20000;
        const INHIBIT_INCREMENT = 0o4000;
        const FORMAT = 0o2000;
        const READY = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const MEMORY_EXTENSION = 0o60;
        const FUNCTION = 0o16;
        const GO = 0o1;
        const WRITABLE = 0o6576;
    }

    struct Rkda {
        const DRIVE = 0o160000;
        const CYLINDER = 0o17740;
        const SURFACE = 0o20;
        const SECTOR = 0o17;
    }
}

// Functions
const CONTROL_RESET: u16 = 0;
const WRITE: u16 = 1;
const READ: u16 = 2;
const WRITE_CHECK: u16 = 3;
const SEEK: u16 = 4;
const READ_CHECK: u16 = 5;
const DRIVE_RESET: u16 = 6;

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
    errors: Rker,
    #[serde(rename = "control")]
    control: Rkcs,
    #[serde(rename = "word_count")]
    word_count: u16,
    #[serde(rename = "bus_address")]
    bus_address: u16,
    #[serde(rename = "disk_address")]
    disk_address: Rkda,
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
        usize::from(self.disk_address.get(Rkda::DRIVE))
    }

    fn cylinder(&self) -> u32 {
        u32::from(self.disk_address.get(Rkda::CYLINDER))
    }

    fn sector(&self) -> u32 {
        u32::from(self.disk_address.get(Rkda::SECTOR))
    }

    fn control_status(&self) -> Rkcs {
        self.control
            | Rkcs::READY.when(self.transfer.is_none())
            | Rkcs::ERROR.when(!self.errors.is_empty())
            | Rkcs::HARD_ERROR.when(!Rker::SOFT_ERRORS.contains(self.errors))
    }

    /// In format mode a read brings only the header of each sector, and a write is as usual.
    fn describe(&self, direction: Direction) -> Transfer {
        let reads_headers = direction == Direction::Read && self.control.contains(Rkcs::FORMAT);
        Transfer {
            direction,
            route: Route::Unibus,
            sector_words: if reads_headers { 1 } else { SECTOR_WORDS },
            block: RK05.block(
                self.cylinder(),
                u32::from(self.disk_address.get(Rkda::SURFACE)),
                self.sector(),
            ),
            address: join_address(self.control.get(Rkcs::MEMORY_EXTENSION), self.bus_address),
            holds_address: self.control.contains(Rkcs::INHIBIT_INCREMENT),
            word_count: self.word_count,
        }
    }

    fn show_progress(&mut self, unit: usize, transfer: &Transfer) {
        let (cylinder, surface, sector) = RK05.locate(transfer.block);
        self.disk_address = Rkda::empty()
            .with(Rkda::DRIVE, unit as u16)
            .with(Rkda::CYLINDER, cylinder as u16)
            .with(Rkda::SURFACE, surface as u16)
            .with(Rkda::SECTOR, sector as u16);
        let (extension, address) = split_address(transfer.address);
        (self.word_count, self.bus_address) = (transfer.word_count, address);
        self.control = self.control.with(Rkcs::MEMORY_EXTENSION, extension);
    }
}

fn pack<'a>(disk: &'a mut Disk, transfer: &Transfer) -> Pack<'a> {
    let header: &dyn Fn(u32) -> Vec<u16> =
        &|block| vec![Rkda::empty().with(Rkda::CYLINDER, RK05.locate(block).0 as u16).bits()];
    Pack { header: (transfer.sector_words == 1).then_some(header), ..Pack::plain(disk, RK05.capacity()) }
}

impl Rk11 {
    pub fn disk(&mut self, unit: usize) -> &mut Option<Disk> {
        &mut self.drives[unit].disk
    }

    fn drive_status(&self, now: Nanos) -> Rkds {
        let (drive, sector) = (&self.drives[self.registers.unit()], RK05.sector_at(now));
        let status = Rkds::RK05
            | Rkds::DRIVE_READY
            | Rkds::SECTOR_COUNTER_OK.with(Rkds::SECTOR_COUNTER, sector as u16)
            | Rkds::READ_WRITE_SEEK_READY.when(now >= drive.settled_at)
            | Rkds::WRITE_PROTECTED.when(drive.is_write_protected())
            | Rkds::SECTOR_COUNTER_MATCHES.when(sector == self.registers.sector());
        status.when(drive.disk.is_some()).with(Rkds::INTERRUPTING_DRIVE, self.registers.interrupting_unit)
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        let was_enabled = registers.control.contains(Rkcs::INTERRUPT_ENABLE);
        registers.control = write.onto_bits(registers.control, Rkcs::WRITABLE);
        // Enabling interrupts on a ready controller asks for one.
        registers.function_done |= !was_enabled;
        let is_control_reset = registers.control.get(Rkcs::FUNCTION) == CONTROL_RESET;
        if write.sets(Rkcs::GO) && is_control_reset {
            self.clear(bus);
        } else if write.sets(Rkcs::GO) && registers.transfer.is_none() {
            registers.errors -= Rker::SOFT_ERRORS;
            registers.control -= Rkcs::SEARCH_COMPLETE;
            registers.function_done = true;
            if let Err(error) = self.start(bus) {
                self.registers.errors |= error;
            }
        }
        self.update_interrupt(bus);
    }

    /// Starts the function in RKCS, or gives the bit for RKER.
    fn start(&mut self, bus: &mut Bus) -> Result<(), Rker> {
        let drive = &mut self.drives[self.registers.unit()];
        match self.registers.control.get(Rkcs::FUNCTION) {
            _ if drive.disk.is_none() => Err(Rker::NON_EXISTENT_DISK),
            WRITE_CHECK.. if self.registers.control.contains(Rkcs::FORMAT) => Err(Rker::PROGRAMMING_ERROR),
            WRITE if drive.is_write_protected() => Err(Rker::WRITE_LOCKOUT_VIOLATION),
            WRITE => self.start_transfer(Direction::Write, bus),
            READ => self.start_transfer(Direction::Read, bus),
            WRITE_CHECK => self.start_transfer(Direction::WriteCheck, bus),
            SEEK => self.start_seek(self.registers.cylinder(), bus),
            READ_CHECK => self.start_transfer(Direction::ReadCheck, bus),
            DRIVE_RESET => {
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
    fn start_seek(&mut self, cylinder: u32, bus: &mut Bus) -> Result<(), Rker> {
        if cylinder >= RK05.cylinders {
            return Err(Rker::NON_EXISTENT_CYLINDER);
        }
        let unit = self.registers.unit();
        let drive = &mut self.drives[unit];
        let travel = RK05.seek_time(drive.cylinder, cylinder).max(SETTLING_TIME);
        (drive.cylinder, drive.settled_at) = (cylinder, drive.settled_at.max(bus.clock.now()) + travel);
        bus.clock.schedule(Event::RkSeekDone(unit), drive.settled_at);
        Ok(())
    }

    fn start_transfer(&mut self, direction: Direction, bus: &mut Bus) -> Result<(), Rker> {
        let registers = &mut self.registers;
        if registers.cylinder() >= RK05.cylinders {
            return Err(Rker::NON_EXISTENT_CYLINDER);
        }
        if registers.sector() >= RK05.sectors_per_track {
            return Err(Rker::NON_EXISTENT_SECTOR);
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
        let outcome =
            drive.disk.as_mut().map_or(Err(Failure::Drive), |disk| transfer.run(pack(disk, &transfer), bus));
        (drive.cylinder, ..) = RK05.locate(transfer.block.saturating_sub(1));
        self.registers.errors |= match outcome {
            Ok(()) => Rker::empty(),
            Err(Failure::NoMemory) => Rker::NON_EXISTENT_MEMORY,
            Err(Failure::Mismatch) => Rker::WRITE_CHECK_ERROR,
            Err(Failure::EndOfPack) => Rker::OVERRUN,
            Err(Failure::Drive) => Rker::DRIVE_ERROR,
        };
        self.registers.show_progress(unit, &transfer);
        self.registers.function_done = true;
        self.update_interrupt(bus);
    }

    pub fn finish_seek(&mut self, unit: usize, bus: &mut Bus) {
        self.registers.seeks_done |= 1 << unit;
        self.registers.control |=
            Rkcs::SEARCH_COMPLETE.when(!self.registers.control.contains(Rkcs::INTERRUPT_ENABLE));
        self.update_interrupt(bus);
    }

    /// Each interrupt reports one thing: the end of a function, or else of one drive's seek.
    pub fn acknowledge(&mut self, bus: &mut Bus) {
        let registers = &mut self.registers;
        if !std::mem::take(&mut registers.function_done) {
            registers.interrupting_unit = registers.seeks_done.trailing_zeros() as u16 % 8;
            registers.seeks_done &= !(1 << registers.interrupting_unit);
            registers.control |= Rkcs::SEARCH_COMPLETE;
        }
        self.update_interrupt(bus);
    }

    fn update_interrupt(&mut self, bus: &mut Bus) {
        let registers = &mut self.registers;
        if !registers.control.contains(Rkcs::INTERRUPT_ENABLE) {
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
            RKDS => self.drive_status(bus.clock.now()).bits(),
            RKER => self.registers.errors.bits(),
            RKCS => self.registers.control_status().bits(),
            RKWC => self.registers.word_count,
            RKBA => self.registers.bus_address,
            RKDA => self.registers.disk_address.bits(),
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
