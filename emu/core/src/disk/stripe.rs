//! One drive's share of a host file that several drives hold between them.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

const BLOCK: u64 = 512;

pub struct Stripe {
    pub file: File,
    drive: u64,
    drives: u64,
}

/// What lies past the file's end is left as it is in `buffer`.
pub fn read_what_there_is(mut file: &File, offset: u64, mut buffer: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    io::copy(&mut file.take(buffer.len() as u64), &mut buffer).map(drop)
}

impl Stripe {
    pub fn new(file: File, drive: usize, drives: usize) -> Self {
        Self { file, drive: drive as u64, drives: drives.max(1) as u64 }
    }

    pub fn size(&self) -> io::Result<u64> {
        Ok(self.file.metadata()?.len().div_ceil(BLOCK * self.drives) * BLOCK)
    }

    /// For each block of a transfer: where it is in the file, and where in the transfer.
    fn pieces(&self, offset: u64, length: usize) -> impl Iterator<Item = (u64, Range<usize>)> {
        let end = offset + length as u64;
        (offset / BLOCK..end.div_ceil(BLOCK)).map(move |block| {
            let (from, to) = (offset.max(block * BLOCK), end.min((block + 1) * BLOCK));
            let start = block.saturating_mul(self.drives).saturating_add(self.drive).saturating_mul(BLOCK);
            (start.saturating_add(from % BLOCK), (from - offset) as usize..(to - offset) as usize)
        })
    }

    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.pieces(offset, buffer.len())
            .try_for_each(|(at, part)| read_what_there_is(&self.file, at, &mut buffer[part]))
    }

    pub fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.pieces(offset, bytes.len()).try_for_each(|(at, part)| {
            (&self.file).seek(SeekFrom::Start(at))?;
            (&self.file).write_all(&bytes[part])
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::Disk;

    #[test]
    fn drives_take_a_files_blocks_in_turn() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut second = Disk::open_stripe(file.path(), 1, 3).unwrap();
        second.write_at(510, b"abcd").unwrap();
        let bytes = std::fs::read(file.path()).unwrap();
        assert_eq!((&bytes[1022..1024], &bytes[2048..]), (&b"ab"[..], &b"cd"[..]));
        let mut read = [1; 6];
        second.read_at(510, &mut read).unwrap();
        assert_eq!(&read, b"abcd\0\0");
    }
}
