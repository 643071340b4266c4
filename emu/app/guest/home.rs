//! The home disk: a bare Seventh Edition file system whose root is the user's home directory.

use super::{Setup, Staged, edit, transfer};
use crate::console::Keeper;
use crate::host::{Changes, Image};
use anyhow::{Context, Result, ensure};
use shellmound_core::{Disk, Machine};
use shellmound_tools::fs::{Attributes, BLOCK_BYTES, Edition, FileSystem, ROOT, Tree};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The size of the one RP06 partition of the real Seventh Edition that starts at block 0.
pub const KEPT_BLOCKS: u32 = 9_614;
/// The most that the guest can mount.
pub const SCRATCH_BLOCKS: u32 = 65_535;
pub const FILES: u16 = 2_000;

/// Block 0, which the file system leaves unused, starts with this and the format's version.
const LABEL: &str = "Shellmound home disk, format ";
const FORMAT: u32 = 1;

/// Our kernel changes it last in a sync, and at no other time.
const SUPERBLOCK: Range<u64> = 512..1024;

pub fn label(image: &mut [u8]) {
    let label = format!("{LABEL}{FORMAT}\n");
    image[..label.len()].copy_from_slice(label.as_bytes());
}

fn empty_image(root: Attributes, blocks: u32, files: u16) -> Result<Vec<u8>> {
    let mut image =
        FileSystem::format(Edition::Seventh, Vec::new(), blocks, files, root)?.finish(root.time)?;
    label(&mut image);
    Ok(image)
}

/// An empty home disk that has no file.
pub fn in_memory(setup: &Setup, blocks: u32) -> Result<Disk> {
    Ok(Disk::from_bytes(empty_image(setup.owned_by_guest(0o755), blocks, FILES)?))
}

pub fn scratch(setup: &Setup) -> Result<Disk> {
    in_memory(setup, SCRATCH_BLOCKS)
}

/// A scratch disk with room for these files, and for what a build makes of them.
pub fn scratch_for(setup: &Setup, files: &Tree) -> Result<Disk> {
    let root = setup.owned_by_guest(0o755);
    Ok(Disk::from_bytes(empty_image(root, SCRATCH_BLOCKS, inodes_for(files.walk().len()))?))
}

/// Enough for this many files, for one more made from each, and for the usual few.
pub fn inodes_for(files: usize) -> u16 {
    (2 * files + usize::from(FILES)).min(60_000) as u16
}

pub fn default_path() -> Result<PathBuf> {
    let folder =
        dirs::data_dir().context("there is no folder for user data here; give --home FILE or --scratch")?;
    let folder = folder.join("shellmound");
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    Ok(folder.join("home.disk"))
}

/// A home disk that is kept in a file. The machine works on a copy in memory, and the file is brought
/// up to date only with states that a sync has left, so it is always consistent.
pub struct Kept {
    image: Image,
    drive: &'static str,
    unsaved: Changes,
}

impl Kept {
    /// Opens the file, making it if need be, and returns the disk for the machine too.
    pub fn open(path: &Path, setup: &Setup) -> Result<(Self, Disk)> {
        Self::open_unnamed(path, setup).with_context(|| format!("the home disk {}", path.display()))
    }

    fn open_unnamed(path: &Path, setup: &Setup) -> Result<(Self, Disk)> {
        let make = || {
            let bytes = empty_image(setup.owned_by_guest(0o755), KEPT_BLOCKS, FILES)?;
            Ok((bytes, u64::from(KEPT_BLOCKS) * BLOCK_BYTES as u64))
        };
        let image = Image::open_or_make(path, make)?;
        let mut disk = image.disk()?;
        let mut kept = Self { image, drive: setup.machine.facts().drives[1], unsaved: Changes::new() };
        check_format(&mut disk)?;
        // A sync can catch a file that is open but removed, or a directory that is half made.
        if FileSystem::open(Staged::new(&mut disk))?.repair()? {
            kept.unsaved = edit(&mut disk, setup.date, |file_system| Ok(file_system.repair().map(drop)?))?;
        }
        disk.settle_when_changed(SUPERBLOCK)?;
        Ok((kept, disk))
    }

    /// The disk is going into another machine.
    pub fn move_to(&mut self, setup: &Setup) {
        self.drive = setup.machine.facts().drives[1];
    }

    /// Writes what earlier saves could not.
    pub fn flush(&mut self) -> Result<()> {
        if !self.unsaved.is_empty() {
            self.image.change(&self.unsaved)?;
            self.unsaved.clear();
        }
        Ok(())
    }
}

impl Keeper for Kept {
    fn save(&mut self, machine: &mut dyn Machine) -> Result<()> {
        self.unsaved.extend(machine.disk(self.drive).map(Disk::take_settled).unwrap_or_default());
        self.flush()
    }
}

/// The disk for a login, with what `--put` names on it, and its file unless it is a scratch one.
pub fn prepare(path: Option<&Path>, setup: &Setup) -> Result<(Option<Kept>, Disk)> {
    let (mut kept, mut disk) = match path {
        Some(path) => Kept::open(path, setup).map(|(kept, disk)| (Some(kept), disk))?,
        None => (None, scratch(setup)?),
    };
    if !setup.put.is_empty() {
        let changes =
            edit(&mut disk, setup.date, |to| transfer::put_all(to, ROOT, &setup.put, &setup.placing()))?;
        kept.iter_mut().for_each(|kept| kept.unsaved.extend(changes.clone()));
    }
    Ok((kept, disk))
}

fn check_format(disk: &mut Disk) -> Result<()> {
    let mut block = [0; BLOCK_BYTES];
    disk.read_at(0, &mut block)?;
    let label = String::from_utf8_lossy(&block);
    // A file system from elsewhere has no label, and serves as it is.
    if let Some(version) = label.lines().next().and_then(|line| line.strip_prefix(LABEL)) {
        ensure!(version == FORMAT.to_string(), "it has format {version}, which needs a newer shellmound");
    }
    let file_system = FileSystem::open(Staged::new(disk))?;
    ensure!(
        file_system.edition() == Edition::Seventh,
        "it is a Sixth Edition file system; --attach boots those"
    );
    let blocks = file_system.size();
    ensure!(blocks <= u16::MAX.into(), "it has {blocks} blocks, and the guest can mount no more than 65,535");
    Ok(())
}
