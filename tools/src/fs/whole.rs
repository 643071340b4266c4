//! Reads and writes whole trees. Each directory is written once, so that a large tree takes little time.

use super::directory::{check_name, encode};
use super::salvage::{Allowance, Salvage};
use super::tree::{Content, Tree};
use super::{Blocks, Error, FileSystem, InodeNumber, Kind, Result};
use std::collections::HashMap;

/// Files with holes can hold far more than their disk.
const MOST_TREE_BYTES: usize = 1 << 30;

type Written = HashMap<*const u8, InodeNumber>;

impl<B: Blocks> FileSystem<B> {
    /// A file or a directory, with all that is under it. A directory's second name is left out.
    pub fn read_tree(&mut self, top: InodeNumber) -> Result<Tree> {
        let mut salvage = Salvage::default();
        let tree = salvage.read(self, top, &mut Allowance(MOST_TREE_BYTES));
        match salvage.losses.into_iter().next() {
            Some((_, error)) => Err(error),
            None => tree.ok_or(Error::Damaged("a name refers to a free inode")),
        }
    }

    /// Lays what `tree` holds over a directory, as [`Tree::insert`] does. A name that is replaced leaves
    /// the file's other names as they were.
    pub fn write_tree(&mut self, directory: InodeNumber, tree: &Tree) -> Result<()> {
        self.write_branch(directory, tree, &mut Written::new())
    }

    fn write_branch(&mut self, directory: InodeNumber, tree: &Tree, written: &mut Written) -> Result<()> {
        let present: HashMap<_, _> =
            self.entries(directory)?.into_iter().map(|entry| (entry.name, entry.inode)).collect();
        let mut added = Vec::new();
        for (name, child) in tree.children() {
            check_name(name)?;
            if let Some(&old) = present.get(name) {
                let shown = String::from_utf8_lossy(name).into_owned();
                match (self.inode(old)?.kind() == Kind::Directory, child.is_directory()) {
                    (true, true) => {
                        self.write_branch(old, child, written)?;
                        continue;
                    }
                    (true, false) => return Err(Error::Exists(shown)),
                    (false, true) => return Err(Error::NotADirectory(shown)),
                    (false, false) => self.remove(directory, name)?,
                }
            }
            let number = self.write_new(directory, child, written)?;
            let inode = self.inode_mut(number)?;
            inode.links = inode.links.saturating_add(1);
            added.extend(encode(name, number));
        }
        if added.is_empty() {
            return Ok(());
        }
        let old = self.read(directory)?;
        self.write(directory, &[old, added].concat())
    }

    fn write_new(&mut self, parent: InodeNumber, tree: &Tree, written: &mut Written) -> Result<InodeNumber> {
        match &tree.content {
            Content::Directory(_) => {
                let number = self.new_directory(parent, tree.attributes)?;
                self.write_branch(number, tree, written).map(|()| number)
            }
            Content::File(bytes) => {
                if let Some(&number) = written.get(&bytes.as_ptr()) {
                    return Ok(number);
                }
                let number = self.allocate_inode(Kind::File, tree.attributes)?;
                written.insert(bytes.as_ptr(), number);
                self.write(number, bytes).map(|()| number)
            }
            Content::Device(kind, device) => self.new_device(*kind, *device, tree.attributes),
        }
    }
}
