//! `ar`: the Sixth Edition's, the one of PWB and the Seventh Edition, and the later one in text.

use super::members::{Members, until_null};
use crate::fs::Attributes;
use crate::fs::layout::long;
use byteorder::{ByteOrder, LE};
use std::collections::HashMap;

struct Form {
    magic: &'static [u8],
    header_bytes: usize,
    /// Gives the name, the attributes and the size.
    decode: fn(&[u8]) -> Option<Header<'_>>,
}

type Header<'a> = (&'a [u8], Attributes, usize);

const FORMS: [Form; 3] = [
    Form { magic: &0o177555u16.to_le_bytes(), header_bytes: 16, decode: sixth },
    Form { magic: &0o177545u16.to_le_bytes(), header_bytes: 26, decode: seventh },
    Form { magic: b"!<arch>\n", header_bytes: 60, decode: textual },
];

/// A name is all that shows whether a binary header is sound.
fn old_name(field: &[u8]) -> Option<&[u8]> {
    Some(until_null(field))
        .filter(|name| !name.is_empty() && name.iter().all(|byte| (b' '..=b'~').contains(byte)))
}

/// There is no room for a whole mode, so the original extracts everything as 666.
fn sixth(header: &[u8]) -> Option<Header<'_>> {
    let attributes =
        Attributes { permissions: 0o666, user: header[12].into(), group: 0, time: long(&header[8..]) };
    Some((old_name(&header[..8])?, attributes, LE::read_u16(&header[14..]).into()))
}

fn seventh(header: &[u8]) -> Option<Header<'_>> {
    let (permissions, time) = (LE::read_u16(&header[20..]) & 0o7777, long(&header[14..]));
    let attributes = Attributes { permissions, user: header[18].into(), group: header[19].into(), time };
    Some((old_name(&header[..14])?, attributes, long(&header[22..]) as usize))
}

fn number(field: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(field).ok()?.trim(), radix).ok()
}

fn textual(header: &[u8]) -> Option<Header<'_>> {
    let [time, user, group] = [16..28, 28..34, 34..40].map(|field| number(&header[field], 10).unwrap_or(0));
    let permissions = number(&header[40..48], 8).unwrap_or(0o644) as u16 & 0o7777;
    let attributes = Attributes { permissions, user: user as u16, group: group as u16, time };
    let size = number(&header[48..58], 10).filter(|_| header.ends_with(b"`\n"))?;
    Some((header[..16].trim_ascii_end(), attributes, size as usize))
}

fn form(bytes: &[u8]) -> Option<&'static Form> {
    FORMS.iter().find(|form| bytes.starts_with(form.magic))
}

pub fn is_one(bytes: &[u8]) -> bool {
    form(bytes).is_some_and(|form| {
        let first = bytes[form.magic.len()..].get(..form.header_bytes);
        // A magic number of one word may be chance.
        form.magic.len() > 2 || first.is_none_or(|header| (form.decode)(header).is_some())
    })
}

/// A member's whole name, and how many bytes of its data that takes. System V keeps long names in a
/// member of their own, and Berkeley before the data.
fn whole_name<'a>(name: &'a [u8], data: &'a [u8], long_names: &'a [u8]) -> (&'a [u8], usize) {
    let after = |prefix: &[u8]| Some(number(name.strip_prefix(prefix)?, 10)? as usize);
    if let Some(own) = after(b"#1/").and_then(|length| data.get(..length)) {
        return (until_null(own), own.len());
    }
    let listed = after(b"/")
        .and_then(|at| long_names.get(at..)?.chunks(4096).next()?.split(|&byte| byte == b'\n').next());
    let name = listed.unwrap_or(name);
    (name.strip_suffix(b"/").unwrap_or(name), 0)
}

pub fn read(bytes: &[u8], members: &mut Members) {
    let Some(form) = form(bytes) else { return };
    let (mut at, mut long_names, mut seen) = (form.magic.len(), &[][..], HashMap::new());
    // A tape pads its last block with zeros, and a mailer with blank lines.
    let is_padding = |byte: &u8| *byte == 0 || byte.is_ascii_whitespace();
    while let Some(rest) = bytes.get(at..).filter(|rest| !rest.iter().all(is_padding)) {
        let Some((name, attributes, size)) = rest.get(..form.header_bytes).and_then(form.decode) else {
            return members.damaged(b"", format!("the archive is damaged or cut off at byte {at}"));
        };
        let data = &rest[form.header_bytes..];
        let data = &data[..size.min(data.len())];
        at += form.header_bytes + data.len().next_multiple_of(2);
        match name {
            b"/" | b"/SYM64/" => {}
            b"//" => long_names = data,
            _ => {
                let (name, taken) = whole_name(name, data, long_names);
                let count: &mut usize = seen.entry(name).or_default();
                *count += 1;
                // Libraries do hold two members of one name, and both count.
                let own =
                    if *count == 1 { name.to_vec() } else { [name, format!("~{count}").as_bytes()].concat() };
                if *count > 1 {
                    members.changed(&own, "renamed, since an earlier member has its name");
                }
                members.add_file(&own, attributes, size - taken, &data[taken..]);
            }
        }
    }
}
