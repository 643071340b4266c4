//! MAGSAV, with which PRIMOS saved a disk to tape. Its words have their high byte first.
//!
//! A record starts with its number, its length in words and its type. One type gives a file's whole path, and the
//! records of another that follow it hold the file. The layout is that of Georgia Tech's tapes of 1984.

use super::members::{Members, UNKNOWN_DIRECTORY, UNKNOWN_FILE};
use crate::fs::{Attributes, Tree};
use byteorder::{BE, ByteOrder};

const HEADER_BYTES: usize = 6;
const DATA: u16 = 1;
const PATH: u16 = 2;
const LAST_TYPE: u16 = 5;
/// Each part of a path is a directory's entry.
const ENTRY_BYTES: usize = 48;
/// A segment directory holds numbered files, and becomes a directory with an empty file of this name among them.
pub const SEGMENT_DIRECTORY_MARK: &str = ".segdir";

struct Record<'a> {
    number: u16,
    kind: u16,
    body: &'a [u8],
}

fn take_record<'a>(rest: &mut &'a [u8]) -> Option<Record<'a>> {
    let mut header = [0; 3];
    BE::read_u16_into(rest.get(..HEADER_BYTES)?, &mut header);
    let [number, words, kind] = header;
    let body =
        rest.get(HEADER_BYTES..2 * usize::from(words)).filter(|_| (DATA..=LAST_TYPE).contains(&kind))?;
    *rest = &rest[HEADER_BYTES + body.len()..];
    Some(Record { number, kind, body })
}

/// A later reel starts in the middle of a file, so the first path may be some way in.
pub fn is_one(mut bytes: &[u8]) -> bool {
    let mut records = (1..).zip(std::iter::from_fn(|| take_record(&mut bytes)));
    let first_path = records.find(|(number, record)| record.number != *number as u16 || record.kind == PATH);
    first_path.is_some_and(|(number, record)| {
        record.number == number as u16 && !record.body.is_empty() && record.body.len() % ENTRY_BYTES == 0
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    File,
    Segments,
    Directory,
}

struct Member {
    path: Vec<u8>,
    kind: Kind,
    time: u32,
    bytes: Vec<u8>,
}

impl Member {
    fn at(entries: &[u8]) -> Self {
        let mut member = Self { path: Vec::new(), kind: Kind::Directory, time: 0, bytes: Vec::new() };
        for entry in entries.as_chunks::<ENTRY_BYTES>().0 {
            let name = match member.kind {
                Kind::Segments => BE::read_u32(&entry[2..]).to_string().into_bytes(),
                _ => entry[2..34]
                    .iter()
                    .map(|byte| if byte & 0x7f == b'/' { b'_' } else { byte & 0x7f })
                    .collect(),
            };
            member.path.extend([b"/", name.trim_ascii_end()].concat());
            member.kind = match entry[39] {
                0 | 1 => Kind::File,
                2 | 3 => Kind::Segments,
                _ => Kind::Directory,
            };
            member.time = seconds(BE::read_u16(&entry[40..]), BE::read_u16(&entry[42..]));
        }
        member
    }

    fn add_to(self, members: &mut Members) {
        let (file, path) = (Attributes { time: self.time, ..UNKNOWN_FILE }, &self.path[..]);
        if self.kind == Kind::File {
            return members.add_file(path, file, self.bytes.len(), &self.bytes);
        }
        members.add(path, Tree::directory(Attributes { time: self.time, ..UNKNOWN_DIRECTORY }));
        if self.kind == Kind::Segments {
            members.add_file(&[path, b"/", SEGMENT_DIRECTORY_MARK.as_bytes()].concat(), file, 0, &[]);
        }
    }
}

/// Since 1970. A date has seven bits of year, four of month and five of day, and a time counts four seconds.
fn seconds(date: u16, time: u16) -> u32 {
    const DAYS_BEFORE: [u32; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    let (years, month, day) =
        (u32::from(date >> 9).saturating_sub(70), usize::from(date >> 5 & 15), date & 31);
    let leap_days = (years + if month > 2 { 2 } else { 1 }) / 4;
    let days = 365 * years + leap_days + DAYS_BEFORE[month.clamp(1, 12) - 1] + u32::from(day.max(1) - 1);
    days * 86_400 + 4 * u32::from(time)
}

pub fn read(mut rest: &[u8], members: &mut Members) {
    let mut open: Option<Member> = None;
    while let Some(Record { number, kind, body }) = take_record(&mut rest) {
        match (kind, &mut open) {
            (PATH, _) => open.replace(Member::at(body)).into_iter().for_each(|done| done.add_to(members)),
            (DATA, Some(member)) => member.bytes.extend(body),
            (DATA, None) if number == 1 => {
                members.changed(b"", "it starts with the end of an earlier reel's file, which is left out")
            }
            _ => {}
        }
    }
    if !rest.is_empty() {
        members.damaged(
            open.as_ref().map_or(&[][..], |member| &member.path),
            "the tape cannot be read from here on",
        );
    }
    open.into_iter().for_each(|last| last.add_to(members));
}

#[cfg(test)]
mod tests {
    use crate::archive::{Format, open};

    fn entry(name: &[u8], kind: u8) -> Vec<u8> {
        let name = name.iter().map(|byte| byte | 0x80).chain([0xa0; 32]).take(32);
        // 27 November 1984, at 9:21:16.
        [2, 27]
            .into_iter()
            .chain(name)
            .chain([7, 1, 0, 0, 0, kind, 0xa9, 0x7b, 0x20, 0xe3, 0, 0, 0, 0])
            .collect()
    }

    fn tape(records: &[(u8, Vec<u8>)]) -> Vec<u8> {
        let record = |(number, (kind, body)): (u8, &(u8, Vec<u8>))| {
            [&[0, number, 0, 3 + body.len() as u8 / 2, 0, *kind], &body[..]].concat()
        };
        (1..).zip(records).flat_map(record).collect()
    }

    #[test]
    fn files_and_segment_directories_come_out_with_their_dates() {
        let (bin, mut member) = (entry(b"BIN", 5), entry(b"", 0));
        member[2..6].copy_from_slice(&[0, 0, 0, 35]);
        let bytes = tape(&[
            (1, b"rest".into()),
            (2, [bin.clone(), entry(b"A/B", 0)].concat()),
            (1, b"on".into()),
            (1, b"e.".into()),
            (2, [bin.clone(), entry(b"VCG", 2)].concat()),
            (2, [bin, entry(b"VCG", 2), member].concat()),
            (1, b"code".into()),
        ]);
        let part = open(&bytes).unwrap().remove(0);
        let file = |path| part.tree.get(path).unwrap();
        assert_eq!((part.format, part.damage.len(), part.changes.len()), (Format::Magsav, 0, 1));
        assert_eq!(
            (file("BIN/A_B").bytes(), file("BIN/A_B").attributes.time),
            (Some(&b"one."[..]), 470_395_276)
        );
        assert_eq!(
            [file("BIN/VCG/35").bytes(), file("BIN/VCG/.segdir").bytes()],
            [Some(&b"code"[..]), Some(b"")]
        );
        assert_eq!(open(&bytes[..bytes.len() - 1]).unwrap()[0].damage[0].path, b"/BIN/VCG/35");
    }
}
