//! The First Edition's two packs. Its file system is not one that we can change, so they are kept whole.

use shellmound_tools::fs::{Attributes, BLOCK_BYTES, Tree};

/// Their names in the system's tree, which are those of their drives.
pub const ROOT_PACK: &str = "rf0";
pub const USER_PACK: &str = "rk0";

pub const ONLY_BOOTED: &str = "the First Edition can only be booted: it has no pipes to carry a command \
    file's input and output, and its programs make system calls that later kernels dropped";

const ROOT_INODE: usize = 41;
const INODE_BYTES: usize = 32;
/// An inode's number and eight characters.
const ENTRY_BYTES: usize = 10;

/// Which of the two this is, if it holds a First Edition file system.
pub fn pack_name(pack: &[u8]) -> Option<&'static str> {
    let word = |at: usize| Some(usize::from(u16::from_le_bytes(*pack.get(at..)?.first_chunk()?)));
    // Inode 1 starts block 2. Its flags come first, and its first block is its fourth word.
    let inode = (ROOT_INODE + 31) * INODE_BYTES;
    let is_directory = word(inode)? & 0o140000 == 0o140000;
    let directory =
        pack.get(word(inode + 6)? * BLOCK_BYTES..)?.get(..BLOCK_BYTES).filter(|_| is_directory)?;
    let entry = |name: &str| {
        let name = format!("{name:\0<8}");
        directory.as_chunks::<ENTRY_BYTES>().0.iter().find(|entry| entry[2..] == *name.as_bytes())
    };
    entry(".").filter(|entry| entry[..2] == [ROOT_INODE as u8, 0])?;
    Some(if entry("etc").is_some() && entry("bin").is_some() { ROOT_PACK } else { USER_PACK })
}

/// A tree that holds only this pack, if it is one.
pub(super) fn as_tree(pack: &[u8]) -> Option<Tree> {
    let owned = |permissions| Attributes { permissions, user: 0, group: 0, time: 0 };
    let mut tree = Tree::directory(owned(0o755));
    tree.insert(pack_name(pack)?, Tree::file(owned(0o444), pack)).ok().map(|()| tree)
}

/// The first root pack among the trees, with the first pack for /usr.
pub(super) fn gather(trees: &[Tree]) -> Option<Tree> {
    let has = |name| {
        trees.iter().find(|tree| tree.get(name).and_then(Tree::bytes).and_then(pack_name) == Some(name))
    };
    let mut system = has(ROOT_PACK)?.clone();
    if let Some(pack) = has(USER_PACK).and_then(|tree| tree.get(USER_PACK)) {
        system.insert(USER_PACK, pack.clone()).ok()?;
    }
    Some(system)
}
