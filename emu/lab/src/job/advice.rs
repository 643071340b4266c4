//! Warnings about a command file: marks pasted from a typeset page, and commands that were not found.
//!
//! Each is checked against the file and the guest's disks. Where the cause is not known, nothing is said.

use crate::systems::{Release, systems_with};
use regex_lite::Regex;
use shellmound_tools::fs::Tree;
use std::collections::BTreeSet;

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
    readable(text).lines().enumerate().filter_map(warning).take(MOST_WARNINGS).collect()
}

/// What is not UTF-8 is most likely Windows-1252, of which only the marks matter here.
fn readable(text: &[u8]) -> String {
    let mark = |&byte: &u8| match byte {
        0x91..=0x94 | 0x96 | 0x97 => "‘’“”•–—".chars().nth(usize::from(byte - 0x91)).unwrap_or_default(),
        _ => char::from(byte),
    };
    str::from_utf8(text).map_or_else(|_| text.iter().map(mark).collect(), str::to_owned)
}

/// Words that are part of a shell's language, and the shell to try for them.
const LANGUAGES: [(&str, &str); 3] = [
    ("mashey", "goto = endif switch endsw breaksw onintr next"),
    ("pwb", "pump opt end"),
    ("bourne", "for case esac do done then elif fi until trap export readonly eval exec read umask [ { }"),
];

/// The guest, as the command file left it.
pub struct Aftermath<'a> {
    pub shell: &'a str,
    /// The system of `--tools`.
    pub lender: Option<Release>,
    /// The names of the systems that the user has installed.
    pub installed: &'a [&'a str],
    pub root: &'a Tree,
    pub directory: &'a str,
}

/// A warning for each of the `missing` names that the file uses as a command.
pub fn missing_commands(
    name: &str,
    text: &[u8],
    missing: &BTreeSet<String>,
    guest: &Aftermath,
) -> Vec<String> {
    let text = String::from_utf8_lossy(text);
    let found = |command: &'_ String| Some((line_that_runs(&text, command)?, guest.cause(&text, command)?));
    let mut warnings: Vec<(usize, String)> = missing.iter().filter_map(found).collect();
    warnings.sort();
    let mut said = BTreeSet::new();
    warnings.retain(|(_, cause)| said.insert(cause.clone()));
    warnings.iter().take(MOST_WARNINGS).map(|(line, cause)| format!("{name}, line {line}: {cause}")).collect()
}

/// The number of the first line that has `word` where a command's name goes.
fn line_that_runs(text: &str, word: &str) -> Option<usize> {
    let leader = r"(?:^|[;&|^({\[`,)]|\b(?:then|do|else|elif|while|until|time|nice|nohup|exec|eval)\s|\bif\s(?:.*\s)?)";
    let pattern =
        Regex::new(&format!(r"{leader}\s*{}(?:$|[\s;&|^)}}\]`<>,])", regex_lite::escape(word))).ok()?;
    text.lines().position(|line| pattern.is_match(line)).map(|index| index + 1)
}

/// Whether the file was to make this program itself, in which case an earlier step has failed.
fn is_product(text: &str, command: &str) -> bool {
    let name = command.trim_start_matches("./");
    let made =
        format!(r"(?m)(?:-o|>|\b(?:mv|cp|ln)\s+\S+\s)\s*(?:\./)?{}(?:$|[\s;])", regex_lite::escape(name));
    name == "a.out" || Regex::new(&made).is_ok_and(|made| made.is_match(text))
}

impl Aftermath<'_> {
    fn cause(&self, text: &str, command: &str) -> Option<String> {
        let shell = self.shell;
        if command.starts_with('#') {
            return Some(format!("the {shell} shell has no `#` remarks, so it ran this line as a command"));
        }
        let name = command.rsplit('/').next()?;
        let is_here = |folder: &&str| self.root.get(format!("{folder}/{command}")).is_some();
        if command.starts_with('/') && is_here(&"") || ["bin", "usr/bin"].iter().any(is_here) {
            return None;
        }
        let own_files = self.root.get(self.directory).map(Tree::walk).unwrap_or_default();
        let is_named = |path: &[u8]| path.rsplit(|&byte| byte == b'/').next() == Some(name.as_bytes());
        if let Some((_, file)) =
            own_files.iter().find(|(path, _)| !command.starts_with('/') && is_named(path))
        {
            let is_barred = file.bytes().is_some() && file.attributes.permissions & 0o111 == 0;
            return is_barred.then(|| format!("`{name}` is there, but lacks execute permission, which `chmod +x` on the host would give it"));
        }
        self.other_language(command)
            .or_else(|| (!is_product(text, command)).then(|| self.how_to_supply(command, name)))
    }

    fn other_language(&self, word: &str) -> Option<String> {
        let shell = self.shell;
        if word == "cd" && matches!(shell, "thompson" | "mashey") {
            return Some(format!("the {shell} shell has no `cd`; its word is `chdir`"));
        }
        let is_assignment =
            word.find('=').is_some_and(|at| at > 0 && word[..at].chars().all(char::is_alphanumeric));
        let listed = LANGUAGES.iter().find(|(_, words)| words.split(' ').any(|own| own == word));
        let other =
            listed.map(|row| row.0).or(is_assignment.then_some("bourne")).filter(|&other| other != shell)?;
        Some(format!("this is the language of the {other} shell, and not of the {shell} shell"))
    }

    fn how_to_supply(&self, command: &str, name: &str) -> String {
        let option =
            if command.starts_with('/') { format!("--put-at {command} FILE") } else { "--put FILE".into() };
        if let Some(release) = self.lender {
            return format!("the guest has no `{command}`, even with {release}. Supply it with {option}");
        }
        let is_usual_place = ["", "/bin/", "/usr/bin/"].contains(&&command[..command.len() - name.len()]);
        let systems = if is_usual_place { systems_with(name) } else { &[] };
        let own = match self.shell {
            "thompson" => "v6",
            "mashey" | "pwb" => "pwb1",
            _ => "v7",
        };
        // Of equals, the last is the newest.
        let best = systems.iter().max_by_key(|&system| (self.installed.contains(system), *system == own));
        let lending = match best {
            Some(system) if self.installed.contains(system) => {
                format!(", or lend an original with --tools {system}")
            }
            Some(system) => format!(
                ", or lend an original with --tools {system}, after `shellmound systems add {system}`"
            ),
            None => ", or with --tools and a system that has it".into(),
        };
        format!("the guest has no `{command}`. Supply it with {option}{lending}")
    }
}
