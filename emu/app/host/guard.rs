//! Which of the user's files no output may take the place of.

use super::platform::identity;
use anyhow::{Result, bail, ensure};
use shellmound_tools::archive;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io::Read;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Enough to tell a disk or a tape from any other file.
const HEAD_BYTES: u64 = 1 << 20;
/// The disks of systems that we cannot read are known by their names.
const IMAGE_EXTENSIONS: [&str; 12] =
    ["dsk", "disk", "img", "rk", "rk05", "rl01", "rl02", "rp", "rp06", "rx", "tap", "80m"];
/// Two outputs of one kind start with at least this many of the same bytes.
const LIKENESS: usize = 48;
/// How each of our stored formats starts.
const OUR_LABEL: &[u8] = b"Shellmound ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Input {
    Named,
    /// It came along with its folder, as what an earlier run wrote there does.
    Swept,
}

/// The files that this run of the program has read, or is to read.
fn inputs() -> MutexGuard<'static, BTreeMap<OsString, Input>> {
    static INPUTS: Mutex<BTreeMap<OsString, Input>> = Mutex::new(BTreeMap::new());
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn note_input(path: &Path) {
    inputs().extend(identity(path).map(|file| (file, Input::Named)));
}

pub fn note_swept_input(path: &Path) {
    identity(path).into_iter().for_each(|file| _ = inputs().entry(file).or_insert(Input::Swept));
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    identity(one).is_some_and(|one| Some(one) == identity(other))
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

/// `path` is an ordinary file.
pub fn ensure_idle(path: &Path) -> Result<()> {
    let is_locked =
        File::open(path).is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)));
    ensure!(!is_locked, "a machine is using it");
    Ok(())
}

/// `path` is an ordinary file. `start` is how the output starts, or nothing if that is only to be added.
pub fn ensure_expendable(path: &Path, start: &[u8]) -> Result<()> {
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).ok();
    let input = identity(path).and_then(|file| inputs().get(&file).copied());
    let is_earlier_output =
        input == Some(Input::Swept) && head.starts_with(&start[..start.len().min(LIKENESS)]);
    ensure!(input.is_none() || is_earlier_output, "it is one of this command's inputs");
    let is_binary = head.contains(&0);
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match archive::describe(&head).filter(|kind| kind.ends_with(" disk") || kind == "a tape image") {
        Some(kind) => bail!("it is {kind}"),
        None if is_binary && IMAGE_EXTENSIONS.iter().any(|known| extension == *known) => {
            bail!("it is a disk or tape image")
        }
        None if is_binary && head.to_ascii_lowercase().starts_with(&OUR_LABEL.to_ascii_lowercase()) => {
            bail!("it is a disk, a snapshot or a recording")
        }
        None => Ok(()),
    }
}
