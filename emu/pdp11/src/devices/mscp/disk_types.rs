//! The types of MSCP disk, with the figures that SIMH gives them.

use crate::devices::drive::Specification;

pub struct DiskType {
    name: &'static str,
    /// Those that the host may use.
    pub blocks: u32,
    /// Its number in a unit's identifier.
    pub model: u16,
    /// Blocks in a track, tracks in a group, and groups in a cylinder.
    pub shape: [u16; 3],
    /// The table of replaced blocks, which follows the host's.
    pub table_blocks: u16,
}

const fn disk(name: &'static str, blocks: u32, model: u16, shape: [u16; 3], table_blocks: u16) -> DiskType {
    DiskType { name, blocks, model, shape, table_blocks }
}

impl Specification for DiskType {
    const ALL: &'static [Self] = &[
        disk("rd54", 311_200, 13, [17, 15, 1], 7),
        disk("rx50", 800, 7, [10, 5, 16], 0),
        disk("rx33", 2_400, 10, [15, 2, 1], 0),
        disk("rd51", 21_600, 6, [18, 4, 1], 36),
        disk("rd31", 41_560, 12, [17, 4, 1], 3),
        disk("rc25", 50_902, 2, [50, 8, 1], 0),
        disk("rd52", 60_480, 8, [17, 8, 1], 4),
        disk("rd32", 83_236, 15, [17, 6, 1], 4),
        disk("rd53", 138_672, 9, [17, 8, 1], 5),
        disk("ra80", 237_212, 1, [31, 14, 1], 0),
        disk("ra60", 400_176, 4, [42, 6, 1], 1008),
        disk("ra70", 547_041, 18, [33, 11, 1], 198),
        disk("ra81", 891_072, 5, [51, 14, 1], 2856),
        disk("ra82", 1_216_665, 11, [57, 15, 1], 3420),
        disk("rrd40", 1_331_200, 26, [128, 1, 1], 0),
        disk("ra71", 1_367_310, 40, [51, 14, 1], 1428),
        disk("ra72", 1_953_300, 37, [51, 20, 1], 2040),
        disk("ra90", 2_376_153, 19, [69, 13, 1], 1794),
        disk("ra92", 2_940_951, 29, [73, 13, 1], 949),
        disk("ra73", 3_920_490, 47, [70, 21, 1], 198),
    ];

    fn name(&self) -> &'static str {
        self.name
    }
}

impl DiskType {
    pub fn is_removable(&self) -> bool {
        matches!(self.name, "rx50" | "rx33" | "rc25" | "ra60" | "rrd40")
    }

    /// What DEC's systems would call it.
    pub fn device(&self) -> &'static str {
        match self.name {
            "ra60" => "dj",
            "rc25" => "da",
            _ => "du",
        }
    }
}
