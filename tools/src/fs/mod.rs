//! Sixth and Seventh Edition file systems, read and written from the host.
//!
//! Nothing in an image is trusted. Changes reach the inodes and the free list only in
//! [`FileSystem::finish`], which works the free list out afresh from what the files use.

mod check;
mod contents;
mod directory;
pub(crate) mod layout;
pub(crate) mod salvage;
pub(crate) mod tree;
mod whole;

pub use check::Fault;
pub use directory::Entry;
pub use layout::{BLOCK_BYTES, Block, Edition, Inode, Kind, NAME_BYTES};
#[doc(hidden)]
pub use tree::{Content, Tree};

use layout::Superblock;
use std::collections::BTreeSet;
use std::io;

pub type InodeNumber = u16;
pub type Result<T> = std::result::Result<T, Error>;

/// The root directory in the Seventh Edition, which our own disks follow.
pub const ROOT: InodeNumber = 2;
const SUPERBLOCK: u32 = 1;
const FIRST_INODE_BLOCK: u32 = 2;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("not a Sixth or Seventh Edition file system")]
    NotAFileSystem,
    #[error("the file system is damaged: {0}")]
    Damaged(&'static str),
    #[error("the disk is full")]
    Full,
    #[error("the file is too large for this kind of file system")]
    TooLarge,
    #[error("`{0}` is a directory that is not empty")]
    NotEmpty(String),
    #[error("the disk has no room for more files")]
    NoInodes,
    #[error("the name `{0}` is longer than {NAME_BYTES} characters")]
    NameTooLong(String),
    #[error("`{0}` cannot be a file's name")]
    BadName(String),
    #[error("`{0}` does not exist")]
    NotFound(String),
    #[error("`{0}` already exists")]
    Exists(String),
    #[error("`{0}` is not a directory")]
    NotADirectory(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Whatever holds an image.
pub trait Blocks {
    /// Blocks past the end of a short image read as zeros.
    fn read(&mut self, number: u32) -> io::Result<Block>;
    fn write(&mut self, number: u32, block: &Block) -> io::Result<()>;
}

/// An image in memory, which is only as long as its last written block.
impl Blocks for Vec<u8> {
    fn read(&mut self, number: u32) -> io::Result<Block> {
        let stored = self.get(number as usize * BLOCK_BYTES..).unwrap_or_default();
        Ok(layout::padded(&stored[..stored.len().min(BLOCK_BYTES)]))
    }

    fn write(&mut self, number: u32, block: &Block) -> io::Result<()> {
        let start = number as usize * BLOCK_BYTES;
        self.resize(self.len().max(start + BLOCK_BYTES), 0);
        self[start..start + BLOCK_BYTES].copy_from_slice(block);
        Ok(())
    }
}

/// Who owns a new file, who may use it, and its date in seconds since 1970.
#[derive(Debug, Clone, Copy)]
pub struct Attributes {
    pub permissions: u16,
    pub user: u16,
    pub group: u16,
    pub time: u32,
}

pub struct FileSystem<B> {
    blocks: B,
    superblock: Superblock,
    /// Inode 1 comes first.
    inodes: Vec<Inode>,
    changed_inodes: BTreeSet<InodeNumber>,
    /// Highest first. Found when it is first needed.
    free: Option<Vec<u32>>,
}

impl<B: Blocks> FileSystem<B> {
    /// Makes an empty file system of `size` blocks, with room for at least `files` files.
    pub fn format(edition: Edition, blocks: B, size: u32, files: u16, root: Attributes) -> Result<Self> {
        let inode_blocks = u32::from(files).max(ROOT.into()).div_ceil(edition.inodes_per_block());
        let superblock =
            Superblock { edition, first_data_block: FIRST_INODE_BLOCK + inode_blocks, size, is_wide: false };
        if !superblock.is_plausible() {
            return Err(Error::Full);
        }
        let inodes = vec![Inode::default(); superblock.inode_count()];
        let changed_inodes = (1..=inodes.len() as InodeNumber).collect();
        let mut file_system = Self { blocks, superblock, inodes, changed_inodes, free: None };
        if edition == Edition::Seventh {
            // By custom inode 1 collects bad blocks, and is never given out.
            file_system.allocate_inode(Kind::File, Attributes { permissions: 0, ..root })?;
        }
        file_system.new_directory(edition.root(), root)?;
        Ok(file_system)
    }

    pub fn open(mut blocks: B) -> Result<Self> {
        let (head, first_inodes) = (blocks.read(SUPERBLOCK)?, blocks.read(FIRST_INODE_BLOCK)?);
        let has_root = |Superblock { edition, .. }: &Superblock| {
            let bytes = &first_inodes[usize::from(edition.root() - 1) * edition.inode_bytes()..];
            Inode::decode(*edition, bytes).kind() == Kind::Directory
        };
        // A Seventh Edition size read as the Sixth's is its high word, and so too small.
        let readings = [Edition::Sixth, Edition::Seventh].map(|edition| Superblock::decode(edition, &head));
        let superblock = readings
            .into_iter()
            .find(|each| each.is_plausible() && has_root(each))
            .ok_or(Error::NotAFileSystem)?;
        Self::open_as(blocks, superblock)
    }

    /// The superblock must be plausible.
    pub(crate) fn open_as(mut blocks: B, superblock: Superblock) -> Result<Self> {
        let (edition, mut inodes) = (superblock.edition, Vec::new());
        let sectors = superblock.inode_count().div_ceil(edition.inodes_per_block() as usize);
        for number in (FIRST_INODE_BLOCK * superblock.sectors()..).take(sectors) {
            inodes.extend(
                blocks.read(number)?.chunks(edition.inode_bytes()).map(|bytes| Inode::decode(edition, bytes)),
            );
        }
        inodes.truncate(superblock.inode_count());
        Ok(Self { blocks, superblock, inodes, changed_inodes: BTreeSet::new(), free: None })
    }

    pub fn edition(&self) -> Edition {
        self.superblock.edition
    }

    pub fn root(&self) -> InodeNumber {
        self.edition().root()
    }

    /// The blocks and the inodes that no file uses.
    pub fn room(&mut self) -> Result<[usize; 2]> {
        Ok([self.free_blocks()?.len(), self.inodes.iter().filter(|inode| inode.is_free()).count()])
    }

    fn is_data_block(&self, block: u32) -> bool {
        (self.superblock.first_data_block..self.superblock.size).contains(&block)
    }

    /// In blocks.
    pub fn size(&self) -> u32 {
        self.superblock.size
    }

    pub fn inode(&self, number: InodeNumber) -> Result<&Inode> {
        let inode = usize::from(number).checked_sub(1).and_then(|index| self.inodes.get(index));
        inode.ok_or(Error::Damaged("a name refers to an inode that does not exist"))
    }

    fn inode_mut(&mut self, number: InodeNumber) -> Result<&mut Inode> {
        self.inode(number)?;
        self.changed_inodes.insert(number);
        Ok(&mut self.inodes[usize::from(number) - 1])
    }

    fn allocate_inode(&mut self, kind: Kind, attributes: Attributes) -> Result<InodeNumber> {
        let number = self.inodes.iter().position(Inode::is_free).ok_or(Error::NoInodes)? as InodeNumber + 1;
        *self.inode_mut(number)? = Inode::new(kind, attributes);
        Ok(number)
    }

    /// Writes the inodes, the free list and the superblock, which is dated `time`.
    pub fn finish(mut self, time: u32) -> Result<B> {
        let (edition, per_block) = (self.edition(), self.edition().inodes_per_block());
        let groups: BTreeSet<u32> =
            self.changed_inodes.iter().map(|&n| u32::from(n - 1) / per_block).collect();
        for group in groups {
            let inodes = self.inodes.iter().skip((group * per_block) as usize).take(per_block as usize);
            let bytes: Vec<u8> = inodes.flat_map(|inode| inode.encode(edition)).collect();
            self.blocks.write(FIRST_INODE_BLOCK + group, &layout::padded(&bytes))?;
        }
        let (room, free) = (self.room()?, std::mem::take(self.free_blocks()?));
        let head = self.chain_free_blocks(&free)?;
        let mut block = self.blocks.read(SUPERBLOCK)?;
        self.superblock.encode(&mut block, time, &head, room);
        self.blocks.write(SUPERBLOCK, &block)?;
        Ok(self.blocks)
    }

    /// Writes the free list, and returns the piece of it that the superblock holds. The lowest free
    /// blocks carry the list, so that the rest of a new image is zeros and need not be stored.
    fn chain_free_blocks(&mut self, free: &[u32]) -> Result<Vec<u32>> {
        let (edition, entries) = (self.edition(), self.edition().free_list_entries());
        let (listed, carriers) = free.split_at(free.len() - free.len() / entries);
        let mut listed = listed.iter().copied();
        let mut piece = vec![0];
        for &carrier in carriers {
            piece.extend(listed.by_ref().take(entries - 1));
            self.blocks.write(carrier, &layout::padded(&edition.encode_free_piece(&piece)))?;
            piece = vec![carrier];
        }
        piece.extend(listed);
        Ok(piece)
    }

    fn find_free_blocks(&mut self) -> Result<Vec<u32>> {
        let mut used = vec![false; self.superblock.size as usize];
        let last_in_use = self.inodes.iter().rposition(|inode| !inode.is_free()).map_or(0, |index| index + 1);
        for number in 1..=last_in_use as InodeNumber {
            for block in self.blocks_held(number)? {
                if std::mem::replace(&mut used[block as usize], true) {
                    return Err(Error::Damaged("two files claim one block"));
                }
            }
        }
        Ok((self.superblock.first_data_block..self.superblock.size)
            .rev()
            .filter(|&block| !used[block as usize])
            .collect())
    }

    fn free_blocks(&mut self) -> Result<&mut Vec<u32>> {
        let free = self.free.take().map_or_else(|| self.find_free_blocks(), Ok)?;
        Ok(self.free.insert(free))
    }
}
