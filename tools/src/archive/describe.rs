//! Says what a binary file is, from its first bytes.

use super::{Format, archive_format, disk, tape};
use byteorder::{BE, ByteOrder, LE};
use std::fmt;

/// A way of compressing a whole file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
    Compress,
}

impl Packing {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Zstd),
            // A frame to be skipped, which `pzstd` puts before each of the others.
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, 0x26, 0x53, 0x59, ..] => Some(Self::Bzip2),
            [0x1f, 0x9d, 9..=16 | 0x89..=0x90, ..] => Some(Self::Compress),
            _ => None,
        }
    }
}

impl fmt::Display for Packing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Compress => "compress (.Z)",
        })
    }
}

const FOREIGN: [(&[u8], &str); 9] = [
    (b"\x7fELF", "an ELF program"),
    (b"\xcf\xfa\xed\xfe", "a Mach-O program"),
    (b"MZ\x90\0", "a Windows program"),
    (b"PK\x03\x04", "a zip archive"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"\x1f\x1e", "a file compressed by pack"),
];

/// An a.out file that still has its relocation words is for the linker.
fn a_out(bytes: &[u8]) -> Option<&'static str> {
    let header = bytes.get(..16)?;
    match (LE::read_u16(header), LE::read_u16(&header[14..])) {
        (0o407, 0) => Some("a PDP-11 object file"),
        (0o405 | 0o407 | 0o410 | 0o411 | 0o430 | 0o431, _) => Some("a PDP-11 program"),
        _ => (BE::read_u16(header) == 0o421).then_some("a Prime program"),
    }
}

fn with_article(noun: String) -> String {
    format!("{} {noun}", if noun.starts_with("ar ") || noun.starts_with("xz ") { "an" } else { "a" })
}

/// A phrase such as "a tar archive", or nothing for text and for what we do not know.
pub fn describe(bytes: &[u8]) -> Option<String> {
    if let Some(packing) = Packing::of(bytes) {
        return Some(with_article(format!("{packing} file")));
    }
    if tape::is_one(bytes) {
        return Some("a tape image".into());
    }
    // Disks and tp archives go before programs, since their boot block is one.
    match disk::format_at_start(bytes).or_else(|| archive_format(bytes)) {
        Some(Format::FileSystem(edition)) => Some(format!("a {} disk", edition.title())),
        Some(Format::BsdFileSystem) => Some("a 2.9BSD disk".into()),
        Some(format) => Some(with_article(format.to_string())),
        None => {
            let foreign = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic));
            foreign.map(|(_, phrase)| *phrase).or_else(|| a_out(bytes)).map(str::to_owned)
        }
    }
}
