//! Reads and changes the file system on a machine's disk, and keeps a copy of that disk up to date.

use anyhow::Result;
use shellmound_core::{Disk, Machine};
use shellmound_tools::fs::{BLOCK_BYTES, Block, Blocks, FileSystem};
use std::collections::BTreeMap;

/// Bytes, by their offset in an image.
pub type Changes = BTreeMap<u64, Vec<u8>>;

/// Where the host keeps a disk between runs.
pub trait ImageFile {
    /// Makes all of the changes, or none.
    fn change(&mut self, changes: &Changes) -> Result<()>;
}

/// Keeps an [`ImageFile`] up to date with a disk that the machine has in memory.
pub trait DiskSaver {
    /// Writes what the guest has synced. After a failure it can be tried again.
    fn save(&mut self, machine: &mut dyn Machine) -> Result<()>;

    /// The user is leaving. Says whether all of the guest's work could be taken.
    fn save_last(&mut self, machine: &mut dyn Machine) -> Result<bool> {
        self.save(machine).map(|()| true)
    }
}

/// A disk as a file system sees it. Writes are held back until all of an edit has succeeded.
pub struct Staged<'a> {
    disk: &'a mut Disk,
    writes: BTreeMap<u32, Block>,
}

impl<'a> Staged<'a> {
    pub fn new(disk: &'a mut Disk) -> Self {
        Self { disk, writes: BTreeMap::new() }
    }

    fn commit(self) -> std::io::Result<Changes> {
        let changes: Changes =
            self.writes.into_iter().map(|(number, block)| (offset(number), block.into())).collect();
        changes.iter().try_for_each(|(&offset, bytes)| self.disk.write_at(offset, bytes))?;
        Ok(changes)
    }
}

fn offset(block: u32) -> u64 {
    u64::from(block) * BLOCK_BYTES as u64
}

impl Blocks for Staged<'_> {
    fn read(&mut self, number: u32) -> std::io::Result<Block> {
        let mut block = [0; BLOCK_BYTES];
        self.disk.read_at(offset(number), &mut block)?;
        Ok(self.writes.get(&number).copied().unwrap_or(block))
    }

    fn write(&mut self, number: u32, block: &Block) -> std::io::Result<()> {
        self.writes.insert(number, *block);
        Ok(())
    }
}

/// Changes the file system on a disk, wholly or not at all, and returns what it wrote.
pub fn edit(
    disk: &mut Disk,
    date: u32,
    change: impl FnOnce(&mut FileSystem<Staged>) -> Result<()>,
) -> Result<Changes> {
    let mut file_system = FileSystem::open(Staged::new(disk))?;
    change(&mut file_system)?;
    Ok(file_system.finish(date)?.commit()?)
}
