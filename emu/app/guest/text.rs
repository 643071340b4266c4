//! Text as people have it, made into what a shell of the 1970s can read.

const END_OF_FILE_MARK: u8 = 0x1a;
/// In a Prime text file, this and a count stand for that many blanks.
const COMPRESSED_BLANKS: u8 = 0o221;

/// As [`tidy_text`], but whatever the bytes are. It also adds a missing last newline, without which the
/// older shells would skip the last line.
pub fn tidy_command_file(bytes: &[u8]) -> Vec<u8> {
    let mut text = tidy(bytes);
    if text.last().is_some_and(|&last| last != b'\n') {
        text.push(b'\n');
    }
    text
}

/// Undoes UTF-16, a byte-order mark, parity bits, Prime's text format, padding, and CRLF or CR line ends.
/// What does not then look like text is returned as it was.
pub fn tidy_text(bytes: Vec<u8>) -> Vec<u8> {
    let text = tidy(&bytes);
    let is_declared = bytes.starts_with(b"\xef\xbb\xbf")
        || bytes.starts_with(b"\xff\xfe")
        || bytes.starts_with(b"\xfe\xff");
    if is_text(&text) && (is_declared || text.contains(&b'\n')) { text } else { bytes }
}

fn tidy(bytes: &[u8]) -> Vec<u8> {
    let bytes = from_utf16(bytes)
        .or_else(|| from_prime(bytes))
        .or_else(|| without_parity(bytes))
        .unwrap_or(bytes.to_vec());
    unix_line_ends(without_padding(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes)))
}

/// It has only the control characters that text has, and is UTF-8 or at least mostly ASCII.
pub fn is_text(bytes: &[u8]) -> bool {
    let is_odd = |&byte: &u8| byte < b' ' && !b"\x07\x08\t\n\x0b\x0c\r\x1b".contains(&byte) || byte == 0x7f;
    let is_mostly_ascii = || bytes.iter().filter(|byte| !byte.is_ascii()).count() * 4 <= bytes.len();
    !bytes.iter().any(is_odd) && (str::from_utf8(bytes).is_ok() || is_mostly_ascii())
}

fn without_padding(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|&byte| byte != 0 && byte != END_OF_FILE_MARK).map_or(0, |last| last + 1)]
}

/// Without a byte-order mark it is known by the zeros of its ASCII characters.
fn from_utf16(bytes: &[u8]) -> Option<Vec<u8>> {
    let zeros_at =
        |start| without_padding(bytes).iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let is_most = |count| count * 4 > without_padding(bytes).len();
    let (rest, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, rest @ ..] => (rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => (rest, u16::from_be_bytes),
        _ if is_most(zeros_at(1)) && zeros_at(0) == 0 => (bytes, u16::from_le_bytes),
        _ if is_most(zeros_at(0)) && zeros_at(1) == 0 => (bytes, u16::from_be_bytes),
        _ => return None,
    };
    let (units, [] | [END_OF_FILE_MARK | 0]) = rest.as_chunks() else { return None };
    String::from_utf16(&units.iter().copied().map(unit).collect::<Vec<_>>()).ok().map(String::into_bytes)
}

/// Every character has its high bit, and a zero fills out a line to a whole word.
fn from_prime(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut text, mut rest) = (Vec::new(), bytes.iter());
    while let Some(&byte) = rest.next() {
        match byte {
            COMPRESSED_BLANKS => text.resize(text.len() + usize::from(*rest.next()?), b' '),
            0 | 0x80 => {}
            0x81.. => text.push(byte & 0x7f),
            _ => return None,
        }
    }
    (str::from_utf8(bytes).is_err() && is_text(without_padding(&text))).then_some(text)
}

/// Every byte has the same parity, which real UTF-8 with several characters all but never has.
/// Blank tape and rubouts mean nothing.
fn without_parity(bytes: &[u8]) -> Option<Vec<u8>> {
    let punched = without_padding(bytes).iter().copied().filter(|&byte| byte != 0);
    let parity = punched.clone().next()?.count_ones() % 2;
    let has_parity =
        punched.clone().all(|byte| byte.count_ones() % 2 == parity) && str::from_utf8(bytes).is_err();
    has_parity.then(|| punched.map(|byte| byte & 0x7f).filter(|byte| !matches!(byte, 0 | 0x7f)).collect())
}

/// A lone CR ends a line only in a file that has no LF. Elsewhere it is data.
fn unix_line_ends(text: &[u8]) -> Vec<u8> {
    if !text.contains(&b'\n') {
        return text.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect();
    }
    let mut output = Vec::with_capacity(text.len());
    for &byte in text {
        while byte == b'\n' && output.pop_if(|last| *last == b'\r').is_some() {}
        output.push(byte);
    }
    output
}
