//! Seeded command files, run by our shells and commands and by the originals under `--system`.
//!
//! Both must print the same, end with the same status, and leave the same files. `SHELLMOUND_SEEDS=500..900`
//! tries other seeds than the usual ones.

mod bourne;
mod commands;
mod dice;
mod older;
mod swt;

use crate::support::{Scratch, media};
use dice::Dice;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

const DATE: &str = "1977-07-01 12:00:00";
/// In emulated seconds. No generated file should come near it.
const LIMIT: &str = "600";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    Sixth,
    Workbench,
    Seventh,
    /// Georgia Tech's.
    Subsystem,
}

impl Edition {
    /// Our shell, the system's name in the catalogue, and its medium in `SHELLMOUND_MEDIA`.
    fn names(self) -> [&'static str; 3] {
        match self {
            Self::Sixth => ["thompson", "v6", "v6.dsk"],
            Self::Workbench => ["pwb", "pwb1", "pwb.dsk"],
            Self::Seventh => ["bourne", "v7", "v7.dsk"],
            Self::Subsystem => ["swt", "swt84", "gt-swt-recovery"],
        }
    }
}

#[derive(Default)]
pub struct Trial {
    pub script: String,
    pub arguments: Vec<String>,
    /// Names and contents, in the working directory.
    pub files: Vec<(String, Vec<u8>)>,
    pub input: Vec<u8>,
}

#[derive(PartialEq, Eq)]
struct Results {
    out: String,
    err: String,
    status: Option<i32>,
    files: BTreeMap<String, String>,
}

fn shown(bytes: &[u8]) -> String {
    bytes
        .split(|&byte| byte == b'\n')
        .map(|line| line.escape_ascii().to_string())
        .collect::<Vec<_>>()
        .join("\n")
}

fn files_under(folder: &Path, above: &str, found: &mut BTreeMap<String, String>) {
    for entry in folder.read_dir().into_iter().flatten().map(Result::unwrap) {
        let name = format!("{above}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            files_under(&entry.path(), &format!("{name}/"), found);
            found.insert(name, "(a directory)".into());
        } else {
            found.insert(
                name,
                std::fs::read(entry.path()).map_or("(unreadable)".into(), |bytes| shown(&bytes)),
            );
        }
    }
}

/// `side` is the two words that choose the system. Each seed has folders of its own.
fn run(scratch: &Scratch, edition: Edition, seed: u64, trial: &Trial, side: [&str; 2]) -> Results {
    let (put, script, got) = (format!("{seed}/put"), format!("{seed}/script"), format!("{seed}/{}", side[1]));
    // The Subsystem's text must be converted.
    let exact = (side != ["--system", "swt84"]).then_some("--exact");
    let options = ["--date", DATE, "--limit", LIMIT, "--put", &put, "--get", &got, &script];
    let arguments = trial.arguments.iter().map(String::as_str);
    let words: Vec<&str> =
        ["run"].into_iter().chain(side).chain(exact).chain(options).chain(arguments).collect();
    let output = scratch.raw(&words, &trial.input);
    let mut files = BTreeMap::new();
    files_under(&scratch.path(&got), "", &mut files);
    // The Sixth Edition's shell ends with whatever was on its stack.
    let status = output.status.code().filter(|&status| edition != Edition::Sixth || status >= 124);
    Results { out: shown(&output.stdout), err: shown(&output.stderr), status, files }
}

fn differences(ours: &Results, theirs: &Results) -> String {
    let part = |name: &str, ours: &str, theirs: &str| match ours == theirs {
        true => String::new(),
        false => format!("--- our {name}\n{ours}\n--- the original's {name}\n{theirs}\n"),
    };
    let file =
        |results: &Results, name: &String| results.files.get(name).cloned().unwrap_or("(absent)".into());
    let names: std::collections::BTreeSet<_> = ours.files.keys().chain(theirs.files.keys()).collect();
    [
        part("output", &ours.out, &theirs.out),
        part("errors", &ours.err, &theirs.err),
        part("status", &format!("{:?}", ours.status), &format!("{:?}", theirs.status)),
        names
            .into_iter()
            .map(|name| part(&format!("file {name}"), &file(ours, name), &file(theirs, name)))
            .collect(),
    ]
    .concat()
}

fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("SHELLMOUND_SEEDS") else { return 0..usual };
    let (first, end) = range.split_once("..").expect("SHELLMOUND_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Tries the trial that `generate` makes from each of `count` seeds, and fails with every difference.
pub fn compare(edition: Edition, count: u64, generate: impl Fn(&mut Dice) -> Trial) {
    let ([shell, system, pack], scratch) = (edition.names(), Scratch::new());
    scratch.shellmound(&["systems", "add", system, media(pack).to_str().unwrap(), "--yes"]).ok();
    let (mut failures, mut with_output) = (Vec::new(), 0);
    for seed in seeds(count) {
        let trial = generate(&mut Dice::new(seed));
        std::fs::create_dir_all(scratch.path(&format!("{seed}/put"))).unwrap();
        scratch.write_with_mode(&format!("{seed}/script"), &trial.script, 0o644);
        for (name, bytes) in &trial.files {
            scratch.write_with_mode(&format!("{seed}/put/{name}"), bytes, 0o644);
        }
        let theirs = run(&scratch, edition, seed, &trial, ["--system", system]);
        let ours = run(&scratch, edition, seed, &trial, ["--shell", shell]);
        with_output += usize::from(!theirs.out.is_empty() && !matches!(theirs.status, Some(124 | 125)));
        if ours != theirs {
            let Trial { script, arguments, .. } = trial;
            failures.push(format!(
                "=== seed {seed}, arguments {arguments:?}\n{script}{}",
                differences(&ours, &theirs)
            ));
        }
    }
    let tried = seeds(count).count();
    assert!(failures.is_empty(), "{}\n{} of {tried} differ", failures.join("\n"), failures.len());
    assert!(2 * with_output >= tried, "only {with_output} of {tried} printed anything");
}
