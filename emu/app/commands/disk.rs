//! `shellmound disk`.

mod change;
mod get;
mod list;
mod opened;
mod pack;

use crate::cli::DiskCommand;
use crate::copying::{CopyOptions, put_all};
use crate::host::{self, NOTES, Output, Replaces};
use crate::systems;
use anyhow::{Context, Result, ensure};
use shellmound_lab::account::{USUAL_FILES, owned_by_guest};
use shellmound_lab::clock::{Clock, Date};
use shellmound_lab::guest::{Setup, home};
use shellmound_lab::machines::MachineKind;
use shellmound_lab::original::clock_for;
use shellmound_lab::systems::{Identity, System};
use shellmound_lab::text::TextForm;

use opened::Opened;
use shellmound_core::Records;
use shellmound_tools::fs::{BLOCK_BYTES, Edition, FileSystem};
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub fn disk(command: &DiskCommand) -> Result<u8> {
    use DiskCommand::{Check, Export, Get, Ls, New, Put, Rm};
    let (image, outcome) = match command {
        Export { machine, file, system } => (file, export(&exported(*machine, system.as_deref())?, file)),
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
        Put { image, from, path, exact } => (image, change::put(image, from, path, *exact)),
        Rm { image, paths, recursive } => (image, change::rm(image, paths, *recursive)),
        Check { image, repair } => {
            return change::check(image, *repair).with_context(|| image.display().to_string());
        }
    };
    outcome.map(|()| 0).with_context(|| image.display().to_string())
}

fn exported(machine: MachineKind, system: Option<&Path>) -> Result<Setup> {
    let Some(System { identity, tree }) = system.map(systems::load).transpose()? else {
        return Ok(Setup::plain(machine, host::now()));
    };
    ensure!(
        identity == Identity::Subsystem,
        "{identity} has a kernel of its own, so it cannot go on our system disk"
    );
    Ok(Setup::for_subsystem(tree, clock_for(identity, Some(machine), None, Date::Today(host::now()))?))
}

/// The file has the whole pack's length, though the host need not store its empty end.
fn export(setup: &Setup, path: &Path) -> Result<()> {
    ensure!(path.is_file() || !path.exists(), "this is not an ordinary file");
    let facts = setup.machine.facts();
    let mut disk = setup.login_disk(NOTES)?.in_records(facts.records);
    let in_records = |records: Records| {
        disk.size().div_ceil(records.data_bytes) * (records.header_bytes + records.data_bytes)
    };
    let mut pack = vec![0; facts.records.map_or(disk.size(), in_records) as usize];
    disk.drive_read(0, &mut pack).ok().context("the system disk cannot be read")?;
    let replaces = if is_unused_export(path, &pack, facts.pack_bytes) {
        Replaces::EarlierSelf
    } else {
        Replaces::Expendable
    };
    Output { bytes: &pack, length: facts.pack_bytes, replaces, ..Output::default() }.write(path)
}

/// It differs from a new one only in its few dates. One that has been booted may hold the user's work.
fn is_unused_export(path: &Path, new: &[u8], length: u64) -> bool {
    const BYTES_OF_DATES: usize = 32;
    let mut old = vec![0; new.len()];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut old).and_then(|()| file.metadata()));
    read.is_ok_and(|found| found.len() == length)
        && old.iter().zip(new).filter(|(old, new)| old != new).count() <= BYTES_OF_DATES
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
    let owner = owned_by_guest(host::now());
    let files = if blocks == home::KEPT_BLOCKS { USUAL_FILES } else { (blocks / 5).min(60_000) as u16 };
    let mut file_system = FileSystem::format(edition, Vec::new(), blocks, files, owner)?;
    put_all(
        &mut file_system,
        edition.root(),
        from.as_slice(),
        &CopyOptions {
            owner,
            text_form: TextForm::Plain.unless(exact),
            makes_do: false,
            clock: Clock::at(owner.time),
        },
    )?;
    let mut bytes = file_system.finish(owner.time)?;
    if is_seventh {
        home::label(&mut bytes);
    }
    let length = u64::from(blocks) * BLOCK_BYTES as u64;
    Output { bytes: &bytes, length, replaces: Replaces::Nothing, ..Output::default() }.write(path)
}
