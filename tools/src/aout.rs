//! The Seventh Edition's a.out format: a header, text, data, and symbols of eight characters.
//!
//! The Prime's is ours, and alike but for its magic number, sizes in words, and left byte first.

use crate::link::{Image, Symbol};
use crate::{Section, Target};
use byteorder::{BE, ByteOrder, LE};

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

pub fn write(image: &Image) -> Vec<u8> {
    match image.target {
        Target::Pdp11 => write_as::<LE>(SEPARATE_I_AND_D, image),
        Target::Prime => write_as::<BE>(PRIME_FORMAT_1, image),
    }
}

fn write_as<Order: ByteOrder>(magic: u16, image: &Image) -> Vec<u8> {
    let most_symbols = usize::from(u16::MAX) / SYMBOL_BYTES;
    let symbols: Vec<u8> = image.symbols.iter().take(most_symbols).flat_map(symbol::<Order>).collect();
    let [text, data, symbol_bytes] =
        [image.text.len(), image.data.len(), symbols.len()].map(|size| size as u16);
    let floats = if image.symbols.iter().any(|symbol| symbol.name == FLOAT_SYMBOL) { 0 } else { NO_FLOAT };
    let header = [magic, text, data, image.bss_size, symbol_bytes, 0, floats, RELOCATION_STRIPPED];
    let mut header_bytes = vec![0; size_of_val(&header)];
    Order::write_u16_into(&header, &mut header_bytes);
    [header_bytes, image.flat_bytes(), symbols].concat()
}

fn symbol<Order: ByteOrder>(symbol: &Symbol) -> [u8; SYMBOL_BYTES] {
    let section = match symbol.section {
        Section::Text => 2,
        Section::Data => 3,
        Section::Bss => 4,
    };
    let kind = section | if symbol.exported { EXTERNAL } else { 0 };
    let (mut bytes, length) = ([0; SYMBOL_BYTES], symbol.name.len().min(NAME_BYTES));
    bytes[..length].copy_from_slice(&symbol.name.as_bytes()[..length]);
    Order::write_u16_into(&[kind, symbol.address], &mut bytes[NAME_BYTES..]);
    bytes
}
