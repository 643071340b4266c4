//! Disk media: bytes at offsets, whatever a drive's sector size.

use crate::stored::below;
use serde::{Deserialize, Serialize};

mod snapshot;

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

/// The unit in which an overlay holds changes.
const CHUNK: u64 = crate::stored::CHUNK as u64;

/// The host could not read or write the medium. [`Disk::take_error`] has the cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DriveFault;

/// Records that start with a header, which an image does not store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Records {
    #[serde(rename = "header_bytes", deserialize_with = "below::<{ 1 << 16 }, _, _>")]
    pub header_bytes: u64,
    #[serde(rename = "data_bytes", deserialize_with = "below::<{ 1 << 16 }, _, _>")]
    pub data_bytes: u64,
}

impl Records {
    /// For each stretch of data in a transfer: where it is in the image, and where in the transfer.
    fn stretches(self, offset: u64, length: usize) -> impl Iterator<Item = (u64, Range<usize>)> {
        let (size, end) = (self.header_bytes + self.data_bytes, offset + length as u64);
        (offset / size..end.div_ceil(size)).filter_map(move |record| {
            let data = record * size + self.header_bytes;
            let (from, to) = (offset.max(data), end.min(data + self.data_bytes));
            (from < to).then(|| {
                (record * self.data_bytes + from - data, (from - offset) as usize..(to - offset) as usize)
            })
        })
    }
}

/// A disk pack. What lies past the end of a short image reads as zeros.
pub struct Disk {
    base: Base,
    /// Changed chunks by number, or `None` when writes go to the base.
    overlay: Option<BTreeMap<u64, Vec<u8>>>,
    size: u64,
    write_protected: bool,
    records: Option<Records>,
    settling: Option<Settling>,
    error: Option<io::Error>,
}

/// Follows the guest's writes, for [`Disk::take_settled`].
struct Settling {
    /// Changes are counted in blocks of this one's size.
    marker: Range<u64>,
    marker_bytes: Vec<u8>,
    unsettled: BTreeSet<u64>,
    settled: BTreeMap<u64, Vec<u8>>,
}

enum Base {
    Bytes(Cow<'static, [u8]>),
    File(File),
}

/// The host's side.
impl Disk {
    /// A host file that is written in place.
    pub fn open_in_place(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::through(File::options().read(true).write(true).open(path)?, true)
    }

    /// A host file that is open already, for a caller that has locked it.
    #[doc(hidden)]
    pub fn through(file: File, in_place: bool) -> io::Result<Self> {
        let disk = Self::over_file(file)?;
        Ok(if in_place { Self { overlay: None, ..disk } } else { disk })
    }

    /// A host file that is only read. Changes stay in memory.
    pub fn open_with_overlay(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::over_file(File::open(path)?)
    }

    /// An image in memory, static or owned. Changes are kept apart, so a static image is never copied.
    pub fn from_bytes(image: impl Into<Cow<'static, [u8]>>) -> Self {
        let image = image.into();
        Self::over(image.len() as u64, Base::Bytes(image))
    }

    fn over_file(mut file: File) -> io::Result<Self> {
        if file.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(Self::over(file.seek(SeekFrom::End(0))?, Base::File(file)))
    }

    fn over(size: u64, base: Base) -> Self {
        Self {
            base,
            overlay: Some(BTreeMap::new()),
            size,
            write_protected: false,
            records: None,
            settling: None,
            error: None,
        }
    }

    /// Lets a bare image serve a drive whose records have headers. The guest reads those as zeros, and
    /// the host goes on seeing the image as it is.
    pub fn in_records(self, records: Option<Records>) -> Self {
        Self { records, ..self }
    }

    /// The image's length in bytes, which grows with writes past its end.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Sets the drive's write-protect switch. It binds the guest only.
    pub fn set_write_protected(&mut self, protected: bool) {
        self.write_protected = protected;
    }

    pub fn is_write_protected(&self) -> bool {
        self.write_protected
    }

    /// Fills `buffer` from `offset`.
    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let end = end_of(offset, buffer)?;
        self.base.read_at(offset, buffer)?;
        let Some(overlay) = &self.overlay else { return Ok(()) };
        for (&number, chunk) in overlay.range(offset / CHUNK..end.div_ceil(CHUNK)) {
            copy_overlap(chunk, number * CHUNK, buffer, offset);
        }
        Ok(())
    }

