//! `tar`, from the Seventh Edition's to GNU's and POSIX's.

use super::members::{Members, until_null};
use crate::fs::{Attributes, BLOCK_BYTES, Kind, Tree};
use std::io::{self, Read};
use tar::{Archive, Entry, EntryType, Header};

const SIZE_AND_DATE: std::ops::Range<usize> = 124..148;
const CHECKSUM: std::ops::Range<usize> = 148..156;

/// The oldest headers have no magic number, so the checksum is all there is to go by.
pub fn is_one(bytes: &[u8]) -> bool {
    let Some(block) = bytes.get(..BLOCK_BYTES).filter(|block| block[0] != 0) else { return false };
    let counted = |(at, &byte): (usize, &u8)| u32::from(if CHECKSUM.contains(&at) { b' ' } else { byte });
    Header::from_byte_slice(block)
        .cksum()
        .is_ok_and(|sum| sum == block.iter().enumerate().map(counted).sum::<u32>())
}

/// Its first header has a size and a date but the wrong checksum, and a sound one follows.
pub fn has_damaged_start(bytes: &[u8]) -> bool {
    let is_numeric = |field: &[u8]| {
        field.iter().all(|byte| b"01234567 \0".contains(byte)) && field.iter().any(u8::is_ascii_digit)
    };
    bytes.get(SIZE_AND_DATE).is_some_and(is_numeric) && bytes.chunks(BLOCK_BYTES).any(is_one)
}

/// Each member is read as an archive of its own. That lets us go on after damage, and pass a Seventh
/// Edition link, which states its file's size but has no data.
pub fn read(bytes: &[u8], members: &mut Members) {
    let mut at = 0;
    while let Some(mut rest) = bytes.get(at..).filter(|rest| !rest.is_empty()) {
        if rest[0] == 0 && rest.iter().take(BLOCK_BYTES).all(|&byte| byte == 0) {
            return;
        }
        let outcome = Archive::new(&mut rest)
            .entries()
            .and_then(|mut entries| entries.next().map_or(Ok(()), |entry| add(entry?, members)));
        let next = (bytes.len() - rest.len()).next_multiple_of(BLOCK_BYTES);
        if outcome.is_ok() {
            at = next;
            continue;
        }
        let sound = (next..bytes.len()).step_by(BLOCK_BYTES).find(|&at| is_one(&bytes[at..]));
        let loss = match sound {
            Some(sound) => format!("the archive is damaged from byte {at} to byte {sound}"),
            None => format!("the archive is damaged or cut off at byte {at}"),
        };
        members.damaged(b"", loss);
        at = sound.unwrap_or(bytes.len());
    }
}

fn add(mut entry: Entry<impl Read>, members: &mut Members) -> io::Result<()> {
    let (header, name) = (entry.header().clone(), until_null(&entry.path_bytes()).to_vec());
    let small = |number: io::Result<u64>| number.ok().and_then(|number| number.try_into().ok()).unwrap_or(0);
    let attributes = Attributes {
        permissions: header.mode()? as u16 & 0o7777,
        user: small(header.uid()),
        group: small(header.gid()),
        time: header.mtime().unwrap_or(0).try_into().unwrap_or(0),
    };
    let link = entry.link_name_bytes().unwrap_or_default().into_owned();
    let numbers = [header.device_major(), header.device_minor()].map(|n| n.ok().flatten().unwrap_or(0) as u8);
    match header.entry_type() {
        EntryType::Link => members.add_link(&name, &link),
        EntryType::Symlink => members.add_symbolic_link(&name, &link),
        EntryType::Char => members.add_device(&name, attributes, Kind::CharacterDevice, numbers),
        EntryType::Block => members.add_device(&name, attributes, Kind::BlockDevice, numbers),
        EntryType::Fifo => members.changed(&name, "left out: a named pipe"),
        EntryType::Directory => members.add(&name, Tree::directory(attributes)),
        // These describe the archive. The second is GNU's label.
        kind if matches!(kind.as_byte(), b'g' | b'V') => drop(io::copy(&mut entry, &mut io::sink())?),
        _ => {
            let (size, mut bytes) = (entry.size().try_into().unwrap_or(usize::MAX), Vec::new());
            if size > members.room.0 {
                members.damaged(&name, "left out, since it is impossibly large");
                return Err(io::ErrorKind::InvalidData.into());
            }
            entry.read_to_end(&mut bytes)?;
            if name.ends_with(b"/") {
                members.add(&name, Tree::directory(attributes));
            } else {
                members.add_file(&name, attributes, size, &bytes);
            }
        }
    }
    Ok(())
}
