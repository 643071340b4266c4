//! Directories: finding names, and making new ones.

use super::{Attributes, Blocks, Error, FileSystem, Inode, InodeNumber, Kind, NAME_BYTES, Result, layout};
use byteorder::{BE, ByteOrder};

const ENTRY_BYTES: usize = 2 + NAME_BYTES;
pub(super) const MOST_DIRECTORY_BYTES: usize = ENTRY_BYTES << 16;

/// A name in a directory. An image may hold any bytes there, `/` included.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub name: Vec<u8>,
    pub inode: InodeNumber,
}

impl Entry {
    fn decode(bytes: &[u8]) -> Self {
        Self {
            inode: layout::word(bytes),
            name: bytes[2..].iter().copied().take_while(|&byte| byte != 0).collect(),
        }
    }

    pub(super) fn is_dots(&self) -> bool {
        self.name == b"." || self.name == b".."
    }
}

fn shown(name: &[u8]) -> String {
    String::from_utf8_lossy(name).into_owned()
}

pub(super) fn check_name(name: &[u8]) -> Result<()> {
    if name.len() > NAME_BYTES {
        return Err(Error::NameTooLong(shown(name)));
    }
    if name.is_empty() || name.contains(&b'/') || name.contains(&0) {
        return Err(Error::BadName(shown(name)));
    }
    Ok(())
}

pub(super) fn decode(bytes: &[u8]) -> impl Iterator<Item = Entry> {
    bytes.chunks_exact(ENTRY_BYTES).filter(|entry| layout::word(entry) != 0).map(Entry::decode)
}

pub(super) fn encode(name: &[u8], inode: InodeNumber) -> impl Iterator<Item = u8> {
    layout::word_bytes(&[inode])
        .into_iter()
        .chain(name.iter().copied())
        .chain(std::iter::repeat(0))
        .take(ENTRY_BYTES)
}

impl<B: Blocks> FileSystem<B> {
    /// The names in a directory, without `.` and `..`.
    pub fn entries(&mut self, directory: InodeNumber) -> Result<Vec<Entry>> {
        Ok(self.all_entries(directory)?.into_iter().filter(|entry| !entry.is_dots()).collect())
    }

    pub(super) fn all_entries(&mut self, directory: InodeNumber) -> Result<Vec<Entry>> {
        if self.inode(directory)?.size as usize > MOST_DIRECTORY_BYTES {
            return Err(Error::Damaged("a directory is impossibly large"));
        }
        Ok(decode(&self.read(directory)?).collect())
    }

    pub fn find(&mut self, directory: InodeNumber, name: &[u8]) -> Result<Option<InodeNumber>> {
        Ok(self.entries(directory)?.into_iter().find(|entry| entry.name == name).map(|entry| entry.inode))
    }

    /// Follows a path from the root.
    pub fn lookup(&mut self, path: &str) -> Result<InodeNumber> {
        let mut inode = self.root();
        for name in path.split('/').filter(|name| !matches!(*name, "" | ".")) {
            let is_directory = self.inode(inode)?.kind() == Kind::Directory;
            let found = if is_directory { self.find(inode, name.as_bytes())? } else { None };
            inode = found.ok_or_else(|| Error::NotFound(path.to_owned()))?;
        }
        Ok(inode)
    }

    /// Makes a file, or replaces the contents and attributes of the one that has this name.
    pub fn write_file(
        &mut self,
        directory: InodeNumber,
        name: &[u8],
        attributes: Attributes,
        bytes: &[u8],
    ) -> Result<InodeNumber> {
        match self.find(directory, name)? {
            Some(number) if self.inode(number)?.kind() == Kind::File => {
                self.write(number, bytes)?;
                let inode = self.inode_mut(number)?;
                let Inode { links, size, addresses, is_large, .. } = *inode;
                *inode = Inode { links, size, addresses, is_large, ..Inode::new(Kind::File, attributes) };
                Ok(number)
            }
            Some(_) => Err(Error::Exists(shown(name))),
            None => {
                let number = self.allocate_inode(Kind::File, attributes)?;
                let named = self.write(number, bytes).and_then(|()| self.link(directory, name, number));
                self.keep_if(named, number)
            }
        }
    }

