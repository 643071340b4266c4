//! Reads a host file, which no output may then replace.

use super::guard::note_input;
use anyhow::{Context, Result};
use shellmound_lab::packed;
use shellmound_tools::fs::{self, BLOCK_BYTES};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

/// A script or the like, whose size is the user's own affair.
pub fn read_small(path: &Path) -> Result<Vec<u8>> {
    note_input(path);
    std::fs::read(path).with_context(|| path.display().to_string())
}

/// A file's bytes, unpacked if they are compressed. An error does not name the file.
pub fn read_unpacked(path: &Path) -> Result<Vec<u8>> {
    let (bytes, damage) = salvage_unpacked(path)?;
    damage.map_or(Ok(bytes), Err)
}

/// The same, but a damaged file gives what came before the damage, beside the error.
pub fn salvage_unpacked(path: &Path) -> Result<(Vec<u8>, Option<anyhow::Error>)> {
    note_input(path);
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    packed::salvage(BufReader::new(file), length)
}

/// Reads a host file, unless it could not fit in `blocks`.
pub fn read_limited(path: &Path, blocks: u32) -> Result<Vec<u8>> {
    note_input(path);
    read_unnoted(path, blocks)
}

/// The same for a caller that has noted the input itself.
pub fn read_unnoted(path: &Path, blocks: u32) -> Result<Vec<u8>> {
    let read = File::open(path).map_err(fs::Error::from).and_then(|file| take_limited(file, blocks));
    read.with_context(|| path.display().to_string())
}

pub fn take_limited(stream: impl Read, blocks: u32) -> fs::Result<Vec<u8>> {
    let (most, mut bytes) = (u64::from(blocks) * BLOCK_BYTES as u64, Vec::new());
    if stream.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
        Err(fs::Error::Full)
    } else {
        Ok(bytes)
    }
}
