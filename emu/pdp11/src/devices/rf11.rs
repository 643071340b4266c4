//! The RF11 controller with up to eight RS11 fixed-head platters, which are addressed by the word.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::stated;
use shellmound_core::{Disk, MICROSECOND, Nanos, registers};

use super::dma::{Direction, Failure, Route, Transfer, join_address, split_address};
use super::drive::{Choice, Drive, DriveType, Specification};
use super::pack::Pack;
use super::{Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const FIRST: u16 = 0o177460;
pub const LAST: u16 = 0o177476;
const INTERRUPT: Interrupt = Interrupt { level: 5, vector: 0o204 };

const TRACK_WORDS: u64 = 2048;
const PLATTER_WORDS: u32 = 128 * TRACK_WORDS as u32;
/// An estimate, for 1800 rpm.
const WORD_TIME: Nanos = 16 * MICROSECOND;

const DCS: u16 = 0o0;
const WC: u16 = 0o2;
const CMA: u16 = 0o4;
const DAR: u16 = 0o6;
const DAE: u16 = 0o10;
const ADS: u16 = 0o16;

registers! {
    struct Dcs {
        const ERROR = 0o100000;
        /// The cause is in DAE.
        const FREEZE = 0o40000;
        const WRITE_CHECK_ERROR = 0o20000;
        const DATA_PARITY_ERROR = 0o10000;
        const NON_EXISTENT_DISK = 0o4000;
        const WRITE_LOCKOUT = 0o2000;
        const DISK_CLEAR = 0o400;
        const READY = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const MEMORY_EXTENSION = 0o60;
        const FUNCTION = 0o6;
        const GO = 0o1;
        const ERRORS = 0o76000;
        const WRITABLE = 0o176;
    }

    struct Dae {
        const NON_EXISTENT_MEMORY = 0o2000;
        const INHIBIT_INCREMENT = 0o400;
        const ADDRESS_EXTENSION = 0o77;
    }
}

/// How many there are.
struct Platters(u32);

impl Specification for Platters {
    const ALL: &'static [Self] = &[Self(1), Self(2), Self(3), Self(4), Self(5), Self(6), Self(7), Self(8)];

    fn name(&self) -> &'static str {
        ["1p", "2p", "3p", "4p", "5p", "6p", "7p", "8p"][self.0 as usize - 1]
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Registers {
    #[serde(rename = "control")]
    control: Dcs,
    #[serde(rename = "word_count")]
    word_count: u16,
    #[serde(rename = "memory_address")]
    memory_address: u16,
    #[serde(rename = "disk_address")]
    disk_address: u16,
    #[serde(rename = "extension")]
    extension: Dae,
    #[serde(rename = "is_busy")]
    is_busy: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rf11 {
    #[serde(rename = "disk", deserialize_with = "stated")]
    disk: Option<Disk>,
    #[serde(rename = "platters")]
    platters: DriveType<Platters>,
    #[serde(rename = "registers")]
    registers: Registers,
}

impl Drive for Rf11 {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.disk
    }

    fn note_new_medium(&mut self) {
        let words = self.disk.as_ref().map_or(0, Disk::size) / 2;
        let holds_them = |platters: &&Platters| u64::from(platters.0 * PLATTER_WORDS) >= words;
        self.platters.guess(|| Platters::ALL.iter().find(holds_them).or(Platters::ALL.last()));
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(&mut self.platters)
    }
}

impl Registers {
    fn direction(&self) -> Option<Direction> {
        let directions = [None, Some(Direction::Write), Some(Direction::Read), Some(Direction::WriteCheck)];
        directions[usize::from(self.control.get(Dcs::FUNCTION))]
    }

    fn word_on_disk(&self) -> u32 {
        join_address(self.extension.get(Dae::ADDRESS_EXTENSION), self.disk_address)
    }

    fn show_progress(&mut self, transfer: &Transfer) {
        let (memory, disk) = (split_address(transfer.address), split_address(transfer.block));
        self.control = self.control.with(Dcs::MEMORY_EXTENSION, memory.0);
        self.extension = self.extension.with(Dae::ADDRESS_EXTENSION, disk.0);
        (self.memory_address, self.disk_address, self.word_count) = (memory.1, disk.1, transfer.word_count);
    }
}

impl Rf11 {
    fn capacity(&self) -> u32 {
        if self.disk.is_some() { self.platters.0 * PLATTER_WORDS } else { 0 }
    }

    /// Merely naming a platter that is not there is an error, as SIMH has it.
    fn status(&self) -> Dcs {
        let registers = &self.registers;
        let status = registers.control
            | Dcs::READY.when(!registers.is_busy)
            | Dcs::FREEZE.when(registers.extension.contains(Dae::NON_EXISTENT_MEMORY))
            | Dcs::NON_EXISTENT_DISK.when(registers.word_on_disk() >= self.capacity());
        status | Dcs::ERROR.when(status.intersects(Dcs::ERRORS))
    }

    fn write_control(&mut self, write: Write, bus: &mut Bus) {
        if write.sets(Dcs::DISK_CLEAR) {
            self.reset(bus);
        }
        let registers = &mut self.registers;
        let old = registers.control;
        registers.control = write.onto_bits(old, Dcs::WRITABLE);
        if write.sets(Dcs::GO) && !registers.is_busy && registers.direction().is_some() {
            (registers.control, registers.is_busy) = (registers.control - Dcs::ERRORS, true);
            let wait =
                u64::from(registers.disk_address).wrapping_sub(bus.clock.now() / WORD_TIME) % TRACK_WORDS;
            let words = (1 << 16) - u64::from(registers.word_count);
            bus.clock.schedule_in(Event::RfDone, (wait + words) * WORD_TIME);
            bus.request(INTERRUPT, false);
        } else if (old ^ registers.control).contains(Dcs::INTERRUPT_ENABLE) {
            bus.request(INTERRUPT, registers.control.contains(Dcs::INTERRUPT_ENABLE) && !registers.is_busy);
        }
    }

    pub fn finish(&mut self, bus: &mut Bus) {
        let end = self.capacity();
        let registers = &mut self.registers;
        match (registers.direction(), &mut self.disk) {
            (Some(Direction::Write), Some(disk)) if disk.is_write_protected() => {
                registers.control |= Dcs::WRITE_LOCKOUT
            }
            (Some(direction), Some(disk)) => {
                let mut transfer = Transfer {
                    direction,
                    route: Route::Unibus,
                    sector_words: 1,
                    block: registers.word_on_disk(),
                    address: join_address(
                        registers.control.get(Dcs::MEMORY_EXTENSION),
                        registers.memory_address,
                    ),
                    holds_address: registers.extension.contains(Dae::INHIBIT_INCREMENT),
                    word_count: registers.word_count,
                };
                match transfer.run(Pack::plain(disk, end), bus) {
                    Ok(()) | Err(Failure::EndOfPack) => {}
                    Err(Failure::NoMemory) => registers.extension |= Dae::NON_EXISTENT_MEMORY,
                    Err(Failure::Mismatch) => registers.control |= Dcs::WRITE_CHECK_ERROR,
                    Err(Failure::Drive) => registers.control |= Dcs::DATA_PARITY_ERROR,
                }
                registers.show_progress(&transfer);
            }
            _ => {}
        }
        registers.is_busy = false;
        bus.request(INTERRUPT, registers.control.contains(Dcs::INTERRUPT_ENABLE));
    }
}

impl Device for Rf11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            DCS => self.status().bits(),
            WC => self.registers.word_count,
            CMA => self.registers.memory_address,
            DAR => self.registers.disk_address,
            DAE => self.registers.extension.bits(),
            ADS => (bus.clock.now() / WORD_TIME % TRACK_WORDS) as u16,
            _ => 0,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        let registers = &mut self.registers;
        match offset {
            DCS => self.write_control(write, bus),
            WC => registers.word_count = write.onto(registers.word_count),
            CMA => registers.memory_address = write.onto(registers.memory_address) & !1,
            DAR => registers.disk_address = write.onto(registers.disk_address),
            DAE => {
                registers.extension =
                    write.onto_bits(registers.extension, Dae::INHIBIT_INCREMENT | Dae::ADDRESS_EXTENSION)
            }
            _ => {}
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.registers = Registers::default();
        bus.clock.cancel(&Event::RfDone);
        bus.request(INTERRUPT, false);
    }
}
