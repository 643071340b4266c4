//! Text as people have it, made into what a program of the 1970s can read.
//!
//! The caller says whether the bytes are known to be text. If they may be data, they are changed only when
//! they are text beyond doubt.

use crate::archive;
use byteorder::{BE, ByteOrder, LE};

const END_OF_FILE_MARK: u8 = 0x1a;
/// In a Prime text file, this and a count stand for that many blanks.
const COMPRESSED_BLANKS: u8 = 0o221;
/// Fewer characters than this could have the form of UTF-16, or one parity, by chance.
const CONVINCING_LENGTH: usize = 16;

/// What the caller knows of the bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Text,
    /// They may be data.
    Unknown,
}

#[derive(Default)]
pub struct Mended {
    pub bytes: Vec<u8>,
    /// What was done, each as a phrase.
    pub changes: Vec<&'static str>,
    /// Another way in which it could have been read.
    pub doubt: Option<&'static str>,
}

/// Undoes UTF-16, a byte-order mark, parity bits, Prime's text format, padding, and CRLF or CR line ends.
pub fn mend(bytes: &[u8], contents: Contents) -> Mended {
    let mut text = Mended { bytes: bytes.to_vec(), ..Mended::default() };
    let is_needless =
        bytes.is_ascii() && !bytes.iter().any(|byte| matches!(byte, 0 | b'\r' | &END_OF_FILE_MARK));
    if is_needless
        || contents == Contents::Unknown && (is_picture(bytes) || archive::describe(bytes).is_some())
    {
        return text;
    }
    text.decode(contents);
    if let Some(rest) = text.bytes.strip_prefix(b"\xef\xbb\xbf") {
        text.change("its byte-order mark was removed", rest.to_vec());
    }
    let is_declared = bytes.starts_with(b"\xef\xbb\xbf")
        || bytes.starts_with(b"\xff\xfe")
        || bytes.starts_with(b"\xfe\xff");
    text.trim_padding(contents);
    text.mend_line_ends(contents);
    let has_lines = text.bytes.contains(&b'\n') && text.bytes.iter().any(u8::is_ascii_alphanumeric);
    let is_beyond_doubt = is_text(&text.bytes) && (is_declared || has_lines);
    if contents == Contents::Text || is_beyond_doubt {
        text
    } else {
        Mended { bytes: bytes.to_vec(), ..Mended::default() }
    }
}

impl Mended {
    pub fn change(&mut self, what: &'static str, bytes: Vec<u8>) {
        if bytes != self.bytes {
            self.bytes = bytes;
            self.changes.push(what);
        }
    }

    fn decode(&mut self, contents: Contents) {
        if let Some(text) = from_utf16(&self.bytes, contents) {
            self.change("it was converted from UTF-16", text);
        } else if let Some(text) = from_prime(&self.bytes) {
            self.change("it was converted from Prime's form of text", text);
        } else if let Some((text, is_convincing)) = without_parity(&self.bytes) {
            if is_convincing {
                self.change("its parity bits were removed", text);
            } else if contents == Contents::Text {
                self.doubt = Some("it is taken for 8-bit text, though it could be ASCII with parity bits");
            }
        }
    }

    /// In data, zeros are padding only if they follow a whole line.
    fn trim_padding(&mut self, contents: Contents) {
        let (text, padding) = self.bytes.split_at(without_padding(&self.bytes).len());
        let follows_line = matches!(text.last(), Some(b'\n' | b'\r')) && padding.len() > 1;
        if contents == Contents::Text || follows_line || padding == [END_OF_FILE_MARK] {
            self.change("the padding at its end was removed", text.to_vec());
        }
    }

    /// A lone CR ends a line only in a file that has no LF. Elsewhere it is data.
    fn mend_line_ends(&mut self, contents: Contents) {
        if self.bytes.contains(&b'\n') {
            let mut output = Vec::with_capacity(self.bytes.len());
            for &byte in &self.bytes {
                while byte == b'\n' && output.pop_if(|last| *last == b'\r').is_some() {}
                output.push(byte);
            }
            self.change("its CRLF line ends became LF", output);
        } else if contents == Contents::Text
            || self.bytes.ends_with(b"\r")
            || self.bytes.len() >= CONVINCING_LENGTH
        {
            let lines = self.bytes.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte });
            self.change("its CR line ends became LF", lines.collect());
        }
    }
}

/// It has only the control characters that text has, and is UTF-8 or at least mostly ASCII.
pub fn is_text(bytes: &[u8]) -> bool {
    let is_odd = |&byte: &u8| byte < b' ' && !b"\x07\x08\t\n\x0b\x0c\r\x1b".contains(&byte) || byte == 0x7f;
    let is_mostly_ascii = || bytes.iter().filter(|byte| !byte.is_ascii()).count() * 4 <= bytes.len();
    !bytes.iter().any(is_odd) && (str::from_utf8(bytes).is_ok() || is_mostly_ascii())
}

/// The portable bitmap formats have a heading of text, and pixels that can look like more.
fn is_picture(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'4'..=b'7' | b'F' | b'f', blank, ..] if blank.is_ascii_whitespace())
}

fn without_padding(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte != 0 && byte != END_OF_FILE_MARK).map_or(0, |last| last + 1)]
}

