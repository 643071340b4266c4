//! An RP or RM drive on the Massbus. Its registers are named by their offsets in the controller's block.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{below, stated};
use shellmound_core::{Disk, MICROSECOND, Nanos, registers};

use super::Event;
use super::dma::{Direction, Failure, SECTOR_WORDS, Transfer};
use super::drive::{Choice, Drive, DriveType, by_size};
use super::massbus_types::MassbusType;
use super::pack::{LastTrack, Pack};
use crate::bus::{Bus, Write};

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
/// The RP07 has more than 32 sectors.
const SIXTH_SECTOR_BIT = 0o40;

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
/// Added to those three, it moves each sector's header before its data.
const WITH_HEADERS: u16 = 0o2;

/// Whether a write to RPCS1 starts a function that needs the controller's data path.
pub fn starts_transfer(write: Write) -> bool {
    write.sets(Rpcs1::GO) && write.value & Rpcs1::FUNCTION.bits() >= WRITE_CHECK
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rp {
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
    #[serde(rename = "type")]
    kind: DriveType<MassbusType>,
}

impl Drive for Rp {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.disk
    }

    fn note_new_medium(&mut self) {
        self.kind
            .guess(|| by_size(self.disk.as_ref()?, |kind: &MassbusType| kind.mechanics.capacity(), true));
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(&mut self.kind)
    }

    fn last_track(&self) -> Option<LastTrack> {
        self.kind.last_track()
    }
}

impl Rp {
    /// The drive's part of RPCS1.
    pub fn command(&self) -> Rpcs1 {
        Rpcs1::from(self.function) | Rpcs1::GO.when(self.busy)
    }

    pub fn read(&self, offset: u16, unit: usize, now: Nanos) -> u16 {
        let shape = self.kind.mechanics;
        match offset {
            RPDA => self.track_and_sector.bits(),
            RPDS => self.status().bits(),
            RPER1 => self.errors.bits(),
            RPLA => {
                (shape.sector_at(now) << 6) as u16
                    | ((now % shape.sector_time * 4 / shape.sector_time) << 4) as u16
            }
            RPMR => self.maintenance,
            RPDT => self.kind.code,
            RPSN => unit as u16 + 1,
            RPOF => self.offset,
            RPDC => self.desired_cylinder,
            // An RM has its holding register there.
            RPCC if !self.kind.is_rm() => self.cylinder as u16,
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
            RPDA => {
                let writable = Rpda::WRITABLE | Rpda::SIXTH_SECTOR_BIT.when(self.kind.is_rm());
                self.track_and_sector = write.onto_bits(self.track_and_sector, writable);
            }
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
        let shape = self.kind.mechanics;
        let now = bus.clock.now();
        let seek = |cylinder| (cylinder, now + shape.seek_time(self.cylinder, cylinder));
        let (cylinder, arrival) = match self.function {
            SEEK => seek(shape.locate(self.block()?).0),
            RECALIBRATE | UNLOAD => seek(0),
            OFFSET | RETURN_TO_CENTRE => (self.cylinder, now + shape.shortest_seek),
            SEARCH => {
                let end = shape.finish_time(now, self.cylinder, self.block()?, 1);
                (u32::from(self.desired_cylinder), end - shape.sector_time)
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
        let shape = self.kind.mechanics;
        let [sector, surface] =
            [Rpda::SECTOR, Rpda::TRACK].map(|field| u32::from(self.track_and_sector.get(field)));
        let cylinder = u32::from(self.desired_cylinder);
        let exists =
            cylinder < shape.cylinders && surface < shape.surfaces && sector < shape.sectors_per_track;
        if exists { Ok(shape.block(cylinder, surface, sector)) } else { Err(Rper1::INVALID_ADDRESS) }
    }

    fn accept_transfer(&mut self) -> Result<(Direction, u32), Rper1> {
        let direction = match self.function & !WITH_HEADERS {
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

    /// For the function under way.
    pub fn sector_words(&self) -> u32 {
        SECTOR_WORDS + if self.function & WITH_HEADERS != 0 { self.kind.header(0).len() as u32 } else { 0 }
    }

    pub fn finish_time(&self, transfer: &Transfer, now: Nanos) -> Nanos {
        self.kind.mechanics.finish_time(
            now,
            self.cylinder,
            transfer.block,
            transfer.sectors(&self.kind.mechanics),
        )
    }

    /// Moves the data, and leaves the drive's registers at the next sector.
    pub fn finish_transfer(&mut self, transfer: &mut Transfer, bus: &mut Bus) -> Result<(), Failure> {
        let shape = self.kind.mechanics;
        let (kind, has_headers) = (&*self.kind, transfer.sector_words > SECTOR_WORDS);
        let header: &dyn Fn(u32) -> Vec<u16> = &|block| kind.header(block);
        let (end, last_track, header) =
            (kind.mechanics.capacity(), kind.last_track(), has_headers.then_some(header));
        let outcome = self
            .disk
            .as_mut()
            .map_or(Err(Failure::Drive), |disk| transfer.run(Pack { disk, end, last_track, header }, bus));
        let (cylinder, surface, sector) = shape.locate(transfer.block);
        (self.desired_cylinder, self.track_and_sector) =
            (cylinder as u16, Rpda::from(sector as u16).with(Rpda::TRACK, surface as u16));
        (self.cylinder, ..) = shape.locate(transfer.block.saturating_sub(1));
        (self.busy, self.reached_last_sector) = (false, transfer.block == shape.capacity());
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
