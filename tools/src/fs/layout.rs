//! The bytes of a superblock and an inode. Words are little-endian, and a long's high word comes first.

use super::{Attributes, FIRST_INODE_BLOCK};

pub const BLOCK_BYTES: usize = 512;
pub const NAME_BYTES: usize = 14;
pub const INODE_BYTES: usize = 64;
pub const INODES_PER_BLOCK: u32 = 8;
pub const FREE_LIST_ENTRIES: usize = 50;
pub const ADDRESSES: usize = 13;

pub type Block = [u8; BLOCK_BYTES];

pub fn padded(bytes: &[u8]) -> Block {
    let mut block = [0; BLOCK_BYTES];
    block[..bytes.len()].copy_from_slice(bytes);
    block
}

pub fn word(bytes: &[u8]) -> u16 {
    u16::from_le_bytes([bytes[0], bytes[1]])
}

pub fn long(bytes: &[u8]) -> u32 {
    u32::from(word(bytes)) << 16 | u32::from(word(&bytes[2..]))
}

pub fn long_bytes(value: u32) -> [u8; 4] {
    value.rotate_left(16).to_le_bytes()
}

/// A count, then that many block numbers. The first names the block with the next piece, or is 0.
pub fn free_list_piece(blocks: &[u32]) -> Vec<u8> {
    (blocks.len() as u16)
        .to_le_bytes()
        .into_iter()
        .chain(blocks.iter().flat_map(|&block| long_bytes(block)))
        .collect()
}

#[derive(Clone, Copy)]
pub struct Superblock {
    pub first_data_block: u32,
    pub size: u32,
    pub time: u32,
}

impl Superblock {
    const SIZE: usize = 2;
    const FREE_LIST: usize = 6;
    const TIME: usize = 414;
    const FREE_BLOCK_TOTAL: usize = 418;
    const FREE_INODE_TOTAL: usize = 422;

    pub fn decode(block: &Block) -> Self {
        Self {
            first_data_block: word(block).into(),
            size: long(&block[Self::SIZE..]),
            time: long(&block[Self::TIME..]),
        }
    }

    /// The cache of free inodes is left empty, for the kernel to fill.
    pub fn encode(&self, block: &mut Block, free_list: &[u32], free_blocks: usize, free_inodes: usize) {
        block[..Self::TIME].fill(0);
        let mut put =
            |offset: usize, bytes: &[u8]| block[offset..offset + bytes.len()].copy_from_slice(bytes);
        put(0, &(self.first_data_block as u16).to_le_bytes());
        put(Self::SIZE, &long_bytes(self.size));
        put(Self::FREE_LIST, &free_list_piece(free_list));
        put(Self::TIME, &long_bytes(self.time));
        put(Self::FREE_BLOCK_TOTAL, &long_bytes(free_blocks as u32));
        put(Self::FREE_INODE_TOTAL, &(free_inodes as u16).to_le_bytes());
    }

    /// The format has no magic number. An inode holds block numbers of 24 bits.
    pub fn is_plausible(&self) -> bool {
        FIRST_INODE_BLOCK < self.first_data_block && self.first_data_block < self.size && self.size <= 1 << 24
    }

    pub fn inode_count(&self) -> usize {
        ((self.first_data_block - FIRST_INODE_BLOCK) * INODES_PER_BLOCK).min(u16::MAX.into()) as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u16)]
pub enum Kind {
    File = 0o100000,
    Directory = 0o040000,
    CharacterDevice = 0o020000,
    BlockDevice = 0o060000,
    /// A free inode, or a kind that we do not handle.
    Other = 0,
}

#[derive(Debug, Clone, Default)]
pub struct Inode {
    pub mode: u16,
    pub links: u16,
    pub user: u16,
    pub group: u16,
    pub size: u32,
    /// Ten blocks, then a single, a double and a triple indirect block. A device has its number first.
    pub addresses: [u32; ADDRESSES],
    pub accessed: u32,
    pub modified: u32,
    pub changed: u32,
}

impl Inode {
    pub(super) fn new(kind: Kind, Attributes { permissions, user, group, time }: Attributes) -> Self {
        let mode = kind as u16 | permissions & 0o7777;
        Self { mode, user, group, accessed: time, modified: time, changed: time, ..Self::default() }
    }

    pub fn kind(&self) -> Kind {
        let known = [Kind::File, Kind::Directory, Kind::CharacterDevice, Kind::BlockDevice];
        known.into_iter().find(|&kind| kind as u16 == self.mode & 0o170000).unwrap_or(Kind::Other)
    }

    pub fn permissions(&self) -> u16 {
        self.mode & 0o7777
    }

    pub(super) fn is_free(&self) -> bool {
        self.mode == 0
    }

    pub(super) fn decode(bytes: &[u8]) -> Self {
        let [mode, links, user, group] = [0, 2, 4, 6].map(|offset| word(&bytes[offset..]));
        let [size, accessed, modified, changed] = [8, 52, 56, 60].map(|offset| long(&bytes[offset..]));
        let address = |bytes: &[u8]| u32::from(bytes[0]) << 16 | u32::from(word(&bytes[1..]));
        let addresses = std::array::from_fn(|index| address(&bytes[12 + 3 * index..]));
        Self { mode, links, user, group, size, addresses, accessed, modified, changed }
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let mut bytes: Vec<u8> =
            [self.mode, self.links, self.user, self.group].map(u16::to_le_bytes).concat();
        bytes.extend(long_bytes(self.size));
        bytes.extend(
            self.addresses.iter().flat_map(|&block| [(block >> 16) as u8, block as u8, (block >> 8) as u8]),
        );
        bytes.push(0);
        bytes.extend([self.accessed, self.modified, self.changed].map(long_bytes).concat());
        bytes
    }
}
