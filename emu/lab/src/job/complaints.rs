//! Finds the commands that a shell could not, in what the guest prints.

use std::collections::BTreeSet;

/// Lines longer than this are not a shell's complaint.
const MOST_LINE_BYTES: usize = 200;
const MOST_NAMES: usize = 100;

#[derive(Default)]
pub struct Complaints {
    /// The unfinished line of each stream.
    lines: [Vec<u8>; 2],
    /// Other programs use the same words, so not every name here is a command's.
    pub missing: BTreeSet<String>,
}

impl Complaints {
    pub fn watch(&mut self, is_error: bool, bytes: &[u8]) {
        let line = &mut self.lines[usize::from(is_error)];
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            line.extend(piece.iter().take(MOST_LINE_BYTES.saturating_sub(line.len())));
            if piece.ends_with(b"\n") {
                let found = missing_command(line).filter(|_| self.missing.len() < MOST_NAMES);
                self.missing.extend(found);
                line.clear();
            }
        }
    }
}

/// Each shell has one of these forms.
fn missing_command(line: &[u8]) -> Option<String> {
    let line = str::from_utf8(line).ok()?.trim_end();
    let unix = || {
        let before = line.strip_suffix(": not found").or(line.strip_suffix(": no such command"))?;
        before.rsplit(": ").next()
    };
    line.strip_prefix("Segment ")
        .and_then(|rest| rest.strip_suffix(" not found."))
        .or_else(unix)
        .map(str::to_owned)
}
