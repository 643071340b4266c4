//! A reel of magnetic tape, in one of the three forms that SIMH reads.
//!
//! In SIMH's own, a record is its length in four bytes, low first, then its data padded to an even size, then
//! its length again. E11's has no padding. TPC's has a length of two bytes, and only before the data.
//! In all three a length of zero, alone, is a tape mark.

use byteorder::{ByteOrder, LE};
use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, DriveFault};

use super::drive::{Choice, Drive, DriveType, Specification};

/// The top bit of a length says that the record was read with an error.
const DAMAGED: u32 = 1 << 31;
const LONGEST_RECORD: u32 = (1 << 24) - 1;
const END_OF_MEDIUM: u32 = 0xffff_ffff;
const ERASED_GAP: u32 = 0xffff_fffe;
/// A record that was written over half of a gap's marker leaves this before the next.
const HALF_GAP: u32 = 0xfffe_ffff;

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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Simh,
    E11,
    Tpc,
}

impl Specification for Form {
    const ALL: &'static [Self] = &[Self::Simh, Self::E11, Self::Tpc];

    fn name(&self) -> &'static str {
        ["simh", "e11", "tpc"][*self as usize]
    }
}

impl Form {
    /// The bytes of the length before a record's data, and of the length after it.
    fn frame(self) -> (u64, u64) {
        if self == Self::Tpc { (2, 0) } else { (4, 4) }
    }

    /// How far a record with this length reaches, less the length before it.
    fn span(self, length: u32) -> Result<u64, Obstacle> {
        match length & !DAMAGED {
            0 => Err(Obstacle::Mark),
            length @ ..=LONGEST_RECORD => {
                Ok(u64::from(length + u32::from(self != Self::E11) * (length % 2)) + self.frame().1)
            }
            _ => Err(Obstacle::Blank),
        }
    }

    fn length_at(self, image: &mut Disk, offset: u64) -> Result<u32, Obstacle> {
        let (mut bytes, size) = ([0; 4], self.frame().0);
        image.drive_read(offset, &mut bytes[..size as usize])?;
        if offset + size <= image.size() { Ok(LE::read_u32(&bytes)) } else { Err(Obstacle::Blank) }
    }

    fn forward(self, image: &mut Disk, position: &mut u64) -> Result<Record, Obstacle> {
        let length = loop {
            match self.length_at(image, *position)? {
                ERASED_GAP => *position += 4,
                HALF_GAP => *position += 2,
                length => break length,
            }
        };
        let offset = *position + self.frame().0;
        if self.span(length) != Err(Obstacle::Blank) {
            *position = offset;
        }
        *position += self.span(length)?;
        Ok(Record { offset, length: length & !DAMAGED, is_damaged: length & DAMAGED != 0 })
    }

    /// The end of the last record that makes sense in this form, and whether the image ends soundly too.
    fn reach(self, image: &mut Disk) -> (u64, bool) {
        // A long run of marks is only padding.
        let (mut position, mut reached, mut marks) = (0, 0, 0);
        while marks < 8 {
            match self.forward(image, &mut position) {
                Ok(Record { length, .. }) => {
                    let is_repeated = |image| {
                        self.length_at(image, position - 4).is_ok_and(|again| again & !DAMAGED == length)
                    };
                    if position > image.size() || self != Self::Tpc && !is_repeated(image) {
                        return (reached, false);
                    }
                    (reached, marks) = (position, 0);
                }
                Err(Obstacle::Mark) => marks += 1,
                Err(_) => break,
            }
        }
        (reached, true)
    }

    /// TPC has nothing to check, so it is taken only when the others find no record.
    fn of(image: &mut Disk) -> Self {
        let (simh, is_sound) = Self::Simh.reach(image);
        if is_sound && simh > 0 {
            Self::Simh
        } else if Self::E11.reach(image).0 > simh {
            Self::E11
        } else if simh == 0 && matches!(Self::Tpc.reach(image), (end @ 1.., true) if end < image.size()) {
            Self::Tpc
        } else {
            Self::Simh
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tape {
    #[serde(rename = "image", deserialize_with = "stated")]
    pub image: Option<Disk>,
    #[serde(rename = "position", deserialize_with = "below::<LATEST, _, _>")]
    pub position: u64,
    #[serde(rename = "form")]
    form: DriveType<Form>,
    /// Where a TPC tape's records and marks start, as far as that has been needed for going back.
    #[serde(skip)]
    starts: Vec<u64>,
}

impl Drive for Tape {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.image
    }

    fn note_new_medium(&mut self) {
        (self.position, self.starts) = (0, Vec::new());
        self.form.guess(|| Some(&Form::ALL[Form::of(self.image.as_mut()?) as usize]));
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(&mut self.form)
    }
}

impl Tape {
    fn image(&mut self) -> Result<&mut Disk, Obstacle> {
        self.image.as_mut().ok_or(Obstacle::Blank)
    }

    /// Passes the next record or mark.
    pub fn forward(&mut self) -> Result<Record, Obstacle> {
        self.form.forward(self.image.as_mut().ok_or(Obstacle::Blank)?, &mut self.position)
    }

    /// Passes back over the last record or mark.
    pub fn backward(&mut self) -> Result<Record, Obstacle> {
        let (form, image) = (*self.form, self.image.as_mut().ok_or(Obstacle::Blank)?);
        if form == Form::Tpc {
            return self.backward_without_lengths();
        }
        let length = loop {
            self.position = self.position.checked_sub(4).ok_or(Obstacle::LoadPoint)?;
            match form.length_at(image, self.position)? {
                ERASED_GAP => {}
                // The half of a marker, and half of the length before it.
                0xffff_0000.. => self.position += 2,
                length => break length,
            }
        };
        self.position = self.position.saturating_sub(form.span(length)?);
        Ok(Record { offset: self.position + 4, length: length & !DAMAGED, is_damaged: length & DAMAGED != 0 })
    }

    fn backward_without_lengths(&mut self) -> Result<Record, Obstacle> {
        let image = self.image.as_mut().ok_or(Obstacle::Blank)?;
        let mut next = self.starts.pop().unwrap_or(0);
        while next < self.position {
            self.starts.push(next);
            if let Err(Obstacle::Blank) = Form::Tpc.forward(image, &mut next) {
                break;
            }
        }
        self.starts.truncate(self.starts.partition_point(|&start| start < self.position));
        self.position = *self.starts.last().ok_or(Obstacle::LoadPoint)?;
        Form::Tpc.forward(image, &mut self.position.clone())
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
        let (before, after) = self.form.frame();
        if length[before as usize..].iter().any(|&byte| byte != 0) {
            return Err(Obstacle::Blank);
        }
        let mut framed = [&length[..before as usize], data].concat();
        if let Ok(span) = self.form.span(data.len() as u32) {
            framed.resize((before + span - after) as usize, 0);
            framed.extend(&length[..after as usize]);
        }
        self.starts.truncate(self.starts.partition_point(|&start| start <= position));
        self.image()?.drive_write(position, &framed)?;
        self.position += framed.len() as u64;
        Ok(())
    }

    /// Makes what lies ahead unreadable. TPC has no way to say so, and gets two marks.
    pub fn erase_to_end(&mut self) -> Result<(), Obstacle> {
        let (mut marker, position) = ([0; 4], self.position);
        LE::write_u32(&mut marker, if *self.form == Form::Tpc { 0 } else { END_OF_MEDIUM });
        self.starts.clear();
        Ok(self.image()?.drive_write(position, &marker)?)
    }
}
