//! `dump`: each inode of a file system in a block with a checksum, followed by the file's blocks.

use super::members::from_inodes;
use super::tp::sum_of_words;
use super::{Format, Part, Remark};
use crate::fs::salvage::{Allowance, Inodes};
use crate::fs::{self, BLOCK_BYTES, Edition, Inode, InodeNumber};
use byteorder::{ByteOrder, LE};
use std::collections::HashMap;

const SIXTH_CHECKSUM: u16 = 0o031415;
const SEVENTH_CHECKSUM: u16 = 84446u32 as u16;
const SEVENTH_MAGIC: u16 = 60011;

// The Seventh Edition's kinds of header.
const TAPE: u16 = 1;
const INODE: u16 = 2;
const MORE_BLOCKS: u16 = 4;
const END: u16 = 5;

/// A hole is an empty block.
type File<'a> = (Inode, Vec<&'a [u8]>);

#[derive(Default)]
struct Dump<'a> {
    files: HashMap<InodeNumber, File<'a>>,
    /// It has only what changed since an earlier dump, so that most names lead nowhere.
    is_incremental: bool,
    is_whole: bool,
    free: Inode,
}

impl Inodes for Dump<'_> {
    fn inode(&self, number: InodeNumber) -> fs::Result<&Inode> {
        let absent = self.is_incremental.then_some(&self.free);
        self.files
            .get(&number)
            .map(|(inode, _)| inode)
            .or(absent)
            .ok_or(fs::Error::Damaged("the dump lacks this file"))
    }

    fn read_into(&mut self, number: InodeNumber, bytes: &mut [u8]) -> fs::Result<()> {
        let mut blocks = self.files.get(&number).into_iter().flat_map(|(_, blocks)| blocks);
        for part in bytes.chunks_mut(BLOCK_BYTES) {
            let block =
                blocks.next().ok_or(fs::Error::Damaged("the dump is cut off before this file's end"))?;
            let length = part.len().min(block.len());
            part[..length].copy_from_slice(&block[..length]);
        }
        Ok(())
    }
}

fn is_seventh_header(block: &[u8]) -> bool {
    LE::read_u16(&block[18..]) == SEVENTH_MAGIC && sum_of_words(block) == SEVENTH_CHECKSUM
}

pub fn edition(bytes: &[u8]) -> Option<Edition> {
    let block = bytes.get(..BLOCK_BYTES)?;
    if is_seventh_header(block) && LE::read_u16(block) == TAPE {
        return Some(Edition::Seventh);
    }
    // The Sixth Edition's has no magic number, but its first file is described under the same checksum.
    let first_file = bytes.chunks_exact(BLOCK_BYTES).nth(1 + sixth_table_blocks(block))?;
    [block, first_file].iter().all(|block| sum_of_words(block) == SIXTH_CHECKSUM).then_some(Edition::Sixth)
}

/// The table has a word for each inode, and the label counts blocks of 16 inodes.
fn sixth_table_blocks(label: &[u8]) -> usize {
    usize::from(LE::read_u16(label)).div_ceil(16)
}

fn sixth(bytes: &[u8]) -> Dump<'_> {
    let mut dump = Dump { is_incremental: LE::read_u32(&bytes[8..]) != 0, ..Dump::default() };
    let (table, rest) = bytes[BLOCK_BYTES..].split_at(sixth_table_blocks(bytes) * BLOCK_BYTES);
    let inodes = 16 * usize::from(LE::read_u16(bytes));
    let mut blocks = rest.chunks_exact(BLOCK_BYTES);
    for (number, count) in (1..=InodeNumber::MAX).zip(table.chunks(2).take(inodes).map(LE::read_u16)) {
        if !matches!(count, 0 | u16::MAX) {
            let Some(header) = blocks.next() else { return dump };
            let data = blocks.by_ref().take(usize::from(count) - 1).collect();
            if sum_of_words(header) == SIXTH_CHECKSUM {
                dump.files.insert(number, (Inode::decode(Edition::Sixth, header), data));
            }
        }
    }
    Dump { is_whole: true, ..dump }
}

fn seventh(bytes: &[u8]) -> Dump<'_> {
    let mut dump = Dump { is_incremental: LE::read_u32(&bytes[6..]) != 0, ..Dump::default() };
    let mut blocks = bytes.chunks_exact(BLOCK_BYTES);
    // This also passes over the maps of inodes, and over damage.
    while let Some(header) = blocks.find(|block| is_seventh_header(block)) {
        let (kind, number) = (LE::read_u16(header), LE::read_u16(&header[16..]));
        if kind == END {
            return Dump { is_whole: true, ..dump };
        }
        if kind == INODE {
            dump.files.insert(number, (Inode::decode(Edition::Seventh, &header[22..]), Vec::new()));
        }
        if let (INODE | MORE_BLOCKS, Some((_, data))) = (kind, dump.files.get_mut(&number)) {
            let present = header[88..].iter().take(LE::read_u16(&header[86..]).into());
            data.extend(
                present.map_while(|&is_present| if is_present == 0 { Some(&[][..]) } else { blocks.next() }),
            );
        }
    }
    dump
}

pub fn read(edition: Edition, bytes: &[u8], room: &mut Allowance) -> Part {
    let mut dump = if edition == Edition::Sixth { sixth(bytes) } else { seventh(bytes) };
    let mut part = from_inodes(Format::Dump(edition), &mut dump, edition.root(), room);
    if !dump.is_whole {
        let text = "the dump is cut off, or goes on to another reel".into();
        part.damage.insert(0, Remark { path: Vec::new(), text });
    }
    part
}
