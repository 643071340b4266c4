//! `#` remarks, which no Unix shell of the 1970s had. It would run them, redirections and all.

use anyhow::{Result, bail};

/// What a `#!` line may name.
const SHELLS: [&str; 10] = ["sh", "bsh", "bash", "dash", "ash", "ksh", "mksh", "zsh", "osh", "rsh"];

/// The program that a first line of `#!` names, and the words after that.
pub fn interpreter(text: &[u8]) -> Option<(String, Vec<String>)> {
    let line =
        String::from_utf8_lossy(text.strip_prefix(b"#!")?.split(|&byte| byte == b'\n').next()?).into_owned();
    let mut words =
        line.split_whitespace().map(|word| word.rsplit('/').next().unwrap_or(word).to_owned()).peekable();
    if words.next_if(|word| word == "env" || word == "busybox").is_some() {
        while words.next_if(|word| word.starts_with('-') || word.contains('=')).is_some() {}
    }
    Some((words.next().unwrap_or("sh".into()), words.filter(|word| word != "-" && word != "--").collect()))
}

pub fn ensure_for_a_shell(name: &str, text: &[u8]) -> Result<()> {
    match interpreter(text) {
        Some((program, _)) if !SHELLS.contains(&program.trim_end_matches(|c: char| c.is_ascii_digit())) => {
            bail!(
                "{name} is a script for `{program}`, which is none of our shells; --shell gives it to one even so"
            )
        }
        _ => Ok(()),
    }
}

struct Scanner<'a> {
    rest: &'a [u8],
    kept: Vec<u8>,
    has_whole_line: bool,
}

/// The text without its remarks, with every line at its old number, and whether any remark had a line to itself.
///
/// For the older shells, whose quotations end on their line, `input` has the numbers of the lines that are some
/// command's input. Without it, here documents are.
pub fn strip(text: &[u8], input: Option<&[usize]>) -> (Vec<u8>, bool) {
    let mut scanner = Scanner { rest: text, kept: Vec::new(), has_whole_line: false };
    let mut number = 1;
    while !scanner.rest.is_empty() {
        let start = scanner.kept.len();
        if input.is_some_and(|input| input.binary_search(&number).is_ok()) {
            scanner.keep(scanner.line_length() + 1);
        } else {
            for mark in scanner.command_line(input.is_none()) {
                scanner.here_document(&mark);
            }
        }
        number += scanner.kept[start..].iter().filter(|&&byte| byte == b'\n').count();
    }
    (scanner.kept, scanner.has_whole_line)
}

fn ends_word(byte: u8) -> bool {
    b" \t\n;&|()<>".contains(&byte)
}

impl<'a> Scanner<'a> {
    fn line_length(&self) -> usize {
        self.rest.iter().take_while(|&&byte| byte != b'\n').count()
    }

    fn keep(&mut self, length: usize) -> &'a [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(length.min(self.rest.len()));
        self.kept.extend(taken);
        taken
    }

    /// Returns the marks of the here documents that follow it.
    fn command_line(&mut self, is_bourne: bool) -> Vec<Vec<u8>> {
        let (mut marks, mut is_blank) = (Vec::new(), true);
        loop {
            match self.rest {
                [] | [b'\n', ..] => {
                    self.keep(1);
                    return marks;
                }
                [b'#', ..] => {
                    self.has_whole_line |= is_blank;
                    self.rest = &self.rest[self.line_length()..];
                }
                [b'\\', b'\n', ..] => _ = self.keep(2),
                [b' ' | b'\t', ..] => _ = self.keep(1),
                [b'<', b'<', rest @ ..] if is_bourne && !rest.starts_with(b"<") => {
                    let gap = rest
                        .iter()
                        .enumerate()
                        .take_while(|&(at, byte)| matches!((at, byte), (0, b'-') | (_, b' ' | b'\t')));
                    self.keep(2 + gap.count());
                    marks.push(self.word(true).into_iter().filter(|byte| !b"\\'\"".contains(byte)).collect());
                }
                [b'<', b'<', b'<', ..] => _ = self.keep(3),
                [byte, ..] if ends_word(*byte) => _ = self.keep(1),
                _ => is_blank &= self.word(is_bourne).is_empty(),
            }
        }
    }

    fn word(&mut self, is_bourne: bool) -> Vec<u8> {
        let (start, mut open) = (self.kept.len(), Vec::new());
        loop {
            match (self.rest, open.last()) {
                ([], _) => break,
                ([b'\n', ..], _) if !is_bourne => break,
                ([byte, ..], None) if ends_word(*byte) => break,
                ([byte, ..], Some(closer)) if byte == closer => _ = open.pop(),
                (_, Some(b'\'')) => {}
                ([b'\\', ..], _) => _ = self.keep(1),
                ([quote @ b'\'', ..], None | Some(b'`' | b'}')) | ([quote @ b'"', ..], _) => {
                    open.push(*quote)
                }
                ([b'`', ..], _) if is_bourne => open.push(b'`'),
                ([b'$', b'{', ..], _) if is_bourne => open.push(b'}'),
                // Between backquotes are commands, which may have remarks of their own.
                ([blank @ (b' ' | b'\t' | b'\n'), b'#', rest @ ..], Some(b'`')) => {
                    self.kept.push(*blank);
                    self.rest = &rest[rest.iter().take_while(|byte| !b"\n`".contains(byte)).count()..];
                    continue;
                }
                _ => {}
            }
            self.keep(1);
        }
        self.kept[start..].to_vec()
    }

    fn here_document(&mut self, mark: &[u8]) {
        while !self.rest.is_empty() {
            let line = self.keep(self.line_length() + 1);
            let unindented = &line[line.iter().take_while(|&&byte| byte == b'\t').count()..];
            if unindented.strip_suffix(b"\n").unwrap_or(unindented) == mark {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stripped(text: &str, input: Option<&[usize]>) -> String {
        String::from_utf8(strip(text.as_bytes(), input).0).unwrap()
    }

    #[test]
    fn a_remark_starts_a_word_and_ends_with_its_line() {
        assert_eq!(stripped("#!/bin/sh\n  # it's > x \\\na # b; c\nd;#e\n", None), "\n  \na \nd;\n");
        assert_eq!(stripped("a=`b # don't >c\n`\n", None), "a=`b \n`\n");
    }

    #[test]
    fn any_other_number_sign_stays() {
        let text =
            "echo a#b $# ${#} ${a-b #c} \\# '\n# x' \"a \\\" #\"\ncat <<-'E' <<F\n# in\n\tE\n#too\nF\n";
        assert_eq!(stripped(text, None), text);
        assert_eq!(stripped("ed\n#define\nq\n# it's\n# gone\n", Some(&[2, 3])), "ed\n#define\nq\n\n\n");
    }

    #[test]
    fn the_usual_first_lines_name_a_shell() {
        for line in
            ["#!/bin/sh", "#! /bin/bash -e", "#!/usr/bin/env -S ksh93 -x", "#!/usr/local/bin/dash", "#!"]
        {
            ensure_for_a_shell("f", line.as_bytes()).unwrap();
        }
        assert!(ensure_for_a_shell("f", b"#!/usr/bin/env python3\n").is_err());
    }

    proptest::proptest! {
        #[test]
        fn lines_keep_their_numbers(text in "([a#'\"`\\\\ \n;<{}$]|<<)*", is_older: bool) {
            let lines = |text: &str| text.matches('\n').count();
            assert_eq!(lines(&stripped(&text, is_older.then_some(&[2]))), lines(&text));
        }
    }
}
