//! The home disk: a bare Seventh Edition file system whose root is the user's home directory.

use super::{Setup, Staged};
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::Disk;
use shellmound_tools::fs::{BLOCK_BYTES, FileSystem};
use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The size of the one RP06 partition of the real Seventh Edition that starts at block 0.
const KEPT_BLOCKS: u32 = 9_614;
const SCRATCH_BLOCKS: u32 = 40_000;
const FILES: u16 = 2_000;

/// Block 0, which the file system leaves unused, starts with this and the format's version.
const LABEL: &str = "Shellmound home disk, format ";
const FORMAT: u32 = 1;

fn empty_image(setup: &Setup, blocks: u32) -> Result<Vec<u8>> {
    let mut image =
        FileSystem::format(Vec::new(), blocks, FILES, setup.owned_by_guest(0o755))?.finish(setup.date)?;
    let label = format!("{LABEL}{FORMAT}\n");
    image[..label.len()].copy_from_slice(label.as_bytes());
    Ok(image)
}

/// An empty home disk that lives in memory.
pub fn scratch(setup: &Setup) -> Result<Disk> {
    Ok(Disk::from_bytes(empty_image(setup, SCRATCH_BLOCKS)?))
}

pub fn default_path() -> Result<PathBuf> {
    let folder =
        dirs::data_dir().context("there is no folder for user data here; give --home FILE or --scratch")?;
    let folder = folder.join("shellmound");
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Ok(folder.join("home.disk"))
}

/// Opens a home disk, making it if need be. No other instance can use it while the returned file is open.
pub fn open(path: &Path, setup: &Setup) -> Result<(Disk, File)> {
    if !path.metadata().is_ok_and(|metadata| metadata.len() > 0 || !metadata.is_file()) {
        create(path, setup)?;
    }
    let lock = lock(path)?;
    let mut disk = Disk::open_in_place(path)?;
    let mut block = [0; BLOCK_BYTES];
    disk.read_at(0, &mut block)?;
    let label = String::from_utf8_lossy(&block);
    // A file system from elsewhere has no label, and serves as it is.
    if let Some(version) = label.lines().next().and_then(|line| line.strip_prefix(LABEL)) {
        ensure!(version == FORMAT.to_string(), "it has format {version}, which needs a newer shellmound");
    }
    let blocks = FileSystem::open(Staged::new(&mut disk))?.size();
    ensure!(blocks <= u16::MAX.into(), "it has {blocks} blocks, and the guest can mount no more than 65,535");
    Ok((disk, lock))
}

/// Two machines that wrote to one image would ruin it.
pub fn lock(path: &Path) -> Result<File> {
    let file = File::open(path)?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            bail!("another shellmound is using it; close that one, or give --scratch")
        }
        // Some network file systems have no locks, which is no reason to refuse them.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
    }
}

/// The file is written in full, so that the host cannot run out of room under the guest later.
fn create(path: &Path, setup: &Setup) -> Result<()> {
    let mut image = empty_image(setup, KEPT_BLOCKS)?;
    image.resize(KEPT_BLOCKS as usize * BLOCK_BYTES, 0);
    let mut file = super::transfer::temporary_beside(path)?;
    file.write_all(&image)?;
    file.as_file().sync_all()?;
    let placed = if path.exists() { file.persist(path) } else { file.persist_noclobber(path) };
    Ok(placed.map(drop).map_err(|failure| failure.error)?)
}
