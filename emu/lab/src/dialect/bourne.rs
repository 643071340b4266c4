//! What Bourne's shell would make of a line.

use super::sign::{Signs, is_among, regex};
use super::words::{Command, Token, stretches};
use regex_lite::Regex;

const BOURNE: &str = "bourne";
const BUILT_IN: &str = "trap export readonly exec umask times .";

/// What a word can hold outside single quotes: the kind, the shells, the weight and the pattern.
const IN_WORDS: [(&str, &str, u32, &str); 7] = [
    ("special parameter", BOURNE, 7, r"\$[#?!@-]"),
    ("default value", BOURNE, 6, r"\$\{\w+[-=?+]"),
    ("command's output", BOURNE, 5, r"`[^`]+`"),
    ("capitals", BOURNE, 3, r"\$[A-Z]{2}"),
    ("braces", "bourne intent", 2, r"\$\{\w+\}"),
    ("long name", "bourne intent", 1, r"\$[a-z]{3}"),
    ("all arguments", "pwb bourne", 2, r"\$\*"),
];

pub struct Reading {
    /// The reserved words whose commands are unfinished, each replaced by the one that has come after it.
    open: Vec<&'static str>,
    in_words: [Regex; IN_WORDS.len()],
    assignment: Regex,
}

impl Reading {
    pub fn new() -> Self {
        Self {
            open: Vec::new(),
            in_words: IN_WORDS.map(|row| regex(row.3)),
            assignment: regex(r"^[A-Za-z_]\w*=(?:[^=]|$)"),
        }
    }

    pub fn see_line(&mut self, tokens: &[Token], commands: &[Command], signs: &mut Signs) {
        for pair in tokens.windows(2) {
            match pair {
                [Token::Operator(copy @ (">&" | "<&")), Token::Word(to)] if to.len() == 1 => {
                    signs.add("copied descriptor", BOURNE, 6, &format!("{copy}{to}"))
                }
                [Token::Word("2"), Token::Operator(">" | ">>")] => {
                    signs.add("errors to a file", BOURNE, 1, "2>")
                }
                [Token::Operator(joint @ ("&&" | "||")), _] => {
                    signs.add("conditional list", "pwb bourne", 2, joint)
                }
                _ => {}
            }
        }
        for command in commands {
            self.see(&command.words, signs);
            if command.words.first() != Some(&":") {
                let targets = command.redirections.iter().map(|(_, target)| target);
                command.words.iter().chain(targets).for_each(|word| self.see_word(word, signs));
            } else if let Some(word) = command.words.iter().find(|word| word.contains("${")) {
                self.see_word(word, signs);
            }
        }
    }

    /// Puts `next` in the place of the innermost open word, if that is one of `wanted`.
    fn advance(&mut self, wanted: &str, next: Option<&'static str>) -> bool {
        let fits = self.open.pop_if(|open| is_among(wanted, open)).is_some();
        self.open.extend(next.filter(|_| fits));
        fits
    }

    fn see(&mut self, words: &[&str], signs: &mut Signs) {
        let Some((&first, rest)) = words.split_first() else { return };
        let mut add = |kind, shells, weight| signs.add(kind, shells, weight, &words.join(" "));
        let mut leads_a_command = true;
        match (first, rest) {
            // The Subsystem's `if` takes a value, and may have `then` and `fi` too.
            ("if", [value, ..])
                if value.len() > 1 && value.starts_with('[') || value.parse::<u8>().is_ok() =>
            {
                return;
            }
            ("if", _) => self.open.push("if"),
            ("while" | "until", _) => self.open.push("while"),
            ("{", _) => self.open.push("{"),
            ("then", _) if self.advance("if", Some("then")) => add("then", BOURNE, 3),
            ("elif", _) => _ = self.advance("then", Some("if")),
            ("else", _) => {}
            ("do", _) if self.advance("while", Some("do")) => add("loop", BOURNE, 9),
            _ => leads_a_command = false,
        }
        if leads_a_command {
            return self.see(rest, signs);
        }
        match (first, rest) {
            ("for", [_] | [_, "in" | "do", ..]) => {
                self.open.push(if rest.get(1) == Some(&"do") { "do" } else { "while" });
                add("for", BOURNE, 5);
            }
            ("case", [_, "in", ..]) => add("case", BOURNE, 9),
            ("fi", []) if self.advance("then", None) => add("if", BOURNE, 4),
            ("done", []) if self.advance("do", None) => add("done", BOURNE, 2),
            ("}", []) if self.advance("{", None) => add("group", BOURNE, 2),
            ("[", [.., "]"]) => add("test", BOURNE, 5),
            ("test" | "break" | "continue", _) => add("shared built-in", "pwb bourne", 2),
            ("cd", _) => add("cd", "pwb bourne intent swt", 1),
            ("set", [flags, ..]) if flags.starts_with(['-', '+']) => add("flags", BOURNE, 6),
            ("set", _) => add("set", "bourne swt intent", 3),
            ("read" | "eval", [_, ..]) => add("read", "bourne intent", 3),
            ("echo", ["-n", ..]) => add("echo", "bourne intent", 1),
            (name, _) if is_among(BUILT_IN, name) && (name != "." || !rest.is_empty()) => {
                add("built-in", BOURNE, 6)
            }
            (name, _) if self.assignment.is_match(name) => signs.add("assignment", BOURNE, 7, name),
            _ => {}
        }
        if matches!(words, ["fi" | "esac"]) {
            signs.add("closing word", "bourne swt", 5, first);
        }
    }

    fn see_word(&self, word: &str, signs: &mut Signs) {
        let stretches = stretches(word);
        let live = stretches.iter().filter(|(quote, _)| *quote != Some('\''));
        let live: String = live.map(|(_, text)| text.as_str()).collect();
        // Prose is often quoted `thus', which is no command.
        let is_prose = stretches
            .iter()
            .any(|(quote, text)| *quote == Some('"') && text.contains('`') && text.contains('\''));
        for ((kind, shells, weight, _), pattern) in IN_WORDS.into_iter().zip(&self.in_words) {
            if let Some(found) =
                pattern.find(&live).filter(|found| !(is_prose && found.as_str().starts_with('`')))
            {
                signs.add(kind, shells, weight, found.as_str());
            }
        }
        if stretches
            .iter()
            .any(|(quote, text)| quote.is_none() && (text.contains("*/") || text.contains("?/")))
        {
            signs.add("a pattern for a directory", "bourne intent", 2, word);
        }
    }
}
