//! Command files as people have them, made into what a shell of the 1970s can read.

/// Undoes a byte-order mark, UTF-16, CRLF or CR line ends, and a missing last newline,
/// without which the older shells would skip the last line.
pub fn tidy_command_file(bytes: &[u8]) -> Vec<u8> {
    let mut text = unix_line_ends(&decode(bytes));
    if text.last().is_some_and(|&last| last != b'\n') {
        text.push(b'\n');
    }
    text
}

/// Gives UTF-8 for text that a byte-order mark declares to be UTF-8 or UTF-16.
fn decode(bytes: &[u8]) -> Vec<u8> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
            .into_bytes()
    };
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => rest.to_vec(),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => bytes.to_vec(),
    }
}

/// A lone CR ends a line only in a file that has no LF. Elsewhere it is data.
fn unix_line_ends(text: &[u8]) -> Vec<u8> {
    if !text.contains(&b'\n') {
        return text.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect();
    }
    let kept = |(at, _): &(usize, &u8)| !text[*at..].starts_with(b"\r\n");
    text.iter().enumerate().filter(kept).map(|(_, &byte)| byte).collect()
}
