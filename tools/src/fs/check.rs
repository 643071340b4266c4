//! Checks a file system, and mends what a sudden stop can leave.

use super::{Blocks, Error, FileSystem, InodeNumber, Kind, Result, SUPERBLOCK};
use std::collections::{BTreeMap, BTreeSet};

/// Something wrong with a file system.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("inode {0}: {1}")]
    BadBlocks(InodeNumber, &'static str),
    #[error("inode {0} claims block {1}, which is in use already")]
    SharedBlock(InodeNumber, u32),
    #[error("directory {0} has the name `{name}` for inode {2}, which is not in use", name = String::from_utf8_lossy(.1))]
    DanglingName(InodeNumber, Vec<u8>, InodeNumber),
    #[error("directory {0} lacks its `{1}`")]
    MissingDots(InodeNumber, &'static str, InodeNumber),
    #[error("inode {0} has no name")]
    Nameless(InodeNumber),
    #[error("inode {0} has {2} names, but a link count of {1}")]
    LinkCount(InodeNumber, u16, u16),
    #[error("the free list is wrong: {0}")]
    FreeList(String),
}

impl<B: Blocks> FileSystem<B> {
    /// A file that was removed while still open is no fault, and [`Self::repair`] frees it.
    pub fn check(&mut self) -> Result<Vec<Fault>> {
        let mut faults = Vec::new();
        let used = self.check_blocks(&mut faults)?;
        self.check_names(&mut faults)?;
        faults.extend(self.free_list_fault(used)?.map(Fault::FreeList));
        Ok(faults)
    }

    fn inodes_in_use(&self) -> Vec<InodeNumber> {
        (1..=InodeNumber::MAX)
            .zip(&self.inodes)
            .filter(|(_, inode)| !inode.is_free())
            .map(|(number, _)| number)
            .collect()
    }

    fn check_blocks(&mut self, faults: &mut Vec<Fault>) -> Result<Vec<bool>> {
        let mut used = vec![false; self.size() as usize];
        for number in self.inodes_in_use() {
            match self.blocks_held(number) {
                Ok(blocks) => {
                    let shared = blocks
                        .into_iter()
                        .filter(|&block| std::mem::replace(&mut used[block as usize], true));
                    faults.extend(shared.min().map(|block| Fault::SharedBlock(number, block)));
                }
                Err(Error::Damaged(why)) => faults.push(Fault::BadBlocks(number, why)),
                Err(error) => return Err(error),
            }
        }
        Ok(used)
    }

    /// Walks the tree from the root, and compares the names found with each link count.
    fn check_names(&mut self, faults: &mut Vec<Fault>) -> Result<()> {
        let root = self.root();
        let mut names = BTreeMap::<InodeNumber, u16>::new();
        let (mut waiting, mut seen) = (vec![(root, root)], BTreeSet::from([root]));
        while let Some((directory, parent)) = waiting.pop() {
            let entries = match self.all_entries(directory) {
                Err(Error::Damaged(why)) => {
                    faults.push(Fault::BadBlocks(directory, why));
                    continue;
                }
                entries => entries?,
            };
            for (dots, inode) in [(".", directory), ("..", parent)] {
                if !entries.iter().any(|entry| entry.name == dots.as_bytes()) {
                    faults.push(Fault::MissingDots(directory, dots, inode));
                }
            }
            for entry in entries {
                let Some(inode) = self.inode(entry.inode).ok().filter(|inode| !inode.is_free()) else {
                    faults.push(Fault::DanglingName(directory, entry.name, entry.inode));
                    continue;
                };
                if inode.kind() == Kind::Directory && !entry.is_dots() && seen.insert(entry.inode) {
                    waiting.push((entry.inode, directory));
                }
                let count = names.entry(entry.inode).or_default();
                *count = count.saturating_add(1);
            }
        }
        for number in self.inodes_in_use().into_iter().filter(|&number| number >= root) {
            match (self.inode(number)?.links, names.get(&number).copied()) {
                (0, None) => {}
                (_, None) => faults.push(Fault::Nameless(number)),
                (links, Some(count)) if links != count => faults.push(Fault::LinkCount(number, links, count)),
                _ => {}
            }
        }
        Ok(())
    }

    fn free_list_fault(&mut self, mut accounted: Vec<bool>) -> Result<Option<String>> {
        let edition = self.edition();
        let mut bytes = self.blocks.read(SUPERBLOCK)?[edition.free_list_offset()..].to_vec();
        loop {
            let Some(piece) = edition.decode_free_piece(&bytes) else {
                return Ok(Some("a piece of it has an impossible count".into()));
            };
            for &block in piece.iter().filter(|&&block| block != 0) {
                if !self.is_data_block(block) || std::mem::replace(&mut accounted[block as usize], true) {
                    return Ok(Some(format!("block {block} cannot be free")));
                }
            }
            match piece.first() {
                None | Some(0) => break,
                Some(&next) => bytes = self.blocks.read(next)?.to_vec(),
            }
        }
        let missing =
            accounted.iter().skip(self.superblock.first_data_block as usize).filter(|&&known| !known).count();
        Ok((missing > 0).then(|| format!("it lacks {missing} blocks")))
    }

    /// Mends names and link counts, and says whether anything needed it. A file with no name becomes
    /// `lost.N` in the root. [`Self::finish`] then writes a new free list. Faults in files' blocks are an error.
    pub fn repair(&mut self) -> Result<bool> {
        self.free_blocks()?;
        let (root, mut changed) = (self.root(), false);
        // Mending one kind of fault can change the others, so only the first kind found is mended each time.
        for _ in 0..2 * self.inodes.len() + 4 {
            let mut faults = self.check()?;
            changed |= !faults.is_empty();
            faults.retain(|fault| !matches!(fault, Fault::FreeList(_)));
            let Some(kind) = faults.first().map(std::mem::discriminant) else { break };
            faults.retain(|fault| std::mem::discriminant(fault) == kind);
            self.mend(faults)?;
        }
        for number in self.inodes_in_use() {
            if number > root && self.inode(number)?.links == 0 {
                self.free_inode(number)?;
                changed = true;
            }
        }
        Ok(changed)
    }

    fn mend(&mut self, mut faults: Vec<Fault>) -> Result<()> {
        // A lost directory may hold the other lost files.
        let is_lost_directory = |fault: &Fault| matches!(fault, Fault::Nameless(number) if self.inode(*number).is_ok_and(|inode| inode.kind() == Kind::Directory));
        if let Some(directory) = faults.iter().find(|fault| is_lost_directory(fault)) {
            faults = vec![directory.clone()];
        }
        for fault in faults {
            match fault {
                Fault::DanglingName(directory, name, _) => self.clear_entry(directory, &name)?,
                Fault::MissingDots(directory, dots, inode) => self.link(directory, dots.as_bytes(), inode)?,
                Fault::Nameless(number) => {
                    self.link(self.root(), format!("lost.{number}").as_bytes(), number)?
                }
                Fault::LinkCount(number, _, names) => self.inode_mut(number)?.links = names,
                Fault::BadBlocks(_, why) => return Err(Error::Damaged(why)),
                Fault::SharedBlock(..) | Fault::FreeList(_) => {}
            }
        }
        Ok(())
    }
}
