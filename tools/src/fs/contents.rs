//! A file's bytes, and the tree of blocks that holds them.

use super::layout::{self, ADDRESSES};
use super::{BLOCK_BYTES, Blocks, Error, FileSystem, InodeNumber, Kind, Result};

const DIRECT_BLOCKS: usize = 10;
const ADDRESSES_PER_BLOCK: usize = BLOCK_BYTES / 4;
/// A file with holes can outgrow its disk, but is read into memory whole.
const MOST_FILE_BYTES: u32 = 1 << 28;

/// How many levels of indirect blocks lie under one of an inode's addresses.
fn levels(slot: usize) -> u32 {
    (slot + 1).saturating_sub(DIRECT_BLOCKS) as u32
}

fn span(levels: u32) -> usize {
    ADDRESSES_PER_BLOCK.pow(levels)
}

/// Everything that one file holds.
#[derive(Default)]
struct Holding {
    /// Each data block's place in the file, and its number.
    data: Vec<(usize, u32)>,
    indirect: Vec<u32>,
}

/// Takes the lowest run of `count` blocks from a list that has the highest first, or else the lowest `count`.
fn take_blocks(free: &mut Vec<u32>, count: usize) -> Result<Vec<u32>> {
    let lowest = free.len().checked_sub(count).ok_or(Error::Full)?;
    let is_run = |&start: &usize| count == 0 || (free[start] - free[start + count - 1]) as usize == count - 1;
    let start = (0..=lowest).rev().find(is_run).unwrap_or(lowest);
    Ok(free.drain(start..start + count).rev().collect())
}

impl<B: Blocks> FileSystem<B> {
    pub fn read(&mut self, number: InodeNumber) -> Result<Vec<u8>> {
        let size = self.inode(number)?.size;
        if size > MOST_FILE_BYTES {
            return Err(Error::Damaged("a file is impossibly large"));
        }
        let mut bytes = vec![0; size as usize];
        for (place, block) in self.holding(number)?.data {
            if let Some(part) = bytes.chunks_mut(BLOCK_BYTES).nth(place) {
                part.copy_from_slice(&self.blocks.read(block)?[..part.len()]);
            }
        }
        Ok(bytes)
    }

    pub(super) fn blocks_held(&mut self, number: InodeNumber) -> Result<Vec<u32>> {
        let Holding { data, indirect } = self.holding(number)?;
        Ok(data.into_iter().map(|(_, block)| block).chain(indirect).collect())
    }

    fn holding(&mut self, number: InodeNumber) -> Result<Holding> {
        let inode = self.inode(number)?;
        let mut holding = Holding::default();
        if matches!(inode.kind(), Kind::File | Kind::Directory) {
            let mut place = 0;
            for (slot, block) in inode.addresses.into_iter().enumerate() {
                self.collect(block, levels(slot), place, &mut holding)?;
                place += span(levels(slot));
            }
        }
        Ok(holding)
    }

    fn collect(&mut self, block: u32, levels: u32, place: usize, holding: &mut Holding) -> Result<()> {
        if block == 0 {
            return Ok(());
        }
        if !(self.superblock.first_data_block..self.superblock.size).contains(&block) {
            return Err(Error::Damaged("a file claims a block outside the data area"));
        }
        if levels == 0 {
            holding.data.push((place, block));
            return Ok(());
        }
        holding.indirect.push(block);
        for (index, bytes) in self.blocks.read(block)?.chunks(4).enumerate() {
            self.collect(layout::long(bytes), levels - 1, place + index * span(levels - 1), holding)?;
        }
        Ok(())
    }

    /// Replaces a file's bytes. They take consecutive blocks if they can, with the indirect blocks
    /// elsewhere, so that a boot block can load a kernel in one sweep.
    pub(super) fn write(&mut self, number: InodeNumber, bytes: &[u8]) -> Result<()> {
        let old = self.blocks_held(number)?;
        let data = take_blocks(self.free_blocks()?, bytes.len().div_ceil(BLOCK_BYTES))?;
        for (part, &block) in bytes.chunks(BLOCK_BYTES).zip(&data) {
            self.blocks.write(block, &layout::padded(part))?;
        }
        let (mut addresses, mut rest) = ([0; ADDRESSES], &data[..]);
        for (slot, address) in addresses.iter_mut().enumerate() {
            let own;
            (own, rest) = rest.split_at(span(levels(slot)).min(rest.len()));
            *address = self.index(own, levels(slot))?;
        }
        let inode = self.inode_mut(number)?;
        (inode.addresses, inode.size) = (addresses, bytes.len() as u32);
        let free = self.free_blocks()?;
        for block in old {
            free.insert(free.partition_point(|&other| other > block), block);
        }
        Ok(())
    }

    /// Builds `levels` levels of indirect blocks over `data`, and returns the top one.
    fn index(&mut self, data: &[u32], levels: u32) -> Result<u32> {
        if levels == 0 || data.is_empty() {
            return Ok(data.first().copied().unwrap_or(0));
        }
        let mut bytes = Vec::new();
        for part in data.chunks(span(levels - 1)) {
            bytes.extend(layout::long_bytes(self.index(part, levels - 1)?));
        }
        let block = self.free_blocks()?.pop().ok_or(Error::Full)?;
        self.blocks.write(block, &layout::padded(&bytes))?;
        Ok(block)
    }
}
