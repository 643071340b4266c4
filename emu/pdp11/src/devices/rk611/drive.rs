//! An RK06 or RK07 cartridge drive.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, MILLISECOND, Mechanics, Nanos, registers};

use crate::devices::drive::{self, Choice, DriveType, Specification, by_size};
use crate::devices::pack::LastTrack;

registers! {
    pub struct Rkds {
        const VALID = 0o100000;
        const ATTENTION = 0o40000;
        const POSITIONING = 0o20000;
        const WRITE_LOCK = 0o4000;
        const RK07 = 0o400;
        const READY = 0o200;
        const VOLUME_VALID = 0o100;
        const AVAILABLE = 0o1;
    }

    pub struct Rker {
        const UNSAFE = 0o40000;
        const OPERATION_INCOMPLETE = 0o20000;
        const WRITE_LOCK = 0o4000;
        const INVALID_ADDRESS = 0o2000;
        const CYLINDER_OVERFLOW = 0o1000;
        const DRIVE_TYPE = 0o40;
        const FORMAT = 0o20;
        const NOT_EXECUTABLE = 0o4;
        const ILLEGAL_FUNCTION = 0o1;
    }

    /// The first word of a drive's usual message. It has some of its bits where RKDS has them.
    struct Report {
        const AS_IN_RKDS = 0o64700;
        const SPINDLE_ON = 0o10000;
        const AVAILABLE = 0o40;
        /// In the second message: servo signal, brushes home, door latched, cartridge present and speed right.
        const ALL_IS_WELL = 0o1720;
    }
}

pub struct CartridgeType {
    pub is_rk07: bool,
    pub mechanics: Mechanics,
}

const fn cartridge(is_rk07: bool, cylinders: u32) -> CartridgeType {
    let mechanics = Mechanics {
        cylinders,
        surfaces: 3,
        sectors_per_track: 22,
        sector_time: 25 * MILLISECOND / 22,
        shortest_seek: 8 * MILLISECOND,
        longest_seek: 71 * MILLISECOND,
    };
    CartridgeType { is_rk07, mechanics }
}

impl Specification for CartridgeType {
    const ALL: &'static [Self] = &[cartridge(false, 411), cartridge(true, 815)];

    fn name(&self) -> &'static str {
        if self.is_rk07 { "rk07" } else { "rk06" }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Drive {
    #[serde(rename = "disk", deserialize_with = "stated")]
    pub disk: Option<Disk>,
    #[serde(rename = "type")]
    pub kind: DriveType<CartridgeType>,
    #[serde(rename = "cylinder", deserialize_with = "below::<1024, _, _>")]
    pub cylinder: u16,
    #[serde(rename = "settled_at", deserialize_with = "below::<LATEST, _, _>")]
    pub settled_at: Nanos,
    /// The bits that last: attention, positioning and volume valid.
    #[serde(rename = "flags")]
    pub flags: Rkds,
    #[serde(rename = "errors")]
    pub errors: Rker,
}

impl drive::Drive for Drive {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.disk
    }

    fn note_new_medium(&mut self) {
        self.kind
            .guess(|| by_size(self.disk.as_ref()?, |kind: &CartridgeType| kind.mechanics.capacity(), false));
        self.cylinder = 0;
        self.flags -= Rkds::VOLUME_VALID;
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(&mut self.kind)
    }

    fn last_track(&self) -> Option<LastTrack> {
        let sectors = self.kind.mechanics.sectors_per_track;
        Some(LastTrack { first_block: self.kind.mechanics.capacity() - sectors, sectors, sector_bytes: 512 })
    }
}

impl Drive {
    pub fn status(&self) -> Rkds {
        let Some(disk) = &self.disk else { return Rkds::empty() };
        self.flags
            | Rkds::VALID
            | Rkds::AVAILABLE
            | Rkds::READY.when(!self.flags.contains(Rkds::POSITIONING))
            | Rkds::RK07.when(self.kind.is_rk07)
            | Rkds::WRITE_LOCK.when(disk.is_write_protected())
    }

    pub fn clear(&mut self) {
        self.flags -= Rkds::ATTENTION;
        self.errors = Rker::empty();
    }

    /// Starts the heads towards a cylinder, and says when they will be there.
    pub fn move_to(&mut self, cylinder: u16, now: Nanos) -> Nanos {
        let time = self.kind.mechanics.seek_time(self.cylinder.into(), cylinder.into());
        (self.cylinder, self.settled_at) = (cylinder, self.settled_at.max(now) + time);
        self.settled_at
    }

    /// The two words of one of the drive's four messages, each with odd parity.
    pub fn message(&self, number: u16, unit: u16) -> [u16; 2] {
        let state = Report::from(self.status().bits()) & Report::AS_IN_RKDS;
        let [first, second] = match number {
            0 => [(state | Report::SPINDLE_ON | Report::AVAILABLE).bits(), 0],
            1 => [Report::ALL_IS_WELL.bits(), 0],
            2 => [0, self.cylinder << 4],
            // A serial number.
            _ => [(unit + 1) << 3, 0],
        };
        [first | unit, second | number].map(|word| word | u16::from(word.count_ones() % 2 == 0) << 15)
    }
}