/// Without a byte-order mark it is known by the zeros of its ASCII characters, which small numbers have too.
fn from_utf16(bytes: &[u8], contents: Contents) -> Option<Vec<u8>> {
    let zeros_at =
        |start| without_padding(bytes).iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let is_most = |count| count * 4 > without_padding(bytes).len();
    let (rest, unit): (_, fn(&[u8]) -> u16) = match bytes {
        [0xff, 0xfe, rest @ ..] => (rest, LE::read_u16),
        [0xfe, 0xff, rest @ ..] => (rest, BE::read_u16),
        _ if is_most(zeros_at(1)) && zeros_at(0) == 0 => (bytes, LE::read_u16),
        _ if is_most(zeros_at(0)) && zeros_at(1) == 0 => (bytes, BE::read_u16),
        _ => return None,
    };
    let (units, [] | [END_OF_FILE_MARK | 0]) = rest.as_chunks::<2>() else { return None };
    let text = String::from_utf16(&units.iter().map(|pair| unit(pair)).collect::<Vec<_>>()).ok()?;
    let is_marked = rest.len() < bytes.len();
    let is_mostly_ascii = text.chars().filter(char::is_ascii).count() * 8 >= units.len();
    let is_convincing =
        if is_marked { is_mostly_ascii || units.is_empty() } else { is_like_prose(text.as_bytes()) };
    (contents == Contents::Text || is_convincing).then(|| text.into_bytes())
}

/// Whole lines of words, which no table of numbers is likely to spell.
fn is_like_prose(text: &[u8]) -> bool {
    let letters = text.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    let ends_line = matches!(without_padding(text).last(), Some(b'\n' | b'\r'));
    let has_word =
        text.windows(4).any(|four| four[0] == b' ' && four[1..].iter().all(u8::is_ascii_alphabetic));
    text.len() >= CONVINCING_LENGTH && ends_line && has_word && letters * 3 >= text.len()
}

/// Every character has its high bit, and a zero fills out a line to a whole word.
fn from_prime(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut text, mut rest) = (Vec::new(), bytes.iter());
    while let Some(&byte) = rest.next() {
        match byte {
            COMPRESSED_BLANKS => text.resize(text.len() + usize::from(*rest.next()?), b' '),
            0 | 0x80 => {}
            END_OF_FILE_MARK if without_padding(rest.as_slice()).is_empty() => break,
            0x81.. => text.push(byte & 0x7f),
            _ => return None,
        }
    }
    let lines = without_padding(&text);
    (str::from_utf8(bytes).is_err() && is_text(lines) && lines.contains(&b'\n')).then_some(text)
}

/// Every byte has the same parity. Blank tape and rubouts mean nothing. Also says whether that can be no
/// chance: parity marks a line end or a blank, which Latin-1 and its fellows do not.
fn without_parity(bytes: &[u8]) -> Option<(Vec<u8>, bool)> {
    let punched: Vec<u8> = without_padding(bytes).iter().copied().filter(|&byte| byte != 0).collect();
    let parity = punched.first()?.count_ones() % 2;
    if str::from_utf8(bytes).is_ok() || punched.iter().any(|byte| byte.count_ones() % 2 != parity) {
        return None;
    }
    let kinds: std::collections::BTreeSet<u8> = punched.iter().copied().collect();
    let marks_layout = b"\n\r ".iter().any(|byte| kinds.contains(&(byte | 0x80)));
    let is_convincing = marks_layout && kinds.len() >= 6 && kinds.range(0x80..).count() >= 2;
    let text = punched.iter().map(|byte| byte & 0x7f).filter(|byte| !matches!(byte, 0 | 0x7f));
    Some((text.collect(), is_convincing))
}

/// A byte that is not UTF-8 is carried through a string as this plus its value.
const STRAY_BYTES: u32 = 0x10_ff00;

/// Loses nothing: [`bytes_of`] undoes it.
pub(crate) fn carried_in_string(bytes: &[u8]) -> String {
    let stray = |&byte: &u8| char::from_u32(STRAY_BYTES + u32::from(byte)).unwrap_or_default();
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match u32::from(c) {
                STRAY_BYTES.. => text.extend(c.to_string().as_bytes().iter().map(stray)),
                _ => text.push(c),
            }
        }
        text.extend(chunk.invalid().iter().map(stray));
    }
    text
}

pub(crate) fn bytes_of(text: &str) -> Vec<u8> {
    let bytes = |c: char| {
        u32::from(c)
            .checked_sub(STRAY_BYTES)
            .map_or_else(|| c.to_string().into_bytes(), |byte| vec![byte as u8])
    };
    text.chars().flat_map(bytes).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn a_string_carries_any_bytes(bytes: Vec<u8>, text: String) {
            for bytes in [bytes, (text + "\u{10ff41}").into_bytes()] {
                prop_assert_eq!(bytes_of(&carried_in_string(&bytes)), bytes);
            }
        }

        #[test]
        fn nothing_is_changed_without_a_word(bytes in prop::collection::vec(prop::sample::select(&b"a \r\n\0\x1a\xff\xfe\x8d\xe1"[..]), 0..40)) {
            for contents in [Contents::Text, Contents::Unknown] {
                let mended = mend(&bytes, contents);
                prop_assert_eq!(mended.bytes == bytes, mended.changes.is_empty());
            }
        }

        #[test]
        fn tables_of_small_numbers_are_left_alone(numbers in prop::collection::vec(0u16..128, 0..200)) {
            let bytes: Vec<u8> = numbers.into_iter().flat_map(u16::to_le_bytes).collect();
            prop_assert_eq!(mend(&bytes, Contents::Unknown).bytes, bytes);
        }

        #[test]
        fn eight_bit_text_keeps_its_bytes(text in "[a-z äöüßé]{1,12}\n") {
            let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
            for contents in [Contents::Text, Contents::Unknown] {
                prop_assert_eq!(&mend(&latin1, contents).bytes, &latin1);
            }
        }
    }
}
