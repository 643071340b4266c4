//! An RP06 drive on the Massbus. Its registers are named by their offsets in the controller's block.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{below, stated};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Mechanics, Nanos, SECOND, registers};

use super::Event;
use super::dma::{Direction, Failure, Transfer};
use crate::bus::{Bus, Write};

const RP06: Mechanics = Mechanics {
    cylinders: 815,
    surfaces: 19,
    sectors_per_track: 22,
    sector_time: SECOND / 60 / 22,
    shortest_seek: 7 * MILLISECOND,
    longest_seek: 55 * MILLISECOND,
};
/// The least time in which a drive reports the end of a positioning command.
const SETTLING_TIME: Nanos = 50 * MICROSECOND;

const RPDA: u16 = 0o6;
const RPDS: u16 = 0o12;
const RPER1: u16 = 0o14;
const RPLA: u16 = 0o20;
const RPMR: u16 = 0o24;
const RPDT: u16 = 0o26;
const RPSN: u16 = 0o30;
const RPOF: u16 = 0o32;
const RPDC: u16 = 0o34;
const RPCC: u16 = 0o36;

const DRIVE_TYPE: u16 = 0o20022;

registers! {
    /// The controller and the selected drive each supply a part of it.
    pub struct Rpcs1 {
        const SPECIAL_CONDITION = 0o100000;
        const TRANSFER_ERROR = 0o40000;
        const DRIVE_AVAILABLE = 0o4000;
        /// Another view of the two low bits of RPBAE.
        const ADDRESS_EXTENSION = 0o1400;
        const READY = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        const FUNCTION = 0o76;
        const GO = 0o1;
    }

    struct Rpds {
        const ATTENTION = 0o100000;
        const ERROR = 0o40000;
        const POSITIONING = 0o20000;
        const MEDIUM_ON_LINE = 0o10000;
        const WRITE_LOCK = 0o4000;
        const LAST_SECTOR = 0o2000;
        const DRIVE_PRESENT = 0o400;
        const DRIVE_READY = 0o200;
        const VOLUME_VALID = 0o100;
    }

    struct Rper1 {
        const UNSAFE = 0o40000;
        const WRITE_LOCK_ERROR = 0o4000;
        const INVALID_ADDRESS = 0o2000;
        const ADDRESS_OVERFLOW = 0o1000;
        const MODIFICATION_REFUSED = 0o4;
        const ILLEGAL_FUNCTION = 0o1;
    }

    struct Rpda {
        const TRACK = 0o177400;
        const SECTOR = 0o377;
        const WRITABLE = 0o17437;
    }
}

// Functions, as written to RPCS1 without the GO bit.

const NO_OPERATION: u16 = 0o0;
const UNLOAD: u16 = 0o2;
const SEEK: u16 = 0o4;
const RECALIBRATE: u16 = 0o6;
const DRIVE_CLEAR: u16 = 0o10;
const RELEASE: u16 = 0o12;
const OFFSET: u16 = 0o14;
const RETURN_TO_CENTRE: u16 = 0o16;
const READ_IN_PRESET: u16 = 0o20;
const PACK_ACKNOWLEDGE: u16 = 0o22;
const SEARCH: u16 = 0o30;
const WRITE_CHECK: u16 = 0o50;
const WRITE: u16 = 0o60;
const READ: u16 = 0o70;

