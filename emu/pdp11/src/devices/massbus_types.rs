//! The types of disk drive on the Massbus. Their shapes and codes are SIMH's, and their times are estimates.

use shellmound_core::{MILLISECOND, Mechanics, SECOND};

use super::drive::Specification;
use super::pack::LastTrack;

pub struct MassbusType {
    name: &'static str,
    /// What its drive type register reads.
    pub code: u16,
    pub mechanics: Mechanics,
}

/// All turn at 3600 rpm.
const fn drive(
    name: &'static str,
    code: u16,
    [cylinders, surfaces, sectors_per_track]: [u32; 3],
) -> MassbusType {
    let sector_time = SECOND / 60 / sectors_per_track as u64;
    let (shortest_seek, longest_seek) = (7 * MILLISECOND, 55 * MILLISECOND);
    let mechanics =
        Mechanics { cylinders, surfaces, sectors_per_track, sector_time, shortest_seek, longest_seek };
    MassbusType { name, code, mechanics }
}

impl Specification for MassbusType {
    const ALL: &'static [Self] = &[
        drive("rp06", 0o20022, [815, 19, 22]),
        drive("rp04", 0o20020, [411, 19, 22]),
        drive("rp05", 0o20021, [411, 19, 22]),
        drive("rm03", 0o20024, [823, 5, 32]),
        drive("rm05", 0o20027, [823, 19, 32]),
        drive("rm80", 0o20026, [559, 14, 31]),
        drive("rp07", 0o20042, [630, 32, 50]),
    ];

    fn name(&self) -> &'static str {
        self.name
    }
}

impl MassbusType {
    /// The RP07 is of that family too, despite its name.
    pub fn is_rm(&self) -> bool {
        self.code >= 0o20024
    }

    pub fn last_track(&self) -> Option<LastTrack> {
        let sectors = self.mechanics.sectors_per_track;
        self.is_rm().then(|| LastTrack {
            first_block: self.mechanics.capacity() - sectors,
            sectors,
            sector_bytes: 512,
        })
    }

    /// The cylinder, then the track and sector. An RM marks the sector as good, and an RP adds two key words.
    pub fn header(&self, block: u32) -> Vec<u16> {
        const SIXTEEN_BIT_FORMAT: u16 = 0o10000;
        const GOOD: u16 = 0o140000;
        let (cylinder, surface, sector) = self.mechanics.locate(block);
        let (first, second) = (SIXTEEN_BIT_FORMAT | cylinder as u16, (surface << 8 | sector) as u16);
        if self.is_rm() { vec![GOOD | first, second] } else { vec![first, second, 0, 0] }
    }
}
