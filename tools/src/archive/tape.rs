//! SIMH's image of a magnetic tape: records with their length before and after, and marks between files.

use byteorder::{ByteOrder, LE};

const MARK: u32 = 0;
const ERASED: u32 = 0xffff_fffe;
const END_OF_MEDIUM: u32 = 0xffff_ffff;
/// The drive that copied the tape could not read this record well.
const FLAWED: u32 = 1 << 31;
const MOST_RECORD_BYTES: usize = 0xff_ffff;
const MOST_FILES: usize = 10_000;

#[derive(Default)]
pub struct File {
    pub number: usize,
    pub bytes: Vec<u8>,
    pub damage: Vec<String>,
}

fn length_at(bytes: &[u8], at: usize) -> Option<u32> {
    bytes.get(at..at + 4).map(LE::read_u32)
}

/// The record at the start of `bytes`, and what follows it. SIMH pads an odd length, and E11 does not.
fn record(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let head = length_at(bytes, 0)?;
    let length =
        Some((head & !FLAWED) as usize).filter(|&length| head != MARK && length <= MOST_RECORD_BYTES)?;
    let stored =
        [length.next_multiple_of(2), length].into_iter().find(|n| length_at(bytes, 4 + n) == Some(head))?;
    Some((&bytes[4..4 + length], &bytes[8 + stored..]))
}

/// Two lengths might agree by chance, so what follows the first record must make sense too.
pub fn is_one(bytes: &[u8]) -> bool {
    let start = if length_at(bytes, 0) == Some(MARK) { &bytes[4..] } else { bytes };
    record(start).is_some_and(|(first, rest)| {
        let next = length_at(rest, 0).unwrap_or(MARK);
        matches!(next, MARK | END_OF_MEDIUM) || next as usize == first.len() || record(rest).is_some()
    })
}

/// The files that hold anything. Two marks should end a tape, but what lies after them is read too.
pub fn files(bytes: &[u8]) -> Vec<File> {
    let (mut rest, mut files, mut file, mut flawed) = (bytes, Vec::new(), File::default(), 0);
    let mut close = |mut file: File, flawed: usize| {
        if flawed > 0 {
            file.damage.push(format!("the tape marks {flawed} of its records as badly read"));
        }
        if !file.bytes.is_empty() || !file.damage.is_empty() {
            files.push(file);
        }
        files.len()
    };
    while let Some(head) = length_at(rest, 0).filter(|&head| head != END_OF_MEDIUM) {
        if head == MARK {
            let next = File { number: file.number + 1, ..File::default() };
            rest = &rest[4..];
            if close(std::mem::replace(&mut file, next), std::mem::take(&mut flawed)) == MOST_FILES {
                file.damage.push(format!("only the tape's first {MOST_FILES} files are read"));
                break;
            }
        } else if head == ERASED {
            rest = &rest[4..];
        } else if let Some((data, after)) = record(rest) {
            flawed += usize::from(head & FLAWED != 0);
            file.bytes.extend(data);
            rest = after;
        } else {
            let (length, at) = ((head & !FLAWED) as usize, bytes.len() - rest.len());
            let is_cut = length <= MOST_RECORD_BYTES && length + 8 > rest.len();
            if is_cut {
                file.bytes.extend(rest[4..].iter().take(length));
            }
            let state = if is_cut { "cut off in" } else { "unreadable from" };
            file.damage.push(format!("the tape is {state} the record at byte {at}"));
            break;
        }
    }
    close(file, flawed);
    files
}
