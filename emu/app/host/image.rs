//! An image file that is changed all at once, or not at all.
//!
//! Each change is written to a copy, which then takes the file's place. So whenever the program is
//! killed, or the host's disk fills, the file is whole.

use super::{Output, Replaces, note_input};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::Disk;
use std::fs::{File, TryLockError};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Bytes, by their offset in an image.
pub type Changes = std::collections::BTreeMap<u64, Vec<u8>>;

/// No other instance can change the file while this lives.
pub struct Image {
    path: PathBuf,
    file: File,
}

/// Two machines that wrote to one image would ruin it. The lock lasts while `file` or a clone of it is open,
/// and on Windows it bars every other handle, even our own.
pub fn lock(file: &File, path: &Path) -> Result<()> {
    // The holder of the lock may have replaced the file since we opened it.
    let is_current = || {
        Ok::<_, std::io::Error>(
            same_file::Handle::from_file(file.try_clone()?)? == same_file::Handle::from_path(path)?,
        )
    };
    // Some network file systems have no locks, which is no reason to refuse them.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !is_current()? {
        bail!("another shellmound is using it; close that one, or give --scratch");
    }
    note_input(path);
    Ok(())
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

    pub fn change(&mut self, changes: &Changes) -> Result<()> {
        let mut name = self.path.clone().into_os_string();
        name.push(".saving");
        let replaced = self.replace(Path::new(&name), changes);
        if replaced.is_err() {
            std::fs::remove_file(&name).ok();
        }
        replaced.with_context(|| format!("cannot save {}", self.path.display()))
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
