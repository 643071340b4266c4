//! Runs every case in this folder on every machine. README.md gives the format.

mod case;
#[path = "../product/support.rs"]
#[allow(dead_code)]
mod support;

use case::{Case, bytes, latin1, parse};
use libtest_mimic::{Arguments, Trial};
use std::path::Path;
use support::{MACHINES, Scratch, files_in};

impl Case {
    fn check(&self, shell: &str, machine: &str) {
        let scratch = Scratch::new();
        self.place_files(&scratch);
        if self.section("typed").is_empty() {
            self.run(&scratch, shell, machine)
        } else {
            self.type_in(&scratch, shell, machine)
        }
    }

    fn run(&self, scratch: &Scratch, shell: &str, machine: &str) {
        scratch.write("script", bytes(self.section("script")));
        let mut words =
            vec!["run", "--machine", machine, "--shell", shell, "--limit", "3000", "--put", "work", "script"];
        words.extend(self.arguments.iter().map(String::as_str));
        let output = scratch.raw(&words, &bytes(self.section("stdin")));
        let errors = latin1(&output.stderr);
        assert_eq!(latin1(&output.stdout), self.section("stdout"), "standard error: {errors}");
        for line in self.section("stderr-has").lines() {
            assert!(errors.contains(line), "{line:?} is not in {errors:?}");
        }
        match (self.section("status").trim(), output.status.code().unwrap()) {
            ("", status) => assert_ne!(status, 125, "{errors}"),
            ("nonzero", status) => assert_ne!(status, 0),
            (wanted, status) => assert_eq!(status.to_string(), wanted),
        }
    }

    fn type_in(&self, scratch: &Scratch, shell: &str, machine: &str) {
        let lines =
            self.section("typed").lines().map(|line| format!("send \"{}\\r\"\nsleep 30\n", keystrokes(line)));
        scratch.write("keys", format!("sleep 30\n{}", lines.collect::<String>()));
        let output = scratch
            .raw(&["boot", machine, "--shell", shell, "--scratch", "--put", "work", "--script", "keys"], b"");
        let screen = without_escape_sequences(&latin1(&output.stdout));
        let mut shown = screen.split('\n').map(|line| line.trim_start_matches('\r').trim_end());
        for wanted in self.section("shows").lines() {
            assert!(
                shown.any(|line| line == wanted.trim_end()),
                "{wanted:?} is not in its place in:\n{screen}"
            );
        }
    }
}

/// A typed line, as text for `send`.
fn keystrokes(line: &str) -> String {
    let named = [
        ("esc", "\x1b"),
        ("del", "\x7f"),
        ("up", "\x1b[A"),
        ("down", "\x1b[B"),
        ("right", "\x1b[C"),
        ("left", "\x1b[D"),
    ];
    let mut keys =
        named.iter().fold(line.to_owned(), |line, (name, key)| line.replace(&format!("<{name}>"), key));
    for letter in b'A'..=b'Z' {
        keys = keys.replace(&format!("<^{}>", letter as char), &char::from(letter & 31).to_string());
    }
    keys.replace("<lt>", "<").chars().map(|key| format!("\\x{:02x}", key as u8)).collect()
}

fn without_escape_sequences(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let rest =
        parts.map(|part| part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    [first].into_iter().chain(rest).collect()
}

/// `cargo test` may pass several filters, but libtest-mimic takes only one.
fn arguments_and_filters() -> (Arguments, Vec<String>) {
    let (mut options, mut filters) = (Vec::new(), Vec::new());
    for word in std::env::args() {
        options.push(word);
        if <Arguments as clap::Parser>::try_parse_from(&options).is_ok_and(|parsed| parsed.filter.is_some()) {
            filters.extend(options.pop());
        }
    }
    (Arguments::from_iter(options), filters)
}

fn main() {
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut trials = Vec::new();
    for folder in files_in("tests/conformance", "").iter().filter(|path| path.is_dir()) {
        for file in files_in(folder, "cases") {
            for (case, machine) in parse(&latin1(&std::fs::read(&file).unwrap()))
                .iter()
                .flat_map(|case| MACHINES.map(|m| (case.clone(), m)))
            {
                let name = format!("{machine}/{}/{}/{}", stem(folder), stem(&file), case.name);
                let shell = stem(folder).replace("commands", "bourne");
                trials.push(Trial::test(name, move || {
                    case.check(&shell, machine);
                    Ok(())
                }));
            }
        }
    }
    let (arguments, filters) = arguments_and_filters();
    let passes =
        |name: &str, filter: &String| if arguments.exact { name == filter } else { name.contains(filter) };
    trials.retain(|trial| filters.is_empty() || filters.iter().any(|filter| passes(trial.name(), filter)));
    libtest_mimic::run(&arguments, trials).exit();
}
