//! An image file that is changed all at once, or not at all.
//!
//! Each change is written to a copy, which then takes the file's place. So whenever the program is
//! killed, or the host's disk fills, the file is whole.

use anyhow::{Context, Result, bail, ensure};
use std::fs::{File, TryLockError};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Bytes, by their offset in an image.
pub type Changes = std::collections::BTreeMap<u64, Vec<u8>>;

/// No other instance can change the file while this lives.
pub struct Image {
    path: PathBuf,
    file: File,
}

/// Two machines that wrote to one image would ruin it. The lock lasts while the returned file is open.
pub fn lock(path: &Path) -> Result<File> {
    let file = File::open(path)?;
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
    Ok(file)
}

impl Image {
    pub fn open(path: &Path) -> Result<Self> {
        ensure!(path.metadata()?.is_file(), "this is not an ordinary file");
        // Replacing a file asks nothing of its own permissions, so they are tried here.
        File::options().write(true).open(path)?;
        Ok(Self { file: lock(path)?, path: path.canonicalize()? })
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

/// Makes a file that appears whole or not at all. `length` may leave zeros at its end.
pub fn write_whole(path: &Path, bytes: &[u8], length: u64, permissions: u16) -> std::io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // The temporary name would only confuse an error message.
    let mut file =
        tempfile::NamedTempFile::new_in(folder).map_err(|error| std::io::Error::from(error.kind()))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().set_len(length)?;
    crate::host::set_permissions(file.as_file(), permissions)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
