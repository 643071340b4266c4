//! The bytes of a superblock, an inode and a list of blocks, in both editions.
//! Words are little-endian, and a long's high word comes first.

use super::{Attributes, FIRST_INODE_BLOCK, InodeNumber};
use byteorder::{ByteOrder, LE};

pub const BLOCK_BYTES: usize = 512;
pub const NAME_BYTES: usize = 14;
pub const ADDRESSES: usize = 13;

pub type Block = [u8; BLOCK_BYTES];

pub fn padded(bytes: &[u8]) -> Block {
    let mut block = [0; BLOCK_BYTES];
    block[..bytes.len()].copy_from_slice(bytes);
    block
}

pub fn word(bytes: &[u8]) -> u16 {
    LE::read_u16(bytes)
}

pub fn word_bytes(words: &[u16]) -> Vec<u8> {
    let mut bytes = vec![0; 2 * words.len()];
    LE::write_u16_into(words, &mut bytes);
    bytes
}

pub fn long(bytes: &[u8]) -> u32 {
    LE::read_u32(bytes).rotate_left(u16::BITS)
}

fn long_bytes(value: u32) -> [u8; 4] {
    let mut bytes = [0; 4];
    LE::write_u32(&mut bytes, value.rotate_left(u16::BITS));
    bytes
}

/// Which Unix a file system is laid out for. The Fifth Edition's is the Sixth's, and 2.9BSD's is neither.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edition {
    Sixth,
    Seventh,
}

// The Sixth Edition's mode bits.
const ALLOCATED: u16 = 0o100000;
const LARGE: u16 = 0o010000;
const OLD_KIND: u16 = 0o060000;
const SMALL_FILE_BLOCKS: usize = 8;
/// PWB counts free blocks and inodes in the Sixth Edition's padding, and its `ar` goes by that.
const PWB_TOTALS: usize = 496;

impl Edition {
    fn pick<T>(self, sixth: T, seventh: T) -> T {
        if self == Self::Sixth { sixth } else { seventh }
    }

    pub fn title(self) -> &'static str {
        self.pick("Sixth Edition", "Seventh Edition")
    }

    pub fn root(self) -> InodeNumber {
        self.pick(1, 2)
    }

    pub fn most_blocks(self) -> u32 {
        self.pick(u16::MAX.into(), 1 << 24)
    }

    pub(super) fn most_file_bytes(self) -> usize {
        self.pick((1 << 24) - 1, 1_082_201_088)
    }

    pub(crate) fn inode_bytes(self) -> usize {
        self.pick(32, 64)
    }

    pub(super) fn inodes_per_block(self) -> u32 {
        (BLOCK_BYTES / self.inode_bytes()) as u32
    }

    pub(super) fn free_list_entries(self) -> usize {
        self.pick(100, 50)
    }

    /// How many data blocks lie under `levels` levels of indirect blocks.
    pub(super) fn span(self, levels: u32) -> usize {
        self.pick(256usize, 128).pow(levels)
    }

    /// For each address of an inode, how many levels of indirect blocks lie under it.
    pub(super) fn levels(self, is_large: bool) -> &'static [u32] {
        let sixth: &[u32] = if is_large { &[1, 1, 1, 1, 1, 1, 1, 2] } else { &[0; SMALL_FILE_BLOCKS] };
        self.pick(sixth, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3])
    }

    pub(super) fn is_large(self, blocks: usize) -> bool {
        self == Self::Sixth && blocks > SMALL_FILE_BLOCKS
    }

    /// How many a file needs besides its data blocks.
    pub(super) fn indirect_blocks(self, mut data_blocks: usize) -> usize {
        let mut count = 0;
        for &levels in self.levels(self.is_large(data_blocks)) {
            let own = data_blocks.min(self.span(levels));
            count += (1..=levels).map(|level| own.div_ceil(self.span(level))).sum::<usize>();
            data_blocks -= own;
        }
        count
    }

    pub(super) fn decode_blocks(self, bytes: &[u8]) -> Vec<u32> {
        let number = |bytes: &[u8]| if self == Self::Sixth { word(bytes).into() } else { long(bytes) };
        bytes.chunks_exact(self.pick(2, 4)).map(number).collect()
    }

    pub(super) fn encode_blocks(self, blocks: &[u32]) -> Vec<u8> {
        let (mut bytes, skipped) = (Vec::with_capacity(4 * blocks.len()), self.pick(2, 0));
        blocks.iter().for_each(|&block| bytes.extend_from_slice(&long_bytes(block)[skipped..]));
        bytes
    }

    /// A count, then that many block numbers. The first names the block with the next piece, or is 0.
    pub(super) fn encode_free_piece(self, blocks: &[u32]) -> Vec<u8> {
        [word_bytes(&[blocks.len() as u16]), self.encode_blocks(blocks)].concat()
    }

    pub(super) fn decode_free_piece(self, bytes: &[u8]) -> Option<Vec<u32>> {
        let count = usize::from(word(bytes));
        (count <= self.free_list_entries()).then(|| self.decode_blocks(&bytes[2..])[..count].to_vec())
    }

    /// Where the superblock holds its piece of the free list.
    pub(super) fn free_list_offset(self) -> usize {
        self.pick(4, 6)
    }

    pub(crate) fn time_offset(self) -> usize {
        self.pick(412, 414)
    }
}

#[derive(Clone, Copy)]
pub struct Superblock {
    pub edition: Edition,
    pub first_data_block: u32,
    pub size: u32,
    /// 2.9BSD's layout is the Seventh Edition's with blocks twice as large. We only read it.
    pub is_wide: bool,
}

impl Superblock {
    /// How many blocks of 512 bytes make one of its own.
    pub fn sectors(&self) -> u32 {
        if self.is_wide { 2 } else { 1 }
    }

