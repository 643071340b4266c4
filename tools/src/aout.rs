//! The Seventh Edition's a.out format: a header, text, data, and symbols of eight characters.
//!
//! The Prime's is ours, and alike but for its magic number, sizes in words, and left byte first.

use crate::link::{Image, Symbol};
use crate::{Section, Target};

const SEPARATE_I_AND_D: u16 = 0o411;
/// It is also the version: another layout would have another number.
const PRIME_FORMAT_1: u16 = 0o421;
/// In the header's unused word, this tells our kernel that there are no floating-point registers to save.
const NO_FLOAT: u16 = u16::from_le_bytes(*b"nf");
/// The library's floating-point routines define this.
const FLOAT_SYMBOL: &str = "fltused";
const RELOCATION_STRIPPED: u16 = 1;
const EXTERNAL: u16 = 0o40;
const NAME_BYTES: usize = 8;
const SYMBOL_BYTES: usize = NAME_BYTES + 4;

type WordBytes = fn(u16) -> [u8; 2];

pub fn write(image: &Image) -> Vec<u8> {
    let (magic, word): (_, WordBytes) = match image.target {
        Target::Pdp11 => (SEPARATE_I_AND_D, u16::to_le_bytes),
        Target::Prime => (PRIME_FORMAT_1, u16::to_be_bytes),
    };
    let most_symbols = usize::from(u16::MAX) / SYMBOL_BYTES;
    let symbols: Vec<u8> =
        image.symbols.iter().take(most_symbols).flat_map(|each| symbol(each, word)).collect();
    let [text, data, symbol_bytes] =
        [image.text.len(), image.data.len(), symbols.len()].map(|size| size as u16);
    let floats = if image.symbols.iter().any(|symbol| symbol.name == FLOAT_SYMBOL) { 0 } else { NO_FLOAT };
    let header = [magic, text, data, image.bss_size, symbol_bytes, 0, floats, RELOCATION_STRIPPED];
    header.into_iter().flat_map(word).chain(image.flat_bytes()).chain(symbols).collect()
}

fn symbol(symbol: &Symbol, word: WordBytes) -> impl Iterator<Item = u8> {
    let section = match symbol.section {
        Section::Text => 2,
        Section::Data => 3,
        Section::Bss => 4,
    };
    let kind = section | if symbol.exported { EXTERNAL } else { 0 };
    let name = symbol.name.bytes().chain(std::iter::repeat(0)).take(NAME_BYTES);
    name.chain(word(kind)).chain(word(symbol.address))
}
