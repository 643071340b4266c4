//! An image file that is changed all at once, or not at all.
//!
//! Each change is written to a copy, which then takes the file's place. So whenever the program is
//! killed, or the host's disk fills, the file is whole.

use super::guard::lock;
use super::output::{Output, Replaces};
use anyhow::{Context, Result, ensure};
use shellmound_core::Disk;
use shellmound_lab::editing::{Changes, ImageFile};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// No other instance can change the file while this lives.
pub struct Image {
    path: PathBuf,
    file: File,
}

impl Image {
    pub fn open(path: &Path) -> Result<Self> {
        ensure!(path.metadata()?.is_file(), "this is not an ordinary file");
        // Replacing a file asks nothing of its own permissions, so they are tried here.
        let file = File::options().read(true).write(true).open(path)?;
        lock(&file, path)?;
        Ok(Self { file, path: path.canonicalize()? })
    }

    /// A file that is missing or empty is given the bytes and the length that `make` returns.
    pub fn open_or_make(path: &Path, mut make: impl FnMut() -> Result<(Vec<u8>, u64)>) -> Result<Self> {
        if !path.exists() {
            let (bytes, length) = make()?;
            let new = Output {
                bytes: &bytes,
                length,
                permissions: Some(0o600),
                time: None,
                replaces: Replaces::Nothing,
            };
            // Of two instances that both make it, the second takes the first's.
            if let Err(error) = new.write(path)
                && !path.exists()
            {
                return Err(error);
            }
        }
        let mut image = Self::open(path)?;
        if image.file.metadata()?.len() == 0 {
            let (bytes, length) = make()?;
            let end = (length > bytes.len() as u64).then(|| (length - 1, vec![0]));
            image.change(&[(0, bytes)].into_iter().chain(end).collect())?;
        }
        Ok(image)
    }

    /// What it holds now. Changes to this stay in memory.
    pub fn disk(&self) -> std::io::Result<Disk> {
        Disk::through(self.file.try_clone()?, false)
    }

    pub fn read(&mut self) -> std::io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.rewind().and_then(|()| self.file.read_to_end(&mut bytes)).map(|_| bytes)
    }

    fn replace(&mut self, spare: &Path, changes: &Changes) -> std::io::Result<()> {
        // One may be left from a time when we were killed.
        std::fs::remove_file(spare).ok();
        let mut copy = File::options().read(true).write(true).create_new(true).open(spare)?;
        super::platform::take_owner(&copy, &self.file.metadata()?);
        copy.set_permissions(self.file.metadata()?.permissions())?;
        self.file.rewind()?;
        std::io::copy(&mut self.file, &mut copy)?;
        for (&offset, bytes) in changes {
            copy.seek(SeekFrom::Start(offset))?;
            copy.write_all(bytes)?;
        }
        copy.sync_data()?;
        copy.try_lock().ok();
        std::fs::rename(spare, &self.path)?;
        self.file = copy;
        Ok(())
    }
}

impl ImageFile for Image {
    fn change(&mut self, changes: &Changes) -> Result<()> {
        let mut name = self.path.clone().into_os_string();
        name.push(".saving");
        let replaced = self.replace(Path::new(&name), changes);
        if replaced.is_err() {
            std::fs::remove_file(&name).ok();
        }
        replaced.with_context(|| format!("cannot save {}", self.path.display()))
    }
}