    pub fn span(&self, levels: u32) -> usize {
        self.edition.span(levels) * (self.sectors() as usize).pow(levels)
    }

    pub fn levels(&self, is_large: bool) -> &'static [u32] {
        if self.is_wide { &[0, 0, 0, 0, 1, 2, 3] } else { self.edition.levels(is_large) }
    }

    /// The Sixth Edition counts the blocks of inodes, where the Seventh names the first after them.
    fn uncounted_blocks(edition: Edition) -> u32 {
        edition.pick(FIRST_INODE_BLOCK, 0)
    }

    pub fn decode(edition: Edition, block: &[u8]) -> Self {
        let first_data_block = u32::from(word(block)) + Self::uncounted_blocks(edition);
        Self {
            edition,
            first_data_block,
            size: edition.pick(word(&block[2..]).into(), long(&block[2..])),
            is_wide: false,
        }
    }

    /// The cache of free inodes is left empty, for the kernel to fill.
    pub fn encode(
        &self,
        block: &mut Block,
        time: u32,
        free_list: &[u32],
        [free_blocks, free_inodes]: [usize; 2],
    ) {
        let edition = self.edition;
        let start = (self.first_data_block - Self::uncounted_blocks(edition)) as u16;
        let head = [
            &word_bytes(&[start])[..],
            &edition.encode_blocks(&[self.size]),
            &edition.encode_free_piece(free_list),
        ];
        let totals = [&long_bytes(free_blocks as u32)[..], &word_bytes(&[free_inodes as u16])].concat();
        let tail = [&long_bytes(time)[..], edition.pick(&[][..], &totals)].concat();
        block[..edition.time_offset()].copy_from_slice(&padded(&head.concat())[..edition.time_offset()]);
        block[edition.time_offset()..][..tail.len()].copy_from_slice(&tail);
        if edition == Edition::Sixth {
            let totals = word_bytes(&[free_blocks as u16, free_inodes as u16]);
            block[PWB_TOTALS..][..totals.len()].copy_from_slice(&totals);
        }
    }

    /// Neither format has a magic number.
    pub fn is_plausible(&self) -> bool {
        (FIRST_INODE_BLOCK + 1..self.size).contains(&self.first_data_block)
            && self.size <= self.edition.most_blocks()
    }

    pub fn inode_count(&self) -> usize {
        let sectors = (self.first_data_block - FIRST_INODE_BLOCK) * self.sectors();
        (sectors * self.edition.inodes_per_block()).min(u16::MAX.into()) as usize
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

/// An inode of either edition, with the Seventh's mode bits.
#[derive(Debug, Clone, Default)]
pub struct Inode {
    pub mode: u16,
    pub links: u16,
    pub user: u16,
    pub group: u16,
    pub size: u32,
    /// A device has its number first.
    pub addresses: [u32; ADDRESSES],
    /// In the Sixth Edition, whether the addresses are of indirect blocks.
    pub is_large: bool,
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

    pub(crate) fn decode(edition: Edition, bytes: &[u8]) -> Self {
        if edition == Edition::Sixth {
            return Self::decode_sixth(bytes);
        }
        let [mode, links, user, group] = [0, 2, 4, 6].map(|offset| word(&bytes[offset..]));
        let [size, accessed, modified, changed] = [8, 52, 56, 60].map(|offset| long(&bytes[offset..]));
        let addresses = std::array::from_fn(|index| triple(&bytes[12 + 3 * index..]));
        Self { mode, links, user, group, size, addresses, is_large: false, accessed, modified, changed }
    }

    fn decode_sixth(bytes: &[u8]) -> Self {
        let old = word(bytes);
        let kind = if old & OLD_KIND == 0 { Kind::File as u16 } else { old & OLD_KIND };
        let mode = if old & ALLOCATED == 0 { 0 } else { kind | old & 0o7777 };
        let [links, user, group] = [2, 3, 4].map(|offset| bytes[offset].into());
        let address =
            |index| if index < SMALL_FILE_BLOCKS { word(&bytes[8 + 2 * index..]).into() } else { 0 };
        let (size, addresses, modified) =
            (triple(&bytes[5..]), std::array::from_fn(address), long(&bytes[28..]));
        let (is_large, accessed) = (old & LARGE != 0, long(&bytes[24..]));
        Self { mode, links, user, group, size, addresses, is_large, accessed, modified, changed: modified }
    }

    pub(super) fn encode(&self, edition: Edition) -> Vec<u8> {
        let times = [self.accessed, self.modified, self.changed].map(long_bytes).concat();
        if edition == Edition::Seventh {
            let words = word_bytes(&[self.mode, self.links, self.user, self.group]);
            return [
                &words[..],
                &long_bytes(self.size),
                &self.addresses.map(triple_bytes).concat(),
                &[0],
                &times,
            ]
            .concat();
        }
        let mode =
            if self.is_free() { 0 } else { ALLOCATED | self.mode | if self.is_large { LARGE } else { 0 } };
        let bytes = [self.links, self.user, self.group].map(|value| value as u8);
        let addresses = edition.encode_blocks(&self.addresses[..SMALL_FILE_BLOCKS]);
        [&word_bytes(&[mode])[..], &bytes, &triple_bytes(self.size), &addresses, &times[..8]].concat()
    }
}

/// A number of 24 bits: its high byte, then its low word.
pub fn triple(bytes: &[u8]) -> u32 {
    long(&[bytes[0], 0, bytes[1], bytes[2]])
}

fn triple_bytes(value: u32) -> [u8; 3] {
    let [high, _, low, middle] = long_bytes(value);
    [high, low, middle]
}
