//! `cpio`: PWB's binary headers, in either byte order, and the later ones in octal and hexadecimal digits.

use super::members::{Members, until_null};
use crate::fs::{Attributes, Kind, Tree};
use byteorder::{BE, ByteOrder, LE};
use std::collections::HashMap;

const MAGIC: u16 = 0o070707;
const TRAILER: &[u8] = b"TRAILER!!!";

/// The numbers of a header, whatever its form.
struct Header {
    /// The device and the inode, which the names of one file share.
    identity: [u64; 2],
    /// The mode, user, group, links, device, time, size of the name, and size of the data.
    fields: [u64; 8],
    bytes: usize,
    /// The name and the data are padded to a multiple of this.
    alignment: usize,
    /// Only binary headers can be as old as PWB.
    is_binary: bool,
}

fn binary<Order: ByteOrder>(bytes: &[u8]) -> Option<Header> {
    let mut words = [0; 13];
    Order::read_u16_into(bytes.get(..26)?, &mut words);
    let [magic, disk, inode, mode, user, group, links, device, time_high, time, name, size_high, size] =
        words.map(u64::from);
    let fields = [mode, user, group, links, device, time_high << 16 | time, name, size_high << 16 | size];
    (magic == MAGIC.into()).then_some(Header {
        identity: [disk, inode],
        fields,
        bytes: 26,
        alignment: 2,
        is_binary: true,
    })
}

fn numbers<const N: usize>(mut digits: &[u8], widths: [usize; N], radix: u32) -> Option<[u64; N]> {
    let mut numbers = [0; N];
    for (number, width) in numbers.iter_mut().zip(widths) {
        *number = u64::from_str_radix(str::from_utf8(digits.split_off(..width)?).ok()?, radix).ok()?;
    }
    Some(numbers)
}

fn octal(bytes: &[u8]) -> Option<Header> {
    let [disk, inode, fields @ ..] =
        numbers(bytes.strip_prefix(b"070707")?, [6, 6, 6, 6, 6, 6, 6, 11, 6, 11], 8)?;
    Some(Header { identity: [disk, inode], fields, bytes: 76, alignment: 1, is_binary: false })
}

fn hexadecimal(bytes: &[u8]) -> Option<Header> {
    let digits = bytes.strip_prefix(b"070701").or_else(|| bytes.strip_prefix(b"070702"))?;
    let [inode, mode, user, group, links, time, size, disk_major, disk_minor, major, minor, name, _] =
        numbers(digits, [8; 13], 16)?;
    let fields = [mode, user, group, links, major << 8 | minor & 0xff, time, name, size];
    Some(Header {
        identity: [disk_major << 32 | disk_minor, inode],
        fields,
        bytes: 110,
        alignment: 4,
        is_binary: false,
    })
}

/// A header and its name, which must have a null at its end and nowhere else.
fn member(bytes: &[u8]) -> Option<(Header, &[u8])> {
    let header = [binary::<LE>, binary::<BE>, octal, hexadecimal].iter().find_map(|form| form(bytes))?;
    let length = usize::try_from(header.fields[6]).ok().filter(|length| (2..=4096).contains(length))?;
    let name = until_null(bytes.get(header.bytes..header.bytes + length)?);
    (name.len() + 1 == length).then_some((header, name))
}

pub fn is_one(bytes: &[u8]) -> bool {
    member(bytes).is_some()
}

pub fn read(bytes: &[u8], members: &mut Members) {
    let (mut at, mut names) = (0, HashMap::new());
    loop {
        let Some((header, name)) = bytes.get(at..).and_then(member) else {
            let Some(sound) = (at..bytes.len()).find(|&at| is_one(&bytes[at..])) else {
                return members.damaged(
                    b"",
                    format!("the archive is damaged or cut off at byte {}", at.min(bytes.len())),
                );
            };
            members.damaged(b"", format!("the archive is damaged from byte {at} to byte {sound}"));
            at = sound;
            continue;
        };
        if name == TRAILER {
            return;
        }
        at += (header.bytes + name.len() + 1).next_multiple_of(header.alignment);
        let size = header.fields[7].min(u32::MAX.into()) as usize;
        add(&header, name, size, bytes.get(at..).unwrap_or_default(), &mut names, members);
        at = at.saturating_add(size).min(bytes.len()).next_multiple_of(header.alignment);
    }
}

/// `names` has the earlier names of each file that has several.
fn add<'a>(
    header: &Header,
    name: &'a [u8],
    size: usize,
    rest: &[u8],
    names: &mut HashMap<[u64; 2], Vec<&'a [u8]>>,
    members: &mut Members,
) {
    let [mode, user, group, links, device, time, ..] = header.fields;
    let attributes = Attributes {
        permissions: mode as u16 & 0o7777,
        user: user as u16,
        group: group as u16,
        time: time as u32,
    };
    let (data, numbers) = (&rest[..size.min(rest.len())], (device as u16).to_be_bytes());
    // PWB's modes are the Sixth Edition's: every one has 0100000, and 010000 marks a large file.
    match mode & 0o170000 {
        0o120000 if size > 0 => members.add_symbolic_link(name, data),
        0o010000 => members.changed(name, "left out: a named pipe"),
        0o140000 if !header.is_binary => members.changed(name, "left out: a socket"),
        kind if kind & 0o060000 == 0o040000 => members.add(name, Tree::directory(attributes)),
        kind if kind & 0o060000 == 0o020000 => {
            members.add_device(name, attributes, Kind::CharacterDevice, numbers)
        }
        kind if kind & 0o060000 == 0o060000 => {
            members.add_device(name, attributes, Kind::BlockDevice, numbers)
        }
        _ if links < 2 => members.add_file(name, attributes, size, rest),
        _ => {
            let earlier = names.entry(header.identity).or_default();
            let held = earlier.last().and_then(|first| members.get(first)?.bytes());
            let (is_same, was_empty) = (held == Some(data), held.is_some_and(<[u8]>::is_empty));
            match earlier.last() {
                Some(first) if is_same || size == 0 => members.add_link(name, first),
                _ => members.add_file(name, attributes, size, rest),
            }
            // The hexadecimal form gives the data with the last name only.
            if was_empty && size > 0 {
                earlier.drain(..).for_each(|empty| members.add_link(empty, name));
            }
            earlier.push(name);
        }
    }
}