    /// Writes `bytes` at `offset`.
    pub fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let end = end_of(offset, bytes)?;
        if bytes.is_empty() {
            return Ok(());
        }
        match (&mut self.overlay, &mut self.base) {
            (None, Base::File(file)) => {
                file.seek(SeekFrom::Start(offset))?;
                file.write_all(bytes)?;
            }
            (overlay, base) => {
                let overlay = overlay.get_or_insert_default();
                for number in offset / CHUNK..end.div_ceil(CHUNK) {
                    let chunk = match overlay.entry(number) {
                        Entry::Occupied(changed) => changed.into_mut(),
                        Entry::Vacant(unchanged) => unchanged.insert(base.chunk(number)?),
                    };
                    // A snapshot's chunks lack their final zeros.
                    chunk.resize(CHUNK as usize, 0);
                    copy_overlap(bytes, offset, chunk, number * CHUNK);
                }
            }
        }
        self.size = self.size.max(end);
        let mut settling = self.settling.take();
        let followed = settling.as_mut().map_or(Ok(()), |settling| self.follow_write(settling, offset..end));
        self.settling = settling;
        followed
    }

    /// Says that the disk is consistent at each moment when the guest has just changed this block.
    pub fn settle_when_changed(&mut self, marker: Range<u64>) -> io::Result<()> {
        let marker_bytes = self.bytes(marker.clone())?;
        self.settling =
            Some(Settling { marker, marker_bytes, unsettled: BTreeSet::new(), settled: BTreeMap::new() });
        Ok(())
    }

    /// The blocks, by offset, that bring the image from the last such moment taken to the latest.
    pub fn take_settled(&mut self) -> BTreeMap<u64, Vec<u8>> {
        self.settling.as_mut().map(|settling| std::mem::take(&mut settling.settled)).unwrap_or_default()
    }

    fn bytes(&mut self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; range.end.min(self.size).saturating_sub(range.start) as usize];
        self.read_at(range.start, &mut bytes).map(|()| bytes)
    }

    fn follow_write(&mut self, settling: &mut Settling, written: Range<u64>) -> io::Result<()> {
        let block = settling.marker.end - settling.marker.start;
        settling
            .unsettled
            .extend((written.start / block..written.end.div_ceil(block)).map(|number| number * block));
        if written.start < settling.marker.end && settling.marker.start < written.end {
            let marker_bytes = self.bytes(settling.marker.clone())?;
            if std::mem::replace(&mut settling.marker_bytes, marker_bytes) != settling.marker_bytes {
                for offset in std::mem::take(&mut settling.unsettled) {
                    settling.settled.insert(offset, self.bytes(offset..offset + block)?);
                }
            }
        }
        Ok(())
    }

    /// Waits until what was written in place is safe on the host's storage.
    pub fn sync(&mut self) -> io::Result<()> {
        match (&self.overlay, &self.base) {
            (None, Base::File(file)) => file.sync_data(),
            _ => Ok(()),
        }
    }

    /// The first host error that the guest saw as a drive fault since the last call.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.error.take()
    }
}

/// The side that a machine's drive uses. Errors are kept for the host.
impl Disk {
    pub fn drive_read(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), DriveFault> {
        let read = match self.records {
            None => self.read_at(offset, buffer),
            Some(records) => {
                buffer.fill(0);
                records
                    .stretches(offset, buffer.len())
                    .try_for_each(|(at, part)| self.read_at(at, &mut buffer[part]))
            }
        };
        read.map_err(|error| self.keep(error))
    }

    pub fn drive_write(&mut self, offset: u64, bytes: &[u8]) -> Result<(), DriveFault> {
        let written = match self.records {
            None => self.write_at(offset, bytes),
            Some(records) => records
                .stretches(offset, bytes.len())
                .try_for_each(|(at, part)| self.write_without_padding(at, &bytes[part])),
        };
        written.map_err(|error| self.keep(error))
    }

    /// An image that ends within a record does not grow by that record's zeros.
    fn write_without_padding(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let stored = self.size.saturating_sub(offset).min(bytes.len() as u64) as usize;
        let is_padding = stored > 0 && bytes[stored..].iter().all(|&byte| byte == 0);
        self.write_at(offset, if is_padding { &bytes[..stored] } else { bytes })
    }

    fn keep(&mut self, error: io::Error) -> DriveFault {
        self.error.get_or_insert(error);
        DriveFault
    }
}

impl Base {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        buffer.fill(0);
        match self {
            Self::Bytes(image) => copy_overlap(image, 0, buffer, offset),
            Self::File(file) => {
                let mut file: &File = file;
                file.seek(SeekFrom::Start(offset))?;
                io::copy(&mut file.take(buffer.len() as u64), &mut &mut *buffer)?;
            }
        }
        Ok(())
    }

    fn chunk(&mut self, number: u64) -> io::Result<Vec<u8>> {
        let mut chunk = vec![0; CHUNK as usize];
        self.read_at(number * CHUNK, &mut chunk)?;
        Ok(chunk)
    }
}

/// Offsets stay within what a host file can have, which leaves room for arithmetic on them.
fn end_of(offset: u64, bytes: &[u8]) -> io::Result<u64> {
    offset
        .checked_add(bytes.len() as u64)
        .filter(|&end| i64::try_from(end).is_ok())
        .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, "offset is beyond any disk"))
}

/// Copies the bytes that two stretches of a disk have in common.
fn copy_overlap(source: &[u8], source_offset: u64, target: &mut [u8], target_offset: u64) {
    let start = source_offset.max(target_offset);
    let end = (source_offset + source.len() as u64).min(target_offset + target.len() as u64);
    if start < end {
        let within = |offset: u64| (start - offset) as usize..(end - offset) as usize;
        target[within(target_offset)].copy_from_slice(&source[within(source_offset)]);
    }
}