    /// A new inode that could not be filled or named is given back.
    fn keep_if(&mut self, outcome: Result<()>, number: InodeNumber) -> Result<InodeNumber> {
        if outcome.is_err() {
            self.free_inode(number).ok();
        }
        outcome.map(|()| number)
    }

    /// Makes a directory, unless there is one of this name already.
    pub fn make_directory(
        &mut self,
        parent: InodeNumber,
        name: &[u8],
        attributes: Attributes,
    ) -> Result<InodeNumber> {
        match self.find(parent, name)? {
            Some(number) if self.inode(number)?.kind() == Kind::Directory => Ok(number),
            Some(_) => Err(Error::NotADirectory(shown(name))),
            None => {
                let number = self.new_directory(parent, attributes)?;
                let named = self.link(parent, name, number);
                if named.is_err() {
                    // Its `..` was counted.
                    self.inode_mut(parent)?.links -= 1;
                }
                self.keep_if(named, number)
            }
        }
    }

    pub(super) fn new_directory(
        &mut self,
        parent: InodeNumber,
        attributes: Attributes,
    ) -> Result<InodeNumber> {
        let number = self.allocate_inode(Kind::Directory, attributes)?;
        let filled = self.link(number, b".", number).and_then(|()| self.link(number, b"..", parent));
        self.keep_if(filled, number)
    }

    pub fn make_device(
        &mut self,
        directory: InodeNumber,
        name: &[u8],
        kind: Kind,
        device: [u8; 2],
        attributes: Attributes,
    ) -> Result<()> {
        let number = self.new_device(kind, device, attributes)?;
        let named = self.link(directory, name, number);
        self.keep_if(named, number).map(drop)
    }

    pub(super) fn new_device(
        &mut self,
        kind: Kind,
        device: [u8; 2],
        attributes: Attributes,
    ) -> Result<InodeNumber> {
        let number = self.allocate_inode(kind, attributes)?;
        self.inode_mut(number)?.addresses[0] = BE::read_u16(&device).into();
        Ok(number)
    }

    /// Removes a name, and with the last one its file. A directory must be empty.
    pub fn remove(&mut self, directory: InodeNumber, name: &[u8]) -> Result<()> {
        let number = self.find(directory, name)?.ok_or_else(|| Error::NotFound(shown(name)))?;
        let mut unlinked = vec![number];
        if self.inode(number)?.kind() == Kind::Directory {
            if !self.entries(number)?.is_empty() {
                return Err(Error::NotEmpty(shown(name)));
            }
            unlinked.extend(self.all_entries(number)?.iter().map(|dots| dots.inode));
        }
        self.clear_entry(directory, name)?;
        for number in unlinked {
            let inode = self.inode_mut(number)?;
            inode.links = inode.links.saturating_sub(1);
        }
        if self.inode(number)?.links == 0 { self.free_inode(number) } else { Ok(()) }
    }

    pub(super) fn clear_entry(&mut self, directory: InodeNumber, name: &[u8]) -> Result<()> {
        let mut bytes = self.read(directory)?;
        for entry in bytes.chunks_exact_mut(ENTRY_BYTES).filter(|entry| Entry::decode(entry).name == name) {
            entry[..2].fill(0);
        }
        self.write(directory, &bytes)
    }

    /// Gives an inode one more name.
    pub fn link(&mut self, directory: InodeNumber, name: &[u8], number: InodeNumber) -> Result<()> {
        check_name(name)?;
        let new: Vec<u8> = encode(name, number).collect();
        let mut bytes = self.read(directory)?;
        if bytes.chunks_exact(ENTRY_BYTES).any(|old| layout::word(old) != 0 && old[2..] == new[2..]) {
            return Err(Error::Exists(shown(name)));
        }
        let slot =
            bytes.chunks_exact(ENTRY_BYTES).take_while(|old| layout::word(old) != 0).count() * ENTRY_BYTES;
        bytes.splice(slot..bytes.len().min(slot + ENTRY_BYTES), new);
        self.write(directory, &bytes)?;
        let inode = self.inode_mut(number)?;
        inode.links = inode.links.saturating_add(1);
        Ok(())
    }
}
