//! An eight-inch floppy drive. An image holds the sectors in their physical order, from track 0.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use shellmound_core::stored::stated;
use shellmound_core::{Disk, MILLISECOND, Mechanics, Nanos, SECOND};

use crate::devices::drive::{Choice, Drive, DriveType, Specification};

/// The times are estimates: 360 rpm, 10 ms a step, and 20 ms for the head to settle.
const MECHANICS: Mechanics = Mechanics {
    cylinders: 77,
    surfaces: 1,
    sectors_per_track: 26,
    sector_time: SECOND / 6 / 26,
    shortest_seek: 30 * MILLISECOND,
    longest_seek: 780 * MILLISECOND,
};
pub const SINGLE_SECTOR_BYTES: usize = 128;
const SINGLE_BYTES: usize = MECHANICS.capacity() as usize * SINGLE_SECTOR_BYTES;

/// Each has the number that the controller's error register gives it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    NoSuchTrack = 0o40,
    NoSuchSector = 0o70,
    WriteProtected = 0o100,
    NoDiskette = 0o110,
    Unreadable = 0o200,
    WordCountOverflow = 0o230,
    WrongDensity = 0o240,
    WrongKey = 0o250,
}

struct Density {
    is_double: bool,
}

impl Specification for Density {
    const ALL: &'static [Self] = &[Self { is_double: true }, Self { is_double: false }];

    fn name(&self) -> &'static str {
        if self.is_double { "double" } else { "single" }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Diskette {
    #[serde(rename = "disk", deserialize_with = "stated")]
    pub disk: Option<Disk>,
    /// An RX01 takes no notice of it.
    #[serde(rename = "density")]
    density: DriveType<Density>,
    #[serde(rename = "track")]
    pub track: u8,
    /// The tracks and sectors that have a deleted data mark. An image has no room for those.
    #[serde(rename = "deleted")]
    pub deleted: BTreeSet<(u8, u8)>,
}

impl Drive for Diskette {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.disk
    }

    /// An image is of single density only if it has just that size, or SIMH's block of 512 bytes more.
    fn note_new_medium(&mut self) {
        self.deleted.clear();
        let size = self.disk.as_ref().map_or(0, Disk::size);
        self.density.guess(|| {
            Density::ALL.last().filter(|_| matches!(size.checked_sub(SINGLE_BYTES as u64), Some(0 | 512)))
        });
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(&mut self.density)
    }
}

/// Tracks count from 0, and sectors from 1.
fn block(track: u8, sector: u8) -> Result<u32, Fault> {
    match (u32::from(track), u32::from(sector)) {
        (77.., _) => Err(Fault::NoSuchTrack),
        (track, sector @ 1..=26) => Ok(MECHANICS.block(track, 0, sector - 1)),
        _ => Err(Fault::NoSuchSector),
    }
}

impl Diskette {
    pub fn is_double(&self) -> bool {
        self.density.is_double
    }

    /// When the head will have passed over a sector, if there is such a one.
    pub fn finish_time(&self, now: Nanos, track: u8, sector: u8) -> Nanos {
        block(track, sector).map_or(now, |block| MECHANICS.finish_time(now, self.track.into(), block, 1))
    }

    fn find(&mut self, track: u8, sector: u8, bytes: usize) -> Result<(&mut Disk, u64), Fault> {
        let (disk, block) = (self.disk.as_mut().ok_or(Fault::NoDiskette)?, block(track, sector)?);
        self.track = track;
        Ok((disk, u64::from(block) * bytes as u64))
    }

    pub fn read(&mut self, track: u8, sector: u8, buffer: &mut [u8]) -> Result<(), Fault> {
        let (disk, offset) = self.find(track, sector, buffer.len())?;
        disk.drive_read(offset, buffer).map_err(|_| Fault::Unreadable)
    }

    pub fn write(&mut self, track: u8, sector: u8, bytes: &[u8]) -> Result<(), Fault> {
        let (disk, offset) = self.find(track, sector, bytes.len())?;
        if disk.is_write_protected() {
            return Err(Fault::WriteProtected);
        }
        disk.drive_write(offset, bytes).map_err(|_| Fault::Unreadable)
    }

    /// Writes zeros in every sector.
    pub fn format(&mut self, is_double: bool) -> Result<(), Fault> {
        self.write(0, 1, &vec![0; SINGLE_BYTES << u8::from(is_double)])?;
        self.deleted.clear();
        self.density.change(&Density::ALL[usize::from(!is_double)]);
        Ok(())
    }
}
