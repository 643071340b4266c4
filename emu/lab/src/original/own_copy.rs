//! The user's own copy of an installed system.
//!
//! These kernels write in no safe order, so a pack that is caught between syncs may be past mending. The
//! machine therefore works in memory, and the file takes only states that a sync has left.

use super::drives::{Drives, Loaded};
use crate::editing::{Changes, DiskSaver, ImageFile};
use crate::machines::as_pdp11;
use anyhow::{Context, Result};
use shellmound_core::{MILLISECOND, Machine, Nanos, SECOND, Stop};
use shellmound_pdp11::Pdp11;
use shellmound_tools::fs::{BLOCK_BYTES, FileSystem};
use std::ops::Range;

const BLOCK: u64 = BLOCK_BYTES as u64;
/// Only a sync writes it, and only if a block or an inode has been taken or freed.
const SUPERBLOCK: u64 = BLOCK;
/// The launcher syncs more often than this.
const SYNC_PERIOD: Nanos = 6 * SECOND;
const SLICE: Nanos = 20 * MILLISECOND;

pub struct OwnCopy {
    image: Box<dyn ImageFile>,
    drives: Drives,
    unsaved: Changes,
    /// The superblock has been written, and that state has not been looked at yet.
    has_synced: bool,
    polls: u64,
}

/// A block of each drive that lies just past the file system. Changing it makes the disk tell what is new.
fn marker(drives: Drives) -> Range<u64> {
    let start = u64::from(drives.blocks()) / drives.names().len() as u64 * BLOCK;
    start..start + BLOCK
}

impl OwnCopy {
    /// The file holds `stored`, and the machine is given `prepared`.
    pub fn load(
        image: Box<dyn ImageFile>,
        stored: &[u8],
        prepared: Vec<u8>,
        machine: &mut Pdp11,
        drives: Drives,
    ) -> Result<Self> {
        let blocks = (0..).step_by(BLOCK_BYTES).zip(prepared.chunks(BLOCK_BYTES));
        let changed = blocks.filter(|&(at, block)| stored.get(at..at + block.len()) != Some(block));
        let unsaved = changed.map(|(at, block)| (at as u64, block.to_vec())).collect();
        drives.load(machine, prepared)?;
        for drive in drives.names() {
            machine.disk(drive).context("a disk is gone")?.settle_when_changed(marker(drives))?;
        }
        Ok(Self { image, drives, unsaved, has_synced: false, polls: 0 })
    }

    fn gather_writes(&mut self, machine: &mut Pdp11) -> Result<()> {
        let (names, marker) = (self.drives.names(), marker(self.drives));
        self.polls += 1;
        for (number, drive) in (0..).zip(names) {
            let Some(disk) = machine.disk(drive) else { continue };
            disk.write_at(marker.start, &self.polls.to_le_bytes())?;
            for (offset, block) in
                disk.take_settled().into_iter().filter(|(offset, _)| *offset < marker.start)
            {
                let in_file = offset * names.len() as u64 + number * BLOCK;
                self.unsaved.insert(in_file, block);
                self.has_synced |= in_file == SUPERBLOCK;
            }
        }
        Ok(())
    }

    /// Says whether there was such a state to look at.
    fn save_if_synced(&mut self, machine: &mut dyn Machine) -> Result<bool> {
        let machine = as_pdp11(machine)?;
        self.gather_writes(machine)?;
        if !self.has_synced || machine.is_disk_busy() {
            return Ok(false);
        }
        let mut files = FileSystem::open(Loaded(machine, self.drives)).ok();
        let is_sound = files.as_mut().is_some_and(|files| files.room().is_ok() && files.check().is_ok());
        if is_sound && !self.unsaved.is_empty() {
            self.image.change(&self.unsaved)?;
            self.unsaved.clear();
        }
        self.has_synced = false;
        Ok(true)
    }
}

impl DiskSaver for OwnCopy {
    /// Other changes wait, since the older kernels rewrite the times of open files at every sync.
    fn save(&mut self, machine: &mut dyn Machine) -> Result<()> {
        self.save_if_synced(machine).map(drop)
    }

    /// The launcher has normally synced already. One that did not answer is given time for its next sync.
    fn save_last(&mut self, machine: &mut dyn Machine) -> Result<bool> {
        let (start, mut last_sync) = (machine.now(), machine.now());
        while machine.now() < start + 6 * SYNC_PERIOD && machine.run(machine.now() + SLICE) != Stop::Halted {
            if self.save_if_synced(machine)? {
                last_sync = machine.now();
            } else if machine.now() > last_sync + 2 * SYNC_PERIOD && !machine.is_disk_busy() {
                // Nothing is taking or freeing blocks any more, so the disk is as the last sync left it.
                self.has_synced = true;
                self.save_if_synced(machine)?;
                if self.unsaved.is_empty() {
                    return Ok(true);
                }
                last_sync = machine.now();
            }
        }
        Ok(false)
    }
}
