//! `tp`: a boot block, a directory of 64-byte entries, and then the files, each from a block of its own.

use super::members::Members;
use crate::fs::layout::{long, triple};
use crate::fs::{Attributes, BLOCK_BYTES, Tree};
use byteorder::{ByteOrder, LE};

const ENTRY_BYTES: usize = 64;
/// A DECtape's directory has 192, and its first file starts where the rest would be.
const MAGTAPE_ENTRIES: usize = 496;

struct Entry<'a> {
    name: &'a [u8],
    mode: u16,
    attributes: Attributes,
    size: usize,
    start: usize,
}

pub fn sum_of_words(bytes: &[u8]) -> u16 {
    bytes.chunks_exact(2).map(LE::read_u16).fold(0, u16::wrapping_add)
}

fn decode(bytes: &[u8]) -> Option<Entry<'_>> {
    // The Seventh Edition's `tp` runs on into rubbish after a name of 14 characters.
    let name = bytes[..32].split(|&byte| byte < b' ').next().unwrap_or_default();
    let mode = LE::read_u16(&bytes[32..]);
    let (user, group, time) = (bytes[34].into(), bytes[35].into(), long(&bytes[40..]));
    let attributes = Attributes { permissions: mode & 0o7777, user, group, time };
    let (size, start) =
        (triple(&bytes[37..]) as usize, usize::from(LE::read_u16(&bytes[44..])) * BLOCK_BYTES);
    let is_sound = sum_of_words(bytes) == 0 && !name.is_empty() && (size == 0 || start > BLOCK_BYTES);
    is_sound.then_some(Entry { name, mode, attributes, size, start })
}

/// The entries in use, up to the first file. A damaged one is its place in `bytes`.
fn directory(bytes: &[u8]) -> Vec<Result<Entry<'_>, usize>> {
    let (mut entries, mut end) = (Vec::new(), bytes.len());
    // Bootable tapes have a second copy of the boot block, for drives that skip the first.
    let has_second_boot = bytes.get(BLOCK_BYTES..BLOCK_BYTES + 2).map(LE::read_u16) == Some(0o407);
    let first = if has_second_boot { BLOCK_BYTES / ENTRY_BYTES } else { 0 };
    for at in (first..MAGTAPE_ENTRIES).map(|index| BLOCK_BYTES + index * ENTRY_BYTES) {
        let Some(entry) = bytes[..end].get(at..at + ENTRY_BYTES) else { break };
        if entry[0] != 0 {
            let entry = decode(entry).filter(|entry| entry.size == 0 || entry.start > at).ok_or(at);
            if let Ok(Entry { size: 1.., start, .. }) = entry {
                end = end.min(start);
            }
            entries.push(entry);
        }
    }
    entries
}

/// There is no magic number, but most entries must have the right checksum, and a printable name.
pub fn is_one(bytes: &[u8]) -> bool {
    let entries = directory(bytes);
    let sound = entries.iter().flatten().filter(|entry| entry.name.iter().all(u8::is_ascii_graphic));
    sound.count() * 2 > entries.len()
}

/// Returns where the last file ends.
pub fn read(bytes: &[u8], members: &mut Members) -> usize {
    let mut end = 0;
    for entry in directory(bytes) {
        match entry {
            Ok(Entry { name, mode, attributes, .. }) if mode & 0o060000 == 0o040000 => {
                members.add(name, Tree::directory(attributes));
            }
            Ok(Entry { name, attributes, size, start, .. }) => {
                members.add_file(name, attributes, size, bytes.get(start..).unwrap_or_default());
                end = end.max(start + size);
            }
            Err(at) => members.damaged(b"", format!("the directory's entry at byte {at} is damaged")),
        }
    }
    end
}
