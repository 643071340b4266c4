//! Opens images as people have them: short, padded, read-only or compressed.

use super::guard::{lock, note_input};
use super::input::read_unpacked;
use super::notes::note;
use anyhow::{Context, Result, ensure};
use shellmound_core::Disk;
use shellmound_lab::attached::Medium;
use shellmound_tools::archive::Packing;
use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::Path;

/// With `scratch`, and whenever the file cannot take them, changes stay in memory.
pub fn open_medium(path: &Path, scratch: bool) -> Result<Medium> {
    try_to_open(path, scratch).with_context(|| path.display().to_string())
}

fn try_to_open(path: &Path, scratch: bool) -> Result<Medium> {
    note_input(path);
    let warn = |why: &str| {
        if !scratch {
            note(format_args!("{} is {why}, so changes to it will not be kept\r", path.display()));
        }
    };
    if Packing::of(BufReader::new(File::open(path)?).fill_buf()?).is_some() {
        let image = read_unpacked(path)?;
        ensure!(
            !image.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")),
            "this is a tar archive; take the image out of it"
        );
        warn("compressed");
        return Ok(Medium { disk: Disk::from_bytes(image), lock: None });
    }
    if !scratch && !path.metadata()?.permissions().readonly() {
        match File::options().read(true).write(true).open(path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {}
            opened => {
                let file = opened?;
                lock(&file, path)?;
                return Ok(Medium {
                    disk: Disk::through(file.try_clone()?, true)?,
                    lock: Some(Box::new(file)),
                });
            }
        }
    }
    warn("read-only");
    Ok(Medium { disk: Disk::open_with_overlay(path)?, lock: None })
}
