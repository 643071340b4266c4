//! The file systems of an image that is to be changed or checked. Each is known by its first block.

use super::opened::Opened;
use crate::host::{self, Image};
use anyhow::{Result, bail, ensure};
use shellmound_core::Disk;
use shellmound_lab::editing::{Changes, ImageFile, Staged, edit};
use shellmound_lab::packed;
use shellmound_tools::archive::{self, Format, Place, Source, View, is_within};
use shellmound_tools::fs::{self, BLOCK_BYTES, FileSystem};
use std::io::Read;
use std::path::Path;

pub type Volume<'a> = FileSystem<Staged<'a>>;

pub struct Pack<'a> {
    path: &'a Path,
    /// The file systems after the first.
    others: Vec<(u32, Source)>,
    /// It is held from the first change, so that no other can come between reading and saving.
    image: Option<Image>,
    changes: Changes,
}

/// Enough to tell any archive from a disk.
fn head(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(1 << 20).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn refuse<T>(what: Option<String>) -> Result<T> {
    let Some(what) = what else { return Err(fs::Error::NotAFileSystem.into()) };
    bail!("this is {what}; only an uncompressed Sixth or Seventh Edition disk can be changed or checked")
}

impl<'a> Pack<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        let mut pack = Self { path, others: Vec::new(), image: None, changes: Changes::new() };
        ensure!(!path.metadata()?.is_dir(), "this is not an ordinary file");
        let head = head(path)?;
        if archive::Packing::of(&head).is_some() {
            return refuse(archive::describe(&head));
        }
        if path.metadata()?.len() >= packed::MOST_BYTES {
            return Ok(pack);
        }
        let sources = Opened::read(path).map(|opened| opened.view.sources).unwrap_or_default();
        let is_first = |source: &Source| matches!(source.place, Place::Whole | Place::Block(0));
        if !sources.iter().any(|source| is_first(source) && matches!(source.format, Format::FileSystem(_))) {
            return refuse(archive::describe(&head));
        }
        for source in sources {
            if let (Place::Block(start @ 1..), Format::FileSystem(_)) = (source.place, source.format) {
                pack.others.push((start, source));
            }
        }
        Ok(pack)
    }

    /// Those that the pack's own system uses, with their directories. The first has none.
    pub fn mounted(&self) -> Vec<(u32, String)> {
        let others = self.others.iter().filter(|(_, source)| source.is_mounted);
        let others = others.map(|(start, source)| (*start, String::from_utf8_lossy(&source.path).into()));
        [(0, String::new())].into_iter().chain(others).collect()
    }

    /// The file system that holds a path, and the path within it.
    pub fn locate(&self, written: &str) -> Result<(u32, String)> {
        let path = View::path(written);
        let holders = self.others.iter().filter(|(_, source)| is_within(&path, &source.path));
        if let Some((start, source)) = holders.max_by_key(|(_, source)| source.path.len()) {
            // What a mount would hide is still in state, and so must be within reach.
            let is_hidden =
                path != source.path && self.read(0, |volume| Ok(volume.lookup(written).is_ok()))?;
            if !is_hidden {
                return Ok((*start, String::from_utf8_lossy(&path[source.path.len()..]).into()));
            }
        }
        Ok((0, written.to_owned()))
    }

    fn disk(&self, start: u32) -> Result<Disk> {
        let whole = self.image.as_ref().map_or_else(|| Disk::open_with_overlay(self.path), Image::disk)?;
        if start == 0 {
            return Ok(whole);
        }
        let mut bytes = vec![0; whole.size().saturating_sub(offset(start)) as usize];
        whole.read_at(offset(start), &mut bytes)?;
        Ok(Disk::from_bytes(bytes))
    }

    pub fn read<T>(&self, start: u32, work: impl FnOnce(&mut Volume) -> Result<T>) -> Result<T> {
        work(&mut FileSystem::open(Staged::new(&mut self.disk(start)?))?)
    }

    /// Nothing reaches the image until `save`, so a file system must be edited only once before that.
    pub fn edit(&mut self, start: u32, work: impl FnOnce(&mut Volume) -> Result<()>) -> Result<()> {
        if self.image.is_none() {
            self.image = Some(Image::open(self.path)?);
        }
        let changes = edit(&mut self.disk(start)?, host::now(), work)?;
        self.changes.extend(changes.into_iter().map(|(at, bytes)| (offset(start) + at, bytes)));
        Ok(())
    }

    pub fn save(&mut self) -> Result<()> {
        self.image.as_mut().map_or(Ok(()), |image| image.change(&std::mem::take(&mut self.changes)))
    }
}

fn offset(block: u32) -> u64 {
    u64::from(block) * BLOCK_BYTES as u64
}
