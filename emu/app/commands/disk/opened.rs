//! A disk, tape or archive that has been read for `ls` or `get`, and what to tell the user about it.

use crate::host;
use anyhow::{Result, bail};
use shellmound_core::Disk;
use shellmound_lab::editing::Staged;
use shellmound_lab::packed;
use shellmound_tools::archive::{self, Format, Remark, View, is_within};
use shellmound_tools::fs::{self, FileSystem, Tree};
use std::path::Path;

/// A ruined image has thousands of faults, which would drive all else off the screen.
const MOST_LINES: usize = 20;

pub struct Opened<'a> {
    pub image: &'a Path,
    pub view: View,
}

/// A name from an image must not be able to command the terminal.
pub fn printable(name: &[u8]) -> String {
    String::from_utf8_lossy(name).replace(char::is_control, "?")
}

impl<'a> Opened<'a> {
    pub fn read(image: &'a Path) -> Result<Self> {
        if image.metadata()?.len() >= packed::MOST_BYTES {
            crate::host::note_input(image);
            let mut disk = Disk::open_with_overlay(image)?;
            let part = archive::read_file_system(&mut FileSystem::open(Staged::new(&mut disk))?);
            return Ok(Self { image, view: View::of(vec![part]) });
        }
        let (bytes, damage) = host::salvage_unpacked(image)?;
        let mut view = match archive::open_all(&bytes) {
            Ok(parts) => View::of(parts),
            Err(error) => return Err(damage.unwrap_or(error.into())),
        };
        view.damage.splice(..0, damage.map(|error| Remark { path: Vec::new(), text: format!("{error:#}") }));
        Ok(Self { image, view })
    }

    /// What lies at a path, and the path in the view's form.
    pub fn find(&self, written: &str) -> Result<(Vec<u8>, &Tree)> {
        let path = View::path(written);
        if let Some(tree) = self.view.tree.get(&path) {
            return Ok((path, tree));
        }
        let remarks = self.view.damage.iter().chain(&self.view.changes);
        match remarks.filter(|remark| is_within(&path, &remark.path)).max_by_key(|remark| remark.path.len()) {
            Some(remark) => bail!("`{written}` was not found; {}", shown(remark)),
            None => Err(fs::Error::NotFound(written.to_owned()).into()),
        }
    }

    /// Says where each part has been put, if the user asked for the top and there are several.
    pub fn introduce(&self, paths: &[Vec<u8>]) {
        let sources = &self.view.sources;
        if paths.iter().any(Vec::is_empty) && (sources.len() > 1 || sources[0].format == Format::Plain) {
            self.note_all(sources.iter().map(|source| {
                let path = if source.path.is_empty() { b"/" } else { &source.path[..] };
                format!("{} is the {} at {}", printable(path), source.format, source.place)
            }));
        }
    }

    /// Reports the damage in and above `paths`, and fails if any of it `matters`.
    pub fn report(&self, paths: &[Vec<u8>], matters: impl Fn(&Remark) -> bool, outcome: &str) -> Result<()> {
        let is_near = |remark: &&Remark| {
            paths.iter().any(|path| is_within(&remark.path, path) || is_within(path, &remark.path))
        };
        let mut damage: Vec<_> = self.view.damage.iter().filter(is_near).collect();
        let failure = damage.iter().position(|remark| matters(remark)).map(|index| damage.remove(index));
        self.note_all(self.view.changes.iter().filter(is_near).map(shown));
        self.note_all(damage.into_iter().map(shown));
        failure.map_or(Ok(()), |remark| bail!("{}; {outcome}", shown(remark)))
    }

    fn note_all(&self, mut lines: impl Iterator<Item = String>) {
        let note = |line| host::note(format_args!("{}: {line}", self.image.display()));
        lines.by_ref().take(MOST_LINES).for_each(note);
        if let more @ 1.. = lines.count() {
            note(format!("and {more} more like these"));
        }
    }
}

fn shown(remark: &Remark) -> String {
    printable(remark.to_string().as_bytes())
}
