//! The installed systems, in the user's data folder.

use crate::host::{Output, Replaces};
use anyhow::{Context, Result};
use shellmound_lab::systems::catalogue::{ENTRIES, Entry};
use shellmound_lab::systems::{System, stored};
use shellmound_tools::fs::Tree;
use std::path::PathBuf;

fn folder() -> Result<PathBuf> {
    Ok(dirs::data_dir().context("there is no folder for user data here")?.join("shellmound/systems"))
}

/// The copy that nothing changes.
pub fn pristine(name: &str) -> Result<PathBuf> {
    Ok(folder()?.join(format!("{name}.disk")))
}

/// The copy that `boot` works on.
pub fn working(name: &str) -> Result<PathBuf> {
    Ok(folder()?.join(format!("{name}.work.disk")))
}

pub fn has(name: &str) -> bool {
    pristine(name).is_ok_and(|path| path.is_file())
}

/// The file appears whole or not at all.
pub fn install(name: &str, tree: &Tree) -> Result<PathBuf> {
    let (bytes, length) = stored::image(tree)?;
    let path = pristine(name)?;
    let folder = folder()?;
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Output { bytes: &bytes, length, permissions: Some(0o444), time: None, replaces: Replaces::EarlierSelf }
        .write(&path)?;
    Ok(path)
}

/// The names of those that are installed.
pub fn installed() -> Vec<&'static str> {
    ENTRIES.iter().map(|entry| entry.name).filter(|name| has(name)).collect()
}

pub fn open(entry: &Entry) -> Result<System> {
    let path = pristine(entry.name)?;
    let tree = std::fs::read(&path).map_err(Into::into).and_then(stored::tree);
    Ok(System { identity: entry.identity, tree: tree.with_context(|| path.display().to_string())? })
}
