//! `shellmound disk`.

mod get;
mod list;
mod opened;

use crate::guest::transfer::{self, Placing};
use crate::guest::{self, Setup, Staged, home};
use crate::image::{self, Image};
use crate::machines::MachineKind;
use anyhow::{Context, Result, ensure};
use clap::Subcommand;
use opened::{Opened, printable};
use shellmound_core::{Disk, Records};
use shellmound_tools::fs::{Attributes, BLOCK_BYTES, Edition, FileSystem, Inode, InodeNumber, Kind};
use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

/// The status of `check` for a file system with faults.
const FAULTY: u8 = 1;

#[derive(Subcommand)]
pub enum DiskCommand {
    /// Write the system disk, which boots by itself on other emulators
    Export { machine: MachineKind, file: PathBuf },
    /// Make a bare Seventh Edition file system, fit to be a home disk
    New {
        image: PathBuf,
        /// Fill it with this directory's contents
        #[arg(long, value_name = "DIR")]
        from: Option<PathBuf>,
        /// Its size in blocks of 512 bytes [default: 9614, or for --sixth 4872]
        #[arg(long, value_name = "N")]
        blocks: Option<u32>,
        /// Make a Sixth Edition file system instead
        #[arg(long)]
        sixth: bool,
        /// Copy text files without mending their line ends and encoding
        #[arg(long)]
        exact: bool,
    },
    /// List directories and files
    Ls {
        image: PathBuf,
        /// [default: /]
        paths: Vec<String>,
        /// Show modes, owners, sizes and dates
        #[arg(short)]
        long: bool,
        /// List whole trees
        #[arg(short = 'R', short_alias = 'r')]
        recursive: bool,
    },
    /// Copy a file or a whole tree out
    Get {
        image: PathBuf,
        path: String,
        /// A new name, a directory to copy into, or - for standard output
        #[arg(default_value = ".")]
        to: PathBuf,
    },
    /// Copy a file or a whole tree in
    Put {
        image: PathBuf,
        from: PathBuf,
        /// A new name, or a directory to copy into
        #[arg(default_value = "/")]
        path: String,
        /// Copy text files without mending their line ends and encoding
        #[arg(long)]
        exact: bool,
    },
    /// Remove files
    Rm {
        image: PathBuf,
        #[arg(required = true)]
        paths: Vec<String>,
        /// Remove whole trees
        #[arg(short, short_alias = 'R')]
        recursive: bool,
    },
    /// Check a file system; the status is 1 if it has faults
    Check {
        image: PathBuf,
        /// Mend its names, link counts and free list
        #[arg(long)]
        repair: bool,
    },
}

type Volume<'a> = FileSystem<Staged<'a>>;

pub fn disk(command: &DiskCommand) -> Result<u8> {
    use DiskCommand::{Check, Export, Get, Ls, New, Put, Rm};
    let (image, outcome) = match command {
        Export { machine, file } => (file, export(*machine, file)),
        New { image, from, blocks, sixth, exact } => (
            image,
            new(
                image,
                if *sixth { Edition::Sixth } else { Edition::Seventh },
                *blocks,
                from.as_deref(),
                *exact,
            ),
        ),
        Ls { image, paths, long, recursive } => {
            (image, Opened::read(image).and_then(|opened| list::ls(&opened, paths, *long, *recursive)))
        }
        Get { image, path, to } => (image, Opened::read(image).and_then(|opened| get::get(opened, path, to))),
        Put { image, from, path, exact } => (image, change(image, |volume| put(volume, from, path, *exact))),
        Rm { image, paths, recursive } => {
            (image, change(image, |volume| paths.iter().try_for_each(|path| rm(volume, path, *recursive))))
        }
        Check { image, repair } => return check(image, *repair).with_context(|| image.display().to_string()),
    };
    outcome.map(|()| 0).with_context(|| image.display().to_string())
}

fn read<T>(image: &Path, work: impl FnOnce(&mut Volume) -> Result<T>) -> Result<T> {
    work(&mut FileSystem::open(Staged::new(&mut Disk::open_with_overlay(image)?))?)
}

fn change(path: &Path, work: impl FnOnce(&mut Volume) -> Result<()>) -> Result<()> {
    let mut image = Image::open(path)?;
    image.change(&guest::edit(&mut Disk::open_with_overlay(path)?, guest::now(), work)?)
}

/// The file has the whole pack's length, though the host need not store its empty end.
fn export(machine: MachineKind, path: &Path) -> Result<()> {
    ensure!(path.is_file() || !path.exists(), "this is not an ordinary file");
    let facts = machine.facts();
    let mut disk = Setup::plain(machine).login_disk()?.in_records(facts.records);
    let in_records = |records: Records| {
        disk.size().div_ceil(records.data_bytes) * (records.header_bytes + records.data_bytes)
    };
    let mut pack = vec![0; facts.records.map_or(disk.size(), in_records) as usize];
    disk.drive_read(0, &mut pack).ok().context("the system disk cannot be read")?;
    Ok(image::write_whole(path, &pack, facts.pack_bytes, 0o644)?)
}

