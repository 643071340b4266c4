//! Warnings about a command file: marks pasted from a typeset page, and commands that the guest lacks.

use std::collections::BTreeSet;

/// Lines longer than this are not a shell's complaint.
const MOST_LINE_BYTES: usize = 200;
const MOST_WARNINGS: usize = 10;

/// What a scan or a word processor puts in place of ASCII.
const TYPESET: [(&str, &str); 4] =
    [("“”„″", "`\"`"), ("‘’‚′", "`'`"), ("–—‐‑−", "`-`"), ("\u{a0}", "a blank")];

pub fn typeset_marks(name: &str, text: &[u8]) -> Vec<String> {
    let warning = |(index, line): (usize, &str)| {
        let (mark, plain) =
            line.chars().find_map(|c| Some((c, TYPESET.iter().find(|(marks, _)| marks.contains(c))?.1)))?;
        let number = index + 1;
        Some(format!(
            "{name}, line {number}: the typographic `{mark}` is ordinary text to the shell; was {plain} meant?"
        ))
    };
    String::from_utf8_lossy(text).lines().enumerate().filter_map(warning).take(MOST_WARNINGS).collect()
}

/// Watches the guest's output for a shell's complaint that it could not find a command.
#[derive(Default)]
pub struct Complaints {
    /// The unfinished line of each stream.
    lines: [Vec<u8>; 2],
    missing: BTreeSet<String>,
}

impl Complaints {
    pub fn watch(&mut self, is_error: bool, bytes: &[u8]) {
        let line = &mut self.lines[usize::from(is_error)];
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            line.extend(piece.iter().take(MOST_LINE_BYTES.saturating_sub(line.len())));
            if piece.ends_with(b"\n") {
                let found = missing_command(line).filter(|_| self.missing.len() < MOST_WARNINGS);
                self.missing.extend(found);
                line.clear();
            }
        }
    }

    /// One warning for each such command that the file names.
    pub fn warnings(&self, name: &str, text: &[u8]) -> Vec<String> {
        let text = String::from_utf8_lossy(text);
        let warning = |command: &String| {
            let has_word = |line: &str| {
                line.split(|c: char| c.is_whitespace() || ";&|^()[]{}`\"',".contains(c))
                    .any(|word| word == command)
            };
            let number = text.lines().position(has_word)? + 1;
            Some(format!(
                "{name}, line {number}: the guest has no `{command}`. Supply it with --put FILE, or \
                 a Seventh Edition tree with --tools DIR"
            ))
        };
        self.missing.iter().filter_map(warning).collect()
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
