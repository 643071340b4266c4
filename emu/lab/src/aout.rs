//! The header and the name list of a PDP-11 program or object file.

use byteorder::{ByteOrder, LittleEndian};
use std::ops::Range;

pub const HEADER_BYTES: usize = 16;
const SYMBOL_BYTES: usize = 12;
const NAME_BYTES: usize = 8;
const EXTERNAL: u16 = 0o40;

/// Sizes are in bytes.
pub struct Header {
    pub magic: u16,
    pub text: usize,
    pub data: usize,
    pub zeros: usize,
    names: usize,
    has_relocation: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Undefined,
    Text,
    /// The part of the data that starts as zeros.
    Zeros,
    Other,
}

pub struct Symbol<'a> {
    /// Cut to eight characters.
    pub name: &'a [u8],
    pub section: Section,
    pub is_external: bool,
    pub address: u16,
}

impl Header {
    pub fn read(file: &[u8]) -> Option<Self> {
        let mut words = [0; HEADER_BYTES / 2];
        LittleEndian::read_u16_into(file.get(..HEADER_BYTES)?, &mut words);
        let [_, text, data, zeros, names, _, _, is_stripped] = words.map(usize::from);
        Some(Self { magic: words[0], text, data, zeros, names, has_relocation: is_stripped == 0 })
    }

    /// Where it lies in the file.
    pub fn name_list(&self) -> Range<usize> {
        let start = HEADER_BYTES + (self.text + self.data) * if self.has_relocation { 2 } else { 1 };
        start..start + self.names
    }
}

pub fn symbols(name_list: &[u8]) -> impl Iterator<Item = Symbol<'_>> {
    name_list.as_chunks::<SYMBOL_BYTES>().0.iter().map(|entry| {
        let (name, numbers) = entry.split_at(NAME_BYTES);
        let kind = u16::from(numbers[0]);
        Symbol {
            name: name.split(|&byte| byte == 0).next().unwrap_or(name),
            section: match kind & !EXTERNAL {
                0 => Section::Undefined,
                2 => Section::Text,
                4 => Section::Zeros,
                _ => Section::Other,
            },
            is_external: kind & EXTERNAL != 0,
            address: LittleEndian::read_u16(&numbers[2..]),
        }
    })
}