fn new(path: &Path, edition: Edition, blocks: Option<u32>, from: Option<&Path>, exact: bool) -> Result<()> {
    const RK05_BLOCKS: u32 = 4_872;
    ensure!(path.symlink_metadata().is_err(), "it exists already");
    let is_seventh = edition == Edition::Seventh;
    let blocks = blocks.unwrap_or(if is_seventh { home::KEPT_BLOCKS } else { RK05_BLOCKS });
    ensure!(
        (16..=edition.most_blocks()).contains(&blocks),
        "--blocks must be from 16 to {}",
        edition.most_blocks()
    );
    let owner = Setup::plain(MachineKind::default()).owned_by_guest(0o755);
    let files = if blocks == home::KEPT_BLOCKS { home::FILES } else { (blocks / 5).min(60_000) as u16 };
    let mut file_system = FileSystem::format(edition, Vec::new(), blocks, files, owner)?;
    transfer::put_all(&mut file_system, edition.root(), from.as_slice(), &Placing { owner, exact })?;
    let mut bytes = file_system.finish(owner.time)?;
    if is_seventh {
        home::label(&mut bytes);
    }
    Ok(image::write_whole(path, &bytes, u64::from(blocks) * BLOCK_BYTES as u64, 0o644)?)
}

fn is_directory(volume: &Volume, number: InodeNumber) -> bool {
    volume.inode(number).is_ok_and(|inode| inode.kind() == Kind::Directory)
}

/// The directory that holds a path, and its last name.
fn parent<'a>(volume: &mut Volume, path: &'a str) -> Result<(InodeNumber, &'a str)> {
    let path = path.trim_end_matches('/');
    let (above, name) = path.rsplit_once('/').unwrap_or(("", path));
    let directory = volume.lookup(above)?;
    ensure!(is_directory(volume, directory), "`{above}` is not a directory");
    Ok((directory, name))
}

fn put(volume: &mut Volume, from: &Path, path: &str, exact: bool) -> Result<()> {
    let existing = volume.lookup(path).ok().filter(|&number| is_directory(volume, number));
    let (directory, name) = match existing {
        // `dir/.` means what is in it.
        Some(directory)
            if from.as_os_str().as_encoded_bytes().ends_with(b"/.") || from.file_name().is_none() =>
        {
            (directory, None)
        }
        Some(directory) => (directory, Some(transfer::guest_name(from)?)),
        None => parent(volume, path).map(|(directory, name)| (directory, Some(name.as_bytes())))?,
    };
    // What is put in a directory belongs to that directory's owner.
    let Inode { user, group, .. } = *volume.inode(directory)?;
    let placing = Placing { owner: Attributes { permissions: 0, user, group, time: guest::now() }, exact };
    match name {
        Some(name) => transfer::put_as(volume, directory, name, from, &placing),
        None => transfer::put_all(volume, directory, &[from], &placing),
    }
}

fn rm(volume: &mut Volume, path: &str, recursive: bool) -> Result<()> {
    let number = volume.lookup(path)?;
    let (directory, name) = parent(volume, path)?;
    ensure!(number != volume.root(), "the root cannot be removed");
    // Each directory is found before what it holds, and removed after it.
    let (mut found, mut seen) =
        (vec![(directory, name.as_bytes().to_vec(), number)], HashSet::from([volume.root()]));
    for next in 0.. {
        let Some(&(.., number)) = found.get(next).filter(|_| recursive) else { break };
        if is_directory(volume, number) && seen.insert(number) {
            found.extend(volume.entries(number)?.into_iter().map(|entry| (number, entry.name, entry.inode)));
        }
    }
    Ok(found.iter().rev().try_for_each(|(directory, name, _)| volume.remove(*directory, name))?)
}

fn check(image: &Path, repair: bool) -> Result<u8> {
    let mut output = std::io::stdout();
    let faults = read(image, |volume| Ok(volume.check()?))?;
    faults.iter().try_for_each(|fault| writeln!(output, "{}", printable(fault.to_string().as_bytes())))?;
    if !faults.is_empty() && !repair {
        return Ok(FAULTY);
    }
    if !faults.is_empty() {
        change(image, |volume| Ok(volume.repair().map(drop)?))?;
    }
    let (edition, size, [blocks, inodes]) =
        read(image, |volume| Ok((volume.edition(), volume.size(), volume.room()?)))?;
    let state = if faults.is_empty() { "consistent" } else { "repaired" };
    writeln!(
        output,
        "{state}: {}, {blocks} of {size} blocks free, room for {inodes} more files",
        edition.title()
    )?;
    Ok(0)
}
