//! A reel of magnetic tape in SIMH's `.tap` format.
//!
//! A record is its length in four bytes, low first, then its data padded to an even size, then its length
//! again. A length of zero, alone, is a tape mark.

use byteorder::{ByteOrder, LE};
use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, DriveFault};

const LENGTH_BYTES: u64 = 4;
/// The top bit of a length says that the record was read with an error.
const DAMAGED: u32 = 1 << 31;
const LONGEST_RECORD: u32 = (1 << 24) - 1;
const ERASED_GAP: u32 = 0xffff_fffe;

/// What the tape met instead of a record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    Mark,
    LoadPoint,
    /// Nothing more is recorded, or what is there cannot be read.
    Blank,
}

impl From<DriveFault> for Obstacle {
    fn from(_: DriveFault) -> Self {
        Self::Blank
    }
}

pub struct Record {
    offset: u64,
    pub length: u32,
    pub is_damaged: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tape {
    #[serde(rename = "image", deserialize_with = "stated")]
    pub image: Option<Disk>,
    #[serde(rename = "position", deserialize_with = "below::<LATEST, _, _>")]
    pub position: u64,
}

/// How far a record with this length word reaches, less one length word.
fn span(length: u32) -> Result<u64, Obstacle> {
    match length & !DAMAGED {
        0 => Err(Obstacle::Mark),
        length @ ..=LONGEST_RECORD => Ok(u64::from(length.next_multiple_of(2)) + LENGTH_BYTES),
        _ => Err(Obstacle::Blank),
    }
}

impl Tape {
    fn image(&mut self) -> Result<&mut Disk, Obstacle> {
        self.image.as_mut().ok_or(Obstacle::Blank)
    }

    fn length_at(&mut self, offset: u64) -> Result<u32, Obstacle> {
        let (image, mut bytes) = (self.image()?, [0; 4]);
        image.drive_read(offset, &mut bytes)?;
        if offset + LENGTH_BYTES <= image.size() { Ok(LE::read_u32(&bytes)) } else { Err(Obstacle::Blank) }
    }

    /// Passes the next record or mark.
    pub fn forward(&mut self) -> Result<Record, Obstacle> {
        while self.length_at(self.position)? == ERASED_GAP {
            self.position += LENGTH_BYTES;
        }
        let (length, offset) = (self.length_at(self.position)?, self.position + LENGTH_BYTES);
        if span(length) != Err(Obstacle::Blank) {
            self.position = offset;
        }
        self.position += span(length)?;
        Ok(Record { offset, length: length & !DAMAGED, is_damaged: length & DAMAGED != 0 })
    }

    /// Passes back over the last record or mark.
    pub fn backward(&mut self) -> Result<(), Obstacle> {
        let mut length = ERASED_GAP;
        while length == ERASED_GAP {
            self.position = self.position.checked_sub(LENGTH_BYTES).ok_or(Obstacle::LoadPoint)?;
            length = self.length_at(self.position)?;
        }
        self.position = self.position.saturating_sub(span(length)?);
        Ok(())
    }

    /// The start of a record's data.
    pub fn read(&mut self, record: &Record, most_bytes: u32) -> Result<Vec<u8>, Obstacle> {
        let mut data = vec![0; record.length.min(most_bytes) as usize];
        self.image()?.drive_read(record.offset, &mut data)?;
        Ok(data)
    }

    /// Writes a record, or a mark if there is no data.
    pub fn write(&mut self, data: &[u8]) -> Result<(), Obstacle> {
        let (mut length, position) = ([0; 4], self.position);
        LE::write_u32(&mut length, data.len() as u32);
        let framed = if data.is_empty() {
            length.to_vec()
        } else {
            [&length, data, &[0][..data.len() % 2], &length].concat()
        };
        self.image()?.drive_write(position, &framed)?;
        self.position += framed.len() as u64;
        Ok(())
    }
}
