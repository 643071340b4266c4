//! A file's bytes, and the tree of blocks that holds them.

use super::layout::{self, ADDRESSES};
use super::{BLOCK_BYTES, Blocks, Error, FileSystem, Inode, InodeNumber, Kind, Result};

/// A file with holes can outgrow its disk, but is read into memory whole.
pub(super) const MOST_FILE_BYTES: u32 = 1 << 28;

/// Everything that one file holds.
#[derive(Default)]
struct Holding {
    /// Each data block's place in the file, and its number.
    data: Vec<(usize, u32)>,
    indirect: Vec<u32>,
    /// The first place that is not wanted.
    end: usize,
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
        self.read_into(number, &mut bytes).map(|()| bytes)
    }

    /// Fills `bytes` from the start of a file. After an error they hold what came before the damage.
    pub(crate) fn read_into(&mut self, number: InodeNumber, bytes: &mut [u8]) -> Result<()> {
        let sectors = self.superblock.sectors();
        let block_bytes = sectors as usize * BLOCK_BYTES;
        let mut holding = Holding { end: bytes.len().div_ceil(block_bytes), ..Holding::default() };
        let outcome = self.collect_all(number, &mut holding);
        for (place, block) in holding.data {
            let parts = bytes[place * block_bytes..].chunks_mut(BLOCK_BYTES);
            for (sector, part) in (block * sectors..(block + 1) * sectors).zip(parts) {
                part.copy_from_slice(&self.blocks.read(sector)?[..part.len()]);
            }
        }
        outcome
    }

    pub(super) fn blocks_held(&mut self, number: InodeNumber) -> Result<Vec<u32>> {
        let mut holding = Holding { end: usize::MAX, ..Holding::default() };
        self.collect_all(number, &mut holding)?;
        Ok(holding.data.into_iter().map(|(_, block)| block).chain(holding.indirect).collect())
    }

    fn collect_all(&mut self, number: InodeNumber, holding: &mut Holding) -> Result<()> {
        let inode = self.inode(number)?;
        if matches!(inode.kind(), Kind::File | Kind::Directory) {
            let mut place = 0;
            for (block, &levels) in inode.addresses.into_iter().zip(self.superblock.levels(inode.is_large)) {
                self.collect(block, levels, place, holding)?;
                place += self.superblock.span(levels);
            }
        }
        Ok(())
    }

    fn collect(&mut self, block: u32, levels: u32, place: usize, holding: &mut Holding) -> Result<()> {
        if block == 0 || place >= holding.end {
            return Ok(());
        }
        if holding.data.len() + holding.indirect.len() >= self.size() as usize {
            return Err(Error::Damaged("a file claims more blocks than the disk has"));
        }
        if !self.is_data_block(block) {
            return Err(Error::Damaged("a file claims a block outside the data area"));
        }
        if levels == 0 {
            holding.data.push((place, block));
            return Ok(());
        }
        holding.indirect.push(block);
        let (sectors, mut list) = (self.superblock.sectors(), Vec::new());
        for sector in block * sectors..(block + 1) * sectors {
            list.extend(self.edition().decode_blocks(&self.blocks.read(sector)?));
        }
        for (index, below) in list.into_iter().enumerate() {
            self.collect(below, levels - 1, place + index * self.superblock.span(levels - 1), holding)?;
        }
        Ok(())
    }

    /// Replaces a file's bytes. They take consecutive blocks if they can, with the indirect blocks
    /// elsewhere, so that a boot block can load a kernel in one sweep. If they do not fit, the old ones stay.
    pub(super) fn write(&mut self, number: InodeNumber, bytes: &[u8]) -> Result<()> {
        let edition = self.edition();
        if bytes.len() > edition.most_file_bytes() {
            return Err(Error::TooLarge);
        }
        let count = bytes.len().div_ceil(BLOCK_BYTES);
        if count + edition.indirect_blocks(count)
            > self.free_blocks()?.len() + self.blocks_held(number)?.len()
        {
            return Err(Error::Full);
        }
        self.release_blocks(number)?;
        let data = take_blocks(self.free_blocks()?, count)?;
        for (part, &block) in bytes.chunks(BLOCK_BYTES).zip(&data) {
            self.blocks.write(block, &layout::padded(part))?;
        }
        let (mut addresses, mut rest, is_large) = ([0; ADDRESSES], &data[..], edition.is_large(data.len()));
        for (address, &levels) in addresses.iter_mut().zip(edition.levels(is_large)) {
            let own;
            (own, rest) = rest.split_at(edition.span(levels).min(rest.len()));
            *address = self.index(own, levels)?;
        }
        let inode = self.inode_mut(number)?;
        (inode.addresses, inode.size, inode.is_large) = (addresses, bytes.len() as u32, is_large);
        Ok(())
    }

    fn release_blocks(&mut self, number: InodeNumber) -> Result<()> {
        let held = self.blocks_held(number)?;
        let free = self.free_blocks()?;
        if !held.is_empty() {
            free.extend(held);
            free.sort_by_key(|&block| std::cmp::Reverse(block));
        }
        self.inode_mut(number)?.addresses.fill(0);
        Ok(())
    }

    pub(super) fn free_inode(&mut self, number: InodeNumber) -> Result<()> {
        self.release_blocks(number)?;
        *self.inode_mut(number)? = Inode::default();
        Ok(())
    }

    /// Builds `levels` levels of indirect blocks over `data`, and returns the top one.
    fn index(&mut self, data: &[u32], levels: u32) -> Result<u32> {
        if levels == 0 || data.is_empty() {
            return Ok(data.first().copied().unwrap_or(0));
        }
        let edition = self.edition();
        let below: Result<Vec<_>> =
            data.chunks(edition.span(levels - 1)).map(|part| self.index(part, levels - 1)).collect();
        let bytes = edition.encode_blocks(&below?);
        let block = self.free_blocks()?.pop().ok_or(Error::Full)?;
        self.blocks.write(block, &layout::padded(&bytes))?;
        Ok(block)
    }
}
