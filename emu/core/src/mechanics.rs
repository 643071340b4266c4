//! How long a moving-head disk drive takes to do things.

use crate::Nanos;

/// The shape and speed of a kind of drive. Every pack is at the start of sector 0 at power on.
#[derive(Clone, Copy, Debug)]
pub struct Mechanics {
    pub cylinders: u32,
    pub surfaces: u32,
    pub sectors_per_track: u32,
    /// The time for one sector to pass the heads.
    pub sector_time: Nanos,
    /// The time to move the heads by one cylinder.
    pub shortest_seek: Nanos,
    /// The time to move them across the whole pack. Distances between take proportionate times.
    pub longest_seek: Nanos,
}

impl Mechanics {
    /// Sectors on the whole pack.
    pub const fn capacity(&self) -> u32 {
        self.cylinders * self.surfaces * self.sectors_per_track
    }

    /// A sector's place in a disk image.
    pub const fn block(&self, cylinder: u32, surface: u32, sector: u32) -> u32 {
        (cylinder * self.surfaces + surface) * self.sectors_per_track + sector
    }

    /// The cylinder, surface and sector of a block.
    pub const fn locate(&self, block: u32) -> (u32, u32, u32) {
        let track = block / self.sectors_per_track;
        (track / self.surfaces, track % self.surfaces, block % self.sectors_per_track)
    }

    /// The sector that is passing the heads.
    pub fn sector_at(&self, now: Nanos) -> u32 {
        (now / self.sector_time % u64::from(self.sectors_per_track)) as u32
    }

    pub fn seek_time(&self, from: u32, to: u32) -> Nanos {
        let Some(beyond_first) = from.abs_diff(to).checked_sub(1) else { return 0 };
        let spread = self.longest_seek - self.shortest_seek;
        self.shortest_seek + spread * u64::from(beyond_first) / u64::from(self.cylinders - 2)
    }

    /// When heads that leave `cylinder` at `start` will have reached `block` and passed over `count` sectors.
    pub fn finish_time(&self, start: Nanos, mut cylinder: u32, block: u32, count: u32) -> Nanos {
        let revolution = self.sector_time * u64::from(self.sectors_per_track);
        let mut time = start;
        for block in block..block + count {
            let (target, _, sector) = self.locate(block);
            time += self.seek_time(cylinder, target);
            time += (u64::from(sector) * self.sector_time + revolution - time % revolution) % revolution;
            time += self.sector_time;
            cylinder = target;
        }
        time
    }
}
