//! What the heads find on a pack, which is more than its image holds: headers, and a table of bad blocks.

use byteorder::{ByteOrder, LE};
use shellmound_core::{Disk, DriveFault};

/// Any number but zero will do.
const SERIAL_NUMBER: u16 = 0o1234;

/// The track on which the factory lists a pack's bad blocks, by DEC's Standard 144.
#[derive(Clone, Copy)]
pub struct LastTrack {
    pub first_block: u32,
    pub sectors: u32,
    pub sector_bytes: usize,
}

impl LastTrack {
    /// A table is a serial number of two words, two zeros, and a list of bad blocks, here ended at once. On an
    /// RL it starts every fourth sector, and RSTS/E's DSKINT refuses it unless the next sector is all ones.
    fn fill(self, block: u32, sector: &mut [u8]) {
        sector.fill(0xff);
        let starts_table = self.sector_bytes == 512 || (block - self.first_block).is_multiple_of(4);
        if starts_table && let Some(head) = sector.get_mut(..8) {
            LE::write_u16_into(&[SERIAL_NUMBER, 0, 0, 0], head);
        }
    }

    pub fn write_empty_table(self, disk: &mut Disk) -> Result<(), DriveFault> {
        let mut track = vec![0; self.sectors as usize * self.sector_bytes];
        (self.first_block..)
            .zip(track.chunks_mut(self.sector_bytes))
            .for_each(|(block, sector)| self.fill(block, sector));
        disk.drive_write(u64::from(self.first_block) * self.sector_bytes as u64, &track)
    }
}

pub struct Pack<'a> {
    pub disk: &'a mut Disk,
    /// The first block that the transfer cannot reach.
    pub end: u32,
    /// If the image stops short of this track, the factory's table is found there.
    pub last_track: Option<LastTrack>,
    /// For a function that moves each sector's header before its data, the header of a block.
    pub header: Option<&'a dyn Fn(u32) -> Vec<u16>>,
}

impl<'a> Pack<'a> {
    pub fn plain(disk: &'a mut Disk, end: u32) -> Self {
        Self { disk, end, last_track: None, header: None }
    }

    fn header(&self, block: u32, sector: &[u8]) -> Vec<u16> {
        let mut words = self.header.map_or(Vec::new(), |header| header(block));
        words.truncate(sector.len() / 2);
        words
    }

    /// Gives the number of words that are the header.
    pub fn read(&mut self, block: u32, sector: &mut [u8]) -> Result<usize, DriveFault> {
        let header = self.header(block, sector);
        let (head, data) = sector.split_at_mut(2 * header.len());
        LE::write_u16_into(&header, head);
        let offset = u64::from(block) * data.len() as u64;
        match self.last_track.filter(|track| block >= track.first_block && offset >= self.disk.size()) {
            Some(track) => track.fill(block, data),
            None => self.disk.drive_read(offset, data)?,
        }
        Ok(header.len())
    }

    /// A header is dropped, since an image has no room for it.
    pub fn write(&mut self, block: u32, sector: &[u8]) -> Result<(), DriveFault> {
        let data = &sector[2 * self.header(block, sector).len()..];
        self.disk.drive_write(u64::from(block) * data.len() as u64, data)
    }
}
