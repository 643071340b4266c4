//! Opens and replaces the files of snapshots and recordings.

use crate::host::{Output, Replaces};
use anyhow::{Context, Result, ensure};
use shellmound_core::Machine;
use shellmound_lab::saved::{self, Format, SNAPSHOT, Snapshot, Software};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

pub fn read_snapshot(path: &Path) -> Result<Snapshot> {
    read_file(path, Snapshot::unpack)
}

pub fn save_snapshot(path: &Path, machine: &mut dyn Machine, software: Software) -> Result<()> {
    write_as(&SNAPSHOT, path, &saved::pack(machine, software)?)
}

pub fn write_as(format: &Format, path: &Path, bytes: &[u8]) -> Result<()> {
    replace_own_kind(path, &format.magic(), format.name, bytes)
}

pub fn read_file<T>(path: &Path, read: impl FnOnce(BufReader<File>) -> Result<T>) -> Result<T> {
    let file = File::open(path).map_err(Into::into);
    file.map(BufReader::new).and_then(read).with_context(|| path.display().to_string())
}

/// Replaces only a file of the same kind, so that a slip of the hand cannot cost a disk image.
pub fn replace_own_kind(path: &Path, magic: &str, kind: &str, bytes: &[u8]) -> Result<()> {
    let check = || {
        if path.is_file() {
            let mut start = Vec::new();
            File::open(path)?.take(magic.len() as u64).read_to_end(&mut start)?;
            ensure!(
                start.is_empty() || start == magic.as_bytes(),
                "it exists and is no {kind}, so it is left alone"
            );
        }
        Ok(())
    };
    check().with_context(|| path.display().to_string())?;
    let replaces = if path.metadata().is_ok_and(|old| old.len() > 0) {
        Replaces::EarlierSelf
    } else {
        Replaces::Expendable
    };
    Output { bytes, replaces, ..Output::default() }.write(path)
}
