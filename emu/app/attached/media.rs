//! Opens images as people have them: short, padded, read-only or compressed.

use crate::host::{self, Output, Replaces};
use anyhow::{Context, Result, ensure};
use shellmound_core::Disk;
use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

pub struct Medium {
    pub disk: Disk,
    /// It keeps other instances off an image that is written in place.
    pub lock: Option<File>,
}

impl Medium {
    /// With `scratch`, and whenever the file cannot take them, changes stay in memory.
    pub fn open(path: &Path, scratch: bool) -> Result<Self> {
        Self::try_to_open(path, scratch).with_context(|| path.display().to_string())
    }

    /// The same for a medium that starts blank if there is no such file.
    pub fn open_or_make(path: &Path, scratch: bool) -> Result<Self> {
        if !path.exists() {
            if scratch {
                return Ok(Self { disk: Disk::from_bytes(Vec::new()), lock: None });
            }
            Output { replaces: Replaces::Nothing, ..Output::default() }.write(path)?;
        }
        Self::open(path, scratch)
    }

    fn try_to_open(path: &Path, scratch: bool) -> Result<Self> {
        host::note_input(path);
        let warn = |why: &str| {
            if !scratch {
                crate::note(format_args!("{} is {why}, so changes to it will not be kept\r", path.display()));
            }
        };
        if let Some(image) = crate::packed::unpack(path)? {
            ensure!(
                !image.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")),
                "this is a tar archive; take the image out of it"
            );
            warn("compressed");
            return Ok(Self { disk: Disk::from_bytes(image), lock: None });
        }
        if !scratch && !path.metadata()?.permissions().readonly() {
            match File::options().read(true).write(true).open(path) {
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem
                    ) => {}
                opened => {
                    let file = opened?;
                    host::lock(&file, path)?;
                    return Ok(Self { disk: Disk::through(file.try_clone()?, true)?, lock: Some(file) });
                }
            }
        }
        warn("read-only");
        Ok(Self { disk: Disk::open_with_overlay(path)?, lock: None })
    }

    /// Up to `most` bytes from its start.
    pub fn head(&mut self, most: u64) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.disk.size().min(most) as usize];
        self.disk.read_at(0, &mut bytes)?;
        Ok(bytes)
    }
}
