//! `shellmound disk put`, `rm` and `check`.

use super::opened::printable;
use super::pack::{Pack, Volume};
use crate::copying::{self, CopyOptions};
use crate::host;
use anyhow::{Result, ensure};
use shellmound_lab::clock::Clock;
use shellmound_lab::text::TextForm;
use shellmound_tools::fs::{Attributes, Inode, InodeNumber, Kind};
use std::collections::HashSet;
use std::io::Write;
use std::path::Path;

/// The status of `check` for a file system with faults.
const FAULTY: u8 = 1;

pub fn put(image: &Path, from: &Path, path: &str, exact: bool) -> Result<()> {
    let mut pack = Pack::open(image)?;
    let (start, inner) = pack.locate(path)?;
    pack.edit(start, |volume| put_in(volume, from, &inner, exact))?;
    pack.save()
}

pub fn rm(image: &Path, paths: &[String], recursive: bool) -> Result<()> {
    let mut pack = Pack::open(image)?;
    let mut located = paths.iter().map(|path| pack.locate(path)).collect::<Result<Vec<_>>>()?;
    located.sort_by_key(|(start, _)| *start);
    for group in located.chunk_by(|a, b| a.0 == b.0) {
        pack.edit(group[0].0, |volume| {
            group.iter().try_for_each(|(_, path)| remove(volume, path, recursive))
        })?;
    }
    pack.save()
}

/// What it says of any file system but the first starts with that one's directory.
pub fn check(image: &Path, repair: bool) -> Result<u8> {
    let mut status = 0;
    let mut pack = Pack::open(image)?;
    for (start, at) in pack.mounted() {
        let prefix = if at.is_empty() { at } else { at + ": " };
        let say =
            |line: String| writeln!(std::io::stdout(), "{}", printable((prefix.clone() + &line).as_bytes()));
        let faults = pack.read(start, |volume| Ok(volume.check()?))?;
        faults.iter().try_for_each(|fault| say(fault.to_string()))?;
        if !faults.is_empty() && !repair {
            status = FAULTY;
            continue;
        }
        if !faults.is_empty() {
            pack.edit(start, |volume| Ok(volume.repair().map(drop)?))?;
            pack.save()?;
        }
        let (edition, size, [blocks, inodes]) =
            pack.read(start, |volume| Ok((volume.edition().title(), volume.size(), volume.room()?)))?;
        let state = if faults.is_empty() { "consistent" } else { "repaired" };
        say(format!("{state}: {edition}, {blocks} of {size} blocks free, room for {inodes} more files"))?;
    }
    Ok(status)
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

fn put_in(volume: &mut Volume, from: &Path, path: &str, exact: bool) -> Result<()> {
    let existing = volume.lookup(path).ok().filter(|&number| is_directory(volume, number));
    let (directory, name) = match existing {
        // `dir/.` means what is in it.
        Some(directory)
            if from.as_os_str().as_encoded_bytes().ends_with(b"/.") || from.file_name().is_none() =>
        {
            (directory, None)
        }
        Some(directory) => (directory, Some(copying::guest_name(from)?)),
        None => parent(volume, path).map(|(directory, name)| (directory, Some(name.as_bytes())))?,
    };
    // What is put in a directory belongs to that directory's owner.
    let Inode { user, group, .. } = *volume.inode(directory)?;
    let options = CopyOptions {
        owner: Attributes { permissions: 0, user, group, time: host::now() },
        text_form: TextForm::Plain.unless(exact),
        makes_do: false,
        clock: Clock::at(host::now()),
    };
    match name {
        Some(name) => copying::put_as(volume, directory, name, from, &options),
        None => copying::put_all(volume, directory, &[from], &options),
    }
}

fn remove(volume: &mut Volume, path: &str, recursive: bool) -> Result<()> {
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