/// Whether a write to RPCS1 starts a function that needs the controller's data path.
pub fn starts_transfer(write: Write) -> bool {
    write.sets(Rpcs1::GO) && write.value & Rpcs1::FUNCTION.bits() >= WRITE_CHECK
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rp06 {
    /// Without a disk there is no drive.
    #[serde(rename = "disk", deserialize_with = "stated")]
    pub disk: Option<Disk>,
    #[serde(rename = "attention")]
    pub attention: bool,
    #[serde(rename = "function")]
    function: u16,
    #[serde(rename = "busy")]
    busy: bool,
    #[serde(rename = "volume_valid")]
    volume_valid: bool,
    #[serde(rename = "reached_last_sector")]
    reached_last_sector: bool,
    #[serde(rename = "errors")]
    errors: Rper1,

    #[serde(rename = "track_and_sector")]
    track_and_sector: Rpda,
    #[serde(rename = "desired_cylinder")]
    desired_cylinder: u16,
    #[serde(rename = "cylinder", deserialize_with = "below::<{ 1 << 16 }, _, _>")]
    cylinder: u32,
    #[serde(rename = "offset")]
    offset: u16,
    #[serde(rename = "maintenance")]
    maintenance: u16,
}

impl Rp06 {
    /// The drive's part of RPCS1.
    pub fn command(&self) -> Rpcs1 {
        Rpcs1::from(self.function) | Rpcs1::GO.when(self.busy)
    }

    pub fn read(&self, offset: u16, unit: usize, now: Nanos) -> u16 {
        match offset {
            RPDA => self.track_and_sector.bits(),
            RPDS => self.status().bits(),
            RPER1 => self.errors.bits(),
            RPLA => {
                (RP06.sector_at(now) << 6) as u16
                    | ((now % RP06.sector_time * 4 / RP06.sector_time) << 4) as u16
            }
            RPMR => self.maintenance,
            RPDT => DRIVE_TYPE,
            RPSN => unit as u16 + 1,
            RPOF => self.offset,
            RPDC => self.desired_cylinder,
            RPCC => self.cylinder as u16,
            _ => 0,
        }
    }

    fn status(&self) -> Rpds {
        Rpds::DRIVE_PRESENT
            | Rpds::MEDIUM_ON_LINE
            | Rpds::VOLUME_VALID.when(self.volume_valid)
            | Rpds::DRIVE_READY.when(!self.busy)
            | Rpds::LAST_SECTOR.when(self.reached_last_sector)
            | Rpds::WRITE_LOCK.when(self.is_write_protected())
            | Rpds::POSITIONING.when(self.busy && self.function < SEARCH)
            | Rpds::ERROR.when(!self.errors.is_empty())
            | Rpds::ATTENTION.when(self.attention)
    }

    fn is_write_protected(&self) -> bool {
        self.disk.as_ref().is_some_and(Disk::is_write_protected)
    }

    pub fn write(&mut self, offset: u16, write: Write) {
        match offset {
            RPMR => self.maintenance = write.onto(self.maintenance),
            _ if self.busy => self.fail(Rper1::MODIFICATION_REFUSED),
            RPDA => self.track_and_sector = write.onto_bits(self.track_and_sector, Rpda::WRITABLE),
            RPER1 => self.errors = write.onto(self.errors),
            RPOF => self.offset = write.onto_bits(self.offset, 0o16377),
            RPDC => self.desired_cylinder = write.onto_bits(self.desired_cylinder, 0o1777),
            _ => {}
        }
    }

    fn fail(&mut self, error: Rper1) {
        self.errors |= error;
        self.attention = true;
    }

    /// Takes a write to RPCS1. For a transfer that can go ahead, gives its direction and first block.
    pub fn write_command(&mut self, write: Write, unit: usize, bus: &mut Bus) -> Option<(Direction, u32)> {
        if self.busy {
            // Unix enables the controller's interrupt this way while a drive searches.
            if write.sets(Rpcs1::GO) {
                self.fail(Rper1::MODIFICATION_REFUSED);
            }
            return None;
        }
        self.function = write.value & Rpcs1::FUNCTION.bits();
        if !write.sets(Rpcs1::GO) {
            return None;
        }
        self.attention = false;
        let outcome = if starts_transfer(write) {
            self.accept_transfer().map(Some)
        } else {
            self.start_command(unit, bus).map(|()| None)
        };
        outcome.unwrap_or_else(|error| {
            self.fail(error);
            None
        })
    }

    /// Starts a function that moves no data, or gives the bit for RPER1.
    fn start_command(&mut self, unit: usize, bus: &mut Bus) -> Result<(), Rper1> {
        let now = bus.clock.now();
        let seek = |cylinder| (cylinder, now + RP06.seek_time(self.cylinder, cylinder));
        let (cylinder, arrival) = match self.function {
            SEEK => seek(RP06.locate(self.block()?).0),
            RECALIBRATE | UNLOAD => seek(0),
            OFFSET | RETURN_TO_CENTRE => (self.cylinder, now + RP06.shortest_seek),
            SEARCH => {
                let end = RP06.finish_time(now, self.cylinder, self.block()?, 1);
                (u32::from(self.desired_cylinder), end - RP06.sector_time)
            }
            _ => return self.do_immediate_command(),
        };
        (self.cylinder, self.busy) = (cylinder, true);
        bus.clock.schedule(Event::RpPositioned(unit), arrival.max(now + SETTLING_TIME));
        Ok(())
    }

    fn do_immediate_command(&mut self) -> Result<(), Rper1> {
        match self.function {
            NO_OPERATION | RELEASE => {}
            DRIVE_CLEAR => self.clear(),
            PACK_ACKNOWLEDGE => self.volume_valid = true,
            READ_IN_PRESET => {
                (self.track_and_sector, self.desired_cylinder, self.offset) = (Rpda::empty(), 0, 0);
                self.volume_valid = true;
            }
            _ => return Err(Rper1::ILLEGAL_FUNCTION),
        }
        Ok(())
    }

    pub fn finish_positioning(&mut self) {
        (self.busy, self.attention) = (false, true);
    }

    fn block(&self) -> Result<u32, Rper1> {
        let [sector, surface] =
            [Rpda::SECTOR, Rpda::TRACK].map(|field| u32::from(self.track_and_sector.get(field)));
        let cylinder = u32::from(self.desired_cylinder);
        let exists = cylinder < RP06.cylinders && surface < RP06.surfaces && sector < RP06.sectors_per_track;
        if exists { Ok(RP06.block(cylinder, surface, sector)) } else { Err(Rper1::INVALID_ADDRESS) }
    }

    fn accept_transfer(&mut self) -> Result<(Direction, u32), Rper1> {
        let direction = match self.function {
            WRITE if self.is_write_protected() => return Err(Rper1::WRITE_LOCK_ERROR),
            WRITE => Direction::Write,
            READ => Direction::Read,
            WRITE_CHECK => Direction::WriteCheck,
            _ => return Err(Rper1::ILLEGAL_FUNCTION),
        };
        let block = self.block()?;
        self.busy = true;
        Ok((direction, block))
    }

    pub fn finish_time(&self, transfer: &Transfer, now: Nanos) -> Nanos {
        RP06.finish_time(now, self.cylinder, transfer.block, transfer.sectors(&RP06))
    }

    /// Moves the data, and leaves the drive's registers at the next sector.
    pub fn finish_transfer(&mut self, transfer: &mut Transfer, bus: &mut Bus) -> Result<(), Failure> {
        let outcome = self.disk.as_mut().map_or(Err(Failure::Drive), |disk| transfer.run(&RP06, disk, bus));
        let (cylinder, surface, sector) = RP06.locate(transfer.block);
        (self.desired_cylinder, self.track_and_sector) =
            (cylinder as u16, Rpda::from(sector as u16).with(Rpda::TRACK, surface as u16));
        (self.cylinder, ..) = RP06.locate(transfer.block.saturating_sub(1));
        (self.busy, self.reached_last_sector) = (false, transfer.block == RP06.capacity());
        match outcome {
            Err(Failure::EndOfPack) => self.fail(Rper1::ADDRESS_OVERFLOW),
            Err(Failure::Drive) => self.fail(Rper1::UNSAFE),
            _ => {}
        }
        outcome
    }

    pub fn clear(&mut self) {
        (self.errors, self.maintenance) = (Rper1::empty(), 0);
        (self.busy, self.attention) = (false, false);
    }
}
