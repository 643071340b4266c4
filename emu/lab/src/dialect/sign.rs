//! A piece of evidence about a file's dialect.

use regex_lite::Regex;

/// The names of some shells, with blanks between.
pub type Shells = &'static str;

pub const UNIX: Shells = "thompson mashey pwb bourne";
pub const OLDER: Shells = "thompson mashey pwb";
pub const WORKBENCH: Shells = "mashey pwb";

pub struct Sign {
    /// Each kind counts once, however often a file shows it.
    pub kind: &'static str,
    pub shells: Shells,
    pub weight: u32,
    /// From 1.
    pub line: usize,
    pub text: String,
}

impl Sign {
    pub fn favours(&self, shell: &str) -> bool {
        self.shells.split(' ').any(|name| name == shell)
    }
}

/// Gathers the signs of a file as it is read.
#[derive(Default)]
pub struct Signs {
    pub seen: Vec<Sign>,
    /// The line that is being read.
    pub line: usize,
}

impl Signs {
    pub fn add(&mut self, kind: &'static str, shells: Shells, weight: u32, text: &str) {
        if !self.seen.iter().any(|sign| (sign.kind, sign.shells) == (kind, shells)) {
            let text = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c }).take(30).collect();
            self.seen.push(Sign { kind, shells, weight, line: self.line, text });
        }
    }
}

pub fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("a test compiles each")
}

/// Whether a list of names with blanks between has this one.
pub fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|each| each == name)
}
