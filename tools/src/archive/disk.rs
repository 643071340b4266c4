//! Finds the file systems of a pack. It has no table of them: each kernel was built knowing where they lie.

use super::members::from_inodes;
use super::{Format, Part, Place, mounts};
use crate::fs::layout::{self, Superblock};
use crate::fs::salvage::{Allowance, Inodes};
use crate::fs::{self, BLOCK_BYTES, Block, Blocks, Edition, FileSystem, Inode, InodeNumber, Kind};
use std::cell::Cell;
use std::cmp::Reverse;
use std::io;

/// Far more than any pack has.
const MOST_CANDIDATES: usize = 256;

/// An image may be shorter than its file system, but should not end before its files do.
struct Slice<'a> {
    bytes: &'a [u8],
    ran_out: &'a Cell<bool>,
}

impl Blocks for Slice<'_> {
    fn read(&mut self, number: u32) -> io::Result<Block> {
        let stored = self.bytes.chunks(BLOCK_BYTES).nth(number as usize);
        self.ran_out.set(self.ran_out.get() || stored.is_none());
        Ok(layout::padded(stored.unwrap_or_default()))
    }

    fn write(&mut self, _: u32, _: &Block) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }
}

struct Volume<'a> {
    file_system: FileSystem<Slice<'a>>,
    ran_out: &'a Cell<bool>,
}

impl Inodes for Volume<'_> {
    fn inode(&self, number: InodeNumber) -> fs::Result<&Inode> {
        self.file_system.inode(number)
    }

    fn read_into(&mut self, number: InodeNumber, bytes: &mut [u8]) -> fs::Result<()> {
        self.ran_out.set(false);
        self.file_system.read_into(number, bytes)?;
        if self.ran_out.get() {
            Err(fs::Error::Damaged("the image is cut off before this file's end"))
        } else {
            Ok(())
        }
    }
}

struct Candidate {
    /// In blocks of 512 bytes.
    start: usize,
    superblock: Superblock,
    time: u32,
    /// Its root directory starts with `.` and `..`, which chance does not bring about.
    is_certain: bool,
}

impl Candidate {
    fn read_as(bytes: &[u8], start: usize, edition: Edition, is_wide: bool) -> Option<Self> {
        let block_bytes = BLOCK_BYTES << usize::from(is_wide);
        let from_block =
            |number: usize| bytes.get((start * BLOCK_BYTES).checked_add(number.checked_mul(block_bytes)?)?..);
        let head = from_block(1)?.get(..BLOCK_BYTES)?;
        let superblock = Some(Superblock { is_wide, ..Superblock::decode(edition, head) })
            .filter(Superblock::is_plausible)?;
        let root = from_block(2)?.chunks_exact(edition.inode_bytes()).nth(usize::from(edition.root() - 1))?;
        let root = Some(Inode::decode(edition, root)).filter(|root| root.kind() == Kind::Directory)?;
        let mut first = from_block(root.addresses[0] as usize);
        if root.is_large {
            first = first.and_then(|list| from_block(layout::word(list.get(..2)?).into()));
        }
        let is_dots = |entry: &[u8]| {
            layout::word(entry) == edition.root()
                && (entry[2..].starts_with(b".\0") || entry[2..].starts_with(b"..\0"))
        };
        let is_certain =
            first.and_then(|names| names.get(..32)).is_some_and(|names| names.chunks(16).all(is_dots));
        Some(Self { start, superblock, time: layout::long(&head[edition.time_offset()..]), is_certain })
    }

    /// Only at the very start do we accept one whose root directory is damaged.
    fn at(bytes: &[u8], start: usize) -> Option<Self> {
        let mut doubtful = None;
        for (edition, is_wide) in
            [(Edition::Sixth, false), (Edition::Seventh, false), (Edition::Seventh, true)]
        {
            match Self::read_as(bytes, start, edition, is_wide) {
                Some(found) if found.is_certain => return Some(found),
                Some(found) if start == 0 && !is_wide => doubtful = doubtful.or(Some(found)),
                _ => {}
            }
        }
        doubtful
    }

    fn end(&self) -> usize {
        self.start + (self.superblock.size * self.superblock.sectors()) as usize
    }

    fn format(&self) -> Format {
        if self.superblock.is_wide {
            Format::BsdFileSystem
        } else {
            Format::FileSystem(self.superblock.edition)
        }
    }

    fn read(&self, bytes: &[u8], room: &mut Allowance) -> Option<Part> {
        let ran_out = &Cell::new(false);
        let slice = Slice { bytes: &bytes[self.start * BLOCK_BYTES..], ran_out };
        // Reading the inodes takes time, which a tape of many small files could multiply.
        room.spend(self.superblock.inode_count() * 8).ok()?;
        let mut volume = Volume { file_system: FileSystem::open_as(slice, self.superblock).ok()?, ran_out };
        let part = from_inodes(self.format(), &mut volume, self.superblock.edition.root(), room);
        Some(Part { place: Place::Block(self.start as u32), ..part })
    }
}

/// The format of a file system that certainly starts here.
pub fn format_at_start(bytes: &[u8]) -> Option<Format> {
    Candidate::at(bytes, 0).filter(|found| found.is_certain).map(|found| found.format())
}

/// Every file system that starts at block `from` or later, in order.
///
/// A pack that was divided anew keeps old superblocks. Of two that overlap, we take the one at the start
/// of the pack, or else one where some kernel has a partition, or else the one that was written last.
pub fn read_all(bytes: &[u8], from: usize, room: &mut Allowance) -> Vec<Part> {
    let mut chosen = Vec::from_iter((from == 0).then(|| Candidate::at(bytes, 0)).flatten());
    let starts = chosen.first().map_or(from, Candidate::end)..bytes.len() / BLOCK_BYTES;
    let mut others: Vec<_> =
        starts.filter_map(|start| Candidate::at(bytes, start)).take(MOST_CANDIDATES).collect();
    others.sort_by_key(|other| Reverse((mounts::is_partition(other.start as u32), other.time)));
    for other in others {
        if chosen.iter().all(|taken| other.end() <= taken.start || taken.end() <= other.start) {
            chosen.push(other);
        }
    }
    chosen.sort_by_key(|found| found.start);
    chosen.iter().filter_map(|found| found.read(bytes, room)).collect()
}
