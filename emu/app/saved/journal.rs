//! A file that grows a frame at a time, and is good up to wherever it was cut.
//!
//! A frame is a length and a CRC-32, each of four bytes with the lowest first, then that much CBOR.

use super::cbor;
use anyhow::Result;
use serde::Serialize;
use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::Duration;

/// A failure of the host loses about this much. That of the program loses nothing.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

pub struct Journal {
    file: File,
    /// Wakes the thread that syncs, for which the console must not wait.
    changed: SyncSender<()>,
}

impl Journal {
    pub fn new(file: File) -> io::Result<Self> {
        file.sync_all()?;
        let ((changed, changes), copy) = (sync_channel(1), file.try_clone()?);
        std::thread::Builder::new().spawn(move || {
            // An error is left for `close` to meet.
            while changes.recv().is_ok() && copy.sync_data().is_ok() {
                std::thread::sleep(SYNC_INTERVAL);
            }
        })?;
        Ok(Self { file, changed })
    }

    pub fn append(&mut self, frame: &[u8]) -> io::Result<()> {
        self.file.write_all(frame)?;
        // A full channel means that a sync is due already.
        self.changed.try_send(()).ok();
        Ok(())
    }

    pub fn close(self) -> io::Result<()> {
        self.file.sync_all()
    }
}

pub fn frame(value: &impl Serialize) -> Result<Vec<u8>> {
    let body = cbor::encode(value)?;
    Ok([&u32::try_from(body.len())?.to_le_bytes()[..], &checksum(&body).to_le_bytes(), &body].concat())
}

/// The CBOR of the next frame, unless that is missing, short or spoilt.
pub fn next_frame(file: &mut impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut read = |length: u32| {
        let mut bytes = Vec::new();
        let count = file.by_ref().take(length.into()).read_to_end(&mut bytes)?;
        io::Result::Ok((count == length as usize).then_some(bytes))
    };
    let Some(head) = read(8)? else { return Ok(None) };
    let [length, sum] = [0, 1].map(|index| u32::from_le_bytes(head.as_chunks().0[index]));
    // A host that fails can leave zeros at a file's end, and the checksum of nothing is zero too.
    Ok(read(length)?.filter(|body| !body.is_empty() && checksum(body) == sum))
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    checksum.sum()
}
