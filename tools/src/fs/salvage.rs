//! Makes a tree from numbered inodes, on a disk or on a dump tape, and goes on past any damage.

use super::contents::MOST_FILE_BYTES;
use super::directory::{self, MOST_DIRECTORY_BYTES};
use super::tree::{Content, MOST_DEPTH, Tree};
use super::{Attributes, Blocks, Error, FileSystem, Inode, InodeNumber, Kind, Result};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

pub trait Inodes {
    fn inode(&self, number: InodeNumber) -> Result<&Inode>;
    /// Fills what it can of `bytes`, even if it fails.
    fn read_into(&mut self, number: InodeNumber, bytes: &mut [u8]) -> Result<()>;
}

impl<B: Blocks> Inodes for FileSystem<B> {
    fn inode(&self, number: InodeNumber) -> Result<&Inode> {
        self.inode(number)
    }

    fn read_into(&mut self, number: InodeNumber, bytes: &mut [u8]) -> Result<()> {
        self.read_into(number, bytes)
    }
}

/// The bytes of memory that may still be spent. Holes and shared blocks let a small image claim any amount.
pub struct Allowance(pub usize);

impl Allowance {
    /// About what a name costs in a tree, besides its path.
    pub const NAME: usize = 256;

    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.checked_sub(bytes).ok_or(Error::Damaged("its files are impossibly large"))?;
        Ok(())
    }
}

/// What an inode says that a tree does not keep.
#[derive(Debug, Clone, Copy)]
pub struct Counts {
    pub links: u16,
    pub size: u32,
}

/// What a reading learns besides the tree. Paths are from its top, and start with a slash.
#[derive(Default)]
pub struct Salvage {
    /// The files that are missing or incomplete.
    pub losses: Vec<(Vec<u8>, Error)>,
    pub counts: HashMap<Vec<u8>, Counts>,
    /// A file with several names stays one file.
    files: HashMap<InodeNumber, Arc<[u8]>>,
    directories: HashSet<InodeNumber>,
    path: Vec<u8>,
    depth: usize,
}

impl Salvage {
    /// A free inode gives nothing, and nor does a directory's second name.
    pub fn read(&mut self, source: &mut impl Inodes, top: InodeNumber, room: &mut Allowance) -> Option<Tree> {
        self.try_to_read(source, top, room).unwrap_or_else(|error| {
            self.losses.push((self.path.clone(), error));
            None
        })
    }

    fn try_to_read(
        &mut self,
        source: &mut impl Inodes,
        number: InodeNumber,
        room: &mut Allowance,
    ) -> Result<Option<Tree>> {
        let inode = source.inode(number)?.clone();
        let (permissions, user, group, time) = (inode.permissions(), inode.user, inode.group, inode.modified);
        let content = match inode.kind() {
            Kind::File if self.files.contains_key(&number) => Content::File(self.files[&number].clone()),
            Kind::File => {
                let bytes: Arc<[u8]> = self.bytes(source, number, MOST_FILE_BYTES as usize, room)?.into();
                self.files.insert(number, bytes.clone());
                Content::File(bytes)
            }
            Kind::Directory if self.depth == MOST_DEPTH => {
                return Err(Error::Damaged("directories are nested too deeply"));
            }
            Kind::Directory if self.directories.insert(number) => self.directory(source, number, room)?,
            kind @ (Kind::BlockDevice | Kind::CharacterDevice) => {
                Content::Device(kind, (inode.addresses[0] as u16).to_be_bytes())
            }
            Kind::Directory | Kind::Other => return Ok(None),
        };
        self.counts.insert(self.path.clone(), Counts { links: inode.links, size: inode.size });
        Ok(Some(Tree { attributes: Attributes { permissions, user, group, time }, content }))
    }

    fn bytes(
        &mut self,
        source: &mut impl Inodes,
        number: InodeNumber,
        most: usize,
        room: &mut Allowance,
    ) -> Result<Vec<u8>> {
        let size = source.inode(number)?.size as usize;
        if size > most {
            return Err(Error::Damaged("a file is impossibly large"));
        }
        room.spend(size)?;
        let mut bytes = vec![0; size];
        if let Err(error) = source.read_into(number, &mut bytes) {
            self.losses.push((self.path.clone(), error));
        }
        Ok(bytes)
    }

    fn directory(
        &mut self,
        source: &mut impl Inodes,
        number: InodeNumber,
        room: &mut Allowance,
    ) -> Result<Content> {
        let bytes = self.bytes(source, number, MOST_DIRECTORY_BYTES, room)?;
        let entries: Vec<_> = directory::decode(&bytes).filter(|entry| !entry.is_dots()).collect();
        let (length, mut children) = (self.path.len(), BTreeMap::new());
        room.spend(entries.len() * (Allowance::NAME + length))?;
        self.depth += 1;
        for entry in entries {
            self.path.push(b'/');
            self.path.extend(&entry.name);
            if let Some(tree) = self.read(source, entry.inode, room) {
                // A kernel finds the first of two equal names.
                children.entry(entry.name).or_insert(tree);
            }
            self.path.truncate(length);
        }
        self.depth -= 1;
        Ok(Content::Directory(children))
    }
}
