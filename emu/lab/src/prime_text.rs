//! Text as PRIMOS kept it: each character has its high bit, a line fills whole words, and a mark and a count stand
//! for blanks. The high bit is inverted rather than set, so that UTF-8 comes back as it went in.

use shellmound_tools::text::is_text;

const HIGH_BIT: u8 = 0o200;
const BLANKS: u8 = 0o221;

pub fn encode(text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len() + text.len() / 32);
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        bytes.extend(line.iter().map(|byte| byte ^ HIGH_BIT));
        bytes.resize(bytes.len().next_multiple_of(2), 0);
    }
    bytes
}

/// `None` if the bytes are not such text.
pub fn decode(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut text, mut rest) = (Vec::with_capacity(bytes.len()), bytes.iter());
    while let Some(&byte) = rest.next() {
        match byte {
            BLANKS => text.resize(text.len() + usize::from(*rest.next()?), b' '),
            0 if !awaits_more(&text) => {}
            _ => text.push(byte ^ HIGH_BIT),
        }
    }
    // A short line, such as `_`, can have the form of UTF-8 too, but then it has no line end.
    let ends_line = text.ends_with(b"\n");
    // A program of 1984 may have broken a character of UTF-8 within its lines.
    let is_lines = ends_line && is_text(String::from_utf8_lossy(&text).as_bytes());
    (is_lines || is_text(&text) && !text.is_empty() && !is_text(bytes)).then_some(text)
}

/// Whether the text ends within a character of UTF-8, where a zero is no padding.
fn awaits_more(text: &[u8]) -> bool {
    let last = text[text.len().saturating_sub(3)..].utf8_chunks().last();
    last.is_some_and(|chunk| str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_fills_whole_words_and_a_count_stands_for_blanks() {
        assert_eq!(encode(b"ab\nc\n"), b"\xe1\xe2\x8a\0\xe3\x8a");
        assert_eq!(decode(b"\x91\x03\xe1\x8a").unwrap(), b"   a\n");
        assert_eq!(decode(&encode(b"_\n")).unwrap(), b"_\n");
    }

    #[test]
    fn neither_plain_text_nor_a_program_is_taken_for_it() {
        assert!(
            [&b"plain\n"[..], "né\n".as_bytes(), b"\0\x40\x02\x01\x81\x8a", b""]
                .iter()
                .all(|bytes| decode(bytes).is_none())
        );
    }

    proptest::proptest! {
        #[test]
        fn lines_come_back_as_they_went_in(text in "([ -~\té—𐀀]{0,9}\n){1,4}[a-z]?") {
            assert_eq!(decode(&encode(text.as_bytes())).unwrap(), text.as_bytes());
        }
    }
}
