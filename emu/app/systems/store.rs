//! The installed systems, in the user's data folder. docs/systems.md gives the format.

use super::{Release, System};
use crate::host::{Output, Replaces};
use anyhow::{Context, Result, ensure};
use shellmound_tools::fs::{BLOCK_BYTES, Edition, FileSystem, ROOT, Tree};
use std::path::PathBuf;

/// Block 0 of each image starts with this and the format's version.
const LABEL: &str = "Shellmound system, format ";
const FORMAT: u32 = 1;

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

pub fn label(image: &mut [u8]) {
    let label = format!("{LABEL}{FORMAT}\n");
    image[..label.len()].copy_from_slice(label.as_bytes());
}

pub fn check_label(image: &[u8]) -> Result<()> {
    let label = String::from_utf8_lossy(&image[..image.len().min(BLOCK_BYTES)]);
    let version = label.lines().next().and_then(|line| line.strip_prefix(LABEL));
    let version = version.context("shellmound did not make it, or it is damaged")?;
    ensure!(version == FORMAT.to_string(), "it has format {version}, which needs a newer shellmound");
    Ok(())
}

/// The file appears whole or not at all.
pub fn install(name: &str, tree: &Tree) -> Result<PathBuf> {
    let files = tree.walk();
    let blocks: usize = files.iter().map(|(_, file)| 2 + file.bytes().map_or(0, <[u8]>::len) / 500).sum();
    let inodes = u16::try_from(files.len() + 16).context("it has too many files")?;
    let blocks = u32::try_from(blocks + files.len() + 100)?;
    let mut file_system = FileSystem::format(Edition::Seventh, Vec::new(), blocks, inodes, tree.attributes)?;
    file_system.write_tree(ROOT, tree)?;
    let newest = files.iter().map(|(_, file)| file.attributes.time).max().unwrap_or_default();
    let mut bytes = file_system.finish(newest)?;
    label(&mut bytes);
    let path = pristine(name)?;
    let (folder, length) = (folder()?, u64::from(blocks) * BLOCK_BYTES as u64);
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Output { bytes: &bytes, length, permissions: Some(0o444), time: None, replaces: Replaces::EarlierSelf }
        .write(&path)?;
    Ok(path)
}

pub fn open(name: &'static str, release: Release) -> Result<System> {
    let path = pristine(name)?;
    let read = || {
        let bytes = std::fs::read(&path)?;
        check_label(&bytes)?;
        anyhow::Ok(FileSystem::open(bytes)?.read_tree(ROOT)?)
    };
    Ok(System {
        release,
        tree: read().with_context(|| path.display().to_string())?,
        installed_as: Some(name),
    })
}
